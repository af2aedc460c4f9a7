// Finding rows, cells and tables. Each walks the paragraph runs of what it finds, and no more.
import { ROW_END_TEXT, ROW_START_TEXT } from "../model/characters.js";
import type { ParaFormat, RowFormat } from "../model/para-format.js";
import type { Span } from "../model/span.js";
import type { Story } from "./story.js";

/** A row, from its start delimiter through its end delimiter. */
export interface RowSpan extends Span {
  readonly format: RowFormat;
  /** 1 for a row of an outermost table. */
  readonly depth: number;
}

export function isDelimiter(format: ParaFormat): boolean {
  return format.row !== null;
}

/** The row that holds the unit at `cp`: the innermost one, or the one at `depth`. */
export function rowAt(story: Story, cp: number, depth: number = story.paras.at(cp).tableDepth): RowSpan | null {
  const { paras } = story;
  if (depth === 0 || paras.at(cp).tableDepth < depth) return null;
  let format = paras.at(cp);
  while (format.role !== "rowEnd" || format.tableDepth !== depth) format = paras.at(paras.runEnd);
  const end = paras.runEnd;
  format = paras.at(cp);
  while (format.role !== "rowStart" || format.tableDepth !== depth) format = paras.at(paras.runStart - 1);
  return { start: paras.runStart, end, format: format.row as RowFormat, depth };
}

/** The row right after (1) or before (-1) this one in its table. */
export function adjacentRow(story: Story, row: RowSpan, direction: 1 | -1): RowSpan | null {
  const cp = direction > 0 ? row.end : row.start - 1;
  if (cp < 0) return null;
  const format = story.paras.at(cp);
  return isDelimiter(format) && format.tableDepth === row.depth ? rowAt(story, cp) : null;
}

/** The cells of a row, each through its mark. */
export function cellsOf(story: Story, row: RowSpan): Span[] {
  const cells: Span[] = [];
  let start = row.start + ROW_START_TEXT.length;
  for (let cp = start; cp < row.end - ROW_END_TEXT.length; ) {
    const format = story.paras.at(cp);
    if (format.role === "cellEnd" && format.tableDepth === row.depth) {
      cp = story.text.paragraphEnd(cp, true);
      cells.push({ start, end: cp });
      start = cp;
    } else cp = story.paras.runEnd;
  }
  return cells;
}

/** The cell of `rowAt(story, cp, depth)` that holds the unit at `cp`; null on that row's delimiters. */
export function cellAt(story: Story, cp: number, depth?: number): Span | null {
  const row = rowAt(story, cp, depth);
  return (row && cellsOf(story, row).find((cell) => cell.start <= cp && cp < cell.end)) ?? null;
}

/** The rows next to one another that include `rowAt(story, cp, depth)`. */
export function tableAt(story: Story, cp: number, depth?: number): Span | null {
  const row = rowAt(story, cp, depth);
  if (!row) return null;
  let { start, end } = row;
  for (let other = adjacentRow(story, row, -1); other; other = adjacentRow(story, other, -1)) start = other.start;
  for (let other = adjacentRow(story, row, 1); other; other = adjacentRow(story, other, 1)) end = other.end;
  return { start, end };
}
