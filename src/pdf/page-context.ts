// The part of a 2D canvas context that pages are painted with, written straight to a PDF's content stream.
import { type Size, TomError } from "../index.js";
import type { FormContext } from "./canvas-forms.js";
import { ContentStream, LARGEST_NUMBER } from "./content-stream.js";
import { applyTextState, DEFAULT_TEXT_STATE, type TextState } from "./fonts/canvas-fonts.js";
import type { Typesetter } from "./fonts/typesetter.js";
import type { ImageSource } from "./images/embedded-images.js";
import { concat, IDENTITY, type Matrix, scaleOf, xOf, yOf } from "./matrix.js";
import { Path } from "./path.js";
import type { Resources } from "./resources.js";
import { showText } from "./show-text.js";

export const POINTS_PER_PIXEL = 0.75;

const CAPS = ["butt", "round", "square"];
const JOINS = ["miter", "round", "bevel"];

/** What `save` keeps. */
class DrawingState implements TextState {
  font = DEFAULT_TEXT_STATE.font;
  fontKerning = DEFAULT_TEXT_STATE.fontKerning;
  letterSpacing = DEFAULT_TEXT_STATE.letterSpacing;
  textRendering = DEFAULT_TEXT_STATE.textRendering;
  direction = DEFAULT_TEXT_STATE.direction;
  lang = DEFAULT_TEXT_STATE.lang;
  /** As `#rrggbb`, which is how the painter gives every colour of a page. */
  fillStyle = "#000000";
  strokeStyle = "#000000";
  /** It starts as a double, so that its first fraction does not change the object's shape. */
  lineWidth = Number.NaN;
  lineCap = "butt";
  lineJoin = "miter";
  dashes: readonly number[] = [];
  matrix = IDENTITY;
  /** How many clips are in force. Each has saved the PDF's graphics state. */
  clips = 0;

  copyFrom(other: DrawingState): this {
    this.font = other.font;
    this.fontKerning = other.fontKerning;
    this.letterSpacing = other.letterSpacing;
    this.textRendering = other.textRendering;
    this.direction = other.direction;
    this.lang = other.lang;
    this.fillStyle = other.fillStyle;
    this.strokeStyle = other.strokeStyle;
    this.lineWidth = other.lineWidth;
    this.lineCap = other.lineCap;
    this.lineJoin = other.lineJoin;
    this.dashes = other.dashes;
    this.matrix = other.matrix;
    this.clips = other.clips;
    return this;
  }
}

/** The stream counts in pixels from the page's top left. Transforms are applied here, and never written to it. */
export class PageContext extends DrawingState {
  readonly stream = new ContentStream();
  // The painter sets these too, to values that change nothing in a PDF. Declared, they leave the object one shape.
  wordSpacing = "0px";
  fontStretch = "normal";
  fontVariantCaps = "normal";
  textBaseline = "alphabetic";
  textAlign = "left";
  globalAlpha = 1;
  globalCompositeOperation = "source-over";
  shadowColor = "transparent";
  imageSmoothingEnabled = true;
  imageSmoothingQuality = "high";
  readonly #size: Size;
  readonly #typesetter: Typesetter;
  readonly #resources: Resources;
  readonly #saved: DrawingState[] = [];
  readonly #path = new Path();
  /** The context of the form that the stream ends with, on which more can be drawn without changing the order. */
  #form: FormContext | null = null;

  constructor(size: Size, typesetter: Typesetter, resources: Resources) {
    super();
    const side = Math.max(size.width, size.height);
    if (side > LARGEST_NUMBER)
      throw new TomError("E_INVALIDARG", `a PDF's page can be at most ${LARGEST_NUMBER} pixels long, not ${side}`);
    this.lineWidth = 1;
    this.#size = size;
    this.#typesetter = typesetter;
    this.#resources = resources;
    this.stream.linear(POINTS_PER_PIXEL, 0, 0, -POINTS_PER_PIXEL).number(0);
    this.stream.number(size.height * POINTS_PER_PIXEL).write("cm\n");
  }

  save(): void {
    this.#saved.push(new DrawingState().copyFrom(this));
  }

  restore(): void {
    const saved = this.#saved.pop();
    if (!saved) return;
    if (this.clips > saved.clips) this.#append().restore(this.clips - saved.clips);
    this.copyFrom(saved);
  }

  getTransform(): Matrix {
    return this.matrix;
  }

  transform(a: number, b: number, c: number, d: number, e: number, f: number): void {
    this.matrix = concat(this.matrix, a, b, c, d, e, f);
  }

  translate(x: number, y: number): void {
    this.transform(1, 0, 0, 1, x, y);
  }

  scale(x: number, y: number): void {
    this.transform(x, 0, 0, y, 0, 0);
  }

  rotate(angle: number): void {
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    this.transform(cos, sin, -sin, cos, 0, 0);
  }

  setLineDash(dashes: readonly number[]): void {
    this.dashes = dashes;
  }

  beginPath(): void {
    this.#path.clear();
  }

  moveTo(x: number, y: number): void {
    this.#path.add(this.matrix, "m", x, y);
  }

  lineTo(x: number, y: number): void {
    this.#path.add(this.matrix, this.#path.isEmpty ? "m" : "l", x, y);
  }

  rect(x: number, y: number, width: number, height: number): void {
    this.#path.addRect(this.matrix, x, y, width, height);
  }

  roundRect(x: number, y: number, width: number, height: number, radius: number): void {
    this.#path.addBox(this.matrix, x, y, width, height, radius);
  }

  /** Pages have only whole, upright ellipses. */
  ellipse(x: number, y: number, radiusX: number, radiusY: number): void {
    this.#path.addBox(this.matrix, x - radiusX, y - radiusY, 2 * radiusX, 2 * radiusY, radiusX, radiusY);
  }

  clip(): void {
    this.#path.writeTo(this.#append().write("q ")).write("W n\n");
    this.clips++;
  }

  fill(rule?: string): void {
    if (!this.#path.isEmpty) this.#path.writeTo(this.#brush()).write(rule === "evenodd" ? "f*\n" : "f\n");
  }

  stroke(): void {
    if (!this.#path.isEmpty) this.#path.writeTo(this.#pen()).write("S\n");
  }

  fillRect(x: number, y: number, width: number, height: number): void {
    // A reader paints even a box of no width, one pixel wide.
    if (width === 0 || height === 0) return;
    const { matrix } = this;
    const stream = this.#brush();
    if (matrix.b === 0 && matrix.c === 0) {
      stream.number(xOf(matrix, x, y)).number(yOf(matrix, x, y));
      stream.number(width * matrix.a).number(height * matrix.d);
      stream.write("re f\n");
    } else {
      const box = new Path();
      box.addBox(matrix, x, y, width, height, 0);
      box.writeTo(stream).write("f\n");
    }
  }

  measureText(text: string): { readonly width: number } {
    return this.#typesetter.measure(this, text);
  }

  fillText(text: string, x: number, y: number): void {
    const run = this.#typesetter.set(this, text);
    if (!run) this.lendCanvas().fillText(text, x, y);
    else showText(this.#appendText().useFill(this.fillStyle), this.#resources, run, this.matrix, x, y, false);
  }

  strokeText(text: string, x: number, y: number): void {
    const run = this.#typesetter.set(this, text);
    if (!run) this.lendCanvas().strokeText(text, x, y);
    else showText(this.#pen(), this.#resources, run, this.matrix, x, y, true);
  }

  /** The last four numbers are the box to fill. Four before them are the part of the image to show. */
  drawImage(source: ImageSource, ...numbers: number[]): void {
    const part = numbers.length === 8 ? numbers.slice(0, 4) : [0, 0, source.width, source.height];
    const [x, y, width, height] = numbers.slice(-4);
    const shown = this.#resources.images.partOf(source, part);
    if (!shown) return;
    const [scaleX, scaleY] = [width / part[2], height / part[3]];
    const { image, placement } = shown;
    const toPage = concat(this.matrix, scaleX, 0, 0, scaleY, x - part[0] * scaleX, y - part[1] * scaleY);
    const { a, b, c, d, e, f } = concat(toPage, ...placement);
    this.#append().write("q ").linear(a, b, c, d).number(e).number(f).write("cm ").name(image).write("Do Q\n");
  }

  /** A real context in this one's state. What is drawn on it before the next call to this one shows on the page. */
  lendCanvas(): FormContext {
    if (this.#form) this.#form.restore();
    else {
      const [width, height] = [Math.ceil(this.#size.width), Math.ceil(this.#size.height)];
      const { form, context } = this.#resources.forms.begin(width, height);
      // A form starts in the state of the stream that shows it, where the canvas expects a page's.
      this.#append().write("q 0 g 0 G 1 w 0 J 0 j [] 0 d 1 0 0 -1 0 ").number(height);
      this.stream.write("cm ").name(form).write("Do Q\n");
      this.#form = context;
    }
    const context = this.#form;
    const { fillStyle, strokeStyle, lineWidth, lineCap, lineJoin } = this;
    const { a, b, c, d, e, f } = this.matrix;
    context.save();
    context.transform(a, b, c, d, e, f);
    applyTextState(context, this);
    return Object.assign(context, { fillStyle, strokeStyle, lineWidth, lineCap, lineJoin, textAlign: "left" });
  }

  /** The stream, which may be within a text object. */
  #appendText(): ContentStream {
    this.#form = null;
    return this.stream;
  }

  #append(): ContentStream {
    return this.#appendText().endText();
  }

  #brush(): ContentStream {
    return this.#append().useFill(this.fillStyle);
  }

  #pen(): ContentStream {
    const stream = this.#append().useStroke(this.strokeStyle);
    const scale = scaleOf(this.matrix);
    stream
      .number(this.lineWidth * scale)
      .write(`w ${CAPS.indexOf(this.lineCap)} J ${JOINS.indexOf(this.lineJoin)} j [`);
    for (const length of this.dashes) stream.number(length * scale);
    return stream.write("] 0 d ");
  }
}
