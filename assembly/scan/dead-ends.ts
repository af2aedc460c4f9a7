// Keeps a walk over all matches linear. Having found a match, a search reads on while a preferred one is possible,
// and `a(*b){0,1}` would so read to the end of "aaaa…" once for every "a". So a search that is far past its match
// notes its threads at regular checkpoints. If it finds nothing better, those threads are dead ends, and a later
// search that brings no others to a checkpoint can stop there.
//
// `pattern.deadEnds` has a bitmap of threads for each checkpoint. Those from `firstCheckpoint` to `endCheckpoint`
// hold for one revision of one text, searched up to one limit.
import { Tree } from "../buffer/tree";
import { allocate, release } from "../memory/heap";
import { State, threadsOf } from "./automaton";
import { hasBit, setBit } from "./bits";
import { Pattern } from "./pattern";

/** A search that has read less than this past its match notes nothing. */
export const FREE_OVERRUN: i32 = TINY_CHUNKS ? 1 : 64;

/** The base-2 logarithm of the distance between checkpoints. They take at most a byte for 16 units. @inline */
export function checkpointShift(pattern: Pattern): i32 {
  return TINY_CHUNKS ? 2 : max(8, 33 - clz(pattern.backwardEntry));
}

/** Notes the threads of `state` at a checkpoint, and tells whether all were already known to be dead ends. */
export function isDeadEnd(pattern: Pattern, text: Tree, limit: i32, checkpoint: i32, state: State): bool {
  const bytes = <usize>(pattern.backwardEntry + 7) >> 3;
  const needed = <usize>((limit >> checkpointShift(pattern)) + 1) * bytes;
  let isKnown = pattern.deadEndsRevision === text.revision && pattern.deadEndsLimit === limit;
  if (needed > pattern.deadEndsBytes) {
    release(pattern.deadEnds);
    pattern.deadEnds = allocate(needed);
    pattern.deadEndsBytes = pattern.deadEnds ? needed : 0;
    if (!pattern.deadEnds) return false;
    isKnown = false;
  }
  if (!isKnown || checkpoint < pattern.firstCheckpoint || checkpoint > pattern.endCheckpoint) {
    pattern.deadEndsRevision = text.revision;
    pattern.deadEndsLimit = limit;
    pattern.firstCheckpoint = checkpoint;
    pattern.endCheckpoint = checkpoint;
  }
  const noted = pattern.deadEnds + <usize>checkpoint * bytes;
  if (checkpoint === pattern.endCheckpoint) {
    memory.fill(noted, 0, bytes);
    pattern.endCheckpoint++;
  }
  let areAllNoted = true;
  for (let i = 0; i < state.count; i++) {
    const thread = load<u16>(threadsOf(pattern, state) + (i << 1));
    if (!hasBit(noted, thread)) areAllNoted = false;
    setBit(noted, thread);
  }
  return areAllNoted;
}

/** Withdraws what was noted up to the end of a search's final match, since some of those threads led to it. */
export function settleDeadEnds(pattern: Pattern, matchEnd: i32): void {
  pattern.firstCheckpoint = max(pattern.firstCheckpoint, (matchEnd >> checkpointShift(pattern)) + 1);
}
