// A compiled wildcard pattern: the program that src/wasm/search/program.ts writes, and the memory that runs it.
import { allocate, release } from "../memory/heap";
import { WORD_BLANK } from "../unicode/generated/properties";
import { charType1, isLetter, nextCaseVariant, wordClassOf } from "../unicode/properties";
import { Literal } from "./literal";
import { CharSet, createRuleSet, createStringSet } from "./set";

// An atom matches one character. It is a run of i32: flags, a number of ranges, and each range's first and last.
const NEGATED = 1;
const DIGITS = 2;
const LETTERS = 4;
const BLANKS = 8;
const MAY_START = 16;
const MAY_END = 32;

const C1_DIGIT: u32 = 4;

export const SYMBOL_OF_UNIT_BYTES: usize = 0x10000;
export const RECENT_SYMBOLS: u32 = 256;
export const BUCKETS: u32 = 1024;

/** The facade writes the fields down to `suffix`, and the instructions and atoms at `PROGRAM`. */
@unmanaged
export class Pattern {
  /** Instructions: those that read forward, then from `backwardEntry` those that read backward. */
  size: i32;
  backwardEntry: i32;
  atomCount: i32;
  anyCase: i32;
  /** Whether any instruction asks about the neighbours of a position, about words, and about clusters. */
  hasAssertions: i32;
  hasWordAssertions: i32;
  hasClusterAssertions: i32;
  /** For a loose search, how many bytes into the pattern its irregular units are listed (see irregular.ts); else 0. */
  irregulars: usize;
  /** Whether it is a loose text whose `prefix` accepts the usual spelling, whole, and nothing else. */
  isExactText: i32;
  /** What every match starts and ends with, if anything, unless it has an irregular unit there. */
  prefix: Literal | null;
  suffix: Literal | null;

  /** Failing those, the characters that a match may start and end with. */
  firsts: CharSet | null;
  lasts: CharSet | null;

  // The areas of one block, which starts at `symbolOfUnit`. symbols.ts and automaton.ts explain them.
  symbolOfUnit: usize;
  recentSymbols: usize;
  buckets: usize;
  visited: usize;
  signatures: usize;
  pending: usize;
  threads: usize;
  states: usize;
  statesEnd: usize;

  statesTop: usize;
  symbolCount: u32;
  symbolLimit: u32;
  visit: u32;
  /** How much more skipping has cost lately than it has saved, in units read. */
  skipDebt: i32;
  /** The two ranges of regular units that were met last: the first unit in the high half, how many more in the low. */
  newerRange: u32;
  olderRange: u32;
  /** In one revision of one text, `[regularStart, regularEnd)` has no irregular unit. */
  regularRevision: u32;
  regularStart: i32;
  regularEnd: i32;

  // dead-ends.ts explains these.
  deadEnds: usize;
  deadEndsBytes: usize;
  deadEndsRevision: u32;
  deadEndsLimit: i32;
  firstCheckpoint: i32;
  endCheckpoint: i32;

  @inline instruction(index: i32): i32 {
    return load<i32>(changetype<usize>(this) + (index << 2), PROGRAM);
  }

  @inline get atoms(): usize {
    return changetype<usize>(this) + PROGRAM + (this.size << 2);
  }
}

const PROGRAM: usize = 160;

/** @inline */
export function nextAtom(atom: usize): usize {
  return atom + 8 + (load<u32>(atom, 4) << 3);
}

function isInRanges(atom: usize, code: u32): bool {
  for (let range = atom + 8, end = nextAtom(atom); range < end; range += 8) {
    if (code >= load<u32>(range) && code <= load<u32>(range, 4)) return true;
  }
  return false;
}

export function atomHas(pattern: Pattern, atom: usize, code: u32): bool {
  const flags = load<i32>(atom);
  let has =
    isInRanges(atom, code) ||
    ((flags & DIGITS) !== 0 && (charType1(code) & C1_DIGIT) !== 0) ||
    ((flags & LETTERS) !== 0 && isLetter(code)) ||
    ((flags & BLANKS) !== 0 && wordClassOf(code) === WORD_BLANK);
  if (pattern.anyCase) {
    for (let other = nextCaseVariant(code); !has && other !== code; other = nextCaseVariant(other)) {
      has = isInRanges(atom, other);
    }
  }
  return has !== ((flags & NEGATED) !== 0);
}

function anyAtomHas(pattern: Pattern, flag: i32, code: u32): bool {
  for (let i = 0, atom = pattern.atoms; i < pattern.atomCount; i++, atom = nextAtom(atom)) {
    if (load<i32>(atom) & flag && atomHas(pattern, atom, code)) return true;
  }
  return false;
}

function mayStart(pattern: usize, code: u32): bool {
  return anyAtomHas(changetype<Pattern>(pattern), MAY_START, code);
}

function mayEnd(pattern: usize, code: u32): bool {
  return anyAtomHas(changetype<Pattern>(pattern), MAY_END, code);
}

const MAX_LISTED: u32 = 256;
const LISTED = memory.data(MAX_LISTED * 2 + 16, 2);

/** Lists at LISTED all that the atoms with `flag` match, and gives the count: -1 if that is more than a few units. */
function listMembers(pattern: Pattern, flag: i32): i32 {
  let count: u32 = 0;
  for (let i = 0, atom = pattern.atoms; i < pattern.atomCount; i++, atom = nextAtom(atom)) {
    if (!(load<i32>(atom) & flag)) continue;
    if (load<i32>(atom) & (NEGATED | DIGITS | LETTERS | BLANKS)) return -1;
    for (let range = atom + 8; range < nextAtom(atom); range += 8) {
      for (let code = load<u32>(range); code <= load<u32>(range, 4); code++) {
        if (count >= MAX_LISTED || code >= 0xd800) return -1;
        let variant = code;
        do {
          if (!isListed(variant, count)) store<u16>(LISTED + (count++ << 1), variant);
          if (pattern.anyCase) variant = nextCaseVariant(variant);
        } while (variant !== code);
      }
    }
  }
  return count;
}

function isListed(unit: u32, count: u32): bool {
  for (let i: u32 = 0; i < count; i++) if (<u32>load<u16>(LISTED + (i << 1)) === unit) return true;
  return false;
}

/** A set made from a list has the faster kernels. */
function createEdgeSet(pattern: Pattern, backward: bool): CharSet | null {
  const count = listMembers(pattern, backward ? MAY_END : MAY_START);
  if (count >= 0) return createStringSet(LISTED, count);
  return createRuleSet(backward ? mayEnd : mayStart, changetype<usize>(pattern));
}

/** The characters that a search in one direction can skip to, made on first use. Null when memory is full. @inline */
export function edgeSet(pattern: Pattern, backward: bool): CharSet | null {
  if (backward && !pattern.lasts) pattern.lasts = createEdgeSet(pattern, true);
  if (!backward && !pattern.firsts) pattern.firsts = createEdgeSet(pattern, false);
  return backward ? pattern.lasts : pattern.firsts;
}

/** A blank pattern with room for a program of `words` i32, or null when memory is full. */
export function createPattern(words: u32): Pattern | null {
  const pattern = allocate(PROGRAM + (words << 2));
  if (pattern) memory.fill(pattern, 0, PROGRAM);
  return changetype<Pattern | null>(pattern);
}

/** Gives a written pattern its working memory. False when there is none. */
export function preparePattern(pattern: Pattern): bool {
  const size = <u32>pattern.size;
  pattern.symbolCount = 1;
  pattern.symbolLimit = min(pattern.atomCount * 4 + 16, 256);
  const zeroed = SYMBOL_OF_UNIT_BYTES + (RECENT_SYMBOLS + BUCKETS + size) * 4;
  const signatureBytes = pattern.symbolLimit * (pattern.atomCount + 1);
  // A repeat of n items makes n states of up to n threads, and they should all fit.
  const stateBytes = <u32>min<u64>(0x10000 + <u64>size * (size + pattern.symbolLimit * 16), 0x400000);
  const block = allocate(zeroed + signatureBytes + size * 4 + stateBytes + 32);
  if (!block) return false;
  memory.fill(block, 0, zeroed);
  pattern.symbolOfUnit = block;
  pattern.recentSymbols = block + SYMBOL_OF_UNIT_BYTES;
  pattern.buckets = pattern.recentSymbols + RECENT_SYMBOLS * 4;
  pattern.visited = pattern.buckets + BUCKETS * 4;
  pattern.signatures = block + zeroed;
  pattern.pending = pattern.signatures + signatureBytes;
  pattern.threads = pattern.pending + size * 2;
  pattern.states = (pattern.threads + size * 2 + 31) & ~31;
  pattern.statesTop = pattern.states;
  pattern.statesEnd = pattern.states + stateBytes;
  return true;
}

export function destroyPattern(pattern: Pattern): void {
  release(changetype<usize>(pattern.prefix));
  release(changetype<usize>(pattern.suffix));
  release(changetype<usize>(pattern.firsts));
  release(changetype<usize>(pattern.lasts));
  release(pattern.symbolOfUnit);
  release(pattern.deadEnds);
  release(changetype<usize>(pattern));
}
