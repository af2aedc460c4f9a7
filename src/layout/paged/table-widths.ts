// Where the cells of a row stand across a page, and the columns of a table that is fitted to its text.
import { tomAlignCenter, tomAlignRight } from "../../constants.js";
import { PAGE_WIDTH } from "../../formats/markup/values.js";
import { MAX_CELLS, type RowFormat } from "../../model/para-format.js";
import type { Span } from "../../model/span.js";
import { adjacentRow, cellsOf, rowAt } from "../../story/tables.js";
import { core } from "../../wasm/core.js";
import { LEFT, RIGHT } from "../borders.js";
import { TWIPS_PER_PIXEL } from "../fonts.js";
import { paraFormatAt, readPassage, type Source, widthOfPart } from "../passage.js";
import { measurePassage, segmentWidth } from "../segments.js";
import { edgesAcross, sumOf } from "../tables.js";
import type { Bounds } from "./content.js";

/** A table is fitted to the rows that start in this many units, and a cell to this many of its own. */
const MEASURED_UNITS = 16_384;
const MEASURED_CELL_UNITS = 1024;

/** The width of the longest word, and of the longest line. */
type Needs = [least: number, most: number];

/** How far a row reaches out of each side of its bounds, so that its text lines up with theirs. */
function outdentOf({ story, options }: Source, { cellMargin }: RowFormat, { depth }: Bounds): number {
  const outdents = depth === 0 && options.page?.hasMargins && story.document.definitions.outdentsTables;
  return outdents ? cellMargin / TWIPS_PER_PIXEL : 0;
}

/** The width of a row that fills its bounds, or its share of them. */
function fullWidthOf(source: Source, format: RowFormat, bounds: Bounds, indent: number): number {
  const width = bounds.right - bounds.left + 2 * outdentOf(source, format, bounds);
  return Math.max(0, format.widthShare ? width * format.widthShare : width - indent);
}

/** The line of the grid at each edge of a row that is left to be fitted; null for another, or one that is resized or too long. */
function gridLinesOf({ cells, unfittedWidth = 0 }: RowFormat): number[] | null {
  let line = 0;
  const lines = [0, ...cells.map(({ width }) => (line += width / unfittedWidth))];
  return line <= MAX_CELLS && lines.every(Number.isInteger) ? lines : null;
}

/** Null if the cell holds a table. */
function needsOf(source: Source, { start, end }: Span): Needs | null {
  const needs: Needs = [0, 0];
  const limit = Math.min(end, start + MEASURED_CELL_UNITS);
  for (let cp = start; cp < limit; ) {
    if (paraFormatAt(source, cp).row) return null;
    const passage = readPassage(source, cp, Math.min(limit, source.story.text.paragraphEnd(cp, true)));
    const { text, firstIndent, otherIndent, trailingIndent } = passage;
    const indents = Math.max(firstIndent, otherIndent) + trailingIndent;
    const segments = measurePassage(source, passage, cp);
    for (let at = 0; at < segments.count; at++) needs[0] = Math.max(needs[0], indents + segmentWidth(segments, at));
    core.release(segments.address);
    // A line break starts afresh, and a tab takes at most the way from one default stop to the next.
    for (const { 0: line, index } of text.matchAll(/[^\v\r\n]+/g)) {
      const tabs = ((line.split("\t").length - 1) * source.story.defaultTabStop) / TWIPS_PER_PIXEL;
      const width = widthOfPart(source.measurer, passage, index, Math.min(index + line.length, text.length - 1));
      needs[1] = Math.max(...needs, indents + tabs + width);
    }
    cp += text.length;
  }
  return needs;
}

/**
 * The columns of the table at `start`, as Word and browsers fit them to their text; null if it keeps its widths.
 * `onRead` is told how far that depends on the text.
 */
export function fitColumns(
  source: Source,
  start: number,
  bounds: Bounds,
  onRead?: (cp: number) => void,
): number[] | null {
  const { story } = source;
  let row = rowAt(story, start, bounds.depth + 1);
  const first = row?.format as RowFormat;
  const cells: { from: number; to: number; needs: number[] }[] = [];
  for (; row && row.start < start + MEASURED_UNITS; row = adjacentRow(story, row, 1)) {
    onRead?.(row.end);
    const { cells: formats, cellMargin } = row.format;
    const lines = gridLinesOf(row.format);
    for (const [at, span] of cellsOf(story, row).entries()) {
      const needs = lines && !formats[at].verticalText && needsOf(source, span);
      if (!needs) return null;
      const { padding } = formats[at];
      // One more pixel keeps rounding from wrapping the longest line.
      const edges = (padding ? padding[LEFT] + padding[RIGHT] : 2 * cellMargin) / TWIPS_PER_PIXEL + 1;
      cells.push({ from: lines[at], to: lines[at + 1], needs: needs.map((width) => Math.max(0, width) + edges) });
    }
  }
  const count = cells.reduce((most, { to }) => Math.max(most, to), 0);
  // A cell that spans columns adds only what they lack.
  cells.sort((a, b) => a.to - a.from - (b.to - b.from));
  const [least, most] = [0, 1].map((which) => {
    const widths = new Array<number>(count).fill(0);
    for (const { from, to, needs } of cells) {
      const lack = Math.max(0, needs[which] - sumOf(widths.slice(from, to)));
      for (let at = from; at < to; at++) widths[at] += lack / (to - from);
    }
    return widths;
  });
  const [narrowest, widest] = [sumOf(least), sumOf(most)];
  const full = fullWidthOf(source, first, bounds, first.indent / TWIPS_PER_PIXEL);
  const width = first.widthShare === 0 ? Math.min(full, widest) : full;
  if (width >= widest) return most.map((each) => (each * width) / widest);
  if (width <= narrowest) return least.map((each) => (each * width) / narrowest);
  return least.map((each, at) => each + ((most[at] - each) * (width - narrowest)) / (widest - narrowest));
}

/** The edges of a row's cells. On paper a table may reach into the margins. */
export function cellEdges(
  source: Source,
  format: RowFormat,
  bounds: Bounds,
  columns: readonly number[] | null,
): number[] {
  const least = source.options.page?.hasMargins ? -Infinity : 0;
  const indent = Math.max(least, format.indent) / TWIPS_PER_PIXEL;
  const lines = columns && gridLinesOf(format);
  const isFitted = columns && lines && lines[format.cells.length] <= columns.length;
  const widths = format.cells.map(({ width }, at) =>
    isFitted ? sumOf(columns.slice(lines[at], lines[at + 1])) : width / TWIPS_PER_PIXEL,
  );
  const natural = sumOf(widths);
  // A reader makes a share into widths on the usual page. Other widths are those of a row that has been resized.
  const isShare =
    format.widthShare && Math.abs(natural * TWIPS_PER_PIXEL - format.widthShare * PAGE_WIDTH) <= widths.length;
  const width = (format.autoFit || isShare) && !isFitted ? fullWidthOf(source, format, bounds, indent) : natural;
  const outdent = outdentOf(source, format, bounds);
  const slack = Math.max(least, bounds.right - bounds.left + 2 * outdent - width);
  const leading = format.rtl ? tomAlignRight : 0;
  let shift = format.alignment === tomAlignRight ? slack : format.alignment === tomAlignCenter ? slack / 2 : 0;
  if (format.alignment === leading) shift += format.rtl ? -indent : indent;
  return edgesAcross(widths, bounds.left - outdent + shift, width, format.rtl);
}
