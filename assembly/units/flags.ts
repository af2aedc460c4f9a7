// Regional indicators pair up from the start of their run, however far back that is. The last run is remembered, so
// that stepping through it is not quadratic.
import { Tree } from "../buffer/tree";
import { codePointAt } from "./code-points";

/** `[runStart, runEnd)` holds only regional indicators, and none precedes it. */
let runStart: i32 = 0;
let runEnd: i32 = -1;
/** The revision of the text that has that run. */
let runRevision: u32 = 0;

/** @inline */
export function isRegionalIndicator(code: u32): bool {
  return code - 0x1f1e6 < 26;
}

/** The start of the pair that holds the regional indicator at `cp`. */
export function flagStart(text: Tree, cp: i32): i32 {
  if (text.revision !== runRevision) runEnd = -1;
  runRevision = text.revision;
  let at = cp;
  while ((at < runStart || at > runEnd) && at >= 2 && isRegionalIndicator(codePointAt(text, at - 2))) at -= 2;
  if (at < runStart || at > runEnd) {
    runStart = at;
    runEnd = at;
  }
  runEnd = max(runEnd, cp + 2);
  return cp - ((cp - runStart) & 2);
}
