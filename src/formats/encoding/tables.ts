// The tables of the legacy code pages. Most are read out of the platform's TextDecoder on first use, so that
// no bundle carries them, and mended where Node's decoders fall short of Windows's.
import { TomError } from "../../error.js";
import { isDoubleByte, labelOfCodePage } from "./code-pages.js";
import { UPPER_HALVES } from "./generated/upper-halves.js";
import { unpackCodePoints } from "./packed-code-points.js";

/** In a decoding table: the code stands for nothing. */
export const UNDECODABLE = 0xfffd;
/** In a decoding table: the byte begins a pair. */
export const LEAD_BYTE = 0xffff;

/** The single codes on which Node and the browsers disagree: the code page, the code and its code point. */
const CORRECTIONS = [
  [949, 0xa2e6, 0x20ac],
  [949, 0xa2e7, 0xae],
  [950, 0xf9fe, 0x2593],
  [1253, 0xaa, UNDECODABLE],
  [1255, 0xca, 0x5ba],
  [21866, 0xae, 0x45e],
  [21866, 0xbe, 0x40e],
  [51932, 0x8ee0, UNDECODABLE],
  [51932, 0x8ee1, UNDECODABLE],
  [51932, 0x8ee2, UNDECODABLE],
];

const decodingTables = new Map<number, Uint32Array>();
const encodingTables = new Map<number, Uint16Array>();

function platformDecoder(codePage: number): TextDecoder {
  // Node's "gbk" is an older table than the web's, which is that of gb18030.
  const label = codePage === 936 ? "gb18030" : codePage === 28601 ? "windows-874" : labelOfCodePage(codePage);
  try {
    return new TextDecoder(label);
  } catch (cause) {
    throw new TomError("E_NOTIMPL", `code page ${codePage} needs a TextDecoder that knows ${label}`, { cause });
  }
}

/** Enters what the platform makes of each code. An LF after each keeps a bad code from spoiling the next. */
function askPlatform(table: Uint32Array, codePage: number, codes: number[]): void {
  const bytes = new Uint8Array(codes.length * 4).fill(0x0a);
  codes.forEach((code, i) => {
    bytes[i * 4] = code >> 8 || 0x20;
    bytes[i * 4 + 1] = code;
    bytes[i * 4 + 2] = 0x20;
  });
  const answers = platformDecoder(codePage).decode(bytes).split("\n");
  codes.forEach((code, i) => {
    const answer = answers[i].slice(code > 0xff ? 0 : 1, -1);
    const point = answer.codePointAt(0) ?? UNDECODABLE;
    if (answer.length === (point > 0xffff ? 2 : 1)) table[code] = point;
  });
}

function singleByteTable(codePage: number): Uint32Array {
  const table = Uint32Array.from({ length: 0x100 }, (_, byte) => (byte < 0x80 ? byte : UNDECODABLE));
  const [base, differences = ""] = UPPER_HALVES[codePage] ?? [];
  const upper = Array.from({ length: 0x80 }, (_, i) => 0x80 + i);
  if (base) table.set(unpackCodePoints(differences, decodingTable(base).subarray(0x80)), 0x80);
  else if (codePage !== 20127 && codePage !== 28591) askPlatform(table, codePage, upper);
  // The web reads some ISO pages as their Windows cousins, which have letters where they have controls.
  if (labelOfCodePage(codePage)?.startsWith("iso")) {
    for (const byte of upper) if (byte < 0xa0 || codePage === 28591) table[byte] = byte;
  }
  return table;
}

/** Page 949 gives the Hangul syllables that EUC-KR lacks, in order, to the pairs that it leaves free. */
function addUnifiedHangul(table: Uint32Array): void {
  const isEuc = (code: number) => code >> 8 > 0xa0 && (code & 0xff) > 0xa0;
  const present = new Set(table.filter((_, code) => isEuc(code)));
  let syllable = 0xac00;
  for (let code = 0x8141; code <= 0xc652; code++) {
    const trail = code & 0xff;
    const isLetter = (trail | 0x20) > 0x60 && (trail | 0x20) < 0x7b;
    if (isEuc(code) || !(isLetter || (trail > 0x80 && trail < 0xff))) continue;
    while (present.has(syllable)) syllable++;
    table[code] = syllable++;
  }
}

/** For a byte above 0x80 that is no character. EUC-JP's 0x8F begins three bytes, which no table here can hold. */
function isLeadByte(codePage: number, byte: number): boolean {
  if (codePage === 932) return byte !== 0xa0 && byte < 0xfd;
  return codePage !== 51932 || byte === 0x8e || byte > 0xa0;
}

function doubleByteTable(codePage: number): Uint32Array {
  const table = new Uint32Array(0x10000).fill(UNDECODABLE);
  const pairs: number[] = [];
  for (let byte = 0; byte < 0xff; byte++) {
    if (byte < 0x80) table[byte] = byte;
    else if (byte === 0x80) table[byte] = codePage === 936 ? 0x20ac : codePage === 932 ? byte : UNDECODABLE;
    else if (codePage === 932 && byte > 0xa0 && byte < 0xe0) table[byte] = 0xfec0 + byte;
    else if (isLeadByte(codePage, byte)) {
      table[byte] = LEAD_BYTE;
      for (let trail = 0x40; trail < 0xff; trail++) pairs.push((byte << 8) | trail);
    }
  }
  askPlatform(table, codePage, pairs);
  if (codePage === 949) addUnifiedHangul(table);
  // The pictures of the control characters.
  if (codePage === 950) for (let i = 0; i <= 0x20; i++) table[0xa3c0 + i] = i < 0x20 ? 0x2400 + i : 0x2421;
  return table;
}

/**
 * The code point of each code of a known legacy page, or `UNDECODABLE`. A code is a byte or,
 * where a byte's entry is `LEAD_BYTE`, `lead << 8 | trail`.
 */
export function decodingTable(codePage: number): Uint32Array {
  let table = decodingTables.get(codePage);
  if (!table) {
    table = isDoubleByte(codePage) ? doubleByteTable(codePage) : singleByteTable(codePage);
    for (const [page, code, point] of CORRECTIONS) if (page === codePage) table[code] = point;
    decodingTables.set(codePage, table);
  }
  return table;
}

/** Whether a code is one that Windows reads but does not write, when another has the same character. */
function isSecondChoice(codePage: number, code: number): boolean {
  if (codePage === 932) return code >= 0xed00 && code < 0xf000;
  return codePage === 950 && (code < 0xa100 || [0xa2a4, 0xa2a5, 0xa2a6, 0xa2a7, 0xa2cc, 0xa2ce].includes(code));
}

/** The code of each code point in a known legacy page. Beyond U+0000, 0 or no entry means that it has none. */
export function encodingTable(codePage: number): Uint16Array {
  let table = encodingTables.get(codePage);
  if (!table) {
    const points = decodingTable(codePage);
    table = new Uint16Array(codePage === 950 ? 0x30000 : 0x10000);
    for (let code = 1; code < points.length; code++) {
      const point = points[code];
      if (point === UNDECODABLE || point === LEAD_BYTE) continue;
      if (table[point] === 0 || (point > 0x7f && isSecondChoice(codePage, table[point]))) table[point] = code;
    }
    encodingTables.set(codePage, table);
  }
  return table;
}
