// What goes with text: the anchors that lie in it, and the stories that those and its objects own.
// Callers have checked that they may edit, and are between `begin` and `end`.

import { type Anchor, isOnMark, type Marker } from "../model/anchor.js";
import type { CharFormat } from "../model/char-format.js";
import { isHardMark } from "../model/characters.js";
import type { Fragment } from "../model/fragment.js";
import type { ParaFormat } from "../model/para-format.js";
import { AnchorList, LiveAnchor } from "./anchor-list.js";
import { isFillable, nestedPlace } from "./anchor-places.js";
import type { DocumentModel } from "./document-model.js";
import { type Formats, isRuns } from "./format-layer.js";
import { reserveChange } from "./reserve.js";
import { passOnHeaders } from "./section-headers.js";
import { Story } from "./story.js";
import { HAS_OWNERS } from "./traits.js";

/** Adds a story that nothing owns yet. It can run out of memory. */
export function addStory(document: DocumentModel<Story>, type: number, content: string | Fragment = ""): Story {
  const story = new Story(content, document, document.newIndex(type));
  document.changeStory(story, type);
  return story;
}

/** The indexes of the stories that the objects in `[start, end)` own. */
export function storiesOfObjects({ chars }: Story, start: number, end: number): number[] {
  const indexes: number[] = [];
  for (let cp = start; chars.traits & HAS_OWNERS && cp < end; cp = chars.runEnd) {
    indexes.push(...(chars.at(cp).object?.stories ?? []));
  }
  return indexes;
}

/** The indexes of the stories that a story's objects and anchors own. */
export function storiesOwnedBy(story: Story): number[] {
  const anchors = story.anchors?.anchors() ?? [];
  return storiesOfObjects(story, 0, story.length).concat(anchors.flatMap(({ data }) => data.stories));
}

/** Takes stories out of the document, with those that they own. */
export function removeStories(document: DocumentModel<Story>, indexes: readonly number[]): void {
  const pending = [...indexes];
  for (const index of pending) {
    const story = document.stories.get(index);
    if (!story) continue;
    for (const owned of storiesOwnedBy(story)) pending.push(owned);
    document.changeStory(story, null);
  }
}

/** Puts an anchor over `[start, end)`, inside those that hold that span. `data` must be no other anchor's. */
export function addAnchor<Kind extends Anchor>(story: Story, start: number, end: number, data: Kind): LiveAnchor<Kind> {
  const anchor = new LiveAnchor(data);
  story.changeAnchor(anchor, data, nestedPlace(story.anchors ?? new AnchorList(story.length), story.text, start, end));
  return anchor;
}

/** Takes an anchor out of its story, and the stories that it owns out of the document, but for shared headers. */
export function removeAnchor(story: Story, anchor: LiveAnchor): void {
  const { data, end } = anchor;
  story.changeAnchor(anchor, null);
  removeStories(story.document, data.kind === "section" ? passOnHeaders(story, end, data.stories) : data.stories);
}

/** Puts in the anchors of text that has just been inserted at `start`. A bookmark whose name is taken stays out. */
export function insertMarkers(story: Story, start: number, markers: readonly Marker[]): void {
  const before = story.anchors?.markersIn(start, start).length ?? 0;
  const opened = new Map<Anchor, number>();
  const isPlaced: boolean[] = [];
  const rankOf = (index: number): number => {
    const { cp } = markers[index];
    let rank = cp === 0 ? before : 0;
    for (let i = index - 1; markers[i]?.cp === cp; i--) if (isPlaced[i]) rank++;
    isPlaced[index] = true;
    return rank;
  };
  markers.forEach(({ cp, isEnd, anchor }, index) => {
    if (!isEnd) opened.set(anchor, index);
    if (!isEnd || (anchor.kind === "bookmark" && story.document.bookmarks.find(anchor.name))) return;
    const first = opened.get(anchor) as number;
    const place = {
      start: start + markers[first].cp,
      startRank: rankOf(first),
      end: start + cp,
      endRank: rankOf(index),
    };
    story.changeAnchor(new LiveAnchor(anchor), anchor, place);
  });
}

/** Whether an anchor that lies in `[start, end]` outlives the replacing of that by `text`. */
function survives(
  { data, start: from, end: to }: LiveAnchor,
  start: number,
  end: number,
  text: string,
  isRewording: boolean,
): boolean {
  if (isOnMark(data)) return false;
  if (isRewording && (from === to || data.kind === "bookmark" || data.kind === "comment")) return true;
  if (from === to) return from === start || from === end;
  return from === start && to === end && (text !== "" || isFillable(data));
}

/** False only if a story has no anchor, and no object that owns a story. */
export function mayOwn({ anchors, chars }: Story): boolean {
  return anchors !== null || (chars.traits & HAS_OWNERS) !== 0;
}

/** Whether replacing `[start, end)` may take anchors or stories with it. */
export function holdsAnything(story: Story, start: number, end: number): boolean {
  if (start === end) return false;
  if (story.anchors?.touches(start, end)) return true;
  return (story.chars.traits & HAS_OWNERS) !== 0 && storiesOfObjects(story, start, end).length > 0;
}

/**
 * `story.splice`, with the anchors and stories of the old text taken out. A section's break passes to a mark that
 * replaces its own. Under `isRewording`, as in a find and replace, bookmarks, comments and points stay.
 */
export function spliceText(
  story: Story,
  start: number,
  end: number,
  text: string,
  chars: Formats<CharFormat>,
  paras: Formats<ParaFormat>,
  isRewording = false,
): void {
  if (holdsAnything(story, start, end)) {
    const last = isRuns(paras) ? paras.formats[paras.formats.length - 1] : paras;
    const takesOverMark =
      isHardMark(text.charCodeAt(text.length - 1)) &&
      !last.row &&
      last.tableDepth === story.paras.at(end - 1).tableDepth;
    const passed = removeContents(story, start, end, text, isRewording, takesOverMark);
    story.splice(start, end, text, chars, paras, null);
    passToMark(story, passed, start + text.length);
  } else story.splice(start, end, text, chars, paras, null);
}

function passToMark(story: Story, anchors: readonly LiveAnchor[], end: number): void {
  for (const anchor of anchors) {
    story.changeAnchor(anchor, anchor.data, nestedPlace(story.anchors as AnchorList, story.text, end - 1, end));
  }
}

/** Returns the anchors that are to go on the last unit of `text`. */
function removeContents(
  story: Story,
  start: number,
  end: number,
  text: string,
  isRewording: boolean,
  takesOverMark: boolean,
): LiveAnchor[] {
  // The splice must not fail once these have gone.
  if (text.length > end - start) reserveChange(story, end - start, text.length, 0);
  const passed: LiveAnchor[] = [];
  const markers = story.anchors?.markersIn(start, end) ?? [];
  const inside = markers.filter((marker) => marker === marker.owner.opening && marker.owner.end <= end);
  for (const { owner } of inside.reverse()) {
    if (takesOverMark && isOnMark(owner.data) && owner.end === end) {
      passed.unshift(owner);
      story.changeAnchor(owner, null);
    } else if (!survives(owner, start, end, text, isRewording)) removeAnchor(story, owner);
  }
  removeStories(story.document, storiesOfObjects(story, start, end));
  return passed;
}

/** Takes out the anchors that belong to the paragraph mark at `cp`. */
export function removeMarkAnchors(story: Story, cp: number): void {
  for (const marker of story.anchors?.markersIn(cp, cp) ?? []) {
    if (marker === marker.owner.opening && isOnMark(marker.owner.data)) removeAnchor(story, marker.owner);
  }
}
