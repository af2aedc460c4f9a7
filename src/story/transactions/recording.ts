// Describing a document's changes as transactions, for as long as anybody listens.

import { shapeKeeper } from "../../keep-shapes.js";
import type { Anchor } from "../../model/anchor.js";
import type { CharFormat } from "../../model/char-format.js";
import type { Definitions } from "../../model/definitions.js";
import type { ParaFormat } from "../../model/para-format.js";
import type { AnchorPlace } from "../anchor-list.js";
import { Audience } from "../change-feed.js";
import { DocumentModel } from "../document-model.js";
import { type Formats, isRuns } from "../format-layer.js";
import type { Defaults } from "../patch.js";
import type { Recorder } from "../recorder.js";
import type { Story } from "../story.js";
import { encodeData, encodeFormat, hashOfAnchor, hashOfDefinitions, hashOfFormats } from "./json.js";
import { Numbering } from "./numbering.js";
import { type EncodedRuns, TRANSACTION_VERSION, type Transaction, type TransactionPatch } from "./transaction.js";

type Format = CharFormat | ParaFormat;

/** `push`, which would give an empty array room for sixteen items, where most transactions have one. */
function appended<Item>(items: Item[], item: Item): Item[] {
  if (items.length === 0) return [item];
  items.push(item);
  return items;
}

function copyOfPatch(patch: TransactionPatch): TransactionPatch {
  const copy: Record<string, unknown> = { ...patch };
  for (const key in copy) if (Array.isArray(copy[key])) copy[key] = copy[key].slice();
  return copy as TransactionPatch;
}

/** Formats, anchors and definitions are frozen, and so can be shared. */
function copyOfTransaction({ version, origin, base, patches, formats }: Transaction): Transaction {
  return {
    version,
    origin,
    base: base.map((story) => ({ ...story })),
    patches: patches.map(copyOfPatch),
    formats: formats.slice(),
  };
}

class TransactionRecorder implements Recorder<Story> {
  readonly audience = new Audience(copyOfTransaction);
  readonly #document: DocumentModel<Story>;
  readonly #touched = new Numbering<Story>();
  readonly #formats = new Numbering<Format>();
  #base: Transaction["base"][number][] = [];
  #patches: TransactionPatch[] = [];
  /** As they were before the transaction. */
  #firstDefinitions: Definitions | null = null;

  constructor(document: DocumentModel<Story>) {
    this.#document = document;
  }

  touch(story: Story): void {
    const known = this.#touched.size;
    if (this.#touched.indexOf(story) < known) return;
    this.#firstDefinitions ??= this.#document.definitions;
    if (!story.isAlive) return;
    this.#base = appended(this.#base, { story: story.index, length: story.length, hash: story.text.fingerprint });
  }

  splice(
    story: Story,
    start: number,
    end: number,
    text: string,
    chars: Formats<CharFormat>,
    paras: Formats<ParaFormat>,
    offsets: readonly number[] | null,
  ): void {
    this.#patches = appended(this.#patches, {
      kind: "splice",
      story: story.index,
      start,
      removed: end - start,
      text,
      chars: this.#runs(chars, text.length),
      paras: this.#runs(paras, text.length),
      offsets: offsets?.slice() ?? [],
    });
  }

  overwrite(story: Story, start: number, text: string): void {
    this.#patches.push({ kind: "overwrite", story: story.index, start, text });
  }

  restyle(story: Story, kind: "chars" | "paras", start: number, end: number, formats: Formats<Format>): void {
    const was = hashOfFormats(story[kind], start, end);
    this.#patches.push({ kind, story: story.index, start, runs: this.#runs(formats, end - start), was });
  }

  anchor(story: Story, place: AnchorPlace, old: Anchor | null, data: Anchor | null): void {
    const kind = data ? (old ? "changeAnchor" : "addAnchor") : "removeAnchor";
    const was = hashOfAnchor(old, story.anchors?.markerCount ?? 0);
    this.#patches.push({ kind, story: story.index, ...place, anchor: encodeData(data), was });
  }

  story(story: Story, oldType: number | null): void {
    if (oldType === null) this.#addStory(story);
    else this.#patches.push({ kind: "changeStory", story: story.index, type: story.isAlive ? story.type : null });
  }

  defaults({ char, para, tabStop }: Defaults): void {
    this.#patches.push({
      kind: "defaults",
      story: 0,
      char: this.#formats.indexOf(char),
      para: this.#formats.indexOf(para),
      tabStop,
    });
  }

  definitions(changes: Partial<Definitions>): void {
    const was = hashOfDefinitions(this.#firstDefinitions ?? this.#document.definitions, changes);
    this.#patches.push({ kind: "definitions", story: 0, changes: encodeData(changes), was });
  }

  load(): void {
    for (const story of this.#document.allStories()) this.#addStory(story);
    this.defaults(this.#document.defaults);
    this.#patches.push({ kind: "definitions", story: 0, changes: encodeData(this.#document.definitions) });
  }

  commit(): void {
    if (this.#touched.size === 0) return;
    const { feed, origin } = this.#document;
    if (this.#patches.length > 0) {
      const formats = this.#formats.map(encodeFormat);
      feed.hold(
        { version: TRANSACTION_VERSION, origin, base: this.#base, patches: this.#patches, formats },
        this.audience,
      );
    }
    this.forget();
  }

  mark(): () => void {
    const { length } = this.#patches;
    return () => this.#patches.splice(length);
  }

  forget(): void {
    this.#touched.clear();
    this.#formats.clear();
    this.#base = [];
    this.#firstDefinitions = null;
    this.#patches = [];
  }

  close(): void {
    this.audience.clear();
  }

  #addStory(story: Story): void {
    const { text, chars, paras, markers = [] } = story.slice(0, story.length);
    const indexes = new Map<Anchor, number>();
    for (const { anchor, isEnd } of markers) if (!isEnd) indexes.set(anchor, indexes.size);
    this.#touched.indexOf(story);
    this.#patches.push({
      kind: "addStory",
      story: story.index,
      type: story.type,
      text,
      chars: this.#runs(chars, text.length),
      paras: this.#runs(paras, text.length),
      anchors: Array.from(indexes.keys(), encodeData),
      markers: markers.flatMap(({ cp, anchor }) => [cp, indexes.get(anchor) as number]),
    });
  }

  #runs(formats: Formats<Format>, length: number): EncodedRuns {
    if (length === 0) return [];
    if (!isRuns(formats)) return [length, this.#formats.indexOf(formats)];
    return formats.lengths.flatMap((each, i) => [each, this.#formats.indexOf(formats.formats[i])]);
  }
}

/** What holds the recorder of transactions: the document, or a recorder of its that passes everything on. */
export interface RecorderSlot {
  recorder: Recorder<Story> | null;
}

function slotOf(document: DocumentModel<Story>): RecorderSlot {
  return document.recorder && "recorder" in document.recorder ? (document.recorder as RecorderSlot) : document;
}

const keepShapes = shapeKeeper(() => new TransactionRecorder(new DocumentModel()));

/** Adds a listener to a document's transactions, and returns the function that removes it. */
export function listenToTransactions(
  document: DocumentModel<Story>,
  listener: (transaction: Transaction) => void,
): () => void {
  keepShapes();
  const { recorder: current } = slotOf(document);
  const recorder = current instanceof TransactionRecorder ? current : new TransactionRecorder(document);
  const stop = recorder.audience.add(listener);
  slotOf(document).recorder = recorder;
  return () => {
    stop();
    const slot = slotOf(document);
    if (recorder.audience.listeners.length === 0 && slot.recorder === recorder) slot.recorder = null;
  };
}
