import { toText } from "../../arguments.js";
import { tomFootnotesStory } from "../../constants.js";
import { TomError } from "../../error.js";
import { charFormats, withoutLink } from "../../model/char-format.js";
import { OBJECT_TEXT } from "../../model/characters.js";
import { BLANK_OBJECT, type NoteMark } from "../../model/inline-object.js";
import { NoteCounter } from "../../model/numbering.js";
import { LiveSpan } from "../../story/edit-log.js";
import { formatOfNewText, replaceText } from "../../story/editing.js";
import type { Story } from "../../story/story.js";
import { HAS_OWNERS } from "../../story/traits.js";
import { addStyledStory, styleNamed, withCharStyle } from "../editing/styles.js";
import { cached } from "../parts/cache.js";
import { isNoteType } from "../parts/stories.js";
import type { DocumentState } from "../state/state.js";
import { edit, rangeOverText, toLine, toOwnCursor } from "./anchored.js";
import { gone, TextCollection } from "./collection.js";
import { createRange, type TextRange } from "./range.js";

/** A footnote or an endnote: a story, and its mark in the main one. */
export class TextNote {
  readonly #main: DocumentState;
  readonly #story: Story;
  /** Where its mark was last seen. Undoing the mark's deletion leaves that stale. */
  #mark: LiveSpan;

  /** @internal */
  constructor(main: DocumentState, story: Story, cp: number) {
    this.#main = main;
    this.#story = story;
    this.#mark = new LiveSpan(main.story.log, cp, cp + 1);
  }

  /** @internal */
  get isAlive(): boolean {
    return this.#story.isAlive;
  }

  /** A new range over its text, without the final paragraph mark. */
  get range(): TextRange {
    return rangeOverText(this.#main, this.#live());
  }

  /** A new range over its mark, which is one U+FFFC. */
  get reference(): TextRange {
    const { index } = this.#live();
    if (!this.#main.story.chars.at(this.#mark.sync().start).object?.stories.includes(index)) {
      this.#mark = this.#listed().note.#mark;
    }
    const { start } = this.#mark.sync();
    return createRange(this.#main, start + 1, start);
  }

  /** What its mark shows: its number, or a mark of its own. */
  get label(): string {
    return this.#listed().label;
  }

  /** Removes the note with its mark. */
  delete(): void {
    this.reference.text = "";
  }

  #live(): Story {
    if (this.isAlive) return this.#story;
    throw gone("note");
  }

  #listed(): ListedNote {
    const listed = notesOf(this.#main).byStory.get(this.#live());
    if (!listed) throw gone("note");
    return listed;
  }
}

interface ListedNote {
  readonly note: TextNote;
  readonly label: string;
}

/** Each array has the footnotes' and then the endnotes'. */
const notesOf = cached((main: DocumentState) => {
  const { chars, length, document } = main.story;
  const { footnoteNumbering, endnoteNumbering } = document.definitions;
  const counters = [new NoteCounter(footnoteNumbering), new NoteCounter(endnoteNumbering)];
  const notes: TextNote[][] = [[], []];
  const byStory = new Map<Story, ListedNote>();
  for (let cp = 0; chars.traits & HAS_OWNERS && cp < length; cp = chars.runEnd) {
    const { object } = chars.at(cp);
    const story = object?.kind === "note" && document.stories.get(object.stories[0]);
    if (!story || !isNoteType(story.type)) continue;
    const kind = story.type - tomFootnotesStory;
    const note = new TextNote(main, story, cp);
    notes[kind].push(note);
    byStory.set(story, { note, label: counters[kind].next(object) });
  }
  return { notes, byStory };
});

/** A document's footnotes, or its endnotes, in the order of their marks. */
export class TextNotes extends TextCollection<TextNote> {
  readonly #main: DocumentState;
  readonly #type: number;

  /** @internal */
  constructor(main: DocumentState, type: number) {
    super(() => notesOf(main).notes[type - tomFootnotesStory]);
    this.#main = main;
    this.#type = type;
  }

  /** Adds a note, with its mark after a range of the main story. It is numbered unless it has a `customMark`. */
  add(range: TextRange, text = "", customMark = ""): TextNote {
    const { story, start, end } = toOwnCursor(this.#main, range);
    if (story.index !== 0) throw new TomError("E_INVALIDARG", "only the main story can have notes");
    const kind = this.#type === tomFootnotesStory ? "footnote" : "endnote";
    // The mark of a whole paragraph's note belongs in that paragraph.
    const cp = start < end && story.text.paragraphEnd(end - 1, true) === end ? end - 1 : end;
    return edit(story, () => {
      const note = addStyledStory(story, this.#type, toText(text, "text"), `${kind} text`);
      const object: NoteMark = {
        ...BLANK_OBJECT,
        kind: "note",
        customMark: toLine(customMark, "customMark"),
        stories: [note.index],
      };
      const around = withoutLink(formatOfNewText(story, cp, cp, "auto"));
      const styled = withCharStyle(story, cp, around, styleNamed(story, `${kind} reference`)?.id ?? "");
      const format = charFormats.with(styled, { object, superscript: true, subscript: false });
      return new TextNote(this.#main, note, replaceText(story, cp, cp, OBJECT_TEXT, format));
    });
  }
}
