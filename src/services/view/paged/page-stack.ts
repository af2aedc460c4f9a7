// A document's pages, one below the other. Lengths are unzoomed pixels from the top left of the whole stack.
import { firstIndex } from "../../../bisect.js";
import { LivePagination } from "../../../layout/paged/live-pagination.js";
import type { PageRecord } from "../../../layout/paged/page-record.js";
import { Sections } from "../../../layout/paged/sections.js";
import type { Story } from "../../../story/story.js";
import { type PlacedPage, placePage } from "./placed-page.js";

/** Between two pages, and round them all. */
const GAP = 16;
/** How many pages keep their placed lines. */
const MOST_KEPT_PAGES = 32;

/** Calls that lay out must run inside the measurer's `using`, after `catchUp`. */
export class PageStack extends LivePagination {
  /** The width of the view, in which the pages are centred. */
  viewWidth = 0;
  /** The indexes of the pages last in sight. */
  inSight: readonly number[] = [];
  /** Each page's top, and that of the page after the last one seen. Those after the first `#exact` may be wrong. */
  readonly #tops = [GAP];
  #exact = 1;
  #widest = 0;
  /** How many pages, from the first, `advance` has found to be set; `Infinity` once they are all counted. */
  #counted = 0;
  readonly #placed = new Map<number, PlacedPage>();
  #placedRevision = -1;
  #lineCounts = new WeakMap<PageRecord, number>();

  protected override reset(): void {
    super.reset();
    // The base class resets once before this one's fields exist.
    if (!(#tops in this)) return;
    this.#widest = 0;
    this.#lineCounts = new WeakMap();
    this.#forgetFrom(0);
  }

  protected override invalidate(index: number): void {
    super.invalidate(index);
    this.#lineCounts.delete(this.records[index]);
    this.#forgetFrom(index);
  }

  #forgetFrom(index: number): void {
    this.#exact = Math.min(this.#exact, index + 1);
    this.#counted = Math.min(this.#counted, index);
    if (this.#placed.size > 0) this.#placed.clear();
  }

  /** Whether every page is set, and the fields that count pages have their values. */
  get isCounted(): boolean {
    return this.#counted === Infinity;
  }

  /** Sets more pages, until `deadline` by `performance.now`. */
  advance(deadline: number): void {
    while (this.#counted < Infinity && this.has(this.#counted)) {
      if (this.#counted++ >= this.#exact - 1) this.topOf(this.#counted);
      if (performance.now() >= deadline) return;
    }
    this.topOf(this.complete());
    this.#counted = Infinity;
    this.#placed.clear();
  }

  /** The top of a page. Past the last one, it is the stack's height. */
  topOf(index: number): number {
    const tops = this.#tops;
    for (; this.#exact <= index && this.has(this.#exact - 1); this.#exact++) {
      const { width, height } = this.summaryOf(this.#exact - 1);
      tops[this.#exact] = tops[this.#exact - 1] + Math.ceil(height) + GAP;
      this.#widest = Math.max(this.#widest, width);
    }
    return tops[Math.min(index, this.#exact - 1)];
  }

  /** The height, if the pages that have not been seen are like the last one that has. */
  get height(): number {
    this.topOf(1);
    const tops = this.#tops;
    const count = this.estimatedCount;
    const seen = Math.min(count, tops.length - 1);
    return tops[seen] + (count - seen) * (tops[seen] - tops[seen - 1]);
  }

  /** The width that the pages seen so far take. */
  get width(): number {
    this.topOf(1);
    return this.#widest + 2 * GAP;
  }

  /** The page at `y`, or the nearest. */
  indexAtY(y: number): number {
    const tops = this.#tops;
    const below = y + GAP / 2;
    while (tops[this.#exact - 1] <= below && this.has(this.#exact - 1)) this.topOf(this.#exact);
    const next = firstIndex(this.#exact - 1, (index) => tops[index] > below);
    return Math.max(0, Math.min(next - 1, this.#exact - 2));
  }

  /** A page that `has` has found. */
  pageAt(index: number): PlacedPage {
    const placed = this.#placed;
    const { revision } = this.story;
    if (revision !== this.#placedRevision || placed.size >= MOST_KEPT_PAGES) placed.clear();
    this.#placedRevision = revision;
    this.topOf(index + 1);
    const { width, height } = this.summaryOf(index);
    const left = Math.round((Math.max(this.viewWidth, this.width) - width) / 2);
    let page = placed.get(index);
    if (page?.paper.left !== left) {
      const top = this.#tops[index];
      const paper = { left, top, right: left + width, bottom: top + height };
      page = placePage(index, paper, this.sheetOf(index));
      placed.set(index, page);
    }
    return page;
  }

  /** A page's count of main lines, which `count` works out once for each time that the page is set. */
  lineCountOf(index: number, count: () => number): number {
    const record = this.records[index];
    const lines = this.#lineCounts.get(record) ?? count();
    this.#lineCounts.set(record, lines);
    return lines;
  }

  /** The first page that shows a story other than the main one, as far as can be told without placing it; or -1. */
  firstPageOf(story: Story): number {
    const anchor = this.#anchorOf(story);
    if (anchor >= 0) {
      const first = this.indexOf(anchor);
      for (let index = first; this.has(index); index++) if (this.records[index].stories.includes(story)) return index;
      return first;
    }
    const sections = new Sections(this.story, {});
    for (let index = 0; this.has(index); index++) {
      const { cursor, opensSection, number, isBlank } = this.records[index].position;
      if (!isBlank && sections.marginStoriesOf(sections.at(cursor.cp), opensSection, number).includes(story))
        return index;
    }
    return -1;
  }

  /** The cp of the note's mark or the drawing that owns a story; -1 if the main story has none. */
  #anchorOf({ index }: Story): number {
    const { chars, length } = this.story;
    for (let cp = 0; cp < length; cp = chars.runEnd) if (chars.at(cp).object?.stories.includes(index)) return cp;
    return -1;
  }
}
