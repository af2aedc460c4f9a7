import { runInNewContext } from "node:vm";
import { describe, expect, test } from "vitest";
import * as tom from "../../src/core.js";
import { codeThrownBy } from "../wasm/scan/support.js";

const { MATCH_LOOSE, TextDocument, tomBackward, tomForward, tomMatchCase, tomMatchPattern, tomMatchWord } = tom;

const textOf = (doc) => doc.range(0, Infinity).text.slice(0, -1);
const edgesOf = (matches) => Array.from(matches, ({ start, end }) => [start, end]);

function stepThrough(text, find, count, flags = 0) {
  const doc = new TextDocument(text);
  const range = count > 0 ? doc.range(0, 0) : doc.range(Infinity, Infinity);
  const found = [];
  while (range.findText(find, count, flags)) found.push(range.text);
  return found;
}

describe("findText with a RegExp", () => {
  test.each([
    ["Cat, dog, cow", /cat|dog/iu, 0, ["Cat", "dog"]],
    ["123 4567", /\d+/, 0, ["123", "4567"]],
    ["a xx b", /x*/g, 0, ["xx"]],
    ["one\rtwo", /^\w/m, 0, ["o", "t"]],
    ["one\rtwo", /^\w/, 0, ["o"]],
    ["$5 6 $7", /(?<=\$)\d/, 0, ["5", "7"]],
    ["cat écat cat's CAT", /cat/i, tomMatchWord, ["cat", "CAT"]],
    ["cat CAT", /cat/i, tomMatchCase, ["cat"]],
    ["from afar", runInNewContext("/a.a/"), 0, ["afa"]],
  ])("in %j steps through the matches of %s, either way", (text, regExp, flags, expected) => {
    expect(stepThrough(text, regExp, tomForward, flags)).toEqual(expected);
    expect(stepThrough(text, regExp, tomBackward, flags).reverse()).toEqual(expected);
  });

  test("matches only where the search starts, if it is sticky", () => {
    expect(stepThrough("aab a", /a/y, tomForward)).toEqual(["a", "a"]);
  });

  test("neither reads nor sets lastIndex", () => {
    const regExp = /a/g;
    regExp.lastIndex = 2;
    expect([stepThrough("a a", regExp, tomForward), regExp.lastIndex]).toEqual([["a", "a"], 2]);
  });

  test("moves one end, and keeps within the count", () => {
    const range = new TextDocument("ab 12 cd 3456").range(0, 0);
    expect([range.findTextEnd(/\d+/), range.text]).toEqual([2, "ab 12"]);
    expect([range.findTextStart(/\s/), range.text]).toEqual([1, " 12"]);
    expect([range.findTextEnd(/\d+/, 6), range.text]).toEqual([0, " 12"]);
  });

  test("refuses the flags that change how a string is read", () => {
    for (const flags of [tomMatchPattern, MATCH_LOOSE, 1]) {
      expect(codeThrownBy(() => new TextDocument("a").range(0, 0).findText(/a/, 1, flags))).toBe("E_INVALIDARG");
    }
  });
});

describe("findAll", () => {
  test("gives the matches in the range, or from an insertion point on, and leaves the range", () => {
    const doc = new TextDocument("aaa a’s aa");
    const range = doc.range(1, 9);
    expect(edgesOf(range.findAll("aa"))).toEqual([[1, 3]]);
    expect([range.start, range.end]).toEqual([1, 9]);
    expect([...doc.range(2, 2).findAll("A'S", MATCH_LOOSE)]).toEqual([{ start: 4, end: 7 }]);
    expect(edgesOf(doc.range(0, 0).findAll(/a+\b/)).join(" ")).toBe("0,3 4,5 8,10");
  });

  test.each([["the"], [/the/], [/t?/], [/^/m]])("agrees with matchAll over many batches, for %s", (find) => {
    const text = "to the other\r".repeat(900);
    const expected = [...`${text}\r`.matchAll(RegExp(find, "gm"))].filter(({ index }) => index <= text.length);
    expect(edgesOf(new TextDocument(text).range(0, 0).findAll(find)).join()).toBe(
      expected.map(({ 0: match, index }) => [index, index + match.length]).join(),
    );
  });

  test.each([
    ["cat", "cat cat", "cat cat, ".repeat(40)],
    [/cat/, "", ", ".repeat(40)],
    [/(?=cat)/, "a cat ", "a cat cat, ".repeat(40)],
  ])("goes on after each match of %s is replaced by %j", (find, replacement, expected) => {
    const doc = new TextDocument(`${"cat, ".repeat(40)}cat`);
    for (const { start, end } of doc.range(0, 199).findAll(find)) doc.replace(start, end, replacement);
    expect(textOf(doc)).toBe(`${expected}cat`);
  });

  test("sees edits ahead of it", () => {
    const doc = new TextDocument("a a a a a a");
    const matches = doc.range(0, 0).findAll("a");
    matches.next();
    matches.next();
    doc.range(4, 4).setChar(0x62);
    doc.range(6, 9).replaceAll("a", "c");
    expect(edgesOf(matches)).toEqual([[10, 11]]);
  });

  test("checks its arguments at once, and fails once the document is disposed", () => {
    const doc = new TextDocument("a a a");
    expect(codeThrownBy(() => doc.range(0, 0).findAll(5))).toBe("E_INVALIDARG");
    const matches = doc.range(0, 0).findAll("a");
    matches.next();
    matches.next();
    doc.dispose();
    expect(codeThrownBy(() => matches.next())).toBe("CO_E_RELEASED");
  });
});

describe("replaceAll", () => {
  const TEXT = "10-20 and 3-4\rx-5 end";
  const listed = (...values) => JSON.stringify(values);

  test.each([
    [/(\d+)-(\d+)/g, "$2-$1"],
    [/(\d+)?-(?<to>\d)/g, "[$<to>|$<none>|$1|$01|$10|$3|$0|$$|$&|$|$<]"],
    [/and/g, "$`|$'|$<a$&>|$1"],
    [/(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)/g, "$11$10$12"],
    [/^(?=.)/gm, "> "],
    [/\b/g, "|"],
    [/\d*(?=.)/gs, "#"],
    [/\r(?=.)/g, " "],
    [/(\d+)?-(\d)/g, listed],
    [/(?<from>\d+)-/g, listed],
    [/\d+/g, (number) => number * 2],
    ["-", listed],
  ])("of %s by %s does as a string's, in one undo step", (find, replacement) => {
    const doc = new TextDocument(TEXT);
    const expected = `${TEXT}\r`.replaceAll(find, replacement).slice(0, -1);
    expect(doc.range(0, 0).replaceAll(find, replacement)).toBe(
      `${TEXT}\r`.match(RegExp(find, find.flags ?? "g")).length,
    );
    expect(textOf(doc)).toBe(expected);
    doc.undo();
    expect(textOf(doc)).toBe(TEXT);
  });

  test("needs no flag g, and reads $ only after a RegExp", () => {
    const doc = new TextDocument("a a");
    doc.range(0, 0).replaceAll(/a/, "$&b");
    doc.range(0, 0).replaceAll("b", "$&");
    expect(textOf(doc)).toBe("a$& a$&");
  });

  test("keeps to the range's paragraphs, and leaves the final mark", () => {
    const doc = new TextDocument("a\rb\rc");
    expect(doc.range(2, 4).replaceAll(/^/gm, "> ")).toBe(1);
    expect(doc.range(0, 0).replaceAll(/\r/g, () => "|")).toBe(2);
    expect(textOf(doc)).toBe("a|> b|c");
  });

  test("keeps the formatting round each match, and gives the new text that of its start", () => {
    const doc = new TextDocument("on 1-22 and 333-4.");
    doc.range(3, 4).font.bold = true;
    doc.range(7, 12).font.italic = true;
    doc.range(0, 0).replaceAll(/(\d+)-(\d+)/g, "$2 to $1");
    const runs = Array.from(doc.range(0, Infinity).runs(), ({ start, end }) => doc.range(start, end));
    expect(runs.map(({ text, font }) => [text, !!font.bold, !!font.italic])).toEqual([
      ["on ", false, false],
      ["22 to 1", true, false],
      [" and ", false, true],
      ["4 to 333.\r", false, false],
    ]);
  });

  test("never splits a cluster when it is loose", () => {
    const doc = new TextDocument("Rene and Rene\u0301e");
    doc.range(0, 0).replaceAll("Rene", "Paul", MATCH_LOOSE);
    expect(textOf(doc)).toBe("Paul and Rene\u0301e");
  });

  test("replaces nothing if the function throws or edits, or there is no replacement", () => {
    const doc = new TextDocument("a a");
    const replace = (replacement) => codeThrownBy(() => doc.range(0, 0).replaceAll(/a/g, replacement));
    const failure = new Error("no");
    const failLater = (_match, cp) => {
      if (cp > 0) throw failure;
      return "b";
    };
    expect([replace(failLater), replace(5), replace(() => doc.replace(3, 3, "!"))]).toEqual([
      failure,
      "E_INVALIDARG",
      "E_UNEXPECTED",
    ]);
    expect(textOf(doc)).toBe("a a!");
  });
});

test("searches near the limit of items find their text, one after another", () => {
  for (const length of [24_000, 27_000, 30_000]) {
    const range = new TextDocument("b".repeat(length)).range(0, 0);
    expect(range.findText("?".repeat(length), tom.tomForward, tom.tomMatchPattern)).toBe(length);
  }
});
