import { invalidArgument } from "../../arguments.js";
import { CF_TEXT, CF_UNICODETEXT, tomHTML, tomRTF } from "../../constants.js";
import { TomError } from "../../error.js";
import { hasConverter } from "../../formats/registry.js";
import { isHardMark, OBJECT_TEXT } from "../../model/characters.js";
import type { DocumentContent } from "../../model/document-content.js";
import { type Fragment, RunReader } from "../../model/fragment.js";
import { copyOf } from "../../story/copying.js";
import { asOneCall } from "../../story/story.js";
import type { Cursor } from "../state/cursor.js";
import { setText } from "./edits.js";
import { asExcerpt, fitToRange, parseMarkup, withFinalMark, writeMarkup } from "./interchange.js";
import { holdsParagraphMark, onOwnLines } from "./pasted-paragraphs.js";
import { pasteContent } from "./typing.js";

/** What `copy` and `cut` fill in and `paste` reads: any object with some of these. */
export interface DataObject {
  /** Plain text, with its paragraph marks as stored. A table's cells are parted by tabs. */
  text?: string;
  /** An RTF document. */
  rtf?: string;
  /** An HTML document or fragment. `tom-engine/core` neither writes nor reads it. */
  html?: string;
}

/** Which form of a data object to paste. 0 picks the richest. */
export type ClipboardFormat = 0 | typeof CF_TEXT | typeof CF_UNICODETEXT | keyof DataObject;

/** Shared by every document. */
const clipboard: DataObject = {};
/** The exact content behind the data objects that `copy` filled and nobody has written to since. */
const originals = new WeakMap<DataObject, DocumentContent>();

/** The text with tabs between cells, a paragraph mark after each row, and its text for each custom object. */
function plainTextOf({ text, chars, paras }: Fragment): string {
  const formats = new RunReader(chars);
  const standIn = (cp: number): string => {
    const { object } = formats.at(cp);
    return object?.kind === "custom" ? object.text : OBJECT_TEXT;
  };
  let plain = "";
  for (let i = 0, at = 0; i < paras.lengths.length; at += paras.lengths[i++]) {
    const { role } = paras.formats[i];
    const piece = text.slice(at, at + paras.lengths[i]).replaceAll(OBJECT_TEXT, (_, offset) => standIn(at + offset));
    if (role === "text") plain += piece;
    else if (role === "cellEnd")
      plain += (paras.formats[i + 1].role === "rowEnd" ? piece.slice(0, -1) : piece).replaceAll("\x07", "\t");
    else if (role === "rowEnd") plain += "\r";
  }
  return plain;
}

function toDataObject(data: unknown): DataObject {
  if (data === undefined || data === null) return clipboard;
  if (typeof data === "object") return data;
  throw invalidArgument("data", "an object", data);
}

/** Each form is made when it is first read, since most copies are only pasted back. A part of one paragraph `isPhrase`. */
function fill(data: DataObject, content: DocumentContent, isPhrase: boolean): void {
  const excerpt = asExcerpt(content);
  const forms: Record<keyof DataObject, () => string | undefined> = {
    text: () => plainTextOf(content.fragment),
    rtf: () => writeMarkup(withFinalMark(excerpt), tomRTF),
    html: () => (hasConverter(tomHTML) ? writeMarkup(isPhrase ? excerpt : withFinalMark(excerpt), tomHTML) : undefined),
  };
  for (const [key, make] of Object.entries(forms)) {
    const settle = (value: unknown) =>
      Object.defineProperty(data, key, { value, writable: true })[key as keyof DataObject];
    let made: string | undefined;
    Object.defineProperty(data, key, {
      configurable: true,
      enumerable: true,
      get: () => {
        made ??= make();
        return made;
      },
      set(value: unknown) {
        originals.delete(data);
        settle(value);
      },
    });
  }
  originals.set(data, content);
}

/** Copies the range, and under `cuts` deletes it. */
export function copyRange(cursor: Cursor, data: unknown, cuts: boolean): void {
  const { state, story, start, end } = cursor;
  const target = toDataObject(data);
  if (!Object.isExtensible(target)) throw invalidArgument("data", "an object that can be written to", data);
  if (cuts) story.checkWritable();
  if (start === end) return;
  if (state.display?.isSecret) throw new TomError("E_ACCESSDENIED", "a password cannot be copied");
  const content = copyOf(story, start, end);
  const isAllOfText =
    story.text.paragraphStart(start, true) === start && isHardMark(story.text.unitAt(Math.min(end, story.length - 1)));
  const isPhrase = !isAllOfText && !holdsParagraphMark(content.fragment.text);
  asOneCall(story, () => {
    if (cuts) setText(cursor, "");
    fill(target, content, isPhrase);
  });
}

/** The form that a paste would take; null if there is none. */
function formOf(data: DataObject, format: unknown): keyof DataObject | "original" | null {
  const isOriginal = originals.has(data);
  if (isOriginal && (format === 0 || format === "rtf")) return "original";
  let keys: (keyof DataObject)[] = [];
  if (format === 0) keys = ["rtf", "html", "text"];
  else if (format === CF_TEXT || format === CF_UNICODETEXT) keys = ["text"];
  else if (format === "text" || format === "rtf" || format === "html") keys = [format];
  else if (typeof format !== "number" || Number.isNaN(format))
    throw invalidArgument("format", "a clipboard format", format);
  return (
    keys.find(
      (key) => (key !== "html" || hasConverter(tomHTML)) && typeof data[key] === "string" && data[key] !== "",
    ) ?? null
  );
}

export function hasPastable(data: unknown, format: unknown): boolean {
  return formOf(toDataObject(data), format) !== null;
}

function pasteMarkup(cursor: Cursor, markup: string, format: number): void {
  const whole = parseMarkup(cursor, markup, format, true);
  const mayAddLines = format === tomHTML && !cursor.state.display?.isSingleLine;
  const content = (mayAddLines && onOwnLines(cursor, whole)) || fitToRange(cursor, whole);
  // RTF of a few words is a paragraph too, so one paragraph of it may be no whole one. HTML has no block round them.
  const isWhole = format === tomHTML || holdsParagraphMark(content.fragment.text);
  pasteContent(cursor, content, isWhole ? whole.fragment.chars.formats.at(-1) : undefined);
}

export function paste(cursor: Cursor, data: unknown, format: unknown): boolean {
  const source = toDataObject(data);
  const form = formOf(source, format);
  cursor.story.checkWritable();
  if (form === null) return false;
  if (form === "original") {
    const original = originals.get(source) as DocumentContent;
    pasteContent(cursor, cursor.state.display?.isPlainText ? plainTextOf(original.fragment) : original);
  } else if (form === "text") pasteContent(cursor, source.text as string);
  else pasteMarkup(cursor, source[form] as string, form === "rtf" ? tomRTF : tomHTML);
  return true;
}
