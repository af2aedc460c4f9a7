// A line cut into runs that each have one look, from its formats, highlights and decorations.
import { tomAutoColor, tomNone, tomSingle, tomWords } from "../../constants.js";
import type { Line, Piece } from "../../layout/types.js";
import { type Color, orAuto, type Palette, readableOn, textColor } from "../host/palette.js";
import type { DecorationPart, Sides } from "./decoration-parts.js";
import { type HighlightPart, over } from "./scene.js";
import type { Surface } from "./surface.js";

export interface PaintRun {
  readonly piece: Piece;
  readonly left: number;
  readonly right: number;
  readonly color: Color;
  /** Whether a decoration bears on its colour. */
  readonly isTinted: boolean;
  readonly backColor: number;
  readonly underline: number;
  readonly selected: boolean;
}

/** A decoration that bears on the colour of the text. */
export interface Tint extends Pick<DecorationPart, "left" | "right"> {
  readonly color: Color | undefined;
  /** An opaque background, on which automatic text would be unreadable. */
  readonly ground: number | undefined;
}

/** From this many spaces, those at a line's end take an underline: they are a blank to write on. */
const SHORTEST_BLANK = 3;
/** How far ink may pass the sides of its piece, in ems. */
const OVERHANG = 2;
/** An edge this near a piece's is taken to be that edge. */
const SLIVER = 0.05;

export function tintsOf(parts: readonly DecorationPart[], surface: Surface, { text }: Palette): Tint[] {
  const tints: Tint[] = [];
  for (const { left, right, look } of parts) {
    const color = surface.colorOf(look.color);
    const background = surface.colorOf(look.background);
    const ground = typeof background === "number" && readableOn(background, text) !== text ? background : undefined;
    if (left < right && (color ?? ground) !== undefined) tints.push({ left, right, color, ground });
  }
  return tints;
}

/** Whether a part covers the run that starts at `left`. */
function covers(part: Sides, left: number): boolean {
  return part.left <= left + SLIVER && part.right > left + SLIVER;
}

/** Where a run from `left` to `right` ends once a part's next edge has cut it. `end` is that of its piece. */
function endOfRun(part: Sides, left: number, right: number, end: number): number {
  const edge = part.left > left + SLIVER ? part.left : part.right;
  return edge > left + SLIVER && edge < right && edge < end - SLIVER ? edge : right;
}

/** The runs of the pieces that may show in `sides`, left to right. `shade` is the colour of the line's cell. */
export function paintRunsOf(
  line: Line,
  highlights: readonly HighlightPart[],
  tints: readonly Tint[],
  shade: number,
  palette: Palette,
  sides: Sides,
): PaintRun[] {
  const runs: PaintRun[] = [];
  for (const piece of line.pieces) {
    const { format, kind } = piece;
    const end = piece.x + piece.width;
    const overhang = OVERHANG * piece.font.size;
    if (piece.x - overhang >= sides.right || end + overhang <= sides.left) continue;
    const isLink = format.link !== "" && kind !== "marker" && !format.hasOwnLinkLook;
    const isBlank = kind === "space" && piece.to - piece.from >= SHORTEST_BLANK;
    let left = piece.x;
    do {
      let { foreColor, backColor, underline } = format;
      let right = end;
      let tint: Color | undefined;
      let ground: number | undefined;
      let selected = false;
      let isGap = false;
      if (isLink) underline ||= tomSingle;
      for (const part of kind === "marker" ? [] : tints) {
        right = endOfRun(part, left, right, end);
        if (!covers(part, left)) continue;
        tint = part.color ?? tint;
        ground = part.ground ?? ground;
      }
      for (const part of kind === "marker" ? [] : highlights) {
        right = endOfRun(part, left, right, end);
        if (!covers(part, left)) continue;
        if (part.look === "selected") selected = true;
        else if (part.look === "gap") isGap = true;
        else {
          foreColor = over(part.look.foreColor, foreColor);
          backColor = over(part.look.backColor, backColor);
          underline = over(part.look.underline, underline);
        }
      }
      const isBare = kind === "marker" || kind === "space";
      if (isBare) backColor = tomAutoColor;
      if ((isBare && !isBlank) || kind === "picture" || (isGap && underline === tomWords)) underline = tomNone;
      const isRelief = format.emboss || format.engrave;
      const automatic = isLink ? palette.link : isRelief ? palette.gray : palette.text;
      const own = format.disabled
        ? palette.gray
        : textColor(foreColor, automatic, ground ?? orAuto(backColor, shade), palette);
      const color = selected ? palette.highlightText : (tint ?? own);
      runs.push({
        piece,
        left,
        right,
        color,
        isTinted: (tint ?? ground) !== undefined,
        backColor,
        underline,
        selected,
      });
      left = right;
    } while (left < end);
  }
  return runs;
}
