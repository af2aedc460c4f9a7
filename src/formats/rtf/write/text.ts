// Text as it was read, where the model holds the nearest thing that it has.
import type { CharFormat } from "../../../model/char-format.js";
import { fromSymbolFont, isMappedSymbolFont } from "../../symbol-fonts.js";
import { hexEscape, noteOf, SYMBOL_FONT, tapeIn } from "../common/tape.js";
import { VARIANT_WORDS } from "../common/vocabulary.js";
import type { Output } from "./output.js";

/** The code of each character that a symbol font has, by the font's name. */
const codesByFont = new Map<string, Map<string, number>>();

function codesOf(font: string): Map<string, number> {
  const codes = codesByFont.get(font) ?? new Map<string, number>();
  if (codes.size === 0) for (let code = 0xff; code >= 0x20; code--) codes.set(fromSymbolFont(font, code), code);
  codesByFont.set(font, codes);
  return codes;
}

function symbolFontOf({ retained }: CharFormat): string {
  const font = noteOf(retained, "f")?.replaceAll("_", " ") ?? "";
  return font && isMappedSymbolFont(font) ? font : "";
}

/** The word for the symbol font that text was read in, if it was in one. */
export function symbolFontWord(out: Output, format: CharFormat): string {
  const font = symbolFontOf(format);
  return font && `\\f${out.font(font + SYMBOL_FONT)}`;
}

/** Escaped text, in the symbol font and with the kinds of tab and break that its format notes. */
export function textIn(out: Output, text: string, format: CharFormat): string {
  const tape = tapeIn(format.retained);
  const { variant } = format;
  if (!variant && !/:\S/.test(tape)) return out.escape(text);
  const font = symbolFontOf(format);
  const wordFor = (usual: string) =>
    noteOf(tape, usual) ??
    (variant.endsWith("Tab") === (usual === "tab") ? VARIANT_WORDS[variant] : undefined) ??
    usual;
  return text.replace(/./gsu, (character) => {
    const code = font && codesOf(font).get(character);
    const rtf = code
      ? hexEscape(code)
      : out.escape(character).replace(/^\\(tab|line) /, (_, usual) => `\\${wordFor(usual)} `);
    return code || (font && character < " ") ? `{${symbolFontWord(out, format)}${rtf}}` : rtf;
  });
}
