// Small paged documents. A page's text area is 20 characters wide and 5 lines high, from (50, 50).
import { createCanvas } from "@napi-rs/canvas";
import { unzipSync } from "fflate";
import * as tom from "../../src/index.js";
import { docx, p, zip } from "../formats/docx/files.js";
import { fakeContext, PX } from "../layout/support.js";

const EMU = 9525;
const STYLES = `<docDefaults><rPrDefault><rPr><sz val="24"/></rPr></rPrDefault>
  <pPrDefault><pPr><spacing line="300" lineRule="exact"/></pPr></pPrDefault></docDefaults>`;
const WPS = 'xmlns:wps="http://schemas.microsoft.com/office/word/2010/wordprocessingShape"';

export const targetDevice = fakeContext();

export function section(more = "", { width = 300, height = 200, margin = 50, top = margin } = {}) {
  const [side, upper] = [margin * PX, top * PX];
  const margins = `left="${side}" right="${side}" top="${upper}" bottom="${side}" header="150" footer="150"`;
  return `<sectPr>${more}<pgSz w="${width * PX}" h="${height * PX}"/><pgMar ${margins}/></sectPr>`;
}

/** A paragraph for each letter. */
export const each = (letters) => [...letters].map((letter) => p(letter)).join("");
export const numbered = (count, prefix = "n") => Array.from({ length: count }, (_, at) => p(`${prefix}${at}`)).join("");
export const cell = (content, tcPr = "") => `<tc><tcPr><tcW w="1500"/>${tcPr}</tcPr>${content}</tc>`;
export const row = (cells, trPr = "") => `<tr><trPr>${trPr}</trPr>${cells}</tr>`;
export const table = (rows, tblPr = "") =>
  `<tbl><tblPr>${tblPr}<tblCellMar><left w="0"/><right w="0"/></tblCellMar></tblPr>${rows}</tbl>`;
export const noteMark = (id, kind = "footnote") => `<r><${kind}Reference id="${id}"/></r>`;
export const note = (id, content, kind = "footnote") => `<${kind} id="${id}">${content}</${kind}>`;

/** A floating red shape, with a text box if it has `text`. Lengths are pixels. */
export function shape({
  x = 0,
  y = 0,
  width = 80,
  height = 40,
  from = "paragraph",
  wrap = "Square",
  side = "bothSides",
  text,
  fill = "FF0000",
}) {
  const place = (axis, origin, offset) =>
    `<wp:position${axis} relativeFrom="${origin}"><wp:posOffset>${offset * EMU}</wp:posOffset></wp:position${axis}>`;
  return `<r><drawing><wp:anchor>${place("H", from === "page" ? from : "column", x)}${place("V", from, y)}
    <wp:extent cx="${width * EMU}" cy="${height * EMU}"/><wp:wrap${wrap} wrapText="${side}"/><a:graphic><a:graphicData uri="x/wordprocessingShape">
    <wps:wsp ${WPS}><wps:spPr><a:solidFill><a:srgbClr val="${fill}"/></a:solidFill></wps:spPr>
    ${text ? `<wps:txbx><txbxContent>${text}</txbxContent></wps:txbx>` : ""}<wps:bodyPr lIns="${4 * EMU}" tIns="0"/>
    </wps:wsp></a:graphicData></a:graphic></wp:anchor></drawing></r>`;
}

export function loaded(bytes) {
  const doc = new tom.TextDocument();
  doc.load(bytes);
  return doc;
}

/** The parts `first` and `even` are more headers. */
export function documentOf(body, parts = {}) {
  const files = unzipSync(docx(body.endsWith("</sectPr>") ? body : body + section(), { styles: STYLES, ...parts }));
  const name = "word/_rels/document.xml.rels";
  files[name] = `${Buffer.from(files[name])}`.replace(/x\/(first|even)/g, "x/header");
  return loaded(zip(files));
}

export const pagesOf = (doc, options) => new tom.TextServices(doc).paginate({ targetDevice, ...options });

/** What a page draws: each text with the place of its baseline's start, and the colour of any pixel. */
export function drawn(page) {
  const context = createCanvas(Math.ceil(page.width), Math.ceil(page.height)).getContext("2d");
  const texts = [];
  context.fillText = (text, x, y) => {
    const { a, b, c, d, e, f } = context.getTransform();
    const place = { x: Math.round(a * x + c * y + e), y: Math.round(b * x + d * y + f) };
    const size = Number(/([\d.]+)px/.exec(context.font)[1]);
    texts.push({ text, ...place, turn: Math.round(b), color: context.fillStyle, size });
  };
  page.draw(context);
  return { texts, colorAt: (x, y) => [...context.getImageData(x, y, 1, 1).data].join() };
}

/** Each page's texts, in the order drawn. */
export const textsOf = (doc, options) =>
  pagesOf(doc, options).map((page) =>
    drawn(page)
      .texts.map(({ text }) => text)
      .join(" "),
  );

/** Each text of a page as `text@x,y`, where y is the top of a usual line. */
export const placesOf = (page) =>
  drawn(page)
    .texts.map(({ text, x, y }) => `${text}@${x},${y - 16}`)
    .join(" ");
