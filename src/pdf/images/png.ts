// PNG files. A PDF reads their compressed rows as they are, unless they have an alpha channel.
import { inflate } from "../objects.js";
import { EncodedImage, pngPlane, type Samples, splitAlpha } from "./samples.js";

const SIGNATURE_LENGTH = 8;
const [GRAY, RGB, INDEXED, GRAY_AND_ALPHA, RGB_AND_ALPHA] = [0, 2, 3, 4, 6];
/** The depths that are not left to the canvas, by colour type. */
const DEPTHS: Readonly<Record<number, readonly number[]>> = {
  [GRAY]: [1, 2, 4, 8],
  [RGB]: [8],
  [INDEXED]: [1, 2, 4, 8],
  [GRAY_AND_ALPHA]: [8],
  [RGB_AND_ALPHA]: [8],
};

/** The data of the chunks of each type; null if one is damaged, or the file is cut short. */
function chunksOf(file: Buffer): Map<string, Buffer[]> | null {
  const { crc32 } = process.getBuiltinModule("node:zlib");
  const chunks = new Map<string, Buffer[]>();
  for (let at = SIGNATURE_LENGTH; !chunks.has("IEND"); ) {
    const end = at + 8 + (at + 4 <= file.length ? file.readUInt32BE(at) : 0);
    if (end + 4 > file.length || crc32(file.subarray(at + 4, end)) !== file.readUInt32BE(end)) return null;
    const type = file.toString("latin1", at + 4, at + 8);
    if (!chunks.has(type)) chunks.set(type, []);
    chunks.get(type)?.push(file.subarray(at + 8, end));
    at = end + 4;
  }
  return chunks;
}

/** Null for what the canvas must decode: a file that is interlaced, 16 bits deep, keyed by colour, or damaged. */
export function readPng(file: Buffer): EncodedImage | null {
  const chunks = chunksOf(file);
  const [header, palette, icc] = ["IHDR", "PLTE", "iCCP"].map((type) => chunks?.get(type)?.[0]);
  const data = chunks?.get("IDAT");
  if (!data || header?.length !== 13 || chunks?.has("tRNS")) return null;
  const [width, height] = [header.readUInt32BE(0), header.readUInt32BE(4)];
  const [depth, type, compression, filtering, interlacing] = header.subarray(8);
  if (width * height === 0 || !DEPTHS[type]?.includes(depth) || compression || filtering || interlacing) return null;
  if (type === INDEXED && !(palette?.length && palette.length % 3 === 0 && palette.length <= 3 * 256)) return null;
  const components = type === GRAY || type === GRAY_AND_ALPHA ? 1 : 3;
  // The profile follows its name and one byte for the method of compression.
  const profile = icc?.subarray(icc.indexOf(0) + 2);
  return new EncodedImage(file, width, height, async (): Promise<Samples | null> => {
    const deflated = Buffer.concat(data);
    if (type === GRAY_AND_ALPHA || type === RGB_AND_ALPHA) {
      const bytes = await inflate(deflated, (width * (components + 1) + 1) * height);
      return bytes && { ...(await splitAlpha({ bytes, width, height, components, isFiltered: true })), profile };
    }
    const color = pngPlane(deflated, width, type === RGB ? 3 : 1, depth);
    return { width, height, components, color, profile, palette: type === INDEXED ? palette : undefined };
  });
}
