import { toText } from "../../arguments.js";
import type { Bookmark } from "../../model/anchor.js";
import { addAnchor } from "../../story/ownership.js";
import { bookmarkVersionOf } from "../parts/cache.js";
import type { DocumentState } from "../state/state.js";
import { anchoredItems, edit, TextAnchor, toName, toOwnCursor } from "./anchored.js";
import { TextCollection } from "./collection.js";
import type { TextRange } from "./range.js";

/** A named span or point. A link whose URL is `#name` leads to it. */
export class TextBookmark extends TextAnchor<Bookmark> {
  /** Unique in its document. */
  get name(): string {
    return this.anchor.data.name;
  }

  /** Its text, without a paragraph mark at the end. Setting it keeps the bookmark round the new text. */
  get text(): string {
    return this.content;
  }

  set text(text: string) {
    this.content = toText(text, "text");
  }

  /** Removes the bookmark, and leaves its text. */
  delete(): void {
    this.remove();
  }
}

const bookmarksOf = anchoredItems<Bookmark, TextBookmark>(
  ({ kind }) => kind === "bookmark",
  (state, anchor) => new TextBookmark(state, anchor),
);

/** The bookmarks by their names in lower case. It is complete at `version`; later, those that are alive are still right. */
interface NameIndex {
  readonly version: number;
  readonly byName: Map<string, TextBookmark>;
}

const indexes = new WeakMap<DocumentState, NameIndex>();

function bookmarkNamed(state: DocumentState, name: string): TextBookmark | undefined {
  const key = name.toLowerCase();
  const version = bookmarkVersionOf(state.story);
  let index = indexes.get(state);
  if (!index || (index.version !== version && !index.byName.get(key)?.isAlive)) {
    index = { version, byName: new Map(bookmarksOf(state).map((bookmark) => [bookmark.name.toLowerCase(), bookmark])) };
    indexes.set(state, index);
  }
  const bookmark = index.byName.get(key);
  return bookmark?.isAlive ? bookmark : undefined;
}

/** The bookmarks of every story, by position or by name. */
export class TextBookmarks extends TextCollection<TextBookmark> {
  readonly #state: DocumentState;

  /** @internal */
  constructor(state: DocumentState) {
    super(
      () => bookmarksOf(state),
      (name) => bookmarkNamed(state, name),
    );
    this.#state = state;
  }

  /** Puts a bookmark over a range, in place of any that has the name. */
  add(name: string, range: TextRange): TextBookmark {
    const { state, story, start, end } = toOwnCursor(this.#state, range);
    const old = bookmarkNamed(this.#state, toName(name, "name"));
    const index = indexes.get(this.#state) as NameIndex;
    return edit(story, () => {
      old?.delete();
      const anchor = addAnchor<Bookmark>(story, start, end, { kind: "bookmark", name, stories: [], retained: null });
      const bookmark = new TextBookmark(state, anchor);
      index.byName.set(name.toLowerCase(), bookmark);
      return bookmark;
    });
  }
}
