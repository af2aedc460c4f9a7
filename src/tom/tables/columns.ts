// Adding, removing and resizing a table's columns. Only the cells concerned are spliced, so that ranges, anchors and
// other writers' edits in the rest stay where they are.

import { toBounded } from "../../arguments.js";
import { tomHContCell, tomHStartCell } from "../../constants.js";
import { TomError } from "../../error.js";
import { CELL_END_TEXT, ROW_END_TEXT } from "../../model/characters.js";
import { type CellFormat, MAX_CELLS, MAX_TWIPS, type RowFormat } from "../../model/para-format.js";
import type { Span } from "../../model/span.js";
import { clamp } from "../../numbers.js";
import { replaceText } from "../../story/editing.js";
import { reserveChange } from "../../story/reserve.js";
import { removeCell, restyleRow } from "../../story/row-formatting.js";
import type { Story } from "../../story/story.js";
import { cellsOf, type RowSpan } from "../../story/tables.js";
import { transact } from "../../story/transact.js";
import { PAGE_WIDTH } from "../editing/objects.js";
import { between, oneOf } from "../formatting/records.js";
import type { Cursor } from "../state/cursor.js";
import {
  columnsTouched,
  continuesMerge,
  EDGE_TOLERANCE,
  edgeAt,
  edgesOf,
  markFormats,
  placeInCell,
  rowsOfTable,
} from "./grid.js";

/** Moving an edge leaves a cell at least this many twips. */
const NARROWEST = 300;

const widthOf = (cells: readonly CellFormat[]): number => cells.reduce((sum, { width }) => sum + width, 0);
const widened = (cell: CellFormat, by: number): CellFormat => ({ ...cell, width: cell.width + by });

/** It rounds the edges and not the widths, so that those of different rows still meet. */
function scaled(cells: readonly CellFormat[], scale: number): CellFormat[] {
  let edge = 0;
  return cells.map((cell) => {
    const from = Math.round(edge * scale);
    edge += cell.width;
    return { ...cell, width: clamp(Math.round(edge * scale) - from, 0, MAX_TWIPS) };
  });
}

function reshapeRow(story: Story, row: RowSpan, format: RowFormat): void {
  reserveChange(story, 0, MAX_CELLS, 8);
  restyleRow(story, row, format);
}

/** Changes each row of a table, from the last. Returns where the row `model` then starts. */
function changeTable(story: Story, model: RowSpan, change: (row: RowSpan) => void): number {
  let { start } = model;
  for (const row of rowsOfTable(story, model).reverse()) {
    const { length } = story;
    change(row);
    if (row.start < model.start) start += story.length - length;
  }
  return start;
}

/** Whether a side of the screen is where a row's first cell is. */
function isLeading({ rtl }: RowFormat, side: "left" | "right"): boolean {
  return (side === "left") !== rtl;
}

function insertCells(story: Story, cp: number, count: number, model: Span): void {
  const { char, para } = markFormats(story, model);
  // What starts at `cp`, or is a point there, belongs to the cell that moves on.
  const markers = story.anchors?.markersIn(cp, cp) ?? [];
  const lastEnding = markers.findLastIndex(({ owner }) => owner.start < cp);
  const offsets = markers.length > 0 ? markers.map((_, i) => (i <= lastEnding ? 0 : count)) : null;
  story.splice(cp, cp, CELL_END_TEXT.repeat(count), char, para, offsets);
}

export function insertColumns(cursor: Cursor, side: unknown, count: unknown): boolean {
  const { story } = cursor;
  const checkedSide = oneOf("left", "right")(side, "side");
  const wanted = toBounded(count, "count", 1, MAX_CELLS);
  const columns = columnsTouched(cursor);
  if (!columns) return false;
  const model = columns.row.format;
  const isBefore = isLeading(model, checkedSide);
  const edge = isBefore ? columns.from : columns.to;
  const x = edgesOf(model)[edge];
  const { width } = model.cells[isBefore ? edge : edge - 1];
  const oldWidth = widthOf(model.cells);
  const widest = model.autoFit ? oldWidth : Math.max(oldWidth, PAGE_WIDTH);
  const scale = Math.min(1, widest / (oldWidth + wanted * width) || 1);

  const insertIn = (row: RowSpan): void => {
    const { format } = row;
    const cells = [...format.cells];
    const index = cells.length === model.cells.length ? edge : edgeAt(format, x);
    if (index < 0) {
      // A cell that lies across the edge grows.
      const across = edgesOf(format).findIndex((other) => other > x) - 1;
      if (across >= 0) cells[across] = widened(cells[across], wanted * width);
      reshapeRow(story, row, { ...format, cells: scaled(cells, scale) });
      return;
    }
    if (cells.length + wanted > MAX_CELLS)
      throw new TomError("E_INVALIDARG", `a row cannot have more than ${MAX_CELLS} cells`);
    const spans = cellsOf(story, row);
    const beside = clamp(isBefore ? index : index - 1, 0, cells.length - 1);
    const mergeFlags = continuesMerge(format, index) ? cells[index].mergeFlags : 0;
    cells.splice(index, 0, ...new Array(wanted).fill({ ...cells[beside], width, mergeFlags }));
    const cp = spans[index]?.start ?? row.end - ROW_END_TEXT.length;
    story.checkEditable(cp, cp);
    reshapeRow(story, row, { ...format, cells: scaled(cells, scale) });
    insertCells(story, cp, wanted, spans[beside]);
  };
  story.checkWritable();
  transact(story.document, () =>
    placeInCell(cursor, changeTable(story, columns.row, insertIn), columns.row.depth, edge),
  );
  return true;
}

export function deleteColumns(cursor: Cursor): boolean {
  const { story } = cursor;
  const columns = columnsTouched(cursor);
  if (!columns) return false;
  const { from, to, row: modelRow } = columns;
  const model = modelRow.format;
  const [left, right] = [edgesOf(model)[from], edgesOf(model)[to]];
  const oldWidth = widthOf(model.cells);
  const scale = model.autoFit && oldWidth > right - left ? oldWidth / (oldWidth - (right - left)) : 1;

  const deleteIn = (row: RowSpan): void => {
    const { format } = row;
    const edges = edgesOf(format);
    const isAlike = format.cells.length === model.cells.length;
    const spans = cellsOf(story, row);
    const kept: CellFormat[] = [];
    const doomed: Span[] = [];
    for (let first = 0, end = 1; first < spans.length; first = end++) {
      while (continuesMerge(format, end)) end++;
      const widths = format.cells.slice(first, end).flatMap(({ width }, offset) => {
        const i = first + offset;
        if (isAlike) return i >= from && i < to ? [] : width;
        const overlap = Math.min(right, edges[i + 1]) - Math.max(left, edges[i]);
        return overlap <= 0 ? width : width - overlap > EDGE_TOLERANCE ? width - overlap : [];
      });
      // A merged cell's text is in its first part, so it loses its last ones.
      const flagMask = widths.length > 1 ? ~0 : ~(tomHStartCell | tomHContCell);
      for (const [offset, width] of widths.entries()) {
        const cell = format.cells[first + offset];
        kept.push({ ...cell, width, mergeFlags: cell.mergeFlags & flagMask });
      }
      doomed.unshift(...spans.slice(first + widths.length, end).reverse());
    }
    if (kept.length === 0) {
      replaceText(story, row.start, row.end, "", story.defaultChar);
      return;
    }
    reshapeRow(story, row, { ...format, cells: scaled(kept, scale) });
    for (const cell of doomed) removeCell(story, cell);
  };
  story.checkWritable();
  transact(story.document, () => placeInCell(cursor, changeTable(story, modelRow, deleteIn), modelRow.depth, from));
  return true;
}

export function moveColumnEdge(cursor: Cursor, side: unknown, distance: unknown): boolean {
  const { story, state, start } = cursor;
  const checkedSide = oneOf("left", "right")(side, "side");
  const rightward = between(-MAX_TWIPS, MAX_TWIPS)(distance, "distance");
  const columns = columnsTouched(cursor);
  if (!columns) return false;
  const { from, to, row: modelRow } = columns;
  const model = modelRow.format;
  const edge = isLeading(model, checkedSide) ? from : to;
  const x = edgesOf(model)[edge];
  // A table that fits itself is shown at another size than it is stored at. Moving its outer edge fixes that size.
  const shownWidth = model.autoFit && state.display?.cellWidthAt(start);
  const stretch = shownWidth ? shownWidth / (widthOf(model.cells.slice(from, to)) || shownWidth) : 1;
  const isOuter = edge === 0 || edge === model.cells.length;
  const rows = rowsOfTable(story, modelRow);
  const indexIn = ({ format }: RowSpan): number => (format === model ? edge : edgeAt(format, x));

  let shift = (model.rtl ? -rightward : rightward) / stretch;
  const spare = (cell: CellFormat | undefined): number => (cell ? Math.max(0, cell.width - NARROWEST) : MAX_TWIPS);
  for (const row of rows) {
    const [index, { cells, indent }] = [indexIn(row), row.format];
    if (index >= 0)
      shift = clamp(shift, index > 0 ? -spare(cells[index - 1]) : -Math.max(0, indent), spare(cells[index]));
  }
  shift = Math.round(shift);
  if (shift === 0) return true;

  const scale = isOuter ? stretch : 1;
  story.checkEditable(rows[0].start, rows[rows.length - 1].end);
  transact(story.document, () => {
    for (const row of rows) {
      const [index, { format }] = [indexIn(row), row];
      const moved = format.cells.map((cell, i) => widened(cell, i === index ? -shift : i === index - 1 ? shift : 0));
      const indent = Math.min(MAX_TWIPS, format.indent + (index === 0 ? Math.round(shift * scale) : 0));
      reshapeRow(story, row, { ...format, indent, autoFit: format.autoFit && !isOuter, cells: scaled(moved, scale) });
    }
  });
  return true;
}
