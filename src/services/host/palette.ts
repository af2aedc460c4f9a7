// Colours, as 0x00BBGGRR.
import {
  COLOR_GRAYTEXT,
  COLOR_HIGHLIGHT,
  COLOR_HIGHLIGHTTEXT,
  COLOR_HOTLIGHT,
  COLOR_WINDOW,
  COLOR_WINDOWTEXT,
  tomAutoColor,
} from "../../constants.js";
import { blend } from "../../formats/markup/values.js";
import type { TextHost } from "./host.js";

export const WHITE = 0xffffff;
export const BLACK = 0;
/** Automatic text whose brightness is this close to its ground's would be unreadable. */
const LEAST_CONTRAST = 6400;
const MIDDLE_GRAY = 12800;

/** Only an application's own colours can be CSS. */
export type Color = number | string;

export interface Palette {
  readonly window: number;
  readonly text: number;
  readonly highlight: number;
  readonly highlightText: number;
  readonly link: number;
  readonly gray: number;
}

/** The host's colours, or the defaults. */
export function paletteOf(host: TextHost): Palette {
  const color = (index: number, standard: number) => (host.txGetSysColor?.(index) ?? standard) & WHITE;
  return {
    window: color(COLOR_WINDOW, WHITE),
    text: color(COLOR_WINDOWTEXT, BLACK),
    highlight: color(COLOR_HIGHLIGHT, 0xd77800),
    highlightText: color(COLOR_HIGHLIGHTTEXT, WHITE),
    link: color(COLOR_HOTLIGHT, 0xcc6600),
    gray: color(COLOR_GRAYTEXT, 0x6d6d6d),
  };
}

/** A spread copy would have a shape of its own, and the painter would be optimised afresh for it. */
export function paletteWith(palette: Palette, changes: Partial<Palette>): Palette {
  return Object.assign(paletteOf({}), palette, changes);
}

/** The palette for paper of a colour of its own, if it has one. */
export function paletteOn(paper: number | undefined, palette: Palette): Palette {
  return paper === undefined ? palette : paletteWith(palette, { window: paper, text: readableOn(paper, palette.text) });
}

export function cssColor(color: Color): string {
  if (typeof color === "string") return color;
  const rgb = ((color & 0xff) << 16) | (color & 0xff00) | (color >> 16);
  return `#${(0x1000000 | rgb).toString(16).slice(1)}`;
}

export function orAuto(color: number, automatic: number): number {
  return color === tomAutoColor ? automatic : color;
}

/** In hundredths of a channel's step. */
function brightness(color: number): number {
  return 30 * (color & 0xff) + 59 * ((color >> 8) & 0xff) + 11 * (color >> 16);
}

/** `color`, or black or white if it would not show on `ground`: a dark cell, or a yellow highlight in a dark theme. */
export function readableOn(ground: number, color: number): number {
  if (ground === tomAutoColor) return color;
  const light = brightness(ground);
  const opposite = light < MIDDLE_GRAY ? WHITE : BLACK;
  return Math.abs(light - brightness(color)) >= LEAST_CONTRAST ? color : opposite;
}

/**
 * The colour to paint text in, on a `ground` that may be automatic too. A chosen colour is kept, unless it is dark
 * text straight on a dark window: files and pasted text say "black" where they mean "as usual".
 */
export function textColor(chosen: number, automatic: number, ground: number, { window }: Palette): number {
  if (chosen === tomAutoColor) return readableOn(ground, automatic);
  const isLost = ground === tomAutoColor && brightness(window) < MIDDLE_GRAY && readableOn(window, chosen) !== chosen;
  return isLost ? blend(chosen, WHITE, chosen === BLACK ? 0.9 : 0.6) : chosen;
}
