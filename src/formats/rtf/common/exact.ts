// What RTF has no words for, or says only roughly, goes in destinations of our own, which other readers skip:
// `{\*\tomchar "weight":600}` after the standard words of a run, `\tompara` for a paragraph, `\tompict` in a picture,
// `\tomanchor` for an anchor.
// They hold the members of a JSON object. The names are a file format: they stay, whatever the model calls them.
import { RARE_SWITCHES } from "../../../model/char-format.js";
import { MAX_FONT_NAME, MAX_LIST_LEVEL, MAX_OBJECT_SIDE } from "../../../model/limits.js";
import { MAX_TWIPS, sameContent } from "../../../model/para-format.js";

/** What a member may hold: a type, a list of one, or a range of numbers, which are whole unless it says otherwise. */
type Rule =
  | "boolean"
  | "string"
  | "fontName"
  | "string[]"
  | "number[]"
  | readonly [least: number, most: number, fractional?: true];
export type Rules = Readonly<Record<string, Rule>>;

const INT32: Rule = [-(2 ** 31), 2 ** 32 - 1];
const HIMETRIC: Rule = [1, MAX_OBJECT_SIDE];

export const EXACT_CHAR: Rules = {
  name: "fontName",
  size: [1, MAX_TWIPS],
  weight: [0, 1000],
  oblique: "boolean",
  position: [-MAX_TWIPS, MAX_TWIPS],
  kerning: [0, MAX_TWIPS],
  languageID: INT32,
  languageTag: "string",
  style: INT32,
  autoLigatures: "boolean",
  oldNumbers: "boolean",
  positionSubSuper: INT32,
  underlinePositionMode: [0, 2],
  cookie: INT32,
  charRep: [0, 255],
  stretch: [0, 9],
  ...Object.fromEntries(RARE_SWITCHES.map((key) => [key, "boolean" as const])),
  compressionMode: [0, 2],
  spaceExtension: INT32,
  linkType: [1, 7],
  hasOwnLinkLook: "boolean",
  scaling: [0, 255],
  pinned: "string[]",
};

export const EXACT_PARA: Rules = {
  alignment: [0, 6],
  lineSpacingRule: [0, 6],
  lineSpacing: [0, MAX_TWIPS, true],
  storedEffects: [0, 0xffff],
  style: INT32,
  listType: [0, 0xfffff],
  listStart: [0, 0xffff],
  listLevelIndex: [0, MAX_LIST_LEVEL],
  listAlignment: [0, 2],
  listTab: [-MAX_TWIPS, MAX_TWIPS],
  hangingPunctuation: "boolean",
  trimPunctuationAtStart: "boolean",
  snapToGrid: "boolean",
  hasAutoSpacing: "boolean",
  mathAlignment: [0, 4],
  pinned: "string[]",
};

export const EXACT_PICTURE: Rules = {
  width: HIMETRIC,
  height: HIMETRIC,
  ascent: INT32,
  align: [0, 24],
  altText: "string",
  crop: "number[]",
};

/** A comment's exact date, or a content control or a field that only we read. A field has a `code`. */
export interface ExactAnchor {
  id: number;
  date: string;
  code: string;
  tag: string;
  placeholder: string;
  /** Of its form. */
  type: string;
  name: string;
  texts: string[];
  values: string[];
}

export const EXACT_ANCHOR: Rules = {
  id: INT32,
  date: "string",
  code: "string",
  tag: "string",
  placeholder: "string",
  type: "string",
  name: "string",
  texts: "string[]",
  values: "string[]",
};

/** The members for the properties in which `format` differs from what the standard words `said`; `""` if none. */
export function exactMembers<Format extends object>(rules: Rules, format: Format, said: Partial<Format>): string {
  const keys = (Object.keys(rules) as (keyof Format & string)[]).filter(
    (key) => !sameContent<unknown>(format[key], said[key]),
  );
  return JSON.stringify(format, keys).slice(1, -1);
}

function obeys(value: unknown, rule: Rule): boolean {
  if (Array.isArray(value)) return `${rule}`.endsWith("[]") && value.every((item) => `${typeof item}[]` === rule);
  if (rule === "fontName") return typeof value === "string" && value.length <= MAX_FONT_NAME;
  if (typeof rule === "string") return typeof value === rule;
  return typeof value === "number" && value >= rule[0] && value <= rule[1] && (rule[2] ?? Number.isInteger(value));
}

/** The members that obey the rules. Damaged ones are left out, which leaves what the standard words said. */
export function parseExact<Format>(rules: Rules, members: string): Partial<Format> {
  const properties: Record<string, unknown> = {};
  try {
    const parsed = JSON.parse(`{${members}}`);
    for (const key in rules) if (obeys(parsed[key], rules[key])) properties[key] = parsed[key];
  } catch {
    // Not JSON.
  }
  return properties as Partial<Format>;
}
