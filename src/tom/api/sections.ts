import { invalidArgument, toBoolean, toBounded } from "../../arguments.js";
import {
  tomEvenPagesFooterStory,
  tomEvenPagesHeaderStory,
  tomFirstPageFooterStory,
  tomFirstPageHeaderStory,
  tomPrimaryFooterStory,
  tomPrimaryHeaderStory,
} from "../../constants.js";
import { TomError } from "../../error.js";
import type { SectionBreak } from "../../model/anchor.js";
import { SECTION_STARTS, type SectionFormat } from "../../model/section.js";
import type { LiveAnchor } from "../../story/anchor-list.js";
import { formatOfNewText, replaceText } from "../../story/editing.js";
import { removeStories } from "../../story/ownership.js";
import type { Story } from "../../story/story.js";
import { addStyledStory } from "../editing/styles.js";
import { TWIPS_PER_POINT, toTwips } from "../formatting/format-property.js";
import { type Check, type Checks, oneOf } from "../formatting/records.js";
import { cached } from "../parts/cache.js";
import {
  addBreak,
  changeSection,
  formatSection,
  lastSection,
  ownHeader,
  sectionAt,
  sectionBreaks,
  sectionIndexAt,
  setHeader,
} from "../parts/sections.js";
import type { DocumentState } from "../state/state.js";
import { edit, rangeOverText, toOwnCursor } from "./anchored.js";
import { gone, liveRecord, TextCollection } from "./collection.js";
import { createRange, type TextRange } from "./range.js";

/** Where a section begins. */
export type SectionStart = SectionFormat["start"];

/** A section's paper, margins and columns. Lengths are points. Each write is one undo step. */
export interface PageSetup {
  /** The paper's width. */
  pageWidth: number;
  /** The paper's height. */
  pageHeight: number;
  /** Changing it turns the paper. */
  orientation: "portrait" | "landscape";
  /** From the paper's left edge to the text. */
  leftMargin: number;
  /** From the paper's top to the text. A negative one holds even if the header is taller. */
  topMargin: number;
  /** From the paper's right edge to the text. */
  rightMargin: number;
  /** As `topMargin`. */
  bottomMargin: number;
  /** Added to the margin for binding. */
  gutter: number;
  /** From the paper's top to the header. */
  headerDistance: number;
  /** From the paper's bottom to the footer. */
  footerDistance: number;
  /** From 1 to 45. Setting it, or `columnSpacing`, makes the columns equal. */
  columnCount: number;
  /** The space between columns. */
  columnSpacing: number;
  /** Where the section begins. */
  sectionStart: SectionStart;
  /** Whether its first page has a header and a footer of its own. */
  differentFirstPageHeaderFooter: boolean;
  /** Whether even pages have theirs. It holds for the whole document. */
  oddAndEvenPagesHeaderFooter: boolean;
}

const MAX_COLUMNS = 45;
const toSectionStart = oneOf<SectionStart>(...SECTION_STARTS);

function lengthFrom(least?: number): Check<number> {
  return (value, name) => toTwips(value, name, TWIPS_PER_POINT, least);
}

/** Lengths come out as twips. */
const PAGE_SETUP: Checks<PageSetup> = {
  pageWidth: lengthFrom(144),
  pageHeight: lengthFrom(144),
  orientation: oneOf("portrait", "landscape"),
  leftMargin: lengthFrom(0),
  topMargin: lengthFrom(),
  rightMargin: lengthFrom(0),
  bottomMargin: lengthFrom(),
  gutter: lengthFrom(0),
  headerDistance: lengthFrom(0),
  footerDistance: lengthFrom(0),
  columnCount: (value, name) => toBounded(value, name, 1, MAX_COLUMNS),
  columnSpacing: lengthFrom(0),
  sectionStart: toSectionStart,
  differentFirstPageHeaderFooter: toBoolean,
  oddAndEvenPagesHeaderFooter: toBoolean,
};

function readSetup(main: Story, section: number, key: keyof PageSetup): unknown {
  const { format } = sectionAt(main, section);
  if (key === "oddAndEvenPagesHeaderFooter") return main.document.definitions.differentEvenPages;
  if (key === "differentFirstPageHeaderFooter") return format.differentFirstPage;
  if (key === "orientation") return format.isLandscape ? "landscape" : "portrait";
  if (key === "sectionStart") return format.start;
  return key === "columnCount" ? format[key] : format[key] / TWIPS_PER_POINT;
}

function writeSetup(main: Story, section: number, key: keyof PageSetup, value: unknown): void {
  const { pageWidth, pageHeight, isLandscape } = sectionAt(main, section).format;
  const set = (changes: object): void => formatSection(main, section, changes);
  if (key === "oddAndEvenPagesHeaderFooter") main.document.changeDefinitions({ differentEvenPages: value as boolean });
  else if (key === "differentFirstPageHeaderFooter") set({ differentFirstPage: value });
  else if (key === "sectionStart") set({ start: value });
  else if (key === "columnCount" || key === "columnSpacing") set({ [key]: value, columns: [] });
  else if (key !== "orientation") set({ [key]: value });
  else if (isLandscape !== (value === "landscape")) {
    const [short, long] = [Math.min(pageWidth, pageHeight), Math.max(pageWidth, pageHeight)];
    set({ isLandscape: !isLandscape, pageWidth: isLandscape ? short : long, pageHeight: isLandscape ? long : short });
  }
}

/** Which pages a header or a footer is for. The primary one serves those that have no other. */
export type HeaderKind = "primary" | "firstPage" | "evenPages";

const HEADER_KINDS: readonly HeaderKind[] = ["primary", "firstPage", "evenPages"];
const STORY_TYPES = {
  header: [tomPrimaryHeaderStory, tomFirstPageHeaderStory, tomEvenPagesHeaderStory],
  footer: [tomPrimaryFooterStory, tomFirstPageFooterStory, tomEvenPagesFooterStory],
};

/** A header or a footer that a section shows. */
export interface TextHeaderFooter {
  /** Which pages it is for. */
  readonly kind: HeaderKind;
  /** A range over its text, without the final paragraph mark. */
  readonly range: TextRange;
  /** Whether it is an earlier section's, which this one shares. */
  readonly linkToPrevious: boolean;
}

function shownHeaders(main: DocumentState, section: number, types: readonly number[]): TextHeaderFooter[] {
  return HEADER_KINDS.flatMap((kind, i) => {
    let owner = section;
    while (owner > 0 && !ownHeader(main.story, owner, types[i])) owner--;
    const story = ownHeader(main.story, owner, types[i]);
    if (!story) return [];
    return { kind, range: rangeOverText(main, story), linkToPrevious: owner < section };
  });
}

/** The headers, or the footers, that a section has or shares, by position or by kind. */
export class TextHeadersFooters extends TextCollection<TextHeaderFooter> {
  readonly #main: Story;
  readonly #section: () => number;
  readonly #part: "header" | "footer";

  /** @internal */
  constructor(main: DocumentState, section: () => number, part: "header" | "footer") {
    const items = (): TextHeaderFooter[] => shownHeaders(main, section(), STORY_TYPES[part]);
    super(items, (name) => items().find(({ kind }) => kind.toLowerCase() === name.toLowerCase()));
    this.#main = main.story;
    this.#section = section;
    this.#part = part;
  }

  /** The section's own one of a kind. If it has none, an empty one is added, and the switch that shows it is turned on. */
  add(kind: HeaderKind = "primary"): TextHeaderFooter {
    const [main, section, type] = [this.#main, this.#section(), this.#typeOf(kind)];
    if (!ownHeader(main, section, type)) {
      edit(main, () => setHeader(main, section, type, addStyledStory(main, type, "", this.#part)));
    }
    return this.item(kind);
  }

  /** Removes the section's own one of a kind, if it has one. It then shares the previous section's. */
  delete(kind: HeaderKind = "primary"): void {
    const [main, section, type] = [this.#main, this.#section(), this.#typeOf(kind)];
    edit(main, () => {
      const own = ownHeader(main, section, type);
      if (!own) return;
      setHeader(main, section, type, null);
      removeStories(main.document, [own.index]);
    });
  }

  #typeOf(kind: unknown): number {
    return STORY_TYPES[this.#part][HEADER_KINDS.indexOf(oneOf(...HEADER_KINDS)(kind, "kind"))];
  }
}

/** Whole paragraphs of the main story that share a page setup, headers and footers. */
export class TextSection {
  readonly #main: DocumentState;
  /** Null for whichever section is the last. */
  readonly #end: LiveAnchor<SectionBreak> | null;

  /** @internal */
  constructor(main: DocumentState, end: LiveAnchor<SectionBreak> | null) {
    this.#main = main;
    this.#end = end;
  }

  /** @internal */
  get isAlive(): boolean {
    return this.#end?.list !== null && this.#main.story.isAlive;
  }

  /** Its position among the sections, from 1. */
  get index(): number {
    if (!this.isAlive) throw gone("section");
    const { story } = this.#main;
    return sectionIndexAt(story, this.#end?.start ?? story.length - 1) + 1;
  }

  /** A new range over its paragraphs. */
  get range(): TextRange {
    const { story } = this.#main;
    const start = sectionBreaks(story)[this.index - 2]?.end ?? 0;
    return createRange(this.#main, this.#end?.end ?? story.length, start);
  }

  /** Its paper, margins and columns, attached to it. */
  get pageSetup(): PageSetup {
    const { story } = this.#main;
    return liveRecord(
      PAGE_SETUP,
      (key) => readSetup(story, this.index - 1, key),
      (key, value) => edit(story, () => writeSetup(story, this.index - 1, key, value)),
    );
  }

  /** Its headers. */
  get headers(): TextHeadersFooters {
    return new TextHeadersFooters(this.#main, () => this.index - 1, "header");
  }

  /** Its footers. */
  get footers(): TextHeadersFooters {
    return new TextHeadersFooters(this.#main, () => this.index - 1, "footer");
  }
}

function sectionNumbered(main: DocumentState, section: number): TextSection {
  return new TextSection(main, section < lastSection(main.story) ? sectionBreaks(main.story)[section] : null);
}

const sectionsOf = cached((main: DocumentState) =>
  Array.from({ length: lastSection(main.story) + 1 }, (_, section) => sectionNumbered(main, section)),
);

/** Gives the position after a paragraph mark at `cp` that can end a section, adding one if it must. */
function markBefore(story: Story, cp: number): number {
  const { text, paras } = story;
  const { role, tableDepth } = paras.at(cp);
  const followsRow = cp > 0 && paras.at(cp - 1).tableDepth > 0;
  if (tableDepth > 0 && (tableDepth > 1 || role !== "rowStart" || followsRow)) {
    throw new TomError("E_INVALIDARG", "a table cannot hold a section break");
  }
  const followsText = cp > 0 && text.paragraphStart(cp, true) === cp && !followsRow;
  if (followsText && sectionIndexAt(story, cp - 1) === sectionIndexAt(story, cp)) return cp;
  return replaceText(story, cp, cp, "\r", formatOfNewText(story, cp, cp, "auto")) + 1;
}

/** A document's sections. There is always one. */
export class TextSections extends TextCollection<TextSection> {
  readonly #main: DocumentState;

  /** @internal */
  constructor(main: DocumentState) {
    super(() => sectionsOf(main));
    this.#main = main;
  }

  /**
   * Begins a section at a range's start, splitting a paragraph if it must, and returns it. It has the page setup of the
   * one that it was part of, and shares that one's headers and footers. Deleting the mark before it joins them again.
   */
  add(range: TextRange, start: SectionStart = "newPage"): TextSection {
    const cursor = toOwnCursor(this.#main, range);
    const { story } = cursor;
    if (story.index !== 0) throw invalidArgument("range", "in the main story", range);
    return edit(story, () => {
      const end = markBefore(story, cursor.start);
      const section = sectionIndexAt(story, end);
      const whole = sectionAt(story, section);
      changeSection(story, section, {
        stories: [],
        format: { ...whole.format, start: toSectionStart(start, "start") },
      });
      addBreak(story, end, whole);
      return sectionNumbered(this.#main, section + 1);
    });
  }
}
