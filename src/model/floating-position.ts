/** Word's distances from text where a file gives none, in HIMETRIC: an eighth of an inch at the sides. */
export const USUAL_DISTANCES: readonly number[] = [318, 0, 318, 0];

export const WRAPS = ["none", "square", "tight", "through", "topAndBottom"] as const;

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
  readonly isBehindText: boolean;
  /** How far text keeps from it. Without it, `USUAL_DISTANCES`. */
  readonly distances?: readonly [left: number, top: number, right: number, bottom: number];
  /** Higher ones lie in front. */
  readonly zOrder?: number;
}
