// The shading and borders of table cells and paragraphs.
import { tomAutoColor } from "../../constants.js";
import { blend } from "../../formats/markup/values.js";
import { BOTTOM, breadthOf, LEFT, RIGHT, TOP } from "../../layout/borders.js";
import { TWIPS_PER_PIXEL } from "../../layout/fonts.js";
import type { CellBox, Line, Rect } from "../../layout/types.js";
import type { BorderStyle, CellFormat } from "../../model/para-format.js";
import { BLACK, orAuto, type Palette, readableOn } from "../host/palette.js";
import type { Surface } from "./surface.js";

/** Lengths on and off, as multiples of a border's width. */
const DASHES: Partial<Record<BorderStyle, readonly number[]>> = {
  dotted: [1, 1],
  dashed: [4, 3],
  dotDash: [5, 2, 1, 2],
};
/** Which of its three lanes each step of a wave is in. */
const WAVE = [0, 1, 2, 1];

export interface ShadedCell {
  readonly cell: CellBox;
  readonly shade: number;
}

export function shadedAmong(cells: readonly CellBox[], palette: Palette): ShadedCell[] {
  const shaded: ShadedCell[] = [];
  for (const cell of cells) {
    const { colorBack, colorFore, shading } = cell.format;
    const shade =
      shading === 0
        ? colorBack
        : blend(orAuto(colorBack, palette.window), orAuto(colorFore, palette.text), shading / 10000);
    if (shade !== tomAutoColor) shaded.push({ cell, shade });
  }
  return shaded;
}

/** The colour of the innermost of the `shaded` cells round a line, or `tomAutoColor`. */
export function shadeUnder(line: Line, shaded: readonly ShadedCell[]): number {
  const x = (line.left + line.right) / 2;
  const y = (line.top + line.bottom) / 2;
  for (let at = shaded.length - 1; at >= 0; at--) {
    const { left, top, right, bottom } = shaded[at].cell;
    if (x >= left && x < right && y >= top && y < bottom) return shaded[at].shade;
  }
  return tomAutoColor;
}

/** Fills a cell, `origin` higher than layout has it. */
export function paintShading(surface: Surface, cell: CellBox, origin: number, shade: number): void {
  surface.color = shade;
  surface.fill(cell.left, cell.top - origin, cell.right, cell.bottom - origin);
}

/** One of a cell's borders. It lies in lanes that are each as wide as its line, from `near` on. */
interface Stroke {
  readonly isLevel: boolean;
  readonly near: number;
  readonly width: number;
  /** Where along it its pattern starts. */
  readonly zero: number;
}

/** Fills `[from, to)` of a lane. */
function fillLane(surface: Surface, { isLevel, near, width, zero }: Stroke, from: number, to: number, lane: number) {
  const edge = near + lane * width;
  if (isLevel) surface.fill(zero + from, edge, zero + to, edge + width);
  else surface.fill(edge, zero + from, edge + width, zero + to);
}

/** Patterns are in phase with 0, so that they run on from cell to cell. */
function fillPattern(surface: Surface, stroke: Stroke, style: BorderStyle, from: number, to: number): void {
  const isWave = style === "wave";
  const steps = isWave ? WAVE.map(() => 1) : DASHES[style];
  if (!steps) {
    for (let lane = 0; lane < breadthOf(style); lane += 2) fillLane(surface, stroke, from, to, lane);
    return;
  }
  const period = steps.reduce((sum, length) => sum + length) * stroke.width;
  for (let at = Math.floor(from / period) * period, i = 0; at < to; i++) {
    const next = at + steps[i % steps.length] * stroke.width;
    if (next > from && (isWave || i % 2 === 0))
      fillLane(surface, stroke, Math.max(at, from), Math.min(next, to), isWave ? WAVE[i % 4] : 0);
    at = next;
  }
}

// Of the cell in hand, by side: the width of its line, and the two edges of its whole border.
const widths = new Float64Array(4);
const starts = new Float64Array(4);
const ends = new Float64Array(4);

function placeBorder(surface: Surface, { borderWidths, borderStyles }: CellFormat, side: number, middle: number): void {
  widths[side] = borderWidths[side] && surface.thickness(borderWidths[side] / TWIPS_PER_PIXEL);
  const breadth = widths[side] * breadthOf(borderStyles[side]);
  starts[side] = side % 2 ? surface.snapY(middle - breadth / 2) : surface.snapX(middle - breadth / 2);
  ends[side] = starts[side] + breadth;
}

/** Paints the part of a cell's borders that may show in `area`. */
export function paintBorders(surface: Surface, cell: CellBox, origin: number, palette: Palette, area: Rect): void {
  const { format } = cell;
  placeBorder(surface, format, LEFT, cell.left);
  placeBorder(surface, format, TOP, cell.top - origin);
  placeBorder(surface, format, RIGHT, cell.right);
  placeBorder(surface, format, BOTTOM, cell.bottom - origin);
  for (let side = LEFT; side <= BOTTOM; side++) {
    if (widths[side] === 0) continue;
    // Black is every new table's colour, and must show in a dark theme.
    surface.color = orAuto(format.borderColors[side] || readableOn(palette.window, BLACK), palette.text);
    const isLevel = side % 2 === 1;
    // An upright pattern counts from the cell's top, so that it moves with the cell when the view scrolls.
    const zero = isLevel ? 0 : starts[TOP];
    // A border runs on to the outer edges of those that it meets, which closes the corners.
    const from = (isLevel ? Math.max(starts[LEFT], area.left - 1) : Math.max(starts[TOP], area.top - 1)) - zero;
    const to = (isLevel ? Math.min(ends[RIGHT], area.right + 1) : Math.min(ends[BOTTOM], area.bottom + 1)) - zero;
    if (from >= to) continue;
    const stroke = { isLevel, near: starts[side], width: widths[side], zero };
    if (format.borderStyles[side] === "single") fillLane(surface, stroke, from, to, 0);
    else fillPattern(surface, stroke, format.borderStyles[side], from, to);
  }
}
