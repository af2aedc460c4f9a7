// Elements to content: what each kind of element does to the flow that it is in.
import { tomAutoColor } from "../../../constants.js";
import type { Anchor } from "../../../model/anchor.js";
import { type DocumentProperties, NO_DEFINITIONS } from "../../../model/definitions.js";
import type { DocumentContent } from "../../../model/document-content.js";
import { FragmentBuilder } from "../../../model/fragment-builder.js";
import { MAX_TABLE_DEPTH, paraFormats } from "../../../model/para-format.js";
import { CP_WESTERN } from "../../encoding/code-pages.js";
import { encodeCodePoint } from "../../encoding/codec.js";
import { pastLimit } from "../../markup/limits.js";
import { bearsScript, roundWithin, SCRIPT_LINK_LOSS } from "../../markup/values.js";
import { fromSymbolFont } from "../../symbol-fonts.js";
import type { StyleSheets } from "../css/style-sheets.js";
import { isForScreens } from "../css/syntax.js";
import { readDataUrl } from "../data-url.js";
import { META_NAMES, noteMarkFormat } from "../dialect.js";
import { ROW_GROUPS, TABLE_PARTS, type Tag } from "../parse/tags.js";
import type { Close, Sink } from "../parse/tree.js";
import { addBlocks } from "./blocks.js";
import { type Element, Elements, type Page } from "./elements.js";
import { Flow } from "./flow.js";
import { ListReader } from "./lists.js";
import { NAMED_STYLES } from "./named-styles.js";
import { breaksPage } from "./paragraph.js";
import { pictureOf } from "./pictures.js";
import { bookmarkNamed, Stories } from "./stories.js";
import type { Annotation, Note, Role, Survey } from "./survey.js";
import { TableReader } from "./table.js";

/** How many elements and pieces of text may wait in memory: those of a paragraph, or of a table with all in it. */
const MAX_HELD = 6_000_000;

const LOSS_OF_NAMES: [names: string[], sentence: string][] = [
  [["script"], "Scripts are left out."],
  [["svg", "canvas"], "Drawings are left out."],
  [["audio", "video", "embed", "object", "iframe", "frame"], "Frames and embedded media are left out."],
  [["input", "select", "textarea"], "Form controls are left out."],
  [["math"], "Formulas keep their text but not their layout."],
  [["hr"], "Horizontal rules are left out."],
];
const LOSSES = new Map(LOSS_OF_NAMES.flatMap(([names, sentence]) => names.map((name) => [name, sentence])));

/** The characters that text in a symbol font shows. Its codes were read as Windows-1252; other characters are true. */
function fromSymbols(text: string, font: string): string {
  return text.replace(/[^\s\xad]/g, (character) => {
    const unit = character.charCodeAt(0);
    const code = unit < 0x100 || unit >> 8 === 0xf0 ? unit : encodeCodePoint(unit, CP_WESTERN);
    const shown = code < 0 ? character : fromSymbolFont(font, code);
    return /[\uf000-\uf0ff]/.test(shown) ? character : shown;
  });
}

function inOrder(first: Close, second: Close): Close {
  if (!first || !second) return first ?? second;
  return () => {
    first();
    second();
  };
}

export class PageReader implements Sink<Element> {
  readonly losses = new Set<string>();
  /** Whether a style sheet came after content that it may apply to. */
  hasLateSheet = false;
  readonly #page: Page;
  readonly #survey: Survey;
  readonly #sheets: StyleSheets;
  readonly #collectsSheets: boolean;
  readonly #elements: Elements;
  readonly #lists: ListReader;
  readonly #builder = new FragmentBuilder();
  readonly #stories = new Stories();
  /** By name. */
  readonly #bookmarks = new Map<string, Anchor>();
  readonly #properties: { -readonly [Key in keyof DocumentProperties]: string } = {};
  readonly #styleIds = new Set<string>();
  #body!: Flow;
  #flow!: Flow;
  readonly #tables: TableReader[] = [];
  readonly #coveredCells = { count: 0 };
  /** Whether an element is open whose content is passed over. */
  #isOmitting = false;
  #skipsNewline = false;
  /** Whether what was copied ends with a paragraph's mark. */
  #endsWithMark = false;
  /** How many elements and pieces of text there have been since a block was last handed on. */
  #held = 0;

  constructor(page: Page, survey: Survey, sheets: StyleSheets, collectsSheets: boolean) {
    this.#page = page;
    this.#survey = survey;
    this.#sheets = sheets;
    this.#collectsSheets = collectsSheets;
    this.#elements = new Elements(sheets, page);
    this.#lists = new ListReader(this.losses, page.isOwn);
  }

  create(tag: Tag, parent: Element | null): Element {
    const element = this.#elements.get(this.#survey.complete(tag), parent);
    if (tag.name === "body") {
      if (!this.#body) {
        this.#body = this.#flow = new Flow(element);
        if (this.#page.isPasted) this.#body.openEdge();
      }
      this.#body.setRoot(element);
    }
    return element;
  }

  open(element: Element, tag: Tag): Close {
    const { name } = element;
    this.#skipsNewline = name === "pre" || name === "listing";
    if (this.#isOmitting || element.parent?.isSkipped || name === "html" || name === "body") return undefined;
    this.#held++;
    const role = this.#survey.roles.get(tag.offset);
    if (role && !TABLE_PARTS.has(name)) return this.#openRole(role, element);
    if ("data-marker" in tag.attributes && this.#page.isOwn) return this.#omit();
    // An anchor starts inside its block, and ends there too.
    const close = this.#openElement(element, tag);
    return inOrder(this.#openBookmark(tag), close);
  }

  text(text: string, parent: Element): void {
    const content = this.#skipsNewline && text[0] === "\n" ? text.slice(1) : text;
    const { name, symbolFont } = parent;
    this.#skipsNewline = false;
    if (this.#isOmitting) return;
    if (parent.isSkipped) {
      if (parent.parent?.isSkipped) return;
      if (name === "style") this.#addSheet(text, parent);
      if (name === "title" && text.trim()) this.#properties.title ??= text.trim().replace(/[ \t\n]+/g, " ");
    } else if (!this.#lists.spell(content, symbolFont)) {
      const lengthBefore = this.#flow.length;
      this.#addText(symbolFont ? fromSymbols(content, symbolFont) : content, parent);
      if (this.#flow.length === lengthBefore) return;
      this.#held++;
      if (parent.char.foreColor === tomAutoColor && parent.font.foreColor !== tomAutoColor)
        this.losses.add("Light text whose background could not be read has the usual colour.");
    }
  }

  comment(text: string): void {
    if (/^\[if !supportLists\]/i.test(text) && text.length < 24) this.#lists.startSpelling();
    else if (text.startsWith("[endif]")) this.#endSpelling();
    else if (this.#page.isPasted && /^ ?StartFragment/.test(text)) this.#body.openEdge();
    else if (this.#page.isPasted && /^ ?EndFragment/.test(text)) this.#body.closeEdge();
  }

  /** Hands finished blocks to the builder, all but the last, whose spacing may still change. */
  flush(): void {
    const finished = this.#body.blocks.splice(0, this.#body.blocks.length - 1);
    if (finished.length > 0) this.#held = 0;
    else if (this.#held > MAX_HELD)
      throw pastLimit(`a paragraph or table has over ${MAX_HELD} elements and pieces of text`);
    addBlocks(this.#builder, finished);
  }

  finish(): DocumentContent {
    const { defaultChar, isPasted } = this.#page;
    if (isPasted) this.#body.closeEdge();
    this.#body.finish();
    if (this.#endsWithMark && this.#body.blocks.at(-1)?.kind === "paragraph") this.#body.endParagraph(true);
    addBlocks(this.#builder, this.#body.blocks);
    const fragment = this.#builder.finish(paraFormats.default, defaultChar);
    const styles = NAMED_STYLES.filter(({ id }) => this.#styleIds.has(id));
    const lists = this.#lists.definitions;
    const properties = isPasted ? {} : this.#properties;
    const definitions = { ...NO_DEFINITIONS, styleSheet: { ...NO_DEFINITIONS.styleSheet, styles }, lists, properties };
    const hasDefinitions = styles.length + lists.length + Object.keys(properties).length > 0;
    return {
      fragment,
      stories: this.#stories.finish(this.losses),
      definitions: hasDefinitions ? definitions : undefined,
    };
  }

  #openElement(element: Element, tag: Tag): Close {
    const { name, attributes, css, char } = element;
    const table = this.#tables.at(-1);
    const isOwnRule = this.#page.isOwn && attributes.role === "separator";
    const loss = LOSSES.get(isOwnRule ? "hr" : name);
    if (isOwnRule) this.#flow.keepLine(char);
    if (loss && attributes.type !== "hidden") this.losses.add(loss);
    if (element.tableDepth > MAX_TABLE_DEPTH && (name === "table" || TABLE_PARTS.has(name))) {
      this.losses.add(`Tables nested more than ${MAX_TABLE_DEPTH} deep keep their text but not their cells.`);
      return this.#openBlock(element, tag);
    }
    if (ROW_GROUPS.has(name)) return void table?.startGroup(element);
    switch (name) {
      case "base":
        this.#elements.base ??= attributes.href;
        return undefined;
      case "meta":
        return void this.#addProperty(tag);
      case "br":
        return void this.#addBreak(element);
      case "img":
        return void this.#addPicture(element);
      case "link":
        if (!/stylesheet/i.test(attributes.rel ?? "")) return undefined;
        this.losses.add("Style sheets in other files are not read.");
        this.#sheets.hasUnreadBackground = true;
        return undefined;
      case "a":
        if (bearsScript(attributes.href ?? "")) this.losses.add(SCRIPT_LINK_LOSS);
        break;
      case "table":
        return this.#openTable(element);
      case "col":
      case "colgroup":
        if (name === "col" || attributes.span) table?.addColumn(element);
        return undefined;
      case "tr":
        table?.startRow(element);
        return () => table?.endRow();
      case "td":
      case "th":
        return this.#openFlow(new Flow(element, this.#page.isFirstVersion ? undefined : table?.startCell()), (flow) => {
          flow.endCell();
          table?.addCell(element, flow);
        });
    }
    if (element.isSkipped) return undefined;
    if (element.isBlock) return this.#openBlock(element, tag);
    if (name === "o:p" || "data-mark" in attributes) this.#flow.markFormat = char;
    if (css.get("mso-list") === "ignore" && !this.#lists.isSpelling) {
      this.#lists.startSpelling();
      return () => this.#endSpelling();
    }
    if (!element.standsApart) return undefined;
    const addGap = () => this.#flow.addGap(element.parent?.char ?? char);
    addGap();
    return addGap;
  }

  #openRole(role: Role, element: Element): Close {
    switch (role.kind) {
      case "noteText":
        return this.#openStory(element, role.note);
      case "commentText":
        return this.#openStory(element, role.annotation);
      case "commentedText":
        return this.#openAnchor(this.#stories.anchorOf(role.annotation));
      case "commentMark":
        this.#openAnchor(this.#stories.anchorOf(role.annotation))?.();
        break;
      case "noteMark": {
        const mark = this.#stories.markOf(role.note);
        if (mark) this.#flow.addObject(mark, noteMarkFormat((element.parent ?? element).char));
      }
    }
    return this.#omit();
  }

  #omit(): Close {
    this.#isOmitting = true;
    return () => {
      this.#isOmitting = false;
    };
  }

  #openStory(element: Element, owner: Note | Annotation): Close {
    return this.#openFlow(new Flow(element), (flow) => {
      const builder = new FragmentBuilder();
      flow.finish();
      addBlocks(builder, flow.blocks);
      this.#stories.setText(owner, builder.finish());
    });
  }

  /** Sends an element's content to a flow of its own. */
  #openFlow(flow: Flow, take: (flow: Flow) => void): Close {
    const outer = this.#flow;
    this.#flow = flow;
    return () => {
      this.#flow = outer;
      take(flow);
    };
  }

  #openAnchor(anchor: Anchor | undefined): Close {
    if (!anchor) return undefined;
    const flow = this.#flow;
    flow.addBoundary(anchor, false);
    return () => flow.closeAnchor(anchor);
  }

  /** An `<a>` that only gives a name is a bookmark, and so is any element that a link leads to. */
  #openBookmark({ name: tagName, attributes }: Tag): Close {
    const ended = attributes["data-end"] && this.#bookmarks.get(attributes["data-end"]);
    if (ended) this.#flow.addBoundary(ended, true);
    if (attributes.id === undefined && attributes.name === undefined) return undefined;
    let close: Close;
    for (const name of tagName === "a" ? [attributes.id, attributes.name] : [attributes.id]) {
      if (!name || this.#bookmarks.has(name) || name.startsWith("_msocom_")) continue;
      if (!this.#survey.targets.has(name) && (tagName !== "a" || "href" in attributes)) continue;
      this.#bookmarks.set(name, bookmarkNamed(name));
      const end = this.#openAnchor(this.#bookmarks.get(name));
      // Bookmarks overlap and elements do not, so we write the end of one apart.
      if (!("data-start" in attributes)) close = inOrder(end, close);
    }
    return close;
  }

  #addText(text: string, parent: Element): void {
    const { css, char, name, keys, attributes } = parent;
    const tabCount = css.get("mso-tab-count");
    // Chrome wraps a space that would collapse at the edge of a copied element, and Safari names that wrapper.
    const isFiller = text === "\xa0" && this.#page.isPasted && name === "span" && Object.keys(attributes).length === 0;
    if (tabCount) this.#flow.addVerbatim("\t".repeat(roundWithin(Number.parseInt(tabCount, 10), 1, 64)), char);
    else if (isFiller || css.has("mso-spacerun") || keys.includes(".Apple-converted-space"))
      this.#flow.addVerbatim(text.replace(/[\xa0\n]/g, " "), char);
    // Word fills an empty paragraph with a no-break space, and on the web ends every paragraph with a space.
    else if (name === "o:p" ? text === "\xa0" : keys.includes(".EOP") && !text.trim()) this.#flow.keepLine(char);
    else this.#flow.addText(text, parent);
  }

  #addBreak({ attributes, css, char }: Element): void {
    if (attributes.class !== "Apple-interchange-newline") {
      this.#flow.addBreak(breaksPage(css.get("break-before") ?? css.get("break-after")) ? "\f" : "\v", char);
    } else if (this.#page.isPasted) {
      // Chrome and Safari write this where what was copied starts or ends with a paragraph's mark.
      if (this.#body.length > 0) this.#endsWithMark = true;
      else if (this.#flow === this.#body && this.#body.blocks.length === 0) this.#body.endParagraph(true);
    }
  }

  #addProperty({ attributes: { name, content } }: Tag): void {
    for (const [key, metaName] of META_NAMES) {
      if (content && name?.toLowerCase() === metaName) this.#properties[key] ??= content;
    }
  }

  #addSheet(css: string, style: Element): void {
    if (!this.#collectsSheets || !isForScreens(style.attributes.media ?? "")) return;
    this.#sheets.add(css);
    this.#elements.forget();
    this.hasLateSheet ||= this.#body.length > 0 || style.parent?.name !== "body" || this.#builder.length > 0;
  }

  #openBlock(element: Element, tag: Tag): Close {
    const flow = this.#flow;
    const closeBlock = flow.openBlock(element);
    const closeList = this.#lists.openBlock(element);
    const outerItem = flow.item;
    const lengthBefore = flow.length;
    if (element.name === "li") flow.item = this.#lists.itemOf(element, tag) ?? outerItem;
    if (element.para.styleId) this.#styleIds.add(element.para.styleId);
    return () => {
      this.#endSpelling();
      // An item with nothing in it still shows its label.
      flow.endParagraph(flow.item !== outerItem && !flow.item?.isLabelled && flow.length === lengthBefore);
      closeBlock();
      closeList();
      flow.item = outerItem;
    };
  }

  #endSpelling(): void {
    this.#flow.item = this.#lists.endSpelling() ?? this.#flow.item;
  }

  #openTable(element: Element): Close {
    const table = new TableReader(element, this.#coveredCells, this.#page.isOwn);
    const flow = this.#flow;
    flow.endParagraph();
    this.#tables.push(table);
    return () => {
      this.#tables.pop();
      const rows = table.finish();
      if (rows.length > 0) flow.addTable(rows);
    };
  }

  #addPicture(element: Element): void {
    // A picture that serves as Word's bullet is part of the label.
    if (this.#lists.spell("•", "")) return;
    const data = readDataUrl(element.attributes.src ?? "");
    if (data) this.#flow.addObject(pictureOf(element, data), element.char);
    else this.losses.add("Pictures that are not embedded in the page are left out.");
  }
}
