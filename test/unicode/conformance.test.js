import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { findBreaks } from "../../src/core.js";
import { lacksShared, sharedPath } from "../support/shared.js";

/** Each line of one of Unicode's files, as a text and its segments' ends. */
function readCases(name) {
  const lines = readFileSync(sharedPath(`unicode/${name}BreakTest.txt`), "utf8").match(/^[÷×][^#\n]*/gm);
  return lines.map((line) => {
    let text = "";
    const ends = [];
    for (const token of line.trim().split(" ").slice(1)) {
      if (token === "÷") ends.push(text.length);
      else if (token !== "×") text += String.fromCodePoint(Number.parseInt(token, 16));
    }
    return { line, text, ends };
  });
}

describe.skipIf(lacksShared)("Unicode's break tests", () => {
  test.each(["Grapheme", "Word", "Sentence", "Line"])("%s", (name) => {
    const cases = readCases(name);
    expect(cases.length).toBeGreaterThan(500);
    const failed = cases.filter(({ text, ends }) => findBreaks(text, name.toLowerCase()).join() !== ends.join());
    expect(failed.map(({ line }) => line)).toEqual([]);
  });
});
