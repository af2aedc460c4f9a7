// A story's pages, found as far as they are asked for.
//
// A page depends only on where it starts. So only the starts are kept, and after an edit pages are set again until one
// ends where the next is known to start.

import { FF } from "../../model/characters.js";
import type { Story } from "../../story/story.js";
import type { Measurer } from "../measurer.js";
import { NoteLabels, type RestartFinder } from "../note-labels.js";
import type { Source } from "../passage.js";
import type { LayoutOptions } from "../types.js";
import type { Body } from "./body.js";
import { type Bounds, cursorAt, firstCpOf } from "./content.js";
import { type FieldResolver, fieldText, fieldValuesIn, type PageNumber } from "./fields.js";
import { numberLines } from "./line-numbers.js";
import { MarginSetter } from "./margins.js";
import type { TextOf } from "./notes.js";
import { PageRecord, type PageStart, sameStart } from "./page-record.js";
import { asPrinted } from "./printed-formats.js";
import { type PageSetup, type Section, Sections } from "./sections.js";
import { setBody } from "./settle.js";
import { type Sheet, stackLayers } from "./sheet.js";

/** How many pages keep their lines. The others are set again when they are drawn. */
const MOST_KEPT_BODIES = 256;
/** Page numbers in the text may move the pages that they refer to. After this many rounds they stay as they are. */
const MOST_ROUNDS = 3;

/** Calls that lay out must run inside the measurer's `using`. It does not follow edits by itself. */
export class Pagination {
  readonly story: Story;
  readonly measurer: Measurer;
  readonly notes: NoteLabels;
  /** Those from `#settled` on may be wrong, and the last of those may not be the last page. */
  protected records: PageRecord[] = [];
  /** Whether its pages are drawn again and again, as in a view. */
  protected isRedrawn = false;
  readonly #options: LayoutOptions;
  readonly #setup: PageSetup;
  /** Those of odd pages, which serve too where margins do not matter, and those of even ones. */
  #sections!: Sections;
  #evenSections!: Sections;
  #settled = 0;
  readonly #bodies = new Map<PageRecord, Body>();
  /** The space that each header and footer leaves, by section. */
  readonly #spaces = new Map<string, Bounds>();
  readonly #margins = new MarginSetter();
  /** The totals and the pages of bookmarks, as the last complete count found them. */
  #totals: Map<string, PageNumber> | null = null;
  #hasTrueTotals = false;
  /** A page is often asked several questions in a row. */
  #lastSheet: { readonly inputs: readonly unknown[]; readonly sheet: Sheet } | null = null;

  constructor(
    story: Story,
    measurer: Measurer,
    setup: PageSetup,
    shown: Pick<LayoutOptions, "password" | "shownFormats"> = {},
  ) {
    this.story = story;
    this.measurer = measurer;
    this.notes = new NoteLabels(story);
    this.#setup = setup;
    this.#options = {
      password: shown.password,
      shownFormats: setup.isBare ? shown.shownFormats : asPrinted(story, shown.shownFormats),
      width: Infinity,
      wrap: true,
      page: { hasMargins: !setup.isBare },
    };
    this.reset();
  }

  /** Forgets every page. */
  protected reset(): void {
    this.#sections = new Sections(this.story, this.#setup);
    const isMirrored = this.story.document.definitions.binding === "mirrored";
    this.#evenSections = isMirrored ? new Sections(this.story, this.#setup, true) : this.#sections;
    const number = this.#sections.at(0).format.pageNumberStart ?? 1;
    const start = { cursor: cursorAt(0), footnotes: [], endnotes: [], runsOver: false };
    this.records = [new PageRecord({ ...start, number, opensSection: true, isBlank: false, linesBefore: 0 }, 0)];
    this.#settled = 0;
    this.#hasTrueTotals = false;
    this.#bodies.clear();
    this.#spaces.clear();
  }

  /** Has a page set again when it is next needed. */
  protected invalidate(index: number): void {
    const record = this.records[index];
    record.isStale = true;
    this.#bodies.delete(record);
    this.#settled = Math.min(this.#settled, index);
    this.#hasTrueTotals = false;
  }

  /** Drops the lines of the pages that start after `cp`. */
  protected dropBodiesAfter(cp: number): void {
    for (const record of this.#bodies.keys()) if (record.cp > cp) this.#bodies.delete(record);
  }

  /** Measures the headers and footers again, and says whether they leave the body the same space as before. */
  protected keepsSpaces(): boolean {
    const old = new Map(this.#spaces);
    const edges = ({ top, bottom, obstacles }: Bounds) => [
      top,
      bottom,
      ...obstacles.flatMap((each) => [each.left, each.top]),
    ];
    this.#spaces.clear();
    for (const record of this.records) if (!record.isStale) this.#spaceOf(record.position);
    return [...this.#spaces].every(([key, space]) => {
      const [before, after] = [edges(old.get(key) ?? space), edges(space)];
      return before.length === after.length && before.every((edge, at) => edge === after[at]);
    });
  }

  /** Called for each story but the main one that a page is set from. */
  protected willRead(_story: Story): void {}

  /** False if a page is only a text area. */
  get hasPaper(): boolean {
    return !this.#setup.isBare;
  }

  /** The number of pages, if those that have not been set are like those that have. It sets only the first. */
  get estimatedCount(): number {
    this.has(0);
    const { records, story } = this;
    const { cp, isStale } = records[records.length - 1];
    if (!isStale || cp === 0) return records.length;
    return Math.max(records.length, Math.ceil(((records.length - 1) * story.length) / cp));
  }

  /** Whether there is a page of this index. It sets the pages up to it. */
  has(index: number): boolean {
    while (this.#settled <= index && this.#settled < this.records.length) {
      if (this.records[this.#settled].isStale) this.#set(this.#settled);
      this.#settled++;
    }
    return index < this.records.length;
  }

  /** Sets every page, gives the fields that count pages their true values, and returns the number of pages. */
  complete(): number {
    this.has(Infinity);
    for (let round = 0; !this.#hasTrueTotals && round < MOST_ROUNDS; round++) {
      this.#totals = this.#countTotals();
      this.#hasTrueTotals = true;
      for (const [index, record] of this.records.entries()) {
        const resolve = this.#resolverOf(record.position);
        if ([...record.fields].some(([code, text]) => fieldText(code, resolve) !== text)) this.invalidate(index);
      }
      this.has(Infinity);
    }
    this.#hasTrueTotals = true;
    return this.records.length;
  }

  /** What is known of a page that `has` has found. */
  summaryOf(index: number) {
    const { cp, columnOffsets, position } = this.records[index];
    const { paper } = this.#sections.at(position.cursor.cp);
    return {
      start: cp,
      end: this.records[index + 1]?.cp ?? this.story.length,
      width: paper.right,
      height: paper.bottom,
      number: this.#numberOf(position),
      columnStarts: columnOffsets.map((offset) => cp + offset),
    };
  }

  /** The index of the page that shows the main text at `cp`. */
  indexOf(cp: number): number {
    const unit = Math.min(cp, this.story.length - 1);
    for (let next = this.#settled; next < this.records.length && this.records[next].cp <= unit; ) this.has(next++);
    let index = 0;
    for (let high = this.#settled; index + 1 < high; ) {
      const middle = (index + high) >> 1;
      if (this.records[middle].cp <= unit) index = middle;
      else high = middle;
    }
    if (this.story.paras.at(unit).tableDepth === 0) return index;
    // The cells of a row that is split go on side by side, so their text is not in the order of the pages.
    const shows = (at: number) =>
      this.#bodyOf(at).contents.some(
        ({ source, slots }) => source.story === this.story && slots.some(({ start, end }) => start <= cp && cp < end),
      );
    const isInRow = (at: number) => this.has(at) && this.records[at].position.cursor.cells !== null;
    if ((!isInRow(index) && !isInRow(index + 1)) || shows(index)) return index;
    for (let at = index; isInRow(at); at--) if (shows(at - 1)) return at - 1;
    for (let at = index + 1; isInRow(at); at++) if (shows(at)) return at;
    return index;
  }

  /** A page that `has` has found, with its header and footer. */
  sheetOf(index: number): Sheet {
    const { position } = this.records[index];
    if (position.isBlank) return { layers: [], rules: [] };
    const body = this.#bodyOf(index);
    const inputs = [body, this.#totals, this.story.revision, this.measurer.generation];
    if (this.#lastSheet?.inputs.every((input, at) => input === inputs[at])) return this.#lastSheet.sheet;
    const resolve = this.#resolverOf(position);
    const textOf = this.#textsWith(position, (code) => fieldText(code, resolve));
    const layers = stackLayers(textOf, this.#setMargins(position, textOf).contents, body.contents, this.isRedrawn);
    this.#lastSheet = { inputs, sheet: { layers, rules: body.rules } };
    return this.#lastSheet.sheet;
  }

  #bodyOf(index: number): Body {
    const record = this.records[index];
    return this.#bodies.get(record) ?? this.#setBody(record);
  }

  #sectionsOf(number: number): Sections {
    return number % 2 ? this.#sections : this.#evenSections;
  }

  #numberOf({ number, cursor }: PageStart): PageNumber {
    return { number, numerals: this.#sections.at(cursor.cp).format.pageNumerals ?? "decimal" };
  }

  #resolverOf(position: PageStart): FieldResolver {
    const { index } = this.#sections.at(position.cursor.cp);
    return (name, bookmark) => {
      if (name === "PAGE") return this.#numberOf(position);
      if (name === "SECTION") return { number: index + 1, numerals: "decimal" };
      const detail = name === "SECTIONPAGES" ? index : name === "PAGEREF" ? bookmark.toLowerCase() : "";
      return this.#totals?.get(`${name} ${detail}`) ?? null;
    };
  }

  #countTotals(): Map<string, PageNumber> {
    const totals = new Map<string, PageNumber>();
    const count = (key: string) => totals.set(key, { number: (totals.get(key)?.number ?? 0) + 1, numerals: "decimal" });
    for (const { position, lastSection } of this.records) {
      count("NUMPAGES ");
      if (position.isBlank) continue;
      for (let at = this.#sections.at(position.cursor.cp).index; at <= lastSection; at++) count(`SECTIONPAGES ${at}`);
    }
    for (const { data, start, end } of this.story.anchors?.anchors() ?? []) {
      if (data.kind !== "bookmark") continue;
      // A heading that starts with a page break is on the page after it.
      const cp = this.story.text.unitAt(start) === FF && end > start + 1 ? start + 1 : start;
      totals.set(`PAGEREF ${data.name.toLowerCase()}`, this.#numberOf(this.records[this.indexOf(cp)].position));
    }
    return totals;
  }

  #textsWith(
    { cursor }: PageStart,
    textOfField: (code: string) => string | null,
    onStory?: (story: Story) => void,
  ): TextOf {
    const restartBefore: RestartFinder = (restart, cp) =>
      restart === "page" ? firstCpOf(cursor) : this.#sections.startOf(this.#sections.at(cp));
    const mainNotes = { all: () => this.notes.all(), at: (cp: number) => this.notes.at(cp, restartBefore) };
    return (story, label = "") => {
      const isMain = story === this.story;
      if (!isMain) this.willRead(story);
      if (!isMain) onStory?.(story);
      const notes = isMain ? mainNotes : new NoteLabels(story);
      const source: Source = { story, measurer: this.measurer, options: this.#options, notes };
      return { source, label, fieldsIn: (start, end) => fieldValuesIn(story, start, end, textOfField) };
    };
  }

  #setMargins(position: PageStart, textOf: TextOf): ReturnType<MarginSetter["set"]> {
    return this.#margins.set(this.story, this.#sectionsOf(position.number), position, textOf);
  }

  #spaceOf(position: PageStart): Bounds {
    const key = `${this.#sections.at(position.cursor.cp).index} ${position.opensSection} ${position.number % 2}`;
    const space =
      this.#spaces.get(key) ??
      this.#setMargins(
        position,
        this.#textsWith(position, () => null),
      ).space;
    this.#spaces.set(key, space);
    return space;
  }

  #setBody(record: PageRecord): Body {
    const { position } = record;
    const resolve = this.#resolverOf(position);
    const fields = new Map<string, string | null>();
    const stories = new Set<Story>([...position.footnotes, ...position.endnotes].map(({ story }) => story));
    const textOfField = (code: string) => {
      fields.set(code, fieldText(code, resolve));
      return fields.get(code) ?? null;
    };
    const textOf = this.#textsWith(position, textOfField, (story) => stories.add(story));
    const sections = this.#sectionsOf(position.number);
    const body = setBody({ story: this.story, sections, textOf, bounds: this.#spaceOf(position) }, position);
    record.linesAfter = this.#setup.isBare ? 0 : numberLines(this.story, sections, position, body);
    record.fields = fields;
    record.stories = [...stories];
    if (this.#bodies.size >= MOST_KEPT_BODIES) this.#bodies.delete(this.#bodies.keys().next().value as PageRecord);
    this.#bodies.set(record, body);
    return body;
  }

  /** Where the page after a body starts; null after the last. */
  #startAfter(start: PageStart, { next, lastSection, endsSection }: Body, linesBefore: number): PageStart | null {
    const isOver = next.cursor.cp >= this.story.length;
    if (isOver && next.footnotes.length + next.endnotes.length === 0) return null;
    const opensSection = endsSection && !isOver;
    const restartOf = ({ format }: Section) => format.pageNumberStart ?? null;
    // A section that began in the middle of the page has counted it as its first.
    const last =
      (lastSection.index !== this.#sections.at(start.cursor.cp).index ? restartOf(lastSection) : null) ?? start.number;
    const following = this.#sections.at(next.cursor.cp);
    const restart = opensSection ? restartOf(following) : null;
    // A section that restarts its numbers keeps to its side of the sheet only if the sides differ.
    const keepsSide = restart === null || this.story.document.definitions.differentEvenPages;
    const isBlank =
      opensSection &&
      keepsSide &&
      !this.#setup.isBare &&
      following.format.start === (last % 2 ? "oddPage" : "evenPage");
    const number = (isBlank ? null : restart) ?? last + 1;
    return { ...next, number, opensSection, isBlank, linesBefore };
  }

  #set(index: number): void {
    const { records } = this;
    const record = records[index];
    const start = record.position;
    let next: PageStart | null;
    if (start.isBlank) {
      const number = this.#sections.at(start.cursor.cp).format.pageNumberStart ?? start.number + 1;
      next = { ...start, number, isBlank: false };
    } else {
      const body = this.#setBody(record);
      next = this.#startAfter(start, body, record.linesAfter);
      record.reach = Math.max(body.reach, body.next.cursor.cp);
      record.columnOffsets = body.columnStarts.map((cp) => Math.max(0, cp - record.cp));
      record.lastSection = body.lastSection.index;
    }
    record.isStale = false;
    const old = records[index + 1];
    if (!next) records.length = index + 1;
    else if (!old || old.isStale || !sameStart(old.position, next)) {
      this.#bodies.delete(old);
      records[index + 1] = new PageRecord(next, record.cp);
    }
  }
}
