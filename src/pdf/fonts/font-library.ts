// Installed fonts, opened with HarfBuzz.

import type * as HarfBuzz from "harfbuzzjs";
import { CidOutlines } from "./cid-outlines.js";
import { FontFile, fontLengthOf } from "./font-file.js";
import { type FontLocation, installedFonts } from "./installed-fonts.js";
import { LARGEST_FONT, Subsetter } from "./subsetter.js";

/** Lengths are ems. */
export interface FontProgram {
  /** Its PostScript name. */
  readonly name: string;
  /** Whether its outlines are in the Compact Font Format, and not TrueType's. */
  readonly isCff: boolean;
  readonly weight: number;
  readonly italicAngle: number;
  readonly ascent: number;
  /** Negative below the baseline. */
  readonly descent: number;
  /** The left, bottom, right and top of all its glyphs together. */
  readonly bounds: readonly number[];
  has(codePoint: number): boolean;
  /** The glyph of a character that stands alone, in a language; null unless it is exactly one, in its usual place. */
  shape(codePoint: number, language: string): { readonly id: number; readonly advance: number } | null;
  /** The width of some text of one script, kerned and without ligatures; null if the font is kerned in an older way. */
  kernedWidthOf(text: string, language: string): number | null;
  advanceOf(glyph: number): number;
  /** A font file with only these glyphs, which are in ascending order; null if it is damaged or has been overwritten. */
  subset(glyphs: Iterable<number>): Buffer | null;
}

/** The tables of variable and of colour fonts, which a PDF cannot embed as they are. */
const UNEMBEDDABLE_TABLES = ["fvar", "COLR", "CBDT", "sbix", "SVG "];
/** All that a PDF reads of a font. Subsetting the others would take most of the time. */
const EMBEDDED_TABLES = ["CFF ", "cvt ", "fpgm", "glyf", "head", "hhea", "hmtx", "loca", "maxp", "prep"];
/** The tables that shaping does without, which are nearly all of a font. */
const OUTLINE_TABLES = ["CFF ", "glyf", "loca"];
/** The bits of `fsType` that forbid embedding, subsetting or outlines. */
const RESTRICTIONS = 0x0302;
const APPLE_TABLES = ["kerx", "morx", "trak"];
/** What a canvas turns off when it renders for speed. */
const LIGATURES = ["liga", "clig", "calt"];
const REGULAR = 400;

function viewOf(face: HarfBuzz.Face, tag: string): DataView | undefined {
  // A table is a view of memory that moves when it grows.
  const table = face.referenceTable(tag);
  return table && new DataView(table.slice().buffer);
}

/** Only what shapes text is kept in memory. Outlines, which may be tens of megabytes, are read for each subset. */
export class FontLibrary {
  readonly #harfBuzz: typeof HarfBuzz;
  readonly #subsetter: Subsetter;
  readonly #buffer: HarfBuzz.Buffer;
  readonly #installed = installedFonts();
  readonly #files = new Map<string, FontFile>();
  readonly #programs = new Map<string, FontProgram | null>();

  private constructor(harfBuzz: typeof HarfBuzz, subsetter: Subsetter) {
    this.#harfBuzz = harfBuzz;
    this.#subsetter = subsetter;
    this.#buffer = new harfBuzz.Buffer();
  }

  static async load(): Promise<FontLibrary> {
    return new FontLibrary(...(await Promise.all([import("harfbuzzjs"), Subsetter.load()])));
  }

  /** The font of that PostScript name; null if no installed file has it, or if it cannot be embedded as it is. */
  programOf(name: string): FontProgram | null {
    const location = this.#installed.get(name);
    if (location && !this.#programs.has(name)) {
      try {
        this.#programs.set(name, this.#open(name, location));
      } catch {
        // The file has gone, or is damaged.
        this.#programs.set(name, null);
      }
    }
    return this.#programs.get(name) ?? null;
  }

  #open(name: string, location: FontLocation): FontProgram | null {
    const { Blob, Face, Feature, Font, shape } = this.#harfBuzz;
    const file = this.#files.get(location.path) ?? new FontFile(location.path);
    this.#files.set(location.path, file);
    const { size, mtimeMs } = file.stat();
    const tables = file.tablesOf(location.face);
    const has = (wanted: string) => tables.some(({ tag }) => tag === wanted);
    if (!(has("glyf") || has("CFF ")) || UNEMBEDDABLE_TABLES.some(has)) return null;
    if (tables.some(({ offset, length }) => offset + length > size)) return null;
    const embedded = tables.filter(({ tag }) => EMBEDDED_TABLES.includes(tag));
    const shaping = tables.filter(({ tag }) => !OUTLINE_TABLES.includes(tag));
    if (Math.max(fontLengthOf(embedded), fontLengthOf(shaping)) > LARGEST_FONT) return null;
    const face = new Face(new Blob(file.extract(shaping, Buffer.alloc(fontLengthOf(shaping)))));
    const [head, os2, post] = ["head", "OS/2", "post"].map((tag) => viewOf(face, tag));
    if (!head || (os2 && os2.getUint16(8) & RESTRICTIONS)) return null;
    const font = new Font(face);
    const { upem } = face;
    const { ascender, descender } = font.hExtents();
    const cff = tables.find(({ tag }) => tag === "CFF ");
    const outlines = { file, tables: embedded, byCid: cff ? CidOutlines.in(file, cff.offset) : null };
    // This build of HarfBuzz reads neither the `kern` table nor Apple's tables.
    const isKernedByGpos =
      !APPLE_TABLES.some(has) && (!has("kern") || face.getTableFeatureTags("GPOS").includes("kern"));
    const withoutLigatures = LIGATURES.map((tag) => new Feature(tag, 0));
    const buffer = this.#buffer;
    const fillBuffer = (text: string, language: string, features?: HarfBuzz.Feature[]) => {
      buffer.reset();
      buffer.addText(text);
      if (language) buffer.setLanguage(language);
      buffer.guessSegmentProperties();
      shape(font, buffer, features);
    };
    return {
      name,
      isCff: cff !== undefined,
      weight: os2?.getUint16(4) ?? REGULAR,
      italicAngle: (post?.getInt32(4) ?? 0) / 0x10000,
      ascent: ascender / upem,
      descent: descender / upem,
      bounds: [36, 38, 40, 42].map((at) => head.getInt16(at) / upem),
      has: (codePoint) => Boolean(font.nominalGlyph(codePoint)),
      shape(codePoint, language) {
        fillBuffer(String.fromCodePoint(codePoint), language);
        if (buffer.getLength() !== 1) return null;
        const id = buffer.getGlyphInfos()[0].codepoint;
        const { xAdvance, xOffset, yOffset } = buffer.getGlyphPositions()[0];
        return id === 0 || xOffset !== 0 || yOffset !== 0 ? null : { id, advance: xAdvance / upem };
      },
      kernedWidthOf(text, language) {
        if (!isKernedByGpos) return null;
        fillBuffer(text, language, withoutLigatures);
        return buffer.getGlyphPositions().reduce((sum, { xAdvance }) => sum + xAdvance, 0) / upem;
      },
      advanceOf: (glyph) => font.glyphHAdvance(glyph) / upem,
      subset: (glyphs) => (file.stat().mtimeMs === mtimeMs ? this.#subsetter.subset(outlines, glyphs) : null),
    };
  }
}
