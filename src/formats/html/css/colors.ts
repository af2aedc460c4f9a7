// CSS colours, read and written.
import {
  type Color,
  converter,
  interpolateWithPremultipliedAlpha,
  modeA98,
  modeHsl,
  modeHwb,
  modeLab,
  modeLch,
  modeLrgb,
  modeOklab,
  modeOklch,
  modeP3,
  modeProphoto,
  modeRgb,
  modeXyz50,
  modeXyz65,
  parse,
  useMode,
} from "culori/fn";
import { tomAutoColor } from "../../../constants.js";
import { blend, channelsOf, hexOfColor, rgb } from "../../markup/values.js";
import { argumentsOf, splitCss } from "./scan.js";

export const WHITE = 0xffffff;

/** Those of CSS Color 4 but rec2020, whose code has Greek names that would stop a bundle in a page with no charset. */
// biome-ignore format: a list of words
const MODES = [modeRgb, modeHsl, modeHwb, modeLab, modeLch, modeOklab, modeOklch, modeLrgb, modeP3, modeA98,
  modeProphoto, modeXyz50, modeXyz65];

/** The colours that leave the choice to whoever shows the text. */
const AUTOMATIC = /^(transparent|none|(window|canvas|field|button)text|window|canvas|field|initial|auto)$/;
const MIX_SPACE = /^in (hsl|hwb|(?:ok)?l(?:ab|ch))\b/;

let toRgb: ReturnType<typeof converter<"rgb">> | undefined;

function mixOf([space, ...parts]: string[]): Color | undefined {
  const ends = parts.map((part) => {
    const words = splitCss(part);
    const share = words.find((word) => word.endsWith("%"));
    return { color: colorOf(words.find((word) => word !== share) ?? ""), share: Number.parseFloat(share ?? "") };
  });
  const [first, second] = ends;
  if (ends.length !== 2 || !first.color || !second.color) return undefined;
  const given = (share: number, other: number) => (share >= 0 ? share : other >= 0 ? 100 - other : 50);
  const [from, to] = [given(first.share, second.share), given(second.share, first.share)];
  const mode = (MIX_SPACE.exec(space)?.[1] ?? (space === "in srgb" ? "rgb" : "lrgb")) as "rgb";
  return interpolateWithPremultipliedAlpha([first.color, second.color], mode)(to / (from + to) || 0);
}

function colorOf(value: string): Color | undefined {
  if (value.startsWith("color-mix(")) return mixOf(argumentsOf(value));
  if (value.startsWith("light-dark(")) return colorOf(argumentsOf(value)[0] ?? "");
  try {
    return parse(value);
  } catch {
    // culori throws at some malformed values, such as `color(`.
    return undefined;
  }
}

/** A colour; one that is partly transparent is laid over `backdrop`. Undefined for what is no colour. */
export function parseColor(value: string | undefined, backdrop = tomAutoColor): number | undefined {
  if (value === undefined) return undefined;
  if (AUTOMATIC.test(value)) return tomAutoColor;
  if (!toRgb) {
    for (const mode of MODES) useMode(mode as typeof modeRgb);
    toRgb = converter("rgb");
  }
  const parsed = toRgb(colorOf(value));
  if (!parsed) return undefined;
  const { r = 0, g = 0, b = 0, alpha = 1 } = parsed;
  const color = rgb([r * 255, g * 255, b * 255]);
  if (alpha <= 0) return tomAutoColor;
  return alpha < 1 ? blend(backdrop === tomAutoColor ? WHITE : backdrop, color, alpha) : color;
}

/** The average of the colours of the gradient in a `background-image`; undefined if it has none. */
export function gradientColor(image: string, backdrop: number): number | undefined {
  const gradient = splitCss(image, ", ").find((layer) => /^[a-z-]*gradient\(/.test(layer));
  const stops = argumentsOf(gradient ?? "")
    .map((stop) => parseColor(splitCss(stop)[0], backdrop) ?? tomAutoColor)
    .filter((color) => color !== tomAutoColor);
  return stops.length > 0 ? stops.reduce((mean, color, i) => blend(mean, color, 1 / (i + 1))) : undefined;
}

/** Whether a colour can hardly be told from white paper. */
export function isNearWhite(color: number): boolean {
  const [red, green, blue] = channelsOf(color);
  return color !== tomAutoColor && 0.3 * red + 0.59 * green + 0.11 * blue > 208;
}

export function writeColor(color: number): string {
  return color === tomAutoColor ? "initial" : `#${hexOfColor(color)}`;
}
