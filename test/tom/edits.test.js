import { describe, expect, test } from "vitest";
import * as tom from "../../src/core.js";
import { checkCalls, expectCode, open, show, textOf } from "../support/marked.js";

const { TextDocument, tomCharacter, tomWord } = tom;
const set = (text) => (range) => {
  range.text = text;
};

describe("setting text", () => {
  checkCalls([
    ["a[b]c", set("xy"), undefined, "a[xy]c"],
    ["a|c", set("\r\n"), undefined, "a[\r\n]c"],
    ["a[b]c", set(null), undefined, "a|c"],
  ]);

  test("a range that holds the final mark can be set to its own text", () => {
    const doc = new TextDocument("ab");
    const range = doc.range(0, Infinity);
    range.text = `${range.text}`;
    expect([range.text, doc.storyLength]).toEqual(["ab\r", 3]);
  });

  test.each([
    ["an insertion at the start", [2, 2, "_"], "ab_[cd]ef"],
    ["an insertion at the end", [4, 4, "_"], "ab[cd]_ef"],
    ["a replacement of the same span", [2, 4, "xyz"], "ab[xyz]ef"],
    ["a deletion across the start", [1, 3, ""], "a[d]ef"],
    ["a deletion round it", [1, 5, "_"], "a|_f"],
  ])("another range follows %s", (_, edit, after) => {
    const { doc, range } = open("ab[cd]ef");
    doc.replace(...edit);
    expect(show(doc, range)).toBe(after);
  });
});

describe("setChar", () =>
  checkCalls([
    ["[ab]c", (r) => r.setChar(0x78), undefined, "[xb]c"],
    ["ab|", (r) => r.setChar(0x78), undefined, "ab|x"],
    ["ab|", (r) => r.setChar(13), undefined, "ab|"],
    ["|ab", (r) => r.setChar(0x1f600), undefined, "|😀b"],
    ["|😀b", (r) => r.setChar(0x78), undefined, "|xb"],
    ["|😀b", (r) => r.setChar(0xd83c), undefined, "|\ud83c\ude00b"],
  ]));

describe("delete", () => {
  checkCalls([
    ["a|bc", (r) => r.delete(tomCharacter, 0), 0, "a|bc"],
    ["a[b]c", (r) => r.delete(tomCharacter, 0), 1, "a|c"],
    ["a[b]cd", (r) => r.delete(tomCharacter, 2), 2, "a|d"],
    ["😀\r\n|c", (r) => r.delete(tomCharacter, -2), 2, "|c"],
    ["one two |three", (r) => r.delete(tomWord, -1), 1, "one |three"],
    ["ab|", (r) => r.delete(), 0, "ab|"],
    ["a\r[b\r]c", (r) => r.delete(), 1, "a\r|c"],
  ]);

  test.each([
    ["only the mark keeps the first format", 2, 3, tom.tomAlignCenter],
    ["into the next paragraph keeps the second", 2, 4, tom.tomAlignRight],
    ["a whole paragraph keeps the second", 0, 3, tom.tomAlignRight],
  ])("deleting %s", (_, start, end, alignment) => {
    const doc = new TextDocument("ab\rcd");
    doc.range(0, 0).para.alignment = tom.tomAlignCenter;
    doc.range(3, 3).para.alignment = tom.tomAlignRight;
    doc.range(start, end).delete();
    expect(doc.range(0, Infinity).para.alignment).toBe(alignment);
  });
});

describe("changeCase", () =>
  checkCalls([
    ["[Straße é]", (r) => r.changeCase(tom.tomUpperCase), undefined, "[STRAßE É]"],
    ["a[BC DE]", (r) => r.changeCase(tom.tomTitleCase), undefined, "a[bc De]"],
    ["[ONE. TWO THREE]", (r) => r.changeCase(tom.tomSentenceCase), undefined, "[One. Two three]"],
    ["[aB𐐀]", (r) => r.changeCase(tom.tomToggleCase), undefined, "[Ab𐐨]"],
  ]));

describe("replaceAll", () => {
  checkCalls([
    ["a[a A]a", (r) => r.replaceAll("a", "xy"), 2, "a[xy xy]a"],
    ["a|a a", (r) => r.replaceAll("a", "aa"), 2, "a|aa aa"],
    ["|a\rb", (r) => r.replaceAll("^p", " "), 1, "|a b"],
    ["|a12b3", (r) => r.replaceAll("[0-9]@", "^p", tom.tomMatchPattern), 2, "|a^pb^p"],
  ]);

  test("is one undo step, keeps each match's format, and moves other ranges", () => {
    const { doc, range } = open("a [b] a");
    doc.range(4, 5).font.bold = true;
    doc.range(0, Infinity).replaceAll("a", "xyz");
    expect([show(doc, range), doc.range(6, 9).font.bold, doc.range(0, 3).font.bold]).toEqual([
      "xyz [b] xyz",
      true,
      false,
    ]);
    doc.undo();
    expect(show(doc, range)).toBe("a [b] a");
  });

  test("is one undo step in plain text too", () => {
    const doc = new TextDocument("a b a");
    doc.range().replaceAll("a", "");
    expect([textOf(doc), doc.undo(9), textOf(doc)]).toEqual([" b ", 1, "a b a"]);
  });

  test("changes nothing if any match is protected", () => {
    const doc = new TextDocument("a a");
    doc.range(2, 3).font.protected = true;
    expectCode("E_ACCESSDENIED", () => doc.range().replaceAll("a", "b"));
    expect(textOf(doc)).toBe("a a");
  });
});

describe("hexadecimal", () =>
  checkCalls([
    ["x U+1F600|", (r) => r.hexToUnicode(), true, "x 😀|"],
    ["a[e9]", (r) => r.hexToUnicode(), true, "aé|"],
    ["x d800|", (r) => r.hexToUnicode(), false, "x d800|"],
    ["xyz|", (r) => r.hexToUnicode(), false, "xyz|"],
    ["é|", (r) => r.unicodeToHex(), true, "[00E9]"],
    ["😀|", (r) => r.unicodeToHex(), true, "[1F600]"],
    ["|a", (r) => r.unicodeToHex(), false, "|a"],
    ["😀|😁", (r) => [-3, -1, 0, 1, 3].map((at) => r.getChar2(at)), [0, 0x1f600, 0x1f601, 13, 0], "😀|😁"],
  ]));

describe("getText2", () => {
  test.each([
    ["a\rb\r\nc", tom.tomUseCRLF, "a\r\nb\r\nc"],
    ["a", tom.tomUseCRLF | tom.tomAllowFinalEOP, "a\r\n"],
    ["a\ufffcb", tom.tomTextize, "a"],
    ["𝐀𝛼", tom.tomFoldMathAlpha, "Aα"],
  ])("of %j under %i is %j", (text, flags, expected) => {
    expect(new TextDocument(text).mainStory.getText(flags)).toBe(expected);
  });

  test("leaves hidden text out, and puts list numbers in", () => {
    const doc = new TextDocument("ab\rcd");
    const all = doc.range(0, Infinity);
    doc.range(1, 2).font.hidden = true;
    all.para.listType = tom.tomListNumberAsLCRoman | tom.tomListPeriod;
    expect(all.getText2(tom.tomNoHidden | tom.tomIncludeNumbering)).toBe("i.\ta\rii.\tcd");
  });

  test("gives RTF that setText2 takes back", () => {
    const { range } = open("[a{é]");
    range.font.italic = true;
    const copy = open("x|");
    copy.range.setText2(tom.tomConvertRTF, range.getText2(tom.tomConvertRTF));
    expect([show(copy.doc, copy.range), copy.range.font.italic]).toEqual(["x[a{é]", true]);
  });
});

describe("setText2", () => {
  test("sets the language and leaves the text", () => {
    const { doc, range } = open("[ab]c");
    range.setText2(tom.tomLanguageTag, "de-DE");
    expect([range.text, range.getText2(tom.tomLanguageTag), range.font.languageID]).toEqual(["ab", "de-DE", 0x407]);
    expect(doc.range(0, 3).getText2(tom.tomLanguageTag)).toBe("");
  });

  test("can keep new text out of a link and in sight", () => {
    const { doc, range } = open("a|b");
    doc.range(0, 2).setURL('"https://example.com/"');
    doc.range(0, 2).font.hidden = true;
    range.setText2(tom.tomUnlink | tom.tomUnhide, "x");
    expect([range.getURL(), range.font.hidden]).toEqual(["", false]);
  });
});

describe("copying", () => {
  function boldMiddle() {
    const opened = open("[abc]");
    opened.doc.range(1, 2).font.bold = true;
    return opened;
  }
  const runsOf = (range) => [...range.runs()].map(({ text, font }) => (font.bold ? `*${text}*` : text)).join("");

  test("formattedText reads its source before it writes", () => {
    const { doc, range } = boldMiddle();
    doc.range(2, 2).formattedText = range;
    expect(runsOf(doc.range(0, 6))).toBe("a*b*a*b*cc");
  });

  test("paragraph formats travel only with their marks", () => {
    const source = new TextDocument("a\rb");
    source.range(0, Infinity).para.alignment = tom.tomAlignRight;
    const { doc, range } = open("|z");
    range.formattedText = source.range(0, 3);
    expect([...doc.range(0, Infinity).paragraphs()].map(({ text, para }) => [text, para.alignment])).toEqual([
      ["a\r", tom.tomAlignRight],
      ["bz\r", tom.tomAlignLeft],
    ]);
  });

  test("the clipboard carries formats between documents, and outlives its source", () => {
    const source = boldMiddle();
    source.range.cut();
    expect(textOf(source.doc)).toBe("");
    source.doc.dispose();
    const { range } = open("x|");
    expect([range.paste(), runsOf(range)]).toEqual([true, "a*b*c"]);
    expect([range.paste(null, tom.CF_UNICODETEXT), runsOf(range)]).toEqual([true, "abc"]);
  });

  test("a data object leaves the clipboard alone, and works as plain strings", () => {
    open("[kept]").range.copy();
    const data = {};
    boldMiddle().range.copy(data);
    const { range } = open("|");
    range.paste({ rtf: data.rtf });
    expect([data.text, runsOf(range)]).toEqual(["abc", "a*b*c"]);
    range.paste();
    expect(range.text).toBe("kept");
  });

  test("with nothing to paste, or nowhere, it says so", () => {
    const { doc, range } = open("[a]");
    expect([range.canPaste({}), range.paste({}), range.paste({ text: "b" }, "rtf")]).toEqual([false, false, false]);
    doc.readOnly = true;
    expect(range.canPaste({ text: "b" })).toBe(false);
  });
});

test("the iterators follow edits made on the way", () => {
  const doc = new TextDocument("a\rb\rc");
  for (const { start, text } of doc.range(0, Infinity).paragraphs()) doc.replace(start, start, `${text[0]}:`);
  expect(textOf(doc)).toBe("a:a\rb:b\rc:c");
});
