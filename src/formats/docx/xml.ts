// XML as small trees, with names that do not depend on the file's prefixes.

export type Attributes = Readonly<Record<string, string | undefined>>;

/**
 * An element. WordprocessingML's names have no prefix; the others have a usual one (`a:`, `r:`), or `?:`.
 * Equal elements of properties may be one object, whose `parent` is then that of the first.
 */
export interface XmlNode {
  readonly name: string;
  readonly attributes: Attributes;
  readonly children: XmlNode[];
  readonly parent: XmlNode | undefined;
  /** The text of an element that has no children. */
  text: string;
  /** Parses the content, if that has been put off. See `expanded`. */
  expand: (() => void) | undefined;
}

/** A node with no name, to hold a part's root. */
export function emptyNode(): XmlNode {
  return { name: "", attributes: {}, children: [], parent: undefined, text: "", expand: undefined };
}

/** A style, a list's definition or a part of the theme, with its children, which are parsed on demand. */
export function expanded(node: XmlNode | undefined): XmlNode | undefined {
  node?.expand?.();
  return node;
}

export function childOf(node: XmlNode | undefined, name: string): XmlNode | undefined {
  if (node) for (const child of node.children) if (child.name === name) return child;
  return undefined;
}

/** The `val` of a child. */
export function valOf(node: XmlNode | undefined, name: string): string | undefined {
  return childOf(node, name)?.attributes.val;
}

/** The first element of this name at any depth. */
export function descendantOf(node: XmlNode | undefined, name: string): XmlNode | undefined {
  for (const child of node?.children ?? []) {
    const found = child.name === name ? child : descendantOf(child, name);
    if (found) return found;
  }
  return undefined;
}
