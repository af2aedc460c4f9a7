// findBreaks against the libraries that do the same job. Every contender gives each segment's end offset.
import { LineBreaker } from "linebreak";
import { findBreaks } from "tom-engine";
import { countGraphemes, graphemeSegments } from "unicode-segmenter/grapheme";
import { prose, race } from "./harness/index.js";

/** A peer that fills an array and returns its count. Unlike ours, the array is allocated before the clock starts. */
const filling = (fill) => (text) => {
  const ends = new Uint32Array(text.length).fill(1);
  return () => ends.subarray(0, fill(text, ends));
};

const linebreak = filling((text, ends) => {
  const breaker = new LineBreaker(text);
  let count = 0;
  for (let found = breaker.nextBreak(); found; found = breaker.nextBreak()) ends[count++] = found.position;
  return count;
});

const unicodeSegmenter = filling((text, ends) => {
  let count = 0;
  for (const { index, segment } of graphemeSegments(text)) ends[count++] = index + segment.length;
  return count;
});

/** By paragraph, because its time grows faster than the length of the string that it is given. */
const intlSegmenter = (granularity) =>
  filling((text, ends) => {
    const segmenter = new Intl.Segmenter("en", { granularity });
    let count = 0;
    for (let start = 0, end = 0; start < text.length; start = end) {
      end = text.indexOf("\n", start) + 1 || text.length;
      for (const { index, segment } of segmenter.segment(text.slice(start, end))) {
        ends[count++] = start + index + segment.length;
      }
    }
    return count;
  });

const PEERS = {
  line: { linebreak },
  grapheme: { "unicode-segmenter": unicodeSegmenter },
  word: { "Intl.Segmenter": intlSegmenter("word") },
  sentence: { "Intl.Segmenter": intlSegmenter("sentence") },
};
const LANGUAGES = { en: "English", mixed: "mixed scripts", ja: "Japanese", zh: "Chinese" };

function row(kind, units, language, target) {
  return race({
    name: `findBreaks ${kind}s, ${units < 1e6 ? `${units / 1e3}k` : `${units / 1e6}M`} ${LANGUAGES[language]}`,
    target,
    input: () => prose(units, language),
    ours: (text) => () => findBreaks(text, kind),
    peers: PEERS[kind],
  });
}

export default [
  row("line", 2e6, "en", 5),
  row("line", 2e6, "mixed", 5),
  row("line", 2e6, "ja"),
  row("line", 2e6, "zh"),
  row("grapheme", 2e6, "mixed", 2),
  row("grapheme", 2e6, "ja"),
  race({
    // That library's fastest pass, which gives no offsets; ours still writes them all.
    name: "Count graphemes, 2M mixed scripts",
    input: () => prose(2e6, "mixed"),
    ours: (text) => () => findBreaks(text, "grapheme").length,
    peers: { "unicode-segmenter": (text) => () => countGraphemes(text) },
  }),
  row("word", 5e5, "en", 30),
  row("sentence", 2e6, "en"),
];
