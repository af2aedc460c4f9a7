// From a measured passage to lines. The core finds where they end; this gives them heights.
import { TA_BASELINE, TA_TOP, tomCluster, tomLineSpaceExactly } from "../constants.js";
import type { InlineObject } from "../model/inline-object.js";
import type { Border } from "../model/para-format.js";
import { core, heapF32, heapI32, resultsIndex } from "../wasm/core.js";
import { nextBoundary } from "../wasm/units.js";
import { BOTTOM, borderAbove, boxFormat, LEFT, RIGHT, reachOf } from "./borders.js";
import { type Area, type Flow, LineSlot } from "./flow.js";
import { TWIPS_PER_PIXEL } from "./fonts.js";
import { isBlank, linePitch, paperDrop, screenDrop } from "./line-spacing.js";
import { placeFloats } from "./objects.js";
import { beforeMark, beforeSpaces, type Passage, runIndexAt, type Source, widthOfPart } from "./passage.js";
import { trimBefore } from "./punctuation.js";
import { HARD, MARK, measurePassage, type Segments, segmentEnd, segmentWidth } from "./segments.js";
import { type RunStyle, snap } from "./styles.js";
import { type TabGap, tabGap } from "./tabs.js";
import type { Float } from "./types.js";

// Why the core pauses; see assembly/layout/fit.ts.
const FINISHED = 0;
const AT_TAB = 2;
const AT_WIDE_WORD = 3;
const LINE_WORDS = 4;
/** The last two lines of a slice are dropped, and the first that does not fit must remain. */
const SPARE_LINES = 3;
/** A line may be this much too wide, as in browsers: their unit of layout, 1/64 px, and a rounding error. */
export const TOLERANCE = 0.0157;

/** The room for text on a line with this indent. */
export function availableWidth(area: Area, passage: Passage, indent: number): number {
  return Math.max(0, area.textWidth - indent - passage.trailingIndent);
}

class Fitter {
  readonly #source: Source;
  readonly #passage: Passage;
  readonly #origin: number;
  readonly #area: Area;
  readonly #flow: Flow;
  readonly #spaceBefore: number = Number.NaN;
  readonly #spaceAfter: number = Number.NaN;
  /** Whether every line has the same height. */
  readonly #isEven: boolean;
  #tabs: Map<number, TabGap> | null = null;
  // The line in hand.
  #from = 0;
  #isFirst: boolean;
  #run = 0;
  #above = Number.NaN;
  #below = Number.NaN;
  #pitch = Number.NaN;
  #floating: InlineObject[] = [];
  /** The part of the box that the paragraph in hand has begun. */
  #box: { readonly top: number; readonly above: Border | null } | null = null;

  constructor(source: Source, passage: Passage, origin: number, area: Area, flow: Flow) {
    this.#source = source;
    this.#passage = passage;
    this.#origin = origin;
    this.#area = area;
    this.#flow = flow;
    this.#isFirst = passage.opens;
    this.#spaceBefore = snap(passage.para.spaceBefore / TWIPS_PER_PIXEL);
    this.#spaceAfter = snap(passage.para.spaceAfter / TWIPS_PER_PIXEL);
    this.#isEven = passage.isEven && !passage.marker && !passage.box;
    if (this.#isEven) this.#findHeight(passage.runs[0].end, 0);
  }

  #indent(isFirst = this.#isFirst): number {
    return isFirst ? this.#passage.firstIndent : this.#passage.otherIndent;
  }

  #availableWidth(isFirst = this.#isFirst): number {
    return this.#area.wraps ? availableWidth(this.#area, this.#passage, this.#indent(isFirst)) : Infinity;
  }

  /** `start` is the passage's cp. */
  fit(segments: Segments, start: number): void {
    const first = this.#availableWidth(true) + TOLERANCE;
    const other = this.#availableWidth(false) + TOLERANCE;
    core.startFit(segments.address, segments.count, this.#isFirst ? first : other, first, other);
    const lines = core.linesAddress() >>> 2;
    for (let x = 0, placed = false; ; ) {
      const reason = core.fitLines(x, +placed);
      const index = heapI32[resultsIndex + 1];
      const startsExactly = heapI32[resultsIndex + 2] !== 0;
      this.#addLines(segments, lines, heapI32[resultsIndex]);
      if (reason === FINISHED || this.#isPastCutOff()) return;
      x = core.pausedAdvance();
      if (reason === AT_TAB) x = this.#placeTab(segmentEnd(segments, index) - 1, x);
      else if (reason === AT_WIDE_WORD) x = this.#breakWord(segments, index, start, x, startsExactly);
      placed = reason >= AT_TAB;
    }
  }

  /** A box is closed only by its passage's last line. */
  #isPastCutOff(): boolean {
    const { cutOff, slots } = this.#flow;
    return !this.#passage.box && (slots?.at(-SPARE_LINES)?.top ?? cutOff) > cutOff;
  }

  #addLines(segments: Segments, lines: number, count: number): void {
    if (this.#isEven && !this.#flow.slots && count > 0) this.#countLines(segments, lines, count);
    else {
      for (let at = lines; at < lines + count * LINE_WORDS; at += LINE_WORDS) {
        this.#addLine(segmentEnd(segments, heapI32[at]), heapI32[at + 1], heapF32[at + 2], heapF32[at + 3]);
      }
    }
  }

  /** What `#addLine` would do to the totals, for lines of one height. */
  #countLines(segments: Segments, lines: number, count: number): void {
    const paragraphs = core.sumLines(count, +this.#isFirst);
    const end = lines + count * LINE_WORDS;
    const closes = (heapI32[end - LINE_WORDS + 1] & HARD) !== 0;
    const closed = paragraphs - +this.#isFirst + +closes;
    const flow = this.#flow;
    flow.y += count * this.#pitch + paragraphs * this.#spaceBefore + closed * this.#spaceAfter;
    flow.lineCount += count;
    const { firstIndent, otherIndent, trailingIndent } = this.#passage;
    if (paragraphs > 0) flow.widen(heapF32[end], heapF32[end + 1], firstIndent + trailingIndent);
    if (paragraphs < count) flow.widen(heapF32[end + 2], heapF32[end + 3], otherIndent + trailingIndent);
    this.#from = segmentEnd(segments, heapI32[end - LINE_WORDS]);
    this.#isFirst = closes;
  }

  #wrap(to: number, width: number, advance: number, startsExactly = false): void {
    this.#addLine(to, 0, width, advance);
    core.startLine(+startsExactly);
  }

  /** Returns where the text goes on after a tab. One that starts past the margin, or has its default stop there, wraps. */
  #placeTab(offset: number, start: number): number {
    const gapFrom = (x: number) =>
      tabGap(this.#source, this.#passage, offset, x, this.#indent(), this.#availableWidth());
    let gap = gapFrom(start);
    if (start > 0 && (gap.wraps || start >= this.#availableWidth())) {
      this.#wrap(offset, core.pausedWidth(), start);
      gap = gapFrom(0);
    }
    this.#tabs ??= new Map();
    this.#tabs.set(offset, gap);
    return gap.pen;
  }

  /** Wraps a segment between its clusters. Returns the x at which the whole would end where its last part does. */
  #breakWord(segments: Segments, index: number, start: number, pen: number, startsExactly: boolean): number {
    const { story, measurer } = this.#source;
    const { text } = this.#passage;
    const first = segmentEnd(segments, index - 1);
    let from = first;
    let isExact = startsExactly;
    const end = beforeSpaces(text, from, beforeMark(text, from, segmentEnd(segments, index)));
    let x = pen;
    let width = 0;
    // A line is likely to hold nearly as much as the one before, so that much is tried first.
    for (let to = from, leap = 0; to < end; ) {
      const next = Math.min(end, nextBoundary(story.text, tomCluster, start + Math.min(to + leap, end - 1)) - start);
      const trim = trimBefore(measurer, this.#passage, next);
      const wider = widthOfPart(measurer, this.#passage, from, next) - trim;
      // See `ROUNDS_UP` in assembly/layout/records.ts.
      const roundsUp = trim > 0 && isExact && (from === first || next === end) && core.roundsUp(wider);
      const hasLeapt = leap > 0;
      leap = 0;
      if (x + wider <= this.#availableWidth() + (roundsUp ? 0 : TOLERANCE) || (to === from && x === 0 && !hasLeapt)) {
        to = next;
        width = wider;
      } else if (!hasLeapt) {
        isExact = trimBefore(measurer, this.#passage, to) > 0;
        this.#wrap(to, x + width, x + width, isExact);
        leap = Math.floor((to - from) * 0.85);
        from = to;
        x = 0;
        width = 0;
      }
    }
    return x + width - segmentWidth(segments, index);
  }

  /** Notes an object that floats. Returns the tallest so far of those that are set at the line's top or bottom. */
  #takeObject(style: RunStyle, tallest: RunStyle | undefined): RunStyle | undefined {
    const object = style.format.object as InlineObject;
    if (style.role === "float" && !this.#source.options.page) this.#floating.push(object);
    return style.height > (tallest?.height ?? 0) && object.align !== TA_BASELINE ? style : tallest;
  }

  /** An empty line takes its height from its mark, or else from its last blank that shows. With neither it takes none. */
  #heightOfEmpty(to: number, flags: number): Pick<RunStyle, "above" | "below"> {
    const { text, runs, para, closesStory } = this.#passage;
    const last = runIndexAt(this.#passage, to - 1);
    for (let index = last; index >= this.#run; index--) {
      const { style } = runs[index];
      if (style.above + style.below > 0) return style;
    }
    const { ascent, descent } = runs[last].style.font;
    const mustShow = flags & HARD && (para.role === "cellEnd" || (closesStory && to === text.length));
    return mustShow ? { above: ascent, below: descent } : runs[last].style;
  }

  #findHeight(to: number, flags: number): void {
    const { text, runs, marker, para } = this.#passage;
    while (runs[this.#run].end <= this.#from) this.#run++;
    const end = flags & MARK ? beforeMark(text, this.#from, to) : to;
    let above = 0;
    let below = 0;
    let tallestFont = 0;
    let hasPicture = false;
    let edgePicture: RunStyle | undefined;
    for (let at = this.#from, index = this.#run; at < end; at = runs[index++].end) {
      const { style } = runs[index];
      if (this.#source.measurer.isPaper && isBlank(text, at, Math.min(end, runs[index].end))) continue;
      above = Math.max(above, style.above);
      below = Math.max(below, style.below);
      if (!style.format.hidden) tallestFont = Math.max(tallestFont, style.font.ascent + style.font.descent);
      if (style.role === "text") continue;
      hasPicture ||= style.height > 0;
      edgePicture = this.#takeObject(style, edgePicture);
    }
    if (above + below === 0) ({ above, below } = this.#heightOfEmpty(to, flags));
    const ofText = above + below;
    if (marker && this.#isFirst && ofText > 0) {
      above = Math.max(above, marker.above);
      below = Math.max(below, marker.below);
    }
    if (edgePicture?.format.object?.align === TA_TOP) below = Math.max(below, edgePicture.height - above);
    else if (edgePicture) above = Math.max(above, edgePicture.height - below);
    this.#above = above;
    this.#below = below;
    // Word multiplies the height of neither a picture nor a list's label.
    const scaled = !this.#source.measurer.isPaper ? above + below : hasPicture ? tallestFont : ofText;
    this.#pitch = above + below > 0 ? Math.max(1 / 64, linePitch(para, above + below, scaled)) : 0;
    if (this.#pitch > 0 && this.#area.linePitch) this.#setOnGrid(this.#area.linePitch, above, below);
  }

  /** On a grid, a line is a whole number of its lines high, with the text in the middle. */
  #setOnGrid(grid: number, above: number, below: number): void {
    const { para } = this.#passage;
    if (para.ignoresLinePitch || para.lineSpacingRule === tomLineSpaceExactly) return;
    const height = snap(Math.max(Math.ceil((above + below) / grid - TOLERANCE) * grid, linePitch(para, grid, grid)));
    this.#pitch = Math.max(height, above + below);
    this.#above += (this.#pitch - above - below) / 2;
    this.#below = this.#pitch - this.#above;
  }

  #addLine(to: number, flags: number, width: number, advance: number): void {
    if (!this.#isEven) this.#findHeight(to, flags);
    const flow = this.#flow;
    const passage = this.#passage;
    const isFirst = this.#isFirst;
    const height = this.#pitch;
    const spaceBefore = isFirst && height > 0 ? this.#spaceBefore : 0;
    const spaceAfter = flags & HARD && height > 0 ? this.#spaceAfter : 0;
    const top = flow.y + spaceBefore;
    if (passage.box && !this.#box && height > 0) this.#openBox(spaceBefore);
    else flow.y = top;
    const placed = this.#floating.length > 0 ? this.#addFloats() : null;
    const isLast = to === passage.text.length;
    const endsBox = this.#box !== null && isLast && (flags & HARD) !== 0 && !passage.box?.goesOn;
    const below = endsBox ? (passage.para.borders?.[BOTTOM] ?? null) : null;
    const trail = below ? this.#reachOf(below).outer : 0;
    if (flow.slots) {
      const slot = this.#slotUpTo(to);
      slot.flags = flags;
      slot.width = width;
      slot.advance = advance;
      slot.lead = flow.y - top;
      slot.trail = trail;
      if (placed) slot.floats = placed;
      flow.slots.push(slot);
    }
    flow.y += height;
    if (this.#box && (flags & HARD || isLast))
      this.#closeBox(flow.y + (endsBox ? this.#reachOf(below).middle : spaceAfter), below);
    flow.y += trail + spaceAfter;
    flow.lineCount++;
    const indent = this.#indent();
    const lead = isFirst && passage.marker ? indent - passage.marker.indent : 0;
    flow.widen(lead + width, lead + advance, indent - lead + passage.trailingIndent);
    this.#from = to;
    this.#isFirst = (flags & HARD) !== 0;
  }

  #reachOf(border: Border | null | undefined): ReturnType<typeof reachOf> {
    return reachOf(border, this.#source.measurer.isPaper);
  }

  /** Starts a paragraph's part of its box, and moves down past the space before it and its top border. */
  #openBox(spaceBefore: number): void {
    const { para, box } = this.#passage;
    const flow = this.#flow;
    const continues = this.#from > 0 || !this.#isFirst || Boolean(box?.continues);
    const above = this.#isFirst ? borderAbove(para, continues) : null;
    const { middle, outer } = this.#reachOf(above);
    this.#box = { above, top: continues ? flow.y : flow.y + spaceBefore + outer - middle };
    flow.y += spaceBefore + outer;
  }

  #closeBox(bottom: number, below: Border | null): void {
    const { para, box, trailingIndent } = this.#passage;
    const { textLeft, textWidth } = this.#area;
    if (this.#box && box && this.#flow.slots) {
      const left = textLeft + (para.rtl ? trailingIndent : box.indent) - this.#reachOf(para.borders?.[LEFT]).middle;
      const right =
        textLeft + textWidth - (para.rtl ? box.indent : trailingIndent) + this.#reachOf(para.borders?.[RIGHT]).middle;
      const { top, above } = this.#box;
      this.#flow.cells.push({ left, top, right: Math.max(left, right), bottom, format: boxFormat(para, above, below) });
    }
    this.#box = null;
  }

  /** Moves down past the floating objects of the line in hand. */
  #addFloats(): Float[] {
    const { placed, height } = placeFloats(this.#floating.splice(0), this.#area.textLeft, this.#area.textWidth);
    this.#flow.y += height;
    return placed.map((float) => ({ ...float, top: float.top - height, bottom: float.bottom - height }));
  }

  /** The line in hand, at its height. */
  #slotUpTo(to: number): LineSlot {
    const slot = new LineSlot(this.#passage, this.#origin, this.#from, to, this.#area);
    const above = this.#above;
    const below = this.#below;
    const height = this.#pitch;
    slot.isFirst = this.#isFirst;
    slot.top = this.#flow.y;
    slot.height = height;
    slot.drop = this.#source.measurer.isPaper
      ? paperDrop(this.#passage.para, height, above, below)
      : screenDrop(height, above, below);
    slot.above = above;
    slot.below = below;
    slot.tabs = this.#tabs;
    return slot;
  }
}

/** Adds to `flow` the lines of the passage at `start`, in the block at `blockStart`. */
export function fitPassage(
  source: Source,
  passage: Passage,
  segments: Segments,
  start: number,
  blockStart: number,
  area: Area,
  flow: Flow,
): void {
  new Fitter(source, passage, start - blockStart, area, flow).fit(segments, start);
}

/** The same for a passage that is measured only for this. */
export function flowPassage(
  source: Source,
  passage: Passage,
  start: number,
  blockStart: number,
  area: Area,
  flow: Flow,
): void {
  const segments = measurePassage(source, passage, start);
  try {
    fitPassage(source, passage, segments, start, blockStart, area, flow);
  } finally {
    core.release(segments.address);
  }
}
