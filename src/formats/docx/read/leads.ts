// What stands before the text of a note or a comment: its number, and a space. Neither is text of its story.
import { element, withChildren, type XmlNode } from "../xml/node.js";
import { serializeAll } from "../xml/serialize.js";
import { symbolOf, textOf } from "./inlines.js";

const NUMBERS = new Set(["footnoteRef", "endnoteRef", "annotationRef"]);

/** Takes the first content of the first run that has any out of `nodes`, if `split` gives its lead and its rest. */
function takeFirst(
  nodes: XmlNode[],
  split: (content: XmlNode) => [XmlNode, XmlNode?] | undefined,
): XmlNode | undefined {
  const at = nodes.findIndex(({ name }) => !/^(pPr|proofErr|bookmarkStart|bookmarkEnd)$/.test(name));
  const run = nodes[at];
  if (run?.name !== "r") return undefined;
  const properties = run.children.filter(({ name }) => name === "rPr");
  const [first, ...others] = run.children.filter(({ name }) => name !== "rPr");
  const [lead, rest] = (first && split(first)) ?? [];
  if (!lead) return undefined;
  if (rest || others.length > 0) nodes[at] = element("r", undefined, [...properties, rest, ...others]);
  else nodes.splice(at, 1);
  return element("r", undefined, [...properties, lead]);
}

function textElement(text: string): XmlNode {
  const node = element("t", { "xml:space": "preserve" });
  node.text = text;
  return node;
}

/** The lead as markup, and the blocks without it. In a note that starts with a table, it may be in the first cell. */
export function withoutLead(blocks: readonly XmlNode[], customMark: string): [string, readonly XmlNode[]] {
  const outer = blocks.findIndex(({ name }) => /^(p|tbl|tr|tc)$/.test(name));
  if (outer >= 0 && blocks[outer].name !== "p") {
    const [lead, inner] = withoutLead(blocks[outer].children, customMark);
    if (lead) return [lead, blocks.with(outer, withChildren(blocks[outer], [...inner]))];
  }
  const at = blocks.findIndex(({ name }) => name === "p");
  if (at < 0) return ["", blocks];
  const children = [...blocks[at].children];
  const withoutPrefix = (prefix: string, node: XmlNode): [XmlNode, XmlNode?] | undefined => {
    const text = node.name === "t" ? textOf(node) : node.name === "sym" ? symbolOf(node)[0] : "";
    if (!prefix || !text.startsWith(prefix)) return undefined;
    return text === prefix ? [node] : [textElement(prefix), textElement(text.slice(prefix.length))];
  };
  const number = takeFirst(children, (node) => (NUMBERS.has(node.name) ? [node] : withoutPrefix(customMark, node)));
  if (!number) return ["", blocks];
  const isNote = number.children.at(-1)?.name !== "annotationRef";
  const space = isNote && takeFirst(children, (node) => withoutPrefix(" ", node));
  return [serializeAll([number, space]), blocks.with(at, withChildren(blocks[at], children))];
}
