// Giving rows a new format, which may add or remove cells.

import type { CharFormat } from "../model/char-format.js";
import { CELL_END_TEXT, ROW_END_TEXT, ROW_START_TEXT } from "../model/characters.js";
import { delimiterFormat, placedAt, type RowFormat } from "../model/para-format.js";
import type { Span } from "../model/span.js";
import { spliceText } from "./ownership.js";
import { mendSeam } from "./paragraph-seams.js";
import { checkUndoable, reserveChange } from "./reserve.js";
import type { Story } from "./story.js";
import { cellsOf, type RowSpan } from "./tables.js";

/** Formats consecutive rows. Cells are added, in `markFormat`, or removed with their text, at each row's end. */
export function formatRows(
  story: Story,
  rows: readonly RowSpan[],
  change: (format: RowFormat) => RowFormat,
  markFormat: CharFormat,
): void {
  story.checkEditable(rows[0].start, rows[rows.length - 1].end);
  const formats = rows.map((row) => change(row.format));
  const added = formats.reduce((sum, { cells }, i) => sum + Math.max(0, cells.length - rows[i].format.cells.length), 0);
  reserveChange(story, 0, added, rows.length * 8, rows.length);
  for (let i = rows.length - 1; i >= 0; i--) {
    const row = rows[i];
    const format = formats[i];
    if (delimiterFormat("rowStart", format, row.depth) === story.paras.at(row.start)) continue;
    const cellsEnd = row.end - ROW_END_TEXT.length;
    const cells = cellsOf(story, row);
    restyleRow(story, row, format);
    if (format.cells.length === cells.length) continue;
    const marks = CELL_END_TEXT.repeat(Math.max(0, format.cells.length - cells.length));
    const para = placedAt(story.defaultPara, "cellEnd", row.depth);
    spliceText(story, cells[format.cells.length]?.start ?? cellsEnd, cellsEnd, marks, markFormat, para);
  }
}

/** Gives a row's two delimiters a format, and leaves its cells. The caller has reserved the memory. */
export function restyleRow(story: Story, { start, end, depth }: Omit<RowSpan, "format">, format: RowFormat): void {
  story.restyleParas(start, start + ROW_START_TEXT.length, delimiterFormat("rowStart", format, depth));
  story.restyleParas(end - ROW_END_TEXT.length, end, delimiterFormat("rowEnd", format, depth));
}

/** Takes a cell's text and its mark out of a row whose format no longer has it. */
export function removeCell(story: Story, { start, end }: Span): void {
  story.checkEditable(start, end);
  checkUndoable(story, end - start);
  spliceText(story, start, end, "", story.defaultChar, story.defaultPara);
  mendSeam(story, start);
}
