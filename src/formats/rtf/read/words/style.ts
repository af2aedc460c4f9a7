// The style sheet. Each entry says all that its style gives, and the body says it all again, so formats are read as
// they stand and only name their style.
import { tomParaStyleNormal } from "../../../../constants.js";
import { type CharFormat, charFormats, type TextProperties } from "../../../../model/char-format.js";
import type { NamedStyle, StyleSheet } from "../../../../model/definitions.js";
import { listById, listProperties } from "../../../../model/numbering.js";
import { type ParaFormat, paraFormats } from "../../../../model/para-format.js";
import { overridesOf } from "../../../../model/styles.js";
import { retain, tapeIn, withUnsaid } from "../../common/tape.js";
import { FONT_UNSAID, headingOf } from "../../common/vocabulary.js";
import type { Group } from "../group.js";
import type { Handler, Parser, Words } from "../parser.js";
import { Header } from "./header.js";

/** What a character style or a list's label is read over, so that a font, size or weight counts whatever it is. */
export const NO_FONT: CharFormat = { ...charFormats.default, name: "", size: 0, weight: 0 };
/** A style with this many ancestors is taken to be its own. */
const MAX_ANCESTORS = 64;
const DEFAULT_NAMES = /^(Default Paragraph Font|Normal Table|Table Normal)$/;

interface Entry {
  /** Undefined for a section's style, which the model does not have. */
  type: NamedStyle["type"] | undefined;
  number: number;
  basedOn?: number;
  next?: number;
  words: string;
}

interface Style extends Entry {
  type: NamedStyle["type"];
  id: string;
  name: string;
  char: CharFormat;
  para: ParaFormat;
  group: Group;
}

class Styles {
  /** The entry being read, while the sheet is. */
  entry: Entry | undefined;
  readonly byNumber = new Map<number, Style>();
  /** Which heading each style is, or 0. */
  readonly headings = new Map<number, number>();
}

const newEntry = (): Entry => ({ type: "paragraph", number: 0, words: "" });

function openStyleSheet(parser: Parser, sheetGroup: Group): void {
  const styles = parser.part(Styles);
  const { styleIds, isOwn } = parser.document;
  const ids = new Set(styleIds.values());
  const sheet = parser.capture(() => {
    styles.entry = undefined;
    parser.skimmer?.forget();
  });
  styles.entry = newEntry();
  sheetGroup.char = parser.part(Header).plain;
  sheetGroup.font = undefined;
  sheet.onUnknown = (tape) => {
    if (styles.entry && !tape.includes("rsid")) styles.entry.words += tape;
  };
  sheet.onSemicolon = () => {
    const { type, number, ...entry } = styles.entry ?? newEntry();
    const { group } = parser;
    const name = sheet.text.trim();
    styles.entry = newEntry();
    sheet.text = "";
    const heading = type === "paragraph" && number ? headingOf(name) : 0;
    if (heading) styles.headings.set(number, heading);
    const lacksFont = type === "paragraph" && !group.font && !entry.words.includes(FONT_UNSAID);
    // We write such a style only to tell other programs of a heading.
    if (!type || !name || styleIds.has(number) || (isOwn && lacksFont)) return;
    if (lacksFont) entry.words += FONT_UNSAID;
    let id = name.replace(/(?:^|\s+)(.)/g, (_, initial: string) => initial.toUpperCase());
    while (ids.has(id)) id += `_${number}`;
    ids.add(id);
    styleIds.set(number, id);
    const para = paraFormats.with(group.para, { ...(heading && { style: -1 - heading }), ...group.exactPara });
    const char = group.latinChar ?? group.char;
    styles.byNumber.set(number, { ...entry, type, number, id, name, char, para, group: group.inner() });
  };
}

/** Begins an entry of the sheet or, in the body, passes `apply` the id of the style: `""` for a default one. */
function namesStyle(type: Entry["type"], apply?: (id: string, group: Group, parser: Parser) => void): Handler {
  return (parser, group, number) => {
    const { entry, byNumber } = parser.part(Styles);
    const style = byNumber.get(number);
    if (!entry) return apply?.(style && style.type === type && !isDefault(style) ? style.id : "", group, parser);
    Object.assign(entry, { type, number });
    if (type !== "paragraph") group.char = NO_FONT;
  };
}

function isDefault({ type, number, name }: Style): boolean {
  return type === "paragraph" ? number === 0 : DEFAULT_NAMES.test(name);
}

export const paragraphStyle: Handler = namesStyle("paragraph", (id, group, parser) => {
  group.style = parser.lexer.value;
  const style = tomParaStyleNormal - (parser.part(Styles).headings.get(group.style) ?? 0);
  group.setPara("style", style);
  group.setPara("styleId", id);
  noteUnsaid(parser, group);
});

/** Notes the spacing that the paragraph's style has and the paragraph has not given yet. */
export function noteUnsaid(parser: Parser, group: Group): void {
  const style = parser.part(Styles).byNumber.get(group.style);
  if (!style || group.destination) return;
  for (const key of ["spaceBefore", "spaceAfter", "lineSpacingRule"] as const) {
    const retained = withUnsaid(group.para.retained, key, style.para[key] > 0 && !group.para[key]);
    group.setPara("retained", retained);
  }
}

export const characterStyle: Handler = namesStyle("character", (id, group, parser) => {
  const font = overridesOf(parser.part(Styles).byNumber.get(parser.lexer.value)?.char ?? NO_FONT, NO_FONT);
  group.setChar("styleId", id);
  for (const key of Object.keys(font) as (keyof CharFormat)[]) {
    const isUnsaid = group.char[key] === charFormats.default[key] && group.char[key] !== font[key];
    group.setChar("retained", withUnsaid(group.char.retained, key, isUnsaid));
  }
});

const looks = new WeakMap<CharFormat, Partial<TextProperties>>();

/** All that makes a format's look, as plain data. */
export function lookOf(char: CharFormat): Partial<TextProperties> {
  const look = looks.get(char) ?? {
    ...overridesOf(char, charFormats.default),
    styleId: char.styleId,
    retained: char.retained,
  };
  looks.set(char, look);
  return look;
}

export const tableStyle = (apply: (id: string, group: Group, parser: Parser) => void): Handler =>
  namesStyle("table", apply);

export const styleWords = (): Words => ({
  stylesheet: openStyleSheet,
  ds: namesStyle(undefined),
  sbasedon: (parser, _, basedOn) => Object.assign(parser.part(Styles).entry ?? {}, { basedOn }),
  snext: (parser, _, next) => Object.assign(parser.part(Styles).entry ?? {}, { next }),
});

/** The sheet as the model has it, where a style sets only what differs from the one that it is based on. */
export function styleSheetOf(parser: Parser): StyleSheet | undefined {
  const { byNumber } = parser.part(Styles);
  const { plain } = parser.part(Header);
  const { overrides, definitions, losses } = parser.document;
  const baseOf = (style: Style) => {
    const base = byNumber.get(style.basedOn ?? -1);
    return base !== style && base?.type === style.type ? base : undefined;
  };
  for (const style of byNumber.values()) {
    const list = listById(definitions.lists, overrides.get(style.group.list)?.definition?.id ?? 0);
    if (list) style.para = paraFormats.with(style.para, listProperties(list, style.group.listLevel + 1));
  }
  const styles = [...byNumber.values()].map((style): NamedStyle => {
    const { id, name, type, char, para } = style;
    let base = baseOf(style);
    let ancestor = base;
    for (let count = 0; ancestor && count < MAX_ANCESTORS; count++) ancestor = baseOf(ancestor);
    if (ancestor) {
      losses.add("Styles that are based on one another in a circle are based on none.");
      base = undefined;
    }
    const font = overridesOf(char, base?.char ?? (type === "paragraph" ? plain : NO_FONT));
    return {
      id,
      name,
      type,
      basedOn: base?.id ?? "",
      next: byNumber.get(style.next ?? -1)?.id ?? "",
      isDefault: isDefault(style),
      font: Object.fromEntries(
        Object.entries(font).filter(([key, value]) => value || !/^(name|size|weight)$/.test(key)),
      ),
      para: overridesOf(para, base?.para ?? paraFormats.default),
      retained: retain([parser.portable(style.words), tapeIn(para.retained), tapeIn(char.retained)]),
    };
  });
  return styles.length > 0 ? { font: overridesOf(plain, charFormats.default), para: {}, styles } : undefined;
}

/** What a paragraph style gives its text. */
export function fontOfStyle(parser: Parser, number: number): CharFormat | undefined {
  const style = parser.part(Styles).byNumber.get(number);
  return style?.type === "paragraph" ? style.char : undefined;
}
