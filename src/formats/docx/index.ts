import type { Converter } from "../converter.js";
import { withinMemory } from "../markup/limits.js";
import { readDocx } from "./reader.js";
import { writeDocx } from "./writer.js";

/** Word's DOCX. */
export const docxConverter: Converter = withinMemory({ read: readDocx, write: writeDocx });
