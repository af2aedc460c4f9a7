// Table rows to cell boxes and lines.

import { tomAlignCenter, tomAlignRight, tomHContCell, tomVLowCell } from "../constants.js";
import { listLevel } from "../model/lists.js";
import type { CellFormat } from "../model/para-format.js";
import { cellWith } from "../model/para-format.js";
import type { Span } from "../model/span.js";
import type { Story } from "../story/story.js";
import { adjacentRow, cellsOf, type RowSpan, rowAt } from "../story/tables.js";
import { BOTTOM, borderPixels, LEFT, RIGHT, TOP } from "./borders.js";
import { flowPassage } from "./fit.js";
import { type Area, type Cell, Flow } from "./flow.js";
import { TWIPS_PER_PIXEL } from "./fonts.js";
import { paraFormatAt, readPassage, type Source } from "./passage.js";
import { snap } from "./styles.js";

/** A cell and its content, which waits for the cell's height before it takes its place. */
interface FilledCell {
  readonly cell: Cell;
  readonly content: Flow;
  /** The border and padding above the content. */
  readonly inset: number;
}

function continuesCells(row: RowSpan): boolean {
  return row.format.cells.some((cell) => cell.mergeFlags & tomVLowCell);
}

/** The rows that merged cells tie to the one at `cp` and `depth`. */
export function rowGroupAt(story: Story, cp: number, depth: number): RowSpan[] {
  const rows: RowSpan[] = [];
  let row = rowAt(story, cp, depth);
  for (; row; row = continuesCells(row) ? adjacentRow(story, row, -1) : null) rows.push(row);
  rows.reverse();
  for (row = adjacentRow(story, rows[rows.length - 1], 1); row && continuesCells(row); ) {
    rows.push(row);
    row = adjacentRow(story, row, 1);
  }
  return rows;
}

/** `format` with the border on one side taken from `other`. */
export function withBorder(format: CellFormat, other: CellFormat, side: number): CellFormat {
  const take = <Values extends readonly unknown[]>(own: Values, others: Values) =>
    own.with(side, others[side]) as unknown as Values;
  return cellWith(format, {
    borderWidths: take(format.borderWidths, other.borderWidths),
    borderColors: take(format.borderColors, other.borderColors),
    borderStyles: take(format.borderStyles, other.borderStyles),
  });
}

export function paddingOf({ padding }: CellFormat, side: number): number {
  return snap(Math.max(0, padding?.[side] ?? 0) / TWIPS_PER_PIXEL);
}

/** The height that a cell's content needs, with its padding and borders. */
function neededHeight({ cell: { format }, content, inset }: FilledCell): number {
  return inset + content.y + paddingOf(format, BOTTOM) + borderPixels(format, BOTTOM);
}

export function sumOf(widths: readonly number[]): number {
  return widths.reduce((sum, width) => sum + width, 0);
}

/** The x of each cell's leading edge, and of the last one's trailing edge, if they share `width` in these proportions. */
export function edgesAcross(widths: readonly number[], left: number, width: number, rtl: boolean): number[] {
  const sum = sumOf(widths);
  let along = 0;
  const edges = [rtl ? left + width : left];
  for (const own of widths) {
    along += sum > 0 ? (own / sum) * width : width / widths.length;
    edges.push(rtl ? left + width - along : left + along);
  }
  return edges;
}

function cellEdges({ format }: RowSpan, area: Area, flow: Flow): number[] {
  const widths = format.cells.map(({ width }) => width);
  const indent = Math.max(0, format.indent) / TWIPS_PER_PIXEL;
  const natural = sumOf(widths) / TWIPS_PER_PIXEL;
  // One pixel is kept for the last border.
  const available = area.textWidth === Infinity ? natural : Math.max(0, area.textWidth - indent - 1);
  const width = format.autoFit ? available : natural;
  const slack = Math.max(0, available - width);
  const shift = format.alignment === tomAlignRight ? slack : format.alignment === tomAlignCenter ? slack / 2 : 0;
  const left = area.textLeft + shift + (format.rtl && format.alignment === tomAlignRight ? 0 : indent);
  flow.widen(width + 1, width + 1, indent);
  return edgesAcross(widths, left, width, format.rtl).map(snap);
}

function fillCell(source: Source, span: Span, blockStart: number, cell: Cell): Flow {
  const { story } = source;
  const content = new Flow(true);
  for (let cp = span.start; cp < span.end; ) {
    const format = paraFormatAt(source, cp);
    if (format.role === "rowStart") {
      const rows = rowGroupAt(story, cp, cell.depth + 1);
      flowRows(source, rows, blockStart, cell, content);
      cp = rows[rows.length - 1].end;
      continue;
    }
    const end = Math.min(span.end, listLevel(format) > 0 ? story.text.paragraphEnd(cp, true) : story.paras.runEnd);
    flowPassage(source, readPassage(source, cp, end), cp, blockStart, cell, content);
    cp = end;
  }
  return content;
}

/** Moves a cell's content to its place, and adds both to `flow`. What passes the cell's bottom is cut off. */
function placeCell(filled: FilledCell, flow: Flow): void {
  const { cell, content, inset } = filled;
  const spare = cell.bottom - cell.top - neededHeight(filled);
  const shift = cell.top + inset + Math.floor((Math.max(0, spare) * cell.format.alignment) / 2);
  flow.cells.push(cell);
  for (const inner of content.cells) {
    inner.top = Math.min(inner.top + shift, cell.bottom);
    inner.bottom = Math.min(inner.bottom + shift, cell.bottom);
    if (inner.top < cell.bottom) flow.cells.push(inner);
  }
  for (const slot of content.slots ?? []) {
    slot.top += shift;
    if (spare < 0 && slot.top + slot.height > cell.bottom) {
      slot.isCut = true;
      slot.top = Math.min(slot.top, cell.bottom);
      slot.height = cell.bottom - slot.top;
    }
    flow.slots?.push(slot);
  }
  flow.lineCount += content.lineCount;
}

/** The cells that show in a row, given those of the row above. What a cell merged into another holds is not shown. */
function fillRow(source: Source, row: RowSpan, edges: number[], above: FilledCell[], blockStart: number): FilledCell[] {
  const { cells, cellMargin, rtl } = row.format;
  const spans = cellsOf(source.story, row);
  const inset = Math.max(...cells.map((format) => borderPixels(format, TOP)));
  const filled: FilledCell[] = [];
  for (let index = 0, last = 0; index < cells.length; index = ++last) {
    while ((cells[last + 1]?.mergeFlags ?? 0) & tomHContCell) last++;
    const left = Math.min(edges[index], edges[last + 1]);
    const right = Math.max(edges[index], edges[last + 1]);
    const format = last > index ? withBorder(cells[index], cells[last], rtl ? LEFT : RIGHT) : cells[index];
    const upper = format.mergeFlags & tomVLowCell && above.find(({ cell }) => Math.abs(cell.left - left) <= 1);
    if (upper) {
      upper.cell.format = withBorder(upper.cell.format, format, BOTTOM);
      filled.push(upper);
      continue;
    }
    const [before, after] = [LEFT, RIGHT].map(
      (side) => Math.max(0, format.padding?.[side] ?? cellMargin) / TWIPS_PER_PIXEL,
    );
    const squeeze = before + after > right - left ? (right - left) / (before + after) : 1;
    const textWidth = Math.max(0, right - left - before - after);
    const text = { textLeft: left + before * squeeze, textWidth, wraps: true };
    const cell = { ...text, depth: row.depth, left, right, top: 0, bottom: 0, format };
    filled.push({
      cell,
      inset: inset + paddingOf(format, TOP),
      content: fillCell(source, spans[index], blockStart, cell),
    });
  }
  return filled;
}

/** Adds a group of rows to `flow`. The last row of a merged cell grows to hold it, unless its height is exact. */
export function flowRows(source: Source, rows: RowSpan[], blockStart: number, area: Area, flow: Flow): void {
  const grid: FilledCell[][] = [];
  for (const row of rows) grid.push(fillRow(source, row, cellEdges(row, area, flow), grid.at(-1) ?? [], blockStart));
  grid.forEach((cells, index) => {
    const top = flow.y;
    const { height, hasExactHeight } = rows[index].format;
    flow.y += snap(Math.max(0, height) / TWIPS_PER_PIXEL);
    for (const filled of cells) {
      const { cell } = filled;
      if (!grid[index - 1]?.includes(filled)) cell.top = top;
      if (grid[index + 1]?.includes(filled) || (hasExactHeight && height > 0)) continue;
      flow.y = Math.max(flow.y, cell.top + neededHeight(filled));
    }
    for (const { cell } of cells) cell.bottom = flow.y;
  });
  for (const cell of new Set(grid.flat())) placeCell(cell, flow);
}
