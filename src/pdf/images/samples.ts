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

/** Whether every `step`th byte of `[from, to)` is `value`. */
function allAre(bytes: Uint8Array, from: number, to: number, step: number, value: number): boolean {
  let differences = 0;
  for (let at = from; at < to; at += step) differences |= bytes[at] ^ value;
  return differences === 0;
}

function isOpaque({ bytes, height, components, isFiltered }: AlphaRows): boolean {
  const step = components + 1;
  if (!isFiltered) return allAre(bytes, components, bytes.length, step, 255);
  for (let start = 0, rowLength = bytes.length / height; start < bytes.length; start += rowLength) {
    const expected = (start ? OPAQUE_ROW : OPAQUE_TOP_ROW)[bytes[start]];
    if (bytes[start + step] !== expected?.[0]) return false;
    if (!allAre(bytes, start + 2 * step, start + rowLength, step, expected[1])) return false;
  }
  return true;
}

/** Copies every `step`th byte from `from` on to `[to, end)` of `target`, which may be `source`. */
function gather(source: Uint8Array, from: number, step: number, target: Uint8Array, to: number, end: number): void {
  for (let read = from, write = to; write < end; read += step) target[write++] = source[read];
}

/** Moves the colours of the pixels from `from` on back to `[to, end)`. Each alpha is overwritten by the next pixel. */
function packColors(view: DataView, from: number, to: number, end: number): void {
  for (let read = from, write = to; write < end; read += 4, write += 3)
    view.setInt32(write, view.getInt32(read, true), true);
}

/** One channel of each row, or all three colours, after the row's filter. `target` may be the rows' own bytes. */
function planeOf(rows: AlphaRows, channel: number, count: number, target: Uint8Array): Promise<Plane> {
  const { bytes, width, height, components, isFiltered } = rows;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let to = 0;
  for (let from = 0, row = 0; row < height; row++, from += width * (components + 1), to += width * count) {
    if (isFiltered) target[to++] = bytes[from++];
    if (count === 3) packColors(view, from, to, to + width * 3);
    else gather(bytes, from + channel, components + 1, target, to, to + width);
  }
  return deflate(target.subarray(0, to)).then((deflated) =>
    isFiltered ? pngPlane(deflated, width, count) : { bytes: deflated, entries: UNFILTERED },
  );
}

/**
 * Parts the alpha from the colours, as a PDF wants them, and overwrites the rows. PNG's filters work on each channel by
 * itself, so filtered rows stay valid as they are.
 */
export async function splitAlpha(rows: AlphaRows): Promise<Samples> {
  const { bytes, width, height, components } = rows;
  const [alpha, color] = await Promise.all([
    isOpaque(rows) ? undefined : planeOf(rows, components, 1, Buffer.allocUnsafe((width + 1) * height)),
    planeOf(rows, 0, components, bytes),
  ]);
  return { width, height, components, color, alpha };
}
