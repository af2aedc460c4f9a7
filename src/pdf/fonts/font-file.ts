// An OpenType file or collection on disk, of which only the tables that are asked for are read.

/** A stretch of a file. */
export interface Extent {
  readonly offset: number;
  readonly length: number;
}

export interface Table extends Extent {
  readonly tag: string;
}

const HEADER_LENGTH = 12;
const ENTRY_LENGTH = 16;
const TRUETYPE_VERSION = "\0\x01\0\0";
/** Far above any directory or table of names, so that a damaged length allocates little. */
const LONGEST_READ = 2 ** 20;

const padded = (length: number) => Math.ceil(length / 4) * 4;

/** The length of a font that has only these tables. */
export function fontLengthOf(tables: readonly Table[]): number {
  return tables.reduce((sum, { length }) => sum + ENTRY_LENGTH + padded(length), HEADER_LENGTH);
}

/** It stays open, and so can still be read once an upgrade has removed or replaced the file. Its methods may throw. */
export class FontFile {
  readonly #fs = process.getBuiltinModule("node:fs");
  readonly #descriptor: number;

  constructor(path: string) {
    this.#descriptor = this.#fs.openSync(path, "r");
  }

  close(): void {
    this.#fs.closeSync(this.#descriptor);
  }

  /** Its length, and when it was last written to. */
  stat(): { readonly size: number; readonly mtimeMs: number } {
    return this.#fs.fstatSync(this.#descriptor);
  }

  /** Fewer bytes if the file ends first. */
  read(offset: number, length: number): Buffer {
    const bytes = Buffer.allocUnsafe(Math.min(length, LONGEST_READ));
    return bytes.subarray(0, this.#fs.readSync(this.#descriptor, bytes, 0, bytes.length, offset));
  }

  /** Where each of its faces starts. */
  faces(): number[] {
    const header = this.read(0, HEADER_LENGTH);
    if (header.toString("latin1", 0, 4) !== "ttcf") return [0];
    const starts = this.read(HEADER_LENGTH, 4 * header.readUInt32BE(8));
    return Array.from({ length: starts.length / 4 }, (_, index) => starts.readUInt32BE(4 * index));
  }

  /** The tables of the face that starts at `face`. */
  tablesOf(face: number): Table[] {
    const entries = this.read(face + HEADER_LENGTH, ENTRY_LENGTH * this.read(face + 4, 2).readUInt16BE());
    const tables: Table[] = [];
    for (let at = 0; at < entries.length; at += ENTRY_LENGTH) {
      const tag = String.fromCharCode(entries[at], entries[at + 1], entries[at + 2], entries[at + 3]);
      tables.push({ tag, offset: entries.readUInt32BE(at + 8), length: entries.readUInt32BE(at + 12) });
    }
    return tables;
  }

  /**
   * Writes a font that has only these tables into `target`, which is `fontLengthOf(tables)` long. Where `skipped`
   * stretches of the file belong, which are in ascending order, `target` stays as it is.
   */
  extract(tables: readonly Table[], target: Buffer, skipped: readonly Extent[] = []): Buffer {
    let entry = HEADER_LENGTH;
    let start = HEADER_LENGTH + ENTRY_LENGTH * tables.length;
    target.fill(0, 0, start).write(tables.some(({ tag }) => tag === "CFF ") ? "OTTO" : TRUETYPE_VERSION, "latin1");
    target.writeUInt16BE(tables.length, 4);
    for (const { tag, offset, length } of tables) {
      target.write(tag, entry, "latin1");
      target.writeUInt32BE(start, entry + 8);
      target.writeUInt32BE(length, entry + 12);
      const end = offset + length;
      let from = offset;
      for (const gap of [...skipped, { offset: end, length: 0 }]) {
        if (gap.offset < from || gap.offset + gap.length > end) continue;
        this.#fs.readSync(this.#descriptor, target, start + from - offset, gap.offset - from, from);
        from = gap.offset + gap.length;
      }
      entry += ENTRY_LENGTH;
      start += padded(length);
    }
    return target;
  }
}
