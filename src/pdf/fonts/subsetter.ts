// HarfBuzz's subsetter, which its package ships as bare WebAssembly.
import { type FontFile, fontLengthOf, type Table } from "./font-file.js";

/** Every argument and result is a number or a pointer. */
type Exports = { readonly memory: WebAssembly.Memory } & Record<
  `hb_${string}` | "malloc" | "free" | "_initialize",
  (...values: number[]) => number
>;

const MEMORY_MODE_WRITABLE = 2;
const RETAIN_GIDS = 0x2;
const CFF_IDENTITY_CHARSET = 0x8000;

/** The subsetter's memory is fixed at 65 MiB, and it needs some to work in. */
export const LARGEST_FONT = 40 * 2 ** 20;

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
  subset(file: FontFile, tables: readonly Table[], glyphs: Iterable<number>): Buffer | null {
    const wasm = this.#wasm;
    const length = fontLengthOf(tables);
    const address = wasm.malloc(length);
    if (address === 0) return null;
    try {
      file.extract(tables, Buffer.from(wasm.memory.buffer, address, length));
      const blob = wasm.hb_blob_create(address, length, MEMORY_MODE_WRITABLE, 0, 0);
      const face = wasm.hb_face_create(blob, 0);
      const subset = this.#subsetFace(face, glyphs);
      wasm.hb_face_destroy(face);
      wasm.hb_blob_destroy(blob);
      return subset;
    } finally {
      wasm.free(address);
    }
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
