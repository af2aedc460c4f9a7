// Embedding levels and visual order, by UAX #9.
import bidiModule, { type Bidi } from "bidi-js";
import { isHardMark } from "../model/characters.js";
import type { Passage } from "./passage.js";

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

/** The levels of a paragraph, or of a section of a long one, that is `[start, end)` of its passage. */
export interface Levels {
  readonly start: number;
  readonly end: number;
  /** Null if all are 0. */
  readonly levels: Uint8Array | null;
  /** Whether some characters are forced against their own direction. */
  readonly overrides: boolean;
}

let bidi: Bidi | undefined;
const lastResolved = new WeakMap<Passage, Levels>();

function resolve(text: string, rtl: boolean): Uint8Array {
  // The package's types describe its ES module, but TypeScript reads them as CommonJS.
  bidi ??= (bidiModule as unknown as () => Bidi)();
  const { getBidiCharTypeName, getEmbeddingLevels } = bidi;
  // bidi-js classes each UTF-16 unit alone, which makes every astral character left-to-right.
  const narrow = text.replace(/[^\0-\uffff]/gu, (wide) => (STAND_INS[getBidiCharTypeName(wide)] ?? "a").repeat(2));
  return getEmbeddingLevels(narrow, rtl ? "rtl" : "ltr").levels;
}

/** The levels of the paragraph that holds `offset`. */
export function levelsAt(passage: Passage, offset: number): Levels {
  const known = lastResolved.get(passage);
  if (known && known.start <= offset && offset < known.end) return known;
  const { text, para } = passage;
  let start = 0;
  let end = text.length;
  let found: Levels = { start, end, levels: null, overrides: false };
  if (para.rtl || known || REORDERS.test(text)) {
    for (start = offset; start > 0 && !isHardMark(text.charCodeAt(start - 1)); ) start--;
    for (end = offset; end < text.length && !isHardMark(text.charCodeAt(end)); ) end++;
    const paragraph = text.slice(start, end);
    const levels = para.rtl || REORDERS.test(paragraph) ? resolve(paragraph, para.rtl) : null;
    found = { start, end: end + 1, levels, overrides: /[\u202d\u202e]/.test(paragraph) };
  }
  lastResolved.set(passage, found);
  return found;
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
