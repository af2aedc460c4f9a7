import { expect, test } from "vitest";
import { layoutOf, PX, para, row } from "./support.js";

/** Each page's letters. A page holds four lines. */
function pagesOf(...blocks) {
  const pages = layoutOf(blocks, 400).pages(80);
  return pages.map(({ lines }) => lines.map((line) => line.pieces[0]?.text).join(""));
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
  expect(spaced({})).toMatchObject({ start: 8, end: 10, lines: [{ top: 0 }] });
  expect(spaced({ pageBreakBefore: true }).lines[0].top).toBe(9);
});

test.each([5, 9, 10, 301, 2000])("%i lines that tabs wrap fill pages as those that line breaks end", (count) => {
  const startsOf = (text) =>
    layoutOf([para({ tabs: [{ pos: 95 * PX, align: 0, leader: 0 }] }, text)], 100)
      .pages(80)
      .map(({ start }) => start);
  const [tabbed, broken] = ["\t", "\v"].map((end) => startsOf(Array(count).fill("a").join(end)));
  expect(tabbed).toEqual(broken);
  expect(tabbed.length).toBe(Math.ceil(count / 4));
});

test("an empty story has one page", () => {
  expect(layoutOf("", 99).pages(80)).toMatchObject([{ start: 0, end: 1, lines: [{ top: 0, bottom: 20 }] }]);
});
