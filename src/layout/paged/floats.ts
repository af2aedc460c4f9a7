// Where floating objects stand, and what they leave of a line.
import { USUAL_DISTANCES } from "../../model/floating-position.js";
import type { FloatingPosition, InlineObject } from "../../model/inline-object.js";
import { HIMETRIC_PER_PIXEL } from "../../model/picture.js";
import { clamp } from "../../numbers.js";
import type { Rect } from "../types.js";
import { type Bounds, EPSILON, type PlacedFloat } from "./content.js";

/** Text goes round this many floats on a page, which bounds the work for each line. */
export const MOST_OBSTACLES = 128;

export type Extent = readonly [from: number, to: number];

/** The extent that an object is placed in along one axis. `near` serves for what is not part of the page. */
function referenceOf(from: string, paper: Extent, margins: Extent, near: Extent): Extent {
  if (from === "page") return paper;
  if (from === "margin") return margins;
  if (/^(left|top|inside)Margin$/.test(from)) return [paper[0], margins[0]];
  return /^(right|bottom|outside)Margin$/.test(from) ? [margins[1], paper[1]] : near;
}

function placeIn([from, to]: Extent, align: string, offset: number, size: number): number {
  if (!align || to === Infinity) return from + offset / HIMETRIC_PER_PIXEL;
  if (align === "center") return (from + to - size) / 2;
  return align === "right" || align === "bottom" || align === "outside" ? to - size : from;
}

export function isObstacle({ object }: PlacedFloat): boolean {
  return object.position?.wrap !== "none";
}

/** Whether an object moves with the line or the character that it is anchored at, and not with the paragraph. */
export function followsLine({ verticalFrom, horizontalFrom }: FloatingPosition): boolean {
  return verticalFrom === "line" || horizontalFrom === "character";
}

/** Places an object that is anchored at `cp`. `x` is its character's, and `y` its paragraph's or its line's. */
export function placeFloat(object: InlineObject, cp: number, bounds: Bounds, x: number, y: number): PlacedFloat {
  const position = object.position as FloatingPosition;
  const { paper, margins, isEvenPage } = bounds;
  const sideOf = (name: string) => (isEvenPage ? name.replace("inside", "right").replace("outside", "left") : name);
  const [horizontalFrom, verticalFrom] = [sideOf(position.horizontalFrom), position.verticalFrom];
  const [width, height] = [object.width / HIMETRIC_PER_PIXEL, object.height / HIMETRIC_PER_PIXEL];
  const column: Extent = horizontalFrom === "character" ? [x, x] : [bounds.left, bounds.right];
  const across = referenceOf(horizontalFrom, [paper.left, paper.right], [margins.left, margins.right], column);
  const down = referenceOf(verticalFrom, [paper.top, paper.bottom], [margins.top, margins.bottom], [y, Infinity]);
  let left = placeIn(across, sideOf(position.horizontalAlign), position.x, width);
  let top = placeIn(down, position.verticalAlign, position.y, height);
  // Word keeps on the paper what text goes round.
  if (position.wrap !== "none" && bounds.depth === 0) {
    left = clamp(left, Math.min(paper.left, paper.right - width), Math.max(paper.left, paper.right - width));
    top = clamp(top, paper.top, Math.max(paper.top, paper.bottom - height));
  }
  return { object, cp, left, top, right: left + width, bottom: top + height };
}

/** The box that text keeps out of. */
function clearanceOf({ object, left, top, right, bottom }: PlacedFloat) {
  const distances = (object.position?.distances ?? USUAL_DISTANCES).map((length) => length / HIMETRIC_PER_PIXEL);
  return {
    left: left - distances[0],
    top: top - distances[1],
    right: right + distances[2],
    bottom: bottom + distances[3],
  };
}

/** The clearances that meet a box. On a side that allows no text, one reaches the edge of the box. */
export function clearancesIn(obstacles: readonly PlacedFloat[], { left, top, right, bottom }: Rect): Rect[] {
  const met: Rect[] = [];
  for (const float of obstacles) {
    const box = clearanceOf(float);
    if (box.bottom <= top + EPSILON || box.top >= bottom - EPSILON || box.right <= left || box.left >= right) continue;
    const { wrap, wrapSide } = float.object.position as FloatingPosition;
    const side = wrapSide !== "largest" ? wrapSide : box.left - left >= right - box.right ? "left" : "right";
    if (wrap === "topAndBottom" || side === "right") box.left = left;
    if (wrap === "topAndBottom" || side === "left") box.right = right;
    met.push(box);
  }
  return met;
}

/** What clearances leave of `[left, right]`, from left to right. */
export function gapsBetween(clearances: readonly Rect[], left: number, right: number): Extent[] {
  const gaps: Extent[] = [];
  let x = left;
  for (const box of clearances.toSorted((a, b) => a.left - b.left)) {
    if (box.left > x) gaps.push([x, box.left]);
    x = Math.max(x, box.right);
  }
  return x < right ? [...gaps, [x, right]] : gaps;
}
