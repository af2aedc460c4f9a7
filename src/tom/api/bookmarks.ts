import { toText } from "../../arguments.js";
import type { Bookmark } from "../../model/anchor.js";
import { addAnchor } from "../../story/ownership.js";
import { shownStories } from "../parts/stories.js";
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

function bookmarkNamed(state: DocumentState, name: string): TextBookmark | undefined {
  state.story.checkAlive();
  const found = state.story.document.bookmarks.find(
    name,
    (story) => story.index === 0 || shownStories(state).has(story),
  );
  return found && new TextBookmark(state.of(found.story), found.anchor);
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
    return edit(story, () => {
      old?.delete();
      const anchor = addAnchor<Bookmark>(story, start, end, { kind: "bookmark", name, stories: [], retained: null });
      return new TextBookmark(state, anchor);
    });
  }
}
