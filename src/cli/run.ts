// The command line: choosing a command, its help, and how it ends.
import { parseArgs } from "node:util";
import { TextDocument, TomError } from "../index.js";
import { type Command, type Option, UsageError, type Values } from "./command.js";
import { convert } from "./convert.js";
import { INPUT_OPTIONS, report } from "./io.js";
import { render } from "./render.js";
import { text } from "./text.js";
import { unwrap } from "./unwrap.js";

const COMMANDS: Readonly<Record<string, Command>> = { convert, text, render, unwrap };

const HELP: Option = { help: "show this help" };

function table(rows: string[][]): string {
  const width = Math.max(...rows.map(([left]) => left.length));
  return rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}\n`).join("");
}

function optionsOf(command: Command): Record<string, Option> {
  return { ...INPUT_OPTIONS, ...command.options, help: HELP };
}

function optionTable(options: Record<string, Option>): string {
  return table(Object.entries(options).map(([name, { value, help }]) => [`--${name} ${value ?? ""}`.trim(), help]));
}

function generalHelp(): string {
  return `Usage: tom-engine COMMAND [OPTIONS]

Commands:
${table(Object.values(COMMANDS).map(({ usage, summary }) => [usage, summary]))}
IN and OUT are files, or - for standard input and output. IN is never changed.
"tom-engine COMMAND --help" lists a command's options.

Options:
${optionTable({ help: HELP, version: { help: "show the version" } })}`;
}

function parse(command: Command, args: string[]): { operands: string[]; values: Values } {
  const options = Object.entries(optionsOf(command)).map(([name, { value }]) => [
    name,
    { type: value ? "string" : "boolean", ...(name === "help" && { short: "h" }) },
  ]);
  try {
    const { positionals, values } = parseArgs({ args, options: Object.fromEntries(options), allowPositionals: true });
    return { operands: positionals, values: values as Values };
  } catch (error) {
    // Its first sentence names the option; the rest is advice that rarely applies.
    throw new UsageError((error as Error).message.split(/\.\s/)[0]);
  }
}

/** Runs the command, or returns what to print instead. */
async function dispatch([name, ...args]: string[]): Promise<string> {
  if (name === "help" && args.length > 0) return dispatch([args[0], "--help"]);
  if (name === "--help" || name === "-h" || name === "help") return generalHelp();
  if (name === "--version" || name === "-v") {
    const { version } = new TextDocument();
    return `${version >> 16}.${(version >> 8) & 0xff}.${version & 0xff}\n`;
  }
  if (!Object.hasOwn(COMMANDS, name)) {
    const commands = Object.keys(COMMANDS).join(", ");
    throw new UsageError(
      `${name === undefined ? "no command given" : `unknown command "${name}"`}: use one of ${commands}`,
    );
  }
  const command = COMMANDS[name];
  const call = parse(command, args);
  if (call.values.help) {
    return `Usage: tom-engine ${command.usage} [OPTIONS]\n\n${command.summary}\n\nOptions:\n${optionTable(optionsOf(command))}`;
  }
  if (call.operands.length !== command.operands) throw new UsageError(`usage: tom-engine ${command.usage}`);
  await command.run(call);
  return "";
}

function isBrokenPipe(error: unknown): boolean {
  return error instanceof Error && ((error as NodeJS.ErrnoException).code === "EPIPE" || isBrokenPipe(error.cause));
}

/** Runs a command line and returns its exit code: 0 if done, 1 if it failed, 2 if it was mistaken. */
export async function run(args: string[]): Promise<number> {
  try {
    const message = await dispatch(args);
    if (message) process.stdout.write(message);
    return 0;
  } catch (error) {
    // Whatever was reading, such as `head`, has had all that it wants.
    if (isBrokenPipe(error)) return 0;
    const { message } = error as Error;
    if (error instanceof UsageError) report(`${message}\nTry "tom-engine --help".`);
    else report(error instanceof TomError ? `${message} (${error.code})` : message);
    return error instanceof UsageError ? 2 : 1;
  }
}
