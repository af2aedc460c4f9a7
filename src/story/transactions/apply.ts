// Making the changes of a transaction that comes from outside. Nothing in it is trusted.

import { describeValue } from "../../arguments.js";
import { TomError } from "../../error.js";
import type { Anchor, Marker } from "../../model/anchor.js";
import { type CharFormat, charFormats } from "../../model/char-format.js";
import type { Definitions } from "../../model/definitions.js";
import { appendRun, emptyRuns, type Fragment, type Runs, sliceFragment } from "../../model/fragment.js";
import type { InlineObject } from "../../model/inline-object.js";
import { type ParaFormat, paraFormats } from "../../model/para-format.js";
import type { Span } from "../../model/span.js";
import { type Weak, weak } from "../../weak.js";
import { LiveAnchor } from "../anchor-list.js";
import type { DocumentModel } from "../document-model.js";
import { insertMarkers } from "../ownership.js";
import { reserveChange } from "../reserve.js";
import { Story } from "../story.js";
import { transact } from "../transact.js";
import { decodeData, hashOfAnchor, hashOfDefinitions, hashOfFormats, sameData } from "./json.js";
import { hasShape } from "./shapes.js";
import { areDefaultsSound, faultInOwnership, faultInStory, fitsIndex } from "./soundness.js";
import { type EncodedRuns, TRANSACTION_VERSION, type Transaction, type TransactionPatch } from "./transaction.js";

type PatchOf<Kind extends TransactionPatch["kind"]> = TransactionPatch & { readonly kind: Kind };

function refusal(reason: string): TomError {
  return new TomError("E_INVALIDARG", `the transaction cannot be applied: ${reason}`);
}

const OTHER_CONTENT = "it was made for other content";

/** Transactions that were stored before a patch had its hash have none. */
function checkHash(was: number | undefined, actual: number): void {
  if (was !== undefined && was !== actual) throw refusal(OTHER_CONTENT);
}

function decoded<Value>(json: unknown, part: "char" | "para" | "anchor" | "definitions"): Value {
  const value = decodeData(json);
  if (hasShape(value, part)) return value as Value;
  throw refusal(`it holds a malformed or missing ${part === "char" || part === "para" ? "format" : part}`);
}

/** The inline objects that each document has been sent, by their `objectId`. */
const receivedObjects = new WeakMap<object, Map<number, Weak<InlineObject>>>();

/** One transaction on its way into a document. */
class Application {
  readonly #document: DocumentModel<Story>;
  readonly #formats: readonly unknown[];
  readonly #chars: CharFormat[] = [];
  readonly #paras: ParaFormat[] = [];
  /** For each story that may be changed, how many units at its head and its tail are as they were. */
  readonly #untouched = new Map<Story, { head: number; tail: number }>();
  readonly #firstDefinitions: Definitions;
  /** The indexes of the stories that it adds, and of those that it gives an owner, retypes or removes. */
  readonly #added = new Set<number>();
  readonly #claimed = new Set<number>();

  constructor(document: DocumentModel<Story>, { base, formats }: Transaction) {
    this.#document = document;
    this.#formats = formats;
    this.#firstDefinitions = document.definitions;
    for (const { story: index, length, hash } of base) {
      const story = document.storyAt(index);
      if (story?.length !== length || story.text.fingerprint !== hash) throw refusal(OTHER_CONTENT);
      this.#untouched.set(story, { head: length, tail: length });
    }
  }

  apply(patch: TransactionPatch): void {
    if (!hasShape(patch, "patch")) throw refusal("it holds a malformed patch");
    if (patch.kind === "addStory" && patch.story > 0) {
      this.#addStory(patch);
      return;
    }
    const document = this.#document;
    const story = document.storyAt(patch.story);
    if (!story || !this.#untouched.has(story)) throw refusal(`it does not say what story ${patch.story} held`);
    if (patch.kind === "splice") this.#splice(story, patch);
    else if (patch.kind === "overwrite") {
      this.#touch(story, patch.start, patch.start + patch.text.length, story.length - 1);
      story.overwrite(patch.start, patch.text);
    } else if ("runs" in patch) this.#restyle(story, patch);
    else if ("anchor" in patch) this.#changeAnchor(story, patch);
    else if (patch.kind === "addStory") this.#replaceAll(story, this.#fragmentOf(patch));
    else if (patch.kind === "changeStory") {
      if (story.index === 0) throw refusal("the main story cannot change its type or go");
      this.#claimed.add(story.index);
      this.#added.delete(story.index);
      document.changeStory(story, patch.type === null ? null : this.#typeFor(story.index, patch.type));
    } else if (patch.kind === "definitions") {
      const changes = decoded<Partial<Definitions>>(patch.changes, "definitions");
      checkHash(patch.was, hashOfDefinitions(this.#firstDefinitions, changes));
      document.changeDefinitions(changes);
    } else {
      const defaults = { char: this.#char(patch.char), para: this.#para(patch.para), tabStop: patch.tabStop };
      if (!areDefaultsSound(defaults)) throw refusal("its defaults are not those of text");
      document.setDefaults(defaults);
    }
  }

  /** Throws unless the document is well formed. */
  finish(): void {
    const spans = new Map<Story, Span>();
    for (const [story, { head, tail }] of this.#untouched) {
      if (story.isAlive && head < story.length) spans.set(story, { start: head, end: story.length - tail });
    }
    // Only what has changed can own a new story.
    const isLocal = [...this.#claimed].every((index) => this.#added.has(index));
    let fault = this.#claimed.size > 0 ? faultInOwnership(this.#document, isLocal ? spans : undefined) : undefined;
    for (const [story, { start, end }] of spans) fault ??= faultInStory(story, start, end);
    if (fault) throw refusal(`after it, ${fault}`);
  }

  /** Notes that `[start, end)` is about to change. It must end by `limit`. */
  #touch(story: Story, start: number, end: number, limit = story.length): void {
    if (start > end || end > limit) throw refusal(`the span from ${start} to ${end} is not in story ${story.index}`);
    const untouched = this.#untouched.get(story) as { head: number; tail: number };
    untouched.head = Math.min(untouched.head, start, story.length - 1);
    untouched.tail = Math.min(untouched.tail, story.length - end);
  }

  #splice(story: Story, { start, removed, text, offsets, ...runs }: PatchOf<"splice">): void {
    const end = start + removed;
    this.#touch(story, start, end, story.length - 1);
    if (offsets.length !== (story.anchors?.markersIn(start, end).length ?? 0)) throw refusal(OTHER_CONTENT);
    if (offsets.some((offset, i) => offset > (offsets[i + 1] ?? text.length)))
      throw refusal("its markers are out of order");
    const { chars, paras } = this.#richText(text, runs);
    if (text !== "") reserveChange(story, removed, text.length, chars.lengths.length + paras.lengths.length);
    if (start < end || text !== "") story.splice(start, end, text, chars, paras, offsets);
  }

  #restyle(story: Story, { kind, start, runs, was }: PatchOf<"chars" | "paras">): void {
    const length = runs.reduce((sum, value, i) => (i % 2 ? sum : sum + value), 0);
    const end = start + length;
    this.#touch(story, start, end);
    if (length === 0 || hashOfFormats(story[kind], start, end) !== was) throw refusal(OTHER_CONTENT);
    reserveChange(story, 0, 0, runs.length);
    if (kind === "chars")
      story.restyleChars(
        start,
        end,
        this.#runsOf(runs, length, (index) => this.#char(index)),
      );
    else
      story.restyleParas(
        start,
        end,
        this.#runsOf(runs, length, (index) => this.#para(index)),
      );
  }

  #changeAnchor(story: Story, patch: PatchOf<"addAnchor" | "changeAnchor" | "removeAnchor">): void {
    const { kind, start, end, startRank } = patch;
    this.#touch(story, start, end);
    const data = kind === "removeAnchor" ? null : this.#anchor(patch.anchor);
    if (data && kind === "addAnchor") {
      story.changeAnchor(new LiveAnchor(data), data, patch);
      checkHash(patch.was, hashOfAnchor(null, story.anchors?.markerCount ?? 0));
      return;
    }
    const marker = story.anchors?.markersIn(start, start)[startRank];
    if (!marker || marker !== marker.owner.opening || marker.owner.end !== end) throw refusal(OTHER_CONTENT);
    const { data: old } = marker.owner;
    story.changeAnchor(marker.owner, data);
    checkHash(patch.was, hashOfAnchor(old, story.anchors?.markerCount ?? 0));
  }

  #typeFor(index: number, type: number): number {
    if (fitsIndex(type, index)) return type;
    throw refusal(`story ${index} cannot have the type ${type}`);
  }

  #addStory(patch: PatchOf<"addStory">): void {
    if (this.#document.stories.has(patch.story)) throw refusal(OTHER_CONTENT);
    const type = this.#typeFor(patch.story, patch.type);
    const story = new Story(this.#fragmentOf(patch), this.#document, patch.story);
    this.#document.changeStory(story, type);
    this.#untouched.set(story, { head: 0, tail: 0 });
    if (!this.#claimed.has(story.index)) this.#added.add(story.index);
  }

  /** Does what `Story.reset` did, by changes that can be taken back. */
  #replaceAll(main: Story, fragment: Fragment): void {
    const { text, chars, paras } = sliceFragment(fragment, 0, fragment.text.length - 1);
    this.#touch(main, 0, main.length);
    for (const anchor of main.anchors?.anchors().reverse() ?? []) main.changeAnchor(anchor, null);
    for (const story of this.#document.allStories().slice(1)) this.#document.changeStory(story, null);
    reserveChange(main, main.length - 1, text.length, chars.lengths.length + paras.lengths.length);
    if (main.length > 1 || text !== "") main.splice(0, main.length - 1, text, chars, paras);
    main.restyleChars(text.length, main.length, fragment.chars.formats[fragment.chars.formats.length - 1]);
    main.restyleParas(text.length, main.length, fragment.paras.formats[fragment.paras.formats.length - 1]);
    insertMarkers(main, 0, fragment.markers ?? []);
  }

  #fragmentOf({ text, anchors, markers: pairs, ...runs }: PatchOf<"addStory">): Fragment {
    if (!text.endsWith("\r")) throw refusal("a story in it has no final mark");
    const data = Array.from(anchors, (anchor) => this.#anchor(anchor));
    const seen = data.map(() => 0);
    const markers: Marker[] = [];
    for (let i = 0; i < pairs.length; i += 2) {
      const [cp, index] = [pairs[i], pairs[i + 1]];
      if (cp > (pairs[i + 2] ?? text.length) || !data[index]) throw refusal("its markers are out of order");
      markers.push({ cp, isEnd: seen[index]++ > 0, anchor: data[index] });
    }
    if (seen.some((count) => count !== 2)) throw refusal("an anchor in it does not have two ends");
    return { ...this.#richText(text, runs), markers };
  }

  #richText(text: string, { chars, paras }: { chars: EncodedRuns; paras: EncodedRuns }): Fragment {
    return {
      text,
      chars: this.#runsOf(chars, text.length, (index) => this.#char(index)),
      paras: this.#runsOf(paras, text.length, (index) => this.#para(index)),
    };
  }

  #runsOf<Format>(pairs: EncodedRuns, length: number, formatAt: (index: number) => Format): Runs<Format> {
    const runs = emptyRuns<Format>();
    let covered = 0;
    for (let i = 0; i < pairs.length; covered += pairs[i], i += 2) appendRun(runs, pairs[i], formatAt(pairs[i + 1]));
    if (covered !== length) throw refusal("its formats do not cover its text");
    return runs;
  }

  #anchor(json: unknown): Anchor {
    const anchor = decoded<Anchor>(json, "anchor");
    for (const owned of anchor.stories) this.#claimed.add(owned);
    return anchor;
  }

  #para(index: number): ParaFormat {
    this.#paras[index] ??= paraFormats.with(paraFormats.default, decoded(this.#formats[index], "para"));
    return this.#paras[index];
  }

  #char(index: number): CharFormat {
    if (this.#chars[index]) return this.#chars[index];
    const { objectId = 0, ...own } = decoded<Partial<CharFormat> & { objectId?: number }>(this.#formats[index], "char");
    const object = own.object ? this.#knownObject(objectId, own.object) : null;
    for (const owned of object?.stories ?? []) this.#claimed.add(owned);
    this.#chars[index] = charFormats.with(charFormats.default, { ...own, object });
    return this.#chars[index];
  }

  /** Objects are compared by identity, so one that is sent again must stay one. */
  #knownObject(id: number, object: InlineObject): InlineObject {
    const objects = receivedObjects.get(this.#document) ?? new Map<number, Weak<InlineObject>>();
    const known = objects.get(id)?.deref();
    if (known && sameData(object, known)) return known;
    receivedObjects.set(this.#document, objects.set(id, weak(object)));
    return object;
  }
}

/** `TextDocument.apply`. */
export function applyTransaction(document: DocumentModel<Story>, given: unknown, origin: string | undefined): void {
  const version = (given as Partial<Transaction> | null)?.version;
  if (typeof version === "number" && version !== TRANSACTION_VERSION) {
    throw refusal(`its version is ${version}, and this engine reads version ${TRANSACTION_VERSION}`);
  }
  if (version !== TRANSACTION_VERSION || !hasShape(given, "transaction")) {
    throw refusal(`${describeValue(given)} is not what onTransaction gives`);
  }
  const transaction = given as Transaction;
  document.main.checkWritable();
  const application = new Application(document, transaction);
  const job = (): void => {
    for (const patch of transaction.patches) application.apply(patch);
    application.finish();
  };
  transact(document, job, origin ?? transaction.origin);
}
