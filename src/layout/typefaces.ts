// What is known of the fonts that documents commonly name, whether or not they are installed.
//
// Ascents and descents are those of the fonts' own OS/2 and hhea tables. They are published in @capsizecss/metrics 4.3,
// which also has the mean advances of the first group, and in reference-font-metrics-data.json of
// github.com/yukiyokotani/office-open-xml-viewer, which lists the fonts that come with Office and found the 30% that Word
// adds to East Asian ones. The second group's advances are the tables' xAvgCharWidth, in the fonts where that is weighted
// by the letters of English. Twins are those of fontconfig's 30-metric-aliases.conf, and Selawik, Microsoft's for Segoe UI.

/** Lengths are ems. */
export interface Typeface {
  /** A single line's extent above the baseline in Word, with the font's line gap, which a canvas does not tell. */
  readonly above: number;
  readonly below: number;
  /** The mean advance in English text, spaces included; 0 if it is not known. */
  readonly advance: number;
  /** Families with the same advances. */
  readonly twins: readonly string[];
  /** Families that only look alike. */
  readonly lookalikes: readonly string[];
}

/** Lengths are 2048ths of an em. The ascent includes the line gap. The names are twins of each other. */
type Row = [names: string[], ascent: number, descent: number, advance?: number, lookalikes?: string[]];

const UNITS_PER_EM = 2048;
/** The share of its height that Word adds both above and below an East Asian font. */
const EAST_ASIAN_LEADING = 0.15;
/** The end of the name of one weight or cut of a family. */
const VARIANT = / ((semi|demi|extra)?(light|bold)|medium|regular|display|symbol)$/;

const LIKE_ARIAL = ["Arial", "Liberation Sans"];
const LIKE_CALIBRI = ["Calibri", "Carlito"];
const JAPANESE_SERIF = ["Noto Serif CJK JP", "Hiragino Mincho ProN"];
const JAPANESE_SANS = ["Noto Sans CJK JP", "Hiragino Sans"];
const CHINESE_SANS = ["Noto Sans CJK SC", "PingFang SC"];

const ROWS: Row[] = [
  [["Arial", "Liberation Sans", "Arimo", "Helvetica", "ArialMT"], 1921, 434, 913],
  [["Times New Roman", "Liberation Serif", "Tinos", "Times", "TimesNewRomanPSMT"], 1912, 443, 832],
  [["Courier New", "Liberation Mono", "Cousine", "Courier"], 1705, 615, 1229],
  [["Calibri", "Carlito"], 1950, 550, 840],
  [["Cambria", "Caladea", "Cambria Math"], 1946, 455, 842],
  [["Georgia", "Gelasio"], 1878, 449, 913],
  [["Segoe UI", "Selawik"], 2210, 514, 908],
  [["Tahoma"], 2049, 423, 917],
  [["Verdana"], 2059, 430, 1049, ["DejaVu Sans"]],
  [["Trebuchet MS"], 1923, 455, 934],
  [["Helvetica Neue"], 2007, 436, 922],
  [["Lucida Grande"], 1980, 432, 1007, ["DejaVu Sans"]],
  [["Open Sans"], 2189, 600, 960, ["Noto Sans"]],
  [["Roboto"], 1900, 500, 911],

  [["Arial Narrow", "Liberation Sans Narrow"], 1916, 434, 741],
  [["Arial Black"], 2254, 634, 1131],
  [["Palatino Linotype", "P052", "TeX Gyre Pagella"], 2150, 613, 912],
  [["Book Antiqua"], 1967, 578, 912, ["Palatino Linotype", "P052"]],
  [["Bookman Old Style", "URW Bookman", "TeX Gyre Bonum"], 1929, 475, 1008, ["DejaVu Serif"]],
  [["Century Gothic"], 2060, 451, 995, ["URW Gothic"]],
  [["Century Schoolbook", "Century", "C059", "TeX Gyre Schola"], 2019, 443, 951, ["Noto Serif", "DejaVu Serif"]],
  [["Garamond"], 1765, 539, 793, ["EB Garamond"]],
  [["Gill Sans MT"], 1903, 472, 834, LIKE_CALIBRI],
  [["Franklin Gothic Book"], 1877, 445, 863, LIKE_ARIAL],
  [["Lucida Sans"], 1980, 432, 1003, ["DejaVu Sans"]],
  [["Lucida Sans Unicode"], 2246, 901, 1003, ["DejaVu Sans"]],
  [["Lucida Console"], 1616, 432, 1234],
  [["Consolas"], 1884, 514, 1126],
  [["Aptos"], 1923, 577, 0, LIKE_ARIAL],
  [["Candara"], 1950, 550, 0, LIKE_CALIBRI],
  [["Corbel"], 1950, 550, 0, LIKE_CALIBRI],
  [["Comic Sans MS"], 2257, 597, 0, ["Comic Relief"]],
  [["Symbol"], 2059, 450],
  [["Wingdings"], 1841, 432],
];

const EAST_ASIAN_ROWS: Row[] = [
  [["MS Mincho", "ＭＳ 明朝", "MS PMincho", "ＭＳ Ｐ明朝"], 1760, 288, 0, JAPANESE_SERIF],
  [["MS Gothic", "ＭＳ ゴシック", "MS PGothic", "ＭＳ Ｐゴシック"], 1760, 288, 0, JAPANESE_SANS],
  [["Yu Mincho", "游明朝"], 2038, 598, 0, JAPANESE_SERIF],
  [["Yu Gothic", "游ゴシック"], 2017, 619, 0, JAPANESE_SANS],
  [["Meiryo", "メイリオ"], 2171, 901, 0, JAPANESE_SANS],
  [["Meiryo UI"], 2171, 430, 0, JAPANESE_SANS],
  [["SimSun", "宋体"], 1760, 288, 0, ["Noto Serif CJK SC", "Songti SC"]],
  [["SimHei", "黑体"], 1760, 288, 0, CHINESE_SANS],
  [["DengXian", "等线"], 1659, 475, 0, CHINESE_SANS],
  [["Microsoft YaHei", "微软雅黑"], 2167, 536, 0, CHINESE_SANS],
  [["PMingLiU", "新細明體"], 1640, 408, 0, ["Noto Serif CJK TC", "Songti TC"]],
  [["Microsoft JhengHei", "微軟正黑體"], 2203, 521, 0, ["Noto Sans CJK TC", "PingFang TC"]],
  [["Malgun Gothic", "맑은 고딕"], 2229, 495, 0, ["Noto Sans CJK KR", "Apple SD Gothic Neo"]],
  [["Batang", "바탕"], 1758, 290, 0, ["Noto Serif CJK KR"]],
];

/** English whose mean advance in a font is close to that of English at large. */
export const ADVANCE_SAMPLE = "Most of the words that people read in print are short and familiar";

function rowOf(name: string): Row | undefined {
  const hasName = ([names]: Row) => names.some((known) => known.toLowerCase() === name);
  return ROWS.find(hasName) ?? EAST_ASIAN_ROWS.find(hasName);
}

/** One weight of a family, such as Calibri Light, is taken to be as tall as the family, and to look like it. */
export function typefaceOf(name: string): Typeface | undefined {
  const wanted = name.trim().toLowerCase();
  const own = rowOf(wanted);
  const row = own ?? rowOf(wanted.replace(VARIANT, ""));
  if (!row) return undefined;
  const [names, ascent, descent, advance = 0, lookalikes = []] = row;
  const leading = EAST_ASIAN_ROWS.includes(row) ? (ascent + descent) * EAST_ASIAN_LEADING : 0;
  return {
    above: (ascent + leading) / UNITS_PER_EM,
    below: (descent + leading) / UNITS_PER_EM,
    advance: advance / UNITS_PER_EM,
    twins: own ? names : [],
    lookalikes: own ? lookalikes : [...names, ...lookalikes],
  };
}
