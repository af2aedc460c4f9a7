// Formats as control words. RTF says every property in full, whatever the style, so a word is written wherever the
// value is not the default. It is also written where the style's is not, for programs that start from the style.
import {
  tomAlignBar,
  tomAlignJustify,
  tomAlignNewspaper,
  tomAutoColor,
  tomFriendlyLinkName,
  tomLineSpaceAtLeast,
  tomLineSpaceExactly,
  tomLineSpaceMultiple,
  tomLineSpacePercent,
  tomParaStyleNormal,
} from "../../../constants.js";
import { BOLD_THRESHOLD, type CharFormat, charFormats } from "../../../model/char-format.js";
import type { NamedStyle } from "../../../model/definitions.js";
import { AUTO_SPACE, type BorderStyle, MAX_TWIPS, type ParaFormat, paraFormats } from "../../../model/para-format.js";
import { clamp } from "../../../numbers.js";
import { EXACT_CHAR, EXACT_PARA } from "../common/exact.js";
import { parseFontName } from "../common/font-names.js";
import { noteOf, packed, SYMBOL_FONT, tapeIn } from "../common/tape.js";
import {
  ALIGNMENTS,
  BORDER_STYLES,
  CHAR_SWITCHES,
  FONT_ALIGNMENTS,
  headingOf,
  lineSpacingOf,
  PARA_SIDES,
  PARA_SWITCHES,
  SINGLE_SPACING,
  TAB_ALIGNMENTS,
  TAB_LEADERS,
  UNDERLINES,
} from "../common/vocabulary.js";
import { listSaid } from "./lists.js";
import { choice, flag, type Output, word } from "./output.js";

const halfPoints = (twips: number) => Math.round(twips / 10);

/** `\sl`, and whether it is a multiple. */
function lineSpacingWords({ lineSpacingRule: rule, lineSpacing }: ParaFormat): [number, boolean] {
  if (rule === tomLineSpaceAtLeast) return [lineSpacing, false];
  if (rule === tomLineSpaceExactly) return [-lineSpacing, false];
  const lines =
    rule === tomLineSpacePercent ? lineSpacing / 100 : rule === tomLineSpaceMultiple ? lineSpacing : 1 + rule / 2;
  return [rule ? clamp(Math.round(lines * SINGLE_SPACING), 1, MAX_TWIPS) : 0, rule > 0];
}

function needsWord<Format extends CharFormat | ParaFormat>(
  format: Format,
  key: keyof Format & string,
  usual: Format,
  base: Format,
): boolean {
  return format[key] !== usual[key] || (format[key] !== base[key] && noteOf(format.retained, key) === undefined);
}

/** A side's word and its style's: the one that was read, if that still is the nearest. */
export function borderStyleWords(side: string, style: BorderStyle, retained: string): string {
  const endings = BORDER_STYLES[style] ?? BORDER_STYLES.single;
  const variant = noteOf(retained, side) ?? "";
  return `\\${side}\\brdr${endings.includes(variant) ? variant : endings[0]}`;
}

/** A format's tape. An East Asian font with no name of its own is the format's font. */
function withEastAsianFont({ retained, name }: CharFormat): string {
  return tapeIn(retained).replace(/\\af[=:](\S*) /, (_, font) => `\\dbch \\af=${font || packed(name)} \\loch `);
}

/** The words for the properties of `format` that `says` picks, ready for text to follow. */
export function charWords(out: Output, format: CharFormat, says: (key: keyof CharFormat) => boolean): string {
  const { backColor, spacing, subscript, superscript } = format;
  const name = format.name.replaceAll(SYMBOL_FONT, "");
  const size = Math.max(1, halfPoints(format.size));
  const position = halfPoints(format.position);
  const kerning = format.kerning && Math.max(1, halfPoints(format.kerning));
  const isBold = format.weight >= BOLD_THRESHOLD;
  const said = {
    ...charFormats.default,
    name: says("name") ? parseFontName(name).name || undefined : name,
    size: size * 10,
    weight: isBold ? 700 : 400,
    position: position * 10,
    kerning: kerning * 10,
    scaling: says("scaling") ? format.scaling || 100 : 0,
    languageID: format.languageID & 0xffff,
    linkType: format.link ? tomFriendlyLinkName : format.linkType,
  };
  const number = (key: keyof CharFormat, word: string, value: number) => (says(key) ? `\\${word}${value}` : "");
  const toggle = (key: keyof CharFormat, word: string, isOn: unknown) => flag(isOn ? word : `${word}0`, says(key));
  const isRtl = says("size") && noteOf(format.retained, "rtlch") !== undefined;
  const back = (word: string) => number("backColor", word, out.color(backColor));
  // WordPad knows only \highlight, which Word rounds to a few colours; TextEdit knows only \cb.
  const isHighlight =
    backColor === tomAutoColor || [0, 8, 16].every((shift) => ((backColor >> shift) & 0xff) % 0xff === 0);
  return (
    (says("name") ? `\\f${out.font(name)}` : "") +
    number("size", "fs", size) +
    toggle("weight", "b", isBold) +
    Object.entries(CHAR_SWITCHES)
      .map(([word, key]) => toggle(key, word, format[key]))
      .join("")
      .replace(/striked(?!0)/, "striked1") +
    flag(UNDERLINES[format.underline], says("underline")) +
    number("foreColor", "cf", out.color(format.foreColor)) +
    back("cb") +
    back("chcbpat") +
    (isHighlight ? back("highlight") : "") +
    flag(superscript ? "super" : subscript ? "sub" : "nosupersub", says("subscript") || says("superscript")) +
    number("position", position < 0 ? "dn" : "up", Math.abs(position)) +
    number("spacing", "expnd", Math.round(spacing / 5)) +
    number("spacing", "expndtw", spacing) +
    number("kerning", "kerning", kerning) +
    number("scaling", "charscalex", said.scaling) +
    number("animation", "animtext", format.animation) +
    number("languageID", "lang", said.languageID) +
    out.play(withEastAsianFont(format)).trimEnd() +
    (isRtl ? `\\ltrch\\rtlch\\af${out.font(name)}\\afs${size}\\ab${+isBold}\\ai${+format.italic}` : "") +
    (out.exact("tomchar", EXACT_CHAR, format, said) || " ")
  ).trimStart();
}

/** The words for the properties that are given, as of a list's label. */
export function partialCharWords(out: Output, font: Partial<CharFormat>): string {
  return charWords(out, { ...charFormats.default, ...font }, (key) => key in font);
}

/** The words that turn `\plain` into `format`, for text whose styles give `base`. Those for `always` are never left out. */
export function fullCharWords(
  out: Output,
  format: CharFormat,
  base = charFormats.default,
  always = ["name", "size"],
): string {
  const style = format.styleId && out.styleById(format.styleId);
  const plain = out.styles.sheet.font;
  const isUnnamed = format.name === out.kept?.spacedFonts?.default && noteOf(format.retained, "name") !== undefined;
  const saysName = !isUnnamed && (always.includes("name") || format.name !== (plain.name ?? charFormats.default.name));
  const says = (key: keyof CharFormat) =>
    key === "name"
      ? saysName
      : always.includes(key) ||
        needsWord(format, key, charFormats.default, base) ||
        (key === "languageID" && key in plain);
  return (style && style.type === "character" ? `\\cs${out.styleNumber(style)}` : "") + charWords(out, format, says);
}

/** The words that turn `\pard` into `format`, but for its style, list and table. `implied` is what those say. */
export function paraWords(out: Output, format: ParaFormat, base: ParaFormat, implied: Partial<ParaFormat>): string {
  const { leftIndent, rightIndent, borders, retained } = format;
  const says = (key: keyof ParaFormat) => needsWord(format, key, paraFormats.default, base);
  const number = (key: keyof ParaFormat, word: string, value = format[key]) => (says(key) ? `\\${word}${value}` : "");
  const level = tomParaStyleNormal - 1 - format.style;
  const isHeading = level >= 0 && level <= 8;
  const isOnlyOurs = format.alignment === tomAlignNewspaper || format.alignment >= ALIGNMENTS.length;
  const alignment = isOnlyOurs ? tomAlignJustify : format.alignment;
  const [spacing, isMultiple] = lineSpacingWords(format);
  const [lineSpacingRule, lineSpacing] = lineSpacingOf(spacing, isMultiple);
  const said = { ...paraFormats.default, ...implied, alignment, lineSpacingRule, lineSpacing };
  if (isHeading && said.style === tomParaStyleNormal) said.style = format.style;
  const tabs = format.tabs.map(
    ({ pos, align, leader }) =>
      `${choice(TAB_ALIGNMENTS, align)}${choice(TAB_LEADERS, leader)}\\${align === tomAlignBar ? "tb" : "tx"}${pos}`,
  );
  const sides = PARA_SIDES.map((side, i) => {
    const border = borders?.[i];
    if (!border) return flag(`${side}\\brdrnone`, base.borders?.[i]);
    const words = `${borderStyleWords(side, border.style, retained)}\\brdrw${border.width}`;
    return words + word("brsp", border.space) + word("brdrcf", out.color(border.color));
  });
  const automatic = (key: "spaceBefore" | "spaceAfter", word: string): string => {
    const isAutomatic = (other: ParaFormat): boolean => other.hasAutoSpacing && other[key] === AUTO_SPACE;
    said.hasAutoSpacing ||= isAutomatic(format);
    return flag(`${word}${+isAutomatic(format)}`, isAutomatic(format) || isAutomatic(base));
  };
  return (
    out.play(tapeIn(retained)).trimEnd() +
    flag(`outlinelevel${level}`, isHeading) +
    Object.entries(PARA_SWITCHES)
      .map(([word, key]) => flag(format[key] ? word : `${word}0`.replace("rtlpar0", "ltrpar"), says(key)))
      .join("") +
    flag(format.widowControl ? "widctlpar" : "nowidctlpar", says("widowControl")) +
    (format.rtl
      ? `\\${ALIGNMENTS[alignment]}\\li${rightIndent}\\ri${leftIndent}\\lin${leftIndent}\\rin${rightIndent}`
      : flag(ALIGNMENTS[alignment], says("alignment")) + number("leftIndent", "li") + number("rightIndent", "ri")) +
    number("firstLineIndent", "fi") +
    number("spaceBefore", "sb") +
    number("spaceAfter", "sa") +
    automatic("spaceBefore", "sbauto") +
    automatic("spaceAfter", "saauto") +
    flag(`sl${spacing || SINGLE_SPACING}\\slmult${+(isMultiple || !spacing)}`, says("lineSpacingRule")) +
    flag(FONT_ALIGNMENTS[format.fontAlignment], says("fontAlignment")) +
    tabs.join("") +
    sides.join("") +
    number("shading", "cbpat", out.color(format.shading)) +
    out.exact("tompara", EXACT_PARA, format, said)
  );
}

/** Remembers the words of each format. */
export class FormatWriter {
  /** The styles that we add to tell other programs of headings that have none. */
  readonly headings = new Map<number, NamedStyle>();
  readonly #out: Output;
  readonly #chars = new Map<string, Map<CharFormat, string>>();
  readonly #paras = new Map<ParaFormat, string>();
  /** Items share their level's alignment, so once one has another than the default, each must state its own. */
  #alignsMarkers = false;

  constructor(out: Output) {
    this.#out = out;
  }

  /** The words that turn `\plain` into `format` in a paragraph of this style, ready for text to follow. */
  char(format: CharFormat, paraStyleId: string): string {
    const known = this.#chars.get(paraStyleId) ?? new Map<CharFormat, string>();
    let words = known.get(format);
    if (!words) {
      words = fullCharWords(this.#out, format, this.#out.styles.char(format.styleId, paraStyleId));
      this.#chars.set(paraStyleId, known.set(format, words));
    }
    return words;
  }

  /** The words that turn `\pard` into `format`, but for the list and the table that it is in. */
  para(format: ParaFormat): string {
    if (format.listAlignment !== 0 && !this.#alignsMarkers) {
      this.#alignsMarkers = true;
      this.#paras.clear();
    }
    let words = this.#paras.get(format);
    if (words === undefined) {
      const out = this.#out;
      const style = this.#styleOf(format);
      const number = style ? out.styleNumber(style) : 0;
      const base = out.styles.para(format.styleId);
      const listed = listSaid(out, format, this.#alignsMarkers);
      const implied = { ...listed, style: tomParaStyleNormal - (number && headingOf(style?.name)) };
      words =
        word("s", number) + flag("ls0", base.listId && !("listType" in listed)) + paraWords(out, format, base, implied);
      this.#paras.set(format, words);
    }
    return words;
  }

  #styleOf(format: ParaFormat): NamedStyle | undefined {
    const { styles } = this.#out;
    const named = styles.style("paragraph", format.styleId);
    const level = tomParaStyleNormal - format.style;
    if (format.styleId || level < 1 || level > 9 || styles.sheet.styles.some(({ name }) => headingOf(name) === level)) {
      return named;
    }
    if (!this.headings.has(level)) this.headings.set(level, { name: `heading ${level}` } as NamedStyle);
    return this.headings.get(level);
  }
}
