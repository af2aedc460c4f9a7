// The markers of one story as it is read. Where a paragraph starts is known only once it has ended, so until the story
// is finished each marker counts from its paragraph.

import { type Anchor, isDeletion, type Marker, type Revision } from "../../../model/anchor.js";
import { sameContent } from "../../../model/para-format.js";
import { clamp } from "../../../numbers.js";
import type { Draft } from "./document-draft.js";

export interface Place {
  start: number;
  markers: Draft<Marker>[] | undefined;
}

export class Markers {
  readonly #places: Place[] = [];
  /** The last tracked change of each type: its end, and the step that would continue it. */
  readonly #changes: Partial<Record<string, { place: Place; end: Marker; nextStep: number }>> = {};

  add(place: Place, offset: number, anchor: Anchor, isEnd: boolean): Marker {
    if (!place.markers) this.#places.push(place);
    place.markers ??= [];
    const marker = { cp: offset, isEnd, anchor };
    place.markers.push(marker);
    return marker;
  }

  addOnMark(cp: number, anchor: Anchor): void {
    const place = { start: cp, markers: undefined };
    this.add(place, 0, anchor, false);
    this.add(place, 1, anchor, true);
  }

  /** Puts `length` units in a tracked change: in the last one, if that is alike and ended with the step before. */
  extend(place: Place, offset: number, length: number, revision: Revision, step: number): void {
    const last = this.#changes[revision.type];
    let anchor: Anchor = revision;
    if (last?.nextStep === step && sameContent(last.end.anchor, anchor)) {
      anchor = last.end.anchor;
      last.place.markers?.splice(last.place.markers.lastIndexOf(last.end), 1);
    } else this.add(place, offset, anchor, false);
    this.#changes[revision.type] = { place, end: this.add(place, offset + length, anchor, true), nextStep: step + 1 };
  }

  /** Moves the last markers back to `offset`, when the text after that is taken away. */
  cutBack({ markers = [] }: Place, offset: number): void {
    for (let i = markers.length - 1; markers[i]?.cp > offset; i--) markers[i].cp = offset;
  }

  /** In order, without the comments and deletions that never got text. What is still open ends at the final mark. */
  finish(finalMark: number): Marker[] {
    const markers: Marker[] = [];
    const starts = new Map<Anchor, number>();
    for (const place of this.#places) {
      for (const { cp: offset, isEnd, anchor } of place.markers ?? []) {
        const needsStory = anchor.kind === "comment" || isDeletion(anchor);
        if (needsStory && anchor.stories.length === 0) continue;
        const cp = place.start + offset;
        const start = starts.get(anchor) ?? cp;
        // An anchor that starts after the final mark moves before it, whole.
        markers.push({ cp: start > finalMark ? finalMark : clamp(cp, start, finalMark + 1), isEnd, anchor });
        if (isEnd) starts.delete(anchor);
        else starts.set(anchor, cp);
      }
    }
    for (const anchor of starts.keys()) markers.push({ cp: finalMark, isEnd: true, anchor });
    return markers.sort((a, b) => a.cp - b.cp);
  }
}
