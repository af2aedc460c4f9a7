// What a file says before its body, other than fonts and colours: styles, lists and properties.

import { tomListBullet, tomParaStyleNormal } from "../../../constants.js";
import type { ListDefinition, NamedStyle, NoteNumbering } from "../../../model/definitions.js";
import { numberedNumerals } from "../../../model/numerals.js";
import { paraFormats, sameContent } from "../../../model/para-format.js";
import { DATE_WORDS, dateParts } from "../common/dates.js";
import type { KeptList } from "../common/kept.js";
import { retainedText } from "../common/tape.js";
import {
  FONT_UNSAID,
  headingOf,
  INFO_WORDS,
  LEVEL_SUFFIXES,
  LIST_LEVELS,
  NO_NUMERALS,
  NOTE_NUMERALS,
  PROPERTY_TYPES,
  STYLE_WORDS,
  wordFor,
} from "../common/vocabulary.js";
import { fullCharWords, paraWords, partialCharWords } from "./formats.js";
import { levelGroup, type PlainList, plainLevel } from "./lists.js";
import { flag, type Output, splitAtGroup, word } from "./output.js";

const NUMERALS_LOSS = "Some numerals that RTF lacks become the usual ones.";

function styleEntry(out: Output, style: NamedStyle): string {
  const { styles } = out;
  const { id, type } = style;
  const [words = "", paraTape = "", charTape = ""] = out.keptIn<string[]>(style.retained) ?? [];
  const inherited = styles.inherited(style);
  const isParagraph = type === "paragraph";
  const para = {
    ...(isParagraph ? styles.para(id) : paraFormats.default),
    ...inherited.para,
    retained: retainedText(paraTape),
  };
  const retained = retainedText(charTape);
  const list = out.lists.get(para.listId);
  const { listType, listStart, listLevelIndex } = para;
  const implied = { listType, listStart, listLevelIndex, style: tomParaStyleNormal - headingOf(style.name) };
  // LibreOffice would give a default size that is said to the character styles too.
  const always = words.includes(FONT_UNSAID) ? [] : ["name"];
  const link = (name: string, linkedId: string) => {
    const linked = out.styleById(linkedId);
    return linked ? `\\${name}${out.styleNumber(linked)}` : "";
  };
  const entry =
    `{${flag("*", !isParagraph)}\\${STYLE_WORDS[type]}${out.styleNumber(style)}` +
    (out.play(words) || flag("additive", type === "character") + flag("tsrowd", type === "table")) +
    flag(`ls${list}\\ilvl${Math.max(0, listLevelIndex - 1)}`, list) +
    (type === "character" ? "" : paraWords(out, para, styles.para(style.basedOn || id), implied)) +
    (isParagraph
      ? fullCharWords(out, { ...styles.char("", id), retained }, styles.char("", style.basedOn || id), always)
      : partialCharWords(out, { ...inherited.font, retained })) +
    link("sbasedon", style.basedOn) +
    link("snext", style.next);
  return `${entry.replace(/\w$/, "$& ")}${out.entry(style.name)}}\n`;
}

/** `headings` are the styles that only tell other programs of a heading's level. */
export function styleSheet(out: Output, headings: ReadonlyMap<number, NamedStyle>): string {
  const entries = out.definitions.styleSheet.styles.map((style) => styleEntry(out, style));
  for (const [level, style] of headings) {
    entries.push(`{\\s${out.styleNumber(style)}\\outlinelevel${level - 1}\\sbasedon0\\snext0 ${style.name};}`);
  }
  const normal = out.styles.style("paragraph", "") ? "" : "{\\s0 Normal;}";
  return entries.length > 0 ? `{\\stylesheet${normal}${entries.join("")}}\n` : "";
}

function definedLevel(out: Output, list: ListDefinition, index: number): string {
  const level = list.levels[index];
  const kept = out.keptIn<KeptList>(list.retained)?.levels[index];
  if (kept && sameContent(level, kept.level) && sameContent(kept.level, level)) {
    return out.play(out.kept?.listPictures ? kept.rtf : kept.rtf.replace(/\\levelpicture\d* /, ""));
  }
  const { numerals, template, restartsAfter } = level;
  const numbering = numerals === "none" ? NO_NUMERALS : numberedNumerals().indexOf(numerals);
  if (numbering < 0) out.lose(NUMERALS_LOSS);
  if (restartsAfter > 0 && restartsAfter < index) out.lose("A list's level restarts after every level above it.");
  const words =
    `\\levelnfc${Math.max(0, numbering)}\\levelfollow${Math.max(0, LEVEL_SUFFIXES.indexOf(level.suffix))}` +
    `\\levelstartat${level.start}${word("levellegal", +level.isLegal)}${word("levelnorestart", +(index > 0 && !restartsAfter))}`;
  const label =
    numerals === "bullet" ? template : template.replace(/%([1-9])/g, (_, digit) => String.fromCharCode(digit - 1));
  return levelGroup(out, words, label, partialCharWords(out, level.font));
}

/** The list table and its overrides. A plain list is told from a defined one by having its own id as its template's. */
export function listTables(out: Output, plainLists: readonly PlainList[]): string {
  const bullet = paraFormats.set(paraFormats.default, "listType", tomListBullet);
  const filled = (levels: string[]) =>
    Array.from(
      { length: LIST_LEVELS },
      (_, index) => levels[index] ?? plainLevel(out, bullet, index, `\\fi-360\\li${720 * (index + 1)}`),
    ).join("");
  const firstOfCounter = new Map<number, { number: number; levels: string[] }>();
  let lists = "";
  let overrides = "";
  for (const list of out.definitions.lists) {
    const number = out.lists.get(list.id);
    if (!number) continue;
    const levels = list.levels.map((_, index) => definedLevel(out, list, index));
    const first = firstOfCounter.get(list.counter) ?? { number, levels };
    if (first.levels === levels) {
      const kept = out.keptIn<KeptList>(list.retained);
      const [words, name] = splitAtGroup(out.play(kept?.words ?? ""));
      const all = kept ? flag("listsimple1", levels.length === 1) + levels.join("") : filled(levels);
      lists += `{\\list\\listtemplateid-${number}${words}${all}${name}\\listid${number}}\n`;
      firstOfCounter.set(list.counter, first);
    }
    const changes = levels.map((level, index) => {
      const start = list.startOverrides[index] ?? null;
      const format = level === first.levels[index] ? "" : `\\listoverrideformat1${level}`;
      return flag(`listoverridestartat\\levelstartat${start}`, start !== null) + format;
    });
    const changed = changes.some(Boolean) ? changes.map((change) => `{\\lfolevel${change}}`) : [];
    overrides += `{\\listoverride\\listid${first.number}\\listoverridecount${changed.length}${changed.join("")}\\ls${number}}`;
  }
  for (const { number, levels } of plainLists) {
    lists += `{\\list\\listtemplateid${number}\\listhybrid${filled(levels)}\\listid${number}}\n`;
    overrides += `{\\listoverride\\listid${number}\\listoverridecount0\\ls${number}}`;
  }
  return (
    lists && `{\\*\\listtable${out.play(out.kept?.listPictures ?? "")}${lists}}{\\*\\listoverridetable${overrides}}\n`
  );
}

export function properties(out: Output): string {
  const { properties: values, customProperties } = out.definitions;
  const groups = Object.entries(INFO_WORDS).map(([name, key]) => {
    const value = values[key] ?? "";
    if (!name.endsWith("tim")) return out.group(/^(manager|company|category)/.test(name) ? `*\\${name}` : name, value);
    const parts = dateParts(value).map((part, i) => `\\${DATE_WORDS[i]}${part}`);
    return parts.length > 0 ? `{\\${name}${parts.join("")}}` : "";
  });
  const info = groups.join("") + out.play(out.kept?.info ?? "");
  const custom = Object.entries(customProperties).map(([name, value]) => {
    const numberType = value === (+value | 0) ? "integer" : "real";
    const type = typeof value === "number" ? numberType : typeof value === "boolean" ? "boolean" : "text";
    const text = out.escape(`${type === "boolean" ? +value : value}`);
    return `{\\propname ${out.escape(name)}}\\proptype${PROPERTY_TYPES[type]}{\\staticval ${text}}`;
  });
  return (info && `{\\info${info}}\n`) + (custom.length > 0 ? `{\\*\\userprops${custom.join("")}}\n` : "");
}

export function noteNumbering(out: Output, prefix: string, { numerals, start }: NoteNumbering, usual: string): string {
  const ending = wordFor(NOTE_NUMERALS, numerals);
  if (!ending) out.lose(NUMERALS_LOSS);
  return flag(`${prefix}n${ending}`, ending && numerals !== usual) + flag(`${prefix}start${start}`, start !== 1);
}
