import { CP_UTF8 } from "../../../constants.js";
import { TomError } from "../../../error.js";
import { shapeKeeper } from "../../../keep-shapes.js";
import { charFormats } from "../../../model/char-format.js";
import type { Job, ReadOptions, ReadResult } from "../../converter.js";
import { RTF_LEAD_BYTES } from "../../detect.js";
import { CP_WESTERN, isUnicode, isUtf16 } from "../../encoding/code-pages.js";
import { decode, undecodableLoss } from "../../encoding/codec.js";
import { isValidUtf8, sniffBom, sniffUtf16 } from "../../encoding/sniff.js";
import { CHAR_WORD, Dictionary, OTHER_WORD, PAR_WORD, PARA_WORD, UNICODE_WORD } from "./lexer.js";
import { readMail } from "./mail.js";
import { type Handler, type Meaning, Parser } from "./parser.js";
import { Skimmer } from "./skimmer.js";
import { byEntry } from "./word-lists.js";
import { anchorWords, checkAnchors } from "./words/anchor.js";
import { borderWords } from "./words/border.js";
import { contentWords } from "./words/content.js";
import { definitionsOf, documentWords, keepSettings } from "./words/document.js";
import { drawingWords } from "./words/drawing.js";
import { fieldWords } from "./words/field.js";
import { charWords, exactWords, paraWords } from "./words/format.js";
import { Header, headerWords } from "./words/header.js";
import { listWords } from "./words/list.js";
import { noteWords } from "./words/note.js";
import { pictureWords } from "./words/picture.js";
import { revisionCharWords, revisionWords } from "./words/revision.js";
import { lastSection, sectionWords } from "./words/section.js";
import { characterStyle, paragraphStyle, styleWords } from "./words/style.js";
import { tableWords } from "./words/table.js";

export const MAX_RTF_BYTES = 256 * 2 ** 20;
/** How many bytes are read between two reports of progress. */
const STEP = 1 << 18;
const MAX_SLACK = 16;
/** How the files of our first release begin, which lack `\madebytom`. */
const FIRST_RELEASE = /^\{\\u?rtf[18]\\ansi\\ansicpg\d+\\deff0\\uc1\n\{\\fonttbl\{\\f0\\fnil\\fcharset\d+ /;

let sharedDictionary: Dictionary<Meaning> | undefined;

/** A word of the header changes what others mean. */
function forgetting(meaning: Meaning): Meaning {
  return (parser, group, value) => {
    parser.skimmer?.forget();
    (meaning as Handler)(parser, group, value);
  };
}

function createDictionary(): Dictionary<Meaning> {
  const chars = { ...charWords(), ...revisionCharWords(), cs: characterStyle };
  const paras = { ...paraWords(), s: paragraphStyle };
  const header = byEntry(headerWords(), forgetting);
  const words: Record<string, Meaning> = {
    ...header,
    ...chars,
    ...paras,
    ...exactWords(),
    ...contentWords(),
    ...fieldWords(),
    ...listWords(),
    ...tableWords(),
    ...borderWords(),
    ...pictureWords(),
    ...drawingWords(),
    ...styleWords(),
    ...documentWords(),
    ...sectionWords(),
    ...anchorWords(),
    ...noteWords(),
    ...revisionWords(),
  };
  return new Dictionary(words, (word) => {
    const meaning = words[word];
    if (typeof meaning === "string") return meaning.charCodeAt(0);
    if (word === "par" || word === "u") return word === "u" ? UNICODE_WORD : PAR_WORD;
    return word in chars ? CHAR_WORD : word in paras ? PARA_WORD : OTHER_WORD;
  });
}

function theDictionary(): Dictionary<Meaning> {
  sharedDictionary ??= createDictionary();
  return sharedDictionary;
}

/** Without an instance of each of the parser's parts, tables are read four times slower. */
const keepShapes = shapeKeeper(() => {
  const sample = new TextEncoder().encode("{\\f0\\tx1\\s0\\brdrs\\trowd}");
  const parser = new Parser(sample, theDictionary(), charFormats.default, 0);
  parser.skimmer = new Skimmer(parser.dictionary);
  parser.readTo(sample.length);
  return parser;
});

/** The file without its byte-order mark and, if it was saved as UTF-16, in UTF-8. */
function withoutWrapping(file: Uint8Array, codePage: number): { bytes: Uint8Array; isUnicodeFile: boolean } {
  const bom = sniffBom(file);
  const bytes = file.subarray(bom?.length ?? 0);
  // The signature's brace is one byte in any other encoding, whatever zeros binary data may bring.
  const isWide = bytes[0] === 0 || bytes[1] === 0;
  const filePage = bom?.codePage ?? (isWide ? (isUtf16(codePage) ? codePage : sniffUtf16(bytes)) : 0);
  if (!isUtf16(filePage)) return { bytes, isUnicodeFile: filePage === CP_UTF8 && isValidUtf8(bytes) };
  return { bytes: new TextEncoder().encode(decode(bytes, filePage).text), isUnicodeFile: true };
}

/** Without `skims` the parser reads every byte itself, which is the reference that tests hold the skim to. */
export function* readRtf(file: Uint8Array, options: ReadOptions, skims = true): Job<ReadResult> {
  if (file.length > MAX_RTF_BYTES) {
    throw new TomError("STG_E_DOCFILETOOLARGE", `the RTF is ${file.length} bytes long; the limit is ${MAX_RTF_BYTES}`);
  }
  const { bytes, isUnicodeFile } = withoutWrapping(file, options.codePage);
  const head = String.fromCharCode(...bytes.subarray(0, RTF_LEAD_BYTES));
  const signature = /^\s*\{\\(u?)rtf/.exec(head);
  if (!signature && bytes.length > 0) throw new TomError("STG_E_INVALIDHEADER", "the file does not begin with {\\rtf");

  keepShapes();
  const dictionary = theDictionary();
  const givenPage = isUnicode(options.codePage) ? 0 : options.codePage;
  const parser = new Parser(bytes, dictionary, options.defaultChar, givenPage || options.ansiCodePage);
  if (skims) parser.skimmer = new Skimmer(dictionary);
  const { lexer, losses } = parser;
  const header = parser.part(Header);
  header.plain = charFormats.set(charFormats.default, "name", options.defaultChar.name);
  if (isUnicodeFile || signature?.[1]) parser.isUtf8 = true;
  else if (givenPage) parser.isUtf8 = false;
  const start = Math.max(0, head.indexOf("{"));
  lexer.at = start;
  parser.document.isOwn = FIRST_RELEASE.test(head);
  keepSettings(parser);

  while (parser.readTo(Math.min(bytes.length, lexer.at + STEP)) && lexer.at < bytes.length)
    yield lexer.at / bytes.length;

  // Unpacking an Outlook message leaves a few stray bytes at its end.
  const endsInSlack = parser.document.mail !== "" && bytes.length - lexer.at <= MAX_SLACK;
  if (parser.depth > 0) losses.add("The file is cut short: whatever followed is missing.");
  else if (!endsInSlack && lexer.findsText()) losses.add("What follows the document's closing brace is left out.");
  while (parser.depth > 0) parser.closeGroup();
  const fragment = parser.main.finish(options.defaultChar, lastSection(parser));
  checkAnchors(parser);
  if (parser.undecodable > 0) losses.add(undecodableLoss(parser.undecodable, parser.undecodablePage));
  // Most programs refuse `\urtf`, so a file that only declares UTF-8 is not written back as that.
  const declared = header.codePage === CP_UTF8 ? CP_WESTERN : header.codePage;
  const result: ReadResult = {
    fragment,
    stories: parser.document.stories,
    definitions: definitionsOf(parser),
    defaultTabStop: header.defaultTabStop,
    losses: [...losses],
    codePage: signature?.[1] ? CP_UTF8 : declared || (isUtf16(options.codePage) ? 0 : options.codePage),
    bom: false,
  };
  return parser.document.mail === "html" ? yield* readMail(result, parser, start, options) : result;
}
