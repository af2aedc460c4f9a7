// Putting pictures and tables in, and reading pictures back.

import { invalidArgument, toBoolean, toBounded, toText } from "../../arguments.js";
import { TA_BASELINE, TA_BOTTOM, TA_TOP } from "../../constants.js";
import { TomError } from "../../error.js";
import { viewOf } from "../../files/streams.js";
import { type CharFormat, charFormats, withoutLink } from "../../model/char-format.js";
import { ROW_START_TEXT } from "../../model/characters.js";
import { WRAP_SIDES, WRAPS } from "../../model/floating-position.js";
import { type Fragment, joinFragments, sliceFragment } from "../../model/fragment.js";
import { FragmentBuilder } from "../../model/fragment-builder.js";
import { type FloatingPosition, type Picture, pictureOf } from "../../model/inline-object.js";
import { MAX_OBJECT_SIDE } from "../../model/limits.js";
import { type CellFormat, DEFAULT_CELL, DEFAULT_ROW, MAX_CELLS, type RowFormat } from "../../model/para-format.js";
import { createPicture } from "../../model/picture.js";
import { replaceRich } from "../../story/editing.js";
import { asOneCall } from "../../story/story.js";
import { between, oneOf, toRecord } from "../formatting/records.js";
import type { Cursor } from "../state/cursor.js";
import { insertionFormat } from "../state/cursor.js";
import type { ImageAlignment } from "../types.js";
import { replaceObject, setObject } from "./edits.js";

/** A picture in a story. Sizes are HIMETRIC (0.01 mm). */
export interface EmbeddedImage {
  /** A copy of the image file's bytes. */
  readonly data: Uint8Array;
  /** Found from the bytes; `application/octet-stream` if they are of no known kind. */
  readonly mimeType: string;
  /** The width shown. */
  readonly width: number;
  /** The height shown. */
  readonly height: number;
  /** Under `TA_BASELINE`, how far its top is above the baseline; 0 stands it on the baseline. */
  readonly ascent: number;
  /** How it lines up with its line. */
  readonly type: ImageAlignment;
  /** What stands for it where it cannot be seen. */
  readonly altText: string;
  /** The fraction of the image that is cut away at each side; absent if it is shown whole. */
  readonly crop?: ImageCrop;
  /** Where it floats; absent if it stands in the line. */
  readonly position?: FloatingPosition;
}

/** The fraction of an image that is cut away at each side. A negative one adds a margin. */
export interface ImageCrop {
  readonly left: number;
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
}

/** What `TextRange.formatImage` changes. Sizes are HIMETRIC (0.01 mm). */
export interface ImageChanges {
  /** The width shown, after cropping. */
  readonly width?: number;
  /** The height shown, after cropping. */
  readonly height?: number;
  /** What stands for it where it cannot be seen. */
  readonly altText?: string;
  /** A side left out is not cut. Null shows the whole image. */
  readonly crop?: Partial<ImageCrop> | null;
  /** Merged with its position, or with the top left of its paragraph, wrapped square. Null puts it in the line. */
  readonly position?: Partial<FloatingPosition> | null;
}

/** The most rows that one call inserts. */
export const MAX_NEW_ROWS = 1_000_000;
/** The text width of a Letter page with inch margins, in twips: what a file gives a table that fits itself. */
export const PAGE_WIDTH = 9360;

/** A cell as `insertTable` makes it. */
export const NEW_CELL: CellFormat = { ...DEFAULT_CELL, borderWidths: [10, 10, 10, 10] };

export function imageOf({
  data,
  mimeType,
  width,
  height,
  ascent,
  align,
  altText,
  crop,
  position,
}: Picture): EmbeddedImage {
  return {
    data: new Uint8Array(data),
    mimeType,
    width,
    height,
    ascent,
    type: align as ImageAlignment,
    altText,
    ...(crop && { crop: { left: crop[0], top: crop[1], right: crop[2], bottom: crop[3] } }),
    ...(position && { position: { ...position, ...(position.distances && { distances: [...position.distances] }) } }),
  };
}

function toHimetric(value: unknown, name: string): number {
  if (typeof value === "number" && value >= 0 && value <= MAX_OBJECT_SIDE) return Math.trunc(value);
  throw invalidArgument(name, `from 0 to ${MAX_OBJECT_SIDE} HIMETRIC`, value);
}

export function insertImage(
  cursor: Cursor,
  given: Record<"width" | "height" | "ascent" | "type" | "altText" | "data", unknown>,
) {
  const { type: align, data } = given;
  if (align !== TA_TOP && align !== TA_BOTTOM && align !== TA_BASELINE) {
    throw invalidArgument("type", "TA_TOP, TA_BOTTOM or TA_BASELINE", align);
  }
  const bytes = viewOf(data);
  if (!bytes) throw invalidArgument("data", "the bytes of an image file", data);
  const picture = createPicture(new Uint8Array(bytes), {
    width: toHimetric(given.width, "width"),
    height: toHimetric(given.height, "height"),
    ascent: toHimetric(given.ascent, "ascent"),
    altText: toText(given.altText ?? "", "altText"),
    align,
  });
  setObject(cursor, picture);
}

const NEW_POSITION: FloatingPosition = {
  horizontalFrom: "column",
  horizontalAlign: "",
  x: 0,
  verticalFrom: "paragraph",
  verticalAlign: "",
  y: 0,
  wrap: "square",
  isBehindText: false,
};

function toCrop(value: unknown, name: string): Picture["crop"] {
  if (value === null) return null;
  const side = between(-1, 1);
  const {
    left = 0,
    top = 0,
    right = 0,
    bottom = 0,
  } = toRecord<ImageCrop>(value, name, { left: side, top: side, right: side, bottom: side });
  if (left + right >= 1 || top + bottom >= 1) throw new TomError("E_INVALIDARG", "a crop must leave some of the image");
  return left || top || right || bottom ? [left, top, right, bottom] : null;
}

function toDistances(value: unknown, name: string): FloatingPosition["distances"] {
  if (!Array.isArray(value) || value.length !== 4) throw invalidArgument(name, "four lengths", value);
  const side = (index: number): number => toHimetric(value[index], name);
  return [side(0), side(1), side(2), side(3)];
}

function toFloatingPosition(value: unknown, old: FloatingPosition | null): FloatingPosition | null {
  if (value === null) return null;
  const offset = (given: unknown, name: string): number =>
    Math.trunc(between(-MAX_OBJECT_SIDE, MAX_OBJECT_SIDE)(given, name));
  const areas = ["page", "margin", "insideMargin", "outsideMargin"];
  const aligns = ["", "center", "inside", "outside"];
  const changes = toRecord<FloatingPosition>(value, "position", {
    horizontalFrom: oneOf(...areas, "leftMargin", "rightMargin", "column", "character"),
    horizontalAlign: oneOf(...aligns, "left", "right"),
    x: offset,
    verticalFrom: oneOf(...areas, "topMargin", "bottomMargin", "paragraph", "line"),
    verticalAlign: oneOf(...aligns, "top", "bottom"),
    y: offset,
    wrap: oneOf(...WRAPS),
    wrapSide: oneOf(...WRAP_SIDES),
    isBehindText: toBoolean,
    distances: toDistances,
    zOrder: between(-(2 ** 31), 2 ** 32 - 1),
  });
  return { ...(old ?? NEW_POSITION), ...changes };
}

/** The picture at a range's start, if the range is an insertion point or exactly that picture. */
export function pictureAt({ story, start, end }: Cursor): Picture | null {
  return end - start <= 1 ? pictureOf(story.chars.at(start)) : null;
}

export function formatImage(cursor: Cursor, given: unknown): void {
  const { story, start } = cursor;
  const picture = pictureAt(cursor);
  if (!picture) throw new TomError("E_INVALIDARG", "the range is not a picture");
  const size = (value: unknown, name: string): number => Math.trunc(between(1, MAX_OBJECT_SIDE)(value, name));
  const changes = toRecord<Pick<Picture, keyof ImageChanges>>(given, "changes", {
    width: size,
    height: size,
    altText: toText,
    crop: toCrop,
    position: (value) => toFloatingPosition(value, picture.position),
  });
  replaceObject(story, start, { ...picture, ...changes });
}

/** The format of the marks of new cells: that of new text, apart from what would hide or lock them. */
export function cellFormatAt(cursor: Cursor): CharFormat {
  return charFormats.with(withoutLink(insertionFormat(cursor)), { hidden: false, protected: false });
}

/** `count` rows of empty cells. */
export function emptyRows(cursor: Cursor, format: RowFormat, count: number): Fragment {
  const builder = new FragmentBuilder();
  const char = cellFormatAt(cursor);
  for (let i = 0; i < format.cells.length; i++) builder.endCell(cursor.story.defaultPara, char);
  return repeatedRow(builder, format, count);
}

/** Ends the row that a builder holds, and gives `count` of it. */
export function repeatedRow(builder: FragmentBuilder, format: RowFormat, count: number): Fragment {
  builder.endRow(format);
  const { length } = builder;
  return joinFragments(new Array(count).fill(sliceFragment(builder.finish(), 0, length)));
}

export function insertTable(cursor: Cursor, columnCount: unknown, rowCount: unknown, fits: unknown): void {
  const { story, start, end } = cursor;
  const columns = toBounded(columnCount, "columns", 1, MAX_CELLS);
  const rows = toBounded(rowCount, "rows", 1, MAX_NEW_ROWS);
  const autoFit = toBoolean(fits, "autoFit");
  const cell = autoFit ? { ...NEW_CELL, width: Math.floor(PAGE_WIDTH / columns) } : NEW_CELL;
  const table = emptyRows(cursor, { ...DEFAULT_ROW, autoFit, cells: new Array(columns).fill(cell) }, rows);
  asOneCall(story, () => {
    const firstCell = replaceRich(story, start, Math.min(end, story.length - 1), table) + ROW_START_TEXT.length;
    cursor.sync().place(firstCell, firstCell);
  });
}
