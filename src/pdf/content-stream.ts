// The bytes of a page's operators, and the resources that they name.
import type { Resource } from "./objects.js";

/** Numbers are written to so many parts of a unit. */
const PRECISION = 1000;
/** Readers need not take larger numbers, and no paper is near as large. */
export const LARGEST_NUMBER = 2 ** 21;
const LONGEST_NUMBER = 16;
const [SPACE, MINUS, POINT, ZERO, OPEN, CLOSE, BACKSLASH, RETURN, LETTER_R] = Buffer.from(" -.0()\\\rr");

/** Puts a byte of a string at `at`, and returns where it ends. A reader would take a bare CR for a line feed. */
function putInString(bytes: Uint8Array, at: number, byte: number): number {
  const isEscaped = byte === OPEN || byte === CLOSE || byte === BACKSLASH || byte === RETURN;
  const last = at + Number(isEscaped);
  bytes[at] = BACKSLASH;
  bytes[last] = byte === RETURN ? LETTER_R : byte;
  return last + 1;
}

export class ContentStream {
  readonly resources = new Set<Resource>();
  #bytes = Buffer.allocUnsafe(2 ** 12);
  #length = 0;
  /** The font and size that the stream has set, if they are known. */
  #font: Resource | null = null;
  #fontSize = Number.NaN;

  get bytes(): Buffer {
    return this.#bytes.subarray(0, this.#length);
  }

  /** Appends ASCII. */
  write(source: string): this {
    const bytes = this.#reserve(source.length);
    let length = this.#length;
    for (let at = 0; at < source.length; at++) bytes[length++] = source.charCodeAt(at);
    this.#length = length;
    return this;
  }

  /** Appends a resource's name and a space. */
  name(resource: Resource): this {
    this.resources.add(resource);
    return this.write(`/${resource.name} `);
  }

  /** Sets the font, unless it is set. */
  useFont(font: Resource, size: number): void {
    if (font === this.#font && size === this.#fontSize) return;
    this.name(font).number(size).write("Tf ");
    this.#font = font;
    this.#fontSize = size;
  }

  /** Goes back so many saved graphics states. */
  restore(count: number): void {
    this.write("Q\n".repeat(count));
    this.#font = null;
  }

  /** Appends a number and a space. PDF has no exponents, and what is no number is written as 0. */
  number(value: number, precision = PRECISION): this {
    const bytes = this.#reserve(LONGEST_NUMBER + 1);
    let length = this.#length;
    const scaled = Math.round(Math.min(Math.abs(value), LARGEST_NUMBER) * precision) || 0;
    if (value < 0 && scaled > 0) bytes[length++] = MINUS;
    const whole = (scaled / precision) | 0;
    let fraction = (scaled - whole * precision) | 0;
    let place = 1;
    while (place * 10 <= whole) place *= 10;
    for (; place > 0; place = (place / 10) | 0) bytes[length++] = ZERO + (((whole / place) | 0) % 10);
    if (fraction > 0) bytes[length++] = POINT;
    for (place = precision / 10; fraction > 0; place = (place / 10) | 0) {
      bytes[length++] = ZERO + ((fraction / place) | 0);
      fraction %= place;
    }
    bytes[length++] = SPACE;
    this.#length = length;
    return this;
  }

  /** Appends the four numbers of a matrix that scale and turn, which need more digits than a place does. */
  linear(a: number, b: number, c: number, d: number): this {
    const precision = PRECISION ** 2;
    return this.number(a, precision).number(b, precision).number(c, precision).number(d, precision);
  }

  /** Appends a glyph's number as a string, or adds it to the string that the stream ends with. */
  glyph(id: number): this {
    const bytes = this.#reserve(6);
    let length = this.#length;
    if (bytes[length - 1] === CLOSE) length--;
    else bytes[length++] = OPEN;
    length = putInString(bytes, putInString(bytes, length, id >> 8), id & 0xff);
    bytes[length++] = CLOSE;
    this.#length = length;
    return this;
  }

  #reserve(more: number): Buffer {
    if (this.#length + more > this.#bytes.length) this.#bytes = Buffer.concat([this.bytes], 2 * (this.#length + more));
    return this.#bytes;
  }
}
