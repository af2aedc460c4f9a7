// What an edit may touch in a story with tables: a row's marks go only when it covers the whole row.
import { CR, LF } from "../model/characters.js";
import type { Span } from "../model/span.js";
import { followsMark } from "./paragraph-seams.js";
import type { Story } from "./story.js";
import { isDelimiter, type RowSpan, rowAt } from "./tables.js";

/** Calls `visit` for each delimiter and cell mark in `[start, end)` of a row that the span does not hold whole. */
export function forEachCutMark(story: Story, start: number, end: number, visit: (mark: Span, isCell: boolean) => void) {
  const { paras, text } = story;
  for (let cp = start; cp < end; ) {
    const format = paras.at(cp);
    let next = paras.runEnd;
    if (format.role === "cellEnd") {
      next = text.paragraphEnd(cp, true);
      if (next <= end) visit({ start: next - 1, end: next }, true);
    } else if (isDelimiter(format)) {
      const row = rowAt(story, cp) as RowSpan;
      if (row.start >= start && row.end <= end) next = row.end;
      else visit({ start: cp, end: Math.min(next, end) }, false);
    }
    cp = next;
  }
}

/** Whether a row starts at `cp`. */
export function startsRow(story: Story, cp: number): boolean {
  return story.paras.at(cp).role === "rowStart" && story.paras.runStart === cp;
}

/** Where text that replaces `[start, end)` goes: into the nearest cell, if `start` is on a delimiter that stays. */
export function insertionSite(story: Story, start: number, end: number): number {
  const { role } = story.paras.at(start);
  const { runStart, runEnd } = story.paras;
  if (role === "rowEnd") return runStart - 1;
  if (role !== "rowStart") return start;
  const row = rowAt(story, start) as RowSpan;
  return start === row.start && (end === start || end >= row.end) ? start : runEnd;
}

/** The parts of an edit's span that it removes, in order. The new text replaces the first, which may be empty. */
export function removableSpans(story: Story, start: number, end: number, endsWithMark: boolean, isEmpty: boolean) {
  const spans: Span[] = [];
  let from = start;
  forEachCutMark(story, start, end, (mark) => {
    if (mark.start > from) spans.push({ start: from, end: mark.start });
    from = mark.end;
  });
  if (from < end) spans.push({ start: from, end });
  const site = insertionSite(story, start, end);
  if (spans[0]?.start !== site) spans.unshift({ start: site, end: site });

  // Text cannot run into a row, so before one the first paragraph keeps its mark.
  const [first] = spans;
  const leavesText = isEmpty ? !followsMark(story, site) : !endsWithMark;
  if (leavesText && startsRow(story, first.end) && !isDelimiter(story.paras.at(site))) {
    const markEnd = story.text.paragraphEnd(site, true);
    const isPair =
      markEnd - 2 >= site && story.text.unitAt(markEnd - 1) === LF && story.text.unitAt(markEnd - 2) === CR;
    spans[0] = { start: site, end: markEnd - (isPair ? 2 : 1) };
    if (markEnd < first.end) spans.splice(1, 0, { start: markEnd, end: first.end });
  }
  return spans;
}
