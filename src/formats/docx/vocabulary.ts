// WordprocessingML's names for the values of a story, and its simple types.
import { TWIPS_PER_UNIT } from "../markup/values.js";

export const EMU_PER_HIMETRIC = 360;
/** The `line` of single spacing. */
export const SINGLE_LINE = 240;
export const LIST_LEVELS = 9;
/** The style that makes our links look as they do when drawn. It is no formatting of theirs, so it is not read back. */
export const LINK_STYLE = "AutomaticLink";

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
export const CELL_ALIGNMENT_NAMES = ["top", "center", "bottom"];
export const NUMBER_FORMATS = `none bullet decimal lowerLetter upperLetter lowerRoman upperRoman decimal
  decimalEnclosedCircle decimalEnclosedCircle decimalEnclosedCircle decimalFullWidth chineseCounting taiwaneseCounting
  ideographDigital japaneseCounting arabicAlpha arabicAbjad hebrew1 thaiLetters thaiNumbers hindiVowels hindiConsonants
  hindiNumbers`.split(/\s+/);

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
  const number = Number.parseFloat(text ?? "");
  return Number.isFinite(number) ? number * (TWIPS_PER_UNIT.get(text?.slice(-2) ?? "") ?? unit) : undefined;
}

/** A whole number, or `otherwise`. */
export function integerOf(text: string | undefined, otherwise = 0): number {
  const number = Number.parseInt(text ?? "", 10);
  return Number.isFinite(number) ? number : otherwise;
}
