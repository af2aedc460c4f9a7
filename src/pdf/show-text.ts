// A run of glyphs as a PDF's text operators.

import type { ContentStream } from "./content-stream.js";
import { type EmbeddedFont, UNITS_PER_EM } from "./fonts/embedded-font.js";
import type { Glyph } from "./fonts/type-style.js";
import type { GlyphRun } from "./fonts/typesetter.js";
import { type Matrix, scaleOf } from "./matrix.js";
import { utf16Hex } from "./objects.js";
import type { Resources } from "./resources.js";

/** The slant and the added stroke, in ems, with which a canvas fakes an italic and a bold. */
const SKEW = 0.25;
const EMBOLDENING = 1 / 28;
/** A reader takes glyphs that overlap by more ems, as tightened punctuation does, for two lines unless told. */
const MOST_OVERLAP = 0.2;
const [FILL, STROKE, FILL_AND_STROKE] = [0, 1, 2];

/**
 * `origin` takes the run's own pixels, counted from the start of its baseline, to the page's. The caller has set both
 * colours, and for hollow text the pen. It leaves the font set, and all other state as it was.
 */
export function showText(
  stream: ContentStream,
  resources: Resources,
  run: GlyphRun,
  origin: Matrix,
  isHollow: boolean,
): void {
  const { glyphs, size, letterSpacing } = run;
  const { a, b, c, d, e, f } = origin;
  for (let from = 0, to = 0, x = 0; from < glyphs.length; from = to) {
    const { face } = glyphs[from];
    to = endOfFace(glyphs, from);
    const font = resources.fontOf(face.program);
    const mode = isHollow ? STROKE : face.isEmboldened ? FILL_AND_STROKE : FILL;
    const isPlain = mode === FILL && letterSpacing === 0;
    stream.useFont(font, size);
    if (!isPlain) setLook(stream, run, mode, origin);
    const skew = face.isSlanted ? SKEW : 0;
    if (a === 1 && b === 0 && c === skew && d === 1) stream.write("BT 1 0 0 -1 ");
    else stream.write("BT ").linear(a, b, a * skew - c, b * skew - d);
    stream.number(e + a * x).number(f + b * x);
    stream.write("Tm [");
    x += showGlyphs(stream, font, run, from, to) * size + (to - from) * letterSpacing;
    stream.write(isPlain ? "] TJ ET\n" : "] TJ ET Q\n");
  }
}

/** Saves the graphics state, and then sets what plain text does without. */
function setLook(stream: ContentStream, { size, letterSpacing }: GlyphRun, mode: number, origin: Matrix): void {
  stream.write("q ").number(mode).write("Tr ").number(letterSpacing).write("Tc ");
  if (mode === FILL_AND_STROKE) stream.number(size * EMBOLDENING * scaleOf(origin)).write("w [] 0 d 1 j ");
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
    stream.glyph(glyph.id);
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
