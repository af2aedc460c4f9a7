// Reads entries of a ZIP archive piece by piece. fflate's own reader inflates a whole entry at once, or trusts the
// local headers, and neither can be paused or held to a limit.
import { Inflate, inflateSync } from "fflate/browser";
import { TomError } from "../../error.js";
import { pastLimit } from "../markup/limits.js";
import { crc32 } from "./crc32.js";

/** How much may be unpacked from one file. */
const MAX_UNPACKED_BYTES = 512 * 2 ** 20;
/** Inflating multiplies by at most 1032, so no piece that this gives is over 8 MiB. */
const PACKED_STEP = 8192;
/** Setting up a stream takes longer than inflating an entry of up to this size. */
const SMALL_ENTRY_BYTES = 1 << 17;
const ZIP64_MARK = 0xffffffff;

/** Asked for at each use, so that a bundle run in Node does not load it at start-up. */
const nodeZlib = () => globalThis.process?.getBuiltinModule?.("zlib");

export interface Entry {
  readonly name: string;
  readonly flags: number;
  readonly method: number;
  readonly checksum: number;
  readonly size: number;
  readonly packedSize: number;
  readonly offset: number;
}

export function damaged(reason: string): TomError {
  return new TomError("STG_E_DOCFILECORRUPT", `the Word file is damaged: ${reason}`);
}

/** Node's own is quicker. What it refuses goes to fflate, so that every platform reads the same files. */
function inflatedByNode(packed: Uint8Array, size: number): Uint8Array | undefined {
  try {
    return nodeZlib()?.inflateRawSync(packed, { chunkSize: size + 64, maxOutputLength: size + 1 });
  } catch {
    return undefined;
  }
}

/** Deflated data in pieces, which come to more than `size` if the data does. */
function* inflated(packed: Uint8Array, size: number, name: string): Generator<Uint8Array> {
  try {
    if (size <= SMALL_ENTRY_BYTES && packed.length <= 4 * PACKED_STEP) {
      return yield inflatedByNode(packed, size) ?? inflateSync(packed, { out: new Uint8Array(size + 1) });
    }
    const pieces: Uint8Array[] = [];
    const stream = new Inflate((piece) => void pieces.push(piece));
    for (let at = 0; at < packed.length; at += PACKED_STEP) {
      stream.push(packed.subarray(at, at + PACKED_STEP), at + PACKED_STEP >= packed.length);
      yield* pieces.splice(0);
    }
  } catch {
    throw damaged(`${name} cannot be unpacked`);
  }
}

export class Zip {
  /** Whether an entry that has been read does not match its checksum. */
  isAltered = false;
  readonly #bytes: Uint8Array;
  /** By name in lower case, as part names are compared. */
  readonly #entries = new Map<string, Entry>();
  #bytesLeft = MAX_UNPACKED_BYTES;

  constructor(bytes: Uint8Array) {
    this.#bytes = bytes;
    let end = bytes.length - 22;
    const earliest = Math.max(0, end - 0xffff);
    while (end >= earliest && this.#number(end, 4) !== 0x06054b50) end--;
    if (end < earliest) throw damaged("it is cut short, before its ZIP directory");
    const isZip64 = end >= 20 && this.#number(end - 20, 4) === 0x07064b50;
    let at = isZip64 ? this.#number(this.#number(end - 12, 8) + 48, 8) : this.#number(end + 16, 4);
    const decoder = new TextDecoder();
    while (this.#number(at, 4) === 0x02014b50) {
      const extras = at + 46 + this.#number(at + 28, 2);
      const extrasEnd = extras + this.#number(at + 30, 2);
      const name = decoder.decode(bytes.subarray(at + 46, extras)).replaceAll("\\", "/");
      let wide = extras;
      while (wide < extrasEnd && this.#number(wide, 2) !== 1) wide += 4 + this.#number(wide + 2, 2);
      const [size, packedSize, offset] = [24, 20, 42].map((field) => {
        if (this.#number(at + field, 4) !== ZIP64_MARK || wide >= extrasEnd) return this.#number(at + field, 4);
        wide += 8;
        return this.#number(wide - 4, 8);
      });
      const [flags, method, checksum] = [this.#number(at + 8, 2), this.#number(at + 10, 2), this.#number(at + 16, 4)];
      this.#entries.set(name.toLowerCase(), { name, flags, method, checksum, size, packedSize, offset });
      at = extrasEnd + this.#number(at + 32, 2);
    }
  }

  find(name: string): Entry | undefined {
    return this.#entries.get(name.toLowerCase());
  }

  /** An entry's content. It fails as soon as it outgrows the size that the directory gives. */
  *pieces({ name, flags, method, checksum, size, packedSize, offset }: Entry): Generator<Uint8Array> {
    if (flags & 1) throw new TomError("E_NOTIMPL", "the Word file is encrypted: save it again with no password");
    this.#bytesLeft -= size;
    if (this.#bytesLeft < 0) throw pastLimit(`a Word file may unpack to at most ${MAX_UNPACKED_BYTES / 2 ** 20} MiB`);
    if (method !== 0 && method !== 8) throw damaged(`${name} is packed by an unknown method`);
    if (this.#number(offset, 4) !== 0x04034b50) throw damaged(`${name} is not where the directory says`);
    const start = offset + 30 + this.#number(offset + 26, 2) + this.#number(offset + 28, 2);
    const packed = this.#bytes.subarray(start, start + packedSize);
    // Deflate adds little to any data. Much more is padding, which costs time that `size` does not count.
    if (packed.length > size * 2 + 1024) throw damaged(`${name} is not the size that the directory says`);
    let total = 0;
    let crc = 0;
    for (const piece of method === 0 ? [packed] : inflated(packed, size, name)) {
      total += piece.length;
      if (total > size) break;
      crc = (nodeZlib()?.crc32 ?? crc32)(piece, crc);
      yield piece;
      if (total === size) break;
    }
    if (total !== size) throw damaged(`${name} is not the size that the directory says`);
    this.isAltered ||= crc !== checksum;
  }

  read(entry: Entry): Uint8Array {
    const pieces = [...this.pieces(entry)];
    const whole = new Uint8Array(entry.size);
    let at = 0;
    for (const piece of pieces) {
      whole.set(piece, at);
      at += piece.length;
    }
    return whole;
  }

  /** A little-endian number. */
  #number(at: number, length: number): number {
    if (at + length > this.#bytes.length) throw damaged("its ZIP directory points outside it");
    let value = 0;
    for (let i = length - 1; i >= 0; i--) value = value * 256 + this.#bytes[at + i];
    return value;
  }
}
