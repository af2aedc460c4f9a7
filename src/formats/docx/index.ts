import type { Converter } from "../converter.js";
import { withinMemory } from "../markup/limits.js";
import { readDocx } from "./read/document.js";
import { settleDocx } from "./settle/document.js";
import { writeDocx } from "./write/document.js";

/** Word's DOCX. */
export const docxConverter: Converter = { ...withinMemory({ read: readDocx, write: writeDocx }), settle: settleDocx };
