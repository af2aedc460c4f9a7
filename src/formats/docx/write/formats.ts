// The properties to write on a paragraph or a run: the least that come to its format under the file's styles.
import { tomParaStyleNormal } from "../../../constants.js";
import { type CharFormat, charFormats } from "../../../model/char-format.js";
import type { ParaFormat } from "../../../model/para-format.js";
import { memoized } from "../../markup/values.js";
import { markupOfText } from "../kept.js";
import type { PackageWriter } from "../package/package-writer.js";
import type { Formatter, RunContexts } from "../properties/formatter.js";
import { mirroredAlignment, type ParagraphProperties, readParagraphProperties } from "../properties/paragraph.js";
import { DEPENDENT_RULES, PARAGRAPH_RULES } from "../properties/paragraph-rules.js";
import { type ResolvedRun, RUN_RULES, readRunProperties } from "../properties/run.js";
import type { Style } from "../properties/styles.js";
import { isOn, LINK_STYLE, NOTE_MARK_STYLE } from "../properties/vocabulary.js";
import { element, named, presentNodes, valOf, type XmlNode } from "../xml/node.js";
import { parseMarkup } from "../xml/parse.js";
import { attributesXml, serialize, serializeAll, wrapped } from "../xml/serialize.js";
import { hasIds } from "./ids.js";
import { type NumberingWriter, numberingElement } from "./numbering.js";
import type { StylesWriter } from "./styles.js";

/** Stands in a paragraph's properties for the `numPr` of a plain list, which differs from item to item. */
export const PLAIN_LIST_PLACEHOLDER = "<w:numPr/>";

/** What is true of some text beside its format, as bits. */
export const RTL = 1;
export const EAST_ASIAN_SCRIPT = 2;
/** It is written in the codes of its symbol font. */
export const SYMBOL_CODES = 4;
export const USUAL_NOTE_MARK = 8;

/** Which of a paragraph's neighbours have its style, as bits. */
export const SAME_BEFORE = 1;
export const SAME_AFTER = 2;

export interface ParagraphMarkup {
  readonly attributes: string;
  /** The children of its `pPr`, as far as the mark's `rPr`. */
  readonly properties: string;
  readonly hasIds: boolean;
  readonly style: Style;
  readonly isContextual: boolean;
  readonly isPlainItem: boolean;
  readonly contexts: RunContexts;
}

/** What a character format retains, sorted by where it goes. */
export interface KeptRun {
  readonly nodes: readonly XmlNode[];
  readonly attributes: string;
  readonly linkAttributes: string;
  /** The elements for its line breaks and its tabs. */
  readonly lineBreak: string;
  readonly tab: string;
  /** The font of the `sym` that it was read from. */
  readonly symbolFont: string;
  /** Its direction, if that is not left to its paragraph and its letters. */
  readonly isRtl: boolean | undefined;
}

export interface RunMarkup {
  readonly kept: KeptRun;
  /** The children of its `rPr`. */
  readonly properties: string;
  /** Its `rPr`, and that after the run's start tag. */
  readonly rPr: string;
  readonly start: string;
  /** Its font, if its text can be written in that font's own codes. */
  readonly symbolFont: string;
}

/** Gives the markup of a format, by the traits of its text. */
type RunsOfFormat = (format: CharFormat) => RunMarkup[];

const NOT_RUN_PROPERTIES = new Set(["r", "hyperlink", "br", "ptab", "sym"]);
const UNSAYABLE = [
  "oblique",
  "stretch",
  "oldNumbers",
  "protected",
  "disabled",
  "revised",
  "animation",
  "mathZone",
] as const;
const UNSAYABLE_LOSS = "Font properties that Word files lack, such as protection, animation and stretch, are left out.";

export class FormatWriter {
  readonly formatter: Formatter;
  readonly styles: StylesWriter;
  readonly numbering: NumberingWriter;
  /** The elements that a format retains. */
  readonly keptNodes = memoized((retained: string) => parseMarkup(markupOfText(retained)));
  readonly #target: PackageWriter;
  readonly #lose: (loss: string) => void;
  readonly #keptRun = memoized((retained: string) => this.#sortKept(this.keptNodes(retained)));
  readonly #paragraphs = memoized((_table: Style | undefined) =>
    memoized((_format: ParaFormat): ParagraphMarkup[] => []),
  );
  readonly #runs = memoized((_contexts: RunContexts) => memoized((_format: CharFormat): RunMarkup[] => []));
  #lastContexts: RunContexts | undefined;
  #lastRuns: RunsOfFormat | undefined;

  constructor(
    formatter: Formatter,
    styles: StylesWriter,
    numbering: NumberingWriter,
    target: PackageWriter,
    lose: (loss: string) => void,
  ) {
    this.formatter = formatter;
    this.styles = styles;
    this.numbering = numbering;
    this.#target = target;
    this.#lose = lose;
  }

  /** `table` is what a table style gives the paragraph's cell. */
  paragraph(format: ParaFormat, table: Style | undefined, neighbours = 0): ParagraphMarkup {
    const known = this.#paragraphs(table)(format);
    known[neighbours] ??= this.#paragraph(format, table, neighbours);
    return known[neighbours];
  }

  run(format: CharFormat, contexts: RunContexts, traits = 0): RunMarkup {
    if (contexts !== this.#lastContexts) this.#lastRuns = this.#runs(contexts);
    this.#lastContexts = contexts;
    const known = (this.#lastRuns as RunsOfFormat)(format);
    known[traits] ??= this.#run(format, contexts, traits);
    return known[traits];
  }

  /** The attributes that were kept as those of an empty element. */
  attributesOf(nodes: readonly XmlNode[], name: string): string {
    const node = named(nodes, name);
    return node ? this.#target.adopt(`<w:e${attributesXml(node)}>`).slice("<w:e".length, -1) : "";
  }

  xmlOf(nodes: readonly XmlNode[]): string {
    const xml = serializeAll(nodes);
    return xml && this.#target.adopt(xml);
  }

  /** The element that names a style: `id`, or else one that was kept because the file lacks its style. */
  styleElement(name: string, id: string, kept: readonly XmlNode[]): XmlNode | undefined {
    const dangling = named(kept, name);
    return id ? element(name, id) : this.formatter.styles.byId.has(dangling?.attributes.val) ? undefined : dangling;
  }

  #paragraph(format: ParaFormat, table: Style | undefined, neighbours: number): ParagraphMarkup {
    const { formatter } = this;
    const all = this.keptNodes(format.retained);
    const styleId = this.#styleIdOf(format);
    const style = formatter.styles.get("paragraph", styleId);
    const [numPr, list, isNewList] = this.#listOf(format, styleId, style, named(all, "numPr"));
    const isOwnList = numPr !== undefined && (isNewList || valOf(numPr, "numId") !== undefined);
    const context = formatter.paragraphContext(table, style, list, isOwnList);
    const { inherited } = context;
    let kept = all.filter(({ name }) => name !== "p" && name !== "pStyle" && name !== "numPr");
    const own = readParagraphProperties(kept, formatter.theme);
    const given = kept.length > 0 ? context.resolve(own) : inherited;
    const wanted = { ...format };
    wanted.alignment = mirroredAlignment(format.alignment, format.rtl);
    if ((neighbours & SAME_BEFORE && format.spaceBefore) || (neighbours & SAME_AFTER && format.spaceAfter)) {
      kept = [...kept.filter(({ name }) => name !== "contextualSpacing"), element("contextualSpacing", 0)];
    } else {
      if (neighbours & SAME_BEFORE) wanted.spaceBefore = given.spaceBefore;
      if (neighbours & SAME_AFTER) wanted.spaceAfter = given.spaceAfter;
    }
    // Programs differ on what a paragraph that gives only one of its indents takes from its list.
    const pinned = isNewList ? [...format.pinned, "leftIndent", "firstLineIndent"] : format.pinned;
    let nodes = PARAGRAPH_RULES.join(kept, given, wanted, inherited, pinned);
    if (list || (nodes !== kept && named(nodes, "ind"))) {
      nodes = DEPENDENT_RULES.patch(
        nodes,
        context.resolve(readParagraphProperties(nodes, formatter.theme)),
        wanted,
        inherited,
      );
    }
    const structure = presentNodes([this.styleElement("pStyle", styleId, all), numPr]);
    const attributes = this.attributesOf(all, "p");
    const properties = this.xmlOf(PARAGRAPH_RULES.sorted(structure.concat(nodes)));
    return {
      attributes,
      properties,
      hasIds: hasIds(properties),
      style,
      isContextual: own.isContextual ?? context.properties.isContextual ?? false,
      isPlainItem: isNewList && numPr?.children.length === 0,
      contexts: formatter.runContexts(table)(style),
    };
  }

  /** Where TOM's `style` and the named style disagree on what heading a paragraph is, TOM's has been set since. */
  #styleIdOf(format: ParaFormat): string {
    const { styles } = this.formatter;
    const id = styles.idOf("paragraph", format.styleId);
    const levelOf = (style = tomParaStyleNormal) =>
      style >= tomParaStyleNormal - 9 ? Math.max(0, tomParaStyleNormal - style) : 0;
    const level = levelOf(format.style);
    if (level === levelOf(styles.get("paragraph", id).paragraph.style)) return id;
    return level > 0 ? this.styles.heading(level) : "";
  }

  /** A paragraph's `numPr`, if it needs one, what its list gives it, and whether that list is not the source's. */
  #listOf(
    format: ParaFormat,
    styleId: string,
    style: Style,
    kept: XmlNode | undefined,
  ): [XmlNode | undefined, ParagraphProperties | undefined, boolean] {
    const { formatter, numbering } = this;
    const place = numbering.placeOf(format);
    if (!place) {
      const plain = numbering.plainProperties(format);
      if (plain) return [element("numPr"), plain, true];
      const turnsOff = (style.paragraph.numberingId ?? "0") !== "0";
      return [valOf(kept, "numId") === "0" ? kept : turnsOff ? numberingElement(0, 0) : undefined, undefined, false];
    }
    const { level, paragraph } = place;
    const levelOf = (nodes: XmlNode[]) => formatter.levelOf(styleId, readParagraphProperties(nodes, formatter.theme));
    if (level && kept && levelOf([kept]) === level) return [kept, paragraph, false];
    if (level && levelOf([]) === level && !format.pinned.includes("listId")) return [undefined, paragraph, false];
    return [numberingElement(place.numId, place.index), paragraph, !level];
  }

  #sortKept(nodes: readonly XmlNode[]): KeptRun {
    const [rtl, br, ptab] = [named(nodes, "rtl"), named(nodes, "br"), named(nodes, "ptab")];
    return {
      nodes: nodes.filter(({ name }) => !NOT_RUN_PROPERTIES.has(name)),
      attributes: this.attributesOf(nodes, "r"),
      linkAttributes: this.attributesOf(nodes, "hyperlink"),
      lineBreak: br ? this.xmlOf([br]) : "<w:br/>",
      tab: ptab ? serialize(ptab) : "<w:tab/>",
      symbolFont: named(nodes, "sym")?.attributes.font ?? "",
      isRtl: rtl && isOn(rtl.attributes.val),
    };
  }

  #run(format: CharFormat, contexts: RunContexts, traits: number): RunMarkup {
    const { styles, theme } = this.formatter;
    const kept = this.#keptRun(format.retained);
    let styleId = styles.idOf("character", format.styleId);
    if (!styleId && traits & USUAL_NOTE_MARK) styleId = this.styles.automatic(NOTE_MARK_STYLE);
    else if (!styleId && format.link && !format.hasOwnLinkLook) styleId = this.styles.automatic(LINK_STYLE);
    const direction = traits & RTL ? element("rtl") : kept.isRtl === false && named(kept.nodes, "rtl");
    const own = kept.nodes.filter(({ name }) => name !== "rtl" && name !== "rStyle");
    if (direction) own.push(direction);
    const context = contexts(styleId || undefined);
    const properties = readRunProperties(own, theme);
    const inherited = context.inherited(properties.isComplex === true);
    const given = own.length > 0 ? context.resolve(properties) : inherited;
    const valuesOf = ({ values, symbolFont, eastAsianName }: ResolvedRun) => {
      if (symbolFont && !(traits & SYMBOL_CODES)) return { ...values, name: symbolFont };
      return traits & EAST_ASIAN_SCRIPT && values.name !== eastAsianName ? { ...values, name: eastAsianName } : values;
    };
    const nodes = RUN_RULES.join(own, valuesOf(given), format, valuesOf(inherited), format.pinned);
    if (UNSAYABLE.some((key) => format[key] !== charFormats.default[key])) this.#lose(UNSAYABLE_LOSS);
    const xml = this.xmlOf(
      RUN_RULES.sorted(presentNodes([this.styleElement("rStyle", styleId, kept.nodes), ...nodes])),
    );
    const rPr = wrapped("rPr", xml);
    return {
      kept,
      properties: xml,
      rPr,
      start: `<w:r${kept.attributes}>${rPr}`,
      symbolFont: given.values.name === format.name ? given.symbolFont : "",
    };
  }
}
