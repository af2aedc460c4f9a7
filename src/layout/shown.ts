// From a story's text to the strings that a canvas measures and paints.
import type { FontRequest } from "./fonts.js";

/** Controls and marks, which canvases show as boxes or spaces, and direction controls, whose work is done. */
const UNSHOWN = /[\p{Cc}\xad\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069\ufeff\ufff9-\ufffb]/gu;
/** Letters and punctuation whose widths add up word by word, and whose ink stays near their boxes. */
const SIMPLE = /^[ -~\xa0-\xac\xae-\u02ff\u0370-\u0482\u048a-\u052f\u2010-\u2027]*$/;
/** An Arabic letter that joins the next, if the next is a letter. */
const JOINING_FORWARD =
  /(?![\u0621-\u0625\u0627\u0629\u062f-\u0632\u0648\u0671-\u0677\u0688-\u0699\u06c0\u06c3-\u06cb\u06cd\u06cf\u06d2-\u06d5\u06ee\u06ef\u0759-\u075b\u076b\u076c\u0771\u0773\u0774\u0778\u0779])[\u0620-\u08c8](?<=\p{L})\p{Mn}*$/u;
const JOINING_BACKWARD = /^(?!\u0621)[\u0620-\u06ff\u0750-\u077f\u0870-\u08c8](?<=\p{L})/u;
/** A zero width joiner shapes a letter only if the two share a direction, which the right-to-left mark ensures. */
const JOINER_BEFORE = "\u200f\u200d";
const JOINER_AFTER = "\u200d\u200f";

export function isSimple(text: string): boolean {
  return SIMPLE.test(text);
}

/** Whether the letters on either side of `at` are joined. */
export function joinsAt(text: string, at: number): boolean {
  if (!(at < text.length && text.charCodeAt(at) >= 0x620 && JOINING_BACKWARD.test(text[at]))) return false;
  return JOINING_FORWARD.test(text.slice(Math.max(0, at - 8), at));
}

/** `text` as `font` shows it, shaped as if joined to letters before and after. */
export function shown(font: FontRequest, text: string, joinsBefore = false, joinsAfter = false): string {
  const visible = text.replace(UNSHOWN, "");
  const cased = font.capitals ? capitalsOf(visible, font.lang) : visible;
  return (joinsBefore ? JOINER_BEFORE : "") + cased + (joinsAfter ? JOINER_AFTER : "");
}

/** `[from, to)` of `text` as `font` shows it there. */
export function shownPart(font: FontRequest, text: string, from: number, to: number): string {
  return shown(font, text.slice(from, to), joinsAt(text, from), joinsAt(text, to));
}

function capitalsOf(text: string, lang: string): string {
  return /^(tr|az)\b/i.test(lang) ? text.toLocaleUpperCase("tr") : text.toUpperCase();
}

/** `text` with `mask` for each character but the marks, unit for unit. */
export function masked(text: string, mask: string): string {
  const unit = mask.length === 1 ? mask : "•";
  // biome-ignore lint/suspicious/noControlCharactersInRegex: U+0007 is the cell mark
  return text.replace(/[^\r\n\u2029\u0007]/gu, (character) => (character.length > 1 ? `${unit}\ufeff` : unit));
}

/** A whole story's text with spaces for its marks but the last, unit for unit. */
export function onOneLine(text: string): string {
  // biome-ignore lint/suspicious/noControlCharactersInRegex: U+0007 is the cell mark
  return `${text.slice(0, -1).replace(/[\n-\r\u2028\u2029\u0007]/g, " ")}\r`;
}
