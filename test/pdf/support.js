// Reading our PDFs back: their objects with pdf-lib, and their pixels and text with Poppler.
import { spawnSync } from "node:child_process";
import { createCanvas } from "@napi-rs/canvas";
import { PDFDocument, PDFName } from "pdf-lib";
import { TextDocument, TextServices } from "../../src/index.js";
import { toPdf } from "../../src/pdf/index.js";
import { storyOf } from "../layout/support.js";

/** For `describe.skipIf`. In CI nothing is skipped. */
export const lacksPoppler = !process.env.CI && spawnSync("pdftoppm", ["-v"]).status !== 0;

const SMALL = { paper: { width: 320, height: 160 }, margins: { left: 16, top: 16, right: 16, bottom: 16 } };
const ZOOM = 2;
/** Two renderers differ at edges, so pixels are compared as the means of squares of this side. */
const BLOCK = 8;

export const entry = (dict, key) => dict?.lookup(PDFName.of(key));
export const smallPdfOf = (doc) => toPdf(doc, SMALL);

/** A document of arguments for `storyOf`. */
export function documentOf(...blocks) {
  const [doc, source] = [new TextDocument(), storyOf(...blocks)];
  TextDocument.stateOf(doc).story.reset(source.slice(0, source.length));
  return doc;
}

/** The dictionaries, and any streams' bytes, of a PDF's objects of one subtype. */
export async function objectsOf(pdf, subtype) {
  const { context } = await PDFDocument.load(pdf, { updateMetadata: false });
  return context
    .enumerateIndirectObjects()
    .map(([, object]) => ({ dict: object.contents ? object.dict : object, bytes: object.contents }))
    .filter(({ dict }) => dict.has?.(PDFName.of("Subtype")) && entry(dict, "Subtype") === PDFName.of(subtype));
}

function poppler(program, options, input) {
  const { stdout, stderr } = spawnSync(program, options, { input });
  if (stderr.length > 0) throw new Error(`${program}: ${stderr}`);
  return stdout;
}

export const textOf = (pdf) => poppler("pdftotext", ["-raw", "-", "-"], pdf).toString().trim();

/** The most by which a block of the first page of a document's PDF differs from that page on a canvas, of 255. */
export async function differenceFromCanvas(doc, onCanvas = doc) {
  const [width, height] = [SMALL.paper.width * ZOOM, SMALL.paper.height * ZOOM];
  const file = poppler("pdftoppm", ["-r", `${96 * ZOOM}`, "-singlefile", "-"], await smallPdfOf(doc));
  const shown = file.subarray(-3 * width * height);
  const context = createCanvas(width, height).getContext("2d");
  context.fillStyle = "white";
  context.fillRect(0, 0, width, height);
  context.scale(ZOOM, ZOOM);
  new TextServices(onCanvas).paginate(SMALL)[0].draw(context);
  const expected = context.getImageData(0, 0, width, height).data;
  const sums = new Int32Array((3 * width * height) / BLOCK ** 2);
  for (let pixel = 0; pixel < width * height; pixel++) {
    const block = Math.floor(pixel / width / BLOCK) * (width / BLOCK) + Math.floor((pixel % width) / BLOCK);
    for (let channel = 0; channel < 3; channel++)
      sums[3 * block + channel] += shown[3 * pixel + channel] - expected[4 * pixel + channel];
  }
  return Math.max(...sums.map(Math.abs)) / BLOCK ** 2;
}
