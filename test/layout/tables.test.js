import { expect, test } from "vitest";
import * as tom from "../../src/constants.js";
import { layoutOf, PX, row } from "./support.js";

function boxesOf(layout) {
  const { cells } = layout.frame({ cp: 0, offset: 0 }, 1000);
  return cells.map(({ left, top, right, bottom }) => [left, top, right, bottom].join(" "));
}

function placesOf(layout) {
  return layout.lines().map((line) => `${line.pieces[0]?.text}@${line.left},${line.top}`);
}

const tableOf = (...rows) => layoutOf([...rows, "end"], 401);

test("a row is as high as its highest cell, with margins, borders and vertical alignment", () => {
  const middle = { alignment: 1, borderWidths: [0, 2 * PX, 0, 0] };
  const layout = tableOf(row({ cellMargin: 5 * PX }, [{}, "aaaaa bbbbb", "c"], [middle, "d"], [{ alignment: 2 }, "e"]));
  expect(boxesOf(layout)).toEqual(["0 0 100 62", "100 0 200 62", "200 0 300 62"]);
  expect(placesOf(layout)).toEqual(["aaaaa@5,2", "bbbbb@5,22", "c@5,42", "d@105,22", "e@205,42", "end@0,62"]);
  expect(layout.size().width).toBe(301);
});

test.each([
  [{ indent: 10 * PX, height: 50 * PX }, ["10 0 110 50", "110 0 160 50"]],
  [{ alignment: tom.tomAlignCenter }, ["125 0 225 20", "225 0 275 20"]],
  [{ alignment: tom.tomAlignRight, rtl: true, indent: 10 * PX }, ["290 0 390 20", "240 0 290 20"]],
  [{ autoFit: true, indent: 100 * PX }, ["100 0 300 20", "300 0 400 20"]],
])("a row with %j", (format, boxes) => {
  expect(boxesOf(tableOf(row(format, [{}, "a"], [{ width: 50 * PX }, "b"])))).toEqual(boxes);
});

test("merged cells make one box, whose last row grows to hold it", () => {
  const { tomHStartCell: start, tomHContCell: across, tomVTopCell: top, tomVLowCell: down } = tom;
  const layout = tableOf(
    row(
      {},
      [{ mergeFlags: start | top }, "a", "b", "c"],
      [{ mergeFlags: across, borderWidths: [0, 0, 9, 0] }, "x"],
      [{}, "d"],
    ),
    row({}, [{ mergeFlags: start | down }, "y"], [{ mergeFlags: across }, ""], [{}, "e"]),
  );
  expect(boxesOf(layout)).toEqual(["0 0 200 60", "200 0 300 20", "200 20 300 60"]);
  expect(placesOf(layout)).toEqual(["a@0,0", "b@0,20", "c@0,40", "d@200,0", "e@200,20", "end@0,60"]);
  expect(layout.frame({ cp: 0, offset: 0 }, 9).cells[0].format.borderWidths).toEqual([0, 0, 9, 0]);
});

test("a cell that continues nothing is a cell of its own", () => {
  const layout = tableOf(row({}, [{ mergeFlags: tom.tomVLowCell | tom.tomHContCell }, "a"]));
  expect(placesOf(layout)).toEqual(["a@0,0", "end@0,20"]);
});

const inner = row({ autoFit: true }, [{}, "i"], [{}, "j"]);
const nested = () =>
  layoutOf(
    ["top", row({}, [{ width: 101 * PX }, "a", inner, "b"], [{}, "c"]), row({}, [{}, "d"], [{}, "e"]), "end"],
    400,
  );

test("a nested table takes its place in its cell, and a point finds the innermost cell", () => {
  const layout = nested();
  expect(boxesOf(layout).slice(0, 4)).toEqual(["0 20 101 80", "0 40 50 60", "50 40 100 60", "101 20 201 80"]);
  const textAt = (x, y) => layout.hitTest(x, y).line.pieces[0].text;
  expect([textAt(60, 50), textAt(60, 70), textAt(150, 75), textAt(390, 90)]).toEqual(["j", "b", "c", "e"]);
});

test.each([
  [5, "top a i b d end"],
  [70, "top a j b d end"],
  [150, "top c e end"],
])("a caret at x = %i moves down and up its column", (x, path) => {
  const layout = nested();
  const walk = (cp, direction) => {
    const texts = [];
    for (let line = layout.lineAt(cp); line; line = layout.lineBeside(line, direction, x))
      texts.push(line.pieces[0].text);
    return texts;
  };
  expect(walk(0, 1).join(" ")).toBe(path);
  expect(walk(layout.story.length, -1).reverse().join(" ")).toBe(path);
});
