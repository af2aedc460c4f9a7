// Adding and removing a table's rows.

import { toBounded } from "../../arguments.js";
import { tomVLowCell, tomVTopCell } from "../../constants.js";
import { FragmentBuilder } from "../../model/fragment-builder.js";
import type { RowFormat } from "../../model/para-format.js";
import { replaceRich, replaceText } from "../../story/editing.js";
import { formatRows } from "../../story/row-formatting.js";
import { adjacentRow, cellsOf, type RowSpan } from "../../story/tables.js";
import { transact } from "../../story/transact.js";
import { MAX_NEW_ROWS, repeatedRow } from "../editing/objects.js";
import { oneOf } from "../formatting/records.js";
import type { Cursor } from "../state/cursor.js";
import { edgeAt, edgesOf, markFormats, placeInCell, rowsOfTable, rowsTouched } from "./grid.js";

/** Whether a row's cell at `x` is merged into the one above. */
function joinsAbove(row: RowSpan | null, x: number): boolean {
  return row !== null && ((row.format.cells[edgeAt(row.format, x)]?.mergeFlags ?? 0) & tomVLowCell) !== 0;
}

/** `format` with each cell's vertical merge as `flagsAt` gives it. */
function remerged(format: RowFormat, flagsAt: (x: number, old: number) => number): RowFormat {
  const edges = edgesOf(format);
  const cells = format.cells.map((cell, i) => {
    const old = cell.mergeFlags & (tomVTopCell | tomVLowCell);
    return { ...cell, mergeFlags: cell.mergeFlags - old + flagsAt(edges[i], old) };
  });
  return { ...format, cells };
}

export function insertRows(cursor: Cursor, side: unknown, count: unknown): boolean {
  const { story } = cursor;
  const isAbove = oneOf("above", "below")(side, "side") === "above";
  const wanted = toBounded(count, "count", 1, MAX_NEW_ROWS);
  const model = rowsTouched(cursor).at(isAbove ? 0 : -1);
  if (!model) return false;
  const next = isAbove ? model : adjacentRow(story, model, 1);
  const builder = new FragmentBuilder();
  for (const cell of cellsOf(story, model)) {
    const { para, char } = markFormats(story, cell);
    builder.endCell(para, char);
  }
  const format = remerged(model.format, (x) => (joinsAbove(next, x) ? tomVLowCell : 0));
  const rows = repeatedRow(builder, { ...format, isHeader: next?.format.isHeader ?? false }, wanted);
  const cp = isAbove ? model.start : model.end;
  const firstShown = format.cells.findIndex(({ mergeFlags }) => !(mergeFlags & tomVLowCell));
  transact(story.document, () => {
    replaceRich(story, cp, cp, rows);
    placeInCell(cursor, cp, model.depth, Math.max(0, firstShown));
  });
  return true;
}

export function deleteRows(cursor: Cursor, wholeTable = false): boolean {
  const { story } = cursor;
  const touched = rowsTouched(cursor);
  if (touched.length === 0) return false;
  const rows = wholeTable ? rowsOfTable(story, touched[0]) : touched;
  const [first, last] = [rows[0], rows[rows.length - 1]];
  const next = adjacentRow(story, last, 1);
  const heir = next ? first.start : (adjacentRow(story, first, -1)?.start ?? first.start);
  // A merged cell whose top goes must not join the cell above it.
  const flagsAt = (x: number, old: number): number =>
    old & tomVLowCell && !rows.every((row) => joinsAbove(row, x)) ? tomVTopCell : old;
  transact(story.document, () => {
    if (next?.format.cells.some(({ mergeFlags }) => mergeFlags & tomVLowCell))
      formatRows(story, [next], (format) => remerged(format, flagsAt), story.defaultChar);
    replaceText(story, first.start, last.end, "", story.defaultChar);
    placeInCell(cursor, heir, first.depth);
  });
  return true;
}
