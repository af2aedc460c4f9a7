import { tomAlignBar, tomAlignCenter, tomAlignDecimal, tomAlignLeft, tomAlignRight, tomSpaces } from "../constants.js";
import type { TabStop } from "../model/para-format.js";
import { TWIPS_PER_PIXEL } from "./fonts.js";
import { beforeSpaces, type Passage, runIndexAt, type Source, widthOfPart } from "./passage.js";

/** Where a tab ends, from the start of its line's text, and what fills it. */
export interface TabGap {
  readonly end: number;
  /** Where the fitter goes on from. That is before `end` if the tab takes text into the trailing indent. */
  readonly pen: number;
  readonly leader: number;
  /** Whether, as in Word, it goes to the next line because the next default stop is past the margin. */
  readonly wraps: boolean;
}

/** The text that a stop aligns. More than this would not fit a line. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: U+0007 is the cell mark
const FIELD = /[^\t-\r\u0007\u2028\u2029]{0,1000}/y;
/** A decimal stop aligns the point or, failing that, the end of the first number. */
const BEFORE_POINT = /^\D*\d(?:[,' \xa0]?\d)*|^[^.]*/;

/** The first stop past `x` twips from the leading margin. A hanging indent is one. */
function nextStop({ story }: Source, { para }: Passage, x: number): TabStop {
  const stop = para.tabs.find((tab) => tab.pos > x && tab.align !== tomAlignBar);
  const hangs = para.leftIndent > x && !(stop && stop.pos <= para.leftIndent);
  if (stop && !hangs) return stop;
  const step = Math.max(1, story.defaultTabStop);
  return { pos: hangs ? para.leftIndent : (Math.floor(x / step) + 1) * step, align: tomAlignLeft, leader: tomSpaces };
}

/** The stop of a tab that aligns on the middle or the far edge of text that is this wide, whatever the stops. */
function marginStop(passage: Passage, offset: number, width: number): TabStop | null {
  const { variant } = passage.runs[runIndexAt(passage, offset)].style.format;
  if (!variant.endsWith("Tab") || width === Infinity) return null;
  const [share, align] = variant === "centerTab" ? [0.5, tomAlignCenter] : [1, tomAlignRight];
  return { pos: width * share * TWIPS_PER_PIXEL, align, leader: tomSpaces };
}

/** The gap for the tab at `offset`, which begins `x` along a line that has this `indent` and this width `available`. */
export function tabGap(
  source: Source,
  passage: Passage,
  offset: number,
  x: number,
  indent: number,
  available: number,
): TabGap {
  const { text } = passage;
  // Half a twip more, so that text which ends on a stop passes it in spite of rounding.
  const stop = nextStop(source, passage, (indent + x) * TWIPS_PER_PIXEL + 0.5);
  const { pos, align, leader } = marginStop(passage, offset, indent + available + passage.trailingIndent) ?? stop;
  // Word heeds a stop in the trailing indent, where a table of contents has its page numbers.
  const overhang = source.measurer.isPaper && align !== tomAlignLeft ? Math.max(0, passage.trailingIndent) : 0;
  let end = Math.min(pos / TWIPS_PER_PIXEL - indent, available + overhang);
  let last = available;
  if (align !== tomAlignLeft) {
    const start = offset + 1;
    FIELD.lastIndex = start;
    const field = FIELD.exec(text)?.[0] ?? "";
    const widthOf = (length: number) => widthOfPart(source.measurer, passage, start, start + length);
    const width = widthOf(beforeSpaces(field, 0, field.length));
    const whole = /^\D*\.\d/.test(field) ? field.search(/\.\d/) : (BEFORE_POINT.exec(field)?.[0].length ?? 0);
    const before = align === tomAlignDecimal ? widthOf(whole) : align === tomAlignCenter ? width / 2 : width;
    last -= width;
    end = Math.min(end - before, last + overhang);
  }
  const isPast = align === tomAlignLeft && pos > (indent + available) * TWIPS_PER_PIXEL + 1;
  const wraps = isPast && source.measurer.isPaper && !passage.para.tabs.includes(stop);
  return { end: Math.max(x, end), pen: Math.max(x, Math.min(end, last)), leader, wraps };
}
