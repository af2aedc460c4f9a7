// Affine transforms, named as a canvas and a PDF both name them.

export interface Matrix {
  readonly a: number;
  readonly b: number;
  readonly c: number;
  readonly d: number;
  readonly e: number;
  readonly f: number;
}

export const IDENTITY: Matrix = { a: 1, b: 0, c: 0, d: 1, e: 0, f: 0 };

export function xOf({ a, c, e }: Matrix, x: number, y: number): number {
  return a * x + c * y + e;
}

export function yOf({ b, d, f }: Matrix, x: number, y: number): number {
  return b * x + d * y + f;
}

/** The transform that does the one given by the numbers, and then `outer`. */
export function concat(outer: Matrix, a: number, b: number, c: number, d: number, e: number, f: number): Matrix {
  return {
    a: outer.a * a + outer.c * b,
    b: outer.b * a + outer.d * b,
    c: outer.a * c + outer.c * d,
    d: outer.b * c + outer.d * d,
    e: xOf(outer, e, f),
    f: yOf(outer, e, f),
  };
}

/** How much it enlarges a length, on average over the directions. */
export function scaleOf({ a, b, c, d }: Matrix): number {
  return Math.sqrt(Math.abs(a * d - b * c));
}
