// Questions to the canvas about text. It alone decides which font shows a character, so a PDF looks as a PNG does.
import type * as Canvas from "@napi-rs/canvas";

/** The part of a context's state that bears on text. */
export interface TextState {
  font: string;
  fontKerning: string;
  letterSpacing: string;
  textRendering: string;
  direction: string;
  lang: string;
}

export const DEFAULT_TEXT_STATE: Readonly<TextState> = {
  font: "10px sans-serif",
  fontKerning: "auto",
  letterSpacing: "0px",
  textRendering: "auto",
  direction: "ltr",
  lang: "inherit",
};

const TEXT_PROPERTIES = Object.keys(DEFAULT_TEXT_STATE) as (keyof TextState)[];

/** Sets on `target` what differs from `applied`, which is then brought up to date. A canvas parses each value. */
export function applyTextState(target: object, state: Readonly<TextState>, applied: Partial<TextState> = {}): void {
  for (const key of TEXT_PROPERTIES) {
    if (applied[key] !== state[key]) (target as TextState)[key] = applied[key] = state[key];
  }
}

export interface FontChoice {
  /** A PostScript name. */
  readonly name: string;
  /** Whether the canvas slants an upright font, for want of an italic. */
  readonly isSlanted: boolean;
}

export class CanvasFonts {
  readonly #canvas: typeof Canvas;
  readonly #context: Canvas.SKRSContext2D;
  readonly #applied: Partial<TextState> = {};
  /** By CSS font. */
  readonly #firstChoices = new Map<string, FontChoice | null>();

  constructor(canvas: typeof Canvas) {
    this.#canvas = canvas;
    this.#context = canvas.createCanvas(1, 1).getContext("2d");
  }

  measure(state: Readonly<TextState>, text: string): Canvas.TextMetrics {
    applyTextState(this.#context, state, this.#applied);
    return this.#context.measureText(text);
  }

  /** The font that shows a character. Only a PDF of it tells; null if that names no font, or several. */
  choose(state: Readonly<TextState>, character: string): FontChoice | null {
    // A language bears only on generic families and on fallback, and every font has a space.
    if (character !== " " || !state.font.endsWith('"')) return this.#ask(state, character);
    if (!this.#firstChoices.has(state.font)) this.#firstChoices.set(state.font, this.#ask(state, character));
    return this.#firstChoices.get(state.font) ?? null;
  }

  #ask(state: Readonly<TextState>, character: string): FontChoice | null {
    const pdf = new this.#canvas.PDFDocument({ compressionLevel: 0 });
    const context = pdf.beginPage(100, 100);
    applyTextState(context, state);
    context.fillText(character, 0, 50);
    pdf.endPage();
    const written = pdf.close().toString("latin1");
    const names = [...written.matchAll(/\/FontName \/(?:[A-Z]{6}\+)?([^\s/>]+)/g)];
    const skew = /\n1 0 (\S+) -1 0 50 Tm\n/.exec(written);
    return names.length === 1 && skew ? { name: names[0][1], isSlanted: skew[1] !== "0" } : null;
  }
}
