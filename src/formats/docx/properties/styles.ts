// The styles part: each style's properties, with those that it inherits.
import { tomParaStyleNormal } from "../../../constants.js";
import { memoized } from "../../markup/values.js";
import { type Attributes, childOf, contentOf, descendantOf, expanded, valOf, type XmlNode } from "../xml/node.js";
import { mergeParagraphProperties, type ParagraphProperties, readParagraphProperties } from "./paragraph.js";
import { type RunProperties, readRunProperties } from "./run.js";
import type { Theme } from "./theme.js";
import { isOn, LINK_STYLE, NOTE_MARK_STYLE } from "./vocabulary.js";

/** The properties of tables, rows and cells by element name. A side of a group is named as `tcBorders.top`. */
export type TableProperties = ReadonlyMap<string, Attributes>;

export interface Style {
  readonly run: RunProperties;
  readonly paragraph: ParagraphProperties;
  readonly table: TableProperties;
}

export type StyleType = "paragraph" | "character" | "table" | "numbering";

/** How many styles one may be based on, in a chain; the rest, as in a loop, are passed over. */
const MAX_CHAIN = 64;
/** What Word leaves unsaid in a document's defaults. */
const WORD_FONT = { name: "Times New Roman", size: 200 };
/** More than the schema has; the rest are passed over. */
const MAX_TABLE_PROPERTIES = 64;
const MAX_SIDES = 16;
const GROUPS = /^(tblBorders|tcBorders|tblCellMar|tcMar)$/;
const TABLE_ELEMENTS = ["tblPr", "trPr", "tcPr"];
const SIDE_NAMES = new Map([
  ["start", "left"],
  ["end", "right"],
]);

export const NO_TABLE_PROPERTIES: TableProperties = new Map();
const NO_STYLE: Style = { run: {}, paragraph: {}, table: NO_TABLE_PROPERTIES };

/** Reads the children of `tblPr`, `tblPrEx`, `trPr` and `tcPr` elements, weakest first. */
export function readTableProperties(...lists: (readonly XmlNode[])[]): Map<string, Attributes> {
  const properties = new Map<string, Attributes>();
  for (const nodes of lists) {
    for (let i = 0; i < Math.min(nodes.length, MAX_TABLE_PROPERTIES); i++) {
      const { name, attributes, children } = nodes[i];
      properties.set(name, attributes);
      if (children.length === 0 || !GROUPS.test(name)) continue;
      for (const side of children.slice(0, MAX_SIDES)) {
        properties.set(`${name}.${SIDE_NAMES.get(side.name) ?? side.name}`, side.attributes);
      }
    }
  }
  return properties;
}

export function overlaid(below: TableProperties, above: TableProperties): TableProperties {
  if (below.size === 0 || above.size === 0) return below.size === 0 ? above : below;
  const merged = new Map(below);
  above.forEach((attributes, name) => void merged.set(name, attributes));
  return merged;
}

export function mergeStyles(layers: readonly Style[]): Style {
  const styles = layers.filter((style) => style !== NO_STYLE);
  if (styles.length === 0) return NO_STYLE;
  if (styles.length === 1) return styles[0];
  return {
    run: Object.assign({}, ...styles.map((style) => style.run)),
    paragraph: mergeParagraphProperties(...styles.map((style) => style.paragraph)),
    table: styles.reduce((merged, { table }) => overlaid(merged, table), NO_TABLE_PROPERTIES),
  };
}

export function typeOfStyle(node: XmlNode): string {
  return node.attributes.type ?? "paragraph";
}

export class Styles {
  readonly root: XmlNode | undefined;
  readonly defaults: Style;
  readonly byId = new Map<string | undefined, XmlNode>();
  /** Whether a style that has been asked for is based on itself. */
  hasCircle = false;
  readonly #theme: Theme;
  readonly #defaultOfType = new Map<string, XmlNode>();
  /** What a style, or a region of a table style, sets itself. */
  readonly own = memoized((node: XmlNode) => this.#read(expanded(node)));
  readonly #regions = memoized((node: XmlNode) => {
    const regions = node.children.filter((child) => child.name === "tblStylePr");
    return new Map(regions.map((region) => [region.attributes.type, region]));
  });
  readonly #resolved = memoized((node: XmlNode | undefined) => {
    const chain: XmlNode[] = [];
    for (
      let style = node;
      style && chain.length < MAX_CHAIN;
      style = this.byId.get(valOf(expanded(style), "basedOn"))
    ) {
      if (chain.includes(style)) {
        this.hasCircle = true;
        break;
      }
      chain.unshift(style);
    }
    return memoized((region: string) => {
      const layers = region ? chain.flatMap((style) => this.#regions(style).get(region) ?? []) : chain;
      return mergeStyles(layers.map(this.own));
    });
  });

  constructor(root: XmlNode | undefined, theme: Theme) {
    this.root = root;
    this.#theme = theme;
    for (const style of root?.children ?? []) {
      const { styleId, default: isDefault = "0" } = style.attributes;
      if (style.name !== "style") continue;
      if (styleId && styleId !== LINK_STYLE && styleId !== NOTE_MARK_STYLE) this.byId.set(styleId, style);
      if (isOn(isDefault)) this.#defaultOfType.set(typeOfStyle(style), style);
    }
    const defaults = childOf(root, "docDefaults");
    const rPr = descendantOf(childOf(defaults, "rPrDefault"), "rPr");
    this.defaults = {
      run: Object.assign({}, defaults && WORD_FONT, readRunProperties(rPr?.children ?? [], theme)),
      paragraph: readParagraphProperties(descendantOf(defaults, "pPr")?.children ?? [], theme),
      table: NO_TABLE_PROPERTIES,
    };
  }

  /** The style with this id, or else the default of its type; or what a table style adds in a `region`. */
  get(type: StyleType, id: string | undefined, region = ""): Style {
    return this.#resolved(this.byId.get(id) ?? this.#defaultOfType.get(type))(region);
  }

  isDefault(node: XmlNode): boolean {
    return this.#defaultOfType.get(typeOfStyle(node)) === node;
  }

  /** The `styleId` of a format that names this style: `""` for the default one, and if there is none of this type. */
  idOf(type: StyleType, id: string | undefined): string {
    const node = this.byId.get(id);
    return id && node && typeOfStyle(node) === type && !this.isDefault(node) ? id : "";
  }

  #read(node: XmlNode): Style {
    const paragraph = readParagraphProperties(contentOf(node, "pPr"), this.#theme);
    const hasTable = node.children.some(({ name }) => TABLE_ELEMENTS.includes(name));
    const heading = /^heading ([1-9])$/i.exec(valOf(node, "name") ?? "");
    if (heading) paragraph.style = tomParaStyleNormal - Number(heading[1]);
    return {
      run: readRunProperties(contentOf(node, "rPr"), this.#theme),
      paragraph,
      table: hasTable
        ? readTableProperties(...TABLE_ELEMENTS.map((name) => contentOf(node, name)))
        : NO_TABLE_PROPERTIES,
    };
  }
}
