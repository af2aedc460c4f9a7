// The ways a document changes. Applying a patch yields the patch that takes it back, which is all that undo holds.
import type { Anchor } from "../model/anchor.js";
import { type CharFormat, charFormats } from "../model/char-format.js";
import type { Definitions } from "../model/definitions.js";
import { appendRun, emptyRuns, RunReader } from "../model/fragment.js";
import { type ParaFormat, paraFormats } from "../model/para-format.js";
import { forEachReplacement, type Replacements } from "../wasm/replacements.js";
import type { AnchorList, LiveAnchor } from "./anchor-list.js";
import type { EditLog } from "./edit-log.js";
import { type Formats, isRuns } from "./format-layer.js";

/** What a document's text has unless it says otherwise. */
export interface Defaults {
  readonly char: CharFormat;
  readonly para: ParaFormat;
  /** Twips between default tab stops. */
  readonly tabStop: number;
}

/** What the document and its history know of a story. `Story` is the one class that implements it. */
export interface StoryHandle {
  readonly index: number;
  type: number;
  readonly length: number;
  readonly isAlive: boolean;
  readonly hasTables: boolean;
  readonly anchors: AnchorList | null;
  readonly log: EditLog;
  checkAlive(): void;
  announce(kind: "reset", start: number, removed: number, inserted: number): void;
  release(): void;
}

/** The span that a patch acts on. Undo moves it when an edit that it does not record comes between. */
interface Placed {
  readonly story: StoryHandle;
  start: number;
  length: number;
}

/** Replaces the span by `text`. Its members can be set, because the history reuses those that it has dropped. */
export interface Splice extends Placed {
  readonly kind: "splice";
  story: StoryHandle;
  text: string;
  chars: Formats<CharFormat>;
  paras: Formats<ParaFormat>;
  /** Where in `text` the markers of the span, edges included, go; null if there are none. */
  offsets: readonly number[] | null;
}

/** Takes back replacements that were made in one pass. It becomes splices only if it is ever wanted. */
export interface ReplacementsUndo extends Placed {
  readonly kind: "replacements";
  readonly replacements: Replacements;
  /** What they removed, joined. */
  readonly text: string;
  readonly chars: Formats<CharFormat>;
  readonly paras: Formats<ParaFormat>;
}

/** Changes the span's units, leaving formats and positions. */
export interface Overwrite extends Placed {
  readonly kind: "overwrite";
  readonly text: string;
}

export interface CharRestyle extends Placed {
  readonly kind: "chars";
  readonly formats: Formats<CharFormat>;
}

export interface ParaRestyle extends Placed {
  readonly kind: "paras";
  readonly formats: Formats<ParaFormat>;
}

/** Gives an anchor its data, putting it over the span if it is in no story; null takes it out. */
export interface AnchorChange extends Placed {
  readonly kind: "anchor";
  readonly anchor: LiveAnchor;
  readonly data: Anchor | null;
  readonly startRank: number;
  readonly endRank: number;
}

/** Gives the story its type, putting it into the document if it is not there; null takes it out. */
export interface StoryStateChange extends Placed {
  readonly kind: "story";
  readonly type: number | null;
}

export interface DefaultsChange extends Placed {
  readonly kind: "defaults";
  readonly defaults: Defaults;
}

export interface DefinitionsChange extends Placed {
  readonly kind: "definitions";
  readonly changes: Partial<Definitions>;
}

/** A step that a binding to a shared document keeps in its own terms. */
export interface ExternalChange extends Placed {
  readonly kind: "external";
  /** Makes the change, and adds the patch that takes it back to `document.replayed`. */
  replay(): void;
}

export type SimplePatch =
  | Splice
  | Overwrite
  | CharRestyle
  | ParaRestyle
  | AnchorChange
  | StoryStateChange
  | DefaultsChange
  | DefinitionsChange
  | ExternalChange;

export type Patch = SimplePatch | ReplacementsUndo;

/** The splice that takes back an insertion. Its formats do not matter. */
export function deletion(story: StoryHandle, start: number, length: number): Splice {
  return {
    kind: "splice",
    story,
    start,
    length,
    text: "",
    chars: charFormats.default,
    paras: paraFormats.default,
    offsets: null,
  };
}

/** The length of a patch's span once it is applied. */
export function lengthAfter(patch: Patch): number {
  if (patch.kind === "replacements") return patch.length + patch.replacements.removed - patch.replacements.inserted;
  return patch.kind === "splice" ? patch.text.length : patch.length;
}

/** Gives a function that hands out `formats` piece by piece. */
function cutter<Format>(formats: Formats<Format>): (start: number, end: number) => Formats<Format> {
  if (!isRuns(formats)) return () => formats;
  const reader = new RunReader(formats);
  return (start, end) => {
    if (start === end) return emptyRuns<Format>();
    const first = reader.at(start);
    if (reader.end >= end) return first;
    const runs = emptyRuns<Format>();
    for (let cp = start; cp < end; cp = reader.end) {
      const format = reader.at(cp);
      appendRun(runs, Math.min(end, reader.end) - cp, format);
    }
    return runs;
  };
}

/** The patches with each `ReplacementsUndo` spelt out, in the order in which the changes were made. */
export function simplePatches(patches: readonly Patch[]): SimplePatch[] {
  const simple: SimplePatch[] = [];
  for (const patch of patches) {
    if (patch.kind !== "replacements") {
      simple.push(patch);
      continue;
    }
    const [charsOf, parasOf] = [cutter(patch.chars), cutter(patch.paras)];
    let from = 0;
    forEachReplacement(patch.replacements, (start, end, { length }) => {
      const to = from + end - start;
      const [text, chars, paras] = [patch.text.slice(from, to), charsOf(from, to), parasOf(from, to)];
      simple.push({ kind: "splice", story: patch.story, start, length, text, chars, paras, offsets: null });
      from = to;
    });
  }
  return simple;
}
