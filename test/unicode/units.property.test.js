import { graphemeSegments } from "unicode-segmenter/grapheme";
import { describe, expect, test } from "vitest";
import {
  tomCluster,
  tomForward,
  tomLowerCase,
  tomSentence,
  tomSentenceCase,
  tomTitleCase,
  tomToggleCase,
  tomUpperCase,
  tomWord,
} from "../../src/constants.js";
import { windowUnits } from "../../src/wasm/core.js";
import { TextBuffer } from "../../src/wasm/text-buffer.js";
import * as units from "../../src/wasm/units.js";
import { createRandom, SEED } from "../support/random.js";
import { changeCase, sentenceStarts, wordClasses, wordStarts } from "./reference-units.js";

const ASCII = [..."aabZ19_''..?!,-@[`{/:\"   \t\r\n\v\f\u0007\0\x7f", "\r\n", "word ", "It's so. ", "plain WORDS here"];
const SCRIPTS = [..."éÉßǅǆЖж’\u00a0\u3000\u2029\ufffc漢ひカー。！？।𐐀𐐨𠀀\u0301\u200b\u{e0020}", "\ud801", "\udc00"];
const CLUSTERS = [..."🇩🇪👩🏽\u200d\u0301\u094dकि각가\u1100\u1161\u11a8\u0600", "🇫🇷🇫🇷🇫🇷", "👩‍👩‍👧"];

/** Stretches of one alphabet each, so that both the vector paths and the changes between paths are met. */
function randomText(random) {
  const stretch = () => {
    const alphabet = random.pick([ASCII, ASCII, SCRIPTS, CLUSTERS, [...ASCII, ...SCRIPTS, ...CLUSTERS]]);
    const few = Array.from({ length: 1 + random.below(4) }, () => random.pick(alphabet));
    return random.text(random.chance(0.3) ? few : alphabet, 1 + random.below(40));
  };
  return Array.from({ length: random.chance(0.03) ? 120 : 1 + random.below(4) }, stretch).join("");
}

/** Runs `check` on random texts, each an edit of the one before, so that nothing remembered may go stale. */
function forRandomTexts(rounds, check) {
  const random = createRandom();
  const buffer = new TextBuffer();
  for (let round = 0, text = ""; round < rounds; round++) {
    const isSmallEdit = text !== "" && random.chance(0.3);
    const start = isSmallEdit ? random.below(text.length) : 0;
    const end = isSmallEdit ? start + random.below(2) : text.length;
    const inserted = isSmallEdit ? random.pick(CLUSTERS) : randomText(random);
    buffer.replace(start, end, inserted);
    text = text.slice(0, start) + inserted + text.slice(end);
    check(text, buffer, random, `seed ${SEED}, round ${round}: ${JSON.stringify(text.slice(0, 400))}`);
  }
  buffer.dispose();
}

const clusterStarts = (text) => [...graphemeSegments(text)].map(({ index }) => index);
const positionsIn = (text) => Array.from({ length: text.length + 1 }, (_, cp) => cp);

describe.each([
  ["tomWord", tomWord, wordStarts],
  ["tomSentence", tomSentence, sentenceStarts],
  ["tomCluster", tomCluster, clusterStarts],
])("%s", (_, unit, startsOf) => {
  test("the boundaries on either side of every position", () => {
    forRandomTexts(300, (text, buffer, _, label) => {
      const boundaries = [...startsOf(text), text.length];
      let index = 0;
      const expected = positionsIn(text).map((cp) => {
        if (boundaries[index + 1] === cp) index++;
        return `${cp}: ${boundaries[index]}-${boundaries[index + 1] ?? cp}`;
      });
      const around = (cp) =>
        `${cp}: ${units.boundaryAtOrBefore(buffer, unit, cp)}-${units.nextBoundary(buffer, unit, cp)}`;
      expect(positionsIn(text).map(around), label).toEqual(expected);
    });
  });

  test("skipping and counting", () => {
    forRandomTexts(400, (text, buffer, random, label) => {
      const starts = startsOf(text);
      const boundaries = [...starts, text.length];
      for (let i = 0; i < 8; i++) {
        const cp = random.below(text.length + 1);
        const size = random.pick([0, 1, 2, random.below(20), random.below(starts.length), tomForward]);
        const count = random.chance(0.5) ? size : 0 - size;
        const limit = random.chance(0.5) ? random.below(text.length + 1) : count < 0 ? 0 : text.length;
        const ahead =
          count < 0
            ? boundaries.filter((at) => at < cp && at >= limit).reverse()
            : boundaries.filter((at) => at > cp && at <= limit);
        const taken = Math.min(size, ahead.length);
        expect(units.skipUnits(buffer, unit, cp, count, limit), `${[cp, count, limit]} in ${label}`).toEqual({
          cp: ahead[taken - 1] ?? cp,
          moved: count < 0 ? 0 - taken : taken,
        });
        expect(units.countUnitStarts(buffer, unit, cp), `${cp} in ${label}`).toBe(
          starts.filter((at) => at <= cp).length,
        );
      }
    });
  });
});

test("the word class at every position", () => {
  forRandomTexts(300, (text, buffer, _, label) => {
    const found = positionsIn(text).map((cp) => units.wordClassAt(buffer, cp));
    expect(found, label).toEqual([...wordClasses(text), units.WORD_PARAGRAPH_MARK]);
  });
});

test.each(Object.entries({ tomLowerCase, tomUpperCase, tomTitleCase, tomSentenceCase, tomToggleCase }))(
  "%s, however the text is cut into pieces",
  (_name, type) => {
    forRandomTexts(200, (text, buffer, random, label) => {
      let changed = "";
      while (changed.length < text.length) {
        const end = Math.min(text.length, changed.length + 1 + random.below(random.pick([3, 60, windowUnits])));
        changed += units.changedCase(buffer, changed.length, end, type);
      }
      expect(changed, label).toBe(changeCase(text, type));
    });
  },
);
