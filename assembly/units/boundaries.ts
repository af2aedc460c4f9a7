// Steps between the boundaries of a story's words, sentences and clusters: the kinds TOM_WORD, TOM_SENTENCE and
// GRAPHEME. The machines only read forward, so each walk first backs up to a character that needs no context.
import { addressIn, CHUNK_UNITS, unitsOf } from "../buffer/text";
import { seek, Tree } from "../buffer/tree";
import { setResult } from "../memory/window";
import { breakerPosition, feedBreaker, finishBreaker, isBreakerUndecided, startBreaker } from "../unicode/breaker";
import { GRAPHEME } from "../unicode/generated/machines";
import { classIn, machineOf } from "../unicode/machines";
import { codePointAt, codePointStart } from "./code-points";
import { flagStart, isRegionalIndicator } from "./flags";

const FOUND: usize = memory.data((CHUNK_UNITS + 2) * 4, 16);
/** The most units that a backward walk reads at a time. */
const LONGEST_STRIDE: i32 = TINY_CHUNKS ? 16 : 4096;

/** How many steps the last walk took, and where its first one led. */
let steps: i32 = 0;
let firstStop: i32 = 0;

/** A position at or before `cp` from which the machine, started afresh, finds every later boundary. */
function restartPoint(text: Tree, kind: u32, cp: i32): i32 {
  const machine = machineOf(kind);
  for (let at = codePointStart(text, cp); at > 0; at = codePointStart(text, at - 1)) {
    const code = codePointAt(text, at);
    if (classIn(machine, code) < machine.resettingClasses) return at;
    if (kind === GRAPHEME && isRegionalIndicator(code)) return flagStart(text, at);
  }
  return 0;
}

/** Feeds the breaker from the next chunk, up to about `limit`, and returns the number of boundaries in FOUND. @inline */
function readOn(text: Tree, limit: i32, wanted: i32): i32 {
  const chunk = seek(text, breakerPosition);
  const offset = breakerPosition - text.cursorStart;
  const source = addressIn(chunk, offset);
  const count = min(chunk.size - offset, max(limit - breakerPosition + 1, 2));
  const next = chunk.next;
  const after = offset + count === chunk.size ? (next ? unitsOf(next) : 0) : source + ((<usize>count) << 1);
  return feedBreaker(source, count, after ? load<u16>(after) : 0, FOUND, wanted);
}

/** Takes up to `count` steps from `cp` to boundaries no later than `limit`, reading from the restart point `origin`. */
function walkForward(text: Tree, kind: u32, origin: i32, cp: i32, count: i32, limit: i32): i32 {
  let reached = cp;
  steps = 0;
  startBreaker(kind, origin);
  for (let ended = false; !ended && steps < count && (breakerPosition <= limit || isBreakerUndecided()); ) {
    ended = breakerPosition === text.size;
    const found = ended ? finishBreaker(FOUND) : readOn(text, limit, count - steps);
    let first = 0;
    while (first < found && load<i32>(FOUND + (first << 2)) <= cp) first++;
    let end = first + min(found - first, count - steps);
    while (end > first && load<i32>(FOUND + ((end - 1) << 2)) > limit) end--;
    if (end === first) continue;
    if (steps === 0) firstStop = load<i32>(FOUND + (first << 2));
    steps += end - first;
    reached = load<i32>(FOUND + ((end - 1) << 2));
  }
  return reached;
}

/** Takes up to `count` steps back from `cp` to boundaries no earlier than `limit`, reading in growing strides. */
function walkBackward(text: Tree, kind: u32, cp: i32, count: i32, limit: i32): i32 {
  let reached = cp;
  let left = count;
  let last = cp - 1;
  for (let stride = kind === GRAPHEME ? 1 : 8; last >= max(limit, 1); stride = min(stride << 1, LONGEST_STRIDE)) {
    const origin = restartPoint(text, kind, max(last - stride, max(limit - 1, 0)));
    const before = max(origin, limit - 1);
    const latest = walkForward(text, kind, origin, before, i32.MAX_VALUE, last);
    if (steps >= left) {
      reached = left === 1 ? latest : walkForward(text, kind, origin, before, steps - left + 1, last);
      steps = count;
      return reached;
    }
    if (steps > 0) reached = firstStop;
    left -= steps;
    last = before;
  }
  const reachesStart = cp > 0 && limit <= 0;
  steps = count - left + i32(reachesStart);
  return reachesStart ? 0 : reached;
}

/**
 * Takes up to `|count|` steps from `cp`, backward if it is negative, to no boundary beyond `limit`. It returns where
 * they lead, and puts their signed number in result 0.
 */
export function skipUnits(text: Tree, kind: u32, cp: i32, count: i32, limit: i32): i32 {
  let reached = cp;
  steps = 0;
  if (count < 0) reached = walkBackward(text, kind, cp, -count, limit);
  else if (cp < text.size)
    reached = walkForward(text, kind, restartPoint(text, kind, cp), cp, count, min(limit, text.size));
  setResult(0, count < 0 ? -steps : steps);
  return reached;
}
