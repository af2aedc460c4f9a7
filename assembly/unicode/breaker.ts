// Runs a state machine over text that arrives in pieces. There is one breaker, so one text at a time.
import { combineSurrogates, isLeadSurrogate, isTrailSurrogate } from "../buffer/characters";
import { GRAPHEME, SENTENCE, TOM_SENTENCE, TOM_WORD, WORD } from "./generated/machines";
import { classIn, Machine, machineOf, Transition, transitionFrom } from "./machines";
import { BLOCK_STEP, passPlainText, plainUnits } from "./plain-text";
import { passPlainWords } from "./plain-words";
import { recordOfUnit } from "./records";

/** The most units that the machine reads between two tries of a vector path. */
const LONGEST_WAIT: i32 = 256;

let breakerKind: u32 = 0;
let machine = changetype<Machine>(0);
let state: usize = 0;
/** The position of the provisional break, while the state is undecided. */
let provisional: i32 = 0;
/** The position of the next unit to be fed. */
export let breakerPosition: i32 = 0;

/** Begins a text at `position`, where no break is reported. @inline */
export function startBreaker(kind: u32, position: i32): void {
  breakerKind = kind;
  machine = machineOf(kind);
  state = machine.start;
  breakerPosition = position;
}

/** Whether a break before `breakerPosition` may yet be reported. @inline */
export function isBreakerUndecided(): bool {
  return state >= machine.undecided;
}

/** Puts the provisional break, if there is one, back at the head of the output. @inline */
function resumeOutput(target: usize): usize {
  store<i32>(target, provisional);
  return isBreakerUndecided() ? target + 4 : target;
}

/** Applies a transition to the output without branching, and returns the output's new end. @inline */
function record(transition: Transition, position: i32, output: usize): usize {
  const kept = output - transition.withdrawn;
  store<i32>(kept, position);
  return kept + transition.written;
}

/** Runs the machine up to `stop`, or until the output is `full`. The unit at position 0 would lie at `origin`. */
function runMachine(origin: usize, stop: i32, end: i32, following: u32, target: usize, full: usize): usize {
  const field = machine.field;
  let output = target;
  let current = state;
  let position = breakerPosition;
  while (position < stop && output < full) {
    let unit: u32;
    // With no call in this loop, its variables stay in registers.
    do {
      unit = load<u16>(origin + ((<usize>position) << 1));
      if (isLeadSurrogate(unit)) break;
      const transition = transitionFrom(current, load<u8>(recordOfUnit(unit) + field));
      output = record(transition, position++, output);
      current = transition.next;
    } while (position < stop && output < full);
    if (!isLeadSurrogate(unit)) break;
    const trail = position + 1 < end ? <u32>load<u16>(origin + ((<usize>position) << 1), 2) : following;
    const isPair = isTrailSurrogate(trail);
    const transition = transitionFrom(current, classIn(machine, isPair ? combineSurrogates(unit, trail) : unit));
    output = record(transition, position, output);
    current = transition.next;
    position += isPair ? 2 : 1;
  }
  state = current;
  breakerPosition = position;
  return output;
}

/** The state that the unit before `breakerPosition` leads to when it has no context. @inline */
function stateAfterLastUnit(origin: usize): usize {
  const unit = <u32>load<u16>(origin + ((<usize>(breakerPosition - 1)) << 1));
  return transitionFrom(machine.start, load<u8>(recordOfUnit(unit) + machine.field)).next;
}

/** Takes turns between the machine and a vector path, which is tried ever less often while it does not pay. */
function runWithVectors(origin: usize, end: i32, following: u32, target: usize, full: usize): usize {
  let output = target;
  for (let wait = 2; breakerPosition < end && output < full; wait = min(wait << 1, LONGEST_WAIT)) {
    output = runMachine(origin, min(breakerPosition + wait, end), end, following, output, full);
    if (end - breakerPosition < BLOCK_STEP || state !== stateAfterLastUnit(origin)) continue;
    const source = origin + ((<usize>breakerPosition) << 1);
    const count = end - breakerPosition;
    output =
      breakerKind === WORD
        ? passPlainWords(source, count, breakerPosition, output, full)
        : passPlainText(breakerKind, source, count, breakerPosition, output, full);
    breakerPosition += plainUnits;
    state = stateAfterLastUnit(origin);
    if (plainUnits >= 8) wait = 1;
  }
  return output;
}

/** @inline */
function vectorsPay(wanted: i32): bool {
  if (breakerKind === SENTENCE || breakerKind === TOM_SENTENCE) return true;
  return wanted >= 8 && (breakerKind === GRAPHEME || breakerKind === WORD || breakerKind === TOM_WORD);
}

/**
 * Reads `count` units, and `following` too if that completes a surrogate pair. It writes the positions of the breaks
 * that are now certain to `target`, which has room for `count + 1`, and returns how many. It may stop short once it
 * has met `wanted` of them.
 */
export function feedBreaker(source: usize, count: i32, following: u32, target: usize, wanted: i32): i32 {
  const end = breakerPosition + count;
  const origin = source - ((<usize>breakerPosition) << 1);
  const resumed = resumeOutput(target);
  const full = resumed + ((<usize>min(wanted, count)) << 2);
  let output = vectorsPay(wanted)
    ? runWithVectors(origin, end, following, resumed, full)
    : runMachine(origin, end, end, following, resumed, full);
  if (isBreakerUndecided()) {
    output -= 4;
    provisional = load<i32>(output);
  }
  return <i32>((output - target) >> 2);
}

/** Ends the text. It writes the last breaks, at most two and none for an empty text, and returns how many. */
export function finishBreaker(target: usize): i32 {
  const transition = transitionFrom(state, 0);
  const output = record(transition, breakerPosition, resumeOutput(target));
  state = transition.next;
  return <i32>((output - target) >> 2);
}
