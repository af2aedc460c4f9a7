// The character types, word classes and case mappings of TOM, in terms of Unicode's properties.
import { eastAsianWidthType } from "get-east-asian-width";
import { enumerated, mapping, members } from "./database.mjs";

/** @typedef {(code: number) => number} Column */

export const category = await enumerated("General_Category", "Unassigned");
const bidiClass = await enumerated("Bidi_Class", "Unassigned");
const [isLetter, isMark, isNumber, isPunctuation, isSymbol] = await Promise.all(
  ["Letter", "Mark", "Number", "Punctuation", "Symbol"].map((name) => members(`General_Category/${name}`)),
);
const [isAlphabetic, isDiacritic, isHexDigit, isIdeographic, isWhiteSpace] = await Promise.all(
  ["Alphabetic", "Diacritic", "ASCII_Hex_Digit", "Ideographic", "White_Space"].map((name) =>
    members(`Binary_Property/${name}`),
  ),
);
const [isHan, isHiragana, isKatakana] = await Promise.all(
  ["Han", "Hiragana", "Katakana"].map((name) => members(`Script/${name}`)),
);
export const lineBreak = await enumerated("Line_Break", "Unknown");

/** @param {number} code */
const isBlank = (code) => code === 9 || category(code) === "Space_Separator";

/** @type {Column} */
function type1(code) {
  const name = category(code);
  const bits =
    (name === "Uppercase_Letter" || name === "Titlecase_Letter" ? 0x1 : 0) |
    (name === "Lowercase_Letter" ? 0x2 : 0) |
    (name === "Decimal_Number" ? 0x4 : 0) |
    (isWhiteSpace(code) ? 0x8 : 0) |
    (isPunctuation(code) || isSymbol(code) ? 0x10 : 0) |
    (name === "Control" || name === "Format" ? 0x20 : 0) |
    (isBlank(code) ? 0x40 : 0) |
    (isHexDigit(code) ? 0x80 : 0) |
    (isAlphabetic(code) ? 0x100 : 0);
  return bits || (name === "Unassigned" ? 0 : 0x200);
}

/** @type {Record<string, number>} */
const TYPE2 = {
  Left_To_Right: 1,
  Right_To_Left: 2,
  Arabic_Letter: 2,
  European_Number: 3,
  European_Separator: 4,
  European_Terminator: 5,
  Arabic_Number: 6,
  Common_Separator: 7,
  Paragraph_Separator: 8,
  Segment_Separator: 9,
  White_Space: 10,
  Other_Neutral: 11,
};

/** @type {Column} */
function type3(code) {
  const width = eastAsianWidthType(code);
  const nonspacing = 0x1 | (isDiacritic(code) ? 0x2 : 0) | (isAlphabetic(code) ? 0x4 : 0);
  return (
    (category(code) === "Nonspacing_Mark" ? nonspacing : 0) |
    (isSymbol(code) ? 0x8 : 0) |
    (isKatakana(code) ? 0x10 : 0) |
    (isHiragana(code) ? 0x20 : 0) |
    (width === "halfwidth" || width === "narrow" ? 0x40 : 0) |
    (width === "fullwidth" || width === "wide" ? 0x80 : 0) |
    (isIdeographic(code) ? 0x100 : 0) |
    (code === 0x640 ? 0x200 : 0) |
    (isAlphabetic(code) ? 0x8000 : 0)
  );
}

/** In the order of their numbers in the core. */
export const WORD_CLASSES = [
  "BLANK",
  "ALPHANUMERIC",
  "PUNCTUATION",
  "HAN",
  "HIRAGANA",
  "KATAKANA",
  "OBJECT",
  "PARAGRAPH_MARK",
  "ATTACHED",
  "APOSTROPHE",
];

/** @param {number} code */
export function wordClass(code) {
  if (code === 7 || (code >= 0xa && code <= 0xd) || code === 0x2029) return "PARAGRAPH_MARK";
  if (code === 0xfffc) return "OBJECT";
  if (code === 0x27 || code === 0x2019) return "APOSTROPHE";
  if (isBlank(code)) return "BLANK";
  if (isMark(code) || category(code) === "Format") return "ATTACHED";
  if (isHan(code)) return "HAN";
  if (isHiragana(code)) return "HIRAGANA";
  if (isKatakana(code) || code === 0x30fc) return "KATAKANA";
  return isLetter(code) || isNumber(code) || code === 0x5f ? "ALPHANUMERIC" : "PUNCTUATION";
}

/** In the order of their bits. */
export const FLAGS = {
  LETTER: isLetter,
  NUMBER: isNumber,
  /** @param {number} code */
  COMPLEX_CONTEXT: (code) => lineBreak(code) === "Complex_Context",
};
const flagTests = Object.values(FLAGS);

const [upper, lower, title, commonFolds, simpleFolds] = await Promise.all(
  ["Uppercase", "Lowercase", "Titlecase"]
    .map((name) => `Simple_Case_Mapping/${name}`)
    .concat("Case_Folding/C", "Case_Folding/S")
    .map(mapping),
);
const folds = new Map([...commonFolds, ...simpleFolds]);

/** Links the code points that share a folding into a ring. */
function variantRings() {
  /** @type {Map<number, number[]>} */
  const groups = new Map();
  for (const [code, folded] of folds) groups.set(folded, [...(groups.get(folded) ?? [folded]), code]);
  return new Map([...groups.values()].flatMap((ring) => ring.map((code, i) => [code, ring[(i + 1) % ring.length]])));
}

/**
 * @param {Map<number, number>} targets
 * @returns {Column}
 */
const distanceIn = (targets) => (code) => (targets.get(code) ?? code) - code;

/**
 * Each property's width in bytes, and its value. Case mappings are distances, which neighbours share.
 * `packRecord` and the core's `expandRecord` rely on this order.
 * @type {Record<string, [number, Column]>}
 */
export const CHARACTER_COLUMNS = {
  UPPER: [4, distanceIn(upper)],
  LOWER: [4, distanceIn(lower)],
  TITLE: [4, distanceIn(new Map([...upper, ...title]))],
  FOLD: [4, distanceIn(folds)],
  VARIANT: [4, distanceIn(variantRings())],
  TYPE1: [2, type1],
  TYPE3: [2, type3],
  TYPE2: [1, (code) => TYPE2[bidiClass(code)] ?? 0],
  WORD_CLASS: [1, (code) => WORD_CLASSES.indexOf(wordClass(code))],
  FLAGS: [1, (code) => flagTests.reduce((bits, test, bit) => bits | (Number(test(code)) << bit), 0)],
};
