import { allocate, core, heapI32 } from "./core.js";
import { readString, writeString } from "./strings.js";

/** Spans of a text that are replaced together, in order. */
export interface Replacements {
  /** The start and end of each, before any is replaced, and `shift` short of where they are. */
  readonly spans: Int32Array;
  readonly shift: number;
  /** The new text of each; or, if there are `lengths`, the new texts one after another. */
  readonly text: string;
  readonly lengths: Int32Array | null;
  /** How many units go and come in all. */
  readonly removed: number;
  readonly inserted: number;
}

/** Calls `visit` for each replacement as an edit of its own, with the positions that the earlier ones leave. */
export function forEachReplacement(
  { spans, shift, text, lengths }: Replacements,
  visit: (start: number, end: number, text: string) => void,
): void {
  for (let i = 0, moved = shift, used = 0; i < spans.length; i += 2) {
    const piece = lengths ? text.slice(used, used + lengths[i >> 1]) : text;
    visit(spans[i] + moved, spans[i + 1] + moved, piece);
    moved += piece.length - (spans[i + 1] - spans[i]);
    used += piece.length;
  }
}

/** The numbers before the edges in the core's `Spans`. */
const HEADER = 6;
/** The core copies in vectors, and so may write this far past the last removed unit. */
const OVERRUN = 32;

/** The memory that staging `count` spans takes, with `given` units of new text and room for `removed` old ones. */
export function stagedBytes(count: number, given: number, removed: number): number {
  return (HEADER + count * 3) * 4 + (given + removed) * 2 + OVERRUN;
}

/** Replacements copied into the core, where the text, its runs and its positions all follow them. */
export class StagedReplacements {
  readonly replacements: Replacements;
  readonly address: number;
  readonly count: number;
  readonly #removedAddress: number;

  /** Under `keepsRemoved` there is room for the text that goes. It can run out of memory. */
  constructor(replacements: Replacements, keepsRemoved: boolean) {
    const { spans, shift, text, lengths, removed } = replacements;
    const count = spans.length >> 1;
    const address = allocate(stagedBytes(count, text.length, keepsRemoved ? removed : 0), "replace text");
    const lengthsAddress = address + (HEADER + spans.length) * 4;
    const textAddress = lengthsAddress + count * 4;
    this.replacements = replacements;
    this.address = address;
    this.count = count;
    this.#removedAddress = keepsRemoved ? textAddress + text.length * 2 : 0;
    const header = [count, shift, textAddress, text.length, lengths ? lengthsAddress : 0, this.#removedAddress];
    for (let i = 0; i < HEADER; i++) heapI32[(address >>> 2) + i] = header[i];
    heapI32.set(spans, (address >>> 2) + HEADER);
    if (lengths) heapI32.set(lengths, lengthsAddress >>> 2);
    writeString(textAddress, text);
  }

  /** The texts that went, joined, once they have; empty unless they are kept. */
  removedText(): string {
    return this.#removedAddress ? readString(this.#removedAddress, this.replacements.removed) : "";
  }

  dispose(): void {
    core.release(this.address);
  }
}
