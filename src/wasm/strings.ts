// Strings in and out of the core's memory, unit for unit: lone surrogates, NUL and U+FEFF all survive.
import { heapU8, heapU16, windowAddress, windowUnits } from "./core.js";
import { stringCopier } from "./string-copier.js";

/** What `write` and `toString` call for UTF-16. Going round their checks saves a third of a short string's time. */
interface Utf16Buffer {
  ucs2Write(text: string, offset: number, bytes: number): number;
  ucs2Slice(start: number, end: number): string;
}

const HAS_BUFFER = typeof Buffer === "function" && "ucs2Write" in Buffer.prototype && "ucs2Slice" in Buffer.prototype;
/** Up to this length a loop beats the cost of calling the platform. */
const SHORT = HAS_BUFFER ? 24 : 100;
/** Node's Buffer counts in 31 bits. */
const BUFFER_REACH = 2 ** 31 - 1;
/** The most units that are passed as arguments at once. */
const PIECE = 128;

let buffer: Utf16Buffer | undefined;
let bufferSource: Uint8Array | undefined;
/** An array of each length that has been read, to pass as arguments. */
const argumentLists: number[][] = [];

/** In Node, a Buffer over the memory up to at least `end`, if one can reach that far. */
function memoryAsBuffer(end: number): Utf16Buffer | undefined {
  if (bufferSource !== heapU8 && HAS_BUFFER) {
    bufferSource = heapU8;
    buffer = Buffer.from(heapU8.buffer, 0, Math.min(heapU8.length, BUFFER_REACH)) as unknown as Utf16Buffer;
  }
  return end <= BUFFER_REACH ? buffer : undefined;
}

/** Copies `text` by the platform's means; false if it has none. */
function writeInBulk(address: number, text: string): boolean {
  const bytes = text.length * 2;
  if (memoryAsBuffer(address + bytes)?.ucs2Write(text, address, bytes)) return true;
  const copier = address === windowAddress ? stringCopier() : null;
  copier?.write(address, text);
  return copier !== null;
}

/** Copies `text` to the even `address`. */
export function writeString(address: number, text: string): void {
  const count = text.length;
  if (count > SHORT && writeInBulk(address, text)) return;
  const units = heapU16;
  const base = address >>> 1;
  for (let i = 0; i < count; i++) units[base + i] = text.charCodeAt(i);
}

function readPiece(address: number, count: number): string {
  argumentLists[count] ??= new Array(count).fill(0);
  const units = argumentLists[count];
  for (let i = 0, base = address >>> 1; i < count; i++) units[i] = heapU16[base + i];
  return String.fromCharCode.apply(null, units);
}

/** The string of `count` units at the even `address`. */
export function readString(address: number, count: number): string {
  if (count <= SHORT) return readPiece(address, count);
  const end = address + count * 2;
  const memory = memoryAsBuffer(end);
  if (memory) return memory.ucs2Slice(address, end);
  const copier = count <= windowUnits ? stringCopier() : null;
  if (copier) return copier.read(address, count);
  let text = "";
  for (let done = 0; done < count; done += PIECE) text += readPiece(address + done * 2, Math.min(PIECE, count - done));
  return text;
}
