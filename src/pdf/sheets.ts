// A document's pages, as PDFs and PNGs both draw them.

import type * as Canvas from "@napi-rs/canvas";
import { type CanvasContext, type Page, type PaperOptions, TomError } from "../index.js";
import { importCanvas } from "./libraries.js";

type SheetContext = CanvasContext & Pick<CanvasTransform, "transform">;
export type Paper = Pick<PaperOptions, "paper" | "margins">;

/** How a page is put on its paper: scaled, and then moved by so many pixels. */
export interface Fit {
  readonly scale: number;
  readonly x: number;
  readonly y: number;
}

const AS_IT_IS: Fit = { scale: 1, x: 0, y: 0 };
/** What a page that is made smaller keeps clear, if no margins are given: a quarter of an inch. */
const BORDER = { left: 24, top: 24, right: 24, bottom: 24 };
/** Symbols are read as Unicode, and drawn in any font that has them. */
const SYMBOL_FONT = /^(?:symbol|wingdings(?: [23])?|webdings)$/i;

export async function loadCanvas(): Promise<typeof Canvas> {
  try {
    return await importCanvas();
  } catch (cause) {
    const message = "drawing needs a canvas package, which could not be loaded: npm install @napi-rs/canvas";
    throw Object.assign(new TomError("E_FAIL", message), { cause });
  }
}

/** Draws a page. One that would run off the paper is made smaller, but on the file's own paper a float may bleed. */
export function drawOnSheet(context: SheetContext, page: Page, { paper, margins }: Paper): Fit {
  const runsOff = (right: number, bottom: number) => right > page.width + 1 || bottom > page.height + 1;
  const { width, height } = page.getContentSize();
  const isCut =
    runsOff(width, height) &&
    (paper || margins || page.getRects(page).some(({ right, bottom }) => runsOff(right, bottom)));
  const { left, top, right, bottom } = margins ?? BORDER;
  const across = width > left ? (page.width - left - right) / (width - left) : 1;
  const down = height > top ? (page.height - top - bottom) / (height - top) : 1;
  const scale = Math.min(across, down);
  const fit = isCut && scale > 0 && scale < 1 ? { scale, x: left * (1 - scale), y: top * (1 - scale) } : AS_IT_IS;
  context.transform(fit.scale, 0, 0, fit.scale, fit.x, fit.y);
  page.draw(context);
  return fit;
}

/** Makes a function that calls `warn` for each font that a page lacks, unless an earlier page did. */
export function fontWarner(warn: (message: string) => void): (page: Page) => void {
  const seen = new Set<string>();
  return (page) => {
    for (const name of page.getMissingFonts()) {
      if (seen.has(name) || SYMBOL_FONT.test(name)) continue;
      seen.add(name);
      warn(
        `Neither the font ${JSON.stringify(name)} nor one with its widths is installed, so lines may end elsewhere.`,
      );
    }
  };
}
