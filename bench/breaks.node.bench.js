// findBreaks against the libraries that do the same job. Every contender gives each segment's end offset.
import { LineBreaker } from "linebreak";
import { findBreaks } from "tom-engine";
import { countGraphemes, graphemeSegments } from "unicode-segmenter/grapheme";
import { prose, race } from "./harness/index.js";

/** A peer that reports each end to a callback. Its room for them is allocated before the clock starts. */
const collecting = (forEachEnd) => (text) => {
  const ends = new Uint32Array(text.length).fill(1);
  return () => {
    let count = 0;
    forEachEnd(text, (end) => {
      ends[count++] = end;
    });
    return ends.subarray(0, count);
  };
};

const linebreak = collecting((text, report) => {
  const breaker = new LineBreaker(text);
  for (let found = breaker.nextBreak(); found; found = breaker.nextBreak()) report(found.position);
});

const unicodeSegmenter = collecting((text, report) => {
  for (const { index, segment } of graphemeSegments(text)) report(index + segment.length);
});

/** By paragraph, because its time grows faster than the length of the string that it is given. */
const intlSegmenter = (granularity) =>
  collecting((text, report) => {
    const segmenter = new Intl.Segmenter("en", { granularity });
    for (let start = 0, end = 0; start < text.length; start = end) {
      end = text.indexOf("\n", start) + 1 || text.length;
      for (const { index, segment } of segmenter.segment(text.slice(start, end)))
        report(start + index + segment.length);
    }
  });

const KINDS = {
  line: { peers: { linebreak } },
  grapheme: {
    // Counting gives no offsets, but it is that library's fastest pass over a text.
    peers: { "unicode-segmenter": unicodeSegmenter, "its countGraphemes": (text) => () => countGraphemes(text) },
    agree: (ours, theirs) => ours.length === theirs,
  },
  word: { peers: { "Intl.Segmenter": intlSegmenter("word") } },
  sentence: { peers: { "Intl.Segmenter": intlSegmenter("sentence") } },
};
const LANGUAGES = { en: "English", mixed: "mixed scripts", ja: "Japanese", zh: "Chinese" };

function row(kind, units, language, target) {
  return race({
    name: `findBreaks ${kind}s, ${units < 1e6 ? `${units / 1e3}k` : `${units / 1e6}M`} ${LANGUAGES[language]}`,
    target,
    input: () => prose(units, language),
    ours: (text) => () => findBreaks(text, kind),
    ...KINDS[kind],
  });
}

export default [
  row("line", 2e6, "en", 5),
  row("line", 2e6, "mixed", 5),
  row("line", 2e6, "ja"),
  row("line", 2e6, "zh"),
  row("grapheme", 2e6, "mixed", 2),
  row("grapheme", 2e6, "ja"),
  row("word", 5e5, "en", 30),
  row("sentence", 2e6, "en"),
];
