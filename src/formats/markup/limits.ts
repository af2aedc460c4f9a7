import { TomError } from "../../error.js";
import type { Converter } from "../converter.js";

/** How deep elements may nest. */
export const MAX_ELEMENT_DEPTH = 512;
/** How many units or bytes are parsed between two reports of progress. */
export const PARSE_STEP = 1 << 16;

export function pastLimit(reason: string): TomError {
  return new TomError("STG_E_DOCFILETOOLARGE", reason);
}

/** The engine's own limits on strings, arrays and maps show as a `RangeError`. */
function asTomError(error: unknown): unknown {
  if (!(error instanceof RangeError)) return error;
  return new TomError("E_OUTOFMEMORY", `the document does not fit in memory: ${error.message}`, { cause: error });
}

/** A converter that reports running out of memory as a `TomError`. */
export function withinMemory({ read, write }: Converter): Converter {
  return {
    *read(bytes, options) {
      try {
        return yield* read(bytes, options);
      } catch (error) {
        throw asTomError(error);
      }
    },
    write(content, options) {
      try {
        return write(content, options);
      } catch (error) {
        throw asTomError(error);
      }
    },
  };
}
