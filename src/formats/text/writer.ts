// Plain text out. It passes through the core's fixed windows, so it works when the heap is full.

import { CP_UTF8 } from "../../constants.js";
import { TomError } from "../../error.js";
import { CR, isLeadSurrogate } from "../../model/characters.js";
import { contentOf, isTextOnly } from "../../story/content.js";
import type { Story } from "../../story/story.js";
import { core, heapU8, heapU16, windowAddress, windowUnits } from "../../wasm/core.js";
import { readString, writeString } from "../../wasm/strings.js";
import type { TextBuffer } from "../../wasm/text-buffer.js";
import { byteCount, gatherBytes, joinBytes } from "../bytes.js";
import { CP_UTF16BE, CP_UTF32BE, isUnicode, isUtf16 } from "../encoding/code-pages.js";
import { encodeLegacy, encodeUtf32 } from "../encoding/codec.js";
import { decodingTable, encodingTable } from "../encoding/tables.js";
import { type FlattenOptions, flatten } from "./flatten.js";
import type { TextStyle } from "./style.js";

/** What `flatten` made of a document whose main story holds `original`. */
interface FlatText {
  readonly units: string;
  readonly length: number;
  readonly original: string;
}

/** The text to write, which ends with a final mark that is not written. A buffer must not change meanwhile. */
export type PlainText = TextBuffer | FlatText;

const BOM = 0xfeff;
/** A longer text is measured first, which spares a second copy of its bytes. */
const MEASURED_UNITS = 1 << 20;

/** The document as plain text: the main story's own buffer, unless something must be added or left out. */
export function plainTextOf(story: Story, options: FlattenOptions, onLoss?: (loss: string) => void): PlainText {
  if (isTextOnly(story) && !options.endsLinesAtBreaks) return story.text;
  const content = contentOf(story);
  const units = flatten(content, options, onLoss);
  return { units, length: units.length, original: content.fragment.text };
}

/** The error for the code point at `offset` of `text`. */
function unencodable(text: PlainText, point: number, offset: number, codePage: number): TomError {
  const hex = point.toString(16).toUpperCase().padStart(4, "0");
  const cp = "units" in text ? text.original.search(new RegExp(`\\u{${hex}}`, "u")) : offset;
  const place = cp < 0 ? "outside the main text" : `at position ${cp}`;
  const remedy = point >= 0xd800 && point < 0xe000 ? "a lone surrogate needs UTF-16 (1200)" : "save in UTF-8 (65001)";
  return new TomError("E_INVALIDARG", `code page ${codePage} lacks U+${hex} ${place}: ${remedy}`);
}

/** A legacy page's `encodingTable`, with the codes that the file preferred. */
function tableOf({ codePage, variantCodes }: TextStyle): Uint16Array {
  const table = variantCodes.length > 0 ? encodingTable(codePage).slice() : encodingTable(codePage);
  for (const code of variantCodes) table[decodingTable(codePage)[code]] = code;
  return table;
}

/** Encodes a text a piece at a time. It throws `E_INVALIDARG` on reaching a character that the code page lacks. */
export class TextWriter implements Iterable<Uint8Array> {
  readonly #text: PlainText;
  readonly #style: TextStyle;
  readonly #onlyLengths: boolean;
  readonly #table: Uint16Array | undefined;
  /** The next unit to write; -1 is the byte-order mark. */
  #position: number;

  /** With `onlyLengths`, which is quicker, the pieces may hold anything. */
  constructor(text: PlainText, style: TextStyle, onlyLengths = false) {
    this.#text = text;
    this.#style = style;
    this.#onlyLengths = onlyLengths;
    this.#table = isUnicode(style.codePage) ? undefined : tableOf(style);
    // With no mark before it, a U+FEFF that begins the text would be read back as one.
    const first = "units" in text ? text.units.charCodeAt(0) : text.unitAt(0);
    this.#position = !this.#table && (style.bom || first === BOM) ? -1 : 0;
  }

  get isDone(): boolean {
    return this.#position >= this.#text.length - 1;
  }

  /** The next piece, which lasts until the core's next call. */
  nextPiece(): Uint8Array {
    const { codePage, lineEnd } = this.#style;
    const ending = lineEnd.charCodeAt(0) | (lineEnd.length > 1 ? lineEnd.charCodeAt(1) << 16 : 0);
    const address = core.bytesAddress();
    if (codePage === CP_UTF8) {
      const length = this.#encodeUtf8(ending);
      return heapU8.subarray(address, address + length);
    }
    const start = this.#position;
    const count = this.#fillWindow(windowUnits);
    const length = core.encodeUtf16(0, count, ending, 0, +(codePage === CP_UTF16BE));
    if (isUtf16(codePage)) return heapU8.subarray(address, address + length);
    const units = readString(address, length >> 1);
    if (!this.#table) return encodeUtf32(units, codePage !== CP_UTF32BE);
    return encodeLegacy(units, this.#table, (point) => {
      throw unencodable(
        this.#text,
        point,
        start + readString(windowAddress, count).indexOf(String.fromCodePoint(point)),
        codePage,
      );
    });
  }

  *[Symbol.iterator](): Generator<Uint8Array, void> {
    while (!this.isDone) yield this.nextPiece();
  }

  /** Fills the core's bytes, from as many windows as fit, and returns how many there are. */
  #encodeUtf8(ending: number): number {
    let filled = 0;
    do {
      const start = this.#position;
      // The core holds four bytes for each unit of the window, and a unit takes at most three.
      const count = this.#fillWindow(Math.min(windowUnits, ((windowUnits * 4 - filled) / 3) | 0));
      filled = this.#onlyLengths ? core.measureUtf8(0, count, ending) : core.encodeUtf8(0, count, ending, filled);
      if (filled < 0) throw unencodable(this.#text, heapU16[(windowAddress >> 1) + ~filled], start + ~filled, CP_UTF8);
    } while (!this.isDone && !this.#onlyLengths && filled < windowUnits * 3);
    return filled;
  }

  /** Puts up to `most` of the next units in the window, without parting a CR LF or a surrogate pair. */
  #fillWindow(most: number): number {
    const text = this.#text;
    const start = this.#position;
    const left = text.length - 1 - start;
    let count = start < 0 ? 1 : Math.min(most, left);
    if (start < 0) heapU16[windowAddress >> 1] = BOM;
    else if ("units" in text) writeString(windowAddress, text.units.slice(start, start + count));
    else core.readText(text.handle, start, start + count, windowAddress);
    const edge = heapU16[(windowAddress >> 1) + count - 1];
    if (count < left && (edge === CR || isLeadSurrogate(edge))) count--;
    this.#position += count;
    return count;
  }
}

/** How many bytes a text takes. It fails as `TextWriter` does. */
export function measureText(text: PlainText, style: TextStyle): number {
  return byteCount(new TextWriter(text, style, true));
}

/** A text in one array. It fails as `TextWriter` does. */
export function encodeText(text: PlainText, style: TextStyle): Uint8Array {
  const writer = new TextWriter(text, style);
  if (text.length > MEASURED_UNITS && isUnicode(style.codePage)) return gatherBytes(writer, measureText(text, style));
  const pieces: Uint8Array[] = [];
  // An array that is made as a copy is not filled with zeros first.
  while (!writer.isDone) pieces.push(new Uint8Array(writer.nextPiece()));
  return pieces.length === 1 ? pieces[0] : joinBytes(pieces);
}

/** The document whose main story is `story`, as a text file. */
export function writeText(
  story: Story,
  options: TextStyle & FlattenOptions,
  onLoss?: (loss: string) => void,
): Uint8Array {
  return encodeText(plainTextOf(story, options, onLoss), options);
}
