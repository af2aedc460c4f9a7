// A line once it is cut into pieces.
import { tomSpaces } from "../constants.js";
import type { MeasuredFont } from "./measurer.js";
import type { Passage } from "./passage.js";
import { shownPart } from "./shown.js";
import type { RunStyle } from "./styles.js";
import type { Piece } from "./types.js";

/** Where a line and its passage start in their block. */
interface LineOrigin {
  readonly passage: Passage;
  readonly start: number;
  readonly origin: number;
}

/** A piece, with what carets need to know of it. */
export class ShapedPiece implements Piece {
  readonly kind: Piece["kind"];
  readonly from: number;
  readonly to: number;
  readonly format: Piece["format"];
  readonly font: MeasuredFont;
  readonly level: number;
  readonly rtl: boolean;
  text = "";
  // Lengths start as doubles. A field that turned from an integer into one would cost its readers their optimised code.
  x = Number.NaN;
  width = Number.NaN;
  /** What justification adds at its trailing edge. */
  justification = Number.NaN;
  inset = Number.NaN;
  rise = Number.NaN;
  ascent = Number.NaN;
  descent = Number.NaN;
  leader: number = tomSpaces;
  /** The passage's text, and what to add to `from` for an offset in it. */
  readonly #source: string;
  readonly #shift: number;

  /** It shows `[from, to)` of the slot's passage. */
  constructor(kind: Piece["kind"], slot: LineOrigin, from: number, to: number, style: RunStyle, level: number) {
    this.#source = slot.passage.text;
    this.#shift = slot.start - slot.origin;
    this.kind = kind;
    this.from = from - this.#shift;
    this.to = to - this.#shift;
    this.format = style.format;
    this.font = style.font;
    this.level = level;
    this.rtl = (level & 1) === 1;
    this.x = this.width = this.justification = this.inset = 0;
    this.rise = style.rise;
    this.ascent = style.font.ascent;
    this.descent = style.font.descent;
  }

  /** What it shows of `[from, to)` of the line. */
  textOf(from: number, to = this.to): string {
    return shownPart(this.font, this.#source, from + this.#shift, to + this.#shift);
  }
}

export interface LineShape {
  readonly pieces: readonly ShapedPiece[];
  readonly left: number;
  readonly right: number;
  readonly bars: readonly number[];
  /** Where the text ends in the passage, before any mark. */
  readonly textEnd: number;
}
