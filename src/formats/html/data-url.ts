import { bytesOfBinary, toBase64 } from "../../model/base64.js";

/** The bytes that a `data:` URL holds; undefined for any other URL, or a damaged one. */
export function readDataUrl(url: string): Uint8Array | undefined {
  const header = /^\s*data:[^,]*,/i.exec(url)?.[0];
  if (!header) return undefined;
  const body = url.slice(header.length);
  // A URL spells in UTF-8 what is not ASCII, as the text of an SVG image may be.
  const ascii = body.replace(/\P{ASCII}+/gu, (text) => encodeURIComponent(text.replace(/\p{Cs}/gu, "\ufffd")));
  let binary = ascii.replace(/%([\da-f]{2})/gi, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16)));
  try {
    if (/;\s*base64\s*,$/i.test(header)) binary = atob(binary);
  } catch {
    return undefined;
  }
  return binary ? bytesOfBinary(binary) : undefined;
}

export function writeDataUrl(data: Uint8Array, mimeType: string): string {
  return `data:${mimeType};base64,${toBase64(data)}`;
}
