// The breaker's vector paths. For each kind that has one, some units are plain: after a plain unit the machine's state
// depends on that unit alone, and whether the next plain one starts a segment depends on just the two.
//
// A block is 16 units, of which the first has been read already. Masks have a bit for each unit.
import { CELL_MARK, CR, LF, SPACE, TAB } from "../buffer/characters";
import { GRAPHEME, SENTENCE, TOM_WORD } from "./generated/machines";

export const BLOCK_STEP: i32 = 15;
export const WHOLE_BLOCK: u32 = 0xffff;

/** How many units the last vector path passed. */
export let plainUnits: i32 = 0;

/** @inline */
export function setPlainUnits(count: i32): void {
  plainUnits = count;
}

/** @inline */
function unitsWithin(units: v128, first: u16, last: u16): v128 {
  return i16x8.le_u(i16x8.sub(units, i16x8.splat(first)), i16x8.splat(last - first));
}

/** @inline */
function bytesWithin(bytes: v128, first: u16, last: u16): v128 {
  return i8x16.le_u(i8x16.sub(bytes, i8x16.splat(<i8>first)), i8x16.splat(<i8>(last - first)));
}

/** @inline */
function bytesEqual(bytes: v128, value: u16): v128 {
  return i8x16.eq(bytes, i8x16.splat(<i8>value));
}

/** @inline */
function maskOf(low: v128, high: v128): u32 {
  return i8x16.bitmask(i8x16.narrow_i16x8_s(low, high));
}

/** One byte for each unit, with the top bit set for all that are not ASCII. @inline */
function narrow(low: v128, high: v128): v128 {
  const ceiling = i16x8.splat(0xff);
  return i8x16.narrow_i16x8_u(i16x8.min_u(low, ceiling), i16x8.min_u(high, ceiling));
}

/** Latin, Greek and Cyrillic, Hebrew and Arabic letters, common punctuation, kana, Han and fullwidth forms. @inline */
function standsAlone(units: v128): v128 {
  const latin = v128.andnot(unitsWithin(units, 0, 0x2ff), i16x8.eq(units, i16x8.splat(CR)));
  const alphabets = v128.or(unitsWithin(units, 0x370, 0x482), unitsWithin(units, 0x2010, 0x2064));
  const semitic = v128.or(unitsWithin(units, 0x5d0, 0x5f4), unitsWithin(units, 0x61b, 0x64a));
  const kana = v128.or(unitsWithin(units, 0x3000, 0x3029), unitsWithin(units, 0x3041, 0x3098));
  const han = v128.or(unitsWithin(units, 0x309b, 0x9fff), unitsWithin(units, 0xff01, 0xff9d));
  return v128.or(v128.or(v128.or(latin, alphabets), semitic), v128.or(kana, han));
}

/** The stops that need no space, and surrogates, which a block must not cut. @inline */
function interruptsTomSentence(units: v128): v128 {
  const stops = v128.or(i16x8.eq(units, i16x8.splat(0x3002)), i16x8.eq(units, i16x8.splat(0x964)));
  const fullwidth = v128.or(unitsWithin(units, 0xff01, 0xff01), unitsWithin(units, 0xff1f, 0xff1f));
  return v128.or(v128.or(stops, fullwidth), unitsWithin(units, 0xd800, 0xdfff));
}

/** @inline */
function plainMask(kind: u32, low: v128, high: v128): u32 {
  if (kind === GRAPHEME) return maskOf(standsAlone(low), standsAlone(high));
  const bytes = narrow(low, high);
  if (kind === TOM_WORD) return i8x16.bitmask(v128.or(bytes, bytesEqual(bytes, 0x27))) ^ WHOLE_BLOCK;
  const stops = v128.or(v128.or(bytesEqual(bytes, 0x2e), bytesEqual(bytes, 0x3f)), bytesEqual(bytes, 0x21));
  const others =
    kind === SENTENCE
      ? i8x16.bitmask(v128.or(bytes, bytesWithin(bytes, LF, CR)))
      : maskOf(interruptsTomSentence(low), interruptsTomSentence(high));
  return (i8x16.bitmask(stops) | others) ^ WHOLE_BLOCK;
}

/** Where a tomWord starts, in ASCII without apostrophes. @inline */
function wordStartMask(bytes: v128): u32 {
  const letters = bytesWithin(v128.or(bytes, i8x16.splat(0x20)), 0x61, 0x7a);
  const alphanumerics = i8x16.bitmask(
    v128.or(letters, v128.or(bytesWithin(bytes, 0x30, 0x39), bytesEqual(bytes, 0x5f))),
  );
  const blanks = i8x16.bitmask(v128.or(bytesEqual(bytes, SPACE), bytesEqual(bytes, TAB)));
  const marks = i8x16.bitmask(v128.or(bytesWithin(bytes, LF, CR), bytesEqual(bytes, CELL_MARK)));
  const punctuation = ~(alphanumerics | blanks | marks);
  const withinPairs = (i8x16.bitmask(bytesEqual(bytes, CR)) << 1) & i8x16.bitmask(bytesEqual(bytes, LF));
  const classChanges = (alphanumerics & ~(alphanumerics << 1)) | (punctuation & ~(punctuation << 1));
  return (classChanges | marks | (marks << 1)) & ~withinPairs;
}

/** Writes 15 consecutive positions. @inline */
function writeEveryPosition(output: usize, first: i32): void {
  const positions = i32x4.add(i32x4.splat(first), i32x4(0, 1, 2, 3));
  v128.store(output, positions);
  v128.store(output, i32x4.add(positions, i32x4.splat(4)), 16);
  v128.store(output, i32x4.add(positions, i32x4.splat(8)), 32);
  v128.store(output, i32x4.add(positions, i32x4.splat(11)), 44);
}

/**
 * Passes the plain units at `source`, of `count` at most, if the unit before them is plain too. It writes their breaks
 * from `target` on, stopping soon after `full`, and returns where they end. `position` is that of the first unit.
 */
export function passPlainText(kind: u32, source: usize, count: i32, position: i32, target: usize, full: usize): usize {
  let output = target;
  let passed = 0;
  for (; passed + BLOCK_STEP <= count && output < full; passed += BLOCK_STEP) {
    const block = source + ((<usize>passed) << 1) - 2;
    const low = v128.load(block);
    const high = v128.load(block, 16);
    const plain = plainMask(kind, low, high);
    const length = max(<i32>ctz(~plain) - 1, 0);
    if (kind === GRAPHEME) {
      writeEveryPosition(output, position + passed);
      output += (<usize>length) << 2;
    } else if (kind === TOM_WORD) {
      for (let starts = (wordStartMask(narrow(low, high)) >> 1) & ((1 << length) - 1); starts; starts &= starts - 1) {
        store<i32>(output, position + passed + ctz(starts));
        output += 4;
      }
    }
    if (plain !== WHOLE_BLOCK) {
      passed += length;
      break;
    }
  }
  plainUnits = passed;
  return output;
}
