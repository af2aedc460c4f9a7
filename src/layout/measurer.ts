// A measuring device: fonts, their metrics and the widths of text, from whichever context is lent to it.

import { TomError } from "../error.js";
import { type Face, type Probe, paperFace, screenFace } from "./faces.js";
import { fontChanges } from "./font-loads.js";
import { applyFont, cssFamilies, type FontRequest, renderingFor, resetTextState } from "./fonts.js";
import { LETTER_SIZE, LetterWidths } from "./letter-widths.js";
import { PairWidths } from "./pair-widths.js";
import type { Font, MeasuringContext } from "./types.js";

export interface MeasuredFont extends Font, FontRequest {
  /** Its key in the core's table of widths. */
  readonly id: number;
  readonly space: number;
  readonly hyphen: number;
  /** Null if it has ligatures. Their widths are multiplied by `letterScale`. */
  readonly letters: LetterWidths | null;
  readonly letterScale: number;
}

type FontState = Parameters<typeof applyFont>[1] & Pick<Font, "ligatures">;
type ScaledFont = FontState & Pick<Font, "scaleX">;

const MOST_FONTS = 1024;
const MOST_WIDTHS = 4096;
const MOST_PAIR_TABLES = 32;
/** Text whose width tells one face from another. */
const PROBE = "Hamburgefonstiv 0,";
/** Widths that are this nearly in proportion to the size are taken to be so. */
const SCALING_ERROR = 0.002;

let lastFontId = 0;

function plainState(css: string): FontState {
  return { css, kerning: false, ligatures: true, letterSpacing: 0, lang: "" };
}

/** The width of `[from, to)` from those of its letters; NaN if the context must measure it. */
export function sumOfLetters(font: MeasuredFont, text: string, from: number, to: number): number {
  if (!font.letters || (font.kerning && to - from > 1)) return Number.NaN;
  return (
    Math.max(0, font.letters.sum(text, from, to) * font.letterScale + (to - from) * font.letterSpacing) * font.scaleX
  );
}

export class Measurer {
  /** Changes whenever what has been measured stops being true. */
  generation = 0;
  #context: MeasuringContext | null = null;
  /** What the context is set to; null until it has been saved. */
  #applied: FontState | null = null;
  #rendering = "auto";
  #fontChanges = fontChanges();
  readonly #fonts = new Map<string, MeasuredFont>();
  readonly #faces = new Map<string, { face: Face; state: FontState; probe: number }>();
  readonly #widths = new Map<MeasuredFont, Map<string, number>>();
  #widthCount = 0;
  /** By CSS font. */
  readonly #letterWidths = new Map<string, LetterWidths>();
  readonly #pairWidths = new Map<MeasuredFont, PairWidths>();
  /** For a paper measurer, the one whose context it shares. */
  readonly #screen: Measurer | null;
  #paper: Measurer | null = null;

  constructor(screen: Measurer | null = null) {
    this.#screen = screen;
  }

  /** Whether it measures as Word does: unrounded line heights, twins for missing fonts, kerning only if asked for. */
  get isPaper(): boolean {
    return this.#screen !== null;
  }

  /** The same device, measuring as Word does. It uses whichever context is lent to this one. */
  get paper(): Measurer {
    if (this.isPaper) return this;
    this.#paper ??= new Measurer(this);
    return this.#paper;
  }

  /** Runs `job` with `context` to measure on, and leaves the context as it was. */
  using<Result>(context: MeasuringContext, job: () => Result): Result {
    if (this.#screen) return this.#screen.using(context, job);
    this.#restore();
    const outer = this.#context;
    this.#context = context;
    try {
      return job();
    } finally {
      this.#restore();
      this.#context = outer;
    }
  }

  #restore(): void {
    if (!this.#applied) return;
    this.#applied = null;
    this.#rendering = "auto";
    this.#context?.restore();
  }

  /** Has the context measure `text`, before any `scaleX`. */
  metrics(state: FontState, text: string): ReturnType<MeasuringContext["measureText"]> {
    if (this.#screen) return this.#screen.metrics(state, text);
    const context = this.#context;
    if (!context) throw new TomError("E_UNEXPECTED", "there is no context to measure text with");
    if (state !== this.#applied) {
      const before = this.#applied;
      if (!before) context.save();
      this.#applied = state;
      if (!before) resetTextState(context);
      applyFont(context, state, before);
    }
    const rendering = renderingFor(state, text);
    if (rendering !== this.#rendering) context.textRendering = rendering;
    this.#rendering = rendering;
    return context.measureText(text);
  }

  /** The width of `text`, never negative. */
  measure(font: MeasuredFont, text: string): number {
    const sum = sumOfLetters(font, text, 0, text.length);
    return sum >= 0 ? sum : this.#measureWhole(font, text);
  }

  #measureWhole(font: ScaledFont, text: string): number {
    const width = text && this.metrics(font, text).width * font.scaleX;
    return typeof width === "number" && width > 0 ? width : 0;
  }

  /** `measure`, remembered for a while. */
  width(font: MeasuredFont, text: string): number {
    // Adding letters up is quicker than finding their sum in a map.
    const sum = sumOfLetters(font, text, 0, text.length);
    return sum >= 0 ? sum : (this.#widths.get(font)?.get(text) ?? this.#learnWidth(font, text));
  }

  #learnWidth(font: MeasuredFont, text: string): number {
    const width = this.#measureWhole(font, text);
    if (++this.#widthCount > MOST_WIDTHS) {
      this.#widths.clear();
      this.#widthCount = 0;
    }
    this.#widths.set(font, (this.#widths.get(font) ?? new Map<string, number>()).set(text, width));
    return width;
  }

  pairWidthsOf(font: MeasuredFont): PairWidths {
    const pairs = this.#pairWidths.get(font) ?? new PairWidths((text) => this.measure(font, text));
    if (this.#pairWidths.size > MOST_PAIR_TABLES) this.#pairWidths.clear();
    this.#pairWidths.set(font, pairs);
    return pairs;
  }

  font(request: FontRequest): MeasuredFont {
    const key = Object.values(request).join("|");
    const known = this.#fonts.get(key);
    if (known) return known;
    const { families, isMissing, scaleX, line } = this.#faceOf(request);
    const { face, name, size, kerning, ligatures, lang, capitals } = request;
    const css = `${face} ${size}px ${families}`;
    const metrics = line ? null : this.metrics(plainState(css), " ");
    const [letters, letterScale] = ligatures ? [null, 1] : this.#lettersOf(request, families);
    const font = {
      face,
      name,
      size,
      kerning,
      ligatures,
      lang,
      capitals,
      css,
      scaleX: request.scaleX * scaleX,
      letterSpacing: request.letterSpacing / scaleX,
      id: ++lastFontId,
      isMissing,
      ascent: line ? line.above * size : Math.round(metrics?.fontBoundingBoxAscent || size * 0.9),
      descent: line ? line.below * size : Math.round(metrics?.fontBoundingBoxDescent ?? size * 0.2),
      letters,
      letterScale,
      space: 0,
      hyphen: 0,
    };
    font.space = this.measure(font, " ");
    font.hyphen = this.measure(font, "-");
    if (this.#fonts.size === MOST_FONTS) this.#fonts.clear();
    this.#fonts.set(key, font);
    return font;
  }

  /** The letters of a face, and their scale. Where hinting keeps widths out of proportion, a size has its own. */
  #lettersOf({ face, size }: FontRequest, families: string): [LetterWidths, number] {
    const at = (pixels: number) => {
      const state = { ...plainState(`${face} ${pixels}px ${families}`), ligatures: false, scaleX: 1 };
      const letters =
        this.#letterWidths.get(state.css) ?? new LetterWidths((letter) => this.#measureWhole(state, letter));
      if (this.#letterWidths.size === MOST_FONTS) this.#letterWidths.clear();
      this.#letterWidths.set(state.css, letters);
      return letters;
    };
    const [shared, own, scale] = [at(LETTER_SIZE), at(size), size / LETTER_SIZE];
    const error = own.sum("n", 0, 1) / (shared.sum("n", 0, 1) * scale) - 1;
    return Math.abs(error) < SCALING_ERROR ? [shared, scale] : [own, 1];
  }

  #faceOf({ face: style, name }: FontRequest): Face {
    const known = this.#faces.get(`${style} ${name}`);
    if (known) return known.face;
    const probe: Probe = (css, text) => this.metrics(plainState(css), text);
    const face = (this.isPaper ? paperFace : screenFace)(probe, style, name);
    // The name comes first, so that the font is noticed when it is registered.
    const state = plainState(`${style} 16px ${this.isPaper ? `${cssFamilies(name)}, ` : ""}${face.families}`);
    if (this.#faces.size === MOST_FONTS) this.#faces.clear();
    this.#faces.set(`${style} ${name}`, { face, state, probe: this.metrics(state, PROBE).width });
    return face;
  }

  /** Whether a font has been loaded or registered since it was measured; if so, layouts start afresh. */
  checkFonts(): boolean {
    if (this.#screen) return this.#screen.checkFonts();
    const changes = fontChanges();
    let changed = changes !== this.#fontChanges;
    // In Node, only a change of width tells of a new font.
    if (changes === null) {
      const faces = [...this.#faces.values(), ...(this.#paper ? this.#paper.#faces.values() : [])];
      for (const { state, probe } of faces) changed ||= this.metrics(state, PROBE).width !== probe;
    }
    if (changed) this.forget();
    return changed;
  }

  /** Drops all that has been measured. */
  forget(): void {
    this.generation++;
    this.#paper?.forget();
    this.#fontChanges = fontChanges();
    this.#fonts.clear();
    this.#faces.clear();
    this.#widths.clear();
    this.#letterWidths.clear();
    this.#pairWidths.clear();
  }
}

const measurers = new WeakMap<MeasuringContext, Measurer>();
const canvasMeasurers = new Map<number, Measurer>();
const MOST_DEVICES = 8;

/** The device that `context` stands for. Real canvases that measure alike share one, and so its widths. */
export function measurerFor(context: MeasuringContext): Measurer {
  const known = measurers.get(context);
  if (known) return known;
  const fresh = new Measurer();
  let measurer = fresh;
  if (/CanvasRenderingContext2D$/.test(context.constructor?.name) && !Object.hasOwn(context, "measureText")) {
    const probe = fresh.using(context, () => fresh.metrics(plainState("16px Arial"), PROBE).width);
    measurer = canvasMeasurers.get(probe) ?? fresh;
    if (canvasMeasurers.size < MOST_DEVICES) canvasMeasurers.set(probe, measurer);
  }
  measurers.set(context, measurer);
  return measurer;
}
