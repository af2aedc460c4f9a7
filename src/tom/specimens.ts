// When a collection finds no instance of a class, V8 forgets its shape and throws away all the code optimised for it.
// A service that makes a document for each job would start every job cold, at a third of the speed.
import type { TextDocument } from "./document.js";

const specimens: unknown[] = [];
let documents = 0;

/**
 * Call it for each new document. From the second on, it keeps a disposed one, with one of each of its parts, for the
 * life of the program. A program with one document is spared the millisecond.
 */
export function keepSpecimens(Document: typeof TextDocument): void {
  if (++documents !== 2) return;
  const document = new Document();
  const range = document.range();
  specimens.push(document, document.selection, range, range.font, range.para);
  document.dispose();
}
