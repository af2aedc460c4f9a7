// Comments and tracked changes.
import { toText } from "../../arguments.js";
import { tomCommentsStory, tomEndnotesStory, tomMainTextStory, tomWordDocument } from "../../constants.js";
import { TomError } from "../../error.js";
import type { Verdict } from "../../formats/converter.js";
import { converterFor, hasConverter } from "../../formats/registry.js";
import type { Comment, Revision } from "../../model/anchor.js";
import { addAnchor } from "../../story/ownership.js";
import { deletedText, rejectRevision } from "../editing/anchors.js";
import { addStyledStory } from "../editing/styles.js";
import { toRecord } from "../formatting/records.js";
import type { DocumentState } from "../state/state.js";
import { anchoredItems, edit, rangeOverText, TextAnchor, toDate, toLine, toOwnCursor } from "./anchored.js";
import { gone, TextCollection } from "./collection.js";
import type { TextRange } from "./range.js";

/** A comment on some text. What it says is a story of its own. */
export class TextComment extends TextAnchor<Comment> {
  /** A new range over what it says, without the final paragraph mark. */
  override get range(): TextRange {
    const story = this.state.story.document.stories.get(this.anchor.data.stories[0]);
    if (!story) throw gone("comment's text");
    return rangeOverText(this.state, story);
  }

  /** A new range over the text that it is about. */
  get scope(): TextRange {
    return this.span();
  }

  /** Who wrote it. */
  get author(): string {
    return this.anchor.data.author;
  }

  set author(author: string) {
    this.change({ author: toLine(author, "author") });
  }

  /** The author's initials. */
  get initials(): string {
    return this.anchor.data.initials;
  }

  set initials(initials: string) {
    this.change({ initials: toLine(initials, "initials") });
  }

  /** When it was written, in ISO 8601; `""` if that is unknown. */
  get date(): string {
    return this.anchor.data.date;
  }

  /** Removes the comment, and leaves the text that it is about. */
  delete(): void {
    this.remove();
  }
}

/** Who makes a comment, and when. */
export interface CommentOptions {
  /** At first `""`. */
  readonly author?: string;
  /** At first `""`. */
  readonly initials?: string;
  /** Now, unless it is given. */
  readonly date?: Date | string;
}

const commentsOf = anchoredItems<Comment, TextComment>(
  ({ kind }) => kind === "comment",
  (state, anchor) => new TextComment(state, anchor),
);

/** A document's comments. */
export class TextComments extends TextCollection<TextComment> {
  readonly #state: DocumentState;

  /** @internal */
  constructor(state: DocumentState) {
    super(() => commentsOf(state));
    this.#state = state;
  }

  /** Adds a comment on a range of the main story or of a note. */
  add(range: TextRange, text = "", options: CommentOptions = {}): TextComment {
    const { state, story, start, end } = toOwnCursor(this.#state, range);
    if (story.type < tomMainTextStory || story.type > tomEndnotesStory) {
      throw new TomError("E_INVALIDARG", "only the main story and notes can have comments");
    }
    const given = toRecord(options, "options", { author: toLine, initials: toLine, date: toDate });
    const { author = "", initials = "", date = toDate(new Date(), "date") } = given;
    return edit(story, () => {
      const stories = [addStyledStory(story, tomCommentsStory, toText(text, "text"), "annotation text").index];
      const data: Comment = { kind: "comment", author, initials, date, stories, retained: null };
      return new TextComment(state, addAnchor(story, start, end, data));
    });
  }
}

/** A tracked change. The text reads as if it were accepted, so a deletion's `range` is an insertion point. */
export class TextRevision extends TextAnchor<Revision> {
  /** What was done. A move is a deletion and an insertion. */
  get type(): "insertion" | "deletion" | "format" {
    return this.anchor.data.type;
  }

  /** Who did it. */
  get author(): string {
    return this.anchor.data.author;
  }

  /** When, in ISO 8601; `""` if that is unknown. */
  get date(): string {
    return this.anchor.data.date;
  }

  /** The text that was inserted, deleted or formatted. */
  get text(): string {
    const deleted = deletedText(this.state.story, this.anchor.data);
    return deleted ? deleted.text.slice(0, deleted.length - 1) : this.range.text;
  }

  /** Keeps the change, and stops tracking it. */
  accept(): void {
    this.remove();
  }

  /** Takes the change back. */
  reject(): void {
    const { state, anchor } = this;
    edit(state.story, () => rejectRevision(state, anchor));
  }
}

const revisionsOf = anchoredItems<Revision, TextRevision>(
  ({ kind }) => kind === "revision",
  (state, anchor) => new TextRevision(state, anchor),
);

/** The tracked changes of every story. The engine keeps those of a file, and does not track its own edits. */
export class TextRevisions extends TextCollection<TextRevision> {
  readonly #state: DocumentState;

  /** @internal */
  constructor(state: DocumentState) {
    super(() => revisionsOf(state));
    this.#state = state;
  }

  /** Accepts them all, and those that a Word file has outside its text, as one undo step. */
  acceptAll(): void {
    this.#settleAll("accept");
  }

  /** Rejects them all, and those that a Word file has outside its text, as one undo step. */
  rejectAll(): void {
    this.#settleAll("reject");
  }

  #settleAll(verdict: Verdict): void {
    const settle = (): void => {
      // Text that comes back can bring tracked changes of its own. Going backward keeps such texts in their order.
      while (this.count > 0) for (const revision of [...this].reverse()) if (revision.isAlive) revision[verdict]();
      // Word tracks more than text, and what the model has no place for is in what the document retains.
      if (hasConverter(tomWordDocument)) converterFor(tomWordDocument).settle?.(this.#state.story.document, verdict);
    };
    edit(this.#state.story, settle);
  }
}
