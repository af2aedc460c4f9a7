// The state machines that the generator compiles from each kind's rules, expanded on first use.
//
// A state is the address of its row, which has a transition for each class of character. Class 0 is the text's end.
import {
  ACTION_BITS,
  BREAKS,
  MACHINE_COUNT,
  MAX_STATES,
  PACKED_MACHINES,
  TRANSITION_COUNT,
  WITHDRAWS,
} from "./generated/machines";
import { GRAPHEME_FIELD } from "./generated/properties";
import { readFrom, readUnsigned } from "./range-decoder";
import { ensureRecords, recordOf } from "./records";

@unmanaged
export class Machine {
  start: usize;
  /** States from here on hold a provisional break, which a later character may withdraw. */
  undecided: usize;
  /** A class below this leads to the same state whatever came before it. */
  resettingClasses: u32;
  /** Where a record has its class. */
  field: usize;
}

@unmanaged
export class Transition {
  next: usize;
  /** The bytes that it adds to the output: 4 for a break before this character, or 0. */
  written: u16;
  /** The bytes that it first takes back: 4 to withdraw the provisional break, or 0. */
  withdrawn: u16;
}

const MACHINES: usize = memory.data(MACHINE_COUNT * 16, 16);
const TRANSITIONS: usize = memory.data(TRANSITION_COUNT * 8, 16);
/** While expanding: how each state's transition differed from that of the state before, in the last class. */
const DIFFERENCES: usize = memory.data(MAX_STATES * 4, 16);

// The kinds of packed number.
const COUNT: u32 = 0;
const DIFFERENCE: u32 = 1;

/** @inline */
export function transitionFrom(state: usize, characterClass: u32): Transition {
  return changetype<Transition>(state + (characterClass << 3));
}

function expand(): void {
  ensureRecords();
  readFrom(PACKED_MACHINES);
  for (let kind: u32 = 0, start = TRANSITIONS; kind < MACHINE_COUNT; kind++) {
    const machine = changetype<Machine>(MACHINES + (kind << 4));
    const states = readUnsigned(COUNT, 0);
    const classes = readUnsigned(COUNT, 0);
    const rowBytes = classes << 3;
    machine.start = start;
    machine.undecided = start + readUnsigned(COUNT, 0) * rowBytes;
    machine.resettingClasses = readUnsigned(COUNT, 0);
    machine.field = GRAPHEME_FIELD + kind;
    for (let column: u32 = 0; column < classes; column++) {
      for (let row: u32 = 0, entry: u32 = 0; row < states; row++) {
        const slot = DIFFERENCES + (row << 2);
        const difference = readUnsigned(DIFFERENCE, column > 0 ? load<u32>(slot) : 0);
        store<u32>(slot, difference);
        entry ^= difference;
        const transition = transitionFrom(start + row * rowBytes, column);
        transition.next = start + (entry >> ACTION_BITS) * rowBytes;
        transition.written = entry & BREAKS ? 4 : 0;
        transition.withdrawn = entry & WITHDRAWS ? 4 : 0;
      }
    }
    start += states * rowBytes;
  }
}

/** @inline */
export function machineOf(kind: u32): Machine {
  const machine = changetype<Machine>(MACHINES + (kind << 4));
  if (machine.start === 0) expand();
  return machine;
}

/** @inline */
export function classIn(machine: Machine, code: u32): u32 {
  return load<u8>(recordOf(code) + machine.field);
}
