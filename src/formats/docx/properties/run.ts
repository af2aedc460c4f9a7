// `rPr` elements: what their layers come to, and how each property is written.

import { tomAutoColor, tomSingle } from "../../../constants.js";
import { BOLD_THRESHOLD, type CharFormat, type TextProperties } from "../../../model/char-format.js";
import { languageProperties, languageTagOf } from "../../../model/languages.js";
import { MAX_FONT_NAME } from "../../../model/limits.js";
import { fillOf, memoizedRecently, roundWithin, UNDERLINE_NAMES } from "../../markup/values.js";
import { type Attributes, element, type XmlNode } from "../xml/node.js";
import { type Rule, RuleSet } from "./rules.js";
import type { Theme } from "./theme.js";
import {
  colorValue,
  HIGHLIGHTS,
  integerOf,
  isOn,
  RUN_SWITCHES,
  shadingElement,
  switchElement,
  twipsOf,
} from "./vocabulary.js";

/** What one `rPr` sets. Word keeps a font, size, weight and slant of their own for complex scripts such as Arabic. */
export type RunProperties = { -readonly [Key in keyof CharFormat]?: CharFormat[Key] } & {
  bold?: boolean;
  highlight?: number;
  eastAsianName?: string;
  isComplex?: boolean;
  complexName?: string;
  complexSize?: number;
  complexBold?: boolean;
  complexItalic?: boolean;
};

export interface ResolvedRun {
  /** The format's properties. It is not interned. */
  readonly values: CharFormat;
  /** The font of the run's Chinese, Japanese and Korean characters. */
  readonly eastAsianName: string;
  /** The run's font, if its text is that font's own codes; `values` then has an ordinary one. */
  readonly symbolFont: string;
}

const SWITCHES = new Map<string, string>(
  Object.entries({ ...RUN_SWITCHES, b: "bold", i: "italic", bCs: "complexBold", iCs: "complexItalic" }),
);
/** The switches that each kind of style turns over, instead of setting them. */
const TOGGLES = new Set([...SWITCHES.values()].filter((name) => name !== "doubleStrike"));

// biome-ignore format: a list of words
const WORD_ONLY = new Set(["bold", "highlight", "eastAsianName", "isComplex", "complexName", "complexSize", "complexBold",
  "complexItalic"]);

const languageOf = memoizedRecently((tag: string) => languageProperties(tag === "x-none" ? "" : tag));

const halfPoints = (text: string | undefined) => twipsOf(text, 10) ?? 0;

function readFonts(run: RunProperties, fonts: Attributes, theme: Theme): void {
  const name = theme.font(fonts.asciiTheme) ?? fonts.ascii ?? theme.font(fonts.hAnsiTheme) ?? fonts.hAnsi;
  const eastAsianName = theme.font(fonts.eastAsiaTheme) ?? fonts.eastAsia;
  const complexName = theme.font(fonts.cstheme) ?? fonts.cs;
  if (name) run.name = name.slice(0, MAX_FONT_NAME);
  if (eastAsianName) run.eastAsianName = eastAsianName.slice(0, MAX_FONT_NAME);
  if (complexName) run.complexName = complexName.slice(0, MAX_FONT_NAME);
}

export function readRunProperties(nodes: readonly XmlNode[], theme: Theme): RunProperties {
  const run: RunProperties = {};
  for (const { name, attributes } of nodes) {
    const { val } = attributes;
    const switchName = SWITCHES.get(name) as "bold" | undefined;
    if (switchName) run[switchName] = isOn(val);
    switch (name) {
      case "rFonts":
        readFonts(run, attributes, theme);
        break;
      case "sz":
      case "szCs":
        if (halfPoints(val)) run[name === "sz" ? "size" : "complexSize"] = roundWithin(halfPoints(val), 1);
        break;
      case "color":
        run.foreColor = theme.color(val, attributes.themeColor, attributes.themeTint, attributes.themeShade);
        break;
      case "highlight":
        run.highlight = HIGHLIGHTS.get(val ?? "") ?? tomAutoColor;
        break;
      case "shd":
        run.backColor = fillOf(theme.shading(attributes));
        break;
      case "u":
        if (val) run.underline = isOn(val) ? Math.max(tomSingle, UNDERLINE_NAMES.indexOf(val)) : 0;
        break;
      case "vertAlign":
        run.subscript = val === "subscript";
        run.superscript = val === "superscript";
        break;
      case "position":
        run.position = roundWithin(halfPoints(val));
        break;
      case "kern":
        run.kerning = roundWithin(halfPoints(val), 0);
        break;
      case "spacing":
        run.spacing = roundWithin(twipsOf(val) ?? 0);
        break;
      case "w":
        run.scaling = roundWithin(integerOf(val), 0, 255);
        break;
      case "lang":
        if (val && val.length < 36) Object.assign(run, languageOf(val));
        break;
      case "rtl":
      case "cs":
        run.isComplex ||= isOn(val);
    }
  }
  return run;
}

/** What a run inherits from the document's `defaults` and its table, paragraph and character `styles`. */
export function inheritedRunProperties(defaults: RunProperties, styles: RunProperties[]): RunProperties {
  const merged: RunProperties = Object.assign({}, defaults, ...styles);
  for (const key in merged) {
    const toggle = key as "bold";
    if (!TOGGLES.has(key)) continue;
    if (merged[toggle] && styles.filter((style) => style[toggle]).length === 2)
      merged[toggle] = defaults[toggle] ?? false;
  }
  return merged;
}

/** Sets in `font` those of the properties that the model has as they are. */
export function assignPlainFont(font: RunProperties, run: RunProperties): void {
  for (const key in run) if (!WORD_ONLY.has(key)) font[key as "size"] = run[key as "size"];
}

/** Sets in `font` what the others come to, for text of the run's own script. `own` lies over `inherited`. */
export function assignDerivedFont(font: RunProperties, own: RunProperties, inherited: RunProperties): void {
  let isBold = own.bold ?? inherited.bold;
  if (own.isComplex ?? inherited.isComplex) {
    const { complexName, complexSize, complexBold, complexItalic } = { ...inherited, ...own };
    if (complexName !== undefined) font.name = complexName;
    if (complexSize !== undefined) font.size = complexSize;
    if (complexItalic !== undefined) font.italic = complexItalic;
    isBold = complexBold ?? isBold;
  }
  if (isBold !== undefined) font.weight = isBold ? 700 : 400;
  const highlight = own.highlight ?? inherited.highlight;
  if (highlight === undefined) return;
  if (highlight !== tomAutoColor || (own.backColor ?? inherited.backColor) === undefined) font.backColor = highlight;
}

/** What `run` sets, under the model's names. */
export function fontOf(run: RunProperties): Partial<TextProperties> {
  const font = {};
  assignPlainFont(font, run);
  assignDerivedFont(font, run, run);
  return font;
}

const inHalfPoints = (twips: number) => Math.round(twips / 10);

function single(key: keyof CharFormat, name: string, value: (format: CharFormat) => string | number): Rule<CharFormat> {
  return { keys: [key], elements: [name], write: (format) => [element(name, value(format))] };
}

/** A property that complex scripts have apart. */
function paired(
  key: keyof CharFormat,
  name: string,
  write: (name: string, format: CharFormat) => XmlNode,
): Rule<CharFormat> {
  const elements = [name, `${name}Cs`];
  return { keys: [key], elements, write: (format) => elements.map((each) => write(each, format)) };
}

function backgroundElements({ backColor }: CharFormat, inherited: CharFormat): XmlNode[] {
  const highlight = [...HIGHLIGHTS].find(([, color]) => color === backColor)?.[0];
  if (highlight) return [element("highlight", highlight)];
  const cleared = inherited.backColor === tomAutoColor ? [] : [element("highlight", "none")];
  return [...cleared, shadingElement(backColor)];
}

// biome-ignore format: a list of words
const ORDER = ["rStyle", "rFonts", "b", "bCs", "i", "iCs", "caps", "smallCaps", "strike", "dstrike", "outline", "shadow",
  "emboss", "imprint", "noProof", "snapToGrid", "vanish", "webHidden", "color", "spacing", "w", "kern", "position", "sz",
  "szCs", "highlight", "u", "effect", "bdr", "shd", "fitText", "vertAlign", "rtl", "cs", "em", "lang", "eastAsianLayout",
  "specVanish", "oMath", "*", "rPrChange"];

export const RUN_RULES = new RuleSet<CharFormat>(ORDER, [
  {
    keys: ["name"],
    elements: ["rFonts"],
    write: ({ name }) => [element("rFonts", { ascii: name, hAnsi: name, eastAsia: name, cs: name })],
  },
  paired("weight", "b", (name, { weight }) => switchElement(name, weight >= BOLD_THRESHOLD)),
  paired("italic", "i", (name, { italic }) => switchElement(name, italic)),
  paired("size", "sz", (name, { size }) => element(name, Math.max(1, inHalfPoints(size)))),
  ...Object.entries(RUN_SWITCHES).map(
    ([name, key]): Rule<CharFormat> => ({
      keys: [key],
      elements: [name],
      write: (format) => [switchElement(name, format[key])],
    }),
  ),
  single("foreColor", "color", ({ foreColor }) => colorValue(foreColor)),
  single("spacing", "spacing", ({ spacing }) => spacing),
  single("scaling", "w", ({ scaling }) => scaling || 100),
  single("kerning", "kern", ({ kerning }) => kerning && Math.max(1, inHalfPoints(kerning))),
  single("position", "position", ({ position }) => inHalfPoints(position)),
  { keys: ["backColor"], elements: ["highlight", "shd"], write: backgroundElements },
  {
    ...single("underline", "u", ({ underline }) => UNDERLINE_NAMES[underline].replace("hair", "single")),
    attributes: ["val"],
  },
  {
    ...single("subscript", "vertAlign", (format) =>
      format.subscript ? "subscript" : format.superscript ? "superscript" : "baseline",
    ),
    keys: ["subscript", "superscript"],
  },
  {
    ...single("languageID", "lang", (format) => languageTagOf(format) || "x-none"),
    keys: ["languageID", "languageTag"],
    attributes: ["val"],
  },
]);
