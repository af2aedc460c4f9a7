// A scanner for the XML of Word files, which say the same few things over and over. A general tokenizer takes most of
// the time of reading one; this finds each tag with `indexOf`, and parses only the tags and properties that are new.
// It knows XML's five entities and character references and refuses a DTD, so no entity is ever expanded.
import type { Job } from "../converter.js";
import { CP_UTF16BE, isUtf16 } from "../encoding/code-pages.js";
import { sniffBom } from "../encoding/sniff.js";
import { MAX_ELEMENT_DEPTH, PARSE_STEP, pastLimit } from "../markup/limits.js";
import type { Attributes, XmlNode } from "./xml.js";
import { damaged, type Entry, type Zip } from "./zip.js";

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
/** The elements that are shared when they repeat, and those whose content is put off. */
const SHARED = /^(r|p|tc)Pr$/;
const PUT_OFF = /^(style|abstractNum|latentStyles|rsids|a:(fmtScheme|objectDefaults))$/;
const MAX_SHARED_LENGTH = 2048;
/** How many tags and shared elements are remembered before starting afresh. */
const MAX_REMEMBERED = 4096;
/** How many elements may wait in memory: those of a part of settings, or of a paragraph or a table row. */
const MAX_HELD_ELEMENTS = 4_000_000;

const TAG_NAME = /[^\s<>/]+/y;
const ATTRIBUTE = /\s+([^\s=<>/]+)\s*=\s*(?:"([^"]*)"|'([^']*)')/y;
const TAG_END = /\s*\/?>/y;
const ENTITIES: Record<string, string> = { lt: "<", gt: ">", amp: "&", quot: '"', apos: "'" };
const SLASH = 0x2f;

function unescaped(text: string): string {
  if (!text.includes("&")) return text;
  return text.replace(/&(?:([lg]t|amp|quot|apos)|#(x[\da-fA-F]+|\d+));/g, (_, name, digits) => {
    return name
      ? ENTITIES[name]
      : Number(`0${digits}`) <= 0x10ffff
        ? String.fromCodePoint(Number(`0${digits}`))
        : "\ufffd";
  });
}

interface Tag {
  readonly name: string;
  readonly attributes: Attributes;
  /** The namespaces inside the element. */
  readonly scope: Scope;
  readonly length: number;
  /** Its end tag; `""` if it needs none. */
  readonly endTag: string;
  readonly treatment: "shared" | "putOff" | "plain";
}

/** The namespaces in force, with what has already been parsed under them. */
class Scope {
  readonly tags = new Map<string, Tag>();
  readonly shared = new Map<string, XmlNode>();
  readonly #namespaces: ReadonlyMap<string, string>;
  readonly #names = new Map<string, string>();
  readonly #outer: Scope | undefined;

  constructor(namespaces: ReadonlyMap<string, string>, outer?: Scope) {
    this.#namespaces = namespaces;
    this.#outer = outer;
  }

  /** Parses the start tag at `start`; undefined if it is incomplete or malformed. */
  parseTag(xml: string, start: number): Tag | undefined {
    TAG_NAME.lastIndex = start + 1;
    const written = TAG_NAME.exec(xml)?.[0];
    if (!written) return undefined;
    const matches: RegExpExecArray[] = [];
    let namespaces: Map<string, string> | undefined;
    let at = TAG_NAME.lastIndex;
    ATTRIBUTE.lastIndex = at;
    for (let match = ATTRIBUTE.exec(xml); match; match = ATTRIBUTE.exec(xml)) {
      at = ATTRIBUTE.lastIndex;
      if (match[1].startsWith("xmlns"))
        namespaces = (namespaces ?? new Map()).set(match[1].slice(6), match[2] ?? match[3]);
      else matches.push(match);
    }
    TAG_END.lastIndex = at;
    if (!TAG_END.test(xml)) return undefined;
    const end = TAG_END.lastIndex;
    const scope = namespaces ? new Scope(namespaces, this) : this;
    const attributes: Record<string, string> = {};
    for (const match of matches) {
      attributes[match[1].includes(":") ? scope.#resolve(match[1]) : match[1]] = unescaped(match[2] ?? match[3]);
    }
    const name = scope.#resolve(written);
    const endTag = xml.charCodeAt(end - 2) === SLASH ? "" : `</${written}>`;
    const treatment = SHARED.test(name) ? "shared" : endTag && PUT_OFF.test(name) ? "putOff" : "plain";
    return remember(this.tags, xml.slice(start, end), {
      name,
      attributes,
      scope,
      length: end - start,
      endTag,
      treatment,
    });
  }

  #resolve(written: string): string {
    const known = this.#names.get(written);
    if (known !== undefined) return known;
    const colon = written.indexOf(":");
    const namespace = this.#namespaceOf(written.slice(0, Math.max(0, colon)));
    const name = (PREFIXES.find(([pattern]) => pattern.test(namespace))?.[1] ?? "?:") + written.slice(colon + 1);
    // An object's key is a unique string, and those compare by address.
    return remember(this.#names, written, Object.keys({ [name]: 0 })[0]);
  }

  #namespaceOf(prefix: string): string {
    return this.#namespaces.get(prefix)?.slice(-80) ?? (this.#outer ? this.#outer.#namespaceOf(prefix) : "");
  }
}

function remember<Value>(known: Map<string, Value>, key: string, value: Value): Value {
  if (known.size === MAX_REMEMBERED) known.clear();
  known.set(key, value);
  return value;
}

interface OpenElement {
  readonly tag: Tag;
  readonly outerScope: Scope;
  readonly heldBefore: number;
  /** What its source is, if it is to be shared, and where in the text being scanned that ends. */
  readonly source: string;
  readonly sourceEnd: number;
}

class Scanner {
  readonly #partName: string;
  readonly #take: ((node: XmlNode) => boolean) | undefined;
  readonly #open: OpenElement[] = [];
  #node: XmlNode;
  #scope: Scope;
  #held = 0;

  constructor(partName: string, parent: XmlNode, scope: Scope, take?: (node: XmlNode) => boolean) {
    this.#partName = partName;
    this.#node = parent;
    this.#scope = scope;
    this.#take = take;
  }

  /** Scans as much as is complete, and returns the rest. */
  scan(xml: string): string {
    let at = 0;
    for (let start = xml.indexOf("<"); start >= 0; start = xml.indexOf("<", at)) {
      const second = xml[start + 1];
      const isStartTag = second !== "/" && second !== "!" && second !== "?";
      if (!isStartTag && start > at) this.#addText(unescaped(xml.slice(at, start)));
      const end = isStartTag
        ? this.#start(xml, start)
        : second === "/"
          ? this.#end(xml, start)
          : this.#skip(xml, start);
      if (end < 0) return xml.slice(second ? start : at);
      at = end;
    }
    return xml.slice(at);
  }

  finish(xml: string): void {
    if (this.scan(xml).includes("<") || this.#open.length > 0)
      throw damaged(`${this.#partName} is cut short or no XML`);
  }

  #addText(text: string): void {
    if (this.#node.children.length === 0) this.#node.text += text;
  }

  // Each of the next three reads the markup at `start`, and returns its end, or -1 if it needs more text.

  #start(xml: string, start: number): number {
    const outerScope = this.#scope;
    const tag = outerScope.tags.get(xml.slice(start, xml.indexOf(">", start) + 1)) ?? outerScope.parseTag(xml, start);
    if (!tag) return -1;
    if (this.#open.length === MAX_ELEMENT_DEPTH) throw pastLimit(`elements nest more than ${MAX_ELEMENT_DEPTH} deep`);
    if (this.#held++ > MAX_HELD_ELEMENTS)
      throw pastLimit(`a paragraph, row or part has over ${MAX_HELD_ELEMENTS} elements`);
    const { name, attributes, endTag, treatment, scope } = tag;
    const parent = this.#node;
    const contentEnd = treatment === "plain" || !endTag ? -1 : xml.indexOf(endTag, start + tag.length);
    const end = contentEnd + endTag.length;
    const source =
      treatment === "shared" && contentEnd > 0 && end - start < MAX_SHARED_LENGTH ? xml.slice(start, end) : "";
    const known = source && outerScope.shared.get(source);
    if (known) {
      parent.children.push(known);
      return end;
    }
    // An empty element of properties says nothing.
    if (treatment === "shared" && !endTag) return start + tag.length;
    const node: XmlNode = { name, attributes, children: [], parent, text: "", expand: undefined };
    // None of these stands inside itself, so the first end tag is the right one.
    if (treatment === "putOff" && contentEnd > 0) {
      node.expand = () => {
        node.expand = undefined;
        new Scanner(this.#partName, node, scope).finish(xml.slice(start + tag.length, contentEnd));
      };
      parent.children.push(node);
      return end;
    }
    if (endTag) {
      this.#open.push({ tag, outerScope, heldBefore: this.#held - 1, source, sourceEnd: end });
      this.#node = node;
      this.#scope = scope;
    } else if (this.#take?.(node)) this.#held--;
    else parent.children.push(node);
    return start + tag.length;
  }

  #end(xml: string, start: number): number {
    const end = xml.indexOf(">", start) + 1;
    if (end === 0) return -1;
    const started = this.#open.pop();
    const node = this.#node;
    const written = xml.slice(start, end);
    if (
      !started ||
      !node.parent ||
      (written !== started.tag.endTag && written.replace(/\s/g, "") !== started.tag.endTag)
    ) {
      throw damaged(`the tags of ${this.#partName} do not match`);
    }
    this.#node = node.parent;
    this.#scope = started.outerScope;
    if (started.source && started.sourceEnd === end) remember(this.#scope.shared, started.source, node);
    if (this.#take?.(node)) this.#held = started.heldBefore;
    else node.parent.children.push(node);
    return end;
  }

  #skip(xml: string, start: number): number {
    const isText = xml.startsWith("<![CDATA[", start);
    const closing = isText ? "]]>" : xml[start + 1] === "?" ? "?>" : xml.startsWith("<!--", start) && "-->";
    if (xml.startsWith("<!DOCTYPE", start)) {
      throw damaged(`${this.#partName} has a DTD, which Word files may not; its entities are not expanded`);
    }
    const end = closing ? xml.indexOf(closing, start + 2) : -1;
    if (isText && end > 0) this.#addText(xml.slice(start + "<![CDATA[".length, end));
    return closing && end > 0 ? end + closing.length : -1;
  }
}

function decoderFor(head: Uint8Array): TextDecoder {
  const codePage = sniffBom(head)?.codePage ?? 0;
  if (isUtf16(codePage)) return new TextDecoder(codePage === CP_UTF16BE ? "utf-16be" : "utf-16le");
  return new TextDecoder(head[0] === 0 ? "utf-16be" : head[1] === 0 ? "utf-16le" : "utf-8");
}

/**
 * Parses a part, and returns its root. `take` sees each element as it ends, and returns true for those that it is done
 * with, which are then dropped.
 */
export function* parsePart(zip: Zip, entry: Entry, take?: (node: XmlNode) => boolean): Job<XmlNode> {
  const top: XmlNode = { name: "", attributes: {}, children: [], parent: undefined, text: "", expand: undefined };
  const scanner = new Scanner(entry.name, top, new Scope(new Map([["xml", "XML/1998/namespace"]])), take);
  let decoder: TextDecoder | undefined;
  let done = 0;
  let waiting = "";
  let leftOver = 0;
  for (const piece of zip.pieces(entry)) {
    for (let at = 0; at < piece.length; at += PARSE_STEP) {
      if (done > 0) yield done / entry.size;
      decoder ??= decoderFor(piece);
      const bytes = piece.subarray(at, at + PARSE_STEP);
      done += bytes.length;
      waiting += decoder.decode(bytes, { stream: done < entry.size });
      // Waiting until an unfinished text or tag has doubled keeps a very long one from being scanned at every step.
      if (waiting.length < 2 * leftOver) continue;
      waiting = scanner.scan(waiting);
      leftOver = waiting.length;
    }
  }
  scanner.finish(waiting);
  return top.children[0] ?? top;
}
