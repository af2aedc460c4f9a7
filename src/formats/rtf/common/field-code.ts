// The instructions of fields.
import { splitInstruction, switchArgument } from "../../markup/instructions.js";
import { fromSymbolFont, isMappedSymbolFont } from "../../symbol-fonts.js";

export const UNCHECKED = "☐";
export const CHECKED = "☒";
/** By `\fftype`. */
export const FORM_TYPES = ["text", "checkBox", "dropDown"] as const;
/** The start of a field that shows the rest of its own code. */
export const BUTTON = /^(MACRO|GOTO)BUTTON\s+\S+\s*/i;

export function hyperlinkInstruction(url: string): string {
  const quoted = (text: string) => `"${text.replace(/["\\]/g, "\\$&")}"`;
  return `HYPERLINK ${url.startsWith("#") ? `\\l ${quoted(url.slice(1))}` : quoted(url)}`;
}

/** What Word shows for a field that it stores with no result. */
export function computedText(code: string): string {
  if (BUTTON.test(code)) return code.replace(BUTTON, "");
  // A phonetic guide over its base text: EQ \o\ad(\s\up 9(guide),base).
  if (/^EQ\b/i.test(code)) return /\\s\\up ?\d+\([^()]*\)[,;]([^()]*)\)\s*$/.exec(code)?.[1] ?? "";
  if (!/^SYMBOL\b/i.test(code)) return "";
  const parts = splitInstruction(code);
  const font = switchArgument(parts, "\\f") ?? "";
  const unit = Number(parts[1]) || 0x20;
  return isMappedSymbolFont(font) ? fromSymbolFont(font, unit) : String.fromCharCode(unit);
}
