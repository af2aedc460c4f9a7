// Composing position maps. A map says where a series of edits takes each position, as a sorted list of entries.
// Entries merge as text is deleted, so a map never has more of them than the old text had positions.
import { setResult, WINDOW, WINDOW_UNITS } from "../memory/window";
import { Spans } from "./spans";

/** The positions from `from` to `to`, inclusive, all go to one place. */
@unmanaged
class Entry {
  from: i32;
  to: i32;
  /** That place for a position that stays in front of text inserted at it, and for one that is pushed along. */
  left: i32;
  right: i32;
  /** What is added to the positions after `to`, up to the next entry. */
  shift: i32;
}

const ENTRY: usize = 20;

/** The most edits that `mapEdits` takes. Each adds at most two entries to a map. */
const EDITS = 128;
const MAP_BYTES = EDITS * 2 * <i32>ENTRY;
const MAPS: usize = memory.data(MAP_BYTES * 2, 16);
/** Where each of the maps being paired up ends. */
const ENDS: usize = memory.data(EDITS * 4, 16);

/** @inline */
function at(address: usize): Entry {
  return changetype<Entry>(address);
}

/** The shift of the positions just before `entry`, in a map that starts at `first`. @inline */
function shiftBefore(first: usize, entry: usize): i32 {
  return entry > first ? at(entry - ENTRY).shift : 0;
}

/** Writes an entry at `next`, or extends the one before it, and returns the map's new end. @inline */
function append(first: usize, next: usize, from: i32, to: i32, left: i32, right: i32): usize {
  const last = at(next - ENTRY);
  if (next > first && last.to === from - 1 && last.left === left && last.right === right) {
    last.to = to;
    return next;
  }
  at(next).from = from;
  at(next).to = to;
  at(next).left = left;
  at(next).right = right;
  return next + ENTRY;
}

/**
 * An earlier map lies at `[start, middle)` and a later one at `[middle, end)`. Writes their joint effect, in at most
 * twice their bytes, at `out` and returns its end. One pass: every cursor into the later map only moves forward.
 */
export function composeMaps(start: usize, middle: usize, end: usize, out: usize): usize {
  let next = out;
  let gapCursor = middle;
  let leftCursor = middle;
  let rightCursor = middle;
  let gapStart = 0;
  let shift = 0;
  for (let entry = start; ; entry += ENTRY) {
    // The positions before this entry were only shifted, so the later map's entries show through.
    const gapEnd = entry < middle ? at(entry).from - 1 : 0x3fffffff;
    while (gapStart <= gapEnd && gapCursor < end && at(gapCursor).to < gapStart + shift) gapCursor += ENTRY;
    if (next > out) at(next - ENTRY).shift = shift + shiftBefore(middle, gapCursor);
    for (let later = gapCursor; gapStart <= gapEnd && later < end && at(later).from - shift <= gapEnd; later += ENTRY) {
      const to = min(gapEnd, at(later).to - shift);
      next = append(out, next, max(gapStart, at(later).from - shift), to, at(later).left, at(later).right);
      at(next - ENTRY).shift = shift + at(later).shift;
      if (to < gapEnd) gapCursor = later + ENTRY;
    }
    if (entry >= middle) break;

    let left = at(entry).left;
    let right = at(entry).right;
    // Walking each cursor over those entries again would mispredict as often as the loop above does.
    leftCursor = max(leftCursor, gapCursor);
    rightCursor = max(rightCursor, gapCursor);
    while (leftCursor < end && at(leftCursor).to < left) leftCursor += ENTRY;
    while (rightCursor < end && at(rightCursor).to < right) rightCursor += ENTRY;
    if (leftCursor < end && at(leftCursor).from <= left) left = at(leftCursor).left;
    else left += shiftBefore(middle, leftCursor);
    if (rightCursor < end && at(rightCursor).from <= right) right = at(rightCursor).right;
    else right += shiftBefore(middle, rightCursor);
    next = append(out, next, at(entry).from, at(entry).to, left, right);
    gapStart = at(entry).to + 1;
    shift = at(entry).shift;
  }
  return next;
}

/** Writes the entry of an edit of `[start, end)`, after others before it have moved that by `moved`. @inline */
function setEntry(entry: usize, start: i32, end: i32, inserted: i32, moved: i32): i32 {
  at(entry).from = start;
  at(entry).to = max(start, end - 1);
  at(entry).left = start + moved;
  at(entry).right = start + moved + (start === end ? inserted : 0);
  at(entry).shift = moved + inserted - (end - start);
  return at(entry).shift;
}

/** Writes the entries of the spans from `first` on to the window, as many as fit, and returns their number. */
export function mapSpans(spans: Spans, first: i32, movedBefore: i32): i32 {
  const count = min(spans.count - first, (WINDOW_UNITS << 1) / <i32>ENTRY);
  for (let index = first, moved = movedBefore, entry = WINDOW; index < first + count; index++, entry += ENTRY) {
    const start = spans.startOf(index) + spans.shift;
    moved = setEntry(entry, start, spans.endOf(index) + spans.shift, spans.lengthOf(index), moved);
  }
  return count;
}

/** Where `mapEdits` reads its edits, and leaves their map. */
export function editsAddress(): usize {
  return MAPS + MAP_BYTES;
}

/**
 * Makes the map of 1 to 128 edits, each its start, its end and the length that it inserts. Returns the map's end;
 * result 0 is its start.
 */
export function mapEdits(count: i32): usize {
  // Edits that go forward through the text, as a search's do, are in order already.
  let maps: usize = 0;
  for (let i: usize = 0, moved = 0, reached = i32.MAX_VALUE; i < <usize>count; i++) {
    const edit = editsAddress() + i * 12;
    const start = load<i32>(edit);
    const inserted = load<i32>(edit, 8);
    if (start <= reached) {
      maps++;
      moved = 0;
    }
    moved = setEntry(MAPS + i * ENTRY, start - moved, load<i32>(edit, 4) - moved, inserted, moved);
    reached = start + inserted;
    store<usize>(ENDS + ((maps - 1) << 2), MAPS + (i + 1) * ENTRY);
  }
  // The rounds of pairing go to and fro between the two halves of MAPS.
  let source = MAPS;
  for (; maps > 1; maps = (maps + 1) >> 1) {
    const target = source === MAPS ? editsAddress() : MAPS;
    for (let i: usize = 0, next = target; i < maps; i += 2) {
      const end = load<usize>(ENDS + (min(i + 1, maps - 1) << 2));
      next = composeMaps(source, load<usize>(ENDS + (i << 2)), end, next);
      store<usize>(ENDS + (i << 1), next);
      source = end;
    }
    source = target;
  }
  setResult(0, <i32>source);
  return load<usize>(ENDS);
}
