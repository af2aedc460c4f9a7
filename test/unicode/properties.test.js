import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { CHARACTER_COLUMNS } from "../../scripts/unicode/characters.mjs";
import { CODE_POINTS, mapping } from "../../scripts/unicode/database.mjs";
import * as tom from "../../src/constants.js";
import { loadCore } from "../../src/wasm/core.js";
import * as units from "../../src/wasm/units.js";

const core = loadCore();
const codeOf = (character) => character.codePointAt(0);

function codesWhere(predicate) {
  const found = [];
  for (let code = 0; code < CODE_POINTS && found.length < 10; code++)
    if (predicate(code)) found.push(code.toString(16));
  return found;
}

// This test comes first, so that it makes the tables' first use.
test("the tables expand without the heap", () => {
  const before = [core.heapBytesUsed(), core.memory.buffer.byteLength];
  expect(core.foldCase(0x41)).toBe(0x61);
  core.startBreaker(0, 0);
  expect([core.heapBytesUsed(), core.memory.buffer.byteLength]).toEqual(before);
});

test("the checked-in tables are what the generator makes", () => {
  const script = fileURLToPath(new URL("../../scripts/generate-unicode.mjs", import.meta.url));
  expect(execFileSync(process.execPath, [script, "--check"], { encoding: "utf8" })).toBe("");
});

test.each([
  ["TYPE1", core.charType1],
  ["TYPE2", core.charType2],
  ["TYPE3", core.charType3],
  ["WORD_CLASS", core.wordClassOf],
  ["UPPER", (code) => core.upperCase(code) - code],
  ["LOWER", (code) => core.lowerCase(code) - code],
  ["TITLE", (code) => core.titleCase(code) - code],
  ["FOLD", (code) => core.foldCase(code) - code],
])("%s survives packing for every code point", (name, lookUp) => {
  const [, column] = CHARACTER_COLUMNS[name];
  expect(codesWhere((code) => lookUp(code) !== column(code))).toEqual([]);
});

test.each([
  ["A", tom.C1_UPPER | tom.C1_XDIGIT | tom.C1_ALPHA, tom.C2_LEFTTORIGHT, tom.C3_HALFWIDTH | tom.C3_ALPHA],
  ["ǅ", tom.C1_UPPER | tom.C1_ALPHA, tom.C2_LEFTTORIGHT, tom.C3_ALPHA],
  ["\t", tom.C1_SPACE | tom.C1_CNTRL | tom.C1_BLANK, tom.C2_SEGMENTSEPARATOR, 0],
  ["\r", tom.C1_SPACE | tom.C1_CNTRL, tom.C2_BLOCKSEPARATOR, 0],
  ["\u3000", tom.C1_SPACE | tom.C1_BLANK, tom.C2_WHITESPACE, tom.C3_FULLWIDTH],
  ["$", tom.C1_PUNCT, tom.C2_EUROPETERMINATOR, tom.C3_SYMBOL | tom.C3_HALFWIDTH],
  ["٣", tom.C1_DIGIT, tom.C2_ARABICNUMBER, 0],
  ["\u0640", tom.C1_ALPHA, tom.C2_RIGHTTOLEFT, tom.C3_KASHIDA | tom.C3_ALPHA],
  ["\u0301", tom.C1_DEFINED, tom.C2_NOTAPPLICABLE, tom.C3_NONSPACING | tom.C3_DIACRITIC],
  ["\u0941", tom.C1_ALPHA, tom.C2_NOTAPPLICABLE, tom.C3_NONSPACING | tom.C3_VOWELMARK | tom.C3_ALPHA],
  ["ｶ", tom.C1_ALPHA, tom.C2_LEFTTORIGHT, tom.C3_KATAKANA | tom.C3_HALFWIDTH | tom.C3_ALPHA],
  ["ひ", tom.C1_ALPHA, tom.C2_LEFTTORIGHT, tom.C3_HIRAGANA | tom.C3_FULLWIDTH | tom.C3_ALPHA],
  ["\u{323b0}", tom.C1_ALPHA, tom.C2_LEFTTORIGHT, tom.C3_IDEOGRAPH | tom.C3_FULLWIDTH | tom.C3_ALPHA],
  ["\u{10ffff}", 0, tom.C2_NOTAPPLICABLE, 0],
])("the character types of %j", (character, ...types) => {
  const code = codeOf(character);
  expect([core.charType1(code), core.charType2(code), core.charType3(code)]).toEqual(types);
});

test("word classes go by script before category", () => {
  const { WORD_ALPHANUMERIC, WORD_HAN, WORD_KATAKANA, WORD_PUNCTUATION } = units;
  const classes = [..."々〇ー한½_‿"].map((character) => core.wordClassOf(codeOf(character)));
  expect(classes).toEqual([WORD_HAN, WORD_HAN, WORD_KATAKANA, ...Array(3).fill(WORD_ALPHANUMERIC), WORD_PUNCTUATION]);
});

test("case mappings are the simple ones", () => {
  const mapped = (lookUp) => String.fromCodePoint(...[..."ßẞİıǆᾳაς"].map((character) => lookUp(codeOf(character))));
  expect(mapped(core.upperCase)).toBe("ßẞİIǄᾼᲐΣ");
  expect(mapped(core.lowerCase)).toBe("ßßiıǆᾳაς");
  expect(mapped(core.titleCase)).toBe("ßẞİIǅᾼაΣ");
  expect(mapped(core.foldCase)).toBe("ßßİıǆᾳაσ");
});

test("no case mapping changes a length or a lead surrogate", () => {
  const leadOf = (code) => (code > 0xffff ? code >> 10 : 0);
  const lookUps = [core.upperCase, core.lowerCase, core.titleCase, core.foldCase];
  expect(codesWhere((code) => lookUps.some((lookUp) => leadOf(lookUp(code)) !== leadOf(code)))).toEqual([]);
});

test("a ring of at most four case variants lists everything that folds alike", async () => {
  const folds = [...(await mapping("Case_Folding/C")), ...(await mapping("Case_Folding/S"))];
  for (const folded of new Set(folds.map(([, target]) => target))) {
    const ring = new Set([folded]);
    for (let step = 0, code = folded; step < 4; step++, ring.add(code)) code = core.nextCaseVariant(code);
    const expected = [folded, ...folds.filter(([, target]) => target === folded).map(([code]) => code)];
    expect(ring).toEqual(new Set(expected));
  }
  expect(core.nextCaseVariant(0x31)).toBe(0x31);
});
