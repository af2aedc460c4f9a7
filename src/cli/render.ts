// `tom-engine render`: a document's pages as PNG files or one PDF.
import { extname } from "node:path";
import type * as Canvas from "@napi-rs/canvas";
import { type Page, type TextDocument, TextServices, tomAlignLeft, tomAlignRight, tomParaEffectRTL } from "../index.js";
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
/** The size of Node's thread pool. */
const ENCODERS = 4;
const QUIET_MS = 500;
const STARTS_RIGHT_TO_LEFT =
  /^\P{L}*(?=\p{L})[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc\u{10800}-\u{10fff}\u{1e800}-\u{1efff}]/u;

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

/** Text without formatting does not say which way it runs, so each paragraph follows its first letter, as in UAX #9. */
function directPlainText(document: TextDocument): void {
  const all = document.range(0, document.storyLength);
  const [firstRun] = all.runs();
  const { value, mask } = all.para.getEffects();
  if (firstRun.end < all.end || all.para.alignment !== tomAlignLeft || (value | ~mask) & tomParaEffectRTL) return;
  for (const { start, end, text } of all.paragraphs()) {
    if (!STARTS_RIGHT_TO_LEFT.test(text)) continue;
    const { para } = document.range(start, end);
    para.setEffects(tomParaEffectRTL, tomParaEffectRTL);
    para.alignment = tomAlignRight;
  }
}

/** Draws a page inside the margins. One whose content would run off the paper is made smaller. */
function drawOnSheet(
  context: ReturnType<Canvas.PDFDocument["beginPage"]>,
  page: Page,
  { width, height, margin }: Sheet,
): void {
  const content = page.getContentSize();
  const runsOff = margin + content.width > width + 1 || margin + content.height > height + 1;
  const fit = Math.min((width - 2 * margin) / content.width, (height - 2 * margin) / content.height);
  const scale = runsOff ? fit : 1;
  context.scale(scale, scale);
  page.draw(context, { x: margin / scale, y: margin / scale });
}

function pngOf({ createCanvas }: typeof Canvas, page: Page, sheet: Sheet): Promise<Buffer> {
  const { width, height, scale } = sheet;
  const canvas = createCanvas(Math.max(1, Math.round(width * scale)), Math.max(1, Math.round(height * scale)));
  const context = canvas.getContext("2d");
  context.fillStyle = "white";
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.scale(scale, scale);
  drawOnSheet(context, page, sheet);
  return canvas.encode("png");
}

function addPdfPage(pdf: Canvas.PDFDocument, page: Page, sheet: Sheet): void {
  const context = pdf.beginPage(sheet.width * POINTS_PER_PIXEL, sheet.height * POINTS_PER_PIXEL);
  context.scale(POINTS_PER_PIXEL, POINTS_PER_PIXEL);
  drawOnSheet(context, page, sheet);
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
    const document = await openInput(input, values);
    directPlainText(document);
    const quietUntil = performance.now() + QUIET_MS;
    const showProgress = (label: string, fraction: number) => {
      if (performance.now() > quietUntil) progress(label, fraction);
    };
    const all = new TextServices(document).paginate({
      width: sheet.width - 2 * sheet.margin,
      height: sheet.height - 2 * sheet.margin,
      onProgress: (fraction) => showProgress("laying out", fraction),
    });
    const pages = all.slice(first - 1, last);
    if (pages.length === 0) throw new Error(`there is no page ${first}: the last is page ${all.length}`);
    if (format === "png" && output === "-" && pages.length > 1) {
      throw new UsageError(
        `standard output takes one PNG, and there are ${pages.length} pages: choose one with --pages`,
      );
    }

    const begin = (index: number) => showProgress(`page ${index + 1} of ${pages.length},`, index / pages.length);
    if (format === "pdf") {
      const pdf = new canvas.PDFDocument({ creator: "tom-engine" });
      for (const [index, page] of pages.entries()) {
        begin(index);
        addPdfPage(pdf, page, sheet);
      }
      await writeOutput(output, pdf.close(), input);
    } else {
      const stem = output.slice(0, output.length - extension.length);
      // Compressing takes most of the time, and is done on other threads.
      const batch = Math.min(ENCODERS, Math.floor(MAX_PIXELS / (sheet.width * sheet.height * sheet.scale ** 2))) || 1;
      for (let index = 0; index < pages.length; index += batch) {
        begin(index);
        const files = await Promise.all(pages.slice(index, index + batch).map((page) => pngOf(canvas, page, sheet)));
        for (const [offset, file] of files.entries()) {
          await writeOutput(index + offset > 0 ? `${stem}-${first + index + offset}${extension}` : output, file, input);
        }
      }
    }
    progress("", 1);
  },
};
