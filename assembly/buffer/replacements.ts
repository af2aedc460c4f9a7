// Replacing many spans of a text in one pass. The spans in one chunk are rewritten together in the window, and go back
// as a single edit, so each unit moves twice however many spans there are.
import { WINDOW, WINDOW_UNITS } from "../memory/window";
import { Spans } from "./spans";
import { readText, replaceUnits, unitsOf } from "./text";
import { seek, Tree } from "./tree";

/** Copies without calling out of WebAssembly, and may overrun by 32 bytes. Returns the target's end. @inline */
function copyShort(target: usize, source: usize, count: i32): usize {
  const bytes = (<usize>count) << 1;
  let done: usize = 0;
  do {
    v128.store(target + done, v128.load(source + done));
    v128.store(target + done, v128.load(source + done, 16), 16);
    done += 32;
  } while (done < bytes);
  return target + bytes;
}

/** Replaces the spans' units. The caller has reserved memory for what the text gains. */
export function replaceSpans(text: Tree, spans: Spans): void {
  const count = spans.count;
  const hasOwnTexts = spans.lengths !== 0;
  let moved = spans.shift;
  let piece = spans.source;
  let saved = spans.removed;
  for (let index = 0; index < count; ) {
    const firstIndex = index;
    const first = spans.startOf(index);
    const chunk = seek(text, first + moved);
    const chunkStart = text.cursorStart - moved;
    const chunkEnd = chunkStart + chunk.size;
    const origin = unitsOf(chunk) - ((<usize>chunkStart) << 1);
    let units = WINDOW;
    let written = 0;
    let done = first;
    for (; index < count; index++) {
      const start = spans.startOf(index);
      const end = spans.endOf(index);
      const size = spans.lengthOf(index);
      if (end > chunkEnd || size > WINDOW_UNITS - written - (start - done)) break;
      copyShort(copyShort(WINDOW + ((<usize>written) << 1), origin + ((<usize>done) << 1), start - done), piece, size);
      if (saved) saved = copyShort(saved, origin + ((<usize>start) << 1), end - start);
      if (hasOwnTexts) piece += (<usize>size) << 1;
      written += start - done + size;
      done = end;
    }
    if (index === firstIndex) {
      // The span leaves its chunk, or its new text would not fit the window.
      done = spans.endOf(index);
      written = spans.lengthOf(index);
      units = piece;
      if (hasOwnTexts) piece += (<usize>written) << 1;
      if (saved) {
        readText(text, first + moved, done + moved, saved);
        saved += (<usize>(done - first)) << 1;
      }
      index++;
    }
    replaceUnits(text, first + moved, done + moved, units, written);
    moved += written - (done - first);
  }
}
