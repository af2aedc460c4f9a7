// TOM's word classes, in context.
import { Tree } from "../buffer/tree";
import {
  WORD_ALPHANUMERIC,
  WORD_APOSTROPHE,
  WORD_ATTACHED,
  WORD_PARAGRAPH_MARK,
  WORD_PUNCTUATION,
} from "../unicode/generated/properties";
import { isLetter, wordClassOf } from "../unicode/properties";
import { codePointAt, codePointStart } from "./code-points";

/** The start of the character at `cp` or, if that is a combining mark, of what it is attached to. -1 if none. */
function baseAt(text: Tree, cp: i32): i32 {
  let base = codePointStart(text, cp);
  while (base >= 0 && wordClassOf(codePointAt(text, base)) === WORD_ATTACHED) base = codePointStart(text, base - 1);
  return base;
}

/**
 * The class of the character that holds `cp`: never WORD_ATTACHED or WORD_APOSTROPHE. Beyond the text's edges it is
 * WORD_PARAGRAPH_MARK. The cost grows with the combining marks before `cp`.
 */
export function wordClassAt(text: Tree, cp: i32): u32 {
  const base = cp < text.size ? baseAt(text, cp) : -1;
  if (base < 0) return WORD_PARAGRAPH_MARK;
  const wordClass = wordClassOf(codePointAt(text, base));
  if (wordClass !== WORD_APOSTROPHE) return wordClass;
  if (base + 1 === text.size || !isLetter(codePointAt(text, base + 1))) return WORD_PUNCTUATION;
  const before = baseAt(text, base - 1);
  return before >= 0 && isLetter(codePointAt(text, before)) ? WORD_ALPHANUMERIC : WORD_PUNCTUATION;
}

/** Whether the character that holds `cp` is alphanumeric. False beyond the text's edges. @inline */
export function isAlphanumericAt(text: Tree, cp: i32): bool {
  return wordClassAt(text, cp) === WORD_ALPHANUMERIC;
}
