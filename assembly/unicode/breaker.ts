// Runs a state machine over text that arrives in pieces. There is one breaker, so one text at a time.
import { combineSurrogates, isLeadSurrogate, isTrailSurrogate } from "../buffer/characters";
import { classIn, Machine, machineOf, transitionFrom } from "./machines";
import { recordOfUnit } from "./records";

let machine = changetype<Machine>(0);
let state: usize = 0;
/** The position of the provisional break, while the state is undecided. */
let provisional: i32 = 0;
/** The position of the next unit to be fed. */
export let breakerPosition: i32 = 0;

/** Begins a text at `position`, where no break is reported. @inline */
export function startBreaker(kind: u32, position: i32): void {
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

/**
 * Reads `count` units, and `following` too if that completes a surrogate pair. It writes the positions of the breaks
 * that are now certain to `target`, which has room for `count + 1`, and returns how many. It may stop short once it
 * has met `wanted` of them.
 */
export function feedBreaker(source: usize, count: i32, following: u32, target: usize, wanted: i32): i32 {
  const field = machine.field;
  const first = breakerPosition;
  const end = first + count;
  const origin = source - ((<usize>first) << 1);
  let output = resumeOutput(target);
  const full = output + ((<usize>min(wanted, count)) << 2);
  let current = state;
  let position = first;
  while (position < end && output < full) {
    const unit = <u32>load<u16>(origin + ((<usize>position) << 1));
    let characterClass = <u32>load<u8>(recordOfUnit(unit) + field);
    const start = position++;
    if (isLeadSurrogate(unit)) {
      const trail = position < end ? <u32>load<u16>(origin + ((<usize>position) << 1)) : following;
      if (isTrailSurrogate(trail)) {
        characterClass = classIn(machine, combineSurrogates(unit, trail));
        position++;
      }
    }
    const transition = transitionFrom(current, characterClass);
    output -= transition.withdrawn;
    store<i32>(output, start);
    output += transition.written;
    current = transition.next;
  }
  state = current;
  breakerPosition = position;
  if (isBreakerUndecided()) {
    output -= 4;
    provisional = load<i32>(output);
  }
  return <i32>((output - target) >> 2);
}

/** Ends the text. It writes the last breaks, at most two and none for an empty text, and returns how many. */
export function finishBreaker(target: usize): i32 {
  const transition = transitionFrom(state, 0);
  const output = resumeOutput(target) - transition.withdrawn;
  store<i32>(output, breakerPosition);
  state = transition.next;
  return <i32>((output + transition.written - target) >> 2);
}
