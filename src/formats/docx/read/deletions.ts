// Takes the text that tracked changes deleted out of a story, into stories of its own.
import { type Anchor, isDeletion, type Marker } from "../../../model/anchor.js";
import { withoutLink, withoutObject } from "../../../model/char-format.js";
import { hardMarkPattern } from "../../../model/characters.js";
import { appendRun, emptyRuns, type Fragment, RunReader, withMarkers } from "../../../model/fragment.js";
import { type ParaFormat, paraFormats, placedAt } from "../../../model/para-format.js";
import { keptAs } from "../kept.js";
import { SpanCopier } from "../spans.js";

/** The fragment with each paragraph in the format of its mark, at the depth that its rows give it. */
function withWholeParagraphs({ text, chars, paras: source }: Fragment, markers: Marker[]): Fragment {
  const reader = new RunReader(source);
  const paras = emptyRuns<ParaFormat>();
  let start = 0;
  let depth = 0;
  for (const { 0: mark, index } of text.matchAll(hardMarkPattern())) {
    const format = reader.at(index);
    if (format.role === "rowStart") depth++;
    appendRun(paras, index + mark.length - start, paraFormats.set(format, "tableDepth", depth));
    if (format.role === "rowEnd") depth--;
    start = index + mark.length;
  }
  return withMarkers({ text, chars, paras }, markers);
}

/** Given the markers in a deletion that ends at `end`, the anchors that go with its text. */
function deletedAnchors(markers: readonly Marker[], end: number): Set<Anchor> {
  const ended = new Set(markers.flatMap(({ anchor, isEnd }) => (isEnd ? [anchor] : [])));
  const goes = ({ anchor, isEnd, cp }: Marker) => {
    // Links and readers still look for these.
    if (anchor.kind === "bookmark" || anchor.kind === "comment" || keptAs("range", anchor.retained)) return false;
    return !isEnd && ended.has(anchor) && (cp < end || anchor.kind === "field");
  };
  return new Set(markers.filter(goes).map(({ anchor }) => anchor));
}

/** In `whole`, each deletion spans its text. `addStory` gives the index of the story that then holds that text. */
export function withoutDeletedText(whole: Fragment, addStory: (deleted: Fragment) => number): Fragment {
  const all = whole.markers ?? [];
  const source = new SpanCopier(whole);
  const shown = source.newTarget();
  const markers: Marker[] = [];
  let removed = 0;
  for (let i = 0; i < all.length; i++) {
    const { anchor, cp: start } = all[i];
    if (!isDeletion(anchor)) {
      markers.push({ ...all[i], cp: start - removed });
      continue;
    }
    const first = i + 1;
    while (all[++i].anchor !== anchor);
    const [inside, end] = [all.slice(first, i), all[i].cp];
    const deleted = source.newTarget();
    source.copyUpTo(start, shown);
    source.copyUpTo(end, deleted);
    deleted.text += "\r";
    appendRun(deleted.chars, 1, withoutObject(withoutLink(source.nextChar)));
    appendRun(deleted.paras, 1, source.nextPara.row ? paraFormats.default : placedAt(source.nextPara, "text", 0));
    const going = deletedAnchors(inside, end);
    const own = inside
      .filter((marker) => going.has(marker.anchor))
      .map((marker) => ({ ...marker, cp: marker.cp - start }));
    const point: Anchor = { ...anchor, stories: [addStory(withWholeParagraphs(deleted, own))] };
    const staying = inside.filter((marker) => !going.has(marker.anchor));
    const isBefore = ({ cp, isEnd }: Marker) => cp === start || (cp < end && !isEnd);
    const ordered = [
      ...staying.filter(isBefore),
      ...[false, true].map((isEnd) => ({ isEnd, anchor: point })),
      ...staying.filter((marker) => !isBefore(marker)),
    ];
    for (const marker of ordered) markers.push({ ...marker, cp: start - removed });
    removed += end - start;
  }
  source.copyUpTo(whole.text.length, shown);
  return withWholeParagraphs(shown, markers);
}
