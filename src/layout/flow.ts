// Lines and cells stacked down a block. Positions and heights count from the block's start and top.
import type { CellFormat } from "../model/para-format.js";
import type { Passage } from "./passage.js";
import type { LineShape } from "./shaped-piece.js";
import type { TabGap } from "./tabs.js";
import type { Float } from "./types.js";

/** Where lines are set: the view, or a table cell. */
export interface Area {
  /** The margins of its text. The width may be `Infinity`. */
  readonly textLeft: number;
  readonly textWidth: number;
  readonly wraps: boolean;
  /** The pitch of a grid that its lines are set on. */
  readonly linePitch?: number;
  /** How many rows enclose it. */
  readonly depth: number;
  readonly left: number;
  readonly right: number;
  top: number;
  bottom: number;
}

/** A `CellBox` that may yet move. */
export interface Box extends Pick<Area, "left" | "right" | "top" | "bottom"> {
  format: CellFormat;
}

export interface Cell extends Area, Box {}

const NO_FLOATS: readonly Float[] = [];

/** A line before it is cut into pieces. Lengths start as doubles, as those of a `ShapedPiece` do. */
export class LineSlot {
  /** As `Line` has them. */
  start: number;
  end: number;
  /** Its text is `[from, to)` of a passage that starts at `origin`. */
  readonly passage: Passage;
  origin: number;
  readonly from: number;
  readonly to: number;
  isFirst = false;
  /** `MARK` and `HARD`. */
  flags = 0;
  /** Without and with the white space at its end. */
  width = Number.NaN;
  advance = Number.NaN;
  top = Number.NaN;
  height = Number.NaN;
  /** The space that goes with it to a new page: above it for floats and a border, and below it for a border. */
  lead = Number.NaN;
  trail = Number.NaN;
  floats = NO_FLOATS;
  isCut = false;
  /** From its top to its baseline. */
  drop = Number.NaN;
  /** The room its content needs round the baseline, whatever the line spacing. */
  above = Number.NaN;
  below = Number.NaN;
  readonly area: Area;
  /** By their offsets in the passage. */
  tabs: ReadonlyMap<number, TabGap> | null = null;
  shape: LineShape | null = null;

  constructor(passage: Passage, origin: number, from: number, to: number, area: Area) {
    this.start = origin + from;
    this.end = origin + to;
    this.passage = passage;
    this.origin = origin;
    this.from = from;
    this.to = to;
    this.area = area;
  }
}

export class Flow {
  /** The bottom of what it holds. */
  y = 0;
  /** No line below this y will show, so fitting may stop a few lines past it. */
  cutOff = Infinity;
  lineCount = 0;
  /** The widest line: bare, with its end's white space, with its indents, and with both. */
  readonly widths = [0, 0, 0, 0];
  /** In the story's order; null if only the totals are wanted. */
  readonly slots: LineSlot[] | null;
  readonly cells: Box[] = [];

  constructor(keepsSlots: boolean) {
    this.slots = keepsSlots ? [] : null;
  }

  widen(width: number, advance: number, indents: number): void {
    const { widths } = this;
    widths[0] = Math.max(widths[0], width);
    widths[1] = Math.max(widths[1], advance);
    widths[2] = Math.max(widths[2], width + indents);
    widths[3] = Math.max(widths[3], advance + indents);
  }
}
