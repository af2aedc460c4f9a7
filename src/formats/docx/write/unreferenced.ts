// Notes, comments, headers and reviewers that nothing refers to. No edit reaches them, so they would keep what has gone.
import { kindOf, unlessDamaged } from "../package/package.js";
import type { PartWriter } from "../package/package-writer.js";
import type { XmlNode } from "../xml/node.js";
import { unescaped } from "../xml/tags.js";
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

/** Rewrites a part that only says more about other things, if `prune` finds some of those gone. */
export function prunePart({ target }: DocumentContext, kind: string, prune: (xml: string) => string): void {
  const part = target.source.related(kind);
  const old = part && target.source.parseOptional(part) && target.source.textOf(part);
  if (!part || !old) return;
  const xml = prune(old);
  if (xml !== old) target.setText(target.write(part.name, part.contentType), xml);
}

const PERSON = /<((?:\w+:)?person)\s[^<>]*?author="([^"]*)"(?:[^<>]*\/>|.*?<\/\1\s*>)/gs;
const AUTHOR = /[\s:]author=(["'])([^<]*?)\1/g;
const REVIEWED_KINDS = /^(header|footer|footnotes|endnotes|comments|styles|numbering)$/;

/** The authors of the comments and changes in a main part and in the parts that it leads to. */
function authorsIn(main: PartWriter, xmlOf: (name: string) => string): Set<string> {
  const others = [...main.relationships].filter((each) => REVIEWED_KINDS.test(kindOf(each)));
  const names = [main.name, ...others.map(({ partName }) => partName)];
  return new Set(names.flatMap((name) => Array.from(xmlOf(name).matchAll(AUTHOR), (match) => unescaped(match[2]))));
}

/** Takes those with no comment or change out of Word's list of reviewers, unless all the authors `asRead` are still there. */
export function pruneReviewers(context: DocumentContext, main: PartWriter, asRead?: readonly string[]): void {
  const { target } = context;
  const { source } = target;
  const copied = (name: string): string => {
    const part = source.find(name);
    return (part && unlessDamaged(() => source.textOf(part))) ?? "";
  };
  prunePart(context, "people", (xml) => {
    const now = authorsIn(main, (name) => target.bodyOf(name) ?? copied(name));
    if (asRead?.every((author) => now.has(author))) return xml;
    return xml.replace(PERSON, (entry, _, author) => (now.has(unescaped(author)) ? entry : ""));
  });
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
