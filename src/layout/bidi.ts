// Embedding levels and visual order, by UAX #9.
import bidiModule, { type Bidi } from "bidi-js";
import { isHardMark } from "../model/characters.js";
import type { ParaFormat } from "../model/para-format.js";
import type { Span } from "../model/span.js";

/** What can reorder a left-to-right paragraph, and a little more. */
const REORDERS = /[\u0590-\u08ff\u200f\u202b\u202e\u2067\u2068\ufb1d-\ufdff\ufe70-\ufefc\ud802\ud803\ud83a\ud83b]/;
/** A character of each bidi class that astral characters have, other than L. */
const STAND_INS: Record<string, string> = {
  R: "\u05d0",
  AL: "\u0627",
  AN: "\u0660",
  EN: "0",
  ET: "#",
  NSM: "\u0300",
  BN: "\u200b",
  ON: "!",
};

/** A paragraph is resolved in parts of about this length, where it can be cut without changing a level. */
const PART_UNITS = 512;
const MOST_RECENT = 32;
const EMBEDS = /[\u202a-\u202e\u2066-\u2069]/;
const BRACKETS = /[\p{Ps}\p{Pe}]/gu;
/** A word's first letter, if it is strong. No rule but that for brackets looks past one. */
const STRONG = /(?<= )[a-z\u05d0-\u05ea\u0627-\u064a]/;

let bidi: Bidi | undefined;
/** Resolving is slow, and an edit changes one part of the several in view. */
const recent = new Map<string, Uint8Array>();

function library(): Bidi {
  // The package's types describe its ES module, but TypeScript reads them as CommonJS.
  bidi ??= (bidiModule as unknown as () => Bidi)();
  return bidi;
}

function resolve(text: string, rtl: boolean): Uint8Array {
  const key = +rtl + text;
  let levels = recent.get(key);
  if (levels) return levels;
  const { getBidiCharTypeName, getEmbeddingLevels } = library();
  // bidi-js classes each UTF-16 unit alone, which makes every astral character left-to-right.
  const narrow = text.replace(/[^\0-\uffff]/gu, (wide) => (STAND_INS[getBidiCharTypeName(wide)] ?? "a").repeat(2));
  ({ levels } = getEmbeddingLevels(narrow, rtl ? "rtl" : "ltr"));
  if (recent.size === MOST_RECENT) recent.clear();
  if (text.length < 4 * PART_UNITS) recent.set(key, levels);
  return levels;
}

/** Where the parts of a paragraph start: at 0, and at strong letters outside brackets. */
function partStarts(text: string): number[] {
  const starts = [0];
  if (text.length < 2 * PART_UNITS || EMBEDS.test(text)) return starts;
  const open: string[] = [];
  const cutWithin = (from: number, to: number) => {
    for (let at = from; open.length === 0; ) {
      at = Math.max(at, starts[starts.length - 1] + PART_UNITS);
      const found = at < to ? text.slice(at, to).search(STRONG) : -1;
      if (found < 0) return;
      starts.push(at + found);
    }
  };
  let from = 0;
  for (const { 0: bracket, index } of text.matchAll(BRACKETS)) {
    cutWithin(from, index);
    from = index;
    const closer = library().openingToClosingBracket(bracket);
    if (closer) open.push(closer);
    else if (bracket === open.at(-1)) open.pop();
  }
  cutWithin(from, text.length);
  return starts;
}

/** A paragraph, or a slice of a long one, whose levels are resolved as its lines are asked for. */
export class BidiParagraph {
  /** Where it lies in its passage, with its mark. */
  readonly start: number;
  readonly end: number;
  /** Null if all are 0. */
  readonly levels: Uint8Array | null;
  /** Whether some characters are forced against their own direction. */
  readonly overrides: boolean;
  readonly #text: string;
  readonly #rtl: boolean;
  #unresolved: Span[] = [];

  constructor(text: string, start: number, rtl: boolean, end: number) {
    this.start = start;
    this.end = end;
    this.#text = text;
    this.#rtl = rtl;
    this.levels = rtl || REORDERS.test(text) ? new Uint8Array(text.length) : null;
    this.overrides = this.levels !== null && /[\u202d\u202e]/.test(text);
    if (!this.levels) return;
    // A part ends with the letter that starts the next.
    this.#unresolved = partStarts(text).map((start, index, all) => ({ start, end: (all[index + 1] ?? Infinity) + 1 }));
  }

  /** Makes `levels` right for `[from, to)` of the passage. */
  resolve(from: number, to: number): this {
    if (this.#unresolved.length === 0) return this;
    this.#unresolved = this.#unresolved.filter(({ start, end }) => {
      if (end <= from - this.start || start >= to - this.start) return true;
      this.levels?.set(resolve(this.#text.slice(start, end), this.#rtl), start);
      return false;
    });
    return this;
  }
}

/** Stands for all of a passage in which nothing is reordered. */
const LEFT_TO_RIGHT = new BidiParagraph("", 0, false, 2 ** 30 - 1);

function paragraphAt(text: string, offset: number, rtl: boolean): BidiParagraph {
  let [start, end] = [offset, offset];
  while (start > 0 && !isHardMark(text.charCodeAt(start - 1))) start--;
  while (end < text.length && !isHardMark(text.charCodeAt(end))) end++;
  return new BidiParagraph(text.slice(start, end), start, rtl, end + 1);
}

/** Some paragraphs of one format. */
interface BidiText {
  readonly text: string;
  readonly para: ParaFormat;
  /** The one whose levels were last asked for. */
  lastResolved: BidiParagraph | null;
}

/** The paragraph that holds the line `[from, to)`, with the line's levels resolved. */
export function levelsOf(passage: BidiText, from: number, to: number): BidiParagraph {
  let paragraph = passage.lastResolved;
  if (!paragraph || from < paragraph.start || from >= paragraph.end) {
    const { text, para } = passage;
    const mayReorder = para.rtl || paragraph !== null || REORDERS.test(text);
    paragraph = mayReorder ? paragraphAt(text, from, para.rtl) : LEFT_TO_RIGHT;
    passage.lastResolved = paragraph;
  }
  return paragraph.resolve(from, to);
}

/** Puts items from logical into left-to-right order (rule L2). */
export function reorder(items: { readonly level: number }[]): void {
  for (let level = items.reduce((highest, item) => Math.max(highest, item.level), 0); level > 0; level--) {
    for (let start = 0; start < items.length; start++) {
      let end = start;
      while (end < items.length && items[end].level >= level) end++;
      for (let low = start, high = end - 1; low < high; low++, high--) {
        [items[low], items[high]] = [items[high], items[low]];
      }
      start = end;
    }
  }
}
