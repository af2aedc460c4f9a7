import { decodeHTML, decodeHTMLAttribute } from "entities/decode";
import { expect, test } from "vitest";
import { decodeReferences } from "../../../src/formats/html/entities.js";
import { ENTITY_LIST } from "../../../src/formats/html/entity-list.js";
import { TextDocument, tomHTML } from "../../../src/index.js";

const names = ENTITY_LIST.match(/[a-z]\w*/gi);
const NUMBERS = [0, 9, 65, 0x7f, 0x80, 0x81, 0x9f, 0xa0, 0xd800, 0xdfff, 0x1f600, 0x10ffff, 0x110000, 1e20];

test("all of HTML's names are listed", () => {
  expect(new Set(names).size).toBe(2125);
});

test.each([";", "", " ", "=", "x", "x;", "1", "&amp"])(
  "references before %j decode as in the entities package",
  (end) => {
    const numbers = NUMBERS.flatMap((point) => [`#${point}`, `#x${point.toString(16)}`, `#X0${point.toString(16)}`]);
    const texts = [...names, ...numbers, "", "#", "#x", "nothing", "constructor"].map((body) => `a&${body}${end}`);
    expect(texts.filter((text) => decodeReferences(text, false) !== decodeHTML(text))).toEqual([]);
    expect(texts.filter((text) => decodeReferences(text, true) !== decodeHTMLAttribute(text))).toEqual([]);
  },
);

test("a page's text and attributes are decoded, but not its raw text", () => {
  const doc = new TextDocument();
  const page = '<a href="http://a.example/?x&copy=1&amp;y">&amp;lt;&copy</a><xmp>&lt;</xmp>&lt;';
  doc.load(new TextEncoder().encode(page), tomHTML);
  expect(doc.range(1, 2).getURL()).toBe('"http://a.example/?x&copy=1&y"');
  expect(doc.range(0, doc.storyLength).text.replaceAll("\r", "")).toBe("&lt;©&lt;<");
});
