// Calls that could easily change, drop or give away more than they were asked to.
import { unzipSync } from "fflate";
import { describe, expect, test } from "vitest";
import * as tom from "../../src/index.js";
import { PNG } from "../support/rich-documents.js";
import { each, expectRefused, step, withTwin } from "../support/whole-document.js";

const { TextDocument } = tom;

function reloaded(doc, format) {
  const copy = new TextDocument();
  copy.load(doc.toBytes(format));
  return copy;
}

describe("a replacement", () => {
  test.each([
    [/\((.*?)\)/g, "[$1]", "a [b\ufffc c\ufffc] d [e]"],
    [/\(.*?\)/g, (match) => match.toUpperCase(), "a (B\ufffc C\ufffc) d (E)"],
    [/\ufffc/g, "<$&>", "a (b<\ufffc> c<\ufffc>) d (e)"],
    ["b\ufffc c\ufffc", "\ufffc\ufffc", "a (\ufffc\ufffc) d (e)"],
  ])("of %s keeps the notes and pictures that it carries over", (find, replacement, expected) => {
    const doc = new TextDocument("a (b c) d (e)");
    doc.range(6, 6).insertImage(0, 0, 0, tom.TA_BASELINE, "chart", PNG);
    doc.footnotes.add(doc.range(4, 4), "why");
    const count = step(doc, () => doc.range(0, 0).replaceAll(find, replacement));
    const picture = expected.lastIndexOf("\ufffc");
    expect([count, doc.mainStory.getText()]).toEqual([typeof find === "string" ? 1 : 2, `${expected}\r`]);
    expect(doc.footnotes.item(1).reference.start).toBe(expected.indexOf("\ufffc"));
    expect(doc.range(picture, picture + 1).getEmbeddedObject().altText).toBe("chart");
  });
});

describe("deleting a section", () => {
  const headersOf = (doc) =>
    Array.from(doc.sections, ({ headers, footers }) => [headers, footers].map((its) => its.item("primary").range.text));

  test.each([
    ["its break", 1, 2],
    ["all of it", 0, 2],
    ["it and the next", 0, 4],
  ])("by %s leaves its headers to the sections that showed them", (_name, start, end) => {
    const { doc, expectEqual } = withTwin("a\rb\rc");
    doc.sections.add(doc.range(2, 2));
    doc.sections.add(doc.range(4, 4));
    doc.sections.item(1).headers.add().range.text = "head";
    doc.sections.item(1).footers.add().range.text = "first foot";
    doc.sections.item(2).footers.add().range.text = "foot";
    step(doc, () => doc.replace(start, end, ""));
    const expected = new Array(end === 4 ? 1 : 2).fill(["head", "foot"]);
    expect([headersOf(doc), doc.storyCount]).toEqual([expected, 3]);
    expect(headersOf(reloaded(doc, tom.tomWordDocument))).toEqual(expected);
    expectEqual();
  });
});

test("undo leaves the styles and properties that were set while it was suspended", () => {
  const doc = new TextDocument("text");
  doc.replace(0, 0, "more ");
  doc.styles.add("Early");
  doc.properties.title = "Title";
  doc.undo(tom.tomSuspend);
  doc.styles.add("Kept");
  doc.properties.author = "Ada";
  doc.undo(tom.tomResume);
  expect(doc.undo(9)).toBe(1);
  expect([doc.mainStory.getText(), doc.properties.author]).toEqual(["text\r", "Ada"]);
  expect(each(doc.styles, "name")).toEqual(["Early", "Kept"]);
});

test("a copied range gives away none of its document's properties", () => {
  const draft = new TextDocument("public words");
  draft.properties.title = "SECRET";
  draft.customProperties = { client: "SECRET" };
  const range = reloaded(draft, tom.tomWordDocument).range(0, 6);
  const data = {};
  range.copy(data);
  const files = [range.toBytes(tom.tomRTF), ...Object.values(unzipSync(range.toBytes(tom.tomWordDocument)))];
  const all = [
    data.rtf,
    data.html,
    range.getText2(tom.tomConvertRTF),
    ...files.map((file) => Buffer.from(file)),
  ].join();
  expect(all).toContain("public");
  expect(all).not.toContain("SECRET");
});

describe("transact refuses", () => {
  test("an asynchronous function, whose later edits it could not take back", () => {
    const doc = new TextDocument("text");
    expectRefused(doc, "E_INVALIDARG", () => doc.transact(async () => doc.replace(0, 0, "x")));
  });

  test("a save, whose file would keep what a rollback takes out", async () => {
    const doc = new TextDocument("text");
    const written = [];
    let saving;
    doc.transact(() => {
      saving = doc.save(new WritableStream({ write: (chunk) => written.push(chunk) }));
    });
    await expect(saving).rejects.toMatchObject({ code: "E_UNEXPECTED" });
    expect(written).toEqual([]);
  });
});

test("a note's custom mark stays out of the text in RTF, whatever it or its note starts with", () => {
  const doc = new TextDocument("abc");
  doc.footnotes.add(doc.range(3, 3), "", "*").range.insertTable(1, 1);
  doc.footnotes.add(doc.range(3, 3)).range.insertTable(2, 2);
  doc.footnotes.add(doc.range(2, 2), "* star", "*");
  doc.footnotes.add(doc.range(1, 1), "spaced", "a b†");
  const described = (some) => [some.mainStory.getText(), Array.from(some.footnotes, (n) => [n.label, n.range.text])];
  const once = reloaded(doc, tom.tomRTF);
  expect([described(once), described(reloaded(once, tom.tomRTF))]).toEqual([described(doc), described(doc)]);
  // LibreOffice hangs on a note that starts with a table.
  expect(Buffer.from(once.toBytes()).toString()).not.toMatch(/\\footnote(?:(?!\\par\b)[\s\S])*?\\trowd/);
});

test.each([
  ["three letters of Shift JIS", [0x93, 0xfa, 0x96, 0x7b, 0x8c, 0xea], tom.tomText, /seems to be in another/],
  ["RTF's emphasis marks", [...Buffer.from(String.raw`{\rtf1\accdot a}`)], tom.tomWordDocument, /Emphasis marks/],
])("%s are not lost silently", (_name, bytes, format, loss) => {
  const doc = new TextDocument();
  doc.load(Uint8Array.from(bytes));
  doc.toBytes(format);
  expect(doc.losses).toEqual([expect.stringMatching(loss)]);
});
