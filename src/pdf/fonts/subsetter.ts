// HarfBuzz's subsetter, which its package ships as bare WebAssembly.

/** Every argument and result is a number or a pointer. */
type Exports = { readonly memory: WebAssembly.Memory } & Record<
  `hb_${string}` | "malloc" | "free" | "_initialize",
  (...values: number[]) => number
>;

const MEMORY_MODE_WRITABLE = 2;
const RETAIN_GIDS = 0x2;
const CFF_IDENTITY_CHARSET = 0x8000;
const TRUETYPE_VERSION = "\0\x01\0\0";

/** A font's tables by their tags, which must be in ASCII order. */
export type Tables = ReadonlyMap<string, Uint8Array>;

/** The subsetter's memory is fixed at 65 MiB, and it needs some to work in. */
export const LARGEST_FONT = 40 * 2 ** 20;

/** The length of a font file of these tables, each padded to four bytes. */
export function fileLengthOf(tables: Tables): number {
  return [...tables.values()].reduce((sum, { length }) => sum + 16 + ((length + 3) & ~3), 12);
}

function writeFontFile(file: Buffer, tables: Tables): void {
  let [entry, start] = [12, 12 + 16 * tables.size];
  file.fill(0, 0, start).write(tables.has("CFF ") ? "OTTO" : TRUETYPE_VERSION, "latin1");
  file.writeUInt16BE(tables.size, 4);
  for (const [tag, table] of tables) {
    file.write(tag, entry, "latin1");
    file.writeUInt32BE(start, entry + 8);
    file.writeUInt32BE(table.length, entry + 12);
    file.set(table, start);
    entry += 16;
    start += (table.length + 3) & ~3;
  }
}

export class Subsetter {
  readonly #wasm: Exports;

  private constructor(wasm: Exports) {
    this.#wasm = wasm;
    wasm._initialize();
  }

  static async load(): Promise<Subsetter> {
    const { resolve } = process.getBuiltinModule("node:module").createRequire(import.meta.url);
    const binary = process.getBuiltinModule("node:fs").readFileSync(resolve("harfbuzzjs/dist/harfbuzz-subset.wasm"));
    const { instance } = await WebAssembly.instantiate(binary);
    return new Subsetter(instance.exports as Exports);
  }

  /** A font file with only these glyphs, under their old numbers, which are also their CIDs. Null if it fails. */
  subset(tables: Tables, glyphs: Iterable<number>): Buffer | null {
    const wasm = this.#wasm;
    const length = fileLengthOf(tables);
    const address = wasm.malloc(length);
    if (address === 0) return null;
    writeFontFile(Buffer.from(wasm.memory.buffer, address, length), tables);
    const blob = wasm.hb_blob_create(address, length, MEMORY_MODE_WRITABLE, 0, 0);
    const face = wasm.hb_face_create(blob, 0);
    const subset = this.#subsetFace(face, glyphs);
    wasm.hb_face_destroy(face);
    wasm.hb_blob_destroy(blob);
    wasm.free(address);
    return subset;
  }

  #subsetFace(face: number, glyphs: Iterable<number>): Buffer | null {
    const wasm = this.#wasm;
    const input = wasm.hb_subset_input_create_or_fail();
    const kept = wasm.hb_subset_input_glyph_set(input);
    for (const glyph of glyphs) wasm.hb_set_add(kept, glyph);
    wasm.hb_subset_input_set_flags(input, RETAIN_GIDS | CFF_IDENTITY_CHARSET);
    const subset = wasm.hb_subset_or_fail(face, input);
    wasm.hb_subset_input_destroy(input);
    if (subset === 0) return null;
    const blob = wasm.hb_face_reference_blob(subset);
    const [address, length] = [wasm.hb_blob_get_data(blob, 0), wasm.hb_blob_get_length(blob)];
    const bytes = Buffer.from(new Uint8Array(wasm.memory.buffer, address, length));
    wasm.hb_blob_destroy(blob);
    wasm.hb_face_destroy(subset);
    return length > 0 ? bytes : null;
  }
}
