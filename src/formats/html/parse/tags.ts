// Tags, and the kinds of element that HTML's parsing rules tell apart.

export interface Tag {
  readonly name: string;
  readonly attributes: Readonly<Record<string, string | undefined>>;
  /** Where its name starts in the page; -1 for an element that is only implied. */
  readonly offset: number;
}

/**
 * With no prototype, no name is taken for one of `Object`'s members. All such objects also have one shape, so that a
 * collection does not take the shapes of a page's attributes, and with them the code that was optimised for those.
 */
export function newAttributes(): Record<string, string> {
  return Object.create(null);
}

export const NO_ATTRIBUTES: Tag["attributes"] = newAttributes();

/** The attributes of both, and where they differ those of the second. */
export function joinedAttributes(first: Tag["attributes"], second: Tag["attributes"]): Tag["attributes"] {
  return Object.assign(newAttributes(), first, second);
}

export const HEADINGS = new Set(["h1", "h2", "h3", "h4", "h5", "h6"]);
export const LISTS = new Set(["ul", "ol", "menu", "dir"]);
export const ROW_GROUPS = new Set(["tbody", "tfoot", "thead"]);
export const TABLE_PARTS = new Set([...ROW_GROUPS, "caption", "col", "colgroup", "td", "th", "tr"]);

/** The elements that end an open `<p>`. */
// biome-ignore format: a list of words
export const BLOCKS = new Set([...HEADINGS, ...LISTS, "address", "article", "aside", "blockquote", "center", "dd",
  "details", "dialog", "div", "dl", "dt", "fieldset", "figcaption", "figure", "footer", "form", "header", "hgroup",
  "hr", "li", "listing", "main", "nav", "p", "plaintext", "pre", "search", "section", "summary", "table", "xmp"]);

/** The elements that have no content and no end tag. */
// biome-ignore format: a list of words
export const VOID = new Set(["area", "base", "basefont", "bgsound", "br", "col", "embed", "frame", "hr", "img", "input",
  "keygen", "link", "meta", "param", "source", "track", "wbr"]);

/** The elements that open again if something other than their end tag closes them. */
// biome-ignore format: a list of words
export const FORMATTING = new Set(["a", "b", "big", "code", "em", "font", "i", "nobr", "s", "small", "strike", "strong",
  "tt", "u"]);

/** Formatting that is left open goes neither into these nor out of them. */
export const FORMATTING_BOUNDS = new Set(["applet", "caption", "marquee", "object", "td", "template", "th"]);

/** The elements in which `&` and `<` are only themselves. */
export const RAW_TEXT = new Set(["iframe", "noembed", "noframes", "plaintext", "script", "style", "xmp"]);

/** The elements that are no part of a line, and so do not open formatting again. */
// biome-ignore format: a list of words
export const METADATA = new Set(["base", "basefont", "bgsound", "iframe", "link", "meta", "noembed", "noframes", "param",
  "script", "source", "style", "template", "textarea", "title", "track"]);

/** The elements whose end tags may be left out. */
export const OPTIONAL_END = new Set(["dd", "dt", "li", "optgroup", "option", "p", "rb", "rp", "rt", "rtc"]);

/** The elements of SVG and MathML that hold HTML. */
export const INTEGRATION_POINTS: Readonly<Record<string, ReadonlySet<string>>> = {
  svg: new Set(["desc", "foreignobject", "title"]),
  math: new Set(["mi", "mn", "mo", "ms", "mtext"]),
};

/** The elements that end any SVG or MathML that is still open. */
// biome-ignore format: a list of words
export const BREAKOUTS = new Set([...HEADINGS, "b", "big", "blockquote", "br", "center", "code", "dd", "div", "dl", "dt",
  "em", "embed", "hr", "i", "img", "li", "listing", "menu", "meta", "nobr", "ol", "p", "pre", "ruby", "s", "small",
  "span", "strike", "strong", "sub", "sup", "table", "tt", "u", "ul", "var"]);
