// Where a series of edits takes each position. The core composes maps, and assembly/buffer/position-maps.ts gives
// their layout. They are kept here, so that they are collected with the last range that needs them.
import { core, heapI32, loadCore, resultsIndex, windowAddress } from "./core.js";
import type { StagedReplacements } from "./replacements.js";

export type PositionMap = Int32Array;

const FROM = 0;
const TO = 1;
export const LEFT = 2;
export const RIGHT = 3;
const SHIFT = 4;
const ENTRY = 5;

const NO_EDITS: PositionMap = new Int32Array(0);

/** The most edits that `mapOfEdits` takes. */
export const EDITS_PER_MAP = 128;

/** Where `cp` goes, if it stays in front of text inserted at it (`LEFT`) or is pushed along. Logarithmic. */
export function mapPosition(map: PositionMap, cp: number, side: typeof LEFT | typeof RIGHT): number {
  let low = 0;
  for (let high = map.length / ENTRY; low < high; ) {
    const middle = (low + high) >> 1;
    if (map[middle * ENTRY + TO] < cp) low = middle + 1;
    else high = middle;
  }
  const entry = low * ENTRY;
  if (entry < map.length && map[entry + FROM] <= cp) return map[entry + side];
  return entry > 0 ? cp + map[entry - ENTRY + SHIFT] : cp;
}

/** The map of `earlier`'s edits followed by `later`'s; null if the core has no memory to work in. Linear. */
export function composeMaps(earlier: PositionMap, later: PositionMap): PositionMap | null {
  if (earlier.length === 0 || later.length === 0) return earlier.length === 0 ? later : earlier;
  const bytes = earlier.byteLength + later.byteLength;
  const start = bytes < 2 ** 30 ? core.allocate(bytes * 3) >>> 0 : 0;
  if (start === 0) return null;
  const middle = start + earlier.byteLength;
  const end = start + bytes;
  heapI32.set(earlier, start >>> 2);
  heapI32.set(later, middle >>> 2);
  const map = heapI32.slice(end >>> 2, core.composeMaps(start, middle, end, end) >>> 2);
  core.release(start);
  return map;
}

/** The map of up to `EDITS_PER_MAP` edits, each given as its start, its end and the length that it inserts. */
export function mapOfEdits(edits: readonly number[]): PositionMap {
  if (edits.length === 0) return NO_EDITS;
  const first = loadCore().editsAddress() >>> 2;
  heapI32.set(edits, first);
  const end = core.mapEdits(edits.length / 3);
  return heapI32.slice(heapI32[resultsIndex] >>> 2, end >>> 2);
}

/** The map of replacements, no two of which start at one position. Linear. */
export function mapOfReplacements({ address, count }: StagedReplacements): PositionMap {
  const map = new Int32Array(count * ENTRY);
  const window = windowAddress >>> 2;
  for (let done = 0; done < count; ) {
    const entries = core.mapSpans(address, done, done > 0 ? map[(done - 1) * ENTRY + SHIFT] : 0);
    map.set(heapI32.subarray(window, window + entries * ENTRY), done * ENTRY);
    done += entries;
  }
  return map;
}
