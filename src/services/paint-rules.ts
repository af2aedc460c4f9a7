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
} from "../constants.js";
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

/** Paints a rule centred on `y`, for text whose em is `size`. */
export function paintRule(surface: Surface, style: RuleStyle, left: number, right: number, y: number, size: number) {
  const { weight = 1, dashes } = style;
  const single = surface.thickness(size * THICKNESS);
  const thickness = surface.thickness(weight < 2 ? size * THICKNESS * weight : single * weight);
  const gap = surface.thickness(size * THICKNESS * (style.wave ? 1.2 : 1)) + thickness;
  const first = surface.snapY(y - thickness / 2 - (style.double ? gap / 2 : 0)) + thickness / 2;
  for (const middle of style.double ? [first, first + gap] : [first]) {
    if (style.wave) paintWave(surface, left, right, middle, thickness, single);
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

// A stroked path comes out a little differently under each clip, so a repaint in parts would show seams.
// One box for each column of pixels does not.
function paintWave(surface: Surface, left: number, right: number, y: number, thickness: number, unit: number): void {
  const { pixel } = surface;
  const start = surface.snapX(left);
  for (let i = 0, count = Math.round((surface.snapX(right) - start) / pixel); i < count; i++) {
    const x = start + i * pixel;
    const middle = y + Math.sin((x * Math.PI) / (3 * unit)) * unit * 0.8;
    const top = surface.snapY(middle) + Math.round(((middle - surface.snapY(middle)) / pixel) * 4) * (pixel / 4);
    surface.context.fillRect(x, top - thickness / 2, pixel, thickness);
  }
}

export function paintLeader(surface: Surface, leader: number, left: number, right: number, y: number, size: number) {
  const [style, rise] = LEADERS[leader];
  if (right > left) paintRule(surface, style, left, right, y - rise * size, size);
}
