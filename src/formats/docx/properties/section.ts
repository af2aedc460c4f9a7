// `sectPr` elements: what they say of a section's pages, and how that is written.

import type { Definitions } from "../../../model/definitions.js";
import { MAX_TWIPS } from "../../../model/para-format.js";
import { DEFAULT_SECTION, type SectionFormat } from "../../../model/section.js";
import { roundWithin, SIDES } from "../../markup/values.js";
import { childOf, childrenOf, element, named, type XmlNode } from "../xml/node.js";
import { RuleSet } from "./rules.js";
import { Theme } from "./theme.js";
import { integerOf, isOn, twipsOf } from "./vocabulary.js";

const MAX_COLUMNS = 45;
const WORD_2013 = 15;
const STARTS: Readonly<Record<SectionFormat["start"], string>> = {
  newPage: "nextPage",
  continuous: "continuous",
  newColumn: "nextColumn",
  evenPage: "evenPage",
  oddPage: "oddPage",
};

function pageBordersOf(node: XmlNode | undefined): Pick<SectionFormat, "pageBorders"> {
  const theme = new Theme(undefined);
  const [left, top, right, bottom] = SIDES.map((side) => theme.border(childOf(node, side)?.attributes));
  if (!node || !(left || top || right || bottom)) return {};
  const { offsetFrom, display } = node.attributes;
  const pages = display === "firstPage" ? "first" : display === "notFirstPage" ? "others" : "all";
  return { pageBorders: { sides: [left, top, right, bottom, null], isFromEdge: offsetFrom === "page", pages } };
}

function lineNumbersOf(node: XmlNode | undefined): Pick<SectionFormat, "lineNumbers"> {
  const { countBy, start, distance, restart } = node?.attributes ?? {};
  if (!(integerOf(countBy) > 0)) return {};
  return {
    lineNumbers: {
      // Word stores one less than the first number.
      start: roundWithin(integerOf(start), 0, 0x7fff) + 1,
      countBy: roundWithin(integerOf(countBy), 1, 0x7fff),
      distance: roundWithin(twipsOf(distance) ?? 0, 0),
      restart: restart === "continuous" ? "never" : restart === "newSection" ? "section" : "page",
    },
  };
}

/** Given the children of a `sectPr`. */
export function readSection(nodes: readonly XmlNode[]): SectionFormat {
  const length = (name: string, attribute: string, otherwise: number, least = 0) =>
    roundWithin(twipsOf(named(nodes, name)?.attributes[attribute]) ?? otherwise, least);
  const margin = (side: string, least = 0) => length("pgMar", side, DEFAULT_SECTION.topMargin, least);
  const { start: firstNumber, fmt: pageNumerals } = named(nodes, "pgNumType")?.attributes ?? {};
  const verticalAlignment = named(nodes, "vAlign")?.attributes.val;
  const hasGrid = /^(lines|linesAndChars|snapToChars)$/.test(named(nodes, "docGrid")?.attributes.type ?? "");
  const cols = named(nodes, "cols");
  const listed = isOn(cols?.attributes.equalWidth) ? [] : childrenOf(cols, "col").slice(0, MAX_COLUMNS);
  const type = named(nodes, "type")?.attributes.val;
  const titlePage = named(nodes, "titlePg");
  return {
    pageWidth: length("pgSz", "w", DEFAULT_SECTION.pageWidth, 1),
    pageHeight: length("pgSz", "h", DEFAULT_SECTION.pageHeight, 1),
    isLandscape: named(nodes, "pgSz")?.attributes.orient === "landscape",
    leftMargin: margin("left"),
    topMargin: margin("top", -MAX_TWIPS),
    rightMargin: margin("right"),
    bottomMargin: margin("bottom", -MAX_TWIPS),
    gutter: length("pgMar", "gutter", 0),
    headerDistance: length("pgMar", "header", DEFAULT_SECTION.headerDistance),
    footerDistance: length("pgMar", "footer", DEFAULT_SECTION.footerDistance),
    columnCount: listed.length || roundWithin(integerOf(cols?.attributes.num, 1), 1, MAX_COLUMNS),
    columnSpacing: length("cols", "space", DEFAULT_SECTION.columnSpacing),
    columns: listed.map(({ attributes }) => ({
      width: roundWithin(twipsOf(attributes.w) ?? 0, 0),
      spaceAfter: roundWithin(twipsOf(attributes.space) ?? 0, 0),
    })),
    start: (Object.keys(STARTS) as SectionFormat["start"][]).find((start) => STARTS[start] === type) ?? "newPage",
    differentFirstPage: titlePage !== undefined && isOn(titlePage.attributes.val),
    ...(firstNumber && { pageNumberStart: roundWithin(integerOf(firstNumber), 0, 2 ** 30) }),
    ...(pageNumerals && pageNumerals !== "decimal" && { pageNumerals }),
    ...((verticalAlignment === "center" || verticalAlignment === "bottom") && { verticalAlignment }),
    ...(hasGrid && { linePitch: length("docGrid", "linePitch", 0) }),
    ...(isOn(cols?.attributes.sep ?? "0") && { hasColumnRule: true }),
    ...pageBordersOf(named(nodes, "pgBorders")),
    ...lineNumbersOf(named(nodes, "lnNumType")),
  };
}

/** The settings that only pages heed. A file with no settings is from a generator, and is taken to mean today's rules. */
export function pageSettingsOf(
  settings: XmlNode | undefined,
  background: XmlNode | undefined,
): Pick<Definitions, "outdentsTables" | "pageColor"> {
  const mode = childOf(settings, "compat")?.children.find(({ attributes }) => attributes.name === "compatibilityMode");
  const pageColor = new Theme(undefined).color(background?.attributes.color);
  return {
    ...(settings && integerOf(mode?.attributes.val) < WORD_2013 && { outdentsTables: true }),
    ...(childOf(settings, "displayBackgroundShape") && pageColor >= 0 && pageColor < 0xffffff && { pageColor }),
  };
}

function paperElement({ pageWidth: w, pageHeight: h, isLandscape }: SectionFormat): XmlNode {
  return element("pgSz", { w, h, orient: isLandscape ? "landscape" : undefined });
}

function marginsElement(section: SectionFormat): XmlNode {
  const { topMargin: top, rightMargin: right, bottomMargin: bottom, leftMargin: left, gutter } = section;
  return element("pgMar", {
    top,
    right,
    bottom,
    left,
    header: section.headerDistance,
    footer: section.footerDistance,
    gutter,
  });
}

function columnsElement({ columnCount: num, columnSpacing: space, columns, hasColumnRule }: SectionFormat): XmlNode {
  const listed = columns.map(({ width, spaceAfter }) => element("col", { w: width, space: spaceAfter }));
  return element(
    "cols",
    { num, space, sep: hasColumnRule ? 1 : undefined, equalWidth: listed.length > 0 ? 0 : undefined },
    listed,
  );
}

/** What a section has that no file has described. */
export function defaultSectionNodes(): XmlNode[] {
  return [paperElement(DEFAULT_SECTION), marginsElement(DEFAULT_SECTION)];
}

// biome-ignore format: a list of words
export const SECTION_ORDER = ["footnotePr", "endnotePr", "type", "pgSz", "pgMar", "paperSrc", "pgBorders", "lnNumType",
  "pgNumType", "cols", "formProt", "vAlign", "noEndnote", "titlePg", "textDirection", "bidi", "rtlGutter", "docGrid",
  "printerSettings", "*", "sectPrChange"];

export const SECTION_RULES = new RuleSet<SectionFormat>(SECTION_ORDER, [
  { keys: ["pageWidth", "pageHeight", "isLandscape"], elements: ["pgSz"], write: (section) => [paperElement(section)] },
  {
    keys: ["leftMargin", "topMargin", "rightMargin", "bottomMargin", "gutter", "headerDistance", "footerDistance"],
    elements: ["pgMar"],
    write: (section) => [marginsElement(section)],
  },
  {
    keys: ["columnCount", "columnSpacing", "columns", "hasColumnRule"],
    elements: ["cols"],
    write: (section) => [columnsElement(section)],
  },
  {
    keys: ["pageNumberStart", "pageNumerals"],
    elements: ["pgNumType"],
    attributes: ["start", "fmt"],
    write: (section) => [element("pgNumType", { fmt: section.pageNumerals, start: section.pageNumberStart })],
  },
  {
    keys: ["verticalAlignment"],
    elements: ["vAlign"],
    write: ({ verticalAlignment: at }) => [at && element("vAlign", at)],
  },
  {
    keys: ["linePitch"],
    elements: ["docGrid"],
    write: ({ linePitch }) => [linePitch ? element("docGrid", { type: "lines", linePitch }) : null],
  },
  { keys: ["start"], elements: ["type"], write: ({ start }) => [element("type", STARTS[start])] },
  {
    keys: ["differentFirstPage"],
    elements: ["titlePg"],
    write: (section) => [section.differentFirstPage && element("titlePg")],
  },
]);
