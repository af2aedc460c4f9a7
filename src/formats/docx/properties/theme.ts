import { tomAutoColor } from "../../../constants.js";
import type { Border, CellFormat } from "../../../model/para-format.js";
import { blend, colorOfHex, roundWithin } from "../../markup/values.js";
import { type Attributes, childOf, descendantOf, expanded, type XmlNode } from "../xml/node.js";
import { borderStyleOf, integerOf, TWIPS_PER_EIGHTH_POINT } from "./vocabulary.js";

const isHex = (text: string | undefined): text is string => /^#?[\da-f]{6}$/i.test(text ?? "");

/** The theme's name for the script of an East Asian language. */
function scriptOf(language: string): string {
  if (/^zh-(TW|HK|MO|Hant)/i.test(language)) return "Hant";
  return { ja: "Jpan", ko: "Hang", zh: "Hans" }[language.slice(0, 2)] ?? "";
}

/** The fonts and colours that a document names through its theme. */
export class Theme {
  readonly #colors: XmlNode | undefined;
  readonly #fonts: XmlNode | undefined;
  readonly #eastAsianScript: string;

  constructor(root: XmlNode | undefined, eastAsianLanguage = "") {
    this.#eastAsianScript = scriptOf(eastAsianLanguage);
    this.#colors = descendantOf(root, "a:clrScheme");
    this.#fonts = descendantOf(root, "a:fontScheme");
  }

  /** The font that a name such as `minorHAnsi` stands for. */
  font(name: string | undefined): string | undefined {
    if (!name) return undefined;
    const script = name.endsWith("EastAsia") ? "a:ea" : name.endsWith("Bidi") ? "a:cs" : "a:latin";
    const set = name.startsWith("major") ? "a:majorFont" : name.startsWith("minor") ? "a:minorFont" : "";
    const fonts = expanded(childOf(this.#fonts, set));
    const isOfLanguage = ({ attributes }: XmlNode) => attributes.script === this.#eastAsianScript;
    const ofLanguage = script === "a:ea" ? fonts?.children.find(isOfLanguage) : undefined;
    return ofLanguage?.attributes.typeface || childOf(fonts, script)?.attributes.typeface || undefined;
  }

  /** A colour. Word writes what a theme's colour comes to beside its name, so the name matters only without that. */
  color(hex: string | undefined, name?: string, tint?: string, shade?: string): number {
    if (isHex(hex) && (hex !== "000000" || !name)) return colorOfHex(hex.slice(-6));
    if (!name) return tomAutoColor;
    const slot = name.replace(/^(text|dark)/, "dk").replace(/^(background|light)/, "lt");
    const scheme = slot === "hyperlink" ? "hlink" : slot === "followedHyperlink" ? "folHlink" : slot;
    const { lastClr, val } = childOf(expanded(this.#colors), `a:${scheme}`)?.children[0]?.attributes ?? {};
    const base = [lastClr, val, hex].find(isHex);
    if (!base) return tomAutoColor;
    return blend(tint ? 0xffffff : 0, colorOfHex(base.slice(-6)), Number.parseInt(tint ?? shade ?? "ff", 16) / 255);
  }

  /** What one side of a `pBdr` or of a table's borders says; null for no line. */
  border(side: Attributes | undefined): Border | null {
    if (!side || side.val === "nil" || side.val === "none") return null;
    return {
      style: borderStyleOf(side.val),
      width: roundWithin(integerOf(side.sz, 4) * TWIPS_PER_EIGHTH_POINT, 5, 240),
      color: this.color(side.color, side.themeColor, side.themeTint, side.themeShade),
      space: roundWithin(integerOf(side.space) * 20, 0),
    };
  }

  /** What a `shd` element says. */
  shading(shd: Attributes): Pick<CellFormat, "colorBack" | "colorFore" | "shading"> {
    const percent = shd.val === "solid" ? 100 : Number(/^pct(\d+)$/.exec(shd.val ?? "")?.[1] ?? 0);
    return {
      colorBack:
        shd.val === "nil" ? tomAutoColor : this.color(shd.fill, shd.themeFill, shd.themeFillTint, shd.themeFillShade),
      colorFore: percent ? this.color(shd.color, shd.themeColor, shd.themeTint, shd.themeShade) : tomAutoColor,
      shading: roundWithin(percent * 100, 0, 10000),
    };
  }
}
