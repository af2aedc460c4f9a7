// The units that cover the whole story. Their boundaries are 0, the story's length and each unit's start.

import { firstIndex } from "../../bisect.js";
import {
  tomCharacter,
  tomCharFormat,
  tomCluster,
  tomHardParagraph,
  tomLayoutColumn,
  tomLine,
  tomPage,
  tomParaFormat,
  tomParagraph,
  tomScreen,
  tomSection,
  tomSentence,
  tomStory,
  tomWindow,
  tomWord,
} from "../../constants.js";
import { TomError } from "../../error.js";
import { CR, isLeadSurrogate, isTrailSurrogate, LF } from "../../model/characters.js";
import type { Story } from "../../story/story.js";
import { boundaryAtOrBefore, countUnitStarts, nextBoundary, skipUnits } from "../../wasm/units.js";
import { sectionBreaks, sectionIndexAt } from "../parts/sections.js";
import type { Display } from "../state/display.js";
import type { DocumentState } from "../state/state.js";
import { pageStartsOf } from "./page-starts.js";

/** Where a number of steps led, and how many were taken; negative backward. */
export interface Steps {
  readonly cp: number;
  readonly moved: number;
}

/** Whether `cp` lies between the halves of a surrogate pair or a CR LF. */
export function splitsPair({ text }: Story, cp: number): boolean {
  if (cp <= 0 || cp >= text.length) return false;
  const unit = text.unitAt(cp);
  return unit === LF ? text.unitAt(cp - 1) === CR : isTrailSurrogate(unit) && isLeadSurrogate(text.unitAt(cp - 1));
}

export abstract class Tiling {
  /** The first boundary after `cp`, which is below the story's length. */
  abstract next(state: DocumentState, cp: number): number;

  /** The last boundary at or before `cp`, which is below the story's length. */
  abstract floor(state: DocumentState, cp: number): number;

  /** The first boundary at or after `cp`. */
  ceiling(state: DocumentState, cp: number): number {
    return cp === 0 || cp === state.story.length ? cp : this.next(state, cp - 1);
  }

  /** Up to `count` steps from boundary to boundary, never to one beyond `limit`. */
  skip(state: DocumentState, from: number, count: number, limit: number): Steps {
    let cp = from;
    let moved = 0;
    for (; moved < count && cp < limit; moved++) {
      const next = this.next(state, cp);
      if (next > limit) break;
      cp = next;
    }
    for (; moved > count && cp > 0; moved--) cp = this.floor(state, cp - 1);
    return { cp, moved };
  }

  /** How many units start at or before `cp`, which is below the story's length. */
  startsUpTo(state: DocumentState, cp: number): number {
    return this.skip(state, 0, cp, cp).moved + 1;
  }

  /** Where the unit with a 0-based index starts; the story's length if there is none. */
  startOf(state: DocumentState, index: number): number {
    const { cp, moved } = this.skip(state, 0, index, state.story.length);
    return moved === index ? cp : state.story.length;
  }
}

class Characters extends Tiling {
  next(_state: DocumentState, cp: number): number {
    return cp + 1;
  }

  floor(_state: DocumentState, cp: number): number {
    return cp;
  }

  override skip(_state: DocumentState, from: number, count: number, limit: number): Steps {
    const cp = count > 0 ? Math.max(from, Math.min(limit, from + count)) : Math.max(0, from + count);
    return { cp, moved: cp - from };
  }
}

/** Characters as `delete` counts them: a surrogate pair or a CR LF is one. */
class WholeCharacters extends Tiling {
  next({ story }: DocumentState, cp: number): number {
    return splitsPair(story, cp + 1) ? cp + 2 : cp + 1;
  }

  floor({ story }: DocumentState, cp: number): number {
    return splitsPair(story, cp) ? cp - 1 : cp;
  }
}

/** Clusters, words and sentences, which the core finds. */
class Segments extends Tiling {
  readonly #unit: number;

  constructor(unit: number) {
    super();
    this.#unit = unit;
  }

  next({ story }: DocumentState, cp: number): number {
    return nextBoundary(story.text, this.#unit, cp);
  }

  floor({ story }: DocumentState, cp: number): number {
    return boundaryAtOrBefore(story.text, this.#unit, cp);
  }

  override skip({ story }: DocumentState, from: number, count: number, limit: number): Steps {
    if (count > 0 && from >= limit) return { cp: from, moved: 0 };
    return skipUnits(story.text, this.#unit, from, count, count < 0 ? 0 : limit);
  }

  override startsUpTo({ story }: DocumentState, cp: number): number {
    return countUnitStarts(story.text, this.#unit, cp);
  }
}

/** From this many steps, counting paragraphs in the tree beats walking them. */
const FAR = 16;

class Paragraphs extends Tiling {
  readonly #hard: boolean;

  constructor(hard: boolean) {
    super();
    this.#hard = hard;
  }

  next({ story }: DocumentState, cp: number): number {
    return story.text.paragraphEnd(cp, this.#hard);
  }

  floor({ story }: DocumentState, cp: number): number {
    return story.text.paragraphStart(cp, this.#hard);
  }

  override skip(state: DocumentState, from: number, count: number, limit: number): Steps {
    const { text } = state.story;
    const hard = this.#hard;
    if (count === 1) {
      const cp = from < limit ? text.paragraphEnd(from, hard) : limit + 1;
      return cp <= limit ? { cp, moved: 1 } : { cp: from, moved: 0 };
    }
    if (Math.abs(count) < FAR || (count > 0 ? from >= limit : from === 0)) return super.skip(state, from, count, limit);
    const origin = count > 0 ? text.paragraphIndex(from, hard) : text.paragraphIndex(from - 1, hard) + 1;
    const index = count > 0 ? Math.min(origin + count, text.paragraphIndex(limit, hard)) : Math.max(origin + count, 0);
    return { cp: index === origin ? from : text.paragraphOffset(index, hard), moved: index - origin };
  }
}

class WholeStory extends Tiling {
  next({ story }: DocumentState): number {
    return story.length;
  }

  floor(): number {
    return 0;
  }
}

class Sections extends Tiling {
  next(state: DocumentState, cp: number): number {
    return this.startOf(state, this.startsUpTo(state, cp));
  }

  floor(state: DocumentState, cp: number): number {
    return this.startOf(state, this.startsUpTo(state, cp) - 1);
  }

  override startsUpTo({ story }: DocumentState, cp: number): number {
    return sectionIndexAt(story, cp) + 1;
  }

  override startOf({ story }: DocumentState, index: number): number {
    return index === 0 ? 0 : (sectionBreaks(story)[index - 1]?.end ?? story.length);
  }
}

class Pages extends Sections {
  readonly #kind: "pages" | "columns";

  constructor(kind: "pages" | "columns") {
    super();
    this.#kind = kind;
  }

  override startsUpTo({ story }: DocumentState, cp: number): number {
    const starts = pageStartsOf(story)[this.#kind];
    return firstIndex(starts.length, (index) => starts[index] > cp);
  }

  override startOf({ story }: DocumentState, index: number): number {
    return pageStartsOf(story)[this.#kind][index] ?? story.length;
  }
}

class FormatRuns extends Tiling {
  readonly #layer: "chars" | "paras";

  constructor(layer: "chars" | "paras") {
    super();
    this.#layer = layer;
  }

  next({ story }: DocumentState, cp: number): number {
    let end = cp;
    do end = story[this.#layer].runAt(end).end;
    while (splitsPair(story, end));
    return end;
  }

  floor({ story }: DocumentState, cp: number): number {
    let { start } = story[this.#layer].runAt(cp);
    while (splitsPair(story, start)) start = story[this.#layer].runAt(start - 1).start;
    return start;
  }
}

/** The view that `tomScreen` and `tomWindow` need. */
export function displayOf({ display }: DocumentState): Display {
  if (display) return display;
  throw new TomError("E_NOTIMPL", "tomScreen and tomWindow need a view: activate a TextServices for the document");
}

class Lines extends Tiling {
  next(state: DocumentState, cp: number): number {
    return displayOf(state).lineAt({ cp, atEol: false }).end;
  }

  floor(state: DocumentState, cp: number): number {
    return displayOf(state).lineAt({ cp, atEol: false }).start;
  }

  override startsUpTo(state: DocumentState, cp: number): number {
    return displayOf(state).lineIndex(cp) + 1;
  }

  override startOf(state: DocumentState, index: number): number {
    return displayOf(state).lineStart(index);
  }
}

/** The text before the window, the window, and the text after it. */
class Windows extends Tiling {
  next(state: DocumentState, cp: number): number {
    const { start, end } = displayOf(state).windowSpan();
    return cp < start ? start : cp < end ? end : state.story.length;
  }

  floor(state: DocumentState, cp: number): number {
    const { start, end } = displayOf(state).windowSpan();
    return cp >= end ? end : cp >= start ? start : 0;
  }
}

/** A screen has no edges of its own: it is a distance, counted from the line where a move starts. */
class Screens extends Lines {
  override next(state: DocumentState, cp: number): number {
    return Math.max(displayOf(state).screenStep(cp, 1), super.next(state, cp));
  }

  override skip(state: DocumentState, from: number, count: number, limit: number): Steps {
    if (count >= 0) return super.skip(state, from, count, limit);
    let cp = from;
    let moved = 0;
    for (; moved > count && cp > 0; moved--) {
      cp = Math.min(displayOf(state).screenStep(Math.min(cp, state.story.length - 1), -1), this.floor(state, cp - 1));
    }
    return { cp, moved };
  }

  override startsUpTo = Tiling.prototype.startsUpTo;
  override startOf = Tiling.prototype.startOf;
}

export const WHOLE_CHARACTERS: Tiling = new WholeCharacters();
export const CLUSTERS: Tiling = new Segments(tomCluster);
export const PARAGRAPHS: Tiling = new Paragraphs(false);

const TILINGS: (Tiling | undefined)[] = new Array(tomCluster + 1).fill(undefined);
TILINGS[tomCharacter] = new Characters();
TILINGS[tomCluster] = CLUSTERS;
TILINGS[tomWord] = new Segments(tomWord);
TILINGS[tomSentence] = new Segments(tomSentence);
TILINGS[tomParagraph] = PARAGRAPHS;
TILINGS[tomHardParagraph] = new Paragraphs(true);
TILINGS[tomStory] = new WholeStory();
TILINGS[tomSection] = new Sections();
TILINGS[tomPage] = new Pages("pages");
TILINGS[tomLayoutColumn] = new Pages("columns");
TILINGS[tomCharFormat] = new FormatRuns("chars");
TILINGS[tomParaFormat] = new FormatRuns("paras");
TILINGS[tomLine] = new Lines();
TILINGS[tomWindow] = new Windows();
TILINGS[tomScreen] = new Screens();

/** The tiling of a unit; undefined if it is sparse or no unit at all. */
export function tilingOf(state: DocumentState, unit: unknown): Tiling | undefined {
  if (typeof unit !== "number") return undefined;
  if (unit === tomLine && state.display === null) return PARAGRAPHS;
  if (unit === tomScreen || unit === tomWindow) displayOf(state);
  return TILINGS[Math.trunc(unit)];
}
