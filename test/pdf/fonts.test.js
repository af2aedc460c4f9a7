import * as canvas from "@napi-rs/canvas";
import { Blob, Face, Font } from "harfbuzzjs";
import { describe, expect, it } from "vitest";
import { CanvasFonts, DEFAULT_TEXT_STATE } from "../../src/pdf/fonts/canvas-fonts.js";
import { CidOutlines } from "../../src/pdf/fonts/cid-outlines.js";
import { FontFile } from "../../src/pdf/fonts/font-file.js";
import { installedFonts } from "../../src/pdf/fonts/installed-fonts.js";
import { Subsetter } from "../../src/pdf/fonts/subsetter.js";
import { loadTypesetter } from "../../src/pdf/fonts/typesetter.js";
import { createRandom } from "../support/random.js";

it.each([
  ["Carlito", "inherit"],
  ["Liberation Serif", "ro-RO"],
  ["Noto Sans CJK JP", "zh-CN"],
])("pairs in %s are kerned as on a canvas", async (family, lang) => {
  const [typesetter, reference] = [await loadTypesetter(canvas), new CanvasFonts(canvas)];
  const font = `400 64px "${family}"`;
  const state = { ...DEFAULT_TEXT_STATE, font, lang, fontKerning: "normal", textRendering: "optimizeSpeed" };
  const random = createRandom();
  const letters = [..."AVTLPfiyoé1 .,\"'“-ГТАдуΡΆΟΤα"];
  const pairs = ["ΡΆ", "よっ", "AΤ", ...Array.from({ length: 400 }, () => random.text(letters, 2))];
  const isWrong = (pair) =>
    Math.abs(typesetter.measure(state, pair).width - reference.measure(state, pair).width) > 0.02;
  expect(pairs.filter(isWrong)).toEqual([]);
});

describe("a font whose glyphs are their own CIDs", () => {
  const { path, face } = installedFonts().get("NotoSansCJKjp-Regular");
  const file = new FontFile(path);
  const tables = file.tablesOf(face).filter(({ tag }) => ["CFF ", "head", "hhea", "hmtx", "maxp"].includes(tag));
  const cff = tables.find(({ tag }) => tag === "CFF ");
  const byCid = CidOutlines.in(file, cff.offset);
  const outlineIn = (subset, glyph) => new Font(new Face(new Blob(subset))).glyphToPath(glyph);

  it("is subset from a small part of its file, with the outlines that all of it gives", async () => {
    const random = createRandom();
    const scattered = Array.from({ length: 40 }, () => 100 + random.below(60_000));
    const glyphs = [...new Set([2, 3, ...scattered, 65_534])].sort((a, b) => a - b);
    const unread = byCid.unusedBy(glyphs).reduce((sum, { length }) => sum + length, 0);
    expect(unread).toBeGreaterThan(0.75 * cff.length);
    // A subsetter of its own has nothing of the font in its memory.
    const renumbered = (await Subsetter.load()).subset({ file, tables, byCid }, glyphs);
    const numbered = (await Subsetter.load()).subset({ file, tables, byCid: null }, glyphs);
    const outlines = glyphs.map((glyph) => outlineIn(numbered, glyph));
    expect(outlines.filter(Boolean).length).toBeGreaterThan(30);
    expect(glyphs.map((_, index) => outlineIn(renumbered, index + 1))).toEqual(outlines);
  });

  it("is either refused or read, whatever byte of its header is changed", () => {
    const random = createRandom();
    const outcomes = new Set();
    for (let round = 0; round < 400; round++) {
      const [changed, value] = [cff.offset + random.below(160), random.below(256)];
      const read = (offset, length) => {
        const bytes = file.read(offset, length);
        if (changed >= offset && changed < offset + bytes.length) bytes[changed - offset] = value;
        return bytes;
      };
      let outlines;
      try {
        outlines = CidOutlines.in({ read }, cff.offset);
      } catch (error) {
        expect(error).toBeInstanceOf(RangeError);
      }
      outcomes.add(outlines ? "read" : outlines);
      for (const { length } of outlines?.unusedBy([5, 30_000, 70_000]) ?? []) expect(length).toBeGreaterThan(0);
    }
    expect(outcomes).toEqual(new Set(["read", null, undefined]));
  });
});
