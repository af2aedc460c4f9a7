// What a live view does only while it shows pages: it edits stories beside the body, and counts pages when idle.

import { S_OK, tomCommentsStory, tomFirstPageFooterStory } from "../../constants.js";
import type { LiveSpan } from "../../story/edit-log.js";
import type { Story, StoryChange } from "../../story/story.js";
import { TextSelection } from "../../tom/api/selection.js";
import { selectionIn } from "../../tom/state/cursor.js";
import type { Display, Point } from "../../tom/state/display.js";
import type { DocumentState } from "../../tom/state/state.js";
import type { TextHost } from "../host/host.js";
import type { InputResult } from "../host/messages.js";
import type { Settings } from "../host/settings.js";
import type { PageStack } from "./paged/page-stack.js";
import { PagedLayout } from "./paged/paged-layout.js";
import type { Views } from "./views.js";

export const PAGINATION_TIMER = 2;
const TIMER_MS = 10;
/** Short enough that a key pressed meanwhile still shows in the next frame. */
const SLICE_MS = 6;

/** A header, a footer, a note or a text box that is being edited. */
export interface SideStory {
  readonly state: DocumentState;
  readonly selection: TextSelection;
  readonly display: Display;
  readonly stopObserving: () => void;
}

/** What the mode needs of the view's presenter. */
interface Presenter {
  readonly state: DocumentState;
  readonly edited: DocumentState;
  readonly host: TextHost;
  readonly settings: Settings;
  readonly views: Views;
  readonly isActive: boolean;
  readonly isDisposed: boolean;
  readonly composing: LiveSpan | null;
  changes: number;
  displayOf(story: Story): Display;
  noteChange(change: StoryChange): void;
  outdate(): void;
}

export class PageMode {
  readonly #presenter: Presenter;
  #side: SideStory | null = null;
  /** The active story, and the document's structure, for which `#side` was chosen. */
  #wanted: DocumentState | null = null;
  #structure = -1;
  #hasTimer = false;
  /** The stories beside the body that are in sight, each with the way to stop hearing of its decorations. */
  readonly #watched = new Map<Story, () => void>();

  constructor(presenter: Presenter) {
    this.#presenter = presenter;
  }

  get #isOn(): boolean {
    const { isActive, isDisposed, settings } = this.#presenter;
    return isActive && !isDisposed && settings.look.hasPages;
  }

  /** The document's active story, if that is not the main one and the pages show it. */
  get side(): SideStory | null {
    const { state: main, composing } = this.#presenter;
    // An input method's text stays in the story where it was begun.
    if (composing && (this.#side?.state.story.isAlive ?? true)) return this.#side;
    const wanted = main.active !== main && this.#isOn ? main.active : null;
    const { structureVersion } = main.story.document;
    if (wanted !== this.#wanted || (wanted && structureVersion !== this.#structure)) {
      [this.#wanted, this.#structure] = [wanted, structureVersion];
      this.#turnTo(wanted && this.#isShown(wanted) ? wanted : null);
    }
    return this.#side;
  }

  #isShown({ story }: DocumentState): boolean {
    const { views } = this.#presenter;
    if (story.type === tomCommentsStory || story.type > tomFirstPageFooterStory || !views.canMeasure) return false;
    return views.inStory(story, ({ layout }) => layout instanceof PagedLayout && layout.isShown);
  }

  #turnTo(state: DocumentState | null): void {
    const presenter = this.#presenter;
    const old = this.#side;
    if (state === (old?.state ?? null)) return;
    old?.stopObserving();
    old?.state.deactivate(old.display);
    presenter.changes++;
    this.#side = state && {
      state,
      selection: new TextSelection(selectionIn(state)),
      display: presenter.displayOf(state.story),
      stopObserving: state.story.observe((change) => presenter.noteChange(change)),
    };
    this.#side?.state.activate(this.#side.display);
  }

  /** Makes the story under a press the active one. `beforeLeaving` comes first, if that is another story. */
  press(point: Point, beforeLeaving: () => void): void {
    if (!this.#isOn) return;
    const { views, state, edited } = this.#presenter;
    const pressed = state.of(views.main((view) => view.storyAt(point)));
    if (pressed !== edited) beforeLeaving();
    pressed.makeActive();
  }

  #withStack<Result>(use: (stack: PageStack) => Result): Result | undefined {
    const { views } = this.#presenter;
    if (!this.#isOn || !views.canMeasure) return undefined;
    return views.main(({ layout }) => (layout instanceof PagedLayout ? use(layout.stack) : undefined));
  }

  /** Follows the pages in sight. Call it after each refresh. */
  update(): void {
    this.#schedule();
    if (this.#isOn || this.#watched.size > 0) this.#watchDecorations();
  }

  /** A decoration is no edit, so nothing else tells of one in a header or a note. */
  #watchDecorations(): void {
    const presenter = this.#presenter;
    const columns = this.#withStack((stack) =>
      stack.inSight.flatMap((index) => (stack.has(index) ? stack.pageAt(index).columns : [])),
    );
    const stories = new Set(columns?.map(({ story }) => story));
    stories.delete(presenter.state.story);
    for (const [story, stop] of this.#watched) if (!stories.has(story) && this.#watched.delete(story)) stop();
    const onChange = (change: StoryChange): void => {
      if (change.kind === "overlay") presenter.noteChange(change);
    };
    for (const story of stories) if (!this.#watched.has(story)) this.#watched.set(story, story.observe(onChange));
  }

  /** Keeps the host's timer running for as long as there are pages to count. */
  #schedule(): void {
    const { host } = this.#presenter;
    const isWanted = this.#withStack((stack) => !stack.isCounted) ?? false;
    if (isWanted === this.#hasTimer) return;
    this.#hasTimer = isWanted;
    if (isWanted) host.txSetTimer?.(PAGINATION_TIMER, TIMER_MS);
    else host.txKillTimer?.(PAGINATION_TIMER);
  }

  onTimer(): InputResult {
    const presenter = this.#presenter;
    const hasChanged = this.#withStack((stack) => {
      const { width } = stack;
      stack.advance(performance.now() + SLICE_MS);
      return stack.isCounted || stack.width !== width;
    });
    if (hasChanged) presenter.outdate();
    return S_OK;
  }

  /** Lets go of the story and the timer, once the view is no longer live. */
  leave(): void {
    this.#wanted = null;
    this.#turnTo(null);
    this.update();
  }
}
