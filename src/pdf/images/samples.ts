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

function isOpaque(alpha: Uint8Array, width: number): boolean {
  const expected = Buffer.allocUnsafe(width - 1);
  for (let start = 0; start < alpha.length; start += width + 1) {
    const [first, other] = (start ? OPAQUE_ROW : OPAQUE_TOP_ROW)[alpha[start]] ?? [];
    if (alpha[start + 1] !== first) return false;
    if (!expected.fill(other).equals(alpha.subarray(start + 2, start + 1 + width))) return false;
  }
  return true;
}

function splitColorRow(source: DataView, from: number, color: DataView, to: number, alpha: Uint8Array): void {
  for (let x = 0; x < alpha.length; x++) {
    const pixel = source.getInt32(from + 4 * x, true);
    color.setInt32(to + 3 * x, pixel, true);
    alpha[x] = pixel >>> 24;
  }
}

function splitGrayRow(source: DataView, from: number, color: DataView, to: number, alpha: Uint8Array): void {
  for (let x = 0; x < alpha.length; x++) {
    color.setUint8(to + x, source.getUint8(from + 2 * x));
    alpha[x] = source.getUint8(from + 2 * x + 1);
  }
}

/**
 * Parts the alpha from the colours, as a PDF wants them. PNG's filters work on each channel by itself, so filtered rows
 * stay valid as they are. Rows that are not filtered, and so lack the byte that names a filter, are given it.
 */
export async function splitAlpha(
  rows: Uint8Array,
  width: number,
  height: number,
  components: 1 | 3,
  isFiltered: boolean,
): Promise<Samples> {
  const colorLength = (width * components + 1) * height;
  // A pixel is copied whole, and its alpha overwritten by the next. The last one's needs a byte to spare.
  const color = new Uint8Array(colorLength + 1);
  const alpha = new Uint8Array((width + 1) * height);
  const [source, target] = [rows, color].map(
    ({ buffer, byteOffset, length }) => new DataView(buffer, byteOffset, length),
  );
  for (let row = 0; row < height; row++) {
    const from = row * (width * (components + 1) + Number(isFiltered));
    const [toColor, toAlpha] = [row * (width * components + 1), row * (width + 1)];
    color[toColor] = alpha[toAlpha] = isFiltered ? rows[from] : 0;
    const split = components === 3 ? splitColorRow : splitGrayRow;
    split(source, from + Number(isFiltered), target, toColor + 1, alpha.subarray(toAlpha + 1, toAlpha + 1 + width));
  }
  const [colors, alphas] = await Promise.all([
    deflate(color.subarray(0, colorLength)),
    isOpaque(alpha, width) ? undefined : deflate(alpha),
  ]);
  return {
    width,
    height,
    components,
    color: pngPlane(colors, width, components),
    alpha: alphas && pngPlane(alphas, width, 1),
  };
}
