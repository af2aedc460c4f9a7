// The paragraphs and tables of one story.
import { tomListNoNumber } from "../../../constants.js";
import { placedAnchors } from "../../../model/anchor.js";
import type { Fragment } from "../../../model/fragment.js";
import { listKind, listSuffix } from "../../../model/lists.js";
import { DefinedListCounter } from "../../../model/numbering.js";
import { MAX_CELLS, type ParaFormat, paraFormats, rowWith } from "../../../model/para-format.js";
import { pastLimit } from "../../markup/limits.js";
import { ListStarts } from "../../markup/list-starts.js";
import { keptAs, retain, retainedText } from "../kept.js";
import type { Level } from "../properties/numbering.js";
import type { Style } from "../properties/styles.js";
import { childOf, contentOf, descendantOf, NO_NODES, type XmlNode } from "../xml/node.js";
import { startTag } from "../xml/serialize.js";
import type { StoryContext } from "./context.js";
import { withoutDeletedText } from "./deletions.js";
import { changesIn, ownAttributes, type ParagraphFormats, type TableFormats } from "./formats.js";
import { InlineReader } from "./inlines.js";
import { StoryOutput } from "./output.js";
import { type LevelReader, retainedAnchor, StructureReader, unwrapped } from "./structure.js";

interface OpenTable extends TableFormats {
  rowCount: number;
}

export class StoryReader implements LevelReader {
  readonly #context: StoryContext;
  readonly #output: StoryOutput;
  readonly #structure: StructureReader;
  readonly #inlines: InlineReader;
  readonly #isMain: boolean;
  readonly #listCounter = new DefinedListCounter();
  readonly #listStarts = new ListStarts();
  #tableStyle: Style | undefined;
  /** The table that is being streamed, and its last rows, which wait to learn whether any follow. */
  #streamed: { table: OpenTable; waiting: XmlNode[] } | undefined;

  constructor(context: StoryContext, isMain: boolean) {
    this.#context = context;
    this.#isMain = isMain;
    this.#output = new StoryOutput(context.formats.paragraph(undefined, undefined));
    this.#structure = new StructureReader(context, this.#output);
    this.#inlines = new InlineReader(context, this.#output, this.#structure);
  }

  /** Reads an element that has just ended if it is a block of the body or a row of one, and says whether it did. */
  take(node: XmlNode, ancestors: readonly XmlNode[]): boolean {
    if (ancestors.length < 3 || ancestors[2].name !== "body") return false;
    if (ancestors.length === 3) {
      if (this.#streamed) this.#readRows([...this.#streamed.waiting, ...node.children], this.#streamed.table, true);
      else this.readBlocks([node], undefined);
      this.#streamed = undefined;
      return true;
    }
    const parent = ancestors[3];
    if (parent.name !== "tbl" || unwrapped([node], "tr").length === 0) return false;
    const table = this.#streamed?.table ?? this.#openTable(parent);
    this.#readRows([...(this.#streamed?.waiting ?? []), ...parent.children.splice(0)], table, false);
    this.#streamed = { table, waiting: [node] };
    return true;
  }

  /** `tableStyle` is what a table's style gives the cell that holds the blocks. */
  readBlocks(nodes: readonly XmlNode[], tableStyle: Style | undefined): void {
    const outer = this.#tableStyle;
    this.#tableStyle = tableStyle;
    this.#structure.read(nodes, "block", this);
    this.#tableStyle = outer;
  }

  readOwn(node: XmlNode): boolean {
    if (node.name === "p") this.#readParagraph(node, this.#tableStyle);
    else if (node.name === "tbl") this.#readRows(node.children, this.#openTable(node), true);
    else if (node.name === "sectPr") this.#endSection(node);
    else return false;
    return true;
  }

  finish(): Fragment {
    const output = this.#output;
    const { controls } = this.#structure;
    const unclosed = [...this.#inlines.fields.unclosed(), ...this.#structure.unclosed()];
    const whole = this.#structure.tidied(output.finish(unclosed));
    const needsTexts = controls.size > 0 || this.#inlines.fields.hasTextForms;
    const noteTexts = (fragment: Fragment) => {
      for (const { anchor, start, end } of needsTexts ? placedAnchors(fragment.markers) : []) {
        const field = anchor.kind === "field" && anchor.form?.type === "text" && keptAs("field", anchor.retained);
        if (field) field.result = fragment.text.slice(start, end);
        const kept = keptAs("control", anchor.retained);
        if (!kept) continue;
        kept.text = fragment.text.slice(start, end);
        if (controls.get(anchor)) Object.assign(anchor, { placeholder: kept.text });
      }
      return fragment;
    };
    if (!output.hasDeletions) return noteTexts(whole);
    return noteTexts(withoutDeletedText(whole, (deleted) => this.#context.addDeletedText(noteTexts(deleted))));
  }

  #readParagraph(node: XmlNode, tableStyle: Style | undefined): void {
    const output = this.#output;
    const pPr = childOf(node, "pPr");
    const formats = this.#context.formats.paragraph(pPr, tableStyle);
    const { level, section } = formats;
    const previous = output.mark;
    let { format } = formats;
    if (previous?.formats?.style === formats.style) {
      if (previous.formats.isContextual) previous.format = paraFormats.set(previous.format, "spaceAfter", 0);
      if (formats.isContextual) format = paraFormats.set(format, "spaceBefore", 0);
    }
    output.startParagraph(formats.change);
    if (formats.isDropCap && !section) {
      this.#readDropCap(node, pPr, formats);
      return;
    }
    const start = output.length;
    this.#inlines.read(node, formats);
    if (this.#inlines.fields.takeParagraphEnd(pPr)) return;
    const kept = ownAttributes(node);
    if (kept)
      format = paraFormats.set(format, "retained", format.retained ? format.retained + kept : retainedText(kept));
    // Word neither shows nor counts the number of a paragraph that is nothing but a section's break.
    if (section && level && output.length === start)
      format = paraFormats.set(format, "listType", listKind(format) | tomListNoNumber);
    if (level) format = this.#numbered(format, level);
    else this.#listStarts.interrupt();
    output.mark = { formats, format, section: undefined, endsCell: false };
    if (section) this.#endSection(section);
  }

  /** TOM's own properties say the number as nearly as they can, for programs that know nothing of defined lists. */
  #numbered(format: ParaFormat, { list, index }: Level): ParaFormat {
    const isItem = listSuffix(format) !== tomListNoNumber;
    const number = isItem ? this.#listCounter.next(list.definition, index + 1).number : undefined;
    return this.#listStarts.nextAsPlain(format, number);
  }

  /** A drop cap is a paragraph to Word, but the start of the next one to a reader. */
  #readDropCap(node: XmlNode, pPr: XmlNode | undefined, formats: ParagraphFormats): void {
    const { xmlOf } = this.#context.formats;
    const kept = { paragraphProperties: xmlOf(pPr), runProperties: xmlOf(childOf(descendantOf(node, "r"), "rPr")) };
    const anchor = retainedAnchor(retain("dropCap", kept, "Drop caps become ordinary letters."));
    this.#output.open(anchor);
    this.#inlines.read(node, formats);
    this.#output.close(anchor);
  }

  #endSection(sectPr: XmlNode): void {
    if (this.#isMain && !this.#output.isInTable) this.#output.endSection(this.#context.readSection(sectPr));
  }

  #openTable(node: XmlNode): OpenTable {
    const { resolver, kept } = this.#context.formats.table(childOf(node, "tblPr"))(childOf(node, "tblGrid"));
    return { resolver, kept: ownAttributes(node) + kept, rowCount: 0 };
  }

  #readRows(nodes: readonly XmlNode[], table: OpenTable, areLast: boolean): void {
    const last = areLast ? unwrapped(nodes, "tr").at(-1) : undefined;
    this.#structure.read(nodes, "row", {
      readOwn: (node) => {
        if (node.name === "tr") this.#readRow(node, table, node === last);
        return node.name === "tr";
      },
    });
  }

  #readRow(row: XmlNode, table: OpenTable, isLast: boolean): void {
    const output = this.#output;
    const { formats } = this.#context;
    const cells = unwrapped(row.children, "tc");
    if (cells.length === 0) return;
    if (cells.length > MAX_CELLS) throw pastLimit(`a table row has more than ${MAX_CELLS} cells`);
    const tblPrEx = childOf(row, "tblPrEx");
    const trPr = childOf(row, "trPr");
    const own = trPr?.children.filter(({ name }) => name !== "ins" && name !== "del") ?? NO_NODES;
    const cellProperties: (readonly XmlNode[])[] = [];
    for (const cell of cells) cellProperties.push(contentOf(cell, "tcPr"));
    const properties = { exceptions: tblPrEx?.children ?? NO_NODES, own, cells: cellProperties };
    const { format, styles } = table.resolver.row(properties, table.rowCount++, isLast);
    output.startRow(changesIn(trPr));
    let index = 0;
    this.#structure.read(row.children, "cell", {
      readOwn: (node) => {
        if (node.name !== "tc") return false;
        this.#listStarts.interrupt();
        output.startCell();
        this.readBlocks(node.children, styles[index++]);
        output.endCell();
        return true;
      },
    });
    for (const nodes of properties.cells) if (nodes.length > 0) formats.keptNames.add(nodes[nodes.length - 1].name);
    const kept = `${formats.xmlOf(tblPrEx)}<w:trPr w:cells="${cells.length}">${formats.keep(own)}</w:trPr>`;
    const retained = retainedText(`${table.kept}${startTag(row)}${kept}</w:tr>`);
    const retaining = format.cells.map((cell, i) =>
      formats.retainingCell(cell)(ownAttributes(cells[i]) + formats.xmlOf(childOf(cells[i], "tcPr"))),
    );
    output.endRow(rowWith(format, { retained, cells: retaining }));
    this.#listStarts.interrupt();
  }
}
