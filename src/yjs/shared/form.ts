// How a document lies in a Y.Doc. Servers store this, so it changes only with `FORM_VERSION`.
// docs/collaboration.md says why it is not a Y.Text with attributes.

import * as Y from "yjs";
import { CR } from "../../model/characters.js";
import type { JsonValue } from "../../model/json-value.js";

export const FORM_VERSION = 1;

/** A Y.Map of the number `version`, and of JSON texts: the stories' records, columns, the defaults and definitions. */
export const ENTRIES = "tom-engine";
/**
 * A Y.Array of every story, each a head, its units and its final mark. A unit is a character of a string item, a number
 * (for a surrogate, which a string item would damage), or the JSON text of an `Element`.
 */
export const UNITS = "tom-engine/units";
/** A Y.Map of the JSON texts of `FormatRecord`s, which only grows. */
export const FORMATS = "tom-engine/formats";

export type Values = Readonly<Record<string, JsonValue>>;

/** Units with consecutive ids. */
export interface Ids {
  readonly client: number;
  readonly clock: number;
  readonly length: number;
}

/** A unit that is no character. `opens` and `closes` pair the two ends of an anchor. */
export type Element =
  | { readonly story: true }
  | { readonly object: Values }
  | { readonly opens: string; readonly anchor: Values }
  | { readonly closes: string };

/** The properties that one call set. For each unit and property, the record with the latest `time` wins. */
export interface FormatRecord {
  /** A Lamport clock. */
  readonly time: number;
  /** Null stands for a property's default. */
  readonly sets: readonly Values[];
  /** Each sets inherited properties on all that lies, or will lie, from one unit up to another or the story's end. */
  readonly spans: readonly (readonly [
    set: number,
    client: number,
    clock: number,
    toClient?: number,
    toClock?: number,
  ])[];
  /** Each sets the own properties of exactly these units. */
  readonly units: readonly (readonly [set: number, client: number, clock: number, length: number])[];
  /** Each says that an undo has made some units as copies of deleted ones. */
  readonly copies?: readonly (readonly [
    client: number,
    clock: number,
    length: number,
    ofClient: number,
    ofClock: number,
  ])[];
}

/** What `ENTRIES` says of a story other than the main one, under this prefix and its head's id. */
export const STORY_PREFIX = "story/";

export interface StoryRecord {
  readonly type: number;
  readonly index: number;
  /** Whether it is in the document only while an anchor or an object that owns it is. */
  readonly isOwned: boolean;
}

/** What `ENTRIES` says of a table's column is under this prefix, then its grid, its name and a `ColumnPart`. */
export const GRID_PREFIX = "grid/";

/** A `ColumnPlace`, which never changes; whether it is there, once that has changed; and its width, likewise. */
export type ColumnPart = "place" | "shown" | "width";

export interface ColumnPlace {
  /** How many columns its writer knew in the grid. */
  readonly rank: number;
  /** The columns that it was put between; `""` for none. */
  readonly after: string;
  readonly before: string;
  readonly width: number;
}

/** The client that every writer pretends to be to start a document, so that doing so twice changes nothing. */
export const SEED_CLIENT = 0x2b706d31;

export function keyOfId(client: number, clock: number): string {
  return `${client}:${clock}`;
}

/** The update that makes an empty main story. */
export function seedUpdate(): Uint8Array {
  const seed = new Y.Doc();
  seed.clientID = SEED_CLIENT;
  seed.getArray(UNITS).insert(0, [JSON.stringify({ story: true } satisfies Element), CR]);
  seed.getMap(ENTRIES).set("version", FORM_VERSION);
  return Y.encodeStateAsUpdate(seed);
}

/** What a peer's JSON text holds; undefined if it is none. */
export function parsed(text: unknown): unknown {
  try {
    return typeof text === "string" ? JSON.parse(text) : undefined;
  } catch {
    return undefined;
  }
}
