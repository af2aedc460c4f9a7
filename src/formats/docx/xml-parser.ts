// A scanner for the XML of Word files, which say the same few things over and over. A general tokenizer takes most of
// the time of reading one; this finds each tag with `indexOf`, and parses only the tags and properties that are new.
// It knows XML's five entities and character references and refuses a DTD, so no entity is ever expanded.
import type { Job } from "../converter.js";
import { CP_UTF16BE, isUtf16 } from "../encoding/code-pages.js";
import { sniffBom } from "../encoding/sniff.js";
import { MAX_ELEMENT_DEPTH, PARSE_STEP, pastLimit } from "../markup/limits.js";
import { emptyNode, type XmlNode } from "./xml.js";
import { remember, Scope, type Tag, unescaped } from "./xml-tags.js";
import { damaged, type Entry, type Zip } from "./zip.js";

const MAX_SHARED_LENGTH = 2048;
/** How many elements may wait in memory: those of a part of settings, or of a paragraph or a table row. */
const MAX_HELD_ELEMENTS = 4_000_000;

export interface ParseOptions {
  /** Sees each element as it ends, and returns true for those that it is done with, which are then dropped. */
  readonly take?: (node: XmlNode) => boolean;
  /** The name of an element after which nothing is wanted. */
  readonly last?: string | undefined;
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
  /** Whether it has had the last element that is wanted. */
  isDone = false;
  readonly #partName: string;
  readonly #take: ParseOptions["take"];
  readonly #last: string | undefined;
  readonly #open: OpenElement[] = [];
  /** Elements of properties, by their source. */
  #shared: Map<string, XmlNode> | undefined;
  #node: XmlNode;
  #scope: Scope;
  #held = 0;

  constructor(partName: string, parent: XmlNode, scope: Scope, { take, last }: ParseOptions = {}) {
    this.#partName = partName;
    this.#node = parent;
    this.#scope = scope;
    this.#take = take;
    this.#last = last;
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
      if (this.isDone) return "";
      at = end;
    }
    return xml.slice(at);
  }

  finish(xml: string): void {
    if (!this.isDone && this.scan(xml).includes("<")) throw damaged(`${this.#partName} is cut short or no XML`);
    if (!this.isDone && this.#open.length > 0) throw damaged(`${this.#partName} is cut short`);
    for (let node = this.#node; this.#open.pop() && node.parent; node = node.parent) node.parent.children.push(node);
  }

  #addText(text: string): void {
    if (this.#node.children.length === 0) this.#node.text += text;
  }

  #add(node: XmlNode, parent: XmlNode, heldBefore: number): void {
    if (this.#take?.(node)) this.#held = heldBefore;
    else parent.children.push(node);
    this.isDone = node.name === this.#last;
  }

  // Each of the next three reads the markup at `start`, and returns its end, or -1 if it needs more text.

  #start(xml: string, start: number): number {
    const outerScope = this.#scope;
    const tag = outerScope.tagAt(xml, start);
    if (!tag) return -1;
    if (this.#open.length === MAX_ELEMENT_DEPTH) throw pastLimit(`elements nest more than ${MAX_ELEMENT_DEPTH} deep`);
    if (this.#held++ > MAX_HELD_ELEMENTS)
      throw pastLimit(`a paragraph, row or part has over ${MAX_HELD_ELEMENTS} elements`);
    const { name, attributes, endTag, treatment, scope } = tag;
    const parent = this.#node;
    const isSpecial = endTag && (treatment === "shared" || treatment === "putOff");
    const searched = isSpecial ? xml.slice(start, treatment === "shared" ? start + MAX_SHARED_LENGTH : undefined) : "";
    const contentEnd = start + (searched ? searched.indexOf(endTag, tag.length) : -1);
    const end = contentEnd + endTag.length;
    const source = treatment === "shared" && contentEnd > start ? xml.slice(start, end) : "";
    const known = source && this.#shared?.get(source);
    if (known) {
      parent.children.push(known);
      return end;
    }
    // An empty element of properties says nothing.
    if (treatment === "shared" && !endTag) return start + tag.length;
    const node: XmlNode = { name, attributes, children: [], parent, text: "", expand: undefined };
    // None of these stands inside itself, so the first end tag is the right one.
    if (treatment === "putOff" && contentEnd > start) {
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
    } else this.#add(node, parent, this.#held - 1);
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
    if (started.source && started.sourceEnd === end) {
      this.#shared ??= new Map();
      remember(this.#shared, started.source, node);
    }
    this.#add(node, node.parent, started.heldBefore);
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

/** A scanner of nothing, to keep as a specimen. */
export function idleScanner(): object {
  return new Scanner("", emptyNode(), new Scope(new Map()));
}

function decoderFor(head: Uint8Array): TextDecoder {
  const codePage = sniffBom(head)?.codePage ?? 0;
  if (isUtf16(codePage)) return new TextDecoder(codePage === CP_UTF16BE ? "utf-16be" : "utf-16le");
  return new TextDecoder(head[0] === 0 ? "utf-16be" : head[1] === 0 ? "utf-16le" : "utf-8");
}

/** Parses a part, and returns its root. */
export function* parsePart(zip: Zip, entry: Entry, options: ParseOptions): Job<XmlNode> {
  const top = emptyNode();
  const scanner = new Scanner(entry.name, top, new Scope(new Map([["xml", "XML/1998/namespace"]])), options);
  let decoder: TextDecoder | undefined;
  let done = 0;
  let waiting = "";
  let leftOver = 0;
  for (const piece of zip.pieces(entry)) {
    for (let at = 0; at < piece.length && !scanner.isDone; at += PARSE_STEP) {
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
