// Running sums of a passage's segments, with which a line's end is found by one vector search.
//
// They follow the segments in memory: where each segment starts, and then where each ends without its white space,
// in fixed point. They wrap round, since only their differences matter. Widths are rounded to the same unit, so that
// adding them one by one gives exactly the same lines.
import { BREAK, HARD, MARK, Segment, segmentAt, TABULATOR, TRIMS } from "./records";

export const UNITS_PER_PIXEL: f32 = 16384;
/** No room or width in the sums is as great. */
export const TOO_WIDE: i32 = 1 << 27;
/** Added to the end of a paragraph's last segment, and of one that is no plain word, to stop the search there. */
export const ENDS_PARAGRAPH: i32 = 1 << 29;
export const IRREGULAR: i32 = 1 << 30;
const SEARCHED = 32;

/** The size of `count` segments with their sums. */
export function summedBytes(count: i32): i32 {
  return count * <i32>offsetof<Segment>() + (count + 1 + count + SEARCHED) * 4;
}

/** @inline */
export function startsOf(segments: usize, count: i32): usize {
  return changetype<usize>(segmentAt(segments, count));
}

/** @inline */
export function endsOf(segments: usize, count: i32): usize {
  return startsOf(segments, count) + ((<usize>(count + 1)) << 2);
}

/** @inline */
export function sumAt(sums: usize, index: i32): i32 {
  return load<i32>(sums + ((<usize>index) << 2));
}

/** Copies `count` measured segments to `target`, which has `summedBytes(count)`, and adds their sums. */
export function sumSegments(source: usize, count: i32, target: usize): void {
  const starts = startsOf(target, count);
  const ends = endsOf(target, count);
  let sum = 0;
  let startsLine = true;
  for (let index = 0; index < count; index++) {
    const record = v128.load(changetype<usize>(segmentAt(source, index)));
    const scaled = f32x4.nearest(
      f32x4.mul(v128.shuffle<u32>(record, record, 2, 3, 2, 3), f32x4.splat(UNITS_PER_PIXEL)),
    );
    const rounded = f32x4.mul(scaled, f32x4.splat(1 / UNITS_PER_PIXEL));
    v128.store(changetype<usize>(segmentAt(target, index)), v128.shuffle<u32>(record, rounded, 0, 1, 4, 5));
    const fixed = i32x4.trunc_sat_f32x4_s(scaled);
    const width = i32x4.extract_lane(fixed, 0);
    const advance = i32x4.extract_lane(fixed, 1);
    const flags = <u32>i32x4.extract_lane(record, 1) & (BREAK | MARK | HARD | TABULATOR | TRIMS);
    let kind = IRREGULAR;
    if (<u32>(width | advance) < <u32>TOO_WIDE) {
      if (flags === BREAK && width > 0) kind = width;
      else if ((flags & ~BREAK) === (MARK | HARD) && (width > 0 || startsLine)) kind = width + ENDS_PARAGRAPH;
    }
    store<i32>(starts + ((<usize>index) << 2), sum);
    store<i32>(ends + ((<usize>index) << 2), sum + kind);
    sum += advance;
    startsLine = (flags & MARK) !== 0;
  }
  store<i32>(starts + ((<usize>count) << 2), sum);
}

/** A bit for each of 16 sums that is past `limit`. @inline */
function bitsPast(sums: usize, limit: v128): i32 {
  // Narrowing saturates, and so keeps the sign of each difference.
  const low = i16x8.narrow_i32x4_s(i32x4.sub(limit, v128.load(sums)), i32x4.sub(limit, v128.load(sums, 16)));
  const high = i16x8.narrow_i32x4_s(i32x4.sub(limit, v128.load(sums, 32)), i32x4.sub(limit, v128.load(sums, 48)));
  return i8x16.bitmask(i8x16.narrow_i16x8_s(low, high));
}

/** The first segment from `from` on that ends past `limit`. A passage's last segment always does. @inline */
export function firstPast(ends: usize, from: i32, limit: i32): i32 {
  const limits = i32x4.splat(limit);
  let index = from - SEARCHED;
  let bits: i32;
  do {
    index += SEARCHED;
    const at = ends + ((<usize>index) << 2);
    bits = bitsPast(at, limits) | (bitsPast(at + 64, limits) << 16);
  } while (!bits);
  return index + ctz(bits);
}
