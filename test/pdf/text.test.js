import { readFileSync } from "node:fs";
import { GlobalFonts } from "@napi-rs/canvas";
import { describe, expect, it } from "vitest";
import { TextDocument, TextServices } from "../../src/index.js";
import { installedFonts } from "../../src/pdf/fonts/installed-fonts.js";
import { toPdf } from "../../src/pdf/index.js";
import { formatted } from "../services/support.js";
import { differenceFromCanvas, entry, lacksPoppler, objectsOf, smallPdfOf, textOf } from "./support.js";

/** A canvas puts a baseline on a whole pixel, and paints letters a little darker. */
const SAME = 90;
const large = (text, font) => formatted(text, { name: "Liberation Serif", size: 24, ...font });
const formsIn = async (doc) => (await objectsOf(await smallPdfOf(doc), "Form")).length;

describe.skipIf(lacksPoppler)("text", () => {
  it.each([
    ["plain", "Waffle (1) Ж Ω", {}],
    ["kerned", "AVATAR To WAVY", { kerning: 1 }],
    ["spaced", "wide apart", { spacing: 4, foreColor: 0x0000c0 }],
    ["narrowed", "Narrow letters here", { scaling: 60 }],
    ["hollow", "Outline", { outline: true, size: 40 }],
    ["with a faked bold and italic", "Faked it", { name: "DejaVu Math TeX Gyre", bold: true, italic: true }],
    ["in fallback fonts", "a ☐ 𝑥 日本語 한글 b", {}],
    ["with tightened punctuation", "「あ」「い」。「う」", { name: "Noto Serif CJK JP" }],
  ])("that is %s looks as on a canvas, and needs no form", async (_, text, font) => {
    const doc = large(text, font);
    expect(await differenceFromCanvas(doc)).toBeLessThan(SAME);
    expect(await formsIn(doc)).toBe(0);
  });

  it.each(["a السلام عليكم b", "a क्षत्रिय น้ำ b", "a e\u0323\u0302 👩‍🔬 b"])(
    "is shaped by the canvas in %s",
    async (text) => {
      const doc = large(text, { foreColor: 0x800000 });
      expect(await differenceFromCanvas(doc)).toBeLessThan(SAME);
      expect(await formsIn(doc)).toBeGreaterThan(0);
    },
  );

  it("that is out of its place is told from the same text", async () => {
    expect(
      await differenceFromCanvas(large("AVATAR To WAVY"), large("AVATAR To WAVY", { kerning: 1 })),
    ).toBeGreaterThan(SAME);
  });

  it("stays in order where the canvas draws some of it", async () => {
    const text = "one\nγ δύο\nไทย\nthree\nक ख\nfour";
    expect(textOf(await smallPdfOf(formatted(text, { size: 8 })))).toBe(text);
  });

  it("is copied as its own characters, even where two share a glyph", async () => {
    const doc = formatted("一⼀一 高⾼ a\u00a0b", { name: "Noto Sans CJK JP" });
    expect(textOf(await smallPdfOf(doc))).toBe("一⼀一 高⾼ a b");
  });

  it("is copied whole where neighbouring glyphs stand for neighbouring characters", async () => {
    const text = ["abcdef", "ýþÿĀāĂ", "ΑΒΓΔ", "𝑎𝑏𝑐𝑑", "acegi", "一丁七"].join(" ");
    expect(textOf(await toPdf(large(text, { size: 12 })))).toBe(text);
  });

  it("may have every ideograph and syllable of a large font", async () => {
    const from = (first, count) => Array.from({ length: count }, (_, at) => String.fromCodePoint(first + at)).join("");
    const text = from(0x3400, 6500) + from(0x4e00, 20_900) + from(0xac00, 11_100);
    const pdf = await toPdf(formatted(text, { name: "Noto Serif CJK SC", bold: true, size: 6 }));
    expect(textOf(pdf).replace(/\s/g, "") === text).toBe(true);
  });

  it("stays in its place among shaded, spaced and underlined text", async () => {
    const doc = large("one two three four five six seven");
    doc.range(4, 7).font.backColor = 0x00ffff;
    doc.range(8, 13).font.spacing = 3;
    doc.range(14, 18).font.underline = 1;
    doc.range(24, 27).font.foreColor = 0x0000ff;
    expect(await differenceFromCanvas(doc)).toBeLessThan(SAME);
  });

  it("has a faked bold in its own colour", async () => {
    const doc = large("one two", { name: "DejaVu Math TeX Gyre", bold: true, size: 48, foreColor: 0x00c0ff });
    doc.range(0, 3).font.foreColor = 0;
    expect(await differenceFromCanvas(doc)).toBeLessThan(SAME);
  });

  it("is copied as one line where punctuation is tightened", async () => {
    const text = "「日本語」、「中文」。";
    expect(textOf(await smallPdfOf(formatted(text, { name: "Noto Sans CJK JP" })))).toBe(text);
  });

  it("is in a font that a program registers after the first PDF", async () => {
    const doc = large("Registered", { name: "Late Face" });
    await smallPdfOf(doc);
    const key = GlobalFonts.register(readFileSync(installedFonts().get("LiberationMono-Bold").path), "Late Face");
    try {
      expect(await differenceFromCanvas(doc)).toBeLessThan(SAME);
      const [font] = await objectsOf(await smallPdfOf(doc), "Type0");
      expect(entry(font.dict, "BaseFont").asString()).toMatch(/^\/[A-Z]{6}\+LiberationMono-Bold$/);
    } finally {
      GlobalFonts.remove(key);
    }
  });

  it("ends its pages where `paginate` does", async () => {
    const words = Array.from({ length: 4000 }, (_, index) => `Wo${"rdi".repeat(index % 4)}${index}`);
    const doc = formatted(words.join(" "), { name: "Calibri", size: 11, kerning: 1 });
    const firstWords = new TextServices(doc)
      .paginate()
      .map(({ start }) => doc.range(start, start + 20).text.split(" ")[0]);
    const pages = textOf(await toPdf(doc)).split("\f");
    expect(pages.map((page) => page.split(" ")[0])).toEqual(firstWords);
  });
});

it("embeds only the glyphs that show, of a font of many megabytes", async () => {
  const pdf = await toPdf(formatted("日本語", { name: "Noto Sans CJK JP" }));
  expect(pdf.length).toBeLessThan(5000);
});

it("gives the same bytes for the same document, even while it writes another", async () => {
  const [first, , second] = await Promise.all(["a\fb", "c\fd 日", "a\fb"].map((text) => toPdf(new TextDocument(text))));
  expect(first).toEqual(second);
});
