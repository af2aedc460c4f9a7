// A font in one PDF: the glyphs that it shows there, and the text that each stands for.

import type { PDFRef } from "pdf-lib";
import { TomError } from "../../index.js";
import { deflate, hexOf, type Objects, type Resource, utf16Hex } from "../objects.js";
import type { FontProgram } from "./font-library.js";
import { MOST_IN_SUBSET } from "./subsetter.js";
import type { Glyph } from "./type-style.js";

/** A PDF gives a font's lengths in thousandths of an em. */
export const UNITS_PER_EM = 1000;
const MOST_IN_CMAP_BLOCK = 100;
/** Starting zlib for fewer bytes than this is not worth what it saves. */
const LEAST_DEFLATED = 1024;
const SYMBOLIC = 4;
const ITALIC = 64;
/** A descriptor must give the width of stems, which a font file does not. Readers use it only for a missing font. */
const STEM_WIDTH_PER_WEIGHT = 0.2;

function unitsOf(ems: number): number {
  return Math.round(ems * UNITS_PER_EM * 100) / 100;
}

/** The entries of a CMap for glyphs in ascending order. Only the last byte may change within one, on either side. */
function rangesOf(glyphs: Uint16Array, characters: ReadonlyMap<number, string>): string[] {
  const pointOf = (index: number) => characters.get(glyphs[index])?.codePointAt(0) as number;
  const ranges: string[] = [];
  for (let first = 0, next = 1; first < glyphs.length; first = next++) {
    const point = pointOf(first);
    const end = Math.min(glyphs.length, first + 0x100 - Math.max(glyphs[first] & 0xff, point & 0xff));
    while (next < end && glyphs[next] === glyphs[next - 1] + 1 && pointOf(next) === point + next - first) next++;
    ranges.push(`<${hexOf(glyphs[first])}><${hexOf(glyphs[next - 1])}><${utf16Hex(String.fromCodePoint(point))}>`);
  }
  return ranges;
}

/** The CMap that leads from glyphs back to text. */
function unicodeMapOf(ranges: readonly string[]): string {
  let blocks = "";
  for (let from = 0; from < ranges.length; from += MOST_IN_CMAP_BLOCK) {
    const block = ranges.slice(from, from + MOST_IN_CMAP_BLOCK);
    blocks += `${block.length} beginbfrange\n${block.join("\n")}\nendbfrange\n`;
  }
  return [
    "/CIDInit /ProcSet findresource begin 12 dict begin begincmap",
    "/CIDSystemInfo << /Registry (Adobe) /Ordering (UCS) /Supplement 0 >> def",
    "/CMapName /Adobe-Identity-UCS def /CMapType 2 def",
    "1 begincodespacerange <0000> <ffff> endcodespacerange",
    `${blocks}endcmap CMapName currentdict /CMap defineresource pop end end`,
  ].join("\n");
}

function tableOf(font: Buffer, tag: string): Buffer {
  let at = 12;
  while (font.toString("latin1", at, at + 4) !== tag) at += 16;
  const start = font.readUInt32BE(at + 8);
  return font.subarray(start, start + font.readUInt32BE(at + 12));
}

/** The six capitals that tell one subset of a font from another, also when PDFs are merged. */
function subsetTagOf(glyphs: Uint16Array): string {
  let checksum = process.getBuiltinModule("node:zlib").crc32(glyphs);
  let tag = "";
  for (; tag.length < 6; checksum = Math.floor(checksum / 26)) tag += String.fromCharCode(65 + (checksum % 26));
  return tag;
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

  /** Whether so many more glyphs could make its subset too large. */
  lacksRoomFor(count: number): boolean {
    return this.#characters.size + count > MOST_IN_SUBSET;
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
    const glyphs = Uint16Array.from(this.#characters.keys()).sort();
    const subset = program.subset(glyphs);
    if (!subset)
      throw new TomError(
        "E_FAIL",
        `the font ${program.name} is damaged or has been overwritten, and cannot be embedded`,
      );
    const unicodeMap = Buffer.from(unicodeMapOf(rangesOf(glyphs, this.#characters)));
    const [file, deflatedMap] = await Promise.all([
      deflate(isCff ? tableOf(subset, "CFF ") : subset),
      unicodeMap.length < LEAST_DEFLATED ? null : deflate(unicodeMap),
    ]);
    const widths = glyphs.reduce((list, glyph) => `${list}${glyph}[${unitsOf(program.advanceOf(glyph))}]`, "");
    return (objects) => {
      const name = objects.name(`${subsetTagOf(glyphs)}+${program.name}`);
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
        W: objects.raw(`[${widths}]`),
      });
      return objects.add({
        Type: "Font",
        Subtype: "Type0",
        BaseFont: name,
        Encoding: "Identity-H",
        DescendantFonts: [descendant],
        ToUnicode: deflatedMap ? objects.addDeflated(deflatedMap) : objects.addStream(unicodeMap, {}),
      });
    };
  }
}
