import { expect, test } from "vitest";
import { layoutOf, PX, para, row } from "./support.js";

/** Each page's letters. A page holds four lines. */
function pagesOf(...blocks) {
  const layout = layoutOf(blocks, 400);
  const lines = layout.lines();
  return layout.pages(80).map(({ top, bottom }) =>
    lines
      .filter((line) => line.top < bottom && line.bottom > top)
      .map((line) => line.pieces[0]?.text)
      .join(""),
  );
}

const lines = (letters, format = {}) => para(format, [...letters].join("\v"));

test.each([
  ["a page is filled", [..."abcde"], ["abcd", "e"]],
  ["a page break ends one", ["a\fb\f\fc"], ["a", "b", "", "c"]],
  [
    "pageBreakBefore starts one, but not before the first",
    [..."ab"].map((text) => para({ pageBreakBefore: true }, text)),
    ["a", "b"],
  ],
  ["a first line is not left alone", [..."abc", lines("def")], ["abc", "def"]],
  ["nor is a last line", [lines("abcde")], ["abc", "de"]],
  ["unless widow control is off", [lines("abcde", { widowControl: false })], ["abcd", "e"]],
  ["keepTogether", [..."ab", lines("cdef", { keepTogether: true })], ["ab", "cdef"]],
  ["keepWithNext", [..."ab", ...[..."cd"].map((text) => para({ keepWithNext: true }, text)), "e"], ["ab", "cde"]],
  ["a rule that cannot be kept gives way", [lines("abcdef", { keepTogether: true })], ["abcd", "ef"]],
  ["a line taller than a page has its own", ["a", para({}, ["b", { size: 2000 }]), "c"], ["a", "b", "c"]],
  ["a row breaks between lines", [..."ab", row({}, [{}, ..."cde"], [{}, ..."xyz"]), "f"], ["abcdxy", "ezf"]],
  ["unless it keeps together", [..."ab", row({ keepTogether: true }, [{}, ..."cde"]), "f"], ["ab", "cdef"]],
  [
    "a row keeps with the next",
    [..."abc", row({ keepWithNext: true }, [{}, "d"]), row({}, [{}, "e"]), "f"],
    ["abc", "def"],
  ],
])("%s", (_, blocks, pages) => {
  expect(pagesOf(...blocks)).toEqual(pages);
});

test("the space before a paragraph is dropped at a natural break and kept at a forced one", () => {
  const spaced = (format) => layoutOf([..."abcd", para({ spaceBefore: 9 * PX, ...format }, "e")], 99).pages(80)[1];
  expect(spaced({})).toEqual({ start: 8, end: 10, top: 89, bottom: 109 });
  expect(spaced({ pageBreakBefore: true }).top).toBe(80);
});

test("an empty story has one page", () => {
  expect(layoutOf("", 99).pages(80)).toEqual([{ start: 0, end: 1, top: 0, bottom: 20 }]);
});
