// The properties of a code point. A lone surrogate counts as one.
import {
  COMPLEX_CONTEXT_FLAG,
  FLAGS_FIELD,
  FOLD_FIELD,
  LETTER_FLAG,
  LOWER_FIELD,
  NUMBER_FLAG,
  TITLE_FIELD,
  TYPE1_FIELD,
  TYPE2_FIELD,
  TYPE3_FIELD,
  UPPER_FIELD,
  VARIANT_FIELD,
  WORD_CLASS_FIELD,
} from "./generated/properties";
import { recordOf } from "./records";

const C2_RIGHTTOLEFT: u32 = 2;

/** Its `C1_` bits. */
export function charType1(code: u32): u32 {
  return load<u16>(recordOf(code), TYPE1_FIELD);
}

/** Its `C2_` value. */
export function charType2(code: u32): u32 {
  return load<u8>(recordOf(code), TYPE2_FIELD);
}

/** Its `C3_` bits. */
export function charType3(code: u32): u32 {
  return load<u16>(recordOf(code), TYPE3_FIELD);
}

/** Simple case folding. No case mapping leaves its plane, so none changes a length. */
export function foldCase(code: u32): u32 {
  return code + load<u32>(recordOf(code), FOLD_FIELD);
}

/** The next in the ring of at most four code points that fold alike: `code` itself if it is alone. */
export function nextCaseVariant(code: u32): u32 {
  return code + load<u32>(recordOf(code), VARIANT_FIELD);
}

export function upperCase(code: u32): u32 {
  return code + load<u32>(recordOf(code), UPPER_FIELD);
}

export function lowerCase(code: u32): u32 {
  return code + load<u32>(recordOf(code), LOWER_FIELD);
}

export function titleCase(code: u32): u32 {
  return code + load<u32>(recordOf(code), TITLE_FIELD);
}

/** Its `WORD_` class out of context, which may be WORD_ATTACHED or WORD_APOSTROPHE. */
export function wordClassOf(code: u32): u32 {
  return load<u8>(recordOf(code), WORD_CLASS_FIELD);
}

/** @inline */
function hasFlag(code: u32, flag: u32): bool {
  return (load<u8>(recordOf(code), FLAGS_FIELD) & flag) !== 0;
}

/** General category L. */
export function isLetter(code: u32): bool {
  return hasFlag(code, LETTER_FLAG);
}

/** General category N. */
export function isNumber(code: u32): bool {
  return hasFlag(code, NUMBER_FLAG);
}

/** Bidi class R or AL. */
export function isRightToLeft(code: u32): bool {
  return charType2(code) === C2_RIGHTTOLEFT;
}

/** Line break class SA: Thai, Lao, Khmer, Burmese and the like, whose words only a dictionary finds. */
export function isComplexContext(code: u32): bool {
  return hasFlag(code, COMPLEX_CONTEXT_FLAG);
}
