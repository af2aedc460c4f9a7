// The styles part: each style's properties, with those that it inherits.
import { tomParaStyleNormal } from "../../constants.js";
import { memoized } from "../markup/values.js";
import {
  mergeParagraphProperties,
  type ParagraphProperties,
  readParagraphProperties,
} from "./read-paragraph-properties.js";
import { type RunProperties, readRunProperties } from "./read-run-properties.js";
import type { Theme } from "./theme.js";
import { isOn, LINK_STYLE } from "./vocabulary.js";
import { type Attributes, childOf, descendantOf, expanded, valOf, type XmlNode } from "./xml.js";

/** The properties of tables, rows and cells by element name. A side of a group is named as `tcBorders.top`. */
export type TableProperties = ReadonlyMap<string, Attributes>;

export interface Style {
  readonly run: RunProperties;
  readonly paragraph: ParagraphProperties;
  readonly table: TableProperties;
}

/** How many styles one may be based on, in a chain; the rest, as in a loop, are passed over. */
const MAX_CHAIN = 64;
/** What Word leaves unsaid in a document's defaults. */
const WORD_FONT = { name: "Times New Roman", size: 200 };
const GROUPS = /^(tblBorders|tcBorders|tblCellMar|tcMar)$/;
const SIDE_NAMES = new Map([
  ["start", "left"],
  ["end", "right"],
]);

/** Reads `tblPr`, `tblPrEx`, `trPr` and `tcPr` elements, weakest first. */
export function readTableProperties(...elements: (XmlNode | undefined)[]): Map<string, Attributes> {
  const properties = new Map<string, Attributes>();
  for (const element of elements) {
    for (const { name, attributes, children } of element?.children.slice(0, 64) ?? []) {
      properties.set(name, attributes);
      if (!GROUPS.test(name)) continue;
      for (const side of children.slice(0, 16))
        properties.set(`${name}.${SIDE_NAMES.get(side.name) ?? side.name}`, side.attributes);
    }
  }
  return properties;
}

export function mergeStyles(styles: readonly Style[]): Style {
  return {
    run: Object.assign({}, ...styles.map((style) => style.run)),
    paragraph: mergeParagraphProperties(...styles.map((style) => style.paragraph)),
    table: new Map(styles.flatMap((style) => [...style.table])),
  };
}

export class Styles {
  readonly defaults: Style;
  readonly #theme: Theme;
  readonly #byId = new Map<string | undefined, XmlNode>();
  readonly #defaultOfType = new Map<string, XmlNode>();
  readonly #own = memoized((node: XmlNode) => this.#read(node));
  readonly #regions = memoized((node: XmlNode) => {
    const regions = node.children.filter((child) => child.name === "tblStylePr");
    return new Map(regions.map((region) => [region.attributes.type, region]));
  });
  readonly #resolved = memoized((node: XmlNode | undefined) => {
    const chain: XmlNode[] = [];
    for (
      let style = node;
      style && chain.length < MAX_CHAIN;
      style = this.#byId.get(valOf(expanded(style), "basedOn"))
    ) {
      if (chain.includes(style)) break;
      chain.unshift(style);
    }
    return memoized((region: string) => {
      const layers = region ? chain.flatMap((style) => this.#regions(style).get(region) ?? []) : chain;
      return mergeStyles(layers.map(this.#own));
    });
  });

  constructor(root: XmlNode | undefined, theme: Theme) {
    this.#theme = theme;
    for (const style of root?.children ?? []) {
      const { styleId, type = "paragraph", default: isDefault = "0" } = style.attributes;
      if (style.name !== "style") continue;
      if (styleId && styleId !== LINK_STYLE) this.#byId.set(styleId, style);
      if (isOn(isDefault)) this.#defaultOfType.set(type, style);
    }
    const defaults = childOf(root, "docDefaults");
    this.defaults = {
      run: {
        ...(defaults && WORD_FONT),
        ...readRunProperties(descendantOf(childOf(defaults, "rPrDefault"), "rPr"), theme),
      },
      paragraph: readParagraphProperties(descendantOf(defaults, "pPr"), theme),
      table: new Map(),
    };
  }

  /** The style with this id, or else the default of its type; or what a table style adds in a `region`. */
  get(type: "paragraph" | "character" | "table" | "numbering", id: string | undefined, region = ""): Style {
    return this.#resolved(this.#byId.get(id) ?? this.#defaultOfType.get(type))(region);
  }

  #read(node: XmlNode): Style {
    const paragraph = readParagraphProperties(childOf(expanded(node), "pPr"), this.#theme);
    const heading = /^heading ([1-9])$/i.exec(valOf(node, "name") ?? "");
    if (heading) paragraph.style = tomParaStyleNormal - Number(heading[1]);
    return {
      run: readRunProperties(childOf(node, "rPr"), this.#theme),
      paragraph,
      table: readTableProperties(childOf(node, "tblPr"), childOf(node, "trPr"), childOf(node, "tcPr")),
    };
  }
}
