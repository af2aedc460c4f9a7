// An image as a PDF stores it.
import { deflate, type Entries } from "../objects.js";

/** A compressed stream of samples, and the entries that tell how to decode it. */
export interface Plane {
  readonly bytes: Uint8Array;
  readonly entries: Entries;
}

export interface Samples {
  readonly width: number;
  readonly height: number;
  readonly color: Plane;
  readonly alpha?: Plane;
  readonly components: 1 | 3;
  /** Red, green and blue for each value, if the samples are indices. */
  readonly palette?: Uint8Array;
  /** A deflated ICC profile. */
  readonly profile?: Uint8Array;
}

/** An image file that a PDF can hold without its pixels being decoded. */
export class EncodedImage {
  readonly file: Uint8Array;
  /** As it is shown, after its `orientation`. */
  readonly width: number;
  readonly height: number;
  /** From 1 to 8, as in Exif. */
  readonly orientation: number;
  /** Resolves to null if the file proves damaged. */
  readonly samples: () => Promise<Samples | null>;

  constructor(file: Uint8Array, width: number, height: number, samples: EncodedImage["samples"], orientation = 1) {
    this.file = file;
    [this.width, this.height] = orientation > 4 ? [height, width] : [width, height];
    this.orientation = orientation;
    this.samples = samples;
  }
}

/** PNG's filters, with one named at the start of each row. */
const PNG_PREDICTOR = 15;
const UNFILTERED = { Filter: "FlateDecode", BitsPerComponent: 8 };

/** The plane of deflated rows that are filtered as a PNG's are. */
export function pngPlane(bytes: Uint8Array, width: number, components: number, depth = 8): Plane {
  const DecodeParms = { Predictor: PNG_PREDICTOR, Colors: components, BitsPerComponent: depth, Columns: width };
  return { bytes, entries: { Filter: "FlateDecode", BitsPerComponent: depth, DecodeParms } };
}

/** For each filter, what the alpha of an opaque row's first pixel and of the others becomes. */
const OPAQUE_TOP_ROW = [
  [255, 255],
  [255, 0],
  [255, 255],
  [255, 128],
  [255, 0],
];
const OPAQUE_ROW = [
  [255, 255],
  [255, 0],
  [0, 0],
  [128, 0],
  [0, 0],
];

/** Rows of pixels whose last channel is alpha. A filtered row, as a PNG's is, starts with a byte that names its filter. */
export interface AlphaRows {
  readonly bytes: Buffer;
  readonly width: number;
  readonly height: number;
  readonly components: 1 | 3;
  readonly isFiltered: boolean;
}

/** Whether the alpha of every pixel is 255, given the rows of that channel alone. */
function isOpaque(alpha: Buffer, { width, isFiltered }: AlphaRows): boolean {
  // Bytes are all alike if they equal themselves moved by one.
  const allAre = (from: number, to: number, value: number | undefined) =>
    from === to || (alpha[from] === value && alpha.compare(alpha, from, to - 1, from + 1, to) === 0);
  if (!isFiltered) return allAre(0, alpha.length, 255);
  for (let start = 0; start < alpha.length; start += width + 1) {
    const [first, others] = (start ? OPAQUE_ROW : OPAQUE_TOP_ROW)[alpha[start]] ?? [];
    if (alpha[start + 1] !== first || !allAre(start + 2, start + 1 + width, others)) return false;
  }
  return true;
}

/** Moves the colours of `count` pixels back from `from` to `to`, and their alpha out. `count` is a multiple of four. */
function splitFours(pixels: DataView, from: number, to: number, alpha: DataView, alphaAt: number, count: number): void {
  for (let done = 0; done < count; done += 4) {
    const read = from + 4 * done;
    const write = to + 3 * done;
    const a = pixels.getInt32(read, true);
    const b = pixels.getInt32(read + 4, true);
    const c = pixels.getInt32(read + 8, true);
    const d = pixels.getInt32(read + 12, true);
    pixels.setInt32(write, (a & 0xffffff) | (b << 24), true);
    pixels.setInt32(write + 4, ((b >> 8) & 0xffff) | (c << 16), true);
    pixels.setInt32(write + 8, ((c >> 16) & 0xff) | (d << 8), true);
    alpha.setInt32(alphaAt + done, (a >>> 24) | ((b >>> 24) << 8) | ((c >>> 24) << 16) | ((d >>> 24) << 24), true);
  }
}

const viewOf = (bytes: Buffer) => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** Moves the alpha out of the rows, and their colours together at the start. Each row of both keeps its filter. */
function split({ bytes, width, height, components, isFiltered }: AlphaRows): [color: Buffer, alpha: Buffer] {
  const alpha = Buffer.allocUnsafe((width + Number(isFiltered)) * height);
  const [pixelView, alphaView] = [viewOf(bytes), viewOf(alpha)];
  const inFours = components === 3 ? width - (width % 4) : 0;
  let to = 0;
  for (let from = 0, alphaAt = 0; alphaAt < alpha.length; ) {
    if (isFiltered) alpha[alphaAt++] = bytes[to++] = bytes[from++];
    splitFours(pixelView, from, to, alphaView, alphaAt, inFours);
    from += 4 * inFours;
    to += 3 * inFours;
    alphaAt += inFours;
    for (let pixel = inFours; pixel < width; pixel++) {
      for (let channel = 0; channel < components; channel++) bytes[to++] = bytes[from++];
      alpha[alphaAt++] = bytes[from++];
    }
  }
  return [bytes.subarray(0, to), alpha];
}

/**
 * Parts the alpha from the colours, as a PDF wants them, and overwrites the rows. PNG's filters work on each channel by
 * itself, so filtered rows stay valid as they are.
 */
export async function splitAlpha(rows: AlphaRows): Promise<Samples> {
  const { width, height, components, isFiltered } = rows;
  const planeOf = async (samples: Buffer, count: number): Promise<Plane> => {
    const bytes = await deflate(samples);
    return isFiltered ? pngPlane(bytes, width, count) : { bytes, entries: UNFILTERED };
  };
  const [colors, alphas] = split(rows);
  const [color, alpha] = await Promise.all([
    planeOf(colors, components),
    isOpaque(alphas, rows) ? undefined : planeOf(alphas, 1),
  ]);
  return { width, height, components, color, alpha };
}
