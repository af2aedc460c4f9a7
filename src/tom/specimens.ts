// When a collection finds no instance of a class, V8 forgets its shape and throws away all the code optimised for it.
// A service that makes a document for each job would start every job cold, at a third of the speed.
import type { TextDocument } from "./document.js";

let specimens: unknown[] | undefined;

/** Keeps one disposed document, with one of each of its parts, for the life of the program. */
export function keepSpecimens(Document: typeof TextDocument): void {
  if (specimens) return;
  specimens = [];
  const document = new Document();
  const range = document.range();
  specimens.push(document, document.selection, range, range.font, range.para);
  document.dispose();
}
