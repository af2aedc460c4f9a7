// Finding a wildcard pattern. One pass of the automaton finds the far end of the match, and a pass in the other
// direction from there finds the near end.
import { addressIn } from "../buffer/text";
import { Tree } from "../buffer/tree";
import { codePointStart, unitsIn } from "../units/code-points";
import {
  BACKWARD,
  BEGINS,
  FINISHED,
  FLAGS,
  IDLE,
  MATCHED,
  makeTransition,
  SEEKS,
  State,
  stateFor,
  TRANSITIONS,
  UNKNOWN,
} from "./automaton";
import { checkpointShift, FREE_OVERRUN, isDeadEnd, settleDeadEnds } from "./dead-ends";
import { findLiteral } from "./literal";
import { edgeSet, Pattern } from "./pattern";
import { scanSet } from "./set-scan";
import { kindOf, symbolOf } from "./symbols";
import { characterAt, seekAhead } from "./walk";

/** A skip costs about as much as reading this many units. Skipping pauses when it has not been paying. */
const SKIP_COST = 24;
const MAX_CREDIT = 512;

/** The end of the last match that `findPattern` found. */
export let patternMatchEnd = 0;

/** The next position towards `limit` at which a match may begin, in the direction of reading; else `limit`. */
function skip(pattern: Pattern, text: Tree, cp: i32, limit: i32, backward: bool): i32 {
  const literal = backward ? pattern.suffix : pattern.prefix;
  if (literal) {
    const start = findLiteral(literal, text, min(cp, limit), max(cp, limit), backward);
    return start < 0 ? limit : backward ? start + literal.length : start;
  }
  const set = edgeSet(pattern, backward);
  return set ? scanSet(set, text, cp, limit, false) : cp;
}

function startState(pattern: Pattern, text: Tree, cp: i32, mode: u32): usize {
  const behind = mode & BACKWARD ? cp : cp - 1;
  const kind = pattern.hasAssertions ? kindOf(pattern, text, behind, characterAt(text, behind)) : 0;
  return changetype<usize>(stateFor(pattern, mode | kind, 0));
}

// What `followKnown` leaves besides its result.
let reachedState: usize = 0;
let matchedAddress: usize = 0;

/** The hot loop: follows transitions that are made and have none of `stops`, and returns the address it got to. */
function followKnown(symbolOfUnit: usize, start: usize, from: usize, end: usize, step: i32, stops: usize): usize {
  let state = start;
  let matched: usize = 0;
  let address = from;
  for (; address !== end; address += step) {
    const symbol = <usize>load<u8>(symbolOfUnit + load<u16>(address));
    const transition = load<usize>(state + (symbol << 2), TRANSITIONS);
    if (transition & stops) break;
    matched = select(address, matched, transition & MATCHED);
    state = transition & ~FLAGS;
  }
  reachedState = state;
  matchedAddress = matched;
  return address;
}

/** Reads from `from` towards `limit`, and returns where the preferred match ends in that direction, or -1. */
function run(pattern: Pattern, text: Tree, from: i32, limit: i32, mode: u32): i32 {
  const backward = (mode & BACKWARD) !== 0;
  const shift = checkpointShift(pattern);
  let cp = from;
  let found = -1;
  let credit = SKIP_COST * 4;
  let checkpoint = cp >> shift;
  let hasNoted = false;
  let isIdle = (mode & SEEKS) !== 0;
  let state: usize = isIdle ? 0 : startState(pattern, text, cp, mode);
  while (true) {
    if (isIdle) {
      const next = skip(pattern, text, cp, limit, backward);
      if (next === limit) return -1;
      credit = min(credit + abs(next - cp) - SKIP_COST, MAX_CREDIT);
      cp = next;
      state = startState(pattern, text, cp, mode);
      isIdle = false;
    }
    if (!backward && cp >> shift !== checkpoint) {
      checkpoint = cp >> shift;
      if (found >= 0 && cp - found > FREE_OVERRUN) {
        hasNoted = true;
        if (isDeadEnd(pattern, text, limit, checkpoint, changetype<State>(state))) break;
      }
    }
    if (cp !== limit) {
      const chunk = seekAhead(text, cp - <i32>backward);
      const offset = cp - text.cursorStart;
      const count = backward
        ? min(offset, cp - limit)
        : min(chunk.size - offset, min(limit, (checkpoint + 1) << shift) - cp);
      const address = addressIn(chunk, offset - <i32>backward);
      const step = backward ? -2 : 2;
      const end = address + count * step;
      const reached = followKnown(
        pattern.symbolOfUnit,
        state,
        address,
        end,
        step,
        credit > 0 ? FINISHED | IDLE : FINISHED,
      );
      state = reachedState;
      if (matchedAddress) found = cp + (<i32>(matchedAddress - address) >> 1);
      cp += <i32>(reached - address) >> 1;
      if (reached === end) {
        credit = min(credit + (count >> 5), MAX_CREDIT);
        continue;
      }
    }
    // At the limit, the character beyond it only tells whether a match ends here.
    const code = characterAt(text, cp - <i32>backward);
    const symbol = symbolOf(pattern, text, cp - <i32>backward, code);
    let transition = load<usize>(state + (symbol << 2), TRANSITIONS);
    if (transition === UNKNOWN) transition = makeTransition(pattern, changetype<State>(state), symbol);
    if (transition & MATCHED) found = cp;
    if (transition & FINISHED || cp === limit) break;
    cp += backward ? -unitsIn(code) : unitsIn(code);
    state = transition & ~FLAGS;
    isIdle = (transition & IDLE) !== 0 && credit > 0;
  }
  if (hasNoted) settleDeadEnds(pattern, found);
  return found;
}

/** The start of the first (backward: last-starting) match of whole characters within `[from, to)`, or -1. */
export function findPattern(pattern: Pattern, text: Tree, from: i32, to: i32, backward: bool): i32 {
  const first = codePointStart(text, from) === from ? from : from + 1;
  const last = codePointStart(text, to);
  if (first >= last) return -1;
  if (backward) {
    const start = run(pattern, text, last, first, BACKWARD | BEGINS | SEEKS);
    if (start >= 0) patternMatchEnd = run(pattern, text, start, last, BEGINS);
    return start;
  }
  patternMatchEnd = run(pattern, text, first, last, BEGINS | SEEKS);
  return patternMatchEnd < 0 ? -1 : run(pattern, text, patternMatchEnd, first, BACKWARD | BEGINS);
}
