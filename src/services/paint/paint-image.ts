// Pictures at the size in device pixels that they are drawn at. A canvas resamples a little differently under each
// clip and at each place, so a picture repainted in parts would show seams; a copy made once does not, and is quicker.

import type { Picture } from "../../model/inline-object.js";
import type { Rect } from "../../tom/state/display.js";
import { type Weak, weak } from "../../weak.js";
import { newContext } from "./platform.js";
import type { Context, Surface } from "./surface.js";

type Crop = Picture["crop"];

/** The most pixels in all the copies. A picture that needs over half of them is drawn without one. */
const KEPT_PIXELS = 2 ** 24;

/** By the image that each was made from, the one used longest ago first. */
const copies = new Map<Weak<CanvasImageSource>, HTMLCanvasElement>();
const crops = new WeakMap<HTMLCanvasElement, Crop>();
const keys = new WeakMap<CanvasImageSource, Weak<CanvasImageSource>>();

/** Draws an image so that what `crop` leaves of it fills a box. A negative crop leaves a margin. */
function drawCropped(context: Context, image: CanvasImageSource, crop: Crop, box: Rect): void {
  const target = [box.left, box.top, box.right - box.left, box.bottom - box.top] as const;
  const { width, height } = image as ImageBitmap;
  if (!crop || crop[0] + crop[2] >= 1 || crop[1] + crop[3] >= 1 || !(width > 0 && height > 0)) {
    context.drawImage(image, ...target);
    return;
  }
  const [left, top, right, bottom] = crop;
  context.drawImage(
    image,
    left * width,
    top * height,
    (1 - left - right) * width,
    (1 - top - bottom) * height,
    ...target,
  );
}

/** Paints an image in a box whose edges are on device pixels. */
export function paintImage(surface: Surface, image: CanvasImageSource, crop: Crop, box: Rect): void {
  const { context } = surface;
  const copy = surface.isVector ? null : copyOf(image, crop, ...surface.pixelsIn(box), context);
  context.imageSmoothingEnabled = copy === null;
  context.imageSmoothingQuality = "high";
  drawCropped(context, copy ?? image, copy ? null : crop, box);
}

/** The cropped image at its own resolution. Scaling the whole would blur what is cropped away into the edge. */
function cutOut(image: CanvasImageSource, crop: NonNullable<Crop>, like: Context): HTMLCanvasElement | null {
  const right = Math.round((image as ImageBitmap).width * (1 - crop[0] - crop[2]));
  const bottom = Math.round((image as ImageBitmap).height * (1 - crop[1] - crop[3]));
  const target = right > 0 && bottom > 0 && right * bottom <= KEPT_PIXELS && newContext(right, bottom, like);
  if (!target) return null;
  target.imageSmoothingEnabled = false;
  drawCropped(target, image, crop, { left: 0, top: 0, right, bottom });
  return target.canvas;
}

/** A copy of that size, for `context` to draw; null if none can be made. */
function copyOf(
  image: CanvasImageSource,
  crop: Crop,
  width: number,
  height: number,
  context: Context,
): HTMLCanvasElement | null {
  if (width * height === 0 || width * height > KEPT_PIXELS / 2) return null;
  const key = keys.get(image) ?? weak(image);
  let copy = copies.get(key);
  keys.set(image, key);
  copies.delete(key);
  if (copy?.width !== width || copy.height !== height || crops.get(copy) !== crop) {
    const target = newContext(width, height, context);
    if (!target) return null;
    target.imageSmoothingQuality = "high";
    const cut = crop && cutOut(image, crop, context);
    drawCropped(target, cut ?? image, cut ? null : crop, { left: 0, top: 0, right: width, bottom: height });
    copy = target.canvas;
    crops.set(copy, crop);
    evict(width * height);
  }
  copies.set(key, copy);
  return copy;
}

function evict(wanted: number): void {
  let pixels = wanted;
  for (const [key, { width, height }] of [...copies].reverse()) {
    pixels += width * height;
    if (pixels > KEPT_PIXELS || !key.deref()) copies.delete(key);
  }
}
