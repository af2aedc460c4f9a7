// How the properties of a format correspond to the elements of an `rPr`, a `pPr` and their like.
//
// A format retains only the elements that its writer would not give back by itself: those that the model has no place
// for, and those that say more than it does, such as a colour's name in the theme. They are written again for as long
// as they still come to the format's values.
import { sameContent } from "../../../model/para-format.js";
import { element, isSameNode, named, type OptionalNodes, type XmlNode } from "../xml/node.js";

export interface Rule<Format> {
  readonly keys: readonly (keyof Format & string)[];
  readonly elements: readonly string[];
  /** The attributes that are its own, if other rules or unknown attributes share its element. */
  readonly attributes?: readonly string[];
  readonly write: (format: Format, inherited: Format) => OptionalNodes;
}

function agree<Format>({ keys }: Rule<Format>, a: Partial<Format>, b: Partial<Format>): boolean {
  for (let i = 0; i < keys.length; i++) {
    const one = a[keys[i]];
    const other = b[keys[i]];
    if (one !== other && (typeof one !== "object" || !sameContent<unknown>(one, other))) return false;
  }
  return true;
}

function isStated<Format>({ elements, attributes }: Rule<Format>, nodes: readonly XmlNode[]): boolean {
  return nodes.some(
    (node) => elements.includes(node.name) && (!attributes || attributes.some((key) => key in node.attributes)),
  );
}

/** Whether there is a rule, and two lists have the same elements for it. */
function isWrittenAlike<Format>(rule: Rule<Format> | undefined, a: readonly XmlNode[], b: readonly XmlNode[]): boolean {
  if (!rule) return false;
  for (const name of rule.elements) if (!isSameNode(named(a, name), named(b, name))) return false;
  return true;
}

/** `nodes` with `written` in place of what they say for a rule. */
function replaced<Format>(nodes: readonly XmlNode[], rule: Rule<Format>, written: OptionalNodes): XmlNode[] {
  const result: XmlNode[] = [];
  for (const node of nodes) if (!rule.elements.includes(node.name)) result.push(node);
  const old = rule.attributes && named(nodes, rule.elements[0]);
  if (!old) {
    for (const node of written) if (node) result.push(node);
    return result;
  }
  const attributes: Record<string, string | undefined> = {};
  for (const key in old.attributes) if (!rule.attributes?.includes(key)) attributes[key] = old.attributes[key];
  if (written[0]) Object.assign(attributes, written[0].attributes);
  if (Object.keys(attributes).length > 0) result.push(element(old.name, attributes, old.children));
  return result;
}

export class RuleSet<Format> {
  readonly #rules: readonly Rule<Format>[];
  readonly #byElement = new Map<string, Rule<Format>[]>();
  readonly #ranks: ReadonlyMap<string, number>;

  /** `order` is the schema's, with `"*"` where unknown elements go. */
  constructor(order: readonly string[], rules: readonly Rule<Format>[]) {
    this.#rules = rules;
    this.#ranks = new Map(order.map((name, rank) => [name, rank]));
    for (const rule of rules) {
      for (const name of rule.elements) this.#byElement.set(name, [...(this.#byElement.get(name) ?? []), rule]);
    }
  }

  /** Word refuses a file whose properties are not in the schema's order. */
  sorted(nodes: readonly XmlNode[]): XmlNode[] {
    const rankOf = ({ name }: XmlNode) => (this.#ranks.get(name) ?? this.#ranks.get("*")) as number;
    const isSorted = nodes.every((node, i) => i === 0 || rankOf(nodes[i - 1]) <= rankOf(node));
    return isSorted ? nodes.slice() : nodes.toSorted((a, b) => rankOf(a) - rankOf(b));
  }

  /** For the reader: which of the properties that `own` sets are pinned, and which elements must be retained. */
  split(
    own: readonly XmlNode[],
    isSet: (key: keyof Format) => boolean,
    values: Format,
    inherited: Format,
  ): { pinned: string[]; kept: XmlNode[] } {
    const pinned: string[] = [];
    const seen: Rule<Format>[] = [];
    let written: XmlNode[] = [];
    for (const { name } of own) {
      for (const rule of this.#byElement.get(name) ?? []) {
        if (seen.includes(rule)) continue;
        seen.push(rule);
        if (agree(rule, values, inherited)) {
          if (!isSet(rule.keys[0])) continue;
          pinned.push(...rule.keys);
        }
        written = replaced(written, rule, rule.write(values, inherited));
      }
    }
    const kept: XmlNode[] = [];
    for (const node of own) if (!isWrittenAlike(this.#byElement.get(node.name)?.[0], own, written)) kept.push(node);
    return { pinned: pinned.length > 1 ? pinned.sort() : pinned, kept };
  }

  /** For the writer: the elements that give `wanted`, starting from those `kept`, which by themselves give `given`. */
  join(
    kept: readonly XmlNode[],
    given: Format,
    wanted: Format,
    inherited: Format,
    pinned: readonly string[],
  ): readonly XmlNode[] {
    let nodes = kept;
    for (const rule of this.#rules) {
      const isPinned = pinned.length > 0 && rule.keys.some((key) => pinned.includes(key));
      if (agree(rule, given, wanted) && (!isPinned || isStated(rule, kept))) continue;
      nodes = replaced(nodes, rule, isPinned || !agree(rule, inherited, wanted) ? rule.write(wanted, inherited) : []);
    }
    return nodes;
  }

  /** `nodes`, which give `given`, with every property that is not as `wanted` written out. */
  patch(nodes: readonly XmlNode[], given: Format, wanted: Format, inherited = given): readonly XmlNode[] {
    let patched = nodes;
    for (const rule of this.#rules) {
      if (!agree(rule, given, wanted)) patched = replaced(patched, rule, rule.write(wanted, inherited));
    }
    return patched;
  }

  /** The elements of a style that set `before`, changed to set `after`. */
  restate(nodes: readonly XmlNode[], before: Partial<Format>, after: Partial<Format>, inherited: Format): XmlNode[] {
    let restated = nodes;
    for (const rule of this.#rules) {
      if (agree(rule, before, after)) continue;
      const isSet = rule.keys.some((key) => after[key] !== undefined);
      restated = replaced(restated, rule, isSet ? rule.write({ ...inherited, ...after }, inherited) : []);
    }
    return this.sorted(restated);
  }
}
