// Where pages and their columns start.

import { LiveSpan } from "../../story/edit-log.js";
import type { Story } from "../../story/story.js";
import { type Weak, weak } from "../../weak.js";
import { sectionAt, sectionBreaks } from "../parts/sections.js";

/** In order, from 0, each below the story's length. */
interface PageStarts {
  readonly pages: readonly number[];
  readonly columns: readonly number[];
}

interface Paginated {
  readonly pages: readonly LiveSpan[];
  readonly columns: readonly LiveSpan[];
  /** A load replaces the story's text buffer, and so ends these pages. */
  readonly text: Weak<object>;
}

/** How much text is searched at once for page breaks. */
const WINDOW = 1 << 16;

const paginated = new WeakMap<Story, Paginated>();
const known = new WeakMap<Story, PageStarts & { readonly revision: number }>();

/** Makes these the pages of `tomPage` and `tomLayoutColumn`. Their starts follow later edits. */
export function rememberPages(
  story: Story,
  pages: readonly { start: number; columnStarts: readonly number[] }[],
): void {
  const follow = (cp: number) => new LiveSpan(story.log, cp, cp);
  paginated.set(story, {
    pages: pages.map(({ start }) => follow(start)),
    columns: pages.flatMap(({ start, columnStarts }) => [start, ...columnStarts]).map(follow),
    text: weak(story.text),
  });
  known.delete(story);
}

/** The starts of the pages that page breaks, `pageBreakBefore` and sections ask for. */
function askedStarts(story: Story): number[] {
  const { text, paras, length } = story;
  const starts = sectionBreaks(story).flatMap(({ end }, index) => {
    const { start } = sectionAt(story, index + 1).format;
    return start === "continuous" || start === "newColumn" ? [] : end;
  });
  for (let cp = 0; cp < length; cp += WINDOW) {
    for (const { index } of text.slice(cp, Math.min(length, cp + WINDOW)).matchAll(/\f/g)) starts.push(cp + index + 1);
  }
  for (let cp = 0; cp < length; ) {
    const { pageBreakBefore, tableDepth } = paras.at(cp);
    const breaks = pageBreakBefore && tableDepth === 0;
    if (breaks) starts.push(cp);
    cp = breaks ? text.paragraphEnd(cp, true) : paras.runEnd;
  }
  return starts;
}

export function pageStartsOf(story: Story): PageStarts {
  const { revision, length } = story;
  let starts = known.get(story);
  if (starts?.revision !== revision) {
    const tiling = (cps: number[]) => [...new Set([0, ...cps])].filter((cp) => cp < length).sort((a, b) => a - b);
    const synced = (spans: readonly LiveSpan[]) => tiling(spans.map((span) => span.sync().start));
    const last = paginated.get(story);
    const isCurrent = last?.text.deref() === story.text;
    const pages = isCurrent ? synced(last.pages) : tiling(askedStarts(story));
    starts = { revision, pages, columns: isCurrent ? synced(last.columns) : pages };
    known.set(story, starts);
  }
  return starts;
}
