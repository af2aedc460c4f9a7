import { invalidArgument, toBounded } from "../arguments.js";
import { tomCType2, tomCType3 } from "../constants.js";
import { type Compiled, CompiledCache, created, createFromString } from "./compiled.js";
import { core, loadCore } from "./core.js";
import type { TextBuffer } from "./text-buffer.js";

/** A set of characters: a string of them, one of TOM's numbers for a range or for character types, or a `CharSet`. */
export type Cset = string | number | CharSet;

const JOB = "compile a character set";
const TYPE_TABLES = [0, tomCType2, tomCType3];

let cache: CompiledCache<Compiled> | undefined;

function createSet(cset: unknown): number {
  if (typeof cset === "string") return createFromString(cset, JOB, loadCore().createStringSet);
  if (typeof cset === "number" && (cset === (cset | 0) || cset === cset >>> 0)) {
    const low = cset & 0xffff;
    if (cset >> 31) return created(loadCore().createRangeSet(low, (cset >> 16) & 0x7fff), JOB);
    const table = TYPE_TABLES.indexOf(cset - low) + 1;
    if (table > 0) return created(loadCore().createTypeSet(table, low), JOB);
  }
  const forms = "a string, a CharSet, C1_ bits, tomCType2 or tomCType3 plus a type, or a range from 0x80000000";
  throw invalidArgument("cset", forms, cset);
}

function compile(cset: string | number): Compiled {
  cache ??= new CompiledCache(128, (address) => core.release(address));
  return cache.get(cset) ?? cache.add(cset, { address: createSet(cset) });
}

/** A set of characters for the While and Until methods, checked and compiled once. It needs no disposal. */
export class CharSet {
  readonly #source: string | number;
  #compiled: Compiled;

  /** Makes the set that a string or a TOM number stands for. Anything else is `E_INVALIDARG`. */
  constructor(cset: Cset) {
    this.#source = typeof cset === "object" && cset !== null && #source in cset ? cset.#source : cset;
    this.#compiled = compile(this.#source);
  }

  /** Whether the set holds a code point, from 0 to 0x10FFFF. A range holds one if it holds each of its units. */
  has(codePoint: number): boolean {
    const code = toBounded(codePoint, "codePoint", 0, 0x10ffff);
    return core.setHas(CharSet.addressOf(this), code) !== 0;
  }

  /** @internal */
  static addressOf(cset: Cset): number {
    if (typeof cset !== "object" || cset === null || !(#source in cset)) return compile(cset).address;
    if (cset.#compiled.address === 0) cset.#compiled = compile(cset.#source);
    return cset.#compiled.address;
  }
}

/**
 * Passes the characters whose membership is `member`, from `from` towards `limit`, and returns where it stopped:
 * `limit` if it never did, or one further when that is the middle of a pair. A bad `cset` is `E_INVALIDARG`.
 */
export function scanSet(text: TextBuffer, cset: Cset, from: number, limit: number, member: boolean): number {
  return core.scanSet(CharSet.addressOf(cset), text.handle, from, limit, member ? 1 : 0);
}
