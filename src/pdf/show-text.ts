// A run of glyphs as a PDF's text operators.

import { type ContentStream, LARGEST_NUMBER } from "./content-stream.js";
import { type EmbeddedFont, UNITS_PER_EM } from "./fonts/embedded-font.js";
import type { Glyph } from "./fonts/type-style.js";
import type { GlyphRun } from "./fonts/typesetter.js";
import { concat, type Matrix, scaleOf, xOf, yOf } from "./matrix.js";
import { utf16Hex } from "./objects.js";
import type { Resources } from "./resources.js";

/** The slant and the added stroke, in ems, with which a canvas fakes an italic and a bold. */
const SKEW = 0.25;
const EMBOLDENING = 1 / 28;
/** A reader takes glyphs that overlap by more ems, as tightened punctuation does, for two lines unless told. */
const MOST_OVERLAP = 0.2;
const [FILL, STROKE, FILL_AND_STROKE] = [0, 1, 2];

/**
 * `matrix` takes the run's pixels to the page's, and its baseline starts at `(x, y)`. The caller has set the fill, or for
 * hollow text the pen. It leaves the font set, and may leave a text object open.
 */
export function showText(
  stream: ContentStream,
  resources: Resources,
  run: GlyphRun,
  matrix: Matrix,
  x: number,
  y: number,
  isHollow: boolean,
): void {
  const { glyphs, size, letterSpacing } = run;
  const isUpright = matrix.a === 1 && matrix.b === 0 && matrix.c === 0 && matrix.d === 1;
  for (let from = 0, to = 0, pen = x; from < glyphs.length; from = to) {
    const { face } = glyphs[from];
    to = endOfFace(glyphs, from);
    const font = resources.fontOf(face.program, to - from);
    const mode = isHollow ? STROKE : face.isEmboldened ? FILL_AND_STROKE : FILL;
    const atX = xOf(matrix, pen, y);
    const atY = yOf(matrix, pen, y);
    const isNear = Math.abs(atX) + Math.abs(atY) < LARGEST_NUMBER / 2;
    const isPlain = isUpright && isNear && mode === FILL && letterSpacing === 0 && !face.isSlanted;
    stream.useFont(font, size);
    if (isPlain) stream.moveTextTo(atX, atY);
    else beginOwnText(stream, run, mode, concat(matrix, 1, 0, 0, 1, pen, y), face.isSlanted ? SKEW : 0);
    pen += showGlyphs(stream.write("["), font, run, from, to) * size + (to - from) * letterSpacing;
    stream.write(isPlain ? "]TJ\n" : "]TJ ET Q\n");
  }
}

/** Saves the graphics state, and begins a text object for text that is not plain. */
function beginOwnText(stream: ContentStream, run: GlyphRun, mode: number, origin: Matrix, skew: number): void {
  const { a, b, c, d, e, f } = origin;
  stream.endText().write("q ").number(mode).write("Tr ").number(run.letterSpacing).write("Tc ");
  if (mode === FILL_AND_STROKE) {
    stream.useStroke().number(run.size * EMBOLDENING * scaleOf(origin));
    stream.write("w [] 0 d 1 j ");
  }
  stream.write("BT ").linear(a, b, a * skew - c, b * skew - d);
  stream.number(e).number(f).write("Tm");
}

/** Where the glyphs end that are in the font of the one at `from`, and slanted if it is. */
function endOfFace(glyphs: readonly Glyph[], from: number): number {
  const { program, isSlanted } = glyphs[from].face;
  let to = from + 1;
  while (to < glyphs.length && glyphs[to].face.program === program && glyphs[to].face.isSlanted === isSlanted) to++;
  return to;
}

/** Adds the glyphs `[from, to)`, which are of one face, to an open `TJ` array. Returns their width in ems. */
function showGlyphs(stream: ContentStream, font: EmbeddedFont, run: GlyphRun, from: number, to: number): number {
  const { glyphs } = run;
  let width = 0;
  for (let at = from; at < to; at++) {
    const glyph = glyphs[at];
    if (run.isKerned || glyph.mayTighten || glyph.excess !== 0 || !font.use(glyph)) {
      return showOneByOne(stream, font, run, from, to);
    }
    width += glyph.advance;
  }
  stream.glyphs(glyphs, from, to);
  return width;
}

/** The same for glyphs that may be moved, or stand for other text than their own. */
function showOneByOne(stream: ContentStream, font: EmbeddedFont, run: GlyphRun, from: number, to: number): number {
  const { glyphs, style, isKerned } = run;
  let width = 0;
  let isInSpan = false;
  for (let at = from; at < to; at++) {
    const glyph = glyphs[at];
    const adjustment = at + 1 < glyphs.length ? style.adjustment(glyph, glyphs[at + 1], isKerned) : 0;
    const isOverlapped = at + 1 < to && adjustment < -MOST_OVERLAP;
    const isOwnText = font.use(glyph);
    if (!isInSpan && (isOverlapped || !isOwnText)) {
      stream.write(`] TJ /Span <</ActualText <feff${utf16Hex(overlappingText(run, at, to))}>>> BDC [`);
      isInSpan = true;
    }
    stream.glyphs(glyphs, at, at + 1);
    if (isInSpan && !isOverlapped) {
      stream.write("] TJ EMC [");
      isInSpan = false;
    }
    const shift = -(adjustment + glyph.excess) * UNITS_PER_EM;
    if (shift !== 0) stream.number(shift);
    width += glyph.advance + adjustment;
  }
  return width;
}

/** The text of the glyph at `from`, and of those before `to` that overlap it one after another. */
function overlappingText({ glyphs, style, isKerned }: GlyphRun, from: number, to: number): string {
  let text = glyphs[from].character;
  for (let at = from + 1; at < to && style.adjustment(glyphs[at - 1], glyphs[at], isKerned) < -MOST_OVERLAP; at++)
    text += glyphs[at].character;
  return text;
}
