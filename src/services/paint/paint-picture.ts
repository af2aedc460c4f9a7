// Objects that do not show as text: pictures, rules, and the box that stands for anything else.

import { blend } from "../../formats/markup/values.js";
import { renderingFor } from "../../layout/fonts.js";
import { imageOf, isRule } from "../../layout/objects.js";
import type { Font, Piece, Rect } from "../../layout/types.js";
import type { Drawing, InlineObject, Picture } from "../../model/inline-object.js";
import { HIMETRIC_PER_PIXEL } from "../../model/picture.js";
import { callWhileDrawing } from "../../story/decorations.js";
import type { Story } from "../../story/story.js";
import { customObjectOf, renderersOf } from "../../tom/editing/custom-objects.js";
import type { Color, Palette } from "../host/palette.js";
import { paintImage } from "./paint-image.js";
import type { Context, Surface } from "./surface.js";

/** What a scene is painted with. */
export interface Paints {
  readonly palette: Palette;
  readonly story: Story;
  decoded(picture: Picture): CanvasImageSource | null;
}

/** A PDF's context has only what we paint with, and lends a whole one for an application to draw on. */
type PartialContext = Context & { lendCanvas?(): Context };

const USUAL_MITER_LIMIT = 10;
const MARKED_STATE = 4099;
const MOST_OPEN_SAVES = 100;
const LABEL_MARGIN = 4;
const SUBJECT_NAMES: Partial<Record<Drawing["subject"], string>> = {
  textBox: "Text box",
  shape: "Shape",
  chart: "Chart",
  diagram: "Diagram",
  equation: "Equation",
};

function labelOf(object: InlineObject): string {
  if (object.kind === "custom") return object.text.slice(0, 200);
  return object.altText.slice(0, 200) || (object.kind === "drawing" ? (SUBJECT_NAMES[object.subject] ?? "Object") : "");
}

/** Has the application draw a piece's object, if it is a custom one. False if it is not, or if that fails. */
export function paintCustomObject(surface: Surface, piece: Piece, box: Rect, color: Color, { story }: Paints): boolean {
  const object = customObjectOf(piece.format);
  const renderer = object && renderersOf(story)?.get(object.type);
  if (!renderer) return false;
  const [left, top] = [surface.snapX(box.left), surface.snapY(box.top)];
  const size = { width: piece.width, height: piece.ascent + piece.descent, ascent: piece.ascent };
  let isDrawn = false;
  surface.within({ left, top, right: left + size.width, bottom: top + size.height }, () => {
    surface.color = color;
    surface.setFont(piece.font, false);
    surface.context.translate(left, top);
    const context = (surface.context as PartialContext).lendCanvas?.() ?? surface.context;
    context.beginPath();
    callWhileDrawing(story, () => {
      withBalancedSaves(context, () => renderer.draw(object, context, size));
      isDrawn = true;
    });
  });
  return isDrawn;
}

/** Runs `draw`, and takes back each `save` that it leaves open, as it may when it throws. Our clip would stay otherwise. */
function withBalancedSaves(context: Context, draw: () => void): void {
  // A context does not tell how many states it has saved, so ours is marked by a value that nobody uses.
  const enter = () => {
    context.save();
    context.miterLimit = USUAL_MITER_LIMIT;
  };
  const isMarked = () => context.miterLimit === MARKED_STATE;
  context.miterLimit = MARKED_STATE;
  enter();
  context.restore();
  // A stand-in context, such as a recorder, may not bring the value back.
  const mostRestores = isMarked() ? MOST_OPEN_SAVES : 1;
  enter();
  try {
    draw();
  } finally {
    for (let i = 0; i < mostRestores && !isMarked(); i++) context.restore();
  }
}

/** Paints an object in its box. With no image that can be shown, the box bears a label in `font`. */
export function paintObject(surface: Surface, object: InlineObject, box: Rect, font: Font, paints: Paints): void {
  const { palette } = paints;
  const [left, right] = [surface.snapX(box.left), surface.snapX(box.right)];
  const [top, bottom] = [surface.snapY(box.top), surface.snapY(box.bottom)];
  if (right === left) return;
  const edgeColor = blend(palette.window, palette.gray, 0.6);
  if (isRule(object)) {
    surface.color = edgeColor;
    surface.rule(left, right, (top + bottom) / 2, Math.min(bottom - top, object.height / HIMETRIC_PER_PIXEL));
    return;
  }
  const picture = imageOf(object);
  const image = picture && paints.decoded(picture);
  if (image) {
    try {
      paintImage(surface, image, picture.crop, { left, top, right, bottom });
      return;
    } catch {
      // The image is broken, or of a kind that this context does not draw.
    }
  }
  const edge = surface.thickness(1);
  const inside = { left: left + edge, top: top + edge, right: right - edge, bottom: bottom - edge };
  surface.color = edgeColor;
  surface.fill(left, top, right, bottom);
  if (inside.right <= inside.left || inside.bottom <= inside.top) return;
  surface.color = blend(palette.window, palette.gray, 0.12);
  surface.fill(inside.left, inside.top, inside.right, inside.bottom);
  surface.color = palette.gray;
  const label = labelOf(object);
  surface.setFont(font, false, renderingFor(font, label));
  const y = surface.snapY(top + LABEL_MARGIN + font.ascent);
  if (label) surface.within(inside, () => surface.context.fillText(label, left + LABEL_MARGIN, y));
}
