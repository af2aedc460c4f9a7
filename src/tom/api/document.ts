import { toBoolean, toFunction, toInteger, toText } from "../../arguments.js";
import { tomFalse, tomResume, tomSuspend, tomTrue } from "../../constants.js";
import { TomError } from "../../error.js";
import type { Bytes, DocumentFile, OpenOptions, SaveOptions, Source, Target } from "../../files/document-file.js";
import { loadFiles } from "../../files/load-files.js";
import { shapeKeeper } from "../../keep-shapes.js";
import { AnchorList, LiveAnchor } from "../../story/anchor-list.js";
import { detectLinks } from "../../story/auto-links.js";
import type { TextChange } from "../../story/change-feed.js";
import type { DocumentJSON } from "../../story/json/form.js";
import { loadJSON } from "../../story/json/read.js";
import { documentToJSON } from "../../story/json/write.js";
import { NO_BREAK } from "../../story/section-headers.js";
import { asOneCall, Story } from "../../story/story.js";
import { transact } from "../../story/transact.js";
import { applyTransaction } from "../../story/transactions/apply.js";
import { listenToTransactions } from "../../story/transactions/recording.js";
import type { Transaction } from "../../story/transactions/transaction.js";
import { replaySteps } from "../../story/undo.js";
import { RunTree } from "../../wasm/run-tree.js";
import { pasteContent } from "../editing/typing.js";
import { toTwips } from "../formatting/format-property.js";
import { defaultChars, defaultParas } from "../formatting/format-sources.js";
import { FormatView } from "../formatting/format-view.js";
import { ActiveSelection, select } from "../state/cursor.js";
import { DocumentState } from "../state/state.js";
import type { Flag } from "../types.js";
import { liveState, STATE } from "./document-base.js";
import { TextDocumentDisplay } from "./document-display.js";
import { getProperty, setAutoURLDetect, setProperty, setUndoLimit } from "./document-properties.js";
import { FONT_KIND, TextFont } from "./font.js";
import { defineNotBuilt } from "./not-built.js";
import { PARA_KIND, TextPara } from "./para.js";
import { createRange, type TextRange } from "./range.js";
import { toCursor } from "./range-base.js";
import { TextSelection } from "./selection.js";

/** The package's version as `major × 65536 + minor × 256 + patch`. */
const VERSION = 0x000100;

function makeShapes(): unknown[] {
  const document = new TextDocument();
  const range = document.range();
  const runs = new RunTree(1, 0);
  const parts = [
    document,
    document.selection,
    range,
    range.font,
    range.para,
    runs,
    new AnchorList(1),
    new LiveAnchor(NO_BREAK),
  ];
  runs.dispose();
  document.dispose();
  return parts;
}

// Counted apart, so that a program with one document and one range makes none.
const countDocument = shapeKeeper(makeShapes);
const countRange = shapeKeeper(makeShapes);

/**
 * A rich-text document: its stories, each ending with a paragraph mark, its undo history, and the file that it came from.
 * Every failing call throws a `TomError` and changes nothing.
 */
export class TextDocument extends TextDocumentDisplay {
  readonly #state: DocumentState;
  #selection: TextSelection | null = null;
  #file: DocumentFile | null = null;

  /** A document of `text`, stored unit for unit, and the final paragraph mark. */
  constructor(text = "") {
    super();
    this.#state = new DocumentState(new Story(toText(text, "text")), select);
    countDocument();
  }

  /** @internal The main story's state. */
  static stateOf(document: TextDocument): DocumentState {
    return document.#state;
  }

  /** @internal */
  get [STATE](): DocumentState {
    return this.#state;
  }

  /**
   * A document equal to the one that gave `json`, with an empty history. Malformed JSON, or that of a later version, is
   * `E_INVALIDARG`, with the place in the message. A link that could run script becomes its text.
   */
  static fromJSON(json: unknown): TextDocument {
    const document = new TextDocument();
    try {
      loadJSON(document.#state.story, json);
    } catch (error) {
      document.dispose();
      throw error;
    }
    return document;
  }

  /** Everything that the document holds, as plain data with a version number. `JSON.stringify` calls it. */
  toJSON(): DocumentJSON {
    return documentToJSON(this.#live().document);
  }

  /** A new range in the active story. The positions may come in either order, and are clamped to the story. */
  range(active = 0, anchor = 0): TextRange {
    countRange();
    return createRange(this.#state.active, active, anchor);
  }

  /** The same as `range`. */
  range2(active = 0, anchor = 0): TextRange {
    return this.range(active, anchor);
  }

  /** The selection: always the same object, in the active story. Each story remembers its place, which is at first 0. */
  get selection(): TextSelection {
    const state = liveState(this);
    this.#selection ??= new TextSelection(new ActiveSelection(state));
    return this.#selection;
  }

  /** The same as `selection`. */
  get selection2(): TextSelection {
    return this.selection;
  }

  /**
   * Calls `listener` once for each edit of the main story's text, in order, until the returned function is called. It
   * finds the story as that edit left it, unless an earlier listener has edited or the edit was made inside `transact`.
   * A listener may edit too, except between the edits of an undo or of one change to a table (`E_UNEXPECTED`). What it
   * throws is thrown on by the call, after the call has completed.
   */
  onChange(listener: (change: TextChange) => void): () => void {
    return this.#live().document.textAudience.add(toFunction(listener, "listener"));
  }

  /**
   * Calls `listener` once after each call that changes anything, in any story, until the returned function is called.
   * Every listener gets every transaction in order, even if one of them edits. Errors are as for `onChange`.
   */
  onTransaction(listener: (transaction: Transaction) => void): () => void {
    return listenToTransactions(this.#live().document, toFunction(listener, "listener"));
  }

  /**
   * Runs `edits`, which must be synchronous, and returns its result. Its changes are one undo step and one transaction,
   * which listeners hear of afterwards. If it throws, the document, its history and its ranges are as they were, and
   * nobody hears of anything. Inside it, `undo`, `redo`, `undoLimit`, `load` and `dispose` are `E_UNEXPECTED`.
   */
  transact<Result>(edits: () => Result, origin?: string): Result {
    const { document } = this.#live();
    const job = toFunction(edits, "edits");
    this.#endTyping();
    const step = (): Result => {
      try {
        const result = job();
        if (result instanceof Promise)
          throw new TomError("E_INVALIDARG", "edits must be synchronous, and gave a promise");
        return result;
      } finally {
        this.#endTyping();
      }
    };
    return transact(document, step, origin === undefined ? origin : toText(origin, "origin"));
  }

  /**
   * Makes the changes of another document's transaction, or of its JSON, as one undo step with its origin or `origin`.
   * One that is malformed, or was made for other content, is `E_INVALIDARG`. Protected text does not stop it.
   */
  apply(transaction: Transaction, origin?: string): void {
    applyTransaction(this.#live().document, transaction, origin === undefined ? origin : toText(origin, "origin"));
  }

  /** While true, every edit throws `E_ACCESSDENIED`. */
  get readOnly(): boolean {
    return this.#live().document.readOnly;
  }

  set readOnly(readOnly: Flag) {
    this.#live().document.readOnly = toBoolean(readOnly, "readOnly");
  }

  /** Frees the document's memory now, and not when it is collected. From then on its members throw `CO_E_RELEASED`. */
  dispose(): void {
    if (!this.#state.story.isAlive) return;
    this.#state.story.dispose();
    this.#file?.close();
    this.#state.settle();
  }

  /**
   * Saves pending changes to the current file, then reads another. `flags` combine a format, a disposition,
   * `tomReadOnly`, the share bits and `tomPasteFile`; a format and a `codePage` of 0 are detected.
   */
  open(source: Source, flags = 0, codePage = 0, options?: OpenOptions): Promise<void> {
    return this.#files().open(source, flags, codePage, options);
  }

  /** `open` for bytes in hand. It is synchronous, and never writes a file. */
  load(bytes: Bytes, flags = 0, codePage = 0): void {
    this.#files().load(bytes, flags, codePage);
  }

  /** Writes the document atomically; with no target, back to its file. Zeros keep its format and encoding. */
  save(target?: Target | null, flags = 0, codePage = 0, options?: SaveOptions): Promise<void> {
    return this.#files().save(target, flags, codePage, options);
  }

  /** `save` to an array. It is synchronous, and changes nothing but `losses`. */
  toBytes(flags = 0, codePage = 0, options?: SaveOptions): Uint8Array {
    return this.#files().toBytes(flags, codePage, options);
  }

  /** Saves pending changes to the current file, and starts a blank document. */
  new(): Promise<void> {
    return this.#files().new();
  }

  /** The name of the document's file; `""` if it has none. */
  get name(): string {
    this.#live();
    return this.#files().name;
  }

  /**
   * What the last file read holds and the document does not, then what the last `save` or `toBytes` could not keep.
   * While there is any of the first kind, only a named target can be saved to.
   */
  get losses(): readonly string[] {
    this.#live();
    return this.#files().losses;
  }

  /** The code page of files that are not UTF-8 and declare nothing. At first 1252. */
  get ansiCodePage(): number {
    this.#live();
    return this.#files().ansiCodePage;
  }

  set ansiCodePage(codePage: number) {
    this.#live();
    this.#files().ansiCodePage = codePage;
  }

  /** Whether nothing has changed since the last open or save. Set it to discard pending changes. */
  get saved(): boolean {
    return this.#live().document.saved;
  }

  set saved(saved: Flag) {
    this.#live().document.saved = toBoolean(saved, "saved");
  }

  /**
   * Takes back up to `count` steps, and returns how many. Four values are commands, and return 0: `false` turns undo off
   * and discards the history, `true` turns it on, `tomSuspend` stops recording and `tomResume` starts again.
   */
  undo(count: number | boolean = 1): number {
    const { document } = this.#live();
    const { history } = document;
    document.checkOutsideTransaction("undo");
    const steps = typeof count === "boolean" ? (count ? tomTrue : tomFalse) : toInteger(count, "count");
    if (steps === tomTrue || steps === tomFalse) history.enable(steps === tomTrue);
    else if (steps === tomSuspend || steps === tomResume) history.suspend(steps === tomSuspend);
    return this.#replay("undo", steps);
  }

  /** Makes up to `count` undone steps again, and returns how many. */
  redo(count = 1): number {
    this.#live().document.checkOutsideTransaction("redo");
    return this.#replay("redo", toInteger(count, "count"));
  }

  /** How many undo steps are kept: at first 100. Setting it turns undo on, or off if it is 0. */
  get undoLimit(): number {
    return this.#live().document.history.limit;
  }

  set undoLimit(limit: number) {
    setUndoLimit(this.#state.story, limit);
  }

  /** Makes the edits up to the matching `endEditCollection` one undo step, and holds the screen. False if undo is off. */
  beginEditCollection(): boolean {
    const { history } = this.#live().document;
    history.beginCollection();
    this.#endTyping();
    return history.isOn;
  }

  /** Closes the innermost edit collection, if there is one. */
  endEditCollection(): void {
    this.#live().document.history.endCollection();
    this.#endTyping();
    this.#state.settle();
  }

  /** The default font. Changing a property also changes it in the text that has the old default's value. */
  get documentFont(): TextFont {
    return new TextFont(new FormatView(FONT_KIND, this.#state.identity, defaultChars(this.#live()), null));
  }

  set documentFont(font: TextFont) {
    this.documentFont.setDuplicate(font);
  }

  /** The default paragraph format, which text follows as it does `documentFont`. */
  get documentPara(): TextPara {
    return new TextPara(new FormatView(PARA_KIND, this.#state.identity, defaultParas(this.#live()), null));
  }

  set documentPara(para: TextPara) {
    this.documentPara.setDuplicate(para);
  }

  /** The points between the tab stops that follow a paragraph's own: at first 36. */
  get defaultTabStop(): number {
    return this.#live().defaultTabStop / 20;
  }

  set defaultTabStop(points: number) {
    const story = this.#live();
    const tabStop = toTwips(points, "defaultTabStop", 20, 1);
    story.checkWritable();
    if (tabStop !== story.defaultTabStop)
      asOneCall(story, () => story.document.setDefaults({ ...story.document.defaults, tabStop }));
  }

  /** Whether URLs in the text become links, as it is turned on and as they are entered. Off at first. */
  get autoURLDetect(): boolean {
    return this.#live().document.autoURLDetect;
  }

  set autoURLDetect(detects: Flag) {
    setAutoURLDetect(this.#state.story, detects);
  }

  /** `tomCanUndo`, `tomCanRedo`, `tomCanCopy`, `tomUndoLimit`, `tomDocAutoLink`, or a stored ellipsis or math setting. */
  getProperty(id: number): number | boolean {
    return getProperty(this.#state, id, () => this.selection.cch !== 0);
  }

  /** Sets `tomUndoLimit` or `tomDocAutoLink`, or stores `tomEllipsisMode` or a math setting. */
  setProperty(id: number, value: number | boolean): void {
    setProperty(this.#state, id, value);
  }

  /** `"tom-engine"`. */
  get generator(): string {
    this.#live();
    return "tom-engine";
  }

  /** The engine's version: `major × 65536 + minor × 256 + patch`. */
  get version(): number {
    this.#live();
    return VERSION;
  }

  /** Throws `E_NOTIMPL`: an underline has its text's colour. */
  declare getEffectColor: (...args: unknown[]) => never;
  /** Throws `E_NOTIMPL`: an underline has its text's colour. */
  declare setEffectColor: (...args: unknown[]) => never;
  /** Throws `E_NOTIMPL`: the canvas picks the font for a script. */
  declare getPreferredFont: (...args: unknown[]) => never;
  /** Throws `E_NOTIMPL`: there are no collections of rich strings. */
  declare readonly strings: never;
  /** Throws `E_NOTIMPL`: there are no math zones. */
  declare readonly mathProperties: never;
  /** Throws `E_NOTIMPL`: there is one kind of line layout. */
  declare readonly typographyOptions: never;

  static {
    defineNotBuilt(
      TextDocument.prototype,
      ["strings", "mathProperties", "typographyOptions"],
      ["getEffectColor", "setEffectColor", "getPreferredFont"],
      (document) => document.#live(),
    );
  }

  #endTyping(): void {
    this.#state.active.typingRevision = -1;
  }

  #live(): Story {
    this.#state.story.checkAlive();
    return this.#state.story;
  }

  #files(): DocumentFile {
    const story = this.#state.story;
    this.#file ??= new (loadFiles().DocumentFile)(story, {
      paste: (content) => pasteContent(toCursor(this.selection, "selection"), content),
      swapped: () => {
        if (!story.document.autoURLDetect) return;
        detectLinks(story, 0, story.length - 1);
        story.document.history.clear();
        story.document.saved = true;
      },
    });
    return this.#file;
  }

  #replay(stack: "undo" | "redo", count: number): number {
    return count > 0 ? replaySteps(this.#state.story, stack, count) : 0;
  }
}
