// A document's bookmarks by name. Names are equal in any case, as in Word.
import type { Bookmark } from "../model/anchor.js";
import type { LiveAnchor } from "./anchor-list.js";
import type { StoryHandle } from "./patch.js";

export interface PlacedBookmark<Story> {
  readonly story: Story;
  readonly anchor: LiveAnchor<Bookmark>;
}

/** It may still list a bookmark that has been renamed, or whose story has gone, but never finds one. */
export class BookmarkIndex<Story extends StoryHandle> {
  /** A file can give one name to several. */
  readonly #byName = new Map<string, Map<LiveAnchor<Bookmark>, Story>>();

  constructor(stories: readonly Story[]) {
    for (const story of stories) this.addAll(story);
  }

  /** Notes an anchor that has come, gone or changed, if it is a bookmark. */
  note(story: Story, anchor: LiveAnchor): void {
    if (anchor.data.kind !== "bookmark") return;
    const key = anchor.data.name.toLowerCase();
    const named = this.#byName.get(key) ?? new Map();
    if (anchor.list === null) named.delete(anchor);
    else named.set(anchor, story);
    if (named.size > 0) this.#byName.set(key, named);
    else this.#byName.delete(key);
  }

  /** Notes the bookmarks of a story that has come. */
  addAll(story: Story): void {
    for (const anchor of story.anchors?.anchors() ?? []) this.note(story, anchor);
  }

  /** A bookmark of this name, in a story that `isWanted`. */
  find(name: string, isWanted: (story: Story) => boolean = () => true): PlacedBookmark<Story> | undefined {
    const key = name.toLowerCase();
    for (const [anchor, story] of this.#byName.get(key) ?? []) {
      if (anchor.list && story.isAlive && anchor.data.name.toLowerCase() === key && isWanted(story))
        return { story, anchor };
    }
    return undefined;
  }
}
