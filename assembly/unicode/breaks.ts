// Unicode's default breaks in contiguous UTF-16. A kind is GRAPHEME, WORD, SENTENCE or LINE.
import { CR, LF } from "../buffer/characters";
import { WINDOW_UNITS } from "../memory/window";
import { breakerPosition, feedBreaker, finishBreaker, startBreaker } from "./breaker";

export { GRAPHEME, LINE, SENTENCE, WORD } from "./generated/machines";

const NEXT_LINE: u32 = 0x85;
const LINE_SEPARATOR: u32 = 0x2028;

/** Room for the breaks in a window of text. */
const FOUND: usize = memory.data((WINDOW_UNITS + 4) * 4, 16);

export function breaksAddress(): usize {
  return FOUND;
}

/** Writes each segment's end offset to `target`, which has room for `count + 1`, and returns how many. */
export function findBreaksIn(kind: u32, source: usize, count: i32, target: usize): i32 {
  startBreaker(kind, 0);
  const found = feedBreaker(source, count, 0, target, count);
  return found + finishBreaker(target + ((<usize>found) << 2));
}

/** The first break after `from`, which is 0 or a break; `count` at the end. */
export function nextBreakIn(kind: u32, source: usize, from: i32, count: i32): i32 {
  startBreaker(kind, from);
  while (breakerPosition < count) {
    const rest = source + ((<usize>breakerPosition) << 1);
    if (feedBreaker(rest, count - breakerPosition, 0, FOUND, 1) > 0) return load<i32>(FOUND);
  }
  return finishBreaker(FOUND) > 0 ? load<i32>(FOUND) : count;
}

/** Whether a line break that follows `unit` must be taken. @inline */
export function isMandatoryBreakAfter(unit: u32): bool {
  return unit - LF <= <u32>(CR - LF) || unit === NEXT_LINE || (unit & ~1) === LINE_SEPARATOR;
}
