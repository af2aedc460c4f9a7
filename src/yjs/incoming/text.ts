// Making a story's text and formats what its shared story shows.
import { isOnMark } from "../../model/anchor.js";
import { type CharFormat, charFormats } from "../../model/char-format.js";
import { LF } from "../../model/characters.js";
import { appendRun, emptyRuns } from "../../model/fragment.js";
import type { InlineObject } from "../../model/inline-object.js";
import type { FormatLayer } from "../../story/format-layer.js";
import { markedLength } from "../../story/paragraph-seams.js";
import { reserveChange } from "../../story/reserve.js";
import type { Story } from "../../story/story.js";
import { fontOf } from "../shared/formats.js";
import type { SharedSegment, SharedStory } from "../shared/shared-story.js";
import type { Region } from "./mending.js";

function charOf({ inherited, kind, data }: SharedSegment): CharFormat {
  const font = fontOf(inherited);
  return kind === "object" ? charFormats.with(font, { object: data as InlineObject }) : font;
}

export function holds<Format extends object>(
  layer: FormatLayer<Format>,
  start: number,
  end: number,
  format: Format,
): boolean {
  return layer.at(start) === format && layer.runEnd >= end;
}

/** Where the markers at a splice go, given that `inFront` of those which are segments come before it. */
function offsetsOf(shared: SharedStory, start: number, end: number, length: number, inFront: number): number[] | null {
  const { anchors } = shared.live as Story;
  if (!anchors?.touches(start, end)) return null;
  const markers = anchors.markersIn(start, end);
  let [count, seen] = [0, 0];
  markers.forEach((marker, i) => {
    const { owner } = marker;
    if (!isOnMark(owner.data)) count = ++seen <= inFront ? i + 1 : count;
    else if (marker === owner.closing && owner.end === start) count = i + 1;
  });
  return markers.map((_, i) => (i < count ? 0 : length));
}

/** Gathers neighbouring segments that come and go into one splice. */
class Splicer {
  /** Where the next segment lies. */
  cp: number;
  /** How many of the story's markers have been passed since the last unit. */
  markerCount = 0;
  /** Whether a paragraph may have changed its mark. */
  touchesMarks = false;
  readonly #shared: SharedStory;
  #segments: SharedSegment[] = [];

  constructor(shared: SharedStory, cp: number) {
    this.#shared = shared;
    this.cp = cp;
  }

  add(segment: SharedSegment): void {
    this.#segments.push(segment);
  }

  flush(): void {
    if (this.#segments.length === 0) return;
    const shared = this.#shared;
    const story = shared.live as Story;
    const { cp: start } = this;
    const chars = emptyRuns<CharFormat>();
    let [text, end] = ["", start];
    for (const segment of this.#segments) {
      this.touchesMarks ||= markedLength(segment.text) > 0;
      end += segment.width;
      if (segment.isShown) {
        text += segment.text;
        appendRun(chars, segment.length, charOf(segment));
      }
    }
    this.touchesMarks ||= story.text.unitAt(end) === LF;
    if (text !== "") reserveChange(story, end - start, text.length, chars.lengths.length);
    const offsets = offsetsOf(shared, start, end, text.length, this.markerCount);
    story.splice(start, end, text, chars, story.paras.at(end), offsets);
    for (const segment of this.#segments) {
      shared.show(segment, segment.isShown);
      // The anchors on marks keep ranks, which count the other markers there.
      if (offsets) shared.staleAnchors.add(segment);
    }
    this.#segments = [];
    this.cp += text.length;
    if (text !== "") this.markerCount = 0;
  }
}

/** Shows a region's text and character formats. True if its paragraph formats may be out of date. */
export function showText(shared: SharedStory, { before, after }: Region): boolean {
  const story = shared.live as Story;
  const splicer = new Splicer(shared, shared.tree.positionOf(before) + before.width);
  for (let segment = before.next; segment && segment !== after; segment = segment.next) {
    const { width, isShown } = segment;
    if (isShown !== width > 0) splicer.add(segment);
    else if (segment.anchor) {
      splicer.flush();
      splicer.markerCount++;
    } else if (isShown) {
      splicer.flush();
      const { cp } = splicer;
      splicer.cp += width;
      splicer.markerCount = 0;
      if (!shared.stale.has(segment) || segment.source !== "sent") continue;
      splicer.touchesMarks ||= markedLength(segment.text) > 0;
      const char = charOf(segment);
      if (holds(story.chars, cp, cp + width, char)) continue;
      reserveChange(story, 0, 0, 1);
      story.restyleChars(cp, cp + width, char);
    }
  }
  splicer.flush();
  return splicer.touchesMarks;
}
