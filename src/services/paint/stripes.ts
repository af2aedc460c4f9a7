// Gradients of upright stripes, with which one call paints text in several colours.
import { clamp } from "../../numbers.js";
import { type Color, cssColor } from "../host/palette.js";

/** It reaches from its `left` to the next one's. The outer two have no end. */
export interface Stripe {
  readonly left: number;
  readonly color: Color;
}

/** Enough for the lines round a caret, which each key repaints. A new gradient costs as much as painting with it. */
const MOST_KEPT = 8;

/** For each context, the one used last first. */
const kept = new WeakMap<object, { readonly stripes: readonly Stripe[]; readonly gradient: CanvasGradient }[]>();

function createGradient(context: CanvasFillStrokeStyles, stripes: readonly Stripe[]): CanvasGradient {
  const start = stripes[0].left - 1;
  const length = stripes[stripes.length - 1].left + 1 - start;
  const gradient = context.createLinearGradient(start, 0, start + length, 0);
  for (let i = 1; i < stripes.length; i++) {
    const share = clamp((stripes[i].left - start) / length, 0, 1);
    gradient.addColorStop(share, cssColor(stripes[i - 1].color));
    gradient.addColorStop(share, cssColor(stripes[i].color));
  }
  return gradient;
}

export function gradientOf(context: CanvasFillStrokeStyles, stripes: readonly Stripe[]): CanvasGradient {
  const recent = kept.get(context) ?? [];
  const isAlike = ({ left, color }: Stripe, i: number) => left === stripes[i].left && color === stripes[i].color;
  const index = recent.findIndex((other) => other.stripes.length === stripes.length && other.stripes.every(isAlike));
  const entry = index < 0 ? { stripes, gradient: createGradient(context, stripes) } : recent.splice(index, 1)[0];
  if (recent.unshift(entry) > MOST_KEPT) recent.pop();
  kept.set(context, recent);
  return entry.gradient;
}
