// The properties of shared units. Each is settled apart, so that one writer's bold and another's italic both hold.
import type { JsonValue } from "../../model/json-value.js";
import { sameData } from "../../story/transactions/json.js";
import type { Values } from "./form.js";

/** When a property was set. The record's key breaks ties. */
export interface Stamp {
  readonly time: number;
  readonly key: string;
}

export type ValueMap = ReadonlyMap<string, JsonValue>;

/** The inherited properties of all that lies in a deleted row, and a deleted cell. They hide what others typed there. */
export const GONE = "gone";
export const CELL_GONE = "cell.gone";

/** Properties that make sense only together, and so are always set together. */
const GROUPS = [
  ["subscript", "superscript"],
  ["link", "linkType"],
  ["languageID", "languageTag"],
  ["lineSpacingRule", "lineSpacing"],
  ["listType", "listId"],
];

/** Immutable, and shared by the units that the same records have reached. */
export class Properties {
  static readonly NONE = new Properties(new Map());
  readonly values: ValueMap;
  readonly isGone: boolean;
  readonly #stamps: ReadonlyMap<string, Stamp> | undefined;

  constructor(values: ValueMap, stamps?: ReadonlyMap<string, Stamp>) {
    this.values = values;
    this.isGone = values.get(GONE) === true || values.get(CELL_GONE) === true;
    this.#stamps = stamps;
  }

  /** These with `set`, but for what was set after `stamp`. */
  with(set: Values, stamp: Stamp): Properties {
    const [values, stamps] = [new Map(this.values), new Map(this.#stamps)];
    for (const [key, value] of Object.entries(set)) {
      const old = stamps.get(key);
      if (old && (old.time > stamp.time || (old.time === stamp.time && old.key > stamp.key))) continue;
      values.set(key, value);
      stamps.set(key, stamp);
    }
    return new Properties(values, stamps);
  }

  /** What must be set for the values to be `wanted`; null if nothing. */
  changesTo(wanted: ValueMap): Values | null {
    const keys = new Set<string>();
    for (const [key, value] of wanted) if (!this.has(key, value)) keys.add(key);
    for (const [key, value] of this.values) if (value !== null && !wanted.has(key)) keys.add(key);
    if (keys.size === 0) return null;
    for (const group of GROUPS) if (group.some((key) => keys.has(key))) for (const key of group) keys.add(key);
    return Object.fromEntries(Array.from(keys, (key) => [key, wanted.get(key) ?? null]));
  }

  /** What would take back those changes of `set` that still hold, given what was there `before`; null if none do. */
  reverting(set: Values, before: Properties): Values | null {
    const keys = Object.keys(set).filter((key) => this.has(key, set[key]) && !before.has(key, set[key]));
    return keys.length > 0 ? Object.fromEntries(keys.map((key) => [key, before.values.get(key) ?? null])) : null;
  }

  has(key: string, value: JsonValue): boolean {
    return sameData(this.values.get(key) ?? null, value);
  }
}

/** `compute`, once for each object. */
export function cached<Key extends object, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const known = new WeakMap<Key, Value>();
  return (key) => {
    if (!known.has(key)) known.set(key, compute(key));
    return known.get(key) as Value;
  };
}
