// A scanner for the XML of Word files, which say the same few things over and over. It works on bytes, decodes only
// text, and parses only the tags and the properties that it has not met before, in this file or in a recent one.
// It knows XML's five entities and character references and refuses a DTD, so no entity is ever expanded.
import { MAX_ELEMENT_DEPTH, pastLimit } from "../../markup/limits.js";
import { damaged } from "../errors.js";
import { Bytes, MAX_KEY_BYTES, SourceCache } from "./bytes.js";
import { element, NO_NODES, TEXT_NODE, type XmlNode } from "./node.js";
import { type Scope, type Tag, unescaped } from "./tags.js";

/** How many elements may wait in memory: those of a part of settings, or of a paragraph or a table row. */
const MAX_HELD_ELEMENTS = 4_000_000;
/** `take` sees no element that is inside more than this many. */
const MAX_TAKEN_DEPTH = 3;
const MAX_PUT_OFF_DEPTH = 4;

const SPACE = 0x20;
const EXCLAMATION_MARK = 0x21;
const QUOTE = 0x22;
const APOSTROPHE = 0x27;
const SLASH = 0x2f;
const LESS_THAN = 0x3c;
const EQUALS = 0x3d;
const GREATER_THAN = 0x3e;
const QUESTION_MARK = 0x3f;

export interface ParseOptions {
  /**
   * Sees each of the outer elements as it ends, with those that it is in, from the root at index 1. It returns true for
   * those that it is done with, which are then dropped.
   */
  readonly take?: (node: XmlNode, ancestors: readonly XmlNode[]) => boolean;
  /** The name of an element after which nothing is wanted. */
  readonly last?: string | undefined;
  /** Whether paragraphs keep their `w14:paraId`. */
  readonly keepsStamps?: boolean;
  /** Whether the root is an element that was put off. */
  readonly isExpanding?: boolean;
}

interface OpenElement {
  readonly endTag: string;
  readonly outerScope: Scope;
  readonly heldBefore: number;
  readonly unportableBefore: number;
  /** Where its source is, if it is to be shared. */
  readonly source: Bytes | undefined;
  readonly start: number;
  readonly end: number;
}

interface SharedElement {
  readonly node: XmlNode;
  /** Whether it holds only in the scope where it was met. */
  readonly isBound: boolean;
}

let tags: SourceCache<Tag> | undefined;
let sharedElements: SourceCache<SharedElement> | undefined;

const isShared = ({ source }: OpenElement) => source !== undefined;

function textIn(source: Bytes, start: number, end: number): string {
  const text = source.text(start, end);
  return text.includes("\r") ? text.replace(/\r\n?/g, "\n") : text;
}

/** The end of the start tag at `start`, where a value may hold a ">"; -1 if it has none. */
function tagEndOf(source: Bytes, start: number): number {
  for (let at = start; at < source.length; at++) {
    const byte = source.array[at];
    if (byte === GREATER_THAN) return at + 1;
    if (byte === QUOTE || byte === APOSTROPHE) at = source.indexOf(byte, at + 1);
  }
  return -1;
}

/** Whether all the attributes from `start` to `end` are Word's stamps of editing sessions, which seldom repeat. */
function areStamps(source: Bytes, start: number, end: number): boolean {
  const { array } = source;
  let at = start;
  while (at < end) {
    // Each is a short name and eight hexadecimal digits.
    let opening = at + 12;
    if (source.has(" w:rsid", at)) {
      for (opening = at + 7; opening < end && array[opening] > EQUALS; ) opening++;
      if (!source.has('="', opening++)) return false;
    } else if (!source.has(' w14:paraId="', at) && !source.has(' w14:textId="', at)) return false;
    at = opening + 10;
    if (at > end || array[at - 1] !== QUOTE || source.indexOf(QUOTE, opening + 1) !== at - 1) return false;
  }
  return true;
}

/** The end of the first `endTag`; -1 if there is none before `limit`, or if a comment might hide one. */
function elementEndOf(source: Bytes, start: number, limit: number, endTag: string, isPutOff: boolean): number {
  const { array } = source;
  const last = Math.min(limit, source.length - endTag.length);
  for (let at = source.indexOf(LESS_THAN, start); at <= last; at = source.indexOf(LESS_THAN, at + 3)) {
    const second = array[at + 1];
    if (second === EXCLAMATION_MARK || second === QUESTION_MARK) return -1;
    if (second !== SLASH) continue;
    if (source.has(endTag, at)) return at + endTag.length;
    const end = source.indexOf(GREATER_THAN, at);
    // An end tag with a space in it may be the one that is sought. The lists that styles name are needed at once.
    if (end === source.length || array[end - 1] <= SPACE || (isPutOff && source.has("numPr", end - 5))) return -1;
    at = end - 2;
  }
  return -1;
}

export class Scanner {
  /** Whether it has had the last element that is wanted. */
  isDone = false;
  readonly #partName: string;
  readonly #take: ParseOptions["take"];
  readonly #last: string;
  readonly #keepsStamps: boolean;
  readonly #isExpanding: boolean;
  readonly #tags: SourceCache<Tag>;
  readonly #shared: SourceCache<SharedElement>;
  /** The node that receives the root, and then the open elements. */
  readonly #nodes: XmlNode[];
  readonly #open: OpenElement[] = [];
  #node: XmlNode;
  #scope: Scope;
  #held = 0;
  /** How many tags and shared elements it has met that may not be portable. */
  #unportable = 0;
  /** The end of the tag that `#tagAt` gave. */
  #tagEnd = 0;

  constructor(partName: string, parent: XmlNode, scope: Scope, options: ParseOptions) {
    tags ??= new SourceCache();
    sharedElements ??= new SourceCache();
    this.#partName = partName;
    this.#take = options.take;
    this.#last = options.last ?? "";
    this.#keepsStamps = options.keepsStamps ?? false;
    this.#isExpanding = options.isExpanding ?? false;
    this.#tags = tags;
    this.#shared = sharedElements;
    this.#nodes = [parent];
    this.#node = parent;
    this.#scope = scope;
  }

  /** Scans from `from` until it has passed `limit` or needs more, and returns how far it came. */
  scan(source: Bytes, from: number, limit: number): number {
    const { array, length } = source;
    let at = from;
    while (at < limit && !this.isDone) {
      const start = array[at] === LESS_THAN ? at : source.indexOf(LESS_THAN, at);
      if (start + 1 >= length) break;
      if (start > at) this.#node.text += unescaped(textIn(source, at, start));
      const second = array[start + 1];
      let end: number;
      if (second === SLASH) end = this.#end(source, start);
      else if (second === EXCLAMATION_MARK || second === QUESTION_MARK) end = this.#skip(source, start);
      else end = this.#start(source, start);
      if (end < 0) return start;
      at = end;
    }
    return at;
  }

  /** Scans all the rest, from `from`. */
  finish(source: Bytes, from: number): void {
    const end = source.length;
    const at = this.scan(source, from, end);
    if (!this.isDone) {
      if (source.indexOf(LESS_THAN, at) < end) throw damaged(`${this.#partName} is cut short or no XML`);
      if (this.#open.length > 0) throw damaged(`${this.#partName} is cut short`);
      if (at < end) this.#node.text += unescaped(textIn(source, at, end));
    }
    if (this.#node.text && this.#node.children.length > 0) this.#settleText(this.#node);
    const nodes = this.#nodes;
    for (let i = 1; i < nodes.length; i++) nodes[i - 1].children.push(nodes[i]);
  }

  /** Makes a child of the text that stands beside an element, unless it only lays the XML out. */
  #settleText(node: XmlNode): void {
    if (node.name === "t" || /[^ \t\n]/.test(node.text)) {
      const child = element(TEXT_NODE);
      child.text = node.text;
      node.children.push(child);
      this.#held++;
    }
    node.text = "";
  }

  #add(node: XmlNode, heldBefore: number): void {
    if (this.#open.length <= MAX_TAKEN_DEPTH && this.#take?.(node, this.#nodes)) this.#held = heldBefore;
    else this.#node.children.push(node);
    if (node.name === this.#last) this.isDone = true;
  }

  /** The start tag at `start`; undefined if it is incomplete or malformed. */
  #tagAt(source: Bytes, start: number): Tag | undefined {
    const scope = this.#scope;
    const { array } = source;
    let end = source.indexOf(GREATER_THAN, start) + 1;
    if (end > source.length) return undefined;
    this.#tagEnd = end;
    // Stamps are on `w:p`, `w:r` and `w:tr`. Such a tag is remembered by its name and the space after that.
    let keyEnd = end;
    if (end - start > 20 && !this.#keepsStamps) {
      const space = array[start + 4] === SPACE ? start + 4 : start + 5;
      if (array[space] === SPACE && areStamps(source, space, end - (array[end - 2] === SLASH ? 2 : 1)))
        keyEnd = space + 1;
    }
    const known = this.#tags.get(source, start, keyEnd, scope);
    if (known) return known;
    if (keyEnd === end) end = tagEndOf(source, start);
    if (end < 0) return undefined;
    const isStamped = keyEnd < this.#tagEnd;
    const tag = scope.parse(isStamped ? `${source.text(start, keyEnd)}>` : source.text(start, end));
    if (tag && end === this.#tagEnd) this.#tags.set(source, start, keyEnd, tag.isPortable ? undefined : scope, tag);
    this.#tagEnd = end;
    return tag;
  }

  // Each of the next three reads the markup at `start`, and returns its end, or -1 if it needs more.

  #start(source: Bytes, start: number): number {
    const tag = this.#tagAt(source, start);
    if (!tag) return -1;
    if (this.#open.length === MAX_ELEMENT_DEPTH) throw pastLimit(`elements nest more than ${MAX_ELEMENT_DEPTH} deep`);
    const heldBefore = this.#held++;
    if (heldBefore > MAX_HELD_ELEMENTS) {
      throw pastLimit(`a paragraph, row or part has over ${MAX_HELD_ELEMENTS} elements`);
    }
    const { name, attributes, attributesXml, endTag } = tag;
    const treatment = this.#isExpanding && this.#open.length === 0 ? "shared" : tag.treatment;
    const outerScope = this.#scope;
    const contentStart = this.#tagEnd;
    const unportableBefore = this.#unportable;
    if (!tag.isPortable) this.#unportable++;
    if (this.#node.text !== "") this.#settleText(this.#node);
    const leaf = NO_NODES as XmlNode[];
    if (source.array[contentStart - 2] === SLASH) {
      this.#add({ name, attributes, attributesXml, children: leaf, text: "", expand: undefined }, heldBefore);
      return contentStart;
    }
    let end = -1;
    if (treatment === "shared") {
      end = elementEndOf(source, contentStart, start + MAX_KEY_BYTES, endTag, false);
      const known = end < 0 ? undefined : this.#shared.get(source, start, end, outerScope);
      if (known) {
        if (known.isBound) this.#unportable++;
        this.#add(known.node, heldBefore);
        return end;
      }
    } else if (name === "t") {
      const textEnd = source.indexOf(LESS_THAN, contentStart);
      if (source.has(endTag, textEnd)) {
        const text = unescaped(textIn(source, contentStart, textEnd));
        this.#add({ name, attributes, attributesXml, children: leaf, text, expand: undefined }, heldBefore);
        return textEnd + endTag.length;
      }
    }
    const node: XmlNode = { name, attributes, attributesXml, children: [], text: "", expand: undefined };
    const scope = tag.scope ?? outerScope;
    // Inside a shared element, it would keep the whole part alive.
    if (treatment === "putOff" && this.#open.length <= MAX_PUT_OFF_DEPTH && !this.#open.some(isShared)) {
      // None of these stands inside itself, so the first end tag is the right one.
      const putOffEnd = elementEndOf(source, contentStart, source.length, endTag, true);
      if (putOffEnd > 0) {
        putOff(node, this.#partName, source, start, putOffEnd, outerScope);
        this.#node.children.push(node);
        return putOffEnd;
      }
    }
    this.#open.push({
      endTag,
      outerScope,
      heldBefore,
      unportableBefore,
      source: end < 0 ? undefined : source,
      start,
      end,
    });
    this.#nodes.push(node);
    this.#node = node;
    this.#scope = scope;
    return contentStart;
  }

  #end(source: Bytes, start: number): number {
    const open = this.#open;
    const endTag = open.length > 0 ? open[open.length - 1].endTag : "";
    let end = start + endTag.length;
    if (endTag === "" || !source.has(endTag, start)) {
      end = source.indexOf(GREATER_THAN, start) + 1;
      if (end > source.length) return -1;
      if (`${source.text(start, end - 1).trimEnd()}>` !== endTag) {
        throw damaged(`the tags of ${this.#partName} do not match`);
      }
    }
    const started = open.pop() as OpenElement;
    const node = this.#nodes.pop() as XmlNode;
    if (node.text !== "" && node.children.length > 0) this.#settleText(node);
    this.#node = this.#nodes[open.length];
    this.#scope = started.outerScope;
    if (started.source === source && started.end === end) {
      const isBound = this.#unportable > started.unportableBefore;
      this.#shared.set(source, started.start, end, isBound ? started.outerScope : undefined, { node, isBound });
    }
    this.#add(node, started.heldBefore);
    return end;
  }

  #skip(source: Bytes, start: number): number {
    if (source.has("<!DOCTYPE", start)) {
      throw damaged(`${this.#partName} has a DTD, which Word files may not; its entities are not expanded`);
    }
    if (source.has("<?", start)) return source.endOf("?>", start + 2);
    if (source.has("<!--", start)) return source.endOf("-->", start + 4);
    const end = source.has("<![CDATA[", start) ? source.endOf("]]>", start) : -1;
    if (end > 0) this.#node.text += textIn(source, start + "<![CDATA[".length, end - "]]>".length);
    return end;
  }
}

/** Word's own styles and fonts are the same in many files, so the element is then shared as properties are. */
function putOff(node: XmlNode, partName: string, source: Bytes, start: number, end: number, scope: Scope): void {
  node.expand = () => {
    node.expand = undefined;
    const holder = element("");
    new Scanner(partName, holder, scope, { isExpanding: true }).finish(new Bytes(source.array.subarray(start, end)), 0);
    const { children, text } = holder.children[0];
    for (const child of children) node.children.push(child);
    node.text = text;
  };
}
