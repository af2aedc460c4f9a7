// The control words of lists: the list table and its overrides, and the older \pn, which WordPad still writes.

import {
  tomListBullet,
  tomListNoNumber,
  tomListNone,
  tomListNumberAsArabic,
  tomListPlain,
} from "../../../../constants.js";
import type { ListDefinition, ListLevel } from "../../../../model/definitions.js";
import { LAST_RESERVED_KIND, suffixRound } from "../../../../model/lists.js";
import { numberedNumerals } from "../../../../model/numerals.js";
import { MAX_TWIPS } from "../../../../model/para-format.js";
import { overridesOf } from "../../../../model/styles.js";
import { clamp } from "../../../../numbers.js";
import { fromSymbolFont, isMappedSymbolFont } from "../../../symbol-fonts.js";
import type { KeptList } from "../../common/kept.js";
import { groupsOf, packed, parameterOf, retain } from "../../common/tape.js";
import { LEVEL_NUMBERINGS, LEVEL_SUFFIXES, LIST_LEVELS, NO_NUMERALS } from "../../common/vocabulary.js";
import type { List, ListOverride } from "../document-draft.js";
import type { Font, Group, LevelDraft } from "../group.js";
import type { Handler, Meaning, Parser, Words } from "../parser.js";
import { byIndex, each } from "../word-lists.js";
import { NO_FONT } from "./style.js";

/** The definitions being read. */
class Drafts {
  readonly lists = new Map<number, List>();
  readonly definitions: ListDefinition[] = [];
  list: List = { levels: [], numbers: [], words: "" };
  override: ListOverride | undefined;
  level: LevelDraft = { type: tomListNone, start: 1, alignment: 0 };
  inLevel = false;
  /** The level's label, in which 0 to 8 stand for the numbers of the levels. */
  template = "";
  /** The marker's text on each side of its number. A bullet is all `before`. */
  before = "";
  after = "";
  font: Font | undefined;
}

function bulletKind(text: string, font: Font | undefined): number {
  let code = text.charCodeAt(0);
  if (code >> 8 === 0xf0 || (font?.isSymbol && code < 0x100)) {
    const name = font?.isSymbol ? font.name : "Symbol";
    code = fromSymbolFont(name, code).charCodeAt(0);
  }
  // Word's second-level bullet is a letter o in Courier.
  if (code === 0x6f) return 0x25e6;
  const isUsable = text.length === 1 && code > LAST_RESERVED_KIND && (code < 0xd800 || code > 0xf8ff);
  return isUsable && code !== 0x2022 && code !== 0xb7 ? code : tomListBullet;
}

/** Reads one level's definition from the current group, and gives it to `onLevel` when the group has closed. */
function openLevel(parser: Parser, type: number, onLevel: (level: LevelDraft) => void): void {
  const drafts = parser.part(Drafts);
  const { group } = parser;
  const level: LevelDraft = { type, start: 1, alignment: 0 };
  Object.assign(drafts, { level, inLevel: true, template: "", before: "", after: "", font: undefined });
  group.takeParaState();
  parser.capture(() => {
    const { before, after, font } = drafts;
    drafts.inLevel = false;
    if (group.hasIndents) level.indents = group.para;
    if (level.type === tomListBullet) level.type = bulletKind(before, font ?? group.font);
    else if (level.type !== tomListNone) {
      const suffix = suffixRound(before.trim(), after.trim());
      level.isElaborate = suffix === undefined;
      level.type |= level.type & tomListNoNumber ? 0 : (suffix ?? suffixRound("", after.trim()) ?? tomListPlain);
    }
    onLevel(level);
  });
}

/** A template is its length, then its characters, in which 0 to 8 stand for the numbers of the levels. */
function readTemplate(drafts: Drafts, text: string): void {
  const template = text.slice(1, 1 + Math.min(text.charCodeAt(0), 255));
  drafts.template = template;
  let number = template.length - 1;
  while (number >= 0 && template.charCodeAt(number) >= LIST_LEVELS) number--;
  drafts.before = number < 0 ? template : template.slice(0, number);
  drafts.after = number < 0 ? "" : template.slice(number + 1);
  if (number < 0 && drafts.level.type !== tomListBullet) drafts.level.type = template ? tomListBullet : tomListNone;
}

/** A level of the list table in full, from its tape and the state at its end. */
function definedLevel(tape: string, template: string, { char, latinChar, font }: Group, index: number): ListLevel {
  const numbering = parameterOf(tape, "levelnfcn") ?? parameterOf(tape, "levelnfc") ?? 0;
  const isSymbol = font?.isSymbol && char.name !== "";
  const label = [...template].map((character) => {
    const code = character.charCodeAt(0);
    if (code < LIST_LEVELS) return `%${code + 1}`;
    if (code >> 8 !== 0xf0 && !(isSymbol && code < 0x100)) return character;
    return fromSymbolFont(isSymbol ? font.name : "Symbol", code);
  });
  const { name, ...unnamed } = overridesOf(latinChar ?? char, NO_FONT);
  return {
    numerals: numbering === NO_NUMERALS ? "none" : (numberedNumerals()[numbering] ?? "decimal"),
    template: label.join(""),
    start: parameterOf(tape, "levelstartat") ?? 1,
    restartsAfter: parameterOf(tape, "levelnorestart") ? 0 : index,
    isLegal: !!parameterOf(tape, "levellegal"),
    suffix: LEVEL_SUFFIXES[parameterOf(tape, "levelfollow") ?? 0] ?? "tab",
    font:
      !name || tape.includes("\\f= ") || (isSymbol && isMappedSymbolFont(font.name)) ? unnamed : { name, ...unnamed },
  };
}

function openTableLevel(parser: Parser, group: Group): void {
  const drafts = parser.part(Drafts);
  const { list, override } = drafts;
  const change = override?.levels.at(-1);
  const index = change && override ? override.levels.length - 1 : list.levels.length;
  let tape = "";
  group.char = NO_FONT;
  openLevel(parser, tomListNumberAsArabic, (level) => {
    level.kept = { level: definedLevel(tape, drafts.template, group, index), rtf: tape };
    if (!change) list.levels.push(level);
    else Object.assign(change, { level, start: change.start ?? (change.restarts ? level.start : undefined) });
  });
  parser.record((recorded) => {
    tape = parser.portable(recorded);
  }, false);
}

/** Each `\ls` is a definition of the model's. Those of one list share its counter. */
function define({ document }: Parser, { definitions }: Drafts, override: ListOverride): void {
  const { list } = override;
  if (!list?.levels.length || list.isPlain) return;
  const levels = list.levels
    .slice(0, LIST_LEVELS)
    .flatMap((level, i) => (override.levels[i]?.level ?? level).kept ?? []);
  const id = definitions.length + 1;
  list.counter ??= id;
  override.definition = {
    id,
    counter: list.counter,
    levels: levels.map(({ level }) => level),
    startOverrides: levels.map((_, i) => override.levels[i]?.start ?? null),
    retained: retain({ words: list.words, levels } satisfies KeptList),
  };
  definitions.push(override.definition);
  document.definitions.lists = definitions;
}

function changesLevel(change: (level: LevelDraft, value: number) => unknown): Handler {
  return (parser, _, value) => change(parser.part(Drafts).level, value);
}

function setsKind(kindOf: (value: number) => number): Handler {
  return changesLevel((level, value) => {
    // \pnlvlblt and \pnlvlcont outweigh a numbering that follows them.
    if (level.index === undefined || level.type === tomListNumberAsArabic) level.type = kindOf(value);
  });
}

function capturesText(onText: (drafts: Drafts, text: string, group: Group) => unknown): Meaning {
  return (parser, group) => parser.capture((text) => onText(parser.part(Drafts), text, group));
}

export const listWords = (): Words => ({
  ...each(["listtable", "listoverridetable"], (parser) => parser.capture()),
  list(parser) {
    const list: List = { levels: [], numbers: [], words: "" };
    Object.assign(parser.part(Drafts), { list, override: undefined });
    parser.record((tape) => {
      list.words = (tape.includes("\\listhybrid ") ? "\\listhybrid " : "") + groupsOf(tape, "listname").join("");
      list.isPlain = parser.document.isOwn && parameterOf(tape, "listid") === parameterOf(tape, "listtemplateid");
    }, false);
  },
  listid(parser, _, id) {
    const { lists, list, override } = parser.part(Drafts);
    if (override) override.list = lists.get(id);
    else lists.set(id, list);
  },
  listlevel: openTableLevel,
  listoverride(parser, group) {
    const drafts = parser.part(Drafts);
    const override: ListOverride = { levels: [] };
    drafts.override = override;
    group.whenClosed(() => {
      define(parser, drafts, override);
      parser.document.overrides.set(group.list, override);
    });
  },
  listoverridestartat: (parser) => Object.assign(parser.part(Drafts).override?.levels.at(-1) ?? {}, { restarts: true }),
  ...each(["levelnumbers", "listname"], (parser) => parser.capture()),
  lfolevel: (parser) => parser.part(Drafts).override?.levels.push({}),
  ...each(
    ["levelnfc", "levelnfcn"],
    setsKind((numbering) =>
      LEVEL_NUMBERINGS.includes(numbering) ? LEVEL_NUMBERINGS.indexOf(numbering) : tomListNumberAsArabic,
    ),
  ),
  ...each(
    ["leveljc", "leveljcn"],
    changesLevel((level, value) => Object.assign(level, { alignment: clamp(value, 0, 2) })),
  ),
  ...each(["levelstartat", "pnstart"], (parser, _, start) => {
    const { inLevel, level, override } = parser.part(Drafts);
    const target = inLevel ? level : override?.levels.at(-1);
    if (target) target.start = start;
  }),
  leveltext: capturesText(readTemplate),
  ...each(["listtext", "pntext"], (parser) =>
    parser.capture((text) => parser.group.destination || parser.body.setLabel(text)),
  ),

  pn(parser) {
    openLevel(parser, tomListNumberAsArabic, (level) => {
      parser.group.ownList = level;
    });
    const { level } = parser.part(Drafts);
    level.index = 0;
    parser.record((tape) => Object.assign(level, { pn: packed(parser.portable(tape)) }), false);
  },
  pnlvl: changesLevel((level, value) => Object.assign(level, { index: clamp(value, 1, LIST_LEVELS) - 1 })),
  pnlvlblt: changesLevel((level) => Object.assign(level, { type: tomListBullet })),
  pnlvlcont: changesLevel((level) => Object.assign(level, { type: tomListNumberAsArabic | tomListNoNumber })),
  ...byIndex(["pndec", "pnlcltr", "pnucltr", "pnlcrm", "pnucrm"], (i) => setsKind(() => tomListNumberAsArabic + i)),
  ...byIndex(["pnql", "pnqc", "pnqr"], (alignment) => changesLevel((level) => Object.assign(level, { alignment }))),
  pnindent: changesLevel((level, value) => Object.assign(level, { tab: clamp(value, 0, MAX_TWIPS) })),
  pnf(parser, group, number) {
    group.font = parser.part(Drafts).font = parser.fonts.get(number);
  },
  pntxtb: capturesText((drafts, before) => Object.assign(drafts, { before })),
  pntxta: capturesText((drafts, after) => Object.assign(drafts, { after })),
});
