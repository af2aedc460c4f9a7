// Editing through a range. Each function is one call: one undo step, and nothing changed if it throws.

import { invalidArgument, toText } from "../../arguments.js";
import {
  tomCharacter,
  tomLowerCase,
  tomSentenceCase,
  tomTitleCase,
  tomToggleCase,
  tomUpperCase,
} from "../../constants.js";
import { TomError } from "../../error.js";
import { isOnMark } from "../../model/anchor.js";
import type { CharFormat } from "../../model/char-format.js";
import { charFormats } from "../../model/char-format.js";
import { CELL_MARK, CR, isLeadSurrogate, isTrailSurrogate, OBJECT_TEXT } from "../../model/characters.js";
import { type DocumentContent, withoutLastSection } from "../../model/document-content.js";
import { type Fragment, sliceFragment, withMarkers } from "../../model/fragment.js";
import type { InlineObject } from "../../model/inline-object.js";
import { placedAt } from "../../model/para-format.js";
import { adopt, needsAdoption } from "../../story/adoption.js";
import { detectLinks } from "../../story/auto-links.js";
import { formatOfNewText, isFreeOfRules, overwriteUnit, replaceRich, replaceText } from "../../story/editing.js";
import { changeChars } from "../../story/formatting.js";
import { RUNS_PER_EDIT } from "../../story/memory-bounds.js";
import { insertMarkers, removeMarkAnchors } from "../../story/ownership.js";
import { reserveChange } from "../../story/reserve.js";
import type { Story } from "../../story/story.js";
import { asOneCall } from "../../story/story.js";
import { transact } from "../../story/transact.js";
import { windowUnits } from "../../wasm/core.js";
import { changedCase } from "../../wasm/units.js";
import { itemsOf } from "../navigation/sparse-units.js";
import { splitsPair, tilingOf, WHOLE_CHARACTERS } from "../navigation/tiling-units.js";
import { type Cursor, insertionFormat, toPosition } from "../state/cursor.js";

/**
 * Replaces a span that may hold the final CR, which stays: a CR that ends `text` stands for it.
 * Returns where the text starts. `isRewording` is as in `spliceText`.
 */
export function replaceSpan(
  story: Story,
  start: number,
  end: number,
  text: string,
  char: CharFormat,
  isRewording = false,
): number {
  if (end < story.length) return replaceText(story, start, end, text, char, isRewording);
  const last = story.length - 1;
  const body = start <= last && text.endsWith("\r") ? text.slice(0, -1) : text;
  if (body === "" && start === last) {
    story.checkEditable(start, end);
    return start;
  }
  const site = replaceText(story, Math.min(start, last), last, body, char, isRewording);
  // As on Windows, deleting everything leaves no paragraph format behind.
  if (start === 0 && text === "" && story.length === 1 && story.paras.at(0) !== story.defaultPara) {
    story.restyleParas(0, 1, story.defaultPara);
  }
  return site;
}

/** `TextDocument.replace`. */
export function replaceBetween(story: Story, start: number, end: number, text: string): void {
  const { document } = story;
  const isOrdered = Number.isInteger(start) && Number.isInteger(end) && start <= end && typeof text === "string";
  document.begin();
  try {
    if (!isOrdered || !isFreeOfRules(story, start, end)) replaceByPositions(story, start, end, text);
    else if (start < end || text.length > 0)
      story.splice(start, end, text, story.chars.format, story.paras.format, null);
  } finally {
    document.end();
  }
}

function replaceByPositions(story: Story, start: unknown, end: unknown, text: unknown): void {
  story.checkAlive();
  const a = toPosition(story, start, "start");
  const b = toPosition(story, end, "end");
  const from = Math.min(a, b);
  const to = Math.max(a, b);
  const last = story.length - 1;
  const char = formatOfNewText(story, Math.min(from, last), Math.min(to, last), "auto");
  replaceSpan(story, from, to, text === null ? "" : toText(text, "text"), char);
}

/** Puts the range over text that has just been put in. */
export function cover(cursor: Cursor, start: number, length: number): void {
  cursor.sync().place(start, Math.min(start + length, cursor.story.length));
}

/** Replaces the range by `text`, and leaves it over that. */
export function setText(cursor: Cursor, text: string, char: CharFormat = insertionFormat(cursor)): void {
  const { story } = cursor;
  story.begin();
  try {
    cover(cursor, replaceSpan(story, cursor.start, cursor.end, text, char), text.length);
  } finally {
    story.end();
  }
}

/** Replaces the range by a fragment of its own document. If both end with the final CR, its formats carry over. */
function setFragment(cursor: Cursor, fragment: Fragment, givesFinalMark: boolean): void {
  const { story, start, end } = cursor;
  const { text, chars, paras, markers } = fragment;
  const body = givesFinalMark
    ? sliceFragment(withMarkers(fragment, []), 0, text.length - 1)
    : withMarkers(fragment, []);
  if (givesFinalMark) {
    reserveChange(story, end - start, text.length, (chars.lengths.length + paras.lengths.length) * 2 + RUNS_PER_EDIT);
  }
  const site = replaceRich(story, start, Math.min(end, story.length - 1), body);
  if (givesFinalMark) {
    const last = story.length - 1;
    const markChar = chars.formats[chars.formats.length - 1];
    const markPara = paras.formats[paras.formats.length - 1];
    if (story.chars.at(last) !== markChar) story.restyleChars(last, last + 1, markChar);
    if (story.paras.at(last) !== markPara) {
      story.restyleParas(story.text.paragraphStart(last, true), last + 1, placedAt(markPara, "text", 0));
    }
    if (markers?.some(({ cp, anchor }) => cp === text.length && isOnMark(anchor))) removeMarkAnchors(story, last);
  }
  if (markers) insertMarkers(story, site, markers);
  cover(cursor, site, text.length);
}

/**
 * Replaces the range by rich content, and leaves it over that. A document's last section comes along only when the whole
 * story is replaced.
 */
export function setContent(cursor: Cursor, content: DocumentContent): void {
  const { story, start, end } = cursor;
  const { text, paras } = content.fragment;
  if (text === "" || cursor.state.display?.isPlainText) {
    setText(cursor, text);
    return;
  }
  story.checkWritable();
  const givesFinalMark = end === story.length && text.endsWith("\r") && paras.formats.at(-1)?.tableDepth === 0;
  const keepsLastSection = givesFinalMark ? start === 0 : !content.hasFinalMark;
  const given = keepsLastSection ? content : withoutLastSection(content);
  if (needsAdoption(story, given))
    transact(story.document, () => setFragment(cursor, adopt(story, start, given), givesFinalMark));
  else asOneCall(story, () => setFragment(cursor, given.fragment, givesFinalMark));
}

export function setChar(cursor: Cursor, code: number): void {
  const { story, start } = cursor;
  const { text } = story;
  story.begin();
  try {
    if (start === text.length - 1) {
      if (code === CR) story.checkEditable(start, start);
      else {
        const { end } = cursor;
        const inserted = String.fromCodePoint(code);
        replaceText(story, start, start, inserted, formatOfNewText(story, start, start + 1, "fore"));
        cursor.sync().place(start, end === start ? start : end + inserted.length);
      }
      return;
    }
    const isSurrogate = code >= 0xd800 && code <= 0xdfff;
    const isOnPair = !isSurrogate && isLeadSurrogate(text.unitAt(start)) && isTrailSurrogate(text.unitAt(start + 1));
    if (!isOnPair && code <= 0xffff) overwriteUnit(story, start, code);
    else if (isOnPair && code > 0xffff) {
      story.checkEditable(start, start + 2);
      if (text.slice(start, start + 2) !== String.fromCodePoint(code))
        story.overwrite(start, String.fromCodePoint(code));
    } else {
      const end = start + (isOnPair ? 2 : 1);
      replaceText(story, start, end, String.fromCodePoint(code), formatOfNewText(story, start, end, "fore"));
    }
  } finally {
    story.end();
  }
}

/** The end of what `delete` takes of a non-empty range: a paragraph's tail goes without its mark. */
function endSparingMark({ story, start, end }: Cursor): number {
  const { text } = story;
  const markStart = end - (splitsPair(story, end - 1) ? 2 : 1);
  const isTail =
    markStart > start && text.paragraphEnd(start, true) === end && text.paragraphStart(start, true) < start;
  return isTail && text.unitAt(markStart) !== CELL_MARK ? markStart : end;
}

export function deleteUnits(cursor: Cursor, unit: number, count: number): number {
  const { state, story } = cursor;
  const tiling = unit === tomCharacter ? WHOLE_CHARACTERS : tilingOf(state, unit);
  if (!tiling) {
    itemsOf(story, unit, 0);
    throw new TomError("E_NOTIMPL", `delete cannot count in unit ${unit}: expand the range over it, then delete`);
  }
  const last = story.length - 1;
  const isEmpty = cursor.start === cursor.end;
  let { start } = cursor;
  let end = isEmpty ? start : endSparingMark(cursor);
  let units = isEmpty ? 0 : 1;
  const more = Math.max(0, Math.abs(count) - units);
  if (count < 0) {
    const steps = tiling.skip(state, start, -more, last);
    start = steps.cp;
    units -= steps.moved;
  } else if (more > 0 && end < last) {
    const steps = tiling.skip(state, end, more, last);
    const endsEarly = steps.moved < more && steps.cp < last;
    end = endsEarly ? last : steps.cp;
    units += steps.moved + (endsEarly && steps.moved === 0 ? 1 : 0);
  }
  story.begin();
  try {
    const site = replaceSpan(story, start, end, "", story.defaultChar);
    cover(cursor, Math.min(site, story.length - 1), 0);
    return story.length <= last ? units : 0;
  } finally {
    story.end();
  }
}

const CASE_TYPES: readonly unknown[] = [tomLowerCase, tomUpperCase, tomTitleCase, tomSentenceCase, tomToggleCase];

export function changeCase({ story, start, end }: Cursor, type: number): void {
  if (!CASE_TYPES.includes(type)) throw invalidArgument("type", "a case constant, such as tomUpperCase", type);
  story.checkEditable(start, end);
  const stop = Math.min(end, story.length - 1);
  asOneCall(story, () => {
    let first = -1;
    let changed = "";
    let unchanged = "";
    for (let cp = start; cp < stop; cp += windowUnits) {
      const pieceEnd = Math.min(stop, cp + windowUnits);
      const piece = changedCase(story.text, cp, pieceEnd, type);
      if (piece === story.text.slice(cp, pieceEnd)) unchanged += first < 0 ? "" : piece;
      else {
        if (first < 0) first = cp;
        changed += unchanged + piece;
        unchanged = "";
      }
      // One edit, unless that would need a string longer than engines can make.
      if (first >= 0 && (pieceEnd === stop || pieceEnd - first > LONGEST_CASE_EDIT)) {
        story.overwrite(first, changed);
        first = -1;
        changed = unchanged = "";
      }
    }
    if (story.document.autoURLDetect) detectLinks(story, start, stop);
  });
}

const LONGEST_CASE_EDIT = 1 << 26;

/** Puts an object in a range's place. */
export function setObject(cursor: Cursor, object: InlineObject): void {
  setText(cursor, OBJECT_TEXT, charFormats.set(insertionFormat(cursor), "object", object));
}

/** Puts a changed object in place of the one at `cp`. */
export function replaceObject(story: Story, cp: number, object: InlineObject): void {
  story.checkEditable(cp, cp + 1);
  asOneCall(story, () =>
    changeChars(story, [{ start: cp, end: cp + 1 }], (format) => charFormats.set(format, "object", object)),
  );
}
