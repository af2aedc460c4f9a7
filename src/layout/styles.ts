// What a character format comes to on a measuring device.
import { TA_BASELINE } from "../constants.js";
import type { CharFormat } from "../model/char-format.js";
import { HIMETRIC_PER_PIXEL } from "../model/picture.js";
import { LEAST_LINE_HEIGHT } from "./faces.js";
import { requestFont, TWIPS_PER_PIXEL } from "./fonts.js";
import type { MeasuredFont, Measurer } from "./measurer.js";
import { floats, isBox, isRule } from "./objects.js";
import { shown } from "./shown.js";

/**
 * What a run is to its line. Objects have many shapes, and code that every run passes through would be optimised afresh
 * for each one that it read.
 */
type RunRole = "text" | "note" | "rule" | "float" | "object";

export interface RunStyle {
  readonly format: CharFormat;
  readonly role: RunRole;
  readonly font: MeasuredFont;
  /** How far its baseline is above the line's. */
  readonly rise: number;
  /** The room it needs above and below the line's baseline. */
  readonly above: number;
  readonly below: number;
  /** What an object that shows as text says; otherwise `""`. */
  readonly label: string;
  /** An object's size in its line; otherwise 0. A label has only a width. */
  readonly width: number;
  readonly height: number;
  /** Under `smallCaps`, the style of lower-case letters. */
  readonly small: RunStyle | null;
}

const LONGEST_LABEL = 1000;
const SCRIPT_SCALE = 2 / 3;
const SMALL_CAPS_SCALE = 0.8;

/** A length rounded so that sums of it are exact, whatever their order. */
export function snap(pixels: number): number {
  return Math.round(pixels * 64) / 64;
}

/** Styles are not made by spreading, so that all have one shape. */
function variantOf(
  { format, role, rise, above, below, height }: RunStyle,
  font: MeasuredFont,
  label: string,
  width: number,
  small: RunStyle | null,
): RunStyle {
  return { format, role, font, rise, above, below, label, width, height, small };
}

/** `style` for an object that shows as `text`. */
export function withLabel(measurer: Measurer, style: RunStyle, text: string): RunStyle {
  if (text === "" || style.format.hidden) return style;
  const label = shown(style.font, text.slice(0, LONGEST_LABEL).replace(/[\t-\r]/g, " "));
  return variantOf(style, style.font, label, measurer.width(style.font, label), null);
}

function roleOf({ object, hidden }: CharFormat): RunRole {
  if (!object) return "text";
  if (object.kind === "note") return "note";
  return isRule(object) ? "rule" : !hidden && floats(object) ? "float" : "object";
}

function createStyle(measurer: Measurer, format: CharFormat): RunStyle {
  const { superscript, subscript, hidden } = format;
  const object = format.object && isBox(format.object) ? format.object : null;
  const scale = superscript || subscript ? SCRIPT_SCALE : 1;
  const fontAt = (times: number, capitals = format.allCaps) =>
    measurer.font(requestFont(format, times, capitals, measurer.isPaper));
  const font = fontAt(scale);
  // Scripts take the room of the full size, so that they do not change a line's height.
  const full = scale === 1 ? font : fontAt(1);
  const shift = Math.abs(format.positionSubSuper) / 100;
  const scriptRise = superscript ? shift || 1 / 3 : subscript ? -(shift || 1 / 6) : 0;
  const position = format.position / TWIPS_PER_PIXEL;
  const width = object && !hidden ? object.width / HIMETRIC_PER_PIXEL : 0;
  const height = object && !hidden ? snap(object.height / HIMETRIC_PER_PIXEL) : 0;
  const leastAbove = measurer.isPaper ? 0 : Math.round(full.size * LEAST_LINE_HEIGHT) - full.descent;
  let above = Math.max(full.ascent, leastAbove, 1);
  // On paper, a line of pictures alone has no room below them.
  let below = object && measurer.isPaper ? 0 : full.descent;
  if (object?.align === TA_BASELINE) {
    const ascent = object.ascent / HIMETRIC_PER_PIXEL || height;
    above = Math.max(above, ascent);
    below = Math.max(below, height - ascent);
  }
  const style = {
    format,
    role: roleOf(format),
    font,
    rise: position + scriptRise * full.size,
    above: hidden ? 0 : snap(Math.max(0, above + position)),
    below: hidden ? 0 : snap(Math.max(0, below - position)),
    label: "",
    width,
    height,
    small: null,
  };
  if (format.object?.kind === "drawing") return withLabel(measurer, style, format.object.text);
  if (format.object?.kind === "custom" && format.object.width === 0)
    return withLabel(measurer, style, format.object.text);
  if (!format.smallCaps || format.allCaps) return style;
  const small = variantOf(style, fontAt(scale * SMALL_CAPS_SCALE, true), "", width, null);
  return variantOf(style, font, "", width, small);
}

const caches = new WeakMap<Measurer, { generation: number; styles: WeakMap<CharFormat, RunStyle> }>();

export function styleOf(measurer: Measurer, format: CharFormat): RunStyle {
  let cache = caches.get(measurer);
  if (cache?.generation !== measurer.generation) {
    cache = { generation: measurer.generation, styles: new WeakMap() };
    caches.set(measurer, cache);
  }
  let style = cache.styles.get(format);
  if (!style) {
    style = createStyle(measurer, format);
    cache.styles.set(format, style);
  }
  return style;
}
