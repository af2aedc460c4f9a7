// A story as blocks, each laid out or only estimated, kept true as the story changes.

import { listLevel } from "../model/lists.js";
import type { Span } from "../model/span.js";
import type { StoryChange } from "../story/story.js";
import { core } from "../wasm/core.js";
import { finalizer } from "../weak.js";
import {
  type BlockSpan,
  blockSpanAt,
  estimateHeight,
  longestWholeParagraph,
  SLICE_REACH,
  wrapsAtAll,
} from "./block-spans.js";
import { fitPassage, TOLERANCE } from "./fit.js";
import { type Area, Flow } from "./flow.js";
import { HeightIndex, type Place, type Sizes } from "./height-index.js";
import { type LiveSource, type Passage, paraFormatAt, readPassage, type Source } from "./passage.js";
import { measurePassage, type Segments } from "./segments.js";
import { StaleLabels } from "./stale-labels.js";
import { snap } from "./styles.js";
import { flowRows, rowGroupAt } from "./tables.js";

/** About how many units make a block: little to redo after a keystroke, and few calls in a long job. */
const VIEW_UNITS = 1024;
const LEAST_BULK_UNITS = 2048;
const MOST_BULK_UNITS = 24576;
/** Between those sizes, a long job makes about this many blocks of a story. */
const BULK_BLOCKS = 32;
/** Up to here a story is laid out from its start, so that a short one has exact heights. */
const EXACT_UNITS = 32768;
/** How much measured text a layout keeps for re-wrapping, and how many units' worth of lines. */
const MOST_KEPT_BYTES = 64 * 2 ** 20;
const MOST_DETAILED_UNITS = 2 ** 18;

export class LayoutBlock implements Sizes {
  length: number;
  height: number;
  lines = 0;
  estimates = 1;
  extent = 0;
  /** A gap is any text that is not laid out. */
  readonly kind: BlockSpan["kind"] | "gap";
  widths: readonly number[] = [];
  /** What a re-wrap can use again. */
  measured: { passage: Passage; segments: Segments; bytes: number } | null = null;
  /** Its lines and cells, while they are in use. */
  flow: Flow | null = null;

  constructor(kind: LayoutBlock["kind"], length: number, height: number) {
    this.kind = kind;
    this.length = length;
    this.height = snap(height);
  }
}

const byLength = (sizes: Sizes) => sizes.length;
export const byHeight = (sizes: Sizes) => sizes.height;
const byEstimates = (sizes: Sizes) => sizes.estimates;

const abandoned = finalizer<Set<number>>((addresses) => {
  for (const address of addresses) core.release(address);
});

export class LayoutBlocks {
  readonly index = new HeightIndex(new LayoutBlock("gap", 1, 0));
  readonly #source: Source;
  #area!: Area;
  #generation = 0;
  /** The addresses of the segments that are kept. */
  readonly #kept = new Set<number>();
  #keptBytes = 0;
  /** The blocks that have a `flow`, oldest first. */
  readonly #detailed = new Set<LayoutBlock>();
  #detailedUnits = 0;
  /** The story's estimated height at this width, until it changes. */
  #estimate: number | null = null;
  #hasSlices = false;
  readonly #labels: StaleLabels;

  constructor(source: LiveSource) {
    this.#source = source;
    this.#labels = new StaleLabels(source.story, source.notes);
    abandoned.register(this, this.#kept);
    this.reset();
  }

  /** Forgets everything. */
  reset(): void {
    const { story, measurer } = this.#source;
    this.clear(story.length, estimateHeight(this.#source, 0, story.length));
    this.#generation = measurer.generation;
    this.#labels.reset();
    this.#setArea();
  }

  /** Frees every block, and leaves one gap. */
  clear(length: number, height: number): void {
    this.index.replace(0, this.index.total.length, [new LayoutBlock("gap", length, height)], this.#discard);
    this.#hasSlices = false;
  }

  #setArea(): void {
    const { options } = this.#source;
    const text = { textLeft: 0, textWidth: options.width, wraps: wrapsAtAll(options) };
    this.#area = { ...text, depth: 0, left: -Infinity, right: Infinity, top: -Infinity, bottom: Infinity };
  }

  setWidth(width: number): void {
    const source = this.#source;
    const { options, story } = source;
    const before = this.#estimate ?? estimateHeight(source, 0, story.length);
    source.options = { ...options, width };
    this.#estimate = estimateHeight(source, 0, story.length);
    const ratio = this.#estimate / before || 1;
    if (wrapsAtAll(options) !== wrapsAtAll(source.options) || ratio === Infinity) {
      this.reset();
      return;
    }
    this.#setArea();
    this.index.update((block) => {
      this.#dropFlow(block);
      block.height = snap(block.height * ratio);
      block.estimates = 1;
      block.extent = 0;
    });
  }

  #dropFlow(block: LayoutBlock): void {
    if (!block.flow) return;
    block.flow = null;
    this.#detailed.delete(block);
    this.#detailedUnits -= block.length;
  }

  #dropSegments(block: LayoutBlock): void {
    if (!block.measured) return;
    const { segments, bytes } = block.measured;
    core.release(segments.address);
    this.#kept.delete(segments.address);
    this.#keptBytes -= bytes;
    block.measured = null;
  }

  readonly #discard = (block: LayoutBlock): void => {
    this.#dropFlow(block);
    this.#dropSegments(block);
  };

  /** Turns the blocks that meet `[start, end)` into one gap, longer and taller by these amounts. */
  #invalidate(start: number, end: number, longer = 0, taller = 0): void {
    const first = this.index.find(byLength, start);
    const last = this.index.find(byLength, end - 1);
    const to = last.start + last.block.length;
    const length = to - first.start;
    const height = last.top + last.block.height - first.top;
    // A keystroke seldom changes the height, so a small edit leaves the estimate alone.
    const scale = longer < -VIEW_UNITS ? (length + longer) / length : 1;
    this.index.replace(
      first.start,
      to,
      [new LayoutBlock("gap", length + longer, height * scale + taller)],
      this.#discard,
    );
  }

  /** Notes a change of the story. It lays nothing out. */
  follow(change: StoryChange): void {
    const { kind, start, removed, inserted } = change;
    if (kind === "overlay") return;
    this.#estimate = null;
    if (kind === "reset") {
      this.reset();
      return;
    }
    const { story, options } = this.#source;
    const longer = inserted - removed;
    this.#labels.follow(change, this.#labels.hasItems && kind === "text" && this.#staysInItem(start, removed, longer));
    // The neighbours go too: an edit at a block's edge may join two paragraphs, or two rows.
    let from = start - 1;
    let to = start + removed + 1;
    if (this.#hasSlices && kind === "text") {
      const paragraphStart = story.text.paragraphStart(start, true);
      const isLong = story.text.paragraphEnd(start, true) - paragraphStart > longestWholeParagraph(options);
      from = Math.min(from, isLong ? start - 2 * SLICE_REACH : paragraphStart);
      to = story.text.paragraphEnd(start + inserted, true) - longer;
    }
    const grows = longer > 1 && !options.singleLine;
    this.#invalidate(from, to, longer, grows ? estimateHeight(this.#source, start + removed, start + inserted) : 0);
  }

  /** Whether an edit lies inside one list item and leaves it one paragraph, so that no number changes. */
  #staysInItem(cp: number, removed: number, longer: number): boolean {
    const { block, start } = this.index.find(byLength, cp);
    const end = start + block.length;
    const { text } = this.#source.story;
    return block.kind === "item" && cp + removed < end && text.paragraphEnd(start, true) === end + longer;
  }

  /** Takes in what has happened since the last question. Every question starts with it. */
  catchUp(): void {
    const { story, measurer } = this.#source;
    if (this.#generation !== measurer.generation) {
      this.#generation = measurer.generation;
      this.#invalidate(0, story.length);
    }
    const stale = this.#labels.take();
    if (stale && stale.end > stale.start) this.#invalidate(stale.start, stale.end);
  }

  #flowOf(block: LayoutBlock, start: number, keepsSlots: boolean): Flow {
    const source = this.#source;
    const flow = new Flow(keepsSlots);
    if (block.kind === "rows") {
      flowRows(source, rowGroupAt(source.story, start, 1), start, this.#area, flow);
      // Delimiters and merged cells have no lines, so they go with the line before them, or else the first.
      flow.slots?.forEach((slot, index, slots) => {
        if (index === 0) slot.start = 0;
        slot.end = slots[index + 1]?.start ?? block.length;
      });
      return flow;
    }
    if (!block.measured) {
      const passage = readPassage(source, start, start + block.length);
      const segments = measurePassage(source, passage, start);
      const bytes = core.summedBytes(segments.count) + block.length * 2 + passage.runs.length * 32 + 256;
      block.measured = { passage, segments, bytes };
      this.#kept.add(segments.address);
      this.#keptBytes += bytes;
    }
    fitPassage(source, block.measured.passage, block.measured.segments, start, start, this.#area, flow);
    if (this.#keptBytes > MOST_KEPT_BYTES) this.#dropSegments(block);
    return flow;
  }

  /** Gives a block its exact sizes and, if `detailed`, its lines. */
  #fit(block: LayoutBlock, start: number, detailed: boolean): void {
    const flow = this.#flowOf(block, start, detailed);
    block.height = flow.y;
    block.lines = flow.lineCount;
    block.estimates = 0;
    // A line that only just fits is no wider than the view.
    const { textWidth } = this.#area;
    block.widths = flow.widths.map((width) =>
      width > textWidth && width <= textWidth + TOLERANCE ? textWidth : Math.floor(width * 64) / 64,
    );
    block.extent = block.widths[this.#area.wraps ? 2 : 3];
    if (!detailed) return;
    for (const oldest of this.#detailed) {
      if (this.#detailedUnits <= MOST_DETAILED_UNITS || this.#detailed.size < 8) break;
      this.#dropFlow(oldest);
    }
    block.flow = flow;
    this.#detailed.add(block);
    this.#detailedUnits += block.length;
  }

  /** Lays out the block at `cp`, which is in the estimated block at `place`. */
  #layOut({ block: old, start }: Place<LayoutBlock>, cp: number, detailed: boolean): void {
    if (old.kind !== "gap") {
      const holds = (total: Sizes, from: number) => from <= cp && cp < from + total.length;
      this.index.update((block) => block === old && this.#fit(old, start, detailed), holds);
      return;
    }
    const gap = { start, end: start + old.length };
    const bulkUnits = Math.max(
      LEAST_BULK_UNITS,
      Math.min(MOST_BULK_UNITS, Math.floor(this.#source.story.length / BULK_BLOCKS)),
    );
    const span = blockSpanAt(this.#source, cp, gap, detailed ? VIEW_UNITS : bulkUnits);
    const block = new LayoutBlock(span.kind, span.end - span.start, 0);
    try {
      this.#fit(block, span.start, detailed);
    } catch (error) {
      this.#discard(block);
      throw error;
    }
    this.#hasSlices ||= span.kind === "slice";
    this.#labels.hasItems ||= listLevel(paraFormatAt(this.#source, span.start)) > 0;
    this.#put(span, block);
  }

  /** Puts a block in its place. What is left of those it overlaps keeps its share of their heights. */
  #put({ start, end }: Span, block: LayoutBlock): void {
    const first = this.index.find(byLength, start);
    const last = this.index.find(byLength, end - 1);
    const to = last.start + last.block.length;
    const rest = (of: LayoutBlock, length: number) =>
      new LayoutBlock("gap", length, Math.round((of.height * length) / of.length));
    const blocks = [rest(first.block, start - first.start), block, rest(last.block, to - end)];
    this.index.replace(first.start, to, blocks.filter(byLength), this.#discard);
  }

  /** Lays out the first block that is only estimated, if it starts at or before `cp`. */
  layOutNext(cp: number): boolean {
    if (this.index.total.estimates === 0) return false;
    const place = this.index.find(byEstimates, 0);
    if (place.start <= cp) this.#layOut(place, place.start, false);
    return place.start <= cp;
  }

  /** The block at `y`. Near the story's start, it and all before it are laid out, so that `y` is exact. */
  atHeight(y: number): Place<LayoutBlock> {
    const place = this.index.find(byHeight, y);
    const { block, start, top } = place;
    const isNearStart = start + Math.min(1, (y - top) / block.height) * block.length <= EXACT_UNITS;
    return isNearStart && this.layOutNext(start) ? this.atHeight(y) : place;
  }

  /** Makes every height exact up to and including the block at `cp`. */
  layOutThrough(cp: number): void {
    this.index.update(
      (block, start) => block.estimates && block.kind !== "gap" && start <= cp && this.#fit(block, start, false),
      (total, start) => total.estimates > 0 && start <= cp,
    );
    while (this.layOutNext(cp));
  }

  /** `at`, for a walk down or up the view: a block that is known to be all hidden comes without its lines. */
  shownAt(cp: number): Place<LayoutBlock> {
    const place = this.index.find(byLength, cp);
    return place.block.height === 0 && place.block.estimates === 0 ? place : this.at(cp);
  }

  /** The block at `cp`, laid out, with its lines. */
  at(cp: number): Place<LayoutBlock> {
    let place = this.index.find(byLength, cp);
    if (!place.block.flow) this.#layOut(place, Math.max(0, Math.min(cp, this.index.total.length - 1)), true);
    place = this.index.find(byLength, cp);
    if (place.start > EXACT_UNITS || !this.layOutNext(place.start)) return place;
    this.layOutThrough(place.start);
    return this.index.find(byLength, cp);
  }
}
