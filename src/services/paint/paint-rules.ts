// Underlines, strikes and tab leaders. Patterns are in phase with x = 0, so they run on from piece to piece.
import {
  tomDash,
  tomDashDot,
  tomDashDotDot,
  tomDashes,
  tomDots,
  tomDotted,
  tomDouble,
  tomDoubleWave,
  tomEquals,
  tomHair,
  tomHeavyWave,
  tomLines,
  tomLongDash,
  tomThick,
  tomThickDash,
  tomThickDashDot,
  tomThickDashDotDot,
  tomThickDotted,
  tomThickLines,
  tomThickLongDash,
  tomWave,
} from "../../constants.js";
import type { Piece } from "../../layout/types.js";
import { paintWave } from "./paint-wave.js";
import type { Surface } from "./surface.js";

export interface RuleStyle {
  /** The thickness, as a multiple of a single underline's. */
  readonly weight?: number;
  /** Lengths on and off, as multiples of the thickness. */
  readonly dashes?: readonly number[];
  readonly double?: boolean;
  readonly wave?: boolean;
}

export const SINGLE: RuleStyle = {};
export const DOUBLE: RuleStyle = { double: true, weight: 0.7 };

const UNDERLINES: Readonly<Record<number, RuleStyle>> = {
  [tomDouble]: DOUBLE,
  [tomDotted]: { dashes: [1, 1] },
  [tomDash]: { dashes: [4, 2] },
  [tomDashDot]: { dashes: [4, 2, 1, 2] },
  [tomDashDotDot]: { dashes: [4, 2, 1, 2, 1, 2] },
  [tomWave]: { wave: true },
  [tomThick]: { weight: 2 },
  [tomHair]: { weight: 0.4 },
  [tomDoubleWave]: { wave: true, double: true, weight: 0.7 },
  [tomHeavyWave]: { wave: true, weight: 2 },
  [tomLongDash]: { dashes: [8, 4] },
  [tomThickDash]: { weight: 2, dashes: [3, 1] },
  [tomThickDashDot]: { weight: 2, dashes: [3, 1, 1, 1] },
  [tomThickDashDotDot]: { weight: 2, dashes: [3, 1, 1, 1, 1, 1] },
  [tomThickDotted]: { weight: 2, dashes: [1, 1] },
  [tomThickLongDash]: { weight: 2, dashes: [6, 2] },
};

const LEADERS: Readonly<Record<number, [style: RuleStyle, emsAboveBaseline: number]>> = {
  [tomDots]: [{ weight: 1.3, dashes: [1, 3] }, 0.05],
  [tomDashes]: [{ dashes: [4, 2] }, 0.27],
  [tomLines]: [SINGLE, -0.11],
  [tomThickLines]: [{ weight: 2 }, -0.11],
  [tomEquals]: [{ double: true, dashes: [7, 2] }, 0.3],
};

/** A single underline's thickness, in ems. */
const THICKNESS = 1 / 15;

export function underlineStyle(kind: number): RuleStyle {
  return UNDERLINES[kind] ?? SINGLE;
}

/** How far below the baseline an underline lies, in ems. */
export function underlineDrop({ wave, weight }: RuleStyle): number {
  return wave ? 0.17 : weight ? 0.14 : 0.11;
}

function thicknessOf(surface: Surface, { weight = 1 }: RuleStyle, size: number): number {
  return surface.thickness(weight < 2 ? size * THICKNESS * weight : surface.thickness(size * THICKNESS) * weight);
}

/** Paints a rule centred on `y`, for text whose em is `size`. */
export function paintRule(
  surface: Surface,
  style: RuleStyle,
  left: number,
  right: number,
  y: number,
  size: number,
  wavePainter = paintWave,
): void {
  const { dashes } = style;
  const single = surface.thickness(size * THICKNESS);
  const thickness = thicknessOf(surface, style, size);
  const gap = surface.thickness(size * THICKNESS * (style.wave ? 1.2 : 1)) + thickness;
  const first = surface.snapY(y - thickness / 2 - (style.double ? gap / 2 : 0)) + thickness / 2;
  for (const middle of style.double ? [first, first + gap] : [first]) {
    if (style.wave) wavePainter(surface, left, right, middle, thickness, single);
    else if (!dashes) surface.rule(left, right, middle, thickness);
    else {
      const period = dashes.reduce((sum, length) => sum + length) * thickness;
      for (let x = Math.floor(left / period) * period, i = 0; x < right; i++) {
        const next = x + dashes[i % dashes.length] * thickness;
        if (i % 2 === 0 && next > left) surface.rule(Math.max(x, left), Math.min(next, right), middle, thickness);
        x = next;
      }
    }
  }
}

/** Paints the part of a tab's leader from `left` to `right`. It keeps clear of the text, and has only whole dots. */
export function paintLeader(surface: Surface, tab: Piece, left: number, right: number, y: number, size: number): void {
  const [style, rise] = LEADERS[tab.leader];
  let start = tab.x + size / 8;
  let end = tab.x + tab.width - size / 8;
  if (style.dashes) {
    const [on, off] = style.dashes.map((length) => length * thicknessOf(surface, style, size));
    start = Math.ceil(start / (on + off)) * (on + off);
    end = Math.floor((end - on) / (on + off)) * (on + off) + on;
  }
  [start, end] = [Math.max(left, start), Math.min(right, end)];
  if (end > start) paintRule(surface, style, start, end, y - rise * size, size);
}
