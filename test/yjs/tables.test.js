import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import * as Y from "yjs";
import * as tom from "../../src/index.js";
import { damageJSON } from "../support/damage-json.js";
import { createRandom } from "../support/random.js";
import { faultInDocument, mainOf } from "../support/random-changes.js";
import { find } from "../support/whole-document.js";
import { merged, nothing, pass, shown, sync, undo, writerOf, writersOf } from "./writers.js";

/** A table whose cells hold these letters. */
function table(...rows) {
  const doc = new tom.TextDocument();
  doc.range(0, 0).insertTable(rows[0].length, rows.length, false);
  const letters = [...rows.join("")];
  for (const cp of marksOf(doc).reverse()) doc.replace(cp, cp, letters.pop());
  return doc;
}

const marksOf = (doc) => [...doc.mainStory.getText()].flatMap((unit, cp) => (unit === "\x07" ? cp : []));

function rowsOf(doc) {
  const { formats } = mainOf(doc).slice(0, doc.storyLength).paras;
  return formats.flatMap(({ role, row }) => (role === "rowStart" ? row : []));
}

const each = (doc, member) => rowsOf(doc).map(({ cells }) => cells.map((cell) => cell[member]));
const at =
  (letter, command, ...options) =>
  (doc) =>
    find(doc, letter)[command](...options);
const both =
  (...changes) =>
  (doc) =>
    changes.map((change) => change(doc));
const typeIn = (index, text) => (doc) => doc.replace(marksOf(doc)[index], marksOf(doc)[index], text);
const setCell = (letter, cellIndex, values) => (doc) =>
  Object.assign(find(doc, letter).row, { cellIndex }, values).apply(1);
const flag = (letter, cellIndex, cellMergeFlags) => setCell(letter, cellIndex, { cellMergeFlags });
const newRow = both(at("A", "insertRows", "below"), typeIn(2, "x"), typeIn(3, "y"));
const newColumn = at("A", "insertColumns", "right");

describe("every row has the same columns after", () => {
  test.each([
    ["a new row and a new column", [newRow, newColumn], "[A||B|][x||y|][C||D|]"],
    ["a new row and a new first column", [newRow, at("A", "insertColumns", "left")], "[|A|B|][|x|y|][|C|D|]"],
    ["a new row and two last columns", [newRow, at("B", "insertColumns", "right", 2)], "[A|B|||][x|y|||][C|D|||]"],
    ["a new row and a deleted column", [newRow, at("A", "deleteColumns")], "[B|][y|][D|]"],
    ["a new row and a moved edge", [newRow, at("A", "moveColumnEdge", "right", 400)], "[A|B|][x|y|][C|D|]"],
    ["a new first row and a new column", [at("A", "insertRows", "above"), newColumn], "[|||][A||B|][C||D|]"],
    ["a new row whose model goes", [newRow, both(newColumn, at("A", "deleteRows"))], "[x||y|][C||D|]"],
    ["typing in the cell that was added", [newRow, newColumn, typeIn(4, "z")], "[A||B|][x|z|y|][C||D|]"],
    [
      "the undoing of a column",
      [newColumn, nothing, nothing, at("A", "insertRows", "below"), undo],
      "[A|B|][||][C|D|]",
    ],
    [
      "the undoing of a column's deletion",
      [at("A", "deleteColumns"), at("B", "insertRows", "below"), undo],
      "[A|B|][||][C|D|]",
    ],
    [
      "the undoing of a row's deletion",
      [at("A", "deleteRows"), nothing, nothing, at("C", "insertColumns", "right"), undo],
      "[A||B|][C||D|]",
    ],
    [
      "both undo a row's deletion",
      [both(at("A", "deleteRows"), undo), both(at("A", "deleteRows"), undo)],
      "[A|B|][C|D|]",
    ],
    ["both undo a column's deletion", [at("A", "deleteColumns"), at("C", "deleteColumns"), undo, undo], "[A|B|][C|D|]"],
  ])("%s", (_, steps, expected) => {
    const doc = merged(table("AB", "CD"), ...steps);
    expect(shown(doc)).toBe(`${expected}\r`);
    for (const widths of each(doc, "width")) expect(widths).toEqual(each(doc, "width")[0]);
  });

  test("two writers type in the cell that was added", () => {
    const writers = writersOf(table("AB", "CD"));
    for (const changes of [
      [newRow, newColumn],
      [typeIn(4, "1"), typeIn(4, "2")],
    ]) {
      for (const [i, change] of changes.entries()) change(writers[i].doc);
      sync(...writers);
    }
    for (const { doc } of writers) expect(shown(doc)).toBe("[A||B|][x|12|y|][C||D|]\r");
  });

  test("three writers change rows and columns at random", () => {
    const random = createRandom();
    for (let round = 0; round < Number(process.env.ROUNDS ?? 25); round++) {
      const writers = writersOf(table("ABC", "DEF", "GHI"), 3);
      for (let step = 0; step < 30; step++) {
        const { doc } = random.pick(writers);
        const cp = random.pick(marksOf(doc)) ?? 0;
        const range = doc.range(cp, cp);
        random.pick([
          () => range.insertRows(random.pick(["above", "below"])),
          () => range.insertColumns(random.pick(["left", "right"]), 1 + random.below(2)),
          () => range.deleteRows(),
          () => range.deleteColumns(),
          () => range.moveColumnEdge("right", 100),
          () => doc.undo(),
          () => doc.redo(),
        ])();
        const to = random.pick(writers);
        if (random.chance(0.5)) pass(random.pick(writers), to);
        expect(faultInDocument(to.doc)).toBeUndefined();
        const widths = each(to.doc, "width");
        expect(widths, `step ${step} of round ${round}`).toEqual(widths.map(() => widths[0]));
      }
      sync(...writers);
      for (const { doc } of writers) expect(doc.toJSON()).toEqual(writerOf(writers[0], 9).doc.toJSON());
    }
  });
});

test("a row that was given a cell of its own is the only one to have it", () => {
  const widen = (doc) => Object.assign(find(doc, "E").row, { cellCount: 3 }).apply(1);
  expect(shown(merged(table("AB", "CD", "EF"), newRow, widen))).toBe("[A|B|][x|y|][C|D|][E|F||]\r");
  expect(shown(merged(table("AB", "CD", "EF"), at("A", "deleteColumns"), widen))).toBe("[B|][D|][F||]\r");
});

test("a note goes with the cell that a deleted column takes from a new row", () => {
  const noted = both(newRow, (doc) => doc.footnotes.add(find(doc, "x"), "note"));
  expect(merged(table("AB", "CD"), at("A", "deleteColumns"), noted).toJSON().stories).toHaveLength(1);
  expect(merged(table("AB", "CD"), at("A", "deleteColumns"), noted, undo).footnotes.count).toBe(1);
});

describe("no cell continues a merge that is not there after", () => {
  const { tomVTopCell: top, tomVLowCell: low, tomHStartCell: first, tomHContCell: more } = tom;
  const down = both(flag("A", 0, top), flag("C", 0, low));
  const across = both(flag("A", 0, first), flag("A", 1, more));
  test.each([
    ["its top row goes", down, at("A", "deleteRows"), [[top, 0]]],
    [
      "a row comes between",
      down,
      newRow,
      [
        [top, 0],
        [0, 0],
        [top, 0],
      ],
    ],
    ["its first column goes", across, at("A", "deleteColumns"), [[first], [0]]],
    [
      "a column comes between",
      across,
      newColumn,
      [
        [first, 0, first],
        [0, 0, 0],
      ],
    ],
    [
      "a column comes beside",
      down,
      newColumn,
      [
        [top, 0, 0],
        [low, 0, 0],
      ],
    ],
  ])("%s", (_, merge, other, flags) => {
    expect(each(merged(table("AB", "CD"), merge, other), "mergeFlags")).toEqual(flags);
  });
});

test("a Y.Doc that was stored before tables had grids can be edited", () => {
  const ydoc = new Y.Doc();
  Y.applyUpdate(ydoc, readFileSync(new URL("../compatibility/document-1.yjs", import.meta.url)));
  const writers = [2, 3].map((id) => writerOf({ ydoc }, id));
  const { doc } = writers[0];
  for (const command of ["insertColumns", "insertRows"]) doc.range(marksOf(doc)[0], marksOf(doc)[0])[command]();
  sync(...writers);
  expect(writers[1].doc.toJSON()).toEqual(doc.toJSON());
});

test("a peer's damaged columns, and copies that overlap or lead round, leave the table sound and editable", () => {
  const random = createRandom();
  for (let round = 0; round < 40; round++) {
    const [a, b] = writersOf(table("AB", "CD"));
    both(newColumn, at("A", "deleteRows"))(a.doc);
    pass(a, b);
    b.binding.destroy();
    const entries = b.ydoc.getMap("tom-engine");
    const key = random.pick([...entries.keys()].filter((name) => name.startsWith("grid/")));
    entries.set(key, JSON.stringify(damageJSON(random, [JSON.parse(entries.get(key))])[0]) ?? 7);
    const copies = Array.from({ length: 4 }, () => [1, random.below(9), random.below(9), 1, random.below(9)]);
    b.ydoc
      .getMap("tom-engine/formats")
      .set("z", JSON.stringify({ time: random.below(9) - 2, sets: [], spans: [], units: [], copies }));
    pass(b, a);
    for (const change of [nothing, undo, undo, (doc) => doc.range(2, 2).insertColumns()]) {
      change(a.doc);
      expect(faultInDocument(a.doc)).toBeUndefined();
    }
  }
});
