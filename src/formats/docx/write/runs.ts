// The content of a paragraph. Its elements nest in one order: wrappers, a link, a phonetic guide, tracked changes, a run.
import type { Anchor, Revision } from "../../../model/anchor.js";
import { type CharFormat, charFormats } from "../../../model/char-format.js";
import { bearsScript, memoized, SCRIPT_LINK_LOSS } from "../../markup/values.js";
import { fromSymbolFont, isMappedSymbolFont } from "../../symbol-fonts.js";
import { keptAs } from "../kept.js";
import { validUri } from "../package/uri.js";
import type { RunContexts } from "../properties/formatter.js";
import { counterflowPattern, EAST_ASIAN } from "../properties/scripts.js";
import { escaped, wrapped } from "../xml/serialize.js";
import type { DocumentContext, Place } from "./context.js";
import { EAST_ASIAN_SCRIPT, type KeptRun, RTL, SYMBOL_CODES, USUAL_NOTE_MARK } from "./formats.js";
import { objectMarkup } from "./objects.js";
import type { OpenRevisions } from "./revisions.js";

const CONTROL_LOSS = "Control characters and lone surrogates, which Word files cannot hold, are replaced.";
/** How many elements that overlap are started again. More would make the file quadratic. */
const MAX_RESUMED = 8;
/** Matches text that may need more than one run. */
const OTHER_SCRIPTS = /[\u0590-\u08ff\u1100-\u11ff\u2e80-\uffef]/;
// biome-ignore lint/suspicious/noControlCharactersInRegex: they are elements, or cannot be written
const SPECIAL = /[\0-\x1f\xad\u2011\ud800-\udfff\ufffe\uffff]/;
// biome-ignore lint/suspicious/noControlCharactersInRegex: as above
const UNWRITABLE = /[\0-\x08\x0e-\x1f\ufffe\uffff\p{Cs}]/u;
/** Matches text that needs any of those, or escaping. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: as above
const NOT_PLAIN = /[\0-\x1f"&<>\xad\u0590-\u08ff\u1100-\u11ff\u2011\u2e80-\uffff]/;
const TEXT_START = '<w:t xml:space="preserve">';
const TEXT_END = "</w:t>";
const DELETED_START = '<w:delText xml:space="preserve">';
const DELETED_END = "</w:delText>";
const CONTROLS: Record<string, string | undefined> = {
  "\f": '<w:br w:type="page"/>',
  "\u2011": "<w:noBreakHyphen/>",
  "\xad": "<w:softHyphen/>",
};

/** For a symbol font's name in lower case, the code of each of its characters. */
const symbolCodes = memoized((font: string) => {
  const codes = Array.from({ length: 0xdf }, (_, i) => 0xf0ff - i);
  return new Map(codes.map((code) => [fromSymbolFont(font, code), code]));
});

function symbolCodeOf(font: string, character: string): number | undefined {
  const code = character.charCodeAt(0);
  return code >> 8 === 0xf0
    ? code
    : isMappedSymbolFont(font)
      ? symbolCodes(font.toLowerCase()).get(character)
      : undefined;
}

/** The markup around some content. */
export interface Tags {
  readonly start: string;
  readonly end: string;
  /** Gives the start of another element for the rest, if the content cannot be in one. */
  readonly resume?: () => string;
}

export class RunWriter {
  /** The URL that the open fields give their text. */
  fieldLink = "";
  /** The `rPr` to write whatever the format, as a drop cap has. */
  fixedProperties: string | undefined = undefined;
  readonly #context: DocumentContext;
  readonly #place: Place;
  readonly #revisions: OpenRevisions;
  /** Whole blocks that go before the paragraph, and its content so far. */
  #before = "";
  #xml = "";
  #contexts: RunContexts;
  #isRtl = false;
  #wrappers: { anchor: Anchor; tags: Tags }[] = [];
  #link = "";
  #guide: { anchor: Anchor; end: string } | undefined;
  #insertion: Revision | undefined;
  #deletion: Revision | undefined;
  /** The start of the run that is open. */
  #runStart = "";

  constructor(context: DocumentContext, place: Place, revisions: OpenRevisions) {
    const { formatter } = context.formats;
    this.#context = context;
    this.#place = place;
    this.#revisions = revisions;
    this.#contexts = formatter.runContexts(undefined)(formatter.styles.defaults);
  }

  get link(): string {
    return this.#link;
  }

  startParagraph(contexts: RunContexts, isRtl: boolean, lead: string): void {
    this.#contexts = contexts;
    this.#isRtl = isRtl;
    this.#before = "";
    this.#xml = lead;
    for (const { tags } of this.#wrappers) this.#xml += tags.resume?.();
  }

  /** The paragraph, given its start tag and its properties. */
  endParagraph(start: string): string {
    this.setLink("");
    this.#closeGuide();
    this.fixedProperties = undefined;
    this.#suspendFrom(0);
    return `${this.#before}${start}${this.#xml}</w:p>`;
  }

  /** Ends a paragraph of Word's in the middle of one of ours, unless an element encloses the place. */
  breakParagraph(pPr: string): void {
    if (this.#wrappers.length > 0) return;
    this.#before = this.endParagraph(`<w:p>${pPr}`);
    this.#xml = "";
  }

  addBlock(xml: string): void {
    this.#before += xml;
  }

  /** Adds an element that may stand between runs and is no content, such as a bookmark's start. */
  addMarker(xml: string): void {
    this.#closeRun();
    if (this.#insertion !== this.#revisions.insertion || this.#deletion !== this.#revisions.deletion)
      this.#closeChanges();
    this.#xml += xml;
  }

  /** Adds whole runs, or an equation, in the tracked changes that are open. */
  addRuns(xml: string): void {
    this.#closeRun();
    this.#openChanges();
    this.#xml += this.#isDeleted
      ? xml.replace(/(<\/?w:)instrText\b/g, "$1delInstrText").replace(/(<\/?w:)t\b/g, "$1delText")
      : xml;
  }

  /** Adds an element that only a paragraph may hold. */
  addInline(xml: string): void {
    this.setLink("");
    this.#closeGuide();
    this.#xml += xml;
  }

  openWrapper(anchor: Anchor, tags: Tags): void {
    this.addInline(tags.start);
    this.#wrappers.push({ anchor, tags });
  }

  openGuide(anchor: Anchor, { start, end }: Tags): void {
    this.#closeGuide();
    this.#xml += start;
    this.#guide = { anchor, end };
  }

  /** Ends a wrapper or a guide if it is open, and with it those that started inside it. */
  close(anchor: Anchor): void {
    if (this.#guide?.anchor === anchor) this.#closeGuide();
    const at = this.#wrappers.findLastIndex((wrapper) => wrapper.anchor === anchor);
    if (at < 0) return;
    this.#suspendFrom(at + 1);
    const [{ tags }] = this.#wrappers.splice(at, 1);
    this.addInline(tags.end);
    for (const inner of this.#wrappers.slice(at)) this.#xml += inner.tags.resume?.();
  }

  /** The URL that text in this format needs a `hyperlink` element for. */
  linkOf({ link }: CharFormat): string {
    if (!link || link === this.fieldLink) return "";
    if (!bearsScript(link)) return link;
    this.#context.lose(SCRIPT_LINK_LOSS);
    return "";
  }

  /** Ends the open link unless it leads to `url`, and starts one that does. `format` is that of its first text. */
  setLink(url: string, format?: CharFormat): void {
    if (url === this.#link) return;
    this.#closeGuide();
    if (this.#link) this.#xml += "</w:hyperlink>";
    this.#link = url;
    if (!format || !url) return;
    const { linkAttributes } = this.#context.formats.run(format, this.#contexts).kept;
    this.#xml += `<w:hyperlink ${this.#targetAttributes(url)}${linkAttributes} w:history="1">`;
  }

  /** The `rPr` for a format. With `marks`, it is that of a paragraph's mark. */
  propertiesOf(format: CharFormat, marks?: string): string {
    const { kept, symbolFont } = this.#context.formats.run(format, this.#contexts);
    return this.#properties(format, (kept.isRtl ? RTL : 0) | (symbolFont ? SYMBOL_CODES : 0), marks);
  }

  addText(text: string, given: CharFormat): void {
    const url = this.linkOf(given);
    const format = given.link && !url && !this.fieldLink ? charFormats.set(given, "link", "") : given;
    if (format.object) {
      for (let i = 0; i < text.length; i++) this.#addObject(format, url);
      return;
    }
    this.setLink(url, format);
    const markup = this.#context.formats.run(format, this.#contexts);
    const { kept } = markup;
    const isRtl = kept.isRtl ?? this.#isRtl;
    if (!isRtl && !markup.symbolFont && !kept.symbolFont && !NOT_PLAIN.test(text)) {
      this.#openRun(format, 0, markup);
      this.#xml += this.#isDeleted ? DELETED_START + text + DELETED_END : TEXT_START + text + TEXT_END;
      return;
    }
    if (!isRtl && !OTHER_SCRIPTS.test(text)) {
      this.#addInScript(text, format, 0);
      return;
    }
    // Word orders spaces and punctuation by what their run says, so each direction has runs of its own.
    for (const [i, passage] of text.split(counterflowPattern(isRtl)).entries()) {
      const direction = isRtl === (i % 2 === 0) ? RTL : 0;
      for (const [j, part] of passage.split(EAST_ASIAN).entries()) {
        if (part) this.#addInScript(part, format, direction | (j % 2 ? EAST_ASIAN_SCRIPT : 0));
      }
    }
  }

  get #isDeleted(): boolean {
    return this.#deletion !== undefined && this.#revisions.nameOf(this.#deletion) === "del";
  }

  #addInScript(text: string, format: CharFormat, traits: number): void {
    const { kept, symbolFont } = this.#context.formats.run(format, this.#contexts, traits);
    // A font that has no table draws its own codes only if it is still the text's font.
    const isSym = kept.symbolFont !== "" && (isMappedSymbolFont(kept.symbolFont) || kept.symbolFont === format.name);
    if (!isSym && !symbolFont) {
      this.#addToRun(text, format, traits, kept);
      return;
    }
    for (const character of text) {
      const code = symbolCodeOf(isSym ? kept.symbolFont : symbolFont, character);
      const coded = traits | (symbolFont ? SYMBOL_CODES : 0);
      if (code === undefined) this.#addToRun(character, format, character <= " " ? coded : traits, kept);
      else if (!isSym) this.#addToRun(String.fromCharCode(code), format, coded, kept);
      else {
        // LibreOffice gives the font of a `sym` to all of its run.
        this.#closeRun();
        this.#openRun(format, coded);
        this.#xml += `<w:sym w:font="${escaped(kept.symbolFont)}" w:char="${code.toString(16).toUpperCase()}"/>`;
        this.#closeRun();
      }
    }
  }

  #addToRun(text: string, format: CharFormat, traits: number, kept: KeptRun): void {
    this.#openRun(format, traits);
    const start = this.#isDeleted ? DELETED_START : TEXT_START;
    const end = this.#isDeleted ? DELETED_END : TEXT_END;
    if (!SPECIAL.test(text)) {
      this.#xml += start + escaped(text) + end;
      return;
    }
    if (UNWRITABLE.test(text)) this.#context.lose(CONTROL_LOSS);
    this.#xml += text.replace(/[\t\v\f\u2011\xad]|[^\t\v\f\u2011\xad]+/g, (piece) => {
      return piece === "\t"
        ? kept.tab
        : piece === "\v"
          ? kept.lineBreak
          : (CONTROLS[piece] ?? start + escaped(piece) + end);
    });
  }

  #addObject(format: CharFormat, url: string): void {
    const object = format.object as NonNullable<CharFormat["object"]>;
    const { xml, isInRun, link } = objectMarkup(object, format.link, this.#context, this.#place);
    if (!xml) return;
    this.setLink(link === url ? "" : url, format);
    this.#closeRun();
    if (!isInRun) {
      this.#openChanges();
      this.#xml += xml;
      return;
    }
    const isUsualMark =
      object.kind === "note" && (keptAs("note", object.retained)?.hasUsualLook ?? !format.superscript);
    const { symbolFont } = this.#context.formats.run(format, this.#contexts);
    this.#openRun(format, (isUsualMark ? USUAL_NOTE_MARK : 0) | (symbolFont ? SYMBOL_CODES : 0));
    const holdsText = object.kind === "note" || object.kind === "custom";
    this.#xml += holdsText && this.#isDeleted ? xml.replace(/(<\/?w:)t\b/g, "$1delText") : xml;
    this.#closeRun();
  }

  #properties(format: CharFormat, traits: number, marks = ""): string {
    const { formats } = this.#context;
    const { font } = this.#revisions;
    const { properties, rPr } = formats.run(format, this.#contexts, traits);
    if (!font) return marks ? wrapped("rPr", marks + properties) : rPr;
    const old = formats.run(charFormats.with(format, font.oldFont ?? {}), this.#contexts, traits).properties;
    return `<w:rPr>${marks}${properties}${this.#revisions.tagOf(font, "rPrChange")}><w:rPr>${old}</w:rPr></w:rPrChange></w:rPr>`;
  }

  #openRun(
    format: CharFormat,
    traits: number,
    markup = this.#context.formats.run(format, this.#contexts, traits),
  ): void {
    this.#openChanges();
    const start =
      this.fixedProperties === undefined && !this.#revisions.font
        ? markup.start
        : `<w:r${markup.kept.attributes}>${this.fixedProperties ?? this.#properties(format, traits)}`;
    // Text in two scripts often needs only one run.
    if (this.#runStart !== "" && this.#runStart.length === start.length && this.#runStart === start) return;
    this.#closeRun();
    this.#xml += start;
    this.#runStart = start;
  }

  #closeRun(): void {
    if (this.#runStart !== "") this.#xml += "</w:r>";
    this.#runStart = "";
  }

  #openChanges(): void {
    const { insertion, deletion } = this.#revisions;
    if (insertion === this.#insertion && deletion === this.#deletion) return;
    this.#closeChanges();
    if (insertion) this.#xml += `${this.#revisions.tagOf(insertion)}>`;
    if (deletion) this.#xml += `${this.#revisions.tagOf(deletion)}>`;
    this.#insertion = insertion;
    this.#deletion = deletion;
  }

  #closeChanges(): void {
    this.#closeRun();
    if (this.#deletion) this.#xml += `</w:${this.#revisions.nameOf(this.#deletion)}>`;
    if (this.#insertion) this.#xml += `</w:${this.#revisions.nameOf(this.#insertion)}>`;
    this.#insertion = this.#deletion = undefined;
  }

  /** Ends the wrappers from this depth on. Those that can be resumed stay in the list. */
  #suspendFrom(depth: number): void {
    if (depth >= this.#wrappers.length) return;
    const ended = this.#wrappers.splice(depth);
    this.addInline(ended.reduce((ends, { tags }) => tags.end + ends, ""));
    this.#wrappers.push(...ended.filter(({ tags }) => tags.resume).slice(0, MAX_RESUMED));
  }

  #closeGuide(): void {
    this.#closeChanges();
    if (this.#guide) this.#xml += this.#guide.end;
    this.#guide = undefined;
  }

  #targetAttributes(url: string): string {
    const { part } = this.#place;
    const hash = url.indexOf("#");
    const hasAnchor = hash >= 0 && hash < url.length - 1;
    const anchor = `w:anchor="${escaped(url.slice(hash + 1))}"`;
    if (hasAnchor && hash === 0) return anchor;
    const idOf = (target: string) =>
      `r:id="${escaped(part.relate(this.#context.target.relationshipType("hyperlink"), target, true))}"`;
    if (part.knows("hyperlink", url)) return idOf(url);
    return hasAnchor && part.knows("hyperlink", url.slice(0, hash))
      ? `${idOf(url.slice(0, hash))} ${anchor}`
      : idOf(validUri(url));
  }
}
