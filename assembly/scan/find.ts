// The entry points of a search, which is a Pattern or else a Literal.
import { Tree } from "../buffer/tree";
import { setResult, WINDOW, WINDOW_UNITS } from "../memory/window";
import { findLiteral, Literal } from "./literal";
import { Pattern } from "./pattern";
import { findPattern, patternMatchEnd } from "./wildcards";

let matchEnd = 0;

/** The start of the first (backward: last-starting) match within `[from, to)`, or -1. Result slot 0 gets its end. */
export function findMatch(search: usize, isPattern: bool, text: Tree, from: i32, to: i32, backward: bool): i32 {
  const start = isPattern
    ? findPattern(changetype<Pattern>(search), text, from, to, backward)
    : findLiteral(changetype<Literal>(search), text, from, to, backward);
  matchEnd = isPattern ? patternMatchEnd : start + changetype<Literal>(search).length;
  setResult(0, matchEnd);
  return start;
}

/** Writes the start and end of successive matches to the window until it is full, and returns how many i32 that is. */
export function findMatches(search: usize, isPattern: bool, text: Tree, from: i32, to: i32): i32 {
  let count = 0;
  for (let cp = from; count < WINDOW_UNITS >> 1; cp = matchEnd, count += 2) {
    const start = findMatch(search, isPattern, text, cp, to, false);
    if (start < 0) break;
    store<i32>(WINDOW + (count << 2), start);
    store<i32>(WINDOW + (count << 2), matchEnd, 4);
  }
  return count;
}
