// How one public property of a font or paragraph reads and writes the stored format.

import { invalidArgument, toBounded } from "../../arguments.js";
import { tomAutoColor, tomFalse, tomToggle, tomTrue } from "../../constants.js";
import type { Interner } from "../../model/interner.js";
import { BORDER_STYLES, type BorderStyle, MAX_TWIPS } from "../../model/para-format.js";
import type { FormatChange } from "../../story/formatting.js";
import { type Check, oneOf } from "./records.js";

export const TWIPS_PER_POINT = 20;

export type Value = number | boolean | string;

export interface Property<Format> {
  /** The stored properties that copying this one takes. */
  readonly keys: readonly (keyof Format)[];
  /** `scale` is the twips in one of the caller's units. */
  read(format: Format, scale: number): Value;
  /** Checks a value and gives the change that writes it; absent if the property is read-only. */
  write?(value: unknown, name: string, scale: number): FormatChange<Format>;
  /** Whether it takes `tomToggle`. */
  readonly toggles?: boolean;
  /** The other properties that writing this one settles. */
  readonly settles?: readonly string[];
}

export type Properties<Format> = Readonly<Record<string, Property<Format>>>;

export function toSwitch(value: unknown, name: string): boolean {
  if (value === true || value === tomTrue || value === 1) return true;
  if (value === false || value === tomFalse) return false;
  throw invalidArgument(name, `true, false or tomToggle (${tomToggle})`, value);
}

/** A length in the caller's units, as whole twips from `min`. */
export function toTwips(value: unknown, name: string, scale: number, min: number = -MAX_TWIPS): number {
  const twips = typeof value === "number" ? Math.sign(value) * Math.round(Math.abs(value) * scale) + 0 : Number.NaN;
  if (twips >= min && twips <= MAX_TWIPS && !(min >= 0 && (value as number) < 0)) return twips;
  throw invalidArgument(name, `a length from ${min / scale} to ${MAX_TWIPS / scale}`, value);
}

export const toBorderStyle: Check<BorderStyle> = oneOf(...BORDER_STYLES);

export function toColor(value: unknown, name: string): number {
  if (value === tomAutoColor || (typeof value === "number" && (value & 0xffffff) === value)) return value + 0;
  throw invalidArgument(name, "a colour, 0x00BBGGRR, or tomAutoColor", value);
}

type KeyOf<Format, Type> = { [Key in keyof Format]: Format[Key] extends Type ? Key : never }[keyof Format];

/** Makers of the properties that are one stored value. */
export function propertyKinds<Format extends object>(interner: Interner<Format>) {
  const stored = (key: keyof Format, check: (value: unknown, name: string, scale: number) => Value) => ({
    keys: [key],
    read: (format: Format) => format[key] as Value,
    write(value: unknown, name: string, scale: number): FormatChange<Format> {
      const checked = check(value, name, scale) as Format[keyof Format];
      return (format) => interner.set(format, key, checked);
    },
  });
  return {
    stored,
    flag: (key: KeyOf<Format, boolean>): Property<Format> => ({ ...stored(key, toSwitch), toggles: true }),
    integer: (key: KeyOf<Format, number>, min: number, max: number): Property<Format> =>
      stored(key, (value, name) => toBounded(value, name, min, max)),
    length: (key: KeyOf<Format, number>, min?: number): Property<Format> => ({
      ...stored(key, (value, name, scale) => toTwips(value, name, scale, min)),
      read: (format, scale) => (format[key] as number) / scale,
    }),
  };
}
