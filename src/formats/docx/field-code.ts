// What the code of a field says about its text.
import { urlOf } from "../markup/instructions.js";

const MAX_LINK_CODE_LENGTH = 8192;
const BUTTON = /^\s*(?:MACROBUTTON|GOTOBUTTON)\s+\S+ ?/i;

/** The URL of a `HYPERLINK "url" \l "bookmark"` code; `""` for any other. */
export function linkOfCode(code: string): string {
  return urlOf(code.slice(0, MAX_LINK_CODE_LENGTH));
}

/** A button's code, as its command and the text that it shows; undefined for any other code. */
export function buttonOfCode(code: string): [command: string, text: string] | undefined {
  const command = BUTTON.exec(code)?.[0];
  return command === undefined ? undefined : [command, code.slice(command.length)];
}
