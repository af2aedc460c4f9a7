// Composing position maps. A map says where a series of edits takes each position, as a sorted list of entries.
// Entries merge as text is deleted, so a map never has more of them than the old text had positions.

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

/** How many edits `mapEdits` takes. Each adds at most two entries to a map. */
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

/** Where `mapEdits` reads its edits, and leaves their map. */
export function editsAddress(): usize {
  return MAPS + MAP_BYTES;
}

/** Makes the map of 128 edits, each its start, its end and the length that it inserts. Returns the map's end. */
export function mapEdits(): usize {
  for (let i: usize = 0; i < <usize>EDITS; i++) {
    const edit = editsAddress() + i * 12;
    const start = load<i32>(edit);
    const end = load<i32>(edit, 4);
    const inserted = load<i32>(edit, 8);
    const entry = MAPS + i * ENTRY;
    const right = start === end ? start + inserted : start;
    store<usize>(ENDS + (i << 2), append(entry, entry, start, max(start, end - 1), start, right));
    at(entry).shift = inserted - (end - start);
  }
  // The seven rounds of pairing go to and fro between the two halves of MAPS, and end in the second.
  let source = MAPS;
  for (let count: usize = EDITS; count > 1; count >>= 1) {
    const target = source === MAPS ? editsAddress() : MAPS;
    for (let i: usize = 0, next = target; i < count; i += 2) {
      const end = load<usize>(ENDS + (i << 2), 4);
      next = composeMaps(source, load<usize>(ENDS + (i << 2)), end, next);
      store<usize>(ENDS + (i << 1), next);
      source = end;
    }
    source = target;
  }
  return load<usize>(ENDS);
}
