// UTF-16 text in the leaves of a counted tree.
//
// To read it: `seek(text, cp)` gives a chunk that starts at `text.cursorStart`, with `size` units at
// `unitsOf(chunk)` and links to its neighbours. A vector load may overrun a chunk by 64 bytes either way, and
// reads rubbish there. A CR LF or a surrogate pair may straddle two chunks.
import { release, reserve } from "../memory/heap";
import { WINDOW } from "../memory/window";
import {
  absorbNextLeaf,
  BRANCH_BYTES_PER_LEAF,
  createLeaf,
  createTree,
  descend,
  foundSize,
  LEAF_HEADER,
  Leaf,
  removeLeaf,
  resize,
  SPLIT_BYTES,
  seek,
  seekGap,
  setCursor,
  setSoleLeaf,
  splitLeaf,
  Tree,
} from "./tree";

/** With the leaf's header and the allocator's, a chunk takes 4 KiB. */
export const CHUNK_UNITS: i32 = TINY_CHUNKS ? 8 : 2032;
/** Bulk text leaves a little room, so that the first edit of a chunk does not split it. */
const FILL_UNITS: i32 = CHUNK_UNITS - (CHUNK_UNITS >> 4);
/** A text's first chunk starts small and doubles, so that a tiny document stays tiny. */
const FIRST_CHUNK_UNITS: i32 = TINY_CHUNKS ? 2 : 32;
const BYTES_PER_CHUNK: usize = LEAF_HEADER + CHUNK_UNITS * 2 + 32 + BRANCH_BYTES_PER_LEAF;

/** A chunk is cut at the caret after this many insertions in a row, unless little follows the caret. */
const TYPED_BEFORE_CUT = 2;
const SHORT_TAIL: i32 = CHUNK_UNITS >> 4;

let revisions: u32 = 0;
/** Where the last edit ended, and how many have each begun where the one before ended. */
let typingEnd = -1;
let editsInRow = 0;

/** @inline */
export function unitsOf(chunk: Leaf): usize {
  return changetype<usize>(chunk) + LEAF_HEADER;
}

/** @inline */
export function addressIn(chunk: Leaf, offset: i32): usize {
  return unitsOf(chunk) + ((<usize>offset) << 1);
}

/** @inline */
function copyUnits(target: usize, source: usize, count: i32): void {
  memory.copy(target, source, (<usize>count) << 1);
}

/** @inline */
function capacityOf(chunk: Leaf): i32 {
  return chunk.extra;
}

function createChunk(capacity: i32): Leaf {
  return createLeaf((<usize>capacity) << 1, capacity);
}

export function chunkUnits(): i32 {
  return CHUNK_UNITS;
}

/** An upper bound on the memory that inserting `count` units takes. */
export function textBytes(count: i32): usize {
  return <usize>(count / FILL_UNITS + 3) * BYTES_PER_CHUNK + SPLIT_BYTES;
}

/**
 * A text of the window's first `count` units, which fit a chunk. It expects about `expected` in all, and no fewer.
 * Null when memory is full.
 */
export function createText(count: i32, expected: i32): Tree | null {
  if (!reserve(0)) return null;
  const chunk = createChunk(min(expected + FIRST_CHUNK_UNITS, CHUNK_UNITS));
  chunk.size = count;
  copyUnits(unitsOf(chunk), WINDOW, count);
  const text = createTree(chunk);
  text.revision = ++revisions;
  return text;
}

/** The unit at `cp`, which must lie in the text. */
export function unitAt(text: Tree, cp: i32): u32 {
  const chunk = seek(text, cp);
  return load<u16>(addressIn(chunk, cp - text.cursorStart));
}

/** Copies `[start, end)` to `target`. */
export function readText(text: Tree, start: i32, end: i32, target: usize): void {
  let chunk = seek(text, start);
  let offset = start - text.cursorStart;
  for (let copied = 0; copied < end - start; offset = 0) {
    const count = min(chunk.size - offset, end - start - copied);
    copyUnits(target + ((<usize>copied) << 1), addressIn(chunk, offset), count);
    copied += count;
    chunk = changetype<Leaf>(chunk.next);
  }
}

/** The address of `[start, end)`, which fits the window: in its chunk if it lies in one, else copied to the window. */
export function viewText(text: Tree, start: i32, end: i32): usize {
  const isNear = <u32>(start - text.cursorStart) < <u32>CHUNK_UNITS;
  const chunk = isNear ? seek(text, start) : descend(text, start);
  if (end - text.cursorStart <= (isNear ? chunk.size : foundSize)) return addressIn(chunk, start - text.cursorStart);
  readText(text, start, end, WINDOW);
  return WINDOW;
}

/** A chunk's paragraph tally depends on whether the next chunk starts with LF. @inline */
function touchSeam(text: Tree, chunk: Leaf, offset: i32): void {
  const previous = chunk.previous;
  if (offset === 0 && previous) resize(text, previous, 0);
}

/** Overwrites the unit at `cp` in place and returns the old one. */
export function setUnit(text: Tree, cp: i32, unit: u32): u32 {
  const chunk = seek(text, cp);
  const offset = cp - text.cursorStart;
  const old = <u32>load<u16>(addressIn(chunk, offset));
  store<u16>(addressIn(chunk, offset), <u16>unit);
  resize(text, chunk, 0);
  touchSeam(text, chunk, offset);
  text.revision = ++revisions;
  return old;
}

/** Overwrites `count` units at `cp` with those at `source`. */
export function overwriteText(text: Tree, cp: i32, source: usize, count: i32): void {
  for (let done = 0; done < count; ) {
    const chunk = seek(text, cp + done);
    const offset = cp + done - text.cursorStart;
    const portion = min(chunk.size - offset, count - done);
    spliceChunk(text, chunk, offset, portion, source + ((<usize>done) << 1), portion);
    done += portion;
  }
}

/** Replaces `removed` units at `offset` by `count` from `source`, in a chunk that has the room. @inline */
function spliceChunk(text: Tree, chunk: Leaf, offset: i32, removed: i32, source: usize, count: i32): void {
  const at = addressIn(chunk, offset);
  const tail = chunk.size - offset - removed;
  if (count !== removed && tail > 0) copyUnits(at + ((<usize>count) << 1), at + ((<usize>removed) << 1), tail);
  // memory.copy is a call out of WebAssembly, too dear for a keystroke.
  if (count === 1) store<u16>(at, load<u16>(source));
  else if (count > 1) copyUnits(at, source, count);
  resize(text, chunk, count - removed);
  touchSeam(text, chunk, offset);
  text.revision = ++revisions;
}

/** Moves the units from `offset` on into a new chunk after this one. */
function splitChunk(text: Tree, chunk: Leaf, offset: i32): Leaf {
  const added = createChunk(CHUNK_UNITS);
  copyUnits(unitsOf(added), addressIn(chunk, offset), chunk.size - offset);
  splitLeaf(text, chunk, added, chunk.size - offset);
  return added;
}

function enlargeSoleChunk(text: Tree, chunk: Leaf, needed: i32): Leaf {
  const larger = createChunk(min(max(needed, capacityOf(chunk) << 1), CHUNK_UNITS));
  copyUnits(unitsOf(larger), unitsOf(chunk), chunk.size);
  larger.size = chunk.size;
  release(changetype<usize>(chunk));
  setSoleLeaf(text, larger);
  return larger;
}

/** Merges the chunk at `start` with the next if the two are small. */
function joinChunks(text: Tree, chunk: Leaf, start: i32): bool {
  const next = chunk.next;
  if (!next || chunk.size + next.size > (CHUNK_UNITS * 3) >> 2) return false;
  copyUnits(addressIn(chunk, chunk.size), unitsOf(next), next.size);
  absorbNextLeaf(text, chunk, start);
  return true;
}

/** Ends the cursor's chunk where somebody is typing, so that their next keys move no text. */
function cutAtCaret(text: Tree, chunk: Leaf, offset: i32): void {
  if (capacityOf(chunk) < CHUNK_UNITS || offset === 0 || !reserve(textBytes(0))) return;
  const start = text.cursorStart;
  const previous = chunk.previous;
  // Each half joins its other neighbour if it can, so that old cuts do not pile up.
  joinChunks(text, splitChunk(text, chunk, offset), start + offset);
  if (!previous || !joinChunks(text, previous, start - previous.size)) setCursor(text, chunk, start);
}

/** Cuts the chunk at `offset`, then pours the new units in after the cut. */
function insertBulk(text: Tree, first: Leaf, offset: i32, source: usize, count: i32): void {
  let chunk = first;
  let start = text.cursorStart;
  if (offset < chunk.size) splitChunk(text, chunk, offset);
  for (let poured = 0; poured < count; ) {
    if (chunk.size >= FILL_UNITS) {
      start += chunk.size;
      chunk = splitChunk(text, chunk, chunk.size);
    }
    const portion = min(FILL_UNITS - chunk.size, count - poured);
    spliceChunk(text, chunk, chunk.size, 0, source + ((<usize>poured) << 1), portion);
    poured += portion;
  }
  setCursor(text, chunk, start);
  joinChunks(text, chunk, start);
}

/** Inserts `count` units from `source`. False, with nothing changed, when memory is full. */
export function insertText(text: Tree, cp: i32, source: usize, count: i32): bool {
  let chunk = seekGap(text, cp);
  if (chunk.size + count > capacityOf(chunk)) {
    if (!reserve(textBytes(count))) return false;
    if (capacityOf(chunk) < CHUNK_UNITS) chunk = enlargeSoleChunk(text, chunk, chunk.size + count);
    if (chunk.size + count > CHUNK_UNITS) {
      if (count > CHUNK_UNITS >> 2 || cp === text.size) {
        insertBulk(text, chunk, cp - text.cursorStart, source, count);
        return true;
      }
      const upper = splitChunk(text, chunk, chunk.size >> 1);
      const upperStart = text.cursorStart + chunk.size;
      if (cp > upperStart) setCursor(text, upper, upperStart);
      chunk = text.cursor;
    }
  }
  spliceChunk(text, chunk, cp - text.cursorStart, 0, source, count);
  return true;
}

/** Removes `[start, end)`. It allocates nothing, so it cannot fail. */
export function removeText(text: Tree, start: i32, end: i32): void {
  for (let left = end - start; left > 0; ) {
    const chunk = seek(text, start);
    const offset = start - text.cursorStart;
    const count = min(chunk.size - offset, left);
    spliceChunk(text, chunk, offset, count, 0, 0);
    if (chunk.size === 0) removeLeaf(text, chunk, start);
    left -= count;
  }
  const chunk = seek(text, max(start - 1, 0));
  const chunkStart = text.cursorStart;
  const previous = chunk.previous;
  joinChunks(text, chunk, chunkStart);
  if (previous) joinChunks(text, previous, chunkStart - previous.size);
}

/** Replaces `[start, end)` by `count` units from `source`. False, with nothing changed, when memory is full. */
export function replaceUnits(text: Tree, start: i32, end: i32, source: usize, count: i32): bool {
  const chunk = seekGap(text, start);
  const offset = start - text.cursorStart;
  const removed = end - start;
  const size = chunk.size + count - removed;
  const staysLarge = count >= removed || size > CHUNK_UNITS >> 2;
  if (offset + removed <= chunk.size && size <= capacityOf(chunk) && staysLarge) {
    spliceChunk(text, chunk, offset, removed, source, count);
    editsInRow = start === typingEnd ? editsInRow + 1 : 0;
    typingEnd = start + count;
    if (editsInRow === TYPED_BEFORE_CUT && size - offset - count > SHORT_TAIL) cutAtCaret(text, chunk, offset + count);
    return true;
  }
  if (count > removed && !insertText(text, end, source + ((<usize>removed) << 1), count - removed)) return false;
  overwriteText(text, start, source, min(count, removed));
  if (count < removed) removeText(text, start + count, end);
  return true;
}
