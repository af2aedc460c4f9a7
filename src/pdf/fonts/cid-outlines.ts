// Where the glyphs are in a large font in the Compact Font Format (Adobe's Technical Note 5176).
import type { Extent, FontFile } from "./font-file.js";

// The operators of a font's top dictionary.
const CHARSET = 15;
const CHAR_STRINGS = 17;
const ESCAPE = 12;
const REGISTRY_AND_ORDERING = (ESCAPE << 8) | 30;
// The first bytes of operands.
const [SHORT, LONG, REAL, FIRST_SMALL, FIRST_MEDIUM] = [28, 29, 30, 32, 247];
const RANGES_FORMAT = 2;
/** Reading so many bytes more is quicker than starting another read. */
const LEAST_SKIPPED = 2 ** 14;

/** A list of byte strings. Reading one that is damaged throws. */
class Index {
  readonly count: number;
  /** In the file. */
  readonly end: number;
  readonly #offsets: Buffer;
  readonly #offsetSize: number;
  /** The offsets count from the byte before the data. */
  readonly #base: number;

  constructor(file: FontFile, start: number) {
    const header = file.read(start, 3);
    this.count = header.readUInt16BE();
    this.#offsetSize = header[2];
    this.#offsets = file.read(start + 3, (this.count + 1) * this.#offsetSize);
    this.#base = start + 2 + this.#offsets.length;
    this.end = this.startOf(this.count);
  }

  /** Where an item starts in the file, or from `count` on where the last one ends. */
  startOf(item: number): number {
    return this.#base + this.#offsets.readUIntBE(Math.min(item, this.count) * this.#offsetSize, this.#offsetSize);
  }
}

/** The last operand of each of a dictionary's operators, which is right only if it is an offset. */
function offsetsIn(dictionary: Buffer): Map<number, number> {
  const offsets = new Map<number, number>();
  for (let at = 0, operand = 0; at < dictionary.length; ) {
    const byte = dictionary[at++];
    if (byte >= FIRST_MEDIUM) operand = (byte - FIRST_MEDIUM) * 256 + dictionary[at++] + 108;
    else if (byte >= FIRST_SMALL) operand = byte - 139;
    else if (byte === REAL) while ((dictionary.readUInt8(at++) & 0xf) !== 0xf);
    else if (byte === SHORT || byte === LONG) {
      const size = byte === SHORT ? 2 : 4;
      operand = dictionary.readIntBE(at, size);
      at += size;
    } else offsets.set(byte === ESCAPE ? (byte << 8) | dictionary[at++] : byte, operand);
  }
  return offsets;
}

/**
 * The outlines of a font that names each glyph by its own number as a CID, as the Noto and Source Han fonts of East Asia
 * do. No outline of such a font draws another, and a subset's glyphs keep their CIDs when they are renumbered.
 */
export class CidOutlines {
  readonly #outlines: Index;

  private constructor(outlines: Index) {
    this.#outlines = outlines;
  }

  /** For the `CFF ` table at `offset`; null if it is of another kind of font. It throws if the table is damaged. */
  static in(file: FontFile, offset: number): CidOutlines | null {
    const names = new Index(file, offset + file.read(offset, 4).readUInt8(2));
    const tops = new Index(file, names.end);
    const top = offsetsIn(file.read(tops.startOf(0), tops.startOf(1) - tops.startOf(0)));
    const [charset, charStrings] = [top.get(CHARSET), top.get(CHAR_STRINGS)];
    if (!top.has(REGISTRY_AND_ORDERING) || !charset || !charStrings) return null;
    const outlines = new Index(file, offset + charStrings);
    // Glyph 0 is not listed, and a range is its first CID and how many follow that.
    const range = file.read(offset + charset, 5);
    const isOneRange =
      range[0] === RANGES_FORMAT && range.readUInt16BE(1) === 1 && range.readUInt16BE(3) >= outlines.count - 2;
    return isOneRange ? new CidOutlines(outlines) : null;
  }

  /** The long stretches of the file that a subset with these glyphs does without. Both lists are in ascending order. */
  unusedBy(glyphs: Iterable<number>): Extent[] {
    const outlines = this.#outlines;
    const unused: Extent[] = [];
    let offset = outlines.startOf(1);
    for (const glyph of [...glyphs, outlines.count]) {
      const length = outlines.startOf(glyph) - offset;
      if (length >= LEAST_SKIPPED) unused.push({ offset, length });
      offset = outlines.startOf(glyph + 1);
    }
    return unused;
  }
}
