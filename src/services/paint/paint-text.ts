// Glyphs, with their effects, and the rules that go with them.
import { tomNone, tomSpaces, tomUnderlinePositionAbove } from "../../constants.js";
import { blend } from "../../formats/markup/values.js";
import { renderingFor } from "../../layout/fonts.js";
import type { Piece } from "../../layout/types.js";
import { BLACK, type Color, WHITE } from "../host/palette.js";
import { DOUBLE, paintLeader, paintRule, SINGLE, underlineDrop, underlineStyle } from "./paint-rules.js";
import type { PaintRun } from "./paint-runs.js";
import type { Context, Surface } from "./surface.js";

const SHADOW = 0xa0a0a0;

function paintOnce(surface: Surface, piece: Piece, y: number, color: Color, offset = 0, hollow = false): void {
  const { context } = surface;
  const { scaleX, size } = piece.font;
  const x = (piece.x + piece.inset + offset) / scaleX;
  surface.color = color;
  if (hollow) surface.setPen(size / 28);
  if (scaleX === 1) showText(context, piece.text, x, y + offset, hollow);
  else {
    surface.apart(() => {
      context.scale(scaleX, 1);
      showText(context, piece.text, x, y + offset, hollow);
    });
  }
}

function showText(context: Context, text: string, x: number, y: number, hollow: boolean): void {
  if (hollow) context.strokeText(text, x, y);
  else context.fillText(text, x, y);
}

/** Paints a piece's text on the line's `baseline`. */
export function paintGlyphs(surface: Surface, piece: Piece, baseline: number, color: Color): void {
  const { font, format } = piece;
  const y = surface.snapY(baseline - piece.rise);
  surface.setFont(font, piece.rtl, renderingFor(font, piece.text));
  if ((format.emboss || format.engrave) && typeof color === "number") {
    const depth = surface.thickness(font.size / 30) * (format.emboss ? 1 : -1);
    paintOnce(surface, piece, y, blend(color, BLACK, 0.7), depth);
    paintOnce(surface, piece, y, blend(color, WHITE, 0.9), -depth);
    paintOnce(surface, piece, y, blend(color, WHITE, 0.35));
    return;
  }
  if (format.shadow) paintOnce(surface, piece, y, SHADOW, surface.thickness(font.size / 18));
  paintOnce(surface, piece, y, color, 0, format.outline);
}

/** Paints a piece that has no effects, each of its runs in its own colour. */
export function paintStripedGlyphs(surface: Surface, piece: Piece, baseline: number, runs: readonly PaintRun[]): void {
  surface.setFont(piece.font, piece.rtl, renderingFor(piece.font, piece.text));
  surface.setStripes(runs);
  surface.context.fillText(piece.text, piece.x + piece.inset, surface.snapY(baseline - piece.rise));
}

function isStruck({ kind, format }: Piece): boolean {
  return kind !== "space" && kind !== "marker" && (format.strikeThrough || format.doubleStrike);
}

function hasLeader({ kind, leader }: Piece): boolean {
  return kind === "tab" && leader !== tomSpaces;
}

export function hasRules({ piece, underline }: PaintRun): boolean {
  return underline !== tomNone || isStruck(piece) || hasLeader(piece);
}

/** Paints the leader, underline and strike of the part of a run from `left` to `right`. */
export function paintRules(surface: Surface, run: PaintRun, left: number, right: number, baseline: number): void {
  if (!hasRules(run) || right <= left) return;
  const { format, font, rise } = run.piece;
  const y = surface.snapY(baseline - rise);
  // A superscript shares the underline of the text beside it.
  const size = format.superscript ? font.size * 1.5 : font.size;
  surface.color = run.color;
  if (hasLeader(run.piece)) paintLeader(surface, run.piece, left, right, y, size);
  if (run.underline) {
    const style = underlineStyle(run.underline);
    const below = (format.superscript ? surface.snapY(baseline) : y) + size * underlineDrop(style);
    const above = format.underlinePositionMode === tomUnderlinePositionAbove;
    paintRule(surface, style, left, right, above ? y - font.size * 0.85 : below, size);
  }
  if (isStruck(run.piece))
    paintRule(surface, format.doubleStrike ? DOUBLE : SINGLE, left, right, y - font.size * 0.28, font.size);
}
