import { expect, test } from "vitest";
import { DEFAULT_CELL, DEFAULT_ROW, delimiterFormat, paraFormats } from "../../src/model/para-format.js";

/** Copies of `record`, each with one value changed, or one side of a value. */
function variantsOf(record) {
  return Object.entries(record).flatMap(([key, value]) => {
    const others = Array.isArray(value)
      ? value.map((side, index) => value.with(index, side + 1))
      : [typeof value === "boolean" ? !value : value + 1];
    return others.map((other) => ({ ...record, [key]: other }));
  });
}

test("rows that differ in any one value have different formats, and equal rows the same", () => {
  const rows = [
    DEFAULT_ROW,
    ...variantsOf(DEFAULT_ROW),
    ...[DEFAULT_CELL, ...variantsOf(DEFAULT_CELL)].map((cell) => ({ ...DEFAULT_ROW, cells: [DEFAULT_CELL, cell] })),
  ];
  const formatOf = (row) => delimiterFormat("rowStart", row, 1);
  expect(new Set(rows.map(formatOf)).size).toBe(rows.length);
  for (const row of rows) expect(formatOf(structuredClone(row))).toBe(formatOf(row));
});

test("tab stops that differ in any one value have different formats, and none at all the default", () => {
  const stop = { pos: 720, align: 0, leader: 0 };
  const stops = [stop, ...variantsOf(stop)];
  expect(new Set(stops.map((tab) => paraFormats.set(paraFormats.default, "tabs", [tab]))).size).toBe(stops.length);
  expect(paraFormats.set(paraFormats.default, "tabs", [])).toBe(paraFormats.default);
});
