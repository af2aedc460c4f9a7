import { CP_UTF8 } from "../../constants.js";
import { TomError } from "../../error.js";
import { charFormats } from "../../model/char-format.js";
import type { Job, ReadOptions, ReadResult } from "../converter.js";
import { isUnicode, isUtf16 } from "../encoding/code-pages.js";
import { decode, undecodableLoss } from "../encoding/codec.js";
import { isValidUtf8, sniffBom, sniffUtf16 } from "../encoding/sniff.js";
import { contentWords } from "./content-words.js";
import { charWords, paraWords } from "./format-words.js";
import { Header, headerWords } from "./header-words.js";
import { BACKSLASH, Dictionary } from "./lexer.js";
import { listWords } from "./list-words.js";
import { type Meaning, Parser } from "./parser.js";
import { pictureWords } from "./picture-words.js";
import { tableWords } from "./table-words.js";

export const MAX_RTF_BYTES = 256 * 2 ** 20;
/** How many bytes are read between two reports of progress. */
const STEP = 1 << 18;
/** How far in the signature and the code page are looked for. */
const HEAD_LENGTH = 256;

let dictionary: Dictionary<Meaning> | undefined;

/** The file without its byte-order mark and, if it was saved as UTF-16, in UTF-8. */
function withoutWrapping(file: Uint8Array, codePage: number): { bytes: Uint8Array; isUnicodeFile: boolean } {
  const bom = sniffBom(file);
  const bytes = file.subarray(bom?.length ?? 0);
  // The signature's brace is one byte in any other encoding, whatever zeros binary data may bring.
  const isWide = bytes[0] === 0 || bytes[1] === 0;
  const filePage = bom?.codePage ?? (isWide ? (isUtf16(codePage) ? codePage : sniffUtf16(bytes)) : 0);
  if (!isUtf16(filePage)) return { bytes, isUnicodeFile: filePage === CP_UTF8 };
  return { bytes: new TextEncoder().encode(decode(bytes, filePage).text), isUnicodeFile: true };
}

export function* readRtf(file: Uint8Array, options: ReadOptions): Job<ReadResult> {
  if (file.length > MAX_RTF_BYTES) {
    throw new TomError("STG_E_DOCFILETOOLARGE", `the RTF is ${file.length} bytes long; the limit is ${MAX_RTF_BYTES}`);
  }
  const { bytes, isUnicodeFile } = withoutWrapping(file, options.codePage);
  const head = String.fromCharCode(...bytes.subarray(0, HEAD_LENGTH));
  const signature = /^\s*\{\\(u?)rtf/.exec(head);
  if (!signature && bytes.length > 0) throw new TomError("STG_E_INVALIDHEADER", "the file does not begin with {\\rtf");

  dictionary ??= new Dictionary({
    ...headerWords(),
    ...charWords(),
    ...paraWords(),
    ...contentWords(),
    ...listWords(),
    ...tableWords(),
    ...pictureWords(),
  });
  const givenPage = isUnicode(options.codePage) ? 0 : options.codePage;
  const parser = new Parser(bytes, dictionary, options.defaultChar, givenPage || options.ansiCodePage);
  const { lexer, losses } = parser;
  const header = parser.part(Header);
  header.plain = charFormats.set(charFormats.default, "name", options.defaultChar.name);
  const declaresPage = /\\(ansicpg|fcharset|mac|pca?\b)/.test(head);
  parser.isUtf8 =
    isUnicodeFile ||
    !!signature?.[1] ||
    (!declaresPage && (options.codePage ? options.codePage === CP_UTF8 : isValidUtf8(bytes)));
  lexer.at = Math.max(0, head.indexOf("{"));

  while (parser.readTo(Math.min(bytes.length, lexer.at + STEP)) && lexer.at < bytes.length)
    yield lexer.at / bytes.length;

  if (parser.depth > 0) losses.add("The file is cut short: whatever followed is missing.");
  else if (bytes.includes(BACKSLASH, lexer.at)) losses.add("What follows the document's closing brace is left out.");
  while (parser.depth > 0) parser.closeGroup();
  const fragment = parser.body.finish(options.defaultChar);
  if (parser.undecodable > 0) losses.add(undecodableLoss(parser.undecodable, parser.undecodablePage));
  if (parser.body.numbering.hasSimplified)
    losses.add('List numbers such as "1.2" or "Part 1" keep only their last number.');
  return {
    fragment,
    defaultTabStop: header.defaultTabStop,
    losses: [...losses],
    codePage: signature?.[1] ? CP_UTF8 : header.codePage || (isUtf16(options.codePage) ? 0 : options.codePage),
    bom: false,
  };
}
