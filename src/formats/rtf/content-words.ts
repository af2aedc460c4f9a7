// The control words that are content: characters, breaks and fields, and what the model has no place for.
import { tomFriendlyLinkName } from "../../constants.js";
import { charFormats } from "../../model/char-format.js";
import { fromSymbolFont, isMappedSymbolFont } from "../symbol-fonts.js";
import type { Group } from "./group.js";
import { OPEN } from "./lexer.js";
import { byEntry, each, type Meaning, type Parser, type Words } from "./parser.js";

export const DRAWINGS_LOSS = "Drawings are left out.";

function addUnicode(parser: Parser, { font }: Group, value: number): void {
  const point = value < 0 ? value & 0xffff : value;
  if (font?.isSymbol && point >> 8 === 0xf0) parser.addText(fromSymbolFont(font.name, point));
  else if (point <= 0xffff) parser.addText(String.fromCharCode(point));
  else parser.addText(point <= 0x10ffff ? String.fromCodePoint(point) : "\ufffd");
  parser.skipFallback();
}

/** A group that is left out. It is a loss only if it shows something: Word writes empty headers, for one. */
function dropped(loss: string): Meaning {
  return {
    open(parser) {
      const lose = () => parser.losses.add(loss);
      parser.capture((text) => /\S/.test(text) && lose()).onPicture = lose;
    },
  };
}

function lost(loss: string): Meaning {
  return {
    open({ losses, lexer }) {
      losses.add(loss);
      lexer.skipToClose();
    },
  };
}

class Fields {
  /** The instruction of each open field, split into its words and quoted strings. */
  readonly open: string[][] = [];
}

function splitInstruction(instruction: string): string[] {
  const parts: string[] = [];
  let part: string | undefined;
  let isQuoted = false;
  for (let i = 0; i < instruction.length; i++) {
    const character = instruction[i];
    if (character === '"' || (!isQuoted && character <= " ")) {
      if (part !== undefined) parts.push(part);
      if (character === '"') isQuoted = !isQuoted;
      part = isQuoted ? "" : undefined;
    } else {
      const isEscape = character === "\\" && (instruction[i + 1] === "\\" || instruction[i + 1] === '"');
      part = (part ?? "") + (isEscape ? instruction[++i] : character);
    }
  }
  return part === undefined ? parts : [...parts, part];
}

function switchArgument(parts: string[], name: string): string | undefined {
  const at = parts.indexOf(name);
  return at < 0 ? undefined : parts[at + 1];
}

/** The URL of a HYPERLINK instruction; `""` for any other. */
function urlOf(parts: string[]): string {
  if (parts[0]?.toUpperCase() !== "HYPERLINK") return "";
  const address = parts.find((part, i) => i > 0 && !/^\\.$/.test(part) && !/^\\[lot*]$/.test(parts[i - 1]));
  const anchor = switchArgument(parts, "\\l");
  return (address ?? "") + (anchor === undefined ? "" : `#${anchor}`);
}

function openField(parser: Parser, group: Group): void {
  const { open } = parser.part(Fields);
  const { additions } = parser.body;
  open.push([]);
  group.onClose = () => {
    const parts = open.pop() ?? [];
    const kind = parts[0]?.toUpperCase();
    if (!kind || kind === "HYPERLINK" || parser.group.destination) return;
    if (kind !== "SYMBOL") parser.losses.add("Fields other than links are kept only as the text that they show.");
    else if (parser.body.additions === additions) {
      const font = switchArgument(parts, "\\f") ?? "";
      const code = Number(parts[1]) || 0x20;
      parser.addText(isMappedSymbolFont(font) ? fromSymbolFont(font, code) : String.fromCharCode(code));
    }
  };
}

class Section {
  startsPage = true;
  /** `additions` when the last section ended; -1 in the first. */
  start = -1;
}

/** How a section begins is said just after the break that ends the one before. */
function setsSectionBreak(startsPage: boolean): Meaning {
  return (parser) => {
    const section = parser.part(Section);
    section.startsPage = startsPage;
    if (section.start === parser.body.additions) parser.body.startsPage = startsPage;
  };
}

const skipped: Meaning = { open: ({ lexer }) => lexer.skipToClose() };

export const contentWords = (): Words => ({
  tab: "\t",
  line: "\v",
  column: "\v",
  page: "\f",
  emdash: "—",
  endash: "–",
  emspace: "\u2003",
  enspace: "\u2002",
  qmspace: "\u2005",
  bullet: "•",
  lquote: "‘",
  rquote: "’",
  ldblquote: "“",
  rdblquote: "”",
  zwbo: "\u200b",
  zwnj: "\u200c",
  zwj: "\u200d",
  ltrmark: "\u200e",
  rtlmark: "\u200f",
  zwnbo: "\u2060",
  ...each("pmartabqc pmartabqr pindtabqc pindtabqr", "\t"),
  u: addUnicode,
  bin({ lexer }, { destination }, length) {
    const data = lexer.readBinary(length);
    destination?.onData?.(data);
  },
  par({ body }, group) {
    // A deleted mark joins its paragraph to the next.
    if (!group.destination && !group.isDeleted) body.endParagraph(group);
  },
  sect(parser, group) {
    const { body } = parser;
    if (group.destination) return;
    if (!body.isParagraphEmpty) body.endParagraph(group);
    const section = parser.part(Section);
    section.start = body.additions;
    body.startsPage = section.startsPage;
  },
  ...each("sectd sbkpage sbkeven sbkodd", setsSectionBreak(true)),
  ...each("sbknone sbkcol", setsSectionBreak(false)),
  ...each("chpgn chdate chdpl chdpa chtime sectnum", (parser, { destination }) => {
    if (destination) destination.text += "#";
    else parser.losses.add("Automatic page numbers and dates are left out.");
  }),

  field: { open: openField },
  fldinst: {
    open(parser) {
      const parts = parser.part(Fields).open.at(-1);
      parser.capture((text) => parts?.push(...splitInstruction(text).slice(0, 16)));
    },
  },
  fldrslt: {
    open(parser, group) {
      const link = urlOf(parser.part(Fields).open.at(-1) ?? []);
      if (link)
        group.char = charFormats.set(charFormats.set(group.char, "linkType", tomFriendlyLinkName), "link", link);
    },
  },

  // \upr holds the same content twice: first without Unicode, then in \ud with it.
  upr({ lexer }) {
    while (lexer.bytes[lexer.at] <= 0x20) lexer.at++;
    if (lexer.bytes[lexer.at] !== OPEN) return;
    lexer.at++;
    lexer.skipToClose();
    lexer.at++;
  },
  ud: { open() {} },
  // Outlook keeps a message's HTML in these, around RTF that shows the same text.
  htmltag: {
    open({ lexer, losses }) {
      const start = lexer.at;
      lexer.skipToClose();
      if (/^<img/i.test(lexer.peek(start, start + 4))) losses.add("Pictures that the message links to are left out.");
    },
  },

  ...each(
    "header headerl headerr headerf footer footerl footerr footerf",
    dropped("Headers and footers are left out."),
  ),
  footnote: dropped("Footnotes and endnotes are left out."),
  annotation: dropped("Comments are left out."),
  ...each("shptxt dptxbxtext", dropped("Text boxes are left out.")),
  ...each("xe tc", lost("Index and contents entries are left out.")),
  ...byEntry(
    {
      do: DRAWINGS_LOSS,
      objdata: "Embedded objects are kept only as what they show.",
      moMath: "Equations are kept only as pictures, where the file has them.",
      NeXTGraphic: "Attached files are left out.",
    },
    lost,
  ),
  objattph: ({ losses }) => losses.add("Attached files are left out."),
  ...each(
    "info nonshppict shprslt nonesttables ftnsep ftnsepc ftncn aftnsep aftnsepc aftncn pnseclvl listpicture revtbl " +
      "filetbl template bkmkstart bkmkend atnid atnauthor generator panose falt fname fontemb fontfile datafield " +
      "objclass objname levelnumbers listname keycode private docvar",
    skipped,
  ),
});
