import { LineBreaker } from "linebreak";
import { graphemeSegments } from "unicode-segmenter/grapheme";
import { describe, expect, test } from "vitest";
import { findBreaks } from "../../src/core.js";
import { allocate, heapI32, loadCore } from "../../src/wasm/core.js";
import { writeString } from "../../src/wasm/strings.js";
import { createRandom, SEED } from "../support/random.js";

const core = loadCore();
const endsOf = (segments) => Array.from(segments, ({ index, segment }) => index + segment.length);

function intlEnds(granularity) {
  const segmenter = new Intl.Segmenter("en", { granularity });
  return (text) => endsOf(segmenter.segment(text));
}

function lineEnds(text) {
  const breaker = new LineBreaker(text);
  const ends = [];
  for (let found = breaker.nextBreak(); found; found = breaker.nextBreak()) ends.push(found.position);
  return ends;
}

const COMMON = [..."aA1  .,'\"()\r\n\u0301\u200d🇩🇪👩🏽", "plain words and MORE"];

// Independent implementations, with a character of each class on which they keep to Unicode 17's default rules:
// ICU has dictionaries for East Asian words, and Unicode 18 changed breaks between BA and GL.
const KINDS = [
  [
    "grapheme",
    (text) => endsOf(graphemeSegments(text)),
    "\0é\u0600\u0903\u1100\u1161\u11a8가각क\u094d\u093c漢ひאب\ud800",
  ],
  ["word", intlEnds("word"), "א_;’·\u00ad\u3000\u0085٣$𐐀"],
  ["sentence", intlEnds("sentence"), "?!。א漢\t\u00ad\u0085\u2029-”𐐨𐐀"],
  [
    "line",
    lineEnds,
    "א-‐—/$%!…“”«»}（）、ゃ漢＄´\u200b\u2060\u00a0\ufffc\v\u1100\u1161\u11a8가각ก\u0e31◌ᬅ\u1b44᭐\u1bf2\u{11003}\u{1fffd}",
  ],
];

describe.each(KINDS)("%s", (kind, reference, own) => {
  const machine = KINDS.findIndex(([name]) => name === kind);
  const alphabet = [...COMMON, ...own];

  function forRandomTexts(rounds, check) {
    const random = createRandom();
    for (let round = 0; round < rounds; round++) {
      // A few characters at a time meet the rules that need a long context.
      const few = Array.from({ length: 2 + random.below(6) }, () => random.pick(alphabet));
      const text = random.text(few, 1 + random.below(90));
      check(text, `seed ${SEED}, round ${round}: ${JSON.stringify(text)}`);
    }
  }

  test("findBreaks agrees with another implementation", () => {
    forRandomTexts(1500, (text, label) => expect(findBreaks(text, kind).join(), label).toBe(reference(text).join()));
  });

  test("in memory, one pass and a fresh start at each break both find the same", () => {
    forRandomTexts(1000, (text, label) => {
      const target = allocate(text.length * 6 + 8, "test");
      const source = target + text.length * 4 + 8;
      writeString(source, text);
      const found = core.findBreaksIn(machine, source, text.length, target);
      const stepped = [];
      for (let at = 0; at < text.length; stepped.push(at)) at = core.nextBreakIn(machine, source, at, text.length);
      const expected = findBreaks(text, kind).join();
      expect(heapI32.subarray(target >>> 2, (target >>> 2) + found).join(), label).toBe(expected);
      expect(stepped.join(), label).toBe(expected);
      core.release(target);
    });
  });
});

// The vector paths name ranges of units by hand. A text too short for a vector is the machine's alone.
test.each(["grapheme", "word", "sentence"])(
  "every code unit breaks as a %s the same in a vector as outside one",
  (kind) => {
    const padding = "a".repeat(20);
    const differing = [];
    for (let unit = 0; unit <= 0xffff; unit++) {
      const middle = (kind === "word" ? "#b1#2 ## #" : "#\nA# A").replaceAll("#", () => String.fromCharCode(unit));
      const inner = (margin) =>
        findBreaks(margin + middle + margin, kind)
          .map((end) => end - margin.length)
          .filter((end) => end <= middle.length)
          .join();
      if (inner(padding) !== inner("a")) differing.push(unit.toString(16));
    }
    expect(differing).toEqual([]);
  },
);

test("words in long runs of ASCII agree with another implementation", () => {
  const random = createRandom();
  const reference = intlEnds("word");
  const alphabet = [..."aaaZZz_0199   ..,,;''\"-!\t\n\r\0é’\u0301"];
  for (let round = 0; round < 300; round++) {
    const text = random.text(alphabet, 400);
    expect(findBreaks(text, "word").join(), `seed ${SEED}: ${JSON.stringify(text)}`).toBe(reference(text).join());
  }
});
