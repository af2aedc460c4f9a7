// Checks of arguments that are objects of named values.
import { invalidArgument } from "../../arguments.js";

/** Gives a caller's value as it is stored, or throws `E_INVALIDARG`. */
export type Check<Value> = (value: unknown, name: string) => Value;

/** A check for each property. */
export type Checks<Shape> = { readonly [Key in keyof Shape]-?: Check<Shape[Key]> };

function notOneOf(choices: readonly string[], name: string, value: unknown): Error {
  return invalidArgument(name, `one of "${choices.join('", "')}"`, value);
}

/** The check of a string that is one of `choices`. */
export function oneOf<const Choice extends string>(...choices: Choice[]): Check<Choice> {
  return (value, name) => {
    if (choices.includes(value as Choice)) return value as Choice;
    throw notOneOf(choices, name, value);
  };
}

/** The check of a number from `least` to `most`. */
export function between(least: number, most: number): Check<number> {
  return (value, name) => {
    if (typeof value === "number" && value >= least && value <= most) return value;
    throw invalidArgument(name, `from ${least} to ${most}`, value);
  };
}

/** The checked properties of an object. One that is undefined is left out, and an unknown one is refused. */
export function toRecord<Shape>(value: unknown, name: string, checks: Checks<Shape>): Partial<Shape> {
  if (typeof value !== "object" || !value) throw invalidArgument(name, "an object", value);
  const record: Partial<Shape> = {};
  for (const [key, item] of Object.entries(value) as [keyof Shape & string, unknown][]) {
    if (!Object.hasOwn(checks, key)) throw notOneOf(Object.keys(checks), `a property of ${name}`, key);
    if (item !== undefined) record[key] = checks[key](item, key);
  }
  return record;
}
