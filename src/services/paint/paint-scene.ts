// Paints a scene, layer by layer, so that no line's background covers its neighbour's glyphs.

import { tomAutoColor } from "../../constants.js";
import { inkOf } from "../../layout/damage.js";
import type { Line, Piece } from "../../layout/types.js";
import type { Rect } from "../../tom/state/display.js";
import type { DecorationPart } from "./decoration-parts.js";
import { paintBorders, paintShading, type ShadedCell, shadedAmong, shadeUnder } from "./paint-cells.js";
import { paintBackgrounds, paintCarets, paintDecorationRules } from "./paint-decorations.js";
import { type Paints, paintCustomObject, paintObject } from "./paint-picture.js";
import { type PaintRun, paintRunsOf, tintsOf } from "./paint-runs.js";
import { hasRules, paintGlyphs, paintRules, paintStripedGlyphs } from "./paint-text.js";
import type { HighlightPart, Scene } from "./scene.js";
import type { Surface } from "./surface.js";

/** Half the widest border that is sure to be repainted, in pixels. */
const BORDER_REACH = 64;
/** Combining marks can pile up without end. They are cut off this many ems out, within what `inkOf` allows. */
const STACKED_MARKS = /\p{M}{3}/u;
const STACK_REACH = 0.9;
/** A graphics card blurs the edges of a gradient that has many more. */
const MOST_STRIPES = 60;
const SELECTED_PICTURE_OPACITY = 0.35;
const NONE: readonly never[] = [];

/** Where a scene is painted. `origin` is the y in layout of the surface's origin. */
interface Target {
  readonly surface: Surface;
  readonly origin: number;
  readonly area: Rect;
  readonly paints: Paints;
}

interface PaintedLine {
  readonly line: Line;
  readonly runs: PaintRun[];
  readonly highlights: readonly HighlightPart[];
  readonly decorations: readonly DecorationPart[];
}

/** Paints what may show in `area`. The surface's origin, and the area's, is the left edge at the frame's top. */
export function paintScene(surface: Surface, scene: Scene, area: Rect, paints: Paints): void {
  const { frame, highlights, decorations } = scene;
  const origin = frame.top;
  const [top, bottom] = [origin + area.top - BORDER_REACH, origin + area.bottom + BORDER_REACH];
  const target = { surface, origin, area, paints };
  const mayShow = (cell: Rect) => cell.bottom > top && cell.top < bottom;
  const shaded = shadedAmong(frame.cells, paints.palette);
  const lines = linesToPaint(target, scene, shaded);
  for (const { cell, shade } of shaded) if (mayShow(cell)) paintShading(surface, cell, origin, shade);
  paintEach(target, lines, paintBackground);
  if (highlights.size > 0) for (const line of lines) paintSelection(target, line);
  for (const cell of frame.cells) if (mayShow(cell)) paintBorders(surface, cell, origin, paints.palette, area);
  paintEach(target, lines, paintForeground);
  paintEach(target, lines, paintAllRules);
  for (const [line, parts] of decorations) if (line.bottom > line.top) paintCarets(surface, line, parts, origin);
}

function linesToPaint(target: Target, scene: Scene, shaded: readonly ShadedCell[]): PaintedLine[] {
  const { surface, origin, area } = target;
  const { palette } = target.paints;
  const { frame, highlights, decorations } = scene;
  const lines: PaintedLine[] = [];
  for (let index = 0; index < frame.lines.length; index++) {
    const line = frame.lines[index];
    if (!reaches(line, origin + area.top, origin + area.bottom)) continue;
    const marked = highlights.get(line) ?? NONE;
    const decorated = decorations.get(line) ?? NONE;
    const tints = decorated.length > 0 ? tintsOf(decorated, surface, palette) : NONE;
    const runs = paintRunsOf(line, marked, tints, shadeUnder(line, shaded), palette, area);
    lines.push({ line, runs, highlights: marked, decorations: decorated });
  }
  return lines;
}

/** Whether a line can paint between two heights. */
function reaches(line: Line, top: number, bottom: number): boolean {
  if (line.bottom > top && line.top < bottom) return true;
  const ink = inkOf(line);
  return ink.bottom > top && ink.top < bottom;
}

type LayerPainter = (target: Target, line: PaintedLine) => void;

/** Paints one layer of each line. */
function paintEach(target: Target, lines: readonly PaintedLine[], paint: LayerPainter): void {
  for (let index = 0; index < lines.length; index++) {
    if (lines[index].line.isCut) paintCut(target, lines[index], paint);
    else paint(target, lines[index]);
  }
}

/** A line that is cut paints only within its own height. */
function paintCut(target: Target, painted: PaintedLine, paint: LayerPainter): void {
  const { surface, origin, area } = target;
  const { top, bottom } = painted.line;
  const box = { left: area.left - 1, top: top - origin, right: area.right + 1, bottom: bottom - origin };
  if (bottom > top) surface.within(box, () => paint(target, painted));
}

function paintBackground({ surface, origin }: Target, { line, runs, decorations }: PaintedLine): void {
  for (let index = 0; index < runs.length; index++) {
    if (runs[index].backColor === tomAutoColor) continue;
    const { piece, left, right, backColor } = runs[index];
    const baseline = line.baseline - origin - piece.rise;
    surface.color = backColor;
    surface.fill(left, baseline - piece.ascent, right, baseline + piece.descent);
  }
  if (decorations.length > 0) paintBackgrounds(surface, line, decorations, origin);
}

function paintSelection({ surface, origin, paints }: Target, { line, highlights }: PaintedLine): void {
  for (const { left, right, look } of highlights) {
    if (look !== "selected") continue;
    surface.color = paints.palette.highlight;
    surface.fill(left, line.top - origin, right, line.bottom - origin);
  }
}

function paintFloats({ surface, origin, paints }: Target, line: Line): void {
  for (const { object, left, top, right, bottom } of line.floats) {
    const y = line.top - origin;
    paintObject(surface, object, { left, top: y + top, right, bottom: y + bottom }, line.pieces[0].font, paints);
  }
}

function paintForeground(target: Target, { line, runs }: PaintedLine): void {
  if (line.floats.length > 0) paintFloats(target, line);
  paintContent(target.surface, runs, line.baseline - target.origin, target.area, target.paints);
}

function paintAllRules({ surface, origin, area, paints }: Target, { line, runs, decorations }: PaintedLine): void {
  if (runs.some(hasRules)) paintLineRules(surface, line, runs, origin, area);
  if (decorations.length > 0) paintDecorationRules(surface, line, decorations, origin, area, paints.palette);
  for (let index = 0; index < line.bars.length; index++) {
    surface.color = paints.palette.text;
    surface.bar(line.bars[index], line.top - origin, line.bottom - origin, 1);
  }
}

/** Whether a piece's glyphs are one plain fill. */
function takesStripes({ kind, format, font }: Piece, surface: Surface): boolean {
  const hasEffect = format.emboss || format.engrave || format.shadow || format.outline;
  return kind === "text" && !(surface.isVector || hasEffect || font.scaleX !== 1);
}

/**
 * Cutting a piece's text would change its shape, so one in several colours is painted whole: in stripes if decorations
 * colour it, since code has many to a line, or else under a clip for each colour.
 */
function paintContent(surface: Surface, runs: PaintRun[], baseline: number, area: Rect, paints: Paints): void {
  for (let first = 0, end = 1; first < runs.length; first = end++) {
    const { piece, color } = runs[first];
    while (end < runs.length && runs[end].piece === piece) end++;
    if (piece.kind === "space" || piece.kind === "tab") continue;
    if (piece.kind === "picture") paintPicture(surface, runs.slice(first, end), baseline, paints);
    else if (end === first + 1 && !STACKED_MARKS.test(piece.text)) paintGlyphs(surface, piece, baseline, color);
    else paintInParts(surface, runs.slice(first, end), baseline, area);
  }
}

/** `runs` are those of one piece. */
function paintPicture(surface: Surface, runs: PaintRun[], baseline: number, paints: Paints): void {
  const [{ piece, color, selected }] = runs;
  if (!piece.format.object) return;
  const y = baseline - piece.rise;
  const box = { left: piece.x, top: y - piece.ascent, right: piece.x + piece.width, bottom: y + piece.descent };
  const isCustom = paintCustomObject(surface, piece, box, color, paints);
  if (!isCustom) paintObject(surface, piece.format.object, box, piece.font, paints);
  if (selected) tint(surface, box, paints.palette.highlight);
}

/** `runs` are those of one piece of text. */
function paintInParts(surface: Surface, runs: PaintRun[], baseline: number, area: Rect): void {
  const { piece } = runs[0];
  const parts = runs.filter(({ color }, at) => at === 0 || color !== runs[at - 1].color);
  const towers = STACKED_MARKS.test(piece.text);
  if (parts.length === 1 && !towers) paintGlyphs(surface, piece, baseline, parts[0].color);
  else if (parts.length <= MOST_STRIPES && runs.some((run) => run.isTinted) && takesStripes(piece, surface) && !towers)
    paintStripedGlyphs(surface, piece, baseline, parts);
  else {
    const y = baseline - piece.rise;
    const reach = piece.font.size * STACK_REACH;
    for (const [at, { left, color }] of parts.entries()) {
      const box = {
        left: at === 0 ? Math.min(left, area.left - 1) : left,
        top: towers ? y - piece.ascent - reach : area.top - 1,
        right: parts[at + 1]?.left ?? Math.max(piece.x + piece.width, area.right + 1),
        bottom: towers ? y + piece.descent + reach : area.bottom + 1,
      };
      surface.within(box, () => paintGlyphs(surface, piece, baseline, color));
    }
  }
}

function paintLineRules(surface: Surface, line: Line, runs: PaintRun[], origin: number, area: Rect): void {
  // A rule may be millions of pixels long in a line that does not wrap.
  const [left, right] = [area.left - surface.pixel, area.right + surface.pixel];
  const paint = () => {
    for (const run of runs) {
      // Spaces may hang far past the margin.
      const hangs = run.piece.kind === "space";
      const from = Math.max(run.left, left, hangs ? line.marginLeft : left);
      const to = Math.min(run.right, right, hangs ? line.marginRight : right);
      paintRules(surface, run, from, to, line.baseline - origin);
    }
  };
  if (!runs.some(({ underline }) => underline)) paint();
  else {
    // Under tiny or tightly set text, an underline could pass the ink that is repainted for its line.
    const { top, bottom } = inkOf(line);
    surface.within({ left, top: top - origin, right, bottom: bottom - origin }, paint);
  }
}

function tint(surface: Surface, { left, top, right, bottom }: Rect, color: number): void {
  surface.color = color;
  surface.context.globalAlpha = SELECTED_PICTURE_OPACITY;
  surface.fill(left, top, right, bottom);
  surface.context.globalAlpha = 1;
}
