// The simple shapes of a drawing: boxes, ellipses, lines and polygons.
import { tomAutoColor } from "../../constants.js";
import type { Font, Rect } from "../../layout/types.js";
import type { Shape } from "../../model/inline-object.js";
import { HIMETRIC_PER_PIXEL } from "../../model/picture.js";
import { type Paints, paintObject } from "./paint-picture.js";
import { type Context, Surface } from "./surface.js";

type Points = readonly (readonly [x: number, y: number])[];

/** A rounded corner's radius, as a share of the shorter side. */
const CORNER = 1 / 6;
const THINNEST_LINE = 0.5;
const SHORTEST_ARROWHEAD = 7;
const LONGEST_WORD_ART = 200;

function traceOutline(context: Context, { outline }: Shape, paths: Points[], width: number, height: number): void {
  context.beginPath();
  if (outline === "ellipse") context.ellipse(0, 0, width / 2, height / 2, 0, 0, 2 * Math.PI);
  else if (outline === "rounded")
    context.roundRect(-width / 2, -height / 2, width, height, Math.min(width, height) * CORNER);
  else if (outline === "rectangle") context.rect(-width / 2, -height / 2, width, height);
  for (const points of paths) for (const [at, [x, y]] of points.entries()) context[at ? "lineTo" : "moveTo"](x, y);
}

function paintArrowhead(context: Context, [[x, y], [fromX, fromY]]: Points, thickness: number): void {
  const length = Math.max(SHORTEST_ARROWHEAD, 3 * thickness);
  const angle = Math.atan2(fromY - y, fromX - x);
  context.beginPath();
  context.moveTo(x, y);
  for (const side of [-0.45, 0.45])
    context.lineTo(x + length * Math.cos(angle + side), y + length * Math.sin(angle + side));
  context.fill();
}

/** Stretches one line of text over a box whose middle is the origin. */
function paintWordArt(surface: Surface, wordArt: string, font: Font, width: number, height: number): void {
  const { context } = surface;
  const text = wordArt.slice(0, LONGEST_WORD_ART).replace(/\p{Cc}+/gu, " ");
  surface.setFont(font, false);
  const natural = context.measureText(text).width;
  if (!(natural * width * height > 0)) return;
  context.scale(width / natural, height / font.size);
  context.fillText(text, -natural / 2, font.size / 3);
}

/** Paints a shape in its box. `font` is for WordArt, and for the label of a picture that cannot be shown. */
export function paintShape(surface: Surface, shape: Shape, box: Rect, font: Font, paints: Paints): void {
  const { context } = surface;
  const { outline, fill, line, picture, wordArt } = shape;
  const [width, height] = [Math.abs(box.right - box.left), Math.abs(box.bottom - box.top)];
  const paths = (typeof outline === "string" ? [] : outline).map((path) =>
    path.map(([x, y]) => [(x - 0.5) * width, (y - 0.5) * height] as const),
  );
  surface.apart(() => {
    context.translate((box.left + box.right) / 2, (box.top + box.bottom) / 2);
    if (shape.rotation) context.rotate((shape.rotation * Math.PI) / 180);
    const own = new Surface(context);
    if (fill !== tomAutoColor) {
      own.color = fill;
      if (wordArt) return paintWordArt(own, wordArt, font, width, height);
      traceOutline(context, shape, paths, width, height);
      context.fill("evenodd");
    }
    const centred = { left: -width / 2, top: -height / 2, right: width / 2, bottom: height / 2 };
    if (picture) paintObject(own, picture, centred, font, paints);
    if (!line) return;
    const thickness = Math.max(THINNEST_LINE, line.width / HIMETRIC_PER_PIXEL);
    own.color = line.color;
    own.setPen(thickness);
    context.lineCap = "butt";
    context.lineJoin = "miter";
    if (line.isDashed) context.setLineDash([4 * thickness, 3 * thickness]);
    traceOutline(context, shape, paths, width, height);
    context.stroke();
    const [points = []] = paths;
    if (points.length < 2) return;
    if (line.arrows[0]) paintArrowhead(context, points, thickness);
    if (line.arrows[1]) paintArrowhead(context, points.toReversed(), thickness);
  });
}
