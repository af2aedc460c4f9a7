// From character formats to canvas font states.
import type { CharFormat } from "../model/char-format.js";
import { languageTagOf } from "../model/languages.js";
import type { Font, MeasuringContext } from "./types.js";

export const TWIPS_PER_PIXEL = 15;

/** A font before anything about it is measured. */
export interface FontRequest
  extends Pick<Font, "kerning" | "ligatures" | "letterSpacing" | "lang" | "scaleX" | "size"> {
  /** The CSS style and weight. */
  readonly face: string;
  readonly name: string;
  readonly capitals: boolean;
}

/** The width in percent of each `tomFontStretch…`. */
const STRETCH_PERCENTS = [100, 50, 62.5, 75, 87.5, 100, 112.5, 125, 150, 200];

/** The font of `format` at `scale` times its size. */
export function requestFont(format: CharFormat, scale: number, capitals: boolean, isPaper = false): FontRequest {
  const slant = format.oblique ? "oblique " : "italic ";
  return {
    face: `${format.italic ? slant : ""}${format.weight || 400}`,
    name: format.name,
    size: Math.round((format.size / TWIPS_PER_PIXEL) * scale * 1000) / 1000,
    // The default, 0, kerns at every size, as a browser does. To Word it means never.
    kerning: format.size >= format.kerning && !(isPaper && format.kerning === 0),
    // Word has none by default, and the letters of one may be missing from the text of a PDF.
    ligatures: !isPaper,
    letterSpacing: format.spacing / TWIPS_PER_PIXEL,
    lang: languageTagOf(format),
    scaleX: ((format.scaling || 100) * (STRETCH_PERCENTS[format.stretch] ?? 100)) / 10000,
    capitals,
  };
}

/** A font's name, or several with commas between, as a CSS family list. */
export function cssFamilies(name: string): string {
  const families = name.split(",").map((family) => family.replace(/["\\\p{Cc}]/gu, "").trim());
  const isGeneric = /^((sans-)?serif|monospace|cursive|fantasy|system-ui)$/i;
  return families.map((family) => (isGeneric.test(family) ? family : `"${family || "?"}"`)).join(", ");
}

/** The generic family that stands in best for a missing font. */
export function substituteFor(name: string): string {
  if (/mono|courier|consol|menlo|code|fixed/i.test(name)) return "monospace";
  const hasSerifs = /times|roman|(?<!sans.?)serif|georgia|cambria|garamond|book|palatino|mincho|sun|song|ming/i;
  return hasSerifs.test(name) ? "serif" : "sans-serif";
}

/** Sets the text properties that no font changes. Call it once before a series of `applyFont`. */
export function resetTextState(context: MeasuringContext): void {
  // A browser parses a length even when it is the same.
  if (context.wordSpacing !== "0px") context.wordSpacing = "0px";
  context.fontStretch = "normal";
  context.fontVariantCaps = "normal";
  context.textRendering = "auto";
  context.textBaseline = "alphabetic";
  context.direction = "ltr";
}

/**
 * The `textRendering` for `text` in a font. Chromium's canvas shapes each East Asian character by itself, and so does not kern
 * kana as its pages do, unless it is asked for legibility.
 */
export function renderingFor({ ligatures }: Pick<Font, "ligatures">, text: string): CanvasTextRendering {
  if (!ligatures) return "optimizeSpeed";
  return /[\u3001-\u9fff\uff01-\uff9f]/.test(text) ? "optimizeLegibility" : "auto";
}

type FontSettings = Pick<Font, "css" | "kerning" | "letterSpacing" | "lang">;

/** Puts a font on a context, all but its `scaleX`. What is as in `before`, the context's font now, is not set again. */
export function applyFont(context: MeasuringContext, font: FontSettings, before?: FontSettings | null): void {
  if (font.css !== before?.css) context.font = font.css;
  if (font.kerning !== before?.kerning) context.fontKerning = font.kerning ? "normal" : "none";
  if (font.letterSpacing !== before?.letterSpacing) context.letterSpacing = `${font.letterSpacing}px`;
  if (font.lang !== before?.lang) context.lang = font.lang || "inherit";
}
