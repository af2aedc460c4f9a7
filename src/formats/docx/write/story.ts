// The paragraphs and tables of one story.

import type { SectionBreak } from "../../../model/anchor.js";
import { type CharFormat, withoutLink } from "../../../model/char-format.js";
import { type Fragment, RunReader } from "../../../model/fragment.js";
import { ListCounter, listKind } from "../../../model/lists.js";
import { IMPLIED_PARAGRAPH, paraFormats } from "../../../model/para-format.js";
import type { Style } from "../properties/styles.js";
import { wrapped } from "../xml/serialize.js";
import { AnchorWriter, SECTION_LOSS } from "./anchors.js";
import { blockTreeOf, type Enclosure, enclosuresOf, type Paragraph, type PlacedBlock, type Table } from "./blocks.js";
import type { DocumentContext, Place, StoryOptions } from "./context.js";
import { withDeletedText } from "./deletions.js";
import { type ParagraphMarkup, PLAIN_LIST_PLACEHOLDER, SAME_AFTER, SAME_BEFORE } from "./formats.js";
import { OpenRevisions } from "./revisions.js";
import { RunWriter } from "./runs.js";
import { tableMarkup } from "./table.js";

const ROW_END_LENGTH = 2;

export class StoryWriter {
  /** The break on the final mark, once the story has been written. */
  lastSection: SectionBreak | undefined = undefined;
  readonly #fragment: Fragment;
  readonly #context: DocumentContext;
  readonly #options: StoryOptions;
  readonly #isMain: boolean;
  readonly #chars: RunReader<CharFormat>;
  readonly #revisions: OpenRevisions;
  readonly #runs: RunWriter;
  readonly #anchors: AnchorWriter;
  #enclosures = new Map<readonly object[], Enclosure[]>();
  #lead: string;

  constructor(shown: Fragment, context: DocumentContext, place: Place, options: StoryOptions, isMain: boolean) {
    this.#fragment = withDeletedText(shown, context.stories);
    this.#context = context;
    this.#options = options;
    this.#isMain = isMain;
    this.#lead = options.lead ?? "";
    this.#chars = new RunReader(this.#fragment.chars);
    this.#revisions = new OpenRevisions(context);
    this.#runs = new RunWriter(context, place, this.#revisions);
    this.#anchors = new AnchorWriter(this.#fragment, context, place, this.#runs, this.#revisions);
  }

  write(): string {
    const blocks = blockTreeOf(this.#fragment);
    if (blocks.length === 0) return "<w:p/>";
    this.#enclosures = enclosuresOf(blocks, this.#anchors.anchors);
    for (const siblings of this.#enclosures.values())
      for (const { placed } of siblings) this.#anchors.enclosing.add(placed.anchor);
    return this.#blocks(blocks, undefined) + this.#anchors.trailer;
  }

  /** Writes siblings, and the elements around them. Of two that overlap, the later ends with the earlier. */
  #siblings<Item extends object>(items: readonly Item[], write: (item: Item, index: number) => string): string {
    const enclosures = this.#enclosures.get(items)?.sort((a, b) => a.first - b.first || b.last - a.last) ?? [];
    const open: { last: number; end: string }[] = [];
    let xml = "";
    for (let i = 0, next = 0; i < items.length; i++) {
      for (; next < enclosures.length && enclosures[next].first === i; next++) {
        const { start = "", end = "" } = this.#anchors.enclosureOf(enclosures[next].placed) ?? {};
        open.push({ last: Math.min(enclosures[next].last, open.at(-1)?.last ?? Infinity), end });
        xml += start;
      }
      xml += write(items[i], i);
      while (open.length > 0 && open[open.length - 1].last === i) xml += open.pop()?.end;
    }
    return xml;
  }

  /** `table` is what a table's style gives the cell that holds the blocks. */
  #blocks(blocks: readonly PlacedBlock[], table: Style | undefined): string {
    const { formats } = this.#context;
    const counter = new ListCounter();
    return this.#siblings(blocks, (item, at) => {
      const number = counter.next(item.kind === "table" ? paraFormats.default : item.format);
      if (item.kind === "table") return this.#table(item);
      // A reader knows without being told that a paragraph with nothing but a section's break shows no number.
      const isBreak =
        item.format.listId !== 0 && item.markStart === item.start && this.#anchors.sectionEnds.has(item.end);
      const block = isBreak
        ? { ...item, format: paraFormats.set(item.format, "listType", listKind(item.format)) }
        : item;
      let markup = formats.paragraph(block.format, table);
      let neighbours = 0;
      if (markup.isContextual) {
        const hasStyle = (other: PlacedBlock | undefined) =>
          other?.kind === "paragraph" && formats.paragraph(other.format, table).style === markup.style;
        neighbours = (hasStyle(blocks[at - 1]) ? SAME_BEFORE : 0) | (hasStyle(blocks[at + 1]) ? SAME_AFTER : 0);
        markup = formats.paragraph(block.format, table, neighbours);
      }
      const xml = this.#paragraph(block, markup, number, table, neighbours);
      const isImplied = block.format.retained === IMPLIED_PARAGRAPH && block.end === this.#fragment.text.length;
      return isImplied && blocks[at - 1]?.kind === "table" && xml === "<w:p></w:p>" ? "" : xml;
    });
  }

  #paragraph(
    paragraph: Paragraph,
    markup: ParagraphMarkup,
    number: number,
    table: Style | undefined,
    neighbours: number,
  ): string {
    const { formats, ids } = this.#context;
    const anchors = this.#anchors;
    const runs = this.#runs;
    const revisions = this.#revisions;
    const chars = this.#chars;
    const { text } = this.#fragment;
    const { start, markStart, end, format } = paragraph;
    const isLast = end === text.length;
    // A reader takes a space after a note's number for part of it.
    const guardsSpace = this.#lead !== "" && text[start] === " " && !this.#lead.includes("> </w:t>");
    runs.startParagraph(markup.contexts, format.rtl, guardsSpace ? `${this.#lead}<w:r><w:t/></w:r>` : this.#lead);
    this.#lead = "";
    anchors.startParagraph(paragraph);
    for (let cp = start; cp < markStart; ) {
      anchors.writeUpTo(cp, paragraph);
      const charFormat = chars.at(cp);
      const next = Math.min(markStart, chars.end, anchors.nextCp);
      if (cp >= anchors.derivedEnd) runs.addText(text.slice(cp, next), charFormat);
      cp = next;
    }
    anchors.writeUpTo(isLast ? end : end - 1, paragraph);
    let properties = markup.hasIds ? ids.unique(markup.properties) : markup.properties;
    const numPr = markup.isPlainItem ? formats.numbering.nextPlain(format, number) : "";
    if (numPr) properties = properties.replace(PLAIN_LIST_PLACEHOLDER, numPr);
    if (markStart < end)
      properties += runs.propertiesOf(withoutLink(chars.at(markStart)), revisions.marksOf("paragraph"));
    const section = table ? undefined : anchors.section;
    if (section) anchors.section = undefined;
    if (section && !this.#isMain) this.#context.lose(SECTION_LOSS);
    else if (isLast) this.lastSection = section;
    else if (section) properties += this.#context.writeSection(section);
    if (revisions.paragraph) {
      const oldFormat = paraFormats.with(format, revisions.paragraph.oldPara ?? {});
      const isContextual = formats.paragraph(oldFormat, table).isContextual;
      const old = ids
        .unique(formats.paragraph(oldFormat, table, isContextual ? neighbours : 0).properties)
        .replace(PLAIN_LIST_PLACEHOLDER, numPr);
      properties += `${revisions.tagOf(revisions.paragraph, "pPrChange")}><w:pPr>${old}</w:pPr></w:pPrChange>`;
    }
    const attributes = markup.attributes + (isLast ? (this.#options.lastAttributes ?? "") : "");
    return runs.endParagraph(`<w:p${attributes}>${wrapped("pPr", properties)}`);
  }

  #table(table: Table): string {
    const { formats, ids } = this.#context;
    const anchors = this.#anchors;
    const [start, markups] = tableMarkup(
      table.rows.map((row) => row.format),
      formats,
    );
    const before = anchors.between(table.start, "block") + ids.unique(start);
    const rows = this.#siblings(table.rows, (row, at) => {
      const { start: rowStart, properties, cellStarts, styles } = markups[at];
      const ranges = anchors.between(row.start, "row");
      const trPr = ids.unique(properties[0]) + this.#revisions.marksOf("row") + ids.unique(properties[1]);
      const cells = this.#siblings(
        row.cells,
        ({ blocks }, i) => `${ids.unique(cellStarts[i])}${this.#blocks(blocks, styles[i])}</w:tc>`,
      );
      return `${ranges}${ids.unique(rowStart)}${wrapped("trPr", trPr)}${cells}${anchors.between(row.end - ROW_END_LENGTH, "cell")}</w:tr>`;
    });
    return `${before}${rows}</w:tbl>`;
  }
}
