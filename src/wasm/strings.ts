// Strings in and out of the core's memory, unit for unit: lone surrogates, NUL and U+FEFF all survive.
import { heapU8, heapU16 } from "./core.js";

/** Up to these lengths a loop beats the cost of calling the platform. */
const SHORT_WRITE = 20;
const SHORT_READ = 8;
/** Node's Buffer counts in 31 bits. */
const BUFFER_REACH = 2 ** 31 - 1;
/** How many arguments a call can safely spread. */
const SPREAD = 8192;

let buffer: Buffer | undefined;
let bufferSource: Uint8Array | undefined;
let decoder: TextDecoder | undefined;

/** In Node, a Buffer over the memory up to at least `end`, if one can reach that far. */
function memoryAsBuffer(end: number): Buffer | undefined {
  if (bufferSource !== heapU8 && typeof Buffer === "function") {
    bufferSource = heapU8;
    buffer = Buffer.from(heapU8.buffer, 0, Math.min(heapU8.length, BUFFER_REACH));
  }
  return end <= BUFFER_REACH ? buffer : undefined;
}

/** Copies `text` to the even `address`. */
export function writeString(address: number, text: string): void {
  const count = text.length;
  if (count > SHORT_WRITE && memoryAsBuffer(address + count * 2)?.write(text, address, count * 2, "utf16le")) return;
  const units = heapU16;
  const base = address >>> 1;
  for (let i = 0; i < count; i++) units[base + i] = text.charCodeAt(i);
}

/** The string of some units. */
export function stringOf(units: Uint16Array): string {
  if (typeof Buffer === "function")
    return Buffer.from(units.buffer, units.byteOffset, units.byteLength).toString("utf16le");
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
  if (count <= SHORT_READ) {
    let text = "";
    for (let i = 0; i < count; i++) text += String.fromCharCode(heapU16[base + i]);
    return text;
  }
  const end = address + count * 2;
  return memoryAsBuffer(end)?.toString("utf16le", address, end) ?? stringOf(heapU16.subarray(base, base + count));
}

/** Room for `count` units, not cleared where the platform allows. */
export function unitArray(count: number): Uint16Array {
  return new Uint16Array(
    typeof Buffer === "function" ? Buffer.allocUnsafeSlow(count * 2).buffer : new ArrayBuffer(count * 2),
  );
}
