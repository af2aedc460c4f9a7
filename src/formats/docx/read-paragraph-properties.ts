// `pPr` elements, and the paragraph formats that their layers come to.
import {
  tomAlignJustify,
  tomAlignLeft,
  tomAlignRight,
  tomLineSpaceAtLeast,
  tomLineSpaceExactly,
  tomLineSpaceMultiple,
} from "../../constants.js";
import { type ParaFormat, paraFormats } from "../../model/para-format.js";
import { clamp, fillOf, sortedTabs, TAB_ALIGNMENTS } from "../markup/values.js";
import type { Theme } from "./theme.js";
import { ALIGNMENT_NAMES, integerOf, isOn, LEADER_NAMES, SINGLE_LINE, twipsOf } from "./vocabulary.js";
import { type Attributes, valOf, type XmlNode } from "./xml.js";

/** What one `pPr` sets. Its `alignment` is Word's, in which left is the leading side. */
export type ParagraphProperties = { -readonly [Key in keyof ParaFormat]?: ParaFormat[Key] } & {
  /** The `tab` elements, which add to and clear those of the layers below. */
  tabChanges?: Attributes[];
  numberingId?: string;
  numberingLevel?: number;
  /** Whether there is no space next to a paragraph of the same style. */
  isContextual?: boolean;
  isDropCap?: boolean;
  fill?: number;
};

/** What Word's "auto" spacing comes to, in twips. */
const AUTO_SPACE = 280;
/** A layer's changes to the tab stops beyond the last this many are passed over. */
const MAX_TAB_CHANGES = 256;

const SWITCHES = new Map(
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
  if (rule === "atLeast") return { lineSpacingRule: tomLineSpaceAtLeast, lineSpacing: clamp(line, 0) };
  if (line !== 0 && (rule === "exact" || line < 0)) {
    return { lineSpacingRule: tomLineSpaceExactly, lineSpacing: clamp(Math.abs(line), 1) };
  }
  const lines = clamp(line) / SINGLE_LINE || 1;
  const plainRule = [1, 1.5, 2].indexOf(lines);
  return plainRule < 0
    ? { lineSpacingRule: tomLineSpaceMultiple, lineSpacing: lines }
    : { lineSpacingRule: plainRule, lineSpacing: 0 };
}

export function readParagraphProperties(pPr: XmlNode | undefined, theme: Theme): ParagraphProperties {
  const paragraph: ParagraphProperties = {};
  const setLength = (
    key: "leftIndent" | "rightIndent" | "firstLineIndent" | "spaceBefore" | "spaceAfter",
    twips?: number,
  ) => {
    if (twips !== undefined) paragraph[key] = key.startsWith("space") ? clamp(twips, 0) : clamp(twips);
  };
  for (const child of pPr?.children ?? []) {
    const { name, attributes } = child;
    const switchName = SWITCHES.get(name);
    if (switchName) paragraph[switchName] = isOn(attributes.val);
    switch (name) {
      case "suppressAutoHyphens":
        paragraph.hyphenation = !isOn(attributes.val);
        break;
      case "jc":
        paragraph.alignment = alignmentOf(attributes.val);
        break;
      case "ind": {
        const hanging = twipsOf(attributes.hanging);
        setLength("leftIndent", twipsOf(attributes.left ?? attributes.start));
        setLength("rightIndent", twipsOf(attributes.right ?? attributes.end));
        setLength("firstLineIndent", hanging ? -hanging : (twipsOf(attributes.firstLine) ?? hanging));
        break;
      }
      case "spacing": {
        const line = twipsOf(attributes.line);
        setLength("spaceBefore", isOn(attributes.beforeAutospacing ?? "0") ? AUTO_SPACE : twipsOf(attributes.before));
        setLength("spaceAfter", isOn(attributes.afterAutospacing ?? "0") ? AUTO_SPACE : twipsOf(attributes.after));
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
        break;
      case "shd":
        paragraph.fill = fillOf(theme.shading(attributes));
    }
  }
  return paragraph;
}

/** The layers, weakest first, as one. */
export function mergeParagraphProperties(...layers: ParagraphProperties[]): ParagraphProperties {
  const tabChanges = layers.flatMap((layer) => layer.tabChanges ?? []).slice(-MAX_TAB_CHANGES);
  return Object.assign({}, ...layers, { tabChanges });
}

export function paragraphFormatOf(properties: ParagraphProperties): ParaFormat {
  const { tabChanges = [], numberingId, numberingLevel, isContextual, isDropCap, fill, ...changes } = properties;
  const { alignment = tomAlignLeft, leftIndent = 0, firstLineIndent = 0, rtl } = changes;
  const tabs = [...new Map(tabChanges.map((tab) => [clamp(twipsOf(tab.pos) ?? 0), tab]))];
  const listStop = tabs.findLast(([, tab]) => tab.val === "num")?.[0];
  const stops = tabs
    .filter(([, tab]) => tab.val !== "clear" && tab.val !== "num")
    .map(([pos, { val = "", leader = "" }]) => ({
      pos,
      align: Math.max(0, TAB_ALIGNMENTS.indexOf(val === "end" ? "right" : val)),
      leader: Math.max(0, LEADER_NAMES.indexOf(leader)),
    }));
  return paraFormats.with(paraFormats.default, {
    ...changes,
    alignment: rtl && alignment <= tomAlignRight ? tomAlignRight - alignment : alignment,
    firstLineIndent: clamp(firstLineIndent, -Math.max(0, leftIndent) || 0),
    listTab: changes.listType && listStop !== undefined ? clamp(listStop - leftIndent - firstLineIndent, 0) : 0,
    tabs: stops.length > 0 ? sortedTabs(stops) : paraFormats.default.tabs,
  });
}
