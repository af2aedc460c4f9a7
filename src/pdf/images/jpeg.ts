// JPEG files, which a PDF holds as they are, but for what they say of where and how they were taken.
import { deflate } from "../objects.js";
import { EncodedImage } from "./samples.js";

interface Segment {
  readonly marker: number;
  /** From its marker on. That of a scan has the scan's data too. */
  readonly bytes: Buffer;
}

const [FIRST_RESTART, LAST_RESTART, START_OF_IMAGE, END_OF_IMAGE, START_OF_SCAN] = [0xd0, 0xd7, 0xd8, 0xd9, 0xda];
const [JFIF, EXIF, ICC, ADOBE] = [0xe0, 0xe1, 0xe2, 0xee];
/** Baseline, extended and progressive frames. */
const FRAMES = [0xc0, 0xc1, 0xc2];
const EXIF_PREFIX = "Exif\0\0";
const ICC_PREFIX = "ICC_PROFILE\0";
const ORIENTATION_TAG = 0x112;

/** Where the data of a scan ends. In it, 0xFF is followed by 0 or is a restart marker. */
function endOfScan(file: Buffer, start: number): number {
  let at = file.indexOf(0xff, start);
  while (at >= 0 && (file[at + 1] === 0 || (file[at + 1] >= FIRST_RESTART && file[at + 1] <= LAST_RESTART)))
    at = file.indexOf(0xff, at + 2);
  return at < 0 ? file.length : at;
}

/** Those between the image's start and its end; null if it has no end. */
function segmentsOf(file: Buffer): Segment[] | null {
  const segments: Segment[] = [];
  for (let at = 2; file[at] === 0xff; ) {
    const marker = file[at + 1];
    if (marker === END_OF_IMAGE) return segments;
    if (at + 4 > file.length) break;
    if (marker === 0xff) at++;
    else {
      const headerEnd = at + 2 + file.readUInt16BE(at + 2);
      const end = marker === START_OF_SCAN ? endOfScan(file, headerEnd) : headerEnd;
      segments.push({ marker, bytes: file.subarray(at, end) });
      at = end;
    }
  }
  return null;
}

/** What follows `prefix` in each segment of a kind. */
function payloadsOf(segments: readonly Segment[], kind: number, prefix: string): Buffer[] {
  const start = 4 + prefix.length;
  return segments
    .filter(({ marker, bytes }) => marker === kind && bytes.toString("latin1", 4, start) === prefix)
    .map(({ bytes }) => bytes.subarray(start));
}

function orientationIn(tiff: Buffer | undefined): number {
  if (!tiff || tiff.length < 8) return 1;
  const view = new DataView(tiff.buffer, tiff.byteOffset, tiff.length);
  const isLittleEndian = tiff.toString("latin1", 0, 2) === "II";
  const directory = view.getUint32(4, isLittleEndian);
  const count = directory + 2 <= tiff.length ? view.getUint16(directory, isLittleEndian) : 0;
  for (let entry = 0, at = directory + 2; entry < count && at + 12 <= tiff.length; entry++, at += 12) {
    const value = view.getUint16(at + 8, isLittleEndian);
    if (view.getUint16(at, isLittleEndian) === ORIENTATION_TAG && value >= 1 && value <= 8) return value;
  }
  return 1;
}

/** Null for what the canvas must decode: a file in CMYK, of a rare coding, or cut short. */
export function readJpeg(file: Buffer): EncodedImage | null {
  const segments = segmentsOf(file) ?? [];
  const frame = segments.find(({ marker }) => FRAMES.includes(marker))?.bytes;
  if (!frame || frame.length < 10 || !segments.some(({ marker }) => marker === START_OF_SCAN)) return null;
  const [depth, height, width, components] = [frame[4], frame.readUInt16BE(5), frame.readUInt16BE(7), frame[9]];
  if (depth !== 8 || width * height === 0 || (components !== 1 && components !== 3)) return null;
  const samples = async () => {
    const kept = segments.filter(({ marker }) => marker <= JFIF || marker === ADOBE).map(({ bytes }) => bytes);
    const bytes = Buffer.concat([Buffer.of(0xff, START_OF_IMAGE), ...kept, Buffer.of(0xff, END_OF_IMAGE)]);
    // Each part of a profile begins with its number and the count of them.
    const parts = payloadsOf(segments, ICC, ICC_PREFIX).sort((a, b) => a[0] - b[0]);
    const icc = Buffer.concat(parts.map((part) => part.subarray(2)));
    const suits = icc.toString("latin1", 16, 20) === (components === 1 ? "GRAY" : "RGB ");
    const color = { bytes, entries: { Filter: "DCTDecode", BitsPerComponent: 8 } };
    return { width, height, components, color, profile: suits ? await deflate(icc) : undefined } as const;
  };
  return new EncodedImage(file, width, height, samples, orientationIn(payloadsOf(segments, EXIF, EXIF_PREFIX)[0]));
}
