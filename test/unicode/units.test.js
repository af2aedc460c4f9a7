import { describe, expect, test } from "vitest";
import { tomCluster, tomForward, tomSentence, tomSentenceCase, tomTitleCase, tomWord } from "../../src/constants.js";
import { TextBuffer } from "../../src/wasm/text-buffer.js";
import { boundaryAtOrBefore, changedCase, countUnitStarts, nextBoundary, skipUnits } from "../../src/wasm/units.js";

function bufferOf(text) {
  const buffer = new TextBuffer();
  buffer.replace(0, 0, text);
  return buffer;
}

/** The text with a bar at each inner boundary. */
function markUnits(text, unit) {
  const buffer = bufferOf(text);
  const pieces = [];
  for (let cp = 0; cp < text.length; cp += pieces.at(-1).length) {
    pieces.push(text.slice(cp, nextBoundary(buffer, unit, cp)));
  }
  return pieces.join("|");
}

test.each([
  "one |two|\r|end|\r",
  "  |a_1|, |b|\r\n|\t|c|\u0007|\v|\f|\u2029|\r|\r\n",
  "don't |'|tis |dogs|' |l’été |1|'|a |a|''|b",
  "漢字|ひらがな|カタカナー|abc|。",
  "a|\ufffc|\ufffc |b",
  "e\u0301's\u00adx |+\u0301- \u0301|𐐀a",
])("tomWord: %j", (marked) => {
  expect(markUnits(marked.replaceAll("|", ""), tomWord)).toBe(marked);
});

test.each([
  "Dr. |Who has 3.14 cats.\r\r|Really?! \t|yes",
  'He said "no." Then\ra bare mark',
  "Wait. . . |what. .5 more",
  "一。|二！？|三。\r|एक। |दो",
])("tomSentence: %j", (marked) => {
  expect(markUnits(marked.replaceAll("|", ""), tomSentence)).toBe(marked);
});

test.each([
  [tomTitleCase, "don't STOP-me 1ST ǆ ßa", "Don't Stop-Me 1st ǅ ßa"],
  [tomSentenceCase, ' ONE TWO. "THREE" 4.FIVE! 6 CATS', ' One two. "Three" 4.five! 6 cats'],
])("case type %i of %j", (type, text, expected) => {
  expect(changedCase(bufferOf(text), 0, text.length, type)).toBe(expected);
});

// Quadratic time would take hours on any of these.
describe("hostile text", () => {
  const SIZE = 2_000_000;

  test.each([
    ["blanks", tomWord, " "],
    ["combining marks", tomWord, "\u0301"],
    ["white space", tomSentence, " "],
    ["full stops", tomSentence, "."],
    ["combining marks", tomCluster, "\u0301"],
  ])("one unit of %s (%i)", (_, unit, filler) => {
    const buffer = bufferOf(`.${filler.repeat(SIZE - 2)}${unit === tomSentence ? " " : filler}a`);
    expect(nextBoundary(buffer, unit, 0)).toBe(SIZE);
    expect(boundaryAtOrBefore(buffer, unit, SIZE - 1)).toBe(0);
    expect(skipUnits(buffer, unit, SIZE + 1, -tomForward, 0)).toEqual({ cp: 0, moved: -2 });
    expect(countUnitStarts(buffer, unit, SIZE)).toBe(2);
  });

  test("flags, one step at a time in both directions", () => {
    const buffer = bufferOf("🇩🇪".repeat(SIZE / 4));
    let steps = 0;
    for (let cp = SIZE; cp > 0; steps++) cp = boundaryAtOrBefore(buffer, tomCluster, cp - 1);
    for (let cp = 0; cp < SIZE; steps++) cp = nextBoundary(buffer, tomCluster, cp);
    expect(steps).toBe(SIZE / 2);
  });

  test("flags pair up afresh after an edit, and in another text", () => {
    const buffer = bufferOf("🇩🇪".repeat(10));
    expect(nextBoundary(buffer, tomCluster, 20)).toBe(24);
    buffer.setUnit(0, 0x61);
    expect(nextBoundary(buffer, tomCluster, 20)).toBe(22);
    buffer.dispose();
    const other = bufferOf("🇩🇪".repeat(10));
    other.setUnit(39, 0x61);
    expect(nextBoundary(other, tomCluster, 20)).toBe(24);
  });
});
