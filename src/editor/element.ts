// <tom-editor>: its content, its part in a form and its life in a page.
import { type EditCommand, type Extent, S_OK, TextDocument, TomError, type VisibleLine } from "../index.js";
import { ReflectedAttributes, settingsOf } from "./attributes.js";
import type { TomEditorEventMap } from "./events.js";
import { FormEntry, hasMarkup, isWrittenFrom, labelOf, readValue, writeValue } from "./form.js";
import { isDisposed, isEmpty } from "./main-story.js";
import { buildParts, setAttributes } from "./parts.js";
import { EditorView } from "./view.js";

const PROPERTIES = [
  "document",
  "format",
  "value",
  "name",
  "placeholder",
  "readOnly",
  "disabled",
  "required",
  "maxLength",
  "inputRules",
  "markup",
  "zoom",
  "view",
  "wrap",
];

/** A rich-text editor that shows a `TextDocument`. Its name in HTML is `tom-editor`. */
// biome-ignore lint/suspicious/noUnsafeDeclarationMerging: the interface below only retypes inherited methods
export class TomEditor extends ReflectedAttributes {
  /** @internal */
  static readonly formAssociated = true;
  /** @internal */
  static readonly observedAttributes = [
    "value",
    "format",
    "placeholder",
    "readonly",
    "required",
    "maxlength",
    "zoom",
    "view",
    "wrap",
    "markup",
    "inputrules",
    "aria-label",
    "aria-labelledby",
    "title",
  ];

  readonly #parts = buildParts(this);
  readonly #internals = this.attachInternals();
  readonly #entry = new FormEntry(this.#internals, () => this.value);
  #document: TextDocument | undefined;
  #view: EditorView | undefined;
  /** Where the view was, for when the element is only being moved. */
  #scrollTop = 0;
  /** The string that the content was last read from, and the `format` attribute at that time. */
  #written: { readonly value: string; readonly format: string | null } | undefined;
  #customError = "";
  #missing = false;
  /** Unlike `isConnected`, false while the constructor upgrades an element that is already in a page. */
  #inPage = false;

  /** Makes an editor with an empty document. */
  constructor() {
    super();
    // A property set before the element was defined hides the accessor.
    for (const name of PROPERTIES.filter((name) => Object.hasOwn(this, name))) {
      const value = Reflect.get(this, name);
      Reflect.deleteProperty(this, name);
      Reflect.set(this, name, value);
    }
  }

  /** The document on show. Several editors may show one; they share its selection. The editor never disposes it. */
  get document(): TextDocument {
    if (!this.#document) {
      this.#document = new TextDocument();
      if (this.hasAttribute("value")) this.formResetCallback();
    }
    return this.#document;
  }

  set document(doc: TextDocument) {
    if (!(doc instanceof TextDocument)) throw new TomError("E_INVALIDARG", "document must be a TextDocument");
    if (isDisposed(doc)) throw new TomError("CO_E_RELEASED", "the document has been disposed");
    if (doc === this.#document) return;
    this.#closeView();
    this.#document = doc;
    this.#written = undefined;
    this.#scrollTop = 0;
    this.#openView();
    this.#view?.takeOver();
  }

  /**
   * The content as a string in `format`, which is what a form submits. Setting it replaces the content and clears
   * the undo history, unless the content is that already. The attribute gives the first content, and what a form's
   * reset goes back to.
   */
  get value(): string {
    return readValue(this.document, this.format);
  }

  set value(value: string) {
    const { document: doc, format } = this;
    const text = String(value ?? "");
    // Markup seldom reads back as it was written, so a repeat of the last string is compared by what it gives.
    if (text === this.value || (text === this.#written?.value && isWrittenFrom(doc, format, text))) return;
    const afterCaret = doc.storyLength - doc.selection.end;
    this.#write(text);
    // A page that corrects what is being typed must not send the caret to the start.
    const caret = Math.max(0, doc.storyLength - Math.max(1, afterCaret));
    if (this.#view?.editedSinceFocus) doc.selection.setRange(caret, caret);
  }

  #write(value: string): void {
    writeValue(this.document, this.format, value);
    this.#written = { value, format: this.getAttribute("format") };
    this.#validate();
  }

  /** Reads a value again that was set before any format was, if it is markup and has not been edited. */
  #applyFirstFormat(): void {
    const written = this.#written;
    if (written?.format !== null || !hasMarkup(written.value, this.format) || isDisposed(this.document)) return;
    if (this.document.saved && isWrittenFrom(this.document, "text", written.value)) this.#write(written.value);
  }

  /** The text of the lines in view, whole or in part; empty until the editor has been shown. */
  get visibleRange(): Extent {
    return this.#view?.shownServices?.visibleRange() ?? { start: 0, end: 0 };
  }

  /** The lines in view, with their y in CSS pixels from the gutter's top; none until the editor has been shown. */
  get visibleLines(): VisibleLine[] {
    return this.#view?.shownServices?.visibleLines() ?? [];
  }

  /** How far down the text is scrolled, in CSS pixels. Text that has never been in view has an estimated height. */
  override get scrollTop(): number {
    return this.#view?.stage.scrollTop ?? 0;
  }

  override set scrollTop(y: number) {
    this.#view?.shownServices?.txSendMessage({ type: "scroll", y: Number(y) || 0 });
  }

  /** How far the text is scrolled sideways. */
  override get scrollLeft(): number {
    return this.#view?.stage.scroller.position[0] ?? 0;
  }

  override set scrollLeft(x: number) {
    this.#view?.shownServices?.txSendMessage({ type: "scroll", x: Number(x) || 0 });
  }

  /** The height of all the text, with its padding. */
  override get scrollHeight(): number {
    return this.#view?.shownServices ? Math.round(this.#view.stage.scrollHeight) : 0;
  }

  /** The form that the editor belongs to. */
  get form(): HTMLFormElement | null {
    return this.#internals.form;
  }

  /** Why the editor keeps its form from being submitted, if it does. */
  get validity(): ValidityState {
    return this.#internals.validity;
  }

  /** Whether the editor is valid. If not, it dispatches `invalid`. */
  checkValidity(): boolean {
    return this.#internals.checkValidity();
  }

  /** Like `checkValidity`, and also shows the user what is wrong. */
  reportValidity(): boolean {
    return this.#internals.reportValidity();
  }

  /** Makes the editor invalid with this message, or with `""` valid again. */
  setCustomValidity(message: string): void {
    this.#customError = message;
    this.#validate(true);
  }

  /** Runs a command as if the user had, for a toolbar or a menu. False if it had no effect, or is not in a page. */
  execute(command: EditCommand): boolean {
    return this.#view?.run({ type: "command", command }) === S_OK;
  }

  /** @internal */
  connectedCallback(): void {
    this.#inPage = this.isConnected;
    this.#openView();
  }

  /** @internal */
  disconnectedCallback(): void {
    this.#inPage = false;
    this.#closeView();
  }

  #openView(): void {
    if (this.#view || !this.#inPage || isDisposed(this.document)) return;
    const listener = { changed: () => this.#validate(), appeared: () => this.#describe() };
    this.#view = new EditorView(this, this.#parts, this.document, settingsOf(this), listener, this.#scrollTop);
    this.#describe();
  }

  #closeView(): void {
    this.#scrollTop = this.#view?.stage.scrollTop ?? 0;
    this.#view?.close();
    this.#view = undefined;
  }

  /** @internal */
  attributeChangedCallback(name: string): void {
    // As in a textarea, the default value shows until the content is changed some other way.
    if (name === "value" && this.#document?.saved && isEmpty(this.#document)) this.formResetCallback();
    if (name === "format") this.#applyFirstFormat();
    this.#view?.configure(settingsOf(this));
    if (this.#view?.isOpen()) this.#describe();
  }

  /** @internal */
  formAssociatedCallback(form: HTMLFormElement | null): void {
    this.#entry.attach(form);
  }

  /** @internal */
  formDisabledCallback(): void {
    this.attributeChangedCallback("disabled");
  }

  /** @internal */
  formResetCallback(): void {
    this.#write(this.getAttribute("value") ?? "");
  }

  /** Passes the element's name and state on to the mirror, which is what assistive technology meets. */
  #describe(): void {
    const { mirror, placeholder } = this.#parts;
    const { disabled } = settingsOf(this);
    const readOnly = this.readOnly || this.document.readOnly;
    setAttributes(mirror, {
      // It stays editable when read-only, or it would have no caret to follow.
      contenteditable: String(!disabled),
      inputmode: readOnly ? "none" : "text",
      "aria-label": labelOf(this, this.#internals) || this.placeholder || "Text editor",
      "aria-placeholder": this.placeholder || null,
      "aria-readonly": String(readOnly),
      "aria-disabled": String(disabled),
      "aria-required": String(this.required),
    });
    if (placeholder.textContent !== this.placeholder) placeholder.textContent = this.placeholder;
    this.#validate();
  }

  #validate(always = false): void {
    const valueMissing = this.required && isEmpty(this.document);
    if (valueMissing === this.#missing && !always) return;
    this.#missing = valueMissing;
    // A textarea lends the browser's own wording, in the user's language.
    const message =
      this.#customError ||
      Object.assign(document.createElement("textarea"), { required: valueMissing }).validationMessage;
    this.#internals.setValidity({ valueMissing, customError: this.#customError !== "" }, message, this.#parts.mirror);
  }
}

export interface TomEditor {
  /** Listens for one of the editor's events, or for any other. */
  addEventListener<Type extends keyof TomEditorEventMap>(
    type: Type,
    listener: (this: TomEditor, event: TomEditorEventMap[Type]) => unknown,
    options?: boolean | AddEventListenerOptions,
  ): void;
  addEventListener(...args: Parameters<EventTarget["addEventListener"]>): void;
  /** Stops listening. */
  removeEventListener<Type extends keyof TomEditorEventMap>(
    type: Type,
    listener: (this: TomEditor, event: TomEditorEventMap[Type]) => unknown,
    options?: boolean | EventListenerOptions,
  ): void;
  removeEventListener(...args: Parameters<EventTarget["removeEventListener"]>): void;
}
