// The shading and borders of table cells and paragraphs.
import { tomAutoColor } from "../../constants.js";
import { breadthOf } from "../../layout/borders.js";
import { TWIPS_PER_PIXEL } from "../../layout/fonts.js";
import type { CellBox, Line, Rect } from "../../layout/types.js";
import type { BorderStyle, CellFormat } from "../../model/para-format.js";
import { BLACK, blend, orAuto, type Palette, readableOn } from "../host/palette.js";
import type { Surface } from "./surface.js";

/** Lengths on and off, as multiples of a border's width. */
const DASHES: Partial<Record<BorderStyle, readonly number[]>> = {
  dotted: [1, 1],
  dashed: [4, 3],
  dotDash: [5, 2, 1, 2],
};
/** Which of its three lanes each step of a wave is in. */
const WAVE = [0, 1, 2, 1];

function shadeOf({ colorBack, colorFore, shading }: CellFormat, palette: Palette): number {
  if (shading === 0) return colorBack;
  return blend(orAuto(colorBack, palette.window), orAuto(colorFore, palette.text), shading / 10000);
}

export function isShaded({ format }: CellBox, palette: Palette): boolean {
  return shadeOf(format, palette) !== tomAutoColor;
}

/** The colour of the innermost of the `shaded` cells round a line, or `tomAutoColor`. */
export function shadeUnder(line: Line, shaded: readonly CellBox[], palette: Palette): number {
  const x = (line.left + line.right) / 2;
  const y = (line.top + line.bottom) / 2;
  for (let at = shaded.length - 1; at >= 0; at--) {
    const { left, top, right, bottom, format } = shaded[at];
    if (x >= left && x < right && y >= top && y < bottom) return shadeOf(format, palette);
  }
  return tomAutoColor;
}

/** Fills a cell, `origin` higher than layout has it. */
export function paintShading(surface: Surface, cell: CellBox, origin: number, palette: Palette): void {
  const shade = shadeOf(cell.format, palette);
  if (shade === tomAutoColor) return;
  surface.color = shade;
  surface.fill(cell.left, cell.top - origin, cell.right, cell.bottom - origin);
}

/** Fills `[from, to)` along a border, in one of the lanes across it that are each as wide as its line. */
type Stroke = (from: number, to: number, lane: number) => void;

/** Patterns are in phase with 0, so that they run on from cell to cell. */
function strokeBorder(style: BorderStyle, width: number, from: number, to: number, stroke: Stroke): void {
  const steps = style === "wave" ? WAVE.map(() => 1) : DASHES[style];
  if (!steps) {
    for (let lane = 0; lane < breadthOf(style); lane += 2) stroke(from, to, lane);
    return;
  }
  const period = steps.reduce((sum, length) => sum + length) * width;
  for (let at = Math.floor(from / period) * period, i = 0; at < to; i++) {
    const next = at + steps[i % steps.length] * width;
    const isWave = style === "wave";
    if (next > from && (isWave || i % 2 === 0))
      stroke(Math.max(at, from), Math.min(next, to), isWave ? WAVE[i % 4] : 0);
    at = next;
  }
}

/** Paints the part of a cell's borders that may show in `area`. */
export function paintBorders(surface: Surface, cell: CellBox, origin: number, palette: Palette, area: Rect): void {
  const { borderWidths, borderColors, borderStyles } = cell.format;
  const widths = borderWidths.map((twips) => twips && surface.thickness(twips / TWIPS_PER_PIXEL));
  const breadths = widths.map((width, side) => width * breadthOf(borderStyles[side]));
  const starts = [cell.left, cell.top - origin, cell.right, cell.bottom - origin].map((edge, side) =>
    side % 2 ? surface.snapY(edge - breadths[side] / 2) : surface.snapX(edge - breadths[side] / 2),
  );
  widths.forEach((width, side) => {
    if (width === 0) return;
    // Black is every new table's colour, and must show in a dark theme.
    surface.color = orAuto(borderColors[side] || readableOn(palette.window, BLACK), palette.text);
    const isLevel = side % 2 === 1;
    // A border runs on to the outer edges of those that it meets, which closes the corners.
    const [first, last] = isLevel ? [0, 2] : [1, 3];
    // An upright pattern counts from the cell's top, so that it moves with the cell when the view scrolls.
    const zero = isLevel ? 0 : starts[first];
    const from = Math.max(starts[first], (isLevel ? area.left : area.top) - 1) - zero;
    const to = Math.min(starts[last] + breadths[last], (isLevel ? area.right : area.bottom) + 1) - zero;
    if (from >= to) return;
    strokeBorder(borderStyles[side], width, from, to, (start, end, lane) => {
      const near = starts[side] + lane * width;
      if (isLevel) surface.fill(start, near, end, near + width);
      else surface.fill(near, zero + start, near + width, zero + end);
    });
  });
}
