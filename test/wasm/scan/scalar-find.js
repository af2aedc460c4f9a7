// The scalar twin of the search kernels: a backtracking matcher over a pattern's tree, and a maker of random trees.
// A matcher takes the search's context, a position and a continuation, and gives the match's end or -1.
import { characterAt, splitsPair } from "./support.js";

const isMark = (character) => /[\p{M}\p{Cf}]/u.test(character);
const isLetter = (character) => /\p{L}/u.test(character);
const isBlank = (character) => /[\t\p{Zs}]/u.test(character);

function baseAt(text, cp) {
  return isMark(characterAt(text, cp)) ? baseAt(text, cp - 1) : cp;
}

function wordClassAt(text, cp) {
  const base = baseAt(text, cp);
  const character = characterAt(text, base);
  if (/\p{sc=Han}/u.test(character)) return "Han";
  if (/\p{sc=Hiragana}/u.test(character)) return "Hiragana";
  const isJoining = () => isLetter(characterAt(text, baseAt(text, base - 1))) && isLetter(characterAt(text, base + 1));
  return /[\p{L}\p{N}_]/u.test(character) || (/['’]/.test(character) && isJoining()) ? "alphanumeric" : "";
}

export function isInsideWord(text, cp) {
  return wordClassAt(text, cp - 1) === "alphanumeric" && wordClassAt(text, cp) === "alphanumeric";
}

const one = (test) => (context, cp, next) => {
  const character = cp < context.to ? characterAt(context.text, cp) : "";
  return character && test(character, context) ? next(cp + character.length) : -1;
};
const inClass = (source) => one((character, { anyCase }) => RegExp(source, anyCase ? "iu" : "u").test(character));
const where = (test) => (context, cp, next) => (test(context.text, cp) ? next(cp) : -1);
const any = one(() => true);
const star = (context, cp, next) => {
  const end = next(cp);
  return end >= 0 ? end : any(context, cp, (after) => star(context, after, next));
};
const paragraphMark = ({ text, to }, cp, next) => {
  const mark = /^(\r\n|[\r\n\u2029])/.exec(text.slice(cp, cp + 2))?.[0];
  return mark && cp + mark.length <= to && !(mark === "\n" && text[cp - 1] === "\r") ? next(cp + mark.length) : -1;
};
const blanks = ({ text, to }, cp, next) => {
  let end = cp;
  while (isBlank(characterAt(text, end))) end++;
  return end > cp && end <= to ? next(end) : -1;
};
const isEdge = (text, cp) => wordClassAt(text, cp - 1) !== wordClassAt(text, cp);

const sequence = (items) => ({
  source: items.map((item) => item.source).join(""),
  mayBeEmpty: items.every((item) => item.mayBeEmpty),
  match: (context, cp, next) => items.reduceRight((rest, item) => (at) => item.match(context, at, rest), next)(cp),
});

function repeat(item, suffix, least, most) {
  const match = (context, cp, next, done = 0) => {
    const end = done < most ? item.match(context, cp, (at) => match(context, at, next, done + 1)) : -1;
    return end < 0 && done >= least ? next(cp) : end;
  };
  return { source: item.source + suffix, mayBeEmpty: item.mayBeEmpty || least === 0, match };
}

const LEAVES = [
  ...[..."aaabbbsK' 語𐐨"].map((character) => ({ source: character, match: inClass(character) })),
  { source: "?", match: any },
  { source: "^?", match: any },
  { source: "\\*", match: inClass("\\*") },
  { source: "^t", match: inClass("\t") },
  { source: "^#", match: inClass("\\p{Nd}") },
  { source: "^$", match: one(isLetter) },
  { source: "^p", match: paragraphMark },
  { source: "^w", match: blanks },
  { source: "[ab]", match: inClass("[ab]") },
  { source: "[a-z]", match: inClass("[a-z]") },
  { source: "[!a-k𐐀]", match: inClass("[^a-k𐐀]") },
  { source: "[^#^w-]", match: inClass("[\\p{Nd}\\t\\p{Zs}-]") },
  { source: "*", mayBeEmpty: true, match: star },
  { source: "*", mayBeEmpty: true, match: star },
  { source: "<", mayBeEmpty: true, match: where((text, cp) => isEdge(text, cp) && wordClassAt(text, cp)) },
  { source: ">", mayBeEmpty: true, match: where((text, cp) => isEdge(text, cp) && wordClassAt(text, cp - 1)) },
];
const REPEATS = [
  ["{2}", 2, 2],
  ["{0,1}", 0, 1],
  ["{1,3}", 1, 3],
  ["@", 1, Infinity],
  ["{0,}", 0, Infinity],
  ["{2,}", 2, Infinity],
];

function randomItems(random, depth) {
  const items = Array.from({ length: 1 + random.below(3) }, () => {
    const group = depth < 1 && random.chance(0.25) && randomItems(random, depth + 1);
    const item = group ? { ...group, source: `(${group.source})` } : random.pick(LEAVES);
    // A backtracker would never leave an open repeat of something that may be empty.
    return random.chance(0.3) ? repeat(item, ...random.pick(item.mayBeEmpty ? REPEATS.slice(0, 2) : REPEATS)) : item;
  });
  return sequence(items);
}

/** A random wildcard pattern: its `source` and its matcher. */
export function randomPattern(random) {
  const pattern = randomItems(random, 0);
  // The first ^w of a pattern that opens with one also looks behind; that has its own test.
  return /^([(<>]|[)@]|\{[\d,]+\})*\^w/.test(pattern.source) ? randomPattern(random) : pattern;
}

/** The end of the preferred non-empty match of `pattern` at `start`, or -1. */
export function patternEnd(pattern, { text, to, anyCase, wholeWord }, start) {
  if (splitsPair(text, start) || (wholeWord && isInsideWord(text, start))) return -1;
  const accept = (end) => (end > start && !(wholeWord && isInsideWord(text, end)) ? end : -1);
  return pattern.match({ text, to: splitsPair(text, to) ? to - 1 : to, anyCase }, start, accept);
}
