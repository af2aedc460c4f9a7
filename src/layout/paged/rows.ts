// Table rows on a page. Each cell is set by itself, and goes on by itself on the next page.

import { tomHContCell, tomVLowCell } from "../../constants.js";
import { ROW_END_TEXT, ROW_START_TEXT } from "../../model/characters.js";
import type { CellFormat, RowFormat } from "../../model/para-format.js";
import { adjacentRow, cellAt, cellsOf, type RowSpan, rowAt } from "../../story/tables.js";
import { BOTTOM, breadthOf, LEFT, RIGHT, TOP } from "../borders.js";
import { TWIPS_PER_PIXEL } from "../fonts.js";
import { charFormatAt, type Source } from "../passage.js";
import { paddingOf, withBorder } from "../tables.js";
import type { Rect } from "../types.js";
import {
  type Bounds,
  boundsApart,
  Content,
  type Cursor,
  cursorAt,
  EPSILON,
  type Filled,
  type Text,
} from "./content.js";
import { isObstacle } from "./floats.js";
import { cellEdges } from "./table-widths.js";

/** Sets a cell's text up to `end`. With `mustAdvance` it sets a line, whether that fits or not. */
export type CellFiller = (cursor: Cursor, end: number, bounds: Bounds, mustAdvance: boolean) => Filled;

/** A cell of the row in hand, which may have begun in a row above. */
interface Cell {
  /** Its index in the row in hand. */
  index: number;
  format: CellFormat;
  readonly left: number;
  readonly right: number;
  readonly top: number;
  /** The box for its text, whose bottom is not yet known. */
  readonly text: Rect;
  /** Null if it has nothing more to show. */
  readonly cursor: Cursor | null;
  readonly end: number;
  filled: Filled | null;
}

/** The longest that a line of upright text makes its row. */
const TALLEST_TURNED_LINE = 240;

function borderOf({ borderWidths, borderStyles }: CellFormat, side: number): number {
  return (borderWidths[side] / TWIPS_PER_PIXEL) * breadthOf(borderStyles[side]);
}

function widest(cells: readonly CellFormat[], widthOf: (cell: CellFormat, side: number) => number, side: number) {
  let most = 0;
  for (let index = 0; index < cells.length; index++) most = Math.max(most, widthOf(cells[index], side));
  return most;
}

/** Whether all that a row's cells hold is hidden, their marks too. */
function isHidden(source: Source, { start, end }: RowSpan): boolean {
  let cp = start + ROW_START_TEXT.length;
  while (cp < end - ROW_END_TEXT.length) {
    if (!charFormatAt(source, cp).hidden) return false;
    cp = source.story.chars.runEnd;
  }
  return true;
}

/** Sets the rows that merged cells tie together, as far as they fit. */
export class RowSetter {
  readonly #text: Text;
  readonly #bounds: Bounds;
  readonly #columns: Cursor["columns"];
  readonly #fillCell: CellFiller;
  readonly #content: Content;

  constructor(text: Text, bounds: Bounds, columns: Cursor["columns"], fillCell: CellFiller) {
    this.#text = text;
    this.#bounds = bounds;
    this.#columns = columns;
    this.#fillCell = fillCell;
    this.#content = new Content(text.source);
  }

  /** `end` is where the rows that were looked at end. Null if nothing fits, which with `mustAdvance` never happens. */
  set(cursor: Cursor, mustAdvance: boolean): (Filled & { readonly end: number }) | null {
    const { story } = this.#text.source;
    const limit = this.#bounds.bottom;
    const content = this.#content;
    let row = rowAt(story, cursor.cp, this.#bounds.depth + 1) as RowSpan;
    if (!cursor.cells && isHidden(this.#text.source, row))
      return { content, bottom: this.#bounds.top, end: row.end, next: null };
    let open: Cell[] = [];
    for (let y = this.#bounds.top, isFirst = true; ; isFirst = false) {
      const isForced = mustAdvance && isFirst;
      const resumed = isFirst ? cursor : cursorAt(row.start);
      const below = adjacentRow(story, row, 1);
      const cells = this.#cellsOf(row, y, open, resumed);
      const goingOn = below ? this.#continued(cells, below) : [];
      const closing = cells.filter((cell) => !goingOn.includes(cell));
      const { format, end } = row;
      const least = resumed.isSplit ? 0 : this.#leastHeight(format);
      const isExact = format.hasExactHeight && least > 0 && y + least <= limit + EPSILON;
      for (const cell of closing) this.#fill(cell, isExact ? Infinity : limit, isForced);
      const needed = isExact ? 0 : Math.max(y, ...closing.map((cell) => this.#bottomOf(cell, format)));
      let bottom = Math.max(needed, Math.min(y + least, limit));
      const fits = isForced || Math.max(needed, y + least) <= limit + EPSILON;
      if (!fits || closing.some(({ filled }) => filled?.next)) {
        for (const cell of goingOn) this.#fill(cell, limit, isForced);
        const keepsWhole = format.keepTogether || format.isHeader || format.hasExactHeight;
        const lacksLine = ({ filled, top }: Cell) => top === y && filled?.next && filled.content.slots.length === 0;
        const splits = isForced || (fits && !keepsWhole && !cells.some(lacksLine));
        if (!splits && isFirst) return null;
        if (splits) bottom = Math.max(bottom, ...goingOn.map((cell) => this.#bottomOf(cell, format)));
        else for (const cell of open) this.#fill(cell, y, false);
        const rests = format.cells.map((): Cursor | null => null);
        for (const cell of splits ? cells : open) {
          rests[cell.index] = cell.filled?.next ?? null;
          this.#place(cell, splits ? bottom : y);
        }
        return { content, bottom: splits ? bottom : y, end, next: cursorAt(row.start, null, null, rests, splits) };
      }
      for (const cell of closing) this.#place(cell, bottom);
      if (!below) bottom += widest(format.cells, borderOf, BOTTOM);
      if (!below || goingOn.length === 0) return { content, bottom, end, next: null };
      [row, open, y] = [below, goingOn, bottom];
    }
  }

  #edgesOf({ format }: RowSpan): number[] {
    return cellEdges(this.#text.source, format, this.#bounds, this.#columns);
  }

  /** As in Word, a least height does not count the border and the padding, and an exact one does. */
  #leastHeight({ height, hasExactHeight, cells }: RowFormat): number {
    if (height <= 0 || hasExactHeight) return Math.max(0, height) / TWIPS_PER_PIXEL;
    const edges = widest(cells, borderOf, TOP) + widest(cells, paddingOf, TOP) + widest(cells, paddingOf, BOTTOM);
    return height / TWIPS_PER_PIXEL + edges;
  }

  /** Those of `cells` that go on in the row below. */
  #continued(cells: Cell[], below: RowSpan): Cell[] {
    const formats = below.format.cells;
    if (!formats.some(({ mergeFlags }) => mergeFlags & tomVLowCell)) return [];
    const edges = this.#edgesOf(below);
    const side = below.format.rtl ? "right" : "left";
    const starts = edges.filter((_, at) => (formats[at]?.mergeFlags & (tomVLowCell | tomHContCell)) === tomVLowCell);
    return [...new Set(starts.flatMap((x) => cells.find((cell) => Math.abs(cell[side] - x) <= 1) ?? []))];
  }

  /** The cells that show in a row. What a cell merged into another holds is not shown. */
  #cellsOf(row: RowSpan, top: number, open: Cell[], resumed: Cursor): Cell[] {
    const { story } = this.#text.source;
    const { cells: formats, cellMargin, rtl } = row.format;
    const spans = cellsOf(story, row);
    const edges = this.#edgesOf(row);
    const textTop = top + widest(formats, borderOf, TOP) + widest(formats, paddingOf, TOP);
    const cells: Cell[] = [];
    for (let index = 0, last = 0; index < formats.length; index = ++last) {
      while (last + 1 < formats.length && formats[last + 1].mergeFlags & tomHContCell) last++;
      const left = edges[rtl ? last + 1 : index];
      const right = edges[rtl ? index : last + 1];
      const format = last > index ? withBorder(formats[index], formats[last], rtl ? LEFT : RIGHT) : formats[index];
      const isLow = (format.mergeFlags & tomVLowCell) !== 0;
      const upper = isLow && open.find((cell) => Math.abs(cell[rtl ? "right" : "left"] - edges[index]) <= 1);
      if (upper) {
        upper.index = index;
        upper.format = withBorder(upper.format, format, BOTTOM);
        if (!cells.includes(upper)) cells.push(upper);
        continue;
      }
      const rest = resumed.cells?.[index];
      const cursor = rest ?? (resumed.isSplit || (isLow && resumed.cells) ? null : cursorAt(spans[index].start));
      const { end } = (rest && isLow && cellAt(story, rest.cp, row.depth)) || spans[index];
      const before = Math.max(0, format.padding?.[LEFT] ?? cellMargin) / TWIPS_PER_PIXEL;
      const after = Math.max(0, format.padding?.[RIGHT] ?? cellMargin) / TWIPS_PER_PIXEL;
      const squeeze = before + after > right - left ? (right - left) / (before + after) : 1;
      const text = { left: left + before * squeeze, top: textTop, right: right - after * squeeze, bottom: Infinity };
      cells.push({ index, format, left, right, top, text, cursor, end, filled: null });
    }
    return cells;
  }

  #fillIn({ end }: Cell, cursor: Cursor, frame: Rect, bottom: number, mustAdvance: boolean): Filled {
    return this.#fillCell(cursor, end, boundsApart(frame, this.#bounds.depth + 1, bottom), mustAdvance);
  }

  #fill(cell: Cell, limit: number, mustAdvance: boolean): void {
    if (!cell.cursor || cell.format.verticalText) return;
    cell.filled = this.#fillIn(cell, cell.cursor, cell.text, limit - paddingOf(cell.format, BOTTOM), mustAdvance);
  }

  /** A cell's upright text in lines of this length, before it is turned. */
  #fillTurned(cell: Cell, cursor: Cursor, length: number): Filled {
    return this.#fillIn(cell, cursor, { left: 0, top: 0, right: length, bottom: Infinity }, Infinity, true);
  }

  /** How far down a cell's content needs the row to reach. */
  #bottomOf(cell: Cell, row: RowFormat): number {
    const { filled, cursor, format, text } = cell;
    let bottom = filled?.bottom ?? text.top;
    for (const float of filled?.content.floats ?? []) {
      if (isObstacle(float))
        bottom = Math.max(bottom, Math.min(float.bottom, this.#bounds.bottom - paddingOf(format, BOTTOM)));
    }
    if (cursor && format.verticalText && row.height <= 0) {
      for (const { width, passage } of this.#fillTurned(cell, cursor, TALLEST_TURNED_LINE).content.slots) {
        bottom = Math.max(bottom, text.top + Math.ceil(width + passage.firstIndent + passage.trailingIndent));
      }
    }
    return bottom + paddingOf(format, BOTTOM);
  }

  /** Adds a cell and its content. What passes the bottom of a row of exact height is cut off. */
  #place(cell: Cell, bottom: number): void {
    const { left, right, top, format, text, filled, cursor } = cell;
    const textBottom = bottom - paddingOf(format, BOTTOM);
    this.#content.boxes.push({ left, top, right, bottom, format });
    if (cursor && format.verticalText) {
      const turned = this.#fillTurned(cell, cursor, textBottom - text.top);
      const shift = (Math.max(0, text.right - text.left - turned.bottom) * format.alignment) / 2;
      const isClockwise = !format.textRunsUp;
      const [x, y] = isClockwise ? [text.right - shift, text.top] : [text.left + shift, textBottom];
      this.#content.turned.push({ content: turned.content, x, y, isClockwise });
      for (const note of turned.content.notes) this.#content.notes.push(note);
    }
    if (!filled) return;
    const spare = textBottom - filled.bottom;
    if (spare < -EPSILON) {
      filled.content.cutBoxes(bottom);
      for (const slot of filled.content.slots) {
        if (slot.top + slot.height <= bottom + EPSILON) continue;
        slot.isCut = true;
        slot.top = Math.min(slot.top, bottom);
        slot.height = bottom - slot.top;
      }
    }
    this.#content.add(filled.content, filled.next ? 0 : (Math.max(0, spare) * format.alignment) / 2);
  }
}
