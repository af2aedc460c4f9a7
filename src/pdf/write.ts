// Pages as one PDF.
import type { PDFRef } from "pdf-lib";
import { type Page, type PageLink, type PageOptions, type TextDocument, TextServices } from "../index.js";
import { loadTypesetter } from "./fonts/typesetter.js";
import { imageReader } from "./images/embedded-images.js";
import { Navigation, type ToPoints } from "./navigation.js";
import { deflate, type Objects, type Resource } from "./objects.js";
import { PageContext, POINTS_PER_PIXEL } from "./page-context.js";
import { type Heading, Places } from "./places.js";
import { Resources } from "./resources.js";
import { drawOnSheet, type Fit, loadCanvas, type Paper } from "./sheets.js";

export interface PdfJob extends Paper, Pick<PageOptions, "onProgress"> {
  /** Chooses the pages to write. */
  select?(pages: Page[]): Page[];
  /** Called after each page is drawn. */
  onPage?(page: Page, index: number, count: number): void;
}

interface DrawnPage {
  readonly page: Page;
  readonly fit: Fit;
  readonly links: readonly PageLink[];
  readonly headings: readonly Heading[];
  readonly content: Promise<Uint8Array>;
  readonly resources: ReadonlySet<Resource>;
}

function toPointsOn(drawn: readonly DrawnPage[]): ToPoints {
  return ({ page: index, rect }) => {
    const { fit, page } = drawn[index];
    const across = (pixels: number) => (fit.x + pixels * fit.scale) * POINTS_PER_PIXEL;
    const up = (pixels: number) => (page.height - fit.y - pixels * fit.scale) * POINTS_PER_PIXEL;
    return { left: across(rect.left), top: up(rect.top), right: across(rect.right), bottom: up(rect.bottom) };
  };
}

function addInformation(objects: Objects, { properties }: TextDocument): PDFRef {
  const { title: Title, author: Author, subject: Subject, keywords: Keywords } = properties;
  const described = Object.entries({ Title, Author, Subject, Keywords, Creator: "tom-engine", Producer: "tom-engine" })
    .filter(([, value]) => value !== "")
    .map(([key, value]) => [key, objects.text(value.replace(/\p{Cc}/gu, " "))]);
  return objects.add(Object.fromEntries(described));
}

async function assemble(
  document: TextDocument,
  drawn: readonly DrawnPage[],
  shared: Resources,
  places: Places,
): Promise<Uint8Array> {
  const [{ objects, refs }, contents] = await Promise.all([
    shared.finish(),
    Promise.all(drawn.map(({ content }) => content)),
  ]);
  const { context, lib } = objects;
  const tree = context.nextRef();
  const kids = drawn.map(() => context.nextRef());
  const navigation = new Navigation(objects, places, kids, toPointsOn(drawn));
  for (const [index, { page, links, resources }] of drawn.entries()) {
    const named = { Font: {}, XObject: {} } as Record<Resource["category"], Record<string, PDFRef | undefined>>;
    for (const resource of resources) named[resource.category][resource.name] = refs.get(resource);
    const annotations = links.flatMap(({ url, rect }) => navigation.addLink({ page: index, rect }, url) ?? []);
    const entries = {
      Type: "Page",
      Parent: tree,
      MediaBox: objects.numbers(0, 0, page.width * POINTS_PER_PIXEL, page.height * POINTS_PER_PIXEL),
      Resources: named,
      Contents: objects.addDeflated(contents[index]),
      Annots: annotations.length > 0 ? annotations : undefined,
    };
    objects.add(entries, kids[index]);
  }
  objects.add({ Type: "Pages", Kids: kids, Count: kids.length }, tree);
  const outline = navigation.addOutline(drawn.flatMap(({ headings }) => headings));
  context.trailerInfo = {
    Root: objects.add({ Type: "Catalog", Pages: tree, Outlines: outline }),
    Info: addInformation(objects, document),
  };
  return lib.PDFWriter.forContext(context, Infinity).serializeToBuffer();
}

export async function writePdf(document: TextDocument, job: PdfJob): Promise<Uint8Array> {
  const { paper, margins, onProgress } = job;
  const canvas = await loadCanvas();
  const typesetter = await loadTypesetter(canvas);
  const services = new TextServices(document, { txDecodePicture: imageReader(canvas) });
  try {
    const all = services.paginate({ paper, margins, onProgress, targetDevice: typesetter.device });
    const pages = job.select?.(all) ?? all;
    const resources = new Resources(canvas);
    const places = new Places(document, pages);
    const drawn: DrawnPage[] = [];
    for (const [index, page] of pages.entries()) {
      const context = new PageContext(page, typesetter, resources);
      const fit = drawOnSheet(context, page, job);
      const { stream } = context;
      const content = deflate(stream.finish());
      const links = page.getLinks();
      job.onPage?.(page, index, pages.length);
      drawn.push({ page, fit, links, headings: places.headingsOn(page), content, resources: stream.resources });
      // This lets the work of other threads go on to its next step.
      await new Promise(setImmediate);
    }
    return await assemble(document, drawn, resources, places);
  } finally {
    services.dispose();
  }
}
