// A canvas's current path, as PDF's operators.
import type { ContentStream } from "./content-stream.js";
import { type Matrix, xOf, yOf } from "./matrix.js";

/** How far along its tangents a quarter circle's control points lie, in radii. */
const KAPPA = (4 * (Math.SQRT2 - 1)) / 3;

/** Points are transformed as they are added, as on a canvas. */
export class Path {
  #segments: { readonly operator: string; readonly coordinates: readonly number[] }[] = [];

  get isEmpty(): boolean {
    return this.#segments.length === 0;
  }

  clear(): void {
    this.#segments = [];
  }

  /** `points` are pairs of x and y. */
  add(matrix: Matrix, operator: "m" | "l" | "c" | "h", ...points: number[]): void {
    const coordinates = points.map((value, at) =>
      at % 2 ? yOf(matrix, points[at - 1], value) : xOf(matrix, value, points[at + 1]),
    );
    this.#segments.push({ operator, coordinates });
  }

  addRect(matrix: Matrix, x: number, y: number, width: number, height: number): void {
    const coordinates = [xOf(matrix, x, y), yOf(matrix, x, y), width * matrix.a, height * matrix.d];
    if (matrix.b === 0 && matrix.c === 0) this.#segments.push({ operator: "re", coordinates });
    else this.addBox(matrix, x, y, width, height, 0);
  }

  /** Adds a box whose corners are quarters of an ellipse with these radii. */
  addBox(
    matrix: Matrix,
    x: number,
    y: number,
    width: number,
    height: number,
    radiusX: number,
    radiusY = radiusX,
  ): void {
    const [right, bottom] = [x + width, y + height];
    const corner = (cornerX: number, cornerY: number, inX: number, inY: number, outX: number, outY: number) => {
      const before = (share: number) => [cornerX - inX * radiusX * share, cornerY - inY * radiusY * share];
      const after = (share: number) => [cornerX + outX * radiusX * share, cornerY + outY * radiusY * share];
      this.add(matrix, "l", ...before(1));
      if (radiusX > 0 || radiusY > 0) this.add(matrix, "c", ...before(1 - KAPPA), ...after(1 - KAPPA), ...after(1));
    };
    this.add(matrix, "m", x + radiusX, y);
    corner(right, y, 1, 0, 0, 1);
    corner(right, bottom, 0, 1, -1, 0);
    corner(x, bottom, -1, 0, 0, -1);
    if (radiusX > 0 || radiusY > 0) corner(x, y, 0, -1, 1, 0);
    this.add(matrix, "h");
  }

  writeTo(stream: ContentStream): ContentStream {
    for (const { operator, coordinates } of this.#segments) {
      for (const coordinate of coordinates) stream.number(coordinate);
      stream.write(operator).write(" ");
    }
    return stream;
  }
}
