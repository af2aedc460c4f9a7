// Answers questions about lines and points from a story's blocks.

import { firstOrLastIndex } from "../bisect.js";
import type { Story } from "../story/story.js";
import { byHeight, type LayoutBlock, LayoutBlocks } from "./blocks.js";
import { caretIn, hitIn, rectsIn } from "./carets.js";
import type { LineSlot } from "./flow.js";
import type { Place, Sizes } from "./height-index.js";
import { lineOf } from "./line.js";
import type { Measurer } from "./measurer.js";
import { NoteLabels } from "./note-labels.js";
import type { LiveSource, Source } from "./passage.js";
import { snap } from "./styles.js";
import type {
  CaretGeometry,
  CellBox,
  Frame,
  Hit,
  Layout,
  LayoutOptions,
  Line,
  Rect,
  ScrollAnchor,
  WidthMode,
} from "./types.js";

/** How far past a frame's edges blocks are searched for ink that reaches into it. */
const INK_REACH = 48;
/** Within this distance of a known line, a y is found by laying out what lies between; beyond it, by estimate. */
const EXACT_REACH = 4096;

const byLines = (sizes: Sizes) => sizes.lines;

function slotsOf({ block }: Place<LayoutBlock>): LineSlot[] {
  return block.flow?.slots ?? [];
}

function endOf({ start, block }: Place<LayoutBlock>): number {
  return start + block.length;
}

function outside(value: number, low: number, high: number): number {
  return Math.max(0, low - value, value - high);
}

/** The visible slot with the least of the first cost, then of the second, and so on. The later wins a tie. */
function bestSlot(slots: LineSlot[], costsOf: (slot: LineSlot) => number[]): LineSlot | undefined {
  let best: LineSlot | undefined;
  let least: number[] = [];
  for (const slot of slots) {
    if (slot.height === 0) continue;
    const costs = costsOf(slot);
    const index = costs.findIndex((cost, at) => cost !== least[at]);
    if (costs[index] > least[index]) continue;
    best = slot;
    least = costs;
  }
  return best;
}

class StoryLayout implements Layout {
  readonly #source: Source;
  readonly #blocks: LayoutBlocks;
  readonly #stopObserving: () => void;

  constructor(source: LiveSource) {
    this.#source = source;
    this.#blocks = new LayoutBlocks(source);
    this.#stopObserving = source.story.observe((change) => this.#blocks.follow(change));
  }

  get options(): LayoutOptions {
    return this.#source.options;
  }

  setWidth(width: number): void {
    if (width !== this.options.width) this.#blocks.setWidth(width);
  }

  get height(): number {
    return this.#blocks.index.total.height;
  }

  get extent(): number {
    return this.#blocks.index.total.extent;
  }

  #layOutThrough(cp: number): void {
    this.#blocks.catchUp();
    this.#blocks.layOutThrough(cp);
  }

  naturalSize({ indents, trailingSpace }: WidthMode): { width: number; height: number } {
    this.#layOutThrough(Infinity);
    const mode = (indents ? 2 : 0) + (trailingSpace ? 1 : 0);
    let width = 0;
    this.#blocks.index.update((block) => {
      width = Math.max(width, block.widths[mode]);
    });
    return { width, height: this.height };
  }

  #slotAt(cp: number, atLineEnd = false): [Place<LayoutBlock>, LineSlot, index: number] {
    this.#blocks.catchUp();
    if (atLineEnd && cp > 0) {
      const before = this.#slotAt(cp - 1);
      const line = this.#lineOf(before[0], before[1]);
      if (line.wraps || line.end > cp) return before;
    }
    const place = this.#blocks.at(cp);
    const slots = slotsOf(place);
    const index = firstOrLastIndex(slots, (slot) => place.start + slot.end > cp);
    return [place, slots[index], index];
  }

  #lineOf({ start, top }: Place<LayoutBlock>, slot: LineSlot): Line {
    return lineOf(this.#source.measurer, slot, start, top);
  }

  /** The y from which an anchor at `cp` counts. */
  #originOf(cp: number): number {
    const [place, slot] = this.#slotAt(cp);
    return cp <= 0 ? 0 : place.top + slot.top;
  }

  yOf({ cp, offset }: ScrollAnchor): number {
    return this.#originOf(cp) + snap(offset);
  }

  /** Lays out from `from` to `to`, both counted from the anchor at `cp`, and all between them and it. */
  #layOutRound(cp: number, from: number, to: number): void {
    const blocks = this.#blocks;
    const origin = this.#originOf(cp);
    const home = blocks.at(cp);
    let top = home.top - origin;
    for (let place = home; top > from && place.start > 0; top -= place.block.height) {
      place = blocks.shownAt(place.start - 1);
    }
    let bottom = home.top + home.block.height - origin;
    for (let place = home; bottom < to && endOf(place) < this.#source.story.length; bottom += place.block.height) {
      place = blocks.shownAt(endOf(place));
    }
  }

  /** An anchor for `y` that is near it, though perhaps not on its line. */
  #anchorNear(y: number): ScrollAnchor {
    this.#blocks.catchUp();
    if (y <= 0) return { cp: 0, offset: y };
    const { block, start, top } = this.#blocks.atHeight(y);
    const below = top + block.height - y;
    if (block.estimates && y - top > EXACT_REACH && below > EXACT_REACH) {
      const [place, slot] = this.#slotAt(start + Math.floor(((y - top) / block.height) * block.length));
      return { cp: place.start + slot.start, offset: 0 };
    }
    // Count from the nearer edge of an estimate, so that scrolling into it moves by just the distance asked.
    const fromEnd = block.estimates > 0 && below < y - top;
    const cp = fromEnd ? start + block.length - 1 : start;
    const origin = this.#originOf(cp);
    const place = this.#blocks.at(cp);
    const edge = fromEnd ? place.top + place.block.height - below : place.top + y - top;
    return { cp, offset: edge - origin };
  }

  /** The block that an anchor is in, and the anchor's y, with all between it and its cp laid out. */
  #resolve({ cp, offset }: ScrollAnchor): [Place<LayoutBlock>, number] {
    this.#layOutRound(cp, offset, offset + 1);
    const y = this.#originOf(cp) + offset;
    return [this.#blocks.at(this.#blocks.index.find(byHeight, y).start), y];
  }

  anchorAt(target: number): ScrollAnchor {
    const [place, y] = this.#resolve(this.#anchorNear(target));
    const slot = bestSlot(slotsOf(place), ({ top }) => [+(place.top + top > y), Math.abs(place.top + top - y)]);
    const cp = place.start + (slot?.start ?? 0);
    return { cp, offset: y - this.#originOf(cp) };
  }

  frame(anchor: ScrollAnchor, height: number): Frame {
    const isFar = Math.abs(anchor.offset) > 16 * EXACT_REACH;
    const { cp, offset } = isFar ? this.#anchorNear(this.yOf(anchor)) : anchor;
    this.#layOutRound(cp, offset - INK_REACH, offset + height + INK_REACH);
    const top = this.yOf({ cp, offset });
    const bottom = top + height;
    const lines: Line[] = [];
    const cells: CellBox[] = [];
    let next = this.#blocks.index.find(byHeight, top - INK_REACH).start;
    for (let y = -Infinity; y < bottom + INK_REACH && next < this.#source.story.length; ) {
      const place = this.#blocks.shownAt(next);
      for (const slot of slotsOf(place)) {
        // A line's natural height is more than its largest em, which is as far as ink overhangs.
        const reach = slot.above + slot.below;
        const above = Math.max(slot.drop + slot.lead, slot.above + reach);
        const below = Math.max(slot.height - slot.drop, slot.below + reach);
        const baseline = place.top + slot.top + slot.drop;
        if (reach > 0 && baseline + below > top && baseline - above < bottom) lines.push(this.#lineOf(place, slot));
      }
      for (const { left, right, format, ...band } of place.block.flow?.cells ?? []) {
        const box = { left, top: place.top + band.top, right, bottom: place.top + band.bottom, format };
        if (box.bottom > top - INK_REACH && box.top < bottom + INK_REACH) cells.push(box);
      }
      next = endOf(place);
      y = place.top + place.block.height;
    }
    return { top, bottom, lines, cells };
  }

  lineAt(cp: number, atLineEnd?: boolean): Line {
    const [place, slot] = this.#slotAt(cp, atLineEnd);
    return this.#lineOf(place, slot);
  }

  lineIndexAt(cp: number, atLineEnd?: boolean): number {
    this.#layOutThrough(cp);
    const [place, , index] = this.#slotAt(cp, atLineEnd);
    return place.line + index;
  }

  lineByIndex(index: number): Line | null {
    const blocks = this.#blocks;
    blocks.catchUp();
    // Estimated blocks may have stale counts, so the answer stands only once none is left before it.
    while (blocks.layOutNext(blocks.index.find(byLines, index).start));
    if (!(index >= 0 && index < blocks.index.total.lines)) return null;
    const place = blocks.at(blocks.index.find(byLines, index).start);
    return this.#lineOf(place, slotsOf(place)[index - place.line]);
  }

  lineCount(): number {
    this.#layOutThrough(Infinity);
    return this.#blocks.index.total.lines;
  }

  lineBeside(line: Line, direction: -1 | 1, x: number): Line | null {
    let [place, from] = this.#slotAt(line.start);
    const { area } = from;
    // Within a row the caret keeps to its column.
    const column = Math.min(Math.max(x, area.left + 0.01), area.right - 0.01);
    let slots = slotsOf(place).filter(
      (slot) =>
        direction * (slot.top - from.top) > 0 &&
        (outside(column, slot.area.left, slot.area.right) === 0 ||
          (slot.area.depth > area.depth && slot.area.left >= area.left && slot.area.right <= area.right)),
    );
    for (let target = column; ; target = x) {
      // Of the lines in the nearest outermost cell, those of the nearest row; of those, the one in the nearest cell.
      const best = bestSlot(slots, ({ area: { left, right, depth }, top, height }) => [
        depth === 1 || slots === slotsOf(place) ? outside(target, left, right) : 0,
        direction > 0 ? top : -(top + height),
        outside(target, left, right),
      ]);
      if (best) return this.#lineOf(place, best);
      const cp = direction > 0 ? endOf(place) : place.start - 1;
      if (cp < 0 || cp >= this.#source.story.length) return null;
      place = this.#blocks.shownAt(cp);
      slots = slotsOf(place);
    }
  }

  caretAt(cp: number, atLineEnd?: boolean): CaretGeometry {
    return caretIn(this.#source, this.lineAt(cp, atLineEnd), cp);
  }

  hitTest(x: number, target: number): Hit {
    const [place, y] = this.#resolve(this.#anchorNear(target));
    const inBlock = y - place.top;
    const slots = slotsOf(place);
    const slot = bestSlot(slots, ({ area, top, height }) => [
      Math.hypot(outside(x, area.left, area.right), outside(inBlock, area.top, area.bottom)),
      -area.depth,
      outside(inBlock, top, top + height),
    ]);
    return hitIn(this.#source, this.#lineOf(place, slot ?? slots[0]), x, y);
  }

  hitLine(line: Line, x: number): Hit {
    return hitIn(this.#source, line, x);
  }

  rangeRects(line: Line, start: number, end: number, marks = false): Rect[] {
    return rectsIn(this.#source, line, start, end, marks);
  }

  dispose(): void {
    this.#stopObserving();
    this.#blocks.clear(1, 0);
  }
}

/** A layout of `story` on a measuring device. Nothing is laid out yet. */
export function createLayout(story: Story, measurer: Measurer, options: LayoutOptions): Layout {
  return new StoryLayout({ story, measurer, options, notes: new NoteLabels(story) });
}
