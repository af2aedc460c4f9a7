// Which code pages exist here, and what they are called.
import { CP_UTF8 } from "../../constants.js";
import { UPPER_HALVES } from "./generated/upper-halves.js";

export const CP_UTF16LE = 1200;
export const CP_UTF16BE = 1201;
/** Only plain text is written in UTF-32. */
export const CP_UTF32LE = 12000;
export const CP_UTF32BE = 12001;
/** The ANSI code page, unless a document is told another. */
export const CP_WESTERN = 1252;

/** The pages whose label follows no pattern. */
const LABELS: Readonly<Record<number, string | undefined>> = {
  932: "shift_jis",
  936: "gbk",
  949: "euc-kr",
  950: "big5",
  1200: "utf-16le",
  1201: "utf-16be",
  10000: "macintosh",
  10006: "x-mac-greek",
  10007: "x-mac-cyrillic",
  10010: "x-mac-romanian",
  10021: "x-mac-thai",
  10029: "x-mac-ce",
  10079: "x-mac-icelandic",
  10081: "x-mac-turkish",
  10082: "x-mac-croatian",
  20127: "us-ascii",
  20866: "koi8-r",
  21866: "koi8-u",
  51932: "euc-jp",
  65001: "utf-8",
};

/** The charset label of a code page, as HTML writes it; `undefined` for an unknown page. */
export function labelOfCodePage(codePage: number): string | undefined {
  if (!Number.isInteger(codePage)) return undefined;
  if (codePage === 874 || (codePage >= 1250 && codePage <= 1258)) return `windows-${codePage}`;
  if (codePage > 28590 && codePage <= 28606 && codePage !== 28602) return `iso-8859-${codePage - 28590}`;
  return LABELS[codePage] ?? (codePage === 866 || UPPER_HALVES[codePage] ? `ibm${codePage}` : undefined);
}

/** Whether every format can be read in this code page. */
export function isKnownCodePage(codePage: number): boolean {
  return labelOfCodePage(codePage) !== undefined;
}

export function isUtf16(codePage: number): boolean {
  return codePage === CP_UTF16LE || codePage === CP_UTF16BE;
}

export function isUtf32(codePage: number): boolean {
  return codePage === CP_UTF32LE || codePage === CP_UTF32BE;
}

/** Whether even ASCII takes more than a byte. */
export function isWide(codePage: number): boolean {
  return isUtf16(codePage) || isUtf32(codePage);
}

/** Whether the code page holds every character. */
export function isUnicode(codePage: number): boolean {
  return codePage === CP_UTF8 || isWide(codePage);
}

/** Whether a character may take two bytes in this legacy code page. */
export function isDoubleByte(codePage: number): boolean {
  return codePage === 932 || codePage === 936 || codePage === 949 || codePage === 950 || codePage === 51932;
}

/** The code page that a browser would read for a charset label (so "latin1" is 1252), or 0. */
export function codePageOfLabel(label: string): number {
  let name = label.trim().toLowerCase();
  try {
    name = new TextDecoder(name).encoding;
  } catch {
    // Not a label of the web, but perhaps one of ours.
  }
  if (name === "gb18030") return 936;
  const iso = /^iso-8859-(\d+)(?:-i)?$/.exec(name);
  const numbered = /^(?:windows-|x-cp|cp-?|ibm|dos-|ms)(\d+)$/.exec(name);
  const page = iso
    ? 28590 + +iso[1]
    : Number(numbered?.[1] ?? Object.keys(LABELS).find((key) => LABELS[+key] === name));
  return isKnownCodePage(page) ? page : 0;
}
