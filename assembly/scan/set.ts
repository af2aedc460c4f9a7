// Compiled character sets. A set is a bitmap of the BMP in pages of 256 units, each filled when text first needs it,
// so that making a set costs next to nothing. Its shape picks the kernel that scans for it.
import { combineSurrogates, isLeadSurrogate, isTrailSurrogate } from "../buffer/characters";
import { allocate } from "../memory/heap";
import { charType1, charType2, charType3 } from "../unicode/properties";
import { clearBit, fill256, hasBit, isSurrogate, setBit } from "./bits";

/** One to three units, none a surrogate. */
export const FEW = 0;
/** Consecutive units. It alone knows nothing of pairs. */
export const RANGE = 1;
/** ASCII only. */
export const ASCII = 2;
export const PAGED = 3;

// Maps of 256 bits follow the header. Only a PAGED set has more than the first, and ASCII keeps its members there.
/** The pages that have been filled. */
const FILLED: usize = 32;
/** The pages that may hold a member, and those that may hold a non-member. Unfilled and surrogate pages may. */
export const MAY_HAVE: usize = 64;
export const MAY_LACK: usize = 96;
/** The low bytes that members outside page 0 may have. */
export const LOW_BYTES: usize = 128;
export const PAGES: usize = 160;
/** A string's supplementary members, in an open hash table. */
const SUPPLEMENTARY: usize = PAGES + 8192;
export const ASCII_MEMBERS: usize = FILLED;

@unmanaged
export class CharSet {
  shape: i32;
  /** FEW: the units, repeated if fewer. RANGE: the first unit and how many more follow. */
  first: u32;
  second: u32;
  third: u32;
  /** PAGED: the index of a `(key, code) => bool` that decides whatever the filled pages do not. */
  rule: u32;
  key: usize;
  /** PAGED: the page besides page 0 that the kernel tests exactly. It follows the text's script. */
  hotPage: u32;
  /** The hash table's size less one; 0 for a set that a rule alone defines. */
  slotMask: u32;

  @inline at(offset: usize): usize {
    return changetype<usize>(this) + offset;
  }
}

function createSet(shape: i32, bytes: usize): CharSet | null {
  const set = changetype<CharSet | null>(allocate(bytes));
  if (set) set.shape = shape;
  return set;
}

function createPagedSet(rule: u32, key: usize, slots: u32): CharSet | null {
  const set = createSet(PAGED, SUPPLEMENTARY + (slots << 2));
  if (!set) return null;
  set.rule = rule;
  set.key = key;
  set.hotPage = 0;
  set.slotMask = max(slots, 1) - 1;
  fill256(set.at(FILLED), 0);
  fill256(set.at(MAY_LACK), -1);
  fill256(set.at(MAY_HAVE), slots ? 0 : -1);
  fill256(set.at(LOW_BYTES), slots ? 0 : -1);
  fillPage(set, 0);
  return set;
}

/** The set of the code points for which `rule(key, code)` holds, or null when memory is full. */
export function createRuleSet(rule: (key: usize, code: u32) => bool, key: usize): CharSet | null {
  return createPagedSet(rule.index, key, 0);
}

/** A string's pages start empty; the others ask the rule. */
function fillPage(set: CharSet, page: u32): void {
  fill256(set.at(PAGES + (page << 5)), 0);
  setBit(set.at(FILLED), page);
  if (set.slotMask) return;
  let members = 0;
  for (let unit = page << 8; unit >> 8 === page; unit++) {
    if (!call_indirect<bool>(set.rule, set.key, unit)) continue;
    setBit(set.at(PAGES), unit);
    members++;
  }
  if (isSurrogate(page << 8)) return;
  if (members === 0) clearBit(set.at(MAY_HAVE), page);
  if (members === 256) clearBit(set.at(MAY_LACK), page);
}

/** @inline */
function ensurePage(set: CharSet, page: u32): void {
  if (!hasBit(set.at(FILLED), page)) fillPage(set, page);
}

/** Whether a PAGED set holds a code point. @inline */
export function pagedSetHas(set: CharSet, code: u32): bool {
  if (code > 0xffff) return call_indirect<bool>(set.rule, set.key, code);
  ensurePage(set, code >> 8);
  return hasBit(set.at(PAGES), code);
}

/** Whether the set holds a code point. A RANGE does if it holds each of its units. */
export function setHas(set: CharSet, code: u32): bool {
  if (set.shape === FEW) return code === set.first || code === set.second || code === set.third;
  if (set.shape === ASCII) return code < 128 && hasBit(set.at(ASCII_MEMBERS), code);
  if (set.shape === PAGED) return pagedSetHas(set, code);
  if (code <= 0xffff) return code - set.first <= set.second;
  return setHas(set, 0xd7c0 + (code >> 10)) && setHas(set, 0xdc00 | (code & 0x3ff));
}

/** The units from `first` to `first + more`, or null when memory is full. */
export function createRangeSet(first: u32, more: u32): CharSet | null {
  const set = createSet(RANGE, offsetof<CharSet>());
  if (!set) return null;
  set.first = first;
  set.second = min(more, 0xffff - first);
  return set;
}

function hasType1(bits: usize, code: u32): bool {
  return (charType1(code) & <u32>bits) !== 0;
}

function hasType2(value: usize, code: u32): bool {
  return charType2(code) === <u32>value;
}

function hasType3(bits: usize, code: u32): bool {
  return bits ? (charType3(code) & <u32>bits) !== 0 : charType3(code) === 0;
}

/** The characters whose CT_CTYPE1, 2 or 3 type answers to `value`, or null when memory is full. */
export function createTypeSet(table: i32, value: u32): CharSet | null {
  return createRuleSet(table === 1 ? hasType1 : table === 2 ? hasType2 : hasType3, value);
}

/** Where `code` is, or belongs, in a string's hash table. */
function slotOf(set: CharSet, code: u32): usize {
  let slot = (code * 0x9e3779b1) >> clz(set.slotMask);
  let held = load<u32>(set.at(SUPPLEMENTARY + (slot << 2)));
  while (held !== 0 && held !== code) {
    slot = (slot + 1) & set.slotMask;
    held = load<u32>(set.at(SUPPLEMENTARY + (slot << 2)));
  }
  return set.at(SUPPLEMENTARY + (slot << 2));
}

function hasSupplementary(set: usize, code: u32): bool {
  return load<u32>(slotOf(changetype<CharSet>(set), code)) !== 0;
}

/** Lets the kernel stop at `unit`. */
function announce(set: CharSet, unit: u32): void {
  setBit(set.at(MAY_HAVE), unit >> 8);
  if (unit > 0xff) setBit(set.at(LOW_BYTES), unit & 0xff);
}

function createWideSet(source: usize, end: usize, leads: u32): CharSet | null {
  const slots: u32 = 2 << (32 - clz(min(leads, 0x100000)));
  const set = createPagedSet(hasSupplementary.index, 0, slots);
  if (!set) return null;
  set.key = changetype<usize>(set);
  for (let slot: u32 = 0; slot < slots; slot++) store<u32>(set.at(SUPPLEMENTARY + (slot << 2)), 0);
  for (let address = source; address < end; address += 2) {
    const unit = <u32>load<u16>(address);
    const next = <u32>load<u16>(address, 2);
    announce(set, unit);
    if (isLeadSurrogate(unit) && address + 2 < end && isTrailSurrogate(next)) {
      const code = combineSurrogates(unit, next);
      store<u32>(slotOf(set, code), code);
      announce(set, next);
      address += 2;
    } else {
      ensurePage(set, unit >> 8);
      setBit(set.at(PAGES), unit);
    }
  }
  return set;
}

/** The code points of the `count` units at `source`, or null when memory is full. */
export function createStringSet(source: usize, count: i32): CharSet | null {
  const end = source + ((<usize>count) << 1);
  let union: u32 = 0;
  let surrogates: u32 = 0;
  for (let address = source; address < end; address += 2) {
    union |= load<u16>(address);
    surrogates += <u32>isSurrogate(load<u16>(address));
  }
  const isFew = count >= 1 && count <= 3 && surrogates === 0;
  if (!isFew && union >= 128) return createWideSet(source, end, surrogates >> 1);
  const set = createSet(isFew ? FEW : ASCII, ASCII_MEMBERS + 32);
  if (!set) return null;
  if (isFew) {
    set.first = load<u16>(source);
    set.second = load<u16>(source + (count & 2));
    set.third = load<u16>(end - 2);
  } else {
    fill256(set.at(ASCII_MEMBERS), 0);
    for (let address = source; address < end; address += 2) setBit(set.at(ASCII_MEMBERS), load<u16>(address));
  }
  return set;
}
