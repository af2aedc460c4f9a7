import { invalidArgument, toInteger } from "../../arguments.js";
import { tomEndnotesStory, tomFootnotesStory, tomUnknownStory } from "../../constants.js";
import { addStory } from "../../story/ownership.js";
import { asOneCall, type Story } from "../../story/story.js";
import { replaceBetween } from "../editing/edits.js";
import { type Replacer, replaceAll } from "../editing/find-and-replace.js";
import { listedStories, shownStories } from "../parts/stories.js";
import { Cursor } from "../state/cursor.js";
import type { DocumentState } from "../state/state.js";
import { edit } from "./anchored.js";
import { TextBookmarks } from "./bookmarks.js";
import type { TextCollection } from "./collection.js";
import { formFields, TextContentControls, type TextControl, TextFields } from "./fields.js";
import { type BuiltInProperties, type CustomProperties, propertiesOf, setCustomProperties } from "./file-properties.js";
import { mayHoldKeptText, replaceInKeptText } from "./kept-text.js";
import { TextNotes } from "./notes.js";
import { TextComments, TextRevisions } from "./review.js";
import { TextSections } from "./sections.js";
import { TextStyles } from "./styles.js";
import { TextStory, TextStoryRanges } from "./text-story.js";

/** @internal The key to the main story's state. V8 inlines a constructor only if no class above it has a `#` member. */
export const STATE = Symbol();

/** @internal The main story's state. Throws `CO_E_RELEASED` once the document is disposed. */
export function liveState(document: TextDocumentBase): DocumentState {
  const state = document[STATE];
  state.story.checkAlive();
  return state;
}

function activeStoryOf(state: DocumentState): Story {
  return state.chosen === null ? state.story : state.active.story;
}

/** The members of `TextDocument` that reach what it holds. */
export abstract class TextDocumentBase {
  /** @internal */
  abstract get [STATE](): DocumentState;

  /** The active story's length, its final paragraph mark included. */
  get storyLength(): number {
    return activeStoryOf(liveState(this)).length;
  }

  /** Sets the active story's text from `start` to `end`, as `TextRange.text` does, without making a range. Logarithmic. */
  replace(start: number, end: number, text: string): void {
    replaceBetween(activeStoryOf(this[STATE]), start, end, text);
  }

  /** The number of stories, without the scratch ones. */
  get storyCount(): number {
    return this.storyRanges.count;
  }

  /** A range over each story. */
  get storyRanges(): TextStoryRanges {
    return new TextStoryRanges(liveState(this));
  }

  /** The same as `storyRanges`. */
  get storyRanges2(): TextStoryRanges {
    return this.storyRanges;
  }

  /** The main story. */
  get mainStory(): TextStory {
    return TextStory.of(liveState(this));
  }

  /** The story in which `range`, `replace` and `selection` work. If it goes, the main one takes its place. */
  get activeStory(): TextStory {
    return TextStory.of(liveState(this).active);
  }

  set activeStory(story: TextStory) {
    const main = liveState(this);
    const state = TextStory.stateOf(story);
    if (state?.main !== main) throw invalidArgument("activeStory", "a story of this document", story);
    state.story.checkAlive();
    const isChange = main.active !== state;
    state.makeActive();
    if (isChange) main.settle();
  }

  /** The story whose `index` this is; `E_INVALIDARG` if there is none. */
  getStory(index: number): TextStory {
    const state = liveState(this);
    const story = this[STATE].story.document.storyAt(toInteger(index, "index"));
    if (story && shownStories(state).has(story)) return TextStory.of(state.of(story));
    throw invalidArgument("index", "the index of a story", index);
  }

  /** Adds an empty story of the type `tomUnknownStory`, as one undo step. It does not become active. */
  newStory(): TextStory {
    const main = this[STATE].story;
    main.checkWritable();
    return asOneCall(main, () => TextStory.of(liveState(this).of(addStory(main.document, tomUnknownStory))));
  }

  /**
   * `TextRange.replaceAll` in every story of `storyRanges`, and in WordArt and phonetic guides, as one undo step. Returns
   * the number of matches. Text that was deleted with tracked changes, the codes of fields and the URLs of links are not
   * searched.
   */
  replaceAll(find: string | RegExp, replacement: string | Replacer, flags = 0): number {
    const main = liveState(this);
    const replaceIn = (story: Story): number =>
      story.isAlive ? replaceAll(new Cursor(main.of(story), 0, 0), find, replacement, flags) : 0;
    const stories = listedStories(main);
    // A lone story is replaced whole or not at all by itself, and is spared the cost of a transaction.
    if (stories.length === 1 && !mayHoldKeptText(main)) return replaceIn(main.story);
    return edit(
      main.story,
      () => stories.reduce((count, story) => count + replaceIn(story), 0) + replaceInKeptText(main, replaceIn),
    );
  }

  /** The sections, with their page setup, headers and footers. */
  get sections(): TextSections {
    return new TextSections(liveState(this));
  }

  /** The named styles. */
  get styles(): TextStyles {
    return new TextStyles(liveState(this));
  }

  /** The bookmarks. */
  get bookmarks(): TextBookmarks {
    return new TextBookmarks(liveState(this));
  }

  /** The fields. */
  get fields(): TextFields {
    return new TextFields(liveState(this));
  }

  /** The fields that a user fills in, by position or by name. */
  get formFields(): TextCollection<TextControl> {
    return formFields(liveState(this));
  }

  /** The content controls. */
  get contentControls(): TextContentControls {
    return new TextContentControls(liveState(this));
  }

  /** The footnotes. */
  get footnotes(): TextNotes {
    return new TextNotes(liveState(this), tomFootnotesStory);
  }

  /** The endnotes. */
  get endnotes(): TextNotes {
    return new TextNotes(liveState(this), tomEndnotesStory);
  }

  /** The comments. */
  get comments(): TextComments {
    return new TextComments(liveState(this));
  }

  /** The tracked changes. */
  get revisions(): TextRevisions {
    return new TextRevisions(liveState(this));
  }

  /** The title, the author and the rest, attached to the document. Each write is one undo step. */
  get properties(): BuiltInProperties {
    return propertiesOf(liveState(this));
  }

  /** A frozen copy of the properties that the document's author has named. Setting it replaces them all. */
  get customProperties(): CustomProperties {
    return Object.freeze({ ...liveState(this).story.document.definitions.customProperties });
  }

  set customProperties(properties: CustomProperties) {
    setCustomProperties(liveState(this).story, properties);
  }
}
