// The control words of pictures.

import type { Picture } from "../../../../model/inline-object.js";
import { MAX_OBJECT_SIDE } from "../../../../model/limits.js";
import { createPicture } from "../../../../model/picture.js";
import { clamp } from "../../../../numbers.js";
import { joinBytes } from "../../../bytes.js";
import { HIMETRIC_PER_TWIP } from "../../../markup/values.js";
import { bmpFile, unwrapMetafile } from "../../common/bitmaps.js";
import { EXACT_PICTURE, parseExact } from "../../common/exact.js";
import { cropOf, propertiesOf } from "../../common/placement.js";
import { groupsOf, retain } from "../../common/tape.js";
import type { Group } from "../group.js";
import type { Parser, Words } from "../parser.js";
import { byIndex, ignored } from "../word-lists.js";
import { withoutScript } from "./drawing.js";

// biome-ignore format: a list of words, in pairs for the two axes
const MEASURES = ["picw", "pich", "picwgoal", "pichgoal", "picscalex", "picscaley", "piccropl", "piccropt", "piccropr",
  "piccropb"];
const KINDS = ["pngblip", "dibitmap", "wmetafile", "emfblip", "macpict"];

class PictureDraft {
  /** The values of `MEASURES`, and the word of `KINDS`. */
  measures: number[] = [];
  kind = "";
  exact: Partial<Picture> | undefined;
  /** The tape of its `\picprop`. */
  properties = "";
}

function pictureOf(bytes: Uint8Array, { measures, kind, exact, properties }: PictureDraft): Picture {
  const data = kind === "dibitmap" ? bmpFile(bytes) : kind === "wmetafile" && !exact ? unwrapMetafile(bytes) : bytes;
  const natural = createPicture(data);
  const isMetafile = kind === "wmetafile" || kind === "emfblip";
  const whole = [natural.width, natural.height].map((own, axis) =>
    Math.abs(measures[2 + axis] * HIMETRIC_PER_TWIP || (isMetafile && measures[axis]) || own),
  );
  const crop = cropOf([0, 1, 2, 3].map((side) => ((measures[6 + side] ?? 0) * HIMETRIC_PER_TWIP) / whole[side % 2]));
  const [width, height] = whole.map((size, axis) => {
    const shown = crop ? 1 - crop[axis] - crop[axis + 2] : 1;
    return clamp((size * shown * Math.abs(measures[4 + axis] || 100)) / 100, 1, MAX_OBJECT_SIDE);
  });
  const others = groupsOf(properties, "sp").filter((group) => !/\\sn (wzDescription|cropFrom\w+)\}/.test(group));
  const tape = withoutScript(others.join("")) + (kind === "macpict" ? `\\pict:${kind} ` : "");
  return createPicture(data, {
    width,
    height,
    altText: propertiesOf(properties).get("wzDescription"),
    ...exact,
    crop: exact?.crop?.length === 4 ? cropOf(exact.crop) : crop,
    retained: tape ? retain(tape) : null,
  });
}

function openPicture(parser: Parser, group: Group): void {
  const { recording, destination } = group;
  const drawing = recording?.drawing;
  // A drawing's own picture is read. Any other on a tape, such as a fill, stays there.
  if (recording && (!drawing || drawing.picture || !showsPicture(recording.tape))) return;
  const draft = Object.assign(parser.part(PictureDraft), new PictureDraft());
  const chunks: Uint8Array[] = [];
  group.recording = undefined;
  group.isOpaque = false;
  parser.capture(() => {
    const bytes = joinBytes(chunks);
    if (bytes.length === 0 || parser.lexer.at === parser.lexer.bytes.length) return;
    const picture = pictureOf(bytes, draft);
    if (drawing) drawing.picture = picture;
    else if (!destination) parser.body.addObject(picture, parser.group);
  }).onData = (data) => chunks.push(data);
}

/** Whether the picture that begins at the end of this tape is what the whole drawing shows. */
function showsPicture(tape: string): boolean {
  return tape.startsWith("{\\mmath ") || (tape.startsWith("{\\shp ") && /\\sn pib\}[^}]*$/.test(tape.slice(-64)));
}

export const pictureWords = (): Words => ({
  pict: openPicture,
  shppict: ignored,
  ...byIndex(MEASURES, (index) => (parser, _, value) => {
    parser.part(PictureDraft).measures[index] = value;
  }),
  ...byIndex(KINDS, (index) => (parser) => {
    parser.part(PictureDraft).kind = KINDS[index];
  }),
  tompict: (parser) =>
    parser.capture((members) => {
      parser.part(PictureDraft).exact = parseExact(EXACT_PICTURE, members);
    }),
  picprop: (parser) =>
    parser.record((tape) => {
      parser.part(PictureDraft).properties = parser.portable(tape);
    }),
});
