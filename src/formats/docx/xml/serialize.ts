// Trees as markup, under the usual prefixes.
import { escapeMarkup } from "../../markup/values.js";
import { type Attributes, expanded, type OptionalNodes, TEXT_NODE, type XmlNode } from "./node.js";

export const XML_DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';

// biome-ignore lint/suspicious/noControlCharactersInRegex: they are what XML forbids
const NEEDS_ESCAPE = /[&<>"\0-\x1f\ud800-\udfff\ufffe\uffff]/;

/** Text or an attribute's value. Quotes are escaped in both, so a pattern for an attribute never matches text. */
export function escaped(text: string): string {
  return NEEDS_ESCAPE.test(text) ? escapeMarkup(text) : text;
}

/** Word's stamps of editing sessions, and the ids that it makes afresh when they are missing. */
export function isStamp(attribute: string): boolean {
  return attribute.startsWith("rsid") || attribute === "w14:paraId" || attribute === "w14:textId";
}

/** An element's attributes, each after a space. */
export function attributesXml(node: XmlNode): string {
  return node.attributesXml ?? spelledAttributes(node.name, node.attributes);
}

export function spelledAttributes(name: string, attributes: Attributes): string {
  const isWord = !name.includes(":");
  let xml = "";
  for (const key in attributes) {
    if (isStamp(key)) continue;
    xml += ` ${isWord && !key.includes(":") ? "w:" : ""}${key}="${escaped(attributes[key] as string)}"`;
  }
  return xml;
}

function qualified(name: string): string {
  return name.includes(":") ? name : `w:${name}`;
}

export function startTag(node: XmlNode): string {
  return `<${qualified(node.name)}${attributesXml(node)}>`;
}

export function endTag({ name }: XmlNode): string {
  return `</${qualified(name)}>`;
}

/** Gives the markup to write in place of an element, or undefined to write it as it is. */
export type Substitute = (node: XmlNode) => string | undefined;

export function serialize(node: XmlNode, substitute?: Substitute): string {
  const own = substitute?.(node);
  if (own !== undefined) return own;
  if (node.name === TEXT_NODE) return escaped(node.text);
  if (node.name.startsWith("?")) return "";
  const content = expanded(node).text ? escaped(node.text) : serializeAll(node.children, substitute);
  const name = qualified(node.name);
  return content ? `<${name}${attributesXml(node)}>${content}</${name}>` : `<${name}${attributesXml(node)}/>`;
}

export function serializeAll(nodes: OptionalNodes, substitute?: Substitute): string {
  let xml = "";
  for (let i = 0; i < nodes.length; i++) if (nodes[i]) xml += serialize(nodes[i] as XmlNode, substitute);
  return xml;
}

/** An element of WordprocessingML around markup; nothing if there is none. */
export function wrapped(name: string, content: string): string {
  return content && `<w:${name}>${content}</w:${name}>`;
}
