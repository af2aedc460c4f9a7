// Plain text in: bytes, in pieces of any size, straight into a text buffer.
import { CP_UTF8 } from "../../constants.js";
import { CR, isLeadSurrogate } from "../../model/characters.js";
import { core, heapI32, heapU8, heapU16, resultsIndex, windowAddress, windowUnits } from "../../wasm/core.js";
import { TextBuffer } from "../../wasm/text-buffer.js";
import { CP_UTF16BE, isUtf16 } from "../encoding/code-pages.js";
import { decodeLegacyPiece, undecodableLoss } from "../encoding/codec.js";
import { decodingTable, encodingTable } from "../encoding/tables.js";
import type { LineEnd, TextStyle } from "./style.js";

const NO_BYTES = new Uint8Array(0);

/** Decodes one text file, turning each line end into CR. */
export class TextReader {
  /** What has been read so far. It is the caller's to keep or dispose. */
  text = new TextBuffer();
  #codePage: number;
  #fallback: number;
  #expectedBytes: number;
  /** The start of a character that the last piece cut short. */
  #carried = NO_BYTES;
  #isAscii = true;
  #seenCodes: Uint8Array | undefined;
  #undecodable = 0;
  #afterCr = false;
  #crs = 0;
  #lfs = 0;
  #pairs = 0;

  /**
   * A `fallback` other than 0 is the legacy page to read the whole file in if it turns out not to be UTF-8.
   * `expectedBytes` is the file's size, or 0 if that is unknown.
   */
  constructor(codePage: number, fallback: number, expectedBytes: number) {
    this.#codePage = codePage;
    this.#fallback = fallback;
    this.#expectedBytes = expectedBytes;
  }

  /** Takes the next bytes, which do not include the byte-order mark. */
  write(bytes: Uint8Array, isLast: boolean): void {
    const address = core.bytesAddress();
    let at = 0;
    do {
      const carried = this.#carried;
      const piece = bytes.subarray(at, at + windowUnits - carried.length);
      at += piece.length;
      heapU8.set(carried, address);
      heapU8.set(piece, address + carried.length);
      this.#readPiece(address, carried.length + piece.length, isLast && at === bytes.length);
      if (this.#expectedBytes > at && at >= windowUnits) {
        // The first piece tells how many units a byte makes.
        this.text.expect((this.text.length / at) * this.#expectedBytes);
        this.#expectedBytes = 0;
      }
    } while (at < bytes.length);
  }

  /** After the last bytes: how the file was spelt, and what it lost. */
  describe(bom: boolean): { style: TextStyle; losses: string[] } {
    const codePage = this.#codePage;
    const [crs, lfs] = [this.#crs - this.#pairs, this.#lfs - this.#pairs];
    const lineEnd: LineEnd = this.#pairs >= Math.max(crs, lfs) ? "\r\n" : lfs >= crs ? "\n" : "\r";
    return {
      style: { codePage, bom, lineEnd, variantCodes: this.#variantCodes() },
      losses: this.#undecodable ? [undecodableLoss(this.#undecodable, codePage)] : [],
    };
  }

  #readPiece(address: number, length: number, isLast: boolean): void {
    const count = this.#decode(length, isLast);
    const [used, undecodable] = [heapI32[resultsIndex], heapI32[resultsIndex + 1]];
    if (undecodable && this.#fallback) {
      this.#fallBack(heapU8.slice(address, address + length), isLast);
      return;
    }
    this.#carried = used < length ? heapU8.slice(address + used, address + length) : NO_BYTES;
    this.#isAscii &&= count === used;
    this.#undecodable += undecodable;
    if (count === 0) return;
    const endsWithCr = heapU16[(windowAddress >> 1) + count - 1] === CR;
    const folded = core.foldLineEnds(count, +this.#afterCr);
    this.#afterCr = endsWithCr;
    this.#crs += heapI32[resultsIndex];
    this.#lfs += heapI32[resultsIndex + 1];
    this.#pairs += count - folded;
    this.text.appendUnits(windowAddress, folded);
  }

  /** Decodes the core's bytes into its window, and returns the number of units. */
  #decode(length: number, isLast: boolean): number {
    const codePage = this.#codePage;
    if (codePage === CP_UTF8) return core.decodeUtf8(length, +isLast);
    if (isUtf16(codePage)) return core.decodeUtf16(length, +isLast, +(codePage === CP_UTF16BE));
    this.#seenCodes ??= new Uint8Array(decodingTable(codePage).length);
    return decodeLegacyPiece(codePage, length, isLast, this.#seenCodes);
  }

  /** Starts again in the fallback page. A stream cannot be rewound, but valid UTF-8 encodes back to its own bytes. */
  #fallBack(piece: Uint8Array, isLast: boolean): void {
    this.#codePage = this.#fallback;
    this.#fallback = 0;
    this.#carried = NO_BYTES;
    if (!this.#isAscii) {
      const tallies = [this.#afterCr, this.#crs, this.#lfs, this.#pairs] as const;
      const misread = this.text;
      this.text = new TextBuffer();
      try {
        while (misread.length > 0) {
          let count = Math.min(misread.length, windowUnits);
          if (isLeadSurrogate(misread.unitAt(count - 1))) count--;
          const bytes = new TextEncoder().encode(misread.slice(0, count));
          misread.replace(0, count, "");
          this.write(bytes, false);
        }
      } finally {
        misread.dispose();
      }
      [this.#afterCr, this.#crs, this.#lfs, this.#pairs] = tallies;
    }
    this.write(piece, isLast);
  }

  #variantCodes(): number[] {
    const seen = this.#seenCodes;
    if (!seen) return [];
    const [points, codes] = [decodingTable(this.#codePage), encodingTable(this.#codePage)];
    const variants: number[] = [];
    for (let code = seen.indexOf(1, 0x80); code >= 0; code = seen.indexOf(1, code + 1)) {
      const preferred = codes[points[code]];
      if (preferred > 0x7f && !seen[preferred]) variants.push(code);
    }
    return variants;
  }
}
