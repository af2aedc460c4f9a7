import { runJob } from "../../../src/formats/converter.js";
import { rtfConverter } from "../../../src/formats/rtf/index.js";
import { charFormats } from "../../../src/model/char-format.js";

export const READ_OPTIONS = { codePage: 0, ansiCodePage: 1252, defaultChar: charFormats.default };

/** Reads bytes, or a string whose characters are bytes. */
export function read(source, options) {
  const bytes = typeof source === "string" ? Buffer.from(source, "latin1") : source;
  return runJob(rtfConverter.read(bytes, { ...READ_OPTIONS, ...options }));
}

export function write(fragment, codePage = 0) {
  return rtfConverter.write({ fragment }, { codePage, bom: false });
}
