// Notes, comments and headers that nothing refers to. No edit reaches them, so they would keep text that was replaced.
import { kindOf } from "../package/package.js";
import type { XmlNode } from "../xml/node.js";
import type { DocumentContext } from "./context.js";

export const UNREFERENCED_LOSS =
  "The content of notes, comments, headers and footers that nothing refers to is left out.";

/** Whether there is text, a drawing or an author's name inside an element. */
export function holdsContent({ children }: XmlNode): boolean {
  return children.some(
    (child) =>
      child.text.trim() !== "" ||
      child.attributes.author !== undefined ||
      /^(drawing|pict|object)$/.test(child.name) ||
      holdsContent(child),
  );
}

/** Writes such headers and footers empty, so that the file keeps its parts. */
export function emptyUnreferencedHeaders(context: DocumentContext): void {
  const { target } = context;
  const { source } = target;
  const headers = source.main?.relationships.filter((each) => /^(header|footer)$/.test(kindOf(each))) ?? [];
  const referenced = new Set(headers.filter(({ isOwned }) => isOwned).map(({ partName }) => partName));
  for (const relationship of headers) {
    const part = referenced.has(relationship.partName) ? undefined : source.find(relationship.partName);
    const root = source.parseOptional(part);
    if (!part || !root || !holdsContent(root)) continue;
    const emptied = target.write(part.name, part.contentType);
    emptied.relationships.clear();
    target.setRoot(emptied, kindOf(relationship) === "header" ? "hdr" : "ftr", "<w:p/>");
    context.lose(UNREFERENCED_LOSS);
  }
}
