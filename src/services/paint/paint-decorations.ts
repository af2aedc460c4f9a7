// What decorations add to a line. The colour that they give its text is settled in `paint-runs.ts`.
import { tomDash, tomDotted, tomDouble, tomNone, tomSingle, tomThick, tomWave } from "../../constants.js";
import { inkOf } from "../../layout/damage.js";
import type { Band, Line, Piece } from "../../layout/types.js";
import { clamp } from "../../numbers.js";
import type { Rect } from "../../tom/state/display.js";
import { type Palette, readableOn, WHITE } from "../host/palette.js";
import type { DecorationPart } from "./decoration-parts.js";
import { paintRule, SINGLE, underlineDrop, underlineStyle } from "./paint-rules.js";
import { paintTiledWave } from "./paint-wave.js";
import type { Surface } from "./surface.js";

const UNDERLINES: Readonly<Record<string, number>> = {
  none: tomNone,
  single: tomSingle,
  double: tomDouble,
  dotted: tomDotted,
  dash: tomDash,
  wave: tomWave,
  thick: tomThick,
};

/** No underline paints further from its middle than so many ems and device pixels together. */
const RULE_REACH = 0.25;
const RULE_REACH_IN_PIXELS = 3;
const CARET_WIDTH = 2;
const LABEL_HEIGHT = 15;
const LABEL_PADDING = 3;
const LABEL_FONT = "11px sans-serif";
const LONGEST_LABEL = 40;

export function hasLabel({ isCaret, look }: DecorationPart): boolean {
  return isCaret && Boolean(look.label);
}

/** A label stands on its caret, or at the story's top hangs below it. */
function labelTop(line: Line): number {
  return line.top < LABEL_HEIGHT ? line.bottom : line.top - LABEL_HEIGHT;
}

/** The band in which a line can paint, whatever its decorations. */
export function decoratedInkOf(line: Line, mayHaveLabel: boolean): Band {
  const ink = inkOf(line);
  if (!mayHaveLabel) return ink;
  return { top: Math.min(ink.top, line.top - LABEL_HEIGHT), bottom: Math.max(ink.bottom, line.bottom + LABEL_HEIGHT) };
}

export function paintBackgrounds(surface: Surface, line: Line, parts: readonly DecorationPart[], origin: number): void {
  for (const { left, right, look, isCaret } of parts) {
    const color = isCaret ? undefined : surface.colorOf(look.background);
    if (color === undefined) continue;
    surface.color = color;
    surface.fill(left, line.top - origin, right, line.bottom - origin);
  }
}

/** Paints the underlines and strikes that lie within `area`. */
export function paintDecorationRules(
  surface: Surface,
  line: Line,
  parts: readonly DecorationPart[],
  origin: number,
  area: Rect,
  palette: Palette,
): void {
  const baseline = surface.snapY(line.baseline - origin);
  for (const part of parts) {
    const { underline = tomNone, underlineColor, color, strikeThrough } = part.look;
    const kind = typeof underline === "string" ? UNDERLINES[underline] : underline;
    const left = Math.max(part.left, area.left - surface.pixel);
    const right = Math.min(part.right, area.right + surface.pixel, line.right);
    if (right <= left || !(kind || strikeThrough)) continue;
    const piece = line.pieces.find(({ x, width }) => x + width > part.left) ?? (line.pieces.at(-1) as Piece);
    const { size } = piece.font;
    const ink = surface.colorOf(color) ?? palette.text;
    if (strikeThrough) {
      surface.color = ink;
      paintRule(surface, SINGLE, left, right, baseline - size * 0.28, size);
    }
    if (!kind) continue;
    const style = underlineStyle(kind);
    const y = baseline + size * underlineDrop(style);
    // A line is also repainted for the sake of its tallest letters alone.
    const reach = size * RULE_REACH + RULE_REACH_IN_PIXELS * surface.pixel;
    if (y - reach > area.bottom || y + reach < area.top) continue;
    surface.color = surface.colorOf(underlineColor) ?? ink;
    paintRule(surface, style, left, right, y, size, paintTiledWave);
  }
}

/** Paints the carets of a line, with their labels, which keep inside its margins where they can. */
export function paintCarets(surface: Surface, line: Line, parts: readonly DecorationPart[], origin: number): void {
  for (const { left: x, look, isCaret } of parts) {
    const color = isCaret ? surface.colorOf(look.caretColor) : undefined;
    if (color === undefined) continue;
    surface.color = color;
    surface.bar(x, line.top - origin, line.bottom - origin, CARET_WIDTH);
    const label = look.label?.slice(0, LONGEST_LABEL);
    if (!label) continue;
    surface.inFont(LABEL_FONT, (context) => {
      const width = context.measureText(label).width + 2 * LABEL_PADDING;
      const left = clamp(line.marginRight - width, x + CARET_WIDTH / 2 - width, x - CARET_WIDTH / 2);
      const top = labelTop(line) - origin;
      surface.fill(left, top, left + width, top + LABEL_HEIGHT);
      surface.color = typeof color === "number" ? readableOn(color, WHITE) : WHITE;
      context.fillText(label, left + LABEL_PADDING, surface.snapY(top + LABEL_HEIGHT - 4));
    });
  }
}
