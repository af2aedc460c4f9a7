import { TA_BASELINE } from "../constants.js";

/** A picture in a story. It is immutable, and compared by identity. */
export interface Picture {
  /** Unique in this process. */
  readonly id: number;
  /** The bytes of an image file. */
  readonly data: Uint8Array;
  /** Found from the bytes; `application/octet-stream` if they are of no known kind. */
  readonly mimeType: string;
  /** The size to show, in HIMETRIC (0.01 mm). Never 0. */
  readonly width: number;
  readonly height: number;
  /** Under `TA_BASELINE`, how far the top is above the baseline, in HIMETRIC; 0 stands the picture on it. */
  readonly ascent: number;
  /** `TA_BASELINE`, `TA_TOP` or `TA_BOTTOM`. */
  readonly align: number;
  readonly altText: string;
}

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

let lastId = 0;

/** A picture of `data`, which it keeps. A size that is 0 or missing is the image's own, or follows the other side. */
export function createPicture(
  data: Uint8Array,
  options: Partial<Pick<Picture, "width" | "height" | "ascent" | "align" | "altText">> = {},
): Picture {
  const header = readImageHeader(data);
  const naturalWidth = (header.width || PLACEHOLDER_PIXELS) * HIMETRIC_PER_PIXEL;
  const naturalHeight = (header.height || PLACEHOLDER_PIXELS) * HIMETRIC_PER_PIXEL;
  const { width = 0, height = 0, ascent = 0, align = TA_BASELINE, altText = "" } = options;
  const scale = width / naturalWidth || height / naturalHeight || 1;
  return Object.freeze({
    id: ++lastId,
    data,
    mimeType: header.mimeType,
    width: Math.max(1, Math.round(width || naturalWidth * scale)),
    height: Math.max(1, Math.round(height || naturalHeight * scale)),
    ascent,
    align,
    altText,
  });
}
