// `tom-engine render`: a document's pages as PNG files or one PDF.
import { extname } from "node:path";
import type * as Canvas from "@napi-rs/canvas";
import { type Page, type TextDocument, TextServices, tomAlignLeft, tomAlignRight, tomParaEffectRTL } from "../index.js";
import { drawOnSheet, fontWarner, loadCanvas, type Paper } from "../pdf/sheets.js";
import { writePdf } from "../pdf/write.js";
import { type Command, choiceOf, UsageError, type Values } from "./command.js";
import { openInput, progress, report, writeOutput } from "./io.js";

const PIXELS_PER_INCH = 96;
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

function paperOf({ paper: given }: Values): Paper["paper"] {
  if (given === undefined) return undefined;
  const paper = `${given}`.toLowerCase();
  const size = /^([\d.]+)x([\d.]+)(in|cm|mm|pt|px)$/.exec(PAPERS.get(paper) ?? paper) ?? [];
  const [width, height] = [1, 2].map((side) => Number(size[side]) * UNITS[size[3] as string]);
  if (width > 0 && height > 0) return { width, height };
  throw new UsageError(`--paper must be ${[...PAPERS.keys()].join(", ")} or a size such as 6x9in, not "${given}"`);
}

/** `shortestSide` is that of the paper, in pixels. */
function marginsOf({ margin: given }: Values, shortestSide: number): Paper["margins"] {
  if (given === undefined) return undefined;
  const [, amount, unit] = /^([\d.]+)(in|cm|mm|pt|px|(?<=^0))$/.exec(`${given}`) ?? [];
  const margin = Number(amount) * (UNITS[unit] ?? 0);
  if (2 * margin < shortestSide) return { left: margin, top: margin, right: margin, bottom: margin };
  throw new UsageError(`--margin must be a length such as 20mm that leaves room for text, not "${given}"`);
}

/** Image pixels to a pixel. `area` is that of the largest page. */
function scaleOf({ dpi = "144" }: Values, area: number): number {
  const scale = Number(dpi) / PIXELS_PER_INCH;
  if (scale > 0 && area * scale * scale <= MAX_PIXELS) return scale;
  throw new UsageError(`--dpi must be a number above 0 that gives at most ${MAX_PIXELS} pixels, not "${dpi}"`);
}

function shortestSideOf({ sections }: TextDocument): number {
  let points = Infinity;
  for (const { pageSetup } of sections) points = Math.min(points, pageSetup.pageWidth, pageSetup.pageHeight);
  return points * UNITS.pt;
}

/** The first and last page asked for, counted from 1. */
function pageRangeOf({ pages = "1-" }: Values): [number, number] {
  const [, first, dash, last] = /^(\d+)(-?)(\d*)$/.exec(`${pages}`) ?? [];
  const range: [number, number] = [Number(first), dash ? Number(last || Infinity) : Number(first)];
  if (range[0] >= 1 && range[1] >= range[0]) return range;
  throw new UsageError(`--pages must be such as 3, 2-5 or 4-, not "${pages}"`);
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

function pngOf({ createCanvas }: typeof Canvas, page: Page, paper: Paper, scale: number): Promise<Buffer> {
  const { width, height } = page;
  const canvas = createCanvas(Math.max(1, Math.round(width * scale)), Math.max(1, Math.round(height * scale)));
  const context = canvas.getContext("2d");
  context.fillStyle = "white";
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.scale(scale, scale);
  drawOnSheet(context, page, paper);
  return canvas.encode("png");
}

export const render: Command = {
  usage: "render IN OUT",
  summary: "draw the pages as one PDF, or as PNGs: OUT.png, then OUT-2.png and so on",
  operands: 2,
  options: {
    to: { value: "FORMAT", help: "write png or pdf (default: by the extension of OUT)" },
    paper: {
      value: "SIZE",
      help: "letter, legal, a3, a4, a5, or such as 6x9in; in, cm, mm, pt or px (default: as IN)",
    },
    margin: { value: "LENGTH", help: "the margin on every side (default: as IN)" },
    dpi: { value: "N", help: "the resolution of PNGs (default: 144)" },
    pages: { value: "RANGE", help: "such as 3, 2-5 or 4- (default: all)" },
  },
  async run({ operands: [input, output], values }) {
    const extension = extname(output);
    const format = choiceOf(values, "to", { png: "png", pdf: "pdf" }) ?? extension.slice(1).toLowerCase();
    if (format !== "png" && format !== "pdf")
      throw new UsageError("OUT must end in .png or .pdf, or --to must say which");
    const size = paperOf(values);
    // A mistake is reported before the input is read, if it can be.
    marginsOf(values, Infinity);
    scaleOf(values, 1);
    const [first, last] = pageRangeOf(values);
    const canvas = await loadCanvas();
    const document = await openInput(input, values);
    directPlainText(document);
    const shortestSide = size ? Math.min(size.width, size.height) : shortestSideOf(document);
    const paper = { paper: size, margins: marginsOf(values, shortestSide) };
    const quietUntil = performance.now() + QUIET_MS;
    const showProgress = (label: string, fraction: number) => {
      if (performance.now() > quietUntil) progress(label, fraction);
    };
    const onProgress = (fraction: number) => showProgress("laying out", fraction);
    const select = (all: Page[]) => {
      if (first > all.length) throw new Error(`there is no page ${first}: the last is page ${all.length}`);
      return all.slice(first - 1, last);
    };
    const begin = (index: number, count: number) => showProgress(`page ${index + 1} of ${count},`, index / count);
    const warnOfFonts = fontWarner((message) => report(`warning: ${message}`));
    if (format === "pdf") {
      const onPage = (page: Page, index: number, count: number) => {
        warnOfFonts(page);
        if (index + 1 < count) begin(index + 1, count);
      };
      await writeOutput(output, await writePdf(document, { ...paper, onProgress, select, onPage }), input);
    } else {
      const pages = select(new TextServices(document).paginate({ ...paper, onProgress }));
      if (output === "-" && pages.length > 1) {
        throw new UsageError(
          `standard output takes one PNG, and there are ${pages.length} pages: choose one with --pages`,
        );
      }
      const area = pages.reduce((largest, { width, height }) => Math.max(largest, width * height), 0);
      const scale = scaleOf(values, area);
      const stem = output.slice(0, output.length - extension.length);
      // Compressing takes most of the time, and is done on other threads.
      const batch = Math.min(ENCODERS, Math.floor(MAX_PIXELS / (area * scale ** 2))) || 1;
      for (let index = 0; index < pages.length; index += batch) {
        begin(index, pages.length);
        const some = pages.slice(index, index + batch);
        some.forEach(warnOfFonts);
        const files = await Promise.all(some.map((page) => pngOf(canvas, page, paper, scale)));
        for (const [offset, file] of files.entries()) {
          await writeOutput(index + offset > 0 ? `${stem}-${first + index + offset}${extension}` : output, file, input);
        }
      }
    }
    progress("", 1);
  },
};
