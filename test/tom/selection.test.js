import { describe, expect, test } from "vitest";
import * as tom from "../../src/core.js";
import { checkCalls, expectCode, open, show, textOf } from "../support/marked.js";

const { tomCharacter, tomExtend, tomLine, tomStory, tomWord } = tom;
const selects = { selects: true };

describe("the keys, with no view", () => {
  checkCalls(
    [
      ["|e\u0301🇯🇵\r\nx", (s) => s.moveRight(tomCharacter, 3), 3, "e\u0301🇯🇵\r\n|x"],
      ["a👍🏽|", (s) => s.moveLeft(), 1, "a|👍🏽"],
      ["a[bc]d", (s) => s.moveLeft(), 1, "a|bcd"],
      ["a[bc]d", (s) => s.moveLeft(tomCharacter, -2), -2, "abcd|"],
      ["a[b]c", (s) => s.moveLeft(tomCharacter, 2, tomExtend), 2, "[a]bc"],
      ["a|", (s) => s.moveRight(), 0, "a|"],
      ["a|", (s) => s.moveRight(tomCharacter, 1, tomExtend), 1, "a[\r]"],
      ["a[b]c d", (s) => s.moveRight(tomWord), 1, "abc |d"],
      ["ab|c\rd\refg", (s) => s.moveDown() + s.moveDown(), 2, "abc\rd\ref|g"],
      ["a|b", (s) => s.moveUp(), 0, "a|b"],
      ["a|b", (s) => s.moveUp(tomLine, 1, tomExtend), 1, "[a]b"],
      ["a\rb|c", (s) => s.moveDown(tom.tomParagraph), 1, "a\rbc|"],
      ["a\rb[c\rd]e", (s) => s.homeKey(), -4, "a\r|bc\rde"],
      ["|ab\vc", (s) => s.endKey(), 2, "ab|\vc"],
      ["a|b", (s) => s.endKey(tomStory, tomExtend), 2, "a[b\r]"],
    ],
    selects,
  );

  test("pass hidden text and row delimiters without counting", () => {
    const { doc, range } = open("|abc\r", selects);
    doc.range(1, 2).font.hidden = true;
    doc.range(4, 4).insertTable(1, 1);
    expect([range.moveRight(tomCharacter, 3), show(doc, range)]).toEqual([3, "abc\r{|¦}"]);
  });

  test("go backward for Right in a right-to-left paragraph", () => {
    const { doc, range } = open("א|ב", selects);
    range.para.setEffects(tom.tomParaEffectRTL, tom.tomParaEffectRTL);
    expect([range.moveRight(), show(doc, range)]).toEqual([1, "|אב"]);
  });

  test("refuse a unit that is not theirs", () => {
    const { range } = open("|a", selects);
    expectCode("E_INVALIDARG", () => range.moveRight(tomLine));
    expectCode("E_INVALIDARG", () => range.homeKey(tom.tomRow));
    expectCode("E_NOTIMPL", () => range.moveDown(tom.tomScreen));
  });
});

describe("typing", () => {
  const under = (flags, text) => (selection) => {
    selection.flags = flags;
    selection.typeText(text);
  };
  checkCalls(
    [
      ["a[b]c", under(tom.tomSelReplace, "xy"), undefined, "axy|c"],
      ["a[b]c", under(tom.tomSelReplace, ""), undefined, "a|c"],
      ["a[b]c", under(0, "x"), undefined, "ax|bc"],
      ["|e\u0301b\rc", under(tom.tomSelOvertype, "x😀z"), undefined, "x😀z|\rc"],
      ["|ab", under(tom.tomSelOvertype, "\r"), undefined, "\r|ab"],
      ["a[b]c", (s) => s.paste({ text: "xy" }), true, "axy|c"],
    ],
    selects,
  );

  test("is one undo step until the caret moves", () => {
    const { doc, range } = open("|", selects);
    for (const key of "ab") range.typeText(key);
    range.moveLeft();
    for (const key of "cd") range.typeText(key);
    expect([doc.undo() && textOf(doc), doc.undo() && textOf(doc)]).toEqual(["ab", ""]);
  });

  test("takes the format set at the caret", () => {
    const { doc, range } = open("a|", selects);
    range.font.bold = true;
    for (const key of "bc") range.typeText(key);
    expect([doc.range(0, 1).font.bold, doc.range(1, 3).font.bold]).toEqual([false, true]);
  });
});

test("the flags say which end is active, and choose it", () => {
  const { doc, range } = open("a[b]c", selects);
  expect(range.flags).toBe(tom.tomSelActive | tom.tomSelReplace);
  range.flags = tom.tomSelStartActive;
  range.moveLeft(tomCharacter, 1, tomExtend);
  expect([show(doc, range), range.flags]).toEqual(["[ab]c", tom.tomSelStartActive]);
  doc.range(3, 2).select();
  expect([show(doc, range), range.flags]).toEqual(["ab[c]", 0]);
});

test("the type tells a caret, text, a picture and rows apart", () => {
  const { doc, range } = open("|\ufffca", selects);
  range.insertTable(1, 1);
  const typeOf = (start, end) => range.setRange(start, end) ?? doc.selection.type;
  expect([typeOf(2, 2), typeOf(5, 7), typeOf(5, 6), typeOf(0, 5)]).toEqual([
    tom.tomSelectionIP,
    tom.tomSelectionNormal,
    tom.tomSelectionInlineShape,
    tom.tomSelectionRow,
  ]);
});
