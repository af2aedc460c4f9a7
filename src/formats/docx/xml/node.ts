// XML as small trees, with names that do not depend on the file's prefixes.

export type Attributes = Readonly<Record<string, string | undefined>>;

/**
 * An element. WordprocessingML's names have no prefix, and nor have its attributes on its own elements. A namespace in
 * `namespaces.ts` has its usual prefix. Any other keeps its own, which the element then declares among its attributes.
 * A name that is malformed or in no namespace starts with `?:`.
 * Equal elements of properties may be one object, across files too, so nothing may change them.
 */
export interface XmlNode {
  readonly name: string;
  readonly attributes: Attributes;
  /** The attributes as markup, if the scanner made it. */
  readonly attributesXml: string | undefined;
  readonly children: XmlNode[];
  /** The text of an element that has no children. Text beside elements is a child named `TEXT_NODE`. */
  text: string;
  /** Parses the content, if that has been put off. See `expanded`. */
  expand: (() => void) | undefined;
}

export const TEXT_NODE = "#text";
export const NO_NODES: readonly XmlNode[] = [];

/** Nodes, and in their place anything falsy for those that are not needed. */
export type OptionalNodes = readonly (XmlNode | false | 0 | "" | null | undefined)[];

type Value = string | number | undefined;

export function presentNodes(nodes: OptionalNodes): XmlNode[] {
  const present: XmlNode[] = [];
  for (let i = 0; i < nodes.length; i++) if (nodes[i]) present.push(nodes[i] as XmlNode);
  return present;
}

/** A new element, with its `val` or its attributes. Those that are undefined are left out. */
export function element(
  name: string,
  values?: Value | Record<string, Value>,
  children: OptionalNodes = NO_NODES,
): XmlNode {
  const attributes: Record<string, string> = {};
  if (typeof values === "object") {
    for (const key in values) if (values[key] !== undefined) attributes[key] = `${values[key]}`;
  } else if (values !== undefined) attributes.val = `${values}`;
  return { name, attributes, attributesXml: undefined, children: presentNodes(children), text: "", expand: undefined };
}

/** A copy with other children, or another name. A spread would give it a shape of its own, which slows all readers. */
export function withChildren(node: XmlNode, children: XmlNode[], name = node.name): XmlNode {
  const { attributes, attributesXml, text } = node;
  return { name, attributes, attributesXml, children, text, expand: undefined };
}

/** A new element with children; nothing if it has none. */
export function group(name: string, children: OptionalNodes): XmlNode | undefined {
  return children.some(Boolean) ? element(name, undefined, children) : undefined;
}

/** A style, a list's definition or a part of the theme, with its children, which are parsed on demand. */
export function expanded<Node extends XmlNode | undefined>(node: Node): Node {
  node?.expand?.();
  return node;
}

export function localName(name: string): string {
  return name.slice(name.indexOf(":") + 1);
}

export function named(nodes: readonly XmlNode[], name: string): XmlNode | undefined {
  for (let i = 0; i < nodes.length; i++) if (nodes[i].name === name) return nodes[i];
  return undefined;
}

export function childOf(node: XmlNode | undefined, name: string): XmlNode | undefined {
  return node && named(node.children, name);
}

export function childrenOf(node: XmlNode | undefined, name: string): XmlNode[] {
  const found: XmlNode[] = [];
  for (const child of node?.children ?? NO_NODES) if (child.name === name) found.push(child);
  return found;
}

/** The children of a child; none if there is no such child. */
export function contentOf(node: XmlNode | undefined, name: string): readonly XmlNode[] {
  return childOf(node, name)?.children ?? NO_NODES;
}

/** The `val` of a child. */
export function valOf(node: XmlNode | undefined, name: string): string | undefined {
  return childOf(node, name)?.attributes.val;
}

/** The first element of this name at any depth. */
export function descendantOf(node: XmlNode | undefined, name: string): XmlNode | undefined {
  for (const child of node?.children ?? NO_NODES) {
    const found = child.name === name ? child : descendantOf(child, name);
    if (found) return found;
  }
  return undefined;
}

/** The elements of this name at any depth, but for those inside one another. */
export function descendantsOf(node: XmlNode | undefined, name: string, found: XmlNode[] = []): XmlNode[] {
  for (const child of node?.children ?? NO_NODES) {
    if (child.name === name) found.push(child);
    else descendantsOf(child, name, found);
  }
  return found;
}

/** Whether two elements say the same, in whatever order their attributes are. */
export function isSameNode(a: XmlNode | undefined, b: XmlNode | undefined): boolean {
  if (!a || !b) return a === b;
  if (a.name !== b.name || a.text !== b.text || a.children.length !== b.children.length) return false;
  for (const key in a.attributes) if (a.attributes[key] !== b.attributes[key]) return false;
  for (const key in b.attributes) if (a.attributes[key] === undefined) return false;
  for (let i = 0; i < a.children.length; i++) if (!isSameNode(a.children[i], b.children[i])) return false;
  return true;
}

/** `nodes` with `added` in place of those of its name, or else where the schema's `order` puts it. */
export function withNode(nodes: readonly XmlNode[], added: XmlNode, order: readonly string[]): XmlNode[] {
  const others = nodes.filter((node) => node.name !== added.name);
  const rank = order.indexOf(added.name);
  // Word puts its later extensions after what the schema lists.
  const next = others.findIndex(({ name }) => order.indexOf(name) > rank || /^w\d/.test(name));
  return others.toSpliced(next < 0 ? others.length : next, 0, added);
}
