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

/** What is laid over part of a piece. */
interface Look {
  foreColor: number;
  backColor: number;
  underline: number;
  tint: Color | undefined;
  ground: number | undefined;
  selected: boolean;
  isGap: boolean;
}

function isLink({ format, kind }: Piece): boolean {
  return format.link !== "" && kind !== "marker" && !format.hasOwnLinkLook;
}

function ownLookOf(piece: Piece): Look {
  const { foreColor, backColor } = piece.format;
  const underline = piece.format.underline || (isLink(piece) ? tomSingle : tomNone);
  return { foreColor, backColor, underline, tint: undefined, ground: undefined, selected: false, isGap: false };
}

function runOf(piece: Piece, left: number, right: number, look: Look, shade: number, palette: Palette): PaintRun {
  const { format, kind } = piece;
  const { tint, ground, selected } = look;
  const isBare = kind === "marker" || kind === "space";
  const isBlank = kind === "space" && piece.to - piece.from >= SHORTEST_BLANK;
  const backColor = isBare ? tomAutoColor : look.backColor;
  const lacksRule = (isBare && !isBlank) || kind === "picture" || (look.isGap && look.underline === tomWords);
  const automatic = isLink(piece) ? palette.link : format.emboss || format.engrave ? palette.gray : palette.text;
  const own = format.disabled
    ? palette.gray
    : textColor(look.foreColor, automatic, ground ?? orAuto(backColor, shade), palette);
  return {
    piece,
    left,
    right,
    color: selected ? palette.highlightText : (tint ?? own),
    isTinted: (tint ?? ground) !== undefined,
    backColor,
    underline: lacksRule ? tomNone : look.underline,
    selected,
  };
}

/** Lays the parts that cover `left` over a look, and returns where the next edge of any cuts a piece that ends at `end`. */
function layOver(
  look: Look,
  highlights: readonly HighlightPart[],
  tints: readonly Tint[],
  left: number,
  end: number,
): number {
  let right = end;
  for (const part of tints) {
    right = endOfRun(part, left, right, end);
    if (!covers(part, left)) continue;
    look.tint = part.color ?? look.tint;
    look.ground = part.ground ?? look.ground;
  }
  for (const part of highlights) {
    right = endOfRun(part, left, right, end);
    if (!covers(part, left)) continue;
    if (part.look === "selected") look.selected = true;
    else if (part.look === "gap") look.isGap = true;
    else {
      look.foreColor = over(part.look.foreColor, look.foreColor);
      look.backColor = over(part.look.backColor, look.backColor);
      look.underline = over(part.look.underline, look.underline);
    }
  }
  return right;
}

/** The runs of the pieces that may show in `sides`, left to right. `shade` is the colour of the line's cell. */
export function paintRunsOf(
  { pieces }: Line,
  highlights: readonly HighlightPart[],
  tints: readonly Tint[],
  shade: number,
  palette: Palette,
  sides: Sides,
): PaintRun[] {
  const runs: PaintRun[] = [];
  const hasParts = highlights.length + tints.length > 0;
  for (let index = 0; index < pieces.length; index++) {
    const piece = pieces[index];
    const end = piece.x + piece.width;
    const overhang = OVERHANG * piece.font.size;
    if (piece.x - overhang >= sides.right || end + overhang <= sides.left) continue;
    let left = piece.x;
    do {
      const look = ownLookOf(piece);
      const right = hasParts && piece.kind !== "marker" ? layOver(look, highlights, tints, left, end) : end;
      runs.push(runOf(piece, left, right, look, shade, palette));
      left = right;
    } while (left < end);
  }
  return runs;
}
