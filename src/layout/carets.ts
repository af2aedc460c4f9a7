// Positions to x and back, within one line.
import { firstOrLastIndex } from "../bisect.js";
import { tomCluster } from "../constants.js";
import { clamp } from "../numbers.js";
import { boundaryAtOrBefore, nextBoundary } from "../wasm/units.js";
import type { Source } from "./passage.js";
import type { ShapedPiece } from "./shaped-piece.js";
import { isSimple } from "./shown.js";
import type { CaretGeometry, Hit, Line, Rect } from "./types.js";

/** How many clusters are checked together for carets that run backward. */
const GROUP = 8;
/** What measures differently at the start of a text: a spacing mark, and a bracket that may be set half wide. */
const LEANS_BACK = /^(?:\p{M}|(?=[\u3000-\uff60])\p{Ps})/u;
const INVISIBLE = /^\p{Cf}*$/u;
/** The width of an invisible character, so that the positions on its two sides can be told apart. */
const HAIR = 1 / 1024;
/** The width of a selected paragraph mark, as a part of its line's height. */
const MARK_WIDTH = 0.3;

function contentOf(line: Line): ShapedPiece[] {
  return (line.pieces as ShapedPiece[]).filter((piece) => piece.kind !== "marker");
}

/** A piece's cluster boundaries, both edges included, as offsets in its line. */
function stopsOf({ story }: Source, line: Line, piece: ShapedPiece): number[] {
  const stops = [piece.from];
  for (let at = piece.from; at < piece.to; stops.push(at)) {
    at = Math.min(piece.to, nextBoundary(story.text, tomCluster, line.start + at) - line.start);
  }
  return stops;
}

function isInvisible(piece: ShapedPiece, from: number, to: number): boolean {
  return INVISIBLE.test(piece.textOf(from, to));
}

/**
 * The width of a piece from `offset` on. Kerning belongs to the first letter of a pair, so the text after a caret
 * measures alone as it does in place; the text before it does not.
 */
function widthAfter(source: Source, line: Line, piece: ShapedPiece, offset: number): number {
  const whole = piece.width - piece.justification;
  const measure = (at: number) => {
    if (at === piece.from) return whole;
    const rest = piece.textOf(at);
    if (!LEANS_BACK.test(rest)) return source.measurer.width(piece.font, rest);
    return whole - source.measurer.width(piece.font, piece.textOf(piece.from, at));
  };
  if (isSimple(piece.text)) return measure(offset);
  const stops = stopsOf(source, line, piece);
  const index = firstOrLastIndex(stops, (stop) => stop > offset) - 1;
  const first = index - (index % GROUP);
  const last = Math.min(first + GROUP, stops.length - 1);
  const least = last === stops.length - 1 ? 0 : measure(stops[last]);
  let width = measure(stops[first]);
  for (let at = first + 1; at <= index; at++) {
    if (isInvisible(piece, stops[at - 1], stops[at])) continue;
    const next = measure(stops[at]);
    // Part of a ligature can be wider than the whole. Its clusters then share what is left.
    const isOutOfOrder = next >= width || (next <= least && !isInvisible(piece, stops[at], stops[last]));
    width = isOutOfOrder ? width - (width - least) / (last - at + 1) : next;
  }
  return width;
}

function xIn(source: Source, line: Line, piece: ShapedPiece, offset: number): number {
  let advance = offset <= piece.from ? 0 : piece.width;
  if (offset > piece.from && offset < piece.to) {
    advance = piece.width - piece.justification - widthAfter(source, line, piece, offset);
    const end = Math.min(piece.to, offset + GROUP);
    for (let at = offset; at < end && isInvisible(piece, at, at + 1); at++) advance -= HAIR;
    advance = Math.max(0, advance);
  }
  return piece.x + (piece.rtl ? piece.width - advance : advance);
}

/**
 * Where two directions meet, a caret keeps to the text of the lower level, and at a line's end to the line's edge.
 * Each position then has an x of its own.
 */
function placeCaret(source: Source, line: Line, pieces: ShapedPiece[], offset: number) {
  let before: ShapedPiece | undefined;
  let after: ShapedPiece | undefined;
  let lowest = Infinity;
  for (const piece of pieces) {
    if (piece.from < offset && !(before && before.from > piece.from)) before = piece;
    if (piece.to > offset && !(after && after.to < piece.to)) after = piece;
    lowest = Math.min(lowest, piece.level);
  }
  if (before && after) {
    const piece = before.level < after.level ? before : after;
    return { x: xIn(source, line, piece, offset), rtl: piece.rtl, after };
  }
  const rtl = pieces.length > 0 ? (lowest & 1) === 1 : line.rtl;
  return { x: rtl === !before ? line.right : line.left, rtl, after };
}

export function caretIn(source: Source, line: Line, cp: number): CaretGeometry {
  const { text } = source.story;
  const boundary = cp < line.caretEnd ? boundaryAtOrBefore(text, tomCluster, cp) : cp;
  const offset = clamp(boundary, line.caretStart, line.caretEnd) - line.start;
  const { x, rtl, after } = placeCaret(source, line, contentOf(line), offset);
  if (!after) return { line, x, nearX: x, farX: x, rtl };
  const next = nextBoundary(text, tomCluster, line.start + Math.max(offset, after.from)) - line.start;
  return { line, x, nearX: xIn(source, line, after, offset), farX: xIn(source, line, after, next), rtl };
}

/** The place for a caret nearest `x`. Without `y`, the point is level with the line. */
export function hitIn(source: Source, line: Line, x: number, y: number = line.top): Hit {
  const pieces = contentOf(line);
  const distance = Math.hypot(Math.max(0, line.left - x, x - line.right), Math.max(0, line.top - y, y - line.bottom));
  let offset = line.caretStart - line.start;
  let over = -1;
  const piece = pieces[firstOrLastIndex(pieces, (other) => other.x + other.width > x)];
  if (piece) {
    const stops = stopsOf(source, line, piece);
    const isPast = (stop: number) => stop > piece.from && xIn(source, line, piece, stop) > x !== piece.rtl;
    const index = firstOrLastIndex(stops, isPast);
    const [from, to] = [stops[index - 1], stops[index]];
    if (distance === 0) over = line.start + from;
    const gap = (stop: number) => Math.abs(xIn(source, line, piece, stop) - x);
    offset = gap(from) <= gap(to) ? from : to;
    if (offset === piece.from || offset === piece.to) {
      // The caret at this edge may be that of a position in another piece.
      const edge = xIn(source, line, piece, offset);
      const isHere = (stop: number) => Math.abs(placeCaret(source, line, pieces, stop).x - edge) < 1e-6;
      offset = [offset, ...pieces.flatMap((other) => [other.from, other.to])].find(isHere) ?? offset;
    }
  }
  const cp = Math.max(line.caretStart, boundaryAtOrBefore(source.story.text, tomCluster, line.start + offset));
  return { cp, atLineEnd: line.wraps && cp === line.end, line, piece: over < 0 ? null : piece, over, distance };
}

export function rectsIn(source: Source, line: Line, start: number, end: number, marks: boolean): Rect[] {
  const rects: { -readonly [Side in keyof Rect]: number }[] = [];
  const add = (a: number, b: number) => {
    const last = rects.at(-1);
    if (last && Math.min(a, b) - last.right < 1e-6) last.right = Math.max(a, b);
    else if (a !== b) rects.push({ left: Math.min(a, b), top: line.top, right: Math.max(a, b), bottom: line.bottom });
  };
  const hasMark = marks && !line.wraps && start <= line.caretEnd && end > line.caretEnd;
  const markWidth = Math.min(line.bottom - line.top, 32) * MARK_WIDTH;
  if (hasMark && line.rtl) add(line.left - markWidth, line.left);
  for (const piece of contentOf(line)) {
    const from = Math.max(piece.from, start - line.start);
    const to = Math.min(piece.to, end - line.start);
    if (from < to) add(xIn(source, line, piece, from), xIn(source, line, piece, to));
  }
  if (hasMark && !line.rtl) add(line.right, line.right + markWidth);
  return rects;
}
