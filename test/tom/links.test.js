import { describe, expect, test } from "vitest";
import * as tom from "../../src/core.js";
import { expectCode, open, show } from "../support/marked.js";

/** The text, with each link as `<name→url>`. */
function linksOf(doc) {
  const runs = [...doc.range(0, doc.storyLength - 1).runs()];
  return runs.map(({ text, url }) => (url ? `<${text}→${url}>` : text)).join("");
}

function linked(marked, ...links) {
  const opened = open(marked);
  for (const [start, end, url] of links) opened.doc.range(start, end).setURL(`"${url}"`);
  return opened;
}

describe("setURL", () => {
  test.each([
    ["ordinary text", linked("a[bc]d"), "a<bc→u>d", "a[bc]d"],
    ["part of a name", linked("a[b]cd", [0, 3, "old"]), "<abc→u>d", "[abc]d"],
    ["text after a name with the same URL", linked("ab[c]d", [0, 2, "u"]), "<abc→u>d", "[abc]d"],
    ["text after a name with another", linked("ab[c]d", [0, 2, "v"]), "<ab→v><c→u>d", "ab[c]d"],
    ["two links and text", linked("a[bcd]ef", [0, 2, "v"], [3, 5, "w"]), "<abcde→u>f", "[abcde]f"],
    ["a paragraph with its mark", linked("[ab\r]c"), "<ab→u>\rc", "[ab]\rc"],
  ])("on %s", (_, { doc, range }, links, after) => {
    range.setURL('"u"');
    expect([linksOf(doc), show(doc, range)]).toEqual([links, after]);
  });

  test("turns a plain link into a name, whole", () => {
    const { doc, range } = open("at [http]://example.com now");
    doc.autoURLDetect = true;
    expect(range.font.linkType).toBe(tom.tomAutoLinkURL);
    range.setURL('\ufddf"u"');
    expect([linksOf(doc), range.font.linkType]).toEqual(["at <http://example.com→u> now", tom.tomFriendlyLinkName]);
  });

  test("with nothing unlinks every link touched", () => {
    const { doc, range } = linked("a[bc]de", [0, 2, "v"], [2, 4, "w"]);
    range.setURL("");
    expect(linksOf(doc)).toBe("abcde");
  });

  test.each([
    ["a|b", '"u"'],
    ["[ab]", "u"],
    ["[ab]", '"'],
    ["a[\r]b", '"u"'],
  ])("refuses %j with %j", (marked, url) => {
    const { doc, range } = open(marked);
    expectCode("E_INVALIDARG", () => range.setURL(url));
    expect(doc.undo()).toBe(0);
  });
});

test("getURL gives the first link touched, in quotes, and covers it", () => {
  const { doc, range } = linked("[abc]de", [1, 4, "u"]);
  expect([range.getURL(), show(doc, range)]).toEqual(['"u"', "a[bcd]e"]);
  range.setRange(0, 1);
  expect([range.getURL(), show(doc, range)]).toEqual(["", "[a]bcde"]);
});

test("text joins a link inside it, but not at its edges", () => {
  const { doc } = linked("|ab", [0, 2, "u"]);
  for (const cp of [2, 1, 0]) doc.replace(cp, cp, "x");
  expect(linksOf(doc)).toBe("x<axb→u>x");
});

test("tomLink is one link, even beside another", () => {
  const { range } = linked("|abcd", [0, 2, "v"], [2, 4, "w"]);
  expect([range.move(tom.tomLink), range.expand(tom.tomLink), range.text]).toEqual([1, 2, "cd"]);
});

describe("autoURLDetect", () => {
  test.each([
    ["See https://example.com/a_(b).", "See <https://example.com/a_(b)→https://example.com/a_(b)>."],
    ["(http://example.com), x", "(<http://example.com→http://example.com>), x"],
    ["a ratio of 1:2, http: no", "a ratio of 1:2, http: no"],
    ["javascript:alert(1)", "javascript:alert(1)"],
  ])("reads %j, typed or whole", (text, links) => {
    const whole = new tom.TextDocument(text);
    const typed = new tom.TextDocument();
    whole.autoURLDetect = typed.autoURLDetect = true;
    for (const unit of text) typed.selection.typeText(unit);
    expect([linksOf(whole), linksOf(typed)]).toEqual([links, links]);
  });

  test("unlinks what an edit has broken, in the same undo step", () => {
    const doc = new tom.TextDocument("http://a.b");
    doc.autoURLDetect = true;
    doc.replace(4, 5, " ");
    expect(linksOf(doc)).toBe("http //a.b");
    doc.undo();
    expect(linksOf(doc)).toBe("<http://a.b→http://a.b>");
  });
});
