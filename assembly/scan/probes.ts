// Skipping to where a needle may start: two of its rarest units are compared at 32 positions a turn, and a third
// wherever both agree.
import { combineSurrogates, isLeadSurrogate, isTrailSurrogate } from "../buffer/characters";
import { addressIn, unitsOf } from "../buffer/text";
import { Leaf, Tree } from "../buffer/tree";
import { nextCaseVariant } from "../unicode/properties";
import { heldSplat } from "./bits";
import { keepLoaded, prefetchDistance, seekAhead } from "./walk";

/**
 * A probe is a mask in its high half and a value in its low, and accepts a unit if `unit | mask` is the value.
 * The mask has the bits in which case variants differ.
 */
@unmanaged
export class Probes {
  first: u32;
  second: u32;
  third: u32;
  /** The first probe's index in the needle, and how far the others are from it. */
  index: i32;
  secondDistance: i32;
  thirdDistance: i32;
}

/** Near a chunk's edge the first probe works alone, so the others stay close. */
const MAX_DISTANCE = 24;
/** Rare units are sought no further into a needle than this. */
const MAX_SURVEYED = 4096;

/** Roughly how often each of a to z comes in 1,000 characters of European text. */
const LETTER_FREQUENCIES = memory.data<u8>([
  65, 12, 22, 34, 100, 17, 16, 45, 58, 2, 7, 33, 20, 56, 60, 15, 1, 48, 52, 70, 24, 8, 17, 2, 15, 1,
]);

/** The bits in which the needle's unit at `index` differs among its character's case variants. */
function variantMask(needle: usize, index: i32): u32 {
  let code = <u32>load<u16>(needle + (index << 1));
  if (isTrailSurrogate(code)) {
    // One that opens the needle may end any pair.
    if (index === 0) return 0x3ff;
    const lead = <u32>load<u16>(needle + ((index - 1) << 1));
    if (isLeadSurrogate(lead)) code = combineSurrogates(lead, code);
  }
  let mask: u32 = 0;
  for (let other = nextCaseVariant(code); other !== code; other = nextCaseVariant(other)) mask |= other ^ code;
  return mask;
}

function probeFor(needle: usize, index: i32, anyCase: bool): u32 {
  const mask = anyCase ? variantMask(needle, index) : 0;
  return (mask << 16) | mask | load<u16>(needle + (index << 1));
}

function frequencyOf(unit: u32): i32 {
  if (unit - 0x61 < 26) return load<u8>(LETTER_FREQUENCIES + unit - 0x61);
  if (unit === 0x20 || isLeadSurrogate(unit)) return 170;
  if (unit === 0x2c || unit === 0x2e || unit === 0x0d) return 12;
  // Alphabets and kana have few letters, so each is common; Han and Hangul have thousands.
  return unit < 0x370 || unit >= 0x3400 ? 3 : 30;
}

/** A wide mask lets strangers through, and one that reaches beyond a byte (for ſ or K) bars the faster loop. */
function maskPenalty(unit: u32, mask: u32): i32 {
  return <i32>popcnt(mask) * 4 + (unit < 0x100 && mask >= 0x100 ? 40 : 0);
}

/** The index in `[from, to)` of the unit least likely to pass by chance, given those already chosen. */
function rarestIn(needle: usize, from: i32, to: i32, chosen: i32, alsoChosen: i32, anyCase: bool): i32 {
  let rarest = chosen;
  let least = i32.MAX_VALUE;
  for (let i = from; i < to; i++) {
    if (i === chosen || i === alsoChosen) continue;
    const unit = <u32>load<u16>(needle + (i << 1));
    let frequency = frequencyOf(unit) + (anyCase ? maskPenalty(unit, variantMask(needle, i)) : 0);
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
  const first = rarestIn(needle, 0, min(count, MAX_SURVEYED), -1, -1, anyCase);
  const from = max(first - MAX_DISTANCE, 0);
  const to = min(first + MAX_DISTANCE, count);
  const second = rarestIn(needle, from, to, first, first, anyCase);
  const third = rarestIn(needle, from, to, first, second, anyCase);
  probes.index = first;
  probes.secondDistance = second - first;
  probes.thirdDistance = third - first;
  probes.first = probeFor(needle, first, anyCase);
  probes.second = probeFor(needle, second, anyCase);
  probes.third = probeFor(needle, third, anyCase);
}

/** A lane of 8 bits for each of the 16 units at `at`: whether the probe accepts it. @inline */
function accepts(at: usize, mask: v128, value: v128, inBytes: bool): v128 {
  const lower = v128.load(at);
  const upper = v128.load(at, 16);
  if (inBytes) return i8x16.eq(v128.or(i8x16.narrow_i16x8_u(lower, upper), mask), value);
  return i8x16.narrow_i16x8_s(i16x8.eq(v128.or(lower, mask), value), i16x8.eq(v128.or(upper, mask), value));
}

/**
 * How many positions from `offset` on the probes reject: `count` or more if all. `inBytes` halves the work by
 * narrowing the text first, which keeps every unit below 256. @inline
 */
function passRejected(
  probes: Probes,
  chunk: Leaf,
  offset: i32,
  count: i32,
  backward: bool,
  paired: bool,
  inBytes: bool,
): i32 {
  const spread: u32 = inBytes ? 0x101 : 1;
  const second = paired ? probes.second : probes.first;
  const mask = heldSplat((probes.first >> 16) * spread);
  const value = heldSplat((probes.first & 0xffff) * spread);
  const mask2 = heldSplat((second >> 16) * spread);
  const value2 = heldSplat((second & 0xffff) * spread);
  const gap = paired ? probes.secondDistance << 1 : 0;
  const stride = backward ? -64 : 64;
  let at = addressIn(chunk, backward ? offset - 31 : offset);
  const ahead = prefetchDistance(at, backward);
  let loaded = 0;
  for (let passed = 0; passed < count; passed += 32, at += stride) {
    loaded += load<i32>(at + ahead);
    const lower = v128.and(accepts(at, mask, value, inBytes), accepts(at + gap, mask2, value2, inBytes));
    const upper = v128.and(accepts(at + 32, mask, value, inBytes), accepts(at + gap + 32, mask2, value2, inBytes));
    if (!i8x16.bitmask(v128.or(lower, upper))) continue;
    for (let lanes = i8x16.bitmask(lower) | (i8x16.bitmask(upper) << 16); lanes; ) {
      const lane = backward ? 31 - clz(lanes) : ctz(lanes);
      const third = at + ((lane + probes.thirdDistance) << 1);
      const isInChunk = third - unitsOf(chunk) < <usize>(chunk.size << 1);
      if (!isInChunk || (<u32>load<u16>(third) | (probes.third >> 16)) === (probes.third & 0xffff)) {
        return passed + (backward ? 31 - lane : lane);
      }
      lanes ^= 1 << lane;
    }
  }
  keepLoaded(loaded);
  return count;
}

/** The first (backward: last) start from `first` to `last` that the probes accept, or -1. */
export function nextCandidate(probes: Probes, text: Tree, first: i32, last: i32, backward: bool): i32 {
  const distance = probes.secondDistance;
  const inBytes = ((probes.first | probes.second) & 0xff00) === 0;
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
    const rejected = inBytes
      ? passRejected(probes, chunk, offset, count, backward, paired, true)
      : passRejected(probes, chunk, offset, count, backward, paired, false);
    const passed = min(rejected, count);
    cp += backward ? -passed : passed;
    if (passed < count) return cp - probes.index;
    left -= count;
  }
  return -1;
}
