// Where a document's headings and bookmarks are on its pages.
import type { Page, Rect, TextDocument, TextRange } from "../index.js";

/** A page's index among those of the PDF, and a box on it in the page's pixels. */
export interface Place {
  readonly page: number;
  readonly rect: Rect;
}

export interface Heading {
  /** From 1 to 9. */
  readonly level: number;
  readonly title: string;
  readonly place: Place;
}

/** The `TextPara.style` of Heading 1 and of Heading 9. */
const FIRST_HEADING = -2;
const LAST_HEADING = -10;
const LONGEST_TITLE = 300;

/** Finds places on some of a document's pages. Asking lays a page out, so each answer is kept. */
export class Places {
  readonly #document: TextDocument;
  readonly #pages: readonly Page[];
  readonly #found = new Map<number, Place | null>();

  constructor(document: TextDocument, pages: readonly Page[]) {
    this.#document = document;
    this.#pages = pages;
  }

  /** The headings that start on a page and have any text. It is quickest just after that page is drawn. */
  headingsOn(page: Page): Heading[] {
    const headings: Heading[] = [];
    for (const { start, end, para } of page.start < page.end ? this.#range(page.start, page.end).paragraphs() : []) {
      const { style } = para;
      if (style > FIRST_HEADING || style < LAST_HEADING || start < page.start) continue;
      const title = this.#titleOf(start, end);
      const place = title && this.#at(start);
      if (place) headings.push({ level: FIRST_HEADING - style + 1, title, place });
    }
    return headings;
  }

  /** Where the link `#name` leads; null if that is not in the main text of the pages. */
  ofBookmark(name: string): Place | null {
    const { bookmarks } = this.#document;
    const known = [name, decoded(name)].find((spelling) => bookmarks.exists(spelling));
    if (known !== undefined) {
      const { range } = bookmarks.item(known);
      return range.inStory(this.#range(0, 0)) ? this.#at(range.start) : null;
    }
    // Word and browsers have these names for a document's start.
    return /^(?:_?top)?$/i.test(name) ? this.#at(0) : null;
  }

  #range(start: number, end: number): TextRange {
    return this.#document.mainStory.getRange(start, end);
  }

  #titleOf(start: number, end: number): string {
    const range = this.#range(start, Math.min(end, start + LONGEST_TITLE));
    let shown = "";
    for (const { text, font } of range.runs()) if (!font.hidden) shown += text;
    const text = shown.replace(/[\s\p{Cc}]+/gu, " ").replace(/[\xad\ufff9-\ufffc\p{Cs}]/gu, "");
    return text.trim() && `${range.listString} ${text.trim()}`.trim();
  }

  #at(cp: number): Place | null {
    if (!this.#found.has(cp)) this.#found.set(cp, this.#search(cp));
    return this.#found.get(cp) ?? null;
  }

  #search(from: number): Place | null {
    // A heading often begins with the break that puts it on a new page.
    const cp = from + (this.#range(from, from + 1).text === "\f" ? 1 : 0);
    const pages = this.#pages;
    const on = (page: number): Place | null => {
      const rect = pages[page]?.getRects({ start: cp, end: cp })[0];
      return rect ? { page, rect } : null;
    };
    const page = pages.findIndex(({ start, end }) => start <= cp && cp < end);
    if (page < 0) return null;
    // A later cell of a row that is split begins on the page before. Hidden text is on no line.
    return on(page) ?? on(page - 1) ?? { page, rect: { left: 0, top: 0, right: 0, bottom: 0 } };
  }
}

function decoded(fragment: string): string {
  try {
    return decodeURIComponent(fragment);
  } catch {
    return fragment;
  }
}
