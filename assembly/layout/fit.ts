// Fits measured segments to a width, through any number of paragraphs.
//
// It pauses where the facade knows better: at a tab, and at a word that is wider than the line.
import { setResult } from "../memory/window";
import { keepLoaded, prefetchDistance } from "../scan/walk";
import { BREAK, HARD, KERNED, MARK, ROUNDS_UP, Segment, segmentAt, TABULATOR, TRIMS } from "./records";
import { ENDS_PARAGRAPH, endsOf, firstPast, IRREGULAR, startsOf, sumAt, TOO_WIDE, UNITS_PER_PIXEL } from "./sums";

@unmanaged
class Line {
  /** The index of its last segment. */
  last: i32;
  /** MARK and HARD. */
  flags: u32;
  /** Without and with the white space at its end. */
  width: f32;
  advance: f32;
}

// Why `fitLines` returns.
const FINISHED = 0;
const LINES_FULL = 1;
const AT_TAB = 2;
const AT_WIDE_WORD = 3;

const NOT_PLAIN: u32 = BREAK | MARK | TABULATOR | TRIMS | ROUNDS_UP;
/** A little more than the tolerance that the facade adds to a line's room. */
const ROUNDING: f64 = 0.016;
const MOST_LINES = TINY_CHUNKS ? 2 : 256;
const LINES: usize = memory.data((MOST_LINES + 1) * 16, 16);

let segments: usize = 0;
let segmentsEnd: usize = 0;
let cursor: usize = 0;
let pausedX: f64 = 0;
let pausedRight: f64 = 0;
/** The room on a paragraph's first line, on its others, and on the line in hand. */
let firstRoom: f64 = 0;
let otherRoom: f64 = 0;
let lineRoom: f64 = 0;
/** The last segment of the line in hand after which it may end, or 0, and the line's measures if it does. */
let pausedBreak: usize = 0;
let pausedBreakWidth: f64 = 0;
let pausedBreakAdvance: f64 = 0;
/** Whether the line in hand starts at a place that Chromium does not round up; see `ROUNDS_UP`. */
let startsExactly = false;

export function linesAddress(): usize {
  return LINES;
}

/** How far along its line a pause is. */
export function pausedAdvance(): f64 {
  return pausedX;
}

/** The same without white space at the end. */
export function pausedWidth(): f64 {
  return pausedRight;
}

/** Begins at the first of `count` segments, on a line that has `room`. */
export function startFit(address: usize, count: i32, room: f64, first: f64, other: f64): void {
  segments = address;
  segmentsEnd = changetype<usize>(segmentAt(address, count));
  cursor = address;
  firstRoom = first;
  otherRoom = other;
  lineRoom = room;
  pausedBreak = 0;
  pausedRight = 0;
}

/** Tells the fitter that the facade has ended the line during a pause. */
export function startLine(isExact: bool): void {
  lineRoom = otherRoom;
  startsExactly = isExact;
  pausedBreak = 0;
  pausedRight = 0;
}

/** @inline */
function indexOf(segment: usize): i32 {
  return <i32>((segment - segments) / offsetof<Segment>());
}

/** @inline */
function putLine(index: i32, last: i32, flags: u32, width: f64, advance: f64): void {
  const line = changetype<Line>(LINES + <usize>index * offsetof<Line>());
  line.last = last;
  line.flags = flags;
  line.width = <f32>width;
  line.advance = <f32>advance;
}

/**
 * From a line's start, adds lines of plain words to the `written` ones for as long as there are such, with no branch
 * that depends on where they end. Returns the new number of lines.
 */
function fitPlainLines(written: i32): i32 {
  const scale = <f64>UNITS_PER_PIXEL;
  if (!(max(firstRoom, otherRoom) * scale < <f64>TOO_WIDE)) return written;
  const total = indexOf(segmentsEnd);
  const starts = startsOf(segments, total);
  const ends = endsOf(segments, total);
  const first = <i32>(firstRoom * scale);
  const other = <i32>(otherRoom * scale);
  let room = <i32>(lineRoom * scale);
  let index = indexOf(cursor);
  let count = written;
  const ahead = prefetchDistance(ends + ((<usize>total) << 2), false) >> 2;
  let loaded = 0;
  while (index < total && count < MOST_LINES) {
    loaded += sumAt(starts, index + ahead) + sumAt(ends, index + ahead);
    const left = sumAt(starts, index);
    const stop = firstPast(ends, index, left + room);
    const reach = sumAt(ends, stop) - left;
    const closes = <i32>(<u32>(reach - ENDS_PARAGRAPH) <= <u32>room);
    const next = stop + closes;
    if (reach >= IRREGULAR || next === index) break;
    const width = (sumAt(ends, next - 1) - left) & (ENDS_PARAGRAPH - 1);
    if (room - width < <i32>(ROUNDING * scale) && segmentAt(segments, next - 1).flags & ROUNDS_UP) break;
    const line = changetype<Line>(LINES + <usize>count * offsetof<Line>());
    line.last = next - 1;
    line.flags = <u32>-closes & (MARK | HARD);
    line.width = <f32>width * (1 / UNITS_PER_PIXEL);
    line.advance = <f32>(sumAt(starts, next) - left) * (1 / UNITS_PER_PIXEL);
    room = other + ((first - other) & -closes);
    index = next;
    count++;
  }
  keepLoaded(loaded);
  if (count > written) lineRoom = room === first ? firstRoom : otherRoom;
  cursor = changetype<usize>(segmentAt(segments, index));
  return count;
}

/**
 * Returns how many of the `count` lines written start a paragraph, and writes after them the greatest width and
 * advance of those, and then of the others.
 */
export function sumLines(count: i32, isFirst: bool): i32 {
  let widest = f32x4.splat(0);
  let opens = <i32>isFirst;
  let paragraphs = 0;
  const end = LINES + <usize>count * offsetof<Line>();
  for (let at = LINES; at < end; at += offsetof<Line>()) {
    const lanes = v128.xor(i32x4.splat(-opens), i32x4(0, 0, -1, -1));
    widest = f32x4.pmax(widest, v128.and(v128.load64_splat(at, offsetof<Line>("width")), lanes));
    paragraphs += opens;
    opens = <i32>((changetype<Line>(at).flags & HARD) !== 0);
  }
  v128.store(end, widest);
  return paragraphs;
}

/**
 * Goes on from `from` along the line in hand, and returns why it stopped. Result 0 is the number of lines written,
 * result 1 the index of the segment in hand, and result 2 `startsExactly`. With `placed`, the facade has dealt with that
 * segment, and it stays on the line.
 */
export function fitLines(from: f64, placed: bool): i32 {
  let exempt = placed ? cursor : 0;
  let at = cursor;
  let room = lineRoom;
  let x = from;
  let width = pausedRight;
  let lastBreak = pausedBreak;
  let breakWidth = pausedBreakWidth;
  let breakAdvance = pausedBreakAdvance;
  let count = 0;
  let reason = FINISHED;
  // After a pause for room, or at the passage's start, the line in hand is empty.
  let isEmpty = !placed;
  while (at < segmentsEnd) {
    if (isEmpty) {
      isEmpty = false;
      cursor = at;
      lineRoom = room;
      count = fitPlainLines(count);
      at = cursor;
      room = lineRoom;
      startsExactly = at === segments || (changetype<Segment>(at - offsetof<Segment>()).flags & (MARK | KERNED)) !== 0;
      continue;
    }
    if (count === MOST_LINES) {
      reason = LINES_FULL;
      break;
    }
    // Most segments are plain words that fit. The last segment has MARK, which ends this loop.
    const first = at;
    let segment = changetype<Segment>(at);
    let before: f64 = 0;
    while ((segment.flags & NOT_PLAIN) === BREAK && segment.width > 0 && x + <f64>segment.width <= room) {
      before = x;
      x += <f64>segment.advance;
      at += offsetof<Segment>();
      segment = changetype<Segment>(at);
    }
    if (at > first) {
      lastBreak = at - offsetof<Segment>();
      width = before + <f64>changetype<Segment>(lastBreak).width;
      breakWidth = width;
      breakAdvance = x;
    }
    const flags = segment.flags;
    const right = x + <f64>segment.width;
    if (flags & TABULATOR && at !== exempt) {
      reason = AT_TAB;
      break;
    }
    if (segment.width > 0) {
      const rounding = flags & BREAK && flags & ROUNDS_UP && startsExactly ? ROUNDING : 0;
      if (right + rounding > room && at !== exempt) {
        if (!lastBreak) {
          reason = AT_WIDE_WORD;
          break;
        }
        putLine(count++, indexOf(lastBreak), 0, breakWidth, breakAdvance);
        at = lastBreak + offsetof<Segment>();
        exempt = 0;
        room = otherRoom;
        x = 0;
        width = 0;
        lastBreak = 0;
        isEmpty = true;
        continue;
      }
      width = flags & TRIMS ? max(right, min(room, x + <f64>segment.advance)) : right;
    }
    x += <f64>segment.advance;
    if (flags & MARK) {
      putLine(count++, indexOf(at), flags & (MARK | HARD), width, x);
      room = flags & HARD ? firstRoom : otherRoom;
      x = 0;
      width = 0;
      lastBreak = 0;
      isEmpty = true;
    } else if (flags & BREAK) {
      lastBreak = at;
      breakWidth = width;
      breakAdvance = x;
    }
    at += offsetof<Segment>();
  }
  cursor = at;
  lineRoom = room;
  pausedBreak = lastBreak;
  pausedBreakWidth = breakWidth;
  pausedBreakAdvance = breakAdvance;
  pausedX = x;
  pausedRight = width;
  setResult(0, count);
  setResult(1, indexOf(at));
  setResult(2, <i32>startsExactly);
  return reason;
}
