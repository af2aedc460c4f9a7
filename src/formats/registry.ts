// The converters of the rich formats. `tom-engine/core` has RTF alone; `tom-engine` registers the others.
import { FORMAT_MARKDOWN, tomHTML, tomRTF } from "../constants.js";
import { TomError } from "../error.js";
import type { Retained } from "../model/retained.js";
import type { Converter } from "./converter.js";
import { addMarkdownExtensions } from "./detect.js";
import { loadRtf } from "./load-rtf.js";

/** An Outlook message wraps HTML in RTF. */
const rtfWithHtml: Converter = {
  read: (bytes, options) => loadRtf().read(bytes, { ...options, htmlConverter: converters[tomHTML] }),
  write: (content, options) => loadRtf().write(content, options),
  reword: (retained, change) => loadRtf().reword?.(retained, change) ?? retained,
};

/** Each is behind a function, so that Node can load its code at first use. */
const converters: Record<number, (() => Converter) | undefined> = {
  [tomRTF]: () => rtfWithHtml,
};

/** Makes `format` (`tomHTML`, `tomWordDocument`, `FORMAT_MARKDOWN`) readable and writable. */
export function registerConverter(format: number, converter: () => Converter): void {
  converters[format] = converter;
  if (format === FORMAT_MARKDOWN) addMarkdownExtensions();
}

/** The converter of a rich format; `E_NOTIMPL` if this bundle has none. */
export function converterFor(format: number): Converter {
  const converter = converters[format];
  if (converter) return converter();
  const name = format === tomHTML ? "HTML" : "Word";
  throw new TomError("E_NOTIMPL", `tom-engine/core leaves ${name} files out: import "tom-engine" instead`);
}

/** The converter that understands what was retained, if this bundle has it. */
export function converterOf({ format }: Retained): Converter | undefined {
  return converters[format]?.();
}

/** Whether this bundle reads and writes a rich format. */
export function hasConverter(format: number): boolean {
  return converters[format] !== undefined;
}
