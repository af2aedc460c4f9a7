// This peer's index of the Y.Doc: every unit in order, with its properties. It knows nothing of the document but widths.
import type * as Y from "yjs";
import type { Story } from "../../story/story.js";
import { ENTRIES, FORMATS, UNITS, type Values } from "./form.js";
import { Grids } from "./grids.js";
import { IdIndex } from "./id-index.js";
import { claimsOf, markAnchorsOf } from "./owners.js";
import type { Properties, Stamp } from "./properties.js";
import { isFixed, type SharedSegment, SharedStory } from "./shared-story.js";

/** Gives what some properties become by one set of one record. */
export type Setter = (properties: Properties) => Properties;

export function setterOf(set: Values, stamp: Stamp): Setter {
  const known = new Map<Properties, Properties>();
  return (properties) => {
    const result = known.get(properties) ?? properties.with(set, stamp);
    known.set(properties, result);
    return result;
  };
}

export class Replica {
  readonly ydoc: Y.Doc;
  readonly units: Y.Array<unknown>;
  readonly formats: Y.Map<unknown>;
  readonly entries: Y.Map<unknown>;
  readonly ids = new IdIndex<SharedStory>();
  /** By key. */
  readonly stories = new Map<string, SharedStory>();
  /** Those that are in the document. */
  readonly liveStories = new Map<Story, SharedStory>();
  /** Every segment that may own a story. */
  readonly owners = new Set<SharedSegment>();
  readonly grids = new Grids();
  /** The latest time of any record. */
  time = 0;
  /** What the document has yet to follow. */
  readonly staleStories = new Set<SharedStory>();
  readonly staleEntries = new Set<string>();
  isOwnershipStale = false;

  constructor(ydoc: Y.Doc) {
    this.ydoc = ydoc;
    this.units = ydoc.getArray(UNITS);
    this.formats = ydoc.getMap(FORMATS);
    this.entries = ydoc.getMap(ENTRIES);
  }

  get isStale(): boolean {
    return this.isOwnershipStale || this.staleStories.size + this.staleEntries.size > 0;
  }

  /** A story whose head has this id. */
  addStory(client: number, clock: number): SharedStory {
    const story = new SharedStory(this.ids, client, clock);
    this.ids.add(story.head);
    this.stories.set(story.key, story);
    return story;
  }

  /** Notes that a segment is in the Y.Doc under this id. It takes on what the one before it has inherited. */
  identify(segment: SharedSegment, client: number, clock: number): void {
    segment.source = "sent";
    segment.client = client;
    segment.clock = clock;
    segment.inherited = segment.previousSent.inherited;
    this.ids.add(segment);
    if (segment.kind !== "text") this.#noteOwner(segment);
    if (segment.isMarker) segment.story.markers.add(segment);
  }

  /** Pairs a shared story with the document's, which holds only its final mark. */
  attach(shared: SharedStory, story: Story): void {
    shared.live = story;
    this.liveStories.set(story, shared);
    shared.show(shared.end as SharedSegment, true);
  }

  /** Notes that a story has left the document. */
  detach(shared: SharedStory): void {
    this.liveStories.delete(shared.live as Story);
    shared.live = null;
    for (let segment = shared.head.next; segment; segment = segment.next) {
      shared.show(segment, false);
      segment.isInRemovedCell = false;
      segment.anchor = segment.partner = segment.data = null;
      if (segment.source !== "sent") shared.drop(segment);
    }
    shared.mended.clear();
  }

  /** Notes that the document must look at a segment again. */
  touch(segment: SharedSegment): void {
    const { story } = segment;
    story.stale.add(segment);
    this.staleStories.add(story);
    this.isOwnershipStale ||= this.owners.has(segment);
    if (segment.isMarker || markAnchorsOf(segment).length > 0) story.staleAnchors.add(segment);
  }

  /** Notes that the document must do without a segment. */
  noteDeleted(segment: SharedSegment): void {
    if (segment.isDeleted || isFixed(segment)) return;
    segment.isDeleted = true;
    this.touch(segment);
  }

  /** `isNews` says that the document has yet to follow. */
  setInherited(segment: SharedSegment, inherited: Properties, isNews: boolean): void {
    const comesOrGoes = inherited.isGone !== segment.inherited.isGone;
    segment.inherited = inherited;
    if (!isNews || segment.isDeleted || segment.text === "") return;
    if (comesOrGoes) this.touch(segment);
    else {
      segment.story.stale.add(segment);
      this.staleStories.add(segment.story);
    }
  }

  setOwn(segment: SharedSegment, own: Properties, isNews: boolean): void {
    // What it held before counts as much as what it holds now.
    if (isNews) this.touch(segment);
    segment.own = own;
    this.#noteOwner(segment);
    this.grids.of(segment)?.addRow(segment);
    if (segment.isMarker) segment.story.markers.noteName(segment);
    if (isNews) this.touch(segment);
  }

  /** The segment that ends with a known unit, cut there if need be. */
  endingWith(client: number, clock: number): SharedSegment {
    const segment = this.ids.find(client, clock) as SharedSegment;
    if (clock + 1 < segment.clock + segment.length) segment.story.split(segment, clock + 1 - segment.clock);
    return segment;
  }

  /** The segment that starts with a known unit, cut there if need be. */
  startingAt(client: number, clock: number): SharedSegment {
    const segment = this.ids.find(client, clock) as SharedSegment;
    return segment.clock === clock ? segment : segment.story.split(segment, clock - segment.clock);
  }

  /** The segments of the known units among `length` ids, cut to lie within those, in the order of their ids. */
  segmentsOf(client: number, clock: number, length: number): SharedSegment[] {
    const segments: SharedSegment[] = [];
    for (let end = clock + length; end > clock; ) {
      let segment = this.ids.floor(client, end - 1);
      if (!segment || segment.clock + segment.length <= clock) break;
      if (segment.clock < clock) segment = segment.story.split(segment, clock - segment.clock);
      if (segment.clock + segment.length > end) segment.story.split(segment, end - segment.clock);
      segments.push(segment);
      end = segment.clock;
    }
    return segments.reverse();
  }

  #noteOwner(segment: SharedSegment): void {
    if (claimsOf(segment).length > 0) this.owners.add(segment);
  }
}
