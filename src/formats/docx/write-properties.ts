// Formats as `rPr` and `pPr` elements. Word refuses a file whose properties are not in the schema's order.
import {
  tomAlignRight,
  tomAutoColor,
  tomLineSpaceAtLeast,
  tomLineSpaceExactly,
  tomLineSpaceSingle,
  tomParaStyleNormal,
} from "../../constants.js";
import { BOLD_THRESHOLD, type CharFormat } from "../../model/char-format.js";
import { languageTagOf } from "../../model/languages.js";
import { listLevel } from "../../model/lists.js";
import type { ParaFormat } from "../../model/para-format.js";
import { clamp, escapeMarkup, hexOfColor, TAB_ALIGNMENTS, UNDERLINE_NAMES } from "../markup/values.js";
import { ALIGNMENT_NAMES, HIGHLIGHTS, LEADER_NAMES, RUN_SWITCHES, SINGLE_LINE } from "./vocabulary.js";

/** Elements, and in their place anything falsy for those that are not needed. */
export type Parts = (string | false | 0 | undefined)[];

export function joinParts(parts: Parts): string {
  return parts.filter(Boolean).join("");
}

/** An element with children; nothing if it has none. */
export function group(name: string, parts: Parts): string {
  const content = joinParts(parts);
  return content && `<w:${name}>${content}</w:${name}>`;
}

/** An empty element, with its `val` or its attributes. */
export function element(
  name: string,
  values: string | number | Record<string, string | number | undefined> = {},
): string {
  const attributes = Object.entries(typeof values === "object" ? values : { val: values });
  const written = attributes.map(([key, value]) =>
    value === undefined ? "" : ` w:${key}="${escapeMarkup(`${value}`)}"`,
  );
  return `<w:${name}${written.join("")}/>`;
}

export function shadingElement(fill: number): string {
  return fill === tomAutoColor
    ? ""
    : element("shd", { val: "clear", color: "auto", fill: hexOfColor(fill).toUpperCase() });
}

/** The properties by which `format` differs from the document's `defaults`, which are only a font and a size. */
export function runProperties(format: CharFormat, defaults: Partial<CharFormat>, isRtl = false): string {
  const { name, size, foreColor, backColor, underline } = format;
  const halfPoints = (twips: number) => Math.round(twips / 10);
  const highlight = [...HIGHLIGHTS].find(([, color]) => color === backColor)?.[0];
  const language = languageTagOf(format);
  return joinParts([
    name !== defaults.name && element("rFonts", { ascii: name, hAnsi: name, eastAsia: name, cs: name }),
    format.weight >= BOLD_THRESHOLD && "<w:b/><w:bCs/>",
    format.italic && "<w:i/><w:iCs/>",
    ...Object.entries(RUN_SWITCHES).map(([tag, property]) => format[property] && element(tag)),
    foreColor !== tomAutoColor && element("color", hexOfColor(foreColor).toUpperCase()),
    format.spacing && element("spacing", format.spacing),
    format.scaling && element("w", format.scaling),
    format.kerning && element("kern", Math.max(1, halfPoints(format.kerning))),
    format.position && element("position", halfPoints(format.position)),
    ...["sz", "szCs"].map((tag) => size !== defaults.size && element(tag, Math.max(1, halfPoints(size)))),
    highlight && element("highlight", highlight),
    underline && element("u", UNDERLINE_NAMES[underline].replace("hair", "single")),
    !highlight && shadingElement(backColor),
    (format.subscript || format.superscript) && element("vertAlign", format.subscript ? "subscript" : "superscript"),
    isRtl && "<w:rtl/>",
    language && element("lang", language),
  ]);
}

function spacingElement({ spaceBefore, spaceAfter, lineSpacingRule: rule, lineSpacing }: ParaFormat): string {
  const lineRule = rule === tomLineSpaceAtLeast ? "atLeast" : rule === tomLineSpaceExactly ? "exact" : "auto";
  const lines = [1, 1.5, 2, 0, 0, lineSpacing, lineSpacing / 100][rule];
  const line =
    rule === tomLineSpaceSingle ? {} : { line: lines ? clamp(lines * SINGLE_LINE, 1) : lineSpacing, lineRule };
  const isNeeded = spaceBefore || spaceAfter || rule !== tomLineSpaceSingle;
  return isNeeded
    ? element("spacing", { before: spaceBefore || undefined, after: spaceAfter || undefined, ...line })
    : "";
}

/** The level of heading that a paragraph's style is, from 1 to 9; otherwise 0. */
export function headingLevel({ style }: ParaFormat): number {
  const level = tomParaStyleNormal - style;
  return level >= 1 && level <= 9 ? level : 0;
}

/** The properties of a paragraph that go before its `numPr`, and those that go after. */
export function paragraphProperties(format: ParaFormat): [before: string, after: string] {
  const { alignment, leftIndent: left, rightIndent: right, firstLineIndent: first, rtl } = format;
  const isItem = listLevel(format) > 0;
  const tabs = format.tabs.map(({ pos, align, leader }) =>
    element("tab", { val: TAB_ALIGNMENTS[align], leader: leader ? LEADER_NAMES[leader] : undefined, pos }),
  );
  const logical = rtl && alignment <= tomAlignRight ? tomAlignRight - alignment : alignment;
  const before = joinParts([
    headingLevel(format) && element("pStyle", `Heading${headingLevel(format)}`),
    format.keepWithNext && "<w:keepNext/>",
    format.keepTogether && "<w:keepLines/>",
    format.pageBreakBefore && "<w:pageBreakBefore/>",
    !format.widowControl && element("widowControl", 0),
  ]);
  const after = joinParts([
    format.noLineNumber && "<w:suppressLineNumbers/>",
    group("tabs", [
      isItem && format.listTab && element("tab", { val: "num", pos: left + first + format.listTab }),
      ...tabs,
    ]),
    !format.hyphenation && "<w:suppressAutoHyphens/>",
    rtl && "<w:bidi/>",
    spacingElement(format),
    (isItem || left || right || first) &&
      element("ind", { left, right: right || undefined, [first < 0 ? "hanging" : "firstLine"]: Math.abs(first) }),
    logical && element("jc", ALIGNMENT_NAMES[logical]),
  ]);
  return [before, after];
}
