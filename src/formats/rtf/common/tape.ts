// A tape is RTF that is kept without being understood, in a form that holds in any file and is easy to search:
// - every control word ends in a space, and text is Unicode, with `\'hh` for braces, backslashes and controls;
// - a word that names an entry of a table has the entry in place of its number: `\f=Arial `, `\cf=255 `;
// - a note, such as `\brdrb:brdrhair `, tells the writer something about a modelled property, and is never written.
import { tomRTF } from "../../../constants.js";
import type { PlainData, Retained, RetainedText } from "../../../model/retained.js";

const PREFIX = "rtf:";
const HEX_LINE = 64;
/** How much a row, a cell or a section keeps. Each is repeated, so without a limit time would not be linear. */
const MAX_REPEATED = 4096;

/** The words whose parameter is a number in one of the file's tables. */
const REFERENCES = {
  color: /^(a?cf|cb|highlight|ulc|brdrcf|pncf|.*c[bf]pat(raw)?)$/,
  font: /^(a?f|pnf|adeff|stshf.+|mmathFont)$/,
  style: /^(c?s|y?ts|slink)$/,
  list: /^ls$/,
  author: /auth(del)?$/,
};
export type Table = keyof typeof REFERENCES;

/** What follows the name of a font whose codes stand for pictures, in a reference to it. */
export const SYMBOL_FONT = "\0";

export function hexEscape(byte: number): string {
  return `\\'${byte.toString(16).padStart(2, "0")}`;
}

/** Binary data as lines of hexadecimal digits. */
export function hexLines(data: Uint8Array): Uint8Array {
  const lines = new Uint8Array(data.length * 2 + Math.ceil(data.length / HEX_LINE));
  const digit = (value: number) => value + (value < 10 ? 0x30 : 0x57);
  for (let i = 0, at = 0; i < data.length; i++) {
    if (i % HEX_LINE === 0) lines[at++] = 0x0a;
    lines[at++] = digit(data[i] >> 4);
    lines[at++] = digit(data[i] & 15);
  }
  return lines;
}

export function tapeOfText(text: string): string {
  return text.replace(/[\\{}]|[^ -\uffff]/g, (character) => hexEscape(character.charCodeAt(0)));
}

const unitOf = (hex: string) => String.fromCharCode(Number.parseInt(hex, 16));

/** Any text as one that a word or a note can hold. */
export function packed(text: string): string {
  return text.replace(/\W/g, (unit) => `%${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

export function unpacked(spelling: string): string {
  return spelling.replace(/%(....)/g, (_, hex) => unitOf(hex));
}

const BREAKS: Readonly<Record<string, string | undefined>> = {
  "\\par ": "\n",
  "\\line ": "\v",
  "\\page ": "\f",
  "\\tab ": "\t",
};

/** The text of a tape, without its markup. */
export function textOf(tape = ""): string {
  return tape.replace(/\\'(..)|\\\S+ |[{}]/g, (word, hex) => (hex ? unitOf(hex) : (BREAKS[word] ?? "")));
}

const TABLES = Object.keys(REFERENCES) as Table[];

function tableOf(word: string): Table | undefined {
  return TABLES.find((table) => REFERENCES[table].test(word));
}

/** Puts entries in place of numbers. A word whose entry is missing is left out. */
export function withEntries(tape: string, entryOf: (table: Table, index: number) => unknown): string {
  return tape.replace(/\\([a-z]+)(\d+) /gi, (whole, word, index) => {
    const table = tableOf(word);
    if (!table) return whole;
    const entry = entryOf(table, +index);
    return entry === undefined ? "" : `\\${word}=${packed(`${entry}`)} `;
  });
}

/** The reverse of `withEntries`. It also takes the notes out. */
export function withNumbers(tape: string, indexOf: (table: Table, entry: string) => number | undefined): string {
  return tape.replace(/\\([a-z]+)([=:])(\S*) /gi, (_, word, sign, spelling: string) => {
    const table = sign === "=" && tableOf(word);
    const index = table ? indexOf(table, unpacked(spelling)) : undefined;
    return index === undefined ? "" : `\\${word}${index} `;
  });
}

/** Replaces each outermost group that begins with a word that the pattern `words` matches. */
export function replaceGroups(tape: string, words: string, replace: (group: string) => string = () => ""): string {
  const opening = new RegExp(`\\{(\\\\\\*)?\\\\(${words})-?\\d* `, "g");
  let result = "";
  let end = 0;
  for (let match = opening.exec(tape); match; match = opening.exec(tape)) {
    result += tape.slice(end, match.index);
    end = match.index + 1;
    for (let depth = 1; depth > 0 && end < tape.length; end++) depth += +(tape[end] === "{") - +(tape[end] === "}");
    result += replace(tape.slice(match.index, end));
    opening.lastIndex = end;
  }
  return result + tape.slice(end);
}

export function groupsOf(tape: string, words: string): string[] {
  const groups: string[] = [];
  replaceGroups(tape, words, (group) => `${groups.push(group)}`);
  return groups;
}

/** The parameter of a word's first use. */
export function parameterOf(tape: string, word: string): number | undefined {
  const match = new RegExp(`\\\\${word}(-?\\d*) `).exec(tape);
  return match ? +match[1] : undefined;
}

/** What a note says. */
export function noteOf(tape: string, name: string): string | undefined {
  return tape.includes(":") ? new RegExp(`\\\\${name}:(\\S*) `).exec(tape)?.[1] : undefined;
}

/** The tape that a format holds; `""` if it holds none, or another file format's markup. */
export function tapeIn(retained: RetainedText): string {
  return retained.startsWith(PREFIX) ? retained.slice(PREFIX.length) : "";
}

export function retainedText(tape: string): RetainedText {
  return tape && PREFIX + tape;
}

/** `retained` with `token` in place of any earlier use of the word `name`. */
export function withWord(retained: RetainedText, name: string, token: string): RetainedText {
  return retainedText(tapeIn(retained).replace(new RegExp(`\\\\${name}(?![a-z])\\S* `, "i"), "") + token);
}

export function retain(data: PlainData, loss = ""): Retained {
  return { format: tomRTF, loss, data };
}

/**
 * Where text does not repeat a property of its style, Word takes the default and LibreOffice may take the style's. A
 * note keeps such a property unsaid, and so keeps the pages of both.
 */
export function withUnsaid(retained: RetainedText, key: string, isUnsaid: boolean): RetainedText {
  return isUnsaid || retained.includes(": ") ? withWord(retained, key, isUnsaid ? `\\${key}: ` : "") : retained;
}

/** `tape` and `more`, if that is not too long to repeat. */
export function extended(tape: string, more: string): string {
  return tape.length + more.length > MAX_REPEATED ? tape : tape + more;
}
