// What is settled where a table starts in a column: its header rows, its fitted columns and its top.
import type { ParaFormat } from "../../model/para-format.js";
import { HIMETRIC_PER_PIXEL } from "../../model/picture.js";
import type { Span } from "../../model/span.js";
import { adjacentRow, rowAt } from "../../story/tables.js";
import { TWIPS_PER_PIXEL } from "../fonts.js";
import { paraFormatAt, type Source } from "../passage.js";
import { type Bounds, type Cursor, cursorAt, type PlacedFloat } from "./content.js";
import type { FillRules } from "./fill-rules.js";
import { clearancesIn } from "./floats.js";
import { fitColumns } from "./table-widths.js";

/** A table passes a float that overlaps it by no more than this. */
export const TABLE_OVERLAP = 16;

export function followsTable(source: Source, cp: number): boolean {
  return cp > 0 && paraFormatAt(source, cp - 1).role === "rowEnd";
}

/** The header rows of the table that starts at `start`; null if it has none, or nothing else. */
function headerAt({ story }: Source, start: number): Span | null {
  let row = rowAt(story, start, 1);
  while (row?.format.isHeader) row = adjacentRow(story, row, 1);
  return row && row.start > start ? { start, end: row.start } : null;
}

/** `cursor`, with the header rows and the fitted columns of a table that starts there. */
export function openTable(
  source: Source,
  cursor: Cursor,
  { row }: ParaFormat,
  bounds: Bounds,
  rules: FillRules,
): Cursor {
  const { cp, cells, isSplit } = cursor;
  const hasHeader = rules.body && row?.isHeader;
  if (!(hasHeader || row?.unfittedWidth) || followsTable(source, cp)) return cursor;
  const columns = row?.unfittedWidth ? fitColumns(source, cp, bounds, rules.onRead) : null;
  return cursorAt(cp, hasHeader ? headerAt(source, cp) : null, columns, cells, isSplit);
}

/** The y on the paper that is given to a floating table which starts at the cursor, and is too long to stand apart. */
export function placeOfTable(source: Source, { cp, cells }: Cursor, { row }: ParaFormat): number | undefined {
  const position = row?.position;
  if (position?.verticalFrom !== "page" || position.verticalAlign || cells || followsTable(source, cp))
    return undefined;
  return source.options.page?.hasMargins ? position.y / HIMETRIC_PER_PIXEL : undefined;
}

/** The first y from `y` down where a row clears the floats, in a column whose text starts at `left`. */
export function topBelowFloats(
  { row }: ParaFormat,
  left: number,
  y: number,
  obstacles: readonly PlacedFloat[],
): number {
  const width = (row?.cells.reduce((sum, cell) => sum + cell.width, 0) ?? 0) / TWIPS_PER_PIXEL;
  const from = left + (row?.indent ?? 0) / TWIPS_PER_PIXEL;
  for (let top = y; ; ) {
    const box = { left: from + TABLE_OVERLAP, right: from + width - TABLE_OVERLAP, top, bottom: top + TABLE_OVERLAP };
    const met = clearancesIn(obstacles, box);
    if (met.length === 0) return top;
    top = Math.max(...met.map(({ bottom }) => bottom));
  }
}
