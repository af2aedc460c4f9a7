import { applyFont, resetTextState } from "../../layout/fonts.js";
import type { Font } from "../../layout/types.js";
import type { Rect } from "../../tom/state/display.js";
import { type Color, cssColor } from "../host/palette.js";
import { gradientOf, type Stripe } from "./stripes.js";

/** What any `CanvasContext` is taken to be, once checked. */
export type Context = CanvasRenderingContext2D;

/** Stands in for the density of a target that has no pixels, or whose pixels are not square to ours. */
const VECTOR_DENSITY = 8;
/** The bias that rounds away from a rectangle, unless an edge is on a pixel's already. */
const OUTWARD = 0.49;

const CLIP_REACH = 4096;
/** For a stand-in context, such as a recorder or an SVG writer, that does not tell its transform. */
const UNTRANSFORMED = { a: 1, b: 0, c: 0, d: 1, e: 0, f: 0 };

const MOST_PARSED_COLORS = 1000;
const parsedColors = new Map<string, Color | undefined>();

/** A context ignores what is no colour, and a browser's gives an opaque one back in hexadecimal. */
function parseColor(context: Context, css: string): Color | undefined {
  const [first, second] = ["#000000", "#ffffff"].map((before) => {
    context.fillStyle = before;
    context.fillStyle = css;
    return String(context.fillStyle);
  });
  if (first !== second) return undefined;
  const [, red, green, blue] = /^#(..)(..)(..)$/.exec(first) ?? [];
  return red ? Number.parseInt(blue + green + red, 16) : css;
}

/** A context for the length of one draw. It puts edges on whole device pixels, and skips repeated state changes. */
export class Surface {
  readonly context: Context;
  /** Whether the target has no pixel grid, as a PDF has not. */
  readonly isVector: boolean;
  #scaleX: number;
  #scaleY: number;
  #offsetX: number;
  #offsetY: number;
  #color: Color = -1;
  #font: Font | null = null;
  #rtl: boolean | null = null;
  #rendering = "auto";

  /** Takes the context's transform as it is now. */
  constructor(context: Context) {
    const { a, b, c, d, e, f } = context.getTransform?.() ?? UNTRANSFORMED;
    this.context = context;
    this.isVector = !context.canvas || b !== 0 || c !== 0 || a * d === 0;
    this.#scaleX = this.isVector ? VECTOR_DENSITY : a;
    this.#scaleY = this.isVector ? VECTOR_DENSITY : d;
    this.#offsetX = e;
    this.#offsetY = f;
  }

  /** The size of a device pixel. */
  get pixel(): number {
    return 1 / Math.abs(this.#scaleY);
  }

  /** A box's width and height in whole device pixels. */
  pixelsIn({ left, top, right, bottom }: Rect): [number, number] {
    return [Math.round(Math.abs((right - left) * this.#scaleX)), Math.round((bottom - top) / this.pixel)];
  }

  /** Moves the origin to `(x, y)`, then scales. */
  place(x: number, y: number, zoom: number): void {
    this.context.translate(x, y);
    if (zoom !== 1) this.context.scale(zoom, zoom);
    this.#offsetX += x * this.#scaleX;
    this.#offsetY += y * this.#scaleY;
    this.#scaleX *= zoom;
    this.#scaleY *= zoom;
  }

  /** The nearest edge between device pixels, after a nudge of `bias` pixels. */
  snapX(x: number, bias = 0): number {
    return snap(x, this.#scaleX, this.#offsetX, bias);
  }

  snapY(y: number, bias = 0): number {
    return snap(y, this.#scaleY, this.#offsetY, bias);
  }

  /** A thickness in whole device pixels, at least one. */
  thickness(size: number): number {
    return Math.max(1, Math.round(size / this.pixel)) * this.pixel;
  }

  /** An application's colour, as a number if it is known to be opaque; undefined if it is no colour. */
  colorOf(color: Color | undefined): Color | undefined {
    if (typeof color !== "string") return color;
    if (!parsedColors.has(color)) {
      if (parsedColors.size >= MOST_PARSED_COLORS) parsedColors.clear();
      this.apart(() => parsedColors.set(color, parseColor(this.context, color)));
    }
    return parsedColors.get(color);
  }

  /** The colour of the fill. */
  get color(): Color {
    return this.#color;
  }

  set color(color: Color) {
    if (color !== this.#color) this.context.fillStyle = cssColor(color);
    this.#color = color;
  }

  /** Makes strokes `width` thick, in the colour of the fill. */
  setPen(width: number): void {
    const { context } = this;
    context.strokeStyle = cssColor(this.#color);
    context.lineWidth = width;
    context.lineCap = context.lineJoin = "round";
    context.setLineDash([]);
  }

  setFont(font: Font, rtl: boolean, rendering: CanvasTextRendering = "auto"): void {
    if (rendering !== this.#rendering) this.context.textRendering = rendering;
    this.#rendering = rendering;
    if (font !== this.#font) applyFont(this.context, font);
    if (rtl !== this.#rtl) this.context.direction = rtl ? "rtl" : "ltr";
    this.#font = font;
    this.#rtl = rtl;
  }

  /** Runs `paint` with a plain CSS font, left to right. */
  inFont(css: string, paint: (context: Context) => void): void {
    this.apart(() => {
      resetTextState(this.context);
      this.context.letterSpacing = "0px";
      this.context.direction = "ltr";
      this.context.font = css;
      paint(this.context);
    });
  }

  /** Fills a box. */
  fill(left: number, top: number, right: number, bottom: number): void {
    const x = this.snapX(left);
    const y = this.snapY(top);
    this.context.fillRect(x, y, this.snapX(right) - x, this.snapY(bottom) - y);
  }

  /** Fills a box with a tile of device pixels, which repeats from x = 0 and from the box's top. */
  fillWithTile(tile: CanvasPattern, box: Rect): void {
    const { context } = this;
    const column = (x: number) => Math.round(this.snapX(x) * this.#scaleX + this.#offsetX);
    const row = (y: number) => Math.round(this.snapY(y) * this.#scaleY + this.#offsetY);
    const [x, y] = [column(0), row(box.top)];
    const direction = Math.sign(this.#scaleY);
    context.save();
    context.setTransform(1, 0, 0, direction, x, y);
    context.fillStyle = tile;
    context.fillRect(column(box.left) - x, 0, column(box.right) - column(box.left), (row(box.bottom) - y) * direction);
    context.restore();
  }

  /** Sets the fill to upright stripes. */
  setStripes(stripes: readonly Stripe[]): void {
    const snapped = stripes.map(({ left, color }) => ({ left: this.snapX(left), color }));
    this.context.fillStyle = gradientOf(this.context, snapped);
    this.#color = -1;
  }

  /** Fills a level line of even thickness, centred on `y`. */
  rule(left: number, right: number, y: number, size: number): void {
    const height = this.thickness(size);
    const top = this.snapY(y - height / 2);
    this.fill(left, top, right, top + height);
  }

  /** Fills an upright line of even thickness, centred on `x`. */
  bar(x: number, top: number, bottom: number, size: number): void {
    const width = this.thickness(size);
    const left = this.snapX(x - width / 2);
    this.fill(left, top, left + width, bottom);
  }

  /** Runs `paint`, and takes back whatever it does to the context's state. */
  apart(paint: () => void): void {
    const [color, font, rtl, rendering] = [this.#color, this.#font, this.#rtl, this.#rendering];
    this.context.save();
    try {
      paint();
    } finally {
      this.context.restore();
      [this.#color, this.#font, this.#rtl, this.#rendering] = [color, font, rtl, rendering];
    }
  }

  /** Runs `paint` clipped to `rect`. */
  within(rect: Rect, paint: () => void): void {
    this.apart(() => {
      this.clip(rect);
      paint();
    });
  }

  /** Whether a band reaches the canvas's top and bottom. */
  #spansCanvas(top: number, bottom: number): boolean {
    const row = (y: number) => Math.round(y * this.#scaleY + this.#offsetY);
    return !this.isVector && row(top) <= 0 && row(bottom) >= this.context.canvas.height;
  }

  /** Clips to the pixels of `rect` that `part` touches, and returns them. */
  clip(rect: Rect, part = rect): Rect {
    const left = Math.max(this.snapX(rect.left), this.snapX(part.left, -OUTWARD));
    const top = Math.max(this.snapY(rect.top), this.snapY(part.top, -OUTWARD));
    const right = Math.min(this.snapX(rect.right), this.snapX(part.right, OUTWARD));
    const bottom = Math.min(this.snapY(rect.bottom), this.snapY(part.bottom, OUTWARD));
    this.context.beginPath();
    // Chromium skips text whose font's box misses the clip's bounds, even if its accents or tails reach in. A line of
    // no area makes those bounds taller, but a clip that is no rectangle is slower to paint under.
    if (globalThis.OffscreenCanvas && !this.#spansCanvas(top, bottom))
      this.context.rect(left, top - CLIP_REACH, 0, bottom - top + 2 * CLIP_REACH);
    this.context.rect(left, top, right - left, bottom - top);
    this.context.clip();
    return { left, top, right, bottom };
  }
}

/** Runs `paint` on a context in a known state, and gives the context its own state back whatever happens. */
export function paintOn(context: Context, paint: (surface: Surface) => void): void {
  context.save();
  try {
    resetTextState(context);
    context.textAlign = "left";
    context.globalAlpha = 1;
    context.globalCompositeOperation = "source-over";
    context.shadowColor = "transparent";
    if (context.filter && context.filter !== "none") context.filter = "none";
    paint(new Surface(context));
  } finally {
    context.restore();
  }
}

function snap(value: number, scale: number, offset: number, bias: number): number {
  // The last term settles ties one way, whatever rounding errors the value has met.
  return (Math.round(value * scale + offset + bias * Math.sign(scale) + 1e-3) - offset) / scale;
}
