// How each property of a paragraph is written.
import { tomLineSpaceAtLeast, tomLineSpaceExactly } from "../../../constants.js";
import { AUTO_SPACE, sameContent } from "../../../model/para-format.js";
import { roundWithin, TAB_ALIGNMENTS } from "../../markup/values.js";
import { element, group, type OptionalNodes, type XmlNode } from "../xml/node.js";
import { BORDER_SIDES, PARAGRAPH_SWITCHES, type ParagraphValues } from "./paragraph.js";
import { type Rule, RuleSet } from "./rules.js";
import {
  ALIGNMENT_NAMES,
  borderElement,
  FONT_ALIGNMENT_NAMES,
  LEADER_NAMES,
  SINGLE_LINE,
  shadingElement,
  switchElement,
} from "./vocabulary.js";

type ParagraphRule = Rule<ParagraphValues>;

/** The indexes of `Borders` in the schema's order: top, left, bottom, right, between. */
const BORDER_ORDER = [1, 0, 3, 2, 4];

function length(
  key: "leftIndent" | "rightIndent" | "spaceBefore" | "spaceAfter",
  name: string,
  attributes: string[],
): ParagraphRule {
  const automatic = name === "spacing" && attributes[2];
  const write = (format: ParagraphValues, inherited: ParagraphValues) => {
    const values: Record<string, number> = {};
    values[attributes[0]] = format[key];
    if (automatic && format.hasAutoSpacing && format[key] === AUTO_SPACE) values[automatic] = 1;
    // Automatic spacing that a style turned on would override any number.
    else if (automatic && inherited[key] === AUTO_SPACE) values[automatic] = 0;
    return [element(name, values)];
  };
  return { keys: [key], elements: [name], attributes, write };
}

function lineSpacingElements({ lineSpacingRule: rule, lineSpacing }: ParagraphValues): XmlNode[] {
  const lineRule = rule === tomLineSpaceAtLeast ? "atLeast" : rule === tomLineSpaceExactly ? "exact" : "auto";
  const lines = [1, 1.5, 2, 0, 0, lineSpacing, lineSpacing / 100][rule];
  return [element("spacing", { line: lines ? roundWithin(lines * SINGLE_LINE, 1) : lineSpacing, lineRule })];
}

function tabElements(
  { tabs, listTab, leftIndent, firstLineIndent }: ParagraphValues,
  inherited: ParagraphValues,
): OptionalNodes {
  const listStop = listTab ? leftIndent + firstLineIndent + listTab : undefined;
  const cleared = inherited.tabs.map(({ pos }) => pos);
  if (inherited.listStop !== undefined && inherited.listStop !== listStop) cleared.push(inherited.listStop);
  const added = tabs.filter((tab) => !inherited.tabs.some((other) => sameContent(tab, other)));
  const changes = [
    ...cleared.map((pos) => !tabs.some((tab) => tab.pos === pos) && element("tab", { val: "clear", pos })),
    listStop !== undefined && listStop !== inherited.listStop && element("tab", { val: "num", pos: listStop }),
    ...added.map(({ pos, align, leader }) =>
      element("tab", { val: TAB_ALIGNMENTS[align], leader: leader ? LEADER_NAMES[leader] : undefined, pos }),
    ),
  ];
  return [group("tabs", changes)];
}

function borderElements({ borders }: ParagraphValues, inherited: ParagraphValues): OptionalNodes {
  const sides = BORDER_ORDER.map((at) => {
    const border = borders?.[at];
    if (!border) return inherited.borders?.[at] && element(BORDER_SIDES[at], "nil");
    return borderElement(BORDER_SIDES[at], border.style, border.width, border.color, border.space);
  });
  return [group("pBdr", sides)];
}

// biome-ignore format: a list of words
const ORDER = ["pStyle", "keepNext", "keepLines", "pageBreakBefore", "framePr", "widowControl", "numPr",
  "suppressLineNumbers", "pBdr", "shd", "tabs", "suppressAutoHyphens", "kinsoku", "wordWrap", "overflowPunct",
  "topLinePunct", "autoSpaceDE", "autoSpaceDN", "bidi", "adjustRightInd", "snapToGrid", "spacing", "ind",
  "contextualSpacing", "mirrorIndents", "suppressOverlap", "jc", "textDirection", "textAlignment", "textboxTightWrap",
  "outlineLvl", "divId", "cnfStyle", "*", "rPr", "sectPr", "pPrChange"];

const TABS: ParagraphRule = { keys: ["tabs"], elements: ["tabs"], write: tabElements };
const FIRST_LINE: ParagraphRule = {
  keys: ["firstLineIndent"],
  elements: ["ind"],
  attributes: ["firstLine", "hanging", "firstLineChars", "hangingChars"],
  write: ({ firstLineIndent: indent }) => [element("ind", indent < 0 ? { hanging: -indent } : { firstLine: indent })],
};

export const PARAGRAPH_RULES = new RuleSet<ParagraphValues>(ORDER, [
  ...[...PARAGRAPH_SWITCHES].flatMap(([name, key]): ParagraphRule[] =>
    key === "isContextual"
      ? []
      : [{ keys: [key], elements: [name], write: (format) => [switchElement(name, format[key])] }],
  ),
  {
    keys: ["hyphenation"],
    elements: ["suppressAutoHyphens"],
    write: ({ hyphenation }) => [switchElement("suppressAutoHyphens", !hyphenation)],
  },
  {
    keys: ["alignment"],
    elements: ["jc"],
    write: ({ alignment }) => [element("jc", ALIGNMENT_NAMES[alignment] ?? "both")],
  },
  {
    keys: ["fontAlignment"],
    elements: ["textAlignment"],
    write: ({ fontAlignment }) => [element("textAlignment", FONT_ALIGNMENT_NAMES[fontAlignment] ?? "auto")],
  },
  length("leftIndent", "ind", ["left", "start", "leftChars", "startChars"]),
  length("rightIndent", "ind", ["right", "end", "rightChars", "endChars"]),
  FIRST_LINE,
  length("spaceBefore", "spacing", ["before", "beforeLines", "beforeAutospacing"]),
  length("spaceAfter", "spacing", ["after", "afterLines", "afterAutospacing"]),
  {
    keys: ["lineSpacingRule", "lineSpacing"],
    elements: ["spacing"],
    attributes: ["line", "lineRule"],
    write: lineSpacingElements,
  },
  TABS,
  { keys: ["borders"], elements: ["pBdr"], write: borderElements },
  { keys: ["shading"], elements: ["shd"], write: ({ shading }) => [shadingElement(shading)] },
]);

/** The properties that depend on the left indent, and so are checked again once that is written. */
export const DEPENDENT_RULES = new RuleSet<ParagraphValues>(ORDER, [FIRST_LINE, { ...TABS, keys: ["listTab"] }]);
