// Marks comments and tracked changes in the text, with a layer of decorations.
import type { DecorationStyle, TextDecorations, TextDocument, TextStory } from "../../index.js";
import { isDisposed } from "../main-story.js";
import type { Session } from "../session.js";
import { isComment, type ReviewItem, reviewIndexesOf, reviewItemsIn, spanOf } from "./review-index.js";

const LAYER = "tom-editor review";
/** Each reads on a light page and on a dark one. */
const STYLES: Readonly<Record<"comment" | "insertion" | "deletion" | "format", DecorationStyle>> = {
  comment: { background: "#f5b3004d" },
  insertion: { background: "#1f9d5526", underline: "single", underlineColor: "#1f9d55" },
  deletion: { caretColor: "#e5484d" },
  format: { underline: "dotted", underlineColor: "#9a6be0" },
};

/** The layers are the document's, so they last while any editor wants them. */
class ReviewMarks {
  readonly sessions = new Set<Session>();
  readonly #doc: TextDocument;
  readonly #layers = new Map<TextStory, TextDecorations>();
  #indexes: ReturnType<typeof reviewIndexesOf> = [];

  constructor(doc: TextDocument) {
    this.#doc = doc;
  }

  /** Gives a layer to each story that has something to mark, and to no other. */
  update(): void {
    const indexes = this.sessions.size > 0 ? reviewIndexesOf(this.#doc) : [];
    if (indexes[0] === this.#indexes[0] && indexes[1] === this.#indexes[1]) return;
    this.#indexes = indexes;
    const stories = new Set(indexes.flatMap((index) => Array.from(index.values(), ({ story }) => story)));
    for (const [story, layer] of this.#layers) {
      if (!stories.has(story) && this.#layers.delete(story)) release(layer);
    }
    for (const story of stories) {
      if (this.#layers.has(story)) continue;
      const layer = story.decorations(LAYER);
      this.#layers.set(story, layer);
      layer.provide(({ start, end }) => {
        for (const item of reviewItemsIn(this.#doc, story, start, end)) mark(item, layer);
      });
    }
  }
}

function mark(item: ReviewItem, layer: TextDecorations): void {
  const { start, end } = spanOf(item);
  const style = STYLES[isComment(item) ? "comment" : item.type];
  layer.add(start, end, start === end && isComment(item) ? { caretColor: "#f5b300" } : style);
}

function release(layer: TextDecorations): void {
  try {
    layer.provide(null);
    layer.clear();
  } catch {
    // Its story has left the document.
  }
}

const marksByDocument = new WeakMap<TextDocument, ReviewMarks>();

export function markReviewItems(session: Session): void {
  const { document: doc } = session;
  const marks = marksByDocument.get(doc) ?? new ReviewMarks(doc);
  marksByDocument.set(doc, marks);

  function setWanted(isWanted: boolean): void {
    if (isWanted) marks.sessions.add(session);
    else marks.sessions.delete(session);
    if (!isDisposed(doc)) marks.update();
  }

  session.overlays.add(() => setWanted(session.settings.showsMarkup));
  session.signal.addEventListener("abort", () => setWanted(false));
}
