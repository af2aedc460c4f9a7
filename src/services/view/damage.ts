// What the host must repaint to get from one scene of the live view to the next.
import { changedBand, inkOf } from "../../layout/damage.js";
import type { Band, Line } from "../../layout/types.js";
import { sameContent } from "../../model/para-format.js";
import type { Span } from "../../model/span.js";
import type { Rect } from "../../tom/state/display.js";
import { intersection, isEmpty, SIDES, sameRect } from "../host/geometry.js";
import { sameDecorationParts } from "../paint/decoration-parts.js";
import { decoratedInkOf, hasLabel } from "../paint/paint-decorations.js";
import type { Highlight, HighlightPart, Scene } from "../paint/scene.js";
import type { View, Viewport } from "./view.js";

/** All that decides what a scene shows, apart from the scroll position. */
export interface SceneInputs {
  /** How many changes the story has had. */
  readonly changes: number;
  readonly highlights: readonly Highlight[];
}

/** What the host shows, once it has repainted all that it was asked to. */
export interface Shown {
  readonly view: View;
  readonly scene: Scene;
  readonly inputs: SceneInputs;
  /** Changes whenever the scroll position is set. */
  readonly moves: number;
}

/** What to repaint, after the pixels have been shifted down by `shift`; null is everything. */
export type Damage = { readonly shift: number; readonly rects: readonly Rect[] } | null;

/** Layout's sums of heights may differ by this much for the same line. */
const SLACK = 1e-3;

function sameHighlightParts(a: readonly HighlightPart[], b: readonly HighlightPart[]): boolean {
  const isAlike = ({ left, right, look }: HighlightPart, i: number) =>
    left === b[i].left && right === b[i].right && look === b[i].look;
  return a.length === b.length && a.every(isAlike);
}

/** The lines of `scene` whose parts `other` does not have in the same place. */
function unmatchedLines<Part>(
  scene: Scene,
  other: Scene,
  partsOf: (scene: Scene) => ReadonlyMap<Line, Part>,
  isAlike: (a: Part, b: Part) => boolean,
): Line[] {
  const shift = other.frame.top - scene.frame.top;
  const others = partsOf(other);
  const inStep = others.entries();
  const lines: Line[] = [];
  const isTwin = (line: Line, parts: Part, twin: [Line, Part] | undefined): boolean =>
    twin !== undefined &&
    Math.abs(twin[0].top - line.top - shift) < SLACK &&
    (parts === twin[1] || isAlike(parts, twin[1]));
  for (const [line, parts] of partsOf(scene)) {
    if (isTwin(line, parts, inStep.next().value)) continue;
    if (![...others].some((twin) => isTwin(line, parts, twin))) lines.push(line);
  }
  return lines;
}

/** Where a line of a scene can paint, from the frame's top. */
function bandOf({ frame }: Scene, line: Line, mayHaveLabel: boolean): Band {
  const { top, bottom } = decoratedInkOf(line, mayHaveLabel);
  return { top: top - frame.top, bottom: bottom - frame.top };
}

/** The ink of the lines of `scene` whose highlights or decorations `other` does not have. */
function unmatchedBands(scene: Scene, other: Scene): Band[] {
  return [
    ...unmatchedLines(scene, other, ({ highlights }) => highlights, sameHighlightParts),
    ...unmatchedLines(scene, other, ({ decorations }) => decorations, sameDecorationParts),
  ].map((line) => bandOf(scene, line, scene.decorations.get(line)?.some(hasLabel) ?? false));
}

/** Where two scenes differ, from their frames' tops. */
function changedBands(before: Scene, after: Scene): Band[] {
  const text = changedBand(before.frame, after.frame);
  return [...(text ? [text] : []), ...unmatchedBands(before, after), ...unmatchedBands(after, before)];
}

function hasLabels({ decorations }: Scene): boolean {
  return [...decorations.values()].some((parts) => parts.some(hasLabel));
}

/** Strips of the client rectangle that cover bands of a frame and do not touch, in order. */
function stripsOf(bands: Band[], { client, zoom }: Viewport): Rect[] {
  const strips: Rect[] = [];
  for (const band of bands.sort((a, b) => a.top - b.top)) {
    // Painting may move an edge by half a pixel, to put it on the device's grid.
    const top = Math.floor(client.top + band.top * zoom - 0.5);
    const bottom = Math.ceil(client.top + band.bottom * zoom + 0.5);
    const last = strips.at(-1);
    if (last && top <= last.bottom) last.bottom = Math.max(last.bottom, bottom);
    else strips.push({ ...client, top, bottom });
  }
  return strips.map((strip) => intersection(client, strip)).filter((strip) => !isEmpty(strip));
}

/** What to repaint when a decoration of this span comes or goes. */
export function stripsOver({ scene, view }: Shown, { start, end }: Span): Rect[] {
  const lines = scene.frame.lines.filter((line) => line.start <= end && line.end >= start);
  return stripsOf(
    lines.map((line) => bandOf(scene, line, true)),
    view.port,
  );
}

export function damageBetween(before: Shown, after: Shown): Damage {
  const { view } = after;
  const { client, look, zoom } = view.port;
  const old = before.view;
  if (old.layout !== view.layout || old.port.look !== look || !sameRect(old.port.client, client)) return null;
  if (old.scroll.x !== view.scroll.x) return null;
  if (!sameContent(before.scene.pages?.backdrop, after.scene.pages?.backdrop)) return null;
  const moved = before.moves !== after.moves;
  if (moved && !sameContent(before.inputs, after.inputs)) return null;
  const distance = moved ? (old.y - view.y) * zoom : 0;
  if (Math.abs(distance) < 1e-4) {
    const bands = before.scene === after.scene ? [] : changedBands(before.scene, after.scene);
    return { shift: 0, rects: stripsOf(bands, view.port) };
  }
  const shift = Math.round(distance);
  const isWhole = Math.abs(distance - shift) < 1e-4 && SIDES.every((side) => Number.isInteger(client[side]));
  if (!isWhole || Math.abs(shift) >= client.bottom - client.top) return null;
  // A label reaches beyond its line, and goes out of sight with it.
  if (hasLabels(before.scene) || hasLabels(after.scene)) return null;
  const top = shift > 0 ? client.top : client.bottom + shift;
  const uncovered = { ...client, top, bottom: top + Math.abs(shift) };
  // Chromium drew nothing of the lines that were off its canvas, not even the ink that reached onto it.
  const { frame } = after.scene;
  const [from, to] = [uncovered.top, uncovered.bottom].map((y) => frame.top + (y - client.top) / zoom);
  for (const line of frame.lines) {
    if (line.baseline < from || line.baseline > to) continue;
    const ink = inkOf(line);
    uncovered.top = Math.min(uncovered.top, Math.floor(view.clientYInFrame(ink.top)));
    uncovered.bottom = Math.max(uncovered.bottom, Math.ceil(view.clientYInFrame(ink.bottom)));
  }
  return { shift, rects: [intersection(client, uncovered)] };
}
