// What character sets and searches share: they are compiled into the core's heap, where only the latest are kept.
import { allocate, core, loadCore, outOfMemory, windowAddress, windowUnits } from "./core.js";
import { writeString } from "./strings.js";

/** Something compiled. Its address turns 0 when it is dropped; whoever still holds it then compiles it again. */
export interface Compiled {
  address: number;
}

/** The sources of one cache's entries hold at most this many units, unless a single one does. */
const MAX_UNITS = 1 << 20;

/** Keeps the latest few compiled things by their source, and frees the rest, so that nobody needs to dispose of one. */
export class CompiledCache<Entry extends Compiled> {
  readonly #entries = new Map<string | number, Entry>();
  readonly #capacity: number;
  readonly #free: (address: number, entry: Entry) => void;
  #units = 0;
  #lastSource: string | number | undefined;
  #last: Entry | undefined;

  constructor(capacity: number, free: (address: number, entry: Entry) => void) {
    this.#capacity = capacity;
    this.#free = free;
  }

  get(source: string | number): Entry | undefined {
    if (source !== this.#lastSource) {
      const entry = this.#entries.get(source);
      if (!entry) return undefined;
      this.#lastSource = source;
      this.#last = entry;
    }
    return this.#last;
  }

  /** Takes in an entry for a source that has none. */
  add(source: string | number, entry: Entry): Entry {
    const units = typeof source === "string" ? source.length : 0;
    if (this.#entries.size === this.#capacity || this.#units + units > MAX_UNITS) this.#clear();
    this.#entries.set(source, entry);
    this.#units += units;
    this.#lastSource = source;
    this.#last = entry;
    return entry;
  }

  /** Dropping all at once spares every hit the bookkeeping of recency, and compiling again is cheap. */
  #clear(): void {
    for (const entry of this.#entries.values()) {
      this.#free(entry.address, entry);
      entry.address = 0;
    }
    this.#entries.clear();
    this.#units = 0;
  }
}

/** The address that one of the core's `create` functions returned, unless it says that memory is full. */
export function created(address: number, job: string): number {
  if (address === 0) throw outOfMemory(job);
  return address;
}

/** Calls one of the core's `create` functions on a copy of `text`. */
export function createFromString(text: string, job: string, create: (source: number, count: number) => number): number {
  loadCore();
  const source = text.length > windowUnits ? allocate(text.length * 2, job) : windowAddress;
  writeString(source, text);
  const address = create(source, text.length);
  if (source !== windowAddress) core.release(source);
  return created(address, job);
}
