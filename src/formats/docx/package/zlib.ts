import { crc32 } from "./crc32.js";

/** Node's zlib, which is quicker than fflate. Asked for at each use, so that a bundle does not load it at start-up. */
export const nodeZlib = () => globalThis.process?.getBuiltinModule?.("zlib");

const GZIP_HEADER = [0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 0];
const GZIP_TRAILER_BYTES = 8;

/** Deflated data, with what it is said to come to. */
interface Deflated {
  readonly packed: Uint8Array;
  readonly checksum: number;
  readonly size: number;
}

/**
 * The content of all the entries, one after another; undefined outside Node, or unless every one matches its size and
 * its checksum. Starting zlib takes longer than inflating a small part, so they go in as the members of one gzip file.
 */
export function inflatedTogether(entries: readonly Deflated[]): Uint8Array | undefined {
  const zlib = nodeZlib();
  if (!zlib) return undefined;
  const overhead = GZIP_HEADER.length + GZIP_TRAILER_BYTES;
  const members = Buffer.allocUnsafe(entries.reduce((sum, { packed }) => sum + packed.length + overhead, 0));
  let at = 0;
  let total = 0;
  for (const { packed, checksum, size } of entries) {
    members.set(GZIP_HEADER, at);
    members.set(packed, at + GZIP_HEADER.length);
    at += packed.length + overhead;
    members.writeUInt32LE(checksum, at - 8);
    members.writeUInt32LE(size, at - 4);
    total += size;
  }
  try {
    const content = zlib.gunzipSync(members, { chunkSize: total + 64, maxOutputLength: total + 1 });
    return content.length === total ? content : undefined;
  } catch {
    return undefined;
  }
}

/** The spent streams that Node makes for each kind of call, to keep their shapes alive. */
export function idleStreams(): unknown[] {
  const zlib = nodeZlib();
  const emptyBlock = Uint8Array.of(3, 0);
  const options = { info: true, chunkSize: 64 };
  if (!zlib) return [];
  const member = Uint8Array.of(...GZIP_HEADER, ...emptyBlock, ...Array(GZIP_TRAILER_BYTES).fill(0));
  return [
    zlib.inflateRawSync(emptyBlock, options),
    zlib.deflateRawSync(emptyBlock, options),
    zlib.gunzipSync(member, options),
  ];
}

/** ZIP's checksum of `bytes`, going on from that of the bytes before. */
export function checksumOf(bytes: Uint8Array, before = 0): number {
  return bytes.length === 0 ? before : (nodeZlib()?.crc32 ?? crc32)(bytes, before);
}
