// One call's edits of one story, made again on its segments. Deletions are written at once. New units wait for the
// call's end, when the story says what formats and objects they have.
import type { LiveAnchor } from "../../story/anchor-list.js";
import { roleOf } from "../shared/formats.js";
import { COLUMN, nameIn } from "../shared/grids.js";
import { CELL_GONE, GONE, Properties } from "../shared/properties.js";
import type { SegmentKind } from "../shared/segment.js";
import type { SharedSegment, SharedStory } from "../shared/shared-story.js";
import type { Edit } from "./edit-recorder.js";
import type { Writer } from "./writer.js";

type EditOf<Kind extends Edit["kind"]> = Edit & { readonly kind: Kind };

/** Where the story's formats may differ from the shared ones. */
export interface TouchedSpan {
  start: number;
  end: number;
  touchesMarks: boolean;
}

/** The first of the story's markers after `segment`. */
function nextMarker(segment: SharedSegment): SharedSegment {
  let next = segment.next as SharedSegment;
  while (!next.anchor) next = next.next as SharedSegment;
  return next;
}

export class StoryEdits {
  readonly shared: SharedStory;
  /** Every segment that has been made, some of which may have gone again. More are cut from them. */
  readonly added: SharedSegment[] = [];
  readonly changedAnchors: SharedSegment[] = [];
  /** Whether a cell has been deleted from a row that stays. */
  removesCells = false;
  readonly #writer: Writer;
  /** A segment keeps its start through later edits, as a position would not. */
  readonly #touched: [first: SharedSegment | null, after: SharedSegment | null, touchesMarks: boolean][] = [];

  constructor(writer: Writer, shared: SharedStory) {
    this.#writer = writer;
    this.shared = shared;
  }

  /** Makes the Y.Doc hold the mended story, which is the one that the user is editing. */
  adoptMending(): void {
    for (const segment of this.shared.mended) {
      if (segment.source === "sent") this.#writer.delete(segment, false);
      else this.adopt(segment);
      this.#touched.push([segment, segment.next, true]);
    }
    this.shared.mended.clear();
  }

  /** Has a repair or a draft sent after all. */
  adopt(segment: SharedSegment): void {
    segment.source = "new";
    segment.key = nameIn(segment.own, COLUMN);
    segment.own = Properties.NONE;
    this.added.push(segment);
    this.#touched.push([segment, segment.next, true]);
  }

  splice({ start, end, text, offsets, touchesMarks }: EditOf<"splice">): void {
    const before = this.shared.endingAt(start);
    const removesRows = start < end && this.#remove(start, end);
    let [last, done] = [before, 0];
    for (const offset of offsets) {
      last = nextMarker(this.#addText(last, text.slice(done, offset)));
      done = offset;
    }
    last = this.#addText(last, text.slice(done));
    this.#touched.push([before.next, last.next, touchesMarks || removesRows]);
  }

  overwrite({ start, end, text }: EditOf<"overwrite">): void {
    for (let cp = start; cp < end; ) {
      const segment = this.shared.firstIn(cp, end);
      const wanted = text.slice(cp - start, cp - start + segment.length);
      let [first, last] = [0, wanted.length];
      while (first < last && wanted[first] === segment.text[first]) first++;
      while (first < last && wanted[last - 1] === segment.text[last - 1]) last--;
      if (first < last) this.replace(this.shared.firstIn(cp + first, cp + last), wanted.slice(first, last));
      cp += wanted.length;
    }
    this.touch(start, end, true);
  }

  /** Puts new text of the same length in place of a segment. */
  replace(segment: SharedSegment, text: string): void {
    this.#addText(segment, text);
    this.#delete(segment);
  }

  touch(start: number, end: number, touchesMarks: boolean): void {
    this.#touched.push([this.shared.endingAt(start).next, this.shared.endingAt(end).next, touchesMarks]);
  }

  addAnchor({ start, end, startRank, endRank, anchor }: EditOf<"addAnchor">): void {
    const opening = this.#addMarker(this.#afterMarkers(start, startRank), "opening", anchor);
    this.#addMarker(this.#afterMarkers(end, endRank), "closing", anchor, opening);
  }

  changeAnchor({ kind, start, startRank }: EditOf<"changeAnchor" | "removeAnchor">): void {
    const opening = this.#afterMarkers(start, startRank + 1);
    if (kind === "changeAnchor") this.changedAnchors.push(opening);
    else for (const marker of [opening, opening.partner as SharedSegment]) this.#deleteMarker(marker);
  }

  /** Gives an empty story its content. */
  fill({ text, markers }: EditOf<"fill">): void {
    const openings = new Map<LiveAnchor, SharedSegment>();
    const end = this.shared.end as SharedSegment;
    let [last, done] = [this.shared.head, 0];
    for (const { cp, marker } of markers) {
      const { owner } = marker;
      last = this.#addText(last, text.slice(done, cp));
      if (cp > text.length && done <= text.length) last = end;
      done = cp;
      last = this.#addMarker(last, marker === owner.opening ? "opening" : "closing", owner, openings.get(owner));
      openings.set(owner, last);
    }
    this.#addText(last, text.slice(done));
    this.#touched.push([this.shared.head, null, true]);
  }

  /** Deletes all but the final mark. */
  clear(): void {
    for (let segment = this.shared.head.next; segment; segment = segment.next) {
      if (!segment.isDeleted && segment !== this.shared.end) this.#delete(segment);
    }
  }

  /** In order and apart. One that touches marks takes in its neighbours, whose marks may pair or hold anchors. */
  touchedSpans(): TouchedSpan[] {
    const { tree } = this.shared;
    const positionOf = (segment: SharedSegment | null): number => (segment ? tree.positionOf(segment) : tree.length);
    const spans = this.#touched.map(([first, after, touchesMarks]) => {
      const margin = touchesMarks ? 1 : 0;
      const start = Math.max(0, positionOf(first) - margin);
      return { start, end: Math.min(tree.length, positionOf(after) + margin), touchesMarks };
    });
    const apart: TouchedSpan[] = [];
    for (const span of spans.sort((a, b) => a.start - b.start)) {
      const last = apart.at(-1);
      if (last && span.start <= last.end) {
        last.end = Math.max(last.end, span.end);
        last.touchesMarks ||= span.touchesMarks;
      } else apart.push(span);
    }
    return apart;
  }

  /** The segment that ends at `cp`, or else the `count`-th marker there. */
  #afterMarkers(cp: number, count: number): SharedSegment {
    let segment = this.shared.endingAt(cp);
    for (let i = 0; i < count; i++) segment = nextMarker(segment);
    return segment;
  }

  /** Returns the last segment, which is `previous` if there is no text. */
  #addText(previous: SharedSegment, text: string): SharedSegment {
    if (text === "") return previous;
    const segment = this.shared.add(previous, "text", "new", text);
    this.shared.show(segment, true);
    this.added.push(segment);
    return segment;
  }

  #addMarker(previous: SharedSegment, kind: SegmentKind, anchor: LiveAnchor, opening?: SharedSegment): SharedSegment {
    const marker = this.shared.add(previous, kind, "new", "");
    marker.anchor = anchor;
    if (opening) {
      marker.partner = opening;
      opening.partner = marker;
    }
    this.added.push(marker);
    this.#touched.push([marker, marker, true]);
    return marker;
  }

  #deleteMarker(marker: SharedSegment): void {
    this.#delete(marker);
    this.#touched.push([marker, marker, true]);
  }

  #delete(segment: SharedSegment): void {
    this.shared.show(segment, false);
    this.shared.mended.delete(segment);
    segment.anchor = null;
    if (segment.source === "sent") this.#writer.delete(segment);
    else {
      segment.isDeleted = true;
      if (segment.source !== "new") this.adopt(segment);
    }
  }

  /** Deletes `[start, end)`. What others are putting into the rows and cells that go with it must go too. True if a row does. */
  #remove(start: number, end: number): boolean {
    let depth = 0;
    let cellStart: SharedSegment | null = null;
    let rowStart: SharedSegment | null = null;
    for (let rest = end - start; rest > 0; ) {
      const segment = this.shared.firstIn(start, start + rest);
      const role = segment.source === "sent" ? roleOf(segment) : undefined;
      this.removesCells ||= depth === 0 && segment.source === "new" && segment.key !== "";
      rest -= segment.length;
      if (segment.source === "sent") cellStart ??= segment;
      this.#delete(segment);
      if (role === "lead" && depth === 0) rowStart = segment;
      else if (role === "rowStart") depth++;
      else if (role === "rowEnd" && depth > 0 && --depth === 0) this.#bury(rowStart, segment, GONE);
      else if (role === "cellEnd" && depth === 0) {
        this.#bury(cellStart, segment, CELL_GONE);
        cellStart = null;
        this.removesCells = true;
      }
    }
    return rowStart !== null;
  }

  #bury(first: SharedSegment | null, mark: SharedSegment, property: string): void {
    if (first && first !== mark) this.#writer.setUpTo(first, mark, { [property]: true });
  }
}
