// The bytes of a page's operators, and the resources that they name.
import type { Resource } from "./objects.js";

/** Numbers are written to so many parts of a unit. */
const PRECISION = 1000;
const COLOR_PRECISION = 10_000;
/** Readers need not take larger numbers, and no paper is near as large. */
export const LARGEST_NUMBER = 2 ** 21;
const LONGEST_NUMBER = 16;
const [SPACE, MINUS, POINT, ZERO, OPEN, CLOSE, BACKSLASH, RETURN, LETTER_R] = Buffer.from(" -.0()\\\rr");

/** What follows a backslash for each byte that a string cannot hold bare. A reader would take a CR for a line feed. */
const ESCAPES = new Uint8Array(256);
for (const byte of [OPEN, CLOSE, BACKSLASH]) ESCAPES[byte] = byte;
ESCAPES[RETURN] = LETTER_R;

export class ContentStream {
  readonly resources = new Set<Resource>();
  #bytes = Buffer.allocUnsafe(2 ** 12);
  #length = 0;
  /** The colour for filling, the font and its size that the stream has set, if they are known. */
  #fill = "";
  #font: Resource | null = null;
  #fontSize = Number.NaN;
  /** Where `moveTextTo` last moved, to the precision that was written; NaN outside a text object. */
  #textX = Number.NaN;
  #textY = Number.NaN;

  /** Ends the stream. */
  finish(): Buffer {
    return this.endText().#bytes.subarray(0, this.#length);
  }

  /**
   * Starts upright text at a point, each number of which is less than half of `LARGEST_NUMBER` either way. Until
   * `endText`, only text, fonts and colours may follow.
   */
  moveTextTo(x: number, y: number): void {
    if (Number.isNaN(this.#textX)) {
      this.write("BT 1 0 0 -1 0 0 Tm ");
      this.#textX = this.#textY = 0;
    }
    const nextX = Math.round(x * PRECISION) / PRECISION;
    const nextY = Math.round(y * PRECISION) / PRECISION;
    this.number(nextX - this.#textX).number(this.#textY - nextY);
    this.write("Td ");
    this.#textX = nextX;
    this.#textY = nextY;
  }

  endText(): this {
    if (!Number.isNaN(this.#textX)) this.write("ET\n");
    this.#textX = Number.NaN;
    return this;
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

  /** Sets the colour for filling, as `#rrggbb`, unless it is set. */
  useFill(color: string): this {
    if (color !== this.#fill) this.#color(color).write("rg ");
    this.#fill = color;
    return this;
  }

  /** Sets the colour for stroking; by default, to that for filling. */
  useStroke(color = this.#fill): this {
    return this.#color(color).write("RG ");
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
    this.#fill = "";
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
    const start = length++;
    for (let rest = whole; rest >= 10; rest = (rest / 10) | 0) length++;
    for (let rest = whole, at = length; at > start; rest = (rest / 10) | 0) bytes[--at] = ZERO + (rest % 10);
    if (fraction > 0) bytes[length++] = POINT;
    while (fraction > 0) {
      const digit = ((fraction * 10) / precision) | 0;
      bytes[length++] = ZERO + digit;
      fraction = fraction * 10 - digit * precision;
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

  /** Appends the numbers of the glyphs `[from, to)` as a string, or adds them to the string that the stream ends with. */
  glyphs(glyphs: readonly { readonly id: number }[], from: number, to: number): void {
    const bytes = this.#reserve(4 * (to - from) + 2);
    let length = this.#length;
    if (bytes[length - 1] === CLOSE) length--;
    else bytes[length++] = OPEN;
    for (let half = 2 * from; half < 2 * to; half++) {
      const byte = (glyphs[half >> 1].id >> (half & 1 ? 0 : 8)) & 0xff;
      const escaped = ESCAPES[byte];
      if (escaped !== 0) bytes[length++] = BACKSLASH;
      bytes[length++] = escaped || byte;
    }
    bytes[length++] = CLOSE;
    this.#length = length;
  }

  #color(color: string): this {
    const rgb = Number.parseInt(color.slice(1), 16);
    for (let shift = 16; shift >= 0; shift -= 8) this.number(((rgb >> shift) & 0xff) / 0xff, COLOR_PRECISION);
    return this;
  }

  #reserve(more: number): Buffer {
    if (this.#length + more > this.#bytes.length) this.#bytes = Buffer.concat([this.#bytes], 2 * (this.#length + more));
    return this.#bytes;
  }
}
