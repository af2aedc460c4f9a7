// Each section's paper, margins, columns, headers and footers, in pixels.

import { firstOrLastIndex } from "../../bisect.js";
import {
  tomAutoColor,
  tomEvenPagesFooterStory,
  tomEvenPagesHeaderStory,
  tomFirstPageFooterStory,
  tomFirstPageHeaderStory,
  tomPrimaryFooterStory,
  tomPrimaryHeaderStory,
} from "../../constants.js";
import type { SectionBreak } from "../../model/anchor.js";
import { DEFAULT_SECTION, type SectionFormat } from "../../model/section.js";
import type { LiveAnchor } from "../../story/anchor-list.js";
import type { Story } from "../../story/story.js";
import { BOTTOM, boxFormat, LEFT, RIGHT, reachOf, TOP } from "../borders.js";
import type { Box } from "../flow.js";
import { TWIPS_PER_PIXEL } from "../fonts.js";
import type { Rect } from "../types.js";
import type { Extent } from "./floats.js";

/** What takes the place of the file's page setup. */
export interface PageSetup {
  readonly paper?: { readonly width: number; readonly height: number };
  /** The width of each margin. */
  readonly margins?: Rect;
  /** Whether the paper is only a text area: one column, with no headers or footers. */
  readonly isBare?: boolean;
}

export interface Section {
  readonly index: number;
  /** Null for text after the last break. */
  readonly anchor: LiveAnchor<SectionBreak> | null;
  readonly format: SectionFormat;
  readonly paper: Rect;
  /** The box inside the margins. */
  readonly margins: Rect;
  readonly columns: readonly Extent[];
  /** Its headers and footers by their type, with those that it inherits. */
  readonly stories: ReadonlyMap<number, Story>;
}

/** Margins that would leave less than this for text, or less than half the paper, are made narrower. */
const LEAST_TEXT = 48;
const NARROWEST_COLUMN = 12;

function inside(length: number, before: number, after: number): Extent {
  const most = length - Math.min(LEAST_TEXT, length / 2);
  const scale = before + after > most ? most / (before + after) : 1;
  return [before * scale, length - after * scale];
}

function columnsOf({ columnCount, columnSpacing, columns }: SectionFormat, [left, right]: Extent): Extent[] {
  const width = right - left;
  const count = Math.max(1, Math.min(columnCount, Math.floor(width / (2 * NARROWEST_COLUMN))));
  if (count === 1) return [[left, right]];
  const space = Math.min(columnSpacing / TWIPS_PER_PIXEL, width / count - NARROWEST_COLUMN);
  const isListed =
    columns.length === count && columns.every((each) => each.width >= NARROWEST_COLUMN * TWIPS_PER_PIXEL);
  const sizes = isListed
    ? columns.map((each, at) => [each.width / TWIPS_PER_PIXEL, at < count - 1 ? each.spaceAfter / TWIPS_PER_PIXEL : 0])
    : Array.from({ length: count }, (_, at) => [(width + space) / count - space, at < count - 1 ? space : 0]);
  const scale = Math.min(1, width / sizes.reduce((sum, [own, after]) => sum + own + after, 0));
  let x = left;
  return sizes.map(([own, after]) => {
    const from = x;
    x += (own + after) * scale;
    return [from, from + own * scale];
  });
}

function geometryOf(format: SectionFormat, { paper, margins, isBare }: PageSetup, gutterSide: number) {
  const pixels = (twips: number) => Math.abs(twips) / TWIPS_PER_PIXEL;
  const width = paper?.width ?? Math.max(1, pixels(format.pageWidth));
  const height = paper?.height ?? Math.max(1, pixels(format.pageHeight));
  const inner = pixels(format.leftMargin + (gutterSide === TOP ? 0 : format.gutter));
  const outer = pixels(format.rightMargin);
  const [left, right] = gutterSide === RIGHT ? [outer, inner] : [inner, outer];
  const across = inside(width, margins?.left ?? left, margins?.right ?? right);
  const [top, bottom] = inside(
    height,
    margins?.top ?? pixels(format.topMargin) + (gutterSide === TOP ? pixels(format.gutter) : 0),
    margins?.bottom ?? pixels(format.bottomMargin),
  );
  return {
    paper: { left: 0, top: 0, right: width, bottom: height },
    margins: { left: across[0], top, right: across[1], bottom },
    columns: isBare ? [across] : columnsOf(format, across),
  };
}

/** The box of a page's borders; null if it has none. */
export function pageBordersOf({ format: { pageBorders }, paper, margins }: Section, isFirst: boolean): Box | null {
  if (!pageBorders || pageBorders.pages === (isFirst ? "others" : "first")) return null;
  const { sides, isFromEdge } = pageBorders;
  const { left, top, right, bottom } = isFromEdge ? paper : margins;
  const inward = (side: number) => reachOf(sides[side], true).middle * (isFromEdge ? 1 : -1);
  return {
    left: left + inward(LEFT),
    top: top + inward(TOP),
    right: right - inward(RIGHT),
    bottom: bottom - inward(BOTTOM),
    format: boxFormat({ borders: sides, shading: tomAutoColor }, sides[TOP], sides[BOTTOM]),
  };
}

/** A story's sections, as its odd or its even pages have them. They hold until an anchor or a story comes, goes or changes. */
export class Sections {
  readonly #story: Story;
  readonly #all: Section[] = [];

  constructor(story: Story, setup: PageSetup, isEven = false) {
    this.#story = story;
    const { binding } = story.document.definitions;
    const gutterSide = binding === "top" ? TOP : binding === "mirrored" && isEven ? RIGHT : LEFT;
    const breaks = story.anchors?.anchors().filter(({ data }) => data.kind === "section") ?? [];
    let stories = new Map<number, Story>();
    for (const anchor of [...(breaks as LiveAnchor<SectionBreak>[]), null]) {
      const format = anchor?.data.format ?? DEFAULT_SECTION;
      stories = new Map(stories);
      for (const index of (!setup.isBare && anchor?.data.stories) || []) {
        const own = story.document.storyAt(index);
        if (own) stories.set(own.type, own);
      }
      this.#all.push({ index: this.#all.length, anchor, format, stories, ...geometryOf(format, setup, gutterSide) });
    }
  }

  startOf({ index }: Section): number {
    return index > 0 ? this.endOf(this.#all[index - 1]) : 0;
  }

  endOf({ anchor }: Section): number {
    return anchor?.end ?? this.#story.length;
  }

  /** The section of the unit at `cp`, or the last one. */
  at(cp: number): Section {
    const unit = Math.min(cp, this.#story.length - 1);
    return this.#all[firstOrLastIndex(this.#all, (section) => this.endOf(section) > unit)];
  }

  /** The header and the footer of a page. */
  marginStoriesOf({ format, stories }: Section, isFirst: boolean, number: number): (Story | undefined)[] {
    const isEven = number % 2 === 0 && this.#story.document.definitions.differentEvenPages;
    const types =
      isFirst && format.differentFirstPage
        ? [tomFirstPageHeaderStory, tomFirstPageFooterStory]
        : isEven
          ? [tomEvenPagesHeaderStory, tomEvenPagesFooterStory]
          : [tomPrimaryHeaderStory, tomPrimaryFooterStory];
    return types.map((type) => stories.get(type));
  }
}
