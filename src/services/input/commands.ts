// What each editing command does to the selection.
import { toText } from "../../arguments.js";
import { tomCluster, tomListNone, tomToggle, tomWord } from "../../constants.js";
import { TomError } from "../../error.js";
import { listLevel } from "../../model/lists.js";
import { MAX_CELLS } from "../../model/para-format.js";
import { asOneCall, type Story } from "../../story/story.js";
import type { TextRange } from "../../tom/api/range.js";
import { toCursor } from "../../tom/api/range-base.js";
import { copyRange, type DataObject } from "../../tom/editing/clipboard.js";
import type { Cursor } from "../../tom/state/cursor.js";
import { rowsOfTable, rowsTouched } from "../../tom/tables/grid.js";
import { deleteRows } from "../../tom/tables/rows.js";
import type { EditCommand, PasteMessage } from "../host/messages.js";
import type { Control } from "../view/control.js";
import { paragraphEdge } from "./motions.js";

export type Edit = Exclude<EditCommand, "selectAll" | "copy" | "nextCell" | "previousCell">;

/** Deletes the selection; if it is empty, the text up to the cp that `reach` finds, or else one cluster. */
function deleteTo(control: Control, direction: 1 | -1, reach?: (cp: number) => number): void {
  const { selection } = control.document;
  const { story } = control.state;
  const { start, end } = selection;
  const range = selection.duplicate();
  if (start === end) {
    range.setRange(start, reach?.(start) ?? start);
    // Hidden text goes with the cluster beyond it, so that the key is seen to do something.
    const step = () => (direction > 0 ? range.moveEnd(tomCluster, 1) : range.moveStart(tomCluster, -1));
    const isHidden = () => story.chars.at(direction > 0 ? range.end - 1 : range.start).hidden;
    if (range.start === range.end) while (step() !== 0 && isHidden());
    if (range.start === story.length - 1) return;
  }
  range.delete(tomCluster, 0);
  selection.setRange(range.start, range.start);
}

function deleteWord(control: Control, direction: 1 | -1): void {
  deleteTo(control, direction, (cp) => {
    const range = control.document.range(cp, cp);
    range.move(tomWord, direction);
    if (direction > 0 && range.start === cp) range.moveEnd(tomWord, 1);
    return Math.min(range.end, control.state.story.length - 1);
  });
}

function deleteInLine(control: Control, direction: 1 | -1): void {
  const { cp, atEol } = control.presenter.caret;
  const line = control.presenter.views.main(({ layout }) => layout.lineAt(cp, atEol));
  deleteTo(control, direction, () => (direction > 0 ? line.caretEnd : line.caretStart));
}

/** Whether the selection is a caret at the start of a list item. */
function isAtItemStart({ document: { selection }, state: { story }, display }: Control): boolean {
  const { start, end } = selection;
  if (start !== end || listLevel(story.paras.at(start)) === 0 || display.isPlainText) return false;
  return story.text.paragraphStart(start, true) === start;
}

/** A cp in the item of the level above that the one at `start` is nested in; -1 if there is none. */
function parentItem({ paras }: Story, start: number): number {
  const item = paras.at(start);
  for (let end = start; end > 0; end = paras.runStart) {
    const format = paras.at(end - 1);
    if (format.tableDepth !== item.tableDepth) break;
    if (listLevel(format) < listLevel(item)) return listLevel(format) === listLevel(item) - 1 ? end - 1 : -1;
  }
  return -1;
}

/** Moves the caret's item out to `level`; 0 takes it out of its list. */
function outdentItem({ document, state: { story } }: Control, level: number): void {
  const { para, start } = document.selection;
  const parent = level > 0 ? parentItem(story, start) : -1;
  asOneCall(story, () => {
    if (parent >= 0) para.setDuplicate(document.range(parent, parent).para);
    else if (level > 0) {
      const { firstLineIndent, leftIndent } = para;
      para.listLevelIndex = level;
      if (para.leftIndent === leftIndent) para.setIndents(firstLineIndent, (leftIndent * level) / (level + 1));
    } else {
      para.listType = tomListNone;
      para.setIndents(0, 0);
    }
  });
}

/** In an empty list item it goes out one level. */
function insertParagraph(control: Control): void {
  const { selection } = control.document;
  const { text, paras } = control.state.story;
  const { start } = selection;
  if (isAtItemStart(control) && text.paragraphEnd(start, true) === start + 1) {
    outdentItem(control, listLevel(paras.at(start)) - 1);
  } else selection.typeText("\r");
}

function toggle({ document, display }: Control, name: "bold" | "italic" | "underline" | "strikeThrough"): boolean {
  if (!display.isPlainText) document.selection.font[name] = tomToggle;
  return !display.isPlainText;
}

/** Moves the input to another story, at `cp`. False, and nothing moves, if the view does not show that story. */
function enterStory(control: Control, story: Story, cp: number): boolean {
  const { state } = control;
  state.of(story).makeActive();
  const isShown = control.state.story === story;
  if (!isShown) state.makeActive();
  control.lead();
  if (isShown) control.document.selection.setRange(cp, cp);
  return isShown;
}

/** Undoes or redoes a step, and puts the caret after the text that it changed, so that the user sees it. */
function replay(control: Control, direction: "undo" | "redo"): void {
  const { story: edited } = control.state;
  const stories = control.presenter.settings.look.hasPages ? edited.document.allStories() : [];
  // Of the stories that a step changes, the one being edited comes first, and then the body.
  const carets = new Map([edited, ...stories].map((story) => [story, -1]));
  const stops = [...carets.keys()].map((story) =>
    story.observe(({ kind, start, removed, inserted }) => {
      if (kind === "text")
        carets.set(story, Math.max(start + inserted, (carets.get(story) ?? -1) + inserted - removed));
    }),
  );
  try {
    control.document[direction](1);
  } finally {
    for (const stop of stops) stop();
  }
  for (const [story, caret] of carets) if (caret >= 0 && story.isAlive && enterStory(control, story, caret)) return;
}

export function paste({ document: { selection }, display }: Control, { text, html, rtf, range }: PasteMessage): void {
  // A plain control takes the text that the source chose to stand for its markup.
  const data: DataObject = display.isPlainText && text ? {} : { html, rtf };
  if (text !== undefined) data.text = toText(text, "text").replace(/\r?\n/g, "\r");
  if (range) copyRange(toCursor(range, "range"), data, false);
  selection.paste((range ?? text ?? html ?? rtf) === undefined ? null : data);
}

/** Runs a command that adds to a table, unless that passes the limit of length. */
function growTable({ document, display, state: { story } }: Control, grow: (selection: TextRange) => void): void {
  const { selection } = document;
  document.transact(() => {
    const { length } = story;
    grow(selection);
    if (story.length === length || story.length - 1 <= display.maxLength) return;
    display.onMaxText();
    throw new TomError("E_ACCESSDENIED", "the text would pass its limit of length");
  });
}

function insertColumn(control: Control, side: "left" | "right"): void {
  const [row] = rowsTouched(selectionCursor(control));
  const isFull = row && rowsOfTable(control.state.story, row).some(({ format }) => format.cells.length === MAX_CELLS);
  if (!isFull) growTable(control, (selection) => selection.insertColumns(side));
}

const selectionCursor = ({ document }: Control): Cursor => toCursor(document.selection, "selection");

/** Each returns true if it had an effect that leaves the story as it was. */
export const EDITS: Readonly<Record<Edit, (control: Control) => unknown>> = {
  insertParagraph: (control) => !control.display.isSingleLine && insertParagraph(control),
  insertLineBreak: ({ document, display }) =>
    !display.isSingleLine && document.selection.typeText(display.isPlainText ? "\r" : "\v"),
  deleteContentBackward: (control) => (isAtItemStart(control) ? outdentItem(control, 0) : deleteTo(control, -1)),
  deleteContentForward: (control) => deleteTo(control, 1),
  deleteWordBackward: (control) => deleteWord(control, -1),
  deleteWordForward: (control) => deleteWord(control, 1),
  deleteSoftLineBackward: (control) => deleteInLine(control, -1),
  deleteSoftLineForward: (control) => deleteInLine(control, 1),
  deleteHardLineBackward: (control) => deleteTo(control, -1, (cp) => paragraphEdge(control.state.story, cp, false)),
  deleteHardLineForward: (control) => deleteTo(control, 1, (cp) => paragraphEdge(control.state.story, cp, true)),
  formatBold: (control) => toggle(control, "bold"),
  formatItalic: (control) => toggle(control, "italic"),
  formatUnderline: (control) => toggle(control, "underline"),
  formatStrikeThrough: (control) => toggle(control, "strikeThrough"),
  historyUndo: (control) => replay(control, "undo"),
  historyRedo: (control) => replay(control, "redo"),
  cut: ({ document, display }) => !display.isSecret && void document.selection.cut(),
  insertRowAbove: (control) => growTable(control, (selection) => selection.insertRows("above")),
  insertRowBelow: (control) => growTable(control, (selection) => selection.insertRows("below")),
  insertColumnLeft: (control) => insertColumn(control, "left"),
  insertColumnRight: (control) => insertColumn(control, "right"),
  deleteRow: ({ document }) => void document.selection.deleteRows(),
  deleteColumn: ({ document }) => void document.selection.deleteColumns(),
  deleteTable: (control) => void deleteRows(selectionCursor(control), true),
};
