// What a paragraph holds: runs, links and objects.
import { type CharFormat, charFormats } from "../../../model/char-format.js";
import { linked } from "../../markup/values.js";
import { fromSymbolFont, isMappedSymbolFont } from "../../symbol-fonts.js";
import type { ContentLevel } from "../kept.js";
import { counterflowPattern, EAST_ASIAN } from "../properties/scripts.js";
import { isOn } from "../properties/vocabulary.js";
import { childOf, descendantsOf, element, TEXT_NODE, type XmlNode } from "../xml/node.js";
import { serialize } from "../xml/serialize.js";
import type { StoryContext } from "./context.js";
import { FieldReader } from "./fields.js";
import { ownAttributes, type ParagraphFormats, type RunFormats, retaining } from "./formats.js";
import { objectIn, readEquation, readObject } from "./objects.js";
import type { StoryOutput } from "./output.js";
import type { LevelReader, StructureReader } from "./structure.js";

const CHARACTERS = new Map(
  Object.entries({ tab: "\t", ptab: "\t", cr: "\v", br: "\v", noBreakHyphen: "\u2011", softHyphen: "\xad" }),
);

interface Link {
  readonly url: string;
  /** Its other attributes, as markup for its text to retain. */
  readonly kept: string;
}

const NO_LINK: Link = { url: "", kept: "" };

/** The text of a `t`. Unless it asks to keep white space, that at its ends goes, and a tab is a space. */
export function textOf({ name, text, attributes }: XmlNode): string {
  let kept = text;
  if (attributes["xml:space"] !== "preserve" && name !== TEXT_NODE) {
    let start = 0;
    let end = text.length;
    while (start < end && text.charCodeAt(start) <= 0x20) start++;
    while (start < end && text.charCodeAt(end - 1) <= 0x20) end--;
    kept = text.slice(start, end);
    if (kept.includes("\t")) kept = kept.replaceAll("\t", " ");
  }
  return kept.includes("\n") || kept.includes("\r") ? kept.replace(/\r\n?|\n/g, " ") : kept;
}

/** The character of a `sym`, and whether it is Unicode's and no longer the font's own code. */
export function symbolOf({ attributes: { font = "", char = "" } }: XmlNode): [text: string, isMapped: boolean] {
  const code = Number.parseInt(char, 16) || 0x20;
  const isMapped = isMappedSymbolFont(font) && (code < 0x100 || code >> 8 === 0xf0);
  return [isMapped ? fromSymbolFont(font, code) : String.fromCharCode(code), isMapped];
}

/** Those of `nodes` whose id none of `others` has. */
function unpaired(nodes: readonly XmlNode[], others: readonly XmlNode[]): XmlNode[] {
  const ids = new Set(others.map(({ attributes }) => attributes.id));
  return nodes.filter(({ attributes }) => !ids.has(attributes.id));
}

export class InlineReader implements LevelReader {
  readonly fields: FieldReader;
  readonly #context: StoryContext;
  readonly #output: StoryOutput;
  readonly #structure: StructureReader;
  // Where the reading is. A story inside this one has a reader of its own.
  #paragraph: ParagraphFormats;
  #link = NO_LINK;
  #run: XmlNode | undefined;
  #rPr: XmlNode | undefined;
  #formats: RunFormats;
  /** The element that gave a note its own mark, and so is no text. */
  #noteMark: XmlNode | undefined;

  constructor(context: StoryContext, output: StoryOutput, structure: StructureReader) {
    this.#context = context;
    this.#output = output;
    this.#structure = structure;
    this.#paragraph = context.formats.paragraph(undefined, undefined);
    this.#formats = this.#paragraph.run(undefined);
    this.fields = new FieldReader(context, output, (text, formats) => this.#add(text, formats.main, formats));
  }

  read(paragraph: XmlNode, formats: ParagraphFormats): void {
    this.#paragraph = formats;
    this.#readAll(paragraph.children);
  }

  #readAll(nodes: readonly XmlNode[]): void {
    this.#structure.read(nodes, "inline", this);
  }

  readOwn(node: XmlNode, level: ContentLevel): boolean {
    if (level === "run") return this.#readRunContent(node);
    if (node.name !== "r") return node.name === "pPr" || this.#readBesideRuns(node);
    this.#readRun(node);
    return true;
  }

  #readBesideRuns(node: XmlNode): boolean {
    switch (node.name) {
      case "hyperlink":
        this.#readLink(node);
        return true;
      case "fldSimple":
        this.fields.readSimple(node, () => this.#readAll(node.children));
        return true;
      case "m:oMath":
      case "m:oMathPara":
        this.#readEquation(node);
        return true;
      default:
        return false;
    }
  }

  /** A bookmark that has only one end in an equation takes the whole of it. */
  #readEquation(node: XmlNode): void {
    const formats = this.#paragraph.run(undefined);
    const [starts, ends] = [descendantsOf(node, "bookmarkStart"), descendantsOf(node, "bookmarkEnd")];
    const [loneStarts, loneEnds] = [unpaired(starts, ends), unpaired(ends, starts)];
    const equation = readEquation(node, new Set([...loneStarts, ...loneEnds]), this.#context);
    this.#readAll(loneStarts);
    this.#output.addObject(equation, this.#linked(formats.main, formats), undefined);
    this.#readAll(loneEnds);
  }

  #readLink(node: XmlNode): void {
    const { "r:id": id, anchor, history, ...others } = node.attributes;
    const outer = this.#link;
    const url = this.#context.urlOf(id) + (anchor ? `#${anchor}` : "");
    if (others.tooltip) this.#context.formats.keptNames.add("tooltip");
    if (url) this.#link = { url, kept: ownAttributes(element("hyperlink", others)) };
    this.#readAll(node.children);
    this.#link = outer;
  }

  #readRun(run: XmlNode): void {
    const rPr = childOf(run, "rPr");
    let formats = this.#paragraph.run(rPr);
    const kept = ownAttributes(run) + (formats.isRtl === this.#paragraph.format.rtl ? "" : directionOf(run, formats));
    if (kept) formats = { ...formats, main: retaining(formats.main, kept) };
    this.#run = run;
    this.#rPr = rPr;
    this.#formats = formats;
    this.#structure.read(run.children, "run", this);
  }

  #readRunContent(node: XmlNode): boolean {
    const { name } = node;
    const formats = this.#formats;
    if (name === "rPr" || node === this.#noteMark || this.fields.take(node, this.#rPr, formats)) return true;
    if (name !== "t" && name !== "delText") return this.#readBesideText(node, formats);
    if (node.children.length === 0) this.#addText(textOf(node), formats);
    else this.#readMixedText(node);
    return true;
  }

  #readBesideText(node: XmlNode, formats: RunFormats): boolean {
    const { name } = node;
    if (CHARACTERS.has(name)) {
      const isPageBreak = name === "br" && node.attributes.type === "page";
      const isPlain = isPageBreak || (node.attributes.type === "textWrapping" && !node.attributes.clear);
      const kept = !isPlain && (name === "br" || name === "ptab") ? ownAttributes(node) : "";
      const { type, alignment } = node.attributes;
      const tab = alignment === "center" ? "centerTab" : alignment === "right" ? "rightTab" : "";
      const format = charFormats.set(formats.main, "variant", type === "column" ? "columnBreak" : tab);
      this.#add(isPageBreak ? "\f" : (CHARACTERS.get(name) as string), retaining(format, kept), formats);
    } else if (name === "sym") {
      const { font } = node.attributes;
      const [text, isMapped] = symbolOf(node);
      const format = isMapped || !font ? formats.main : charFormats.set(formats.main, "name", font);
      this.#add(text, retaining(format, font ? serialize(element("sym", { font })) : ""), formats);
    } else if (name === "footnoteReference" || name === "endnoteReference") this.#addNote(node);
    else if (name === "commentReference")
      this.#structure.readCommentReference(node, this.#context.formats.xmlOf(this.#rPr));
    else if (name === "ruby") {
      const [run, rPr] = [this.#run, this.#rPr];
      this.#structure.readRuby(node, this.#context.formats.xmlOf(rPr), (base) => this.#readAll(base));
      [this.#run, this.#rPr, this.#formats] = [run, rPr, formats];
    } else {
      const described = objectIn(node);
      if (!described) return false;
      const [object, link] = readObject(node, described, this.#context);
      this.#output.addObject(object, this.#linked(formats.main, formats, link), formats.change);
    }
    return true;
  }

  /** Templating programs put breaks inside a `t`, and Word reads them. */
  #readMixedText({ children }: XmlNode): void {
    for (const child of children) {
      if (child.name === TEXT_NODE) this.#addText(textOf(child), this.#formats);
      else if (this.#readRunContent(child)) continue;
      else if (child.children.length > 0) this.#readMixedText(child);
      else this.#addText(textOf(child), this.#formats);
    }
  }

  #addNote(reference: XmlNode): void {
    const siblings = isOn(reference.attributes.customMarkFollows ?? "0") ? (this.#run?.children ?? []) : [];
    const mark = siblings.slice(0, 8).find(({ name }) => name === "t" || name === "sym");
    const customMark = !mark ? "" : mark.name === "t" ? textOf(mark) : symbolOf(mark)[0];
    const note = this.#context.readNote(reference, customMark, this.#formats.hasUsualLook);
    if (!note) return;
    this.#noteMark = mark;
    this.#output.addObject(note, this.#linked(this.#formats.main, this.#formats), this.#formats.change);
  }

  #addText(text: string, formats: RunFormats): void {
    const { main, eastAsianName, symbolFont } = formats;
    if (symbolFont || (main.name !== eastAsianName && EAST_ASIAN.test(text))) this.#addInOtherFonts(text, formats);
    else this.#add(text, main, formats);
  }

  #addInOtherFonts(text: string, formats: RunFormats): void {
    const { main, eastAsianName, symbolFont } = formats;
    if (symbolFont) {
      const mapped = text.replace(/[!-\xff\uf020-\uf0ff]/g, (code) => fromSymbolFont(symbolFont, code.charCodeAt(0)));
      this.#add(mapped, main, formats);
    } else {
      const eastAsian = charFormats.set(main, "name", eastAsianName);
      for (const [i, part] of text.split(EAST_ASIAN).entries()) this.#add(part, i % 2 ? eastAsian : main, formats);
    }
  }

  #add(text: string, format: CharFormat, formats: RunFormats): void {
    this.#output.addText(text, this.#linked(format, formats), formats.change);
  }

  #linked(format: CharFormat, { hasUsualLook }: RunFormats, ownUrl = ""): CharFormat {
    const url = ownUrl || this.fields.link || this.#link.url;
    if (!url) return format;
    const kept = retaining(format, url === this.#link.url ? this.#link.kept : "");
    return linked(charFormats.set(kept, "hasOwnLinkLook", !hasUsualLook), url);
  }
}

/** For a run against its paragraph's direction: what it must retain, unless its letters alone say which way it runs. */
function directionOf(run: XmlNode, { isRtl, main }: RunFormats): string {
  const text = run.children
    .map((child) => (child.name === "t" ? child.text : (CHARACTERS.get(child.name) ?? "")))
    .join("");
  if (!text || counterflowPattern(!isRtl).exec(text)?.[0] === text || main.retained.includes("<w:rtl ")) return "";
  return isRtl ? "<w:rtl/>" : '<w:rtl w:val="0"/>';
}
