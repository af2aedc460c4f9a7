// What the bytes of a text say about their own encoding.
import { CP_UTF8 } from "../../constants.js";
import { CP_UTF16BE, CP_UTF16LE } from "./code-pages.js";

/** How many leading bytes `sniffUtf16` looks at. */
export const SNIFF_BYTES = 4096;

/** The code page that a leading byte-order mark names, and the mark's length in bytes. */
export function sniffBom(bytes: Uint8Array): { codePage: number; length: number } | undefined {
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) return { codePage: CP_UTF8, length: 3 };
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return { codePage: CP_UTF16LE, length: 2 };
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return { codePage: CP_UTF16BE, length: 2 };
  return undefined;
}

/** 1200 or 1201 if bytes with no mark look like UTF-16, else 0. Ask before `isValidUtf8`: ASCII in UTF-16 passes it. */
export function sniffUtf16(bytes: Uint8Array): number {
  if (bytes.length % 2 === 1) return 0;
  const length = Math.min(bytes.length, SNIFF_BYTES);
  const zeros = [0, 0];
  for (let i = 0; i < length; i++) if (bytes[i] === 0) zeros[i & 1]++;
  const most = Math.max(zeros[0], zeros[1]);
  if (most >= 2 && most >= length / 40 && most >= 3 * Math.min(zeros[0], zeros[1])) {
    return most === zeros[1] ? CP_UTF16LE : CP_UTF16BE;
  }
  if (most === 0) return 0;
  const [little, big] = [1, 0].map((high) => spacingAsUtf16(bytes, length, high));
  return little > big ? CP_UTF16LE : big > little ? CP_UTF16BE : 0;
}

/**
 * Chinese, Japanese and Thai have few zeros in UTF-16, but many bytes that would be control characters in any other
 * text. For such bytes, this counts the spaces and line ends; it is 0 if they are not well-formed text.
 */
function spacingAsUtf16(bytes: Uint8Array, length: number, high: number): number {
  let text = "";
  let controls = 0;
  for (let i = 0; i < length; i++) {
    if (i & 1) text += String.fromCharCode((bytes[i - 1 + high] << 8) | bytes[i - high]);
    if (bytes[i] > 0 && bytes[i] < 0x1a && (bytes[i] < 0x09 || bytes[i] > 0x0d)) controls++;
  }
  // Thai passes for UTF-8, but then half of it is controls.
  const least = length / (isValidUtf8(bytes.subarray(0, length)) ? 4 : 200);
  // The sample may end inside a surrogate pair.
  if (controls < least || /(?![\t-\r])\p{Cc}|\p{Cs}./su.test(text)) return 0;
  return text.split(/[ \r\n]/).length - 1;
}

/** Whether the bytes begin with UTF-32's mark and a character of the first two planes, in either order. */
export function looksLikeUtf32(bytes: Uint8Array): boolean {
  return /^(?:255,254,0,0,\d+,\d+,[01],0|0,0,254,255,0,[01],\d+,\d+)$/.test(bytes.subarray(0, 8).join());
}

const VALIDATION_STEP = 1 << 20;

export function isValidUtf8(bytes: Uint8Array): boolean {
  const decoder = new TextDecoder("utf-8", { fatal: true });
  try {
    for (let at = 0; at < bytes.length; at += VALIDATION_STEP) {
      decoder.decode(bytes.subarray(at, at + VALIDATION_STEP), { stream: at + VALIDATION_STEP < bytes.length });
    }
    return true;
  } catch {
    return false;
  }
}
