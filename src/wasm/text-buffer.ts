import { TomError } from "../error.js";
import { core, heapU16, loadCore, outOfMemory, windowAddress, windowUnits } from "./core.js";
import { freeTree, type TreeOwner, watchOwner } from "./handle.js";
import type { StagedReplacements } from "./replacements.js";
import { readString, writeString } from "./strings.js";

/** The most units a story holds, its final mark included. It stays below `tomForward`, which must reach any edge. */
export const MAX_STORY_LENGTH = 1_000_000_000;

/** The longest string that every JavaScript engine can make. */
export const MAX_STRING_LENGTH = 2 ** 29 - 24;

const CR = 0x0d;

/** More runs than the memory holds, but too few for their bytes to overflow. */
const MOST_RUNS = 190_000_000;

/** UTF-16 text in the core, with logarithmic edits and paragraph lookups. Callers keep positions within it. */
export class TextBuffer implements TreeOwner {
  handle: number;
  isRegistered = false;
  /** The number of units. */
  length = 0;

  /** The fingerprint, from when it is first asked for. */
  private knownFingerprint: number | undefined = undefined;

  /** An empty text, with room for about `capacity` units; or one of the `written` units that lie in the window. */
  constructor(capacity = 0, written = 0) {
    const handle = loadCore().createText(written, capacity);
    if (handle === 0) throw outOfMemory("create a story");
    this.handle = handle;
    this.length = written;
    watchOwner(this);
  }

  /** A buffer of `text`, and under `addsMark` a CR after it. It fails as `replace` does. */
  static of(text: string, addsMark: boolean): TextBuffer {
    const length = text.length + (addsMark ? 1 : 0);
    // A text that fits one chunk is made in one call.
    if (length <= loadCore().chunkUnits()) {
      writeString(windowAddress, text);
      heapU16[(windowAddress >>> 1) + text.length] = CR;
      return new TextBuffer(length, length);
    }
    const buffer = new TextBuffer(length);
    try {
      buffer.replace(0, 0, text);
      if (addsMark) buffer.replace(text.length, text.length, "\r");
      return buffer;
    } catch (error) {
      buffer.dispose();
      throw error;
    }
  }

  /** Frees the memory now, and not when this is collected. */
  dispose(): void {
    freeTree(this);
  }

  /** A 32-bit hash of the text. The first call is linear; from then on each edit keeps it up to date. */
  get fingerprint(): number {
    this.knownFingerprint ??= core.fingerprintAround(this.handle, 0, this.length);
    return this.knownFingerprint;
  }

  /** Takes `[start, end)` out of the fingerprint before an edit (-1), or puts it in afterwards (1). */
  private hash(start: number, end: number, sign: 1 | -1): void {
    if (this.knownFingerprint === undefined) return;
    this.knownFingerprint = (this.knownFingerprint + sign * core.fingerprintAround(this.handle, start, end)) | 0;
  }

  /** The unit at `cp`, which must be below `length`. */
  unitAt(cp: number): number {
    return core.unitAt(this.handle, cp);
  }

  /** Overwrites one unit in place and returns the old one. */
  setUnit(cp: number, unit: number): number {
    this.hash(cp, cp + 1, -1);
    const old = core.setUnit(this.handle, cp, unit);
    this.hash(cp, cp + 1, 1);
    return old;
  }

  /** Overwrites units in place, which needs no memory. */
  overwrite(start: number, text: string): void {
    this.hash(start, start + text.length, -1);
    for (let done = 0; done < text.length; done += windowUnits) {
      const piece = text.slice(done, done + windowUnits);
      writeString(windowAddress, piece);
      core.overwriteText(this.handle, start + done, windowAddress, piece.length);
    }
    this.hash(start, start + text.length, 1);
  }

  /** The text of `[start, end)`. It needs none of the core's heap. */
  slice(start: number, end: number): string {
    if (end - start === 1) return String.fromCharCode(this.unitAt(start));
    return end - start <= windowUnits ? this.readPiece(start, end) : this.readLong(start, end);
  }

  private readLong(start: number, end: number): string {
    if (end - start > MAX_STRING_LENGTH) {
      throw new TomError("E_OUTOFMEMORY", `${end - start} units do not fit a string, which holds ${MAX_STRING_LENGTH}`);
    }
    let text = "";
    for (let cp = start; cp < end; cp += windowUnits) text += this.readPiece(cp, Math.min(end, cp + windowUnits));
    return text;
  }

  private readPiece(start: number, end: number): string {
    return readString(core.viewText(this.handle, start, end) >>> 0, end - start);
  }

  /** Replaces `[start, end)`. Past the size limit or the memory it throws `E_OUTOFMEMORY` and changes nothing. */
  replace(start: number, end: number, text: string): void {
    const length = this.length + text.length - (end - start);
    if (length > MAX_STORY_LENGTH) checkStoryLength(length);
    const isHashed = this.knownFingerprint !== undefined;
    if (isHashed) this.hash(start, end, -1);
    let isDone: boolean;
    if (text.length > windowUnits) isDone = this.replaceLong(start, end, text);
    else {
      if (text.length === 1) heapU16[windowAddress >>> 1] = text.charCodeAt(0);
      else if (text.length > 0) writeString(windowAddress, text);
      isDone = core.replaceUnits(this.handle, start, end, windowAddress, text.length) !== 0;
    }
    if (isHashed) this.hash(start, isDone ? start + text.length : end, 1);
    if (!isDone) throw outOfMemory("insert text");
    this.length = length;
  }

  private replaceLong(start: number, end: number, text: string): boolean {
    this.expect(text.length);
    for (let done = 0; done < text.length; done += windowUnits) {
      const piece = text.slice(done, done + windowUnits);
      writeString(windowAddress, piece);
      if (core.insertText(this.handle, end + done, windowAddress, piece.length)) continue;
      core.removeText(this.handle, end, end + done);
      return false;
    }
    core.removeText(this.handle, start, end);
    return true;
  }

  /** Makes every replacement in one pass. The caller has reserved memory for what the text gains. */
  replaceSpans({ address, replacements }: StagedReplacements): void {
    const { spans, shift, removed, inserted } = replacements;
    const start = spans[0] + shift;
    const end = spans[spans.length - 1] + shift;
    this.hash(start, end, -1);
    core.replaceSpans(this.handle, address);
    this.hash(start, end + inserted - removed, 1);
    this.length += inserted - removed;
  }

  /** Appends `count` units that lie at `address` in the core's memory. It fails as `replace` does. */
  appendUnits(address: number, count: number): void {
    checkStoryLength(this.length + count);
    if (!core.insertText(this.handle, this.length, address, count)) throw outOfMemory("read the text");
    this.length += count;
    this.knownFingerprint = undefined;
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

/** An upper bound on the memory that inserting `units` units and adding `runs` format runs take. */
export function editBytes(units: number, runs: number): number {
  const textBytes = units > 0 ? core.textBytes(Math.min(units, MAX_STORY_LENGTH * 1.5)) : 0;
  return (textBytes >>> 0) + (core.runBytes(Math.min(runs, MOST_RUNS)) >>> 0);
}

/**
 * Throws `E_OUTOFMEMORY` unless the next allocations, up to `bytes` in all, are sure to succeed. A change of several
 * steps calls it first, so that it cannot fail halfway.
 */
export function reserveBytes(bytes: number): void {
  if (!core.reserve(Math.min(bytes, 2 ** 32 - 1))) throw outOfMemory("make this change");
}

/** `reserveBytes` for inserting `units` units and adding `runs` format runs. */
export function reserveEdit(units: number, runs: number): void {
  reserveBytes(editBytes(units, runs));
}

/** Throws `E_OUTOFMEMORY` if a story cannot be this long. */
export function checkStoryLength(length: number): void {
  if (length <= MAX_STORY_LENGTH) return;
  throw new TomError("E_OUTOFMEMORY", `a story of ${length} units would pass the limit of ${MAX_STORY_LENGTH}`);
}
