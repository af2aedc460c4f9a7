import type { Runs } from "../model/fragment.js";
import type { Run } from "../model/span.js";
import { RunTree } from "../wasm/run-tree.js";

/** The formats of some text: one for all of it, or its runs. */
export type Formats<Format> = Format | Runs<Format>;

export function isRuns<Format>(formats: Formats<Format>): formats is Runs<Format> {
  return (formats as Runs<Format>).lengths !== undefined;
}

export function runCount<Format>(formats: Formats<Format>): number {
  return isRuns(formats) ? formats.lengths.length : 1;
}

/** How many unused formats a small layer may keep. */
const SWEEP_SLACK = 64;

/** One kind of format over a story's positions. While there is only one format it takes no memory and no time. */
export class FormatLayer<Format extends object> {
  /** The format of every position; undefined while they may differ. */
  uniform: Format | undefined;
  /** The bits of `traitsOf` for every format in use, and perhaps for some that no longer are. */
  traits: number;
  /** The extent of the run that `at` last found. */
  runStart = 0;
  runEnd = 0;
  /** The number of positions. While the layer is uniform, it may be set. */
  length: number;
  #runs: { tree: RunTree; formats: (Format | undefined)[]; ids: Map<Format, number>; free: number[] } | null = null;
  #sweepAt = SWEEP_SLACK;
  readonly #traitsOf: (format: Format) => number;

  constructor(length: number, format: Format, traitsOf: (format: Format) => number) {
    this.length = length;
    this.#traitsOf = traitsOf;
    this.uniform = format;
    this.traits = traitsOf(format);
  }

  /** The format at `cp`; also sets `runStart` and `runEnd`. Logarithmic. */
  at(cp: number): Format {
    const runs = this.#runs;
    if (runs === null) {
      this.runStart = 0;
      this.runEnd = this.length;
      return this.uniform as Format;
    }
    const id = runs.tree.valueAt(cp);
    this.runStart = runs.tree.runStart;
    this.runEnd = runs.tree.runEnd;
    return runs.formats[id] as Format;
  }

  runAt(cp: number): Run<Format> {
    const format = this.at(cp);
    return { start: this.runStart, end: this.runEnd, format };
  }

  /** Whether `test` holds for any format in `[start, end)`. */
  some(start: number, end: number, test: (format: Format) => boolean): boolean {
    for (let cp = start; cp < end; cp = this.runEnd) if (test(this.at(cp))) return true;
    return false;
  }

  /** The runs of `[start, end)`, cut to it. */
  runsOf(start: number, end: number): Runs<Format> {
    const runs: Runs<Format> = { lengths: [], formats: [] };
    for (let cp = start; cp < end; cp = this.runEnd) {
      runs.formats.push(this.at(cp));
      runs.lengths.push(Math.min(end, this.runEnd) - cp);
    }
    return runs;
  }

  /** The formats of `[start, end)`, without allocating if there is only one. `start` must be below the length. */
  formatsOf(start: number, end: number): Formats<Format> {
    const first = this.at(start);
    return this.runEnd >= end ? first : this.runsOf(start, end);
  }

  /** Replaces `[start, end)` by `length` positions. The caller has reserved memory for the runs. */
  replace(start: number, end: number, length: number, formats: Formats<Format>): void {
    if (formats === this.uniform) this.length += length - (end - start);
    else if (length === 0 || !isRuns(formats)) this.#replaceByOne(start, end, length, formats as Format);
    else {
      for (let i = 0, cp = start; i < formats.lengths.length; cp += formats.lengths[i++]) {
        this.#replaceByOne(cp, i === 0 ? end : cp, formats.lengths[i], formats.formats[i]);
      }
    }
  }

  /** Gives every position `format`, and frees the runs. */
  fill(length: number, format: Format): void {
    this.#runs?.tree.dispose();
    this.#runs = null;
    this.#sweepAt = SWEEP_SLACK;
    this.length = length;
    this.uniform = format;
    this.traits = this.#traitsOf(format);
  }

  #replaceByOne(start: number, end: number, length: number, format: Format): void {
    if (end - start === this.length) {
      this.fill(length, format);
      return;
    }
    if (this.uniform && length > 0 && format !== this.uniform) {
      const tree = new RunTree(this.length, 0);
      this.#runs = { tree, formats: [this.uniform], ids: new Map([[this.uniform, 0]]), free: [] };
      this.uniform = undefined;
    }
    this.#runs?.tree.replace(start, end, length, length > 0 ? this.#idOf(format) : 0);
    this.length += length - (end - start);
  }

  #idOf(format: Format): number {
    const runs = this.#runs;
    if (runs === null) return 0;
    let id = runs.ids.get(format);
    if (id !== undefined) return id;
    if (runs.ids.size >= this.#sweepAt) this.#sweep();
    id = runs.free.pop() ?? runs.formats.length;
    runs.formats[id] = format;
    runs.ids.set(format, id);
    this.traits |= this.#traitsOf(format);
    return id;
  }

  /** Forgets the formats that no run uses. It walks every run, so the more there are, the rarer it is. */
  #sweep(): void {
    if (this.#runs === null) return;
    const { tree, formats, ids, free } = this.#runs;
    const isUsed = new Uint8Array(formats.length);
    let count = 0;
    for (let cp = 0; cp < this.length; cp = tree.runEnd, count++) isUsed[tree.valueAt(cp)] = 1;
    this.traits = 0;
    for (const [format, id] of ids) {
      if (isUsed[id]) this.traits |= this.#traitsOf(format);
      else {
        ids.delete(format);
        formats[id] = undefined;
        free.push(id);
      }
    }
    this.#sweepAt = ids.size * 2 + (count >> 4) + SWEEP_SLACK;
  }
}
