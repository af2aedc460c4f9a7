import type { Retained } from "../../model/retained.js";
import type { Converter } from "../converter.js";
import { withinMemory } from "../markup/limits.js";
import { keptAs } from "./kept.js";
import { readDocx } from "./read/document.js";
import { rewordDocx } from "./reword.js";
import { settleDocx } from "./settle/document.js";
import { writeDocx } from "./write/document.js";

/** Date controls follow only those of their own format, since the text of one format would be misread in another. */
function bindingOf(retained: Retained): string | undefined {
  const control = keptAs("control", retained);
  if (!control?.binding) return undefined;
  const { xml } = control.markup;
  return /<w:date\b/.test(xml) ? `${control.binding}/${/<w:dateFormat [^>]*/.exec(xml)}` : control.binding;
}

/** Word's DOCX. */
export const docxConverter: Converter = {
  ...withinMemory({ read: readDocx, write: writeDocx }),
  settle: settleDocx,
  bindingOf,
  reword: rewordDocx,
};
