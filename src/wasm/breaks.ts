import { invalidArgument, toText } from "../arguments.js";
import { TomError } from "../error.js";
import { heapI32, loadCore, windowAddress, windowUnits } from "./core.js";
import { writeString } from "./strings.js";

/** What `findBreaks` cuts a text into. */
export type BreakKind = "grapheme" | "word" | "sentence" | "line";

/** In the order of their numbers in the core. */
const KINDS: readonly BreakKind[] = ["grapheme", "word", "sentence", "line"];

function withCapacity(ends: Uint32Array, capacity: number): Uint32Array<ArrayBuffer> {
  try {
    const resized = new Uint32Array(capacity);
    resized.set(ends);
    return resized;
  } catch (cause) {
    throw new TomError("E_OUTOFMEMORY", `not enough memory for ${capacity} breaks`, { cause });
  }
}

/**
 * Cuts `text` by the default rules of Unicode 17 (UAX #29, and UAX #14 for lines) and returns each segment's end
 * offset, in UTF-16 units. The last is `text.length`; an empty text has none. It takes linear time.
 */
export function findBreaks(text: string, kind: BreakKind): Uint32Array<ArrayBuffer> {
  const { length } = toText(text, "text");
  const machine = KINDS.indexOf(kind);
  if (machine < 0) throw invalidArgument("kind", '"grapheme", "word", "sentence" or "line"', kind);
  const core = loadCore();
  const target = core.breaksAddress();
  core.startBreaker(machine, 0);
  let ends = new Uint32Array(0);
  let total = 0;
  for (let read = 0; read < length; ) {
    const start = read;
    read = Math.min(length, start + windowUnits);
    if (read < length && (text.charCodeAt(read - 1) & 0xfc00) === 0xd800) read--;
    writeString(windowAddress, text.slice(start, read));
    let found = core.feedBreaker(windowAddress, read - start, 0, target, read - start);
    if (read === length) found += core.finishBreaker(target + found * 4);
    if (total + found > ends.length) {
      // Room for the rest at twice the density so far, so that it seldom grows again.
      const expected = Math.ceil(((total + found) / read) * (length - read) * 2);
      ends = withCapacity(ends.subarray(0, total), Math.min(length, total + found + expected));
    }
    ends.set(heapI32.subarray(target >>> 2, (target >>> 2) + found), total);
    total += found;
  }
  // Trimming means a copy, which for graphemes would take as long as finding them.
  const filled = ends.subarray(0, total);
  return total >= ends.length * 0.75 ? filled : withCapacity(filled, total);
}
