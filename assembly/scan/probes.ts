// Skipping to where a needle may start: two of its rarest units are compared at 32 positions a turn.
import { isLeadSurrogate, isTrailSurrogate } from "../buffer/characters";
import { addressIn } from "../buffer/text";
import { Tree } from "../buffer/tree";
import { nextCaseVariant } from "../unicode/properties";
import { heldSplat } from "./bits";
import { seekAhead } from "./walk";

/** A probe accepts a unit if `unit | mask === value`. The mask has the bits in which its case variants differ. */
@unmanaged
export class Probes {
  /** The first probe's index in the needle. */
  index: i32;
  /** From the first probe to the second. */
  distance: i32;
  firstMask: u32;
  firstValue: u32;
  secondMask: u32;
  secondValue: u32;
}

/** Near a chunk's edge the first probe works alone, so the two stay close. */
const MAX_DISTANCE = 24;
/** Rare units are sought no further into a needle than this. */
const MAX_SURVEYED = 4096;

/** Roughly how often each of a to z comes in 1,000 characters of European text. */
const LETTER_FREQUENCIES = memory.data<u8>([
  65, 12, 22, 34, 100, 17, 16, 45, 58, 2, 7, 33, 20, 56, 60, 15, 1, 48, 52, 70, 24, 8, 17, 2, 15, 1,
]);

function variantMask(unit: u32): u32 {
  if (isTrailSurrogate(unit)) return 0x3ff;
  let mask: u32 = 0;
  for (let other = nextCaseVariant(unit); other !== unit; other = nextCaseVariant(other)) mask |= other ^ unit;
  return mask;
}

function frequencyOf(unit: u32): i32 {
  if (unit - 0x61 < 26) return load<u8>(LETTER_FREQUENCIES + unit - 0x61);
  if (unit === 0x20 || isLeadSurrogate(unit)) return 170;
  if (unit === 0x2c || unit === 0x2e || unit === 0x0d) return 12;
  // Alphabets and kana have few letters, so each is common; Han and Hangul have thousands.
  return unit < 0x370 || unit >= 0x3400 ? 3 : 30;
}

/** The index in `[from, to)` of the unit least likely to pass by chance, given the one already chosen. */
function rarestIn(needle: usize, from: i32, to: i32, chosen: i32, anyCase: bool): i32 {
  let rarest = chosen;
  let least = i32.MAX_VALUE;
  for (let i = from; i < to; i++) {
    if (i === chosen) continue;
    const unit = <u32>load<u16>(needle + (i << 1));
    let frequency = frequencyOf(unit) + (anyCase ? <i32>popcnt(variantMask(unit)) * 4 : 0);
    if (chosen >= 0) {
      // Neighbours and repeats tend to come together, so they tell less.
      if (abs(i - chosen) === 1) frequency <<= 1;
      if (unit === load<u16>(needle + (chosen << 1))) frequency = frequency * 2 + 200;
    }
    if (frequency >= least) continue;
    least = frequency;
    rarest = i;
  }
  return rarest;
}

/** Picks the probes for the `count` units at `needle`. */
export function chooseProbes(probes: Probes, needle: usize, count: i32, anyCase: bool): void {
  const first = rarestIn(needle, 0, min(count, MAX_SURVEYED), -1, anyCase);
  const second = rarestIn(needle, max(first - MAX_DISTANCE, 0), min(first + MAX_DISTANCE, count), first, anyCase);
  const firstUnit = <u32>load<u16>(needle + (first << 1));
  const secondUnit = <u32>load<u16>(needle + (second << 1));
  probes.index = first;
  probes.distance = second - first;
  probes.firstMask = anyCase ? variantMask(firstUnit) : 0;
  probes.firstValue = firstUnit | probes.firstMask;
  probes.secondMask = anyCase ? variantMask(secondUnit) : 0;
  probes.secondValue = secondUnit | probes.secondMask;
}

/** @inline */
function accepts(units: v128, mask: v128, value: v128): v128 {
  return i16x8.eq(v128.or(units, mask), value);
}

/** How many positions the probes reject, reading blocks of 32 from `block` on: `count` or more if all. @inline */
function passRejected(probes: Probes, block: usize, backward: bool, count: i32, paired: bool): i32 {
  const mask = heldSplat(probes.firstMask);
  const value = heldSplat(probes.firstValue);
  const mask2 = heldSplat(paired ? probes.secondMask : probes.firstMask);
  const value2 = heldSplat(paired ? probes.secondValue : probes.firstValue);
  const gap = paired ? probes.distance << 1 : 0;
  const stride = backward ? -64 : 64;
  for (let passed = 0, at = block; passed < count; passed += 32, at += stride) {
    const at2 = at + gap;
    const a = v128.and(accepts(v128.load(at), mask, value), accepts(v128.load(at2), mask2, value2));
    const b = v128.and(accepts(v128.load(at, 16), mask, value), accepts(v128.load(at2, 16), mask2, value2));
    const c = v128.and(accepts(v128.load(at, 32), mask, value), accepts(v128.load(at2, 32), mask2, value2));
    const d = v128.and(accepts(v128.load(at, 48), mask, value), accepts(v128.load(at2, 48), mask2, value2));
    const lanes = i8x16.bitmask(i8x16.narrow_i16x8_s(a, b)) | (i8x16.bitmask(i8x16.narrow_i16x8_s(c, d)) << 16);
    if (lanes) return passed + (backward ? clz(lanes) : ctz(lanes));
  }
  return count;
}

/** The first (backward: last) start from `first` to `last` that the probes accept, or -1. */
export function nextCandidate(probes: Probes, text: Tree, first: i32, last: i32, backward: bool): i32 {
  const distance = probes.distance;
  let cp = (backward ? last : first) + probes.index;
  for (let left = last - first + 1; left > 0; ) {
    const chunk = seekAhead(text, cp);
    const offset = cp - text.cursorStart;
    // How far each probe is from leaving the chunk. The second may not have entered it yet, or have left already.
    const room = backward ? offset + 1 : chunk.size - offset;
    const secondRoom = backward ? room + distance : room - distance;
    const paired = secondRoom > 0 && secondRoom <= chunk.size;
    const stretch = paired ? secondRoom : secondRoom > 0 ? secondRoom - chunk.size : room;
    const count = min(min(stretch, room), left);
    const block = addressIn(chunk, backward ? offset - 31 : offset);
    const passed = min(passRejected(probes, block, backward, count, paired), count);
    cp += backward ? -passed : passed;
    if (passed < count) return cp - probes.index;
    left -= count;
  }
  return -1;
}
