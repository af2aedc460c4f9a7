// The simple shapes that pages draw for a drawing, from DrawingML or from VML.
import { tomAutoColor } from "../../../constants.js";
import type { Picture, Shape } from "../../../model/inline-object.js";
import type { Sides } from "../../../model/para-format.js";
import {
  BLANK_SHAPE,
  boxInGroup,
  flipped,
  isOpen,
  MAX_SHAPES,
  outlineNamed,
  outlineNumbered,
  pointsOf,
  shareOf,
  USUAL_INSETS,
  USUAL_LINE_WIDTH,
  wordArtOf,
} from "../../markup/shapes.js";
import { blend, colorOfHex, EMU_PER_HIMETRIC, HIMETRIC_PER_TWIP, roundWithin } from "../../markup/values.js";
import type { Theme } from "../properties/theme.js";
import { integerOf, isOn, twipsOf } from "../properties/vocabulary.js";
import { childOf, childrenOf, descendantOf, type XmlNode } from "../xml/node.js";

export interface ShapeSources {
  readonly theme: Theme;
  /** The drawing's `txbxContent` elements, in the order of its stories. */
  readonly textBoxes: readonly XmlNode[];
  /** The picture that an element holds, if the file has it. */
  pictureIn(node: XmlNode): Picture | null;
}

const WHITE = 0xffffff;
export const ANGLE_UNITS = 60_000;
const PERCENT_UNITS = 100_000;
const COLOR_NAMES = new Map(
  Object.entries({
    white: WHITE,
    window: WHITE,
    silver: 0xc0c0c0,
    gray: 0x808080,
    red: 0xff,
    yellow: 0xffff,
    blue: 0xff0000,
    green: 0x8000,
    navy: 0x800000,
  }),
);

/** The colour that a DrawingML element holds; undefined if it holds none. */
function colorIn(node: XmlNode | undefined, theme: Theme): number | undefined {
  const color = node?.children.find(({ name }) => name.endsWith("Clr"));
  if (!color) return undefined;
  const { val = "", lastClr } = color.attributes;
  const scheme = color.name === "a:schemeClr" ? val.replace("bg", "lt").replace("tx", "dk") : undefined;
  let value = theme.color(scheme ? undefined : (lastClr ?? val), scheme);
  if (value === tomAutoColor) value = COLOR_NAMES.get(val) ?? (scheme?.startsWith("lt") ? WHITE : 0);
  const share = (name: string, otherwise: number) =>
    roundWithin(integerOf(childOf(color, name)?.attributes.val, otherwise), 0, PERCENT_UNITS) / PERCENT_UNITS;
  if (share("a:alpha", PERCENT_UNITS) === 0) return tomAutoColor;
  const lighter = share("a:lumOff", 0);
  if (lighter > 0) return blend(value, WHITE, lighter);
  const darkened = blend(0, value, share("a:lumMod", PERCENT_UNITS) * share("a:shade", PERCENT_UNITS));
  return blend(WHITE, darkened, share("a:tint", PERCENT_UNITS));
}

/** The colour of a fill or a line, given its own properties and the entry of the shape's style. */
function paintOf(own: XmlNode | undefined, style: XmlNode | undefined, theme: Theme): number {
  if (childOf(own, "a:noFill") || childOf(own, "a:blipFill")) return tomAutoColor;
  const given = childOf(own, "a:solidFill") ?? descendantOf(childOf(own, "a:gradFill"), "a:gs");
  return colorIn(given ?? (style?.attributes.idx === "0" ? undefined : style), theme) ?? tomAutoColor;
}

function outlineOf(properties: XmlNode | undefined, width: number, height: number): Shape["outline"] {
  const paths = childrenOf(descendantOf(properties, "a:pathLst"), "a:path").slice(0, 100);
  if (paths.length === 0) {
    const preset = childOf(properties, "a:prstGeom");
    const bend = integerOf(descendantOf(preset, "a:gd")?.attributes.fmla?.slice(4), PERCENT_UNITS / 2);
    return outlineNamed(preset?.attributes.prst ?? "", shareOf(bend, PERCENT_UNITS));
  }
  return paths.flatMap(({ attributes: { w, h }, children }) => {
    const parts: number[][] = [];
    for (const step of children) {
      // A curve is drawn as a straight line to its end.
      const { x, y } = step.children.at(-1)?.attributes ?? {};
      if (step.name === "a:moveTo") parts.push([]);
      if (step.name === "a:close") parts.at(-1)?.push(...(parts.at(-1) as number[]).slice(0, 2));
      else if (x)
        parts.at(-1)?.push(shareOf(integerOf(x), integerOf(w, width)), shareOf(integerOf(y), integerOf(h, height)));
    }
    return parts.slice(0, 100).map(pointsOf);
  });
}

function boxOf(transform: XmlNode | undefined, offset: string, extent: string): Sides {
  const [x, y] = ["x", "y"].map((key) => integerOf(childOf(transform, offset)?.attributes[key]));
  const [cx, cy] = ["cx", "cy"].map((key) => integerOf(childOf(transform, extent)?.attributes[key]));
  return [x, y, x + cx, y + cy];
}

function propertiesOf(node: XmlNode): XmlNode | undefined {
  return node.children.find(({ name }) => /:(sp|grpSp)Pr$/.test(name));
}

function drawingShape(node: XmlNode, box: Sides, { theme, textBoxes, pictureIn }: ShapeSources): Shape {
  const properties = propertiesOf(node);
  const transform = childOf(properties, "a:xfrm");
  const { rot, flipH = "0", flipV = "0" } = transform?.attributes ?? {};
  const [left, top, right, bottom] = boxOf(transform, "a:off", "a:ext");
  const style = childOf(node, "wps:style");
  const pen = childOf(properties, "a:ln");
  const color = paintOf(pen, childOf(style, "a:lnRef"), theme);
  const hasArrow = (end: string) => (childOf(pen, end)?.attributes.type ?? "none") !== "none";
  const length = (emus: string | undefined, otherwise: number) =>
    emus ? roundWithin(integerOf(emus) / EMU_PER_HIMETRIC, 0) : otherwise;
  const index = textBoxes.indexOf(descendantOf(node, "txbxContent") as XmlNode);
  const { anchor, vert = "", ...body } = childOf(node, "wps:bodyPr")?.attributes ?? {};
  const textColor = colorIn(childOf(style, "a:fontRef"), theme) ?? tomAutoColor;
  const outline = flipped(outlineOf(properties, right - left, bottom - top), isOn(flipH), isOn(flipV));
  return {
    box,
    outline,
    rotation: shareOf(integerOf(rot), ANGLE_UNITS),
    fill: isOpen(outline) ? tomAutoColor : paintOf(properties, childOf(style, "a:fillRef"), theme),
    line:
      color === tomAutoColor
        ? null
        : {
            color,
            width: length(pen?.attributes.w, USUAL_LINE_WIDTH),
            isDashed: (childOf(pen, "a:prstDash")?.attributes.val ?? "solid") !== "solid",
            arrows: [hasArrow("a:headEnd"), hasArrow("a:tailEnd")],
          },
    picture: pictureIn(node.name === "pic:pic" ? node : (properties ?? node)),
    text:
      index < 0
        ? null
        : {
            index,
            insets: ["lIns", "tIns", "rIns", "bIns"].map((key, side) =>
              length(body[key], USUAL_INSETS[side]),
            ) as unknown as Sides,
            alignment: anchor === "ctr" ? 1 : anchor === "b" ? 2 : 0,
            ...(textColor !== tomAutoColor && { color: textColor }),
            ...(/vert/i.test(vert) && { direction: vert === "vert270" ? "up" : "down" }),
          },
  };
}

function addDrawingShapes(node: XmlNode, box: Sides, extent: Sides, sources: ShapeSources, shapes: Shape[]): void {
  if (shapes.length >= MAX_SHAPES) return;
  if (/:(wsp|pic)$/.test(node.name)) shapes.push(drawingShape(node, box, sources));
  else if (/:(wgp|grpSp|wpc)$/.test(node.name)) {
    const transform = childOf(propertiesOf(node), "a:xfrm");
    const space = childOf(transform, "a:chExt") ? boxOf(transform, "a:chOff", "a:chExt") : extent;
    for (const member of node.children) {
      const own = boxOf(childOf(propertiesOf(member), "a:xfrm"), "a:off", "a:ext");
      addDrawingShapes(member, boxInGroup(own, space, box), own, sources, shapes);
    }
  }
}

/** The declarations of a VML element's `style`. */
export function styleOf(node: XmlNode | undefined): Map<string, string> {
  const declarations = (node?.attributes.style ?? "")
    .split(";")
    .map((each) => each.split(":").map((word) => word.trim()));
  return new Map(declarations as [string, string][]);
}

/** A VML element's box. `length` reads one of its coordinates. A line's edges are those of its ends, in any order. */
export function vmlBox(node: XmlNode | undefined, length: (text: string | undefined) => number): Sides {
  const style = styleOf(node);
  const [x, y] = ["left", "top"].map((side) => length(style.get(side)) + length(style.get(`margin-${side}`)));
  if (node?.name !== "v:line") return [x, y, x + length(style.get("width")), y + length(style.get("height"))];
  const [from, to] = [node.attributes.from, node.attributes.to].map((point = "") => point.split(","));
  return [x + length(from[0]), y + length(from[1]), x + length(to[0]), y + length(to[1])];
}

export function vmlLength(text: string | undefined, twipsInUnit = 15): number {
  return roundWithin((twipsOf(text, twipsInUnit) ?? 0) * HIMETRIC_PER_TWIP, -100_000, 100_000);
}

function vmlColor(text: string | undefined, otherwise: number): number {
  const [, long, short] = /^#(?:([\da-f]{6})|([\da-f]{3}))\b/i.exec(text ?? "") ?? [];
  const hex = long ?? short?.replace(/./g, "$&$&");
  return hex ? colorOfHex(hex) : text ? (COLOR_NAMES.get(text.split(" ")[0]) ?? 0) : otherwise;
}

function vmlShape(node: XmlNode, box: Sides, { textBoxes, pictureIn }: ShapeSources): Shape {
  const { name, attributes } = node;
  const style = styleOf(node);
  const type = integerOf(attributes["o:spt"] ?? /_t(\d+)$/.exec(attributes.type ?? "")?.[1]);
  const flip = style.get("flip") ?? "";
  const [left, top, right, bottom] = vmlBox(node, vmlLength);
  const figure = name === "v:shape" ? outlineNumbered(type) : outlineNamed(name.slice(2).replace("oval", "ellipse"));
  const outline = flipped(figure, flip.includes("x") !== right < left, flip.includes("y") !== bottom < top);
  const textBox = childOf(node, "v:textbox");
  const index = textBoxes.indexOf(descendantOf(textBox, "txbxContent") as XmlNode);
  const picture = index < 0 ? pictureIn(node) : null;
  const pen = childOf(node, "v:stroke")?.attributes ?? {};
  const textPath = childOf(node, "v:textpath");
  const { opacity = "" } = childOf(node, "v:fill")?.attributes ?? {};
  // A picture, WordArt and a free form have no box of their own to paint.
  const isPainted = !picture && !textPath && !(attributes.path && type === 0);
  const isSet = (value = "t") => isPainted && !/^(f|false|0)$/.test(value);
  const insets = textBox?.attributes.inset?.split(",") ?? [];
  const flow = styleOf(textBox);
  return {
    box,
    outline,
    rotation: shareOf(integerOf(style.get("rotation")), style.get("rotation")?.endsWith("fd") ? 65536 : 1),
    fill: isSet(attributes.filled) && !isOpen(outline) ? vmlColor(attributes.fillcolor, WHITE) : tomAutoColor,
    line: !isSet(attributes.stroked ?? pen.on)
      ? null
      : {
          color: vmlColor(attributes.strokecolor, 0),
          width: vmlLength(attributes.strokeweight, 1 / 635) || USUAL_LINE_WIDTH,
          isDashed: (pen.dashstyle ?? "solid") !== "solid",
          arrows: [(pen.startarrow ?? "none") !== "none", (pen.endarrow ?? "none") !== "none"],
        },
    picture,
    text:
      index < 0
        ? null
        : {
            index,
            insets: USUAL_INSETS.map((usual, side) =>
              insets[side] ? vmlLength(insets[side].trim(), 1 / 635) : usual,
            ) as unknown as Sides,
            alignment: Math.max(0, ["top", "middle", "bottom"].indexOf(style.get("v-text-anchor") ?? "")),
            ...(flow.get("layout-flow")?.startsWith("vertical") && {
              direction: flow.has("mso-layout-flow-alt") ? "up" : "down",
            }),
          },
    ...wordArtOf(
      textPath?.attributes.string,
      vmlColor(attributes.fillcolor, 0),
      Number.parseFloat(opacity) / (opacity.endsWith("f") ? 65536 : 1),
    ),
  };
}

function addVmlShapes(node: XmlNode, box: Sides, sources: ShapeSources, shapes: Shape[]): void {
  if (shapes.length >= MAX_SHAPES) return;
  if (/^v:(shape|rect|roundrect|oval|line|image)$/.test(node.name)) shapes.push(vmlShape(node, box, sources));
  else if (node.name === "v:group") {
    const pairOf = (text: string) => text.split(",").map((each) => integerOf(each));
    const [x, y = 0] = pairOf(node.attributes.coordorigin ?? "0,0");
    const [width, height = 0] = pairOf(node.attributes.coordsize ?? "1000,1000");
    for (const member of node.children) {
      const [x1, y1, x2, y2] = vmlBox(member, (text) => integerOf(text));
      const own: Sides = [Math.min(x1, x2), Math.min(y1, y2), Math.max(x1, x2), Math.max(y1, y2)];
      addVmlShapes(member, boxInGroup(own, [x, y, x + width, y + height], box), sources, shapes);
    }
  }
}

/** The shapes of a `wp:inline`, a `wp:anchor` or a VML element; none if it is not made of shapes. */
export function shapesOf(node: XmlNode, sources: ShapeSources): Shape[] {
  const shapes: Shape[] = [];
  if (node.name.startsWith("v:")) addVmlShapes(node, BLANK_SHAPE.box, sources, shapes);
  else {
    for (const child of descendantOf(node, "a:graphicData")?.children ?? [])
      addDrawingShapes(child, BLANK_SHAPE.box, boxOf(node, "", "wp:extent"), sources, shapes);
  }
  return shapes;
}
