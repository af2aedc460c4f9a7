import { TextBuffer } from "../../../src/wasm/text-buffer.js";

/** A buffer holding `text`. With `random`, it is put together in pieces, so that chunks end anywhere. */
export function bufferOf(text, random) {
  const buffer = new TextBuffer();
  for (let end = text.length; end > 0; ) {
    const start = random ? Math.max(0, end - 1 - random.below(1500)) : 0;
    buffer.replace(0, 0, text.slice(start, end));
    end = start;
  }
  return buffer;
}

/** Whether `cp` is the middle of a surrogate pair. */
export function splitsPair(text, cp) {
  return cp > 0 && text.codePointAt(cp - 1) > 0xffff;
}

/** The character that holds the unit at `cp`, or "" beyond the text. */
export function characterAt(text, cp) {
  if (cp < 0 || cp >= text.length) return "";
  return String.fromCodePoint(text.codePointAt(splitsPair(text, cp) ? cp - 1 : cp));
}

/** The code of the error that `action` throws, if it does. */
export function codeThrownBy(action) {
  try {
    action();
  } catch (error) {
    return error.code ?? error;
  }
}
