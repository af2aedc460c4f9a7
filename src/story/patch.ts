// The four ways a story changes. Applying a patch yields the patch that takes it back, which is all that undo holds.
import type { CharFormat } from "../model/char-format.js";
import type { ParaFormat } from "../model/para-format.js";
import type { Formats } from "./format-layer.js";

/** What a story's text has unless it says otherwise. */
export interface Defaults {
  readonly char: CharFormat;
  readonly para: ParaFormat;
  /** Twips between default tab stops. */
  readonly tabStop: number;
}

/** The span that a patch acts on. Undo moves it when an edit that it does not record comes between. */
interface Placed {
  start: number;
  length: number;
}

/** Replaces the span by `text`. */
export interface Splice extends Placed {
  readonly kind: "splice";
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

export interface DefaultsChange extends Placed {
  readonly kind: "defaults";
  readonly defaults: Defaults;
}

export type Patch = Splice | Overwrite | CharRestyle | ParaRestyle | DefaultsChange;

/** The length of a patch's span once it is applied. */
export function lengthAfter(patch: Patch): number {
  return patch.kind === "splice" ? patch.text.length : patch.length;
}
