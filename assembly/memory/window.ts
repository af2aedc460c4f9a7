// Fixed areas through which the facade and the core pass data. They need no allocation, so a story
// stays readable when the heap is full. Their content lasts only until the next call.

/** How many UTF-16 units the window holds. */
export const WINDOW_UNITS: i32 = TINY_CHUNKS ? 64 : 32768;

/** Text in and out. Vector loads and stores may overrun it by 64 bytes. */
export const WINDOW: usize = memory.data(WINDOW_UNITS * 2 + 64, 16);

/** Sixteen i32 slots for functions with more than one result. */
const RESULTS: usize = memory.data(64, 16);

export function windowAddress(): usize {
  return WINDOW;
}

export function windowUnits(): i32 {
  return WINDOW_UNITS;
}

export function resultsAddress(): usize {
  return RESULTS;
}

/** @inline */
export function setResult(slot: i32, value: i32): void {
  store<i32>(RESULTS + ((<usize>slot) << 2), value);
}
