// A font in one PDF: the glyphs that it shows there, and the text that each stands for.
import type { PDFRef } from "pdf-lib";
import { TomError } from "../../index.js";
import { deflate, type Objects, type Resource, utf16Hex } from "../objects.js";
import type { FontProgram } from "./font-library.js";
import type { Glyph } from "./type-style.js";

/** A PDF gives a font's lengths in thousandths of an em. */
export const UNITS_PER_EM = 1000;
const MOST_IN_CMAP_BLOCK = 100;
const SYMBOLIC = 4;
const ITALIC = 64;
/** A descriptor must give the width of stems, which a font file does not. Readers use it only for a missing font. */
const STEM_WIDTH_PER_WEIGHT = 0.2;

function unitsOf(ems: number): number {
  return Math.round(ems * UNITS_PER_EM * 100) / 100;
}

/** The CMap that leads from glyphs back to text. */
function unicodeMapOf(characters: readonly (readonly [glyph: number, character: string])[]): string {
  const blocks: string[] = [];
  for (let from = 0; from < characters.length; from += MOST_IN_CMAP_BLOCK) {
    const lines = characters
      .slice(from, from + MOST_IN_CMAP_BLOCK)
      .map(([glyph, character]) => `<${glyph.toString(16).padStart(4, "0")}> <${utf16Hex(character)}>`);
    blocks.push(`${lines.length} beginbfchar`, ...lines, "endbfchar");
  }
  return [
    "/CIDInit /ProcSet findresource begin 12 dict begin begincmap",
    "/CIDSystemInfo << /Registry (Adobe) /Ordering (UCS) /Supplement 0 >> def",
    "/CMapName /Adobe-Identity-UCS def /CMapType 2 def",
    "1 begincodespacerange <0000> <ffff> endcodespacerange",
    ...blocks,
    "endcmap CMapName currentdict /CMap defineresource pop end end",
  ].join("\n");
}

function tableOf(font: Buffer, tag: string): Buffer {
  let at = 12;
  while (font.toString("latin1", at, at + 4) !== tag) at += 16;
  const start = font.readUInt32BE(at + 8);
  return font.subarray(start, start + font.readUInt32BE(at + 12));
}

/** The six capitals that tell one subset of a font from another, also when PDFs are merged. */
function subsetTagOf(glyphs: readonly number[]): string {
  const digest = process.getBuiltinModule("node:crypto").createHash("sha256").update(Uint16Array.from(glyphs)).digest();
  return String.fromCharCode(...digest.subarray(0, 6).map((byte) => 65 + (byte % 26)));
}

export class EmbeddedFont implements Resource {
  readonly name: string;
  readonly category = "Font";
  readonly #program: FontProgram;
  readonly #characters = new Map<number, string>();

  constructor(name: string, program: FontProgram) {
    this.name = name;
    this.#program = program;
  }

  /** Keeps a glyph in the subset. False if it already stands for another character, as a hyphen may for a minus. */
  use(glyph: Glyph): boolean {
    return glyph.keptBy === this || this.#keep(glyph);
  }

  #keep(glyph: Glyph): boolean {
    // Spaces of several kinds share a glyph, and somebody who searches types the plain one.
    const text = /[\xa0\u2000-\u200a\u202f\u205f]/.test(glyph.character) ? " " : glyph.character;
    if ((this.#characters.get(glyph.id) ?? text) !== text) return false;
    this.#characters.set(glyph.id, text);
    glyph.keptBy = this;
    return true;
  }

  /** Call it once all the pages are drawn. It starts to compress, and returns what adds the font to a PDF. */
  async finish(): Promise<(objects: Objects) => PDFRef> {
    const program = this.#program;
    const { isCff, italicAngle } = program;
    const characters = [...this.#characters].sort(([a], [b]) => a - b);
    const glyphs = characters.map(([glyph]) => glyph);
    const subset = program.subset(glyphs);
    if (!subset)
      throw new TomError(
        "E_FAIL",
        `the font ${program.name} is damaged or has been overwritten, and cannot be embedded`,
      );
    const [file, unicodeMap] = await Promise.all([
      deflate(isCff ? tableOf(subset, "CFF ") : subset),
      deflate(Buffer.from(unicodeMapOf(characters))),
    ]);
    const widths = glyphs.map((glyph) => `${glyph}[${unitsOf(program.advanceOf(glyph))}]`);
    return (objects) => {
      const name = objects.rareName(`${subsetTagOf(glyphs)}+${program.name}`);
      const descriptor = objects.add({
        Type: "FontDescriptor",
        FontName: name,
        Flags: SYMBOLIC | (italicAngle ? ITALIC : 0),
        FontBBox: objects.numbers(...program.bounds.map(unitsOf)),
        ItalicAngle: italicAngle,
        Ascent: unitsOf(program.ascent),
        Descent: unitsOf(program.descent),
        CapHeight: unitsOf(program.ascent),
        StemV: program.weight * STEM_WIDTH_PER_WEIGHT,
        ...(isCff
          ? { FontFile3: objects.addDeflated(file, { Subtype: "CIDFontType0C" }) }
          : { FontFile2: objects.addDeflated(file, { Length1: subset.length }) }),
      });
      const descendant = objects.add({
        Type: "Font",
        Subtype: isCff ? "CIDFontType0" : "CIDFontType2",
        BaseFont: name,
        CIDSystemInfo: objects.raw("<< /Registry (Adobe) /Ordering (Identity) /Supplement 0 >>"),
        CIDToGIDMap: isCff ? undefined : "Identity",
        FontDescriptor: descriptor,
        W: objects.raw(`[${widths.join("")}]`),
      });
      return objects.add({
        Type: "Font",
        Subtype: "Type0",
        BaseFont: name,
        Encoding: "Identity-H",
        DescendantFonts: [descendant],
        ToUnicode: objects.addDeflated(unicodeMap),
      });
    };
  }
}
