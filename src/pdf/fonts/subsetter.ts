// HarfBuzz's subsetter, which its package ships as bare WebAssembly.
import type { CidOutlines } from "./cid-outlines.js";
import { type FontFile, fontLengthOf, type Table } from "./font-file.js";

/** Every argument and result is a number or a pointer. */
type Exports = { readonly memory: WebAssembly.Memory } & Record<
  `hb_${string}` | "malloc" | "free" | "_initialize",
  (...values: number[]) => number
>;

const MEMORY_MODE_WRITABLE = 2;
const RETAIN_GIDS = 0x2;
const DESUBROUTINIZE = 0x4;
const CFF_IDENTITY_CHARSET = 0x8000;

/** The subsetter's memory is fixed at 65 MiB, and it needs some to work in. */
export const LARGEST_FONT = 40 * 2 ** 20;
export const MOST_IN_SUBSET = 8192;

/** What a font's subsets are made from. */
export interface Outlines {
  readonly file: FontFile;
  readonly tables: readonly Table[];
  readonly byCid: CidOutlines | null;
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

  /** A font file with only these glyphs, which are in ascending order. Their numbers are their CIDs. Null if it fails. */
  subset({ file, tables, byCid }: Outlines, glyphs: Iterable<number>): Buffer | null {
    const wasm = this.#wasm;
    const length = fontLengthOf(tables);
    const address = wasm.malloc(length);
    if (address === 0) return null;
    try {
      file.extract(tables, Buffer.from(wasm.memory.buffer, address, length), byCid?.unusedBy(glyphs));
      const blob = wasm.hb_blob_create(address, length, MEMORY_MODE_WRITABLE, 0, 0);
      const face = wasm.hb_face_create(blob, 0);
      // Finding the subroutines that glyphs share takes longer than spelling them out, and far more memory.
      const flags = DESUBROUTINIZE | (byCid ? 0 : RETAIN_GIDS | CFF_IDENTITY_CHARSET);
      const subset = this.#subsetFace(face, glyphs, flags);
      wasm.hb_face_destroy(face);
      wasm.hb_blob_destroy(blob);
      return subset;
    } finally {
      wasm.free(address);
    }
  }

  #subsetFace(face: number, glyphs: Iterable<number>, flags: number): Buffer | null {
    const wasm = this.#wasm;
    const input = wasm.hb_subset_input_create_or_fail();
    const kept = wasm.hb_subset_input_glyph_set(input);
    for (const glyph of glyphs) wasm.hb_set_add(kept, glyph);
    wasm.hb_subset_input_set_flags(input, flags);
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
