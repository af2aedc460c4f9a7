import { describe, expect, test } from "vitest";
import * as tom from "../../src/core.js";
import { drawn, expectCode, open, show, textOf } from "../support/marked.js";

const { tomCell, tomRow, tomTable } = tom;

/** A document of a table with a letter in each cell, then "z", and a range in the first cell. */
function table(columns, rows) {
  const { doc, range } = open("|z");
  range.insertTable(columns, rows);
  const first = range.duplicate();
  let letter = 97;
  do doc.replace(range.start, range.start, String.fromCharCode(letter++));
  while (range.move(tomCell));
  return { doc, range: first };
}
const picture = (doc) => drawn(textOf(doc));

describe("a table", () => {
  test("goes on a paragraph of its own, and leaves the range in its first cell", () => {
    const { doc, range } = open("a[b]c");
    range.insertTable(2, 2);
    expect(show(doc, range)).toBe("a\r{|¦¦}{¦¦}c");
    doc.undo();
    expect(picture(doc)).toBe("abc");
  });

  test("is walked by cells and rows, which stop at its end", () => {
    const { range } = table(2, 3);
    const covered = (unit) => {
      const copy = range.duplicate();
      copy.expand(unit);
      return drawn(copy.text);
    };
    expect([range.move(tomCell, 3), covered(tomCell), covered(tomRow)]).toEqual([3, "d¦", "{c¦d¦}"]);
    range.startOf(tomTable);
    expect([range.move(tomRow, tom.tomForward) + 1, covered(tomTable)]).toEqual([3, "{a¦b¦}{c¦d¦}{e¦f¦}"]);
  });

  test.each([
    ["part of a row is emptied", 2, 5, "{¦¦}{c¦d¦}z"],
    ["a whole row goes", 0, 8, "{c¦d¦}z"],
    ["a row goes, and part of the next is emptied", 0, 11, "{¦d¦}z"],
    ["text after it goes, and it stays whole", 12, 17, "{a¦b¦}{c¦¦}"],
  ])("under a deletion: %s", (_, start, end, after) => {
    const { doc } = table(2, 2);
    doc.replace(start, end, "");
    expect(picture(doc)).toBe(after);
  });

  test("cannot be broken by setChar, or made from plain text", () => {
    const { doc } = table(1, 1);
    for (const cp of [0, 1, 3, 4, 5]) expectCode("E_ACCESSDENIED", () => doc.range(cp, cp).setChar(120));
    expect(new tom.TextDocument(textOf(doc)).range(2, 2).expand(tomTable)).toBe(0);
  });

  test("nests 15 deep", () => {
    const { range } = open("|");
    for (let depth = 0; depth < 15; depth++) range.insertTable(1, 1);
    expect(range.row.nestLevel).toBe(15);
    expectCode("E_INVALIDARG", () => range.insertTable(1, 1));
  });

  test("is copied whole by rows, and as paragraphs otherwise", () => {
    const { doc } = table(2, 2);
    const copyOf = (start, end) => {
      const copy = new tom.TextDocument();
      copy.range().formattedText = doc.range(start, end);
      return picture(copy);
    };
    const data = {};
    doc.range(0, 16).copy(data);
    expect([copyOf(0, 8), copyOf(2, 5), data.text]).toEqual(["{a¦b¦}", "a\rb", "a\tb\rc\td\r"]);
    expect(doc.range(0, 8).getText2(tom.tomTranslateTableCell)).toBe("  a\tb\t  ");
  });
});

describe("a row object", () => {
  test("changes nothing until it is applied, to as many rows as asked", () => {
    const { doc, range } = table(2, 3);
    const { row } = range;
    row.cellIndex = 2;
    row.cellColorBack = 0xff;
    row.alignment = tom.tomAlignCenter;
    expect([range.row.cellCount, range.row.isEqual(row)]).toEqual([2, false]);
    row.apply(2);
    expect([picture(doc), range.row.isEqual(row)]).toEqual(["{a¦b¦¦}{c¦d¦¦}{e¦f¦}z", true]);
    doc.undo();
    expect([picture(doc), range.row.alignment]).toEqual(["{a¦b¦}{c¦d¦}{e¦f¦}z", tom.tomAlignLeft]);
  });

  test("can apply only the cells and their widths", () => {
    const { doc, range } = table(2, 1);
    const row = Object.assign(range.row, { cellCount: 1, cellWidth: 2000, height: 500 });
    row.apply(1, tom.tomCellStructureChangeOnly);
    expect([picture(doc), range.row.cellWidth, range.row.height]).toEqual(["{a¦}z", 2000, 0]);
  });

  test("inserts rows before its own, or makes a table where there is none", () => {
    const { doc, range } = table(1, 1);
    range.row.insert(2);
    const { row } = doc.range(Infinity, Infinity);
    expect([row.nestLevel, row.apply()]).toEqual([0, false]);
    expectCode("E_INVALIDARG", () => row.insert());
    row.cellCount = 2;
    row.insert();
    expect(picture(doc)).toBe("{¦}{¦}{a¦}z\r{¦¦}");
  });

  test("starts with black borders of half a point", () => {
    const { row } = table(1, 1).range;
    row.setCellBorderWidths(0, tom.tomUndefined, 30, tom.tomUndefined);
    expect(row.getCellBorderWidths()).toEqual({ left: 0, top: 10, right: 30, bottom: 10 });
    expect(row.getCellBorderColors().top).toBe(0);
  });
});

describe("a picture", () => {
  /** The header of a GIF of 96 by 48 pixels. */
  const gif = () => Uint8Array.from([0x47, 0x49, 0x46, 0x38, 0x39, 0x61, 96, 0, 48, 0, 0, 0, 0]);

  test("is one unit, of its natural size unless given one, with bytes of its own", () => {
    const { doc, range } = open("a[b]c");
    const data = gif();
    range.insertImage(0, 0, 0, tom.TA_BASELINE, "A chart", data);
    data.fill(0);
    expect(show(doc, range)).toBe("a[\ufffc]c");
    expect(range.getEmbeddedObject()).toMatchObject({ width: 2540, height: 1270, mimeType: "image/gif", data: gif() });
    expect(doc.range(1, 3).getEmbeddedObject()).toBeNull();
  });

  test("never gets a side past the limit from its proportions", () => {
    const { doc, range } = open("[]");
    range.insertImage(0, 1_000_000, 0, tom.TA_BASELINE, "", gif());
    expect(range.getEmbeddedObject()).toMatchObject({ width: 1_000_000, height: 1_000_000 });
    expect(tom.TextDocument.fromJSON(doc.toJSON()).toJSON()).toEqual(doc.toJSON());
  });

  test("is cropped and floated, and put back", () => {
    const { doc, range } = open("|a");
    range.insertImage(100, 100, 0, tom.TA_TOP, "", gif());
    range.formatImage({ width: 50, crop: { left: 0.5 }, position: { horizontalAlign: "right" } });
    range.formatImage({ position: { wrap: "tight" } });
    const formatted = { width: 50, crop: { left: 0.5, top: 0 }, position: { horizontalAlign: "right", wrap: "tight" } };
    expect(range.getEmbeddedObject()).toMatchObject(formatted);
    range.formatImage({ crop: null, position: null });
    expect(Object.keys(range.getEmbeddedObject())).not.toContain("crop");
    doc.undo();
    for (const bad of [{ crop: { left: 0.5, right: 0.5 } }, { position: { wrap: "round" } }, { width: 0 }, null]) {
      expectCode("E_INVALIDARG", () => range.formatImage(bad));
    }
    expect(range.getEmbeddedObject()).toMatchObject(formatted);
    expectCode("E_INVALIDARG", () => doc.range(1, 2).formatImage({}));
  });

  test("takes back the whole position that it gives out, which is a copy", () => {
    const { range } = open("|a");
    range.insertImage(100, 100, 0, tom.TA_TOP, "", gif());
    const fromFile = { distances: [1, 2, 3, 4], zOrder: 7, wrapSide: "left" };
    range.formatImage({ position: fromFile });
    range.formatImage({ position: { ...range.getEmbeddedObject().position, x: 5 } });
    range.getEmbeddedObject().position.distances[0] = 9;
    expectCode("E_INVALIDARG", () => range.formatImage({ position: { distances: [1, 2] } }));
    expect(range.getEmbeddedObject().position).toMatchObject({ ...fromFile, x: 5 });
  });

  test("does not spread to text beside it, and comes back with undo", () => {
    const { doc, range } = open("|");
    range.insertImage(100, 100, 0, tom.TA_TOP, "A dot", gif());
    doc.replace(1, 1, "\ufffc");
    range.delete();
    expect(range.getEmbeddedObject()).toBeNull();
    doc.undo();
    expect(doc.range().getEmbeddedObject().altText).toBe("A dot");
  });
});
