// The simple shapes that stand for Office's drawings, whichever format describes them.

import { tomAutoColor } from "../../constants.js";
import type { Shape, ShapePoint } from "../../model/inline-object.js";
import type { Sides } from "../../model/para-format.js";
import { blend } from "./values.js";

/** A drawing shows no more shapes than this, and a shape no more points. */
export const MAX_SHAPES = 1000;
export const MAX_POINTS = 2000;
/** Word's, in HIMETRIC. */
export const USUAL_INSETS: Sides = [254, 127, 254, 127];
export const USUAL_LINE_WIDTH = 26;

export const BLANK_SHAPE: Shape = {
  box: [0, 0, 1, 1],
  outline: "rectangle",
  rotation: 0,
  fill: tomAutoColor,
  line: null,
  picture: null,
  text: null,
};

/** Pairs of an x and a y, as points. */
export function pointsOf(numbers: readonly number[]): ShapePoint[] {
  return Array.from({ length: Math.min(MAX_POINTS, numbers.length >> 1) }, (_, at) => [
    numbers[2 * at],
    numbers[2 * at + 1],
  ]);
}

/** The paths of a figure with DrawingML's name; undefined for any that has no straight sides, or is not known. */
function pathOf(name: string, bend: number): number[] | undefined {
  if (/^(line|straightConnector1)$/.test(name)) return [0, 0, 1, 1];
  if (/Connector2$/.test(name)) return [0, 0, 1, 0, 1, 1];
  if (/Connector\d$/.test(name)) return [0, 0, bend, 0, bend, 1, 1, 1];
  if (/^(diamond|flowChartDecision)$/.test(name)) return [0.5, 0, 1, 0.5, 0.5, 1, 0, 0.5, 0.5, 0];
  if (name === "triangle") return [0.5, 0, 1, 1, 0, 1, 0.5, 0];
  if (name === "rtTriangle") return [0, 0, 1, 1, 0, 1, 0, 0];
  if (/^(parallelogram|flowChartInputOutput)$/.test(name)) return [0.2, 0, 1, 0, 0.8, 1, 0, 1, 0.2, 0];
  const direction = /^(right|left|down|up)Arrow$/.exec(name)?.[1];
  if (!direction) return undefined;
  return pointsOf([0, 0.25, 0.6, 0.25, 0.6, 0, 1, 0.5, 0.6, 1, 0.6, 0.75, 0, 0.75, 0, 0.25]).flatMap(([x, y]) => {
    const along = direction === "left" || direction === "up" ? 1 - x : x;
    return direction === "left" || direction === "right" ? [along, y] : [y, along];
  });
}

/** The outline of a figure with DrawingML's name. One that is not known is a rectangle. */
export function outlineNamed(name: string, bend = 0.5): Shape["outline"] {
  const path = pathOf(name, bend);
  if (path) return [pointsOf(path)];
  if (/ellipse|flowChartConnector|cloud/i.test(name)) return "ellipse";
  return /round|Terminator|AlternateProcess/i.test(name) ? "rounded" : "rectangle";
}

/** DrawingML's names for the numbers that RTF and VML give figures. */
const NAMES: Readonly<Record<number, string>> = {
  2: "roundRect",
  3: "ellipse",
  4: "diamond",
  5: "triangle",
  6: "rtTriangle",
  7: "parallelogram",
  13: "rightArrow",
  20: "line",
  32: "line",
  33: "bentConnector2",
  34: "bentConnector3",
  66: "leftArrow",
  67: "downArrow",
  68: "upArrow",
  110: "diamond",
  116: "roundRect",
  176: "roundRect",
};

export function outlineNumbered(type: number): Shape["outline"] {
  return outlineNamed(NAMES[type] ?? "");
}

/** What WordArt adds to its shape. Pages have no transparency, so a colour that lets the paper through is made paler. */
export function wordArtOf(wordArt: string | undefined, color: number, opacity: number): Partial<Shape> {
  return wordArt ? { wordArt, fill: opacity >= 0 && opacity < 1 ? blend(0xffffff, color, opacity) : color } : {};
}

/** An outline, mirrored across either axis. */
export function flipped(outline: Shape["outline"], across: boolean, down: boolean): Shape["outline"] {
  if (typeof outline === "string" || !(across || down)) return outline;
  return outline.map((path) => path.map(([x, y]) => [across ? 1 - x : x, down ? 1 - y : y]));
}

/** Whether an outline is a line that encloses nothing. */
export function isOpen(outline: Shape["outline"]): boolean {
  if (typeof outline === "string") return false;
  return outline.every((path) => path[0]?.some((value, axis) => value !== path[path.length - 1][axis]));
}

/** A ratio that is safe to keep, whatever a file made it from. */
export function shareOf(part: number, whole: number): number {
  const share = part / whole;
  return Math.abs(share) < 1000 ? Math.round(share * 1e5) / 1e5 || 0 : 0;
}

/** Where a member's box lies, given the box of its group and the coordinates that the group spans. */
export function boxInGroup(member: Sides, space: Sides, group: Sides): Sides {
  return member.map((edge, side) => {
    const axis = side % 2;
    const share = shareOf(edge - space[axis], space[axis + 2] - space[axis]);
    return shareOf(group[axis] + share * (group[axis + 2] - group[axis]), 1);
  }) as unknown as Sides;
}
