// The labels of a live story's list items.
import { firstIndex } from "../bisect.js";
import { tomListNoNumber } from "../constants.js";
import type { ListDefinition } from "../model/definitions.js";
import { listLevel, listSuffix, relationToItem } from "../model/lists.js";
import { type CountedItem, DefinedListCounter, type ListItem, listOfItem, plainItem } from "../model/numbering.js";
import type { ParaFormat } from "../model/para-format.js";
import type { Story } from "./story.js";

/** For each level, the last item that was numbered, so that numbering a list in order takes linear time. */
interface Memo {
  readonly revision: number;
  readonly items: { start: number; format: ParaFormat; number: number }[];
}

const memos = new WeakMap<Story, Memo>();

/** The number of the list item that starts at `paragraphStart`, for `listLabel`; 0 if it is no item. */
export function listNumberAt(story: Story, paragraphStart: number): number {
  const { paras, text, revision } = story;
  const format = paras.at(paragraphStart);
  const level = listLevel(format);
  if (level === 0 || listSuffix(format) === tomListNoNumber) return 0;
  let memo = memos.get(story);
  if (memo?.revision !== revision) {
    memo = { revision, items: [] };
    memos.set(story, memo);
  }
  const known = memo.items[level];
  let number = format.listStart;
  for (let end = paragraphStart; end > 0; end = paras.runStart) {
    const relation = relationToItem(paras.at(end - 1), format);
    if (relation === "stops") break;
    if (relation === "skipped") continue;
    const reachesKnown = known !== undefined && known.start >= paras.runStart && known.start < end;
    number += text.paragraphIndex(end, true) - text.paragraphIndex(reachesKnown ? known.start : paras.runStart, true);
    if (!reachesKnown) continue;
    number += known.number - format.listStart;
    break;
  }
  memo.items[level] = { start: paragraphStart, format, number };
  return number;
}

/**
 * The items of a story's defined lists, counted as far as has been asked for. An edit takes back only the items after
 * it, so asking near it again costs the paragraphs in between.
 */
class DefinedItems {
  readonly lists: readonly ListDefinition[];
  readonly stop: () => void;
  readonly #story: Story;
  readonly #counter = new DefinedListCounter();
  readonly #starts: number[] = [];
  readonly #items: CountedItem[] = [];
  /** Every paragraph that starts before this has been counted. */
  #counted = 0;
  #firstChange = Infinity;

  constructor(story: Story, lists: readonly ListDefinition[]) {
    this.#story = story;
    this.lists = lists;
    this.stop = story.observe(({ kind, start }) => {
      if (kind !== "overlay" && start < this.#firstChange) this.#firstChange = start;
    });
  }

  at(paragraphStart: number): CountedItem {
    this.#takeBackChanged();
    this.#countThrough(paragraphStart);
    const starts = this.#starts;
    return this.#items[Math.max(0, firstIndex(starts.length, (index) => starts[index] > paragraphStart) - 1)];
  }

  #takeBackChanged(): void {
    if (this.#firstChange > this.#counted) return;
    // The paragraph before the change goes too, since an LF may have joined its CR.
    this.#counted = this.#story.text.paragraphStart(Math.max(0, this.#firstChange - 1), true);
    while ((this.#starts.at(-1) ?? -1) >= this.#counted) {
      this.#starts.pop();
      this.#counter.takeBack(this.#items.pop() as CountedItem);
    }
  }

  #countThrough(paragraphStart: number): void {
    const { paras, text } = this.#story;
    this.#firstChange = Infinity;
    while (this.#counted <= paragraphStart) {
      const format = paras.at(this.#counted);
      const list = listOfItem(this.lists, format);
      if (list) {
        this.#starts.push(this.#counted);
        this.#items.push(this.#counter.next(list, format.listLevelIndex));
      }
      this.#counted = list ? text.paragraphEnd(this.#counted, true) : paras.runEnd;
    }
  }
}

const definedItems = new WeakMap<Story, DefinedItems>();

/** The list item that the hard paragraph at `paragraphStart` is; null if it is none. */
export function listItemAt(story: Story, paragraphStart: number): ListItem | null {
  const { lists } = story.document.definitions;
  const format = story.paras.at(paragraphStart);
  if (!listOfItem(lists, format)) return plainItem(format, listNumberAt(story, paragraphStart));
  let items = definedItems.get(story);
  if (items?.lists !== lists) {
    items?.stop();
    items = new DefinedItems(story, lists);
    definedItems.set(story, items);
  }
  return items.at(paragraphStart);
}
