// Which markers are the two ends of an anchor. Of two anchors with one key or one name, the first is shown.
import type { Anchor } from "../../model/anchor.js";
import { LiveAnchor } from "../../story/anchor-list.js";
import { bookmarkNameOf } from "../shared/marker-index.js";
import type { Replica } from "../shared/replica.js";
import type { SharedSegment, SharedStory } from "../shared/shared-story.js";
import { refreshData } from "./stories.js";

/** The markers that have the key of a stale one, or of a bookmark with its old or its new name. In order. */
function markersConcerned({ staleAnchors, markers, tree }: SharedStory): SharedSegment[] {
  const keys = new Set<string>();
  const names = new Set<string>();
  for (const segment of staleAnchors) if (segment.isMarker) keys.add(segment.key);
  // The set grows while it is walked.
  for (const key of keys) {
    for (const marker of markers.withKey(key)) {
      for (const name of [bookmarkNameOf(marker), marker.data?.kind === "bookmark" ? marker.data.name : ""]) {
        if (names.has(name)) continue;
        names.add(name);
        for (const other of markers.keysNamed(name)) keys.add(other);
      }
    }
  }
  return [...keys].flatMap((key) => markers.withKey(key)).sort((a, b) => tree.compare(a, b));
}

/** Gives each marker that stale ones bear on its `partner` and its `anchor`, or takes those away. Returns them all. */
export function pairMarkers(replica: Replica, shared: SharedStory): SharedSegment[] {
  const markers = markersConcerned(shared);
  const open = new Map<string, SharedSegment | null>();
  const names = new Set<string>();
  for (const segment of markers) {
    const opening = open.get(segment.key);
    segment.partner = null;
    if (segment.isDeleted) continue;
    if (segment.kind === "opening") {
      const isShown =
        opening === undefined && (segment.anchor && !shared.stale.has(segment) ? true : refreshData(replica, segment));
      if (isShown) open.set(segment.key, segment);
    } else if (opening) {
      const data = opening.data as Anchor;
      open.set(segment.key, null);
      if (data.kind === "bookmark" && (names.has(data.name) || !names.add(data.name))) continue;
      opening.partner = segment;
      segment.partner = opening;
    }
  }
  for (const segment of markers) {
    const { partner, kind, anchor, data } = segment;
    if (!partner) segment.anchor = null;
    else segment.anchor = kind === "closing" ? partner.anchor : (anchor ?? new LiveAnchor(data as Anchor));
    if (partner || segment.isDeleted) shared.mended.delete(segment);
    else shared.mended.add(segment);
  }
  return markers;
}
