import type { CharFormat } from "../model/char-format.js";
import type { DocumentContent } from "../model/document-content.js";
import type { Retained } from "../model/retained.js";
import type { DocumentModel } from "../story/document-model.js";
import type { Story } from "../story/story.js";
import type { LineEnd } from "./text/style.js";

export interface ReadResult extends DocumentContent {
  /** Short sentences, one for each kind of content in the file that the document does not hold. */
  readonly losses: readonly string[];
  /** The code page to write the file back in; 0 leaves the choice to the writer. */
  readonly codePage: number;
  /** Whether the file began with a byte-order mark that should be written back. */
  readonly bom: boolean;
  /** The line end to write back, in a format that keeps one. */
  readonly lineEnd?: LineEnd | undefined;
}

export interface ReadOptions {
  /** The caller's code page, already checked; 0 to detect. */
  readonly codePage: number;
  /** The code page of bytes that are not UTF-8 and declare nothing. */
  readonly ansiCodePage: number;
  /** The format of text that the file does not format. */
  readonly defaultChar: CharFormat;
  /** Whether it comes from a clipboard, to go between other text. */
  readonly isPasted?: boolean | undefined;
  /** Gives the converter for HTML that a file wraps, if the bundle has one. */
  readonly htmlConverter?: (() => Converter) | undefined;
}

export interface WriteOptions {
  /** Already checked; 0 is the format's own choice. */
  readonly codePage: number;
  readonly bom: boolean;
  /** For a format whose lines a person edits. */
  readonly lineEnd?: LineEnd | undefined;
  /** The extension of the target's name, such as `".dotx"`, if it has one. */
  readonly extension?: string | undefined;
  /** Told a short sentence for each kind of content that the file cannot hold. It may be told one twice. */
  readonly onLoss?: ((loss: string) => void) | undefined;
}

/** A job that yields the fraction done every few milliseconds, so that its caller can report, pause or abandon it. */
export type Job<Result> = Generator<number, Result, void>;

/** Runs a job to its end at once. */
export function runJob<Result>(job: Job<Result>): Result {
  for (;;) {
    const step = job.next();
    if (step.done) return step.value;
  }
}

/** What is to become of tracked changes. */
export type Verdict = "accept" | "reject";

/** The reader and the writer of one rich format. Neither throws anything but `TomError`. */
export interface Converter {
  /** Reads a whole file, byte-order mark and all. */
  read(bytes: Uint8Array, options: ReadOptions): Job<ReadResult>;
  write(content: DocumentContent, options: WriteOptions): Uint8Array;
  /** Settles the tracked changes in what a document retains of this format. The caller is inside `transact`. */
  settle?(document: DocumentModel<Story>, verdict: Verdict): void;
  /**
   * What a content control is bound to, if anything. Controls with the same answer show one value. It is the key of a
   * property, such as `title`, or else has a `/`.
   */
  bindingOf?(retained: Retained): string | undefined;
  /** What a drawing or an anchor retains of this format, with each text that it shows put through `change`. */
  reword?(retained: Retained, change: (text: string) => string): Retained;
}
