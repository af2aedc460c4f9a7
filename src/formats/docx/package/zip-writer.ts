// Writes a ZIP archive from entries that are already packed, which fflate cannot do.
import { deflateSync } from "fflate/browser";
import { pastLimit } from "../../markup/limits.js";
import { utf8Of } from "../xml/bytes.js";
import { DEFLATED, STORED, type ZipEntry } from "./zip-reader.js";
import { checksumOf, nodeZlib } from "./zlib.js";

const MAX_ENTRIES = 0xffff;
const MAX_BYTES = 0xffffffff;
const LOCAL_HEADER_BYTES = 30;
const DIRECTORY_HEADER_BYTES = 46;
const END_BYTES = 22;
const UTF8_NAME_FLAG = 0x800;
/** 2 January 1980. With a fixed date, the same document gives the same bytes. */
const DOS_DATE = 0x22;
/** Markup repeats so much that higher levels take twice the time to save a few percent of a file. */
const LEVEL = 2;

function deflated(data: Uint8Array): Uint8Array {
  // Markup shrinks to under a quarter, so one buffer takes all of it.
  const chunkSize = 1024 + (data.length >> 2);
  return nodeZlib()?.deflateRawSync(data, { level: LEVEL, chunkSize }) ?? deflateSync(data, { level: LEVEL });
}

export function pack(name: string, data: Uint8Array, isCompressible = true): ZipEntry {
  const packed = isCompressible ? deflated(data) : data;
  return { name, method: isCompressible ? DEFLATED : STORED, checksum: checksumOf(data), size: data.length, packed };
}

export function writeZip(entries: readonly ZipEntry[]): Uint8Array {
  const names = entries.map(({ name }) => utf8Of(name));
  const nameBytes = names.reduce((sum, name) => sum + name.length, 0);
  const directoryStart = entries.reduce((sum, { packed }) => sum + LOCAL_HEADER_BYTES + packed.length, nameBytes);
  const directoryEnd = directoryStart + entries.length * DIRECTORY_HEADER_BYTES + nameBytes;
  if (entries.length > MAX_ENTRIES || directoryEnd > MAX_BYTES) {
    throw pastLimit(`a Word file may have at most ${MAX_ENTRIES} parts and 4 GiB`);
  }
  const bytes = new Uint8Array(directoryEnd + END_BYTES);
  const view = new DataView(bytes.buffer);
  let local = 0;
  let directory = directoryStart;
  for (const [i, { name, method, checksum, size, packed }] of entries.entries()) {
    view.setUint32(local, 0x04034b50, true);
    view.setUint16(local + 4, 20, true);
    view.setUint16(local + 6, names[i].length === name.length ? 0 : UTF8_NAME_FLAG, true);
    view.setUint16(local + 8, method, true);
    view.setUint16(local + 12, DOS_DATE, true);
    view.setUint32(local + 14, checksum, true);
    view.setUint32(local + 18, packed.length, true);
    view.setUint32(local + 22, size, true);
    view.setUint16(local + 26, names[i].length, true);
    view.setUint32(directory, 0x02014b50, true);
    view.setUint16(directory + 4, 20, true);
    // The directory repeats the local header.
    bytes.copyWithin(directory + 6, local + 4, local + LOCAL_HEADER_BYTES);
    view.setUint32(directory + 42, local, true);
    bytes.set(names[i], directory + DIRECTORY_HEADER_BYTES);
    bytes.set(names[i], local + LOCAL_HEADER_BYTES);
    bytes.set(packed, local + LOCAL_HEADER_BYTES + names[i].length);
    directory += DIRECTORY_HEADER_BYTES + names[i].length;
    local += LOCAL_HEADER_BYTES + names[i].length + packed.length;
  }
  view.setUint32(directoryEnd, 0x06054b50, true);
  view.setUint16(directoryEnd + 8, entries.length, true);
  view.setUint16(directoryEnd + 10, entries.length, true);
  view.setUint32(directoryEnd + 12, directoryEnd - directoryStart, true);
  view.setUint32(directoryEnd + 16, directoryStart, true);
  return bytes;
}
