// What stands in a page's margins: its header, its footer and its borders.
import type { Story } from "../../story/story.js";
import { TWIPS_PER_PIXEL } from "../fonts.js";
import { fill } from "./column.js";
import { type Bounds, boundsIn, Content, cursorAt, type Text } from "./content.js";
import { isObstacle } from "./floats.js";
import type { TextOf } from "./notes.js";
import type { PageStart } from "./page-record.js";
import { pageBordersOf, type Section, type Sections } from "./sections.js";

/** A header and a footer leave the body at least this share of the space between the margins. */
const LEAST_BODY_SHARE = 0.25;

/** A header or a footer in its place, and the edge of it that faces the body. */
interface Margin {
  readonly content: Content;
  readonly edge: number;
}

type PageBounds = Parameters<typeof boundsIn>[0];

function fillFrom(text: Text, page: PageBounds, top: number): ReturnType<typeof fill> {
  const bounds = boundsIn(page, page.margins.left, top, page.margins.right, top + page.paper.bottom);
  return fill(text, cursorAt(0), text.source.story.length, bounds, { mustAdvance: true });
}

function setHeader(text: Text, page: PageBounds, { format }: Section): Margin {
  const { content, bottom } = fillFrom(text, page, format.headerDistance / TWIPS_PER_PIXEL);
  return { content, edge: bottom };
}

function setFooter(text: Text, page: PageBounds, { format, paper, margins }: Section): Margin {
  const { content, bottom } = fillFrom(text, page, margins.bottom);
  const shift = paper.bottom - format.footerDistance / TWIPS_PER_PIXEL - bottom;
  const edge = margins.bottom + shift;
  // A float that is placed against the page must not move with the text.
  return { content: content.floats.length > 0 ? fillFrom(text, page, edge).content : content.movedDown(shift), edge };
}

export class MarginSetter {
  /** The headers and footers that have no field, and so are alike on many pages, as the document and fonts last were. */
  #plain = { revision: -1, generation: -1, byPlace: new Map<string, Margin>() };

  /** Sets the margins of a page of `main`, and finds the space that they leave. */
  set(main: Story, sections: Sections, start: PageStart, textOf: TextOf): { contents: Content[]; space: Bounds } {
    const { opensSection, number } = start;
    const section = sections.at(start.cursor.cp);
    const { paper, margins, format } = section;
    const page = { depth: 0, linePitch: 0, paper, margins, isEvenPage: number % 2 === 0, obstacles: [] };
    const [header, footer] = sections.marginStoriesOf(section, opensSection, number);
    const contents: Content[] = [];
    let { top, bottom } = margins;
    const { source } = textOf(main);
    const borders = source.options.page?.hasMargins ? pageBordersOf(section, opensSection) : null;
    if (borders) {
      contents.push(new Content(source));
      contents[0].boxes.push(borders);
    }
    if (header) {
      const { content, edge } = this.#marginOf(textOf(header), page, section, setHeader);
      contents.push(content);
      if (format.topMargin >= 0) top = Math.max(top, edge);
    }
    if (footer) {
      const { content, edge } = this.#marginOf(textOf(footer), page, section, setFooter);
      contents.push(content);
      if (format.bottomMargin >= 0) bottom = Math.min(bottom, edge);
    }
    const least = (margins.bottom - margins.top) * LEAST_BODY_SHARE;
    top = Math.min(top, margins.bottom - least);
    bottom = Math.max(bottom, top + least);
    const obstacles = contents.flatMap(({ floats }) => floats).filter(isObstacle);
    return { contents, space: boundsIn({ ...page, obstacles }, margins.left, top, margins.right, bottom) };
  }

  /** What `set` gives, which is kept if no field can make it differ on another page. */
  #marginOf(text: Text, page: PageBounds, section: Section, set: typeof setHeader): Margin {
    const { story, measurer } = text.source;
    if (story.anchors?.anchors().some(({ data }) => data.kind === "field")) return set(text, page, section);
    const { revision } = story;
    const { generation } = measurer;
    if (this.#plain.revision !== revision || this.#plain.generation !== generation)
      this.#plain = { revision, generation, byPlace: new Map() };
    const place = `${story.index} ${section.index} ${page.isEvenPage}`;
    const margin = this.#plain.byPlace.get(place) ?? set(text, page, section);
    this.#plain.byPlace.set(place, margin);
    return margin;
  }
}
