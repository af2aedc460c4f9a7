import { expect, test } from "vitest";
import * as tom from "../../../src/constants.js";
import { htmlConverter } from "../../../src/formats/html/index.js";
import { sliceFragment } from "../../../src/model/fragment.js";
import { documentOf, formatOf, readWith, rowsOf, writeWith } from "../../support/converters.js";
import { expectSameFragment } from "../../support/rich-documents.js";

const write = (fragment, options) => Buffer.from(writeWith(htmlConverter, fragment, options));
const bodyOf = (fragment) => /<body>\n?(.*?)\n?<\/body>/s.exec(write(fragment))[1];
const fragmentOf = (html) => readWith(htmlConverter, Buffer.from(html)).fragment;

test("writes semantic elements, with styles only where they differ", () => {
  const item = { listType: tom.tomListBullet, leftIndent: 720, firstLineIndent: -360 };
  const fragment = documentOf(
    ["Title", { size: 360, weight: 700 }, { style: tom.tomParaStyleHeading1 }],
    ["a < b & more text", { italic: true, link: "https://example.com/?a&b", linkType: 2 }],
    [""],
    ["one", {}, item],
    [
      "two",
      {},
      { ...item, listType: tom.tomListNumberAsLCLetter | tom.tomListPeriod, listStart: 2, listLevelIndex: 2 },
    ],
  );
  expect(bodyOf(fragment).split("\n")).toEqual([
    '<h1 style="font-size:18pt">Title</h1>',
    '<p><a href="https://example.com/?a&amp;b"><i>a &lt; b &amp; more text</i></a></p>',
    "<p><br></p>",
    "<ul>",
    '<li style="margin-left:36pt">one<ol type="a" start="2">',
    "<li>two</li>",
    "</ol>",
    "</li>",
    "</ul>",
  ]);
});

test("a piece of one paragraph is written without a block", () => {
  const piece = sliceFragment(documentOf(["one two ", { weight: 700 }]), 3, 8);
  expect(bodyOf(piece)).toMatch(/^<span [^<]*><b> two <\/b><\/span>$/);
  expect(fragmentOf(write(piece)).text).toBe(" two \r");
  expect(fragmentOf(write(sliceFragment(documentOf(["one"], ["two"]), 1, 6))).text).toBe("ne\rtw\r");
});

test("merged cells are spans, and read back as they were", () => {
  const fragment = fragmentOf('<td rowspan=2 width=40 data-merged="9pt 21pt">a<td>b<tr><td>c<tr><td colspan=2>d');
  expect(bodyOf(fragment).match(/(row|col)span="\d"/g)).toEqual(['colspan="2"', 'rowspan="2"', 'colspan="3"']);
  expect(rowsOf(fragment)[1].cells.map((cell) => cell.mergeFlags)).toEqual([6, 10, 0]);
  expectSameFragment(fragmentOf(write(fragment)), fragment);
});

test.each(["javascript:a", " JaVa\tScript:a", "\x01vbscript:a", "data:text/html,a"])(
  "leaves out the link %j",
  (link) => {
    expect(bodyOf(documentOf(["x", { link, linkType: 2 }]))).toBe("<p>x</p>");
  },
);

test("a link that has its paragraph's colour says so, as browsers would make it blue", () => {
  expect(bodyOf(documentOf(["x", { link: "a", linkType: 2, foreColor: 0xff }]))).toContain(
    '<a href="a"><span style="color:#ff0000">x',
  );
});

test("a font's name, a URL and a language stay values", () => {
  const value = `'"></style><script>\\;}é`;
  const char = { name: value, link: value, linkType: 2, languageTag: value };
  const html = `${write(documentOf(["most of the text", char], ["x", { name: `${value}2` }]))}`;
  expect(html).not.toContain("<script");
  expect(formatOf(fragmentOf(html), "most")).toMatchObject({ name: value, link: value });
  expect(fragmentOf(html).chars.formats.at(-1)).toMatchObject({ name: `${value}2` });
});

test("declares its code page, and escapes what that lacks", () => {
  const fragment = documentOf(["é я 😀 \0\ud800"]);
  expect(write(fragment, { codePage: 1252 }).toString("latin1")).toMatch(
    /"windows-1252".*é &#1103; &#128512; &#65533;&#65533;/s,
  );
  expect(write(fragment, { codePage: 1201 }).toString("hex", 0, 4)).toBe("feff003c");
  expect(write(fragment, { bom: true }).toString("hex", 0, 4)).toBe("efbbbf3c");
});
