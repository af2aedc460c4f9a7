// The model's plain data and formats as JSON, and back.

import { TomError } from "../../error.js";
import type { Anchor } from "../../model/anchor.js";
import { bytesOfBinary, toBase64 } from "../../model/base64.js";
import { type CharFormat, charFormats } from "../../model/char-format.js";
import type { Definitions } from "../../model/definitions.js";
import type { JsonValue } from "../../model/json-value.js";
import { type ParaFormat, paraFormats, sameContent } from "../../model/para-format.js";
import type { FormatLayer } from "../format-layer.js";

/** Deeper than any file's markup may nest. Walks that deep use loops, since callbacks would fill the stack. */
export const MAX_DEPTH = 2000;

export function fromBase64(text: unknown): Uint8Array {
  try {
    return bytesOfBinary(atob(typeof text === "string" ? text : "?"));
  } catch (cause) {
    throw new TomError("E_INVALIDARG", "the data holds bytes that are not in Base64", { cause });
  }
}

type Members = Record<string, unknown>;

// A name of the data's own that starts with a dollar sign gets another, so that it is never taken for bytes.
const escapeName = (key: string): string => (key[0] === "$" ? `$${key}` : key);
const unescapeName = (key: string): string => (key.startsWith("$$") ? key.slice(1) : key);

/** A frozen copy of plain data, in which bytes are `{ $bytes }`, with what `store` gives for them. */
export function encodeWith(store: (bytes: Uint8Array) => JsonValue, value: unknown): JsonValue {
  if (typeof value !== "object" || value === null) return value as JsonValue;
  if (value instanceof Uint8Array) return Object.freeze({ $bytes: store(value) });
  if (Array.isArray(value)) {
    const items: JsonValue[] = [];
    for (const item of value) items.push(encodeWith(store, item));
    return Object.freeze(items);
  }
  const members: [string, JsonValue][] = [];
  for (const [key, member] of Object.entries(value)) {
    if (member !== undefined) members.push([escapeName(key), encodeWith(store, member)]);
  }
  return Object.freeze(Object.fromEntries(members));
}

/** The plain data that `encodeWith` was given. Its shape has yet to be checked. */
export function decodeWith(fetch: (stored: unknown) => Uint8Array, value: unknown, depth = 0): unknown {
  if (typeof value !== "object" || value === null) return value;
  if (depth > MAX_DEPTH) throw new TomError("E_INVALIDARG", `the data nests more than ${MAX_DEPTH} deep`);
  if ("$bytes" in value) return fetch(value.$bytes);
  if (Array.isArray(value)) {
    const items: unknown[] = [];
    for (const item of value) items.push(decodeWith(fetch, item, depth + 1));
    return items;
  }
  const members: [string, unknown][] = [];
  for (const [key, member] of Object.entries(value)) {
    if (member !== undefined) members.push([unescapeName(key), decodeWith(fetch, member, depth + 1)]);
  }
  const record = Object.fromEntries(members);
  // An application is handed a custom object's data itself.
  if (record.kind === "custom") freezeAll(record.data);
  return record;
}

function freezeAll(value: unknown): void {
  if (typeof value !== "object" || value === null || value instanceof Uint8Array || Object.isFrozen(value)) return;
  for (const member of Object.values(Object.freeze(value))) freezeAll(member);
}

/** `encodeWith`, with bytes in Base64. */
export function encodeData(value: unknown): JsonValue {
  return encodeWith(toBase64, value);
}

export function decodeData(value: unknown): unknown {
  return decodeWith(fromBase64, value);
}

/** Whether two pieces of plain data have the same members, with the same content. */
export function sameData(a: unknown, b: unknown): boolean {
  return sameContent(a, b) && sameContent(b, a);
}

type Format = CharFormat | ParaFormat;

const encoded = new WeakMap<Format, JsonValue>();
const objectIds = new WeakMap<object, number>();
let lastObjectId = 0;

/** The properties that are not at their defaults. A later version may thus add more. */
export function differences(format: Format): Record<string, unknown> {
  const defaults = Object.values("role" in format ? paraFormats.default : charFormats.default);
  return Object.fromEntries(Object.entries(format).filter(([, value], i) => !sameContent(value, defaults[i])));
}

/** An inline object gets an `objectId`, by which a twin knows it again. */
export function encodeFormat(format: Format): JsonValue {
  let json = encoded.get(format);
  if (json) return json;
  const own = differences(format);
  if ("object" in format && format.object) {
    if (!objectIds.has(format.object)) objectIds.set(format.object, ++lastObjectId);
    own.objectId = objectIds.get(format.object);
  }
  json = encodeData(own);
  encoded.set(format, json);
  return json;
}

/** A hash that does not depend on the order of a record's members. Bytes count only by their length. */
function hashOf(value: unknown): number {
  let hash = 0;
  if (typeof value === "object" && value !== null && !(value instanceof Uint8Array)) {
    for (const [key, member] of Object.entries(value)) {
      if (member !== undefined) hash = (hash + hashOf(`${key} ${hashOf(member)}`)) | 0;
    }
    return hash;
  }
  const text = `${value instanceof Uint8Array ? value.length : value}`;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ (hash >>> 15) ^ text.charCodeAt(i), 0x2c1b3c6d);
  return hash;
}

/** A hash of the data that an anchor had, if any, and of how many markers its story has since it changed. */
export function hashOfAnchor(old: Anchor | null, markerCount: number): number {
  return hashOf([old, markerCount]);
}

/** A hash of the definitions that `changes` replace. */
export function hashOfDefinitions(old: Definitions, changes: object): number {
  return hashOf(Object.fromEntries(Object.entries(old).filter(([key]) => (changes as Members)[key] !== undefined)));
}

const hashes = new WeakMap<object, number>();

/** A hash of the formats of `[start, end)`, which is the same in every process. */
export function hashOfFormats(
  layer: FormatLayer<CharFormat> | FormatLayer<ParaFormat>,
  start: number,
  end: number,
): number {
  let sum = 0;
  for (let cp = start; cp < end; cp = layer.runEnd) {
    const format = layer.at(cp);
    const hash = hashes.get(format) ?? hashOf(differences(format));
    hashes.set(format, hash);
    sum = (sum + Math.imul(hash, Math.min(end, layer.runEnd) - cp)) | 0;
  }
  return sum;
}
