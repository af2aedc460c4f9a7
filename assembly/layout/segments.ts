// Cuts text into segments at break opportunities, font changes, tabs and marks.
import { CELL_MARK, CR, FF, LF, PARAGRAPH_SEPARATOR, SPACE, TAB, VT } from "../buffer/characters";
import { findBreaksIn, GRAPHEME, LINE, nextBreakIn } from "../unicode/breaks";
import { breaksInAscii, isPrintableAscii, mayBreakInAscii } from "./ascii-breaks";
import { BREAK, HARD, HIDDEN, JOINED, MARK, RUN_SHIFT, runAt, segmentAt, TABULATOR, unitIn } from "./records";
import { withFullSizeKana } from "./small-kana";

const LINE_SEPARATOR: u32 = 0x2028;
const WORD_JOINER: u32 = 0x2060;
const IDEOGRAPHIC_SPACE: u32 = 0x3000;
/** A longer word will not be met again and will probably be broken, so it is measured by clusters. */
const LONGEST_WORD = 64;

/** @inline */
function markFlags(unit: u32): u32 {
  if (unit > CR && (unit | 1) !== PARAGRAPH_SEPARATOR) return 0;
  if (unit === CR || unit === LF || unit === CELL_MARK || unit === PARAGRAPH_SEPARATOR) return MARK | HARD;
  if (unit === VT || unit === FF || unit === LINE_SEPARATOR) return MARK;
  return unit === TAB ? TABULATOR : 0;
}

/** The offset of the first unit from `from` on that may end a segment where UAX #14 would not; else at least `length`. @inline */
function nextCandidate(text: usize, from: i32, length: i32): i32 {
  let at = from;
  for (; at < length; at += 8) {
    const units = v128.load(text + ((<usize>at) << 1));
    const separators = i16x8.eq(v128.or(units, i16x8.splat(1)), i16x8.splat(PARAGRAPH_SEPARATOR));
    const controls = v128.or(i16x8.le_u(units, i16x8.splat(<i16>SPACE)), separators);
    const bits = i16x8.bitmask(v128.or(controls, mayBreakInAscii(units, v128.load(text + ((<usize>at) << 1), 2))));
    if (bits) return at + ctz(bits);
  }
  return at;
}

/** `end` moved back over marks and tabs. @inline */
export function beforeMarks(text: usize, start: i32, end: i32): i32 {
  let at = end;
  while (at > start && markFlags(unitIn(text, at - 1))) at--;
  return at;
}

/** `end` moved back over the white space that may hang past a line's end. @inline */
export function beforeSpaces(text: usize, start: i32, end: i32): i32 {
  let at = end;
  while (at > start && (unitIn(text, at - 1) === SPACE || unitIn(text, at - 1) === IDEOGRAPHIC_SPACE)) at--;
  return at;
}

/** As in browsers, a line may end after any space, even where UAX #14 ties punctuation to it. @inline */
function breaksAfterSpace(unit: u32, next: u32): bool {
  return unit === SPACE && next > SPACE && next !== WORD_JOINER && !markFlags(next);
}

/** Such letters change shape with their neighbours, so they cannot be measured apart. @inline */
function isArabic(unit: u32): bool {
  return unit - 0x620 < 0x900 - 0x620;
}

/** Adds a segment for each cluster of a word but its last, and returns the new count. */
function addClusters(text: usize, start: i32, end: i32, run: u32, segments: usize, count: i32): i32 {
  const wordEnd = beforeSpaces(text, start, beforeMarks(text, start, end));
  let added = count;
  if (wordEnd - start <= LONGEST_WORD) return added;
  for (let at = nextBreakIn(GRAPHEME, text, start, wordEnd); at < wordEnd; ) {
    if (!(isArabic(unitIn(text, at - 1)) && isArabic(unitIn(text, at)))) {
      segmentAt(segments, added).end = at;
      segmentAt(segments, added++).flags = run << RUN_SHIFT;
    }
    at = nextBreakIn(GRAPHEME, text, at, wordEnd);
  }
  return added;
}

/**
 * Writes the segments of `length` units, without their widths, and returns how many there are.
 * `runs` cover the text; `breaks` is scratch for `length + 1` integers; `segments` has room for `length`.
 */
export function findSegments(text: usize, length: i32, runs: usize, breaks: usize, segments: usize): i32 {
  findBreaksIn(LINE, withFullSizeKana(text, length, segments), length, breaks);
  let nextBreak = breaks;
  let count = 0;
  let start = 0;
  let candidate = -1;
  for (let index: u32 = 0; start < length; index++) {
    const run = runAt(runs, index);
    const hidden = run.flags & HIDDEN;
    for (let end = start + 1; end <= run.end; end++) {
      // Nothing can end a segment before the next break, the run's end, a control character, a space or ASCII punctuation.
      if (candidate < end - 1) candidate = nextCandidate(text, end - 1, length);
      end = max(end, min(min(load<i32>(nextBreak), run.end), candidate));
      const unit = unitIn(text, end - 1);
      const next = end < length ? unitIn(text, end) : 0;
      let allowed = load<i32>(nextBreak) === end;
      if (allowed) nextBreak += 4;
      if (isPrintableAscii(unit) && isPrintableAscii(next)) allowed = breaksInAscii(text, end);
      let flags = unit === CR && next === LF ? 0 : markFlags(unit);
      if (hidden) flags = flags & HARD ? flags : 0;
      else if (allowed || breaksAfterSpace(unit, next)) flags |= BREAK;
      if (end === run.end) flags |= run.flags & (BREAK | JOINED);
      else if (!flags && next !== TAB) continue;
      if (end - start > LONGEST_WORD && !hidden) count = addClusters(text, start, end, index, segments, count);
      const segment = segmentAt(segments, count++);
      segment.end = end;
      segment.flags = flags | (index << RUN_SHIFT);
      start = end;
    }
  }
  // A slice of a long paragraph has no mark, but ends its line.
  segmentAt(segments, count - 1).flags |= MARK;
  return count;
}
