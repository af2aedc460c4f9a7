// Cuts a line into pieces, and puts them in visual order at their places.

import { TA_BOTTOM, TA_TOP, tomAlignBar, tomAlignCenter, tomAlignJustify, tomAlignRight } from "../constants.js";
import { SPACE, TAB, VT } from "../model/characters.js";
import type { ParaFormat, TabStop } from "../model/para-format.js";
import { HIMETRIC_PER_PIXEL } from "../model/picture.js";
import { levelsOf, reorder } from "./bidi.js";
import { availableWidth } from "./fit.js";
import type { LineSlot } from "./flow.js";
import { TWIPS_PER_PIXEL } from "./fonts.js";
import type { Measurer } from "./measurer.js";
import { isRule } from "./objects.js";
import { beforeMark, beforeSpaces, type ListMarker, runIndexAt } from "./passage.js";
import { LONGEST_WORD, MARK } from "./segments.js";
import { type LineShape, ShapedPiece } from "./shaped-piece.js";
import { isSimple } from "./shown.js";
import type { RunStyle } from "./styles.js";

const NO_BREAK_SPACE = 0xa0;
const SOFT_HYPHEN = 0xad;
/** Longer text is cut after a space, so that measuring and painting a very long line stay local. */
const LONGEST_PIECE = 512;
/** Justification widens spaces, and the gaps between East Asian characters. */
const WIDENS = /[ \xa0\u3000-\u3029\u3041-\u3096\u30a0-\u30ff\u3400-\u9fff\uff01-\uff60](?![\p{M}\u200d])/uy;

const NO_BARS: readonly number[] = [];

function widensAt(text: string, offset: number): boolean {
  const unit = text.charCodeAt(offset);
  if (unit > SPACE && unit < NO_BREAK_SPACE) return false;
  WIDENS.lastIndex = offset;
  return WIDENS.test(text);
}

function objectPiece(slot: LineSlot, at: number, style: RunStyle, level: number): ShapedPiece {
  const piece = new ShapedPiece(style.label ? "label" : "picture", slot, at, at + 1, style, level);
  const { align, ascent = 0 } = (style.height > 0 && style.format.object) || {};
  piece.width = style.width;
  piece.text = style.label;
  if (style.label || style.role === "rule") return piece;
  piece.rise = align === TA_TOP || align === TA_BOTTOM ? 0 : style.format.position / TWIPS_PER_PIXEL;
  piece.ascent = ascent / HIMETRIC_PER_PIXEL || style.height;
  if (align === TA_TOP) piece.ascent = slot.above;
  if (align === TA_BOTTOM) piece.ascent = style.height - slot.below;
  piece.descent = style.height - piece.ascent;
  return piece;
}

/** Where a piece of text that starts at `at` ends. If it `justifies`, each place that may be widened ends one. */
function endOfText(text: string, at: number, limit: number, justifies: boolean): number {
  for (let end = at + 1; end < limit; end++) {
    if (text.charCodeAt(end) === TAB) return end;
    if ((justifies || end - at > LONGEST_PIECE) && widensAt(text, end - 1)) return end;
    if (end - at > 2 * LONGEST_PIECE && isSimple(text[end - 1] + text[end])) return end;
  }
  return Math.max(at + 1, limit);
}

/** Where the level at `at` ends, in `levels` that start at `start`. */
function endOfLevel(levels: Uint8Array, start: number, at: number, limit: number): number {
  let end = at + 1;
  while (end < limit && levels[end - start] === levels[at - start]) end++;
  return end;
}

/** The pieces in logical order, with their text. From `justifyFrom` on, those that may be widened go in `widened` too. */
function cutLine(slot: LineSlot, textEnd: number, justifyFrom: number, widened: ShapedPiece[]): ShapedPiece[] {
  const { passage, from } = slot;
  const { text, runs, para } = passage;
  const { levels, start, overrides } = levelsOf(passage, from, textEnd);
  const inkEnd = beforeSpaces(text, from, textEnd);
  const hyphen = !(slot.flags & MARK) && text.charCodeAt(textEnd - 1) === SOFT_HYPHEN ? textEnd - 1 : -1;
  const pieces: ShapedPiece[] = [];
  for (let at = from, index = runIndexAt(passage, from), levelEnd = from; at < textEnd; ) {
    if (runs[index].end === at) index++;
    const { style, end: runEnd } = runs[index];
    const hangs = at >= inkEnd;
    const level = hangs || !levels ? +para.rtl : levels[at - start];
    let end = at + 1;
    if (style.format.hidden) end = runEnd;
    else if (style.role !== "text") pieces.push(objectPiece(slot, at, style, level));
    else if (text.charCodeAt(at) === TAB) pieces.push(new ShapedPiece("tab", slot, at, end, style, level));
    else {
      if (levelEnd <= at) levelEnd = levels ? endOfLevel(levels, start, at, inkEnd) : inkEnd;
      const limit = Math.min(runEnd, hangs ? textEnd : at < hyphen ? Math.min(hyphen, levelEnd) : levelEnd);
      const justifies = !hangs && at >= justifyFrom;
      end = endOfText(text, at, limit, justifies);
      const piece = new ShapedPiece(hangs ? "space" : at === hyphen ? "hyphen" : "text", slot, at, end, style, level);
      piece.text = at === hyphen ? "-" : piece.textOf(piece.from);
      if (overrides) piece.text = (piece.rtl ? "\u202e" : "\u202d") + piece.text;
      if (justifies && end < inkEnd && widensAt(text, end - 1)) widened.push(piece);
      pieces.push(piece);
    }
    at = end;
  }
  return pieces;
}

/** Whether text is as wide as its segments together. A very long word is measured by clusters, without ligatures. */
function addsUp({ passage: { text }, from, isFirst, flags }: LineSlot, to: number): boolean {
  const near = text.slice(isFirst ? from : Math.max(0, from - LONGEST_WORD), flags & MARK ? to : to + LONGEST_WORD);
  for (let start = 0; start + LONGEST_WORD < near.length; ) {
    const space = near.lastIndexOf(" ", start + LONGEST_WORD);
    if (space < start) return false;
    start = space + 1;
  }
  return isSimple(text.slice(from, to));
}

/** Gives widths to pieces in logical order, and returns their sum without the white space that hangs. */
function measurePieces(measurer: Measurer, slot: LineSlot, pieces: ShapedPiece[], textEnd: number): number {
  const isOneRun = pieces.length === 1 || (pieces.length === 2 && pieces[1].kind === "space");
  // The commonest line needs no canvas: fitting has added up its words.
  const isAddedUp = isOneRun && pieces[0].kind === "text" && addsUp(slot, textEnd);
  if (isAddedUp) pieces[0].width = slot.width;
  let x = isAddedUp ? slot.width : 0;
  for (let index = +isAddedUp; index < pieces.length; index++) {
    const piece = pieces[index];
    const gap = piece.kind === "tab" && slot.tabs?.get(piece.from + slot.start - slot.origin);
    if (gap) {
      piece.width = Math.max(0, gap.end - x);
      piece.leader = gap.leader;
    } else if (!piece.format.object) piece.width = measurer.width(piece.font, piece.text);
    if (piece.kind !== "space") x += piece.width;
  }
  return x;
}

/** Gives the rules among `pieces` their widths out of `slack`, and returns how much they take. */
function spanRules(pieces: readonly ShapedPiece[], slack: number): number {
  let taken = 0;
  for (let index = 0; index < pieces.length; index++) {
    const { object } = pieces[index].format;
    if (!object || !isRule(object)) continue;
    pieces[index].width = Math.min(slack - taken, object.width / HIMETRIC_PER_PIXEL || Infinity);
    taken += pieces[index].width;
  }
  return taken;
}

function justify(widened: readonly ShapedPiece[], slack: number): void {
  const share = slack / widened.length;
  for (let index = 0; index < widened.length; index++) {
    const piece = widened[index];
    piece.justification = share;
    piece.width += share;
    if (piece.rtl) piece.inset = share;
  }
}

/** Puts pieces side by side from `left`, and returns where they end. */
function placePieces(pieces: readonly ShapedPiece[], left: number): number {
  let right = left;
  for (let index = 0; index < pieces.length; index++) {
    pieces[index].x = right;
    right += pieces[index].width;
  }
  return right;
}

function hangingWidthOf(pieces: readonly ShapedPiece[]): number {
  return pieces.reduce((sum, piece) => sum + (piece.kind === "space" ? piece.width : 0), 0);
}

/** `textEdge` is the leading edge of the line's text, which has this `indent`. */
function markerPiece(slot: LineSlot, marker: ListMarker, textEdge: number, indent: number): ShapedPiece {
  const { rtl } = slot.passage.para;
  const piece = new ShapedPiece("marker", slot, slot.from, slot.from, marker.style, +rtl);
  piece.text = marker.text;
  piece.width = marker.width;
  piece.x = rtl ? textEdge + indent - marker.indent - marker.width : textEdge - indent + marker.indent;
  return piece;
}

const isBar = (tab: TabStop) => tab.align === tomAlignBar;

function barsOf({ tabs, rtl }: ParaFormat, leadingMargin: number): number[] {
  return tabs.filter(isBar).map((tab) => leadingMargin + ((rtl ? -1 : 1) * tab.pos) / TWIPS_PER_PIXEL);
}

export function shapeLine(measurer: Measurer, slot: LineSlot): LineShape {
  const { passage, area, from, to } = slot;
  const { text, para, marker } = passage;
  const { rtl, alignment } = para;
  const indent = slot.isFirst ? passage.firstIndent : passage.otherIndent;
  const available = availableWidth(area, passage, indent);
  const textEnd = slot.flags & MARK ? beforeMark(text, from, to) : to;
  // Word stretches a line that a line break ends, too.
  const isFull = !(slot.flags & MARK) || (measurer.isPaper && text.charCodeAt(to - 1) === VT);
  const justifies = alignment >= tomAlignJustify && isFull;
  const widened: ShapedPiece[] = [];
  const pieces = cutLine(slot, textEnd, justifies ? from + text.slice(from, to).lastIndexOf("\t") : to, widened);
  const width = measurePieces(measurer, slot, pieces, textEnd);
  let slack = available === Infinity ? 0 : Math.max(0, available - width);
  if (!passage.isEven) slack -= spanRules(pieces, slack);
  if (widened.length > 0) {
    justify(widened, slack);
    slack = 0;
  }
  const keepsRight = alignment === tomAlignRight || (alignment >= tomAlignJustify && rtl);
  const shift = keepsRight ? slack : alignment === tomAlignCenter ? slack / 2 : 0;
  const inkLeft = area.textLeft + (rtl ? passage.trailingIndent : indent) + shift;
  const left = rtl ? inkLeft - hangingWidthOf(pieces) : inkLeft;
  if (passage.lastResolved?.levels) reorder(pieces);
  const right = placePieces(pieces, left);
  if (marker && slot.isFirst && slot.height > 0)
    pieces.splice(rtl ? pieces.length : 0, 0, markerPiece(slot, marker, rtl ? right : left, indent));
  const leadingMargin = !rtl ? area.textLeft : available === Infinity ? right + indent : area.textLeft + area.textWidth;
  return { pieces, left, right, bars: para.tabs.some(isBar) ? barsOf(para, leadingMargin) : NO_BARS, textEnd };
}
