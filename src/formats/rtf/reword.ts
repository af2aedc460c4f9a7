// The text that a kept shape shows as WordArt, which watermarks are.
import type { Retained } from "../../model/retained.js";
import { tapeOfText, textOf } from "./common/tape.js";

export function rewordRtf(retained: Retained, change: (text: string) => string): Retained {
  const data = `${retained.data}`.replace(
    /(gtextUNICODE\}\s*\{\\sv )([^{}]+)/g,
    (_, before, tape) => before + tapeOfText(change(textOf(tape))),
  );
  return { ...retained, data };
}
