// Notes, comments, headers and reviewers that nothing refers to. No edit reaches them, so they would keep what has gone.
import type { Comment } from "../../../model/anchor.js";
import type { Fragment } from "../../../model/fragment.js";
import { kindOf } from "../package/package.js";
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

/** Word's list of reviewers, less those who have no comment or change in the stories, or in the markup of the `body`. */
export function withoutIdleReviewers(people: string, body: string, stories: readonly { fragment: Fragment }[]): string {
  const authors = new Set(Array.from(body.matchAll(/ w:author="([^"]*)/g), ([, name]) => unescaped(name)));
  for (const { fragment } of stories)
    for (const { anchor } of fragment.markers ?? []) authors.add((anchor as Comment).author);
  return people.replace(/<((?:\w+:)?person)\s[^<>]*?author="([^"]*)"(?:[^<>]*\/>|.*?<\/\1\s*>)/gs, (entry, _, name) =>
    authors.has(unescaped(name)) ? entry : "",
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
