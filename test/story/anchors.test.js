import { describe, expect, test } from "vitest";
import * as tom from "../../src/core.js";
import { drawn, expectCode, textOf } from "../support/marked.js";
import { addNote, anchor, mainOf } from "../support/random-changes.js";

const BRACKETS = { bookmark: "[]", field: "<>", contentControl: "()", comment: "«»", revision: "‹›", section: "§¶" };
const KINDS = { "[": "bookmark", "<": "field", "(": "control", "«": "comment", "‹": "deletion", "§": "section" };

/** A document of the text, with an anchor for each pair of brackets. */
function anchored(marked) {
  const doc = new tom.TextDocument(marked.replace(/[[\]<>()«»‹›§¶]/g, ""));
  const starts = {};
  let cp = 0;
  for (const unit of marked) {
    const pair = Object.values(BRACKETS).find((brackets) => brackets.includes(unit));
    if (!pair) cp++;
    else if (unit === pair[0]) starts[pair] = cp;
    else anchor(doc, KINDS[pair[0]], starts[pair], cp);
  }
  return doc;
}

function shown(doc) {
  const { text, markers = [] } = mainOf(doc).slice(0, doc.storyLength);
  const pieces = markers.map(
    ({ cp, isEnd, anchor }, i) => text.slice(markers[i - 1]?.cp, cp) + BRACKETS[anchor.kind][+isEnd],
  );
  return drawn(pieces.join("") + text.slice(markers.at(-1)?.cp)).replace(/\r$/, "");
}

const storyTexts = (doc) =>
  Array.from(mainOf(doc).document.stories.values(), (story) => story.slice(0, story.length - 1).text);

describe("an edit", () => {
  test.each([
    ["at an anchor's start stays outside", "a[bc]d", 1, 1, "X", "aX[bc]d"],
    ["at its end stays outside", "a[bc]d", 3, 3, "X", "a[bc]Xd"],
    ["between two goes between them", "<a>[b]", 1, 1, "X", "<a>X[b]"],
    ["at a point goes after it", "a[]b", 1, 1, "X", "a[]Xb"],
    ["in an empty control fills it", "a()b", 1, 1, "X", "a(X)b"],
    ["at the start of a control of paragraphs goes inside", "(a\r)b", 0, 0, "X", "(Xa\r)b"],
    ["of exactly its text keeps it", "a<[bc]>d", 1, 3, "X", "a[<X>]d"],
    ["that deletes its text takes it", "a<bc>d", 1, 3, "", "ad"],
    ["that deletes a control's text leaves the control", "a(bc)d", 1, 3, "", "a()d"],
    ["of more than its text takes it", "a«b»cd", 0, 3, "X", "Xd"],
    ["across its end shortens it", "<ab>cd", 1, 3, "X", "<a>Xd"],
    ["across its start shortens it", "ab<cd>", 1, 3, "X", "aX<d>"],
    ["spares points at its edges, but not inside", "a[]b‹›c<>d", 1, 3, "", "a[]<>d"],
    ["before a section's mark leaves the break there", "a§\r¶b", 1, 1, "X\rY", "aX\rY§\r¶b"],
    ["of a section's mark takes the break, whose header stays", "a§\r¶b", 1, 2, " ", "a b§\r¶"],
    ["that ends with a new mark passes the break on", "a§\r¶b", 0, 2, "XY\r", "XY§\r¶b"],
  ])("%s", (_name, marked, start, end, text, expected) => {
    const doc = anchored(marked);
    const before = [shown(doc), storyTexts(doc)];
    doc.replace(start, end, text);
    expect(shown(doc)).toBe(expected);
    doc.undo();
    expect([shown(doc), storyTexts(doc).sort()]).toEqual([before[0], before[1].sort()]);
  });

  test("by replaceAll spares the bookmarks, comments and points inside a match", () => {
    const doc = anchored("{{na[]me}}, «{{»name}} <{{name}}>");
    doc.range().replaceAll("{{name}}", "Ann");
    expect(shown(doc)).toBe("Ann[], «Ann» <Ann>");
  });

  test("by replaceAll spares them in a match that crosses into an unlike paragraph, or ends the story", () => {
    const doc = anchored("a[b]\r«c»d e[f]g");
    doc.range(0, 0).para.alignment = tom.tomAlignCenter;
    doc.range().replaceAll("ab^pcd", "X");
    doc.range().replaceAll("efg^p", "Y");
    expect([...doc.bookmarks]).toHaveLength(2);
    expect(storyTexts(doc)).toEqual(["why?"]);
    expect(textOf(doc)).toBe("X Y");
  });

  test("takes the stories of what it deletes, and undo brings them back", () => {
    const doc = anchored("a«b»c");
    addNote(doc, 3);
    doc.replace(0, 4, "");
    expect(storyTexts(doc)).toEqual([]);
    doc.undo();
    expect(storyTexts(doc).sort()).toEqual(["note", "why?"]);
  });

  test("that puts a table in place of a section's mark does not pass the break to it", () => {
    const doc = anchored("a§\r¶b");
    doc.range(1, 2).insertTable(1, 1);
    expect(shown(doc)).toBe("a\r{¦}b§\r¶");
  });

  test("after a note's mark is not raised", () => {
    const doc = new tom.TextDocument("ab");
    doc.range(0, 2).font.italic = true;
    addNote(doc, 2);
    doc.replace(3, 3, "c");
    expect([doc.range(3, 4).font.superscript, doc.range(3, 4).font.italic]).toEqual([false, true]);
  });
});

describe("a copy", () => {
  test("carries the anchors that lie wholly in it, with stories of its own", () => {
    const source = anchored("<a«b»(c)>[de]");
    addNote(source, 0);
    const doc = new tom.TextDocument("12");
    doc.range(1, 1).formattedText = source.range(0, 5);
    source.dispose();
    expect([shown(doc), storyTexts(doc)]).toEqual(["1\ufffc<a«b»(c)>d2", ["note", "why?"]]);
    doc.undo();
    expect([shown(doc), storyTexts(doc)]).toEqual(["12", []]);
  });

  test("leaves a bookmark behind while its name is taken, and moves it with a cut", () => {
    const doc = anchored("a[b]c");
    doc.range(0, 3).copy();
    doc.range(3, 3).paste();
    expect(shown(doc)).toBe("a[b]cabc");
    doc.range(0, 3).cut();
    doc.range(3, 3).paste();
    expect(shown(doc)).toBe("abca[b]c");
  });

  test("keeps its anchors when it cuts through a table", () => {
    const doc = new tom.TextDocument();
    doc.range().insertTable(2, 1);
    doc.replace(3, 3, "cd");
    doc.replace(2, 2, "ab");
    anchor(doc, "field", 3, 6);
    const copy = new tom.TextDocument();
    copy.range().formattedText = doc.range(0, 7);
    expect(shown(copy)).toBe("a<b\rc>d");
  });

  test("brings the last section only in place of a whole story", () => {
    const source = new tom.TextDocument("a");
    anchor(source, "section", 1, 2);
    const [whole, part] = [new tom.TextDocument("b"), new tom.TextDocument("b")];
    whole.range(0, 2).formattedText = source.range(0, 2);
    part.range(0, 0).formattedText = source.range(0, 2);
    expect([shown(whole), storyTexts(whole), shown(part), storyTexts(part)]).toEqual(["a§\r¶", ["header"], "a\rb", []]);
  });

  test("that is refused adds no story", () => {
    const source = anchored("«a»");
    const doc = new tom.TextDocument("bc");
    doc.range(0, 2).font.protected = true;
    expectCode("E_ACCESSDENIED", () => Object.assign(doc.range(1, 1), { formattedText: source.range(0, 1) }));
    expect([textOf(doc), storyTexts(doc)]).toEqual(["bc", []]);
  });
});
