// Runs of equal values over a text's positions, in the leaves of a counted tree. A run is 8 bytes: its length,
// then its value. No run is empty, and neighbours always differ, across leaves too.
import { reserve } from "../memory/heap";
import { setResult, WINDOW, WINDOW_UNITS } from "../memory/window";
import { Spans } from "./spans";
import {
  absorbNextLeaf,
  BRANCH_BYTES_PER_LEAF,
  createLeaf,
  createTree,
  LEAF_HEADER,
  Leaf,
  removeLeaf,
  resize,
  SPLIT_BYTES,
  seek,
  seekGap,
  splitLeaf,
  Tree,
} from "./tree";

const LEAF_RUNS: i32 = TINY_CHUNKS ? 4 : 60;
const RUN_BYTES: usize = 8;
const LEAF_BYTES: usize = <usize>LEAF_RUNS * RUN_BYTES;

@unmanaged
class Run {
  length: i32;
  value: i32;
}

// Where `locate` found its run; the leaf is the tree's cursor.
let foundIndex: i32 = 0;
let foundStart: i32 = 0;

/** @inline */
function runIn(leaf: Leaf, index: i32): Run {
  return changetype<Run>(changetype<usize>(leaf) + LEAF_HEADER + <usize>index * RUN_BYTES);
}

/** @inline */
function countIn(leaf: Leaf): i32 {
  return leaf.extra;
}

/** @inline */
function copyRuns(target: Run, source: Run, count: i32): void {
  memory.copy(changetype<usize>(target), changetype<usize>(source), <usize>count * RUN_BYTES);
}

/** The run that holds `position`. For the tree's size, the free slot after the last run. */
function locate(runs: Tree, position: i32): Run {
  const leaf = seek(runs, position);
  const count = countIn(leaf);
  let start = runs.cursorStart;
  let index = 0;
  for (; index < count; index++) {
    const end = start + runIn(leaf, index).length;
    if (end > position) break;
    start = end;
  }
  foundIndex = index;
  foundStart = start;
  return runIn(leaf, index);
}

/** An upper bound on the memory that `count` more runs take. */
export function runBytes(count: i32): usize {
  return <usize>(count / (LEAF_RUNS >> 1) + 4) * (LEAF_HEADER + LEAF_BYTES + 32 + BRANCH_BYTES_PER_LEAF) + SPLIT_BYTES;
}

/** One run of `length`, or null when memory is full. */
export function createRuns(length: i32, value: i32): Tree | null {
  if (!reserve(0)) return null;
  const runs = createTree(createLeaf(LEAF_BYTES, 0));
  if (length > 0) insertRun(runs, 0, length, value);
  return runs;
}

/** The value at `position`. Its run's start and end are results 0 and 1. */
export function runAt(runs: Tree, position: i32): i32 {
  const run = locate(runs, position);
  setResult(0, foundStart);
  setResult(1, foundStart + run.length);
  return run.value;
}

function splitInHalf(runs: Tree, leaf: Leaf): void {
  const kept = countIn(leaf) >> 1;
  const added = createLeaf(LEAF_BYTES, countIn(leaf) - kept);
  copyRuns(runIn(added, 0), runIn(leaf, kept), countIn(added));
  let size = 0;
  for (let index = 0; index < countIn(added); index++) size += runIn(added, index).length;
  leaf.extra = kept;
  splitLeaf(runs, leaf, added, size);
}

/** Adds a run at `position`, cutting the one there in two if need be. */
function insertRun(runs: Tree, position: i32, length: i32, value: i32): void {
  if (countIn(seek(runs, position)) > LEAF_RUNS - 2) splitInHalf(runs, runs.cursor);
  const run = locate(runs, position);
  const leaf = runs.cursor;
  const head = position - foundStart;
  const added = head > 0 ? 2 : 1;
  copyRuns(runIn(leaf, foundIndex + added), run, countIn(leaf) - foundIndex);
  if (head > 0) {
    run.length = head;
    runIn(leaf, foundIndex + 2).length -= head;
  }
  const inserted = runIn(leaf, foundIndex + added - 1);
  inserted.length = length;
  inserted.value = value;
  leaf.extra += added;
  resize(runs, leaf, length);
}

/** Takes `[start, end)` out of the runs that hold it, which may leave equal neighbours. */
function removeSpan(runs: Tree, start: i32, end: i32): void {
  for (let left = end - start; left > 0; ) {
    locate(runs, start);
    const leaf = runs.cursor;
    const removed = min(left, runs.cursorStart + leaf.size - start);
    let kept = foundIndex;
    let index = foundIndex;
    for (let head = start - foundStart, owed = removed; owed > 0; head = 0) {
      const run = runIn(leaf, index++);
      const cut = min(run.length - head, owed);
      owed -= cut;
      if (cut === run.length) continue;
      const survivor = runIn(leaf, kept++);
      survivor.length = run.length - cut;
      survivor.value = run.value;
    }
    if (kept < index) copyRuns(runIn(leaf, kept), runIn(leaf, index), countIn(leaf) - index);
    leaf.extra -= index - kept;
    resize(runs, leaf, -removed);
    if (leaf.size === 0) removeLeaf(runs, leaf, start);
    left -= removed;
  }
}

/** Merges the leaf at `start` with the next if the two are sparse. */
function joinLeaves(runs: Tree, leaf: Leaf, start: i32): void {
  const next = leaf.next;
  if (!next || countIn(leaf) + countIn(next) > (LEAF_RUNS * 7) >> 3) return;
  copyRuns(runIn(leaf, countIn(leaf)), runIn(next, 0), countIn(next));
  leaf.extra += countIn(next);
  absorbNextLeaf(runs, leaf, start);
}

/** The common edit, typing or deleting inside one run, changes only that run's length. @inline */
function resizeInPlace(runs: Tree, start: i32, end: i32, length: i32, value: i32): bool {
  if (runs.size === 0) return false;
  const run = locate(runs, start === end && start > 0 ? start - 1 : start);
  const delta = length - (end - start);
  if (end > foundStart + run.length || run.length + delta === 0 || (length > 0 && run.value !== value)) return false;
  run.length += delta;
  resize(runs, runs.cursor, delta);
  return true;
}

/** Reading a file adds each run at the end, which needs no search while the last leaf has room. @inline */
function appendInPlace(runs: Tree, length: i32, value: i32): bool {
  const leaf = seekGap(runs, runs.size);
  const count = countIn(leaf);
  if (length === 0 || count === 0 || count === LEAF_RUNS || runIn(leaf, count - 1).value === value) return false;
  const run = runIn(leaf, leaf.extra++);
  run.length = length;
  run.value = value;
  resize(runs, leaf, length);
  return true;
}

/** Replaces `[from, to)` by `count` positions of `newValue`. The caller has reserved `runBytes(2)`. */
export function replaceRuns(runs: Tree, from: i32, to: i32, count: i32, newValue: i32): void {
  if (from === runs.size && appendInPlace(runs, count, newValue)) return;
  if (resizeInPlace(runs, from, to, count, newValue)) return;
  let start = from;
  let end = to;
  let length = count;
  let value = newValue;
  // Swallow equal neighbours, so that what goes in is one maximal run. A deletion swallows the run before it.
  if (start > 0) {
    const before = locate(runs, start - 1).value;
    if (length === 0) value = before;
    if (before === value) {
      length += start - foundStart;
      start = foundStart;
    }
  }
  if (length > 0 && end < runs.size) {
    const after = locate(runs, end);
    if (after.value === value) {
      length += foundStart + after.length - end;
      end = foundStart + after.length;
    }
  }
  removeSpan(runs, start, end);
  if (length > 0) insertRun(runs, start, length, value);
  const leaf = seek(runs, start);
  const leafStart = runs.cursorStart;
  const previous = leaf.previous;
  // Looking at the neighbours costs two cache misses, which only a sparse leaf is worth.
  if (countIn(leaf) >= LEAF_RUNS >> 1) return;
  joinLeaves(runs, leaf, leafStart);
  if (previous) joinLeaves(runs, previous, leafStart - previous.size);
}

/** Adds to the runs in the window, which end at `end`, and returns their new end. @inline */
function noteRun(end: usize, length: i32, value: i32): usize {
  const last = changetype<Run>(end - RUN_BYTES);
  if (end > WINDOW && last.value === value) {
    last.length += length;
    return end;
  }
  changetype<Run>(end).length = length;
  changetype<Run>(end).value = value;
  return end + RUN_BYTES;
}

/**
 * Gives spans their new lengths, from `first` on, for as long as each only resizes the run that holds it. `shift` takes
 * the first one's edges to their positions. Returns the index of the span that it stopped at. The runs that the others
 * covered are in the window, and result 0 is their number; result 1 is the shift of the next span.
 */
export function resizeRuns(runs: Tree, spans: Spans, first: i32, shift: i32): i32 {
  const lastNote = WINDOW + ((<usize>WINDOW_UNITS) << 1) - RUN_BYTES;
  let noted = WINDOW;
  let moved = shift;
  let index = first;
  for (let isStopped = false; !isStopped && index < spans.count; ) {
    let run = locate(runs, spans.startOf(index) + moved);
    const leaf = runs.cursor;
    const movedBefore = moved;
    // These two ends are as the spans count.
    const leafEnd = runs.cursorStart + leaf.size - moved;
    let runEnd = foundStart + run.length - moved;
    for (; index < spans.count && spans.startOf(index) < leafEnd; index++) {
      const start = spans.startOf(index);
      const end = spans.endOf(index);
      while (runEnd <= start) {
        run = changetype<Run>(changetype<usize>(run) + RUN_BYTES);
        runEnd += run.length;
      }
      const growth = spans.lengthOf(index) - (end - start);
      isStopped = end > runEnd || run.length + growth === 0 || noted > lastNote;
      if (isStopped) break;
      noted = noteRun(noted, end - start, run.value);
      run.length += growth;
      moved += growth;
    }
    resize(runs, leaf, moved - movedBefore);
  }
  setResult(0, <i32>((noted - WINDOW) / RUN_BYTES));
  setResult(1, moved);
  return index;
}
