// Taking what others have written into the replica. It costs what has arrived, not what the document holds.
import * as Y from "yjs";
import { OBJECT_TEXT } from "../../model/characters.js";
import { MAX_DEPTH } from "../../story/transactions/json.js";
import { isJson, isRecord } from "../../story/transactions/shapes.js";
import { noteCopies } from "../shared/copies.js";
import { type FormatRecord, parsed, type Values } from "../shared/form.js";
import { ROLE } from "../shared/formats.js";
import { MARK_PREFIX } from "../shared/owners.js";
import { Properties } from "../shared/properties.js";
import { type Replica, setterOf } from "../shared/replica.js";
import { type SharedSegment, SharedStory } from "../shared/shared-story.js";

type IdRange = readonly [client: number, clock: number, length: number];

/** A later time would leave no room to count on from it. */
const LAST_TIME = 2 ** 48;

function recordIn(text: unknown): FormatRecord | null {
  const record = parsed(text);
  if (!isRecord(record) || !isJson(record.sets, MAX_DEPTH)) return null;
  const { time, sets, spans, units, copies = [] } = record;
  if (typeof time !== "number" || time > LAST_TIME || !Array.isArray(sets) || !sets.every(isRecord)) return null;
  const isListOf = (list: unknown, ...lengths: number[]): boolean =>
    Array.isArray(list) &&
    list.every((op) => Array.isArray(op) && lengths.includes(op.length) && op.every(Number.isSafeInteger));
  if (!isListOf(spans, 3, 5) || !isListOf(units, 4) || !isListOf(copies, 5)) return null;
  const sound = record as unknown as FormatRecord;
  return [...sound.spans, ...sound.units].every(([set]) => sets[set]) ? sound : null;
}

function isForOneUnit(set: Values): boolean {
  return Object.entries(set).some(([key, value]) => value !== null && (key === ROLE || key.startsWith(MARK_PREFIX)));
}

export class Inbox {
  /** The text that the last `take` brought, which may be joined to what it continues once it is shown. */
  readonly arrived: SharedSegment[] = [];
  readonly #replica: Replica;
  #inserted: IdRange[] = [];
  #deleted: IdRange[] = [];
  #recordKeys: string[] = [];
  /** Records that name a unit which has yet to come, by key. */
  readonly #waiting = new Map<string, FormatRecord>();
  /** Holds units that are in no story. */
  readonly #nowhere: SharedStory;
  #isDue = true;

  /** It starts with all that the Y.Doc holds. */
  constructor(replica: Replica) {
    const { ydoc, formats, entries, ids } = replica;
    this.#replica = replica;
    this.#nowhere = new SharedStory(ids, -1, 0);
    for (const client of ydoc.store.clients.keys()) this.#inserted.push([client, 0, Y.getState(ydoc.store, client)]);
    this.#recordKeys = [...formats.keys()];
    for (const key of entries.keys()) replica.staleEntries.add(key);
  }

  get isDue(): boolean {
    return this.#isDue;
  }

  /** Remembers what a transaction has changed. What the replica knows already does no harm. */
  note({ changed, beforeState, afterState, deleteSet }: Y.Transaction): void {
    const { units, formats, entries, staleEntries } = this.#replica;
    const keysOf = (type: object) => (changed as Map<object, Set<string | null>>).get(type);
    for (const key of keysOf(formats) ?? []) if (key !== null) this.#recordKeys.push(key);
    for (const key of keysOf(entries) ?? []) if (key !== null) staleEntries.add(key);
    this.#isDue ||= Boolean(keysOf(units) ?? keysOf(formats) ?? keysOf(entries));
    if (!keysOf(units)) return;
    for (const [client, end] of afterState) {
      const start = beforeState.get(client) ?? 0;
      if (start < end) this.#inserted.push([client, start, end - start]);
    }
    for (const [client, ranges] of deleteSet.clients) {
      for (const { clock, len } of ranges) this.#deleted.push([client, clock, len]);
    }
  }

  /** Brings the replica up to date. */
  take(): void {
    const replica = this.#replica;
    this.arrived.length = 0;
    for (const range of this.#inserted) this.#takeItems(range);
    for (const range of this.#deleted) for (const segment of replica.segmentsOf(...range)) replica.noteDeleted(segment);
    for (const key of this.#recordKeys) {
      const record = recordIn(replica.formats.get(key));
      if (record) this.#waiting.set(key, record);
    }
    for (const [key, record] of this.#waiting) if (this.#apply(key, record)) this.#waiting.delete(key);
    this.#inserted = [];
    this.#deleted = [];
    this.#recordKeys = [];
    this.#isDue = false;
  }

  #takeItems([client, clock, length]: IdRange): void {
    const { ydoc, units } = this.#replica;
    const structs = ydoc.store.clients.get(client) ?? [];
    for (let i = Y.findIndexSS(structs, clock); i < structs.length && structs[i].id.clock < clock + length; i++) {
      const struct = structs[i];
      if (!(struct instanceof Y.Item) || struct.parent !== units || struct.parentSub !== null) continue;
      // An item goes after the one on its left, which must therefore come first.
      const unknown: Y.Item[] = [];
      for (let item: Y.Item | null = struct; item; item = item.left) {
        const known = this.#knownLength(item);
        if (known < item.length) unknown.push(item);
        if (known > 0) break;
      }
      for (const item of unknown.reverse()) this.#takeItem(item);
    }
  }

  /** Yjs joins an item to the one that it continues, so the first of its units may be known. */
  #knownLength({ id, length }: Y.Item): number {
    const last = this.#replica.ids.floor(id.client, id.clock + length - 1);
    return last ? Math.max(0, last.clock + last.length - id.clock) : 0;
  }

  #takeItem(item: Y.Item): void {
    const { content, id, length } = item;
    let offset = this.#knownLength(item);
    const left = offset > 0 ? Y.createID(id.client, id.clock + offset - 1) : item.left?.lastId;
    let previous = left ? this.#replica.endingWith(left.client, left.clock) : this.#nowhere.head;
    for (; offset < length; offset += previous.length) {
      const clock = id.clock + offset;
      const unit: unknown = content instanceof Y.ContentAny ? content.arr[offset] : undefined;
      const element = item.deleted ? undefined : parsed(unit);
      if (isRecord(element) && element.story === true) {
        previous = this.#replica.addStory(id.client, clock).head;
        continue;
      }
      const { story } = previous;
      if (id.client === story.head.client && clock === story.head.clock + 1) {
        previous = story.end = story.add(previous, "text", "new", "\r");
        this.#replica.isOwnershipStale = true;
      } else if (item.deleted) previous = this.#addDeleted(previous, length - offset);
      else if (content instanceof Y.ContentString)
        previous = story.add(previous, "text", "new", content.str.slice(offset));
      else if (typeof unit === "number") previous = story.add(previous, "text", "new", String.fromCharCode(unit));
      else previous = this.#addElement(previous, element);
      this.#replica.identify(previous, id.client, clock);
      if (previous.isDeleted) continue;
      this.#replica.touch(previous);
      this.arrived.push(previous);
    }
  }

  #addElement(previous: SharedSegment, element: unknown): SharedSegment {
    const { story } = previous;
    const { object, anchor, opens, closes } = isRecord(element) ? element : ({} as Record<string, unknown>);
    const key = opens ?? closes;
    const members = object ?? (closes === undefined ? anchor : {});
    if (!isRecord(members) || !isJson(members, MAX_DEPTH) || (!object && typeof key !== "string"))
      return this.#addDeleted(previous, 1);
    const segment = object
      ? story.add(previous, "object", "new", OBJECT_TEXT)
      : story.add(previous, closes === undefined ? "opening" : "closing", "new", "");
    segment.key = object ? "" : (key as string);
    segment.own = new Properties(new Map(Object.entries(members as Values)));
    return segment;
  }

  #addDeleted(previous: SharedSegment, length: number): SharedSegment {
    const segment = previous.story.add(previous, "text", "new", "", length);
    segment.isDeleted = true;
    return segment;
  }

  /** False if the record must wait. */
  #apply(key: string, { time, sets, spans, units, copies = [] }: FormatRecord): boolean {
    const replica = this.#replica;
    const knows = (client?: number, clock = 0): boolean => client === undefined || !!replica.ids.find(client, clock);
    replica.time = Math.max(replica.time, time);
    if (!spans.every((span) => knows(span[1], span[2]) && knows(span[3], span[4]))) return false;
    if (!units.every(([, client, clock, length]) => knows(client, clock + length - 1))) return false;
    const knowsBoth = ([client, clock, length, ofClient, ofClock]: (typeof copies)[number]): boolean =>
      knows(client, clock + length - 1) && knows(ofClient, ofClock + length - 1);
    if (!copies.every(knowsBoth)) return false;
    for (const [client, clock, length, ofClient, ofClock] of copies) {
      noteCopies(replica, { client, clock, length }, ofClient, ofClock, time);
    }
    const stamp = { time, key };
    const setters = sets.map((set) => setterOf(set, stamp));
    for (const [set, client, clock, toClient, toClock] of spans) {
      const from = replica.startingAt(client, clock);
      const to = toClient === undefined ? null : replica.startingAt(toClient, toClock as number);
      for (let segment: SharedSegment | null = from; segment && segment !== to; segment = segment.nextSent) {
        replica.setInherited(segment, setters[set](segment.inherited), true);
      }
    }
    for (const [set, client, clock, length] of units) {
      if (length > 1 && isForOneUnit(sets[set])) continue;
      for (const segment of replica.segmentsOf(client, clock, length))
        replica.setOwn(segment, setters[set](segment.own), true);
    }
    return true;
  }
}
