// Files that declare no encoding: whether they are UTF-8, and whether they make sense as Western text.
import { core, heapI32, heapU8, loadCore, resultsIndex, windowUnits } from "../../wasm/core.js";
import { CP_WESTERN } from "./code-pages.js";

/** How many bytes are weighed, from the piece that holds the first invalid one. */
export const EVIDENCE_BYTES = 1 << 20;
/** So many characters or words beyond ASCII settle either question. */
const ENOUGH = 2000;

/**
 * Whether bytes are UTF-8, though perhaps damaged: whether they hold no more invalid sequences than valid ones beyond
 * ASCII. Legacy text seldom makes a valid one by chance. `validBefore` counts those that came before `bytes`.
 */
export function isMostlyUtf8(bytes: Uint8Array, validBefore = 0): boolean {
  const address = loadCore().bytesAddress();
  let valid = validBefore;
  let invalid = 0;
  for (let at = 0; at < bytes.length && (invalid === 0 || valid + invalid < validBefore + ENOUGH); ) {
    const piece = bytes.subarray(at, at + windowUnits);
    heapU8.set(piece, address);
    core.decodeUtf8(piece.length, +(at + piece.length === bytes.length));
    at += heapI32[resultsIndex];
    invalid += heapI32[resultsIndex + 1];
    valid += heapI32[resultsIndex + 5];
  }
  return valid >= invalid;
}

/** The letters beyond ASCII of the languages that page 1252 serves. A word keeps to one of these. */
const ALPHABETS = [
  "àâæçéèêëîïôœùûüÿ", // French
  "àáâãçéêíóôõúü", // Portuguese
  "àáçèéíïñòóúü", // Spanish, Catalan
  "àèéìòù", // Italian, Gaelic
  "áèéëíïóöúü", // Dutch
  "äåæéöøüß", // German, Scandinavian
  "äõöšüž", // Finnish, Estonian
  "áæðéíóöøúýþ", // Icelandic, Faroese
];

/** What the words of those languages do not have, and those of other pages come out with. */
const ODD_SPELLINGS = [
  // Controls and signs where letters should be.
  /\p{Cc}\S|\S\p{Cc}|\p{L}[¢¤¦¨¬¯¶¸÷ƒˆ˜]|[¢¤¦¨¬¯¶¸ƒˆ˜]\p{L}|[¢-©¬-±¶¸¼-¾‚ƒ†‡‰]{2}.*[^\0-\xa0]/u,
  /\p{L}[¡¿£¥§©®±²³¹ºª¼-¾€‚„”•†‡‰]+\p{L}|\p{L}{3}[£¥§±³¹¼-¾‚•†‡]|^[³¹º¼¾‚]+\p{Ll}{2}(?!.*[‘’])/u,
  // A capital inside a word, and another alphabet's words, which are all beyond ASCII.
  /\p{Ll}[À-ÞŠŒŽŸ]|[À-ÖØ-öø-ÿ]{4}|^[À-ÖØ-öø-ÿ]{3}$/u,
  /^[^a-z]*[À-ÿŠŒŽšœžŸ]{2}[^a-z]*$/i,
  // Western letters where their own languages never put them.
  /[ìù][a-z]|è[aeikou]|[aeiou]æ[aeiu]|iê[^ns]|^Š$|[b-df-hj-np-tv-z]ï|œ[^dinsuc]|õ$|^ð|pø[eií]|[aeiou]ø|ã[cdlmnprt]|[cdtz]ã$|ç[jlmnrst]/,
];

/** Pairs of spellings that are not both common in any Western text. */
const CLASHES = [
  [/[ýþðÝÞÐ]/, /[àâãçèëîñûü]/], // Turkish, Romanian, Baltic
  [/ý/, /ý.*ý|.{3}ý$/], // Turkish, Czech
  [/[šžŠŽ]/, /[áèéíøùæðý]/], // Czech, Slovak, Croatian, Slovene
  [/[áó]/, /õ[^e]|û/], // Hungarian
];

/** UTF-8, read as Western text. */
const MOJIBAKE = /[ÂÃ][\xa1-\xbf]|â€/;

function isOddWord(word: string): boolean {
  const letters = word.toLowerCase().match(/[ß-öø-ÿšœž]/g) ?? [];
  const fitsAlphabet = ALPHABETS.some((alphabet) => letters.every((letter) => alphabet.includes(letter)));
  return !fitsAlphabet || ODD_SPELLINGS.some((spelling) => spelling.test(word));
}

/**
 * The sentence for `losses` if `text`, which fell back on `codePage`, seems to be in another page; else none.
 * Only 1252 is doubted, since a caller who sets another ANSI page knows the files.
 */
export function misreadingLosses(text: string, codePage: number): string[] {
  if (codePage !== CP_WESTERN) return [];
  const words: string[] = [];
  for (const [word] of text.slice(0, EVIDENCE_BYTES).matchAll(/[^\t-\r -/:-@«»“…–—\xa0]{1,40}/g)) {
    if (/[^ -~]/.test(word) && words.push(word) === ENOUGH) break;
  }
  const share = (test: (word: string) => boolean) => words.filter(test).length / words.length;
  const isCommon = (spelling: RegExp) => share((word) => spelling.test(word)) > 1 / 25;
  const isOdd = share(isOddWord) > 1 / 6 || isCommon(MOJIBAKE) || CLASHES.some((pair) => pair.every(isCommon));
  return isOdd ? [`The text was read in code page ${codePage}, and seems to be in another.`] : [];
}
