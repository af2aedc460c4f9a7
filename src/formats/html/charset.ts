import { CP_UTF8 } from "../../constants.js";
import type { ReadOptions } from "../converter.js";
import { CP_WESTERN, codePageOfLabel, isUtf16 } from "../encoding/code-pages.js";
import { decode, undecodableLoss } from "../encoding/codec.js";
import { isValidUtf8, sniffBom, sniffUtf16 } from "../encoding/sniff.js";

/** How far a `<meta>` is looked for. Browsers promise 1 KB, but they find later ones too. */
const SEARCHED_BYTES = 1 << 16;

/** The code page that a `<meta>` or an XML declaration names, or 0. */
function declaredCodePage(bytes: Uint8Array): number {
  const head = decode(bytes.subarray(0, SEARCHED_BYTES), CP_WESTERN).text;
  let fromXml = 0;
  for (const [tag, kind] of head.matchAll(/<!--.*?(?:-->|$)|<(meta|\?xml)[\s/][^<>]*/gis)) {
    if (!kind || /\sname\s*=/i.test(tag)) continue;
    const label = /(?:charset|encoding)\s*=[\s"']*([\w:.-]+)/i.exec(tag)?.[1] ?? "";
    // Spellings such as "eucKR" and "iso8859_2" are common on old pages.
    const respelled = label
      .replaceAll("_", "-")
      .replace(/^(euc|iso|utf|win(?:dows)?)-?/i, "$1-")
      .replace(/^win-/i, "cp");
    const codePage = codePageOfLabel(label) || codePageOfLabel(respelled);
    // A declaration that could be read as ASCII is not in UTF-16, whatever it says.
    const readable = isUtf16(codePage) ? CP_UTF8 : codePage;
    if (kind[0] === "?") fromXml = readable;
    else if (readable) return readable;
  }
  return fromXml;
}

export interface DecodedPage {
  /** With LF for every line end, and no NUL. */
  readonly html: string;
  readonly codePage: number;
  readonly bom: boolean;
  readonly losses: string[];
}

/** Decodes by the first of: a byte-order mark, the caller, a `<meta>`, the look of UTF-16, valid UTF-8, ANSI. */
export function decodePage(bytes: Uint8Array, options: ReadOptions): DecodedPage {
  const bom = sniffBom(bytes);
  const codePage =
    bom?.codePage ||
    options.codePage ||
    declaredCodePage(bytes) ||
    sniffUtf16(bytes) ||
    (isValidUtf8(bytes) ? CP_UTF8 : options.ansiCodePage);
  const { text, undecodable } = decode(bytes.subarray(bom?.length), codePage);
  // Windows puts a header of offsets before the HTML on its clipboard.
  const start = /^Version:[\d.]+\s+StartHTML:/.test(text) ? text.indexOf("<") : 0;
  const html = text.slice(Math.max(0, start)).replace(/\r\n?/g, "\n").replaceAll("\0", "");
  return { html, codePage, bom: Boolean(bom), losses: undecodable ? [undecodableLoss(undecodable, codePage)] : [] };
}
