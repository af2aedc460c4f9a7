// Where a series of edits takes each position, as a sorted list of entries of five integers:
//   from, to   the positions from `from` to `to`, inclusive, all go to one place:
//   left       that place for a position that stays in front of text inserted at it,
//   right      and for one that is pushed along;
//   shift      what is added to the positions after `to`, up to the next entry.
// Entries merge as text is deleted, so a map never has more of them than the old text had positions.
export type PositionMap = Int32Array;

const FROM = 0;
const TO = 1;
export const LEFT = 2;
export const RIGHT = 3;
const SHIFT = 4;
const ENTRY = 5;

type Side = typeof LEFT | typeof RIGHT;

/** Maps a position, given the offset of the first entry that does not end before it. */
function mapAt(map: PositionMap, first: number, end: number, entry: number, cp: number, side: Side): number {
  if (entry < end && map[entry + FROM] <= cp) return map[entry + side];
  return entry > first ? cp + map[entry - ENTRY + SHIFT] : cp;
}

/** Where `cp` goes. Logarithmic. */
export function mapPosition(map: PositionMap, cp: number, side: Side): number {
  let low = 0;
  for (let high = map.length / ENTRY; low < high; ) {
    const middle = (low + high) >> 1;
    if (map[middle * ENTRY + TO] < cp) low = middle + 1;
    else high = middle;
  }
  return mapAt(map, 0, map.length, low * ENTRY, cp, side);
}

/** Writes an entry at `size`, or extends the one before it, and returns the new size. */
function append(out: PositionMap, first: number, size: number, from: number, to: number, left: number, right: number) {
  const last = size - ENTRY;
  if (size > first && out[last + TO] === from - 1 && out[last + LEFT] === left && out[last + RIGHT] === right) {
    out[last + TO] = to;
    return size;
  }
  out[size + FROM] = from;
  out[size + TO] = to;
  out[size + LEFT] = left;
  out[size + RIGHT] = right;
  return size + ENTRY;
}

/** `composeInto` for later edits that all lie after the earlier ones, as when a job works down a story. */
function concatenate(maps: PositionMap, start: number, middle: number, end: number, out: PositionMap, first: number) {
  let size = first;
  for (let entry = start; entry < end; entry += ENTRY, size += ENTRY) {
    const shift = entry < middle ? 0 : maps[middle - ENTRY + SHIFT];
    out[size + FROM] = maps[entry + FROM] - shift;
    out[size + TO] = maps[entry + TO] - shift;
    out[size + LEFT] = maps[entry + LEFT];
    out[size + RIGHT] = maps[entry + RIGHT];
    out[size + SHIFT] = maps[entry + SHIFT] + shift;
  }
  return size;
}

/**
 * `maps` holds an earlier map at `[start, middle)` and a later one at `[middle, end)`. Writes their joint effect to
 * `out` at `first` and returns its end. One pass: every cursor into the later map only moves forward.
 */
function composeInto(maps: PositionMap, start: number, middle: number, end: number, out: PositionMap, first: number) {
  const last = middle - ENTRY;
  if (maps[middle + FROM] > Math.max(maps[last + RIGHT], maps[last + TO] + maps[last + SHIFT])) {
    return concatenate(maps, start, middle, end, out, first);
  }
  let size = first;
  let gapCursor = middle;
  let leftCursor = middle;
  let rightCursor = middle;
  let gapStart = 0;
  let shift = 0;
  for (let entry = start; ; entry += ENTRY) {
    // The positions before this entry were only shifted, so the later map's entries show through.
    const gapEnd = entry < middle ? maps[entry + FROM] - 1 : 0x3fffffff;
    while (gapStart <= gapEnd && gapCursor < end && maps[gapCursor + TO] < gapStart + shift) gapCursor += ENTRY;
    if (size > first) out[size - ENTRY + SHIFT] = shift + (gapCursor > middle ? maps[gapCursor - ENTRY + SHIFT] : 0);
    for (let at = gapCursor; gapStart <= gapEnd && at < end && maps[at + FROM] - shift <= gapEnd; at += ENTRY) {
      const from = Math.max(gapStart, maps[at + FROM] - shift);
      const to = Math.min(gapEnd, maps[at + TO] - shift);
      size = append(out, first, size, from, to, maps[at + LEFT], maps[at + RIGHT]);
      out[size - ENTRY + SHIFT] = shift + maps[at + SHIFT];
    }
    if (entry >= middle) return size;

    while (leftCursor < end && maps[leftCursor + TO] < maps[entry + LEFT]) leftCursor += ENTRY;
    while (rightCursor < end && maps[rightCursor + TO] < maps[entry + RIGHT]) rightCursor += ENTRY;
    const left = mapAt(maps, middle, end, leftCursor, maps[entry + LEFT], LEFT);
    const right = mapAt(maps, middle, end, rightCursor, maps[entry + RIGHT], RIGHT);
    size = append(out, first, size, maps[entry + FROM], maps[entry + TO], left, right);
    gapStart = maps[entry + TO] + 1;
    shift = maps[entry + SHIFT];
  }
}

/** A later entry can be cut by each earlier one, so composing at most doubles the entries. */
const GROWTH = 2;
const SCRATCH_SIZE = 8192;
let scratch: [PositionMap, PositionMap] | undefined;

function workspace(size: number): [PositionMap, PositionMap] {
  if (size > SCRATCH_SIZE) return [new Int32Array(size / GROWTH), new Int32Array(size)];
  scratch ??= [new Int32Array(SCRATCH_SIZE), new Int32Array(SCRATCH_SIZE)];
  return scratch;
}

/** The map of `earlier`'s edits followed by `later`'s. Linear. */
export function composeMaps(earlier: PositionMap, later: PositionMap): PositionMap {
  const end = earlier.length + later.length;
  const [both, out] = workspace(end * GROWTH);
  both.set(earlier);
  both.set(later, earlier.length);
  return out.slice(0, composeInto(both, 0, earlier.length, end, out, 0));
}

/** How many edits `mapOfEdits` takes: a power of two. */
export const EDITS_PER_MAP = 128;
const mapEnds = new Int32Array(EDITS_PER_MAP);

/** The map of `EDITS_PER_MAP` edits, each given as its start, its end and the length that it inserts. */
export function mapOfEdits(edits: readonly number[]): PositionMap {
  let [maps, out] = workspace(0);
  for (let i = 0; i < EDITS_PER_MAP; i++) {
    const start = edits[i * 3];
    const end = edits[i * 3 + 1];
    const inserted = edits[i * 3 + 2];
    const at = i * ENTRY;
    mapEnds[i] = append(maps, at, at, start, Math.max(start, end - 1), start, start === end ? start + inserted : start);
    maps[at + SHIFT] = inserted - (end - start);
  }
  for (let count = EDITS_PER_MAP; count > 1; count >>= 1) {
    for (let i = 0, start = 0, size = 0; i < count; i += 2) {
      size = composeInto(maps, start, mapEnds[i], mapEnds[i + 1], out, size);
      start = mapEnds[i + 1];
      mapEnds[i >> 1] = size;
    }
    [maps, out] = [out, maps];
  }
  return maps.slice(0, mapEnds[0]);
}
