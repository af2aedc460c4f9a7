// The control words of sections: paper, margins, columns, headers and footers.

import { tomEvenPagesHeaderStory, tomPrimaryFooterStory, tomPrimaryHeaderStory } from "../../../../constants.js";
import type { SectionBreak } from "../../../../model/anchor.js";
import { MAX_TWIPS, sameContent } from "../../../../model/para-format.js";
import { DEFAULT_SECTION, type SectionFormat } from "../../../../model/section.js";
import { clamp } from "../../../../numbers.js";
import type { KeptSection } from "../../common/kept.js";
import { extended, parameterOf, retain } from "../../common/tape.js";
import { HEADER_WORDS, PAGE_NUMERALS, PAGE_SIZES, SECTION_STARTS } from "../../common/vocabulary.js";
import type { Draft } from "../document-draft.js";
import type { Group } from "../group.js";
import { pageBordersIn } from "../page-decor.js";
import type { Handler, Parser, Words } from "../parser.js";
import { byEntry, byIndex } from "../word-lists.js";

/** What RTF has where a file that describes its page does not say. */
const SIDE_MARGINS = { leftMargin: 1800, rightMargin: 1800 };
const MAX_COLUMNS = 45;

class Sections {
  /** What the document says for all sections, and what the current one says itself. */
  readonly shared: Partial<Draft<SectionFormat>> = {};
  own: Partial<Draft<SectionFormat>> = {};
  columns: { width: number; spaceAfter: number }[] = [];
  column = 0;
  /** The current section's words that are only kept. */
  words = "";
  /** The index of its story of each type. */
  readonly stories = new Map<number, number>();
  /** The sizes that the file has given anywhere. */
  readonly said = new Set<string>();
}

function inMain(act: (sections: Sections, value: number, parser: Parser, group: Group) => void): Handler {
  return (parser, group, value) => {
    if (parser.story === parser.main && !group.destination) act(parser.part(Sections), value, parser, group);
  };
}

function baseFormat({ said }: Sections): SectionFormat {
  return said.size > 0 ? { ...DEFAULT_SECTION, ...SIDE_MARGINS } : DEFAULT_SECTION;
}

/** What a section's kept words say of its pages. They are written again as they are. */
function pagingOf(words: string): Partial<SectionFormat> {
  const has = (word: string) => words.includes(`\\${word} `);
  const numerals = Object.keys(PAGE_NUMERALS).find(has);
  const linePitch = /\\sectspecify(l|cl|genN?) /.test(words) ? parameterOf(words, "sectlinegrid") : undefined;
  const countBy = parameterOf(words, "linemod") ?? 0;
  return {
    ...(has("pgnrestart") && { pageNumberStart: clamp(parameterOf(words, "pgnstarts") ?? 1, 0, 2 ** 30) }),
    ...(numerals && { pageNumerals: PAGE_NUMERALS[numerals] }),
    ...((has("vertalc") || has("vertalb")) && { verticalAlignment: has("vertalc") ? "center" : "bottom" }),
    ...(linePitch && { linePitch: clamp(linePitch, 0, MAX_TWIPS) }),
    ...(has("linebetcol") && { hasColumnRule: true }),
    ...pageBordersIn(words),
    ...(countBy > 0 && {
      lineNumbers: {
        start: clamp(parameterOf(words, "linestarts") ?? 1, 0, 0x7fff),
        countBy: Math.min(countBy, 0x7fff),
        distance: clamp(parameterOf(words, "linex") ?? 0, 0, MAX_TWIPS),
        restart: has("linecont") ? "never" : has("linerestart") ? "section" : "page",
      },
    }),
  };
}

/** The current section's anchor. The next one has the same format, but not its headers and footers. */
function takeSection(parser: Parser): SectionBreak {
  const sections = parser.part(Sections);
  const { shared, own, columns, stories } = sections;
  const format = { ...baseFormat(sections), ...shared, ...own };
  format.columnCount = clamp(format.columnCount, 1, MAX_COLUMNS);
  format.isLandscape = own.isLandscape ?? (format.isLandscape && format.pageWidth > format.pageHeight);
  const sized = columns.filter(({ width }) => width > 0).map((column) => ({ ...column }));
  if (sized.length === format.columnCount) format.columns = sized;
  const kept: KeptSection = { words: parser.portable(sections.words), followsMark: parser.main.endsWithPar };
  const loss = /\\linemod[1-9]/.test(kept.words) ? "Line numbers are left out." : "";
  Object.assign(format, pagingOf(kept.words));
  const anchor: SectionBreak = {
    kind: "section",
    format,
    stories: [...stories.values()],
    retained: retain(kept, loss),
  };
  stories.clear();
  return anchor;
}

/** The anchor for the final mark, unless that would say nothing. */
export function lastSection(parser: Parser): SectionBreak | undefined {
  const sections = parser.part(Sections);
  const base = baseFormat(sections);
  const unsaid = PAGE_SIZES.filter(([key]) => !sections.said.has(key));
  parser.document.kept.unsaid = Object.fromEntries(unsaid.map(([key]) => [key, base[key]]));
  const anchor = takeSection(parser);
  return sections.words || anchor.stories.length > 0 || !sameContent(anchor.format, DEFAULT_SECTION)
    ? anchor
    : undefined;
}

/** Until content follows, unknown words are the section's. */
function keepWords(sections: Sections, { main }: Parser): void {
  main.onUnknown = (tape) => {
    if (!tape.includes("rsid")) sections.words = extended(sections.words, tape);
  };
}

function opensHeader(type: number): Handler {
  return (parser, group) => {
    const { document, main } = parser;
    if (parser.story !== main || group.destination) return parser.lexer.skipToClose();
    parser.openStory((body) => {
      const { stories } = parser.part(Sections);
      document.stories.delete(stories.get(type) ?? 0);
      stories.set(type, document.addStory(type, body.finish(group.char)));
    });
  };
}

function setsOwn<Key extends keyof SectionFormat>(key: Key, of: (parser: Parser) => SectionFormat[Key]): Handler {
  return inMain(({ own }, _, parser) => {
    own[key] = of(parser);
  });
}

function setsColumn(key: "width" | "spaceAfter"): Handler {
  return inMain(({ columns, column }, twips) => {
    columns[column] ??= { width: 0, spaceAfter: 0 };
    columns[column][key] = clamp(twips, 0, MAX_TWIPS);
  });
}

function sizeWords(): Words {
  const words: Words = {};
  for (const [key, ...names] of PAGE_SIZES) {
    names.forEach((name, isShared) => {
      words[name as string] = inMain((sections, twips) => {
        if (key.startsWith("page") && twips <= 0) return;
        // A top or bottom margin is negative if the header may not push the text away.
        (isShared ? sections.shared : sections.own)[key] = clamp(
          twips,
          /^(top|bot)/.test(key) ? -MAX_TWIPS : 0,
          MAX_TWIPS,
        );
        sections.said.add(key);
      });
    });
  }
  return words;
}

export const sectionWords = (): Words => ({
  sect: inMain((sections, _, parser, group) => {
    parser.main.endSection(takeSection(parser), group);
    keepWords(sections, parser);
  }),
  sectd: inMain((sections, _, parser) => {
    Object.assign(sections, { own: {}, columns: [], column: 0, words: "" });
    keepWords(sections, parser);
  }),
  // Our own: a paragraph's mark where other programs see one anyway, at the end of a section or a note.
  tommark(parser) {
    parser.endParagraph();
    parser.story.impliedMark = parser.story.additions;
  },
  ...sizeWords(),
  ...byEntry(SECTION_STARTS, (start) => setsOwn("start", () => start)),
  landscape: inMain(({ shared }, _, { isOn }) => {
    shared.isLandscape = isOn;
  }),
  lndscpsxn: setsOwn("isLandscape", ({ isOn }) => isOn),
  titlepg: setsOwn("differentFirstPage", ({ isOn }) => isOn),
  colno: inMain((sections, number) => {
    sections.column = clamp(number, 1, MAX_COLUMNS) - 1;
  }),
  colw: setsColumn("width"),
  colsr: setsColumn("spaceAfter"),
  ...byIndex(HEADER_WORDS, (index) => opensHeader(tomEvenPagesHeaderStory + index)),
  header: opensHeader(tomPrimaryHeaderStory),
  footer: opensHeader(tomPrimaryFooterStory),
});
