// The anchors of a story, as one ordered list of their markers.
//
// It is a gap buffer. Markers before the gap count from the story's start, and those after it from its end, so an edit
// at the gap moves none of them, and any marker knows its position at once.
import type { Anchor, Marker } from "../model/anchor.js";

/** One end of a live anchor. */
export class LiveMarker {
  /** The cp before the gap; after it, the cp less `AnchorList.limit`. */
  place = 0;
  readonly owner: LiveAnchor;

  constructor(owner: LiveAnchor) {
    this.owner = owner;
  }
}

/** An anchor in a story. It stays the same object when its data changes, and when undo brings it back. */
export class LiveAnchor<Kind extends Anchor = Anchor> {
  data: Kind;
  /** Null while it is in no story, when it has no position either. */
  list: AnchorList | null = null;
  readonly opening: LiveMarker = new LiveMarker(this);
  readonly closing: LiveMarker = new LiveMarker(this);

  constructor(data: Kind) {
    this.data = data;
  }

  get start(): number {
    return (this.list as AnchorList).positionOf(this.opening);
  }

  get end(): number {
    return (this.list as AnchorList).positionOf(this.closing);
  }
}

/** Where an anchor's markers go. A rank counts the markers at that position which come first. */
export interface AnchorPlace {
  readonly start: number;
  readonly end: number;
  readonly startRank: number;
  readonly endRank: number;
}

export class AnchorList {
  /** Grows whenever an anchor comes, goes or gets other data. */
  version = 0;
  /** One more than the story's length. */
  private limit: number;
  private readonly before: LiveMarker[] = [];
  /** Last first. */
  private readonly after: LiveMarker[] = [];

  /** The anchors of a story of `length` units. */
  constructor(length: number, markers: readonly Marker[] = []) {
    this.limit = length + 1;
    const anchors = new Map<Anchor, LiveAnchor>();
    for (const { cp, isEnd, anchor } of markers) {
      const live = anchors.get(anchor) ?? new LiveAnchor(anchor);
      const marker = isEnd ? live.closing : live.opening;
      anchors.set(anchor, live);
      live.list = this;
      marker.place = cp;
      this.before.push(marker);
    }
  }

  get markerCount(): number {
    return this.before.length + this.after.length;
  }

  positionOf({ place }: LiveMarker): number {
    return place < 0 ? place + this.limit : place;
  }

  /** The markers in `[start, end]`, in order. */
  markersIn(start: number, end: number): LiveMarker[] {
    const markers: LiveMarker[] = [];
    for (let i = this.indexAt(start), last = this.indexAt(end + 1); i < last; i++) markers.push(this.at(i));
    return markers;
  }

  /** Whether any marker lies in `[start, end]`. */
  touches(start: number, end: number): boolean {
    if (this.liesInGap(start, end)) return false;
    const index = this.indexAt(start);
    return index < this.markerCount && this.positionOf(this.at(index)) <= end;
  }

  /** The first anchor that starts at or after `cp` and passes `test`. */
  firstFrom(cp: number, test: (anchor: Anchor) => boolean): LiveAnchor | undefined {
    for (let i = this.indexAt(cp); i < this.markerCount; i++) {
      const { owner } = this.at(i);
      if (this.at(i) === owner.opening && test(owner.data)) return owner;
    }
    return undefined;
  }

  /** Every anchor, in the order of their starts. */
  anchors(): LiveAnchor[] {
    return this.markersIn(0, this.limit).flatMap((marker) => (marker === marker.owner.opening ? marker.owner : []));
  }

  /** The markers of the anchors that lie wholly in `[start, end]`, as plain data counted from `start`. */
  slice(start: number, end: number): Marker[] {
    return this.markersIn(start, end).flatMap((marker) => {
      const { owner } = marker;
      if (owner.start < start || owner.end > end) return [];
      return { cp: this.positionOf(marker) - start, isEnd: marker === owner.closing, anchor: owner.data };
    });
  }

  /** How far from `start` each marker in `[start, end]` lies. */
  offsetsIn(start: number, end: number): number[] {
    return this.markersIn(start, end).map((marker) => this.positionOf(marker) - start);
  }

  /** Follows the replacing of `[start, end)` by `length` units. `offsets` has one for each marker in `[start, end]`. */
  splice(start: number, end: number, length: number, offsets: readonly number[] | null): void {
    if (!this.liesInGap(start, end)) this.placeMarkers(start, offsets ?? []);
    this.limit += length - (end - start);
  }

  placeOf(anchor: LiveAnchor): AnchorPlace {
    const { start, end, opening, closing } = anchor;
    return { start, end, startRank: this.rankOf(opening), endRank: this.rankOf(closing) };
  }

  /** Ranks that no longer fit become the nearest that do. */
  add(anchor: LiveAnchor, { start, end, startRank, endRank }: AnchorPlace): void {
    const rank = this.insert(anchor.opening, start, startRank);
    this.insert(anchor.closing, end, start === end ? Math.max(endRank, rank + 1) : endRank);
    anchor.list = this;
  }

  remove(anchor: LiveAnchor): void {
    for (const marker of [anchor.closing, anchor.opening]) {
      this.moveGap(this.indexAt(this.positionOf(marker)) + this.rankOf(marker));
      this.after.pop();
    }
    anchor.list = null;
  }

  /** Whether `[start, end]` is clear of the markers on both sides of the gap, as most edits are. */
  private liesInGap(start: number, end: number): boolean {
    const { before, after } = this;
    return (
      (before.length === 0 || before[before.length - 1].place < start) &&
      (after.length === 0 || after[after.length - 1].place + this.limit > end)
    );
  }

  /** Puts the markers from `start` on at these offsets from it, and the gap after them. */
  private placeMarkers(start: number, offsets: readonly number[]): void {
    const first = this.indexAt(start);
    this.moveGap(first + offsets.length);
    for (let i = 0; i < offsets.length; i++) this.before[first + i].place = start + offsets[i];
  }

  private insert(marker: LiveMarker, cp: number, wantedRank: number): number {
    const first = this.indexAt(cp);
    const rank = Math.min(wantedRank, this.indexAt(cp + 1) - first);
    this.moveGap(first + rank);
    marker.place = cp;
    this.before.push(marker);
    return rank;
  }

  private rankOf(marker: LiveMarker): number {
    const first = this.indexAt(this.positionOf(marker));
    let index = first;
    while (this.at(index) !== marker) index++;
    return index - first;
  }

  private at(index: number): LiveMarker {
    return index < this.before.length ? this.before[index] : this.after[this.markerCount - 1 - index];
  }

  /** The index of the first marker at or after `cp`. Edits cluster, so that is often the one after the gap. */
  private indexAt(cp: number): number {
    const gap = this.before.length;
    const isEarlier = gap > 0 && this.before[gap - 1].place >= cp;
    if (!isEarlier && (gap === this.markerCount || this.positionOf(this.at(gap)) >= cp)) return gap;
    let low = isEarlier ? 0 : gap;
    for (let high = isEarlier ? gap : this.markerCount; low < high; ) {
      const middle = (low + high) >> 1;
      if (this.positionOf(this.at(middle)) < cp) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  private moveGap(index: number): void {
    while (this.before.length > index) {
      const marker = this.before.pop() as LiveMarker;
      marker.place -= this.limit;
      this.after.push(marker);
    }
    while (this.before.length < index) {
      const marker = this.after.pop() as LiveMarker;
      marker.place += this.limit;
      this.before.push(marker);
    }
  }
}
