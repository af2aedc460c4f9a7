// Code points of a story's text. A lone surrogate is one.
import { combineSurrogates, isLeadSurrogate, isTrailSurrogate } from "../buffer/characters";
import { unitAt } from "../buffer/text";
import { Tree } from "../buffer/tree";

/** `cp`, or the position before it if that is the middle of a surrogate pair. */
export function codePointStart(text: Tree, cp: i32): i32 {
  if (cp <= 0 || cp >= text.size || !isTrailSurrogate(unitAt(text, cp))) return cp;
  return isLeadSurrogate(unitAt(text, cp - 1)) ? cp - 1 : cp;
}

/** The code point that starts at `cp`, which must lie in the text. */
export function codePointAt(text: Tree, cp: i32): u32 {
  const unit = unitAt(text, cp);
  if (!isLeadSurrogate(unit) || cp + 1 === text.size) return unit;
  const trail = unitAt(text, cp + 1);
  return isTrailSurrogate(trail) ? combineSurrogates(unit, trail) : unit;
}

/** @inline */
export function unitsIn(code: u32): i32 {
  return code > 0xffff ? 2 : 1;
}
