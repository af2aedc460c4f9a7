// A file's bytes, in BYTES, to units in the window.
import { CR, LF } from "../buffer/characters";
import { setResult, WINDOW } from "../memory/window";
import { heldSplat } from "../scan/bits";
import { BYTES, keepUnits, prepareShuffles, swapBytes } from "./areas";

const REPLACEMENT: u32 = 0xfffd;
const LEAD_BYTE: u32 = 0xffff;

/** A legacy code page: the u32 code point of each byte, and of each pair as `lead << 8 | trail`. */
const CODE_TABLE: usize = memory.data(4 << 16, 16);
/** A byte for each of those codes, which is set when the code occurs. */
const SEEN_CODES: usize = memory.data(1 << 16, 16);

export function codeTableAddress(): usize {
  return CODE_TABLE;
}

export function seenCodesAddress(): usize {
  return SEEN_CODES;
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
  const x00 = heldSplat(0x0000);
  const xbf = heldSplat(0xbfbf);
  const xc0 = heldSplat(0xc0c0);
  const xd8 = heldSplat(0xd8d8);
  const xdf = heldSplat(0xdfdf);
  const xef = heldSplat(0xefef);
  const xf0 = heldSplat(0xf0f0);
  const xf8 = heldSplat(0xf8f8);
  const xfe = heldSplat(0xfefe);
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
      // Compared as signed, the bytes from 0x80 up are in order and below all of ASCII.
      const isWide = i8x16.lt_s(first, x00);
      const isLead = v128.and(i8x16.gt_s(first, xbf), isWide);
      const isTriple = v128.and(i8x16.gt_s(first, xdf), isWide);
      const upper = v128.bitselect(second, first, isTriple);
      const lower = v128.bitselect(third, second, isTriple);
      const low = v128.bitselect(v128.bitselect(i16x8.shl(upper, 6), lower, xc0), first, isWide);
      const nibbles = v128.bitselect(v128.and(i16x8.shl(first, 4), isTriple), i16x8.shr_u(upper, 2), xf0);
      const high = v128.and(nibbles, isWide);

      const plane = v128.and(high, xf8);
      const badTriple = v128.or(v128.or(i8x16.eq(plane, x00), i8x16.eq(plane, xd8)), i8x16.gt_s(first, xef));
      const bad = v128.or(v128.and(badTriple, isTriple), i8x16.eq(v128.and(first, xfe), xc0));
      const continuing = i8x16.bitmask(i8x16.lt_s(first, xc0)) | (i8x16.bitmask(i8x16.lt_s(third, xc0)) << 2);
      const awaited = (i8x16.bitmask(isLead) << 1) | (i8x16.bitmask(isTriple) << 2);
      if (((continuing ^ awaited) & (awaited | 0xffff)) | i8x16.bitmask(bad)) break;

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

    for (const stop = min(source + 16, end); source < stop; ) {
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
        }
      }
      target = putPoint(target, point);
      source = next;
    }
  }
  return finish(source, target, invalid);
}

/** Stores a code point as one unit or two, and returns the address after it. @inline */
function putPoint(target: usize, point: u32): usize {
  if (point > 0xffff) {
    store<u32>(target, (0xd7c0 + (point >> 10)) | ((0xdc00 | (point & 0x3ff)) << 16));
    return target + 4;
  }
  store<u16>(target, <u16>point);
  return target + 2;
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

/** As `decodeUtf8`, by `CODE_TABLE`. Runs of ASCII go sixteen bytes at a time. */
export function decodeLegacy(count: i32, isLast: bool): i32 {
  const end = BYTES + count;
  let source = BYTES;
  let target = WINDOW;
  let invalid = 0;
  while (source < end) {
    let code = <u32>load<u8>(source);
    if (code < 0x80 && source + 16 <= end) {
      const bytes = v128.load(source);
      const run = <usize>ctz(i8x16.bitmask(bytes) | 0x10000);
      v128.store(target, i16x8.extend_low_i8x16_u(bytes));
      v128.store(target, i16x8.extend_high_i8x16_u(bytes), 16);
      source += run;
      target += run << 1;
      continue;
    }
    let point = code < 0x80 ? code : load<u32>(code << 2, CODE_TABLE);
    source++;
    if (point === LEAD_BYTE) {
      if (source === end && !isLast) return finish(source - 1, target, invalid);
      const trail = source < end ? <u32>load<u8>(source) : 0;
      code = (code << 8) | trail;
      point = load<u32>(code << 2, CODE_TABLE);
      // An ASCII byte that makes no pair stands for itself.
      if (point !== REPLACEMENT || trail > 0x7f) source++;
    }
    store<u8>(code, 1, SEEN_CODES);
    if (point === REPLACEMENT) invalid++;
    target = putPoint(target, point);
  }
  return finish(source, target, invalid);
}

/**
 * Turns each CR LF and LF among the window's `count` units into CR, and returns how many units are left.
 * `afterCr` says that a CR came just before. Results: how many CRs there were, and how many LFs, paired or not.
 */
export function foldLineEnds(count: i32, afterCr: bool): i32 {
  prepareShuffles();
  const end = WINDOW + ((<usize>count) << 1);
  v128.store(end, i16x8.splat(0));
  const cr = heldSplat(CR);
  const lf = heldSplat(LF);
  let target = WINDOW;
  let source = WINDOW;
  let crBefore = <i32>afterCr;
  let crCount = 0;
  let lfCount = 0;
  for (; source < end; source += 16) {
    const units = v128.load(source);
    const isLf = i16x8.eq(units, lf);
    const found = i8x16.bitmask(i8x16.narrow_i16x8_s(i16x8.eq(units, cr), isLf));
    if (!found) {
      v128.store(target, units);
      target += 16;
      crBefore = 0;
      continue;
    }
    const crs = found & 0xff;
    const lfs = found >> 8;
    const kept = ~(lfs & ((crs << 1) | crBefore)) & 0xff;
    v128.store(target, keepUnits(v128.bitselect(cr, units, isLf), kept));
    target += popcnt(kept) << 1;
    crCount += popcnt(crs);
    lfCount += popcnt(lfs);
    crBefore = crs >> 7;
  }
  setResult(0, crCount);
  setResult(1, lfCount);
  return count - (<i32>(source - target) >> 1);
}
