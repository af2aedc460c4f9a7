import { describe, expect, test } from "vitest";
import * as tom from "../../src/core.js";
import { expectCode, open } from "../support/marked.js";

const { TextDocument, tomToggle, tomUndefined } = tom;

describe("a font", () => {
  test("reads tomUndefined where it is mixed, and toggles a mixture on", () => {
    const { doc, range } = open("[ab]");
    doc.range(0, 1).font.bold = true;
    doc.range(0, 1).font.name = "Georgia";
    const { font } = range;
    expect([font.bold, font.weight, font.name, font.size]).toEqual([tomUndefined, tomUndefined, tomUndefined, 12]);
    font.bold = tomToggle;
    expect(font.weight).toBe(700);
    font.bold = tomToggle;
    expect(font.weight).toBe(400);
  });

  test("follows its range, while a duplicate stays and can format another document", () => {
    const { doc, range } = open("[a]b");
    const { font } = range;
    font.size = 9.52;
    const copy = font.duplicate();
    range.setRange(1, 2);
    expect([font.size, copy.size]).toEqual([12, 9.5]);
    doc.dispose();
    const other = open("[c]").range;
    other.font = copy;
    expect([other.font.size, other.font.isEqual(copy)]).toEqual([9.5, false]);
  });

  test("copies only what it defines", () => {
    const { range } = open("[a]");
    range.font.italic = true;
    const underlining = range.font.duplicate();
    underlining.reset(tomUndefined);
    underlining.underline = true;
    range.font = underlining;
    expect([range.font.italic, range.font.underline]).toEqual([true, tom.tomSingle]);
    expect(range.font.isEqual(underlining)).toBe(true);
  });

  test("is never both subscript and superscript", () => {
    const { font } = open("[a]").range;
    font.subscript = true;
    font.superscript = true;
    expect([font.subscript, font.superscript]).toEqual([false, true]);
  });

  test("on an insertion point holds for the next text, until it moves", () => {
    const { doc, range } = open("a|b");
    range.font.bold = true;
    range.text = "x";
    range.collapse(tom.tomEnd);
    range.font.italic = true;
    range.move(tom.tomCharacter, 1);
    range.text = "y";
    expect([doc.range(1, 2).font.bold, doc.range(0, 4).font.italic]).toEqual([true, false]);
  });

  test.each([
    [tom.tomGravityUI, true],
    [tom.tomGravityBack, true],
    [tom.tomGravityFore, false],
  ])("between two runs follows gravity %i", (gravity, bold) => {
    const { doc, range } = open("a|b");
    doc.range(0, 1).font.bold = true;
    range.gravity = gravity;
    expect(range.font.bold).toBe(bold);
  });

  test("collects writes under tomApplyLater, and makes them as one step where the range then is", () => {
    const { doc, range } = open("[a]b");
    const { font } = range;
    font.reset(tom.tomApplyLater);
    font.bold = true;
    font.size = 20;
    expect([font.size, doc.range(0, 2).font.size]).toEqual([20, 12]);
    range.setRange(1, 2);
    font.reset(tom.tomApplyNow);
    expect([doc.range(0, 1).font.bold, doc.range(1, 2).font.size, doc.undo(9)]).toEqual([false, 20, 1]);
  });

  test("stops reading the text under tomCacheParms", () => {
    const { range } = open("[a]");
    const { font } = range;
    font.reset(tom.tomCacheParms);
    range.font.size = 30;
    expect(font.size).toBe(12);
    font.reset(tom.tomTrackParms);
    font.reset(tom.tomUseTwips);
    expect(font.size).toBe(600);
  });

  test("under tomApplyTmp changes nothing that is saved or undone, even when read-only", () => {
    const { doc, range } = open("[a]");
    const before = doc.toBytes(tom.tomRTF);
    doc.readOnly = true;
    const { font } = range;
    font.reset(tom.tomApplyTmp);
    font.backColor = 0xffff;
    expectCode("E_INVALIDARG", () => Object.assign(font, { bold: true }));
    expect([doc.toBytes(tom.tomRTF), doc.saved, doc.getProperty(tom.tomCanUndo)]).toEqual([before, true, false]);
  });

  test("sets many effects in one step, and masks out the mixed ones", () => {
    const { doc, range } = open("[ab]");
    range.font.setEffects(tom.tomBold | tom.tomHidden, tom.tomBold | tom.tomItalic);
    doc.range(0, 1).font.italic = true;
    const { value, mask } = range.font.getEffects();
    const bits = (tom.tomBold | tom.tomItalic | tom.tomHidden) & 0x7fffffff;
    expect([value & bits, mask & bits, doc.undo(9)]).toEqual([1, bits & ~2, 2]);
  });

  test("adds no undo step for a value that it already has", () => {
    const { doc, range } = open("[a]");
    Object.assign(range.font, { bold: false, size: tomUndefined, name: "" });
    expect([doc.undo(), doc.saved]).toEqual([0, true]);
  });
});

describe("a paragraph", () => {
  test("covers those that the range touches, across line breaks", () => {
    const { doc, range } = open("a\vb[c\rd\r]e");
    range.para.spaceAfter = 6;
    expect([...doc.range(0, Infinity).paragraphs()].map(({ para }) => para.spaceAfter)).toEqual([6, 6, 0]);
  });

  test("keeps its first line inside the margin", () => {
    const { para } = open("|").range;
    para.setIndents(-20, 15, 5);
    para.setIndents(undefined, 10);
    expect([para.firstLineIndent, para.leftIndent, para.rightIndent]).toEqual([-10, 10, 5]);
  });

  test.each([
    [tom.tomLineSpaceDouble, 7, 0],
    [tom.tomLineSpaceExactly, 14.02, 14],
    [tom.tomLineSpaceMultiple, 1.16, 1.16],
  ])("under line spacing rule %i takes %d as %d", (rule, given, read) => {
    const { para } = open("|").range;
    para.setLineSpacing(rule, given);
    expect([para.lineSpacingRule, para.lineSpacing]).toEqual([rule, read]);
  });

  test("keeps its tabs sorted, and each paragraph its own", () => {
    const { doc, range } = open("|a\rb");
    const { para } = range;
    para.addTab(72);
    para.addTab(72, tom.tomAlignDecimal, tom.tomDots);
    const both = doc.range(0, Infinity).para;
    both.addTab(36);
    expect([para.tabCount, both.tabCount, para.getTab(0).pos]).toEqual([2, tomUndefined, 36]);
    expect(para.getTab(tom.tomTabNext, 36)).toEqual({ pos: 72, align: tom.tomAlignDecimal, leader: tom.tomDots });
    expect(para.getTab(tom.tomTabBack, 36)).toEqual({ pos: 0, align: 0, leader: 0 });
    both.deleteTab(72);
    expect(both.tabCount).toBe(1);
    for (let pos = 1; pos < 64; pos++) para.addTab(100 + pos);
    expectCode("E_INVALIDARG", () => both.addTab(1));
    expect(doc.range(2, 2).para.tabCount).toBe(1);
  });

  test("numbers a list past deeper levels, and again after other text", () => {
    const doc = new TextDocument("a\rb\rc\rd\re");
    const paraAt = (cp) => doc.range(cp, cp).para;
    for (const cp of [0, 4, 8]) paraAt(cp).listType = tom.tomListNumberAsArabic;
    Object.assign(paraAt(2), { listType: tom.tomListNumberAsLCLetter | tom.tomListParentheses, listLevelIndex: 2 });
    paraAt(2).listStart = 27;
    expect(doc.mainStory.getText(tom.tomIncludeNumbering)).toBe("1)\ta\r(aa)\tb\r2)\tc\rd\r1)\te");
  });
});

test("text follows the document's defaults, where it has the old default's value", () => {
  const { doc, range } = open("[a]b");
  range.font.size = 20;
  Object.assign(doc.documentFont, { size: 10, name: "Georgia" });
  expect([range.font.size, range.font.name, doc.range(1, 2).font.size]).toEqual([20, "Georgia", 10]);
  range.font.reset(tom.tomDefault);
  expect(range.font.size).toBe(10);
  doc.undo(3);
  expect([doc.documentFont.size, doc.documentFont.name, doc.range(1, 2).font.size]).toEqual([12, "Arial", 12]);
});

describe("protected text", () => {
  function withProtected() {
    const opened = open("a[bc]d");
    opened.range.font.protected = true;
    return opened;
  }

  test.each([
    (doc) => doc.replace(0, 2, ""),
    (doc) => doc.replace(2, 2, "x"),
    (doc) => doc.range(1, 1).setChar(120),
    (doc) => doc.range(3, 3).delete(tom.tomCharacter, -1),
    (doc) => doc.range(0, 4).changeCase(tom.tomUpperCase),
    (doc) => doc.range(0, 4).cut({}),
    (doc) => doc.range(0, 4).paste({ text: "x" }),
    (doc) => doc.range(0, 4).setURL('"https://example.com/"'),
    (doc) => doc.range(0, 4).insertTable(1, 1),
    (doc) => Object.assign(doc.range(0, 4).font, { bold: true }),
    (doc) => doc.range(0, 4).para.reset(tom.tomDefault),
  ])("refuses %s", (edit) => {
    const { doc } = withProtected();
    const before = doc.toBytes(tom.tomRTF);
    expectCode("E_ACCESSDENIED", () => edit(doc));
    expect([doc.toBytes(tom.tomRTF), doc.undo(9)]).toEqual([before, 1]);
  });

  test("takes text at its edges, which is not protected, and can be unprotected", () => {
    const { doc, range } = withProtected();
    doc.replace(3, 3, "x");
    expect([doc.range(3, 4).canEdit(), range.font.canChange()]).toEqual([true, false]);
    expect(range.font.reset(tom.tomDefault)).toBe(false);
    range.font.protected = false;
    expect(range.canEdit()).toBe(true);
  });
});
