// The rules of replacing text. Callers are between `story.begin` and `story.end`, and keep spans short of the final CR.

import { TomError } from "../error.js";
import { type CharFormat, charFormats, withoutLink, withoutObject } from "../model/char-format.js";
import { isHardMark, LF } from "../model/characters.js";
import { appendRun, appendRuns, emptyRuns, type Fragment, mapRuns, type Runs, singleRun } from "../model/fragment.js";
import { MAX_TABLE_DEPTH, type ParaFormat, paraFormats } from "../model/para-format.js";
import { MAX_STRING_LENGTH } from "../wasm/text-buffer.js";
import { detectLinks } from "./auto-links.js";
import { type Formats, isRuns, runCount } from "./format-layer.js";
import { mayOwn, removeMarkAnchors, removeStories, spliceText } from "./ownership.js";
import { followsMark, formatOfNewParagraph, markedLength, mendSeam, prepareJoin } from "./paragraph-seams.js";
import { checkUndoable, reserveChange } from "./reserve.js";
import type { Story } from "./story.js";
import { removableSpans, startsRow } from "./table-edits.js";
import { isDelimiter } from "./tables.js";

/** Which neighbour an insertion point takes its format from. `auto` is the one before, except after a mark. */
export type Lean = "auto" | "back" | "fore";

/** The stored format that an insertion point leans on. */
export function formatAtPoint(story: Story, cp: number, lean: Lean): CharFormat {
  const { chars } = story;
  if (cp === 0 || lean === "fore") return chars.at(cp);
  const before = chars.at(cp - 1);
  return chars.runEnd > cp || lean === "back" || !followsMark(story, cp) ? before : chars.at(cp);
}

/** The format of text that replaces `[start, end)`. At an edge of a link or of protected text, it is outside them. */
export function formatOfNewText(story: Story, start: number, end: number, lean: Lean): CharFormat {
  const leanedOn = start < end ? story.chars.at(start) : formatAtPoint(story, start, lean);
  return story.chars.traits === 0 ? leanedOn : formatBeside(story, start, end, leanedOn);
}

/** The format of the text before the note's mark that `chars.at` has just found, or else the mark's own, not raised. */
function formatBesideNote(story: Story, mark: CharFormat): CharFormat {
  const cp = story.chars.runStart;
  const before = followsMark(story, cp) ? mark : story.chars.at(cp - 1);
  return before.object ? charFormats.with(mark, { object: null, superscript: false, styleId: "", pinned: [] }) : before;
}

/** The format of text next to text in `leanedOn`, which may be an object, a link or protected. */
function formatBeside(story: Story, start: number, end: number, leanedOn: CharFormat): CharFormat {
  let format = leanedOn.object?.kind === "note" ? formatBesideNote(story, leanedOn) : withoutObject(leanedOn);
  if (start < end) return format;
  if (format.link && (start === 0 || story.chars.at(start - 1).link !== story.chars.at(start).link)) {
    format = withoutLink(format);
  }
  return format.protected && !story.isProtected(start, end) ? charFormats.set(format, "protected", false) : format;
}

/**
 * Replaces `[start, end)` by text in one format. Returns where the text starts, which a table can shift. `isRewording`
 * is as in `spliceText`.
 */
export function replaceText(
  story: Story,
  start: number,
  end: number,
  text: string,
  char: CharFormat,
  isRewording = false,
): number {
  story.checkEditable(start, end);
  if (start < end) checkUndoable(story, end - start);
  if (!staysInRun(story, start, end, text)) return replaceByRules(story, start, end, text, char, null, isRewording);
  const addsRuns = text !== "" && (!story.chars.absorbs(start, end, text.length, char) || story.hasOverlayRuns);
  if (addsRuns) reserveChange(story, end - start, text.length, 0);
  const para = story.paras.uniform ?? story.paras.at(start);
  if (start < end && mayOwn(story)) spliceText(story, start, end, text, char, para, isRewording);
  else if (start < end || text !== "") story.splice(start, end, text, char, para, null);
  if (story.document.autoURLDetect) detectLinks(story, start, start + text.length);
  return start;
}

/**
 * Whether `[start, end)` lies inside the runs that the story remembers, where no rule here bears on replacing it. It
 * takes constant time, and holds for most edits, since they follow one another.
 */
export function isFreeOfRules(story: Story, start: number, end: number): boolean {
  const { chars, paras, document } = story;
  return (
    chars.surrounds(start, end) &&
    paras.surrounds(start, end) &&
    paras.format.role === "text" &&
    (chars.traits === 0 || (chars.format.object === null && !chars.format.protected)) &&
    (start === end || (!story.anchors?.touches(start, end) && end - start <= MAX_STRING_LENGTH)) &&
    !(story.hasOverlayRuns || document.autoURLDetect || document.readOnly || document.isLocked || story.log.closed)
  );
}

/**
 * Whether an edit leaves its run of like paragraphs as it is, but for its length. Then no paragraph or table needs
 * mending. `followsEdit` says that the text just before it is changing too.
 */
export function staysInRun(story: Story, start: number, end: number, text: string, followsEdit = false): boolean {
  return story.paras.uniform !== undefined || staysInOneOfRuns(story, start, end, text, followsEdit);
}

function staysInOneOfRuns(story: Story, start: number, end: number, text: string, followsEdit: boolean): boolean {
  const { paras } = story;
  const { role } = paras.at(start);
  if (paras.runEnd <= end) return false;
  // A LF at the run's start would pair with the CR before it.
  const opensRun = followsEdit || start === paras.runStart;
  if (opensRun && (text === "" ? story.text.unitAt(end) : text.charCodeAt(0)) === LF) return false;
  return (
    role === "text" || (role === "cellEnd" && markedLength(text) === 0 && story.text.paragraphEnd(start, true) > end)
  );
}

/** Replaces `[start, end)` by rich text, without its anchors. Paragraph formats come only with marks. Returns its start. */
export function replaceRich(story: Story, start: number, end: number, fragment: Fragment): number {
  story.checkEditable(start, end);
  checkUndoable(story, end - start);
  return replaceByRules(story, start, end, fragment.text, fragment.chars, fragment.paras, false);
}

function replaceByRules(
  story: Story,
  start: number,
  end: number,
  text: string,
  chars: Formats<CharFormat>,
  paras: Runs<ParaFormat> | null,
  isRewording: boolean,
): number {
  const marked = markedLength(text);
  const spans = story.hasTables ? removableSpans(story, start, end, marked === text.length, text === "") : null;
  const site = spans ? spans[0].start : start;
  const siteEnd = spans ? spans[0].end : end;
  const ownPara = formatOfNewParagraph(story, site);
  const opensWithRow = paras?.formats[0]?.role === "rowStart";
  const markBefore = opensWithRow && !followsMark(story, site) ? "\r" : "";
  const markAfter = marked < text.length && spans && startsRow(story, siteEnd) ? "\r" : "";

  const paraRuns = emptyRuns<ParaFormat>();
  appendRun(paraRuns, markBefore.length, ownPara);
  if (paras) appendRuns(paraRuns, nested(paras, ownPara.tableDepth), 0, marked);
  else appendRun(paraRuns, marked, ownPara);
  const whole = markBefore + text + markAfter;
  // Deleting from one paragraph format must work even when the memory is full.
  if (whole !== "" || story.paras.at(start) !== story.paras.at(end) || story.paras.runStart >= start) {
    reserveChange(story, end - start, whole.length, runCount(chars) + paraRuns.lengths.length);
  }

  for (const span of spans?.slice(1).reverse() ?? []) removeSpan(story, span.start, span.end, isRewording);
  if (whole === "") removeSpan(story, site, siteEnd, isRewording);
  else {
    if (marked === 0 && markAfter === "") prepareJoin(story, site, siteEnd);
    appendRun(paraRuns, text.length - marked + markAfter.length, markAfter ? ownPara : story.paras.at(siteEnd));
    const charRuns = isRuns(chars) ? chars : singleRun(text.length, chars);
    const formats = whole === text ? charRuns : padded(story, site, charRuns, markBefore, markAfter);
    spliceText(story, site, siteEnd, whole, formats, paraRuns, isRewording);
    mendSeam(story, site + whole.length);
    mendSeam(story, site);
  }
  if (story.document.autoURLDetect) detectLinks(story, site, site + whole.length);
  return site + markBefore.length;
}

function removeSpan(story: Story, start: number, end: number, isRewording: boolean): void {
  if (start === end) return;
  prepareJoin(story, start, end);
  spliceText(story, start, end, "", story.defaultChar, story.defaultPara, isRewording);
  mendSeam(story, start);
}

/** Paragraph formats moved `depth` rows deeper. */
function nested(paras: Runs<ParaFormat>, depth: number): Runs<ParaFormat> {
  if (depth === 0) return paras;
  return mapRuns(paras, (format) => {
    if (format.tableDepth + depth > MAX_TABLE_DEPTH) {
      throw new TomError("E_INVALIDARG", `tables cannot nest more than ${MAX_TABLE_DEPTH} deep`);
    }
    return paraFormats.set(format, "tableDepth", format.tableDepth + depth);
  });
}

/** Character formats with those of the marks added before and after. */
function padded(story: Story, site: number, chars: Runs<CharFormat>, before: string, after: string): Runs<CharFormat> {
  const mark = withoutLink(formatOfNewText(story, site, site, "auto"));
  const runs = singleRun(before.length, mark);
  appendRuns(runs, chars);
  appendRun(runs, after.length, mark);
  return runs;
}

/** Overwrites the unit at `cp`, keeping its format and every position. */
export function overwriteUnit(story: Story, cp: number, unit: number): void {
  story.checkEditable(cp, cp + 1);
  const old = story.text.unitAt(cp);
  if (old === unit) return;
  const para = story.paras.at(cp);
  const joins = isHardMark(old) && !isHardMark(unit);
  if (isDelimiter(para) || (isHardMark(old) && para.role === "cellEnd") || (joins && startsRow(story, cp + 1))) {
    throw new TomError("E_ACCESSDENIED", `the character at ${cp} holds a table together and cannot be overwritten`);
  }
  const char = story.chars.at(cp);
  const mends = story.paras.uniform === undefined && (isHardMark(old) || isHardMark(unit));
  if (mends || char.object) reserveChange(story, 0, 0, 0);
  if (mends && joins) prepareJoin(story, cp, cp + 1);
  if (joins && story.anchors) removeMarkAnchors(story, cp);
  story.overwrite(cp, String.fromCharCode(unit));
  if (char.object) {
    story.restyleChars(cp, cp + 1, withoutObject(char));
    removeStories(story.document, char.object.stories);
  }
  if (mends) {
    if (isHardMark(unit) && para.role === "cellEnd") story.restyleParas(cp, cp + 1, formatOfNewParagraph(story, cp));
    mendSeam(story, cp + 1);
    mendSeam(story, cp);
  }
  if (story.document.autoURLDetect) detectLinks(story, cp, cp + 1);
}
