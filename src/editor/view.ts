// One document on show in one element, from connection to removal: the user's input, the focus, and the page's events.
import {
  type CommandMessage,
  EN_CHANGE,
  EN_ERRSPACE,
  EN_LINK,
  EN_SELCHANGE,
  type InputMessage,
  type InputResult,
  type KeyMessage,
  type Point,
  S_FALSE,
  S_MSG_KEY_IGNORED,
  S_OK,
  type TextDocument,
  type TextNotification,
  TextServices,
  type TextStory,
  TXTBIT_MAXLENGTHCHANGE,
  TXTBIT_READONLY,
  TXTBIT_WORDWRAP,
} from "../index.js";
import { announce, inputEvent, inputTypeOf } from "./events.js";
import { createHost, propertyBitsOf } from "./host.js";
import { handleKeyboard } from "./keyboard.js";
import { followLink, safeAddress } from "./links.js";
import { activateShown, isDisposed } from "./main-story.js";
import { Mirror } from "./mirror.js";
import { handleMouse } from "./mouse.js";
import { handlePageView } from "./page-view.js";
import type { Parts } from "./parts.js";
import { type EditorSettings, listen } from "./session.js";
import { Stage, type StageOwner } from "./stage.js";
import { announceObjectClicks } from "./tools/object-clicks.js";
import { TouchSelection } from "./touch.js";
import { handleTransfers } from "./transfer.js";

const NOTICE_MS = 8000;

/** What the element hears from its view. */
export interface ViewListener {
  /** The document has changed, by anyone's hand. */
  changed(): void;
  /** The view has been laid out in the page for the first time, or has taken the focus. */
  appeared(): void;
}

export class EditorView implements StageOwner {
  readonly document: TextDocument;
  readonly element: HTMLElement;
  readonly parts: Parts;
  readonly overlays = new Set<() => void>();
  readonly mirror: Mirror;
  readonly signal: AbortSignal;
  readonly stage: Stage;
  readonly services: TextServices;
  /** Whether the user has changed the document since the editor took the focus. */
  editedSinceFocus = false;

  readonly #listener: ViewListener;
  readonly #ending = new AbortController();
  #settings: EditorSettings;
  #noticeTimer = 0;
  #changes = 0;
  /** Whether `beforeinput` is being dispatched. */
  #isAsking = false;

  constructor(
    element: HTMLElement,
    parts: Parts,
    doc: TextDocument,
    settings: EditorSettings,
    listener: ViewListener,
    scrollTop = 0,
  ) {
    this.document = doc;
    this.parts = parts;
    this.signal = this.#ending.signal;
    this.element = element;
    this.#listener = listener;
    this.#settings = settings;
    this.stage = new Stage(this, scrollTop);
    this.mirror = new Mirror(parts.mirror, this);
    this.services = new TextServices(
      doc,
      createHost(this, this.stage, (...notification) => this.#notified(...notification)),
    );
    const touch = new TouchSelection(this, element);
    this.overlays.add(() => touch.show());
    handleKeyboard(this);
    handleMouse(this);
    handlePageView(this);
    // It comes after the mouse, whose press may make another story the edited one.
    announceObjectClicks(this);
    handleTransfers(this);
    // The element's focus goes to the first part that can take it, and browsers let a scroller take it.
    listen(this, parts.scroller, "focus", () => this.takeFocus());
    listen(this, parts.mirror, "focus", () => this.#focused());
    listen(this, parts.mirror, "blur", () => this.#blurred());
  }

  isOpen(): boolean {
    if (!this.signal.aborted && isDisposed(this.document)) this.close();
    return !this.signal.aborted;
  }

  get settings(): EditorSettings {
    return this.#settings;
  }

  get story(): TextStory {
    return this.services.editedStory;
  }

  get editable(): boolean {
    return this.isOpen() && !this.#settings.readOnly && !this.#settings.disabled && !this.document.readOnly;
  }

  /** The text services, if the view has a size. It takes its size now, if it has not yet been told of one. */
  get shownServices(): TextServices | undefined {
    if (!this.stage.hasSize) this.stage.measure();
    return this.isOpen() && this.stage.hasSize ? this.services : undefined;
  }

  appeared(): void {
    this.#listener.appeared();
  }

  requestFrame(): void {
    this.stage.requestFrame();
  }

  #notified(...[code, data]: TextNotification): void {
    if (code === EN_CHANGE || code === EN_SELCHANGE) {
      this.mirror.stale = true;
      this.requestFrame();
    }
    if (code === EN_CHANGE) {
      this.#changes++;
      this.stage.reporter.isStale = true;
      this.#listener.changed();
    } else if (code === EN_SELCHANGE) {
      this.element.dispatchEvent(new Event("selectionchange", { bubbles: true }));
    } else if (code === EN_ERRSPACE) {
      this.tell("There is not enough memory for that edit.");
    } else if (code === EN_LINK) {
      const { url, click, message } = data;
      this.parts.viewport.title = safeAddress(url) ?? "";
      // While text can be edited, a plain click has to place the caret.
      if (click && (!this.editable || message.ctrlKey || message.metaKey)) followLink(this.element, this.document, url);
    }
  }

  send(message: InputMessage, inputType = ""): InputResult {
    if (!this.isOpen()) return S_FALSE;
    const changes = this.#changes;
    // What a document's listener throws comes after the edit, of which the page must still hear.
    let result: InputResult = S_OK;
    try {
      result = this.services.txSendMessage(message);
      return result;
    } finally {
      if (result === S_OK && this.isOpen()) this.#afterMessage(message, inputType, changes !== this.#changes);
    }
  }

  #afterMessage(message: InputMessage, inputType: string, hasEdited: boolean): void {
    if (inputType || message.type === "keydown" || message.type === "command") this.stage.followsCaret = true;
    if (!hasEdited) return;
    this.editedSinceFocus = true;
    const data = "text" in message ? message.text : undefined;
    const init = { bubbles: true, composed: true, inputType, data, isComposing: this.mirror.composing };
    this.element.dispatchEvent(inputEvent("input", init));
  }

  allows(inputType: string, details?: Pick<InputEventInit, "data" | "dataTransfer">): boolean {
    // A listener may run a command in place of the one that it cancels, and is not asked about that.
    if (!this.editable || this.#isAsking) return true;
    const init = { ...details, inputType, bubbles: true, composed: true, cancelable: true };
    activateShown(this);
    this.#isAsking = true;
    const isAllowed = this.element.dispatchEvent(inputEvent("beforeinput", init));
    this.#isAsking = false;
    return isAllowed && this.isOpen();
  }

  run(message: KeyMessage | CommandMessage): InputResult {
    if (!this.isOpen()) return S_FALSE;
    const inputType = inputTypeOf(message.type === "command" ? message.command : this.services.commandForKey(message));
    return !inputType || this.allows(inputType) ? this.send(message, inputType) : S_MSG_KEY_IGNORED;
  }

  takeFocus(): void {
    if (this.isOpen()) activateShown(this);
    if (this.mirror.composing) this.parts.mirror.blur();
    this.parts.mirror.focus({ preventScroll: true });
  }

  pointOf({ clientX, clientY }: { clientX: number; clientY: number }): Point {
    const { left, top, width } = this.parts.viewport.getBoundingClientRect();
    // A CSS transform may scale the editor.
    const scale = this.stage.screen.bounds.right / width || 1;
    return { x: (clientX - left) * scale, y: (clientY - top) * scale };
  }

  shapePointer(point: Point): void {
    this.services.onTxSetCursor(point);
  }

  tell(message: string, error?: Error): void {
    if (this.signal.aborted || !announce(this.element, "notice", { message, error })) return;
    this.parts.notice.textContent = message;
    clearTimeout(this.#noticeTimer);
    this.#noticeTimer = window.setTimeout(() => this.parts.notice.replaceChildren(), NOTICE_MS);
  }

  configure(settings: EditorSettings): void {
    if (!this.isOpen()) return;
    const changesView = settings.hasPages !== this.#settings.hasPages;
    const looksDifferent =
      changesView || settings.zoom !== this.#settings.zoom || settings.wraps !== this.#settings.wraps;
    this.#settings = settings;
    this.services.onTxPropertyBitsChange(
      TXTBIT_READONLY | TXTBIT_WORDWRAP | TXTBIT_MAXLENGTHCHANGE,
      propertyBitsOf(settings),
    );
    if (looksDifferent) this.stage.restyle();
    if (changesView) activateShown(this);
    this.requestFrame();
  }

  #focused(): void {
    if (!this.stage.hasSize) this.stage.measure();
    // Of several views of a document, the one last activated is where its ranges find lines and points.
    this.services.onTxInPlaceActivate();
    this.services.onTxUIActivate();
    this.mirror.refresh();
    this.#listener.appeared();
    this.send({ type: "focus" });
  }

  #blurred(): void {
    this.send({ type: "blur" });
    this.services.onTxUIDeactivate();
    if (this.editedSinceFocus) this.element.dispatchEvent(new Event("change", { bubbles: true }));
    this.editedSinceFocus = false;
  }

  /** Starts at once in place of a view that has a size, and perhaps the focus. */
  takeOver(): void {
    if (this.mirror.focused) this.#focused();
    else this.stage.measure();
  }

  /** Releases every listener, timer and observer. The document is left as it is. */
  close(): void {
    // Losing the focus is what makes an input method let go of its text.
    if (this.mirror.composing && this.mirror.focused) this.takeFocus();
    this.#ending.abort();
    this.services.dispose();
    this.stage.close();
    clearTimeout(this.#noticeTimer);
    this.parts.notice.replaceChildren();
  }
}
