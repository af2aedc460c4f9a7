// Plain text in: bytes, in pieces of any size, straight into a text buffer.

import { CP_UTF8 } from "../../constants.js";
import { CR, isLeadSurrogate } from "../../model/characters.js";
import { core, heapI32, heapU8, heapU16, resultsIndex, windowAddress, windowUnits } from "../../wasm/core.js";
import { TextBuffer } from "../../wasm/text-buffer.js";
import { joinBytes } from "../bytes.js";
import { isWide } from "../encoding/code-pages.js";
import { decode, decodePiece, undecodableLoss } from "../encoding/codec.js";
import { EVIDENCE_BYTES, isMostlyUtf8, misreadingLosses } from "../encoding/guess.js";
import { decodingTable, encodingTable } from "../encoding/tables.js";
import type { LineEnd, TextStyle } from "./style.js";

const NO_BYTES = new Uint8Array(0);
const NONE: readonly never[] = [];

/** Decodes one text file, turning each line end into CR. */
export class TextReader {
  /** What has been read so far. It is the caller's to keep or dispose. */
  text: TextBuffer;
  /** Says so if the fallback page seems to be the wrong one. No byte is lost by that. */
  warnings: readonly string[] = NONE;
  #codePage: number;
  #fallback: number;
  #expectedBytes: number;
  /** The start of a character that the last piece cut short. */
  #carried = NO_BYTES;
  /** The bytes since the first piece that was not valid UTF-8, until there are enough to choose the code page by. */
  #undecided: Uint8Array[] | undefined;
  #undecidedLength = 0;
  #multibyte = 0;
  #seenCodes: Uint8Array | undefined;
  #undecodable = 0;
  #afterCr = false;
  #loneCrs = 0;
  #loneLfs = 0;
  #pairs = 0;

  /**
   * A `fallback` other than 0 is the legacy page to read the whole file in if it turns out not to be UTF-8.
   * `expectedBytes` is the file's size, or 0 if that is unknown.
   */
  constructor(codePage: number, fallback: number, expectedBytes: number) {
    // A byte makes at most one unit, and the final mark is still to come.
    this.text = new TextBuffer(Math.min(expectedBytes + 1, windowUnits));
    this.#codePage = codePage;
    this.#fallback = fallback;
    this.#expectedBytes = expectedBytes;
  }

  /** Takes the next bytes, which do not include the byte-order mark. */
  write(bytes: Uint8Array, isLast: boolean): void {
    const address = core.bytesAddress();
    let at = 0;
    while (!this.#undecided) {
      const carried = this.#carried;
      const end = Math.min(bytes.length, at + windowUnits - carried.length);
      if (carried.length > 0) heapU8.set(carried, address);
      heapU8.set(end - at < bytes.length ? bytes.subarray(at, end) : bytes, address + carried.length);
      this.#readPiece(address, carried.length + end - at, isLast && end === bytes.length);
      if (this.#undecided) break;
      if (end === bytes.length) return;
      at = end;
      // The first piece tells how many units a byte makes.
      if (this.#expectedBytes > 0) this.text.expect((this.text.length / at) * this.#expectedBytes);
      this.#expectedBytes = 0;
    }
    this.#chooseCodePage(this.#undecided, bytes.subarray(at), isLast);
  }

  /** After the last bytes: how the file was encoded, and what it lost. */
  describe(bom: boolean): { style: TextStyle; losses: readonly string[] } {
    const codePage = this.#codePage;
    const crs = this.#loneCrs;
    const lfs = this.#loneLfs;
    const lineEnd: LineEnd = this.#pairs >= Math.max(crs, lfs) ? "\r\n" : lfs >= crs ? "\n" : "\r";
    return {
      style: { codePage, bom, lineEnd, variantCodes: this.#variantCodes() },
      losses: this.#undecodable ? [undecodableLoss(this.#undecodable, codePage)] : NONE,
    };
  }

  #readPiece(address: number, length: number, isLast: boolean): void {
    const isUtf8 = this.#codePage === CP_UTF8;
    const count = isUtf8 ? core.decodeUtf8(length, +isLast) : this.#decodeAndFold(length, isLast);
    const used = heapI32[resultsIndex];
    const undecodable = heapI32[resultsIndex + 1];
    if (undecodable && this.#fallback) {
      this.#undecided = [this.#carried];
      this.#carried = NO_BYTES;
      return;
    }
    this.#carried = used < length ? heapU8.slice(address + used, address + length) : NO_BYTES;
    this.#undecodable += undecodable;
    this.#loneCrs += heapI32[resultsIndex + 2];
    this.#loneLfs += heapI32[resultsIndex + 3];
    this.#pairs += heapI32[resultsIndex + 4];
    if (isUtf8) this.#multibyte += heapI32[resultsIndex + 5];
    if (count > 0) this.text.appendUnits(windowAddress, count);
  }

  /** What `core.decodeUtf8` does, for the other code pages. */
  #decodeAndFold(length: number, isLast: boolean): number {
    const count = this.#decode(length, isLast);
    const afterCr = this.#afterCr;
    if (count > 0) this.#afterCr = heapU16[(windowAddress >> 1) + count - 1] === CR;
    return core.foldLineEnds(count, +afterCr);
  }

  #decode(length: number, isLast: boolean): number {
    const codePage = this.#codePage;
    if (!isWide(codePage)) this.#seenCodes ??= new Uint8Array(decodingTable(codePage).length);
    return decodePiece(codePage, length, isLast, this.#seenCodes);
  }

  /** Holds `bytes` back, or else settles on damaged UTF-8 or the fallback page and reads on. */
  #chooseCodePage(held: Uint8Array[], bytes: Uint8Array, isLast: boolean): void {
    this.#undecidedLength += bytes.length;
    if (!isLast && this.#undecidedLength < EVIDENCE_BYTES) {
      held.push(new Uint8Array(bytes));
      return;
    }
    const evidence = joinBytes([...held, bytes.subarray(0, EVIDENCE_BYTES)]);
    const fallback = this.#fallback;
    this.#fallback = 0;
    this.#undecided = undefined;
    if (!isMostlyUtf8(evidence, this.#multibyte)) {
      this.#codePage = fallback;
      this.warnings = misreadingLosses(decode(evidence, fallback).text, fallback);
      if (this.#multibyte > 0) this.#readAgain();
    }
    this.write(evidence, false);
    this.write(bytes.subarray(EVIDENCE_BYTES), isLast);
  }

  /** Reads the text so far in the new code page. A stream cannot be rewound, but valid UTF-8 encodes back to its bytes. */
  #readAgain(): void {
    const loneCrs = this.#loneCrs;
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
    // Its line ends, which are all CR by now, have been counted already.
    this.#loneCrs = loneCrs;
    this.#afterCr = false;
  }

  #variantCodes(): readonly number[] {
    const seen = this.#seenCodes;
    if (!seen) return NONE;
    const [points, codes] = [decodingTable(this.#codePage), encodingTable(this.#codePage)];
    const variants: number[] = [];
    for (let code = seen.indexOf(1, 0x80); code >= 0; code = seen.indexOf(1, code + 1)) {
      const preferred = codes[points[code]];
      if (preferred > 0x7f && !seen[preferred]) variants.push(code);
    }
    return variants;
  }
}
