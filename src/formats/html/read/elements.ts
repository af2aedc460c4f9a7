// The cascade: from a tag and its parent to all that the reader needs to know of an element.
import { tomAutoColor } from "../../../constants.js";
import { type CharFormat, charFormats } from "../../../model/char-format.js";
import { languageProperties } from "../../../model/languages.js";
import { type Border, MAX_TABLE_DEPTH, type ParaFormat, paraFormats } from "../../../model/para-format.js";
import { bearsScript, linked, PAGE_WIDTH, SIDES } from "../../markup/values.js";
import { isMappedSymbolFont } from "../../symbol-fonts.js";
import { cascade } from "../css/cascade.js";
import { gradientColor, isNearWhite, parseColor, WHITE } from "../css/colors.js";
import { defaultStyle } from "../css/default-styles.js";
import { keysOf, type Selectable, type StyleSheets } from "../css/style-sheets.js";
import { type Declarations, parseDeclarations } from "../css/syntax.js";
import { parseLength } from "../css/values.js";
import type { Variables } from "../css/variables.js";
import { DOUBLE_BORDER_SCALE } from "../dialect.js";
import { BLOCKS, LISTS, NO_ATTRIBUTES, ROW_GROUPS, type Tag } from "../parse/tags.js";
import { declaredBorder, withBorder } from "./borders.js";
import { readFont } from "./font.js";
import { namedStyleOf } from "./named-styles.js";
import { type BlockContext, readParagraph } from "./paragraph.js";

/** An element with its computed style. Equal tags under the same parent share one. */
export interface Element extends Selectable, BlockContext {
  readonly parent: Element | null;
  /** The declarations that won on this element; nothing here is inherited. */
  readonly css: Declarations;
  readonly variables: Variables | undefined;
  /** Whether the `style` attribute sets the top margin. */
  readonly hasOwnTopMargin: boolean;
  readonly isBlock: boolean;
  /** Whether it stays in its line, but is laid out apart from the words beside it. */
  readonly standsApart: boolean;
  /** Whether it is, or is inside, an element whose content is no text of the page. */
  readonly isSkipped: boolean;
  /** The font as CSS has it, which is what its children inherit. */
  readonly font: CharFormat;
  /** The format of its text: `font`, but never in a symbol font or in a colour that would not be seen. */
  readonly char: CharFormat;
  /** The symbol font whose codes its text is in; `""` for ordinary text. */
  readonly symbolFont: string;
  /** Its own background, and the nearest one behind its text. Either may be `tomAutoColor`. */
  readonly background: number;
  readonly backdrop: number;
  /** Whether a picture, or a colour that cannot be read, is in front of the backdrop. */
  readonly hasUnreadBackground: boolean;
  /** The borders that it gives its paragraphs, in the order of `SIDES`. */
  readonly borders: readonly (Border | undefined)[];
  readonly para: ParaFormat;
  /** The width that its content has, as far as the page says, in twips. */
  readonly availableWidth: number;
  readonly whiteSpace: string;
  readonly listStyle: string;
  /** How many lists are around it. */
  readonly listDepth: number;
  /** How many tables it is, or is inside. */
  readonly tableDepth: number;
}

/** What holds for a whole page. */
export interface Page {
  readonly defaultChar: CharFormat;
  /** Whether we wrote it. Such a page needs none of the guesses that others do. */
  readonly isOwn: boolean;
  /** Whether version 0.1.0 did. It showed each cell's list from 1, even where the document counted on. */
  readonly isFirstVersion: boolean;
  /** Whether it is a piece that was copied out of another's page, whose backgrounds stayed behind. */
  readonly isPasted: boolean;
}

// biome-ignore format: a list of words
const SKIPPED = new Set(["annotation", "annotation-xml", "audio", "canvas", "datalist", "iframe", "noembed", "noframes",
  "script", "select", "style", "svg", "template", "textarea", "title", "video", "xml"]);
const TABLE_BOXES = new Set([...ROW_GROUPS, "table", "tr", "td", "th"]);
const BLOCK_DISPLAY = /^(block|list-item|(-\w+-)?(flex|grid)|-webkit-box|flow-root|table(?!-column))/;
const HAS_ITEMS = /flex|grid/;
const UNREAD_ATTRIBUTE = /^(id|name|title|para.*|on.*|aria-(?!level).*|data-(?!mark$|merged$|aria-level$).*)$/;
const GOOGLE_DOCS_ID = "docs-internal-guid";
const NO_BORDERS: Element["borders"] = [];
/** How many elements are remembered before starting afresh, and the longest tag that is. */
const MAX_REMEMBERED = 20_000;
const MAX_REMEMBERED_LENGTH = 4000;

/** Where a link leads, given the page's `<base>`. A link within the page stays as it is. */
function targetOf(href: string, base: string | undefined): string {
  const url = href.replace(/[\t\n\r]/g, "").trim();
  if (!base || /^(#|[a-z][\w+.-]*:|$)/i.test(url)) return url;
  try {
    return new URL(url, base).href;
  } catch {
    return url;
  }
}

function withLinkAndLanguage(
  font: CharFormat,
  { name, attributes }: Tag,
  css: Declarations,
  base?: string,
): CharFormat {
  const { href, lang } = attributes;
  const link = name === "a" && href ? targetOf(href, base) : "";
  let format = font;
  if (link && !bearsScript(link))
    format = charFormats.set(
      linked(font, link),
      "hasOwnLinkLook",
      /\bnone\b/.test(css.get("text-decoration-line") ?? ""),
    );
  if (lang === undefined || !/^[\w-]{0,35}$/.test(lang)) return format;
  return charFormats.with(format, languageProperties(lang));
}

/** The `display` of the box that lays an element out. */
function containerDisplay(parent: Element | null): string {
  const display = parent?.css.get("display") ?? "";
  return parent && display === "contents" ? containerDisplay(parent.parent) : display;
}

/** Whether an element that is no block is moved, or kept by a margin, away from its neighbours. */
function isMovedApart(css: Declarations, size: number, outerSize: number): boolean {
  // A large floating letter is a drop cap: the start of the next word.
  if (/^(left|right)$/.test(css.get("float") ?? "")) return size < 1.5 * outerSize;
  if (/^(absolute|fixed)$/.test(css.get("position") ?? "")) return true;
  const margin = (side: string) => parseLength(css.get(`margin-${side}`), size) ?? 0;
  return Boolean(css.get("display")?.startsWith("inline-")) && Math.max(margin("left"), margin("right")) >= size / 4;
}

/** The colour that an element paints; undefined if it paints something else. */
function backgroundOf(css: Declarations, backdrop: number): number | undefined {
  const value = css.get("background-color") ?? "none";
  const image = css.get("background-image") ?? "none";
  const isClippedToText = (css.get("background-clip") ?? css.get("-webkit-background-clip")) === "text";
  if (isClippedToText) return tomAutoColor;
  const color = /^(inherit|unset|revert)$/.test(value) ? tomAutoColor : parseColor(value, backdrop);
  if (!image.includes("(")) return color;
  return (
    gradientColor(image, color === tomAutoColor ? backdrop : (color ?? backdrop)) ??
    (color === tomAutoColor ? undefined : color)
  );
}

function whiteSpaceOf(css: Declarations, inherited = ""): string {
  const collapse = css.get("white-space-collapse");
  if (collapse === "preserve" || collapse === "break-spaces") return "pre";
  return collapse === "preserve-breaks" ? "pre-line" : valueOr(css, "white-space", inherited);
}

function valueOr(css: Declarations, property: string, inherited = ""): string {
  const value = css.get(property);
  return value === undefined || value === "inherit" ? inherited : value;
}

/** How far a block's margin, border and padding move its text in from one side. */
function insetOf(css: Declarations, side: "left" | "right", rtl: boolean, em: number, border?: Border): number {
  const logical = rtl === (side === "right") ? "inline-start" : "inline-end";
  const part = (box: string) => parseLength(css.get(`${box}-${side}`) ?? css.get(`${box}-${logical}`), em) ?? 0;
  return (
    part("margin") + part("padding") + (border?.width ?? 0) * (border?.style === "double" ? DOUBLE_BORDER_SCALE : 1)
  );
}

export class Elements {
  /** The URL that the page's relative links start from, if it gives one. */
  base: string | undefined = undefined;
  readonly #sheets: StyleSheets;
  readonly #page: Page;
  #children = new Map<Element | null, Map<string, Element>>();
  #count = 0;

  constructor(sheets: StyleSheets, page: Page) {
    this.#sheets = sheets;
    this.#page = page;
  }

  get(tag: Tag, parent: Element | null): Element {
    const identity = this.#identityOf(tag);
    if (identity.length > MAX_REMEMBERED_LENGTH) return this.#compute(tag, parent);
    const siblings = this.#children.get(parent) ?? new Map<string, Element>();
    let element = siblings.get(identity);
    if (!element) {
      if (++this.#count % MAX_REMEMBERED === 0) this.forget();
      element = this.#compute(tag, parent);
      this.#children.set(parent, siblings.set(identity, element));
    }
    return element;
  }

  /** Drops what is remembered, as a new style sheet requires. */
  forget(): void {
    this.#children = new Map();
  }

  /** What makes a tag differ from others. Leaving out the ids and labels that nothing reads lets most be alike. */
  #identityOf({ name, attributes }: Tag): string {
    if (attributes === NO_ATTRIBUTES) return name;
    let identity = name;
    for (const attribute in attributes) {
      const value = attributes[attribute] ?? "";
      const isUnread = UNREAD_ATTRIBUTE.test(attribute) && !value.startsWith(GOOGLE_DOCS_ID);
      if (!isUnread || this.#sheets.selectsBy(attribute, value)) identity += `\0${attribute}\0${value}`;
    }
    return identity;
  }

  #compute(tag: Tag, parent: Element | null): Element {
    const { name, attributes, offset } = tag;
    const { defaultChar, isOwn } = this.#page;
    const keys = keysOf(tag);
    const css = defaultStyle(tag);
    if (LISTS.has(name) && parent?.listDepth) css.set("margin-top", "0").set("margin-bottom", "0");
    const blocks = this.#sheets.match({ name, attributes, offset, parent, keys });
    const inline = attributes.style ? parseDeclarations(attributes.style) : undefined;
    const variables = cascade(css, inline ? [...blocks, inline] : blocks, parent?.variables);

    const display = css.get("display") ?? "";
    const container = containerDisplay(parent);
    const isItem = HAS_ITEMS.test(container) && display !== "none" && display !== "contents" && name !== "br";
    const tableDepth = (parent?.tableDepth ?? 0) + Number(name === "table");
    const isTableBox = TABLE_BOXES.has(name) && tableDepth <= MAX_TABLE_DEPTH;
    const isBlock =
      TABLE_BOXES.has(name) ||
      (isItem && !container.includes("inline")) ||
      (display === "none" ? BLOCKS.has(name) : BLOCK_DISPLAY.test(display));
    const isBox = isBlock && !TABLE_BOXES.has(name) && name !== "body" && name !== "html";

    const outerFont = parent?.font ?? defaultChar;
    const painted = backgroundOf(css, parent?.backdrop ?? tomAutoColor);
    const background = painted ?? tomAutoColor;
    const paints = background !== tomAutoColor;
    const backdrop = paints ? background : (parent?.backdrop ?? tomAutoColor);
    // White is just the paper, unless it covers another colour.
    const isPaper = isBlock && background === WHITE && !isOwn;
    let font = withLinkAndLanguage(readFont(css, outerFont, !isBlock && name !== "img", backdrop), tag, css, this.base);
    // A block's background goes behind its text too, so that the text is legible wherever it is pasted.
    if (paints)
      font = charFormats.set(font, "backColor", isTableBox || isPaper || (isBox && isOwn) ? tomAutoColor : background);
    const hasUnreadBackground = painted === undefined || (!paints && Boolean(parent?.hasUnreadBackground));
    const symbolFont = !isOwn && isMappedSymbolFont(font.name) ? font.name : "";
    const char = symbolFont ? charFormats.set(font, "name", (parent?.char ?? defaultChar).name) : font;

    const rtl = isBlock && css.has("direction") ? css.get("direction") === "rtl" : Boolean(parent?.rtl);
    const borders = isBox
      ? SIDES.map((side) => declaredBorder(css, font, side)).map((line) => (line?.width ? line : undefined))
      : NO_BORDERS;
    const inset = (side: "left" | "right", border?: Border) =>
      isTableBox ? 0 : (parent?.[side] ?? 0) + (isBox ? insetOf(css, side, rtl, font.size, border) : 0);
    const outerWidth = parent?.availableWidth ?? PAGE_WIDTH;
    const width = (property: string) =>
      (isBlock && name !== "img" && parseLength(css.get(property), font.size, outerWidth)) || Infinity;
    const element = {
      name,
      attributes,
      offset,
      parent,
      keys,
      css,
      variables,
      hasOwnTopMargin: inline?.normal.has("margin-top") ?? false,
      isBlock,
      standsApart: !isBlock && name !== "img" && (isItem || isMovedApart(css, font.size, outerFont.size)),
      isSkipped: parent?.isSkipped || SKIPPED.has(name),
      font,
      char: this.#legible(char, backdrop, hasUnreadBackground),
      symbolFont,
      background,
      backdrop,
      hasUnreadBackground,
      borders,
      para: parent?.para ?? paraFormats.default,
      textAlign: valueOr(css, "text-align", parent?.textAlign),
      rtl,
      left: inset("left", borders[0]),
      right: inset("right", borders[2]),
      availableWidth: Math.min(outerWidth, width("width"), width("max-width")),
      // Google Docs writes 1.2 times the line spacing that it shows.
      singleHeight: attributes.id?.startsWith(GOOGLE_DOCS_ID) ? 1.2 : (parent?.singleHeight ?? 1),
      whiteSpace: whiteSpaceOf(css, parent?.whiteSpace),
      listStyle: valueOr(css, "list-style-type", parent?.listStyle ?? "disc"),
      listDepth: isTableBox ? 0 : (parent?.listDepth ?? 0) + Number(LISTS.has(name)),
      tableDepth,
    };
    if (isBlock) element.para = readParagraph(element, element.para, font.size);
    if (isTableBox)
      element.para = paraFormats.with(element.para, { borders: null, shading: tomAutoColor, styleId: "" });
    if (isBox) element.para = withBoxProperties(element, isPaper);
    return element;
  }

  /** Light text was meant for a dark background. Where that may have been missed, the text takes the usual colour. */
  #legible(char: CharFormat, backdrop: number, hasUnreadBackground: boolean): CharFormat {
    const mayBeMissed = hasUnreadBackground || this.#sheets.hasUnreadBackground || this.#page.isPasted;
    const isLost = mayBeMissed && isNearWhite(char.foreColor) && (backdrop === tomAutoColor || isNearWhite(backdrop));
    return isLost ? charFormats.set(char, "foreColor", tomAutoColor) : char;
  }
}

/** A block's paragraph format with its shading, its named style, and the borders at its two sides. */
function withBoxProperties(element: Element, isPaper: boolean): ParaFormat {
  const { css, background, borders, rtl } = element;
  let { para } = element;
  if (background !== tomAutoColor) para = paraFormats.set(para, "shading", isPaper ? tomAutoColor : background);
  // A heading has a style of its own.
  const styleId = para.style === paraFormats.default.style ? (namedStyleOf(element, css)?.id ?? para.styleId) : "";
  para = paraFormats.set(para, "styleId", styleId);
  for (const side of [0, 2]) {
    const border = borders[side];
    // A paragraph's border is measured from a first line that hangs.
    const hanging = rtl === (side === 2) ? Math.min(0, para.firstLineIndent) : 0;
    para = withBorder(para, side, border && { ...border, space: Math.max(0, border.space + hanging) });
  }
  return para;
}
