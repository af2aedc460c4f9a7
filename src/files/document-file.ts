// A document's file: opening it, saving it, and what is remembered in between.
//
// Asynchronous calls take turns, in the order they were made. `load`, `close` and a `new` with nothing to save act at
// once instead: they stop the calls that were to replace the content, and leave the saves to finish on their own.
import { invalidArgument } from "../arguments.js";
import { CP_UTF8, tomOpenExisting, tomShareDenyWrite } from "../constants.js";
import { TomError } from "../error.js";
import { runJob } from "../formats/converter.js";
import { CP_WESTERN } from "../formats/encoding/code-pages.js";
import { TextReader } from "../formats/text/reader.js";
import { TextWriter } from "../formats/text/writer.js";
import { shapeKeeper } from "../keep-shapes.js";
import { type DocumentContent, withoutFinalMark } from "../model/document-content.js";
import { loadContent } from "../story/content.js";
import { Story } from "../story/story.js";
import { TextBuffer } from "../wasm/text-buffer.js";
import { CallQueue } from "./call-queue.js";
import { encodeDocument } from "./capture.js";
import {
  blankContent,
  type Content,
  type ContentOptions,
  ContentReader,
  disposeContent,
  NO_LOSSES,
} from "./content-reader.js";
import { type Destination, destinationOf, type Origin, originOf } from "./endpoints.js";
import { ignore } from "./errors.js";
import { NO_STYLE, styleToSave } from "./file-style.js";
import { nextTurn, type PendingCall } from "./pending-call.js";
import type { Place } from "./place.js";
import { readInput } from "./read-input.js";
import {
  type Request,
  startsEmpty,
  toAnsiCodePage,
  toOpenOptions,
  toRequest,
  toSaveOptions,
  toSaveRequest,
} from "./request.js";
import { type CurrentFile, checkFileSurvives, NO_FILE, planSave, type SavePlan } from "./save-plan.js";
import { accessOf, type Claim, checkSharing, replaceClaim } from "./sharing.js";
import { bytesInput, viewOf } from "./streams.js";
import type { Bytes, OpenOptions, SaveOptions, Source, Target } from "./types.js";

export type { LineEnd } from "../formats/text/style.js";
export type { Bytes, OpenOptions, OpenProgress, SaveOptions, Source, Target } from "./types.js";

/** What a file needs from its document. */
export interface FileClient {
  /** Replaces the selection, as one undo step. The content has no final mark. */
  paste(content: string | DocumentContent): void;
  /** The content has been replaced, and every flag is set. Listeners hear of it next. */
  swapped(): void;
}

/** An `open` or a `new` whose turn has come. */
interface Replacement {
  readonly call: PendingCall;
  /** Whether the content was replaced while the call waited, so that its caller has never seen it. */
  readonly isOverlapping: boolean;
  /** What its saves of the old content could not keep. */
  readonly saveLosses: string[];
}

const keepShapes = shapeKeeper(() => {
  const story = new Story("");
  const writer = new TextWriter(story.text, { ...NO_STYLE, codePage: CP_UTF8 });
  story.dispose();
  const reader = new TextReader(CP_UTF8, 0, 0);
  reader.text.dispose();
  const options = { format: 0, codePage: 0, name: "", ansiCodePage: CP_WESTERN, defaultChar: story.defaultChar };
  return [new DocumentFile(story, { paste: ignore, swapped: ignore }), new ContentReader(options, 0), reader, writer];
});

/** The file side of a `TextDocument`, which documents the public members. */
export class DocumentFile {
  readonly #story: Story;
  readonly #client: FileClient;
  #file = NO_FILE;
  /** What the last write could not keep. */
  #writeLosses = NO_LOSSES;
  #claim: Claim | undefined;
  #ansiCodePage = CP_WESTERN;
  /** Made by the first asynchronous call. */
  #calls: CallQueue | undefined;
  /** The last save that has been captured but not written. */
  #lastPlan: SavePlan | undefined;
  /** Grows each time the content is replaced. */
  #generation = 0;
  /** Whether calls have overlapped over this content, so that its edits may be another job's, meant for another file. */
  #isContended = false;

  constructor(story: Story, client: FileClient) {
    this.#story = story;
    this.#client = client;
  }

  get name(): string {
    return this.#file.name;
  }

  get losses(): readonly string[] {
    return Object.freeze([...new Set([...this.#file.losses, ...this.#file.warnings, ...this.#writeLosses])]);
  }

  get ansiCodePage(): number {
    return this.#ansiCodePage;
  }

  set ansiCodePage(codePage: number) {
    this.#ansiCodePage = toAnsiCodePage(codePage);
  }

  async open(source: Source, flags?: number, codePage?: number, options?: OpenOptions): Promise<void> {
    this.#story.checkAlive();
    const origin = originOf(source);
    const request = toRequest(flags, codePage);
    const { signal, onProgress } = toOpenOptions(options);
    if (origin.place && startsEmpty(request) && (request.readOnly || request.paste)) {
      throw new TomError("E_INVALIDARG", "tomReadOnly and tomPasteFile cannot create or truncate a file");
    }
    await this.#replaceInTurn(signal, (replacement) => this.#open(origin, request, replacement, onProgress));
  }

  load(bytes: Bytes, flags?: number, codePage?: number): void {
    this.#story.checkAlive();
    const view = viewOf(bytes);
    if (!view) throw invalidArgument("bytes", "a Uint8Array, another view or an ArrayBuffer", bytes);
    const request = toRequest(flags, codePage);
    if (request.paste) this.#story.checkWritable();
    keepShapes();
    const reader = new ContentReader(this.#readOptions(request, ""), view.length);
    let content: Content;
    try {
      content = reader.finish(view) ?? runJob(reader.parse(view));
    } catch (error) {
      reader.abandon();
      throw error;
    }
    if (request.paste) this.#paste(content);
    else this.#swapIn(content, "", undefined, request.readOnly, () => this.#overtake("load"));
  }

  async save(target?: Target | null, flags?: number, codePage?: number, options?: SaveOptions): Promise<void> {
    this.#story.checkAlive();
    // The file would keep what a rollback takes out of the document.
    if (this.#story.document.journal) this.#story.document.checkOutsideTransaction("save");
    const destination = target == null ? undefined : destinationOf(target);
    const request = toSaveRequest(flags, codePage);
    const checked = toSaveOptions(options);
    const start = () => this.#startSave(this.#plan(destination, request, checked));
    const { revision } = this.#story;
    // Straight behind an `open`, the content to save is not here yet. If it has changed since, this is the content meant.
    return this.#queue.isWaitingAt(revision) ? this.#queue.inTurn(revision, undefined, start) : start();
  }

  toBytes(flags?: number, codePage?: number, options?: SaveOptions): Uint8Array {
    this.#story.checkAlive();
    const style = styleToSave(this.#file.style, toSaveRequest(flags, codePage), 0, toSaveOptions(options));
    const losses: string[] = [];
    const bytes = encodeDocument(this.#story, style, (loss) => losses.includes(loss) || losses.push(loss));
    this.#writeLosses = losses;
    return bytes;
  }

  async new(): Promise<void> {
    this.#story.checkAlive();
    const swap = (onSwapped: () => void) => this.#swapIn(blankContent(), "", undefined, false, onSwapped);
    if (!this.#needsSaving(this.#lastPlan?.after)) return swap(() => this.#overtake("new"));
    await this.#replaceInTurn(undefined, async (replacement) => {
      await this.#saveChanges(replacement);
      // Edits made during that save are saved too.
      await this.#saveChanges(replacement);
      this.#checkNothingIsLost(replacement);
      swap(() => this.#endReplacement(replacement));
    });
  }

  /** For `dispose`: gives up the file and stops what is being opened. */
  close(): void {
    this.#calls?.stopAll(() => new TomError("CO_E_RELEASED", "the document was disposed during the call"));
    this.#changeFile(NO_FILE);
  }

  get #queue(): CallQueue {
    this.#calls ??= new CallQueue();
    return this.#calls;
  }

  #overtake(name: string): void {
    this.#calls?.stopAll(() => new TomError("E_ABORT", `a later ${name}() replaced the content`));
  }

  #readOptions({ format, codePage }: Request, name: string): ContentOptions {
    return { format, codePage, name, ansiCodePage: this.#ansiCodePage, defaultChar: this.#story.defaultChar };
  }

  #replaceInTurn(signal: AbortSignal | undefined, task: (replacement: Replacement) => Promise<void>): Promise<void> {
    const generation = this.#generation;
    return this.#queue.inTurn(this.#story.revision, signal, async (call) => {
      const isOverlapping = generation !== this.#generation;
      if (isOverlapping) {
        this.#isContended = true;
        // Whoever awaited the earlier call gets to use its content first.
        await nextTurn();
      }
      await task({ call, isOverlapping, saveLosses: [] });
    });
  }

  #endReplacement({ call, isOverlapping, saveLosses }: Replacement): void {
    this.#queue.leave(call);
    this.#isContended = isOverlapping;
    this.#writeLosses = saveLosses;
  }

  async #open(
    origin: Origin,
    request: Request,
    replacement: Replacement,
    onProgress: OpenOptions["onProgress"],
  ): Promise<void> {
    const { call } = replacement;
    const { place } = origin;
    const { paste, readOnly, disposition } = request;
    const writes = !paste && !readOnly;
    const name = await origin.name();
    const path = (await place?.realPath()) ?? "";
    const checkShare = () => checkSharing(path, accessOf(writes), this.#claim);
    call.check();
    checkShare();
    if (paste) this.#story.checkWritable();
    else await this.#saveChanges(replacement);

    const file = this.#file;
    const input =
      place && startsEmpty(request) ? undefined : await origin.open(writes && disposition !== tomOpenExisting);
    const options = this.#readOptions(request, name);
    const content = await readInput(input ?? bytesInput(new Uint8Array(0)), options, call, onProgress);
    try {
      call.check();
      if (paste) return this.#paste(content);
      // Edits made meanwhile are saved too, unless they would change the file that has just been read.
      const isOwnFile = place && (await this.#file.place?.isSame(place));
      if (!isOwnFile) await this.#saveChanges(replacement);
      const checkAll = () => {
        call.check();
        checkShare();
        const wasSavedMeanwhile = this.#file !== file || this.#lastPlan !== undefined;
        this.#checkNothingIsLost(replacement, isOwnFile && wasSavedMeanwhile);
      };
      checkAll();
      if (place && !input) {
        call.detachSignal();
        await this.#queue.write(() => place.makeEmpty(disposition));
        checkAll();
      }
    } catch (error) {
      disposeContent(content);
      throw error;
    }
    this.#swapIn(content, name, place, readOnly, () => {
      this.#endReplacement(replacement);
      this.#claim = replaceClaim(undefined, path, request.denied);
    });
  }

  #paste(content: Content): void {
    const { body, losses, warnings } = content;
    try {
      const isText = body instanceof TextBuffer;
      this.#client.paste(isText ? body.slice(0, body.length) : withoutFinalMark(body));
    } finally {
      disposeContent(content);
    }
    const file = this.#file;
    const union = (old: readonly string[], added: readonly string[]) => [...new Set([...old, ...added])];
    this.#file = { ...file, losses: union(file.losses, losses), warnings: union(file.warnings, warnings) };
  }

  /** Makes `content` the document's. `onSwapped` runs only if that succeeds, and before any listener does. */
  #swapIn(content: Content, name: string, place: Place | undefined, isReadOnly: boolean, onSwapped: () => void): void {
    const story = this.#story;
    const { body, style, losses, warnings } = content;
    story.begin();
    try {
      try {
        if (body instanceof TextBuffer) body.replace(body.length, body.length, "\r");
        loadContent(story, body);
      } catch (error) {
        disposeContent(content);
        throw error;
      }
      story.document.readOnly = isReadOnly;
      story.document.saved = true;
      this.#changeFile({ name, place, isReadOnly, wasRead: true, style, losses, warnings });
      onSwapped();
      this.#client.swapped();
    } finally {
      story.end();
    }
  }

  /** A save that is still being written will finish, but will not update the document's name or `saved`. */
  #changeFile(file: CurrentFile): void {
    this.#file = file;
    this.#writeLosses = NO_LOSSES;
    this.#claim = replaceClaim(this.#claim, "", 0);
    this.#lastPlan = undefined;
    this.#isContended = false;
    this.#generation++;
  }

  #needsSaving({ place } = this.#file): boolean {
    return !this.#story.document.saved && !this.#story.document.readOnly && place !== undefined;
  }

  /** The save that `open` and `new` make unasked. */
  async #saveChanges({ call, saveLosses }: Replacement): Promise<void> {
    while (this.#lastPlan) await call.wait(this.#queue.writes);
    call.check();
    if (!this.#needsSaving()) return;
    if (this.#isContended) {
      throw new TomError(
        "E_ABORT",
        `calls to open() overlapped, so the changes are not saved over "${this.name}" unasked: ` +
          "save() them first, or give each job a document of its own",
      );
    }
    const plan = this.#plan(undefined, toRequest(), {});
    await this.#startSave(plan, () => checkFileSurvives(plan, this.#readOptions(plan.request, plan.before.name)));
    for (const loss of plan.losses) saveLosses.push(`In saving "${plan.before.name}": ${loss}`);
    call.check();
  }

  #checkNothingIsLost({ isOverlapping }: Replacement, isStale = false): void {
    const isUnsaved = isOverlapping ? !this.#story.document.saved : this.#needsSaving();
    if (isUnsaved || isStale) throw new TomError("E_ABORT", "the document was edited during the call");
  }

  /** Captures a save that follows those that are still being written. */
  #plan(target: Destination | undefined, request: Request, options: SaveOptions): SavePlan {
    return planSave(this.#story, this.#lastPlan?.after ?? this.#file, target, request, options);
  }

  #startSave(plan: SavePlan, check?: () => Promise<void>): Promise<void> {
    const generation = this.#generation;
    this.#lastPlan = plan;
    return this.#queue.write(async () => {
      try {
        await check?.();
        await this.#write(plan, () => generation === this.#generation);
      } finally {
        plan.captured.release();
        if (this.#lastPlan === plan) this.#lastPlan = undefined;
      }
    });
  }

  async #write(plan: SavePlan, isCurrent: () => boolean): Promise<void> {
    const { destination, request, captured, after } = plan;
    const name = await destination.name();
    const path = (await after.place?.realPath()) ?? "";
    const { place, isReadOnly } = isCurrent() ? this.#file : plan.before;
    if (isReadOnly && place && (await after.place?.isSame(place))) {
      throw new TomError("E_ACCESSDENIED", `"${name}" was opened with tomReadOnly: save to another file`);
    }
    checkSharing(path, tomShareDenyWrite, this.#claim);
    await destination.write(captured.chunks, request.disposition);
    if (!isCurrent()) return;
    this.#file = { ...after, name };
    this.#writeLosses = plan.losses;
    const kept = this.#claim?.path === path ? this.#claim.denied : 0;
    this.#claim = replaceClaim(this.#claim, path, request.denied || kept);
    if (plan.revision === this.#story.revision) this.#story.document.saved = true;
    if (request.readOnly) this.#story.document.readOnly = true;
  }
}
