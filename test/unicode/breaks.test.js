import { describe, expect, test } from "vitest";
import { findBreaks } from "../../src/core.js";

/** Each case shows its breaks as bars. */
const CASES = {
  grapheme: [
    "a|\r\n|\n|\r|b",
    "e\u0301\u0302|\t|\u0301",
    "🇩🇪|🇫🇷|🇺",
    "👩🏽‍🚀|a\u200d|🚀",
    "\u1100\u1161\u11a8|각|가",
    "क्षि|त",
    "\u0600١|\ud800|\ud800\udc00|\udc00",
  ],
  word: [
    "It's| |3.14|,|  |isn’t| |it|?",
    "a|.| |b|.|.|c.\u0301d|.",
    "1,000|,|a_b|-|カタカナ|ひ|ら|漢|字",
    'צה"ל| |א\'| |a|"|b',
    "🇩🇪|🇫🇷|\r\n|\n",
  ],
  sentence: [
    "He left. |She stayed! |“Why?” |Nobody knows",
    "It costs 3.14 in the U.S.A. (or so) now. |(12) Then",
    "One\r\n|Two\u2029|三。|四",
  ],
  line: [
    "The |(“quick”) |well-|known |-fox",
    "Pay |$(12.50) |or |-5%, |or |.5 |$|(a)",
    "a\u00a0b |c\u200b|d\u2060e\r\n|f\n|g",
    "今|日|は、|「晴|れ」|で|しょ|う。",
    "他|说|“你|好”|吗",
    "ภาษาไทย |🇩🇪|🇫🇷|👍🏽",
  ],
};

describe.each(Object.entries(CASES))("%s", (kind, cases) => {
  test.each(cases)("%j", (marked) => {
    const text = marked.replaceAll("|", "");
    const segments = Array.from(findBreaks(text, kind)).map((end, i, ends) => text.slice(ends[i - 1], end));
    expect(segments.join("|")).toBe(marked);
  });

  test("an empty text has no segments", () => {
    expect(findBreaks("", kind)).toEqual(new Uint32Array(0));
  });
});

test("a rule may look ahead any distance", () => {
  const digits = "1".repeat(200_000);
  expect([...findBreaks(`a. ${digits}b`, "sentence")]).toEqual([200_004]);
  expect([...findBreaks(`a. ${digits}B`, "sentence")]).toEqual([3, 200_004]);
  const marks = "\u0301".repeat(200_000);
  expect([...findBreaks(`a.${marks}b`, "word")]).toEqual([200_003]);
  expect([...findBreaks(`a.${marks}1`, "word")]).toEqual([1, 200_002, 200_003]);
});

test("a long text whose breaks all come late", () => {
  const ends = findBreaks("a".repeat(100_000) + "😀".repeat(100_000), "line");
  expect(ends.length).toBe(100_001);
  expect(ends.every((end, i) => end === 100_000 + 2 * i)).toBe(true);
});

test("a result is the caller's own", () => {
  const first = findBreaks("one two", "line");
  findBreaks("a b c", "line");
  expect([...first]).toEqual([4, 7]);
});

test.each([
  [undefined, "line", /text must be a string/],
  [7, "line", /text must be a string/],
  ["a", undefined, /kind must be "grapheme", "word", "sentence" or "line"/],
  ["", "Line", /not "Line"/],
  ["a", 0, /not 0/],
])("findBreaks(%j, %j) is refused", (text, kind, message) => {
  const refusal = expect.objectContaining({ code: "E_INVALIDARG", message: expect.stringMatching(message) });
  expect(() => findBreaks(text, kind)).toThrow(refusal);
});
