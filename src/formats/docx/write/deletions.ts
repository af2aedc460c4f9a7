// Puts the text that tracked changes deleted back in its story, as Word has it.
import { isDeletion, type Marker } from "../../../model/anchor.js";
import { hardMarkPattern } from "../../../model/characters.js";
import type { StoryContent } from "../../../model/document-content.js";
import { type Fragment, RunReader, withMarkers } from "../../../model/fragment.js";
import { SpanCopier } from "../spans.js";

/** Gives, for positions that never decrease, where deleted text can stand: edits may leave it among a row's delimiters. */
function placeFinder({ text, paras }: Fragment): (cp: number, deleted: Fragment) => number {
  const formats = new RunReader(paras);
  const marks = hardMarkPattern();
  let [start, markStart, end] = [0, 0, 0];
  return (cp, deleted) => {
    const hasRows = deleted.paras.formats.some(({ row }) => row);
    const isWholeParagraphs = deleted.text.endsWith("\r\r");
    for (;;) {
      const role = end > 0 ? formats.at(start).role : "rowEnd";
      const isHere = cp < end || end === text.length;
      if (isHere && role === "rowStart" && cp <= start && isWholeParagraphs) return start;
      if (isHere && (role === "text" || role === "cellEnd"))
        return hasRows ? start : Math.max(start, Math.min(cp, markStart));
      start = end;
      markStart = marks.exec(text)?.index ?? text.length;
      end = marks.lastIndex || text.length;
    }
  };
}

/** The story with each deletion spanning its text. A paragraph's format is then true only of its mark. */
export function withDeletedText(shown: Fragment, stories: ReadonlyMap<number, StoryContent>): Fragment {
  if (!shown.markers?.some(({ anchor }) => isDeletion(anchor))) return shown;
  const deletedOf = ({ anchor }: Marker) => stories.get(anchor.stories[0])?.fragment;
  const placeOf = placeFinder(shown);
  const placed = shown.markers.flatMap((marker) => {
    if (!isDeletion(marker.anchor)) return [marker];
    const deleted = deletedOf(marker);
    return deleted && !marker.isEnd ? [{ ...marker, cp: placeOf(marker.cp, deleted) }] : [];
  });
  const source = new SpanCopier(shown);
  const whole = source.newTarget();
  const markers: Marker[] = [];
  for (const marker of placed.sort((a, b) => a.cp - b.cp)) {
    source.copyUpTo(marker.cp, whole);
    const start = whole.text.length;
    markers.push({ ...marker, cp: start });
    if (!isDeletion(marker.anchor)) continue;
    const deleted = deletedOf(marker) as Fragment;
    const length = deleted.text.length - 1;
    new SpanCopier(deleted).copyUpTo(length, whole);
    for (const inner of deleted.markers ?? []) {
      if (!isDeletion(inner.anchor)) markers.push({ ...inner, cp: start + Math.min(inner.cp, length) });
    }
    markers.push({ ...marker, cp: start + length, isEnd: true });
  }
  source.copyUpTo(shown.text.length, whole);
  return withMarkers(whole, markers);
}
