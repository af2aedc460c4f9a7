import type { Converter } from "../converter.js";
import { withinMemory } from "../markup/limits.js";
import { keptAs } from "./kept.js";
import { readDocx } from "./read/document.js";
import { rewordDocx } from "./reword.js";
import { settleDocx } from "./settle/document.js";
import { writeDocx } from "./write/document.js";

/** Word's DOCX. */
export const docxConverter: Converter = {
  ...withinMemory({ read: readDocx, write: writeDocx }),
  settle: settleDocx,
  bindingOf: (retained) => keptAs("control", retained)?.binding,
  reword: rewordDocx,
};
