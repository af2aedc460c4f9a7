// Break opportunities in the scripts that put no space between words.

/** Thai, Lao, Burmese, Khmer and the Tai scripts. The length is capped since some segmenters are quadratic in it. */
const UNSPACED =
  /[\u0e01-\u0e3a\u0e40-\u0e4e\u0e81-\u0ece\u1000-\u103f\u1050-\u108f\u1780-\u17d3\u1950-\u19cf]{2,2048}/g;
const MOST_PHRASES = 4096;

let segmenter: Intl.Segmenter | undefined;
/** The dictionary is slow, and an edit changes one phrase of the many that are laid out again. */
const phrases = new Map<string, number[]>();

function wordStarts(phrase: string): number[] {
  let starts = phrases.get(phrase);
  if (starts) return starts;
  segmenter ??= new Intl.Segmenter("th", { granularity: "word" });
  starts = Array.from(segmenter.segment(phrase), (word) => word.index).slice(1);
  if (phrases.size === MOST_PHRASES) phrases.clear();
  if (phrase.length < 512) phrases.set(phrase, starts);
  return starts;
}

/** The offsets between words of those scripts, in order. There are none without `Intl.Segmenter`. */
export function dictionaryBreaks(text: string): number[] {
  const breaks: number[] = [];
  if (typeof Intl.Segmenter !== "function") return breaks;
  UNSPACED.lastIndex = 0;
  for (let phrase = UNSPACED.exec(text); phrase; phrase = UNSPACED.exec(text)) {
    for (const start of wordStarts(phrase[0])) breaks.push(phrase.index + start);
  }
  return breaks;
}
