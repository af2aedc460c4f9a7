// Searching and remembering the UTF-8 of markup, four bytes at a time.

const ONES = 0x01010101;
const HIGH_BITS = 0x80808080;
const GOLDEN_RATIO = 0x9e3779b1;

/** Measuring a text takes as long as encoding it, so one up to this long gets a buffer for the worst case. */
const MAX_UNMEASURED_LENGTH = 1 << 20;

const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
const encoder = new TextEncoder();

/** Node's buffers convert short texts several times quicker than the standard classes do. */
export function utf8Of(text: string): Uint8Array {
  if (!globalThis.Buffer) return encoder.encode(text);
  if (text.length > MAX_UNMEASURED_LENGTH) return Buffer.from(text);
  const buffer = Buffer.allocUnsafe(3 * text.length);
  return new Uint8Array(buffer.buffer, buffer.byteOffset, buffer.write(text));
}

/** Some UTF-8. */
export class Bytes {
  readonly array: Uint8Array;
  readonly view: DataView;
  readonly length: number;
  readonly #buffer: Buffer | undefined;

  constructor({ buffer, byteOffset, length }: Uint8Array) {
    this.array = new Uint8Array(buffer, byteOffset, length);
    this.view = new DataView(buffer, byteOffset, length);
    this.length = length;
    this.#buffer = globalThis.Buffer?.from(buffer, byteOffset, length);
  }

  /** The first place from `start` that has this byte; `length` if there is none. */
  indexOf(byte: number, start: number): number {
    const { array, view, length } = this;
    const pattern = Math.imul(byte, ONES);
    let at = start;
    for (; at + 4 <= length; at += 4) {
      const word = view.getInt32(at, true) ^ pattern;
      // The lowest bit that this leaves is in the first byte that is zero.
      const zeros = (word - ONES) & ~word & HIGH_BITS;
      if (zeros !== 0) return at + ((31 - Math.clz32(zeros & -zeros)) >> 3);
    }
    while (at < length && array[at] !== byte) at++;
    return Math.min(at, length);
  }

  /** Whether this ASCII text stands at `start`. */
  has(text: string, start: number): boolean {
    const { array } = this;
    if (start + text.length > this.length) return false;
    for (let i = 0; i < text.length; i++) if (array[start + i] !== text.charCodeAt(i)) return false;
    return true;
  }

  /** The end of the first copy of an ASCII text from `start`; -1 if there is none. */
  endOf(text: string, start: number): number {
    const first = text.charCodeAt(0);
    for (let at = this.indexOf(first, start); at < this.length; at = this.indexOf(first, at + 1)) {
      if (this.has(text, at)) return at + text.length;
    }
    return -1;
  }

  text(start: number, end: number): string {
    return this.#buffer ? this.#buffer.toString("utf8", start, end) : decoder.decode(this.array.subarray(start, end));
  }
}

/** What decides whether a remembered value holds where the same bytes are met again. */
export interface Context {
  accepts(context: Context | undefined): boolean;
}

interface Entry<Value> {
  readonly hash: number;
  /** Where its bytes are among the keys. */
  readonly start: number;
  readonly length: number;
  readonly context: Context | undefined;
  readonly value: Value;
  readonly next: Entry<Value> | undefined;
}

const BUCKET_BITS = 13;
const KEY_BYTES = 1 << 19;
/** Past this many entries with one bucket, as only a hostile file has, the others are forgotten. */
const MAX_CHAIN = 16;
export const MAX_KEY_BYTES = 4096;
/** The shortest key. The last four bytes of each are read as one word. */
const MIN_KEY_BYTES = 4;

function hashOf(view: DataView, start: number, end: number): number {
  let hash = view.getInt32(end - 4, true);
  for (let at = start; at < end - 4; at += 4) {
    hash = Math.imul(hash ^ (hash >>> 15) ^ view.getInt32(at, true), GOLDEN_RATIO);
  }
  return Math.imul(hash ^ (hash >>> 15), GOLDEN_RATIO) >>> 2;
}

const bucketOf = (hash: number) => hash >>> (30 - BUCKET_BITS);

/** Values by the bytes that they were parsed from. It starts afresh when it is full. */
export class SourceCache<Value> {
  readonly #buckets: (Entry<Value> | undefined)[] = Array.from({ length: 1 << BUCKET_BITS }, () => undefined);
  readonly #keys = new Bytes(new Uint8Array(KEY_BYTES));
  #keysEnd = 0;
  #size = 0;

  get({ view }: Bytes, start: number, end: number, context: Context): Value | undefined {
    const length = end - start;
    if (length < MIN_KEY_BYTES || length > MAX_KEY_BYTES) return undefined;
    const hash = hashOf(view, start, end);
    const keys = this.#keys.view;
    for (let entry = this.#buckets[bucketOf(hash)]; entry !== undefined; entry = entry.next) {
      if (entry.hash !== hash || entry.length !== length || !context.accepts(entry.context)) continue;
      const shift = entry.start - start;
      let at = start;
      while (at < end - 4 && view.getInt32(at, true) === keys.getInt32(at + shift, true)) at += 4;
      if (at >= end - 4 && view.getInt32(end - 4, true) === keys.getInt32(end - 4 + shift, true)) return entry.value;
    }
    return undefined;
  }

  set({ array, view }: Bytes, start: number, end: number, context: Context | undefined, value: Value): void {
    const length = end - start;
    if (length < MIN_KEY_BYTES || length > MAX_KEY_BYTES) return;
    if (this.#keysEnd + length > KEY_BYTES || this.#size === this.#buckets.length) {
      this.#buckets.fill(undefined);
      this.#keysEnd = this.#size = 0;
    }
    const hash = hashOf(view, start, end);
    let next = this.#buckets[bucketOf(hash)];
    for (let entry = next, count = 1; entry; entry = entry.next) if (count++ === MAX_CHAIN) next = undefined;
    this.#buckets[bucketOf(hash)] = { hash, start: this.#keysEnd, length, context, value, next };
    this.#keys.array.set(array.subarray(start, end), this.#keysEnd);
    this.#keysEnd += length;
    this.#size++;
  }
}
