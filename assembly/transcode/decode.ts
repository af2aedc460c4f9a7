// A file's bytes, in BYTES, to units in the window.
import { CR, LF } from "../buffer/characters";
import { setResult, WINDOW } from "../memory/window";
import { BYTES, keepUnits, prepareShuffles, swapBytes } from "./areas";

const REPLACEMENT: u32 = 0xfffd;

/** A bit for each byte of the form 10xxxxxx. @inline */
function continuationBits(bytes: v128): i32 {
  return i8x16.bitmask(i8x16.lt_s(bytes, i8x16.splat(-0x40)));
}

/** @inline */
function atLeast(bytes: v128, least: u8): v128 {
  return i8x16.ge_u(bytes, i8x16.splat(<i8>least));
}

/** @inline */
function masked(bytes: v128, mask: u8): v128 {
  return v128.and(bytes, i8x16.splat(<i8>mask));
}

/**
 * Decodes `count` bytes and returns the number of units. Results: the bytes used, and the invalid sequences, each of
 * which became U+FFFD by the web's rule. Unless `isLast`, a sequence that the end cuts short is left unused.
 *
 * Sixteen bytes are taken at a time. Every lane works out the unit that would start there, from its own byte and the
 * next two; a shuffle then drops the lanes that start nothing. A block with an error or a four-byte sequence in it
 * is done a byte at a time.
 */
export function decodeUtf8(count: i32, isLast: bool): i32 {
  prepareShuffles();
  const end = BYTES + count;
  let source = BYTES;
  let target = WINDOW;
  let invalid = 0;
  while (source < end) {
    while (source + 18 <= end) {
      const first = v128.load(source);
      if (!i8x16.bitmask(first)) {
        v128.store(target, i16x8.extend_low_i8x16_u(first));
        v128.store(target, i16x8.extend_high_i8x16_u(first), 16);
        source += 16;
        target += 32;
        continue;
      }
      const second = v128.load(source, 1);
      const third = v128.load(source, 2);
      const isLead = atLeast(first, 0xc0);
      const isTriple = atLeast(first, 0xe0);
      const upper = v128.bitselect(second, first, isTriple);
      const lower = v128.bitselect(third, second, isTriple);
      const low = v128.bitselect(v128.or(masked(i16x8.shl(upper, 6), 0xc0), masked(lower, 0x3f)), first, isLead);
      const top = v128.and(masked(i16x8.shl(first, 4), 0xf0), isTriple);
      const high = v128.or(v128.and(masked(i16x8.shr_u(upper, 2), 0x0f), isLead), top);

      const plane = masked(high, 0xf8);
      const overlongOrSurrogate = v128.or(i8x16.eq(plane, i8x16.splat(0)), i8x16.eq(plane, i8x16.splat(-0x28)));
      const badLead = v128.or(atLeast(first, 0xf0), i8x16.eq(masked(first, 0xfe), i8x16.splat(-0x40)));
      const continuing = continuationBits(first) | (continuationBits(third) << 2);
      const awaited = (i8x16.bitmask(isLead) << 1) | (i8x16.bitmask(isTriple) << 2);
      if ((continuing ^ awaited) & (awaited | 0xffff)) break;
      if (v128.any_true(v128.or(badLead, v128.and(overlongOrSurrogate, isTriple)))) break;

      const front = ~continuing & 0xff;
      const back = (~continuing >> 8) & 0xff;
      const frontUnits = i8x16.shuffle(low, high, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23);
      const backUnits = i8x16.shuffle(low, high, 8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31);
      v128.store(target, keepUnits(frontUnits, front));
      target += popcnt(front) << 1;
      v128.store(target, keepUnits(backUnits, back));
      target += popcnt(back) << 1;
      source += 16 + popcnt(awaited >> 16);
    }

    for (const stop = min(source + 16, end); source < stop; target += 2) {
      const lead = <u32>load<u8>(source);
      let point = lead;
      let next = source + 1;
      if (lead >= 0x80) {
        let missing = lead < 0xc2 || lead > 0xf4 ? -1 : lead < 0xe0 ? 1 : lead < 0xf0 ? 2 : 3;
        let least: u32 = lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80;
        let most: u32 = lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf;
        for (point &= 0x3f >> missing; missing > 0 && next < end; missing--, next++) {
          const byte = <u32>load<u8>(next);
          if (byte < least || byte > most) break;
          point = (point << 6) | (byte & 0x3f);
          least = 0x80;
          most = 0xbf;
        }
        if (missing > 0 && next === end && !isLast) return finish(source, target, invalid);
        if (missing) {
          point = REPLACEMENT;
          invalid++;
        } else if (point > 0xffff) {
          store<u16>(target, <u16>(0xd7c0 + (point >> 10)));
          target += 2;
          point = 0xdc00 | (point & 0x3ff);
        }
      }
      store<u16>(target, <u16>point);
      source = next;
    }
  }
  return finish(source, target, invalid);
}

function finish(source: usize, target: usize, invalid: i32): i32 {
  setResult(0, <i32>(source - BYTES));
  setResult(1, invalid);
  return <i32>(target - WINDOW) >> 1;
}

/** As `decodeUtf8`. Only a last odd byte is invalid: lone surrogates are kept. */
export function decodeUtf16(count: i32, isLast: bool, isBigEndian: bool): i32 {
  const whole = <usize>(count & ~1);
  for (let at: usize = 0; at < whole; at += 16) {
    const units = v128.load(at, BYTES);
    v128.store(at, isBigEndian ? swapBytes(units) : units, WINDOW);
  }
  const odd = isLast ? count & 1 : 0;
  store<u16>(WINDOW + whole, <u16>REPLACEMENT);
  return finish(BYTES + whole + odd, WINDOW + whole + odd * 2, odd);
}

/**
 * Turns each CR LF and LF among the window's `count` units into CR, and returns how many units are left.
 * `afterCr` says that a CR came just before. Results: how many CRs there were, and how many LFs, paired or not.
 */
export function foldLineEnds(count: i32, afterCr: bool): i32 {
  prepareShuffles();
  const end = WINDOW + ((<usize>count) << 1);
  v128.store(end, i16x8.splat(0));
  let earlierCrs = i16x8.splat(afterCr ? -1 : 0);
  let target = WINDOW;
  let source = WINDOW;
  let crCount = 0;
  let lfCount = 0;
  for (; source < end; source += 16) {
    const units = v128.load(source);
    const crs = i16x8.eq(units, i16x8.splat(CR));
    const lfs = i16x8.eq(units, i16x8.splat(LF));
    const paired = v128.and(lfs, i16x8.shuffle(earlierCrs, crs, 7, 8, 9, 10, 11, 12, 13, 14));
    const kept = ~i16x8.bitmask(paired) & 0xff;
    v128.store(target, keepUnits(v128.xor(units, v128.and(lfs, i16x8.splat(CR ^ LF))), kept));
    target += popcnt(kept) << 1;
    const both = i8x16.bitmask(i8x16.narrow_i16x8_s(crs, lfs));
    crCount += popcnt(both & 0xff);
    lfCount += popcnt(both >> 8);
    earlierCrs = crs;
  }
  setResult(0, crCount);
  setResult(1, lfCount);
  return count - (<i32>(source - target) >> 1);
}
