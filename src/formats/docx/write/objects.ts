// Pictures, drawings and the marks of notes.
import { tomCommentsStory, tomEndnotesStory } from "../../../constants.js";
import {
  CUSTOM_LOSS,
  type Drawing,
  type FloatingPosition,
  type InlineObject,
  type NoteMark,
  type Picture,
} from "../../../model/inline-object.js";
import { EMU_PER_HIMETRIC, roundWithin, SIDES } from "../../markup/values.js";
import { isEqual } from "../equality.js";
import { type Kept, keptAs, outlineOf } from "../kept.js";
import { NAMESPACES } from "../xml/namespaces.js";
import { escaped } from "../xml/serialize.js";
import type { DocumentContext, Place } from "./context.js";

const NOTE_LOSS = "Notes outside the main text are left out.";
const IN_COMMENT_LOSS = "Text boxes, shapes and charts in comments are left out.";
const DRAWING_LOSS = "Drawings that came from another format are left out.";
const POINTS_PER_HIMETRIC = 72 / 2540;
const FALLBACK = /<mc:Fallback[ >].*<\/mc:Fallback>/s;

/** The markup of an object, which is `""` if the file cannot hold it. */
export interface ObjectMarkup {
  readonly xml: string;
  readonly isInRun: boolean;
  /** The link that the markup itself gives. */
  readonly link: string;
}

const inRun = (xml: string): ObjectMarkup => ({ xml, isInRun: true, link: "" });
const emus = (himetric: number) => Math.round(himetric * EMU_PER_HIMETRIC);

function anchorStart(position: FloatingPosition, id: number): [start: string, wrap: string] {
  const place = (axis: string, from: string, align: string, offset: number) => {
    const at = align ? `<wp:align>${escaped(align)}</wp:align>` : `<wp:posOffset>${emus(offset)}</wp:posOffset>`;
    return `<wp:position${axis} relativeFrom="${escaped(from)}">${at}</wp:position${axis}>`;
  };
  const distances = position.distances?.map((side, at) => ` dist${"LTRB"[at]}="${emus(Math.max(0, side))}"`).join("");
  const height = roundWithin(position.zOrder ?? id, 0, 2 ** 32 - 1);
  const start =
    `<wp:anchor${distances ?? ""} simplePos="0" relativeHeight="${height}" behindDoc="${Number(position.isBehindText)}" locked="0" ` +
    'layoutInCell="1" allowOverlap="1"><wp:simplePos x="0" y="0"/>' +
    place("H", position.horizontalFrom, position.horizontalAlign, position.x) +
    place("V", position.verticalFrom, position.verticalAlign, position.y);
  const name = `wp:wrap${position.wrap[0].toUpperCase()}${position.wrap.slice(1)}`;
  if (position.wrap === "none" || position.wrap === "topAndBottom") return [start, `<${name}/>`];
  const corners = [
    [0, 21600],
    [21600, 21600],
    [21600, 0],
    [0, 0],
  ].map(([x, y]) => `<wp:lineTo x="${x}" y="${y}"/>`);
  const outline =
    position.wrap === "square" ? "" : `<wp:wrapPolygon><wp:start x="0" y="0"/>${corners.join("")}</wp:wrapPolygon>`;
  return [start, `<${name} wrapText="${position.wrapSide ?? "bothSides"}">${outline}</${name}>`];
}

function pictureXml(picture: Picture, { target, ids }: DocumentContext, { part }: Place): string {
  const id = ids.drawings.fresh();
  const size = `cx="${emus(picture.width)}" cy="${emus(picture.height)}"`;
  const names = `id="${id}" name="Picture ${id}" descr="${escaped(picture.altText)}"`;
  const [start, wrap] = picture.position ? anchorStart(picture.position, id) : ["<wp:inline>", ""];
  const crop = picture.crop?.map((side, at) => ` ${"ltrb"[at]}="${Math.round(side * 100_000)}"`).join("");
  const image = part.relate(target.relationshipType("image"), target.imageName(picture));
  return target.adopt(
    `<w:drawing>${start}<wp:extent ${size}/>${wrap}<wp:docPr ${names}/>` +
      `<a:graphic><a:graphicData uri="${target.inForm(NAMESPACES.get("pic") as string)}"><pic:pic>` +
      `<pic:nvPicPr><pic:cNvPr ${names}/><pic:cNvPicPr/></pic:nvPicPr><pic:blipFill><a:blip r:embed="${image}"/>` +
      `${crop ? `<a:srcRect${crop}/>` : ""}<a:stretch><a:fillRect/></a:stretch></pic:blipFill><pic:spPr>` +
      `<a:xfrm><a:off x="0" y="0"/><a:ext ${size}/></a:xfrm><a:prstGeom prst="rect"><a:avLst/></a:prstGeom></pic:spPr>` +
      `</pic:pic></a:graphicData></a:graphic></wp:${picture.position ? "anchor" : "inline"}></w:drawing>`,
  );
}

/** In VML, the sign of the place in the stack says whether a shape is behind the text. */
function zIndexOf({ zOrder = 0, isBehindText }: FloatingPosition): number {
  if (!isBehindText) return roundWithin(zOrder, 1, 2 ** 31 - 1);
  return roundWithin(zOrder < 0 ? zOrder : zOrder - 2 ** 30, -(2 ** 31), -1);
}

/** A text box in VML, which every version of Word reads. */
function textBoxXml(
  { width, height, altText, position, stories }: Drawing,
  context: DocumentContext,
  place: Place,
): string {
  const points = (himetric: number) => `${(himetric * POINTS_PER_HIMETRIC).toFixed(2)}pt`;
  const axis = (name: string, from: string, align: string) =>
    `mso-position-${name}:${align || "absolute"};` +
    `mso-position-${name}-relative:${from === "character" ? "char" : /^(page|margin|line)$/.test(from) ? from : "text"};`;
  const floating =
    position &&
    `position:absolute;margin-left:${points(position.x)};margin-top:${points(position.y)};z-index:${zIndexOf(position)};` +
      (position.distances?.map((side, at) => `mso-wrap-distance-${SIDES[at]}:${points(side)};`).join("") ?? "") +
      axis("horizontal", position.horizontalFrom, position.horizontalAlign) +
      axis("vertical", position.verticalFrom, position.verticalAlign);
  const style = `${floating ?? ""}width:${points(width || 5080)};height:${points(height || 2540)}`;
  const side = position?.wrapSide ? ` side="${position.wrapSide}"` : "";
  const wrap = position && position.wrap !== "none" ? `<w10:wrap type="${position.wrap}"${side}/>` : "";
  const { target } = context;
  const start = target.adopt(`<w:pict><v:rect style="${escaped(style)}" alt="${escaped(altText)}"><v:textbox>`);
  const blocks = stories.map((index) => context.writeStory(index, place)).join("");
  return `${start}<w:txbxContent>${blocks}</w:txbxContent></v:textbox>${target.adopt(wrap)}</v:rect></w:pict>`;
}

function keptXml(
  object: InlineObject,
  kept: Kept<"object">,
  link: string,
  context: DocumentContext,
  place: Place,
): string {
  let { xml } = kept.markup;
  // Repeating the alternatives of what is itself one would double the file at each level.
  if (place.isRepeat && object.stories.length > 0) xml = xml.replace(FALLBACK, "");
  if (kept.link !== link || xml.includes("<a:hlinkClick")) {
    const isLive = (id: string) => kept.link === link && kept.markup.relationships.some((each) => each.id === id);
    xml = xml.replace(/<a:hlinkClick [^<>]*?r:id="([^"]+)"[^<>]*?(?:\/>|>.*?<\/a:hlinkClick>)/g, (all, id) =>
      isLive(id) ? all : "",
    );
  }
  if (context.writtenObjects.has(kept)) {
    const suffix = `_${context.ids.drawings.fresh()}`;
    xml = xml
      .replace(/ (?:wp14:anchorId|wp14:editId|w14:anchorId|o:spid)="[^"]*"/g, "")
      .replace(/(<v:(?!shapetype)\w+ (?:[^<>]*? )?id="[^"]*| ShapeID="[^"]*| w:shapeid="[^"]*)/g, `$1${suffix}`);
  }
  context.writtenObjects.add(kept);
  xml = context.ids.unique(context.target.adoptWithParts({ ...kept.markup, xml }, place.part));
  const written = new Set<string>();
  return xml.replace(/<w:txbxContent w:story="(\d+)"\/>/g, (_, at: string) => {
    const isRepeat = place.isRepeat || written.has(at);
    written.add(at);
    return `<w:txbxContent>${context.writeStory(object.stories[Number(at)], { ...place, isRepeat })}</w:txbxContent>`;
  });
}

function noteXml(note: NoteMark, context: DocumentContext, place: Place): string {
  if (place.type !== 0) context.lose(NOTE_LOSS);
  if (place.type !== 0 || place.isRepeat) return "";
  const kind = context.stories.get(note.stories[0])?.type === tomEndnotesStory ? "endnote" : "footnote";
  const id = `w:id="${context.addNote(kind, note)}"`;
  if (!note.customMark) return `<w:${kind}Reference ${id}/>`;
  return `<w:${kind}Reference w:customMarkFollows="1" ${id}/><w:t xml:space="preserve">${escaped(note.customMark)}</w:t>`;
}

/** `link` is the URL of the object's character. */
export function objectMarkup(object: InlineObject, link: string, context: DocumentContext, place: Place): ObjectMarkup {
  context.loseForeign(object.retained);
  if (object.kind === "note") return inRun(noteXml(object, context, place));
  if (object.kind === "custom") {
    context.lose(CUSTOM_LOSS);
    return inRun(`<w:t xml:space="preserve">${escaped(object.text)}</w:t>`);
  }
  if (
    place.type === tomCommentsStory &&
    object.kind === "drawing" &&
    /^(textBox|shape|chart|diagram)$/.test(object.subject)
  ) {
    context.lose(IN_COMMENT_LOSS);
    return inRun("");
  }
  const kept = keptAs("object", object.retained);
  if (kept && (object.kind === "drawing" || isEqual(kept.asRead, outlineOf(object)))) {
    return { xml: keptXml(object, kept, link, context, place), isInRun: kept.isInRun, link: kept.link };
  }
  if (object.kind === "picture") return inRun(pictureXml(object, context, place));
  if (object.stories.length > 0) return inRun(textBoxXml(object, context, place));
  if (object.preview) return inRun(pictureXml({ ...object.preview, position: object.position }, context, place));
  if (object.subject === "rule") {
    const rule =
      '<v:rect style="width:0;height:1.5pt" o:hralign="center" o:hrstd="t" o:hr="t" fillcolor="#a0a0a0" stroked="f"/>';
    return inRun(context.target.adopt(`<w:pict>${rule}</w:pict>`));
  }
  if (object.text) {
    return {
      xml: context.target.adopt(
        `<m:oMath><m:r><m:t xml:space="preserve">${escaped(object.text)}</m:t></m:r></m:oMath>`,
      ),
      isInRun: false,
      link: "",
    };
  }
  context.lose(DRAWING_LOSS);
  return inRun("");
}
