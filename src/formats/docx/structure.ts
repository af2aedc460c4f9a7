// The elements that wrap content without being any: content controls, tracked insertions, alternatives and the like.
import { childOf, type XmlNode } from "./xml.js";

const WRAPPERS = new Set(["sdt", "sdtContent", "customXml", "smartTag", "ins", "moveTo", "dir", "bdo", "rubyBase"]);

export function isWrapper(name: string): boolean {
  return WRAPPERS.has(name);
}

/** An element's children, with those of any wrapper in its place. */
export function contentOf(node: XmlNode, content: XmlNode[] = []): XmlNode[] {
  for (const child of node.children) {
    if (WRAPPERS.has(child.name)) contentOf(child, content);
    else if (child.name !== "mc:AlternateContent") content.push(child);
    else if (child.children[0]) contentOf(childOf(child, "mc:Fallback") ?? child.children[0], content);
  }
  return content;
}

/** Whether there is text or a drawing in an element. */
export function showsSomething({ name, text, children }: XmlNode): boolean {
  return name === "t" ? text.trim() !== "" : name === "drawing" || name === "pict" || children.some(showsSomething);
}
