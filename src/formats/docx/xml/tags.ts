// Start tags: their names and attributes, under the namespaces in force.
import { remember } from "../../markup/values.js";
import type { Context } from "./bytes.js";
import { NAMESPACES, usualPrefixOf } from "./namespaces.js";
import type { Attributes } from "./node.js";
import { spelledAttributes } from "./serialize.js";

/** An element is `shared` when it repeats, or its content is `putOff` until needed. */
type Treatment = "shared" | "putOff" | "plain";

const SHARED = new Set(["rPr", "pPr", "tcPr", "trPr", "tblPrEx", "tblPr", "tblGrid", "lvl"]);
// biome-ignore format: a list of words
const PUT_OFF = new Set(["style", "abstractNum", "latentStyles", "tblStylePr", "rsids", "a:clrScheme", "a:majorFont",
  "a:minorFont"]);
const MAX_REMEMBERED_NAME = 64;

const TAG_NAME = /[^\s<>/]+/y;
const ATTRIBUTE = /\s+[^\s=<>/]+\s*=\s*(?:"[^"]*"|'[^']*')/y;
const PLAIN_ATTRIBUTE = / [\w:]+="[^"&\t\n\r]*"/y;
const TAG_END = /\s*\/?>$/y;
const NAME =
  /^[A-Za-z_\xc0-\xd6\xd8-\xf6\xf8-\u02ff\u0386-\u1fff\u3001-\ud7ff][\w.\xc0-\xd6\xd8-\xf6\xf8-\u02ff\u0386-\u1fff\u3001-\ud7ff-]*$/;
const ENTITIES: Record<string, string> = { lt: "<", gt: ">", amp: "&", quot: '"', apos: "'" };

/** Text with XML's five entities and its character references replaced. */
export function unescaped(text: string): string {
  if (!text.includes("&")) return text;
  return text.replace(/&(?:([lg]t|amp|quot|apos)|#(x[\da-fA-F]+|\d+));/g, (_, name, digits) => {
    const point = Number(`0${digits}`);
    return name ? ENTITIES[name] : String.fromCodePoint(point <= 0x10ffff ? point : 0xfffd);
  });
}

function attributeValue(written: string): string {
  return unescaped(written.replace(/\r\n|[\t\n\r]/g, " "));
}

/** Where a sticky pattern's match at `start` ends; 0 if there is none. */
function endOf(pattern: RegExp, xml: string, start: number): number {
  pattern.lastIndex = start;
  return pattern.test(xml) ? pattern.lastIndex : 0;
}

/** The engine's one copy of a text, which it compares with a literal by address. The keys of objects are such. */
function interned(text: string): string {
  const holder = Object.create(null);
  holder[text] = true;
  return Object.keys(holder)[0];
}

export interface Tag {
  readonly name: string;
  readonly attributes: Attributes;
  readonly attributesXml: string;
  /** The namespaces inside the element, if it declares any. */
  readonly scope: Scope | undefined;
  /** The end tag that it needs, unless it is empty. */
  readonly endTag: string;
  readonly treatment: Treatment;
  /** Whether it has only the prefixes `w` and `xml`, with their usual meaning, and so reads the same in most files. */
  readonly isPortable: boolean;
}

interface Namespace {
  /** What its names start with in a tree, without the colon. */
  readonly prefix: string;
  /** Its URI, if it is no usual one and so must be declared wherever it is used. */
  readonly foreignUri: string;
  readonly isIgnorable: boolean;
}

interface Name {
  readonly name: string;
  readonly namespace: Namespace;
  readonly treatment: Treatment;
  readonly endTag: string;
}

const NO_NAMESPACE: Namespace = { prefix: "?", foreignUri: "", isIgnorable: false };

/** Makes an element stand alone, so that it can be written into any part of any file. */
function declare(attributes: Record<string, string>, { prefix, foreignUri, isIgnorable }: Namespace): void {
  if (!foreignUri || attributes[`xmlns:${prefix}`]) return;
  attributes[`xmlns:${prefix}`] = foreignUri;
  if (isIgnorable) attributes["mc:Ignorable"] = `${attributes["mc:Ignorable"] ?? ""} ${prefix}`.trimStart();
}

const hasPortablePrefix = (written: string) => written.startsWith("w:") || written.startsWith("xml:");

/** The names with portable prefixes, which most scopes share. */
const portableNames = new Map<string, Name>();

/** The namespaces in force, with the names that have been resolved under them. */
export class Scope implements Context {
  readonly #declared: ReadonlyMap<string, string>;
  readonly #ignorable: readonly string[];
  readonly #outer: Scope | undefined;
  readonly #namespaces = new Map<string, Namespace>();
  readonly #names = new Map<string, Name>();
  /** Whether `w` and `xml` have their usual meaning. */
  readonly isUsual: boolean;

  constructor(declared: ReadonlyMap<string, string>, ignorable: readonly string[], outer: Scope | undefined) {
    this.#declared = declared;
    this.#ignorable = ignorable;
    this.#outer = outer;
    this.isUsual = this.#namespaceOf("w").prefix === "w" && this.#namespaceOf("xml").prefix === "xml";
  }

  /** Whether markup reads here as it did in a scope; undefined stands for any, for portable markup. */
  accepts(scope: Context | undefined): boolean {
    return scope === undefined ? this.isUsual : scope === this;
  }

  /** A whole start tag; undefined if it is malformed. */
  parse(xml: string): Tag | undefined {
    const nameEnd = endOf(TAG_NAME, xml, 1);
    if (!nameEnd) return undefined;
    const written = xml.slice(1, nameEnd);
    /** The names and values of the attributes, in turn. */
    const pairs: string[] = [];
    let declared: Map<string, string> | undefined;
    let ignorable: string[] | undefined;
    let isPortable = this.isUsual && hasPortablePrefix(written);
    let at = nameEnd;
    while (at < xml.length - 2) {
      const isPlain = endOf(PLAIN_ATTRIBUTE, xml, at) > 0;
      const next = isPlain ? PLAIN_ATTRIBUTE.lastIndex : endOf(ATTRIBUTE, xml, at);
      if (!next) break;
      const equals = xml.indexOf("=", at);
      const key = isPlain ? xml.slice(at + 1, equals) : xml.slice(at, equals).trim();
      const value = isPlain
        ? xml.slice(equals + 2, next - 1)
        : attributeValue(xml.slice(xml.indexOf(xml[next - 1], at) + 1, next - 1));
      if (key === "xmlns" || key.startsWith("xmlns:")) declared = (declared ?? new Map()).set(key.slice(6), value);
      else if (key.length > 10 && key.endsWith(":Ignorable")) ignorable = value.split(" ", 256);
      else pairs.push(key, value);
      isPortable &&= hasPortablePrefix(key) && !ignorable;
      at = next;
    }
    if (!endOf(TAG_END, xml, at)) return undefined;
    const scope = (declared || ignorable) && new Scope(declared ?? new Map(), ignorable ?? [], this);
    const { name, namespace, treatment, endTag } = (scope ?? this).#resolve(written);
    const attributes = (scope ?? this).#attributesOf(name, namespace, pairs);
    const attributesXml = spelledAttributes(name, attributes);
    return { name, attributes, attributesXml, scope, endTag, treatment, isPortable };
  }

  #attributesOf(elementName: string, elementNamespace: Namespace, pairs: readonly string[]): Attributes {
    const attributes: Record<string, string> = {};
    declare(attributes, elementNamespace);
    for (let i = 0; i < pairs.length; i += 2) {
      if (!pairs[i].includes(":")) {
        if (NAME.test(pairs[i])) attributes[pairs[i]] = pairs[i + 1];
        continue;
      }
      const { name, namespace } = this.#resolve(pairs[i]);
      if (namespace === NO_NAMESPACE) continue;
      attributes[namespace.prefix === "w" && elementNamespace.prefix !== "w" ? `w:${name}` : name] = pairs[i + 1];
      declare(attributes, namespace);
    }
    if (elementName === "mc:Choice") this.#resolveRequirements(attributes);
    return attributes;
  }

  /** Gives the namespaces that an `mc:Choice` requires their usual prefixes, or declares them. */
  #resolveRequirements(attributes: Record<string, string>): void {
    if (!attributes.Requires) return;
    const required = attributes.Requires.split(" ", 16).map((prefix) => this.#namespaceOf(prefix));
    for (const namespace of required) declare(attributes, namespace);
    attributes.Requires = required.map(({ prefix }) => prefix).join(" ");
  }

  #resolve(written: string): Name {
    const names = this.isUsual && hasPortablePrefix(written) ? portableNames : this.#names;
    const known = names.get(written);
    if (known) return known;
    const colon = written.indexOf(":");
    const local = written.slice(colon + 1);
    const namespace = NAME.test(local) ? this.#namespaceOf(written.slice(0, Math.max(0, colon))) : NO_NAMESPACE;
    const name = interned(namespace.prefix === "w" ? local : `${namespace.prefix}:${local}`);
    const treatment = SHARED.has(name) ? "shared" : PUT_OFF.has(name) ? "putOff" : "plain";
    const resolved: Name = { name, namespace, treatment, endTag: interned(`</${written}>`) };
    // A slice of a tag would keep all of the tag alive.
    return written.length > MAX_REMEMBERED_NAME ? resolved : remember(names, interned(written), resolved);
  }

  #namespaceOf(written: string): Namespace {
    const known = this.#namespaces.get(written);
    if (known) return known;
    const uri = this.#declared.get(written);
    let namespace = NO_NAMESPACE;
    if (uri === undefined && this.#outer) namespace = this.#outer.#namespaceOf(written);
    else if (uri && (written === "" || NAME.test(written))) {
      const usual = usualPrefixOf(uri);
      const own = written === "" || NAMESPACES.has(written) || /^xml/i.test(written) ? `ns${written}` : written;
      namespace = { prefix: usual ?? own, foreignUri: usual ? "" : uri, isIgnorable: false };
    }
    if (this.#ignorable.includes(written) && namespace.foreignUri) namespace = { ...namespace, isIgnorable: true };
    return written.length > MAX_REMEMBERED_NAME ? namespace : remember(this.#namespaces, written, namespace);
  }
}
