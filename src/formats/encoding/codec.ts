// Bytes to strings and back, in any known code page. A byte-order mark is an ordinary character here.
import { CP_UTF8 } from "../../constants.js";
import { CP_UTF16BE, isUnicode, isUtf16 } from "./code-pages.js";
import { decodingTable, encodingTable, LEAD_BYTE, UNDECODABLE } from "./tables.js";

export interface Decoded {
  readonly text: string;
  /** How many byte sequences stood for nothing, and became U+FFFD. */
  readonly undecodable: number;
}

/** How many arguments a call can safely take. */
const SPREAD = 8192;

function stringOf(units: Uint16Array): string {
  let text = "";
  for (let i = 0; i < units.length; i += SPREAD) {
    text += Reflect.apply(String.fromCharCode, null, units.subarray(i, i + SPREAD));
  }
  return text;
}

let utf8Decoder: TextDecoder | undefined;

function decodeUtf8(bytes: Uint8Array): Decoded {
  utf8Decoder ??= new TextDecoder("utf-8", { ignoreBOM: true });
  const text = utf8Decoder.decode(bytes);
  let undecodable = 0;
  for (let at = text.indexOf("\ufffd"); at >= 0; at = text.indexOf("\ufffd", at + 1)) undecodable++;
  // Those that the bytes spell out are not losses.
  for (let at = undecodable ? bytes.indexOf(0xef) : -1; at >= 0; at = bytes.indexOf(0xef, at + 1)) {
    if (bytes[at + 1] === 0xbf && bytes[at + 2] === 0xbd) undecodable--;
  }
  return { text, undecodable };
}

function decodeUtf16(bytes: Uint8Array, high: number): Decoded {
  const units = new Uint16Array(Math.ceil(bytes.length / 2));
  for (let i = 0; i < units.length; i++) units[i] = (bytes[2 * i + high] << 8) | bytes[2 * i + 1 - high];
  const undecodable = bytes.length % 2;
  if (undecodable) units[units.length - 1] = UNDECODABLE;
  return { text: stringOf(units), undecodable };
}

function decodeLegacy(bytes: Uint8Array, table: Uint32Array): Decoded {
  const units = new Uint16Array(bytes.length);
  let count = 0;
  let undecodable = 0;
  for (let at = 0; at < bytes.length; at++) {
    let point = table[bytes[at]];
    if (point === LEAD_BYTE) {
      point = table[(bytes[at] << 8) | bytes[at + 1]];
      // An ASCII byte that makes no pair stands for itself.
      if (point !== UNDECODABLE || bytes[at + 1] > 0x7f) at++;
    }
    if (point === UNDECODABLE) undecodable++;
    if (point > 0xffff) units[count++] = 0xd7c0 + (point >> 10);
    units[count++] = point > 0xffff ? 0xdc00 | (point & 0x3ff) : point;
  }
  return { text: stringOf(units.subarray(0, count)), undecodable };
}

/** The text of `bytes` in a known code page. UTF-16 keeps its lone surrogates. */
export function decode(bytes: Uint8Array, codePage: number): Decoded {
  if (codePage === CP_UTF8) return decodeUtf8(bytes);
  if (isUtf16(codePage)) return decodeUtf16(bytes, codePage === CP_UTF16BE ? 0 : 1);
  return decodeLegacy(bytes, decodingTable(codePage));
}

/** The sentence for `losses` when `count` byte sequences were undecodable. */
export function undecodableLoss(count: number, codePage: number): string {
  const subject = count === 1 ? "1 byte sequence is" : `${count} byte sequences are`;
  return `${subject} not valid in code page ${codePage} and became U+FFFD.`;
}

/** A code point's byte, or its pair as `lead << 8 | trail`, in a known legacy page; -1 if the page lacks it. */
export function encodeCodePoint(point: number, codePage: number): number {
  return point < 0x80 ? point : encodingTable(codePage)[point] || -1;
}

/**
 * The bytes of `text` in a known code page. For each code point that the page lacks (in UTF-8, a lone surrogate),
 * `substitute` throws or gives ASCII to write in its place.
 */
export function encode(
  text: string,
  codePage: number,
  substitute: (point: number, index: number) => string,
): Uint8Array<ArrayBuffer> {
  if (isUtf16(codePage)) {
    const view = new DataView(new ArrayBuffer(text.length * 2));
    for (let i = 0; i < text.length; i++) view.setUint16(i * 2, text.charCodeAt(i), codePage !== CP_UTF16BE);
    return new Uint8Array(view.buffer);
  }
  const table = isUnicode(codePage) ? undefined : encodingTable(codePage);
  const held = text.replace(table ? /\P{ASCII}/gu : /\p{Cs}/gu, (character, index: number) => {
    const point = character.codePointAt(0) ?? 0;
    return table?.[point] ? character : substitute(point, index);
  });
  if (!table) return new TextEncoder().encode(held);
  const bytes = new Uint8Array(held.length * 2);
  let count = 0;
  for (let i = 0; i < held.length; i++) {
    const point = held.codePointAt(i) ?? 0;
    if (point > 0xffff) i++;
    if (table[point] > 0xff) bytes[count++] = table[point] >> 8;
    bytes[count++] = table[point];
  }
  return bytes.slice(0, count);
}
