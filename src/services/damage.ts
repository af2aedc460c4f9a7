// What the host must repaint to get from one scene of the live view to the next.
import { changedBand, inkOf } from "../layout/damage.js";
import type { Band } from "../layout/types.js";
import type { Rect } from "../tom/display.js";
import { intersection, isEmpty, SIDES, sameRect } from "./geometry.js";
import type { Scene } from "./scene.js";
import type { View, Viewport } from "./view.js";

/** What the host shows, once it has repainted all that it was asked to. */
export interface Shown {
  readonly view: View;
  readonly scene: Scene;
  /** Changes with anything that `scene` shows, apart from the scroll position. */
  readonly content: string;
  /** Changes whenever the scroll position is set. */
  readonly moves: number;
}

/** What to repaint, after the pixels have been shifted down by `shift`; null is everything. */
export type Damage = { readonly shift: number; readonly rects: readonly Rect[] } | null;

/** Layout's sums of heights may differ by this much for the same line. */
const SLACK = 1e-3;

/** The ink of the lines of `scene` whose marks `other` does not have in the same place. */
function unmatchedMarks(scene: Scene, other: Scene, bands: Band[]): void {
  const { top } = scene.frame;
  const others = [...other.marks];
  for (const [line, marks] of scene.marks) {
    const isMatched = others.some(
      ([twin, theirs]) =>
        Math.abs(twin.top - other.frame.top - (line.top - top)) < SLACK &&
        theirs.length === marks.length &&
        theirs.every(
          ({ left, right, look }, i) => marks[i].left === left && marks[i].right === right && marks[i].look === look,
        ),
    );
    if (isMatched) continue;
    const ink = inkOf(line);
    bands.push({ top: ink.top - top, bottom: ink.bottom - top });
  }
}

/** Where two scenes differ, from their frames' tops. */
function changedBands(before: Scene, after: Scene): Band[] {
  const text = changedBand(before.frame, after.frame);
  const bands = text ? [text] : [];
  unmatchedMarks(before, after, bands);
  unmatchedMarks(after, before, bands);
  return bands;
}

/** Where a scene has pictures, from its frame's top. */
function pictureBands({ frame }: Scene): Band[] {
  const lines = frame.lines.filter(({ pieces }) => pieces.some(({ kind }) => kind === "picture"));
  return lines.map(inkOf).map(({ top, bottom }) => ({ top: top - frame.top, bottom: bottom - frame.top }));
}

/** Bands of a frame in client pixels, with room for their edges to be snapped to the device's. */
function inClient(bands: Band[], { client, zoom }: Viewport): Band[] {
  return bands.map(({ top, bottom }) => ({
    top: Math.floor(client.top + top * zoom - 0.5),
    bottom: Math.ceil(client.top + bottom * zoom + 0.5),
  }));
}

/** Strips of the client rectangle that cover the bands and do not touch, in order. */
function stripsOf(bands: Band[], client: Rect): Rect[] {
  const strips: Rect[] = [];
  for (const { top, bottom } of bands.sort((a, b) => a.top - b.top)) {
    const last = strips.at(-1);
    if (last && top <= last.bottom) last.bottom = Math.max(last.bottom, bottom);
    else strips.push({ ...client, top, bottom });
  }
  return strips.map((strip) => intersection(client, strip)).filter((strip) => !isEmpty(strip));
}

export function damageBetween(before: Shown, after: Shown): Damage {
  const { view } = after;
  const { client, look, zoom } = view.port;
  const old = before.view;
  if (old.layout !== view.layout || old.port.look !== look || !sameRect(old.port.client, client)) return null;
  if (old.scroll.x !== view.scroll.x) return null;
  const moved = before.moves !== after.moves;
  if (moved && before.content !== after.content) return null;
  const distance = moved ? (old.y - view.y) * zoom : 0;
  if (Math.abs(distance) < 1e-4) {
    const bands = before.scene === after.scene ? [] : changedBands(before.scene, after.scene);
    return { shift: 0, rects: stripsOf(inClient(bands, view.port), client) };
  }
  const shift = Math.round(distance);
  const isWhole = Math.abs(distance - shift) < 1e-4 && SIDES.every((side) => Number.isInteger(client[side]));
  if (!isWhole || Math.abs(shift) >= client.bottom - client.top) return null;
  const top = shift > 0 ? client.top : client.bottom + shift;
  const uncovered = { top, bottom: top + Math.abs(shift) };
  // A canvas resamples a picture a little differently at each place, so a shifted one would show a seam.
  return { shift, rects: stripsOf([uncovered, ...inClient(pictureBands(after.scene), view.port)], client) };
}
