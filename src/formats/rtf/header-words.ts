// The control words of the file's header: its code page, defaults, fonts, colours and styles.
import { tomAutoColor, tomParaStyleHeading1 } from "../../constants.js";
import { type CharFormat, charFormats } from "../../model/char-format.js";
import { MAX_TWIPS } from "../../model/para-format.js";
import { isKnownCodePage, isUtf16 } from "../encoding/code-pages.js";
import { isMappedSymbolFont } from "../symbol-fonts.js";
import type { Font, Group } from "./group.js";
import { byEntry, byIndex, type Parser, type Words } from "./parser.js";
import { CHARSET_PAGES, clamp, trimFontName } from "./vocabulary.js";

const SYMBOL_CHARSET = 2;

export class Header {
  /** The code page that the file declares; 0 if none. */
  codePage = 0;
  defaultTabStop: number | undefined;
  defaultFont = 0;
  /** What `\plain` gives, the link apart. */
  plain: CharFormat = charFormats.default;
  /** The model's style for each `\s` that has one. */
  readonly styles = new Map<number, number>();
  /** Set while the font table is read: begins the entry of a font. */
  beginFont: ((number: number, group: Group) => void) | undefined;
  /** The style and the colour whose entries are being read. */
  style = 0;
  color = tomAutoColor;
}

/** Makes `font` the group's. Text in a mapped symbol font becomes Unicode, which the default font shows. */
export function selectFont(parser: Parser, group: Group, font: Font | undefined): void {
  group.font = font;
  const isUsable = font?.name && !(font.isSymbol && isMappedSymbolFont(font.name));
  group.char = charFormats.set(group.char, "name", isUsable ? font.name : parser.part(Header).plain.name);
}

function declareCodePage(parser: Parser, codePage: number): void {
  if (!isKnownCodePage(codePage) || isUtf16(codePage)) return;
  parser.part(Header).codePage = codePage;
  parser.codePage = codePage;
}

function applyDefaultFont(parser: Parser): void {
  const header = parser.part(Header);
  const font = parser.fonts.get(header.defaultFont);
  if (!font) return;
  selectFont(parser, parser.group, font);
  header.plain = charFormats.set(header.plain, "name", parser.group.char.name);
}

function openFontTable(parser: Parser): void {
  const header = parser.part(Header);
  let font: Font | undefined;
  const endFont = () => {
    if (font) {
      font.name = trimFontName(table.text);
      font.isSymbol ??= isMappedSymbolFont(font.name);
    }
    font = undefined;
    table.text = "";
  };
  const table = parser.capture(() => {
    endFont();
    header.beginFont = undefined;
    applyDefaultFont(parser);
  });
  table.onSemicolon = endFont;
  header.beginFont = (number, group) => {
    endFont();
    font = { name: "", codePage: 0, isSymbol: undefined };
    parser.fonts.set(number, font);
    // A font's name is in its own code page.
    group.font = font;
  };
}

function openColorTable(parser: Parser): void {
  const header = parser.part(Header);
  parser.colors.length = 0;
  parser.capture().onSemicolon = () => {
    parser.colors.push(header.color);
    header.color = tomAutoColor;
  };
}

/** The body repeats all of a style's formatting, so the style sheet only tells which styles are headings. */
function openStyleSheet(parser: Parser): void {
  const header = parser.part(Header);
  const sheet = parser.capture();
  sheet.onSemicolon = () => {
    const level = /^\s*heading ([1-9])\b/i.exec(sheet.text)?.[1];
    if (level && header.style) header.styles.set(header.style, tomParaStyleHeading1 + 1 - Number(level));
    header.style = 0;
    sheet.text = "";
  };
}

export const headerWords = (): Words => ({
  ...byEntry({ mac: 10000, pc: 437, pca: 850 }, (codePage) => (parser) => declareCodePage(parser, codePage)),
  ansicpg: (parser, _, codePage) => declareCodePage(parser, codePage),
  deff(parser, _, number) {
    parser.part(Header).defaultFont = number;
    applyDefaultFont(parser);
  },
  deflang(parser, group, language) {
    const header = parser.part(Header);
    header.plain = charFormats.set(header.plain, "languageID", language & 0xffff);
    group.char = charFormats.set(group.char, "languageID", language & 0xffff);
  },
  deftab(parser, _, twips) {
    if (twips > 0) parser.part(Header).defaultTabStop = Math.min(twips, MAX_TWIPS);
  },
  fonttbl: { open: openFontTable },
  fcharset(_, { font }, charset) {
    if (!font) return;
    font.codePage ||= CHARSET_PAGES[charset] ?? 0;
    font.isSymbol = charset === SYMBOL_CHARSET;
  },
  cpg(_, { font }, codePage) {
    if (font && isKnownCodePage(codePage) && !isUtf16(codePage)) font.codePage = codePage;
  },
  colortbl: { open: openColorTable },
  ...byIndex(["red", "green", "blue"], (channel) => (parser, _, level) => {
    const header = parser.part(Header);
    header.color = Math.max(header.color, 0) | (clamp(level, 0, 255) << (8 * channel));
  }),
  stylesheet: { open: openStyleSheet },
});
