// XML to small trees with names that do not depend on the file's prefixes. The tokenizer knows XML's five entities and
// character references, and nothing of DTDs, so no entity is ever expanded.
import { Tokenizer } from "htmlparser2";
import type { Job } from "../converter.js";
import { CP_UTF16BE, isUtf16 } from "../encoding/code-pages.js";
import { sniffBom } from "../encoding/sniff.js";
import { MAX_ELEMENT_DEPTH, PARSE_STEP, pastLimit } from "../markup/limits.js";
import { damaged, type Entry, type Zip } from "./zip.js";

export type Attributes = Readonly<Record<string, string | undefined>>;

/** An element. WordprocessingML's names have no prefix; the others have the ones in `PREFIXES`, or `?:`. */
export interface XmlNode {
  readonly name: string;
  readonly attributes: Attributes;
  readonly children: XmlNode[];
  readonly parent: XmlNode | undefined;
  /** The text of an element that has no children. */
  text: string;
  /** Of a short element of properties, its source, by which equal ones are known again; otherwise `""`. */
  source: string;
}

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
const NO_ATTRIBUTES: Attributes = {};
/** How much parsed text is kept, for the names and the sources that straddle two steps. */
const LOOK_BACK = 2048;
/** How many elements may wait in memory: those of a part of settings, or of a paragraph or a table row. */
const MAX_HELD_ELEMENTS = 4_000_000;

/** The namespaces in force, with the names already worked out under them. */
class Scope {
  readonly #prefixes = new Map<string, string>();
  readonly #names = new Map<string, string>();
  readonly #outer: Scope | undefined;

  constructor(outer?: Scope) {
    this.#outer = outer;
  }

  declare(prefix: string, namespace: string): void {
    this.#prefixes.set(prefix, PREFIXES.find(([pattern]) => pattern.test(namespace))?.[1] ?? "?:");
  }

  resolve(written: string): string {
    let name = this.#names.get(written);
    if (name === undefined) {
      const colon = written.indexOf(":");
      name = this.#prefixFor(written.slice(0, Math.max(0, colon))) + written.slice(colon + 1);
      // An object's key is a unique string, and those compare by address.
      [name] = Object.keys({ [name]: 0 });
      if (this.#names.size < 1000) this.#names.set(written, name);
    }
    return name;
  }

  #prefixFor(written: string): string {
    return this.#prefixes.get(written) ?? (this.#outer ? this.#outer.#prefixFor(written) : "?:");
  }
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
  const top: XmlNode = { name: "", attributes: NO_ATTRIBUTES, children: [], parent: undefined, text: "", source: "" };
  const open: { written: string; start: number; outerScope: Scope; heldBefore: number }[] = [];
  let node = top;
  let scope = new Scope();
  let held = 0;
  let window = "";
  let windowStart = 0;
  let written = "";
  let tagStart = 0;
  let value = "";
  /** The names and values of the open tag's attributes, in turn. */
  const pairs: string[] = [];
  let pairCount = 0;
  let declares = false;
  const slice = (start: number, end: number) => window.slice(Math.max(0, start - windowStart), end - windowStart);
  const addText = (text: string) => {
    if (node.children.length === 0) node.text += text;
  };
  scope.declare("xml", "XML/1998/namespace");

  function startElement(): void {
    if (open.length === MAX_ELEMENT_DEPTH) throw pastLimit(`elements nest more than ${MAX_ELEMENT_DEPTH} deep`);
    if (held === MAX_HELD_ELEMENTS) throw pastLimit(`a paragraph, row or part has over ${MAX_HELD_ELEMENTS} elements`);
    open.push({ written, start: tagStart, outerScope: scope, heldBefore: held++ });
    if (declares) {
      scope = new Scope(scope);
      for (let i = 0; i < pairCount; i += 2)
        if (pairs[i].startsWith("xmlns")) scope.declare(pairs[i].slice(6), pairs[i + 1]);
    }
    const attributes: Record<string, string> = pairCount > 0 ? {} : (NO_ATTRIBUTES as Record<string, string>);
    for (let i = 0; i < pairCount; i += 2)
      attributes[pairs[i].includes(":") ? scope.resolve(pairs[i]) : pairs[i]] = pairs[i + 1];
    node = { name: scope.resolve(written), attributes, children: [], parent: node, text: "", source: "" };
  }

  function endElement(name: string, end: number): void {
    const started = open.pop();
    if (started?.written !== name) throw damaged(`the tags of ${entry.name} do not match`);
    const ended = node;
    node = ended.parent ?? top;
    scope = started.outerScope;
    if (ended.name.endsWith("Pr") && end - started.start < LOOK_BACK) ended.source = slice(started.start, end);
    if (take?.(ended)) held = started.heldBefore;
    else node.children.push(ended);
  }

  const ignore = () => {};
  const tokenizer = new Tokenizer(
    { xmlMode: true },
    {
      onopentagname(start, end) {
        written = slice(start, end);
        tagStart = start;
        pairCount = 0;
        declares = false;
      },
      onattribname(start, end) {
        pairs[pairCount] = slice(start, end);
        declares ||= pairs[pairCount].startsWith("xmlns");
      },
      onattribdata(start, end) {
        value += slice(start, end);
      },
      onattribentity(point) {
        value += String.fromCodePoint(point);
      },
      onattribend() {
        pairs[pairCount + 1] = value;
        pairCount += 2;
        value = "";
      },
      onopentagend: startElement,
      onselfclosingtag(end) {
        startElement();
        endElement(written, end);
      },
      onclosetag: (start, end) => endElement(slice(start, end), end),
      ontext: (start, end) => addText(slice(start, end)),
      ontextentity: (point) => addText(String.fromCodePoint(point)),
      oncdata: (start, end, trailing) => addText(slice(start, end - trailing)),
      ondeclaration() {
        throw damaged(`${entry.name} has a DTD, which Word files may not; its entities are not expanded`);
      },
      oncomment: ignore,
      onprocessinginstruction: ignore,
      onend: ignore,
    },
  );

  let decoder: TextDecoder | undefined;
  let done = 0;
  for (const piece of zip.pieces(entry)) {
    for (let at = 0; at < piece.length; at += PARSE_STEP) {
      if (done > 0) yield done / entry.size;
      decoder ??= decoderFor(piece);
      const bytes = piece.subarray(at, at + PARSE_STEP);
      const text = decoder.decode(bytes, { stream: true });
      // A CDATA section is reported only at its end, so all of an open one is kept.
      const section = window.lastIndexOf("<![CDATA[");
      const kept = section >= 0 && !window.includes("]]>", section) ? window.slice(section) : window.slice(-LOOK_BACK);
      if (kept.length > 16 * PARSE_STEP) throw pastLimit(`a CDATA section is over ${16 * PARSE_STEP} characters long`);
      windowStart += window.length - kept.length;
      window = kept + text;
      tokenizer.write(text);
      done += bytes.length;
    }
  }
  tokenizer.end();
  if (open.length > 0) throw damaged(`${entry.name} is cut short`);
  return top.children[0] ?? top;
}
