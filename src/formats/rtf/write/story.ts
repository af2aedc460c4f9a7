// One story's paragraphs and tables, with their anchors and the stories that those own.

import {
  tomEndnotesStory,
  tomEvenPagesHeaderStory,
  tomPrimaryFooterStory,
  tomPrimaryHeaderStory,
} from "../../../constants.js";
import { indexIn } from "../../../index-in.js";
import type { Comment, Marker, Revision, SectionBreak } from "../../../model/anchor.js";
import { type Block, blocksOf, type Inline, MarkerReader, type Paragraph, type Row } from "../../../model/blocks.js";
import { type CharFormat, charFormats, withoutObject } from "../../../model/char-format.js";
import { ROW_END_TEXT, ROW_START_TEXT } from "../../../model/characters.js";
import { type Fragment, RunReader } from "../../../model/fragment.js";
import { CUSTOM_LOSS, type NoteMark } from "../../../model/inline-object.js";
import { paraFormats } from "../../../model/para-format.js";
import { packDate, unpackDate } from "../common/dates.js";
import { EXACT_ANCHOR } from "../common/exact.js";
import type { KeptNote, KeptSection } from "../common/kept.js";
import { HEADER_WORDS } from "../common/vocabulary.js";
import { charChangeWords, deletionWords, ownAnchorWords, paraChangeWords } from "./anchors.js";
import { FieldWriter } from "./fields.js";
import type { FormatWriter } from "./formats.js";
import { ListWriter, type PlainLists } from "./lists.js";
import { putObject } from "./objects.js";
import { CHUNK, flag, type Output } from "./output.js";
import { rowWords } from "./rows.js";
import { sectionWords } from "./sections.js";
import { symbolFontWord, textIn } from "./text.js";

/** What the stories of one file share. */
export interface Writers {
  readonly out: Output;
  readonly formats: FormatWriter;
  readonly lists: PlainLists;
  readonly linkCodes: ReadonlyMap<string, string>;
  /** What the document says of its page. */
  readonly pageWords: string;
  hasEndnotes: boolean;
}

/** How a story differs from the main one. */
interface Setting {
  /** Of the main story: its sections by the cp of their ends. The last may have no anchor. */
  readonly sections?: readonly { end: number; anchor: SectionBreak | undefined }[];
  /** Of a note or a comment: the mark that starts it, and whether its own end stands for its final mark. */
  readonly lead?: string;
  readonly impliesMark?: boolean;
  readonly isInNote?: boolean;
  /** Of the main story, a header or a footer. */
  readonly isOutsideRuns?: boolean;
  /** Of deleted text, which goes in the line of its owner: the words that say so, and the depth of the table there. */
  readonly deletion?: string;
  readonly depth?: number;
}

export class StoryWriter {
  readonly #writers: Writers;
  readonly #out: Output;
  readonly #fragment: Fragment;
  readonly #setting: Setting;
  readonly #markers: MarkerReader;
  /** One reader looks ahead to the ends of links, and the other follows the fields. */
  readonly #linkChars: RunReader<CharFormat>;
  readonly #fieldChars: RunReader<CharFormat>;
  readonly #fields: FieldWriter;
  readonly #lists: ListWriter;
  /** The insertions and changes of format that have started and not ended. */
  readonly #changes = new Set<Revision>();
  #cp = 0;
  #depth: number;
  #section = 0;
  #hasLead = false;
  #lastLinkEnd = 0;
  /** The current paragraph, and the words that begin it. */
  #paragraph: Paragraph | undefined;
  #opening = "";

  constructor(writers: Writers, fragment: Fragment, setting: Setting) {
    this.#writers = writers;
    this.#out = writers.out;
    this.#fragment = fragment;
    this.#setting = setting;
    this.#markers = new MarkerReader(fragment);
    this.#linkChars = new RunReader(fragment.chars);
    this.#fieldChars = new RunReader(fragment.chars);
    this.#fields = new FieldWriter(writers.out, fragment, writers.linkCodes);
    this.#lists = new ListWriter(writers.out, writers.lists);
    this.#depth = setting.depth ?? 0;
  }

  /** The last paragraph need not have a mark. */
  write(): void {
    this.#startSection();
    for (const block of blocksOf(this.#fragment)) this.#putBlock(block);
    this.#putMarkersUpTo(Infinity);
  }

  #putStory(index: number, setting: Setting = {}): void {
    const story = this.#out.takeStory(index);
    if (story) new StoryWriter(this.#writers, story.fragment, { isInNote: this.#setting.isInNote, ...setting }).write();
  }

  #startSection(): void {
    const out = this.#out;
    const { sections = [] } = this.#setting;
    const section = sections[this.#section];
    if (!section) return;
    out.put(sectionWords(out, section.anchor, this.#writers.pageWords, sections.length === 1));
    for (const index of section.anchor?.stories ?? []) {
      const type = out.stories.get(index)?.type ?? 0;
      const name = HEADER_WORDS[type - tomEvenPagesHeaderStory];
      if (!name) continue;
      const isPrimary = type === tomPrimaryHeaderStory || type === tomPrimaryFooterStory;
      out.put(`{\\${isPrimary && !out.definitions.differentEvenPages ? name.slice(0, -1) : name}`);
      this.#putStory(index, { isOutsideRuns: true });
      out.put("}\n");
    }
  }

  #putBlock(block: Block): void {
    if (block.kind === "paragraph") this.#putParagraph(block);
    else for (const row of block.rows) this.#putRow(row);
  }

  #putRow({ format, cells }: Row): void {
    const out = this.#out;
    const isFlattened = this.#setting.deletion !== undefined;
    const definition = isFlattened ? "" : rowWords(out, format);
    if (isFlattened) out.lose("Tables that were deleted with tracked changes become deleted paragraphs.");
    this.#paragraph = undefined;
    // A row's two delimiters end the model's lists.
    this.#lists.next(paraFormats.default);
    const hasMarkers = this.#putMarkersUpTo(this.#cp + 1);
    if (definition)
      out.put(++this.#depth === 1 ? `\\pard${definition}\n` : hasMarkers ? `{\\*\\tomrow${this.#depth - 1}}` : "");
    this.#cp += ROW_START_TEXT.length;
    for (const cell of cells) for (const block of cell) this.#putBlock(block);
    this.#paragraph = undefined;
    this.#putMarkersUpTo(this.#cp + 1);
    if (definition) {
      out.put(
        this.#depth-- === 1
          ? `${definition}\\row\n`
          : `{\\*\\nesttableprops${definition}\\nestrow}{\\nonesttables\\par}\n`,
      );
    }
    this.#cp += ROW_END_TEXT.length;
    this.#lists.next(paraFormats.default);
  }

  #putParagraph(paragraph: Paragraph): void {
    const out = this.#out;
    const { start, end, format, inlines, markFormat } = paragraph;
    const { deletion = "", lead } = this.#setting;
    const isLast = end === this.#fragment.text.length;
    // The final mark of deleted text was not deleted, and the paragraph that it ends is its owner's.
    const isOwners = isLast && deletion !== "";
    const [list, label, labelWord] = this.#lists.next(format);
    const table = flag(`intbl\\itap${this.#depth}`, this.#depth);
    // Outside any run the state is plain already. See `spacedFonts` for why it is then left alone.
    const plain = flag("plain", !(out.kept?.spacedFonts && this.#setting.isOutsideRuns));
    this.#fields.closeUpTo(start);
    this.#paragraph = paragraph;
    this.#opening = isOwners ? "" : `\\pard${plain}${table}${list}${this.#writers.formats.para(format)}${deletion}`;
    out.put(this.#opening);
    const first = inlines[0]?.format ?? markFormat;
    if (label && first && !isOwners) out.put(`{\\${labelWord}${this.#words(first)}${out.escape(label)}\\tab}`);
    if (lead && !this.#hasLead) out.put(lead);
    this.#hasLead = true;
    for (const item of this.#markers.contentOf(paragraph)) {
      if ("anchor" in item) this.#putMarker(item);
      else this.#putInline(item);
    }
    this.#fields.closeLink();
    this.#cp = end;
    if (markFormat && !isOwners) this.#putMark(paragraph, markFormat, isLast);
  }

  #putMark({ end, format, inlines }: Paragraph, markFormat: CharFormat, isLast: boolean): void {
    const out = this.#out;
    const { sections, impliesMark, deletion } = this.#setting;
    const section = sections?.[this.#section];
    const endsSection = section?.end === end && !isLast;
    let mark = "\\par";
    if (format.role === "cellEnd" && !deletion) mark = this.#depth > 1 ? "\\nestcell" : "\\cell";
    else if (isLast && impliesMark) mark = "{\\*\\tommark}";
    else if (endsSection) {
      const followsMark = section.anchor && out.keptIn<KeptSection>(section.anchor.retained)?.followsMark;
      mark = followsMark ? "\\par\\pard\\sect" : inlines.length > 0 ? "\\sect" : "{\\*\\tommark}\\sect";
    }
    const changes = this.#changes.size > 0 ? paraChangeWords(out, this.#changes, format, this.#writers.formats) : "";
    out.put(`${changes}{${this.#runWords(markFormat)}${symbolFontWord(out, markFormat)}${mark}}\n`);
    if (!endsSection) return;
    this.#fields.closeUpTo(end);
    this.#section++;
    this.#startSection();
  }

  #words(format: CharFormat): string {
    return this.#writers.formats.char(format, this.#paragraph?.format.styleId ?? "");
  }

  #runWords(format: CharFormat): string {
    const words = this.#words(format);
    if (this.#changes.size === 0) return words;
    const base = this.#out.styles.char("", this.#paragraph?.format.styleId ?? "");
    return words + charChangeWords(this.#out, this.#changes, format, base);
  }

  #putInline({ text, format }: Inline): void {
    const out = this.#out;
    const { link, object } = format;
    if (link !== this.#fields.link) {
      this.#fields.closeLink();
      if (link) this.#fields.openLink(link, this.#linkEnd(link));
    }
    // Each object has a format of its own, which would be spelt out afresh.
    out.put(`{${this.#runWords(withoutObject(format))}`);
    if (object) {
      for (let i = 0; i < text.length; i++) {
        if (object.kind === "note") this.#putNote(object, format);
        else if (object.kind === "custom") {
          out.lose(CUSTOM_LOSS);
          out.put(textIn(out, object.text, format));
        } else putObject(out, object, (index) => this.#putStory(index));
      }
    } else {
      for (let at = 0; at < text.length; at += CHUNK) out.put(textIn(out, text.slice(at, at + CHUNK), format));
    }
    out.put("}");
    this.#cp += text.length;
  }

  /** Where the link that goes on from here ends, within its paragraph. */
  #linkEnd(link: string): number {
    if (this.#cp < this.#lastLinkEnd) return this.#lastLinkEnd;
    const { end, markFormat } = this.#paragraph as Paragraph;
    const limit = markFormat ? end - 1 : end;
    let cp = this.#cp;
    while (cp < limit && this.#linkChars.at(cp).link === link) cp = this.#linkChars.end;
    this.#lastLinkEnd = Math.min(cp, limit);
    return this.#lastLinkEnd;
  }

  #putNote({ customMark, stories: [index], retained }: NoteMark, format: CharFormat): void {
    const out = this.#out;
    const story = out.stories.get(index);
    if (!story || this.#setting.isInNote) {
      out.lose("Notes inside notes are left out.");
      return;
    }
    const kept = out.keptIn<KeptNote>(retained);
    const isEndnote = story.type === tomEndnotesStory;
    const mark = customMark ? out.escape(customMark) : "\\chftn";
    const { name, size } = story.fragment.chars.formats[0];
    const font =
      kept && (kept.font || !customMark) ? kept.font : { name, size, superscript: true, styleId: format.styleId };
    const lead = font ? `{${this.#writers.formats.char(charFormats.with(charFormats.default, font), "")}${mark}}` : "";
    this.#writers.hasEndnotes ||= isEndnote;
    out.put(`${customMark || !kept || kept.hasMark ? mark : ""}{\\footnote${flag("ftnalt", isEndnote)}`);
    if (customMark) out.put(`{\\*\\tomnote${customMark.length}}`);
    // LibreOffice hangs on a note that starts with a table, so the mark gets a paragraph that we do not read back.
    const startsWithRow = story.fragment.paras.formats[0].role === "rowStart";
    if (startsWithRow) out.put(`\\pard\\plain${lead}{\\*\\tomlead}\\par\n`);
    this.#putStory(index, { lead: startsWithRow ? "" : lead, impliesMark: !kept?.endsWithPar, isInNote: true });
    out.put("}");
  }

  /** Outside a paragraph. Returns whether there were any. */
  #putMarkersUpTo(cp: number): boolean {
    const markers = this.#markers.takeUpTo(cp);
    for (const marker of markers) {
      const isInDelimiter = marker.cp > this.#cp && marker.anchor.kind !== "revision";
      if (isInDelimiter) this.#out.put("{\\*\\tomshift}");
      this.#putMarker(marker);
    }
    return markers.length > 0;
  }

  #putMarker({ cp, isEnd, anchor }: Marker): void {
    const out = this.#out;
    if (anchor.kind === "field" && this.#fields.writes(anchor)) this.#putFieldsAt(cp);
    else if (anchor.kind === "field" || anchor.kind === "contentControl") out.put(ownAnchorWords(out, anchor, isEnd));
    else if (anchor.kind === "comment") this.#putComment(anchor, isEnd);
    else if (anchor.kind === "revision") this.#putRevision(anchor, isEnd);
    else if (anchor.kind !== "section") {
      const kept = isEnd ? "" : out.play(out.keptIn<string>(anchor.retained) ?? "");
      out.put(
        anchor.kind === "bookmark"
          ? `{\\*\\bkmk${isEnd ? "end" : "start"}${kept || " "}${out.escape(anchor.name)}}`
          : kept,
      );
    }
  }

  #putFieldsAt(cp: number): void {
    const paragraph = this.#paragraph;
    // Closing a group brings back the state of the paragraph that it began in.
    if (this.#fields.closeUpTo(cp) < (paragraph?.start ?? 0)) this.#out.put(`${this.#opening}\n`);
    const { text } = this.#fragment;
    this.#fields.openUpTo(cp, () => {
      const format = text ? this.#fieldChars.at(Math.min(cp, text.length - 1)) : charFormats.default;
      return this.#runWords(format);
    });
  }

  #putComment(comment: Comment, isEnd: boolean): void {
    const out = this.#out;
    const { author, initials, date, stories } = comment;
    const id = indexIn(out.anchors, comment) + 1;
    out.put(`{\\*\\atrf${isEnd ? "end" : "start"} ${id}}`);
    if (!isEnd) return;
    const packed = packDate(date);
    out.keptIn(comment.retained);
    out.put(
      `{\\*\\atnid ${out.escape(initials)}}{\\*\\atnauthor ${out.escape(author)}}\\chatn{\\*\\annotation{\\*\\atnref ${id}}` +
        `{\\*\\atndate ${packed}}${out.exact("tomanchor", EXACT_ANCHOR, { date }, { date: unpackDate(packed) })}`,
    );
    this.#putStory(stories[0], { impliesMark: true });
    out.put("}");
  }

  #putRevision(revision: Revision, isEnd: boolean): void {
    const out = this.#out;
    out.keptIn(revision.retained);
    if (revision.type !== "deletion") {
      if (isEnd) this.#changes.delete(revision);
      else this.#changes.add(revision);
    } else if (!isEnd) {
      const deletion = deletionWords(out, revision, this.#changes);
      this.#fields.closeLink();
      out.put(`{${deletion}`);
      this.#putStory(revision.stories[0], { deletion, depth: this.#depth });
      out.put("}");
    }
  }
}
