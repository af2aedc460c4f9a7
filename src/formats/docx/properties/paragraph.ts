// `pPr` elements, and what their layers come to.

import {
  tomAlignJustify,
  tomAlignLeft,
  tomAlignRight,
  tomLineSpaceAtLeast,
  tomLineSpaceExactly,
  tomLineSpaceMultiple,
} from "../../../constants.js";
import {
  AUTO_SPACE,
  type Border,
  type Borders,
  type Frame,
  type ParaFormat,
  paraFormats,
} from "../../../model/para-format.js";
import { framePosition } from "../../markup/frames.js";
import { fillOf, roundWithin, sortedTabs, TAB_ALIGNMENTS } from "../../markup/values.js";
import { type Attributes, valOf, type XmlNode } from "../xml/node.js";
import type { Theme } from "./theme.js";
import {
  ALIGNMENT_NAMES,
  FONT_ALIGNMENT_NAMES,
  integerOf,
  isOn,
  LEADER_NAMES,
  SINGLE_LINE,
  twipsOf,
} from "./vocabulary.js";

/** What one `pPr` sets. Its `alignment` is Word's, in which left is the leading side. */
export type ParagraphProperties = { -readonly [Key in keyof ParaFormat]?: ParaFormat[Key] } & {
  /** The `tab` elements, which add to and clear those of the layers below. */
  tabChanges?: Attributes[];
  numberingId?: string;
  numberingLevel?: number;
  /** Whether there is no space next to a paragraph of the same style. */
  isContextual?: boolean;
  isDropCap?: boolean;
  /** The sides of `pBdr`, each of which takes the place of that of the layers below. */
  borderSides?: Readonly<Record<string, Border | null>>;
};

/** A paragraph's properties as Word has them: left is the leading side, and a list's tab stop counts from the margin. */
export type ParagraphValues = ParaFormat & { readonly listStop?: number | undefined };

const WORD_ONLY = new Set(["tabChanges", "numberingId", "numberingLevel", "isContextual", "isDropCap", "borderSides"]);

/** In the order of `Borders`. */
export const BORDER_SIDES = ["left", "top", "right", "bottom", "between"];

/** A layer's changes to the tab stops beyond the last this many are passed over. */
const MAX_TAB_CHANGES = 256;

export const PARAGRAPH_SWITCHES = new Map(
  Object.entries({
    keepNext: "keepWithNext",
    keepLines: "keepTogether",
    pageBreakBefore: "pageBreakBefore",
    widowControl: "widowControl",
    suppressLineNumbers: "noLineNumber",
    bidi: "rtl",
    contextualSpacing: "isContextual",
  } as const),
);

/** A `jc`'s alignment. */
export function alignmentOf(name = ""): number {
  if (/Kashida|thai/.test(name)) return tomAlignJustify;
  return Math.max(tomAlignLeft, ALIGNMENT_NAMES.indexOf(name === "end" ? "right" : name));
}

function lineSpacingOf(line: number, rule: string | undefined): ParagraphProperties {
  if (rule === "atLeast") return { lineSpacingRule: tomLineSpaceAtLeast, lineSpacing: roundWithin(line, 0) };
  if (line !== 0 && (rule === "exact" || line < 0)) {
    return { lineSpacingRule: tomLineSpaceExactly, lineSpacing: roundWithin(Math.abs(line), 1) };
  }
  const lines = roundWithin(line) / SINGLE_LINE || 1;
  const plainRule = [1, 1.5, 2].indexOf(lines);
  return plainRule < 0
    ? { lineSpacingRule: tomLineSpaceMultiple, lineSpacing: lines }
    : { lineSpacingRule: plainRule, lineSpacing: 0 };
}

/** Null for a `framePr` that does not place its paragraph. */
function frameOf({ hAnchor, vAnchor, xAlign, yAlign, x, y, w, hSpace, vSpace, wrap }: Attributes): Frame | null {
  if (!(xAlign || x || y || w || (yAlign && yAlign !== "inline"))) return null;
  const position = framePosition({
    horizontalFrom: hAnchor,
    horizontalAlign: xAlign,
    x: twipsOf(x),
    verticalFrom: vAnchor ?? (y || yAlign ? "margin" : "text"),
    verticalAlign: yAlign,
    y: twipsOf(y),
    across: twipsOf(hSpace),
    down: twipsOf(vSpace),
    allowsTextBeside: wrap !== "notBeside",
  });
  return { position, width: roundWithin(twipsOf(w) ?? 0, 0) };
}

function setLength(
  paragraph: ParagraphProperties,
  key: "leftIndent" | "rightIndent" | "firstLineIndent" | "spaceBefore" | "spaceAfter",
  twips: number | undefined,
): void {
  if (twips !== undefined)
    paragraph[key] = roundWithin(twips, key === "spaceBefore" || key === "spaceAfter" ? 0 : undefined);
}

export function readParagraphProperties(nodes: readonly XmlNode[], theme: Theme): ParagraphProperties {
  const paragraph: ParagraphProperties = {};
  for (const child of nodes) {
    const { name, attributes } = child;
    const switchName = PARAGRAPH_SWITCHES.get(name);
    if (switchName) paragraph[switchName] = isOn(attributes.val);
    switch (name) {
      case "suppressAutoHyphens":
        paragraph.hyphenation = !isOn(attributes.val);
        break;
      case "jc":
        paragraph.alignment = alignmentOf(attributes.val);
        break;
      case "textAlignment":
        paragraph.fontAlignment = Math.max(0, FONT_ALIGNMENT_NAMES.indexOf(attributes.val ?? ""));
        break;
      case "ind": {
        const hanging = twipsOf(attributes.hanging);
        setLength(paragraph, "leftIndent", twipsOf(attributes.left ?? attributes.start));
        setLength(paragraph, "rightIndent", twipsOf(attributes.right ?? attributes.end));
        setLength(paragraph, "firstLineIndent", hanging ? -hanging : (twipsOf(attributes.firstLine) ?? hanging));
        break;
      }
      case "spacing": {
        const line = twipsOf(attributes.line);
        const isAutoBefore = isOn(attributes.beforeAutospacing ?? "0");
        const isAutoAfter = isOn(attributes.afterAutospacing ?? "0");
        setLength(paragraph, "spaceBefore", isAutoBefore ? AUTO_SPACE : twipsOf(attributes.before));
        setLength(paragraph, "spaceAfter", isAutoAfter ? AUTO_SPACE : twipsOf(attributes.after));
        if (attributes.beforeAutospacing ?? attributes.afterAutospacing)
          paragraph.hasAutoSpacing = isAutoBefore || isAutoAfter;
        if (line !== undefined) Object.assign(paragraph, lineSpacingOf(line, attributes.lineRule));
        break;
      }
      case "tabs":
        paragraph.tabChanges = child.children.map((tab) => tab.attributes);
        break;
      case "numPr": {
        const [id, level] = [valOf(child, "numId"), valOf(child, "ilvl")];
        if (id) paragraph.numberingId = id;
        if (level) paragraph.numberingLevel = integerOf(level);
        break;
      }
      case "framePr":
        paragraph.isDropCap = isOn(attributes.dropCap ?? "none");
        paragraph.frame = paragraph.isDropCap ? null : frameOf(attributes);
        break;
      case "snapToGrid":
        paragraph.ignoresLinePitch = !isOn(attributes.val);
        break;
      case "pBdr":
        paragraph.borderSides = Object.fromEntries(
          child.children.map((side) => [side.name, theme.border(side.attributes)]),
        );
        break;
      case "shd":
        paragraph.shading = fillOf(theme.shading(attributes));
    }
  }
  return paragraph;
}

/** The layers, weakest first, as one. */
export function mergeParagraphProperties(...layers: (ParagraphProperties | undefined)[]): ParagraphProperties {
  const merged: ParagraphProperties = {};
  for (const layer of layers) {
    if (!layer) continue;
    const { tabChanges, borderSides } = merged;
    Object.assign(merged, layer);
    if (tabChanges && layer.tabChanges) merged.tabChanges = tabChanges.concat(layer.tabChanges).slice(-MAX_TAB_CHANGES);
    if (borderSides && layer.borderSides) merged.borderSides = { ...borderSides, ...layer.borderSides };
  }
  return merged;
}

function tabsOf(changes: readonly Attributes[]): Pick<ParagraphValues, "tabs" | "listStop"> {
  const tabs = [...new Map(changes.slice(-MAX_TAB_CHANGES).map((tab) => [roundWithin(twipsOf(tab.pos) ?? 0), tab]))];
  const stops = tabs
    .filter(([, tab]) => tab.val !== "clear" && tab.val !== "num")
    .map(([pos, { val = "", leader = "" }]) => ({
      pos,
      align: Math.max(0, TAB_ALIGNMENTS.indexOf(val === "end" ? "right" : val)),
      leader: Math.max(0, LEADER_NAMES.indexOf(leader)),
    }));
  return { tabs: sortedTabs(stops), listStop: tabs.findLast(([, tab]) => tab.val === "num")?.[0] };
}

function bordersOf(borderSides: NonNullable<ParagraphProperties["borderSides"]>): Borders | null {
  const sides = BORDER_SIDES.map((side) => borderSides[side] ?? null);
  return sides.some(Boolean) ? (sides as unknown as Borders) : null;
}

/** Sets in `values` those of the properties that the model has as they are. */
function assignPlain(values: ParagraphProperties, properties: ParagraphProperties): void {
  for (const key in properties) if (!WORD_ONLY.has(key)) values[key as "style"] = properties[key as "style"];
}

/** What the properties set, under the model's names. */
export function setValuesOf(properties: ParagraphProperties): Partial<ParaFormat> {
  const values: ParagraphProperties = {};
  assignPlain(values, properties);
  if (properties.tabChanges) values.tabs = tabsOf(properties.tabChanges).tabs;
  if (properties.borderSides) values.borders = bordersOf(properties.borderSides);
  return values;
}

/** What paragraphs of one style inherit, at one level of a list, in one part of a table. */
export class ParagraphContext {
  readonly properties: ParagraphProperties;
  /** What a paragraph has that sets nothing. */
  readonly inherited: ParagraphValues;
  readonly #tabs: ParaFormat["tabs"];
  readonly #listStop: number | undefined;

  constructor(properties: ParagraphProperties) {
    this.properties = properties;
    const tabs = properties.tabChanges && tabsOf(properties.tabChanges);
    this.#tabs = tabs?.tabs ?? paraFormats.default.tabs;
    this.#listStop = tabs?.listStop;
    const inherited = this.resolve({});
    this.inherited = this.#listStop === undefined ? inherited : { ...inherited, listStop: this.#listStop };
  }

  /** The values of a paragraph, with Word's alignment. They are not interned. */
  resolve(own: ParagraphProperties): ParaFormat {
    const { tabChanges = [], borderSides } = this.properties;
    const values = { ...paraFormats.default };
    let listStop = this.#listStop;
    values.tabs = this.#tabs;
    assignPlain(values, this.properties);
    assignPlain(values, own);
    if (own.tabChanges) ({ tabs: values.tabs, listStop } = tabsOf(tabChanges.concat(own.tabChanges)));
    if (borderSides || own.borderSides) values.borders = bordersOf({ ...borderSides, ...own.borderSides });
    const { leftIndent, listType } = values;
    if (listType && listStop !== undefined)
      values.listTab = roundWithin(listStop - leftIndent - values.firstLineIndent, 0);
    return values;
  }
}

/** From Word's alignment to the model's, or back. */
export function mirroredAlignment(alignment: number, isRtl: boolean | undefined): number {
  return isRtl && alignment <= tomAlignRight ? tomAlignRight - alignment : alignment;
}
