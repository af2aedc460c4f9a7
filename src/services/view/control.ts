import { CN_NEWREDO, CN_NEWUNDO, CN_TEXTCHANGED, EN_CHANGE, EN_SELCHANGE, EN_UPDATE } from "../../constants.js";
import { TomError } from "../../error.js";
import { onFontsLoaded } from "../../layout/font-loads.js";
import type { Step } from "../../story/history.js";
import type { Defaults } from "../../story/patch.js";
import type { StoryChange } from "../../story/story.js";
import type { TextDocument } from "../../tom/api/document.js";
import { TextSelection } from "../../tom/api/selection.js";
import { selectionIn } from "../../tom/state/cursor.js";
import type { Rect } from "../../tom/state/display.js";
import type { DocumentState } from "../../tom/state/state.js";
import { type Finalizer, finalizer, type Weak, weak } from "../../weak.js";
import type { TextHost } from "../host/host.js";
import { Presenter } from "./presenter.js";
import { HOME } from "./view.js";
import { ViewDisplay } from "./view-display.js";
import type { Layouts } from "./views.js";

/** Passes a document's events to a control. It holds the control weakly, unless that is active. */
class Subscription {
  strong: Control | null = null;
  readonly #weak: Weak<Control>;
  readonly #layouts: Layouts;
  readonly #stops: (() => void)[];

  constructor(control: Control) {
    const { state } = control.presenter;
    this.#weak = weak(control);
    this.#layouts = control.presenter.views.layouts;
    this.#stops = [state.story.observe((change) => this.#control?.onChange(change)), state.watch(this)];
    // The registry must not hold the subscription, or a dropped document with an active view would never go.
    abandoned ??= finalizer((subscription) => subscription.deref()?.cancel());
    abandoned.register(control, weak(this));
  }

  get #control(): Control | undefined {
    return this.strong ?? this.#weak.deref();
  }

  onSettled(reveal: boolean): void {
    this.#control?.onSettled(reveal);
  }

  allowsProtectedEdit(start: number, end: number): boolean {
    return this.#control?.display.allowsProtectedEdit(start, end) ?? false;
  }

  cancel(): void {
    for (const stop of this.#stops.splice(0)) stop();
    for (const { layout } of this.#layouts.values()) layout.dispose();
    this.#layouts.clear();
  }
}

let abandoned: Finalizer<Weak<Subscription>> | undefined;

/** Follows a document for one `TextServices`, and tells the host of changes once each operation is over. */
export class Control {
  readonly document: TextDocument;
  readonly presenter: Presenter;
  readonly #main: DocumentState;
  readonly #display: ViewDisplay;
  readonly #subscription: Subscription;
  readonly #seenSteps = new WeakSet<Step>();
  readonly #stopFonts: () => void;
  #reveals = false;
  #text: object;
  /** What the host was last told of. */
  #reported: { revision: number; defaults: Defaults; story: number; start: number; end: number };

  constructor(document: TextDocument, state: DocumentState, host: TextHost) {
    this.document = document;
    this.#main = state;
    this.presenter = new Presenter(
      state,
      new TextSelection(selectionIn(state)),
      host,
      (story) => new ViewDisplay(this.presenter, story),
    );
    this.#display = new ViewDisplay(this.presenter, state.story);
    this.#text = state.story.text;
    this.#reported = this.#snapshot();
    this.#newSteps();
    this.#subscription = new Subscription(this);
    this.#stopFonts = onFontsLoaded(this.onFontsChange);
  }

  /** The story that takes input. In a view of pages it may differ from one message to the next. */
  get state(): DocumentState {
    return this.presenter.edited;
  }

  /** What that story's ranges measure in. */
  get display(): ViewDisplay {
    return (this.presenter.pageMode.side?.display as ViewDisplay | undefined) ?? this.#display;
  }

  /** Throws `CO_E_RELEASED` once this or its document is disposed. */
  checkAlive(): void {
    this.#main.story.checkAlive();
    if (this.presenter.isDisposed) throw new TomError("CO_E_RELEASED", "the text services have been disposed");
  }

  readonly onFontsChange = (): void => {
    if (this.presenter.views.layouts.size > 0) this.presenter.checkFonts();
  };

  activate(client: Rect): void {
    const { presenter } = this;
    presenter.views.client = client;
    presenter.isActive = true;
    this.#subscription.strong = this;
    this.lead();
  }

  /** Makes this the view that the document's ranges measure in. */
  lead(): void {
    if (this.#main.display !== this.#display) this.#main.activate(this.#display);
    if (this.state.display !== this.display) this.state.activate(this.display);
  }

  deactivate(): void {
    this.presenter.isActive = false;
    this.#subscription.strong = null;
    this.#main.deactivate(this.#display);
    this.presenter.leave();
  }

  dispose(): void {
    this.presenter.isDisposed = true;
    this.#subscription.cancel();
    this.#stopFonts();
  }

  /** Runs one operation of several calls, of which the host hears once, at the end. */
  batch<Result>(operation: () => Result): Result {
    const { presenter } = this;
    presenter.depth++;
    try {
      return operation();
    } finally {
      presenter.depth--;
      this.onSettled(false);
    }
  }

  /** Moves the selection, within a batch, without scrolling to it. */
  unrevealed(move: () => void): void {
    move();
    this.#reveals = false;
  }

  onChange(change: StoryChange): void {
    const { presenter } = this;
    // Opening a file, unlike changing the defaults, brings another buffer.
    if (this.#text !== this.#main.story.text) {
      this.#text = this.#main.story.text;
      presenter.hasNewText = true;
      presenter.views.scroll = HOME;
    }
    presenter.noteChange(change);
  }

  onSettled(reveal: boolean): void {
    const { presenter } = this;
    const state = this.#main;
    if (presenter.isDisposed) return;
    if (state.story.log.closed) {
      this.dispose();
      this.deactivate();
      return;
    }
    this.#reveals ||= reveal && state.display === this.#display && this.state === state.active;
    if (presenter.depth > 0 || state.story.document.isBusy) return;
    const reported = this.#reported;
    const now = this.#snapshot();
    const isEdited = now.revision !== reported.revision;
    const kind = isEdited ? (presenter.hasNewText ? CN_TEXTCHANGED : 0) | this.#newSteps() : 0;
    this.#reported = now;
    // Pages show stories that nothing here observes.
    if (isEdited && presenter.isActive && presenter.settings.look.hasPages) presenter.outdate();
    presenter.hasNewText = false;
    if (this.#reveals && presenter.isActive && presenter.views.canMeasure)
      this.display.reveal(presenter.caret, isEdited);
    this.#reveals = false;
    if (isEdited) presenter.notify(EN_UPDATE, undefined);
    presenter.refresh();
    const { host } = presenter;
    if (now.defaults.char !== reported.defaults.char)
      host.onTxCharFormatChange?.(this.document.documentFont.duplicate());
    if (now.defaults.para !== reported.defaults.para)
      host.onTxParaFormatChange?.(this.document.documentPara.duplicate());
    if (isEdited) presenter.notify(EN_CHANGE, { kind });
    // If the host moved the selection meanwhile, it has already heard of that.
    const { start, end } = now;
    const isCurrent = this.#reported.start === start && this.#reported.end === end;
    const hasMoved = start !== reported.start || end !== reported.end || now.story !== reported.story;
    if (isCurrent && hasMoved) presenter.notify(EN_SELCHANGE, { start, end });
  }

  #snapshot() {
    const { start, end } = this.presenter.selection;
    const { revision, defaults } = this.#main.story.document;
    return { revision, defaults, story: this.state.story.index, start, end };
  }

  #newSteps(): number {
    const [isNewRedo, isNewUndo] = (["redo", "undo"] as const).map((stack) => {
      const step = this.#main.story.document.history.peek(stack);
      return step && !this.#seenSteps.has(step) && this.#seenSteps.add(step);
    });
    return isNewRedo ? CN_NEWREDO : isNewUndo ? CN_NEWUNDO : 0;
  }
}
