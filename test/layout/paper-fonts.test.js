import { describe, expect, test } from "vitest";
import { tomLineSpaceAtLeast, tomLineSpaceExactly, tomLineSpaceMultiple } from "../../src/constants.js";
import { createLayout } from "../../src/layout/layout.js";
import { Measurer } from "../../src/layout/measurer.js";
import { styleOf } from "../../src/layout/styles.js";
import { charFormats } from "../../src/model/char-format.js";
import { fakeContext, PX, para, storyOf } from "./support.js";

/** A context that has the generic families and `installed`, each with its characters' width in ems. */
function contextWith(installed) {
  const generic = { serif: 0.4, "sans-serif": 0.5, monospace: 0.6 };
  return {
    ...fakeContext(),
    measureText(text) {
      const [, size, list] = /([\d.]+)px (.*)/.exec(this.font);
      const widths = list.split(", ").map((family) => generic[family] ?? installed[family.slice(1, -1)]);
      const width = text.length * size * (widths.find(Boolean) ?? generic.serif);
      return { width, fontBoundingBoxAscent: Math.round(size * 1.07), fontBoundingBoxDescent: Math.round(size * 0.29) };
    },
  };
}

function stylesOf(properties, installed = {}) {
  const measurer = new Measurer();
  const format = charFormats.with(charFormats.default, { size: 20 * PX, ...properties });
  return measurer.using(contextWith(installed), () => ({
    screen: styleOf(measurer, format),
    paper: styleOf(measurer.paper, format),
  }));
}

describe("fonts on paper", () => {
  test.each([
    ["Calibri", 2500 / 2048],
    ["times new roman", 2355 / 2048],
    ["Courier New", 2320 / 2048],
    ["ＭＳ 明朝", 1.3],
    ["Calibri Light", 2500 / 2048],
    ["Yu Gothic Medium", (1.3 * 2636) / 2048],
    ["A Rare Font", 1.36],
  ])("a line of %s is as tall as in Word, unrounded", (name, ems) => {
    const { paper, screen } = stylesOf({ name });
    expect(paper.above + paper.below).toBeCloseTo(20 * ems, 1);
    expect(screen.above + screen.below).toBe(27);
  });

  test.each([
    ["Calibri", "Carlito"],
    ["Cambria", "Caladea"],
    ["Helvetica", "Liberation Sans"],
    ["Liberation Serif", "Times New Roman"],
    ["Courier New", "Cousine"],
  ])("a missing %s is drawn in %s", (name, twin) => {
    const { paper, screen } = stylesOf({ name }, { [twin]: 0.45 });
    expect(paper.font).toMatchObject({ css: `400 20px "${twin}"`, isMissing: false, scaleX: 1 });
    expect(screen.font.css).not.toContain(twin);
    expect(stylesOf({ name }, { [twin]: 0.45, [name]: 0.45 }).paper.font.css).toBe(`400 20px "${name}"`);
  });

  test("a font with no twin is missing, and its stand-in is brought to its width", () => {
    const { font } = stylesOf({ name: "Verdana", spacing: 2 * PX }, { "DejaVu Sans": 0.64 }).paper;
    expect(font).toMatchObject({ css: '400 20px "DejaVu Sans"', isMissing: true });
    expect(font.space).toBeCloseTo(20 * 0.512 + 2);
    expect(font.letterSpacing * font.scaleX).toBeCloseTo(2);
  });

  test("pairs are kerned only from a size that the format gives", () => {
    expect([0, 10 * PX, 30 * PX].map((kerning) => stylesOf({ kerning }).paper.font.kerning)).toEqual([
      false,
      true,
      false,
    ]);
  });

  test("unkerned text is as wide as the context makes it, and costs a call only for each new letter", () => {
    const context = fakeContext();
    const { paper } = new Measurer();
    paper.using(context, () => {
      const { font } = styleOf(paper, charFormats.with(charFormats.default, { spacing: PX, scaling: 50 }));
      context.measured.length = 0;
      const widths = ["AVA", "VAV A", "A\u0301"].map((text) => paper.measure(font, text));
      expect(context.measured).toEqual(["A", "V", "A\u0301"]);
      expect(widths).toEqual([16.5, 27.5, 5.5]);
    });
  });

  test.each([
    ["are in proportion to the size, and so serve every size", (width) => width, [], 31.5],
    ["are rounded to pixels, and so are measured at each size", Math.round, ["a", "一"], 33],
  ])("letters whose widths %s", (_, round, calls, width) => {
    const measured = [];
    const context = {
      ...fakeContext(),
      measureText(text) {
        measured.push(text);
        return { width: text.length * round(/([\d.]+)px/.exec(this.font)[1] / 2) };
      },
    };
    const { paper } = new Measurer();
    paper.using(context, () => {
      const [small, large] = [16, 21].map(
        (size) => styleOf(paper, charFormats.with(charFormats.default, { size: size * PX })).font,
      );
      paper.measure(small, "a日");
      measured.length = 0;
      expect([paper.measure(large, "a日本"), measured]).toEqual([width, calls]);
    });
  });

  test("a font that is registered later takes over from its twin", () => {
    const installed = { Carlito: 0.45 };
    const measurer = new Measurer();
    const format = charFormats.with(charFormats.default, { name: "Calibri" });
    measurer.using(contextWith(installed), () => {
      expect(styleOf(measurer.paper, format).font.css).toContain("Carlito");
      installed.Calibri = 0.46;
      expect(measurer.checkFonts()).toBe(true);
      expect(styleOf(measurer.paper, format).font.css).toContain("Calibri");
    });
  });
});

describe("line spacing on paper", () => {
  const arial = { name: "Arial", size: 100 * PX };
  function firstLine(lineSpacingRule, lineSpacing, ...parts) {
    const measurer = new Measurer();
    const story = storyOf(para({ lineSpacingRule, lineSpacing }, ...parts, ["x", arial]));
    const { baseline, bottom } = measurer.using(contextWith({}), () =>
      createLayout(story, measurer.paper, { width: 1000, wrap: true }).lineByIndex(0),
    );
    return [baseline, bottom].map(Math.round);
  }

  test("the baseline is where Word puts it", () => {
    expect(firstLine(tomLineSpaceMultiple, 2)).toEqual([94, 230]);
    expect(firstLine(tomLineSpaceAtLeast, 200 * PX)).toEqual([179, 200]);
    expect(firstLine(tomLineSpaceExactly, 200 * PX)).toEqual([160, 200]);
  });

  test("a multiple leaves a picture's height alone", () => {
    const picture = { kind: "picture", width: 2540, height: 12700, ascent: 0, align: 24, float: null, stories: [] };
    const [, single] = firstLine(tomLineSpaceMultiple, 1, ["", { ...arial, picture }]);
    expect(single).toBeGreaterThan(480);
    expect(firstLine(tomLineSpaceMultiple, 2, ["", { ...arial, picture }])[1]).toBe(single + 115);
  });
});
