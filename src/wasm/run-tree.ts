import { core, heapI32, loadCore, outOfMemory, resultsIndex, windowAddress } from "./core.js";
import { freeTree, type TreeOwner, watchOwner } from "./handle.js";
import type { StagedReplacements } from "./replacements.js";

interface Resized {
  /** The index of the next replacement, and how far its edges fall short. */
  readonly next: number;
  readonly shift: number;
  /** A length and a value for each run. It lasts until the next call into the core. */
  readonly covered: Int32Array;
}

/** Maximal runs of equal integers over a text's positions, with logarithmic lookups and edits. */
export class RunTree implements TreeOwner {
  handle: number;
  isRegistered = false;
  /** The extent of the run that `valueAt` last found. */
  runStart = 0;
  runEnd = 0;

  /** One run of `length`. */
  constructor(length: number, value: number) {
    const handle = loadCore().createRuns(length, value);
    if (handle === 0) throw outOfMemory("store formats");
    this.handle = handle;
    watchOwner(this);
  }

  /** Frees the memory now, and not when this is collected. */
  dispose(): void {
    freeTree(this);
  }

  /** The value at `cp`; also sets `runStart` and `runEnd`. */
  valueAt(cp: number): number {
    const value = core.runAt(this.handle, cp);
    this.runStart = heapI32[resultsIndex];
    this.runEnd = heapI32[resultsIndex + 1];
    return value;
  }

  /** Replaces `[start, end)` by `length` positions of `value`. */
  replace(start: number, end: number, length: number, value: number): void {
    core.replaceRuns(this.handle, start, end, length, value);
  }

  /**
   * Resizes the runs that hold replacements, from the one at `first`, whose edges are `shift` short, up to one that
   * leaves or empties its run. It may stop sooner. It returns where it stopped, and the runs that the spans covered.
   */
  resize({ address }: StagedReplacements, first: number, shift: number): Resized {
    const next = core.resizeRuns(this.handle, address, first, shift);
    const window = windowAddress >>> 2;
    const covered = heapI32.subarray(window, window + heapI32[resultsIndex] * 2);
    return { next, shift: heapI32[resultsIndex + 1], covered };
  }
}
