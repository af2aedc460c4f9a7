import type { Converter } from "../converter.js";
import { readRtf } from "./read/read.js";
import { rewordRtf } from "./reword.js";
import { writeRtf } from "./write/write.js";

/** Reads and writes the Rich Text Format. */
export const rtfConverter: Converter = { read: readRtf, write: writeRtf, reword: rewordRtf };
