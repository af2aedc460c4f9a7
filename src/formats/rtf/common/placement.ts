// Where a shape stands and what it shows, read from its tape and written as one.
import { USUAL_DISTANCES, WRAP_SIDES } from "../../../model/floating-position.js";
import type { FloatingPosition, Picture } from "../../../model/inline-object.js";
import { MAX_OBJECT_SIDE } from "../../../model/limits.js";
import { EMU_PER_HIMETRIC, HIMETRIC_PER_TWIP, roundWithin } from "../../markup/values.js";
import { groupsOf, parameterOf, replaceGroups, tapeOfText, textOf } from "./tape.js";

export type Placement = Pick<Picture, "width" | "height" | "position" | "altText" | "crop">;

// In these lists the index is the value of a shape's property or word.
const FROM_X = ["margin", "page", "column", "character", "leftMargin", "rightMargin", "insideMargin", "outsideMargin"];
const FROM_Y = ["margin", "page", "paragraph", "line", "topMargin", "bottomMargin", "insideMargin", "outsideMargin"];
const ALIGN_X = ["", "left", "center", "right", "inside", "outside"];
const ALIGN_Y = ["", "top", "center", "bottom", "inside", "outside"];
const WRAPS: FloatingPosition["wrap"][] = ["none", "topAndBottom", "square", "none", "tight", "through"];
const CROPS = ["cropFromLeft", "cropFromTop", "cropFromRight", "cropFromBottom"];
const DISTANCES = ["dxWrapDistLeft", "dyWrapDistTop", "dxWrapDistRight", "dyWrapDistBottom"];
/** A whole, in a shape's fractions. */
const ONE = 65536;
/** A negative crop adds a margin, of at most this many times the picture. */
const WIDEST_MARGIN = 1000;
/** The words and the properties that `placementTape` gives. */
const PLACING_WORDS = /\\shp(left|top|right|bottom|b[xy][a-z]+|wrk?|fblwtxt)-?\d* /g;
const PLACING_PROPERTIES =
  /\\sn (pos(rel)?[hv]|fBehindDocument|fPseudoInline|wzDescription|cropFrom\w+|d[xy]WrapDist\w+|dhgt)\}/;

export const twipsOf = (himetric: number): number => Math.round(himetric / HIMETRIC_PER_TWIP);
export const himetricOf = (twips: number): number => Math.round(twips * HIMETRIC_PER_TWIP);
/** An object's width or height. */
export const sideOf = (twips: number): number => roundWithin(twips * HIMETRIC_PER_TWIP, 0, MAX_OBJECT_SIDE);

export function propertyTape(name: string, value: unknown): string {
  return `{\\sp {\\sn ${name}}{\\sv ${tapeOfText(`${value}`)}}}`;
}

export function propertiesOf(tape: string): Map<string, string> {
  const textIn = (group: string, word: string) => textOf(groupsOf(group, word)[0]);
  return new Map(groupsOf(tape, "sp").map((group) => [textIn(group, "sn").trim(), textIn(group, "sv")]));
}

/** A shape's own part, and the rest, which begins with the first shape inside it. */
export function splitShape(tape: string): [own: string, rest: string] {
  const at = tape.slice(1).search(/\{\\shp(grp)? /) + 1 || tape.length;
  return [tape.slice(0, at), tape.slice(at)];
}

/** The placement of a `\shp`, a `\shpgrp` or the older `\do`. */
export function placementOf(tape: string): Placement {
  const [own] = splitShape(tape);
  const properties = propertiesOf(own);
  const property = (name: string) => Number.parseInt(properties.get(name) ?? "", 10);
  const word = (name: string) => parameterOf(own, name) ?? 0;
  const origin = (axis: string) => new RegExp(`\\\\(?:shp|do)b${axis}(page|margin) `).exec(own)?.[1];
  const distance = (side: number): number => {
    const emu = property(DISTANCES[side]);
    return Number.isNaN(emu) ? USUAL_DISTANCES[side] : roundWithin(emu / EMU_PER_HIMETRIC, 0, MAX_OBJECT_SIDE);
  };
  const zOrder = properties.has("dhgt") ? property("dhgt") || 0 : parameterOf(own, "shpz");
  const wrapSide = WRAP_SIDES[word("shpwrk") - 1];
  const position: FloatingPosition = {
    horizontalFrom: FROM_X[property("posrelh")] ?? origin("x") ?? "column",
    horizontalAlign: ALIGN_X[property("posh")] ?? "",
    x: himetricOf(word("shpleft") || word("dpx")),
    verticalFrom: FROM_Y[property("posrelv")] ?? origin("y") ?? "paragraph",
    verticalAlign: ALIGN_Y[property("posv")] ?? "",
    y: himetricOf(word("shptop") || word("dpy")),
    wrap: WRAPS[word("shpwr")] ?? "none",
    ...(wrapSide && { wrapSide }),
    isBehindText: !!(word("shpfblwtxt") || property("fBehindDocument")),
    ...(DISTANCES.some((name) => properties.has(name)) && {
      distances: [distance(0), distance(1), distance(2), distance(3)],
    }),
    ...(typeof zOrder === "number" && { zOrder: roundWithin(zOrder, -(2 ** 31), 2 ** 32 - 1) }),
  };
  return {
    width: sideOf(Math.abs(word("shpright") - word("shpleft") || word("dpxsize"))),
    height: sideOf(Math.abs(word("shpbottom") - word("shptop") || word("dpysize"))),
    position: property("fPseudoInline") ? null : position,
    altText: properties.get("wzDescription") ?? "",
    crop: cropOf(CROPS.map((name) => property(name) / ONE || 0)),
  };
}

/** Null if the fractions cut nothing away, or everything, or are absurd. */
export function cropOf([left, top, right, bottom]: readonly number[]): Picture["crop"] {
  const crop = [left, top, right, bottom] as const;
  const cuts = crop.some(Boolean) && left + right < 1 && top + bottom < 1;
  return cuts && crop.every((share) => share >= -WIDEST_MARGIN) ? crop : null;
}

export function placementTape({ width, height, position, altText, crop }: Placement): string {
  const [x, y] = [twipsOf(position?.x ?? 0), twipsOf(position?.y ?? 0)];
  const indexIn = (names: string[], name: string) => Math.max(0, names.indexOf(name));
  const fromX = indexIn(FROM_X, position?.horizontalFrom ?? "character");
  const fromY = indexIn(FROM_Y, position?.verticalFrom ?? "line");
  const optional = (name: string, value: unknown) => (value ? propertyTape(name, value) : "");
  return (
    `\\shpleft${x} \\shptop${y} \\shpright${x + twipsOf(width)} \\shpbottom${y + twipsOf(height)} ` +
    `\\shpbx${FROM_X[Math.min(fromX, 2)]} \\shpbxignore \\shpby${fromY < 2 ? FROM_Y[fromY] : "para"} \\shpbyignore ` +
    `\\shpwr${WRAPS.lastIndexOf(position?.wrap ?? "none")} \\shpfblwtxt${+!!position?.isBehindText} ` +
    (position?.wrapSide ? `\\shpwrk${WRAP_SIDES.indexOf(position.wrapSide) + 1} ` : "") +
    propertyTape("posrelh", fromX) +
    propertyTape("posrelv", fromY) +
    optional("posh", indexIn(ALIGN_X, position?.horizontalAlign ?? "")) +
    optional("posv", indexIn(ALIGN_Y, position?.verticalAlign ?? "")) +
    optional("fBehindDocument", +!!position?.isBehindText) +
    (position?.distances?.map((length, side) => propertyTape(DISTANCES[side], length * EMU_PER_HIMETRIC)).join("") ??
      "") +
    (position?.zOrder === undefined ? "" : propertyTape("dhgt", position.zOrder)) +
    optional("fPseudoInline", +!position) +
    optional("wzDescription", altText) +
    CROPS.map((name, side) => optional(name, Math.round((crop?.[side] ?? 0) * ONE))).join("")
  );
}

/** A shape's tape with this placement. It stays word for word as it is if that is the one that it has. */
export function placed(tape: string, placement: Placement): string {
  const words = placementTape(placement);
  if (!tape.includes("\\shpinst ") || words === placementTape(placementOf(tape))) return tape;
  const [own, rest] = splitShape(tape);
  const bare = replaceGroups(own.replace(PLACING_WORDS, ""), "sp", (group) =>
    PLACING_PROPERTIES.test(group) ? "" : group,
  );
  return bare.replace(/\\shpinst (\\\S+ )*/, (start) => start + words) + rest;
}
