import { TomError } from "../error.js";
import { charFormats } from "../model/char-format.js";
import { type Definitions, NO_DEFINITIONS } from "../model/definitions.js";
import { DELETED_TEXT } from "../model/document-content.js";
import { paraFormats } from "../model/para-format.js";
import { BookmarkIndex } from "./bookmark-index.js";
import { Audience, ChangeFeed, copyOfChange } from "./change-feed.js";
import { History } from "./history.js";
import type { Journal } from "./journal.js";
import { type Defaults, deletion, type Patch, type StoryHandle } from "./patch.js";
import type { Recorder } from "./recorder.js";

export const ENGINE_DEFAULTS: Defaults = { char: charFormats.default, para: paraFormats.default, tabStop: 720 };

/** Stories that no program sees are numbered from here, so that they leave no gaps among the others. */
export const FIRST_HIDDEN_INDEX = 2 ** 29;

const NO_STORIES: ReadonlyMap<number, never> = new Map<number, never>();

/** What a file brings beside its main story. */
export interface DocumentParts<Story> {
  readonly stories: readonly Story[];
  readonly definitions: Definitions;
  readonly defaults: Defaults;
}

/**
 * A document: its stories, what they share, and the call that is changing them. The changes made between the outermost
 * `begin` and its `end` are one transaction: one undo step, of which listeners and views hear at that `end`.
 */
export class DocumentModel<Story extends StoryHandle> {
  /** The main story sets this as it is made. */
  main = null as unknown as Story;
  /** The other stories, by index. */
  stories: ReadonlyMap<number, Story> = NO_STORIES;
  defaults = ENGINE_DEFAULTS;
  definitions = NO_DEFINITIONS;
  /** A binding to a shared document puts its own here. */
  history = new History();
  readonly feed = new ChangeFeed();
  readonly textAudience = new Audience(copyOfChange);
  /** Describes each change for the listeners to transactions; null while there are none. */
  recorder: Recorder<Story> | null = null;
  /** While the changes may yet be taken back as a whole, what that needs. */
  journal: Journal | null = null;
  /** While a step is being undone or redone, the patches that would take that back. */
  replayed: Patch[] | null = null;
  /** Whether listeners hear of this call's edits only at its end. Otherwise they hear of each before the next. */
  holdsEvents = false;
  origin = "api";
  readOnly = false;
  saved = true;
  autoURLDetect = false;
  /** Differs after each change, unless that is rolled back. */
  revision = 0;
  /** Grows whenever an anchor or a story comes, goes or changes. */
  structureVersion = 0;
  /** Called when the outermost `begin` has met its `end`. */
  onSettled: (() => void) | null = null;
  /** Called just before anything changes, so that a save in progress can capture what it has yet to write. */
  beforeChange: (() => void) | null = null;
  /** Whether listeners are being told of an edit between two that belong together. */
  isLocked = false;
  /** Null until a bookmark is sought by its name. */
  knownBookmarks: BookmarkIndex<Story> | null = null;
  private revisions = 0;
  private lastIndex = 0;
  private lastHiddenIndex = FIRST_HIDDEN_INDEX;
  private depth = 0;

  /** Whether a call that changes the document is under way. */
  get isBusy(): boolean {
    return this.depth > 0;
  }

  /** Whether a change must come with the patch that takes it back. */
  get keepsInverses(): boolean {
    return this.history.isOn === true || this.journal !== null;
  }

  get bookmarks(): BookmarkIndex<Story> {
    this.knownBookmarks ??= new BookmarkIndex(this.allStories());
    return this.knownBookmarks;
  }

  storyAt(index: number): Story | undefined {
    return index === 0 ? this.main : this.stories.get(index);
  }

  /** Every story, in the order of their indexes. */
  allStories(): Story[] {
    return [this.main, ...this.stories.values()].sort((a, b) => a.index - b.index);
  }

  /** An index that no story has had. */
  newIndex(type: number): number {
    return type === DELETED_TEXT ? ++this.lastHiddenIndex : ++this.lastIndex;
  }

  /** Throws unless the document is alive, and free to be changed. */
  checkIdle(): void {
    this.main.checkAlive();
    if (!this.isLocked) return;
    throw new TomError(
      "E_UNEXPECTED",
      "the document cannot change while it is being drawn, or between the edits of one call",
    );
  }

  /** Throws if a transaction is under way, for a call that could not be part of it. */
  checkOutsideTransaction(call: string): void {
    if (this.journal || (this.isBusy && this.feed.isDelivering)) {
      throw new TomError("E_UNEXPECTED", `${call} is not allowed in the middle of a transaction`);
    }
  }

  begin(): void {
    this.depth++;
  }

  end(): void {
    if (--this.depth > 0) return;
    const { feed } = this;
    this.history.closeStep();
    if (this.recorder !== null) this.recorder.commit();
    if (feed.isDue === true) this.deliver();
    if (this.onSettled !== null) this.withOrigin("api", this.onSettled);
    if (feed.failure !== null) feed.rethrow();
  }

  /** Runs `job`, whose changes come from `origin`. */
  withOrigin<Result>(origin: string, job: () => Result): Result {
    const outer = this.origin;
    this.origin = origin;
    try {
      return job();
    } finally {
      this.origin = outer;
    }
  }

  /** Tells the listeners what is due. Their own edits do not share the call's origin. */
  deliver(): void {
    if (this.origin === "api") this.feed.deliver();
    else this.withOrigin("api", this.deliver.bind(this));
  }

  /** Comes before each change to a story's text, so that listeners find it as the last one left it. */
  willChangeText(story: Story): void {
    if (this.feed.isDue && !this.holdsEvents) this.deliverMidCall();
    if (this.beforeChange !== null || this.recorder !== null || this.journal !== null) this.willChange(story);
  }

  /** Comes before each change. */
  willChange(story: Story): void {
    this.beforeChange?.();
    this.recorder?.touch(story);
    this.journal?.touch(story);
  }

  /** Comes after each change, with the patch that takes it back if the document `keepsInverses`. */
  didChange(inverse: Patch | null): void {
    this.saved = false;
    this.revision = ++this.revisions;
    if (inverse === null) return;
    if (this.journal === null && this.replayed === null) this.history.record(inverse);
    else (this.journal?.patches ?? this.replayed)?.push(inverse);
  }

  /** `didChange` for an insertion that moves no marker, while the document `keepsInverses` but has no journal. */
  didInsert(story: Story, start: number, length: number): void {
    if (length === 1 && this.replayed === null) {
      this.saved = false;
      this.revision = ++this.revisions;
      this.history.recordUnit(story, start);
    } else this.didChange(deletion(story, start, length));
  }

  setDefaults(defaults: Defaults): void {
    const story = this.main;
    this.willChange(story);
    this.recorder?.defaults(defaults);
    const inverse: Patch = { kind: "defaults", story, start: 0, length: 0, defaults: this.defaults };
    this.defaults = defaults;
    this.didChangeAll(inverse);
  }

  /** Replaces some members of the definitions. It does not change the formats of any text. */
  changeDefinitions(changes: Partial<Definitions>): void {
    const story = this.main;
    this.willChange(story);
    this.recorder?.definitions(changes);
    const old = Object.entries(this.definitions).filter(([key]) => key in changes);
    this.definitions = { ...this.definitions, ...changes };
    this.didChangeAll({ kind: "definitions", story, start: 0, length: 0, changes: Object.fromEntries(old) });
  }

  /** Gives a story its type, and puts it into the document if it is not there. Null takes it out, with no more ado. */
  changeStory(story: Story, type: number | null): void {
    const old = story.isAlive ? story.type : null;
    if (type === old) return;
    this.willChange(story);
    this.placeStory(story, type);
    this.recorder?.story(story, old);
    const inverse: Patch = { kind: "story", story, start: 0, length: story.length, type: old };
    this.didChange(this.keepsInverses ? inverse : null);
    if (type === null && !this.keepsInverses) story.release();
  }

  /** Frees every story but the main one, and takes other parts. It is no undo step, and empties the history. */
  replaceParts({ stories, definitions, defaults }: DocumentParts<Story>): void {
    this.releaseStories();
    this.structureVersion++;
    this.lastIndex = 0;
    this.lastHiddenIndex = FIRST_HIDDEN_INDEX;
    for (const story of stories) this.placeStory(story, story.type);
    this.definitions = definitions;
    this.defaults = defaults;
    this.history.clear();
  }

  /** Frees the memory. From now on every story's `checkAlive`, and every span, throws. */
  dispose(): void {
    if (!this.main.isAlive) return;
    this.checkIdle();
    if (this.journal) this.checkOutsideTransaction("dispose");
    this.beforeChange?.();
    this.main.release();
    this.releaseStories();
    this.definitions = NO_DEFINITIONS;
    this.history.clear();
    this.textAudience.clear();
    this.recorder?.close();
    this.recorder = null;
  }

  private releaseStories(): void {
    this.knownBookmarks = null;
    if (this.stories === NO_STORIES) return;
    for (const story of this.stories.values()) story.release();
    this.stories = NO_STORIES;
  }

  private placeStory(story: Story, type: number | null): void {
    const { index } = story;
    this.structureVersion++;
    const stories = this.stories === NO_STORIES ? new Map<number, Story>() : (this.stories as Map<number, Story>);
    this.stories = stories;
    if (type === null) stories.delete(index);
    else stories.set(index, story);
    if (index > FIRST_HIDDEN_INDEX) this.lastHiddenIndex = Math.max(this.lastHiddenIndex, index);
    else this.lastIndex = Math.max(this.lastIndex, index);
    story.type = type ?? story.type;
    story.log.setClosed(type === null);
    if (type !== null) this.knownBookmarks?.addAll(story);
  }

  private didChangeAll(inverse: Patch): void {
    this.didChange(this.keepsInverses ? inverse : null);
    for (const story of this.allStories()) story.announce("reset", 0, story.length, story.length);
  }

  private deliverMidCall(): void {
    this.isLocked = true;
    this.deliver();
    this.isLocked = false;
  }
}
