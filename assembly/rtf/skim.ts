// Skims the bulk of an RTF file: text, escapes, groups, paragraph marks and formatting. It knows nothing of what
// formatting means. The facade numbers the states that a group can be in, and teaches each step from one to another
// the first time that it comes up. At anything else the skim stops, and the facade reads that token itself.
//
// A character state's number ends in the slot of its code page (7 bits) and its \uc (3 bits).
// A paragraph state's is odd if such a paragraph is in no list or table.
import { setResult, WINDOW, WINDOW_UNITS } from "../memory/window";

/** What a control word is. 0 is one to ignore, and from 9 up it stands for that code unit. */
const CHAR_WORD = 1;
const PARA_WORD = 2;
const OTHER_WORD = 3;
const PAR = 4;
const UNICODE = 5;

const BACKSLASH = 0x5c;
const OPEN = 0x7b;
const CLOSE = 0x7d;
const QUOTE = 0x27;
const CR = 0x0d;
const LF = 0x0a;
const PARAGRAPH_SEPARATOR = 0x2029;
const LEAD_BYTE = 0xffff;
const UNDECODABLE = 0xfffd;
const MAX_DEPTH = 64;
const STEP_SLOTS = 4096;

/** A piece of the file, as long as the window at most, then a 0. No byte makes more than a unit of text. */
const INPUT: usize = memory.data(WINDOW_UNITS + 32, 16);
/** Pairs of i32: a state, and where in the text it starts (characters) or ends (whole paragraphs). */
const CHAR_RUNS: usize = memory.data(WINDOW_UNITS * 4 + 16, 16);
const PARA_RUNS: usize = memory.data(WINDOW_UNITS * 4 + 16, 16);
/** The two states outside each group that the skim has opened. */
const STACK: usize = memory.data(MAX_DEPTH * 8, 16);
/** The address of each slot's decoding table, of u16; 0 until the facade has needed that code page. */
const PAGES: usize = memory.data(128 * 4, 16);
/** A hash table of steps, each four i32: the state before, the word, its parameter, the state after. */
const STEPS: usize = memory.data(STEP_SLOTS * 16, 16);

let trie: usize = 0;
let kinds: usize = 0;
let stepCount = 0;
/** The free slot of the step at which the last skim stopped, and that step's word. */
let missedSlot: usize = 0;
let missedWord = 0;
/** Where the last `readByte` ended. */
let afterByte: usize = 0;

/** The address of the input, the two lists of runs, the stack or the pages, for `index` 0 to 4. */
export function rtfArea(index: i32): usize {
  return index === 0 ? INPUT : index === 1 ? CHAR_RUNS : index === 2 ? PARA_RUNS : index === 3 ? STACK : PAGES;
}

/** Names the dictionary: its trie of u16, 26 to a node, and the u16 kind of each node. */
export function rtfUse(trieAddress: usize, kindsAddress: usize): void {
  trie = trieAddress;
  kinds = kindsAddress;
}

export function rtfForget(): void {
  if (stepCount > 0) memory.fill(STEPS, 0, STEP_SLOTS * 16);
  stepCount = 0;
}

/** Teaches the state that the word at which the last skim stopped leads to. */
export function rtfLearn(state: i32): void {
  store<i32>(missedSlot, missedWord, 4);
  store<i32>(missedSlot, state, 12);
  if (++stepCount > STEP_SLOTS / 2) rtfForget();
}

/** The state after a word, or -1 if it has yet to be taught. */
function step(state: i32, word: i32, value: i32): i32 {
  let index = (((state * 0x2c1b3c6d) ^ (word * 0x297a2d39) ^ (value * 0x1b873593)) * 0x61c88647) >>> 20;
  while (true) {
    const slot = STEPS + ((<usize>(index++ & (STEP_SLOTS - 1))) << 4);
    const known = load<i32>(slot, 4);
    if (known === word && load<i32>(slot) === state && load<i32>(slot, 8) === value) return load<i32>(slot, 12);
    if (known === 0) {
      store<i32>(slot, state);
      store<i32>(slot, value, 8);
      missedSlot = slot;
      missedWord = word;
      return -1;
    }
  }
}

/** 0 to 25 for a letter, in either case; more for any other byte. @inline */
function letterAt(at: usize): u32 {
  return (<u32>load<u8>(at) | 0x20) - 0x61;
}

/** @inline */
function digitAt(at: usize): u32 {
  return <u32>load<u8>(at) - 0x30;
}

/** A hexadecimal digit's value; negative for any other byte. @inline */
function hexValue(byte: i32): i32 {
  return <u32>(byte - 0x30) < 10 ? byte - 0x30 : <u32>((byte | 0x20) - 0x61) < 6 ? (byte | 0x20) - 0x57 : -1;
}

/** The byte of text at `at`, bare or as `\'hh`; negative if something else is there. */
function readByte(at: usize): i32 {
  const byte = <i32>load<u8>(at);
  afterByte = at + 1;
  if (byte !== BACKSLASH) return byte < 0x20 || byte === OPEN || byte === CLOSE ? -1 : byte;
  afterByte = at + 4;
  return load<u8>(at, 1) === QUOTE ? (hexValue(load<u8>(at, 2)) << 4) | hexValue(load<u8>(at, 3)) : -1;
}

/** The unit of the one or two bytes of text at `at`, or a negative number to leave them to the facade. */
function readCharacter(at: usize, state: i32): i32 {
  const byte = readByte(at);
  if (byte < 0x80) return byte;
  const table = <usize>load<u32>(PAGES + (((state >> 3) & 127) << 2));
  if (table === 0) return -1;
  let unit = <i32>load<u16>(table + (byte << 1));
  if (unit === LEAD_BYTE) {
    // A bare byte after an escaped one may be UTF-8.
    const trail = load<u8>(at) === BACKSLASH && load<u8>(afterByte) > 0x7f ? -1 : readByte(afterByte);
    unit = trail < 0 ? UNDECODABLE : <i32>load<u16>(table + (((byte << 8) | trail) << 1));
  }
  return unit === UNDECODABLE ? -1 : unit;
}

/** The same for two or three bytes of UTF-8. */
function readUtf8(at: usize): i32 {
  const bytes = load<i32>(at);
  const two = ((bytes & 0x1f) << 6) | ((bytes >> 8) & 0x3f);
  const three = ((two & 0x3ff) << 6) | ((bytes >> 16) & 0x3f);
  afterByte = at + ((bytes & 0x20) === 0 ? 2 : 3);
  if ((bytes & 0xc0e0) === 0x80c0) return two < 0x80 ? -1 : two;
  return (bytes & 0xc0c0f0) !== 0x8080e0 || three < 0x800 || (three & 0xf800) === 0xd800 ? -1 : three;
}

/** Copies the printable ASCII at `at` to `out` as units, sixteen at a time, and returns how much there was. @inline */
function copyAscii(at: usize, out: usize): usize {
  let count: usize = 0;
  while (true) {
    const bytes = v128.load(at + count);
    v128.store(out + count * 2, i16x8.extend_low_i8x16_u(bytes));
    v128.store(out + count * 2, i16x8.extend_high_i8x16_u(bytes), 16);
    const braces = v128.or(i8x16.eq(bytes, i8x16.splat(<i8>OPEN)), i8x16.eq(bytes, i8x16.splat(<i8>CLOSE)));
    const others = v128.or(i8x16.eq(bytes, i8x16.splat(<i8>BACKSLASH)), i8x16.lt_s(bytes, i8x16.splat(0x20)));
    const stops = i8x16.bitmask(v128.or(braces, others));
    if (stops !== 0) return count + <usize>ctz(stops);
    count += 16;
  }
}

/**
 * Skims the input from `from`, puts the text in the window, and returns where it stopped. Unless `endsParagraphs`,
 * it stops at a paragraph's end, and while `isUtf8` is negative, at a bare byte outside ASCII.
 *
 * The results are: the text's length, the numbers of character and paragraph runs, the groups left open, the two
 * states, the paragraph state at the last text, and the kind of a word to be taught.
 */
export function rtfSkim(from: i32, charState: i32, paraState: i32, endsParagraphs: bool, isUtf8: i32): i32 {
  let at = INPUT + <usize>from;
  let length = 0;
  let charRun = CHAR_RUNS;
  let paraRun = PARA_RUNS;
  let stack = STACK;
  let runState = -1;
  let textParaState = paraState;
  let missed = 0;
  while (true) {
    const byte = <i32>load<u8>(at);
    const out = WINDOW + ((<usize>length) << 1);
    let next = at + 1;
    let unit = -1;
    let count = 1;
    let endsParagraph = false;
    if (byte === BACKSLASH) {
      const symbol = <i32>load<u8>(next);
      if (letterAt(next) < 26) {
        let node: usize = 1;
        for (; letterAt(next) < 26; next++) node = load<u16>(trie + ((node * 26 + letterAt(next)) << 1));
        const digits = load<u8>(next) === 0x2d ? next + 1 : next;
        let after = digits;
        let value = 0;
        for (; digitAt(after) < 10; after++) value = value * 10 + digitAt(after);
        if (load<u8>(after) === 0) break;
        if (digits > next) value = -value;
        if (after > digits) next = after;
        if (load<u8>(next) === 0x20) next++;
        const kind = <i32>load<u16>(kinds + (node << 1));
        if (kind === OTHER_WORD) break;
        if (kind < OTHER_WORD) {
          if (kind !== 0) {
            const state = step(kind === CHAR_WORD ? charState : paraState, <i32>node * 2 + i32(after > digits), value);
            if (state < 0) {
              missed = kind;
              break;
            }
            if (kind === PARA_WORD) paraState = state;
            else charState = state;
          }
          at = next;
          continue;
        }
        endsParagraph = kind === PAR;
        unit = kind;
        if (kind === UNICODE) {
          unit = value > 0xffff ? -1 : value & 0xffff;
          for (let left = charState & 7; left > 0 && unit >= 0; left--) {
            if (readByte(next) < 0 || load<u8>(next) > 0x7f) unit = -1;
            next = afterByte;
          }
          if (unit < 0x20) break;
        }
      } else if (symbol === QUOTE) {
        unit = readCharacter(at, charState);
        next = afterByte;
        if (unit < 0x20) break;
      } else {
        endsParagraph = symbol === CR || symbol === LF;
        if (!endsParagraph && symbol !== BACKSLASH && symbol !== OPEN && symbol !== CLOSE) break;
        unit = symbol;
        next++;
      }
    } else if (byte === OPEN) {
      if (stack === STACK + MAX_DEPTH * 8) break;
      store<i32>(stack, charState);
      store<i32>(stack, paraState, 4);
      stack += 8;
      at = next;
      continue;
    } else if (byte === CLOSE) {
      if (stack === STACK) break;
      stack -= 8;
      charState = load<i32>(stack);
      paraState = load<i32>(stack, 4);
      at = next;
      continue;
    } else if (byte === CR || byte === LF) {
      at = next;
      continue;
    } else if (byte > 0x7f) {
      unit = isUtf8 < 0 ? -1 : isUtf8 ? readUtf8(at) : readCharacter(at, charState);
      next = afterByte;
      if (unit < 0) break;
    } else if (byte === 0x09) unit = byte;
    else if (byte < 0x20) break;
    else {
      count = <i32>copyAscii(at, out);
      next = at + <usize>count;
    }

    if (endsParagraph) {
      if (!endsParagraphs || (paraState & 1) === 0) break;
      if (paraRun === PARA_RUNS || load<i32>(paraRun - 8) !== paraState) paraRun += 8;
      store<i32>(paraRun - 8, paraState);
      store<i32>(paraRun - 4, length + 1);
      unit = CR;
    } else if ((unit | 1) === PARAGRAPH_SEPARATOR) break; // Or the line separator, U+2028.
    if (unit >= 0) store<u16>(out, <u16>unit);
    if (charState !== runState) {
      runState = charState;
      store<i32>(charRun, charState);
      store<i32>(charRun, length, 4);
      charRun += 8;
    }
    textParaState = paraState;
    length += count;
    at = next;
  }
  setResult(0, length);
  setResult(1, <i32>((charRun - CHAR_RUNS) >> 3));
  setResult(2, <i32>((paraRun - PARA_RUNS) >> 3));
  setResult(3, <i32>((stack - STACK) >> 3));
  setResult(4, charState);
  setResult(5, paraState);
  setResult(6, textParaState);
  setResult(7, missed);
  return <i32>(at - INPUT);
}
