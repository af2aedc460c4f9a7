import { tomMainTextStory } from "../constants.js";
import { TomError } from "../error.js";
import type { Anchor } from "../model/anchor.js";
import type { CharFormat } from "../model/char-format.js";
import { type Fragment, withMarkers } from "../model/fragment.js";
import { type Overlay, overlays } from "../model/overlay.js";
import type { ParaFormat } from "../model/para-format.js";
import type { Run } from "../model/span.js";
import { forEachReplacement, type Replacements, StagedReplacements } from "../wasm/replacements.js";
import { MAX_STRING_LENGTH, reserveEdit, TextBuffer } from "../wasm/text-buffer.js";
import { AnchorList, type AnchorPlace, type LiveAnchor } from "./anchor-list.js";
import { offsetsAfter } from "./anchor-places.js";
import { DocumentModel, type DocumentParts } from "./document-model.js";
import { EditLog, released } from "./edit-log.js";
import { FormatLayer, type Formats, runCount } from "./format-layer.js";
import { deletion, type Patch, type Splice, type StoryHandle } from "./patch.js";
import { charTraits, HAS_PROTECTED, HAS_TABLES, noTraits, paraTraits } from "./traits.js";

/**
 * What observers are told. A `format` or `overlay` change has equal lengths; a `reset` means that anything may
 * have changed, the document's defaults and definitions included.
 */
export interface StoryChange {
  readonly kind: "text" | "format" | "overlay" | "reset";
  readonly start: number;
  readonly removed: number;
  readonly inserted: number;
}

const isProtected = (format: CharFormat): boolean => format.protected;
const NO_OBSERVERS: readonly ((change: StoryChange) => void)[] = [];
/** A loaded text is reported in pieces of this length, since a string cannot hold every story. */
const LONGEST_REPORT = 1 << 28;

/** The text of a whole story, with the memory for its runs reserved. A string gets the final mark added. */
function bufferOf(content: string | Fragment): TextBuffer {
  if (typeof content === "string") return TextBuffer.of(content, true);
  const buffer = TextBuffer.of(content.text, false);
  try {
    reserveEdit(0, content.chars.lengths.length + content.paras.lengths.length);
    return buffer;
  } catch (error) {
    buffer.dispose();
    throw error;
  }
}

/**
 * Text with its formats and anchors. Every change goes through the primitives here, which keep the layers, the live
 * spans, the document and the observers in step. They apply no rules: `editing.ts` and `formatting.ts` do, between
 * `begin` and `end`.
 */
export class Story implements StoryHandle {
  readonly document: DocumentModel<Story>;
  /** 0 for the main story. It changes only if another writer has given it to another story. */
  index: number;
  /** `tomMainTextStory`, or as in `StoryContent`. The document sets it. */
  type = tomMainTextStory;
  /** The units, final CR included. `reset` replaces the object. */
  text: TextBuffer;
  readonly chars: FormatLayer<CharFormat>;
  /** Uniform over each hard paragraph. */
  readonly paras: FormatLayer<ParaFormat>;
  /** Null until it has had an anchor. */
  anchors: AnchorList | null = null;
  readonly log = new EditLog();
  /** Asked before protected text is changed; true allows it. */
  allowsProtectedEdit: ((start: number, end: number) => boolean) | null = null;
  private overlayLayer: FormatLayer<Overlay> | null = null;
  private observers = NO_OBSERVERS;

  /**
   * A story of a whole fragment, or of a text and the final CR. With an index above 0 it is not alive until
   * `document.changeStory` puts it in.
   */
  constructor(content: string | Fragment, document = new DocumentModel<Story>(), index = 0) {
    this.document = document;
    this.index = index;
    this.text = bufferOf(content);
    this.chars = new FormatLayer(this.text.length, document.defaults.char, charTraits);
    this.paras = new FormatLayer(this.text.length, document.defaults.para, paraTraits);
    if (typeof content !== "string") this.takeFormats(content);
    if (index === 0) document.main = this;
    else this.log.setClosed(true);
  }

  /** The number of units, final CR included. */
  get length(): number {
    return this.text.length;
  }

  /** False once the document is disposed, and while the story is out of it. */
  get isAlive(): boolean {
    return !this.log.closed;
  }

  /** False only if the story has no table. */
  get hasTables(): boolean {
    return (this.paras.traits & HAS_TABLES) !== 0;
  }

  /** The display-only layer, which is neither saved nor undone. */
  get overlay(): FormatLayer<Overlay> {
    this.overlayLayer ??= new FormatLayer(this.length, overlays.default, noTraits);
    return this.overlayLayer;
  }

  /** Whether an edit can add runs to the display-only layer. */
  get hasOverlayRuns(): boolean {
    return this.overlayLayer !== null && this.overlayLayer.uniform === undefined;
  }

  /** The document's revision: it differs after each change to any story. */
  get revision(): number {
    return this.document.revision;
  }

  get defaultChar(): CharFormat {
    return this.document.defaults.char;
  }

  get defaultPara(): ParaFormat {
    return this.document.defaults.para;
  }

  /** Twips between default tab stops. */
  get defaultTabStop(): number {
    return this.document.defaults.tabStop;
  }

  charRunAt(cp: number): Run<CharFormat> {
    return this.chars.runAt(cp);
  }

  overlayRunAt(cp: number): Run<Overlay> {
    return this.overlay.runAt(cp);
  }

  /** `[start, end)` exactly as stored, with the anchors that lie wholly in it. If it may cut a table row, use `copyOf`. */
  slice(start: number, end: number): Fragment {
    const text = this.text.slice(start, end);
    const fragment = { text, chars: this.chars.runsOf(start, end), paras: this.paras.runsOf(start, end) };
    return this.anchors ? withMarkers(fragment, this.anchors.slice(start, end)) : fragment;
  }

  /**
   * Calls `observer` after each primitive change, until the returned function is called. Paragraph formats may be
   * half mended then, so an observer only notes what is stale. It must not throw or edit.
   */
  observe(observer: (change: StoryChange) => void): () => void {
    this.observers = [...this.observers, observer];
    return () => {
      this.observers = this.observers.filter((other) => other !== observer);
    };
  }

  announce(kind: StoryChange["kind"], start: number, removed: number, inserted: number): void {
    if (this.observers.length === 0) return;
    const change = { kind, start, removed, inserted };
    for (const observer of this.observers) observer(change);
  }

  /** Throws `CO_E_RELEASED` unless it is alive. */
  checkAlive(): void {
    if (this.log.closed) throw released();
  }

  /** Throws unless the story may be changed now. */
  checkWritable(): void {
    if (this.log.closed || this.document.isLocked || this.document.readOnly) this.refuseEdit();
  }

  private refuseEdit(): never {
    this.checkAlive();
    this.document.checkIdle();
    throw new TomError("E_ACCESSDENIED", "the document is read-only");
  }

  /** Whether any of `[start, end)` is protected; for an empty span, whether both neighbours are. */
  isProtected(start: number, end: number): boolean {
    if ((this.chars.traits & HAS_PROTECTED) === 0) return false;
    if (start < end) return this.chars.some(start, end, isProtected);
    return start > 0 && this.chars.at(start - 1).protected && this.chars.at(start).protected;
  }

  /** Throws unless `[start, end)` may be changed now. */
  checkEditable(start: number, end: number): void {
    this.checkWritable();
    if ((this.chars.traits & HAS_PROTECTED) !== 0) this.checkUnprotected(start, end);
  }

  /** Starts a call that changes the document. */
  begin(): void {
    this.document.begin();
  }

  end(): void {
    this.document.end();
  }

  /**
   * Replaces `[start, end)`, which stops short of the final CR. The markers there go to `offsets` in the new text, or
   * else where they naturally would. The caller has reserved memory for any new runs.
   */
  splice(
    start: number,
    end: number,
    text: string,
    chars: Formats<CharFormat>,
    paras: Formats<ParaFormat>,
    offsets: readonly number[] | null = null,
  ): void {
    const { document } = this;
    const { length } = text;
    document.willChangeText(this);
    const keepsInverse = document.keepsInverses;
    const movesMarkers = this.anchors?.touches(start, end) === true;
    const old =
      keepsInverse && (start < end || movesMarkers || document.journal !== null)
        ? this.inverseOfSplice(start, end, length, movesMarkers)
        : null;
    const newOffsets = movesMarkers ? this.offsetsAfter(start, end, length, offsets) : null;
    this.text.replace(start, end, text);
    this.chars.replace(start, end, length, chars);
    this.paras.replace(start, end, length, paras);
    if (this.overlayLayer !== null || this.anchors !== null) this.spliceExtras(start, end, length, newOffsets);
    this.log.add(start, end, length);
    if (document.recorder !== null) document.recorder.splice(this, start, end, text, chars, paras, newOffsets);
    if (document.textAudience.listeners.length > 0 && this.index === 0) {
      document.feed.holdChange(start, end - start, text, document.origin, document.textAudience);
    }
    if (keepsInverse && old === null) document.didInsert(this, start, length);
    else document.didChange(old);
    if (this.observers !== NO_OBSERVERS) this.announce("text", start, end - start, length);
  }

  /**
   * `splice` for many spans in one pass. Each new text takes the formats of its span's first unit. No span may touch a
   * marker, start with an object, or leave its run of paragraphs. The caller has reserved the memory.
   */
  replaceSpans(replacements: Replacements): void {
    const { document } = this;
    const { spans, shift, removed, inserted } = replacements;
    document.willChangeText(this);
    const { keepsInverses } = document;
    document.journal?.secure(removed, this.chars.uniform ? 0 : spans.length * 2, spans.length >> 1);
    const staged = new StagedReplacements(replacements, keepsInverses);
    let text: string;
    let chars: Formats<CharFormat>;
    let paras: Formats<ParaFormat>;
    try {
      this.text.replaceSpans(staged);
      chars = this.chars.follow(staged);
      paras = this.paras.follow(staged);
      this.log.addAll(staged);
      text = staged.removedText();
    } finally {
      staged.dispose();
    }
    this.followReplacements(replacements);
    const start = spans[0] + shift;
    const length = spans[spans.length - 1] - spans[0] + inserted - removed;
    document.didChange(
      keepsInverses ? { kind: "replacements", story: this, start, length, replacements, text, chars, paras } : null,
    );
    this.announce("text", start, length + removed - inserted, length);
  }

  /** Changes units in place, leaving formats and positions. */
  overwrite(start: number, text: string): void {
    const { document } = this;
    const { length } = text;
    document.willChangeText(this);
    const old = document.keepsInverses ? this.text.slice(start, start + length) : null;
    if (length === 1) this.text.setUnit(start, text.charCodeAt(0));
    else this.text.overwrite(start, text);
    document.recorder?.overwrite(this, start, text);
    this.report(start, length, text);
    document.didChange(old === null ? null : { kind: "overwrite", story: this, start, length, text: old });
    this.announce("text", start, length, length);
  }

  /** Sets the character formats of `[start, end)`. The caller has reserved memory for the runs. */
  restyleChars(start: number, end: number, formats: Formats<CharFormat>): void {
    this.restyle("chars", this.chars, start, end, formats);
  }

  /** Sets the paragraph formats of `[start, end)`. The caller has reserved memory for the runs. */
  restyleParas(start: number, end: number, formats: Formats<ParaFormat>): void {
    this.restyle("paras", this.paras, start, end, formats);
  }

  /** Sets the display-only layer. The caller has reserved memory for the runs. */
  restyleOverlay(start: number, end: number, formats: Formats<Overlay>): void {
    this.overlay.replace(start, end, end - start, formats);
    this.announce("overlay", start, end - start, end - start);
  }

  /** Gives an anchor its data, and puts it at `place` if it is in no story. Null takes it out, but not what it owns. */
  changeAnchor(anchor: LiveAnchor, data: Anchor | null, place?: AnchorPlace): void {
    const { document } = this;
    const old = anchor.list ? anchor.data : null;
    if (data === old) return;
    document.willChange(this);
    this.anchors ??= new AnchorList(this.length);
    if (old === null) this.anchors.add(anchor, place as AnchorPlace);
    const at = this.anchors.placeOf(anchor);
    if (data === null) this.anchors.remove(anchor);
    else anchor.data = data;
    document.knownBookmarks?.note(this, anchor);
    this.anchors.version++;
    document.structureVersion++;
    document.recorder?.anchor(this, at, old, data);
    const inverse: Patch = { kind: "anchor", story: this, ...at, length: at.end - at.start, anchor, data: old };
    document.didChange(document.keepsInverses ? inverse : null);
  }

  /**
   * Replaces the whole document by this main story and `parts`, empties undo and moves every span to 0. The content
   * ends with the final CR; a buffer is taken over. A failure changes nothing.
   */
  reset(content: TextBuffer | Fragment, parts?: DocumentParts<Story>): void {
    const { document } = this;
    document.checkIdle();
    if (document.journal) document.checkOutsideTransaction("replacing the whole document");
    if (document.recorder && content instanceof TextBuffer && content.length > MAX_STRING_LENGTH) {
      throw new TomError("E_OUTOFMEMORY", `a transaction cannot hold more than ${MAX_STRING_LENGTH} units of text`);
    }
    const text = content instanceof TextBuffer ? content : bufferOf(content);
    const oldLength = this.length;
    document.willChange(this);
    document.begin();
    document.replaceParts(parts ?? { stories: [], definitions: document.definitions, defaults: document.defaults });
    this.clear(text);
    if (!(content instanceof TextBuffer)) this.takeFormats(content);
    this.log.add(0, oldLength, 0);
    document.recorder?.load();
    if (oldLength + text.length > 2 && document.textAudience.listeners.length > 0) {
      for (let cp = 0; cp === 0 || cp < text.length - 1; cp += LONGEST_REPORT) {
        this.report(cp, cp === 0 ? oldLength - 1 : 0, text.slice(cp, Math.min(cp + LONGEST_REPORT, text.length - 1)));
      }
    }
    document.didChange(null);
    this.announce("reset", 0, oldLength, text.length);
    document.end();
  }

  /** Frees the whole document. */
  dispose(): void {
    this.document.dispose();
  }

  /** Frees the memory of a story that will never be in a document again. */
  release(): void {
    this.log.setClosed(true);
    this.clear(this.text);
    this.observers = NO_OBSERVERS;
  }

  /** Frees the text, the runs and the anchors, and takes `text` in the default formats. */
  private clear(text: TextBuffer): void {
    this.text.dispose();
    this.text = text;
    this.chars.fill(text.length, this.defaultChar);
    this.paras.fill(text.length, this.defaultPara);
    this.overlayLayer?.fill(text.length, overlays.default);
    if (this.anchors) for (const anchor of this.anchors.anchors()) anchor.list = null;
    this.anchors = null;
  }

  private takeFormats({ chars, paras, markers }: Fragment): void {
    const { length } = this;
    this.chars.replace(0, length, length, chars);
    this.paras.replace(0, length, length, paras);
    if (markers?.length) this.anchors = new AnchorList(length, markers);
  }

  private checkUnprotected(start: number, end: number): void {
    if (!this.isProtected(start, end)) return;
    const { revision } = this;
    if (this.allowsProtectedEdit?.(start, end) && revision === this.revision) this.checkWritable();
    else throw new TomError("E_ACCESSDENIED", `the text from ${start} to ${end} is protected`);
  }

  /** It also makes sure that a rollback could apply it. */
  private inverseOfSplice(start: number, end: number, length: number, movesMarkers: boolean): Splice {
    const inverse = deletion(this, start, length);
    if (movesMarkers) inverse.offsets = (this.anchors as AnchorList).offsetsIn(start, end);
    if (start < end) {
      inverse.text = this.text.slice(start, end);
      inverse.chars = this.chars.formatsOf(start, end);
      inverse.paras = this.paras.formatsOf(start, end);
    }
    this.document.journal?.secure(
      end - start,
      start < end ? runCount(inverse.chars) + runCount(inverse.paras) + 4 : 0,
      1,
    );
    return inverse;
  }

  /** Where the markers at a splice go. */
  private offsetsAfter(start: number, end: number, length: number, given: readonly number[] | null): readonly number[] {
    const anchors = this.anchors as AnchorList;
    const fits = given?.length === anchors.markersIn(start, end).length;
    return fits ? given : offsetsAfter(anchors, this.text, start, end, length);
  }

  /** Brings the anchors and the overlay into step with a splice. New text takes an overlay only from both sides. */
  private spliceExtras(start: number, end: number, length: number, offsets: readonly number[] | null): void {
    const overlay = this.overlayLayer;
    this.anchors?.splice(start, end, length, offsets);
    if (overlay === null) return;
    const after = overlay.at(end);
    const isInside = overlay.uniform !== undefined || (start > 0 && overlay.at(start - 1) === after);
    overlay.replace(start, end, length, isInside ? after : overlays.default);
  }

  /** Brings the anchors and the overlay into step with replacements, and tells those who listen. */
  private followReplacements(replacements: Replacements): void {
    const { recorder, textAudience, feed, origin } = this.document;
    if (textAudience.listeners.length > 0 && this.index === 0)
      feed.holdReplacements(replacements, origin, textAudience);
    if (recorder === null && !this.anchors && !this.hasOverlayRuns) {
      this.overlayLayer?.resize(replacements.inserted - replacements.removed);
      return;
    }
    forEachReplacement(replacements, (start, end, text) => {
      this.spliceExtras(start, end, text.length, null);
      recorder?.splice(this, start, end, text, this.chars.at(start), this.paras.at(start), null);
    });
  }

  private restyle<Format extends CharFormat | ParaFormat>(
    kind: "chars" | "paras",
    layer: FormatLayer<Format>,
    start: number,
    end: number,
    formats: Formats<Format>,
  ): void {
    const { document } = this;
    const length = end - start;
    document.willChange(this);
    const old = document.keepsInverses ? layer.formatsOf(start, end) : null;
    if (old) document.journal?.secure(0, runCount(old) + 2, 0);
    document.recorder?.restyle(this, kind, start, end, formats);
    layer.replace(start, end, length, formats);
    document.didChange(old && ({ kind, story: this, start, length, formats: old } as Patch));
    this.announce("format", start, length, length);
  }

  private report(start: number, removed: number, text: string): void {
    const { textAudience, feed, origin } = this.document;
    if (textAudience.listeners.length === 0 || this.index !== 0) return;
    feed.holdChange(start, removed, text, origin, textAudience);
  }
}

/** Runs `change` as one call. If it may fail after it has changed something, use `transact`. */
export function asOneCall<Result>(story: Story, change: () => Result): Result {
  story.begin();
  try {
    return change();
  } finally {
    story.end();
  }
}
