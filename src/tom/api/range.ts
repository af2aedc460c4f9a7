import { invalidArgument, toBounded, toInteger, toText } from "../../arguments.js";
import { tomCharacter, tomGravityOut, tomLowerCase, tomRTF, tomUndefined } from "../../constants.js";
import { TomError } from "../../error.js";
import type { Bytes, SaveOptions } from "../../files/document-file.js";
import { loadFiles } from "../../files/load-files.js";
import type { JsonValue } from "../../model/json-value.js";
import { loadContent } from "../../story/content.js";
import { copyOf } from "../../story/copying.js";
import { paragraphsTouched } from "../../story/formatting.js";
import { firstLinkIn, removeLinks, setLink } from "../../story/links.js";
import { listItemAt } from "../../story/list-numbers.js";
import { asOneCall, Story } from "../../story/story.js";
import { type ClipboardFormat, copyRange, type DataObject, hasPastable, paste } from "../editing/clipboard.js";
import {
  type CustomObject,
  changeCustomObject,
  customObjectAt,
  insertCustomObject,
} from "../editing/custom-objects.js";
import { changeCase, deleteUnits, setChar, setContent, setText } from "../editing/edits.js";
import { type Replacer, replaceAll } from "../editing/find-and-replace.js";
import { getChar2, hexToUnicode, unicodeToHex } from "../editing/hex.js";
import { asStory } from "../editing/interchange.js";
import {
  type EmbeddedImage,
  formatImage,
  type ImageChanges,
  imageOf,
  insertImage,
  insertTable,
  pictureAt,
} from "../editing/objects.js";
import { getStyle, setStyle } from "../editing/range-styles.js";
import { getText2, setText2 } from "../editing/text-options.js";
import { RangeChars, RangeParas } from "../formatting/format-sources.js";
import { FormatView } from "../formatting/format-view.js";
import { getBox } from "../navigation/geometry.js";
import { Cursor, type CursorHolder, toPosition } from "../state/cursor.js";
import type { Rect } from "../state/display.js";
import type { DocumentState } from "../state/state.js";
import { deleteColumns, insertColumns, moveColumnEdge } from "../tables/columns.js";
import { deleteRows, insertRows } from "../tables/rows.js";
import type { CaseType, FileFormat, Flag, Gravity, ImageAlignment, Unit } from "../types.js";
import { FONT_KIND, TextFont } from "./font.js";
import { paragraphsOf, runsOf, type TextParagraph, type TextRun } from "./iteration.js";
import { defineNotBuilt } from "./not-built.js";
import { PARA_KIND, TextPara } from "./para.js";
import { HOLDER, TextRangeBase, toCursor } from "./range-base.js";
import { TextRow } from "./row.js";

/**
 * A span of a story that follows its text through every edit. Get one from `TextDocument.range`; it needs no disposal,
 * and holding any number costs an edit almost nothing.
 *
 * Positions are UTF-16 offsets, clamped to the story. The story's final paragraph mark cannot be deleted, and an
 * insertion point cannot follow it. Each editing call is one undo step, and changes nothing if it throws:
 * `E_ACCESSDENIED` for protected or read-only text, `E_INVALIDARG` for a bad argument, `CO_E_RELEASED` after `dispose`.
 */
export class TextRange extends TextRangeBase {
  readonly #cursor: CursorHolder;

  /** @internal */
  constructor(cursor: CursorHolder) {
    super();
    this.#cursor = cursor;
  }

  /** @internal */
  get [HOLDER](): CursorHolder {
    return this.#cursor;
  }

  /** An independent range with the same ends; an ordinary one even from the selection. */
  duplicate(): TextRange {
    const { state, anchor, active, gravity } = this.#cursor.sync();
    const copy = new Cursor(state, anchor, active);
    copy.gravity = gravity;
    return new TextRange(copy);
  }

  /** False if the document is read-only or any of the range is protected. */
  canEdit(): boolean {
    const { story, start, end } = this.#cursor.sync();
    return !story.document.readOnly && !story.isProtected(start, end);
  }

  /** The text, with marks as stored and U+FFFC for a picture. Setting it replaces the range, which then covers it. */
  get text(): string {
    const { story, start, end } = this.#cursor.sync();
    return story.text.slice(start, end);
  }

  set text(text: string | null) {
    setText(this.#cursor.sync(), text === null ? "" : toText(text, "text"));
  }

  /** The text, converted by flags such as `tomUseCRLF`, `tomNoHidden`, `tomIncludeNumbering` and `tomConvertRTF`. */
  getText2(flags = 0): string {
    return getText2(this.#cursor.sync(), flags);
  }

  /** Sets the text under flags such as `tomUnlink`, `tomUnhide` and `tomConvertRTF`; `tomLanguageTag` sets the language. */
  setText2(flags: number, text: string | null): void {
    setText2(this.#cursor.sync(), flags, text === null ? "" : toText(text, "text"));
  }

  /** The code unit at `start`. */
  getChar(): number {
    const { story, start } = this.#cursor.sync();
    return story.text.unitAt(start);
  }

  /** The code point at `end + offset`; 0 outside the story. */
  getChar2(offset = 0): number {
    return getChar2(this.#cursor.sync(), toInteger(offset, "offset"));
  }

  /** Overwrites the character at `start` in place, keeping its format. At the final paragraph mark it inserts. */
  setChar(code: number): void {
    setChar(this.#cursor.sync(), toBounded(code, "code", 0, 0x10ffff));
  }

  /**
   * Deletes as the Delete key does, or Backspace for a negative `count`; a non-empty range counts as one unit.
   * Returns the units deleted. A paragraph's tail goes without its mark.
   */
  delete(unit: Unit = tomCharacter, count = 1): number {
    return deleteUnits(this.#cursor.sync(), unit, toInteger(count, "count"));
  }

  /** Changes the case by Unicode's simple mappings, so that lengths and formats stay. */
  changeCase(type: CaseType = tomLowerCase): void {
    changeCase(this.#cursor.sync(), type);
  }

  /**
   * Replaces every match of `find` in the range, or from an insertion point to the story's end, in one pass and one undo
   * step. `flags` are `findText`'s; `replacement` is a text or a function, as in `String.prototype.replace`, except that
   * `$` patterns need a RegExp. Returns the number of matches.
   */
  replaceAll(find: string | RegExp, replacement: string | Replacer, flags = 0): number {
    return replaceAll(this.#cursor.sync(), find, replacement, flags);
  }

  /** Replaces the hex number that ends at `end` by its character. False if there is none, or it is reserved. */
  hexToUnicode(): boolean {
    return hexToUnicode(this.#cursor.sync());
  }

  /** Replaces the character before `start` by its hex code, and covers that. False if there is none, or it is reserved. */
  unicodeToHex(): boolean {
    return unicodeToHex(this.#cursor.sync());
  }

  /** The character formatting, attached to this range. Setting it copies every property that the font defines. */
  get font(): TextFont {
    const cursor = this.#cursor.sync();
    return new TextFont(new FormatView(FONT_KIND, cursor.state.identity, new RangeChars(cursor), null));
  }

  set font(font: TextFont) {
    this.font.setDuplicate(font);
  }

  /** The paragraph formatting, attached to this range. Setting it copies every property that the object defines. */
  get para(): TextPara {
    const cursor = this.#cursor.sync();
    return new TextPara(new FormatView(PARA_KIND, cursor.state.identity, new RangeParas(cursor), null));
  }

  set para(para: TextPara) {
    this.para.setDuplicate(para);
  }

  /**
   * The name of the range's character style if it has one throughout, or else `paragraphStyle`. Setting it applies a
   * style of any type, and keeps what the text sets itself.
   */
  get style(): string | typeof tomUndefined {
    const name = this.characterStyle;
    return name === "" || name === tomUndefined ? this.paragraphStyle : name;
  }

  set style(name: string | typeof tomUndefined) {
    setStyle(this.#cursor.sync(), name);
  }

  /** The name of its paragraphs' style: `tomUndefined` if they differ, and `""` if they have none. `""` sets the default. */
  get paragraphStyle(): string | typeof tomUndefined {
    return getStyle(this.#cursor.sync(), "paragraph");
  }

  set paragraphStyle(name: string | typeof tomUndefined) {
    setStyle(this.#cursor.sync(), name, "paragraph");
  }

  /** The same for its character style. */
  get characterStyle(): string | typeof tomUndefined {
    return getStyle(this.#cursor.sync(), "character");
  }

  set characterStyle(name: string | typeof tomUndefined) {
    setStyle(this.#cursor.sync(), name, "character");
  }

  /** The same for the innermost table at its start. */
  get tableStyle(): string | typeof tomUndefined {
    return getStyle(this.#cursor.sync(), "table");
  }

  set tableStyle(name: string | typeof tomUndefined) {
    setStyle(this.#cursor.sync(), name, "table");
  }

  /** The label of the list item at its start, such as `2.1`; `""` outside a list. */
  get listString(): string {
    return listItemAt(this.#cursor.sync().story, this.startPara)?.label ?? "";
  }

  /** A duplicate. Setting it replaces this range by another's text and formatting, from any document. */
  get formattedText(): TextRange {
    return this.duplicate();
  }

  set formattedText(range: TextRange) {
    const cursor = this.#cursor.sync();
    const { story, start, end } = toCursor(range, "formattedText");
    setContent(cursor, copyOf(story, start, end));
  }

  /** Whose format an insertion point between two runs takes. At first the one before, except at a paragraph's start. */
  get gravity(): Gravity {
    return this.#cursor.sync().gravity;
  }

  set gravity(gravity: Gravity) {
    this.#cursor.sync().gravity = toBounded(gravity, "gravity", 0, tomGravityOut) as Gravity;
  }

  /** The runs of one character format, cut to the range. The text may be edited on the way. */
  runs(): IterableIterator<TextRun> {
    const cursor = this.#cursor.sync();
    return runsOf(cursor, { start: cursor.start, end: cursor.end });
  }

  /** The hard paragraphs that the range touches, each whole. The text may be edited on the way. */
  paragraphs(): IterableIterator<TextParagraph> {
    const cursor = this.#cursor.sync();
    return paragraphsOf(cursor, paragraphsTouched(cursor.story, cursor));
  }

  /** The URL, in double quotes, of the first link that the range touches, which it then covers. `""` if there is none. */
  getURL(): string {
    const cursor = this.#cursor.sync();
    const link = firstLinkIn(cursor.story, cursor);
    if (link) cursor.place(link.start, link.end);
    return link ? `"${link.url}"` : "";
  }

  /** Makes a non-empty range, with any links that it touches, one link to `url`, given in double quotes. `""` unlinks. */
  setURL(url: string): void {
    const cursor = this.#cursor.sync();
    const quoted = toText(url, "url") === "" ? '""' : url.replace(/^\ufddf/, "");
    if (quoted.length < 2 || !quoted.startsWith('"') || !quoted.endsWith('"'))
      throw invalidArgument("url", "in double quotes", url);
    if (cursor.start === cursor.end) throw new TomError("E_INVALIDARG", "a link needs a range that is not empty");
    asOneCall(cursor.story, () => {
      if (quoted === '""') return removeLinks(cursor.story, cursor);
      const { start, end } = setLink(cursor.story, cursor, quoted.slice(1, -1));
      cursor.place(start, end);
    });
  }

  /** Copies the range to `data`, or else to a clipboard in memory that all documents share. */
  copy(data?: DataObject | null): void {
    copyRange(this.#cursor.sync(), data, false);
  }

  /** Copies the range and deletes it. */
  cut(data?: DataObject | null): void {
    copyRange(this.#cursor.sync(), data, true);
  }

  /** Replaces the range by the content of `data` or the clipboard. False if it has nothing in that format. */
  paste(data?: DataObject | null, format: ClipboardFormat = 0): boolean {
    return paste(this.#cursor.sync(), data, format);
  }

  /** Whether `paste` would succeed. */
  canPaste(data?: DataObject | null, format: ClipboardFormat = 0): boolean {
    return this.canEdit() && hasPastable(data, format);
  }

  /** The range as a file of its own. The arguments are those of `TextDocument.toBytes`. */
  toBytes(format: FileFormat = tomRTF, codePage = 0, options?: SaveOptions): Uint8Array {
    const content = asStory(this.#cursor.sync());
    const story = new Story("");
    try {
      loadContent(story, content);
      return new (loadFiles().DocumentFile)(story, { paste() {}, swapped() {} }).toBytes(format, codePage, options);
    } finally {
      story.dispose();
    }
  }

  /** Replaces the range by a picture, which it then covers. Sizes are HIMETRIC (0.01 mm); 0 is the natural size. */
  insertImage(width: number, height: number, ascent: number, type: ImageAlignment, altText: string, data: Bytes): void {
    insertImage(this.#cursor.sync(), { width, height, ascent, type, altText, data });
  }

  /** The picture at `start`, if the range is an insertion point or exactly that picture; otherwise null. */
  getEmbeddedObject(): EmbeddedImage | null {
    const picture = pictureAt(this.#cursor.sync());
    return picture && imageOf(picture);
  }

  /** Resizes, crops or floats the picture that `getEmbeddedObject` gives. With none it is `E_INVALIDARG`. */
  formatImage(changes: ImageChanges): void {
    formatImage(this.#cursor.sync(), changes);
  }

  /** Replaces the range by an object of the application's own, which it then covers. `data` is null if left out. */
  insertCustomObject(object: { readonly type: string; readonly text: string; readonly data?: unknown }): void {
    insertCustomObject(this.#cursor.sync(), object);
  }

  /** The custom object at `start`, if the range is an insertion point or exactly that object; otherwise null. */
  getCustomObject<Data = JsonValue>(): CustomObject<Data> | null {
    return customObjectAt(this.#cursor.sync()) as CustomObject<Data> | null;
  }

  /** Replaces the members given of the object that `getCustomObject` gives, in place. With none it is `E_INVALIDARG`. */
  changeCustomObject(changes: Partial<CustomObject<unknown>>): void {
    changeCustomObject(this.#cursor.sync(), changes);
  }

  /** Replaces the range by a table, and goes to its first cell. Cells share the width under `autoFit`, else take an inch. */
  insertTable(columns: number, rows: number, autoFit: Flag = true): void {
    insertTable(this.#cursor.sync(), columns, rows, autoFit);
  }

  /** Adds empty rows like the range's first or last, and goes to their first cell. False outside a table. */
  insertRows(side: "above" | "below" = "below", count = 1): boolean {
    return insertRows(this.#cursor.sync(), side, count);
  }

  /** Adds empty columns beside the range's, and goes to the first. False outside a table. */
  insertColumns(side: "left" | "right" = "right", count = 1): boolean {
    return insertColumns(this.#cursor.sync(), side, count);
  }

  /** Removes the rows that the range touches. False outside a table. */
  deleteRows(): boolean {
    return deleteRows(this.#cursor.sync());
  }

  /** Removes the columns from that of `start` to that of `end`. False outside a table. */
  deleteColumns(): boolean {
    return deleteColumns(this.#cursor.sync());
  }

  /** Moves an edge of the range's column `distance` twips to the right, as dragging it does. False outside a table. */
  moveColumnEdge(side: "left" | "right", distance: number): boolean {
    return moveColumnEdge(this.#cursor.sync(), side, distance);
  }

  /** The box of the innermost cell at `start`, or null. `type` takes `tomClientCoord` and `tomAllowOffClient`. */
  getCellRect(type = 0): Rect | null {
    return getBox(this.#cursor.sync(), "cell", type);
  }

  /** The same for the picture or other object at `start`. */
  getObjectRect(type = 0): Rect | null {
    return getBox(this.#cursor.sync(), "object", type);
  }

  /** A row object, loaded from the table row at the active end. */
  get row(): TextRow {
    return new TextRow(this.#cursor.sync());
  }

  /** Throws `E_NOTIMPL`, as on Windows. */
  declare readonly cells: never;
  /** Throws `E_NOTIMPL`, as on Windows. */
  declare readonly column: never;
  /** Throws `E_NOTIMPL`, as on Windows. */
  declare readonly table: never;
  /** Throws `E_NOTIMPL`: there are no math zones. */
  declare buildUpMath: (...args: unknown[]) => never;
  /** Throws `E_NOTIMPL`: there are no math zones. */
  declare linearize: (...args: unknown[]) => never;
  /** Throws `E_NOTIMPL`: there are no math zones. */
  declare getMathFunctionType: (...args: unknown[]) => never;
  /** Throws `E_NOTIMPL`: TOM's inline objects are ruby and math, which are not built. */
  declare getInlineObject: (...args: unknown[]) => never;
  /** Throws `E_NOTIMPL`: TOM's inline objects are ruby and math, which are not built. */
  declare setInlineObject: (...args: unknown[]) => never;
  /** Throws `E_NOTIMPL`: there are no drop caps. */
  declare getDropCap: (...args: unknown[]) => never;
  /** Throws `E_NOTIMPL`: there are no drop caps. */
  declare setDropCap: (...args: unknown[]) => never;
  /** Throws `E_NOTIMPL`: a range has no numbered properties. */
  declare getProperty: (...args: unknown[]) => never;
  /** Throws `E_NOTIMPL`: a range has no numbered properties. */
  declare setProperty: (...args: unknown[]) => never;

  static {
    defineNotBuilt(
      TextRange.prototype,
      ["cells", "column", "table"],
      // biome-ignore format: a list of words
      ["buildUpMath", "linearize", "getMathFunctionType", "getInlineObject", "setInlineObject", "getDropCap", "setDropCap",
        "getProperty", "setProperty"],
      (range) => range.#cursor.sync(),
    );
  }
}

/** @internal A new range; where it matters, its first end is the active one. */
export function createRange(state: DocumentState, active: unknown, anchor: unknown): TextRange {
  const { story } = state;
  story.checkAlive();
  const first = toPosition(story, active, "the first position");
  return new TextRange(new Cursor(state, toPosition(story, anchor, "the second position"), first));
}
