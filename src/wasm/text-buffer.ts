import { TomError } from "../error.js";
import { core, loadCore, outOfMemory, windowAddress, windowUnits } from "./core.js";
import { TreeOwner } from "./handle.js";
import { readString, writeString } from "./strings.js";

/** The most units a story holds, its final mark included. It stays below `tomForward`, which must reach any edge. */
export const MAX_STORY_LENGTH = 1_000_000_000;

/** The longest string that every JavaScript engine can make. */
export const MAX_STRING_LENGTH = 2 ** 29 - 24;

/** UTF-16 text in the core, with logarithmic edits and paragraph lookups. Callers keep positions within it. */
export class TextBuffer extends TreeOwner {
  /** The number of units. */
  length = 0;

  /** An empty text. */
  constructor() {
    const handle = loadCore().createText();
    if (handle === 0) throw outOfMemory("create a story");
    super(handle);
  }

  /** The unit at `cp`, which must be below `length`. */
  unitAt(cp: number): number {
    return core.unitAt(this.handle, cp);
  }

  /** Overwrites one unit in place and returns the old one. */
  setUnit(cp: number, unit: number): number {
    return core.setUnit(this.handle, cp, unit);
  }

  /** Overwrites units in place, which needs no memory. */
  overwrite(start: number, text: string): void {
    for (let done = 0; done < text.length; done += windowUnits) {
      const piece = text.slice(done, done + windowUnits);
      writeString(windowAddress, piece);
      core.overwriteText(this.handle, start + done, piece.length);
    }
  }

  /** The text of `[start, end)`. It needs none of the core's heap. */
  slice(start: number, end: number): string {
    if (end - start <= windowUnits) return this.#readPiece(start, end);
    if (end - start > MAX_STRING_LENGTH) {
      throw new TomError("E_OUTOFMEMORY", `${end - start} units do not fit a string, which holds ${MAX_STRING_LENGTH}`);
    }
    let text = "";
    for (let cp = start; cp < end; cp += windowUnits) text += this.#readPiece(cp, Math.min(end, cp + windowUnits));
    return text;
  }

  #readPiece(start: number, end: number): string {
    core.readText(this.handle, start, end, windowAddress);
    return readString(windowAddress, end - start);
  }

  /** Replaces `[start, end)`. Past the size limit or the memory it throws `E_OUTOFMEMORY` and changes nothing. */
  replace(start: number, end: number, text: string): void {
    const length = this.length + text.length - (end - start);
    checkStoryLength(length);
    if (text.length <= windowUnits) {
      writeString(windowAddress, text);
      if (!core.replaceText(this.handle, start, end, text.length)) throw outOfMemory("insert text");
    } else {
      this.#insertLong(end, text);
      core.removeText(this.handle, start, end);
    }
    this.length = length;
  }

  #insertLong(cp: number, text: string): void {
    this.expect(text.length);
    for (let done = 0; done < text.length; done += windowUnits) {
      const piece = text.slice(done, done + windowUnits);
      writeString(windowAddress, piece);
      if (core.insertText(this.handle, cp + done, windowAddress, piece.length)) continue;
      core.removeText(this.handle, cp, cp + done);
      throw outOfMemory(`insert ${text.length} units`);
    }
  }

  /** Appends `count` units that lie at `address` in the core's memory. It fails as `replace` does. */
  appendUnits(address: number, count: number): void {
    checkStoryLength(this.length + count);
    if (!core.insertText(this.handle, this.length, address, count)) throw outOfMemory("read the text");
    this.length += count;
  }

  /** A hint that about `count` units are coming, so that the memory grows once and not step by step. */
  expect(count: number): void {
    core.prepareHeap(core.textBytes(Math.min(count, MAX_STORY_LENGTH)));
  }

  /** The last paragraph boundary at or before `cp`. VT and FF do not end a `hard` paragraph. */
  paragraphStart(cp: number, hard: boolean): number {
    return core.paragraphStart(this.handle, cp, hard ? 1 : 0);
  }

  /** The first paragraph boundary after `cp`, or `length`. */
  paragraphEnd(cp: number, hard: boolean): number {
    return core.paragraphEnd(this.handle, cp, hard ? 1 : 0);
  }

  /** How many paragraphs end at or before `cp`: the 0-based index of the one that holds it. */
  paragraphIndex(cp: number, hard: boolean): number {
    return core.paragraphIndex(this.handle, cp, hard ? 1 : 0);
  }

  /** Where the paragraph with a 0-based index starts, or `length` if there is none. */
  paragraphOffset(index: number, hard: boolean): number {
    return core.paragraphOffset(this.handle, index, hard ? 1 : 0);
  }
}

/**
 * Throws `E_OUTOFMEMORY` unless there is room to insert `units` units and add `runs` format runs. A change of several
 * steps calls it first, so that it cannot fail halfway.
 */
export function reserveEdit(units: number, runs: number): void {
  const textBytes = units > 0 ? core.textBytes(Math.min(units, MAX_STORY_LENGTH * 1.5)) : 0;
  const bytes = (textBytes >>> 0) + (core.runBytes(runs) >>> 0);
  if (!core.reserve(Math.min(bytes, 2 ** 32 - 1))) throw outOfMemory("make this change");
}

/** Throws `E_OUTOFMEMORY` if a story cannot be this long. */
export function checkStoryLength(length: number): void {
  if (length <= MAX_STORY_LENGTH) return;
  throw new TomError("E_OUTOFMEMORY", `a story of ${length} units would pass the limit of ${MAX_STORY_LENGTH}`);
}
