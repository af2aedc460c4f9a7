// The entry tom-engine/pdf, for Node.
import type { PaperOptions, TextDocument } from "../index.js";
import { fontWarner } from "./sheets.js";
import { writePdf } from "./write.js";

/** The options of `toPdf`. */
export interface PdfOptions extends Pick<PaperOptions, "paper" | "margins"> {
  /** Told of each font that is missing and has no twin with its widths. */
  onWarning?: (message: string) => void;
}

/**
 * The document's pages as a PDF, with its links, an outline of its headings, and its title. It needs the package
 * `@napi-rs/canvas`. Leave the document as it is until the promise settles.
 */
export async function toPdf(document: TextDocument, options: PdfOptions = {}): Promise<Uint8Array> {
  const { paper, margins, onWarning } = options;
  return writePdf(document, { paper, margins, onPage: onWarning && fontWarner(onWarning) });
}
