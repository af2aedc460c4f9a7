// The few ways in which this peer changes the Y.Doc and the replica together, and what it takes to undo each.
//
// It makes items itself, beside a known id. Y.Array's own methods would walk the items to find an index.
import * as Y from "yjs";
import { type Element, GRID_PREFIX, type Ids, keyOfId, type Values } from "../shared/form.js";
import type { Properties, Stamp } from "../shared/properties.js";
import { type Replica, type Setter, setterOf } from "../shared/replica.js";
import type { SharedSegment, SharedStory } from "../shared/shared-story.js";

/** One thing that a writer did. */
export type Change =
  | (Ids & { readonly kind: "inserted" })
  | (Ids & { readonly kind: "deleted"; readonly text: string })
  | (Ids & { readonly kind: "own"; readonly set: Values; readonly before: Properties })
  | {
      readonly kind: "inherited";
      readonly from: SharedSegment;
      readonly to: SharedSegment | null;
      readonly set: Values;
      readonly before: Properties;
    }
  | { readonly kind: "entry"; readonly key: string; readonly text: unknown; readonly before: unknown };

/** A `FormatRecord` that is being written. */
interface OpenRecord {
  readonly time: number;
  readonly sets: Values[];
  readonly spans: number[][];
  readonly units: number[][];
  copies?: number[][];
}

/** Yjs would join what is typed after a longer text to it, and then copy all of it for each update. */
const LONG_TEXT = 4096;
const SURROGATES = /([\ud800-\udfff]+)/;

function contentsOf({ kind, text, own, key }: SharedSegment): Y.Item["content"][] {
  if (kind === "text") {
    if (!SURROGATES.test(text)) return [new Y.ContentString(text)];
    return text.split(SURROGATES).flatMap((piece, i): Y.Item["content"] | [] => {
      if (i % 2 === 1) return new Y.ContentAny(piece.split("").map((unit) => unit.charCodeAt(0)));
      return piece === "" ? [] : new Y.ContentString(piece);
    });
  }
  const members = Object.fromEntries(own.values);
  const marker: Element = kind === "opening" ? { opens: key, anchor: members } : { closes: key };
  return [new Y.ContentAny([JSON.stringify(kind === "object" ? { object: members } : marker)])];
}

/** One call's writing, inside a transaction of the Y.Doc. */
export class Writer {
  readonly replica: Replica;
  /** Oldest first. */
  readonly changes: Change[] = [];
  readonly #transaction: Y.Transaction;
  /** Whether the document has yet to follow what is written. Otherwise the writing follows the document. */
  readonly #leads: boolean;
  readonly #client: number;
  readonly #firstClock: number;
  #record: OpenRecord | null = null;
  #stamp: Stamp | null = null;
  #nameCount = 0;
  #setters: Map<string, [index: number, setter: Setter]> | null = null;

  constructor(replica: Replica, transaction: Y.Transaction, leads: boolean) {
    this.replica = replica;
    this.#transaction = transaction;
    this.#leads = leads;
    this.#client = replica.ydoc.clientID;
    this.#firstClock = this.#clock;
  }

  get #clock(): number {
    return Y.getState(this.replica.ydoc.store, this.#client);
  }

  /** A new story of only its final mark. */
  addStory(): SharedStory {
    const story = this.replica.addStory(this.#client, this.#clock);
    this.#insert(null, new Y.ContentAny([JSON.stringify({ story: true } satisfies Element)]));
    story.end = story.add(story.head, "text", "new", "\r");
    this.send(story.end, false);
    return story;
  }

  /** Puts a segment that is not in the Y.Doc into it. */
  send(segment: SharedSegment, isUndoable = true): void {
    const { client, clock, length } = segment.previousSent;
    let left = this.#itemEndingWith(client, clock + length - 1);
    this.replica.identify(segment, this.#client, this.#clock);
    for (const content of segment.isDeleted ? [new Y.ContentDeleted(1)] : contentsOf(segment))
      left = this.#insert(left, content);
    if (isUndoable)
      this.changes.push({ kind: "inserted", client: this.#client, clock: segment.clock, length: segment.length });
    // A record takes the next id, which keeps what follows apart.
    if (segment.length > LONG_TEXT) this.#openRecord();
    if (this.#leads) this.replica.touch(segment);
  }

  /** Sends a segment that stands for the deleted one `old`. */
  sendCopy(copy: SharedSegment, old: SharedSegment): void {
    const record = this.#openRecord();
    this.send(copy);
    copy.copiedAt = record.time;
    old.copy = { client: copy.client, clock: copy.clock };
    record.copies ??= [];
    record.copies.push([copy.client, copy.clock, copy.length, old.client, old.clock]);
  }

  delete(segment: SharedSegment, isUndoable = true): void {
    const { client, clock, length, text } = segment;
    this.#itemEndingWith(client, clock + length - 1);
    for (let at = clock; at < clock + length; ) {
      const item = Y.getItemCleanStart(this.#transaction, Y.createID(client, at));
      item.delete(this.#transaction);
      at += item.length;
    }
    if (isUndoable) this.changes.push({ kind: "deleted", client, clock, length, text });
    segment.isDeleted = true;
    if (this.#leads) this.replica.touch(segment);
    else segment.text = "";
  }

  /** Sets inherited properties from `from` through `last`. */
  setThrough(from: SharedSegment, last: SharedSegment, set: Values): void {
    let to = last.nextSent;
    // New text gets an end of its own, or its format would reach what others put in at the same place.
    if (to && this.#isNew(last.client, last.clock + last.length - 1) && !this.#isNew(to.client, to.clock)) {
      to = last.story.add(last, "text", "new", "");
      to.isDeleted = true;
      this.send(to, false);
    }
    this.setUpTo(from, to, set);
  }

  /** Sets inherited properties from `from` up to `to`, or to the story's end. */
  setUpTo(from: SharedSegment, to: SharedSegment | null, set: Values): void {
    const [index, setter] = this.#setterOf(set);
    this.#openRecord().spans.push([index, from.client, from.clock, ...(to ? [to.client, to.clock] : [])]);
    let first = from;
    for (let segment: SharedSegment | null = from; segment && segment !== to; ) {
      const { inherited: before, nextSent: next }: SharedSegment = segment;
      this.replica.setInherited(segment, setter(before), this.#leads);
      if (next === to || next?.inherited !== before) {
        const isAllNew = first === segment && this.#isNew(first.client, first.clock);
        if (!isAllNew) this.changes.push({ kind: "inherited", from: first, to: next, set, before });
        first = next as SharedSegment;
      }
      segment = next;
    }
  }

  setOwn(segment: SharedSegment, set: Values): void {
    const { client, clock, length, own: before } = segment;
    const [index, setter] = this.#setterOf(set);
    this.#openRecord().units.push([index, client, clock, length]);
    if (!this.#isNew(client, clock)) this.changes.push({ kind: "own", client, clock, length, set, before });
    this.replica.setOwn(segment, setter(before), this.#leads);
  }

  /** Sets an entry to a JSON text, or with undefined removes it. Undo sets it to `undone`, or else to what it was. */
  setEntry(key: string, text: unknown, undone?: string): void {
    const { entries, staleEntries, grids } = this.replica;
    const old = entries.get(key);
    const before = undone ?? old;
    if (key.startsWith(GRID_PREFIX)) grids.read(key, text);
    if (text === old) return;
    if (text === undefined) entries.delete(key);
    else entries.set(key, text);
    if (text !== before) this.changes.push({ kind: "entry", key, text, before });
    if (this.#leads) staleEntries.add(key);
  }

  /** A key that nothing else has, as long as something is sent before the next is asked for. */
  newKey(): string {
    return keyOfId(this.#client, this.#clock);
  }

  /** A name for a grid or a column, which nothing else has. */
  newName(): string {
    return `${keyOfId(this.#client, this.#firstClock)}.${this.#nameCount++}`;
  }

  /** Writes the record of the properties that were set. */
  finish(): void {
    if (this.#stamp) this.replica.formats.set(this.#stamp.key, JSON.stringify(this.#record));
  }

  #isNew(client: number, clock: number): boolean {
    return client === this.#client && clock >= this.#firstClock;
  }

  #openRecord(): OpenRecord {
    this.#stamp ??= { time: ++this.replica.time, key: keyOfId(this.#client, this.#firstClock) };
    this.#record ??= { time: this.#stamp.time, sets: [], spans: [], units: [] };
    return this.#record;
  }

  #setterOf(set: Values): [index: number, setter: Setter] {
    const { sets } = this.#openRecord();
    const text = JSON.stringify(set);
    this.#setters ??= new Map();
    const known = this.#setters.get(text) ?? [sets.push(set) - 1, setterOf(set, this.#stamp as Stamp)];
    this.#setters.set(text, known);
    return known;
  }

  #itemEndingWith(client: number, clock: number): Y.Item {
    return Y.getItemCleanEnd(this.#transaction, this.replica.ydoc.store, Y.createID(client, clock));
  }

  #insert(left: Y.Item | null, content: Y.Item["content"]): Y.Item {
    const { units } = this.replica;
    const right = left ? left.right : units._start;
    const id = Y.createID(this.#client, this.#clock);
    const item = new Y.Item(id, left, left?.lastId ?? null, right, right?.id ?? null, units, null, content);
    item.integrate(this.#transaction, 0);
    return item;
  }
}
