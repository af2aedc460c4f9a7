// Bytes that come in pieces.

export function byteCount(pieces: Iterable<Uint8Array>): number {
  let count = 0;
  for (const piece of pieces) count += piece.length;
  return count;
}

/** Copies pieces of `length` bytes in all into one array, each before the next is asked for. */
export function gatherBytes(pieces: Iterable<Uint8Array>, length: number): Uint8Array {
  const bytes = new Uint8Array(length);
  let at = 0;
  for (const piece of pieces) {
    bytes.set(piece, at);
    at += piece.length;
  }
  return bytes;
}

/** The parts, one after another. */
export function joinBytes(parts: readonly Uint8Array[]): Uint8Array {
  return gatherBytes(parts, byteCount(parts));
}
