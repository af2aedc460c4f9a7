import { clamp } from "../numbers.js";
import { BLANK_OBJECT, type Picture } from "./inline-object.js";
import { MAX_OBJECT_SIDE } from "./limits.js";

/** What an image file's header says. The size is in pixels, 0 if unknown. */
export interface ImageHeader {
  mimeType: string;
  width: number;
  height: number;
}

export const HIMETRIC_PER_PIXEL = 2540 / 96;
/** The size of a picture whose bytes give none, in pixels. */
const PLACEHOLDER_PIXELS = 32;

function jpegSize(view: DataView): [number, number] {
  for (let at = 2; view.getUint8(at) === 0xff; ) {
    const marker = view.getUint8(at + 1);
    const startsFrame = marker >= 0xc0 && marker <= 0xcf && marker !== 0xc4 && marker !== 0xc8 && marker !== 0xcc;
    if (startsFrame) return [view.getUint16(at + 7), view.getUint16(at + 5)];
    at += marker === 0xff ? 1 : 2 + view.getUint16(at + 2);
  }
  return [0, 0];
}

function webpSize(view: DataView): [number, number] {
  const variant = String.fromCharCode(view.getUint8(15));
  if (variant === "X") return [(view.getUint32(24, true) & 0xffffff) + 1, (view.getUint32(26, true) >>> 8) + 1];
  if (variant === " ") return [view.getUint16(26, true) & 0x3fff, view.getUint16(28, true) & 0x3fff];
  const bits = view.getUint32(21, true);
  return [(bits & 0x3fff) + 1, ((bits >> 14) & 0x3fff) + 1];
}

function emfSize(view: DataView): [number, number] {
  const side = (at: number) => Math.round((view.getInt32(at + 8, true) - view.getInt32(at, true)) / HIMETRIC_PER_PIXEL);
  return [side(24), side(28)];
}

type ImageKind = [mimeType: string, offset: number, signature: string, size?: (view: DataView) => [number, number]];

const IMAGE_KINDS: ImageKind[] = [
  ["image/png", 0, "\x89PNG", (view) => [view.getUint32(16), view.getUint32(20)]],
  ["image/jpeg", 0, "\xff\xd8\xff", jpegSize],
  ["image/gif", 0, "GIF8", (view) => [view.getUint16(6, true), view.getUint16(8, true)]],
  ["image/webp", 8, "WEBPVP8", webpSize],
  ["image/bmp", 0, "BM", (view) => [view.getInt32(18, true), Math.abs(view.getInt32(22, true))]],
  ["image/emf", 40, " EMF", emfSize],
  ["image/wmf", 0, "\xd7\xcd\xc6\x9a"],
  ["image/wmf", 0, "\x01\0\x09\0"],
  ["image/tiff", 0, "II*\0"],
  ["image/tiff", 0, "MM\0*"],
];

/** Reads the kind and size of an image from its first bytes. It never throws. */
export function readImageHeader(data: Uint8Array): ImageHeader {
  const kind = IMAGE_KINDS.find(([, at, signature]) =>
    [...signature].every((c, i) => data[at + i] === c.charCodeAt(0)),
  );
  const header = { mimeType: kind?.[0] ?? "application/octet-stream", width: 0, height: 0 };
  try {
    const [width, height] = kind?.[3]?.(new DataView(data.buffer, data.byteOffset, data.length)) ?? [0, 0];
    return width > 0 && height > 0 ? { ...header, width, height } : header;
  } catch {
    // The file ends inside its header.
    return header;
  }
}

/** A picture of `data`, which it keeps. A size that is 0 or missing is the image's own, or follows the other side. */
export function createPicture(
  data: Uint8Array,
  options: Partial<Omit<Picture, "kind" | "data" | "mimeType" | "stories">> = {},
): Picture {
  const header = readImageHeader(data);
  const naturalWidth = (header.width || PLACEHOLDER_PIXELS) * HIMETRIC_PER_PIXEL;
  const naturalHeight = (header.height || PLACEHOLDER_PIXELS) * HIMETRIC_PER_PIXEL;
  const { width = 0, height = 0 } = options;
  const scale = width / naturalWidth || height / naturalHeight || 1;
  const side = (size: number): number => clamp(Math.round(size), 1, MAX_OBJECT_SIDE);
  return Object.freeze({
    ...BLANK_OBJECT,
    kind: "picture",
    crop: null,
    ...Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined)),
    data,
    mimeType: header.mimeType,
    width: side(width || naturalWidth * scale),
    height: side(height || naturalHeight * scale),
  });
}
