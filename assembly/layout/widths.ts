// The widths of measured text, for every font and story, in one bounded hash table.
//
// A key is a 64-bit hash of the font and the text, which is not kept. Text that the table lacks is listed as a
// miss; the facade has the canvas measure it, stores the width in its slot, and asks again.
import { SPACE, TAB } from "../buffer/characters";
import { allocate, release } from "../memory/heap";
import { isDigit } from "./ascii-breaks";
import {
  BREAK,
  FIXED,
  JOINED,
  KERNED,
  MARK,
  ROUNDS_UP,
  RUN_SHIFT,
  Run,
  runAt,
  segmentAt,
  TRIMS,
  unitIn,
} from "./records";
import { beforeMarks, beforeSpaces } from "./segments";

@unmanaged
class Slot {
  key: u64;
  width: f32;
  padding: u32;
}

@unmanaged
class Miss {
  /** The address for the width. */
  target: usize;
  start: i32;
  end: i32;
  run: u32;
  kind: u32;
}

// The bits of `Miss.kind`.
const JOINS_BEFORE: u32 = 1;
const JOINS_AFTER: u32 = 2;
/** Wanted is what two units lose or gain by standing together. */
const PAIR: u32 = 4;
/** The same, of one unit and itself. */
const TWICE: u32 = 8;
/** A number that takes the script of East Asian text beside it, for which a font may have other digits. */
const AMONG_IDEOGRAPHS: u32 = 16;

const SOFT_HYPHEN: u32 = 0xad;
/** Less than this is a rounding error, and no kerning. */
const LEAST_KERNING: f32 = 0.001;
/** How far from a number the letter that gives it its script is looked for. */
const SCRIPT_REACH = 16;
const FIRST_CAPACITY: u32 = 1 << 12;
const LAST_CAPACITY: u32 = TINY_CHUNKS ? FIRST_CAPACITY : 1 << 18;
/** How many segments one call takes. Each has at most four look-ups: word, spaces and two pairs. */
const BATCH = 256;
const MOST_MISSES: u32 = BATCH * 4;
const MISSES: usize = memory.data(MOST_MISSES * 20, 4);
const MULTIPLIER: u64 = ((<u64>0x9e3779b9) << 32) | 0x7f4a7c15;
const PAIR_SEED: u64 = (<u64>1) << 63;

let table: usize = 0;
let capacity: u32 = 0;
let used: u32 = 0;
let missCount: u32 = 0;

/** The slot that has `key`, or the empty one where it belongs. @inline */
function slotFor(key: u64): Slot {
  let index = <u32>(key >> 40);
  let slot: Slot;
  do {
    slot = changetype<Slot>(table + <usize>(index++ & (capacity - 1)) * offsetof<Slot>());
  } while (slot.key !== key && slot.key !== 0);
  return slot;
}

/** Empties the table and gives its memory back. */
export function forgetWidths(): void {
  release(table);
  table = 0;
  capacity = 0;
  used = 0;
}

/** Doubles the table, or starts afresh if it may not or cannot grow. */
function makeRoom(): void {
  const old = table;
  const oldEnd = old + <usize>capacity * offsetof<Slot>();
  const wanted = max(capacity << 1, FIRST_CAPACITY);
  const larger: usize = wanted > LAST_CAPACITY ? 0 : allocate(<usize>wanted * offsetof<Slot>());
  if (larger) {
    table = larger;
    capacity = wanted;
  } else used = 0;
  memory.fill(table, 0, <usize>capacity * offsetof<Slot>());
  if (!larger) return;
  for (let at = old; at < oldEnd; at += offsetof<Slot>()) {
    const key = changetype<Slot>(at).key;
    if (key) v128.store(changetype<usize>(slotFor(key)), v128.load(at));
  }
  release(old);
}

/** @inline */
function mix(hash: u64, value: u64): u64 {
  const product = (hash ^ value) * MULTIPLIER;
  return product ^ (product >> 32);
}

/** The width kept under `hash`; 0 if there is none yet, and then `[start, end)` is listed as a miss. @inline */
function widthUnder(hash: u64, start: i32, end: i32, run: u32, kind: u32): f32 {
  const key = (hash * MULTIPLIER) | 1;
  const slot = slotFor(key);
  if (!slot.key) {
    slot.key = key;
    used++;
    const miss = changetype<Miss>(MISSES + <usize>missCount * offsetof<Miss>());
    missCount++;
    miss.target = changetype<usize>(slot) + offsetof<Slot>("width");
    miss.start = start;
    miss.end = end;
    miss.run = run;
    miss.kind = kind;
  }
  return slot.width;
}

/** Inline, since a call in the loop over segments would cost it its registers. @inline */
function lookUp(text: usize, start: i32, end: i32, run: u32, font: u32, kind: u32): f32 {
  let hash = mix(0, ((<u64>font) << 32) | (((end - start) << 5) | kind));
  let at = text + ((<usize>start) << 1);
  let left = end - start;
  for (; left > 8; left -= 8, at += 16) hash = mix(mix(hash, load<u64>(at)), load<u64>(at, 8));
  const last = v128.and(v128.load(at), i16x8.lt_s(i16x8(0, 1, 2, 3, 4, 5, 6, 7), i16x8.splat(<i16>left)));
  hash = mix(mix(hash, i64x2.extract_lane(last, 0)), i64x2.extract_lane(last, 1));
  return widthUnder(hash, start, end, run, kind);
}

/** Full-width punctuation, which fonts set closer together even with kerning off. @inline */
function isWidePunctuation(unit: u32): bool {
  return unit - 0x3000 < 0x20 || unit - 0xff01 < 0x60 || unit - 0x2018 < 6 || unit === 0x30fb;
}

/** Whether a full-width closing bracket or quotation mark stands before `end`. @inline */
function endsWithWideCloser(text: usize, start: i32, end: i32): bool {
  const unit = unitIn(text, end - 1);
  if (unit < 0x2019) return false;
  // Latin text has the same quotation marks, so they count only after a dash, an ellipsis or East Asian text.
  if ((unit | 4) === 0x201d) return end - start > 1 && unitIn(text, end - 2) >= 0x2014;
  if (unit - 0x3009 <= 0x301b - 0x3009) return (unit & 1) === 1 && unit !== 0x3013;
  return unit === 0xff09 || unit === 0xff3d || unit === 0xff5d || unit === 0xff60;
}

/** @inline */
function isEastAsianLetter(unit: u32): bool {
  return unit - 0x3041 < 0xd7b0 - 0x3041;
}

/** The nearest letter from `from` in steps of `step`, short of `limit` and in the same paragraph; else 0. */
function nearestLetter(text: usize, from: i32, step: i32, limit: i32): u32 {
  for (let at = from; at !== limit; at += step) {
    const unit = unitIn(text, at);
    if (unit < SPACE && unit !== TAB) break;
    if ((unit | 0x20) - 0x61 < 26 || unit - 0xc0 < 0x2000 - 0xc0 || isEastAsianLetter(unit)) return unit;
  }
  return 0;
}

/** Whether the word at `start`, in a run that ends at `end`, is `AMONG_IDEOGRAPHS`. */
function followsIdeograph(text: usize, start: i32, end: i32): bool {
  const before = nearestLetter(text, start - 1, -1, max(-1, start - SCRIPT_REACH));
  return isEastAsianLetter(before ? before : nearestLetter(text, start, 1, min(end, start + SCRIPT_REACH)));
}

/** Ideographs are not kerned, and half a surrogate pair cannot be measured. @inline */
function mayKern(unit: u32): bool {
  return unit >= SPACE && unit !== SOFT_HYPHEN && unit - 0x3400 >= 0xe000 - 0x3400;
}

/** What the units on either side of `at` lose or gain by standing together. @inline */
function pairAt(text: usize, at: i32, index: u32, run: Run): f32 {
  const left = unitIn(text, at - 1);
  const right = unitIn(text, at);
  const interact =
    run.flags & KERNED ? mayKern(left) && mayKern(right) : isWidePunctuation(left) && isWidePunctuation(right);
  // Beside kana, a digit may change its glyph, which is no kerning.
  if (!interact || (isDigit(min(left, right)) && max(left, right) >= 0x3000)) return 0;
  return widthUnder(mix(PAIR_SEED, ((<u64>run.font) << 32) | (left << 16) | right), at - 1, at + 1, index, PAIR);
}

/** Whether a width is a little more than a whole number of Chromium's 1/64 px. */
export function roundsUp(width: f32): bool {
  return ceil(width * 64) - width * 64 > 0.5;
}

export function missesAddress(): usize {
  return MISSES;
}

export function widthBatch(): i32 {
  return BATCH;
}

/**
 * Gives widths to the segments `[from, to)`, at most `widthBatch()` of them. Returns the number of misses, or -1
 * when memory is full. After misses, call it again with `retry`.
 */
export function lookUpWidths(text: usize, runs: usize, segments: usize, from: i32, to: i32, retry: bool): i32 {
  if (!retry && used + MOST_MISSES > capacity >> 1) makeRoom();
  if (!table) return -1;
  missCount = 0;
  let start = from ? segmentAt(segments, from - 1).end : 0;
  let joins = from && segmentAt(segments, from - 1).flags & JOINED ? JOINS_BEFORE : 0;
  for (let at = from; at < to; at++) {
    const segment = segmentAt(segments, at);
    const end = segment.end;
    const flags = segment.flags;
    const index = flags >> RUN_SHIFT;
    const run = runAt(runs, index);
    const spacesEnd = beforeMarks(text, start, end);
    const wordEnd = beforeSpaces(text, start, spacesEnd);
    let width = run.space;
    let advance = width;
    if (!(run.flags & FIXED)) {
      if (flags & JOINED) joins |= JOINS_AFTER;
      const isNumber = isDigit(unitIn(text, start)) || (wordEnd > start + 1 && isDigit(unitIn(text, start + 1)));
      const kind = isNumber && followsIdeograph(text, start, run.end) ? joins | AMONG_IDEOGRAPHS : joins;
      width = wordEnd > start ? lookUp(text, start, wordEnd, index, run.font, kind) : 0;
      advance = width;
      if (spacesEnd > wordEnd) {
        const single = spacesEnd === wordEnd + 1 && unitIn(text, wordEnd) === SPACE;
        advance += single ? run.space : lookUp(text, wordEnd, spacesEnd, index, run.font, 0);
        if (wordEnd > start) advance += pairAt(text, wordEnd, index, run);
      }
      const kerning: f32 = end < run.end && !(flags & MARK) ? pairAt(text, end, index, run) : 0;
      advance += kerning;
      if (wordEnd === end && abs(kerning) > LEAST_KERNING) {
        // In a browser, a line that ends inside a kerned pair must fit both with the kerning and without it.
        if (flags & BREAK) width = max(width, advance);
        segment.flags |= KERNED;
      }
      if (flags & BREAK && unitIn(text, end - 1) === SOFT_HYPHEN) width += run.hyphen;
      else if (flags & BREAK && spacesEnd > start && endsWithWideCloser(text, start, spacesEnd)) {
        const trim = -lookUp(text, spacesEnd - 1, spacesEnd, index, run.font, PAIR | TWICE);
        // Less than that is the kerning of a narrow glyph.
        if (trim > run.space / 2) {
          width -= trim;
          segment.flags |= TRIMS;
        }
      }
    }
    if (segment.flags & (KERNED | TRIMS) && roundsUp(width)) segment.flags |= ROUNDS_UP;
    segment.width = width;
    segment.advance = advance;
    start = end;
    joins = flags & JOINED ? JOINS_BEFORE : 0;
  }
  return missCount;
}
