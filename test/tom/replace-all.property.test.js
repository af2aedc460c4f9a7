import { expect, test } from "vitest";
import * as tom from "../../src/core.js";
import { createRandom } from "../support/random.js";
import { PNG } from "../support/rich-documents.js";

/** A text of few letters in short runs, with some ranges over it. Equal seeds give equal documents. */
function formatted(seed, hasPictures) {
  const random = createRandom(seed);
  const doc = new tom.TextDocument(Array.from({ length: 1500 }, () => random.pick(["a", "a", "b", " "])).join(""));
  const somewhere = (most) => {
    const start = random.below(1500);
    return doc.range(start, Math.min(1500, start + random.below(most)));
  };
  for (let i = 0; i < 300; i++) somewhere(12).font.size = 8 + random.below(3);
  for (let i = 0; hasPictures && i < 20; i++) somewhere(1).insertImage(0, 0, 0, tom.TA_BASELINE, "", PNG);
  return { doc, ranges: Array.from({ length: 40 }, () => somewhere(30)) };
}

test.each([
  ["a", "xyz"],
  ["a", ""],
  ["ab", "x"],
  ["^?b", "xy"],
  [/a+/g, (match) => match.slice(1)],
  [/[^ ]+/g, "$&$&"],
])("replacing %s in one pass does what a listener sees done match by match", (find, replacement) => {
  const random = createRandom();
  for (let round = 0; round < 4; round++) {
    const seed = random.below(2 ** 30);
    const [quiet, watched] = [formatted(seed, round % 2), formatted(seed, round % 2)];
    const before = quiet.doc.toJSON();
    watched.doc.onChange(() => {});
    const [afterQuiet, afterWatched] = [quiet, watched].map(({ doc, ranges }) => ({
      count: doc.replaceAll(find, replacement),
      json: doc.toJSON(),
      places: ranges.map(({ start, end }) => [start, end]),
    }));
    expect(afterQuiet.count).toBeGreaterThan(100);
    expect(afterQuiet).toEqual(afterWatched);
    quiet.doc.undo();
    expect(quiet.doc.toJSON()).toEqual(before);
  }
});
