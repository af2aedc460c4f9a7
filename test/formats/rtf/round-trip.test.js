import { expect, it } from "vitest";
import { rtfConverter } from "../../../src/formats/rtf/index.js";
import { charFormats } from "../../../src/model/char-format.js";
import { plainFragment } from "../../../src/model/fragment.js";
import { paraFormats } from "../../../src/model/para-format.js";
import { createRandom, SEED } from "../../support/random.js";
import { AWKWARD_PIECES, expectSameFragment, PLAIN_PIECES, randomFragment } from "../../support/rich-documents.js";
import { read, rtf, write } from "./helpers.js";

const pieces = [...PLAIN_PIECES, ...AWKWARD_PIECES, "\ufffc", "\ufff9", "\ufffb", "\u2028"];
const urls = ["https://example.com/a b?c=é#d", "#top", 'C:\\a "b"\\{c}', "\\\\server\\share"];

it.each([0, 65001, 1251, 932, 936, 949, 950, 10000, 437, 20866, 51932])(
  "random documents come back the same in code page %i",
  (codePage) => {
    const random = createRandom(SEED + codePage);
    for (let i = 0; i < (codePage === 0 ? 120 : 10); i++) {
      const fragment = randomFragment(random, { pieces, urls });
      const bytes = write(fragment, codePage);
      const result = read(bytes);
      expectSameFragment(result.fragment, fragment, { message: `seed ${SEED}, document ${i}` });
      expect([result.losses, result.codePage]).toEqual([[], codePage || 1252]);
      if (codePage !== 65001) expect(bytes.every((byte) => byte < 0x80)).toBe(true);
    }
  },
);

const plain = (text) => plainFragment(text, charFormats.default, paraFormats.default);
const source = (text, codePage) => Buffer.from(write(plain(text), codePage)).toString();

it("keeps each item's own marker alignment", () => {
  const item = (listAlignment) => paraFormats.with(paraFormats.default, { listType: 2, listStart: 1, listAlignment });
  const formats = [item(0), item(2), paraFormats.default, item(1), item(0)];
  const fragment = { ...plain("a\r".repeat(5)), paras: { lengths: [2, 2, 2, 2, 2], formats } };
  expectSameFragment(read(write(fragment)).fragment, fragment);
});

it("writes a last paragraph that has no mark", () => {
  for (const text of ["", "a", "a\rb"]) expect(read(write(plain(text))).fragment.text).toBe(`${text}\r`);
});

it("escapes markup, and spells what the code page has with its bytes", () => {
  expect(source("{\\b}éж😀")).toContain("\\{\\\\b\\}\\'e9\\u1078?\\u-10179?\\u-8704?");
  expect(source("éж", 1251)).toContain("\\u233?\\'e6");
  expect(source("é\ud800", 65001)).toMatch(/^\{\\urtf8.*é\\u-10240\?/s);
});

it("needs no destination of its own for everyday formats", () => {
  const { fragment } = read(rtf("\\qc\\sl276\\slmult1{\\b\\fs21\\cf1 a}\\par{\\*\\pn\\pnlvlblt}b"));
  expect(Buffer.from(write(fragment)).toString()).not.toContain("\\tom");
});

it("keeps the default tab stop", () => {
  const bytes = rtfConverter.write({ fragment: plain("\r"), defaultTabStop: 500 }, { codePage: 0, bom: false });
  expect(read(bytes).defaultTabStop).toBe(500);
});

it("refuses UTF-16", () => {
  expect(() => write(plain("a"), 1200)).toThrow(expect.objectContaining({ code: "E_INVALIDARG" }));
});
