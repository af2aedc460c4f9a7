// The invariants of a document, checked round what has come from outside.
import { isOnMark } from "../../model/anchor.js";
import { CELL_MARK, CR, OBJECT, ROW_END_TEXT, ROW_START_TEXT } from "../../model/characters.js";
import { DELETED_TEXT } from "../../model/document-content.js";
import { type RowFormat, sameContent } from "../../model/para-format.js";
import type { Span } from "../../model/span.js";
import { type DocumentModel, FIRST_HIDDEN_INDEX } from "../document-model.js";
import { storiesOfObjects } from "../ownership.js";
import type { Defaults } from "../patch.js";
import type { Story } from "../story.js";

interface OpenRow {
  readonly format: RowFormat;
  cells: number;
  isInCell: boolean;
}

/** Checks one run of paragraphs against the rows that are open, and brings those up to date. */
function faultInRun({ paras, text }: Story, cp: number, rows: OpenRow[]): string | undefined {
  const { role, row, tableDepth } = paras.at(cp);
  const { runStart: start, runEnd: end } = paras;
  if (text.paragraphStart(start, true) !== start) return "a paragraph has two formats";
  if ((row !== null) !== (role === "rowStart" || role === "rowEnd")) return "a row's format is out of place";
  if (row && role === "rowStart") rows.push({ format: row, cells: 0, isInCell: false });
  const open = rows.at(-1);
  if (tableDepth !== rows.length || (role !== "text" && !open)) return "a table's rows do not nest";
  if (!open) return undefined;
  if (row) {
    const delimiter = role === "rowStart" ? ROW_START_TEXT : ROW_END_TEXT;
    if (end - start !== delimiter.length || text.slice(start, end) !== delimiter) return "a row's delimiter holds text";
    if (role === "rowStart") return undefined;
    rows.pop();
    if (rows.length > 0) rows[rows.length - 1].isInCell = true;
    const isWhole = !open.isInCell && open.cells === row.cells.length && sameContent(row, open.format);
    return isWhole ? undefined : "a row does not match its format";
  }
  open.isInCell = role === "text";
  for (let mark = start; role === "cellEnd" && mark < end; open.cells++) {
    mark = text.paragraphEnd(mark, true);
    if (text.unitAt(mark - 1) !== CELL_MARK) return "a cell has no mark";
  }
  return undefined;
}

function faultInParagraphs(story: Story, start: number, end: number): string | undefined {
  const { paras } = story;
  // What lies before `start` is as it was, so the walk can begin outside any row there.
  let cp = Math.max(start - 1, 0);
  for (let format = paras.at(cp); paras.runStart > 0 && format.tableDepth > 0; format = paras.at(cp)) {
    if (format.role === "rowStart" && format.tableDepth === 1) break;
    cp = paras.runStart - 1;
  }
  const rows: OpenRow[] = [];
  for (; cp < story.length && (cp <= end || rows.length > 0); cp = paras.runEnd) {
    const fault = faultInRun(story, cp, rows);
    if (fault) return `${fault}, at ${cp}`;
  }
  return rows.length > 0 || paras.at(story.length - 1).role !== "text" ? "the story ends in a row" : undefined;
}

/** What is wrong with a story whose only changes lie in `[start, end]`, in words; undefined if nothing is. */
export function faultInStory(story: Story, start: number, end: number): string | undefined {
  const { chars, text, length } = story;
  if (text.unitAt(length - 1) !== CR) return "the story has no final mark";
  for (let cp = start; cp < end; cp = chars.runEnd) {
    for (let unit = cp; chars.at(cp).object && unit < Math.min(end, chars.runEnd); unit++) {
      if (text.unitAt(unit) !== OBJECT) return `an inline object is on a letter, at ${unit}`;
    }
  }
  for (const { owner } of story.anchors?.markersIn(start, end) ?? []) {
    if (isOnMark(owner.data) && owner.end !== owner.start + 1)
      return `a section does not end at a paragraph mark, at ${owner.start}`;
  }
  return faultInParagraphs(story, start, end);
}

/** The stories that the objects and anchors of a span own. */
function storiesOwnedIn(story: Story, { start, end }: Span): number[] {
  const openings = story.anchors?.markersIn(start, end).filter((marker) => marker === marker.owner.opening) ?? [];
  return storiesOfObjects(story, start, end).concat(openings.flatMap(({ owner }) => owner.data.stories));
}

/**
 * What is wrong with who owns a document's stories; undefined if nothing is. It is linear in the runs and anchors of the
 * document, or of `spans`, if only those can be at fault.
 */
export function faultInOwnership(document: DocumentModel<Story>, spans?: ReadonlyMap<Story, Span>): string | undefined {
  const owners = new Map<number, number>();
  for (const story of spans?.keys() ?? document.allStories()) {
    for (const index of storiesOwnedIn(story, spans?.get(story) ?? { start: 0, end: story.length })) {
      if (!document.stories.has(index)) return `story ${index} is missing`;
      if (owners.has(index)) return `story ${index} has two owners`;
      owners.set(index, story.index);
    }
  }
  for (const index of owners.keys()) {
    let steps = 0;
    for (let owner = owners.get(index); owner !== undefined; owner = owners.get(owner)) {
      if (++steps > owners.size) return `story ${index} owns itself`;
    }
  }
  return undefined;
}

/** Whether a story other than the main one may have this type and this index. */
export function fitsIndex(type: number, index: number): boolean {
  return index > 0 && index < FIRST_HIDDEN_INDEX * 2 && (type === DELETED_TEXT) === index > FIRST_HIDDEN_INDEX;
}

/** Whether a document's default formats are those of text outside any table. */
export function areDefaultsSound({ char, para }: Defaults): boolean {
  return !char.object && para.tableDepth === 0 && para.role === "text" && !para.row;
}
