// The interned formats of paragraphs and runs, worked out once for each distinct element of properties.
import { type CharFormat, charFormats, type TextProperties } from "../../../model/char-format.js";
import { type CellFormat, cellWith, type ParaFormat, paraFormats, sameContent } from "../../../model/para-format.js";
import { hexOfColor, memoized, memoizedRecently, remember } from "../../markup/values.js";
import { retainedText } from "../kept.js";
import { type Formatter, type RunContexts, styleIdIn } from "../properties/formatter.js";
import type { Level } from "../properties/numbering.js";
import { mirroredAlignment, readParagraphProperties } from "../properties/paragraph.js";
import { PARAGRAPH_RULES } from "../properties/paragraph-rules.js";
import { fontOf, RUN_RULES, readRunProperties } from "../properties/run.js";
import type { Style } from "../properties/styles.js";
import { TableResolver } from "../properties/table.js";
import { isOn, LINK_STYLE, NOTE_MARK_STYLE } from "../properties/vocabulary.js";
import { childOf, NO_NODES, named, type XmlNode } from "../xml/node.js";
import { attributesXml, serialize, serializeAll, startTag } from "../xml/serialize.js";

/** A tracked change, as its element describes it. */
export interface Change {
  readonly node: XmlNode;
  readonly oldFont?: Partial<TextProperties>;
  readonly oldPara?: Partial<ParaFormat>;
}

export interface RunFormats {
  readonly main: CharFormat;
  /** The font of the run's Chinese, Japanese and Korean characters. */
  readonly eastAsianName: string;
  /** The run's font, if its text is that font's own codes; `main` then has an ordinary one. */
  readonly symbolFont: string;
  readonly isRtl: boolean;
  /** Whether it is in a style that we wrote to give a link or a note's mark its usual look. */
  readonly hasUsualLook: boolean;
  readonly change: Change | undefined;
}

export interface ParagraphFormats {
  readonly format: ParaFormat;
  readonly markFormat: CharFormat;
  readonly style: Style;
  readonly level: Level | undefined;
  readonly isContextual: boolean;
  readonly isDropCap: boolean;
  readonly section: XmlNode | undefined;
  readonly change: Change | undefined;
  readonly markChanges: Changes;
  readonly markFontChange: Change | undefined;
  /** The formats of one of its runs, given the run's `rPr`. */
  readonly run: (rPr: XmlNode | undefined) => RunFormats;
}

export interface TableFormats {
  readonly resolver: TableResolver;
  /** What each row retains of its table. */
  readonly kept: string;
}

type OwnFormat = Pick<ParagraphFormats, "format" | "style" | "level" | "isContextual" | "isDropCap">;

/** The tracked changes that some content is in. */
export interface Changes {
  readonly insertion: Change | undefined;
  readonly deletion: Change | undefined;
}

export const NO_CHANGES: Changes = { insertion: undefined, deletion: undefined };
/** The children of `rPr` and `pPr` that become anchors or formats of their own. */
const READ_APART = new Set(["ins", "del", "moveTo", "moveFrom", "rPrChange", "pPrChange", "rPr", "sectPr"]);

const isOwnNode = ({ name }: XmlNode) => !READ_APART.has(name);

function ownNodesOf(properties: XmlNode | undefined): readonly XmlNode[] {
  return properties?.children.filter(isOwnNode) ?? NO_NODES;
}

/** The insertion and the deletion that an `rPr` of a mark, or a `trPr`, records. */
export function changesIn(properties: XmlNode | undefined): Changes {
  const inserted = childOf(properties, "ins") ?? childOf(properties, "moveTo");
  const deleted = childOf(properties, "del") ?? childOf(properties, "moveFrom");
  return inserted || deleted
    ? { insertion: inserted && { node: inserted }, deletion: deleted && { node: deleted } }
    : NO_CHANGES;
}

/** An element's own attributes, as an empty element to retain; `""` if it has none worth keeping. */
export function ownAttributes(node: XmlNode): string {
  return attributesXml(node) && `${startTag(node).slice(0, -1)}/>`;
}

/** `format` with more markup to retain. */
export function retaining(format: CharFormat, xml: string): CharFormat {
  return xml
    ? charFormats.set(format, "retained", format.retained ? format.retained + xml : retainedText(xml))
    : format;
}

/** Whether an underline's colour is not that of its text, where automatic text is black. */
function hasOwnColor(underline: XmlNode | undefined, { foreColor }: CharFormat): boolean {
  const color = underline?.attributes.color ?? "auto";
  return color !== "auto" && color.toLowerCase() !== hexOfColor(Math.max(0, foreColor));
}

function differences<Format extends object>(old: Format, now: Format): Partial<Format> {
  const changed: Partial<Format> = {};
  for (const key in old) if (!sameContent(old[key], now[key])) changed[key] = old[key];
  return changed;
}

export class FormatReader {
  readonly formatter: Formatter;
  /** The names of the elements that formats retain. */
  readonly keptNames = new Set<string>();
  /** An element of properties as markup. */
  readonly xmlOf = memoizedRecently((node: XmlNode | undefined) => (node ? serialize(node) : ""));
  readonly #paragraphs = memoized((table: Style | undefined) =>
    memoizedRecently((pPr: XmlNode | undefined) => this.#paragraph(pPr, table)),
  );
  readonly #ownFormats = memoized((_table: Style | undefined) => new Map<string, OwnFormat>());
  readonly #runs = memoized((contexts: RunContexts) =>
    memoizedRecently((rPr: XmlNode | undefined) => this.#run(rPr, contexts)),
  );
  /** What the tables with one `tblPr` and one `tblGrid` share. */
  readonly table = memoizedRecently((tblPr: XmlNode | undefined) =>
    memoizedRecently((tblGrid: XmlNode | undefined): TableFormats => {
      for (const { name } of tblPr?.children ?? NO_NODES) this.keptNames.add(name);
      return {
        resolver: new TableResolver(tblPr?.children ?? NO_NODES, tblGrid?.children ?? NO_NODES, this.formatter),
        kept: this.xmlOf(tblPr) + this.xmlOf(tblGrid),
      };
    }),
  );
  /** A cell's format with the markup that it retains. */
  readonly retainingCell = memoizedRecently((cell: CellFormat) =>
    memoizedRecently((xml: string): CellFormat => {
      if (/<w:(tl2br|tr2bl) w:val="(?!nil|none)/.test(xml)) this.keptNames.add("diagonalBorder");
      return cellWith(cell, { retained: retainedText(xml) });
    }),
  );

  constructor(formatter: Formatter) {
    this.formatter = formatter;
  }

  /** `table` is what a table style gives the paragraph's cell. */
  paragraph(pPr: XmlNode | undefined, table: Style | undefined): ParagraphFormats {
    return this.#paragraphs(table)(pPr);
  }

  /** Elements to retain, as markup. */
  keep(nodes: readonly XmlNode[]): string {
    for (const { name } of nodes) this.keptNames.add(name);
    return serializeAll(nodes);
  }

  #paragraph(pPr: XmlNode | undefined, table: Style | undefined): ParagraphFormats {
    const nodes = ownNodesOf(pPr);
    // Many paragraphs differ only in their marks.
    const known = this.#ownFormats(table);
    const key = serializeAll(nodes);
    const own = known.get(key) ?? remember(known, key, this.#ownFormat(nodes, table));
    const { format, style, level, isContextual, isDropCap } = own;
    const run = this.#runs(this.formatter.runContexts(table)(style));
    const markProperties = childOf(pPr, "rPr");
    const mark = run(markProperties);
    const node = childOf(pPr, "pPrChange");
    return {
      format,
      markFormat: retaining(mark.main, mark.isRtl ? "<w:rtl/>" : ""),
      style,
      level,
      isContextual,
      isDropCap,
      section: childOf(pPr, "sectPr"),
      change: node && { node, oldPara: differences(this.paragraph(childOf(node, "pPr"), table).format, format) },
      markChanges: changesIn(markProperties),
      markFontChange: mark.change,
      // A drop cap's size and position would be wrong in the line.
      run: isDropCap ? () => run(undefined) : run,
    };
  }

  #ownFormat(nodes: readonly XmlNode[], table: Style | undefined): OwnFormat {
    const { formatter } = this;
    const namedStyle = styleIdIn(nodes, "pStyle");
    const style = formatter.styles.get("paragraph", namedStyle);
    const own = readParagraphProperties(nodes, formatter.theme);
    const level = formatter.levelOf(namedStyle, own);
    const context = formatter.paragraphContext(table, style, level?.paragraph, Boolean(own.numberingId));
    const values = context.resolve(own);
    const {
      isContextual = context.properties.isContextual ?? false,
      isDropCap = context.properties.isDropCap ?? false,
    } = own;
    const isSet = (key: string) => (key === "tabs" ? "tabChanges" : key === "borders" ? "borderSides" : key) in own;
    const { pinned, kept: others } = PARAGRAPH_RULES.split(nodes, isSet, values, context.inherited);
    if (own.numberingId && level && level === formatter.levelOf(namedStyle, {})) pinned.push("listId");
    const kept = others.filter(({ name, children }) => {
      if (name === "pStyle") return !formatter.styles.byId.has(namedStyle);
      return name !== "numPr" || !level || children.length > 2;
    });
    // Space next to a paragraph of the same style is read as none, so the element must stay to say what it was.
    const spacing = isContextual && named(nodes, "spacing");
    if (spacing && !kept.includes(spacing)) kept.push(spacing);
    const format = paraFormats.with(values, {
      alignment: mirroredAlignment(values.alignment, values.rtl),
      styleId: formatter.styles.idOf("paragraph", namedStyle),
      pinned: pinned.length > 0 ? pinned.sort() : values.pinned,
      retained: retainedText(this.keep(isDropCap ? NO_NODES : kept)),
    });
    return { format, style, level, isContextual, isDropCap };
  }

  #run(rPr: XmlNode | undefined, contexts: RunContexts): RunFormats {
    const { styles, theme } = this.formatter;
    const nodes = ownNodesOf(rPr);
    const namedStyle = styleIdIn(nodes, "rStyle");
    const context = contexts(namedStyle);
    const own = readRunProperties(nodes, theme);
    const inherited = context.inherited(own.isComplex === true);
    const { values, eastAsianName, symbolFont } = nodes.length > 0 ? context.resolve(own) : inherited;
    const { pinned, kept: others } = RUN_RULES.split(nodes, (key) => key in fontOf(own), values, inherited.values);
    const hasUsualLook = namedStyle === LINK_STYLE || namedStyle === NOTE_MARK_STYLE;
    const isKnownStyle = hasUsualLook || styles.byId.has(namedStyle);
    const rtl = childOf(rPr, "rtl");
    const isRtl = rtl !== undefined && isOn(rtl.attributes.val);
    const kept = others.filter((node) => (node.name === "rStyle" ? !isKnownStyle : node !== rtl || !isRtl));
    const styleId = styles.idOf("character", namedStyle);
    if (values.underline && hasOwnColor(named(kept, "u"), values)) this.keptNames.add("underlineColor");
    const main = charFormats.with(values, {
      styleId,
      pinned: pinned.length > 0 ? pinned : values.pinned,
      retained: retainedText(this.keep(kept)),
    });
    const node = childOf(rPr, "rPrChange");
    const change = node && { node, oldFont: differences(this.#runs(contexts)(childOf(node, "rPr")).main, main) };
    return { main, eastAsianName, symbolFont, isRtl, hasUsualLook, change };
  }
}
