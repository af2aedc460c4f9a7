// A run of glyphs as a PDF's text operators.
import type { ContentStream } from "./content-stream.js";
import { UNITS_PER_EM, utf16Hex } from "./fonts/embedded-font.js";
import type { Face } from "./fonts/type-style.js";
import type { GlyphRun } from "./fonts/typesetter.js";
import { type Matrix, scaleOf } from "./matrix.js";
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
  const { glyphs, style, size, letterSpacing, isKerned } = run;
  const { a, b, c, d, e, f } = origin;
  let x = 0;
  for (let at = 0; at < glyphs.length; ) {
    const { face } = glyphs[at];
    const font = resources.fontOf(face.program);
    const mode = isHollow ? STROKE : face.isEmboldened ? FILL_AND_STROKE : FILL;
    const isPlain = mode === FILL && letterSpacing === 0;
    if (!isPlain) stream.write("q ").number(mode).write("Tr ").number(letterSpacing).write("Tc ");
    if (mode === FILL_AND_STROKE) stream.number(size * EMBOLDENING * scaleOf(origin)).write("w [] 0 d 1 j ");
    const skew = face.isSlanted ? SKEW : 0;
    stream.write("BT ").name(font).number(size).write("Tf ");
    stream.linear(a, b, a * skew - c, b * skew - d);
    stream.number(e + a * x).number(f + b * x);
    stream.write("Tm [");
    let isInSpan = false;
    for (; at < glyphs.length && isSameFace(glyphs[at].face, face); at++) {
      const glyph = glyphs[at];
      const adjustment = at + 1 < glyphs.length ? style.adjustment(glyph, glyphs[at + 1], isKerned) : 0;
      const isOverlapped = adjustment < -MOST_OVERLAP && isSameFace(glyphs[at + 1].face, face);
      const isOwnText = font.use(glyph);
      if (!isInSpan && (isOverlapped || !isOwnText)) {
        stream.write(`] TJ /Span <</ActualText <feff${utf16Hex(overlappingText(run, at))}>>> BDC [`);
        isInSpan = true;
      }
      stream.glyph(glyph.id);
      if (isInSpan && !isOverlapped) {
        stream.write("] TJ EMC [");
        isInSpan = false;
      }
      if (adjustment + glyph.excess !== 0) stream.number(-(adjustment + glyph.excess) * UNITS_PER_EM);
      x += (glyph.advance + adjustment) * size + letterSpacing;
    }
    stream.write(isPlain ? "] TJ ET\n" : "] TJ ET Q\n");
  }
}

/** The text of the glyph at `from`, and of those of its face that overlap it one after another. */
function overlappingText({ glyphs, style, isKerned }: GlyphRun, from: number): string {
  let text = glyphs[from].character;
  for (let at = from + 1; at < glyphs.length && isSameFace(glyphs[at].face, glyphs[from].face); at++) {
    if (style.adjustment(glyphs[at - 1], glyphs[at], isKerned) >= -MOST_OVERLAP) break;
    text += glyphs[at].character;
  }
  return text;
}

function isSameFace(one: Face, other: Face): boolean {
  return one === other || (one.program === other.program && one.isSlanted === other.isSlanted);
}
