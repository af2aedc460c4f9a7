// The space that borders take, and the box of a paragraph that has borders or shading.
import { tomAutoColor } from "../constants.js";
import {
  type Border,
  type BorderStyle,
  type Borders,
  type CellFormat,
  cellWith,
  DEFAULT_CELL,
  type ParaFormat,
  sameContent,
} from "../model/para-format.js";
import { TWIPS_PER_PIXEL } from "./fonts.js";
import { snap } from "./styles.js";

// Indexes of `Sides` and `Borders`.
export const LEFT = 0;
export const TOP = 1;
export const RIGHT = 2;
export const BOTTOM = 3;
const BETWEEN = 4;

const NO_BORDERS: Borders = [null, null, null, null, null];

/** How many times its line's width a border takes. */
export function breadthOf(style: BorderStyle): number {
  return style === "triple" ? 5 : style === "double" || style === "wave" ? 3 : 1;
}

/** The whole pixels that a cell's border takes. */
export function borderPixels({ borderWidths, borderStyles }: CellFormat, side: number): number {
  return Math.ceil(borderWidths[side] / TWIPS_PER_PIXEL) * breadthOf(borderStyles[side]);
}

/** The distance from a paragraph's text to the middle of a border, and to its outer edge. A screen has whole pixels. */
export function reachOf(border: Border | null | undefined, isPaper = false): { middle: number; outer: number } {
  if (!border) return { middle: 0, outer: 0 };
  const space = (isPaper ? snap : Math.round)(border.space / TWIPS_PER_PIXEL);
  const breadth = (isPaper ? snap : Math.ceil)(border.width / TWIPS_PER_PIXEL) * breadthOf(border.style);
  return { middle: space + breadth / 2, outer: space + breadth };
}

export function hasBox({ borders, shading }: ParaFormat): boolean {
  return borders !== null || shading !== tomAutoColor;
}

/** Whether two neighbouring paragraphs lie in one box, which then covers the space between them. */
export function shareBox(a: ParaFormat, b: ParaFormat): boolean {
  const edges = (para: ParaFormat) => [
    para.leftIndent + Math.min(0, para.firstLineIndent),
    para.rightIndent,
    para.tableDepth,
    para.borders ?? para.shading,
  ];
  return a.role === "text" && sameContent(edges(a), edges(b));
}

/** The border above a paragraph, which depends on whether the one before it is in the same box. */
export function borderAbove({ borders }: ParaFormat, continuesBox: boolean): Border | null {
  return borders?.[continuesBox ? BETWEEN : TOP] ?? null;
}

/** A paragraph's part of its box, which is painted as a cell is. */
export function boxFormat(
  { borders, shading }: Pick<ParaFormat, "borders" | "shading">,
  above: Border | null,
  below: Border | null,
): CellFormat {
  const [left, , right] = borders ?? NO_BORDERS;
  const each = <Value>(read: (border: Border | null) => Value) =>
    [read(left), read(above), read(right), read(below)] as const;
  return cellWith(DEFAULT_CELL, {
    colorBack: shading,
    borderWidths: each((border) => border?.width ?? 0),
    borderColors: each((border) => border?.color ?? 0),
    borderStyles: each((border) => border?.style ?? "single"),
  });
}
