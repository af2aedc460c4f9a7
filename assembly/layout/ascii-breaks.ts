// Between two printable ASCII characters, browsers do not follow UAX #14 but an older custom, which keeps paths, URLs and
// times whole. These rules give Chromium's answer for every pair.
import { unitIn } from "./records";

const HYPHEN: u32 = 0x2d;
const QUESTION_MARK: u32 = 0x3f;
const DOLLAR: u32 = 0x24;

/** @inline */
export function isPrintableAscii(unit: u32): bool {
  return unit - 0x21 < 0x7f - 0x21;
}

/** @inline */
export function isDigit(unit: u32): bool {
  return unit - 0x30 < 10;
}

/** @inline */
function isAlphanumeric(unit: u32): bool {
  return isDigit(unit) || (unit | 0x20) - 0x61 < 26;
}

/** ( < [ { */
function opens(unit: u32): bool {
  return unit === 0x28 || unit === 0x3c || (unit | 0x20) === 0x7b;
}

/** ! ) , . / : ; ? ] } */
function closes(unit: u32): bool {
  if (unit === 0x21 || unit === 0x29 || unit === 0x2c || unit === QUESTION_MARK) return true;
  return (unit | 1) === 0x2f || (unit | 1) === 0x3b || (unit | 0x20) === 0x7d;
}

/** $ ' / @ ^ _ ` */
function clingsToBracket(unit: u32): bool {
  return unit === DOLLAR || unit === 0x27 || unit === 0x2f || unit === 0x40 || unit - 0x5e < 3;
}

/** Whether a line may end at `at`, which lies between two printable ASCII characters. */
export function breaksInAscii(text: usize, at: i32): bool {
  const unit = unitIn(text, at - 1);
  const next = unitIn(text, at);
  if (unit === QUESTION_MARK) return !closes(next) && next !== 0x22 && next !== 0x27;
  if (unit !== HYPHEN) return opens(next) && !isAlphanumeric(unit) && !opens(unit) && !clingsToBracket(unit);
  // Before a digit, it may be a minus sign.
  if (isDigit(next)) return at > 1 && isAlphanumeric(unitIn(text, at - 2));
  return !closes(next) && next !== DOLLAR;
}

/** Marks those of eight units after which `breaksInAscii` may hold, given the units that follow them. @inline */
export function mayBreakInAscii(units: v128, following: v128): v128 {
  const isAny = v128.or(i16x8.eq(units, i16x8.splat(<i16>HYPHEN)), i16x8.eq(units, i16x8.splat(<i16>QUESTION_MARK)));
  const isRound = v128.or(i16x8.eq(following, i16x8.splat(0x28)), i16x8.eq(following, i16x8.splat(0x3c)));
  return v128.or(v128.or(isAny, isRound), i16x8.eq(v128.or(following, i16x8.splat(0x20)), i16x8.splat(0x7b)));
}
