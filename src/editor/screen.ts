// The canvas: its size in device pixels, and the part of it that awaits painting.
import type { Rect, TextServices } from "../index.js";
import type { Parts } from "./parts.js";

export class Screen {
  /** The client rectangle, in CSS pixels: a whole number of device pixels. */
  bounds: Rect = { left: 0, top: 0, right: 0, bottom: 0 };
  readonly #context: CanvasRenderingContext2D;
  readonly #parts: Parts;
  #density = 0;
  #stale: Rect | undefined;

  constructor(parts: Parts) {
    this.#parts = parts;
    // Only an opaque canvas gets the platform's sub-pixel text.
    this.#context = parts.canvas.getContext("2d", { alpha: false }) as CanvasRenderingContext2D;
  }

  /** Takes the size of the scroller and the density of the screen. */
  fit(width: number, height: number): void {
    const { canvas, viewport } = this.#parts;
    const density = devicePixelRatio;
    const [columns, rows] = [width, height].map((length) => Math.floor(length * density + 0.01));
    if (density === this.#density && columns === canvas.width && rows === canvas.height) return;
    this.#density = density;
    canvas.width = columns;
    canvas.height = rows;
    this.bounds = { left: 0, top: 0, right: columns / density, bottom: rows / density };
    viewport.style.width = `${this.bounds.right}px`;
    viewport.style.height = `${this.bounds.bottom}px`;
    this.invalidate(null);
  }

  /** The nearest length that is a whole number of device pixels. */
  snap(length: number, round = Math.round): number {
    return round(length * this.#density) / this.#density;
  }

  invalidate(rect: Rect | null): void {
    const added = rect ?? this.bounds;
    const stale = this.#stale ?? added;
    this.#stale = {
      left: Math.min(stale.left, added.left),
      top: Math.min(stale.top, added.top),
      right: Math.max(stale.right, added.right),
      bottom: Math.max(stale.bottom, added.bottom),
    };
  }

  paint(services: TextServices): void {
    const stale = this.#stale;
    if (!stale) return;
    this.#stale = undefined;
    // A clip that cuts through a device pixel would leave a seam.
    const update = {
      left: this.snap(stale.left, Math.floor),
      top: this.snap(stale.top, Math.floor),
      right: this.snap(stale.right, Math.ceil),
      bottom: this.snap(stale.bottom, Math.ceil),
    };
    this.#context.setTransform(this.#density, 0, 0, this.#density, 0, 0);
    services.txDraw({ context: this.#context, update });
  }

  fill({ left, top, right, bottom }: Rect, color: string): void {
    this.#context.fillStyle = color;
    this.#context.fillRect(left, top, right - left, bottom - top);
  }

  /** Gives the canvas's memory back. */
  release(): void {
    this.#parts.canvas.width = 0;
  }
}
