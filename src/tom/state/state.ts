import { tomNormalCaret, tomSelActive, tomSelAtEOL, tomSelReplace } from "../../constants.js";
import type { Story } from "../../story/story.js";
import type { Display, Watcher } from "./display.js";

type Select = (state: DocumentState, anchor: number, active: number) => void;

const NONE: readonly never[] = [];

/**
 * What the ranges, the selection and the views of one story share. The main story's also holds what belongs to the whole
 * document. Views get it from `TextDocument.stateOf(document)`.
 */
export class DocumentState {
  readonly story: Story;
  /** The main story's state. */
  readonly main: DocumentState;
  /** In the main story's: the story that was last made active, if any was. */
  chosen: DocumentState | null = null;
  /** The most recently activated view. */
  display: Display | null = null;
  freezeCount = 0;
  /** `tomSelOvertype`, `tomSelActive`, `tomSelReplace` and `tomSelAtEOL`. Read them through `selection.flags`. */
  selectionFlags: number = tomSelActive | tomSelReplace;
  /** The `Display.caretX` that a run of vertical moves aims at; it holds while `revision` is the story's. */
  verticalTarget: { readonly x: number; readonly revision: number } | null = null;
  /** The story's revision after the last `typeText`, which the next continues as one undo step; -1 ends the run. */
  typingRevision = -1;
  /** `TextDocument.notificationMode`: whether the host's `txNotify` is called. */
  notifies = true;
  caretType: number = tomNormalCaret;
  imeInProgress = false;
  /** The numbered properties that are only stored. */
  storedProperties: Map<number, number> | null = null;
  private displays: readonly Display[] = NONE;
  private watchers: readonly Watcher[] = NONE;
  private revealsSelection = false;
  private readonly selectSpan: Select;
  private ownIdentity: symbol | null = null;
  private others: WeakMap<Story, DocumentState> | null = null;

  constructor(story: Story, select: Select, main?: DocumentState) {
    this.selectSpan = select;
    this.story = story;
    this.main = main ?? this;
  }

  /** Stands for the document in duplicates, which must not keep it alive. */
  get identity(): symbol {
    this.main.ownIdentity ??= Symbol();
    return this.main.ownIdentity;
  }

  /** The state of the story that takes input. The main one stands in for a story that has gone. */
  get active(): DocumentState {
    const { chosen } = this.main;
    return chosen?.story.isAlive ? chosen : this.main;
  }

  /** The state of any story of the document. */
  of(story: Story): DocumentState {
    const { main } = this;
    if (story === main.story) return main;
    main.others ??= new WeakMap();
    const state = main.others.get(story) ?? new DocumentState(story, this.selectSpan, main);
    main.others.set(story, state);
    return state;
  }

  /** Makes this the story that takes input. */
  makeActive(): void {
    const { active, main } = this;
    main.chosen = this;
    if (active === this) return;
    this.selectionFlags = active.selectionFlags & ~tomSelAtEOL;
    this.typingRevision = active.typingRevision = -1;
  }

  /** Moves the selection into this story, for `TextRange.select`. */
  select(anchor: number, active: number): void {
    this.selectSpan(this, anchor, active);
  }

  /** Whether the document is frozen or collecting edits. */
  get isHeld(): boolean {
    return this.main.freezeCount > 0 || this.story.document.history.collecting;
  }

  /** Makes `display` the one that ranges measure in. */
  activate(display: Display): void {
    this.setDisplays([...this.displays.filter((other) => other !== display), display]);
  }

  /** Forgets `display`; the one activated before it takes over. */
  deactivate(display: Display): void {
    this.setDisplays(this.displays.filter((other) => other !== display));
  }

  /** Adds a watcher, and returns the function that removes it. */
  watch(watcher: Watcher): () => void {
    this.watchers = [...this.watchers, watcher];
    this.story.document.onSettled = () => this.settle();
    this.story.allowsProtectedEdit = (start, end) => this.allowsProtectedEdit(start, end);
    return () => {
      this.watchers = this.watchers.filter((other) => other !== watcher);
      if (this.watchers.length === 0) this.story.document.onSettled = null;
    };
  }

  /** Notes a move or an edit made through the selection, which scrolls it into view unless frozen. */
  revealSelection(): void {
    const { main } = this;
    main.revealsSelection ||= main.freezeCount === 0;
    main.settle();
  }

  /** Tells the watchers, unless a call is still under way. */
  settle(): void {
    if (this.story.document.isBusy) return;
    const reveal = this.revealsSelection && !this.isHeld;
    if (reveal) this.revealsSelection = false;
    // One view's failing host must not leave the others stale.
    let failure: { error: unknown } | undefined;
    for (const watcher of this.watchers) {
      try {
        watcher.onSettled(reveal);
      } catch (error) {
        failure ??= { error };
      }
    }
    if (failure) throw failure.error;
  }

  private allowsProtectedEdit(start: number, end: number): boolean {
    const judges = this.display ? [this.display] : this.watchers;
    return judges.some((judge) => judge.allowsProtectedEdit?.(start, end));
  }

  private setDisplays(displays: readonly Display[]): void {
    this.displays = displays;
    this.display = displays.at(-1) ?? null;
    this.verticalTarget = null;
  }
}
