// The body of one page: bands of columns, one for each section on it, and the notes below them.

import { tomEndnotesStory, tomFootnotesStory } from "../../constants.js";
import type { InlineObject } from "../../model/inline-object.js";
import type { Story } from "../../story/story.js";
import { TWIPS_PER_PIXEL } from "../fonts.js";
import type { Rect } from "../types.js";
import { fill } from "./column.js";
import {
  type Bounds,
  boundsIn,
  type Content,
  type Cursor,
  cursorAt,
  firstCpOf,
  type Note,
  type PlacedFloat,
} from "./content.js";
import { isObstacle, MOST_OBSTACLES } from "./floats.js";
import { Footnotes, setFootnotes, setNotes, type TextOf } from "./notes.js";
import type { Section, Sections } from "./sections.js";

/** Where the text and its notes go on. */
export interface Position {
  /** Its cp is the story's length once only notes are left. */
  readonly cursor: Cursor;
  readonly footnotes: readonly Note[];
  readonly endnotes: readonly Note[];
  /** Whether the text ran over from the column before, and no break was asked for. */
  readonly runsOver: boolean;
}

export interface Body {
  readonly contents: readonly Content[];
  readonly rules: readonly Rect[];
  /** The cp at which each column starts. */
  readonly columnStarts: readonly number[];
  readonly next: Position;
  /** The last section that has text on the page, and whether it ends there. */
  readonly lastSection: Section;
  readonly endsSection: boolean;
  /** The page depends on no main text after this. */
  readonly reach: number;
}

/** What a page's body is made from. */
export interface BodySetting {
  readonly story: Story;
  readonly sections: Sections;
  readonly textOf: TextOf;
  /** The space between the header and the footer, and their floats. */
  readonly bounds: Bounds;
}

/** A section's columns, side by side. */
interface Band {
  readonly contents: Content[];
  readonly rules: Rect[];
  readonly columnStarts: number[];
  /** Each column's footnotes, and the space below its text. */
  readonly feet: { readonly notes: readonly Note[]; readonly bounds: Bounds }[];
  bottom: number;
  next: Position;
  isDone: boolean;
  endsPage: boolean;
}

/** Columns are balanced to within this height. */
const BALANCE_STEP = 2;
const COLUMN_RULE = 2 / 3;
const VERTICAL_SHARES = { top: 0, center: 0.5, bottom: 1 };
const NO_NOTE_SPACE = { height: 0, heightWith: () => 0, add() {} };

export class BodySetter {
  readonly #setting: BodySetting;
  #obstacles: readonly PlacedFloat[];
  readonly #deferredAnchor: number;
  #reach = 0;
  /** The floats that text has gone round, though their anchors did not fit. */
  readonly stranded: PlacedFloat[] = [];

  constructor(setting: BodySetting, obstacles: readonly PlacedFloat[], deferredAnchor: number) {
    this.#deferredAnchor = deferredAnchor;
    this.#setting = setting;
    this.#obstacles = obstacles;
  }

  set(start: Position): Body {
    const { story, sections, textOf, bounds } = this.#setting;
    const contents: Content[] = [];
    const rules: Rect[] = [];
    const columnStarts: number[] = [];
    let section = sections.at(start.cursor.cp);
    let footnotes = start.footnotes;
    let position: Position = { ...start, footnotes: [] };
    let band: Band;
    /** Whether nothing of a continuous section fits, so that it starts the next page after all. */
    let isPutOff = false;
    let { top } = bounds;
    for (let isFirst = true; ; isFirst = false) {
      const end = sections.endOf(section);
      const following = end < story.length ? sections.at(end) : null;
      const runsOn = following !== null && sharesPage(section, following);
      band = this.#setBand(section, position, footnotes, top, bounds.bottom, isFirst);
      isPutOff = !isFirst && !band.isDone && band.next.cursor.cp === position.cursor.cp && band.contents.length === 0;
      const goesOn = band.isDone && !band.endsPage && runsOn;
      if (goesOn && section.columns.length > 1) band = this.#balanced(band, section, position, footnotes, top);
      contents.push(...band.contents);
      rules.push(...band.rules);
      columnStarts.push(...band.columnStarts.slice(isFirst ? 0 : 1));
      position = band.next;
      if (!goesOn) break;
      footnotes = footnotes.concat(band.feet.flatMap(({ notes }) => notes));
      this.#addObstacles(band.contents);
      [section, top] = [following, band.bottom];
    }
    const spare = bounds.bottom - band.bottom;
    const hasNotes = footnotes.length > 0 || band.feet.some(({ notes }) => notes.length > 0);
    const shift = hasNotes || spare <= 0 ? 0 : spare * VERTICAL_SHARES[section.format.verticalAlignment ?? "top"];
    const body = shift > 0 ? contents.map((content) => content.movedDown(shift)) : contents;
    let rest = footnotes;
    const feet =
      band.feet.length > 0 ? band.feet : [{ notes: [], bounds: this.#footBounds(bounds.left, bounds.right, top) }];
    for (const { notes, bounds: foot } of feet) {
      const set = setFootnotes(textOf, rest.concat(notes), foot, body.length === 0 || foot.top <= bounds.top);
      body.push(...set.contents);
      rules.push(...set.rules);
      rest = set.rest;
    }
    const next = { ...position, footnotes: rest };
    return {
      contents: body,
      rules,
      columnStarts,
      next,
      lastSection: isPutOff ? sections.at(position.cursor.cp - 1) : section,
      endsSection: band.isDone || isPutOff,
      reach: this.#reach,
    };
  }

  /** Where footnotes may go. They heed no floats. */
  #footBounds(left: number, right: number, top = this.#setting.bounds.top): Bounds {
    const { bounds } = this.#setting;
    return boundsIn({ ...bounds, obstacles: [] }, left, top, right, bounds.bottom);
  }

  #addObstacles(contents: readonly Content[]): void {
    const added = contents
      .flatMap(({ floats }) => floats)
      .filter((float) => isObstacle(float) && !this.#obstacles.includes(float));
    this.#obstacles = this.#obstacles.concat(added).slice(0, MOST_OBSTACLES);
  }

  /** The band in the least height that holds all of it. */
  #balanced(whole: Band, section: Section, start: Position, footnotes: readonly Note[], top: number): Band {
    let best = whole;
    for (let low = top, high = whole.bottom; high - low > BALANCE_STEP; ) {
      const middle = (low + high) / 2;
      const band = this.#setBand(section, start, footnotes, top, middle, false, true);
      if (band.isDone) [best, high] = [band, middle];
      else low = middle;
    }
    return best;
  }

  readonly #footnoteAt = (object: InlineObject, cp: number): Note | null => {
    const { story: main, textOf } = this.#setting;
    const story = object.kind === "note" ? main.document.stories.get(object.stories[0]) : undefined;
    if (story?.type !== tomFootnotesStory) return null;
    return { story, label: textOf(main).source.notes.at(cp), cursor: cursorAt(0) };
  };

  #endnotes(): Note[] {
    const { story: main, textOf } = this.#setting;
    const { notes } = textOf(main).source;
    return notes.all().flatMap(({ mark, cp }) => {
      const story = main.document.stories.get(mark.stories[0]);
      return story?.type === tomEndnotesStory ? { story, label: notes.at(cp), cursor: cursorAt(0) } : [];
    });
  }

  /** `earlier` are the footnotes that the page already has. They go below the first column. */
  #setBand(
    section: Section,
    start: Position,
    earlier: readonly Note[],
    top: number,
    bottom: number,
    isPageTop: boolean,
    isBalancing = false,
  ): Band {
    const { story, sections, textOf } = this.#setting;
    const end = sections.endOf(section);
    const linePitch = textOf(story).source.options.page?.hasMargins
      ? (section.format.linePitch ?? 0) / TWIPS_PER_PIXEL
      : 0;
    const band: Band = {
      contents: [],
      rules: [],
      columnStarts: [],
      feet: [],
      bottom: top,
      next: start,
      isDone: false,
      endsPage: false,
    };
    for (const [index, [left, right]] of section.columns.entries()) {
      const placed = band.contents.flatMap(({ floats }) => floats).filter(isObstacle);
      const obstacles = this.#obstacles.concat(placed).slice(0, MOST_OBSTACLES);
      const { depth, paper, isEvenPage } = this.#setting.bounds;
      const bounds = boundsIn(
        { depth, linePitch, paper, margins: section.margins, isEvenPage, obstacles },
        left,
        top,
        right,
        bottom,
      );
      const foot = this.#footBounds(left, right);
      const notes = isBalancing ? NO_NOTE_SPACE : new Footnotes(textOf, foot, index === 0 ? earlier : []);
      const mustAdvance = isPageTop && notes.height === 0;
      let { cursor, endnotes, runsOver } = band.next;
      let y = top;
      let spaceAfter = 0;
      let own: readonly Note[] = [];
      band.columnStarts.push(firstCpOf(cursor));
      if (cursor.cp < end) {
        const filled = fill(textOf(story), cursor, end, bounds, {
          mustAdvance,
          dropsSpace: runsOver,
          body: {
            notes,
            isPageTop: isPageTop && index === 0,
            endsSection: end < story.length,
            deferredAnchor: this.#deferredAnchor,
            onStranded: (float) => this.stranded.push(float),
          },
          footnoteAt: this.#footnoteAt,
          onRead: (cp) => {
            this.#reach = Math.max(this.#reach, cp);
          },
        });
        if (!filled.content.isEmpty) band.contents.push(filled.content);
        const isBegun = filled.next !== cursor;
        cursor = filled.next ?? cursorAt(end);
        runsOver = filled.next !== null && !filled.endsPage && (isBegun || runsOver);
        band.endsPage = Boolean(filled.endsPage);
        spaceAfter = filled.spaceAfter ?? 0;
        [y, own] = [filled.bottom, filled.content.notes];
        if (cursor.cp === story.length) endnotes = this.#endnotes();
      }
      if (cursor.cp === story.length && endnotes.length > 0) {
        const space = boundsIn(bounds, left, y, right, bottom - notes.height);
        const set = setNotes(textOf, endnotes, space, mustAdvance && y === top);
        band.contents.push(...set.contents);
        band.rules.push(...set.rules);
        [y, endnotes, spaceAfter] = [set.bottom, set.rest, 0];
      }
      band.feet.push({ notes: own, bounds: this.#footBounds(left, right, y - spaceAfter) });
      band.bottom = Math.max(band.bottom, y);
      band.next = { cursor, endnotes, runsOver, footnotes: [] };
      band.isDone = cursor.cp >= end && endnotes.length === 0;
      if (band.isDone || band.endsPage) break;
    }
    for (let index = 1; section.format.hasColumnRule && index < band.feet.length; index++) {
      const left = (section.columns[index - 1][1] + section.columns[index][0] - COLUMN_RULE) / 2;
      band.rules.push({ left, right: left + COLUMN_RULE, top, bottom: band.bottom });
    }
    return band;
  }
}

function sharesPage(section: Section, { format, paper }: Section): boolean {
  const isSamePaper = paper.right === section.paper.right && paper.bottom === section.paper.bottom;
  return isSamePaper && (format.start === "continuous" || format.start === "newColumn");
}
