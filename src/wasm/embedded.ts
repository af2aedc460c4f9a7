// The core's bytes, which ship inside the JavaScript.
//
// Digits are characters counted from "#". One below 88 picks one of the most common bytes. Any other byte is two digits
// in base 88, with 88 added to the first. Unlike Base64 this spells a byte the same wherever it lies, so the text gzips
// as well as the binary does.
import { COMMON_BYTES, CORE_TEXT } from "./generated/binary.js";

const ZERO = 35;
const BASE = 88;

export function embeddedBinary(): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(CORE_TEXT.length);
  let length = 0;
  for (let i = 0; i < CORE_TEXT.length; i++) {
    const digit = CORE_TEXT.charCodeAt(i) - ZERO;
    bytes[length++] = digit < BASE ? COMMON_BYTES[digit] : (digit - BASE) * BASE + CORE_TEXT.charCodeAt(++i) - ZERO;
  }
  return bytes.subarray(0, length);
}
