// The shape of a subcommand.

/** The options given, by name: a string for one with a value, `true` for a switch. */
export type Values = Readonly<Record<string, string | boolean | undefined>>;

export interface Option {
  /** What the help calls its value. A switch has none. */
  readonly value?: string;
  readonly help: string;
}

export interface Command {
  /** Its name and its operands, such as `"convert IN OUT"`. */
  readonly usage: string;
  readonly summary: string;
  /** How many operands it takes. */
  readonly operands: number;
  /** Its options, besides those for reading that every command has. */
  readonly options: Readonly<Record<string, Option>>;
  run(call: { operands: string[]; values: Values }): Promise<void>;
}

/** A mistake in the command line. */
export class UsageError extends Error {}

/** What `choices` has for the value of an option, or `undefined` if the option was not given. */
export function choiceOf<Choice>(values: Values, name: string, choices: Record<string, Choice>): Choice | undefined {
  const value = values[name]?.toString().toLowerCase();
  if (value === undefined || Object.hasOwn(choices, value)) return value === undefined ? value : choices[value];
  throw new UsageError(`--${name} must be one of ${Object.keys(choices).join(", ")}, not "${values[name]}"`);
}
