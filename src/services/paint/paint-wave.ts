// Wavy lines. Anti-aliased edges come out a little differently under each clip, so a stroke that was repainted in parts
// would show seams. Whole pixels, blended by hand, do not.
import { type Color, cssColor } from "../host/palette.js";
import { newContext } from "./platform.js";
import type { Context, Surface } from "./surface.js";

/** In units, which are the thickness of a single underline. */
const PERIOD = 6;
const AMPLITUDE = 0.8;
const MOST_COLORS = 64;
const MOST_TILES_OF_A_COLOR = 16;

/** For each context: by colour, then by the thickness and the unit together. */
const tiles = new WeakMap<Context, Map<Color, Map<number, CanvasPattern | null>>>();

function riseAt(x: number, unit: number): number {
  return Math.sin((x * Math.PI) / ((PERIOD / 2) * unit)) * unit * AMPLITUDE;
}

/** Paints one column of a wave that has risen by `rise` pixels. `fill` takes rows from the top of its level course. */
function paintColumn(context: Context, rise: number, rows: number, fill: (from: number, to: number) => void): void {
  const quarters = Math.round(rise * 4 + 1e-3);
  const top = quarters >> 2;
  const share = (quarters & 3) / 4;
  context.globalAlpha = 1 - share;
  fill(top, top + 1);
  context.globalAlpha = share;
  fill(top + rows, top + rows + 1);
  context.globalAlpha = 1;
  fill(top + 1, top + rows);
}

/** One period, in device pixels, with `unit` of them clear above and below the line's level course. */
function makeTile(like: Context, color: string, thickness: number, unit: number): CanvasPattern | null {
  const tile = newContext(PERIOD * unit, thickness + 2 * unit + 1, like);
  if (!tile) return null;
  tile.fillStyle = color;
  for (let x = 0; x < PERIOD * unit; x++) {
    paintColumn(tile, riseAt(x, unit), thickness, (from, to) => tile.fillRect(x, unit + from, 1, to - from));
  }
  try {
    return like.createPattern(tile.canvas, "repeat");
  } catch {
    // The context is of a kind that takes none of this platform's canvases.
    return null;
  }
}

function tileFor(context: Context, color: Color, thickness: number, unit: number): CanvasPattern | null {
  const key = thickness * 0x10000 + unit;
  const known = tiles.get(context)?.get(color)?.get(key);
  if (known !== undefined) return known;
  const byColor = tiles.get(context) ?? new Map<Color, Map<number, CanvasPattern | null>>();
  const bySize = byColor.get(color) ?? new Map<number, CanvasPattern | null>();
  if (byColor.size >= MOST_COLORS) byColor.clear();
  if (bySize.size >= MOST_TILES_OF_A_COLOR) bySize.clear();
  const tile = makeTile(context, cssColor(color), thickness, unit);
  tiles.set(context, byColor.set(color, bySize.set(key, tile)));
  return tile;
}

/** Paints a wave centred on `y`. `thickness` and `unit` are whole device pixels, as are the edges of its level course. */
export function paintWave(surface: Surface, left: number, right: number, y: number, thickness: number, unit: number) {
  const { context, pixel, isVector } = surface;
  const step = isVector ? unit / 2 : pixel;
  const start = surface.snapX(left);
  const count = Math.round((surface.snapX(right) - start) / step);
  const top = y - thickness / 2;
  if (isVector) context.beginPath();
  for (let i = 0; i < count; i++) {
    const x = start + i * step;
    const fill = (from: number, to: number) => surface.fill(x, top + from * pixel, x + pixel, top + to * pixel);
    if (isVector) context.lineTo(x, y + riseAt(x, unit));
    else paintColumn(context, riseAt(x, unit) / pixel, Math.round(thickness / pixel), fill);
  }
  if (!isVector) return;
  surface.setPen(thickness);
  context.stroke();
}

/** `paintWave` in one fill, for squiggles by the hundred. Chromium may blend it one level differently under each clip. */
export function paintTiledWave(...wave: Parameters<typeof paintWave>): void {
  const [surface, left, right, y, thickness, unit] = wave;
  const { context, pixel } = surface;
  const [rows, reach] = [Math.round(thickness / pixel), Math.round(unit / pixel)];
  const tile = surface.isVector ? null : tileFor(context, surface.color, rows, reach);
  const top = y - thickness / 2 - unit;
  if (tile) surface.fillWithTile(tile, { left, top, right, bottom: top + thickness + 2 * unit + pixel });
  else paintWave(...wave);
}
