// The vector path of Unicode's word breaks, in the terms of plain-text.ts. ASCII is plain, apart from CR and NUL, and
// from the ' , . : and ; that may stand inside a word, which are plain only if no word goes on after them.
import { heldSplat } from "../scan/bits";
import { keepUnits, prepareShuffles } from "../transcode/areas";
import { BLOCK_STEP, setPlainUnits, WHOLE_BLOCK } from "./plain-text";

// A byte's class is what these give for both its nibbles. From the top bit down: 0-9, A-O, P-Z and _, the letters in
// either case; ' , and . then : and ; then CR and NUL; and the space.
const BY_LOW_NIBBLE = memory.data<u8>([
  0xa3, 0xe0, 0xe0, 0xe0, 0xe0, 0xe0, 0xe0, 0xe8, 0xe0, 0xe0, 0x64, 0x44, 0x48, 0x42, 0x48, 0x50,
]);
const BY_HIGH_NIBBLE = memory.data<u8>([
  0x02, 0x00, 0x09, 0x84, 0x40, 0x30, 0x40, 0x20, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00,
]);
const INDEXES = memory.data<u16>([0, 1, 2, 3, 4, 5, 6, 7]);

/** Writes `first` plus the index of each bit set in the 8 of `mask`, then rubbish up to 8 slots. @inline */
function writePositions(output: usize, first: i32, mask: u32): usize {
  const indexes = keepUnits(v128.load(INDEXES), mask);
  v128.store(output, i32x4.add(i32x4.splat(first), i32x4.extend_low_i16x8_u(indexes)));
  v128.store(output, i32x4.add(i32x4.splat(first), i32x4.extend_high_i16x8_u(indexes)), 16);
  return output + (popcnt(mask) << 2);
}

/** `passPlainText` for words. */
export function passPlainWords(source: usize, count: i32, position: i32, target: usize, full: usize): usize {
  prepareShuffles();
  const byLow = v128.load(BY_LOW_NIBBLE);
  const byHigh = v128.load(BY_HIGH_NIBBLE);
  const nibble = heldSplat(0x0f0f);
  const toAlphanumeric = heldSplat(0x7070);
  let output = target;
  let passed = 0;
  for (; passed + BLOCK_STEP <= count && output < full; passed += BLOCK_STEP) {
    const block = source + ((<usize>passed) << 1) - 2;
    // Narrowing turns a unit beyond a byte into 255 or NUL, and neither is plain.
    const bytes = i8x16.narrow_i16x8_u(v128.load(block), v128.load(block, 16));
    const high = i8x16.swizzle(byHigh, v128.and(i16x8.shr_u(bytes, 4), nibble));
    const classes = v128.and(i8x16.swizzle(byLow, v128.and(bytes, nibble)), high);
    const alphanumerics: u32 = i8x16.bitmask(i8x16.add_sat_u(classes, toAlphanumeric));
    const joiners: u32 = i8x16.bitmask(v128.or(i16x8.shl(classes, 4), i16x8.shl(classes, 5)));
    const ordinary = i8x16.bitmask(v128.or(i16x8.shl(classes, 6), bytes)) ^ WHOLE_BLOCK;
    const spaces: u32 = i8x16.bitmask(i16x8.shl(classes, 7));
    const plain = ordinary & (~joiners | ((ordinary & ~alphanumerics) >> 1));
    const length = max(<i32>ctz(~plain) - 1, 0);
    const continuing = (alphanumerics & (alphanumerics >> 1)) | (spaces & (spaces >> 1));
    const starts = ~continuing & ((1 << length) - 1);
    // Seven and then eight, so that no more than a block's 15 slots are touched.
    output = writePositions(output, position + passed, starts & 0x7f);
    output = writePositions(output, position + passed + 7, starts >> 7);
    if (plain !== WHOLE_BLOCK) {
      passed += length;
      break;
    }
  }
  setPlainUnits(passed);
  return output;
}
