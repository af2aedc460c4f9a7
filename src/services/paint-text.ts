// Glyphs, with their effects, and the rules that go with them.
import { tomSpaces, tomUnderlinePositionAbove } from "../constants.js";
import type { Piece } from "../layout/types.js";
import { DOUBLE, paintLeader, paintRule, SINGLE, underlineStyle } from "./paint-rules.js";
import { BLACK, blend, cssColor, WHITE } from "./palette.js";
import type { Stretch } from "./stretches.js";
import type { Surface } from "./surface.js";

const SHADOW = 0xa0a0a0;

/** Paints a piece's text on the line's `baseline`. */
export function paintGlyphs(surface: Surface, piece: Piece, baseline: number, color: number): void {
  const { context } = surface;
  const { text, font, format } = piece;
  const x = piece.x + piece.inset;
  const y = surface.snapY(baseline - piece.rise);
  const paint = (offset: number, ink: number, hollow = false) => {
    const stretched = font.scaleX !== 1;
    surface.color = ink;
    if (stretched) {
      context.save();
      context.scale(font.scaleX, 1);
    }
    try {
      if (hollow) context.strokeText(text, (x + offset) / font.scaleX, y + offset);
      else context.fillText(text, (x + offset) / font.scaleX, y + offset);
    } finally {
      if (stretched) context.restore();
    }
  };
  surface.setFont(font, piece.rtl);
  if (format.outline) {
    context.strokeStyle = cssColor(color);
    context.lineWidth = font.size / 28;
    context.lineJoin = "round";
    context.setLineDash([]);
  }
  if (format.emboss || format.engrave) {
    const depth = surface.thickness(font.size / 30) * (format.emboss ? 1 : -1);
    paint(depth, blend(color, BLACK, 0.7));
    paint(-depth, blend(color, WHITE, 0.9));
    paint(0, blend(color, WHITE, 0.35));
    return;
  }
  if (format.shadow) paint(surface.thickness(font.size / 18), SHADOW);
  paint(0, color, format.outline);
}

/** Paints the leader, underline and strike of the part of a stretch from `left` to `right`. */
export function paintRules(surface: Surface, stretch: Stretch, left: number, right: number, baseline: number): void {
  const { kind, format, font, rise, leader, x, width } = stretch.piece;
  const isStruck = (format.strikeThrough || format.doubleStrike) && kind !== "space" && kind !== "marker";
  const hasLeader = kind === "tab" && leader !== tomSpaces;
  if (!(isStruck || hasLeader || stretch.underline) || right <= left) return;
  const y = surface.snapY(baseline - rise);
  // A superscript shares the underline of the text beside it.
  const size = format.superscript ? font.size * 1.5 : font.size;
  surface.color = stretch.color;
  if (hasLeader)
    paintLeader(surface, leader, Math.max(left, x + size / 8), Math.min(right, x + width - size / 8), y, size);
  if (stretch.underline) {
    const style = underlineStyle(stretch.underline);
    const drop = style.double || style.wave || style.weight ? 0.14 : 0.11;
    const below = (format.superscript ? surface.snapY(baseline) : y) + size * drop;
    const above = format.underlinePositionMode === tomUnderlinePositionAbove;
    paintRule(surface, style, left, right, above ? y - font.size * 0.85 : below, size);
  }
  if (isStruck) paintRule(surface, format.doubleStrike ? DOUBLE : SINGLE, left, right, y - font.size * 0.28, font.size);
}
