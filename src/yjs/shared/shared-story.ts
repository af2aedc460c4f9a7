import type { Story } from "../../story/story.js";
import { keyOfId } from "./form.js";
import type { IdIndex } from "./id-index.js";
import { MarkerIndex } from "./marker-index.js";
import { Properties } from "./properties.js";
import { Segment, type SegmentKind, type SegmentSource } from "./segment.js";
import { SegmentTree } from "./segment-tree.js";

export type SharedSegment = Segment<SharedStory>;

/** Joining stops here, since reading a joined string copies all of it. */
const LONGEST_JOINED = 1024;

/** One story of the Y.Doc, deleted units included, with where each unit is in the document's story. */
export class SharedStory {
  readonly key: string;
  readonly head: SharedSegment;
  readonly tree: SegmentTree<SharedStory>;
  /** The final mark, whose id follows the head's. It is never deleted. */
  end: SharedSegment | null = null;
  /** Null while it is not in the document. */
  live: Story | null = null;
  /** The object, marker or mark that owns it. */
  owner: SharedSegment | null = null;
  /** What has changed in the Y.Doc, and not yet in the story. */
  readonly stale = new Set<SharedSegment>();
  /** The segments at whose ends the story's markers may be out of date. */
  readonly staleAnchors = new Set<SharedSegment>();
  readonly markers = new MarkerIndex<SharedStory>();
  /** Where the story differs from the Y.Doc so as to be sound: repairs, and sent units that are held back. */
  readonly mended = new Set<SharedSegment>();
  readonly drafts = new Set<SharedSegment>();
  /** The sets in which both parts of a split segment stay. */
  readonly #sets = [this.stale, this.staleAnchors, this.mended, this.drafts];
  readonly #ids: IdIndex<SharedStory>;

  constructor(ids: IdIndex<SharedStory>, client: number, clock: number) {
    this.#ids = ids;
    this.key = keyOfId(client, clock);
    this.head = new Segment(this, "head", "sent", "");
    this.head.client = client;
    this.head.clock = clock;
    this.tree = new SegmentTree(this.head);
  }

  /** A new segment, with no id and no width. */
  add(previous: SharedSegment, kind: SegmentKind, source: SegmentSource, text: string, length?: number): SharedSegment {
    const segment = new Segment<SharedStory>(this, kind, source, text, length);
    segment.isPastEnd = previous.isPastEnd || previous === this.end;
    this.tree.insertAfter(previous, segment);
    return segment;
  }

  /** Notes that a segment is now in the story, or no longer is. */
  show(segment: SharedSegment, isShown: boolean): void {
    segment.isShown = isShown;
    this.tree.setWidth(segment, isShown ? segment.length : 0);
  }

  /** Takes out a segment that was never sent. */
  drop(segment: SharedSegment): void {
    this.tree.remove(segment);
    this.stale.delete(segment);
    this.staleAnchors.delete(segment);
    this.mended.delete(segment);
    this.drafts.delete(segment);
  }

  /** Cuts text in two, and returns the second part. */
  split(segment: SharedSegment, offset: number): SharedSegment {
    const { text, length, copy } = segment;
    const rest = this.add(segment, "text", segment.source, text.slice(offset), length - offset);
    rest.client = segment.client;
    rest.clock = segment.clock + offset;
    rest.isDeleted = segment.isDeleted;
    rest.isShown = segment.isShown;
    rest.isInRemovedCell = segment.isInRemovedCell;
    rest.copiedAt = segment.copiedAt;
    rest.inherited = segment.inherited;
    rest.own = segment.own;
    rest.copy = copy && { client: copy.client, clock: copy.clock + offset };
    segment.text = text.slice(0, offset);
    segment.length = offset;
    if (segment.width > 0) {
      this.tree.setWidth(segment, offset);
      this.tree.setWidth(rest, rest.length);
    }
    if (rest.source === "sent") this.#ids.add(rest);
    for (const set of this.#sets) if (set.size > 0 && set.has(segment)) set.add(rest);
    return rest;
  }

  /** The segment that ends at `cp`, cut there if need be; the head for 0. */
  endingAt(cp: number): SharedSegment {
    if (cp === 0) return this.head;
    const segment = this.tree.at(cp - 1);
    if (this.tree.offset + 1 < segment.length) this.split(segment, this.tree.offset + 1);
    return segment;
  }

  /** The first segment of `[start, end)`, cut to lie within that. */
  firstIn(start: number, end: number): SharedSegment {
    let segment = this.tree.at(start);
    if (this.tree.offset > 0) segment = this.split(segment, this.tree.offset);
    if (segment.length > end - start) this.split(segment, end - start);
    return segment;
  }

  /** Makes text that has just been sent or received part of the segment before it, if it continues that. */
  join(segment: SharedSegment): void {
    const first = segment.previous as SharedSegment;
    if (first.client !== segment.client || first.clock + first.length !== segment.clock) return;
    if (!isJoinable(first) || !isJoinable(segment) || first.inherited !== segment.inherited) return;
    if (first.copiedAt !== segment.copiedAt) return;
    this.#ids.remove(segment);
    this.tree.remove(segment);
    first.text += segment.text;
    first.length += segment.length;
    this.tree.setWidth(first, first.length);
  }
}

/** A story never loses its head or its final mark. */
export function isFixed(segment: SharedSegment): boolean {
  return segment.kind === "head" || segment === segment.story.end;
}

function isJoinable(segment: SharedSegment): boolean {
  const { kind, width, own, key, story } = segment;
  const isPlain = kind === "text" && own === Properties.NONE && key === "";
  return isPlain && width > 0 && width < LONGEST_JOINED && segment !== story.end;
}
