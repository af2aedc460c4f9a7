// Paints a page's layers.

import { rectsIn } from "../../layout/carets.js";
import { hasObjects, hasParts, type Layer, type Sheet, type TextLayer } from "../../layout/paged/sheet.js";
import type { Layout, Line, Rect } from "../../layout/types.js";
import type { Shape } from "../../model/inline-object.js";
import { orAuto, paletteWith, readableOn } from "../host/palette.js";
import { type Paints, paintObject } from "./paint-picture.js";
import { paintScene } from "./paint-scene.js";
import { paintShape } from "./paint-shape.js";
import { type Scene, sceneOf } from "./scene.js";
import { Surface } from "./surface.js";

/** A turned layer has coordinates of its own, in which an area of the paper means nothing. No paper is as large as this. */
const EVERYWHERE: Rect = { left: -1e4, top: -1e4, right: 1e4, bottom: 1e4 };

/** A line without the objects that have layers of their own. */
export function withoutParts(line: Line): Line {
  if (!hasObjects(line)) return line;
  const pieces = line.pieces.filter(({ format }) => !hasParts(format.object));
  return pieces.length === line.pieces.length ? line : { ...line, pieces };
}

/** It measures, and so must run inside the measurer's `using`. */
export function sceneOfLayer({ source, lines, cells }: TextLayer): Scene {
  const rangeRects: Layout["rangeRects"] = (line, start, end) => rectsIn(source, line, start, end, false);
  const frame = { top: 0, bottom: 0, lines: lines.map(withoutParts), cells };
  return sceneOf(source.story, { options: source.options, rangeRects }, frame);
}

/** Automatic text has its shape's colour, unless that would not show on the fill. */
function paintsIn(shape: Shape | null, paints: Paints): Paints {
  if (!shape) return paints;
  const { palette } = paints;
  const text = readableOn(orAuto(shape.fill, palette.window), shape.text?.color ?? palette.text);
  return { ...paints, palette: paletteWith(palette, { text }) };
}

function paintLayer(surface: Surface, layer: Layer, scenes: ReadonlyMap<Layer, Scene>, area: Rect, paints: Paints) {
  if (layer.kind === "text") paintScene(surface, scenes.get(layer) as Scene, area, paintsIn(layer.shape, paints));
  else if (layer.shape) paintShape(surface, layer.shape, layer.box, layer.font, paints);
  else paintObject(surface, layer.object, layer.box, layer.font, paints);
}

export function paintSheet(
  surface: Surface,
  { layers, rules }: Sheet,
  scenes: ReadonlyMap<Layer, Scene>,
  area: Rect,
  paints: Paints,
): void {
  const { context } = surface;
  surface.color = paints.palette.text;
  for (const { left, top, right, bottom } of rules) {
    if (right - left > bottom - top) surface.rule(left, right, top, bottom - top);
    else surface.bar(left, top, bottom, right - left);
  }
  for (const layer of layers) {
    if (layer.turns.length === 0) paintLayer(surface, layer, scenes, area, paints);
    else {
      surface.apart(() => {
        for (const { x, y, isClockwise } of layer.turns) {
          context.translate(x, y);
          context.rotate(((isClockwise ? 1 : -1) * Math.PI) / 2);
        }
        paintLayer(new Surface(context), layer, scenes, EVERYWHERE, paints);
      });
    }
  }
}
