// Measures and sets text for PDFs. A canvas shapes every string afresh, which would take most of a PDF's time.
import type * as Canvas from "@napi-rs/canvas";
import type { CanvasContext } from "../../index.js";
import { CanvasFonts, DEFAULT_TEXT_STATE, type TextState } from "./canvas-fonts.js";
import { FontLibrary } from "./font-library.js";
import { type Glyph, TypeStyle } from "./type-style.js";

/** A string, ready to measure or to show. Lengths are pixels, and start as doubles so that its shape never changes. */
export class GlyphRun {
  readonly glyphs: readonly Glyph[];
  readonly style: TypeStyle;
  readonly size: number = Number.NaN;
  readonly letterSpacing: number = Number.NaN;
  readonly isKerned: boolean;

  constructor(glyphs: readonly Glyph[], { style, size }: SizedStyle, state: Readonly<TextState>) {
    this.glyphs = glyphs;
    this.style = style;
    this.size = size;
    this.letterSpacing = Number.parseFloat(state.letterSpacing);
    this.isKerned = state.fontKerning !== "none";
  }
}

interface SizedStyle {
  readonly style: TypeStyle;
  readonly size: number;
}

const CSS_FONT = /^((?:italic |oblique )?\d+) ([\d.]+)px (.+)$/;
const MOST_FONTS = 4096;
const MOST_MEASURED = 4096;

/** A canvas rounds a size down to hundredths and then to 64ths of a pixel. Lines must end as they do on one. */
function canvasSizeOf(pixels: number): number {
  return Math.floor((Math.floor(pixels * 100 + 1e-6) / 100) * 64) / 64;
}

function widthOf({ glyphs, style, size, letterSpacing, isKerned }: GlyphRun): number {
  let ems = 0;
  for (let at = 0; at < glyphs.length; at++) {
    ems += glyphs[at].advance;
    if (at > 0) ems += style.adjustment(glyphs[at - 1], glyphs[at], isKerned);
  }
  return ems * size + glyphs.length * letterSpacing;
}

export class Typesetter {
  /** For `paginate` to measure with, so that the lines have the widths that they are shown with. */
  readonly device: CanvasContext;
  readonly #canvas: CanvasFonts;
  readonly #library: FontLibrary | null;
  readonly #styles = new Map<string, TypeStyle>();
  readonly #measured = new Map<string, { readonly width: number }>();
  /** By CSS font, then by language. */
  readonly #fonts = new Map<string, Map<string, SizedStyle | null>>();

  /** Without a library, all text is left to the canvas. */
  constructor(canvas: typeof Canvas, library: FontLibrary | null) {
    this.#canvas = new CanvasFonts(canvas);
    this.#library = library;
    // Layout sets all the state that it depends on, so there is none to save.
    const device = {
      ...DEFAULT_TEXT_STATE,
      save() {},
      restore() {},
      fillText() {},
      measureText: (text: string): { readonly width: number } => this.measure(device, text),
    };
    this.device = device;
  }

  measure(state: Readonly<TextState>, text: string): { readonly width: number } {
    const run = this.set(state, text);
    return run ? { width: widthOf(run) } : this.#measureOnCanvas(state, text);
  }

  /** Each pagination measures a sample of every face that has been used, to learn whether any has changed. */
  #measureOnCanvas(state: Readonly<TextState>, text: string): { readonly width: number } {
    const { font, fontKerning, letterSpacing, textRendering, direction, lang } = state;
    const key = [font, fontKerning, letterSpacing, textRendering, direction, lang, text].join("\n");
    const metrics = this.#measured.get(key) ?? this.#canvas.measure(state, text);
    if (this.#measured.size === MOST_MEASURED) this.#measured.clear();
    this.#measured.set(key, metrics);
    return metrics;
  }

  /** Null if the text is for the canvas to shape. */
  set(state: Readonly<TextState>, text: string): GlyphRun | null {
    // Any other rendering has ligatures.
    if (state.textRendering !== "optimizeSpeed" || state.direction === "rtl") return null;
    const font = this.#fontOf(state);
    const glyphs = font?.style.glyphsOf(text);
    return font && glyphs ? new GlyphRun(glyphs, font, state) : null;
  }

  #fontOf({ font: css, lang }: Readonly<TextState>): SizedStyle | null {
    const known = this.#fonts.get(css)?.get(lang);
    return known === undefined ? this.#addFont(css, lang) : known;
  }

  #addFont(css: string, lang: string): SizedStyle | null {
    if (this.#fonts.size + this.#styles.size > MOST_FONTS) {
      this.#fonts.clear();
      this.#styles.clear();
    }
    const [, slantAndWeight, size, families] = CSS_FONT.exec(css) ?? [];
    let font: SizedStyle | null = null;
    if (this.#library && Number(size) > 0) {
      const key = `${lang} ${slantAndWeight} ${families}`;
      const style = this.#styles.get(key) ?? new TypeStyle(this.#canvas, this.#library, slantAndWeight, families, lang);
      this.#styles.set(key, style);
      font = { style, size: canvasSizeOf(Number(size)) };
    }
    this.#fonts.set(css, (this.#fonts.get(css) ?? new Map()).set(lang, font));
    return font;
  }
}

let library: Promise<FontLibrary | null> | undefined;
let shared: { readonly families: string; readonly typesetter: Typesetter } | undefined;

/** The process's typesetter. It starts afresh when a font has been registered with the canvas or removed. */
export async function loadTypesetter(canvas: typeof Canvas): Promise<Typesetter> {
  // A bundler may have left HarfBuzz's WebAssembly behind.
  library ??= FontLibrary.load().catch(() => null);
  const fonts = await library;
  const families = JSON.stringify(canvas.GlobalFonts.families);
  if (shared?.families !== families) shared = { families, typesetter: new Typesetter(canvas, fonts) };
  return shared.typesetter;
}
