// The blocks of a syntax tree as the paragraphs and tables of one story.
import type { Code, Heading, List, ListItem, Nodes, PhrasingContent, RootContent, Table } from "mdast";
import type { ReadOptions } from "../../formats/converter.js";
import { PAGE_WIDTH } from "../../formats/markup/values.js";
import { charFormats } from "../../model/char-format.js";
import type { NamedStyle } from "../../model/definitions.js";
import type { Fragment } from "../../model/fragment.js";
import { FragmentBuilder } from "../../model/fragment-builder.js";
import { DEFAULT_ROW, type ParaFormat, paraFormats } from "../../model/para-format.js";
import { clamp } from "../../numbers.js";
import { ALIGNMENTS, CELL, DONE_TASK, HeadingSlugs, OPEN_TASK, retain, SPACING } from "../dialect.js";
import { addHtmlBlocks, readHtmlBlock } from "./html-block.js";
import { type Context, InlineReader, isBreakTag, type NoteSource } from "./inlines.js";
import { CODE_BLOCK, HEADINGS, indentOf, MAX_LIST_LEVELS, type Place, RULE, TOP } from "./styles.js";

/** About the width of a letter, in twips. */
const LETTER_WIDTH = 130;
/** A column is as wide as its longest text, within these numbers of letters. */
const [NARROWEST, WIDEST] = [4, 40];

function textOf(node: Nodes): string {
  if ("children" in node) return node.children.map(textOf).join("");
  return node.type === "text" || node.type === "inlineCode" ? node.value : "";
}

function hasStrong(node: Nodes): boolean {
  return node.type === "strong" || ("children" in node && node.children.some(hasStrong));
}

export interface StoryContext extends Context {
  readonly options: ReadOptions;
  /** The names in the file that links lead to. */
  readonly linkTargets: ReadonlySet<string>;
}

export class StoryReader {
  readonly #context: StoryContext;
  readonly #builder = new FragmentBuilder();
  readonly #inlines: InlineReader;
  readonly #slugs = new HeadingSlugs();
  /** Where the last table ended. */
  #tableEnd = -1;
  /** The last paragraph of the tight list that is being read, which has space after it. */
  #listEnd: Nodes | undefined;

  constructor(context: StoryContext, noteOf: NoteSource) {
    this.#context = context;
    this.#inlines = new InlineReader(context, this.#builder, noteOf);
  }

  add(node: RootContent, place: Place = TOP): void {
    if (node.type === "paragraph") this.#addParagraph(node, node.children, place);
    else if (node.type === "heading") this.#addHeading(node, place);
    else if (node.type === "code") this.#addCode(node, place);
    else if (node.type === "thematicBreak") this.#endParagraph(place, undefined, { borders: RULE });
    else if (node.type === "html" && isBreakTag(node)) this.#endParagraph(place);
    else if (node.type === "html") this.#addHtml(node.value, place);
    else if (node.type === "list") this.#addList(node, place);
    else if (node.type === "table") this.#addTable(node, place);
    else if (node.type === "blockquote") {
      this.#showLabel(place);
      const inner = { ...place, quotes: place.quotes + 1 };
      for (const child of node.children) this.add(child, inner);
      if (node.children.length === 0) this.#endParagraph(inner);
    }
  }

  finish(): Fragment {
    return this.#builder.finish(paraFormats.default, this.#context.styles.text());
  }

  #endParagraph(place: Place, style?: NamedStyle, changes?: Partial<ParaFormat>): void {
    const { styles } = this.#context;
    const isAfterTable =
      !style?.para.spaceBefore && this.#tableEnd === this.#builder.length - this.#builder.paragraphLength;
    const format = styles.paragraph(place, style, isAfterTable ? { ...changes, spaceBefore: SPACING.block } : changes);
    this.#builder.endParagraph(format, styles.text(style));
  }

  /** Gives an item's label a line of its own, before a block that cannot carry it. */
  #showLabel(place: Place): void {
    if (place.item?.isLabelled === false) this.#endParagraph(place);
  }

  #addParagraph(node: Nodes, content: readonly PhrasingContent[], place: Place): void {
    // As in a browser, breaks with nothing else make one line each.
    this.#inlines.read(content.every(isBreakTag) ? content.slice(1) : content, this.#context.styles.text());
    this.#endParagraph(place, undefined, node === this.#listEnd ? { spaceAfter: SPACING.block } : undefined);
  }

  #addHeading(node: Heading, place: Place): void {
    const style = HEADINGS[node.depth - 1];
    const slug = this.#slugs.next(textOf(node));
    if (this.#context.linkTargets.has(slug)) this.#inlines.addBookmark(slug);
    this.#inlines.read(node.children, this.#context.styles.text(style));
    this.#endParagraph(place, style);
  }

  /** One paragraph, whose mark keeps the language. */
  #addCode({ value, lang, meta }: Code, place: Place): void {
    const retained = retain([lang, meta].filter(Boolean).join(" "), "The languages of code blocks are left out.");
    const anchor = { kind: "retained", isOnMark: true, stories: [], retained } as const;
    this.#builder.addText(value, this.#context.styles.text(CODE_BLOCK));
    this.#builder.openAnchor(anchor);
    this.#endParagraph(place, CODE_BLOCK);
    this.#builder.closeAnchor(anchor);
  }

  #addHtml(html: string, place: Place): void {
    const { options, losses, styles } = this.#context;
    const blocks = readHtmlBlock(html, options, losses);
    if (blocks.length > 0) this.#showLabel(place);
    if (blocks[0]?.kind === "table") this.#partFromTable(place);
    addHtmlBlocks(this.#builder, blocks, (format) => styles.adopt(format, place));
    if (blocks.at(-1)?.kind === "table") this.#tableEnd = this.#builder.length;
  }

  #addList({ ordered, start, spread, children }: List, place: Place): void {
    const { styles, losses } = this.#context;
    this.#showLabel(place);
    if (place.level === MAX_LIST_LEVELS) losses.add(`List levels past ${MAX_LIST_LEVELS} become that one.`);
    const level = Math.min(place.level + 1, MAX_LIST_LEVELS);
    const list = styles.list(level, ordered ? (start ?? 1) : undefined);
    const isTight = !spread && !children.some((item) => item.spread);
    if (place.level === 0) {
      let last: Nodes | undefined = children.at(-1);
      while (last?.type === "listItem" || last?.type === "list") last = last.children.at(-1);
      this.#listEnd = last;
    }
    for (const item of children) this.#addItem(item, { ...place, level, item: { list, isTight, isLabelled: false } });
  }

  #addItem({ checked, children }: ListItem, place: Place): void {
    if (typeof checked === "boolean")
      this.#builder.addText(checked ? DONE_TASK : OPEN_TASK, this.#context.styles.text());
    for (const child of children) this.add(child, place);
    this.#showLabel(place);
  }

  /** Rows that follow one another are one table, so an empty paragraph goes between two. */
  #partFromTable(place: Place): void {
    if (this.#tableEnd === this.#builder.length) this.#endParagraph(place);
  }

  #addTable({ align, children: rows }: Table, place: Place): void {
    const { styles, losses } = this.#context;
    const builder = this.#builder;
    this.#showLabel(place);
    this.#partFromTable(place);
    const widths = rows[0].children.map((_, column) => {
      const longest = rows.reduce(
        (most, { children }) => Math.max(most, children[column] ? textOf(children[column]).length : 0),
        0,
      );
      return clamp(longest, NARROWEST, WIDEST) * LETTER_WIDTH + 2 * DEFAULT_ROW.cellMargin;
    });
    const indent = Math.min(indentOf(place), PAGE_WIDTH / 2);
    const scale = Math.min(1, (PAGE_WIDTH - indent) / widths.reduce((a, b) => a + b));
    const cells = widths.map((width) => ({ ...CELL, width: Math.round(width * scale) }));
    const paras = widths.map((_, column) =>
      paraFormats.with(paraFormats.default, {
        alignment: ALIGNMENTS[align?.[column] ?? "left"],
        spaceBefore: SPACING.cell,
        spaceAfter: SPACING.cell,
      }),
    );
    for (const { children } of rows) {
      const isHeader = children === rows[0].children;
      builder.startRow();
      for (const [column, para] of paras.entries()) {
        const content = children[column]?.children ?? [];
        // In a cell that was bold throughout, the words that say so could not be told from the rest.
        const char =
          isHeader && !content.some(hasStrong) ? charFormats.set(styles.text(), "weight", 700) : styles.text();
        this.#inlines.read(content, char);
        builder.endCell(para, char);
      }
      builder.endRow({ ...DEFAULT_ROW, indent, isHeader, cells });
      if (children.slice(cells.length).some(textOf)) losses.add("Cells past those of a table's header are left out.");
    }
    this.#tableEnd = builder.length;
  }
}
