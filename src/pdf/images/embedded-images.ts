// The images of one PDF. Each is compressed on other threads, while later pages are drawn.
import type * as Canvas from "@napi-rs/canvas";
import type { PDFRef } from "pdf-lib";
import type { Objects, Resource } from "../objects.js";
import { readJpeg } from "./jpeg.js";
import { readPng } from "./png.js";
import { EncodedImage, type Samples, splitAlpha } from "./samples.js";

export type ImageSource = EncodedImage | Canvas.Image;

type Six = [a: number, b: number, c: number, d: number, e: number, f: number];

export interface EmbeddedImage extends Resource {
  /** Resolves to what adds the image to a PDF. */
  finish(): Promise<(objects: Objects) => PDFRef>;
}

/** For each of Exif's orientations, from a PDF's image, whose y is up, to the unit square as shown, whose y is down. */
const ORIENTATIONS: readonly Six[] = [
  [1, 0, 0, -1, 0, 1],
  [-1, 0, 0, -1, 1, 1],
  [-1, 0, 0, 1, 1, 0],
  [1, 0, 0, 1, 0, 0],
  [0, 1, -1, 0, 1, 0],
  [0, 1, 1, 0, 0, 0],
  [0, -1, 1, 0, 0, 1],
  [0, -1, -1, 0, 1, 1],
];
/** So many images are worked on at once. Each takes several times its pixels in memory. */
const LANES = 3;
/** One pixel in the grey of the box that stands for a picture that cannot be shown. */
const PLACEHOLDER = [0xf0, 0xf0, 0xf0, 0xff];

const READERS: Partial<Record<string, typeof readPng>> = { "image/png": readPng, "image/jpeg": readJpeg };

function decode({ Image, createCanvas }: typeof Canvas, file: Buffer): Canvas.Image | null {
  const image = Object.assign(new Image(), { src: file });
  // Only a pattern tells at once whether a file has pixels.
  return createCanvas(1, 1).getContext("2d").createPattern(image, "repeat") ? image : null;
}

/** A `txDecodePicture` for one PDF. It decodes only the files that a PDF cannot hold as they are. */
export function imageReader(canvas: typeof Canvas): (data: Uint8Array, mimeType: string) => ImageSource | null {
  // Pictures with the same bytes, such as a logo in several headers, are stored once.
  const sources = new Map<Uint8Array, ImageSource | null>();
  return (data, mimeType) => {
    const file = Buffer.from(data.buffer, data.byteOffset, data.length);
    if (!sources.has(data)) sources.set(data, READERS[mimeType]?.(file) ?? decode(canvas, file));
    return sources.get(data) ?? null;
  };
}

/** From a canvas's pixels. */
function samplesOf(bytes: Buffer, width: number, height: number): Promise<Samples> {
  return splitAlpha({ bytes, width, height, components: 3, isFiltered: false });
}

function addImage(objects: Objects, { width, height, color, alpha, components, palette, profile }: Samples): PDFRef {
  const shared = { Type: "XObject", Subtype: "Image", Width: width, Height: height };
  const device = components === 1 ? "DeviceGray" : "DeviceRGB";
  const base = profile ? ["ICCBased", objects.addDeflated(profile, { N: components, Alternate: device })] : device;
  const colors = palette && objects.raw(`<${Buffer.from(palette).toString("hex")}>`);
  return objects.addStream(color.bytes, {
    ...shared,
    ...color.entries,
    ColorSpace: palette ? ["Indexed", base, palette.length / 3 - 1, colors] : base,
    SMask: alpha && objects.addStream(alpha.bytes, { ...shared, ...alpha.entries, ColorSpace: "DeviceGray" }),
  });
}

export class EmbeddedImages {
  readonly all: EmbeddedImage[] = [];
  readonly #canvas: typeof Canvas;
  /** By source, then by the part's edges. */
  readonly #parts = new Map<ImageSource, Map<string, EmbeddedImage>>();
  readonly #lanes: Promise<unknown>[] = Array.from({ length: LANES }, () => Promise.resolve());

  constructor(canvas: typeof Canvas) {
    this.#canvas = canvas;
  }

  /**
   * The image that holds a part of `source`, and the matrix that puts it in its place among the source's pixels. What a
   * crop hides is not stored, since anybody could take it out of the PDF. Null if the part has no pixels.
   */
  partOf(source: ImageSource, [x, y, width, height]: readonly number[]): { image: Resource; placement: Six } | null {
    const [left, right] = edgesOf(x, width, source.width);
    const [top, bottom] = edgesOf(y, height, source.height);
    const [across, down] = [right - left, bottom - top];
    if (!(across > 0 && down > 0)) return null;
    const encoded = source instanceof EncodedImage && across === source.width && down === source.height ? source : null;
    const parts = this.#parts.get(source) ?? new Map<string, EmbeddedImage>();
    const key = `${left} ${top} ${right} ${bottom}`;
    const image =
      parts.get(key) ??
      this.#add(async () => (await encoded?.samples()) ?? this.#decode(source, left, top, across, down));
    this.#parts.set(source, parts.set(key, image));
    const [a, b, c, d, e, f] = ORIENTATIONS[(encoded?.orientation ?? 1) - 1];
    return { image, placement: [a * across, b * down, c * across, d * down, left + e * across, top + f * down] };
  }

  #add(encode: () => Promise<Samples>): EmbeddedImage {
    const lane = this.all.length % LANES;
    const samples = this.#lanes[lane].then(encode);
    // `finish` reports a failure.
    this.#lanes[lane] = samples.catch(() => {});
    const finish = () => samples.then((encoded) => (objects: Objects) => addImage(objects, encoded));
    const image = { name: `I${this.all.length}`, category: "XObject", finish } as const;
    this.all.push(image);
    return image;
  }

  async #decode(source: ImageSource, left: number, top: number, width: number, height: number): Promise<Samples> {
    const { createCanvas, loadImage } = this.#canvas;
    const image = source instanceof EncodedImage ? await loadImage(source.file).catch(() => null) : source;
    if (!image) return samplesOf(Buffer.from(PLACEHOLDER), 1, 1);
    const context = createCanvas(width, height).getContext("2d");
    context.drawImage(image, -left, -top);
    const { data } = context.getImageData(0, 0, width, height);
    return samplesOf(Buffer.from(data.buffer, data.byteOffset, data.length), width, height);
  }
}

/** The whole pixels that a part covers along one side, of which there is at least one unless it misses the image. */
function edgesOf(start: number, length: number, size: number): [number, number] {
  const first = Math.max(0, Math.round(start));
  const last = Math.min(size, Math.round(start + length));
  return first === last ? [Math.max(0, Math.floor(start)), Math.min(size, Math.ceil(start + length))] : [first, last];
}
