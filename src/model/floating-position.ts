/** Word's distances from text where a file gives none, in HIMETRIC: an eighth of an inch at the sides. */
export const USUAL_DISTANCES: readonly number[] = [318, 0, 318, 0];

export const WRAPS = ["none", "square", "tight", "through", "topAndBottom"] as const;

/** In the order of RTF's `\shpwrk`, from 1. */
export const WRAP_SIDES = ["left", "right", "largest"] as const;

/** Where a floating object stands. Lengths are HIMETRIC; the words are those of DrawingML. */
export interface FloatingPosition {
  /** Such as `"page"`, `"margin"`, `"column"` or `"character"`. */
  readonly horizontalFrom: string;
  /** `"left"`, `"center"`, `"right"`, `"inside"` or `"outside"`; `""` to use `x`. */
  readonly horizontalAlign: string;
  readonly x: number;
  /** Such as `"page"`, `"margin"`, `"paragraph"` or `"line"`. */
  readonly verticalFrom: string;
  /** `"top"`, `"center"`, `"bottom"`, `"inside"` or `"outside"`; `""` to use `y`. */
  readonly verticalAlign: string;
  readonly y: number;
  readonly wrap: "none" | "square" | "tight" | "through" | "topAndBottom";
  /** The one side of it that text goes on, if not both. */
  readonly wrapSide?: "left" | "right" | "largest";
  readonly isBehindText: boolean;
  /** How far text keeps from it. Without it, `USUAL_DISTANCES`. */
  readonly distances?: readonly [left: number, top: number, right: number, bottom: number];
  /** Higher ones lie in front. */
  readonly zOrder?: number;
}
