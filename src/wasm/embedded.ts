// The core's bytes, which ship inside the JavaScript.
//
// Each byte is spelt as a digit in base 88, counted from "#", after a 88 if it is 88 or more, or a 89 if it is 176
// or more. Unlike Base64 this spells a byte the same wherever it lies, so the text gzips as well as the binary does.
import { CORE_TEXT } from "./generated/binary.js";

const ZERO = 35;
const BASE = 88;

export function embeddedBinary(): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(CORE_TEXT.length);
  let length = 0;
  for (let i = 0; i < CORE_TEXT.length; i++) {
    const digit = CORE_TEXT.charCodeAt(i) - ZERO;
    bytes[length++] = digit < BASE ? digit : (digit - BASE + 1) * BASE + CORE_TEXT.charCodeAt(++i) - ZERO;
  }
  return bytes.subarray(0, length);
}
