import type { Converter } from "../converter.js";
import { readRtf } from "./read.js";
import { writeRtf } from "./write.js";

/** Reads and writes the Rich Text Format. */
export const rtfConverter: Converter = { read: readRtf, write: writeRtf };
