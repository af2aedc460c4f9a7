// What the reader and the writer must agree on: which control word says which property.
import {
  tomLineSpaceAtLeast,
  tomLineSpaceExactly,
  tomLineSpaceMultiple,
  tomLineSpaceSingle,
} from "../../../constants.js";
import type { CharFormat } from "../../../model/char-format.js";
import type { DocumentProperties } from "../../../model/definitions.js";
import type { BorderStyle, ParaFormat, RowFormat } from "../../../model/para-format.js";
import type { SectionFormat } from "../../../model/section.js";

/** The properties of `Format` that are on or off. */
type Switch<Format> = { [Key in keyof Format]-?: Format[Key] extends boolean ? Key : never }[keyof Format];

export const CHAR_SWITCHES: Readonly<Record<string, Switch<CharFormat>>> = {
  i: "italic",
  strike: "strikeThrough",
  striked: "doubleStrike",
  caps: "allCaps",
  scaps: "smallCaps",
  v: "hidden",
  outl: "outline",
  shad: "shadow",
  embo: "emboss",
  impr: "engrave",
  protect: "protected",
  disabled: "disabled",
  revised: "revised",
};

export const PARA_SWITCHES: Readonly<Record<string, Switch<ParaFormat>>> = {
  keep: "keepTogether",
  keepn: "keepWithNext",
  pagebb: "pageBreakBefore",
  noline: "noLineNumber",
  hyphpar: "hyphenation",
  rtlpar: "rtl",
};

export const ROW_SWITCHES: Readonly<Record<string, Switch<RowFormat>>> = {
  trkeep: "keepTogether",
  trkeepfollow: "keepWithNext",
  rtlrow: "rtl",
  trhdr: "isHeader",
};

// In these lists a word's index is the value that it stands for.
// biome-ignore format: a list of words
export const UNDERLINES = ["ulnone", "ul", "ulw", "uldb", "uld", "uldash", "uldashd", "uldashdd", "ulwave", "ulth",
  "ulhair", "ululdbwave", "ulhwave", "ulldash", "ulthdash", "ulthdashd", "ulthdashdd", "ulthd", "ulthldash"];
export const ALIGNMENTS = ["ql", "qc", "qr", "qj", "qt", "qd"];
export const FONT_ALIGNMENTS = ["faauto", "fahang", "faroman", "favar", "facenter"];
export const TAB_ALIGNMENTS = ["tql", "tqc", "tqr", "tqdec"];
export const TAB_LEADERS = ["tlnone", "tldot", "tlhyph", "tlul", "tlth", "tleq"];
export const ROW_ALIGNMENTS = ["trql", "trqc", "trqr"];
export const CELL_ALIGNMENTS = ["clvertalt", "clvertalc", "clvertalb"];
export const CELL_SIDES = ["clbrdrl", "clbrdrt", "clbrdrr", "clbrdrb"];
/** Word takes `\clpadl` for the top and `\clpadt` for the left, and other programs follow it. */
export const CELL_PADDINGS = ["t", "l", "r", "b"];
export const PARA_SIDES = ["brdrl", "brdrt", "brdrr", "brdrb", "brdrbtw"];
/** The index is that of the bit in `mergeFlags`. */
export const CELL_MERGES = ["clvmgf", "clvmrg", "clmgf", "clmrg"];

/** The `\levelnfc` of each list kind. Where two kinds share one, it reads as the first. */
export const LEVEL_NUMBERINGS = [
  255, 23, 0, 4, 3, 2, 1, 0, 18, 18, 18, 14, 38, 34, 11, 10, 46, 48, 45, 53, 54, 49, 50, 51,
];

/** The `\levelnfc` of a level with no number. The others are those of `numberedNumerals`. */
export const NO_NUMERALS = 255;
/** By `\levelfollow`. */
export const LEVEL_SUFFIXES = ["tab", "space", "nothing"] as const;

/** The endings of `\ftnn…` and `\aftnn…`. */
export const NOTE_NUMERALS: Readonly<Record<string, string>> = {
  ar: "decimal",
  alc: "lowerLetter",
  auc: "upperLetter",
  rlc: "lowerRoman",
  ruc: "upperRoman",
  chi: "chicago",
};

/** The endings of the `\brdr…` words that come nearest each style. The first is the style itself. */
export const BORDER_STYLES: Readonly<Record<BorderStyle, readonly string[]>> = {
  single: ["s", "sh", "hair", "inset", "outset", "emboss", "engrave", "frame"],
  double: ["db", "tnthsg", "thtnsg", "tnthmg", "thtnmg", "tnthlg", "thtnlg"],
  dotted: ["dot"],
  dashed: ["dash", "dashsm"],
  dotDash: ["dashd", "dashdd", "dashdotstr"],
  thick: ["th"],
  triple: ["triple", "tnthtnsg", "tnthtnmg", "tnthtnlg"],
  wave: ["wavy", "wavydb"],
};

/** The words of a table that is as wide as the text, as a tape. */
export const FULL_WIDTH_WORDS = "\\trautofit1 \\trftsWidth2 \\trwWidth5000 ";

/** What the words on a table's preferred width and indent depend on. Once it changes they no longer hold. */
export function rowExtent({ indent, autoFit, cells }: RowFormat): string {
  return `${indent},${cells.reduce((sum, cell) => sum + cell.width, 0)},${+autoFit}`;
}

/** What a paragraph's `\pn` says. Once that changes the group no longer holds. */
export function listExtent({ listType, listStart, listLevelIndex, listAlignment, listTab }: ParaFormat): string {
  return `${listType},${listStart},${listLevelIndex},${listAlignment},${listTab},`;
}

/** The numerals of page numbers, by their words. */
export const PAGE_NUMERALS: Readonly<Record<string, string>> = {
  pgnucrm: "upperRoman",
  pgnlcrm: "lowerRoman",
  pgnucltr: "upperLetter",
  pgnlcltr: "lowerLetter",
  pgnid: "numberInDash",
};

type PageSize = {
  [Key in keyof SectionFormat]-?: SectionFormat[Key] extends number ? Key : never;
}[keyof SectionFormat];

/** Each size of a section, with its word and, if there is one, the word for the whole document. */
export const PAGE_SIZES: readonly (readonly [key: PageSize, section: string, document?: string])[] = [
  ["pageWidth", "pgwsxn", "paperw"],
  ["pageHeight", "pghsxn", "paperh"],
  ["leftMargin", "marglsxn", "margl"],
  ["rightMargin", "margrsxn", "margr"],
  ["topMargin", "margtsxn", "margt"],
  ["bottomMargin", "margbsxn", "margb"],
  ["gutter", "guttersxn", "gutter"],
  ["headerDistance", "headery"],
  ["footerDistance", "footery"],
  ["columnCount", "cols"],
  ["columnSpacing", "colsx"],
];

export const SECTION_STARTS: Readonly<Record<string, SectionFormat["start"]>> = {
  sbkpage: "newPage",
  sbknone: "continuous",
  sbkcol: "newColumn",
  sbkeven: "evenPage",
  sbkodd: "oddPage",
};

/** From `tomEvenPagesHeaderStory` on. */
export const HEADER_WORDS = ["headerl", "headerr", "footerl", "footerr", "headerf", "footerf"];

export const INFO_WORDS: Readonly<Record<string, keyof DocumentProperties>> = {
  title: "title",
  subject: "subject",
  author: "author",
  keywords: "keywords",
  doccomm: "comments",
  operator: "lastAuthor",
  creatim: "created",
  revtim: "modified",
  manager: "manager",
  company: "company",
  category: "category",
};

/** The `\proptype` of a custom property. */
export const PROPERTY_TYPES = { integer: 3, real: 5, boolean: 11, text: 30 };

/** The word for each special kind of line break or tab. */
export const VARIANT_WORDS: Readonly<Record<CharFormat["variant"], string | undefined>> = {
  "": undefined,
  columnBreak: "column",
  centerTab: "pmartabqc",
  rightTab: "pmartabqr",
};

export const STYLE_WORDS = { paragraph: "s", character: "cs", table: "ts" };

/** Our own word, in a style that names no font. LibreOffice gives that the first font, not the default one. */
export const FONT_UNSAID = "\\tomnofont ";

/** The number of the theme's East Asian font. LibreOffice sets runs of spaces wider if that is the default one. */
export const THEME_FONT = 31505;

/** `\sl` under `\slmult1` for one line. */
export const SINGLE_SPACING = 240;
/** How many levels a list has in RTF. */
export const LIST_LEVELS = 9;

/** The code page of each `\fcharset` that has one. */
export const CHARSET_PAGES: Readonly<Record<number, number | undefined>> = {
  0: 1252,
  128: 932,
  129: 949,
  134: 936,
  136: 950,
  161: 1253,
  162: 1254,
  163: 1258,
  177: 1255,
  178: 1256,
  186: 1257,
  204: 1251,
  222: 874,
  238: 1250,
  254: 437,
  255: 850,
  77: 10000,
  // The Mac's East Asian pages agree with those of Windows on all the standard characters.
  78: 932,
  79: 949,
  80: 936,
  81: 950,
  85: 10006,
  86: 10081,
  87: 10021,
  88: 10029,
  89: 10007,
};

/** The model's line spacing for a `\sl` and its `\slmult`. */
export function lineSpacingOf(value: number, isMultiple: boolean): [rule: number, spacing: number] {
  if (value <= 0) return value < 0 ? [tomLineSpaceExactly, -value] : [tomLineSpaceSingle, 0];
  if (!isMultiple) return [tomLineSpaceAtLeast, value];
  // One line, one and a half, and two are the first three rules.
  const rule = [1, 1.5, 2].indexOf(value / SINGLE_SPACING);
  return rule < 0 ? [tomLineSpaceMultiple, value / SINGLE_SPACING] : [rule, 0];
}

/** The word that has this meaning in a table. */
export function wordFor<Meaning>(table: Readonly<Record<string, Meaning>>, meaning: Meaning): string | undefined {
  return Object.keys(table).find((word) => table[word] === meaning);
}

/** Which heading, from 1 to 9, a style of this name is; otherwise 0. */
export function headingOf(styleName = ""): number {
  return +(/^\s*heading ([1-9])\b/i.exec(styleName)?.[1] ?? 0);
}
