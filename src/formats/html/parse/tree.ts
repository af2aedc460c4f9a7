// Tags to nested elements, by the rules of HTML's tree construction. No tree is kept: a sink hears of each element as
// it opens and closes. htmlparser2's own `Parser` repairs too little (`<li><p>a<li>`, `<p><b>a<p>`).
//
// It departs from browsers in one way: a row or cell outside any table implies one, since clipboards hold such pieces.
import { MAX_ELEMENT_DEPTH, pastLimit } from "../../markup/limits.js";
import {
  BLOCKS,
  BREAKOUTS,
  FORMATTING,
  FORMATTING_BOUNDS,
  HEADINGS,
  INTEGRATION_POINTS,
  joinedAttributes,
  METADATA,
  NO_ATTRIBUTES,
  OPTIONAL_END,
  ROW_GROUPS,
  TABLE_PARTS,
  type Tag,
  VOID,
} from "./tags.js";

/** What to do at an element's end. These calls always nest. */
export type Close = (() => void) | undefined;

export interface Sink<Element> {
  /** Describes an element. It has no side effects, since an element is described again if it gets a new parent. */
  create(tag: Tag, parent: Element | null): Element;
  open(element: Element, tag: Tag): Close;
  text(text: string, parent: Element): void;
  comment(text: string): void;
}

interface Node<Element> {
  tag: Tag;
  element: Element;
  close: Close;
  isOpen: boolean;
  /** `"svg"` or `"math"` for an element of those languages; `""` for HTML. */
  readonly foreign: string;
}

type Test = (node: Node<unknown>) => boolean;

/** How many formatting elements open again at once. Each paragraph pays for them. */
const MAX_REOPENED = 16;
/** The standard's limits on mending one crossed end tag, and on equal formatting elements. */
const MAX_BLOCKS_CROSSED = 8;
const MAX_KEPT_BETWEEN = 3;
const MAX_EQUAL = 3;
/** The index of the body in the stack. */
const BODY = 1;

const impliedTag = (name: string): Tag => ({ name, attributes: NO_ATTRIBUTES, offset: -1 });
const isNever: Test = () => false;
const isHeading: Test = ({ tag }) => HEADINGS.has(tag.name);
const isTable: Test = ({ tag }) => tag.name === "table" || tag.name === "template";

/** No end tag reaches out of a scope. */
const isScope: Test = ({ tag: { name }, foreign }) =>
  foreign ? INTEGRATION_POINTS[foreign].has(name) : name === "table" || FORMATTING_BOUNDS.has(name);
const isParagraphScope: Test = (node) => isScope(node) || node.tag.name === "button";
const isItemScope: Test = (node) => isScope(node) || node.tag.name === "ul" || node.tag.name === "ol";

/** An inline element's end tag does not close these. */
const isSpecial: Test = (node) =>
  isParagraphScope(node) || (!node.foreign && (BLOCKS.has(node.tag.name) || TABLE_PARTS.has(node.tag.name)));
const holdsOwnItems: Test = (node) => isSpecial(node) && !/^(address|div|p)$/.test(node.tag.name);

/** Whether it holds only parts of a table, so that other content goes before the table. */
const isTableFrame: Test = ({ tag: { name }, foreign }) =>
  !foreign && (name === "table" || name === "tr" || name === "colgroup" || ROW_GROUPS.has(name));

function isSameTag(a: Tag, b: Tag): boolean {
  if (a.name !== b.name) return false;
  for (const name in a.attributes) if (a.attributes[name] !== b.attributes[name]) return false;
  for (const name in b.attributes) if (!(name in a.attributes)) return false;
  return true;
}

export class TreeBuilder<Element> {
  readonly #sink: Sink<Element>;
  readonly #stack: Node<Element>[] = [];
  /** The formatting elements that have had no end tag, open or not, since the innermost of `FORMATTING_BOUNDS`. */
  #formatting: Node<Element>[] = [];
  readonly #outerFormatting: Node<Element>[][] = [];
  /** Spares most end tags a search of the stack. */
  readonly #openCounts = new Map<string, number>();
  /** Forms do not nest. */
  #form: Node<Element> | undefined;

  constructor(sink: Sink<Element>) {
    this.#sink = sink;
    this.#push(impliedTag("html"));
    this.#push(impliedTag("body"));
  }

  /** Whether what comes next is SVG or MathML. */
  get isForeign(): boolean {
    return this.#top.foreign !== "" && !isScope(this.#top);
  }

  /** `mayCloseItself` says whether `/>` counts outside SVG and MathML. */
  start(tag: Tag, endsWithSlash = false, mayCloseItself = false): void {
    const { name } = tag;
    if (BREAKOUTS.has(name)) this.#leaveForeign();
    const foreign = this.isForeign ? this.#top.foreign : name === "svg" || name === "math" ? name : "";
    if (name === "html" || name === "body") this.#addAttributes(name === "html" ? 0 : BODY, tag);
    else if (name === "image" && !foreign) this.start({ ...tag, name: "img" });
    else if (this.isForeign || this.#prepareFor(tag)) {
      const isEmptyForm = name === "form" && !foreign && this.#isBetweenCells();
      const node = this.#push(tag, foreign);
      if (!foreign && FORMATTING.has(name)) this.#addFormatting(node);
      if (!foreign && name === "form") this.#form = node;
      if (isEmptyForm || (foreign ? endsWithSlash : VOID.has(name))) this.#popTo(this.#stack.length - 1);
      else if (endsWithSlash && mayCloseItself) this.end(name);
    }
  }

  end(name: string): void {
    if (name === "br" || name === "p") this.#leaveForeign();
    const foreignAt = this.#top.foreign ? this.#indexOf(name, ({ foreign }) => !foreign) : -1;
    if (foreignAt >= 0 && this.#stack[foreignAt].foreign) this.#popTo(foreignAt);
    else if (name === "br") this.start(impliedTag(name));
    else if (FORMATTING.has(name)) this.#endFormatting(name);
    else if (HEADINGS.has(name)) this.#popTo(this.#find(isHeading, isScope));
    else if (name === "table" || TABLE_PARTS.has(name)) this.#close(name, isTable);
    else if (name === "li") this.#close(name, isItemScope);
    else if (name === "template") this.#close(name, isNever);
    else if (name === "form") this.#endForm();
    else if (name === "p") {
      if (this.#close(name, isParagraphScope)) return;
      this.#push(impliedTag(name));
      this.end(name);
    } else if (BLOCKS.has(name) || FORMATTING_BOUNDS.has(name) || name === "button") this.#close(name, isScope);
    else {
      this.#close(name, isSpecial);
      // A sheet may style the page itself, whose elements are open already.
      if (name === "style" && this.#stack.length === BODY + 1) this.#describeFrom(0);
    }
  }

  text(text: string): void {
    if (isTableFrame(this.#top) && !/[^ \t\n\f\r]/.test(text)) return;
    if (this.#top.tag.name === "colgroup" && !this.isForeign) this.end("colgroup");
    if (!this.isForeign && !METADATA.has(this.#top.tag.name)) this.#reopenFormatting();
    this.#sink.text(text, this.#parentAt(this.#stack.length, ""));
  }

  finish(): void {
    this.#popTo(0);
  }

  get #top(): Node<Element> {
    return this.#stack[this.#stack.length - 1];
  }

  /** Closes and opens what a start tag implies. False if the tag is to be passed over. */
  #prepareFor({ name }: Tag): boolean {
    if (name === "head" || (name === "form" && this.#form)) return false;
    if (this.#top.tag.name === "colgroup" && name !== "col") this.end("colgroup");
    // An unclosed <select> would hide the rest of the page.
    if (name === "select" && this.#close(name, isScope)) return false;
    if (name === "input" || name === "textarea") this.#close("select", isScope);
    if (TABLE_PARTS.has(name)) this.#enterTable(name);
    else if (BLOCKS.has(name)) this.#enterBlock(name);
    else if (/^r(b|p|tc?)$/.test(name)) {
      if (this.#indexOf("ruby", isScope) >= 0) this.#closeOptional(name === "rp" || name === "rt" ? "rtc" : "");
    } else if (!METADATA.has(name)) this.#enterInline(name);
    return true;
  }

  #enterBlock(name: string): void {
    if (name === "li") this.#close(name, holdsOwnItems);
    if (name === "dd" || name === "dt") this.#popTo(this.#find(({ tag }) => /^d[dt]$/.test(tag.name), holdsOwnItems));
    if (name === "table" || name === "form") {
      const isBetweenCells = this.#isBetweenCells();
      if (isBetweenCells && name === "form") return;
      if (isBetweenCells) this.#close(name, isNever);
    }
    this.#close("p", isParagraphScope);
    if (HEADINGS.has(name) && isHeading(this.#top)) this.#popTo(this.#stack.length - 1);
    if (name === "xmp") this.#reopenFormatting();
  }

  #enterInline(name: string): void {
    const link = name === "a" && this.#formatting.findLast(({ tag }) => tag.name === name);
    if (link) {
      this.#endFormatting(name);
      this.#forget(link);
      if (link.isOpen) this.#describeFrom(this.#lift(link));
    }
    if (name === "button") this.#close(name, isScope);
    if ((name === "option" || name === "optgroup") && this.#top.tag.name === "option") this.end("option");
    this.#reopenFormatting();
    if (name === "nobr" && this.#indexOf(name, isScope) >= 0) {
      this.#endFormatting(name);
      this.#reopenFormatting();
    }
    // Old pages leave thousands of <font>s open. Far down, each takes the place of the last.
    const isDeep = this.#stack.length > MAX_ELEMENT_DEPTH / 2;
    if (isDeep && FORMATTING.has(name) && FORMATTING.has(this.#top.tag.name)) this.end(this.#top.tag.name);
  }

  /** Closes and opens whatever makes the innermost element the right parent for a part of a table. */
  #enterTable(name: string): void {
    const isCell = name === "td" || name === "th";
    const isParent: Test = (node) =>
      isTable(node) ||
      (isTableFrame(node) &&
        ((isCell && node.tag.name === "tr") ||
          ((isCell || name === "tr") && ROW_GROUPS.has(node.tag.name)) ||
          (name === "col" && node.tag.name === "colgroup")));
    const parent = this.#find(isParent, isNever);
    if (parent < 0) this.start(impliedTag("table"));
    else this.#popTo(parent + 1);
    if (name === "col" && isTable(this.#top)) this.#push(impliedTag("colgroup"));
    if ((isCell || name === "tr") && isTable(this.#top)) this.#push(impliedTag("tbody"));
    if (isCell && this.#top.tag.name !== "tr") this.#push(impliedTag("tr"));
  }

  /** Whether a table is open, but none of its cells and no caption. */
  #isBetweenCells(): boolean {
    return this.#indexOf("table", ({ tag }) => /^(caption|td|th|template)$/.test(tag.name)) >= 0;
  }

  #leaveForeign(): void {
    while (this.isForeign) this.#popTo(this.#stack.length - 1);
  }

  #closeOptional(except: string): void {
    while (OPTIONAL_END.has(this.#top.tag.name) && this.#top.tag.name !== except) this.#popTo(this.#stack.length - 1);
  }

  /** A form ends alone: what is open inside it stays open, and stays its content. */
  #endForm(): void {
    const form = this.#form;
    this.#form = undefined;
    if (!form || this.#find((node) => node === form, isScope) < 0) return;
    this.#closeOptional("");
    this.#describeFrom(this.#lift(form));
  }

  #addFormatting(node: Node<Element>): void {
    if (this.#formatting.length >= MAX_EQUAL) {
      const equals = this.#formatting.filter(({ tag }) => isSameTag(tag, node.tag));
      if (equals.length >= MAX_EQUAL) this.#forget(equals[0]);
      if (this.#formatting.length >= MAX_REOPENED) this.#formatting.shift();
    }
    this.#formatting.push(node);
  }

  #forget(node: Node<Element>): void {
    if (this.#formatting.at(-1) === node) this.#formatting.pop();
    else this.#formatting = this.#formatting.filter((other) => other !== node);
  }

  #reopenFormatting(): void {
    const formatting = this.#formatting;
    let at = formatting.length;
    while (at > 0 && !formatting[at - 1].isOpen) at--;
    for (; at < formatting.length; at++) formatting[at] = this.#push(formatting[at].tag);
  }

  /** The standard's adoption agency: blocks that began inside the element outlive it. */
  #endFormatting(name: string): void {
    const stack = this.#stack;
    for (let crossed = 0; crossed < MAX_BLOCKS_CROSSED; crossed++) {
      const node = this.#formatting.findLast(({ tag }) => tag.name === name);
      if (!node) return void this.#close(name, isSpecial);
      if (!node.isOpen) return void this.#forget(node);
      const at = this.#find((open) => open === node, isScope);
      if (at < 0) return;
      let blockAt = at + 1;
      while (blockAt < stack.length && !isSpecial(stack[blockAt])) blockAt++;
      if (blockAt === stack.length) {
        this.#popTo(at);
        return void this.#forget(node);
      }
      const block = stack[blockAt];
      let follows = node;
      for (const [i, between] of stack
        .slice(at + 1, blockAt)
        .reverse()
        .entries()) {
        if (i >= MAX_KEPT_BETWEEN) this.#forget(between);
        if (!this.#formatting.includes(between)) this.#lift(between);
        else if (follows === node) follows = between;
      }
      const copy = { ...node, close: undefined };
      this.#formatting.splice(this.#formatting.indexOf(follows) + 1, 0, copy);
      this.#forget(node);
      this.#lift(node);
      stack.splice(stack.indexOf(block) + 1, 0, copy);
      this.#count(copy, 1);
      this.#describeFrom(at);
    }
  }

  /** The innermost element inside the body that is wanted, unless one that stops the search comes first; else -1. */
  #find(isWanted: Test, stops: Test): number {
    for (let at = this.#stack.length - 1; at > BODY; at--) {
      if (isWanted(this.#stack[at])) return at;
      if (stops(this.#stack[at])) break;
    }
    return -1;
  }

  #indexOf(name: string, stops: Test): number {
    return this.#openCounts.get(name) ? this.#find(({ tag }) => tag.name === name, stops) : -1;
  }

  #close(name: string, stops: Test): boolean {
    const at = this.#indexOf(name, stops);
    this.#popTo(at);
    return at >= 0;
  }

  /** The parent of what stands at an index of the stack. What a table cannot hold is a child of the table's parent. */
  #parentAt(at: number, name: string): Element {
    let parent = at - 1;
    if (isTableFrame(this.#stack[parent]) && !TABLE_PARTS.has(name) && !/^(script|style|template)$/.test(name)) {
      while (!isTable(this.#stack[parent])) parent--;
      if (this.#stack[parent].tag.name === "table") parent--;
    }
    return this.#stack[parent].element;
  }

  #push(tag: Tag, foreign = ""): Node<Element> {
    const depth = this.#stack.length;
    if (depth > MAX_ELEMENT_DEPTH) throw pastLimit(`elements nest more than ${MAX_ELEMENT_DEPTH} deep`);
    const element = this.#sink.create(tag, depth === 0 ? null : this.#parentAt(depth, tag.name));
    const node = { tag, element, close: this.#sink.open(element, tag), isOpen: true, foreign };
    this.#stack.push(node);
    this.#count(node, 1);
    if (!foreign && FORMATTING_BOUNDS.has(tag.name)) {
      this.#outerFormatting.push(this.#formatting);
      this.#formatting = [];
    }
    return node;
  }

  #popTo(length: number): void {
    while (length >= 0 && this.#stack.length > length) {
      const node = this.#stack.pop() as Node<Element>;
      this.#count(node, -1);
      if (!node.foreign && FORMATTING_BOUNDS.has(node.tag.name)) this.#formatting = this.#outerFormatting.pop() ?? [];
      node.close?.();
    }
  }

  /** Takes an element out of the stack, and returns its index. The sink hears of its end after that of its child. */
  #lift(node: Node<Element>): number {
    const at = this.#stack.lastIndexOf(node);
    this.#stack.splice(at, 1);
    this.#count(node, -1);
    const child = this.#stack[at];
    if (!child) node.close?.();
    else if (node.close) {
      const closeChild = child.close;
      child.close = () => {
        closeChild?.();
        node.close?.();
      };
    }
    return at;
  }

  #count(node: Node<Element>, step: 1 | -1): void {
    node.isOpen = step > 0;
    this.#openCounts.set(node.tag.name, (this.#openCounts.get(node.tag.name) ?? 0) + step);
  }

  /** A second `<html>` or `<body>` gives the first the attributes that it lacks. */
  #addAttributes(at: number, tag: Tag): void {
    const node = this.#stack[at];
    if (this.#openCounts.get("template") || Object.keys(tag.attributes).every((name) => name in node.tag.attributes))
      return;
    node.tag = {
      ...(node.tag.offset < 0 ? tag : node.tag),
      attributes: joinedAttributes(tag.attributes, node.tag.attributes),
    };
    this.#describeFrom(at);
  }

  #describeFrom(start: number): void {
    for (let at = start; at < this.#stack.length; at++) {
      const node = this.#stack[at];
      node.element = this.#sink.create(node.tag, at === 0 ? null : this.#parentAt(at, node.tag.name));
    }
  }
}
