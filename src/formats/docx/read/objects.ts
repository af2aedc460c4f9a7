// Pictures, drawings and equations. The model describes each, and its markup is kept whole.

import { USUAL_DISTANCES, WRAP_SIDES, WRAPS } from "../../../model/floating-position.js";
import { BLANK_OBJECT, type Drawing, type FloatingPosition, type Picture } from "../../../model/inline-object.js";
import type { Sides } from "../../../model/para-format.js";
import { createPicture } from "../../../model/picture.js";
import { shareOf } from "../../markup/shapes.js";
import { EMU_PER_HIMETRIC, roundWithin, SIDES } from "../../markup/values.js";
import { outlineOf, retain } from "../kept.js";
import { integerOf, isOn } from "../properties/vocabulary.js";
import { childOf, descendantOf, descendantsOf, type XmlNode } from "../xml/node.js";
import { serialize } from "../xml/serialize.js";
import type { StoryContext } from "./context.js";
import { linearTextOf } from "./equations.js";
import { MISSING_LOSS } from "./losses.js";
import { ANGLE_UNITS, shapesOf, styleOf, vmlBox, vmlLength } from "./shapes.js";

const MAX_HIMETRIC = 100_000;
const OBJECT_NAMES = new Set(["drawing", "pict", "object", "contentPart"]);

const LOSSES: Readonly<Record<Drawing["subject"], string>> = {
  textBox: "Text boxes lose their shapes.",
  shape: "Shapes are left out.",
  rule: "",
  chart: "Charts are left out.",
  diagram: "Diagrams are left out.",
  equation: "Equations lose their layout.",
  embedded: "Embedded objects are left out, apart from their pictures.",
  other: "Linked pictures and drawings of other kinds are left out.",
};

type Frame = Pick<Picture, "width" | "height" | "altText" | "position">;

/** The element that describes the object that a child of a run is; undefined if it is none. */
export function objectIn(node: XmlNode): XmlNode | undefined {
  if (node.name !== "mc:AlternateContent") return OBJECT_NAMES.has(node.name) ? node : undefined;
  return node.children.flatMap((branch) => branch.children).find(({ name }) => OBJECT_NAMES.has(name));
}

function himetricOf(emus: string | undefined, least = 0): number {
  return roundWithin(integerOf(emus) / EMU_PER_HIMETRIC, least, MAX_HIMETRIC);
}

/** A kind of wrapping and its side, by their names in DrawingML or in VML. */
function wrappingOf(kind = "", side = ""): Pick<FloatingPosition, "wrap" | "wrapSide"> {
  const wrap = WRAPS.find((name) => name.toLowerCase() === kind.toLowerCase()) ?? "none";
  const wrapSide = WRAP_SIDES.find((name) => name === side);
  return wrapSide ? { wrap, wrapSide } : { wrap };
}

function drawingFrame(holder: XmlNode): Frame {
  const { cx, cy } = childOf(holder, "wp:extent")?.attributes ?? {};
  const place = (name: string, otherwise: string) => {
    const node = descendantOf(holder, name);
    const offset = himetricOf(childOf(node, "wp:posOffset")?.text, -MAX_HIMETRIC);
    return [node?.attributes.relativeFrom ?? otherwise, childOf(node, "wp:align")?.text.trim() ?? "", offset] as const;
  };
  let position: FloatingPosition | null = null;
  if (holder.name === "wp:anchor") {
    const [horizontalFrom, horizontalAlign, x] = place("wp:positionH", "column");
    const [verticalFrom, verticalAlign, y] = place("wp:positionV", "paragraph");
    const wrap = holder.children.find(({ name }) => name.startsWith("wp:wrap"));
    const isBehindText = isOn(holder.attributes.behindDoc ?? "0");
    const distances = [..."LTRB"].map((side) => himetricOf(holder.attributes[`dist${side}`])) as unknown as Sides;
    const zOrder = roundWithin(integerOf(holder.attributes.relativeHeight), 0, 2 ** 32 - 1);
    position = {
      horizontalFrom,
      horizontalAlign,
      x,
      verticalFrom,
      verticalAlign,
      y,
      ...wrappingOf(wrap?.name.slice("wp:wrap".length), wrap?.attributes.wrapText),
      isBehindText,
      distances,
      zOrder,
    };
  }
  return {
    width: himetricOf(cx),
    height: himetricOf(cy),
    altText: childOf(holder, "wp:docPr")?.attributes.descr ?? "",
    position,
  };
}

function vmlFrame(shape: XmlNode | undefined): Frame {
  const style = styleOf(shape);
  const [left, top, right, bottom] = vmlBox(shape, vmlLength);
  const from = (axis: string, text: string) => {
    const name = style.get(`mso-position-${axis}-relative`) ?? "text";
    return name === "char" ? "character" : /^(page|margin|line)$/.test(name) ? name : text;
  };
  const align = (axis: string) => (style.get(`mso-position-${axis}`) ?? "").replace("absolute", "");
  const wrap = childOf(shape, "w10:wrap")?.attributes;
  const distances = SIDES.map((side) => style.get(`mso-wrap-distance-${side}`));
  const position: FloatingPosition = {
    horizontalFrom: from("horizontal", "column"),
    horizontalAlign: align("horizontal"),
    x: Math.min(left, right),
    verticalFrom: from("vertical", "paragraph"),
    verticalAlign: align("vertical"),
    y: Math.min(top, bottom),
    ...wrappingOf(wrap?.type, wrap?.side),
    isBehindText: integerOf(style.get("z-index")) < 0,
    ...(distances.some(Boolean) && {
      distances: distances.map((text, side) => (text ? vmlLength(text) : USUAL_DISTANCES[side])) as unknown as Sides,
    }),
    zOrder: roundWithin(integerOf(style.get("z-index")), -(2 ** 31), 2 ** 31),
  };
  const altText = shape?.attributes.alt ?? "";
  return {
    width: Math.abs(right - left),
    height: Math.abs(bottom - top),
    altText,
    position: style.get("position") === "absolute" ? position : null,
  };
}

function cropOf(node: XmlNode, image: XmlNode): Picture["crop"] {
  const { l, t, r, b } = descendantOf(node, "a:srcRect")?.attributes ?? {};
  const { cropleft, croptop, cropright, cropbottom } = image.attributes;
  const isVml = image.name === "v:imagedata";
  const sides = (isVml ? [cropleft, croptop, cropright, cropbottom] : [l, t, r, b]).map((text = "") => {
    const whole = text.endsWith("%") ? 100 : text.endsWith("f") ? 65536 : isVml ? 1 : 100_000;
    return roundWithin((Number.parseFloat(text) / whole) * 100_000, -1e7, 100_000) / 100_000;
  });
  return sides.some(Boolean) ? (sides as unknown as Picture["crop"]) : null;
}

/** What a drawing is; undefined for a picture. */
function subjectOf(node: XmlNode, shape: XmlNode | undefined, hasImage: boolean): Drawing["subject"] | undefined {
  if (node.name === "object") return "embedded";
  if (shape?.attributes["o:hr"]) return "rule";
  if (shape) return hasImage && shape.name !== "v:group" ? undefined : "shape";
  const uri = descendantOf(node, "a:graphicData")?.attributes.uri ?? "";
  if (/chart/i.test(uri)) return "chart";
  if (/diagram$/.test(uri)) return "diagram";
  if (/wordprocessing(Shape|Group|Canvas)$|lockedCanvas$/.test(uri)) return "shape";
  return hasImage ? undefined : "other";
}

function textIn(node: XmlNode): string {
  return node.name === "t" ? node.text : node.children.map(textIn).join("");
}

/**
 * The text boxes of an object, each with the index of its story. An alternative for older programs repeats them, and is
 * written from the same stories. If it does not, it is left out, or it would keep text that has been replaced.
 */
function textBoxesOf(whole: XmlNode, boxes: readonly XmlNode[]): Map<XmlNode, string> {
  const placeholder = (index: number) => `<w:txbxContent w:story="${index}"/>`;
  const substitutes = new Map(boxes.map((box, index) => [box, placeholder(index)]));
  for (const branch of whole.name === "mc:AlternateContent" ? whole.children : []) {
    const repeats = descendantsOf(branch, "txbxContent").filter((box) => !substitutes.has(box));
    const byText = new Map(repeats.length > 0 ? boxes.map((box, index) => [textIn(box), index]) : []);
    for (const [at, box] of repeats.entries()) {
      const index = repeats.length === boxes.length ? at : byText.get(textIn(box));
      substitutes.set(index === undefined ? branch : box, index === undefined ? "" : placeholder(index));
    }
  }
  return substitutes;
}

/** Reads a child of a run, of which `node` is what `objectIn` gives. It returns the object and its own link. */
export function readObject(whole: XmlNode, node: XmlNode, context: StoryContext): [Picture | Drawing, string] {
  const holder = childOf(node, "wp:inline") ?? childOf(node, "wp:anchor");
  const shape = node.children.find(({ name }) => name.startsWith("v:") && name !== "v:shapetype");
  const frame = holder ? drawingFrame(holder) : vmlFrame(shape);
  const boxes = descendantsOf(node, "txbxContent");
  const image = boxes.length > 0 ? undefined : (descendantOf(node, "a:blip") ?? descendantOf(node, "v:imagedata"));
  const imageId = image?.attributes["r:embed"] ?? image?.attributes["r:id"];
  const imagePart = context.partOf(imageId);
  const subject = boxes.length > 0 ? "textBox" : subjectOf(node, shape, imagePart !== undefined);
  const substitutes = textBoxesOf(whole, boxes);
  const markup = context.markupOf(serialize(whole, (each) => substitutes.get(each)));
  if (imageId && !imagePart && !markup.relationships.some(({ id, isExternal }) => id === imageId && isExternal)) {
    context.losses.add(MISSING_LOSS);
  }
  const link = context.urlOf(childOf(childOf(holder, "wp:docPr"), "a:hlinkClick")?.attributes["r:id"]);
  const showsImage = image && imagePart && (subject === undefined || subject === "embedded" || subject === "rule");
  const picture = showsImage
    ? createPicture(context.imageData(imagePart), { ...frame, crop: cropOf(node, image) })
    : null;
  const stories = boxes.map((box) => context.readTextBox(box));
  const pictureIn = (part: XmlNode) => {
    const own = descendantOf(part, "a:blip") ?? childOf(part, "v:imagedata");
    const file = context.partOf(own?.attributes["r:embed"] ?? own?.attributes["r:id"]);
    return own && file ? createPicture(context.imageData(file), { crop: cropOf(part, own) }) : null;
  };
  const root = subject === "shape" || subject === "textBox" ? (holder ?? shape) : undefined;
  const shapes = root ? shapesOf(root, { theme: context.formats.formatter.theme, textBoxes: boxes, pictureIn }) : [];
  const rotation = shareOf(integerOf(descendantOf(holder, "a:xfrm")?.attributes.rot), ANGLE_UNITS);
  const object: Picture | Drawing =
    subject === undefined && picture
      ? { ...picture, ...(rotation && { rotation }) }
      : {
          ...BLANK_OBJECT,
          ...frame,
          kind: "drawing",
          subject: subject ?? "other",
          text: "",
          preview: picture,
          stories,
          ...(shapes.length > 0 && { shapes }),
        };
  const hasEffects = / rot="-?[1-9]| flip[HV]="[1t]|<a:effectLst>/.test(markup.xml);
  const loss =
    object.kind === "drawing" ? LOSSES[object.subject] : hasEffects ? "Pictures lose their rotation and effects." : "";
  const retained = retain("object", { markup, isInRun: true, link, asRead: outlineOf(object) }, loss);
  return [Object.freeze({ ...object, retained }), link];
}

/** Reads an `m:oMath` or an `m:oMathPara`, without the elements in it that are `readApart`. */
export function readEquation(node: XmlNode, readApart: ReadonlySet<XmlNode>, context: StoryContext): Drawing {
  const drawing: Drawing = {
    ...BLANK_OBJECT,
    kind: "drawing",
    subject: "equation",
    text: linearTextOf(node),
    preview: null,
  };
  const xml = serialize(node, (each) => (readApart.has(each) ? "" : undefined));
  const kept = { markup: context.markupOf(xml), isInRun: false, link: "", asRead: outlineOf(drawing) };
  return { ...drawing, retained: retain("object", kept, LOSSES.equation) };
}
