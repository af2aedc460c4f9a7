// Reading a text in order.
import { addressIn } from "../buffer/text";
import { Leaf, seek, setCursor, Tree } from "../buffer/tree";
import { WORD_APOSTROPHE, WORD_ATTACHED } from "../unicode/generated/properties";
import { wordClassOf } from "../unicode/properties";
import { codePointAt, codePointStart } from "../units/code-points";
import { wordClassAt } from "../units/word-class";
import { isSurrogate } from "./bits";

function stepOrSeek(text: Tree, cp: i32): Leaf {
  const chunk = text.cursor;
  const next = chunk.next;
  const previous = chunk.previous;
  if (next && cp === text.cursorStart + chunk.size) setCursor(text, next, cp);
  else if (previous && cp === text.cursorStart - 1) setCursor(text, previous, cp + 1 - previous.size);
  return seek(text, cp);
}

/** `seek` for a scan: it follows a link when `cp` lies just outside the cursor's chunk. @inline */
export function seekAhead(text: Tree, cp: i32): Leaf {
  const chunk = text.cursor;
  return <u32>(cp - text.cursorStart) < <u32>chunk.size ? chunk : stepOrSeek(text, cp);
}

/** The unit at `offset` from the chunk's start, a little outside the chunk; -1 beyond the text's edges. */
export function unitBeyond(chunk: Leaf, offset: i32): i32 {
  let index = offset;
  for (let holder: Leaf | null = chunk; holder; ) {
    if (<u32>index < <u32>holder.size) return load<u16>(addressIn(holder, index));
    if (index >= 0) {
      index -= holder.size;
      holder = holder.next;
    } else {
      holder = holder.previous;
      if (holder) index += holder.size;
    }
  }
  return -1;
}

/**
 * WebAssembly has no prefetch, so a long scan also loads a word of each cache line this many bytes from where it
 * reads, and hands their sum to `keepLoaded`. On text outside the cache that takes up to 40% off. In the memory's
 * last page it is 0, since such a load could trap. @inline
 */
export function prefetchDistance(address: usize, backward: bool): i32 {
  return backward ? -384 : <i32>(address >> 16) + 1 < memory.size() ? 384 : 0;
}

const LOADED = memory.data(4);

/** Stops the compiler from dropping the loads that made `sum`. @inline */
export function keepLoaded(sum: i32): void {
  store<i32>(LOADED, sum);
}

// The last run of combining marks that was traced to its base, so that reading through a long run is linear.
let marksRevision: u32 = 0;
let marksStart = 0;
let marksEnd = 0;
let marksClass: u32 = 0;

function classOfMark(text: Tree, cp: i32): u32 {
  if (text.revision === marksRevision && cp >= marksStart && cp < marksEnd) return marksClass;
  let start = cp;
  while (start > 0 && isMarkAt(text, start - 1)) start--;
  let end = cp + 1;
  while (end < text.size && isMarkAt(text, end)) end++;
  marksRevision = text.revision;
  marksStart = start;
  marksEnd = end;
  marksClass = wordClassAt(text, start);
  return marksClass;
}

function isMarkAt(text: Tree, cp: i32): bool {
  return wordClassOf(characterAt(text, cp)) === WORD_ATTACHED;
}

/** The code point that holds the unit at `cp`, or 0 beyond the text's edges. */
export function characterAt(text: Tree, cp: i32): u32 {
  if (<u32>cp >= <u32>text.size) return 0;
  const unit = <u32>load<u16>(addressIn(seek(text, cp), cp - text.cursorStart));
  return isSurrogate(unit) ? codePointAt(text, codePointStart(text, cp)) : unit;
}

/** The word class in context of `code`, which is `characterAt(text, cp)`. */
export function wordClassIn(text: Tree, cp: i32, code: u32): u32 {
  const wordClass = wordClassOf(code);
  if (wordClass === WORD_ATTACHED) return classOfMark(text, cp);
  return wordClass === WORD_APOSTROPHE ? wordClassAt(text, cp) : wordClass;
}
