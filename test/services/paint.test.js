// What each format puts on the canvas.
import { describe, expect, test } from "vitest";
import * as tom from "../../src/index.js";
import { BOUNDS, draw, formatted, himetric, rect, redSquare } from "./support.js";

const BLANK = "\u00a0".repeat(20);
const heightOf = ({ top, bottom }) => bottom - top;
const widthOf = ({ left, right }) => right - left;

/** The stretches of a row of pixels that have a colour, as `[from, to]`. */
function runsOf(picture, y, colour) {
  const row = Array.from({ length: BOUNDS.right }, (_, x) => +(picture.at(x, y) === colour)).join("");
  return Array.from(row.matchAll(/1+/g), ({ index, 0: run }) => [index, index + run.length]);
}

describe("characters", () => {
  test("every effect has a look of its own", () => {
    const switches = `bold italic strikeThrough doubleStrike subscript superscript allCaps smallCaps hidden outline
      shadow emboss engrave`.split(/\s+/);
    const fonts = [
      ...switches.map((name) => ({ [name]: true })),
      ...[{}, { size: 20 }, { name: "Courier New" }, { spacing: 2 }, { position: 3 }, { scaling: 150 }],
    ];
    const digests = fonts.map((font) => {
      const doc = formatted("Some text", font);
      doc.range(9, 9).text = "!";
      doc.range(9, 10).font.reset(tom.tomDefault);
      return draw(doc).digest;
    });
    expect(new Set(digests).size).toBe(fonts.length);
  });

  test("every underline has a look of its own, below the baseline", () => {
    const kinds = Array.from({ length: tom.tomThickLongDash }, (_, index) => index + 1);
    const pictures = kinds.map((underline) =>
      draw(formatted(`${BLANK.slice(9)} _`, { underline, size: 24 }), { scale: 2 }),
    );
    expect(new Set(pictures.map(({ digest }) => digest)).size).toBe(kinds.length);
    const baseline = draw(formatted("H", { size: 24 }), { scale: 2 }).box().bottom;
    for (const picture of pictures) expect(picture.box().top).toBeGreaterThanOrEqual(baseline);
  });

  test("tomWords leaves the spaces bare", () => {
    const picture = draw(formatted("nn   nn", { underline: tom.tomWords }));
    expect(runsOf(picture, picture.box().bottom - 1, "000000")).toHaveLength(2);
  });

  test("colours are 0xBBGGRR, and a strike crosses the small letters", () => {
    const picture = draw(formatted(BLANK, { foreColor: 0x0000ff, backColor: 0x00ffff, strikeThrough: true }));
    const letter = draw("x").box();
    expect(widthOf(picture.box("ffff00"))).toBe(widthOf(picture.box("ff0000")));
    expect(picture.box("ff0000").top).toBeGreaterThan(letter.top + 1);
    expect(picture.box("ff0000").bottom).toBeLessThan(letter.bottom - 1);
  });

  test("scripts are smaller, and above or below", () => {
    const [plain, above, below] = [{}, { superscript: true }, { subscript: true }].map((font) => {
      const doc = new tom.TextDocument("H\u00a0");
      doc.range(1, 2).font.size = 40;
      Object.assign(doc.range(0, 1).font, font);
      return draw(doc).box();
    });
    expect([above.bottom < plain.bottom, below.bottom > plain.bottom]).toEqual([true, true]);
    expect(heightOf(above)).toBeLessThan(heightOf(plain));
  });

  test("hidden text takes no room, and an unknown font still draws", () => {
    const doc = new tom.TextDocument("one two three");
    doc.range(4, 8).font.hidden = true;
    expect(draw(doc).digest).toBe(draw("one three").digest);
    expect(widthOf(draw(formatted("Some text", { name: 'No "Such" Font; x' })).box())).toBeGreaterThan(50);
  });

  test("a link is blue and underlined", () => {
    const doc = new tom.TextDocument("nnnn");
    doc.range(0, 4).setURL('"https://example.com/"');
    expect(draw(doc).digest).toBe(draw(formatted("nnnn", { foreColor: 0xcc6600, underline: tom.tomSingle })).digest);
  });

  test("automatic text stays readable on a dark highlight", () => {
    expect(draw(formatted("█ █", { backColor: 0x200000 })).at(5, 9)).toBe("ffffff");
  });
});

describe("paragraphs", () => {
  const inkWith = (text, format) => {
    const doc = new tom.TextDocument(text);
    format(doc.range(0, 0).para);
    return draw(doc);
  };

  test("alignment and indents place the ink", () => {
    const { left, right } = draw("HH").box();
    const aligned = (alignment) => inkWith("HH", (para) => Object.assign(para, { alignment })).box();
    expect(Math.abs(aligned(tom.tomAlignRight).right - 200)).toBeLessThan(3);
    expect(Math.abs(aligned(tom.tomAlignCenter).left - (200 - right + left) / 2)).toBeLessThan(2);
    expect(inkWith("HH", (para) => para.setIndents(15, 30)).box().left).toBe(left + 60);
    const justified = inkWith("HH HH HH HH HH HHHHHHHH", (para) => Object.assign(para, { alignment: 3 }));
    expect(justified.box().right).toBeGreaterThan(197);
  });

  test("a leader is whole dots that keep clear of the text, and a bar tab a rule", () => {
    const picture = inkWith("\t", (para) => para.addTab(120, tom.tomAlignLeft, tom.tomDots));
    const dots = runsOf(picture, picture.box().top, "000000");
    expect(dots.length).toBeGreaterThan(30);
    expect(new Set(dots.map(([from, to]) => to - from)).size).toBe(1);
    expect([dots[0][0] >= 2, dots.at(-1)[1] <= 158]).toEqual([true, true]);
    const bar = inkWith("", (para) => para.addTab(30, tom.tomAlignBar, tom.tomSpaces)).box();
    expect([bar.left, widthOf(bar), bar.top]).toEqual([40, 1, 0]);
  });

  test("a list item shows its number", () => {
    const item = inkWith("", (para) => {
      Object.assign(para, { listType: tom.tomListNumberAsArabic | tom.tomListPeriod, listStart: 7 });
    });
    expect(item.digest).toBe(draw("7.").digest);
  });
});

describe("the selection", () => {
  test("it covers its range's rectangle, with the text in white", () => {
    const services = new tom.TextServices(new tom.TextDocument("one ██ three"));
    services.onTxInPlaceActivate(BOUNDS);
    const { selection } = services.document;
    selection.setRange(3, 7);
    const { left, top, right, bottom } = selection.getRect(0);
    const picture = draw(services);
    expect(picture.box("0078d7")).toEqual(rect(...[left, top, right, bottom].map(Math.round)));
    expect(picture.at(Math.round((left + right) / 2) - 3, 9)).toBe("ffffff");
  });

  test("it is split where the direction changes", () => {
    const doc = new tom.TextDocument("abc אבגדהו def");
    doc.selection.setRange(1, 6);
    expect(runsOf(draw(doc), 0, "0078d7")).toHaveLength(2);
  });
});

describe("pictures and tables", () => {
  const withPicture = (bytes, alt = "") => {
    const doc = new tom.TextDocument();
    doc.range(0, 0).insertImage(Math.round(himetric(96)), Math.round(himetric(48)), 0, tom.TA_BASELINE, alt, bytes);
    return doc;
  };

  test("a picture is drawn at its size by the first draw, and tinted when selected", () => {
    const doc = withPicture(redSquare());
    expect(draw(doc).box("ff0000")).toEqual(rect(0, 0, 96, 48));
    doc.selection.setRange(0, 1);
    expect(draw(doc).at(40, 20)).toMatch(/^a.2.4.$/);
  });

  test.each([
    ["noise", Buffer.from("not a picture")],
    ["half a header", redSquare().subarray(0, 20)],
    ["a header alone", redSquare().subarray(0, 40)],
  ])("%s gets a placeholder, with the alternative text", (_, bytes) => {
    expect(draw(withPicture(bytes)).box()).toEqual(rect(0, 0, 96, 48));
    expect(draw(withPicture(bytes, "A cat")).digest).not.toBe(draw(withPicture(bytes)).digest);
  });

  test("a picture takes no underline, and follows the density", () => {
    const doc = withPicture(redSquare());
    doc.range(0, 1).font.underline = tom.tomWave;
    expect([1, 2, 1].map((scale) => draw(doc, { scale }).box().bottom)).toEqual([48, 96, 48]);
  });

  test("an image that the context refuses gets the placeholder too", () => {
    const doc = withPicture(Buffer.from("private"));
    expect(draw(doc, { host: { txDecodePicture: () => ({}) } }).digest).toBe(draw(doc).digest);
  });

  test("the host may decode pictures, later, and is then told to repaint", async () => {
    const { loadImage } = await import("@napi-rs/canvas");
    const invalidated = [];
    const services = new tom.TextServices(withPicture(Buffer.from("private")), {
      txDecodePicture: () => loadImage(redSquare()),
      txInvalidateRect: (area) => invalidated.push(area),
    });
    expect(draw(services).box("ff0000")).toBe(null);
    await services.ready();
    expect([invalidated, draw(services).at(40, 20)]).toEqual([[null], "ff0000"]);
  });

  test("cells have their shading and borders, and merged cells none between them", () => {
    const doc = new tom.TextDocument();
    doc.range(0, 0).insertTable(3, 1, true);
    const { row } = doc.range(2, 2);
    for (const [cellIndex, cellMergeFlags] of [tom.tomHStartCell, tom.tomHContCell, 0].entries()) {
      Object.assign(row, {
        cellIndex,
        cellMergeFlags,
        cellWidth: 750,
        cellColorBack: cellIndex < 2 ? 0xff00 : 0xff0000,
      });
      row.setCellBorderColors(0xff, 0xff, 0xff, 0xff);
    }
    row.apply(1);
    const picture = draw(doc);
    expect(["00ff00", "0000ff"].map((colour) => runsOf(picture, 9, colour).map(([a, b]) => b - a))).toEqual([
      [99],
      [49],
    ]);
    expect(runsOf(picture, 9, "ff0000")).toHaveLength(3);
  });
});
