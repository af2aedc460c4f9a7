// The next few lines of a story, set from any line's start and round any floats.

import { tomCluster } from "../../constants.js";
import { charFormats, withoutObject } from "../../model/char-format.js";
import { listLevel } from "../../model/lists.js";
import { clamp } from "../../numbers.js";
import { boundaryAtOrBefore } from "../../wasm/units.js";
import { flowPassage } from "../fit.js";
import { type Area, type Box, Flow, type LineSlot } from "../flow.js";
import { type Passage, paraFormatAt, readPassage } from "../passage.js";
import { HARD } from "../segments.js";
import { styleOf } from "../styles.js";
import type { Bounds, PlacedFloat, Text } from "./content.js";
import { showValues } from "./fields.js";
import { clearancesIn, gapsBetween } from "./floats.js";

/** About how many units of short paragraphs are set at once, and how many of a long one. */
const BATCH_UNITS = 1024;
const SLICE_UNITS = 4096;
const LINE_UNITS = 256;
const LEAST_UNITS = 8;
/** About how many square pixels a character of small text takes. */
const CHARACTER_AREA = 80;
/** A narrower gap beside a float takes no text: a quarter of an inch. */
const NARROWEST_GAP = 24;
const WORD_GOES_ON = /^[\p{Script=Latin}\p{Script=Cyrillic}\p{Script=Greek}\d]{2}$/u;

/** At least one line. */
export interface Lines {
  readonly slots: LineSlot[];
  readonly boxes: Box[];
  /** With the space after the last paragraph. */
  readonly bottom: number;
}

/** Where the paragraphs that are set with the one at `cp` end. One with a break or an object, which may float, is set alone. */
export function batchEnd({ source, label }: Text, cp: number, end: number): number {
  const { text, paras } = source.story;
  const format = paraFormatAt(source, cp);
  const limit = Math.min(end, paras.runEnd, cp + BATCH_UNITS);
  const first = text.paragraphEnd(cp, true);
  if (first >= limit || label || listLevel(format) > 0 || (format.spaceBefore > 0 && format.spaceAfter > 0))
    return first;
  const object = text.slice(cp, limit).search(/[\f\ufffc]/);
  return Math.max(first, text.paragraphStart(object < 0 ? limit - 1 : cp + object, true));
}

/** Puts a note's number before the text of its first passage. */
function addNoteLabel({ source: { measurer }, label }: Text, passage: Passage): void {
  const format = withoutObject(passage.runs[0].style.format);
  const style = styleOf(measurer, charFormats.with(format, { superscript: true, subscript: false, link: "" }));
  const width = measurer.width(style.font, label);
  const indent = passage.firstIndent;
  const space = /^\s/.test(passage.text) ? 0 : style.font.space;
  passage.marker = { text: label, style, above: style.above, below: style.below, width, indent };
  passage.firstIndent = indent + width + space;
}

/** Gives lines their places in the story, which lacks the units of their passage that are at the `added` offsets. */
function leaveOutAdded(slots: readonly LineSlot[], added: readonly number[]): void {
  const addedBefore = (offset: number) => added.filter((at) => at < offset).length;
  for (const slot of slots) {
    const shift = addedBefore(slot.from);
    slot.origin -= shift;
    slot.start -= shift;
    slot.end -= addedBefore(slot.to);
  }
}

function fitSpan(text: Text, start: number, end: number, area: Area, y: number): Lines {
  const { source } = text;
  const passage = readPassage(source, start, end);
  const values = text.fieldsIn(start, end);
  const added = values.length > 0 ? showValues(source, passage, start, values) : null;
  if (start === 0 && text.label && !passage.marker) addNoteLabel(text, passage);
  const flow = new Flow(true);
  flow.y = y;
  flow.cutOff = area.bottom;
  flowPassage(source, passage, start, 0, area, flow);
  const slots = flow.slots as LineSlot[];
  if (added) leaveOutAdded(slots, added);
  return { slots, boxes: flow.cells, bottom: flow.y };
}

/** The first `count` of some lines. */
function firstOf(lines: Lines, count: number): Lines {
  if (count >= lines.slots.length) return lines;
  const { top, height } = lines.slots[count - 1];
  const bottom = top + height;
  const boxes = lines.boxes
    .filter((box) => box.top < bottom)
    .map(({ left, top, right, format }) => ({ left, top, right, bottom, format }));
  return { slots: lines.slots.slice(0, count), boxes, bottom };
}

/** Lines from `start`, of about `units` units unless `end` comes first. */
function fitLines(text: Text, start: number, end: number, units: number, area: Area, y: number): Lines {
  for (let size = units; start + size < end; size *= 4) {
    const cut = boundaryAtOrBefore(text.source.story.text, tomCluster, start + size);
    if (cut <= start) continue;
    const lines = fitSpan(text, start, cut, area, y);
    // Where the last two lines end may depend on the text after the cut.
    const count = lines.slots.length - 2;
    if (count > 0 && lines.slots[count - 1].end > start) return firstOf(lines, count);
  }
  return fitSpan(text, start, end, area, y);
}

function areaOf({ depth, top, bottom, linePitch }: Bounds, left: number, right: number): Area {
  return {
    textLeft: left,
    textWidth: Math.max(0, right - left),
    wraps: true,
    linePitch,
    depth,
    left,
    right,
    top,
    bottom,
  };
}

/** One line in each gap that is wide enough, all at `y`; null if there is none. */
function fitGaps(
  text: Text,
  start: number,
  end: number,
  bounds: Bounds,
  y: number,
  first: LineSlot,
  gaps: readonly (readonly [number, number])[],
): Lines | null {
  const { otherIndent, firstIndent, trailingIndent, marker, para } = first.passage;
  const leading = first.isFirst ? Math.min(otherIndent, marker?.indent ?? firstIndent) : otherIndent;
  const [before, after] = para.rtl ? [trailingIndent, leading] : [leading, trailingIndent];
  let all: Lines | null = null;
  let cp = start;
  for (const [from, to] of para.rtl ? gaps.toReversed() : gaps) {
    // Indents count from the margins, so a float that is inside them adds nothing.
    const area = areaOf(bounds, Math.max(bounds.left, from - before), Math.min(bounds.right, to + after));
    if (area.textWidth - before - after < NARROWEST_GAP) continue;
    const lines = firstOf(fitLines(text, cp, end, LINE_UNITS, area, all ? all.slots[0].top : y), 1);
    const [slot] = lines.slots;
    const breaksWord = WORD_GOES_ON.test(slot.passage.text.slice(slot.to - 1, slot.to + 1));
    if (breaksWord || slot.width > to - from + 1) continue;
    const earlier: Lines = all ?? { slots: [], boxes: [], bottom: y };
    all = {
      slots: [...earlier.slots, slot],
      boxes: [...earlier.boxes, ...lines.boxes],
      bottom: Math.max(earlier.bottom, lines.bottom),
    };
    cp = slot.end;
    if (slot.flags !== 0) break;
  }
  return all;
}

/** The lines of a paragraph down to the first obstacle, or else one line beside or below it. */
function fitAround(
  text: Text,
  start: number,
  end: number,
  units: number,
  bounds: Bounds,
  y: number,
  obstacles: readonly PlacedFloat[],
): Lines {
  const { left, right } = bounds;
  const area = areaOf(bounds, left, right);
  const lines = fitLines(text, start, end, units, area, y);
  const inTheWay = ({ top, height }: LineSlot, drop = 0) =>
    height > 0 ? clearancesIn(obstacles, { left, right, top: top + drop, bottom: top + drop + height }) : [];
  const clear = lines.slots.findIndex((slot) => inTheWay(slot).length > 0);
  if (clear !== 0) return clear < 0 ? lines : firstOf(lines, clear);
  const [first] = lines.slots;
  for (let drop = 0; ; ) {
    const met = inTheWay(first, drop);
    if (met.length === 0) return firstOf(fitLines(text, start, end, units, area, y + drop), 1);
    const beside = fitGaps(text, start, end, bounds, y + drop, first, gapsBetween(met, left, right));
    if (beside) return beside;
    drop = Math.min(...met.map(({ bottom }) => bottom)) - first.top;
  }
}

/** Some of the lines of `[start, limit)`, from `y` down. With obstacles, that must be one paragraph. */
export function nextLines(
  text: Text,
  start: number,
  limit: number,
  bounds: Bounds,
  y: number,
  obstacles: readonly PlacedFloat[],
): Lines {
  const { left, right } = bounds;
  // Little more is set than can show: what the space left might hold, and nothing past a page break.
  const capacity = ((right - left) * (bounds.bottom - y)) / CHARACTER_AREA || 0;
  const units = Math.ceil(clamp(capacity, LEAST_UNITS, obstacles.length > 0 ? LINE_UNITS : SLICE_UNITS));
  const mayBreak = bounds.depth === 0 && limit - start > 1;
  const pageBreak = mayBreak ? text.source.story.text.slice(start, Math.min(limit, start + units)).indexOf("\f") : -1;
  const end = pageBreak < 0 ? limit : start + pageBreak + 1;
  if (obstacles.length > 0) return fitAround(text, start, end, units, bounds, y, obstacles);
  return fitLines(text, start, end, units, areaOf(bounds, left, right), y);
}

export function endsParagraph({ flags }: LineSlot): boolean {
  return (flags & HARD) !== 0;
}
