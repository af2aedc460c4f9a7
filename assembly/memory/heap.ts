// The allocator: segregated free lists over boundary-tagged blocks, which merge as soon as they are freed.
// It answers 0 where AssemblyScript's own would trap, because one trap would take every document with it.
import { onMemoryGrown } from "./host";

/** The payload starts at `nextFree`. A block of size 0 that is never free ends the heap. */
@unmanaged
class Block {
  previousSize: usize;
  /** Bytes, header included; the low bit is FREE. */
  tag: usize;
  nextFree: Block | null;
  previousFree: Block | null;
}

const HEADER: usize = 8;
const GRAIN: usize = 16;
const FREE: usize = 1;
const PAGE_BITS = 16;
const LARGEST_BLOCK: usize = 0xf0000000;
/** Unused bytes at the top of memory, so that a vector load may overrun any block. */
const MARGIN: usize = 128;
/** Held back from growing edits, so that deleting, which may rebalance a tree, always succeeds. */
const HEADROOM: usize = 32768;

/** Four bins to each power of two. */
const BIN_COUNT = 128;
const BINS: usize = memory.data(BIN_COUNT * 4, 16);
/** One bit for each bin that has a block. */
const OCCUPIED: usize = memory.data(BIN_COUNT / 8, 16);

let sentinel: usize = 0;
let bytesUsed: usize = 0;
/** One page short of 4 GiB, so that no address wraps. */
let pageLimit: i32 = 65535;

/** @inline */
function sizeOf(block: Block): usize {
  return block.tag & ~FREE;
}

/** @inline */
function following(block: Block): Block {
  return changetype<Block>(changetype<usize>(block) + sizeOf(block));
}

/** @inline */
function binOf(size: usize): u32 {
  const power = 31 - clz(<u32>size);
  return (power << 2) | ((<u32>size >> (power - 2)) & 3);
}

/** @inline */
function firstIn(bin: u32): Block | null {
  return load<Block | null>(BINS + (bin << 2));
}

function setFirst(bin: u32, block: Block | null): void {
  store<usize>(BINS + (bin << 2), changetype<usize>(block));
  const word = OCCUPIED + ((bin >> 5) << 2);
  const bit = (<u32>1) << (bin & 31);
  store<u32>(word, block ? load<u32>(word) | bit : load<u32>(word) & ~bit);
}

function addFree(block: Block, size: usize): void {
  block.tag = size | FREE;
  following(block).previousSize = size;
  const bin = binOf(size);
  const first = firstIn(bin);
  block.previousFree = null;
  block.nextFree = first;
  if (first) first.previousFree = block;
  setFirst(bin, block);
}

function removeFree(block: Block): void {
  const next = block.nextFree;
  const previous = block.previousFree;
  if (next) next.previousFree = previous;
  if (previous) previous.nextFree = next;
  else setFirst(binOf(sizeOf(block)), next);
}

function mergeAndFree(block: Block): void {
  let size = sizeOf(block);
  const next = following(block);
  if (next.tag & FREE) {
    removeFree(next);
    size += sizeOf(next);
  }
  let first = block;
  const previous = changetype<Block>(changetype<usize>(block) - block.previousSize);
  if (block.previousSize && previous.tag & FREE) {
    removeFree(previous);
    size += sizeOf(previous);
    first = previous;
  }
  addFree(first, size);
}

function findFree(size: usize): Block | null {
  const bin = binOf(size);
  const sameBin = firstIn(bin);
  if (sameBin && sizeOf(sameBin) >= size) return sameBin;
  for (let from = bin + 1; from < <u32>BIN_COUNT; from = (from | 31) + 1) {
    const bits = load<u32>(OCCUPIED + ((from >> 5) << 2)) >> (from & 31);
    if (bits) return firstIn(from + ctz(bits));
  }
  return null;
}

/** Grows the memory until its last block is free and holds `size` bytes. */
function grow(size: usize): Block | null {
  if (!sentinel) sentinel = (__heap_base + GRAIN) & ~(GRAIN - 1);
  const added = changetype<Block>(sentinel);
  const last = changetype<Block>(sentinel - added.previousSize);
  const spare: u64 = last.tag & FREE ? sizeOf(last) : 0;
  if (spare >= <u64>size) return last;
  const pages = memory.size();
  const needed = max(<i32>((<u64>sentinel + size - spare + MARGIN) >> PAGE_BITS) + 1 - pages, 1);
  if (pages + needed > pageLimit) return null;
  // Each growth costs the host a new buffer and often a collection, so take an eighth at a time.
  const wanted = min(max(needed, max(pages >> 3, 8)), pageLimit - pages);
  if (memory.grow(wanted) < 0 && memory.grow(needed) < 0) return null;
  onMemoryGrown();
  sentinel = ((<usize>memory.size()) << PAGE_BITS) - MARGIN;
  added.tag = sentinel - changetype<usize>(added);
  mergeAndFree(added);
  return changetype<Block>(sentinel - changetype<Block>(sentinel).previousSize);
}

/** @inline */
function findOrGrow(size: usize): Block | null {
  const block = findFree(size);
  return block ? block : grow(size);
}

/** The address of `bytes` uninitialised bytes, aligned to 8, or 0 when memory is full. */
export function allocate(bytes: usize): usize {
  if (bytes > LARGEST_BLOCK) return 0;
  let size = (bytes + HEADER + GRAIN - 1) & ~(GRAIN - 1);
  const block = findOrGrow(size);
  if (!block) return 0;
  removeFree(block);
  const rest = sizeOf(block) - size;
  if (rest < 2 * GRAIN) size += rest;
  block.tag = size;
  following(block).previousSize = size;
  if (rest >= 2 * GRAIN) addFree(following(block), rest);
  bytesUsed += size;
  return changetype<usize>(block) + HEADER;
}

/** Frees what `allocate` returned. 0 is ignored. */
export function release(address: usize): void {
  if (!address) return;
  const block = changetype<Block>(address - HEADER);
  bytesUsed -= sizeOf(block);
  mergeAndFree(block);
}

/** Whether the next allocations, up to `bytes` in all, are sure to succeed. Grows the memory to make it so. */
export function reserve(bytes: usize): bool {
  return bytes <= LARGEST_BLOCK && findOrGrow((bytes + HEADROOM) & ~(GRAIN - 1)) !== null;
}

export function heapBytesUsed(): f64 {
  return <f64>bytesUsed;
}

/** Stops the memory growing past `pages` pages of 64 KiB. */
export function limitHeap(pages: i32): void {
  pageLimit = min(pages, 65535);
}

/** Grows the memory in one step ahead of a bulk job of about `bytes`, unless that much is already free. */
export function prepareHeap(bytes: usize): void {
  const free = sentinel - min(sentinel, __heap_base + bytesUsed);
  if (bytes > free) reserve(bytes - free);
}
