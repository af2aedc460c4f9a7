// Making a story's anchors those of its shared story. It looks only at the positions where something has changed.
import { type Anchor, isOnMark } from "../../model/anchor.js";
import { LiveAnchor, type LiveMarker } from "../../story/anchor-list.js";
import type { Story } from "../../story/story.js";
import { sameData } from "../../story/transactions/json.js";
import { markAnchorsOf } from "../shared/owners.js";
import type { Replica } from "../shared/replica.js";
import type { SharedSegment, SharedStory } from "../shared/shared-story.js";
import { pairMarkers } from "./pairing.js";
import { resolved } from "./stories.js";

interface WantedAnchor {
  readonly data: Anchor;
  readonly start: number;
  readonly end: number;
}

/** An anchor on a mark, and how many markers should come before each of its own. */
interface RankedAnchor {
  readonly anchor: LiveAnchor;
  readonly ranks: readonly number[];
}

/** The anchors that a story should have, worked out for each position when it is first asked about. */
class WantedAnchors {
  /** Every anchor that has been met. */
  readonly met = new Map<LiveAnchor, WantedAnchor>();
  readonly #replica: Replica;
  readonly #shared: SharedStory;
  readonly #markers = new Map<number, LiveMarker[]>();
  readonly #onMarks = new Map<number, RankedAnchor[]>();

  constructor(replica: Replica, shared: SharedStory) {
    this.#replica = replica;
    this.#shared = shared;
  }

  /** In order. */
  markersAt(cp: number): LiveMarker[] {
    const known = this.#markers.get(cp);
    if (known) return known;
    const others = this.#segmentMarkersAt(cp);
    const onMarks = [
      ...this.#onMarkAt(cp - 1).map(({ anchor, ranks }) => ({ marker: anchor.closing, rank: ranks[1] })),
      ...this.#onMarkAt(cp).map(({ anchor, ranks }) => ({ marker: anchor.opening, rank: ranks[0] })),
    ];
    const markers: LiveMarker[] = [];
    for (const { marker, rank } of onMarks.sort((a, b) => a.rank - b.rank)) {
      for (const other of others.splice(0, rank - markers.length)) markers.push(other);
      markers.push(marker);
    }
    const all = markers.concat(others);
    this.#markers.set(cp, all);
    return all;
  }

  #segmentMarkersAt(cp: number): LiveMarker[] {
    const { tree, head } = this.#shared;
    const markers: LiveMarker[] = [];
    const before = cp > 0 ? tree.at(cp - 1) : head;
    if (cp > 0 && tree.offset + 1 < before.width) return markers;
    for (let segment = before.next; segment?.width === 0; segment = segment.next) {
      const { anchor, kind, partner } = segment;
      if (!anchor || !partner) continue;
      const other = tree.positionOf(partner);
      const { data } = kind === "opening" ? segment : partner;
      this.met.set(anchor, { data: data as Anchor, start: Math.min(cp, other), end: Math.max(cp, other) });
      markers.push(kind === "opening" ? anchor.opening : anchor.closing);
    }
    return markers;
  }

  #onMarkAt(cp: number): RankedAnchor[] {
    const { tree, live } = this.#shared;
    if (cp < 0 || cp >= tree.length) return [];
    const mark = tree.at(cp);
    const ranked =
      this.#onMarks.get(cp) ??
      markAnchorsOf(mark).map((unresolved) => {
        const data = resolved(this.#replica, mark, unresolved);
        const isSame = ({ owner }: LiveMarker): boolean =>
          owner.start === cp && isOnMark(owner.data) && owner.data.kind === data.kind && !this.met.has(owner);
        const anchor = live?.anchors?.markersIn(cp, cp).find(isSame)?.owner ?? new LiveAnchor(data);
        this.met.set(anchor, { data, start: cp, end: cp + 1 });
        return { anchor, ranks: unresolved.ranks };
      });
    this.#onMarks.set(cp, ranked);
    return ranked;
  }
}

/** Takes out the anchors with a marker at `cp` that is not wanted there, or is out of order. */
function removeMisplaced(story: Story, cp: number, wanted: WantedAnchors): void {
  const markers = wanted.markersAt(cp);
  const present = (): LiveMarker[] => story.anchors?.markersIn(cp, cp) ?? [];
  for (const { owner } of [...present(), ...markers]) {
    const place = wanted.met.get(owner);
    if (owner.list && (owner.start !== place?.start || owner.end !== place.end)) story.changeAnchor(owner, null);
  }
  const kept = markers.filter(({ owner }) => owner.list);
  present().forEach((marker, i) => {
    if (marker !== kept[i]) story.changeAnchor(marker.owner, null);
  });
}

/** How many of the markers that belong before one, at its position, are in the story or come with it. */
function rankOf(marker: LiveMarker, markers: readonly LiveMarker[]): number {
  return markers.slice(0, markers.indexOf(marker)).filter(({ owner }) => owner.list || owner === marker.owner).length;
}

/** The positions at which the story's markers may not be the wanted ones, in order. */
function stalePositions({ tree }: SharedStory, segments: readonly SharedSegment[]): number[] {
  const positions = new Set<number>();
  for (const segment of segments) {
    const cp = tree.positionOf(segment);
    positions.add(cp).add(cp + segment.width);
  }
  return [...positions].sort((a, b) => a - b);
}

/** The story's text is up to date. */
export function showAnchors(replica: Replica, shared: SharedStory): void {
  const story = shared.live as Story;
  const positions = stalePositions(shared, [...shared.staleAnchors, ...pairMarkers(replica, shared)]);
  const wanted = new WantedAnchors(replica, shared);
  for (const cp of positions) wanted.markersAt(cp);
  for (const cp of positions) removeMisplaced(story, cp, wanted);
  for (const [anchor, { data, start, end }] of [...wanted.met]) {
    if (!anchor.list) {
      const startRank = rankOf(anchor.opening, wanted.markersAt(start));
      story.changeAnchor(anchor, data, {
        start,
        end,
        startRank,
        endRank: rankOf(anchor.closing, wanted.markersAt(end)),
      });
    } else if (!sameData(data, anchor.data)) story.changeAnchor(anchor, data);
  }
}
