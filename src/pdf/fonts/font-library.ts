// Installed fonts, opened with HarfBuzz.

import type * as HarfBuzz from "harfbuzzjs";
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
  advanceOf(glyph: number): number;
  /** A font file with only these glyphs; null if the font is damaged, or has been overwritten. */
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
    const { Blob, Face, Font, shape } = this.#harfBuzz;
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
    const buffer = this.#buffer;
    return {
      name,
      isCff: has("CFF "),
      weight: os2?.getUint16(4) ?? REGULAR,
      italicAngle: (post?.getInt32(4) ?? 0) / 0x10000,
      ascent: ascender / upem,
      descent: descender / upem,
      bounds: [36, 38, 40, 42].map((at) => head.getInt16(at) / upem),
      has: (codePoint) => Boolean(font.nominalGlyph(codePoint)),
      shape(codePoint, language) {
        buffer.reset();
        buffer.addText(String.fromCodePoint(codePoint));
        if (language) buffer.setLanguage(language);
        buffer.guessSegmentProperties();
        shape(font, buffer);
        if (buffer.getLength() !== 1) return null;
        const [{ codepoint: id }] = buffer.getGlyphInfos();
        const [{ xAdvance, xOffset, yOffset }] = buffer.getGlyphPositions();
        return id === 0 || xOffset !== 0 || yOffset !== 0 ? null : { id, advance: xAdvance / upem };
      },
      advanceOf: (glyph) => font.glyphHAdvance(glyph) / upem,
      subset: (glyphs) => (file.stat().mtimeMs === mtimeMs ? this.#subsetter.subset(file, embedded, glyphs) : null),
    };
  }
}
