// The control words about the document as a whole: its properties, its notes' numbers, and what is only kept.

import type { Definitions, NoteNumbering } from "../../../../model/definitions.js";
import { clamp } from "../../../../numbers.js";
import { DATE_WORDS, isoDate } from "../../common/dates.js";
import { groupsOf, parameterOf, replaceGroups, retain, textOf } from "../../common/tape.js";
import { INFO_WORDS, NOTE_NUMERALS, PROPERTY_TYPES, THEME_FONT } from "../../common/vocabulary.js";
import type { DocumentDraft } from "../document-draft.js";
import { pageColorIn } from "../page-decor.js";
import type { Handler, Parser, Words } from "../parser.js";
import { each, ignored } from "../word-lists.js";
import { styleSheetOf } from "./style.js";

const TAPES = ["early", "defaults", "settings", "tail", "listPictures"] as const;
/** The words that belong before the font table. */
const EARLY_WORD = /^\\(adef|stshf|deflang|themelang|fbidis)/;
/** What another format loses with the document's words that match. */
const LOSSES: [RegExp, string][] = [
  [/\\docvar /, "Document variables are left out."],
  [/\\(password|passwordhash|formprot|annotprot|readprot|revprot) /, "The document's protection is left out."],
  [/\\background /, "The page's background is left out."],
  [/\\(margmirror|gutterprl) /, "Mirrored margins, and a gutter at the top, are left out."],
  [/\\(ftnrstpg|a?ftnrestart) /, "Note numbers do not restart."],
];

// biome-ignore format: a list of words
const SETTINGS = ["ftnsep", "ftnsepc", "ftncn", "aftnsep", "aftnsepc", "aftncn", "template", "nextfile", "docvar", "xmlnstbl",
  "pnseclvl", "mmathPr", "background"];

/** Keeps the unknown words and groups that come before the body. */
export function keepSettings({ main, document: { kept } }: Parser): void {
  main.onUnknown = (tape) => {
    kept[EARLY_WORD.test(tape) ? "early" : "settings"] += tape;
  };
}

function keptIn(part: (typeof TAPES)[number]): Handler {
  return (parser) =>
    parser.record((tape) => {
      parser.document.kept[part] += tape;
    });
}

/** Only the header can say so. */
function wrapsMail(kind: DocumentDraft["mail"]): Handler {
  return ({ document, depth, main }) => {
    if (depth === 1 && main.additions === 0) document.mail = kind;
  };
}

function readInfo({ definitions, kept }: DocumentDraft, tape: string): void {
  const properties: Record<string, string> = { ...definitions.properties };
  let rest = tape.slice(1, -1);
  for (const word in INFO_WORDS) {
    rest = replaceGroups(rest, word, (group) => {
      const value = word.endsWith("tim")
        ? isoDate(DATE_WORDS.map((part) => parameterOf(group, part) ?? 0))
        : textOf(group);
      if (value) properties[INFO_WORDS[word]] = value;
      return "";
    });
  }
  definitions.properties = properties;
  kept.info += groupsOf(rest, "[a-z]+").join("");
}

function readCustomProperties({ definitions }: DocumentDraft, tape: string): void {
  const entries = tape.split(/(?=\{\\propname )/).slice(1);
  definitions.customProperties = Object.fromEntries(
    entries.map((entry) => {
      const [name, text] = ["propname", "staticval"].map((word) => textOf(groupsOf(entry, word)[0]));
      const type = parameterOf(entry, "proptype");
      const isNumber = (type === PROPERTY_TYPES.integer || type === PROPERTY_TYPES.real) && Number.isFinite(+text);
      return [name, type === PROPERTY_TYPES.boolean ? +text !== 0 : isNumber ? +text : text];
    }),
  );
}

function noteWords(prefix: string, key: "footnoteNumbering" | "endnoteNumbering"): Words {
  const set = ({ document: { definitions } }: Parser, change: object) => {
    definitions[key] = { ...definitions[key], ...change };
  };
  const words: Words = { [`${prefix}start`]: (parser, _, start) => set(parser, { start: clamp(start, 1, 0x7fff) }) };
  for (const ending in NOTE_NUMERALS) {
    words[`${prefix}n${ending}`] = (parser) => set(parser, { numerals: NOTE_NUMERALS[ending] });
  }
  return words;
}

export const documentWords = (): Words => ({
  ...each(["rtf", "urtf", "ansi", "htmlrtf", "fet", "rsidroot"], ignored),
  fromhtml: wrapsMail("html"),
  fromtext: wrapsMail("text"),
  ...each(SETTINGS, keptIn("settings")),
  ...each(["defchp", "defpap"], keptIn("defaults")),
  ...each(["themedata", "colorschememapping", "latentstyles", "datastore"], keptIn("tail")),
  listpicture: keptIn("listPictures"),
  ...each(["panose", "falt"], (parser) => parser.record(parser.onUnknown ?? (() => {}))),
  info: (parser) => parser.record((tape) => readInfo(parser.document, tape)),
  userprops: (parser) => parser.record((tape) => readCustomProperties(parser.document, tape)),
  ...noteWords("ftn", "footnoteNumbering"),
  ...noteWords("aftn", "endnoteNumbering"),
  facingp({ document, isOn }) {
    document.definitions.differentEvenPages = isOn;
  },
});

/** The definitions, once the whole file has been read. */
export function definitionsOf(parser: Parser): Definitions {
  const { definitions, kept, keptLosses } = parser.document;
  kept.early = kept.early.replace(`\\stshfdbch${THEME_FONT} `, () => {
    kept.themeFont = parser.fonts.get(THEME_FONT)?.name ?? "";
    return "";
  });
  for (const part of TAPES) kept[part] = parser.portable(kept[part]);
  // Of several entries with one name, the first is the font itself and the others its aliases.
  const fonts = new Map<string, string>();
  for (const { name, words } of parser.fonts.values()) if (!fonts.has(name)) fonts.set(name, words);
  kept.fonts = [...fonts];
  for (const [pattern, loss] of LOSSES) if (pattern.test(kept.settings + kept.info)) keptLosses.add(loss);
  const has = (word: string) => kept.settings.includes(`\\${word} `);
  const restarted = (numbering: NoteNumbering, prefix: string): NoteNumbering => {
    const restart = has(`${prefix}rstpg`) ? "page" : has(`${prefix}restart`) && "section";
    return restart ? { ...numbering, restart } : numbering;
  };
  return {
    ...definitions,
    footnoteNumbering: restarted(definitions.footnoteNumbering, "ftn"),
    endnoteNumbering: restarted(definitions.endnoteNumbering, "aftn"),
    ...pageColorIn(kept.settings),
    collapsesSpacing: has("htmautsp"),
    ...((has("margmirror") || has("gutterprl")) && { binding: has("margmirror") ? "mirrored" : "top" }),
    styleSheet: styleSheetOf(parser) ?? definitions.styleSheet,
    retained: [retain(kept), ...[...keptLosses].map((loss) => retain(null, loss))],
  };
}
