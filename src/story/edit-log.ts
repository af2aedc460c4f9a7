// Live positions. The story knows nothing of its spans, so holding or dropping millions costs an edit nothing:
// a span remembers how much of the log it has seen, and catches up when it is next read.
//
// The log is cut into blocks. Finished stretches pair up like the digits of a binary counter, and each pair is
// composed into one map. A stretch points only to what follows it, so an idle span keeps alive, and catches up
// through, a logarithmic number of maps.
import { TomError } from "../error.js";
import {
  composeMaps,
  EDITS_PER_MAP,
  LEFT,
  mapOfEdits,
  mapPosition,
  type PositionMap,
  RIGHT,
} from "../wasm/position-map.js";

/** Consecutive edits. */
class Stretch {
  /** The stretch that this is half of, once the other half is finished. */
  whole: Stretch | null = null;
  /** If this is the first half, the map of the second. */
  rest: PositionMap | null = null;
}

class Block extends Stretch {
  /** The start, end and inserted length of each edit. */
  readonly edits: number[] = [];
}

/** The error of every member of a disposed document. */
export function released(): TomError {
  return new TomError("CO_E_RELEASED", "the document has been disposed");
}

/** The text edits of one story. */
export class EditLog {
  /** Changes whenever a span must catch up. */
  version = 0;
  closed = false;
  /** The unfinished block; null until there is a span, since nobody would read it. */
  block: Block | null = null;
  /** The finished stretches that are not yet half of another, oldest first. */
  readonly peaks: { stretch: Stretch; map: PositionMap; blocks: number }[] = [];

  /** Notes that `[start, end)` has been replaced by `inserted` units. Amortised logarithmic time. */
  add(start: number, end: number, inserted: number): void {
    const block = this.block;
    if (block === null) return;
    this.version++;
    if (block.edits.push(start, end, inserted) === EDITS_PER_MAP * 3) this.#finish(block);
  }

  /** Makes every span fail from now on. */
  close(): void {
    this.closed = true;
    this.version++;
    this.peaks.length = 0;
  }

  #finish(block: Block): void {
    let peak = { stretch: block as Stretch, map: mapOfEdits(block.edits), blocks: 1 };
    for (let first = this.peaks.at(-1); first && first.blocks <= peak.blocks; first = this.peaks.at(-1)) {
      // No span comes from before the oldest peak, so its map is never read.
      const map = this.peaks.length > 1 ? composeMaps(first.map, peak.map) : first.map;
      // With the memory full the stretches stay apart for now, which only makes catching up slower.
      if (!map) break;
      this.peaks.pop();
      const whole = new Stretch();
      first.stretch.whole = whole;
      first.stretch.rest = peak.map;
      peak.stretch.whole = whole;
      peak = { stretch: whole, map, blocks: first.blocks + peak.blocks };
    }
    this.peaks.push(peak);
    this.block = new Block();
  }
}

/**
 * A span that follows its text. Text inserted at either edge stays outside it, and an empty one stays in front.
 * Call `sync` before reading `start` and `end`.
 */
export class LiveSpan {
  start: number;
  end: number;
  readonly #log: EditLog;
  #version: number;
  #block: Block;
  #seen: number;

  constructor(log: EditLog, start: number, end: number) {
    log.block ??= new Block();
    this.start = start;
    this.end = end;
    this.#log = log;
    this.#version = log.version;
    this.#block = log.block;
    this.#seen = log.block.edits.length;
  }

  /** Applies the edits made since the last call. Throws `CO_E_RELEASED` once the story is disposed. */
  sync(): this {
    if (this.#version !== this.#log.version) this.#catchUp();
    return this;
  }

  #catchUp(): void {
    const log = this.#log;
    if (log.closed) throw released();
    const block = log.block as Block;
    this.#replay(this.#block.edits, this.#seen);
    if (this.#block !== block) {
      let stretch: Stretch = this.#block;
      for (; stretch.whole; stretch = stretch.whole) if (stretch.rest) this.#follow(stretch.rest);
      let isLater = false;
      for (const peak of log.peaks) {
        if (isLater) this.#follow(peak.map);
        isLater ||= peak.stretch === stretch;
      }
      this.#replay(block.edits, 0);
    }
    this.#version = log.version;
    this.#block = block;
    this.#seen = block.edits.length;
  }

  #follow(map: PositionMap): void {
    // Once a span is empty its start would overtake its end, which is the one to keep.
    this.end = mapPosition(map, this.end, LEFT);
    this.start = Math.min(this.end, mapPosition(map, this.start, RIGHT));
  }

  #replay(edits: readonly number[], first: number): void {
    let { start, end } = this;
    for (let i = first; i < edits.length; i += 3) {
      const from = edits[i];
      if (end <= from) continue;
      const to = edits[i + 1];
      const shift = edits[i + 2] - (to - from);
      end = end < to ? from : end + shift;
      if (start >= to) start += shift;
      else if (start > from) start = from;
    }
    this.start = start;
    this.end = end;
  }
}
