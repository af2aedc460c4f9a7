// The files and standard streams of the commands. "-" names a standard stream.
import { realpath, rename, rm, stat, writeFile } from "node:fs/promises";
import { dirname, extname, join } from "node:path";
import { CP_UTF8, TextDocument, tomHTML, tomReadOnly, tomRTF, tomText, tomWordDocument } from "../index.js";
import { choiceOf, type Option, UsageError, type Values } from "./command.js";

const FORMATS = {
  text: tomText,
  txt: tomText,
  rtf: tomRTF,
  html: tomHTML,
  htm: tomHTML,
  docx: tomWordDocument,
} as const;
const LINE_ENDS = { lf: "\n", crlf: "\r\n", cr: "\r" } as const;
const ENCODINGS = new Map([
  ["utf8", CP_UTF8],
  ["utf16", 1200],
  ["utf16le", 1200],
  ["utf16be", 1201],
  ["shiftjis", 932],
  ["gbk", 936],
  ["euckr", 949],
  ["big5", 950],
  ["latin1", 28591],
]);

export const INPUT_OPTIONS: Record<string, Option> = {
  from: { value: "FORMAT", help: "read IN as text, rtf, html or docx (default: by its content)" },
  "from-encoding": { value: "PAGE", help: "the code page of IN, such as 1251, 932 or utf-16 (default: detected)" },
};

export const OUTPUT_OPTIONS: Record<string, Option> = {
  to: { value: "FORMAT", help: "write text, rtf, html or docx (default: by the extension of OUT, else as IN)" },
  "to-encoding": { value: "PAGE", help: "the code page of OUT (default: as IN in the same format, else the usual)" },
  "line-end": { value: "END", help: "lf, crlf or cr, for text (default: as IN if that is text, else crlf)" },
};

function codePageOf(values: Values, option: string): number {
  const name = `${values[option] ?? 0}`.toLowerCase().replace(/[-_]/g, "");
  const codePage = ENCODINGS.get(name) ?? Number(/^(?:cp|windows|ibm)?(\d+)$/.exec(name)?.[1]);
  if (!Number.isNaN(codePage)) return codePage;
  throw new UsageError(`--${option} must be a code page number, utf-8 or utf-16, not "${values[option]}"`);
}

let isProgressShown = false;

/** Writes a line to standard error, in place of any progress line. */
export function report(line: string): void {
  progress("", 1);
  process.stderr.write(`tom-engine: ${line}\n`);
}

/** Shows how far long work has got, if a terminal is watching. A `fraction` of 1 clears the line. */
export function progress(label: string, fraction: number): void {
  if (!process.stderr.isTTY || (fraction >= 1 && !isProgressShown)) return;
  isProgressShown = fraction < 1;
  process.stderr.write(`\r\x1b[K${isProgressShown ? `${label} ${Math.floor(fraction * 100)}%` : ""}`);
}

/** Opens a document that can be edited but never saved over its file, and warns of whatever it does not hold. */
export async function openInput(name: string, values: Values): Promise<TextDocument> {
  const flags = (choiceOf(values, "from", FORMATS) ?? 0) | tomReadOnly;
  const document = new TextDocument();
  const quietUntil = performance.now() + 500;
  await document.open(name === "-" ? process.stdin : name, flags, codePageOf(values, "from-encoding"), {
    onProgress: ({ fraction = 1 }) => performance.now() > quietUntil && progress("reading", fraction),
  });
  document.readOnly = false;
  document.undoLimit = 0;
  for (const loss of document.losses) report(`warning: ${loss}`);
  return document;
}

async function refuseInput(name: string, inputName: string): Promise<void> {
  if (name === "-" || inputName === "-") return;
  const [output, input] = await Promise.all(
    [name, inputName].map((file) => stat(file, { bigint: true }).catch(() => {})),
  );
  if (output?.isFile() && output.ino === input?.ino && output.dev === input.dev) {
    throw new Error(`"${name}" is the input, which is never changed: name another file for the output`);
  }
}

/** Checks the `OUTPUT_OPTIONS`, before any work is done, and returns the function that saves by them. */
export async function prepareSave(name: string, values: Values, inputName: string) {
  const extension = extname(name).slice(1).toLowerCase();
  const format = choiceOf(values, "to", FORMATS) ?? new Map(Object.entries(FORMATS)).get(extension) ?? 0;
  if (!format && /^(?:doc|odt|pdf|png)$/.test(extension)) {
    throw new UsageError(
      `cannot write .${extension} here: use .txt, .rtf, .html or .docx, or render for .pdf and .png`,
    );
  }
  const codePage = codePageOf(values, "to-encoding");
  const lineEnd = choiceOf(values, "line-end", LINE_ENDS);
  await refuseInput(name, inputName);
  return (document: TextDocument) => document.save(name === "-" ? process.stdout : name, format, codePage, { lineEnd });
}

/** Leaves either the old file or the whole new one. A pipe or a device takes the bytes itself. */
async function replaceFile(name: string, bytes: Uint8Array): Promise<void> {
  const old = await stat(name).catch(() => {});
  if (old && !old.isFile()) return writeFile(name, bytes);
  const file = old ? await realpath(name) : name;
  const temporary = join(dirname(file), `.tom-engine-${process.pid}.tmp`);
  try {
    await writeFile(temporary, bytes, { flag: "wx", mode: old?.mode });
    await rename(temporary, file);
  } catch (cause) {
    await rm(temporary, { force: true }).catch(() => {});
    // Node's message goes on to name the call and the temporary file.
    throw new Error(`cannot write "${name}": ${(cause as Error).message.split(",")[0]}`, { cause });
  }
}

/** Writes bytes to a file other than the input, or to standard output. */
export async function writeOutput(name: string, bytes: Uint8Array, inputName: string): Promise<void> {
  await refuseInput(name, inputName);
  if (name !== "-") return replaceFile(name, bytes);
  await new Promise<void>((resolve, reject) =>
    process.stdout.write(bytes, (error) => (error ? reject(error) : resolve())),
  );
}
