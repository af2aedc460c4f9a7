// Start tags: their names and attributes, under the namespaces in force.
import type { Attributes } from "./xml.js";

/** By how their namespaces end, in the transitional and strict forms. */
const PREFIXES: [RegExp, string][] = [
  [/\/wordprocessingml\/(2006\/)?main$/, ""],
  [/\/officeDocument\/(2006\/)?relationships$/, "r:"],
  [/\/package\/2006\/relationships$/, "rel:"],
  [/\/drawingml\/(2006\/)?main$/, "a:"],
  [/\/drawingml\/(2006\/)?wordprocessingDrawing$/, "wp:"],
  [/\/officeDocument\/(2006\/)?math$/, "m:"],
  [/\/markup-compatibility\/2006$/, "mc:"],
  [/:vml$/, "v:"],
  [/XML\/1998\/namespace$/, "xml:"],
];

/** An element is `shared` when it repeats, its content is `putOff` until needed, or its attributes are `unread`. */
type Treatment = "shared" | "putOff" | "unread" | "plain";

const TREATMENTS = new Map(
  Object.entries({
    shared: "rPr pPr tcPr",
    putOff: `style abstractNum latentStyles a:clrScheme a:majorFont a:minorFont`,
    unread: "p r tr bookmarkStart bookmarkEnd a:font",
  }).flatMap(([treatment, names]) => names.split(/\s+/).map((name) => [name, treatment as Treatment])),
);
/** How many names, tags or shared elements are remembered before starting afresh. */
const MAX_REMEMBERED = 4096;

const TAG_NAME = /[^\s<>/]+/y;
const ATTRIBUTE = /\s+[^\s=<>/]+\s*=\s*(?:"[^"]*"|'[^']*')/y;
const ORDINARY_ATTRIBUTES = /(?: (?!xmlns)[\w:]+="[^"]*"){0,16}/y;
const TAG_END = /\s*\/?>/y;
const ENTITIES: Record<string, string> = { lt: "<", gt: ">", amp: "&", quot: '"', apos: "'" };

/** Text with XML's five entities and its character references replaced. */
export function unescaped(text: string): string {
  if (!text.includes("&")) return text;
  return text.replace(/&(?:([lg]t|amp|quot|apos)|#(x[\da-fA-F]+|\d+));/g, (_, name, digits) => {
    const point = Number(`0${digits}`);
    return name ? ENTITIES[name] : String.fromCodePoint(point <= 0x10ffff ? point : 0xfffd);
  });
}

/** Where a sticky pattern's match at `start` ends; 0 if there is none. */
function endOf(pattern: RegExp, xml: string, start: number): number {
  pattern.lastIndex = start;
  return pattern.test(xml) ? pattern.lastIndex : 0;
}

export function remember<Value>(known: Map<string, Value>, key: string, value: Value): Value {
  if (known.size === MAX_REMEMBERED) known.clear();
  known.set(key, value);
  return value;
}

export interface Tag {
  readonly name: string;
  readonly attributes: Attributes;
  /** The namespaces inside the element. */
  readonly scope: Scope;
  readonly length: number;
  /** Its end tag; `""` if it needs none. */
  readonly endTag: string;
  readonly treatment: Treatment;
}

/** The namespaces in force, with the names and tags that have been parsed under them. */
export class Scope {
  readonly #namespaces: ReadonlyMap<string, string>;
  readonly #outer: Scope | undefined;
  readonly #prefixes = new Map<string, string>();
  readonly #names = new Map<string, string>();
  readonly #tags = new Map<string, Tag>();

  constructor(namespaces: ReadonlyMap<string, string>, outer?: Scope) {
    this.#namespaces = namespaces;
    this.#outer = outer;
  }

  /** The start tag at `start`; undefined if it is incomplete or malformed. */
  tagAt(xml: string, start: number): Tag | undefined {
    const source = xml.slice(start, xml.indexOf(">", start) + 1);
    const known = this.#tags.get(source);
    if (known) return known;
    const tag = this.#parse(xml, start);
    // A ">" in a value cuts the source short, and no two styles have the same tag.
    return tag?.length === source.length && tag.treatment !== "putOff" ? remember(this.#tags, source, tag) : tag;
  }

  #parse(xml: string, start: number): Tag | undefined {
    let at = endOf(TAG_NAME, xml, start + 1);
    if (!at) return undefined;
    const written = xml.slice(start + 1, at);
    let name = this.#resolve(written);
    if (TREATMENTS.get(name) === "unread") at = endOf(ORDINARY_ATTRIBUTES, xml, at);
    /** The names and values of the attributes, in turn. */
    const pairs: string[] = [];
    let namespaces: Map<string, string> | undefined;
    for (let next = endOf(ATTRIBUTE, xml, at); next; next = endOf(ATTRIBUTE, xml, at)) {
      const key = xml.slice(at + 1, xml.indexOf("=", at)).trim();
      const value = xml.slice(xml.indexOf(xml[next - 1], at) + 1, next - 1);
      if (key.startsWith("xmlns")) namespaces = (namespaces ?? new Map()).set(key.slice("xmlns:".length), value);
      else pairs.push(key, value);
      at = next;
    }
    const end = endOf(TAG_END, xml, at);
    if (!end) return undefined;
    const scope = namespaces ? new Scope(namespaces, this) : this;
    if (namespaces) name = scope.#resolve(written);
    const attributes: Record<string, string> = {};
    for (let i = 0; i < pairs.length; i += 2) {
      attributes[pairs[i].includes(":") ? scope.#resolve(pairs[i]) : pairs[i]] = unescaped(pairs[i + 1]);
    }
    const endTag = xml[end - 2] === "/" ? "" : `</${written}>`;
    return { name, attributes, scope, length: end - start, endTag, treatment: TREATMENTS.get(name) ?? "plain" };
  }

  #resolve(written: string): string {
    const known = this.#names.get(written);
    if (known !== undefined) return known;
    const colon = written.indexOf(":");
    const name = this.#usualPrefix(written.slice(0, Math.max(0, colon))) + written.slice(colon + 1);
    return remember(this.#names, written, name);
  }

  #usualPrefix(written: string): string {
    const known = this.#prefixes.get(written);
    if (known !== undefined) return known;
    const namespace = this.#namespaces.get(written);
    if (namespace === undefined) return this.#outer ? this.#outer.#usualPrefix(written) : "?:";
    return remember(this.#prefixes, written, PREFIXES.find(([pattern]) => pattern.test(namespace))?.[1] ?? "?:");
  }
}
