import {
  EN_REQUESTRESIZE,
  SB_HORZ,
  SB_VERT,
  TXTBIT_HIDESELECTION,
  TXTBIT_SHOWACCELERATOR,
  tomDotted,
  tomSelActive,
  tomSelAtEOL,
  tomSelStartActive,
  tomSingle,
} from "../../constants.js";
import { sameContent } from "../../model/para-format.js";
import type { Span } from "../../model/span.js";
import type { LiveSpan } from "../../story/edit-log.js";
import type { Story, StoryChange } from "../../story/story.js";
import { toCursor } from "../../tom/api/range-base.js";
import type { TextSelection } from "../../tom/api/selection.js";
import type { Caret, Display, Rect } from "../../tom/state/display.js";
import type { DocumentState } from "../../tom/state/state.js";
import type { TextHost, TextNotification } from "../host/host.js";
import { Settings } from "../host/settings.js";
import { type Highlight, type Scene, underlined } from "../paint/scene.js";
import type { Context } from "../paint/surface.js";
import { type Damage, damageBetween, type SceneInputs, type Shown, stripsOver } from "./damage.js";
import { caretBoxOf, HostUpdates } from "./host-updates.js";
import { PageMode } from "./page-mode.js";
import { EPSILON, type View } from "./view.js";
import { Views } from "./views.js";

/** The documents whose `tomSelActive` is off only because a view lost the focus. */
const blurred = new WeakSet<DocumentState>();

/** Keeps the host's picture, caret and scroll bars in step with the document, by comparing scenes. */
export class Presenter {
  readonly host: TextHost;
  readonly state: DocumentState;
  readonly settings: Settings;
  readonly views: Views;
  /** Makes the display of a story beside the body. */
  readonly displayOf: (story: Story) => Display;
  readonly pageMode = new PageMode(this);
  isActive = false;
  isDisposed = false;
  hasFocus = false;
  /** The text that an input method is composing. */
  composing: LiveSpan | null = null;
  /** Counts the story's changes, those of the display-only layer included. */
  changes = 0;
  /** While above 0, refreshes wait. */
  depth = 0;
  /** Whether any story's text has changed since the host was last told. */
  hasNewText = false;
  readonly #mainSelection: TextSelection;
  readonly #updates: HostUpdates;
  #shown: Shown | null = null;
  #isStale = false;
  #isUrgent = false;
  /** The accelerator, once asked for; it holds while `revision` is the story's. */
  #accelerator: { readonly cp: number; readonly revision: number } | undefined;

  constructor(state: DocumentState, selection: TextSelection, host: TextHost, displayOf: (story: Story) => Display) {
    this.displayOf = displayOf;
    this.host = host;
    this.state = state;
    this.#mainSelection = selection;
    this.settings = new Settings(host);
    this.views = new Views(state.story, this.settings, () => this.edited.story);
    this.#updates = new HostUpdates(host);
  }

  /** The story that takes input: the main one, or in a view of pages whichever is active. */
  get edited(): DocumentState {
    return this.pageMode.side?.state ?? this.state;
  }

  /** The selection in that story. */
  get selection(): TextSelection {
    return this.pageMode.side?.selection ?? this.#mainSelection;
  }

  /** The selection's active end. */
  get caret(): Caret {
    const { start, end, flags } = this.selection;
    const cp = flags & tomSelStartActive ? start : end;
    return { cp: Math.min(cp, this.edited.story.length - 1), atEol: (flags & tomSelAtEOL) !== 0 };
  }

  notify(...notification: TextNotification): unknown {
    return this.state.notifies ? this.host.txNotify?.(...notification) : undefined;
  }

  setFocus(hasFocus: boolean): void {
    const { state } = this;
    this.hasFocus = hasFocus;
    if (hasFocus) blurred.delete(state);
    else if (state.selectionFlags & tomSelActive) blurred.add(state);
    for (const each of [state, this.edited])
      each.selectionFlags = hasFocus ? each.selectionFlags | tomSelActive : each.selectionFlags & ~tomSelActive;
  }

  forgetAccelerator(): void {
    this.#accelerator = undefined;
  }

  /** The composition, the accelerator and the selection, as far as they show. */
  highlights(): Highlight[] {
    const { selection, settings, state } = this;
    const highlights = this.composing ? [underlined(this.composing.sync(), tomDotted)] : [];
    if (settings.has(TXTBIT_SHOWACCELERATOR)) {
      this.#accelerator ??= { cp: this.host.txGetAcceleratorPos?.() ?? -1, revision: state.story.revision };
      const { cp, revision } = this.#accelerator;
      if (cp >= 0 && revision === state.story.revision)
        highlights.push(underlined({ start: cp, end: cp + 1 }, tomSingle));
    }
    const isActive = this.edited.selectionFlags & tomSelActive || blurred.has(state);
    if (isActive && (this.hasFocus || !settings.has(TXTBIT_HIDESELECTION))) {
      for (const { start, end } of toCursor(selection, "selection").spans()) {
        if (start < end) highlights.push({ start, end, look: "selected" });
      }
    }
    return highlights;
  }

  /** The scene of any view, as on screen. */
  sceneOf(view: View): Scene {
    const highlights = this.highlights();
    const shown = this.#shown;
    if (shown?.view === view && sameContent(shown.inputs, { changes: this.changes, highlights })) return shown.scene;
    // A provider of decorations may move the selection, which must not start another scene.
    this.depth++;
    try {
      return view.scene(highlights);
    } finally {
      this.depth--;
    }
  }

  /** Notes that the live view was drawn. A draw while refreshes wait makes the next refresh repaint everything. */
  noteDrawn(scene: Scene): void {
    const shown = this.#shown;
    if (scene === shown?.scene) return;
    if (this.#isWaiting) this.#isStale = true;
    else if (shown?.scene.frame === scene.frame) {
      this.#shown = { ...shown, scene, inputs: { ...shown.inputs, changes: this.changes } };
    }
  }

  /** Takes in a change to the main story, or to the one being edited. */
  noteChange({ kind, start, inserted }: StoryChange): void {
    this.hasNewText ||= kind === "text";
    this.changes++;
    if (kind !== "overlay") this.views.forgetMain();
    else this.redecorate({ start, end: start + inserted });
  }

  /** Has the next refresh look at the view again, though none of the stories that it follows has changed. */
  outdate(): void {
    this.changes++;
    this.views.forgetMain();
  }

  /** Invalidates the lines of a span whose decorations have changed. Thousands may in a row, so it builds no scene. */
  redecorate(span: Span): void {
    if (this.#isWaiting) return;
    const rects = this.#shown && stripsOver(this.#shown, span);
    if (!rects) this.refresh();
    else if (rects.length > 0) this.#invalidate({ shift: 0, rects }, false);
  }

  /** Invalidates everything. `now` asks the host to repaint at once. */
  repaint(now = false): void {
    this.views.forgetMain();
    this.#isStale = true;
    this.#isUrgent ||= now;
    this.refresh();
  }

  /** Repaints if the fonts of a device have changed. */
  checkFonts(device?: Context): void {
    if (this.views.haveFontsChanged(device)) this.repaint();
  }

  /** Forgets the live view. */
  leave(): void {
    this.#shown = null;
    this.#updates.reset();
    this.pageMode.leave();
  }

  /** Tells the host of all that has changed since the last time. */
  refresh(): void {
    if (this.#isWaiting || this.isDisposed || this.state.story.log.closed) return;
    const updates = this.#updates;
    const isLive = this.isActive && this.views.canMeasure;
    const highlights = this.highlights();
    const inputs = { changes: this.changes, highlights };
    const hasChanged = updates.hasChanged("scene", [inputs, this.views.moves]);
    const damage = isLive ? this.views.main((view) => this.#updateShown(view, inputs)) : undefined;
    const isUrgent = this.#isUrgent;
    const isWhole = this.#isStale || (isLive ? damage === null : hasChanged);
    this.#isStale = this.#isUrgent = false;
    if (isWhole || damage?.rects.length) this.#invalidate(isWhole ? null : (damage as Damage), isUrgent);
    if (!isLive) return;
    updates.sendCaret();
    updates.sendBars(this.settings.scrollBars);
    this.#requestResize();
    this.pageMode.update();
  }

  get #isWaiting(): boolean {
    return this.depth > 0 || this.state.isHeld || this.state.story.document.isBusy;
  }

  /** Records what the host should now show, and returns what it must repaint. */
  #updateShown(view: View, inputs: SceneInputs): Damage {
    const { selection, state } = this;
    const updates = this.#updates;
    const before = this.#shown;
    const after = { view, scene: this.sceneOf(view), inputs, moves: this.views.moves };
    const caret = this.hasFocus ? caretBoxOf(view, this.caret, state.caretType) : null;
    this.#shown = after;
    updates.caret = caret;
    updates.showsCaret = Boolean(
      caret?.inSight && this.edited.selectionFlags & tomSelActive && selection.start === selection.end,
    );
    updates.bars = [view.scrollInfo(false), view.scrollInfo(true)];
    return before && damageBetween(before, after);
  }

  #invalidate(damage: Damage, isUrgent: boolean): void {
    const { host } = this;
    const erase = !this.settings.look.opaque;
    const area = { ...(this.views.client as Rect) };
    try {
      const isShifted =
        !damage?.shift || (host.txScrollWindowEx && host.txScrollWindowEx(0, damage.shift, area) !== false);
      for (const rect of (isShifted && damage?.rects) || [null]) host.txInvalidateRect?.(rect, erase);
      host.txViewChange?.(isUrgent);
    } catch (error) {
      // There is no telling what the host now shows.
      this.#isStale = true;
      throw error;
    }
  }

  #requestResize(): void {
    const port = this.#shown?.view.port;
    const { [SB_HORZ]: across, [SB_VERT]: down } = this.#updates.bars;
    if (!port || !down) return;
    const { client, look } = port;
    const wider = look.wrap ? Math.max(0, across.max - across.page) : across.max - across.page;
    const taller = down.max - down.page;
    const width = Math.ceil(client.right - client.left + wider - EPSILON);
    const height = Math.ceil(client.bottom - client.top + taller - EPSILON);
    const differs = Math.abs(wider) >= 1 || Math.abs(taller) >= 1;
    if (this.#updates.hasChanged("size", [width, height]) && differs) this.notify(EN_REQUESTRESIZE, { width, height });
  }
}
