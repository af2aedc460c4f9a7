// Strings in and out of the core's memory, unit for unit: lone surrogates, NUL and U+FEFF all survive.
import { heapU8, heapU16 } from "./core.js";

/** Below this length a loop beats the cost of calling the platform. */
const SHORT = 24;
/** Node's Buffer counts in 31 bits. */
const BUFFER_REACH = 2 ** 31 - 1;

let buffer: Buffer | undefined;
let bufferSource: Uint8Array | undefined;

/** In Node, a Buffer over the low part of the memory, where the window lies. */
function lowMemory(): Buffer | undefined {
  if (bufferSource !== heapU8 && typeof Buffer === "function") {
    bufferSource = heapU8;
    buffer = Buffer.from(heapU8.buffer, 0, Math.min(heapU8.length, BUFFER_REACH));
  }
  return buffer;
}

function bufferAt(address: number, bytes: number): [Buffer, number] | undefined {
  const low = lowMemory();
  if (!low) return undefined;
  return address + bytes <= low.length ? [low, address] : [Buffer.from(heapU8.buffer, address, bytes), 0];
}

/** Copies `text` to the even `address`. */
export function writeString(address: number, text: string): void {
  const count = text.length;
  const target = count > SHORT && bufferAt(address, count * 2);
  if (target) {
    target[0].write(text, target[1], count * 2, "utf16le");
    return;
  }
  const units = heapU16;
  const base = address >>> 1;
  for (let i = 0; i < count; i++) units[base + i] = text.charCodeAt(i);
}

let decoder: TextDecoder | undefined;
/** How many arguments a call can safely spread. */
const SPREAD = 8192;

function decodeUnits(units: Uint16Array): string {
  decoder ??= new TextDecoder("utf-16le", { fatal: true, ignoreBOM: true });
  try {
    return decoder.decode(units);
  } catch {
    // A lone surrogate, which only fromCharCode keeps.
    let text = "";
    for (let i = 0; i < units.length; i += SPREAD) text += String.fromCharCode(...units.subarray(i, i + SPREAD));
    return text;
  }
}

/** The string of `count` units at the even `address`. */
export function readString(address: number, count: number): string {
  const base = address >>> 1;
  if (count <= 8) {
    let text = "";
    for (let i = 0; i < count; i++) text += String.fromCharCode(heapU16[base + i]);
    return text;
  }
  const source = bufferAt(address, count * 2);
  if (source) return source[0].toString("utf16le", source[1], source[1] + count * 2);
  return decodeUnits(heapU16.subarray(base, base + count));
}
