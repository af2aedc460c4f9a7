// `rPr` elements, and the character formats that their layers come to.
import { tomAutoColor, tomSingle } from "../../constants.js";
import { type CharFormat, charFormats } from "../../model/char-format.js";
import { languageProperties } from "../../model/languages.js";
import { clamp, fillOf, UNDERLINE_NAMES } from "../markup/values.js";
import { isMappedSymbolFont } from "../symbol-fonts.js";
import type { Theme } from "./theme.js";
import { HIGHLIGHTS, integerOf, isOn, RUN_SWITCHES, twipsOf } from "./vocabulary.js";
import type { XmlNode } from "./xml.js";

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

export interface RunFormats {
  readonly main: CharFormat;
  /** The font of the run's Chinese, Japanese and Korean characters. */
  readonly eastAsianName: string;
  /** The run's font, if its text is that font's own codes; `main` then has an ordinary one. */
  readonly symbolFont: string;
}

const SWITCHES = new Map<string, string>(
  Object.entries({ ...RUN_SWITCHES, b: "bold", i: "italic", bCs: "complexBold", iCs: "complexItalic" }),
);
/** The switches that each kind of style turns over, instead of setting them. */
const TOGGLES = [...SWITCHES.values()].filter((name) => name !== "doubleStrike") as "bold"[];

const halfPoints = (text: string | undefined) => twipsOf(text, 10) ?? 0;

export function readRunProperties(rPr: XmlNode | undefined, theme: Theme): RunProperties {
  const run: RunProperties = {};
  const set = <Key extends keyof RunProperties>(key: Key, value: RunProperties[Key]) => {
    if (value !== undefined && value !== "") run[key] = value;
  };
  for (const { name, attributes } of rPr?.children ?? []) {
    const { val } = attributes;
    const switchName = SWITCHES.get(name) as "bold" | undefined;
    if (switchName) run[switchName] = isOn(val);
    switch (name) {
      case "rFonts":
        set(
          "name",
          theme.font(attributes.asciiTheme) ??
            attributes.ascii ??
            theme.font(attributes.hAnsiTheme) ??
            attributes.hAnsi,
        );
        set("eastAsianName", theme.font(attributes.eastAsiaTheme) ?? attributes.eastAsia);
        set("complexName", theme.font(attributes.cstheme) ?? attributes.cs);
        break;
      case "sz":
      case "szCs":
        if (halfPoints(val)) run[name === "sz" ? "size" : "complexSize"] = clamp(halfPoints(val), 1);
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
        run.position = clamp(halfPoints(val));
        break;
      case "kern":
        run.kerning = clamp(halfPoints(val), 0);
        break;
      case "spacing":
        run.spacing = clamp(twipsOf(val) ?? 0);
        break;
      case "w":
        run.scaling = clamp(integerOf(val), 0, 255);
        break;
      case "lang":
        if (val && val.length < 36) Object.assign(run, languageProperties(val === "x-none" ? "" : val));
        break;
      case "rtl":
      case "cs":
        run.isComplex ||= isOn(val);
    }
  }
  return run;
}

/** The formats of a run under the document's `defaults`, its table, paragraph and character `styles`, and its `own`. */
export function runFormatsOf(
  base: CharFormat,
  defaults: RunProperties,
  styles: RunProperties[],
  own: RunProperties,
): RunFormats {
  const merged: RunProperties = Object.assign({}, defaults, ...styles);
  for (const toggle of TOGGLES) {
    if (styles.filter((style) => style[toggle]).length === 2) merged[toggle] = defaults[toggle] ?? false;
  }
  const { bold, highlight, eastAsianName, isComplex, complexName, complexSize, complexBold, complexItalic, ...rest } =
    Object.assign(merged, own);
  const changes: RunProperties = rest;
  if (isComplex) {
    changes.name = complexName ?? rest.name ?? base.name;
    changes.size = complexSize ?? rest.size ?? base.size;
    changes.italic = complexItalic ?? rest.italic ?? base.italic;
  }
  const isBold = isComplex ? (complexBold ?? bold) : bold;
  if (isBold !== undefined) changes.weight = isBold ? 700 : 400;
  if (highlight !== undefined && highlight !== tomAutoColor) changes.backColor = highlight;
  const symbolFont = changes.name && isMappedSymbolFont(changes.name) ? changes.name : "";
  if (symbolFont) changes.name = defaults.name ?? base.name;
  const main = charFormats.with(base, changes);
  return { main, eastAsianName: eastAsianName ?? main.name, symbolFont };
}
