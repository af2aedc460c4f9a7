// What text becomes under TOM's changeCase. Simple mappings keep every length.
import { isLeadSurrogate, isTrailSurrogate } from "../buffer/characters";
import { readText } from "../buffer/text";
import { Tree } from "../buffer/tree";
import { WINDOW } from "../memory/window";
import { TOM_SENTENCE, TOM_WORD } from "../unicode/generated/machines";
import { WORD_ATTACHED } from "../unicode/generated/properties";
import { isLetter, isNumber, lowerCase, titleCase, upperCase, wordClassOf } from "../unicode/properties";
import { skipUnits } from "./boundaries";
import { codePointAt, codePointStart, unitsIn } from "./code-points";

const LOWER_CASE = 0;
const UPPER_CASE = 1;
const TITLE_CASE = 2;
const SENTENCE_CASE = 4;
const TOGGLE_CASE = 5;

/** The bit that tells an ASCII letter's cases apart. */
const CASE_BIT: u16 = 0x20;

const UNKNOWN = -2;

/** The boundary that `hasBoundary` last found. */
let nextStart: i32 = UNKNOWN;
/** The position of the last letter or number, -1 if the story has had none, or UNKNOWN. */
let lastAlphanumeric: i32 = UNKNOWN;

/** Whether a unit starts after `from` and no later than `cp`. From call to call `from` only grows. */
function hasBoundary(text: Tree, kind: u32, from: i32, cp: i32, end: i32): bool {
  if (from < 0) return true;
  if (nextStart <= from) {
    nextStart = skipUnits(text, kind, from, 1, end);
    if (nextStart === from) nextStart = end;
  }
  return nextStart <= cp;
}

/** @inline */
function isLetterOrNumber(code: u32): bool {
  return isLetter(code) || isNumber(code);
}

/** Whether the letter or number at `cp` is its sentence's first: quotes and the like may come before it. */
function opensSentence(text: Tree, cp: i32, end: i32): bool {
  let previous = lastAlphanumeric;
  if (previous === UNKNOWN) {
    previous = codePointStart(text, cp - 1);
    while (previous >= 0 && !isLetterOrNumber(codePointAt(text, previous))) {
      previous = codePointStart(text, previous - 1);
    }
  }
  lastAlphanumeric = cp;
  return hasBoundary(text, TOM_SENTENCE, previous, cp, end);
}

function changeCharacter(text: Tree, type: i32, code: u32, cp: i32, end: i32): u32 {
  if (type === UPPER_CASE) return upperCase(code);
  const lower = lowerCase(code);
  if (type === LOWER_CASE) return lower;
  if (type === SENTENCE_CASE) return isLetterOrNumber(code) && opensSentence(text, cp, end) ? titleCase(code) : lower;
  if (type === TOGGLE_CASE) return lower !== code ? lower : upperCase(code);
  const title = titleCase(code);
  const canRise = title !== lower && wordClassOf(code) !== WORD_ATTACHED;
  return canRise && hasBoundary(text, TOM_WORD, cp - 1, cp, end) ? title : lower;
}

/** Lowers, raises or toggles eight units in place, if they are all ASCII. @inline */
function changeAsciiBlock(address: usize, type: i32): bool {
  const units = v128.load(address);
  if (v128.any_true(i16x8.shr_u(units, 7))) return false;
  const compared = type === TOGGLE_CASE ? v128.or(units, i16x8.splat(CASE_BIT)) : units;
  const flips = i16x8.lt_u(i16x8.sub(compared, i16x8.splat(type === LOWER_CASE ? 0x41 : 0x61)), i16x8.splat(26));
  v128.store(address, v128.xor(units, v128.and(flips, i16x8.splat(CASE_BIT))));
  return true;
}

/** Lowers the ASCII letters from `address` on, `count` at most, and returns how many there were. */
function lowerAsciiLetters(address: usize, count: i32): i32 {
  let done = 0;
  for (; done < count; done++) {
    const lower = <u32>load<u16>(address + ((<usize>done) << 1)) | CASE_BIT;
    if (lower - 0x61 >= 26) break;
    store<u16>(address + ((<usize>done) << 1), lower);
  }
  return done;
}

/** Puts `[start, end)` in the window, in the case that `type` names. Either end may cut a surrogate pair. */
export function readInCase(text: Tree, start: i32, end: i32, type: i32): void {
  readText(text, start, end, WINDOW);
  nextStart = UNKNOWN;
  lastAlphanumeric = UNKNOWN;
  const capitalizes = type === TITLE_CASE || type === SENTENCE_CASE;
  for (let cp = start; cp < end; ) {
    const address = WINDOW + ((<usize>(cp - start)) << 1);
    if (!capitalizes && changeAsciiBlock(address, type)) {
      cp += 8;
      continue;
    }
    const unit = <u32>load<u16>(address);
    const first = isTrailSurrogate(unit) ? codePointStart(text, cp) : cp;
    const code = first < cp || isLeadSurrogate(unit) ? codePointAt(text, first) : unit;
    const changed = changeCharacter(text, type, code, first, end);
    cp = first + unitsIn(code);
    const following = WINDOW + ((<usize>(cp - start)) << 1);
    // No mapping changes a lead surrogate. The window has room for a trail past `end`.
    store<u16>(following - 2, code > 0xffff ? 0xdc00 | (changed & 0x3ff) : changed);
    if (capitalizes && (code | CASE_BIT) - 0x61 < 26) {
      cp += lowerAsciiLetters(following, end - cp);
      lastAlphanumeric = cp - 1;
    }
  }
}
