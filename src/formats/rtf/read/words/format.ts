// The control words that format characters and paragraphs. The skim remembers what they do, so in the body each
// handler must change only its own half of the group's state, and depend only on that half and the header.
import {
  tomAlignBar,
  tomAlignJustify,
  tomAlignLeft,
  tomAlignRight,
  tomAutoColor,
  tomNone,
  tomParaStyleHeading1,
  tomParaStyleNormal,
} from "../../../../constants.js";
import { type CharFormat, charFormats } from "../../../../model/char-format.js";
import {
  AUTO_SPACE,
  MAX_TABLE_DEPTH,
  MAX_TABS,
  MAX_TWIPS,
  type ParaFormat,
  paraFormats,
} from "../../../../model/para-format.js";
import { clamp } from "../../../../numbers.js";
import { fillOf } from "../../../markup/values.js";
import { EXACT_CHAR, EXACT_PARA, parseExact } from "../../common/exact.js";
import { withUnsaid, withWord } from "../../common/tape.js";
import {
  ALIGNMENTS,
  CHAR_SWITCHES,
  FONT_ALIGNMENTS,
  LIST_LEVELS,
  lineSpacingOf,
  PARA_SWITCHES,
  TAB_ALIGNMENTS,
  TAB_LEADERS,
  UNDERLINES,
} from "../../common/vocabulary.js";
import type { Group } from "../group.js";
import type { Handler, Parser, Words } from "../parser.js";
import { byEntry, byIndex, each } from "../word-lists.js";
import { Header, selectFont, shownName } from "./header.js";
import { noteUnsaid } from "./style.js";

/** What `\up` and `\dn` shift by with no parameter, in half points. */
const DEFAULT_SHIFT = 6;
const FULL_SHADING = 10000;

// The words that the model has no property for, and that a format keeps as they are.
// biome-ignore format: a list of words
const KEPT_CHAR_WORDS = ["noproof", "langfe", "ulc", "webhidden", "accdot", "acccomma", "acccircle", "accunderdot",
  "horzvert", "twoinone", "fittext", "nosectexpand"];
// biome-ignore format: a list of words
const KEPT_PARA_WORDS = ["aspalpha", "aspnum", "adjustright", "nosnaplinegrid", "nocwrap", "nowwrap",
  "nooverflow", "indmirror", "yts", "nowrap", "overlay", "wraparound", "wraptight", "wrapthrough", "abslock", "absnoovrlp",
  "dxfrtext", "dfrmtxtx", "dfrmtxty", "frmtxtbrl", "frmtxbtlr", "dropcapli", "dropcapt"];
// biome-ignore format: a list of words
const FRAME_WORDS = ["absw", "absh", "phmrg", "phpg", "phcol", "posx", "posnegx", "posxc", "posxi", "posxo", "posxl", "posxr",
  "pvmrg", "pvpg", "pvpara", "posy", "posnegy", "posyil", "posyt", "posyc", "posyb", "posyin", "posyout"];

function keepInChar(parser: Parser, group: Group): void {
  if (/^(acc|horzvert|twoinone|fittext)/.test(parser.lexer.name))
    parser.document.keptLosses.add("Emphasis marks, and text that is turned, doubled or fitted, become plain text.");
  group.setChar("retained", withWord(group.char.retained, parser.lexer.name, parser.portable(parser.word)));
}

function keepInPara(parser: Parser, group: Group): void {
  const retained = withWord(group.para.retained, parser.lexer.name, parser.portable(parser.word));
  group.setPara("retained", retained);
}

/** The model shades a paragraph with one colour, which a pattern's two are blended into. */
function setFill(group: Group, index: number, value: number): void {
  const fill: [number, number, number] = [...(group.fill ?? [tomAutoColor, tomAutoColor, 0])];
  fill[index] = value;
  const [colorBack, colorFore, shading] = fill;
  group.fill = fill;
  group.setPara("shading", fillOf({ colorBack, colorFore, shading }));
}

const twips = (value: number, least = -MAX_TWIPS) => clamp(value, least, MAX_TWIPS);

const sizeOf = (value: number) => (value > 0 ? twips(value) : charFormats.default.size);

function setsChar<Key extends keyof CharFormat>(
  key: Key,
  of: (value: number, parser: Parser) => CharFormat[Key],
): Handler {
  return (parser, group, value) => {
    group.setChar(key, of(value, parser));
    group.setChar("retained", withUnsaid(group.char.retained, key, false));
  };
}

/** Sets a property until the script changes. LibreOffice formats all right-to-left and East Asian text this way. */
function setForScript<Key extends keyof CharFormat>(group: Group, key: Key, value: CharFormat[Key]): void {
  if (group.script === "latin" || group.char[key] === value) return;
  group.latinChar ??= group.char;
  group.char = charFormats.set(group.char, key, value);
}

function setScript(group: Group, script: Group["script"]): void {
  if (group.script === script) return;
  group.script = script;
  group.char = group.latinChar ?? group.char;
  group.latinChar = undefined;
  // The model leaves direction to the characters, but other programs also choose the font by it.
  group.setChar("retained", withUnsaid(group.char.retained, "rtlch", script === "rtl"));
}

function setsPara<Key extends keyof ParaFormat>(
  key: Key,
  of: (value: number, parser: Parser) => ParaFormat[Key],
): Handler {
  return (parser, group, value) => {
    group.setPara(key, of(value, parser));
  };
}

function setsIndent(key: "leftIndent" | "firstLineIndent"): Handler {
  return (_, group, value) => {
    group.setPara(key, twips(value));
    group.hasIndents = true;
  };
}

function noteSaid(group: Group, key: keyof ParaFormat): void {
  group.setPara("retained", withUnsaid(group.para.retained, key, false));
}

function setsSpace(key: "spaceBefore" | "spaceAfter"): Handler {
  return (_, group, value) => {
    noteSaid(group, key);
    // A length counts for nothing while the space is automatic.
    if (!group.para.hasAutoSpacing || group.para[key] !== AUTO_SPACE) group.setPara(key, twips(value, 0));
  };
}

function setsAutomaticSpace(key: "spaceBefore" | "spaceAfter"): Handler {
  return ({ isOn }, group) => {
    if (!isOn) return;
    noteSaid(group, key);
    group.setPara(key, AUTO_SPACE);
    group.setPara("hasAutoSpacing", true);
  };
}

function setsLevel(subscript: boolean, superscript: boolean): Handler {
  return ({ isOn }, group) => {
    group.setChar("subscript", subscript && isOn);
    group.setChar("superscript", superscript && isOn);
    group.setChar("retained", withUnsaid(withUnsaid(group.char.retained, "subscript", false), "superscript", false));
  };
}

function shifts(direction: number): Handler {
  return setsChar(
    "position",
    (value, { lexer }) => twips(direction * (lexer.hasValue ? value : DEFAULT_SHIFT) * 10) | 0,
  );
}

function resetChar(parser: Parser, group: Group): void {
  const { plain, defaultFont } = parser.part(Header);
  setScript(group, "latin");
  group.char = plain;
  group.font = parser.fonts.get(defaultFont);
  group.charChange = undefined;
}

export const charWords = (): Words => ({
  plain: resetChar,
  ...byEntry(CHAR_SWITCHES, (key) => setsChar(key, (_, { isOn }) => isOn)),
  ...byIndex(UNDERLINES, (kind) => setsChar("underline", (_, { isOn }) => (isOn ? kind : tomNone))),
  b: setsChar("weight", (_, { isOn }) => (isOn ? 700 : 400)),
  fs: setsChar("size", (halfPoints) => sizeOf(halfPoints * 10)),
  fsmilli: setsChar("size", (thousandths) => sizeOf(Math.round(thousandths / 50))),
  ab: ({ isOn }, group) => setForScript(group, "weight", isOn ? 700 : 400),
  ai: ({ isOn }, group) => setForScript(group, "italic", isOn),
  afs: (_, group, halfPoints) => halfPoints > 0 && setForScript(group, "size", sizeOf(halfPoints * 10)),
  ...each(KEPT_CHAR_WORDS, keepInChar),
  cf: setsChar("foreColor", (index, parser) => parser.color(index)),
  ...each(
    ["chcbpat", "highlight"],
    setsChar("backColor", (index, parser) => parser.color(index || -1)),
  ),
  // The Mac ends a background by naming its first colour, which is always white.
  cb: setsChar("backColor", (index, parser) => parser.color(index > +parser.document.isCocoa ? index : -1)),
  sub: setsLevel(true, false),
  super: setsLevel(false, true),
  nosupersub: setsLevel(false, false),
  up: shifts(1),
  dn: shifts(-1),
  expnd: setsChar("spacing", (quarterPoints) => twips(quarterPoints * 5)),
  expndtw: setsChar("spacing", (value) => twips(value)),
  kerning: setsChar("kerning", (value) => twips(value * 10, 0)),
  charscalex: setsChar("scaling", (value) => clamp(value, 0, 255)),
  animtext: setsChar("animation", (value) => clamp(value, 0, 8)),
  lang: setsChar("languageID", (value) => value & 0xffff),
  f(parser, group, number) {
    const { beginFont, defaultFont } = parser.part(Header);
    if (beginFont && group.destination) return beginFont(number, group);
    selectFont(parser, group, parser.fonts.get(number) ?? parser.fonts.get(defaultFont));
    if (group.script === "eastAsian") {
      group.eastAsianFont = group.font;
      group.setChar("retained", withWord(group.char.retained, "af", "\\af: "));
    } else if (group.script === "rtl") group.rtlFont = group.font;
  },
  af(parser, group, number) {
    const font = parser.fonts.get(number);
    if (group.script === "eastAsian") {
      group.eastAsianFont = font;
      keepInChar(parser, group);
    } else if (group.script === "rtl" && font) {
      group.rtlFont = font;
      setForScript(group, "name", shownName(parser, font));
    }
  },
  ...each(["loch", "hich", "ltrch"], (_, group) => setScript(group, "latin")),
  dbch: (_, group) => setScript(group, "eastAsian"),
  rtlch: (_, group) => setScript(group, "rtl"),
  uc(_, group, length) {
    group.fallbackLength = Math.max(0, length);
  },
});

class Tabs {
  /** What adding each stop made of each format: files repeat their stops in every paragraph. */
  readonly added = new Map<ParaFormat, Map<number, ParaFormat>>();
}

function addTab(parser: Parser, group: Group, pos: number, isBar: boolean): void {
  const state = parser.part(Tabs);
  const stop = { pos, align: isBar ? tomAlignBar : group.tabAlign, leader: group.tabLeader };
  group.tabAlign = group.tabLeader = 0;
  const { para } = group;
  if (pos <= 0 || pos > MAX_TWIPS || para.tabs.length === MAX_TABS) return;
  const key = (pos * 8 + stop.align) * 8 + stop.leader;
  const known = state.added.get(para) ?? new Map<number, ParaFormat>();
  let format = known.get(key);
  if (!format) {
    const tabs = [...para.tabs.filter((tab) => tab.pos !== pos), stop].sort((a, b) => a.pos - b.pos);
    format = paraFormats.set(para, "tabs", tabs);
    state.added.set(para, known.set(key, format));
  }
  group.para = format;
}

function applyLineSpacing(group: Group): void {
  const [rule, spacing] = lineSpacingOf(group.lineSpacing, group.isLineSpacingMultiple);
  group.setPara("lineSpacingRule", rule);
  group.setPara("lineSpacing", spacing);
}

function aligns(alignment: number): Handler {
  return (_, group) => {
    group.setPara("alignment", alignment);
    group.hasAlignment = true;
  };
}

/** A paragraph that names no alignment starts at its leading side. */
function setDirection(group: Group, isRtl: boolean): void {
  group.setPara("rtl", isRtl);
  if (!group.hasAlignment) group.setPara("alignment", isRtl ? tomAlignRight : tomAlignLeft);
}

export const paraWords = (): Words => ({
  pard(parser, group) {
    group.takeParaState();
    noteUnsaid(parser, group);
    if (!group.destination) parser.story.onUnknown = undefined;
  },
  ...each(KEPT_PARA_WORDS, keepInPara),
  ...each(FRAME_WORDS, (parser, group, value) => {
    if (value || !parser.lexer.hasValue)
      parser.document.keptLosses.add("Frames join the text, without their positions.");
    keepInPara(parser, group);
  }),
  ...byEntry(PARA_SWITCHES, (key) => setsPara(key, (_, { isOn }) => isOn)),
  ...byIndex(ALIGNMENTS, aligns),
  ...byIndex(FONT_ALIGNMENTS, (alignment) => setsPara("fontAlignment", () => alignment)),
  qk: aligns(tomAlignJustify),
  rtlpar: (parser, group) => setDirection(group, parser.isOn),
  ltrpar: (_, group) => setDirection(group, false),
  ...byIndex(["cbpat", "cfpat"], (which) => (parser, group, index) => setFill(group, which, parser.color(index || -1))),
  shading: (_, group, share) => setFill(group, 2, clamp(share, 0, FULL_SHADING)),
  contextualspace(parser, group) {
    group.isContextual = parser.isOn;
    keepInPara(parser, group);
  },
  widctlpar(parser, group) {
    group.setPara("widowControl", true);
    // The model has it on for every paragraph, so where the file does not, the word tells these from the others.
    if (!parser.part(Header).controlsWidows) keepInPara(parser, group);
  },
  nowidctlpar: setsPara("widowControl", () => false),
  // Word follows the physical \li and \ri with the leading \lin and the trailing \rin, which are the model's.
  ...each(["li", "lin"], setsIndent("leftIndent")),
  ...each(
    ["ri", "rin"],
    setsPara("rightIndent", (value) => twips(value)),
  ),
  fi: setsIndent("firstLineIndent"),
  sb: setsSpace("spaceBefore"),
  sbauto: setsAutomaticSpace("spaceBefore"),
  saauto: setsAutomaticSpace("spaceAfter"),
  sa: setsSpace("spaceAfter"),
  sl(_, group, value) {
    noteSaid(group, "lineSpacingRule");
    group.lineSpacing = twips(value);
    applyLineSpacing(group);
  },
  slmult({ isOn }, group) {
    group.isLineSpacingMultiple = isOn;
    applyLineSpacing(group);
  },
  outlinelevel(_, group, level) {
    if (level < 0 || level > 8 || group.para.style !== tomParaStyleNormal) return;
    group.setPara("style", tomParaStyleHeading1 - level);
  },
  ...byIndex(TAB_ALIGNMENTS, (align) => (_, group) => {
    group.tabAlign = align;
  }),
  ...byIndex(TAB_LEADERS, (leader) => (_, group) => {
    group.tabLeader = leader;
  }),
  tx: (parser, group, pos) => addTab(parser, group, pos, false),
  tb: (parser, group, pos) => addTab(parser, group, pos, true),
  ls(_, group, list) {
    group.list = list;
  },
  ilvl(_, group, level) {
    group.listLevel = clamp(level, 0, LIST_LEVELS - 1);
  },
  intbl({ isOn }, group) {
    group.tableDepth = isOn ? group.tableDepth || 1 : 0;
  },
  itap(_, group, depth) {
    // One more than the limit, for the builder to refuse.
    group.tableDepth = clamp(depth, 0, MAX_TABLE_DEPTH + 1);
  },
});

/** Our own destinations. */
export const exactWords = (): Words => ({
  tomchar: (parser) =>
    parser.capture((members) => {
      const { group } = parser;
      const exact = parseExact<CharFormat>(EXACT_CHAR, members);
      const { linkType, hasOwnLinkLook } = group.char;
      group.char = charFormats.with(group.char, group.link ? exact : { ...exact, linkType, hasOwnLinkLook });
    }),
  tompara: (parser) =>
    parser.capture((members) => {
      parser.group.exactPara = parseExact(EXACT_PARA, members);
    }),
});
