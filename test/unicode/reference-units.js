// TOM's units and changeCase on a plain string, written straight from their definitions: the core's scalar twin.
import { tomLowerCase, tomSentenceCase, tomTitleCase, tomToggleCase, tomUpperCase } from "../../src/constants.js";
import * as units from "../../src/wasm/units.js";

const MARKS = "\u0007\n\v\f\r\u2029";
const isAttached = (character) => /[\p{M}\p{Cf}]/u.test(character);
const isLetter = (character = "") => /\p{L}/u.test(character);

function charactersOf(text) {
  return [...text.matchAll(/./gsu)].map(({ 0: character, index }) => ({ character, index }));
}

function plainClass(character) {
  if (MARKS.includes(character)) return units.WORD_PARAGRAPH_MARK;
  if (character === "\ufffc") return units.WORD_OBJECT;
  if (/[\t\p{Zs}]/u.test(character)) return units.WORD_BLANK;
  if (/\p{sc=Han}/u.test(character)) return units.WORD_HAN;
  if (/\p{sc=Hiragana}/u.test(character)) return units.WORD_HIRAGANA;
  if (/[\p{sc=Katakana}ー]/u.test(character)) return units.WORD_KATAKANA;
  return /[\p{L}\p{N}_]/u.test(character) ? units.WORD_ALPHANUMERIC : units.WORD_PUNCTUATION;
}

/** The word class of each code unit. */
export function wordClasses(text) {
  const classes = [];
  let base = "";
  for (const { character, index } of charactersOf(text)) {
    let found = plainClass(character);
    const next = [...text.slice(index + 1, index + 3)][0];
    if ("'’".includes(character) && isLetter(base) && isLetter(next)) found = units.WORD_ALPHANUMERIC;
    if (isAttached(character)) found = classes.at(-1) ?? units.WORD_PARAGRAPH_MARK;
    else base = character;
    while (classes.length < index + character.length) classes.push(found);
  }
  return classes;
}

export function wordStarts(text) {
  const classes = wordClasses(text);
  const startsWord = ({ character, index }) => {
    if (index === 0) return true;
    if (text[index - 1] === "\r" && character === "\n") return false;
    if (MARKS.includes(character) || MARKS.includes(text[index - 1]) || character === "\ufffc") return true;
    return classes[index] !== units.WORD_BLANK && classes[index] !== classes[index - 1];
  };
  return charactersOf(text)
    .filter(startsWord)
    .map(({ index }) => index);
}

export function sentenceStarts(text) {
  const ends = text.matchAll(/(?:[.?!][\t-\r \u2029]+|[。！？।][\t-\r \u2029]*)(?=[^.?!。！？।\t-\r \u2029])/g);
  return [0, ...[...ends].map((match) => match.index + match[0].length)];
}

/** JavaScript's full mapping where it keeps the length, which for the tests' alphabet is the simple one. */
const keepingLength = (character, mapped) => (mapped.length === character.length ? mapped : character);

export function changeCase(text, type) {
  const starts = new Set(type === tomTitleCase ? wordStarts(text) : sentenceStarts(text));
  let opens = false;
  const changed = charactersOf(text).map(({ character, index }) => {
    const lower = keepingLength(character, character.toLowerCase());
    const upper = keepingLength(character, character.toUpperCase());
    const title = upper === "Ǆ" ? "ǅ" : upper;
    opens ||= starts.has(index);
    const isFirst = opens && /[\p{L}\p{N}]/u.test(character);
    if (isFirst) opens = false;
    return {
      [tomLowerCase]: lower,
      [tomUpperCase]: upper,
      [tomTitleCase]: starts.has(index) ? title : lower,
      [tomSentenceCase]: isFirst ? title : lower,
      [tomToggleCase]: lower === character ? upper : lower,
    }[type];
  });
  return changed.join("");
}
