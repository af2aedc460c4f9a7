// Symbol and the dingbat fonts put their pictures at the codes of ordinary letters. scripts/symbol-fonts.mjs lists the
// characters that look the same.
import {
  SYMBOL,
  WEBDINGS,
  WINGDINGS,
  WINGDINGS_2,
  WINGDINGS_3,
  ZAPF_DINGBATS,
} from "./encoding/generated/symbol-fonts.js";
import { unpackCodePoints } from "./encoding/packed-code-points.js";

const UNUSED = 0xfffd;

/** By the font's name in lower case, without spaces. */
const SOURCES = new Map([
  ["symbol", SYMBOL],
  ["wingdings", WINGDINGS],
  ["wingdings2", WINGDINGS_2],
  ["wingdings3", WINGDINGS_3],
  ["webdings", WEBDINGS],
  ["zapfdingbats", ZAPF_DINGBATS],
  ["itczapfdingbats", ZAPF_DINGBATS],
  ["monotypesorts", ZAPF_DINGBATS],
]);

const tables = new Map<string, number[]>();

function tableOf(fontName: string): number[] | undefined {
  const source = SOURCES.get(fontName.toLowerCase().replace(/ |(mt|itc|-regular)$/g, ""));
  if (source && !tables.has(source)) tables.set(source, unpackCodePoints(source));
  return source ? tables.get(source) : undefined;
}

/** Whether `fromSymbolFont` knows this font. Its text then needs an ordinary font, which has the Unicode characters. */
export function isMappedSymbolFont(fontName: string): boolean {
  return tableOf(fontName) !== undefined;
}

/**
 * The text that a code of a symbol font shows. `code` is a byte, or the byte plus 0xF000 as Windows spells it. A code
 * with no known character, as in any other font, gives U+F000 plus the byte, which that font itself draws.
 */
export function fromSymbolFont(fontName: string, code: number): string {
  const byte = code & 0xff;
  if (byte <= 0x20) return String.fromCharCode(byte);
  const point = tableOf(fontName)?.[byte - 0x20] ?? UNUSED;
  return String.fromCodePoint(point === UNUSED ? 0xf000 + byte : point);
}
