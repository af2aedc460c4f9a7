// Bytes to strings and back, in any known code page. A byte-order mark is an ordinary character here.
import { CP_UTF8 } from "../../constants.js";
import { core, heapI32, heapU8, loadCore, resultsIndex, windowAddress, windowUnits } from "../../wasm/core.js";
import { readString } from "../../wasm/strings.js";
import { CP_UTF16BE, CP_UTF32BE, isUtf16, isUtf32 } from "./code-pages.js";
import { decodingTable, encodingTable } from "./tables.js";

export interface Decoded {
  readonly text: string;
  /** How many byte sequences stood for nothing, and became U+FFFD. */
  readonly undecodable: number;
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

/** The code page whose table the core has. */
let corePage = 0;

/**
 * Decodes the first `length` of the core's bytes into its window, from any page but UTF-8.
 * In a legacy page, each code that occurs is marked in `seen`, which is as long as the page's `decodingTable`.
 */
export function decodePiece(codePage: number, length: number, isLast: boolean, seen?: Uint8Array): number {
  if (isUtf16(codePage)) return core.decodeUtf16(length, +isLast, +(codePage === CP_UTF16BE));
  if (isUtf32(codePage)) return core.decodeUtf32(length, +isLast, +(codePage === CP_UTF32BE));
  if (codePage !== corePage) heapI32.set(decodingTable(codePage), core.codeTableAddress() >> 2);
  corePage = codePage;
  const address = core.seenCodesAddress();
  if (seen) heapU8.set(seen, address);
  const count = core.decodeLegacy(length, +isLast);
  seen?.set(heapU8.subarray(address, address + seen.length));
  return count;
}

function decodeInCore(bytes: Uint8Array, codePage: number): Decoded {
  const address = loadCore().bytesAddress();
  let text = "";
  let undecodable = 0;
  for (let at = 0; at < bytes.length; ) {
    const piece = bytes.subarray(at, at + windowUnits);
    heapU8.set(piece, address);
    const isLast = at + piece.length === bytes.length;
    const count = decodePiece(codePage, piece.length, isLast);
    at += heapI32[resultsIndex];
    undecodable += heapI32[resultsIndex + 1];
    text += readString(windowAddress, count);
  }
  return { text, undecodable };
}

/** The text of `bytes` in a known code page. UTF-16 keeps its lone surrogates. */
export function decode(bytes: Uint8Array, codePage: number): Decoded {
  if (codePage === CP_UTF8) return decodeUtf8(bytes);
  return decodeInCore(bytes, codePage);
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

/** For a code point that a code page lacks, at `index` of the text: throws, or gives ASCII to write in its place. */
type Substitute = (point: number, index: number) => string;

/** The bytes of `text` by an `encodingTable`. */
export function encodeLegacy(text: string, table: Uint16Array, substitute: Substitute): Uint8Array<ArrayBuffer> {
  let bytes = new Uint8Array(text.length * 2);
  let count = 0;
  for (let i = 0; i < text.length; i++) {
    const point = text.codePointAt(i) ?? 0;
    const code = table[point];
    if (code > 0xff) bytes[count++] = code >> 8;
    if (code || point === 0) bytes[count++] = code;
    else {
      const ascii = substitute(point, i);
      const needed = count + ascii.length + (text.length - i) * 2;
      if (needed > bytes.length) bytes = enlarged(bytes, needed * 2);
      for (let k = 0; k < ascii.length; k++) bytes[count++] = ascii.charCodeAt(k);
    }
    if (point > 0xffff) i++;
  }
  return bytes.slice(0, count);
}

export function encodeUtf32(text: string, isLittleEndian: boolean): Uint8Array<ArrayBuffer> {
  const view = new DataView(new ArrayBuffer(text.length * 4));
  let length = 0;
  for (const character of text) {
    view.setUint32(length, character.codePointAt(0) as number, isLittleEndian);
    length += 4;
  }
  return new Uint8Array(view.buffer.slice(0, length));
}

/** The bytes of `text` in a known code page. UTF-8 lacks the lone surrogates, and UTF-16 and UTF-32 nothing. */
export function encode(text: string, codePage: number, substitute: Substitute): Uint8Array<ArrayBuffer> {
  if (codePage === CP_UTF8) {
    return new TextEncoder().encode(text.replace(/\p{Cs}/gu, (lone, index) => substitute(lone.charCodeAt(0), index)));
  }
  if (isUtf32(codePage)) return encodeUtf32(text, codePage !== CP_UTF32BE);
  if (!isUtf16(codePage)) return encodeLegacy(text, encodingTable(codePage), substitute);
  const view = new DataView(new ArrayBuffer(text.length * 2));
  for (let i = 0; i < text.length; i++) view.setUint16(i * 2, text.charCodeAt(i), codePage !== CP_UTF16BE);
  return new Uint8Array(view.buffer);
}

/** A longer array that starts with `bytes`. */
export function enlarged(bytes: Uint8Array, length: number): Uint8Array<ArrayBuffer> {
  const larger = new Uint8Array(length);
  larger.set(bytes);
  return larger;
}
