// The numbers in the margin beside a page's lines.
import type { Story } from "../../story/story.js";
import { TWIPS_PER_PIXEL } from "../fonts.js";
import { shapeLine } from "../pieces.js";
import { ShapedPiece } from "../shaped-piece.js";
import { styleOf } from "../styles.js";
import type { Body } from "./body.js";
import type { PageStart } from "./page-record.js";
import type { Sections } from "./sections.js";

/** Word's automatic distance from the text, with one column and with several. */
const DISTANCE = 24;
const DISTANCE_IN_COLUMNS = 12;

/**
 * Gives each numbered line a marker. Lines in tables, frames and notes are not counted. Returns the count that the next
 * page goes on from.
 */
export function numberLines(story: Story, sections: Sections, start: PageStart, { contents }: Body): number {
  let count = start.linesBefore;
  let last = start.opensSection ? null : sections.at(start.cursor.cp);
  let isFirst = true;
  for (const { source, slots } of contents) {
    if (source.story !== story || slots.length === 0) continue;
    const section = sections.at(slots[0].start);
    const numbers = section.format.lineNumbers;
    if (!numbers) continue;
    if (numbers.restart === "page" ? isFirst : numbers.restart === "section" && section !== last) count = 0;
    [last, isFirst] = [section, false];
    const style = styleOf(source.measurer, story.document.defaults.char);
    const distance =
      numbers.distance / TWIPS_PER_PIXEL || (section.columns.length > 1 ? DISTANCE_IN_COLUMNS : DISTANCE);
    for (const [index, slot] of slots.entries()) {
      const isBesideFloat = slots[index - 1]?.top === slot.top && slots[index - 1].height > 0;
      if (slot.area.depth > 0 || slot.height === 0 || slot.passage.para.noLineNumber || isBesideFloat) continue;
      const number = numbers.start + count++;
      if (number % numbers.countBy !== 0) continue;
      const [left] = section.columns.findLast(([from]) => from <= slot.area.left) ?? section.columns[0];
      const piece = new ShapedPiece("marker", slot, slot.from, slot.from, style, 0);
      piece.text = `${number}`;
      piece.width = source.measurer.width(style.font, piece.text);
      piece.x = left - distance - piece.width;
      const shape = shapeLine(source.measurer, slot);
      slot.shape = { ...shape, pieces: [piece, ...shape.pieces] };
    }
  }
  return last?.format.lineNumbers?.restart === "page" ? 0 : count;
}
