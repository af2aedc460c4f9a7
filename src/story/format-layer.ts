import { appendRun, appendRuns, emptyRuns, type Runs } from "../model/fragment.js";
import type { Run } from "../model/span.js";
import type { StagedReplacements } from "../wasm/replacements.js";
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

/** The runs in the core, and the format that each number there stands for. */
interface RunTable<Format> {
  readonly tree: RunTree;
  readonly formats: (Format | undefined)[];
  readonly ids: Map<Format, number>;
  readonly free: number[];
  /** The number of the remembered run's format, and where the tree has that run end. */
  id: number;
  treeEnd: number;
  /** How many formats there may be before the unused ones are looked for. */
  sweepAt: number;
}

/**
 * One kind of format over a story's positions. While there is only one format it takes no memory. It remembers the run
 * last found, and an edit inside that run changes only a few numbers here: the core hears of it when another is wanted.
 */
export class FormatLayer<Format extends object> {
  /** The format of every position; undefined while they may differ. */
  uniform: Format | undefined;
  /** The bits of `traitsOf` for every format in use, and perhaps for some that no longer are. */
  traits: number;
  /** The extent of the run that `at` last found. */
  runStart = 0;
  runEnd = 0;
  /** The number of positions. */
  length: number;
  /** The remembered run. It may have grown or shrunk since the tree was told, and then `treeEnd` differs. */
  format: Format;
  private start = 0;
  private end: number;
  private runs: RunTable<Format> | null = null;
  private readonly traitsOf: (format: Format) => number;

  constructor(length: number, format: Format, traitsOf: (format: Format) => number) {
    this.length = this.end = length;
    this.traitsOf = traitsOf;
    this.uniform = this.format = format;
    this.traits = traitsOf(format);
  }

  /** The format at `cp`; also sets `runStart` and `runEnd`. Logarithmic. */
  at(cp: number): Format {
    if (cp < this.start || cp >= this.end) this.find(cp);
    this.runStart = this.start;
    this.runEnd = this.end;
    return this.format;
  }

  private find(cp: number): void {
    const runs = this.runs;
    if (runs === null) return;
    this.flush(runs);
    runs.id = runs.tree.valueAt(Math.min(cp, this.length - 1));
    this.format = runs.formats[runs.id] as Format;
    this.start = runs.tree.runStart;
    this.end = runs.treeEnd = runs.tree.runEnd;
  }

  /** Gives the tree the remembered run's length, which needs no memory, and forgets the run. */
  private flush(runs: RunTable<Format>): void {
    if (this.end !== runs.treeEnd) runs.tree.replace(this.start, runs.treeEnd, this.end - this.start, runs.id);
    this.start = 0;
    this.end = runs.treeEnd = -1;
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

  /** Whether the remembered run goes on at both sides of `[start, end)`. */
  surrounds(start: number, end: number): boolean {
    return end < this.end && start > this.start;
  }

  /** Whether `replace` would only resize the run that `at` last found. */
  absorbs(start: number, end: number, length: number, formats: Formats<Format>): boolean {
    if (start < this.start || end > this.end) return false;
    return length > 0 ? formats === this.format : end - start < this.end - this.start;
  }

  /** Replaces `[start, end)` by `length` positions. Unless it `absorbs` that, the caller has reserved memory for runs. */
  replace(start: number, end: number, length: number, formats: Formats<Format>): void {
    if (end <= this.end && (length > 0 ? formats === this.format && start >= this.start : start > this.start)) {
      this.length += length - (end - start);
      this.end += length - (end - start);
    } else this.replaceRuns(start, end, length, formats);
  }

  /** Gives each replacement's new text the first format of its span, which is not empty. Returns the formats that went. */
  follow(staged: StagedReplacements): Formats<Format> {
    const { spans, shift, text, lengths, inserted, removed } = staged.replacements;
    const { runs } = this;
    if (runs === null) {
      this.resize(inserted - removed);
      return this.format;
    }
    const old = emptyRuns<Format>();
    const oldLength = this.length - shift;
    // The final mark is never replaced, so the tree stays.
    for (let index = 0; index < staged.count; index++) {
      this.flush(runs);
      const { next, shift: moved, covered } = runs.tree.resize(staged, index, this.length - oldLength);
      for (let i = 0; i < covered.length; i += 2) appendRun(old, covered[i], runs.formats[covered[i + 1]] as Format);
      this.length = oldLength + moved;
      index = next;
      if (index === staged.count) break;
      const start = spans[index * 2] + moved;
      const end = spans[index * 2 + 1] + moved;
      const crossed = this.runsOf(start, end);
      appendRuns(old, crossed);
      this.replace(start, end, lengths ? lengths[index] : text.length, crossed.formats[0]);
    }
    return old;
  }

  /** Lengthens the run that `at` last found, or the only one. It must not become empty. */
  resize(growth: number): void {
    this.length += growth;
    this.end += growth;
  }

  /** Gives every position `format`, and frees the runs. */
  fill(length: number, format: Format): void {
    this.runs?.tree.dispose();
    this.runs = null;
    this.start = 0;
    this.length = this.end = length;
    this.uniform = this.format = format;
    this.traits = this.traitsOf(format);
  }

  private replaceRuns(start: number, end: number, length: number, formats: Formats<Format>): void {
    if (length === 0 || !isRuns(formats)) this.replaceByOne(start, end, length, formats as Format);
    else {
      for (let i = 0, cp = start; i < formats.lengths.length; cp += formats.lengths[i++]) {
        this.replaceByOne(cp, i === 0 ? end : cp, formats.lengths[i], formats.formats[i]);
      }
    }
  }

  private replaceByOne(start: number, end: number, length: number, format: Format): void {
    if (end - start === this.length) this.fill(length, format);
    else if (this.absorbs(start, end, length, format)) this.resize(length - (end - start));
    else {
      const runs = this.runs ?? this.plant();
      this.flush(runs);
      runs.tree.replace(start, end, length, length > 0 ? this.idOf(runs, format) : 0);
      this.length += length - (end - start);
    }
  }

  /** Makes the tree, for a second format. */
  private plant(): RunTable<Format> {
    const tree = new RunTree(this.length, 0);
    const format = this.format;
    this.runs = {
      tree,
      formats: [format],
      ids: new Map([[format, 0]]),
      free: [],
      id: 0,
      treeEnd: this.length,
      sweepAt: SWEEP_SLACK,
    };
    this.uniform = undefined;
    return this.runs;
  }

  private idOf(runs: RunTable<Format>, format: Format): number {
    let id = runs.ids.get(format);
    if (id !== undefined) return id;
    if (runs.ids.size >= runs.sweepAt) this.sweep(runs);
    id = runs.free.pop() ?? runs.formats.length;
    runs.formats[id] = format;
    runs.ids.set(format, id);
    this.traits |= this.traitsOf(format);
    return id;
  }

  /** Forgets the formats that no run uses. It walks every run, so the more there are, the rarer it is. */
  private sweep(runs: RunTable<Format>): void {
    const { tree, formats, ids, free } = runs;
    const isUsed = new Uint8Array(formats.length);
    let count = 0;
    for (let cp = 0; cp < this.length; cp = tree.runEnd, count++) isUsed[tree.valueAt(cp)] = 1;
    this.traits = 0;
    for (const [format, id] of ids) {
      if (isUsed[id]) this.traits |= this.traitsOf(format);
      else {
        ids.delete(format);
        formats[id] = undefined;
        free.push(id);
      }
    }
    runs.sweepAt = ids.size * 2 + (count >> 4) + SWEEP_SLACK;
  }
}
