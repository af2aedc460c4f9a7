// `tom-engine render`: a document's pages as PNG files or one PDF.
import { extname } from "node:path";
import type * as Canvas from "@napi-rs/canvas";
import { type Page, TextServices } from "../index.js";
import { type Command, choiceOf, UsageError, type Values } from "./command.js";
import { openInput, progress, writeOutput } from "./io.js";

const PIXELS_PER_INCH = 96;
const POINTS_PER_PIXEL = 0.75;
const UNITS: Record<string, number> = { in: 96, cm: 96 / 2.54, mm: 96 / 25.4, pt: 96 / 72, px: 1 };
const PAPERS = new Map(
  Object.entries({ letter: "8.5x11in", legal: "8.5x14in", a3: "297x420mm", a4: "210x297mm", a5: "148x210mm" }),
);
/** The most pixels in one PNG: 1 GB as it is drawn. */
const MAX_PIXELS = 2 ** 28;
const QUIET_MS = 500;

/** Lengths are pixels. */
interface Sheet {
  readonly width: number;
  readonly height: number;
  readonly margin: number;
  /** Image pixels to a pixel. */
  readonly scale: number;
}

function sheetOf(values: Values): Sheet {
  const paper = `${values.paper ?? "letter"}`.toLowerCase();
  const size = /^([\d.]+)x([\d.]+)(in|cm|mm|pt|px)$/.exec(PAPERS.get(paper) ?? paper) ?? [];
  const [width, height] = [1, 2].map((side) => Number(size[side]) * UNITS[size[3] as string]);
  if (!(width > 0 && height > 0)) {
    throw new UsageError(
      `--paper must be ${[...PAPERS.keys()].join(", ")} or a size such as 6x9in, not "${values.paper}"`,
    );
  }
  const [, amount, unit] = /^([\d.]+)(in|cm|mm|pt|px|(?<=^0))$/.exec(`${values.margin ?? "1in"}`) ?? [];
  const margin = Number(amount) * (UNITS[unit] ?? 0);
  if (!(2 * margin < Math.min(width, height))) {
    throw new UsageError(
      `--margin must be a length such as 20mm that leaves room for text, not "${values.margin ?? "1in"}"`,
    );
  }
  const scale = Number(values.dpi ?? 144) / PIXELS_PER_INCH;
  if (!(scale > 0 && width * height * scale * scale <= MAX_PIXELS)) {
    throw new UsageError(
      `--dpi must be a number above 0 that gives at most ${MAX_PIXELS} pixels, not "${values.dpi ?? 144}"`,
    );
  }
  return { width, height, margin, scale };
}

/** The first and last page asked for, counted from 1. */
function pageRangeOf({ pages = "1-" }: Values): [number, number] {
  const [, first, dash, last] = /^(\d+)(-?)(\d*)$/.exec(`${pages}`) ?? [];
  const range: [number, number] = [Number(first), dash ? Number(last || Infinity) : Number(first)];
  if (range[0] >= 1 && range[1] >= range[0]) return range;
  throw new UsageError(`--pages must be such as 3, 2-5 or 4-, not "${pages}"`);
}

async function loadCanvas(): Promise<typeof Canvas> {
  try {
    return await import("@napi-rs/canvas");
  } catch (cause) {
    throw new Error("render needs a canvas package, which could not be loaded: npm install @napi-rs/canvas", { cause });
  }
}

function pngOf({ createCanvas }: typeof Canvas, page: Page, { width, height, margin, scale }: Sheet): Promise<Buffer> {
  const canvas = createCanvas(Math.max(1, Math.round(width * scale)), Math.max(1, Math.round(height * scale)));
  const context = canvas.getContext("2d");
  context.fillStyle = "white";
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.scale(scale, scale);
  page.draw(context, { x: margin, y: margin });
  return canvas.encode("png");
}

function addPdfPage(pdf: Canvas.PDFDocument, page: Page, { width, height, margin }: Sheet): void {
  const context = pdf.beginPage(width * POINTS_PER_PIXEL, height * POINTS_PER_PIXEL);
  context.scale(POINTS_PER_PIXEL, POINTS_PER_PIXEL);
  page.draw(context, { x: margin, y: margin });
  pdf.endPage();
}

export const render: Command = {
  usage: "render IN OUT",
  summary: "draw the pages as one PDF, or as PNGs: OUT.png, then OUT-2.png and so on",
  operands: 2,
  options: {
    to: { value: "FORMAT", help: "write png or pdf (default: by the extension of OUT)" },
    paper: { value: "SIZE", help: "letter (default), legal, a3, a4, a5, or such as 6x9in; in, cm, mm, pt or px" },
    margin: { value: "LENGTH", help: "the margin on every side (default: 1in)" },
    dpi: { value: "N", help: "the resolution of PNGs (default: 144)" },
    pages: { value: "RANGE", help: "such as 3, 2-5 or 4- (default: all)" },
  },
  async run({ operands: [input, output], values }) {
    const extension = extname(output);
    const format = choiceOf(values, "to", { png: "png", pdf: "pdf" }) ?? extension.slice(1).toLowerCase();
    if (format !== "png" && format !== "pdf")
      throw new UsageError("OUT must end in .png or .pdf, or --to must say which");
    const sheet = sheetOf(values);
    const [first, last] = pageRangeOf(values);
    const canvas = await loadCanvas();
    const services = new TextServices(await openInput(input, values));
    const quietUntil = performance.now() + QUIET_MS;
    const all = services.paginate({ width: sheet.width - 2 * sheet.margin, height: sheet.height - 2 * sheet.margin });
    const pages = all.slice(first - 1, last);
    if (pages.length === 0) throw new Error(`there is no page ${first}: the last is page ${all.length}`);
    if (format === "png" && output === "-" && pages.length > 1) {
      throw new UsageError(
        `standard output takes one PNG, and there are ${pages.length} pages: choose one with --pages`,
      );
    }

    const pdf = format === "pdf" ? new canvas.PDFDocument({ creator: "tom-engine" }) : null;
    const stem = output.slice(0, output.length - extension.length);
    for (const [index, page] of pages.entries()) {
      if (performance.now() > quietUntil) progress(`page ${index + 1} of ${pages.length},`, index / pages.length);
      if (pdf) addPdfPage(pdf, page, sheet);
      else
        await writeOutput(
          index ? `${stem}-${first + index}${extension}` : output,
          await pngOf(canvas, page, sheet),
          input,
        );
    }
    if (pdf) await writeOutput(output, pdf.close(), input);
    progress("", 1);
  },
};
