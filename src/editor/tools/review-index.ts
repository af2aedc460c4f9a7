// Finds comments and tracked changes by story and position.
import type { TextComment, TextDocument, TextRange, TextRevision, TextStory } from "../../index.js";

export type ReviewItem = TextComment | TextRevision;

export const isComment = (item: ReviewItem): item is TextComment => "scope" in item;

/** The text that an item is about. */
export const spanOf = (item: ReviewItem): TextRange => (isComment(item) ? item.scope : item.range);

interface Sorted {
  readonly story: TextStory;
  /** In the order of their starts. */
  readonly items: ReviewItem[];
  /** For each, the one that ends last among it and those before it. Edits reorder neither starts nor ends. */
  readonly farthest: ReviewItem[];
}

/** By a story's index. */
type Index = ReadonlyMap<number, Sorted>;

/** By a collection's first item, which is another object whenever anything has come to the collection or left it. */
const indexes = new WeakMap<ReviewItem, Index>();
const NO_ITEMS: Index = new Map();
/** Stories' indexes have gaps, and the search for the next story gives up after one this wide. */
const WIDEST_GAP = 1000;

/** The story of a range, which has the index `from` or a later one. */
function storyOf(doc: TextDocument, range: TextRange, from: number): TextStory | undefined {
  for (let index = from, last = from; index < last + WIDEST_GAP; index++) {
    try {
      const story = doc.getStory(index);
      if (range.inStory(story.getRange())) return story;
      last = index;
    } catch {
      // No story has this index.
    }
  }
  return undefined;
}

/** The items come story by story. */
function sort(doc: TextDocument, all: Iterable<ReviewItem>): Index {
  const index = new Map<number, Sorted>();
  let from = 0;
  for (const item of all) {
    const span = spanOf(item);
    const story = storyOf(doc, span, from);
    if (!story) break;
    from = story.index;
    const sorted = index.get(from) ?? { story, items: [], farthest: [] };
    const leader = sorted.farthest.at(-1);
    index.set(from, sorted);
    sorted.items.push(item);
    sorted.farthest.push(leader && spanOf(leader).end > span.end ? leader : item);
  }
  return index;
}

/** Those of the comments, and of the tracked changes. Each is the same object for as long as it has the same items. */
export function reviewIndexesOf(doc: TextDocument): Index[] {
  return [doc.comments, doc.revisions].map((collection) => {
    if (collection.count === 0) return NO_ITEMS;
    const first = collection.item(1);
    const index = indexes.get(first) ?? sort(doc, collection);
    indexes.set(first, index);
    return index;
  });
}

function* touching({ items, farthest }: Sorted, start: number, end: number): Generator<ReviewItem> {
  let first = 0;
  for (let past = items.length; first < past; ) {
    const middle = (first + past) >> 1;
    if (spanOf(farthest[middle]).end < start) first = middle + 1;
    else past = middle;
  }
  for (let i = first; i < items.length; i++) {
    const span = spanOf(items[i]);
    if (span.start > end) return;
    if (span.end >= start) yield items[i];
  }
}

/** The comments, and then the tracked changes, that overlap or touch a span. */
export function reviewItemsIn(doc: TextDocument, story: TextStory, start: number, end: number): ReviewItem[] {
  return reviewIndexesOf(doc).flatMap((index) => {
    const sorted = index.get(story.index);
    return sorted ? [...touching(sorted, start, end)] : [];
  });
}
