// List markers: those that CSS names, and those that Word spells out as text.
import {
  tomListBullet,
  tomListNone,
  tomListNumberAsArabic,
  tomListNumberAsLCLetter,
  tomListNumberAsLCRoman,
  tomListNumberAsUCLetter,
  tomListNumberAsUCRoman,
  tomListPeriod,
} from "../../constants.js";
import { bulletKind, suffixOf } from "../markup/list-starts.js";
import { COUNTER_NAMES, parseString, SUFFIX_NAMES } from "./css-values.js";

/** What an item shows before its first paragraph. */
export interface Marker {
  readonly listType: number;
  readonly number: number;
}

/** The `listType` that a `list-style-type` stands for. */
export function listTypeOf(listStyle: string): number {
  if (/^["']/.test(listStyle)) return bulletKind(parseString(listStyle), "");
  const name = listStyle.toLowerCase().replace("latin", "alpha");
  if (name === "circle" || name === "square") return name === "circle" ? 0x25e6 : 0x25aa;
  if (name === "none" || name === "disc") return name === "none" ? tomListNone : tomListBullet;
  for (const [suffix, ending] of Object.entries(SUFFIX_NAMES)) {
    const kind = name.endsWith(ending) ? COUNTER_NAMES.indexOf(name.slice(0, name.length - ending.length)) : -1;
    if (kind > tomListBullet) return kind | Number(suffix);
  }
  return tomListNumberAsArabic | tomListPeriod;
}

function romanValue(numeral: string): number {
  const values = [...numeral].map((digit) => [1, 5, 10, 50, 100, 500, 1000]["ivxlcdm".indexOf(digit)]);
  return values.reduce((sum, value, i) => sum + (value < values[i + 1] ? -value : value), 0);
}

/** Reads a marker that Word wrote out, such as `(iv)`, in the font `fontName`. `previous` is the last of its level. */
export function parseMarker(text: string, fontName: string, previous: Marker | undefined): Marker {
  const label = text.replace(/\s/g, "").slice(-20);
  const match = /(\(?)(\d+|[a-z]+)([.)-]?)$/i.exec(label);
  if (!match || label === "o" || /dings/i.test(fontName)) return { listType: bulletKind(label, fontName), number: 0 };
  const [, opening, numeral, closing] = match;
  const suffix = suffixOf(opening === "(", closing);
  if (/\d/.test(numeral)) return { listType: tomListNumberAsArabic | suffix, number: Number(numeral) };
  const lower = numeral.toLowerCase();
  const [letters, romans] =
    lower === numeral
      ? [tomListNumberAsLCLetter, tomListNumberAsLCRoman]
      : [tomListNumberAsUCLetter, tomListNumberAsUCRoman];
  const asLetter = { listType: letters | suffix, number: 26 * (lower.length - 1) + lower.charCodeAt(0) - 96 };
  const asRoman = { listType: romans | suffix, number: romanValue(lower) };
  const follows = (marker: Marker) => previous?.listType === marker.listType && previous.number + 1 === marker.number;
  if (Number.isNaN(asRoman.number) || follows(asLetter)) return asLetter;
  return follows(asRoman) || lower === "i" || lower.length > 1 ? asRoman : asLetter;
}
