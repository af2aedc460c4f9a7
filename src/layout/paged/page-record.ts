// What is kept of each page: where it starts, and what it depends on.
import { sameContent } from "../../model/para-format.js";
import type { Story } from "../../story/story.js";
import type { Position } from "./body.js";
import { type Cursor, firstCpOf, mapCursor, type Note } from "./content.js";

export interface PageStart extends Position {
  readonly number: number;
  readonly opensSection: boolean;
  /** Whether the page only fills in before a section that starts on an odd or an even one. */
  readonly isBlank: boolean;
  /** The count of numbered lines that it goes on from. */
  readonly linesBefore: number;
}

export class PageRecord {
  start: PageStart;
  /** How far edits have moved the text since `start` was found. */
  shift = 0;
  /** The first cp that it shows, and the span of main text that it depends on. */
  cp: number;
  from: number;
  reach: number;
  isStale = true;
  /** From `cp`. */
  columnOffsets: readonly number[] = [];
  /** The notes that it was set with, and what its body's fields showed. */
  stories: readonly Story[] = [];
  fields: ReadonlyMap<string, string | null> = new Map();
  lastSection = 0;
  /** The next page's `linesBefore`. */
  linesAfter = 0;

  constructor(start: PageStart, least: number) {
    const { cursor } = start;
    this.start = start;
    this.cp = this.reach = Math.max(least, firstCpOf(cursor));
    this.from = Math.min(
      cursor.header?.start ?? cursor.cp,
      ...(cursor.cells ?? []).map((cell) => cell?.cp ?? cursor.cp),
    );
  }

  /** Its start, as the text now is. */
  get position(): PageStart {
    const { start, shift } = this;
    if (shift !== 0) this.start = { ...start, cursor: mapCursor(start.cursor, (cp) => cp + shift) };
    this.shift = 0;
    return this.start;
  }
}

function sameCursor(a: Cursor | null | undefined, b: Cursor | null | undefined): boolean {
  if (!a || !b) return !a === !b;
  const isSameRow = a.cp === b.cp && a.isSplit === b.isSplit && a.cells?.length === b.cells?.length;
  const isSameTable = sameContent(a.header, b.header) && sameContent(a.columns, b.columns);
  return isSameRow && isSameTable && (a.cells ?? []).every((cell, at) => sameCursor(cell, b.cells?.[at]));
}

function sameNotes(a: readonly Note[], b: readonly Note[]): boolean {
  const isSame = ({ story, label, cursor }: Note, at: number) =>
    story === b[at].story && label === b[at].label && sameCursor(cursor, b[at].cursor);
  return a.length === b.length && a.every(isSame);
}

export function sameStart(a: PageStart, b: PageStart): boolean {
  const keys = ["number", "opensSection", "isBlank", "runsOver", "linesBefore"] as const;
  const hasSameNotes = sameNotes(a.footnotes, b.footnotes) && sameNotes(a.endnotes, b.endnotes);
  return keys.every((key) => a[key] === b[key]) && sameCursor(a.cursor, b.cursor) && hasSameNotes;
}
