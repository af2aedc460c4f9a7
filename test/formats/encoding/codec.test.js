import { TextDecoder as StandardDecoder } from "@exodus/bytes/encoding.js";
import iconv from "iconv-lite";
import { describe, expect, it } from "vitest";
import { codePageOfLabel, isKnownCodePage, labelOfCodePage } from "../../../src/formats/encoding/code-pages.js";
import { decode, encode, encodeCodePoint } from "../../../src/formats/encoding/codec.js";
import { isValidUtf8, sniffBom, sniffUtf16 } from "../../../src/formats/encoding/sniff.js";

const KNOWN = Array.from({ length: 65536 }, (_, page) => page).filter(isKnownCodePage);
const hex = (text) => Uint8Array.from(Buffer.from(text.replaceAll(" ", ""), "hex"));
const refuse = (point, index) => {
  throw new Error(`${point.toString(16)} at ${index}`);
};
const isPrivate = (text) => /\p{Co}/u.test(text);

describe("single-byte pages", () => {
  const WEB = [866, 874, 1250, 1251, 1252, 1253, 1254, 1255, 1256, 1257, 1258, 10000, 10007, 20866, 21866];
  const ISO = KNOWN.filter((page) => page > 28590 && page < 28607);

  it.each([...WEB, ...ISO])("%i has every character that the standard gives it", (page) => {
    const label = labelOfCodePage(page);
    const standard = new StandardDecoder(label);
    for (let byte = 0; byte < 256; byte++) {
      const bytes = Uint8Array.of(byte);
      const expected = ISO.includes(page) ? iconv.decode(Buffer.from(bytes), label) : standard.decode(bytes);
      if (expected === "\ufffd") continue;
      expect(decode(bytes, page)).toEqual({ text: expected, undecodable: 0 });
      expect(encodeCodePoint(expected.charCodeAt(0), page)).toBe(byte);
    }
  });

  it.each([
    [437, "82 c9 e1", "é╔ß"],
    [850, "90 9b", "Éø"],
    [852, "9d a5", "Łą"],
    [10029, "fc 88", "Łą"],
    [10006, "e1 e2", "αβ"],
  ])("%i reads and writes its letters", (page, bytes, text) => {
    expect(decode(hex(bytes), page).text).toBe(text);
    expect(encode(text, page, refuse)).toEqual(hex(bytes));
  });
});

describe("double-byte pages", () => {
  it.each([932, 936, 949, 950, 51932])("%i agrees with the standard, and writes what it reads", (page) => {
    const standard = new StandardDecoder(labelOfCodePage(page));
    const wrong = [];
    let compared = 0;
    for (let code = 0x8140; code < 0xfeff; code++) {
      const bytes = Uint8Array.of(code >> 8, code);
      const expected = standard.decode(bytes);
      if (expected.includes("\ufffd")) continue;
      const { text } = decode(bytes, page);
      // Where the web has the Hong Kong supplement, Windows and Node have user-defined characters and a shade.
      if (page === 950 && (isPrivate(text) || text === "▓")) continue;
      if (
        text !== expected ||
        decode(
          encode(text, page, () => "?"),
          page,
        ).text !== text
      )
        wrong.push(code.toString(16));
      compared++;
    }
    expect(wrong).toEqual([]);
    expect(compared).toBeGreaterThan(7000);
  });

  it("writes the code that Windows prefers where two share a character", () => {
    expect(encode("纊ⅰ∵", 932, refuse)).toEqual(hex("fa5c fa40 81e6"));
    expect(encode("十卅", 950, refuse)).toEqual(hex("a451 a4ca"));
    expect(encode("€", 936, refuse)).toEqual(hex("80"));
  });

  it("keeps an ASCII byte after a stray lead byte, and counts a lead byte at the end", () => {
    expect(decode(hex("82 20 82a0 82"), 932)).toEqual({ text: "\ufffd あ\ufffd", undecodable: 2 });
    expect(decode(hex("b0"), 936)).toEqual({ text: "\ufffd", undecodable: 1 });
  });
});

describe("Unicode", () => {
  it("counts bad UTF-8, but not a U+FFFD that is spelt out", () => {
    expect(decode(hex("efbbbf 61 ff efbfbd e282"), 65001)).toEqual({
      text: "\ufeffa\ufffd\ufffd\ufffd",
      undecodable: 2,
    });
  });

  it.each([1200, 1201])("%i keeps lone surrogates, NUL and U+FEFF", (page) => {
    const text = "\ufeffa\ud800\0😀\udc00";
    expect(decode(encode(text, page, refuse), page)).toEqual({ text, undecodable: 0 });
    expect(decode(hex("2020 20"), page)).toEqual({ text: "\u2020\ufffd", undecodable: 1 });
  });

  it("asks what to write for whatever a page lacks", () => {
    const reference = (point) => `&#${point};`;
    expect(decode(encode("é😀Ж", 1252, reference), 1252).text).toBe("é&#128512;&#1046;");
    expect(() => encode("😀\ud800", 65001, refuse)).toThrow("d800 at 2");
    expect(encodeCodePoint(0x416, 1252)).toBe(-1);
  });

  it("recognises marks, bare UTF-16 and valid UTF-8", () => {
    expect(sniffBom(hex("efbbbf61"))).toEqual({ codePage: 65001, length: 3 });
    expect(sniffBom(hex("feff"))).toEqual({ codePage: 1201, length: 2 });
    expect(sniffBom(hex("efbb"))).toBeUndefined();
    expect([1200, 1201, 65001].map((page) => sniffUtf16(encode("text", page, refuse)))).toEqual([1200, 1201, 0]);
    expect(sniffUtf16(hex("0000 0000"))).toBe(0);
    expect([hex("c3a9"), hex("c3"), hex("eda080")].map(isValidUtf8)).toEqual([true, false, false]);
  });
});

describe("labels", () => {
  it("lead back to their page, but for those that the web reads as a Windows page", () => {
    const moved = KNOWN.map((page) => [page, codePageOfLabel(labelOfCodePage(page))]).filter(([a, b]) => a !== b);
    expect(Object.fromEntries(moved)).toEqual({ 20127: 1252, 28591: 1252, 28599: 1254, 28601: 874 });
  });

  it("include the web's aliases", () => {
    const labels = [" Latin1", "SJIS", "gb2312", "ks_c_5601-1987", "cp850", "unicode", "klingon", "cp1"];
    expect(labels.map(codePageOfLabel)).toEqual([1252, 932, 936, 949, 850, 1200, 0, 0]);
  });
});
