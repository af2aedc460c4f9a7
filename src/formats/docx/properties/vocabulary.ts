// WordprocessingML's names for the values of a story, and its simple types.
import { tomAutoColor } from "../../../constants.js";
import type { BorderStyle } from "../../../model/para-format.js";
import { hexOfColor, roundWithin, TWIPS_PER_UNIT } from "../../markup/values.js";
import { element, type XmlNode } from "../xml/node.js";

const LAST_DIGIT = 0x39;

/** The `line` of single spacing. */
export const SINGLE_LINE = 240;
export const LIST_LEVELS = 9;
/** The style that makes our links look as they do when drawn. It is no formatting of theirs, so it is not read back. */
export const LINK_STYLE = "AutomaticLink";
/** Likewise, the style that raises the mark of a note that has no look of its own. */
export const NOTE_MARK_STYLE = "AutomaticNoteMark";
export const TWIPS_PER_EIGHTH_POINT = 2.5;
/** What a check box shows when it is clear, and when it is checked. */
export const BOXES = ["☐", "☒"];

/** The names of headers and footers, from `tomEvenPagesHeaderStory` to `tomFirstPageFooterStory`. */
export const MARGIN_STORIES = [
  ["header", "even"],
  ["header", "default"],
  ["footer", "even"],
  ["footer", "default"],
  ["header", "first"],
  ["footer", "first"],
] as const;

/** The switches of a run that are named after a property here, in the schema's order. */
export const RUN_SWITCHES = {
  caps: "allCaps",
  smallCaps: "smallCaps",
  strike: "strikeThrough",
  dstrike: "doubleStrike",
  outline: "outline",
  shadow: "shadow",
  emboss: "emboss",
  imprint: "engrave",
  vanish: "hidden",
} as const;

/** By their numbers here. */
export const LEADER_NAMES = ["none", "dot", "hyphen", "underscore", "heavy", "middleDot"];
export const ALIGNMENT_NAMES = ["left", "center", "right", "both", "both", "distribute", "distribute"];
export const FONT_ALIGNMENT_NAMES = ["auto", "top", "baseline", "bottom", "center"];
export const CELL_ALIGNMENT_NAMES = ["top", "center", "bottom"];
/** The nearest of TOM's list kinds to a format of numbers is its first index here. */
// biome-ignore format: a list of words
export const NUMBER_FORMATS = ["none", "bullet", "decimal", "lowerLetter", "upperLetter", "lowerRoman", "upperRoman",
  "decimal", "decimalEnclosedCircle", "decimalEnclosedCircle", "decimalEnclosedCircle", "decimalFullWidth",
  "chineseCounting", "taiwaneseCounting", "ideographDigital", "japaneseCounting", "arabicAlpha", "arabicAbjad",
  "hebrew1", "thaiLetters", "thaiNumbers", "hindiVowels", "hindiConsonants", "hindiNumbers"];
/** Where that would be another kind, a level's template code is this and then its kind in two hexadecimal digits. */
export const KIND_CODE = "544F4D";

/** As `0x00BBGGRR`. */
export const HIGHLIGHTS: ReadonlyMap<string, number> = new Map(
  Object.entries({
    black: 0,
    blue: 0xff0000,
    cyan: 0xffff00,
    green: 0xff00,
    magenta: 0xff00ff,
    red: 0xff,
    yellow: 0xffff,
    white: 0xffffff,
    darkBlue: 0x800000,
    darkCyan: 0x808000,
    darkGreen: 0x8000,
    darkMagenta: 0x800080,
    darkRed: 0x80,
    darkYellow: 0x8080,
    darkGray: 0x808080,
    lightGray: 0xc0c0c0,
  }),
);

/** Whether the `val` of a switch that is present turns it on. */
export function isOn(value: string | undefined): boolean {
  return value !== "0" && value !== "false" && value !== "off" && value !== "none";
}

/** A measure in twips, where a bare number counts `unit` twips. Strict files write units, as in `"12pt"`. */
export function twipsOf(text: string | undefined, unit = 1): number | undefined {
  if (text === undefined) return undefined;
  const number = Number.parseFloat(text);
  if (!Number.isFinite(number)) return undefined;
  return (
    number * (text.charCodeAt(text.length - 1) <= LAST_DIGIT ? unit : (TWIPS_PER_UNIT.get(text.slice(-2)) ?? unit))
  );
}

/** A whole number, or `otherwise`. */
export function integerOf(text: string | undefined, otherwise = 0): number {
  if (text === undefined) return otherwise;
  const number = Number.parseInt(text, 10);
  return Number.isFinite(number) ? number : otherwise;
}

/** A switch that is on, or that turns off what a style turned on. */
export function switchElement(name: string, value: boolean): XmlNode {
  return element(name, value ? undefined : 0);
}

export function colorValue(color: number): string {
  return color === tomAutoColor ? "auto" : hexOfColor(color).toUpperCase();
}

export function shadingElement(fill: number): XmlNode {
  return element("shd", { val: "clear", color: "auto", fill: colorValue(fill) });
}

/** The nearest style to one of Word's kinds of border. */
export function borderStyleOf(name = ""): BorderStyle {
  if (/^(double|dotted|dashed|dotDash|thick|triple|wave)$/.test(name)) return name as BorderStyle;
  if (/^(thinThick|thickThin)/.test(name)) return name.startsWith("thinThickThin") ? "triple" : "double";
  if (name === "dotDotDash" || name === "dashDotStroked") return "dotDash";
  return name === "dashSmallGap" ? "dashed" : name === "doubleWave" ? "wave" : "single";
}

/** `width` and `space` are twips. */
export function borderElement(side: string, style: BorderStyle, width: number, color: number, space = 0): XmlNode {
  const sz = roundWithin(width / TWIPS_PER_EIGHTH_POINT, 2, 96);
  return element(side, { val: style, sz, space: roundWithin(space / 20, 0, 31), color: colorValue(color) });
}
