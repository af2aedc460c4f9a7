// Frames and floating tables: paragraphs and rows that stand apart, with the text flowing round them.
import { BLANK_OBJECT, type Drawing, type FloatingPosition } from "../../model/inline-object.js";
import { type Frame, type ParaFormat, sameContent } from "../../model/para-format.js";
import { HIMETRIC_PER_PIXEL } from "../../model/picture.js";
import { tableAt } from "../../story/tables.js";
import { TWIPS_PER_PIXEL } from "../fonts.js";
import { paraFormatAt, type Source } from "../passage.js";
import { type Bounds, boundsIn, type Content, type Filled, type PlacedFloat } from "./content.js";
import { placeFloat } from "./floats.js";

export interface FrameSpan extends Frame {
  readonly end: number;
}

/** What stands for each frame among a page's floats. It draws nothing. */
const standIns = new WeakMap<FloatingPosition, Drawing>();

/** The frame or the floating table that starts at `cp`, if one does. */
export function frameAt(source: Source, cp: number, format: ParaFormat, limit: number): FrameSpan | null {
  const { frame, row, tableDepth } = format;
  if (!frame && !row?.position) return null;
  const { story } = source;
  const before = cp > 0 ? paraFormatAt(source, cp - 1) : null;
  if (row?.position) {
    if (before?.tableDepth) return null;
    const width = row.cells.reduce((sum, cell) => sum + cell.width, 0);
    return { position: row.position, width: row.autoFit ? 0 : width, end: tableAt(story, cp, 1)?.end ?? limit };
  }
  const isInFrame = (other: ParaFormat | null) => other?.tableDepth === 0 && sameContent(frame, other.frame);
  if (!frame || tableDepth > 0 || isInFrame(before) || story.text.paragraphStart(cp, true) !== cp) return null;
  let end = cp;
  while (end < limit && isInFrame(paraFormatAt(source, end))) end = story.paras.runEnd;
  return { ...frame, end: Math.min(end, limit) };
}

/** Sets a frame whose paragraph is at `y`. Null if it is too tall to stand apart, and must go in the flow. */
export function setFrame(
  { position, width: twips }: FrameSpan,
  cp: number,
  bounds: Bounds,
  y: number,
  fillIn: (bounds: Bounds) => Filled,
): { content: Content; float: PlacedFloat } | null {
  const followsText = position.verticalFrom === "paragraph";
  const room = followsText ? bounds.bottom - y - position.y / HIMETRIC_PER_PIXEL : bounds.bottom - bounds.top;
  const setAt = (left: number, top: number, width: number) =>
    fillIn(boundsIn({ ...bounds, obstacles: [] }, left, top, left + width, top + room + 1));
  let width = twips / TWIPS_PER_PIXEL || bounds.right - bounds.left;
  const trial = setAt(0, 0, width);
  if (trial.next || !(trial.bottom > 0)) return null;
  const { slots, boxes } = trial.content;
  if (twips === 0 && boxes.length === 0 && slots.every(({ isFirst }) => isFirst)) {
    const needed = slots.map(
      ({ advance, passage }) => advance + passage.firstIndent + Math.max(0, passage.trailingIndent),
    );
    width = Math.min(width, Math.max(...needed) + 1);
  }
  const object = standIns.get(position) ?? {
    ...BLANK_OBJECT,
    kind: "drawing",
    subject: "shape",
    text: "",
    preview: null,
    shapes: [],
    position,
  };
  standIns.set(position, object);
  const sized = { ...object, width: width * HIMETRIC_PER_PIXEL, height: trial.bottom * HIMETRIC_PER_PIXEL };
  const kept = bounds.obstacles.find((float) => float.object === object && float.cp === cp);
  const float = kept ?? { ...placeFloat(sized, cp, bounds, bounds.left, y), object };
  const { content, next } = setAt(float.left, float.top, width);
  return next ? null : { content, float };
}
