// What the items that are anchors share.
import { invalidArgument, toText } from "../../arguments.js";
import type { Anchor } from "../../model/anchor.js";
import type { LiveAnchor } from "../../story/anchor-list.js";
import { removeAnchor } from "../../story/ownership.js";
import type { Story } from "../../story/story.js";
import { transact } from "../../story/transact.js";
import { endOfValue, setAnchorText } from "../editing/anchors.js";
import { cached } from "../parts/cache.js";
import { shownStories } from "../parts/stories.js";
import type { Cursor } from "../state/cursor.js";
import type { DocumentState } from "../state/state.js";
import { gone } from "./collection.js";
import { createRange, type TextRange } from "./range.js";
import { toCursor } from "./range-base.js";

/** @internal Runs the changes of one call, all or none. */
export function edit<Result>(story: Story, changes: () => Result): Result {
  story.checkWritable();
  return transact(story.document, changes);
}

/** @internal The cursor of a caller's range, which must be in this document and free to be changed. */
export function toOwnCursor({ main }: DocumentState, range: unknown): Cursor {
  main.story.checkWritable();
  const cursor = toCursor(range, "range");
  if (cursor.state.main !== main) throw invalidArgument("range", "in this document", range);
  return cursor;
}

/** @internal A name, a code or other text that stands outside the stories. Files could not hold control characters there. */
export function toLine(value: unknown, name: string): string {
  if (/\p{Cc}/u.test(toText(value, name).replaceAll("\t", ""))) throw invalidArgument(name, "one line of text", value);
  return value as string;
}

/** @internal The name of a bookmark, a style or a property. */
export function toName(value: unknown, name: string): string {
  if (toLine(value, name).trim() !== "" && (value as string).length <= 255) return value as string;
  throw invalidArgument(name, "from 1 to 255 characters", value);
}

/** @internal */
export function toDate(value: unknown, name: string): string {
  if (value === "") return value;
  const date = new Date(value instanceof Date ? value : toText(value, name));
  const year = date.getUTCFullYear();
  if (year >= 1 && year <= 9999) return `${date.toISOString().slice(0, 19)}Z`;
  throw invalidArgument(name, "a date", value);
}

/** @internal A new range over a story's text, without the final paragraph mark. */
export function rangeOverText(state: DocumentState, story: Story): TextRange {
  return createRange(state.of(story), story.length - 1, 0);
}

/** A part of a document that spans some of a story's text, and takes no position there. */
export abstract class TextAnchor<Kind extends Anchor = Anchor> {
  /** @internal */
  protected readonly state: DocumentState;
  readonly #anchor: LiveAnchor<Kind>;

  /** @internal */
  constructor(state: DocumentState, anchor: LiveAnchor<Kind>) {
    this.state = state;
    this.#anchor = anchor;
  }

  /** @internal */
  get isAlive(): boolean {
    return this.#anchor.list !== null && this.state.story.isAlive;
  }

  /** A new range over the text that it spans. */
  get range(): TextRange {
    return this.span();
  }

  /** @internal */
  protected get anchor(): LiveAnchor<Kind> {
    if (this.isAlive) return this.#anchor;
    throw gone(this.#anchor.data.kind);
  }

  /** @internal */
  protected span(): TextRange {
    return createRange(this.state, this.anchor.end, this.anchor.start);
  }

  /** @internal The text that it spans, without a paragraph mark at the end. Setting it keeps the anchor. */
  protected get content(): string {
    const { story } = this.state;
    return story.text.slice(this.anchor.start, endOfValue(story, this.anchor));
  }

  /** @internal */
  protected set content(text: string) {
    this.edit((story, anchor) => setAnchorText(story, anchor, text));
  }

  /** @internal */
  protected edit(changes: (story: Story, anchor: LiveAnchor<Kind>) => void): void {
    const { anchor } = this;
    edit(this.state.story, () => changes(this.state.story, anchor));
  }

  /** @internal */
  protected change(changes: Partial<Kind>): void {
    this.edit((story, anchor) => story.changeAnchor(anchor, { ...anchor.data, ...changes }));
  }

  /** @internal */
  protected remove(): void {
    this.edit(removeAnchor);
  }
}

/** @internal Gives the function that lists, as items, the anchors of every story that pass a test. */
export function anchoredItems<Kind extends Anchor, Item>(
  test: (anchor: Anchor) => boolean,
  create: (state: DocumentState, anchor: LiveAnchor<Kind>) => Item,
): (state: DocumentState) => readonly Item[] {
  return cached((state: DocumentState) => {
    const items: Item[] = [];
    for (const story of shownStories(state)) {
      for (const anchor of story.anchors?.anchors() ?? []) {
        if (test(anchor.data)) items.push(create(state.of(story), anchor as LiveAnchor<Kind>));
      }
    }
    return items;
  });
}
