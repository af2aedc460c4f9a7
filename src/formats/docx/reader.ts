// The body of a Word file. Each paragraph and row is read as its element ends, and then dropped.

import { tomListNoNumber } from "../../constants.js";
import { charFormats } from "../../model/char-format.js";
import { appendRun, emptyRuns, type Fragment } from "../../model/fragment.js";
import { FragmentBuilder } from "../../model/fragment-builder.js";
import { listSuffix } from "../../model/lists.js";
import { type ParaFormat, paraFormats } from "../../model/para-format.js";
import { specimenKeeper } from "../../specimens.js";
import type { Job, ReadOptions, ReadResult } from "../converter.js";
import { COMPOUND_MARKER_LOSS, ListStarts } from "../markup/list-starts.js";
import { clamp } from "../markup/values.js";
import { Formatter, type ParagraphFormats } from "./formatter.js";
import { countItem, Numbering } from "./numbering.js";
import { notWord, Package } from "./package.js";
import { DELETION_LOSS, InlineReader } from "./read-inlines.js";
import { TableReader } from "./read-table.js";
import { contentOf, isWrapper, showsSomething } from "./structure.js";
import { type Style, Styles } from "./styles.js";
import { Theme } from "./theme.js";
import { twipsOf } from "./vocabulary.js";
import { childOf, emptyNode, valOf, type XmlNode } from "./xml.js";
import { idleScanner, parsePart } from "./xml-parser.js";

/** The element that holds `node`, not counting wrappers. */
function containerOf(node: XmlNode | undefined): XmlNode | undefined {
  let parent = node?.parent;
  while (parent && isWrapper(parent.name)) parent = parent.parent;
  return parent;
}

function rowsOf(table: XmlNode): XmlNode[] {
  return contentOf(table).filter((child) => child.name === "tr");
}

/** The fragment with a page break before each of the paragraphs `[start, end)`, which are in order. */
function withPageBreaks(fragment: Fragment, paragraphs: readonly (readonly number[])[]): Fragment {
  const paras = emptyRuns<ParaFormat>();
  let at = 0;
  let next = 0;
  for (const [i, format] of fragment.paras.formats.entries()) {
    const runEnd = at + fragment.paras.lengths[i];
    for (; paragraphs[next]?.[0] < runEnd; next++) {
      const [start, end] = paragraphs[next];
      appendRun(paras, start - at, format);
      appendRun(paras, end - start, paraFormats.set(format, "pageBreakBefore", true));
      at = end;
    }
    appendRun(paras, runEnd - at, format);
    at = runEnd;
  }
  return { ...fragment, paras };
}

class BodyReader {
  readonly inlines: InlineReader;
  readonly #builder = new FragmentBuilder();
  readonly #formatter: Formatter;
  #listStarts = new ListStarts();
  /** The last paragraph. Its mark waits, since what follows decides its spacing and whether it ends a cell. */
  #last: { formats: ParagraphFormats; format: ParaFormat } | undefined;
  /** The open table of the body, and its last row, which waits to learn whether it is the table's last. */
  #table: { reader: TableReader; row: XmlNode } | undefined;
  /** The extent of the open section's first paragraph. How a section starts is said only at its end. */
  #sectionStart: number[] | "next" | undefined;
  readonly #pageStarts: number[][] = [];

  constructor(formatter: Formatter, source: Package) {
    this.#formatter = formatter;
    this.inlines = new InlineReader(this.#builder, source);
  }

  /** Reads an element that has just ended if it is a block of the body or a row of one, and says whether it did. */
  take(node: XmlNode): boolean {
    if (isWrapper(node.name)) return false;
    const container = containerOf(node);
    if (container?.name === "tbl" && containerOf(container)?.name === "body") {
      const rows = rowsOf({ ...node, children: [node] });
      for (const row of rows) {
        if (this.#table) this.#readRow(this.#table.reader, this.#table.row, false);
        this.#table = { reader: this.#table?.reader ?? new TableReader(container, this.#formatter), row };
      }
      return rows.length > 0;
    }
    if (container?.name !== "body") return false;
    if (this.#table) this.#readRow(this.#table.reader, this.#table.row, true);
    else this.#readBlocks({ ...node, children: [node] }, undefined);
    this.#table = undefined;
    return true;
  }

  finish(): Fragment {
    this.inlines.finish();
    this.#endParagraph();
    const fragment = this.#builder.finish(
      paraFormats.default,
      this.#formatter.paragraph(undefined, undefined).markFormat,
    );
    return this.#pageStarts.length > 0 ? withPageBreaks(fragment, this.#pageStarts) : fragment;
  }

  #readBlocks(parent: XmlNode, tableStyle: Style | undefined): void {
    for (const node of contentOf(parent)) {
      if (node.name === "p") this.#readParagraph(node, tableStyle);
      else if (node.name === "sectPr") this.#endSection(node);
      else if (node.name === "tbl") {
        const reader = new TableReader(node, this.#formatter);
        const rows = rowsOf(node);
        for (const [i, row] of rows.entries()) this.#readRow(reader, row, i === rows.length - 1);
      } else this.inlines.leaveOut(node);
    }
  }

  #readParagraph(node: XmlNode, tableStyle: Style | undefined): void {
    const builder = this.#builder;
    const pPr = childOf(node, "pPr");
    const formats = this.#formatter.paragraph(pPr, tableStyle);
    const { level } = formats;
    let { format } = formats;
    if (this.#last?.formats.style === formats.style) {
      if (this.#last.formats.isContextual) this.#last.format = paraFormats.set(this.#last.format, "spaceAfter", 0);
      if (formats.isContextual) format = paraFormats.set(format, "spaceBefore", 0);
    }
    this.#endParagraph();
    this.inlines.read(node, formats);
    if (formats.joinsNext) return;
    if (level?.isCompound) this.inlines.losses.add(COMPOUND_MARKER_LOSS);
    const number = level && countItem(level);
    this.#last = {
      formats,
      format: this.#listStarts.next(format, listSuffix(format) === tomListNoNumber ? undefined : number),
    };
    if (builder.tableDepth > 0) return;
    if (this.#sectionStart === "next")
      this.#sectionStart = [builder.length - builder.paragraphLength, builder.length + 1];
    const section = childOf(pPr, "sectPr");
    if (section) this.#endSection(section);
  }

  #endParagraph(): void {
    if (this.#last) this.#builder.endParagraph(this.#last.format, this.#last.formats.markFormat);
    this.#last = undefined;
  }

  #endSection(section: XmlNode): void {
    const startsPage = !/^(continuous|nextColumn)$/.test(valOf(section, "type") ?? "");
    if (startsPage && Array.isArray(this.#sectionStart)) this.#pageStarts.push(this.#sectionStart);
    this.#sectionStart = "next";
  }

  #readRow(table: TableReader, row: XmlNode, isLast: boolean): void {
    if (childOf(childOf(row, "trPr"), "del")) return void this.inlines.losses.add(DELETION_LOSS);
    const { format, cells } = table.next(row, isLast);
    if (cells.length === 0) return;
    this.#endParagraph();
    if (this.#sectionStart === "next") this.#sectionStart = undefined;
    this.#builder.startRow();
    for (const { node, style } of cells) {
      this.#listStarts = new ListStarts();
      this.#readBlocks(node, style);
      this.#builder.endCell(this.#last?.format ?? paraFormats.default, this.#last?.formats.markFormat);
      this.#last = undefined;
    }
    this.#builder.endRow(format);
    this.#listStarts = new ListStarts();
  }
}

const keepSpecimens = specimenKeeper(() => {
  const emptyZip = Uint8Array.of(0x50, 0x4b, 5, 6, ...Array(18).fill(0));
  const source = new Package(emptyZip);
  const theme = new Theme(undefined);
  const styles = new Styles(undefined, theme);
  const formatter = new Formatter(styles, new Numbering(undefined, styles, theme), theme, charFormats.default);
  return [source, new BodyReader(formatter, source), new TableReader(emptyNode(), formatter), idleScanner()];
});

/** Reads a DOCX file. */
export function* readDocx(bytes: Uint8Array, { defaultChar }: ReadOptions): Job<ReadResult> {
  keepSpecimens();
  const source = new Package(bytes);
  const main = yield* source.open();
  const theme = new Theme(yield* source.part("theme", "a:fontScheme"));
  const styles = new Styles(yield* source.part("styles"), theme);
  const numbering = new Numbering(yield* source.part("numbering"), styles, theme);
  const tabStop = twipsOf(valOf(yield* source.part("settings", "defaultTabStop"), "defaultTabStop"));
  const body = new BodyReader(new Formatter(styles, numbering, theme, defaultChar), source);
  const { losses } = body.inlines;
  for (const { kind, entry } of source.relationships.values()) {
    // Word writes empty ones, which are no loss.
    const part = (kind === "header" || kind === "footer") && losses.size === 0 && (yield* source.parse(entry));
    if (part && showsSomething(part)) losses.add("Headers and footers are left out.");
  }
  if (source.zip.find("word/vbaProject.bin")) losses.add("Macros are left out.");
  const root = yield* parsePart(source.zip, main, { take: (node) => body.take(node) });
  if (root.name !== "document") throw notWord();
  if (source.zip.isAltered) losses.add("The file is damaged: some of its content does not match its checksum.");
  return {
    fragment: body.finish(),
    losses: [...losses],
    codePage: 0,
    bom: false,
    ...(tabStop && { defaultTabStop: clamp(tabStop, 1) }),
  };
}
