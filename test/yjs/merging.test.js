import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import * as tom from "../../src/index.js";
import { corpusFiles } from "../support/corpus.js";
import { PNG } from "../support/rich-documents.js";
import { find, texts } from "../support/whole-document.js";
import { merged, nothing, shown, undo, writersOf } from "./writers.js";

function table() {
  const doc = new tom.TextDocument("before\rafter");
  doc.range(7, 7).insertTable(2, 2, false);
  for (const [cp, text] of Object.entries({ 9: "A", 10: "B", 15: "C", 16: "D" }).reverse()) doc.replace(+cp, +cp, text);
  return doc;
}

const typeAfter = (text, typed) => (doc) => doc.replace(find(doc, text).end, find(doc, text).end, typed);
const setFont = (text, font) => (doc) => Object.assign(find(doc, text).font, font);
const setCells = (cellCount) => (doc) => Object.assign(find(doc, "A").row, { cellCount }).apply(2);
const remove = (text, unit) => (doc) => {
  const range = find(doc, text);
  if (unit) range.expand(unit);
  range.text = "";
};
const boldText = (doc) =>
  [...doc.range(0, doc.storyLength).runs()].flatMap(({ text, font }) => (font.bold ? text : []));

describe("text and formats", () => {
  test("bold and italic on the same text both hold", () => {
    const doc = merged("one two", setFont("one t", { bold: true }), setFont("e two", { italic: true }));
    expect([0, 2, 5].map((cp) => doc.range(cp, cp + 1).font).map(({ bold, italic }) => [bold, italic])).toEqual([
      [true, false],
      [true, true],
      [false, true],
    ]);
  });

  test("text typed into what another makes bold is bold", () => {
    expect(boldText(merged("one two", setFont("one", { bold: true }), typeAfter("on", "XX")))).toEqual(["onXXe"]);
  });

  test("two writers at one place keep their words whole, and their own formats", () => {
    const heading = (doc) => doc.transact(() => [typeAfter("a", "BOLD")(doc), setFont("BOLD", { bold: true })(doc)]);
    const plain = (doc) => [..."plain"].map((unit, i) => doc.replace(1 + i, 1 + i, unit));
    for (const doc of [merged("a", heading, plain), merged("a", plain, heading)]) {
      expect([shown(doc), boldText(doc)]).toEqual([expect.stringMatching(/^a(BOLDplain|plainBOLD)\r$/), ["BOLD"]]);
    }
  });

  test("a paragraph takes each writer's property", () => {
    const setPara = (para) => (doc) => Object.assign(doc.range(0, 0).para, para);
    const { para } = merged("a\rb", setPara({ alignment: tom.tomAlignCenter }), setPara({ spaceAfter: 9 })).range(0, 0);
    expect([para.alignment, para.spaceAfter]).toEqual([tom.tomAlignCenter, 9]);
  });

  test("halves of surrogate pairs arrive as they are", () => {
    const doc = merged(
      "😀😀",
      (doc) => doc.replace(1, 1, "\ud800"),
      (doc) => doc.replace(3, 4, ""),
    );
    expect(shown(doc)).toBe("\ud83d\ud800\ude00\ud83d\r");
  });
});

describe("a table", () => {
  const inCell = (text, command) => (doc) => find(doc, text)[command]();
  const addRow = (doc) => find(doc, "A").row.insert(1);
  test.each([
    ["typing in two cells", typeAfter("A", "1"), typeAfter("D", "2"), "before\r[A1|B|][C|D2|]after\r"],
    ["typing in a row that goes", remove("A", tom.tomRow), typeAfter("B", "x"), "before\r[C|D|]after\r"],
    ["typing in a column that goes", setCells(1), typeAfter("B", "x"), "before\r[A|][C|]after\r"],
    [
      "a deleted first column and a new last one",
      inCell("A", "deleteColumns"),
      inCell("B", "insertColumns"),
      "before\r[B||][D||]after\r",
    ],
    [
      "the deleting of both its columns",
      inCell("A", "deleteColumns"),
      inCell("B", "deleteColumns"),
      "before\r[|][|]after\r",
    ],
    ["two new columns", setCells(3), setCells(3), "before\r[A|B|||][C|D|||]after\r"],
    ["a new column in a row that goes", remove("A", tom.tomRow), setCells(3), "before\r[C|D||]after\r"],
    ["a new row and a deleted one", addRow, remove("C", tom.tomRow), "before\r[||][A|B|]after\r"],
    ["typing in a deleted paragraph before it", remove("before\r"), typeAfter("bef", "x"), "x\r[A|B|][C|D|]after\r"],
  ])("is whole after %s", (_, first, second, expected) => {
    expect(shown(merged(table(), first, second))).toBe(expected);
    expect(shown(merged(table(), second, first))).toBe(expected);
  });

  test("has no more cells in a row than a file may", () => {
    expect(find(merged(table(), setCells(63), setCells(63)), "A").row.cellCount).toBe(63);
  });

  test("keeps two writers' formats of two cells", () => {
    const widen = (cellIndex, cellWidth) => (doc) =>
      Object.assign(find(doc, "A").row, { cellIndex, cellWidth }).apply(1);
    const { row } = find(merged(table(), widen(0, 500), widen(1, 700)), "A");
    expect([0, 1].map((cellIndex) => Object.assign(row, { cellIndex }).cellWidth)).toEqual([500, 700]);
  });

  test("can be edited where it was mended", () => {
    const doc = merged(table(), remove("before\r"), typeAfter("bef", "x"), typeAfter("x\r", "y\r"));
    expect(shown(doc)).toBe("x\ry\r[A|B|][C|D|]after\r");
  });
});

describe("objects, anchors, stories and definitions", () => {
  test("two new notes both stay, under the same indexes for everybody", () => {
    const note = (cp, text) => (doc) => doc.footnotes.add(doc.range(cp, cp), text);
    expect(texts(merged("one two", note(7, "last"), note(3, "first")).footnotes)).toEqual(["first", "last"]);
  });

  test("one writer's header and another's footer are in one section", () => {
    const write = (kind) => (doc) => Object.assign(doc.sections.item(1)[kind].add().range, { text: kind });
    const doc = merged("body", write("headers"), write("footers"));
    const [{ headers, footers }, ...others] = doc.sections;
    expect([texts(headers), texts(footers), others]).toEqual([["headers"], ["footers"], []]);
  });

  test("a comment grows with another's typing, and a bookmark's name stays unique", () => {
    const mark = (text) => (doc) => doc.bookmarks.add("here", find(doc, text));
    const first = (doc) => [mark("one")(doc), doc.comments.add(find(doc, "two"), "Why?")];
    const doc = merged("one two", first, (doc) => [mark("two")(doc), typeAfter("tw", "ooo")(doc)]);
    expect([doc.bookmarks.count, doc.comments.item(1).scope.text]).toEqual([1, "twoooo"]);
  });

  test("a picture and a custom object arrive, and two changes to one object merge", () => {
    const start = new tom.TextDocument();
    start.range(0, 0).insertCustomObject({ type: "box", data: { done: false }, text: "[ ]" });
    const change = (changes) => (doc) => doc.range(0, 1).changeCustomObject(changes);
    const picture = (doc) => doc.range(1, 1).insertImage(0, 0, 0, tom.TA_BASELINE, "dot", PNG);
    const doc = merged(start, change({ data: { $bytes: true } }), change({ text: "[x]" }), nothing, picture);
    expect(doc.range(0, 1).getCustomObject()).toEqual({ type: "box", data: { $bytes: true }, text: "[x]" });
    expect([...doc.range(1, 2).getEmbeddedObject().data]).toEqual([...PNG]);
  });

  test("styles and properties merge one by one", () => {
    const define = (style, properties) => (doc) => [doc.styles.add(style), Object.assign(doc.properties, properties)];
    const doc = merged("", define("Mine", { title: "T" }), define("Yours", { author: "A" }));
    expect(Array.from(doc.styles, ({ name }) => name)).toEqual(expect.arrayContaining(["Mine", "Yours"]));
    expect([doc.properties.title, doc.properties.author]).toEqual(["T", "A"]);
  });

  test("members that most documents lack arrive too", () => {
    const json = JSON.parse(readFileSync(new URL("../compatibility/document-1.json", import.meta.url)));
    json.stories[0].anchors.find(({ kind }) => kind === "section").format.linePitch = 312;
    for (const { row } of json.paras) if (row) row.cells[0].textRunsUp = true;
    json.definitions.collapsesSpacing = true;
    expect(writersOf(tom.TextDocument.fromJSON(json))[1].doc.toJSON()).toEqual(json);
  });

  const files = ["docx", "rtf"].flatMap(corpusFiles).filter((_, i) => process.env.WHOLE_CORPUS || i % 8 === 0);
  test.skipIf(files.length === 0)("real documents arrive whole, and binding does not change them", () => {
    for (const { name, bytes } of files) {
      const doc = new tom.TextDocument();
      doc.load(bytes);
      const json = JSON.stringify(doc);
      const isSame = writersOf(doc).map((writer) => JSON.stringify(writer.doc) === json);
      expect.soft(isSame, name).toEqual([true, true]);
    }
  });
});

describe("undo", () => {
  test("leaves what another has typed inside one's own text", () => {
    const steps = ["ab", typeAfter("a", "MINE"), nothing, nothing, typeAfter("MI", "yours"), undo];
    expect(shown(merged(...steps))).toBe("ayoursb\r");
    expect(shown(merged(...steps, nothing, (doc) => doc.redo()))).toBe("aMIyoursNEb\r");
  });

  test("of bold leaves another's italic", () => {
    const { font } = merged(
      "a",
      setFont("a", { bold: true }),
      nothing,
      nothing,
      setFont("a", { italic: true }),
      undo,
    ).range(0, 1);
    expect([font.bold, font.italic]).toEqual([false, true]);
  });

  test("leaves a value that another has set since", () => {
    expect(
      merged("a", setFont("a", { size: 20 }), nothing, nothing, setFont("a", { size: 30 }), undo).range(0, 1).font.size,
    ).toBe(30);
  });

  test("brings a row back with what another was typing in it", () => {
    expect(shown(merged(table(), remove("A", tom.tomRow), typeAfter("B", "x"), undo))).toBe(
      "before\r[A|Bx|][C|D|]after\r",
    );
  });

  test("brings a note back with its text", () => {
    const start = new tom.TextDocument("one");
    start.footnotes.add(start.range(3, 3), "note");
    expect(texts(merged(start, remove("e\ufffc"), typeAfter("o", "x"), undo).footnotes)).toEqual(["note"]);
  });

  test("by two writers who deleted the same text brings it back once", () => {
    const start = () => {
      const doc = new tom.TextDocument("one two three");
      setFont("tw", { bold: true })(doc);
      return doc;
    };
    const removeAndUndo = (text) => (doc) => [remove(text)(doc), undo(doc)];
    const inTurn = merged(start(), remove("one two"), remove("two th"), undo, undo);
    const atOnce = merged(start(), removeAndUndo("one two"), removeAndUndo("two th"));
    for (const doc of [inTurn, atOnce]) expect([shown(doc), boldText(doc)]).toEqual(["one two three\r", ["tw"]]);
    expect(shown(merged(start(), removeAndUndo("two"), removeAndUndo("two"), (doc) => doc.redo()))).toBe(
      "one  three\r",
    );
  });

  test("brings back an object that another has deleted, brought back and deleted again", () => {
    const start = new tom.TextDocument("ab");
    start.range(1, 1).insertCustomObject({ type: "box", data: 7, text: "[ ]" });
    const dither = (doc) => [remove("\ufffc")(doc), undo(doc), doc.redo()];
    expect(merged(start, remove("\ufffc"), dither, undo).range(1, 2).getCustomObject().data).toBe(7);
  });

  test("takes back one's own text that another has deleted and brought back", () => {
    expect(shown(merged("a", typeAfter("a", "bc"), nothing, nothing, remove("bc"), nothing, undo, undo))).toBe("a\r");
  });

  test("finds nothing to take back in another's edits", () => {
    expect(merged("a", nothing, typeAfter("a", "b")).undo()).toBe(0);
  });
});
