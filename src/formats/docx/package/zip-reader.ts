// Reads entries of a ZIP archive piece by piece. fflate's own reader inflates a whole entry at once, or trusts the
// local headers, and neither can be paused or held to a limit.
import { Inflate, inflateSync } from "fflate/browser";
import { TomError } from "../../../error.js";
import { gatherBytes } from "../../bytes.js";
import { pastLimit } from "../../markup/limits.js";
import { damaged } from "../errors.js";
import { Bytes } from "../xml/bytes.js";
import { checksumOf, inflatedTogether, nodeZlib } from "./zlib.js";

/** How much may be unpacked from one file. */
const MAX_UNPACKED_BYTES = 512 * 2 ** 20;
/** Inflating multiplies by at most 1032, so no piece that this gives is over 8 MiB. */
const PACKED_STEP = 8192;
/** Setting up fflate's stream takes longer than inflating an entry of up to this size. */
const SMALL_ENTRY_BYTES = 1 << 17;
/** Node inflates an entry of up to this size in one step of a few milliseconds. */
const NODE_ENTRY_BYTES = 1 << 23;
const AHEAD_ENTRY_BYTES = 1 << 16;
const MAX_AHEAD_ENTRIES = 48;
const ZIP64_MARK = 0xffffffff;

export const STORED = 0;
export const DEFLATED = 8;

/** An entry as the archive holds it. */
export type ZipEntry = {
  readonly name: string;
  readonly method: number;
  readonly checksum: number;
  readonly size: number;
  readonly packed: Uint8Array;
};

/** What Node refuses goes to fflate, so that every platform reads the same files. */
function inflatedByNode(packed: Uint8Array, size: number): Uint8Array | undefined {
  try {
    return nodeZlib()?.inflateRawSync(packed, { chunkSize: size + 64, maxOutputLength: size + 1 });
  } catch {
    return undefined;
  }
}

/** Deflated data in pieces, which come to more than `size` if the data does. */
function* inflated({ packed, size, name }: ZipEntry): Generator<Uint8Array> {
  const whole = size <= NODE_ENTRY_BYTES && inflatedByNode(packed, size);
  if (whole) return yield whole;
  try {
    if (size <= SMALL_ENTRY_BYTES && packed.length <= 4 * PACKED_STEP) {
      return yield inflateSync(packed, { out: new Uint8Array(size + 1) });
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

/** A little-endian number. */
function numberAt(view: DataView, at: number, length: 2 | 4 | 8): number {
  if (at + length > view.byteLength) throw damaged("its ZIP directory points outside it");
  if (length === 2) return view.getUint16(at, true);
  return view.getUint32(at, true) + (length === 8 ? view.getUint32(at + 4, true) * 2 ** 32 : 0);
}

/** The entries of an archive, each with its own copy of its bytes, and the names of those that are not in it. */
export function readEntries(bytes: Uint8Array): { entries: ZipEntry[]; misplaced: string[] } {
  const archive = new Bytes(bytes);
  const { view } = archive;
  let end = bytes.length - 22;
  const earliest = Math.max(0, end - 0xffff);
  while (end >= earliest && numberAt(view, end, 4) !== 0x06054b50) end--;
  if (end < earliest) throw damaged("it is cut short, before its ZIP directory");
  const isZip64 = end >= 20 && numberAt(view, end - 20, 4) === 0x07064b50;
  let at = isZip64 ? numberAt(view, numberAt(view, end - 12, 8) + 48, 8) : numberAt(view, end + 16, 4);
  const entries: ZipEntry[] = [];
  const misplaced: string[] = [];
  let packedBytes = 0;
  while (numberAt(view, at, 4) === 0x02014b50) {
    const extras = at + 46 + numberAt(view, at + 28, 2);
    const extrasEnd = extras + numberAt(view, at + 30, 2);
    if (extras > bytes.length) throw damaged("its ZIP directory points outside it");
    const name = archive.text(at + 46, extras).replaceAll("\\", "/");
    let wide = extras;
    while (wide < extrasEnd && numberAt(view, wide, 2) !== 1) wide += 4 + numberAt(view, wide + 2, 2);
    const fields = [numberAt(view, at + 24, 4), numberAt(view, at + 20, 4), numberAt(view, at + 42, 4)];
    for (let i = 0; i < fields.length && wide < extrasEnd; i++) {
      if (fields[i] !== ZIP64_MARK) continue;
      fields[i] = numberAt(view, wide + 4, 8);
      wide += 8;
    }
    const [size, packedSize, offset] = fields;
    if (numberAt(view, at + 8, 2) & 1)
      throw new TomError("E_NOTIMPL", "the Word file is encrypted: save it again with no password");
    if (size > MAX_UNPACKED_BYTES) throw unpacksTooFar();
    if (offset + 30 > bytes.length || numberAt(view, offset, 4) !== 0x04034b50) misplaced.push(name);
    else {
      const start = offset + 30 + numberAt(view, offset + 26, 2) + numberAt(view, offset + 28, 2);
      const packed = archive.array.slice(start, start + packedSize);
      packedBytes += packed.length;
      if (packedBytes > bytes.length) throw damaged("its entries overlap");
      entries.push({ name, method: numberAt(view, at + 10, 2), checksum: numberAt(view, at + 16, 4), size, packed });
    }
    at = extrasEnd + numberAt(view, at + 32, 2);
  }
  return { entries, misplaced };
}

function unpacksTooFar(): TomError {
  return pastLimit(`a Word file may unpack to at most ${MAX_UNPACKED_BYTES / 2 ** 20} MiB`);
}

/** Unpacks the entries of one file, within the limit on their total size. */
export class Unpacker {
  /** Whether an entry that has been read does not match its checksum. */
  isAltered = false;
  #bytesLeft = MAX_UNPACKED_BYTES;
  /** The content of the entries that have been unpacked ahead and not yet read, by their packed bytes. */
  readonly #ahead = new Map<Uint8Array, Uint8Array>();

  /** Unpacks at one go the small ones of some entries that are likely to be read. */
  unpackAhead(likely: readonly ZipEntry[]): void {
    const entries = likely
      .filter(({ method, size, packed }) => method === DEFLATED && size <= AHEAD_ENTRY_BYTES && packed.length < size)
      .slice(0, MAX_AHEAD_ENTRIES);
    const content = entries.length > 1 ? inflatedTogether(entries) : undefined;
    let at = 0;
    for (const { packed, size } of content ? entries : []) {
      this.#ahead.set(packed, (content as Uint8Array).subarray(at, at + size));
      at += size;
    }
  }

  /** An entry's content. It fails as soon as it outgrows the size that the directory gives. */
  *pieces(entry: ZipEntry): Generator<Uint8Array> {
    const { name, method, checksum, size, packed } = entry;
    this.#bytesLeft -= size;
    if (this.#bytesLeft < 0) throw unpacksTooFar();
    if (method !== STORED && method !== DEFLATED) throw damaged(`${name} is packed by an unknown method`);
    // Deflate adds little to any data. Much more is padding, which costs time that `size` does not count.
    if (packed.length > size * 2 + 1024) throw damaged(`${name} is not the size that the directory says`);
    const ahead = this.#ahead.get(packed);
    if (ahead && this.#ahead.delete(packed)) return yield ahead;
    let total = 0;
    let crc = 0;
    for (const piece of method === STORED ? [packed] : inflated(entry)) {
      total += piece.length;
      if (total > size) break;
      crc = checksumOf(piece, crc);
      if (total === size) this.isAltered ||= crc !== checksum;
      if (piece.length > 0) yield piece;
      if (total === size) break;
    }
    if (total !== size) throw damaged(`${name} is not the size that the directory says`);
  }

  read(entry: ZipEntry): Uint8Array {
    const pieces = [...this.pieces(entry)];
    return pieces[0] === entry.packed ? entry.packed : gatherBytes(pieces, entry.size);
  }
}
