/** Few enough for the arguments of a call, and a multiple of 3, so that the pieces' Base64 can be joined. */
const BYTES_PER_PIECE = 3 * 4096;

export function toBase64(bytes: Uint8Array): string {
  let text = "";
  for (let at = 0; at < bytes.length; at += BYTES_PER_PIECE) {
    text += btoa(Reflect.apply(String.fromCharCode, null, bytes.subarray(at, at + BYTES_PER_PIECE)));
  }
  return text;
}

/** The bytes of a string such as `atob` gives. */
export function bytesOfBinary(binary: string): Uint8Array {
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
  return bytes;
}
