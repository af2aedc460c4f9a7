// What has been set on a page, and the places from which text goes on. Lengths are pixels from the paper's top left.
import type { InlineObject } from "../../model/inline-object.js";
import type { Span } from "../../model/span.js";
import type { Story } from "../../story/story.js";
import type { Box, LineSlot } from "../flow.js";
import type { Source } from "../passage.js";
import type { Rect } from "../types.js";

/** Less than can be seen, and more than rounding errors come to. */
export const EPSILON = 0.01;

/** Where a story goes on. */
export interface Cursor {
  /** In a table, the start of a row. */
  readonly cp: number;
  /** The header rows of the table. */
  readonly header: Span | null;
  /** The widths of its columns, if it has been fitted to its text. */
  readonly columns: readonly number[] | null;
  /** Where each cell of that row goes on, if some are begun. */
  readonly cells: readonly (Cursor | null)[] | null;
  /** Whether the row itself is begun, so that a cell with no cursor is done. Otherwise only merged cells are. */
  readonly isSplit: boolean;
}

export function cursorAt(
  cp: number,
  header: Span | null = null,
  columns: Cursor["columns"] = null,
  cells: Cursor["cells"] = null,
  isSplit = false,
): Cursor {
  return { cp, header, columns, cells, isSplit };
}

/** A cursor with each of its positions changed. */
export function mapCursor({ cp, header, columns, cells, isSplit }: Cursor, map: (cp: number) => number): Cursor {
  return cursorAt(
    map(cp),
    header && { start: map(header.start), end: map(header.end - 1) + 1 },
    columns,
    cells?.map((cell) => cell && mapCursor(cell, map)),
    isSplit,
  );
}

/** The first position at or after a cursor's `cp` that is yet to be shown. */
export function firstCpOf({ cp, cells, isSplit }: Cursor): number {
  const cell = isSplit && cells?.find((each) => each && each.cp > cp);
  return cell ? firstCpOf(cell) : cp;
}

/** What a field shows in place of its stored result. */
export interface FieldValue extends Span {
  readonly text: string;
}

/** A story as it is set on one page. */
export interface Text {
  readonly source: Source;
  /** The fields that meet `[start, end)` and show another value here, in order. */
  fieldsIn(start: number, end: number): readonly FieldValue[];
  /** The number that a note starts with. */
  readonly label: string;
}

/** A note, or what is left of one. */
export interface Note {
  readonly story: Story;
  readonly label: string;
  readonly cursor: Cursor;
}

export interface PlacedFloat extends Rect {
  readonly object: InlineObject;
  /** Where it is anchored. */
  readonly cp: number;
}

/** Where text is set. `bottom` may be `Infinity`. */
export interface Bounds extends Rect {
  /** How many rows enclose it. */
  readonly depth: number;
  readonly linePitch: number;
  /** What floating objects are placed against. In a cell, both are the cell. */
  readonly paper: Rect;
  readonly margins: Rect;
  /** Whether the page's number is even, which puts its inside at the right. */
  readonly isEvenPage: boolean;
  /** The floats that text must go round. */
  readonly obstacles: readonly PlacedFloat[];
}

/** `outer` with other edges. Bounds are made here and not by spreading, so that all have one shape. */
export function boundsIn(
  outer: Omit<Bounds, keyof Rect>,
  left: number,
  top: number,
  right: number,
  bottom: number,
): Bounds {
  const { depth, linePitch, paper, margins, isEvenPage, obstacles } = outer;
  return { left, top, right, bottom, depth, linePitch, paper, margins, isEvenPage, obstacles };
}

/** The bounds of text that is set apart from the page's, as in a cell or a text box. Floats are placed against `frame`. */
export function boundsApart(frame: Rect, depth: number, bottom: number): Bounds {
  const { left, top, right } = frame;
  return {
    left,
    top,
    right,
    bottom,
    depth,
    linePitch: 0,
    paper: frame,
    margins: frame,
    isEvenPage: false,
    obstacles: [],
  };
}

/** Content that is turned by a right angle about its origin, which then lies at `(x, y)`. */
export interface Turned {
  readonly content: Content;
  readonly x: number;
  y: number;
  readonly isClockwise: boolean;
}

/** Part of one story, in its place. A slot's `start` and `end` are cps. */
export class Content {
  readonly source: Source;
  readonly slots: LineSlot[] = [];
  /** Outer ones first. */
  boxes: Box[] = [];
  floats: PlacedFloat[] = [];
  readonly turned: Turned[] = [];
  /** The text of its frames and floating tables. */
  readonly frames: Content[] = [];
  /** The footnotes whose marks it holds. */
  readonly notes: Note[] = [];

  constructor(source: Source) {
    this.source = source;
  }

  get isEmpty(): boolean {
    return this.slots.length + this.boxes.length + this.frames.length === 0;
  }

  addBoxes(boxes: readonly Box[], shift = 0): void {
    for (let index = 0; index < boxes.length; index++) {
      boxes[index].top += shift;
      boxes[index].bottom += shift;
      this.boxes.push(boxes[index]);
    }
  }

  /** Takes in other content, moved down by `shift`. */
  add(other: Content, shift = 0): void {
    const { slots, floats, turned, frames, notes } = other;
    for (let index = 0; index < slots.length; index++) {
      slots[index].top += shift;
      this.slots.push(slots[index]);
    }
    this.addBoxes(other.boxes, shift);
    if (floats.length + turned.length + frames.length + notes.length > 0) this.#addApart(other, shift);
  }

  /** Takes in what other content holds besides its lines and boxes. */
  #addApart(other: Content, shift: number): void {
    for (const { object, cp, left, top, right, bottom } of other.floats)
      this.floats.push({ object, cp, left, top: top + shift, right, bottom: bottom + shift });
    for (const turned of other.turned) this.turned.push({ ...turned, y: turned.y + shift });
    for (const frame of other.frames) this.frames.push(frame.movedDown(shift));
    for (const note of other.notes) this.notes.push(note);
  }

  /** What it holds, moved down. It is not to be used again itself. */
  movedDown(shift: number): Content {
    const moved = new Content(this.source);
    moved.add(this, shift);
    return moved;
  }

  /** Ends its boxes at `bottom`. */
  cutBoxes(bottom: number): void {
    this.boxes = this.boxes.filter((box) => box.top < bottom - EPSILON);
    for (const box of this.boxes) box.bottom = Math.min(box.bottom, bottom);
  }
}

/** Content, and how it ends. */
export interface Filled {
  readonly content: Content;
  readonly bottom: number;
  /** How much of that is the space after the last paragraph. */
  readonly spaceAfter?: number;
  /** Null if the text is all set. */
  readonly next: Cursor | null;
  /** Whether a page break ended it. */
  readonly endsPage?: boolean;
}
