// List markers. They are drawn or exported from a paragraph's format, and never stored as text.
import {
  tomListBullet,
  tomListMinus,
  tomListNoNumber,
  tomListNone,
  tomListNumberAsLCLetter,
  tomListNumberAsLCRoman,
  tomListNumberAsSequence,
  tomListNumberAsUCLetter,
  tomListNumberAsUCRoman,
  tomListParentheses,
  tomListPeriod,
  tomListPlain,
} from "../constants.js";
import { numeral } from "./numerals.js";
import type { ParaFormat } from "./para-format.js";

/** The kinds above this are code points, used as bullets. */
export const LAST_RESERVED_KIND = 32;

/** What each suffix of a list type puts round the number, which is `#`. */
const SUFFIX_PATTERNS: ReadonlyMap<number, string> = new Map([
  [0, "#)"],
  [tomListParentheses, "(#)"],
  [tomListPeriod, "#."],
  [tomListPlain, "#"],
  [tomListMinus, "#-"],
]);

/** The suffix that puts exactly this before and after the number, if there is one. */
export function suffixRound(before: string, after: string): number | undefined {
  return [...SUFFIX_PATTERNS].find(([, pattern]) => pattern === `${before}#${after}`)?.[0];
}

export function listKind(format: ParaFormat): number {
  return format.listType & 0xffff;
}

export function listSuffix(format: ParaFormat): number {
  return format.listType & 0xf0000;
}

/** 0 outside a list; otherwise 1 for the outermost level. */
export function listLevel(format: ParaFormat): number {
  return listKind(format) === tomListNone ? 0 : Math.max(1, format.listLevelIndex);
}

export function isNumberedKind(kind: number): boolean {
  return kind > tomListBullet && kind <= LAST_RESERVED_KIND;
}

/** How an earlier paragraph bears on an item's number, looking back from the item. */
export function relationToItem(earlier: ParaFormat, item: ParaFormat): "counts" | "skipped" | "stops" {
  if (earlier.tableDepth !== item.tableDepth || listLevel(earlier) === 0) return "stops";
  if (listLevel(earlier) > listLevel(item) || listSuffix(earlier) === tomListNoNumber) return "skipped";
  const same = earlier.listType === item.listType && earlier.listStart === item.listStart;
  return same && listLevel(earlier) === listLevel(item) ? "counts" : "stops";
}

/** Numbers the items of a text, given each of its paragraphs in order. */
export class ListCounter {
  /** The last item of each list that may yet go on, outermost first. */
  #open: { format: ParaFormat; number: number }[] = [];

  /** The number of the next paragraph; 0 if it is no item. */
  next(format: ParaFormat): number {
    this.#open = this.#open.filter((item) => relationToItem(format, item.format) !== "stops");
    if (listLevel(format) === 0 || listSuffix(format) === tomListNoNumber) return 0;
    const last = this.#open.at(-1);
    if (last && relationToItem(last.format, format) === "counts") return ++last.number;
    this.#open.push({ format, number: format.listStart });
    return format.listStart;
  }
}

function letters(number: number): string {
  return number < 1 ? "" : letters(Math.floor((number - 1) / 26)) + String.fromCharCode(97 + ((number - 1) % 26));
}

/** The numerals of each of TOM's list kinds. */
// biome-ignore format: a list of words
export const KIND_NUMERALS: readonly string[] = ["none", "bullet", "decimal", "lowerLetter", "upperLetter", "lowerRoman",
  "upperRoman", "decimal", "decimalEnclosedCircle", "decimalEnclosedCircle", "decimalEnclosedCircle", "decimalFullWidth",
  "chineseCountingThousand", "taiwaneseCountingThousand", "chineseCounting", "japaneseCounting", "arabicAlpha",
  "arabicAbjad", "hebrew2", "thaiLetters", "thaiNumbers", "hindiConsonants", "hindiVowels", "hindiNumbers"];

function numeralOfKind(kind: number, number: number): string {
  if (kind === tomListNumberAsSequence && number > LAST_RESERVED_KIND && number <= 0x10ffff) {
    return String.fromCodePoint(number);
  }
  // TOM's letters go on aa, ab, where Word's go on aa, bb.
  if (number > 0 && kind === tomListNumberAsLCLetter) return letters(number);
  if (number > 0 && kind === tomListNumberAsUCLetter) return letters(number).toUpperCase();
  const isRoman = kind === tomListNumberAsLCRoman || kind === tomListNumberAsUCRoman;
  return isRoman && number < 4000 ? numeral(KIND_NUMERALS[kind], number) : `${number}`;
}

/** The marker of the item with this number, such as `"iv."` or `"•"`; `""` if the paragraph has none. */
export function listLabel(format: ParaFormat, number: number): string {
  const kind = listKind(format);
  const suffix = listSuffix(format);
  if (kind === tomListNone || suffix === tomListNoNumber) return "";
  if (!isNumberedKind(kind)) return kind === tomListBullet ? "•" : String.fromCharCode(kind);
  return (SUFFIX_PATTERNS.get(suffix) ?? "#)").replace("#", () => numeralOfKind(kind, number));
}
