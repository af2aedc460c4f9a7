// The paragraphs and tables of one story as the blocks of a syntax tree.
import type { BlockContent, Code, Heading, ListItem } from "mdast";
import { tomAlignLeft } from "../../constants.js";
import type { Marker } from "../../model/anchor.js";
import { type Block, blocksOf, MarkerReader, type Paragraph, type Table } from "../../model/blocks.js";
import type { Fragment } from "../../model/fragment.js";
import { type ListItem as Label, Numbering } from "../../model/numbering.js";
import { type ParaFormat, paraFormats } from "../../model/para-format.js";
import { DONE_TASK, OPEN_TASK, retainedText } from "../dialect.js";
import {
  BLANK_LOSS,
  type Context,
  dropIfThroughout,
  type Line,
  lineOf,
  withAnchors,
  withBreakTags,
} from "./inlines.js";
import { isNumbered, Nesting } from "./nesting.js";
import { BOLD, CODE, html, ITALIC, isBlank, nestSpans, plain, type Span, textOf } from "./spans.js";
import { tableOf } from "./table.js";

const MAX_HEADING = 6;
const LONGEST_HEADING = 150;
const BREAK = "<br>";

/** Whether a heading reads as a sentence. Contracts use the styles of headings to number and indent their clauses. */
function isClause(spans: readonly Span[]): boolean {
  const text = textOf(spans);
  const isBold = spans.every((span) => span.effects & BOLD || isBlank(span));
  return !isBold && (text.length > LONGEST_HEADING || /(?:[.:;]["”’)]?|[,;] (?:and|or))$/.test(text));
}

/** Takes the box off the text of a task, and says whether it is ticked. */
function takeTask(spans: Span[]): boolean | undefined {
  const text = textOf(spans);
  const box = [OPEN_TASK, DONE_TASK].find((start) => text.startsWith(start) && /^\S/.test(text.slice(start.length)));
  if (!box || spans.slice(0, 1).some(({ content, effects }) => typeof content !== "string" || effects & CODE))
    return undefined;
  for (let rest = box.length; rest > 0 && typeof spans[0].content === "string"; ) {
    const content = spans[0].content.slice(rest);
    rest -= spans[0].content.length;
    spans.splice(0, 1, ...(content ? [{ ...spans[0], content }] : []));
  }
  return box === DONE_TASK;
}

export class StoryWriter {
  readonly #context: Context;
  readonly #fragment: Fragment;
  readonly #markers: MarkerReader;
  readonly #numbering: Numbering;
  readonly #nesting = new Nesting();
  /** The code block that a next paragraph of code would join, and the empty lines that have come since. */
  #code: { readonly node: Code; gap: string } | undefined;
  /** An empty paragraph after a table. The model needs one before another table and at the end; Markdown does not. */
  #spacer: BlockContent | undefined;
  #isAfterTable = false;

  constructor(context: Context, fragment: Fragment) {
    this.#context = context;
    this.#fragment = fragment;
    this.#markers = new MarkerReader(fragment);
    this.#numbering = new Numbering(context.content.definitions?.lists);
  }

  write(): BlockContent[] {
    for (const block of blocksOf(this.#fragment)) this.#add(block);
    return this.#nesting.blocks;
  }

  #add(block: Block): void {
    if (block.kind === "table") this.#addTable(block);
    else {
      if (this.#spacer) this.#nesting.leave().push(this.#spacer);
      this.#spacer = undefined;
      this.#addParagraph(block);
    }
    this.#isAfterTable = block.kind === "table";
  }

  #lineOf(paragraph: Paragraph, isPlain: boolean): Line {
    const { roles, losses } = this.#context;
    losses.tell(
      roles.hasOtherStyle(paragraph.format) && "Named styles, but for headings, quotes and code, are left out.",
    );
    return lineOf(this.#markers.contentOf(paragraph), isPlain ? roles.font : null, this.#context);
  }

  #labelOf(format: ParaFormat): Label | null {
    const label = this.#numbering.next(format);
    return label?.label ? label : null;
  }

  /** The blocks that a paragraph joins, and its item if it starts one. */
  #place(format: ParaFormat, label: Label | null): [BlockContent[], ListItem?] {
    const { roles, losses } = this.#context;
    const quotes = roles.quotesOf(format);
    if (!label) return [this.#nesting.enter(format, quotes)];
    const isOdd = isNumbered(label, format) && label.label !== `${label.number}.`;
    losses.tell(isOdd && "List labels such as (a), iv. and 2.1 become plain numbers.");
    const item = this.#nesting.startItem(format, quotes, label);
    return [item.children as BlockContent[], item];
  }

  #addParagraph(paragraph: Paragraph): void {
    const { roles, losses } = this.#context;
    const { format } = paragraph;
    const label = this.#labelOf(format);
    if (roles.isCode(paragraph) && !paragraph.inlines.some((run) => run.format.object)) {
      this.#addCode(paragraph, label);
      return;
    }
    const depth = roles.headingOf(format);
    const line = this.#lineOf(paragraph, depth === 0);
    const isEmpty = line.spans.length === 0;
    const isRule = line.hasRule || (isEmpty && Boolean(format.borders?.[1] ?? format.borders?.[3]));
    const isHidden = paragraph.markFormat?.hidden && !isRule;
    if (isEmpty && !isRule && (isHidden || (roles.isPaged && !label))) {
      losses.tell(BLANK_LOSS);
      if (this.#code) this.#code.gap += "\n";
      if (line.bookmarks.length > 0) this.#addText(format, null, line);
    } else {
      this.#code = undefined;
      const isSmall = paragraph.inlines.every((run) => run.format.size <= roles.font.size);
      if (depth > 0 && roles.isPaged && (label || isSmall) && isClause(line.spans))
        this.#addClause(format, label, line);
      else if (depth > 0) this.#addHeading(format, label, line, depth);
      else if (!isEmpty || !isRule) this.#addText(format, label, line);
      if (isRule) this.#addRule(format, isEmpty && depth === 0 ? label : null);
      else losses.checkParagraph(format, this.#nesting.isNested);
    }
    for (const box of this.#boxesOf(line)) for (const block of box.write()) this.#nesting.leave().push(block);
  }

  /** Neighbouring paragraphs with the same borders share one box on a page. */
  #addRule(format: ParaFormat, label: Label | null): void {
    const [siblings] = this.#place(format, label);
    const isRepeated = this.#context.roles.isPaged && siblings.at(-1)?.type === "thematicBreak";
    if (!isRepeated) siblings.push({ type: "thematicBreak" });
  }

  #boxesOf({ boxes }: Line): StoryWriter[] {
    const stories = boxes.flatMap((index) => this.#context.content.stories?.get(index) ?? []);
    return stories.map(({ fragment }) => new StoryWriter(this.#context, fragment));
  }

  #addText(format: ParaFormat, label: Label | null, line: Line): void {
    const { roles } = this.#context;
    const [siblings, item] = this.#place(format, label);
    if (item && line.bookmarks.length === 0) item.checked = takeTask(line.spans);
    if (roles.quotesOf(format) > 0 && roles.styleFont(format).italic) dropIfThroughout(line.spans, ITALIC);
    const spans = withBreakTags(withAnchors(line, this.#context), false);
    // An empty line is one break, as in a browser.
    const isLinesOnly =
      line.bookmarks.length === 0 && line.spans.every((span) => isBlank(span) && typeof span.content !== "string");
    const node: BlockContent = {
      type: "paragraph",
      children: nestSpans(isLinesOnly ? [...spans, plain(html(BREAK))] : spans),
    };
    if (spans.length > 0) siblings.push(node);
    else if (item || this.#fragment.text.length === 1) return;
    else if (this.#isAfterTable && !this.#nesting.isNested) this.#spacer = node;
    else siblings.push(node);
  }

  #addClause(format: ParaFormat, label: Label | null, line: Line): void {
    this.#context.losses.tell("Sentences in the style of a heading become paragraphs, with any number as text.");
    if (label) line.spans.unshift(plain(`${isNumbered(label, format) ? label.label : "•"} `));
    this.#addText(paraFormats.set(format, "leftIndent", 0), null, line);
  }

  #addHeading(format: ParaFormat, label: Label | null, line: Line, depth: number): void {
    const { roles, losses, targets } = this.#context;
    const isLabelText =
      label !== null && isNumbered(label, format) && (roles.isPaged || label.label !== `${label.number}.`);
    losses.tell(isLabelText && "The numbers of headings become text.");
    losses.tell(depth > MAX_HEADING && `Headings past level ${MAX_HEADING} become that one.`);
    dropIfThroughout(line.spans, BOLD);
    if (roles.styleFont(format).italic) dropIfThroughout(line.spans, ITALIC);
    const spans = isLabelText ? [plain(`${label.label} `), ...line.spans] : line.spans;
    targets.addHeading(textOf(spans), line.bookmarks);
    // An indent does not put a heading in the item before it.
    const [siblings] = this.#place(
      paraFormats.set(format, "leftIndent", label ? format.leftIndent : 0),
      isLabelText ? null : label,
    );
    const children = nestSpans(withBreakTags(spans, true));
    siblings.push({ type: "heading", depth: Math.min(depth, MAX_HEADING) as Heading["depth"], children });
  }

  /** Paragraphs of code that follow one another are one block, unless each was a block of a Markdown file. */
  #addCode(paragraph: Paragraph, label: Label | null): void {
    const { losses } = this.#context;
    let value = "";
    let info: string | undefined;
    for (const piece of this.#markers.contentOf(paragraph)) {
      if ("anchor" in piece) info ??= infoOf(piece);
      else if (piece.format.hidden) losses.tell("Hidden text is left out.");
      else {
        const { link, italic, weight, strikeThrough } = piece.format;
        losses.tell(Boolean(link || italic || strikeThrough || weight > 400) && "Code blocks keep only their text.");
        losses.checkFont(piece.format, null);
        value += piece.text.replaceAll("\v", "\n");
      }
    }
    const [siblings] = this.#place(paragraph.format, label);
    const open = this.#code?.node === siblings.at(-1) ? this.#code : undefined;
    const node: Code = open?.node ?? { type: "code", value };
    if (open) node.value += `\n${open.gap}${value}`;
    else siblings.push(node);
    if (info) [, node.lang, node.meta] = /^(\S*)\s*(.*)/.exec(info) as string[];
    this.#code = info === undefined ? { node, gap: "" } : undefined;
  }

  #addTable({ rows }: Table): void {
    const { roles, losses } = this.#context;
    this.#spacer = undefined;
    if (roles.isPaged && rows.every(({ cells }) => cells.length === 1)) {
      losses.tell("Tables of one column become paragraphs.");
      this.#nesting.leave();
      for (const { cells } of rows) for (const block of cells[0]) this.#add(block);
      this.#nesting.leave();
      return;
    }
    const table = tableOf(rows, (cell) => withBreakTags(this.#cellSpans(cell), true), losses);
    this.#nesting.leave().push(table);
  }

  /** Blocks as one line, with a break between each two. */
  #cellSpans(blocks: Iterable<Block>): Span[] {
    const { roles, losses } = this.#context;
    const lines: Span[][] = [];
    for (const block of blocks) {
      if (block.kind === "table") {
        losses.tell("Tables within cells become lines of text.");
        for (const { cells } of block.rows)
          lines.push(
            joined(
              cells.map((cell) => this.#cellSpans(cell)).filter((spans) => spans.length > 0),
              " | ",
            ),
          );
        continue;
      }
      const label = this.#labelOf(block.format);
      const line = this.#lineOf(block, true);
      const spans = withAnchors(line, this.#context);
      losses.checkParagraph(paraFormats.set(block.format, "alignment", tomAlignLeft), label !== null);
      losses.tell((label !== null || roles.headingOf(block.format) > 0) && "Lists and headings in cells become text.");
      const shown = label && (isNumbered(label, block.format) ? label.label : "•");
      lines.push(shown ? [plain(`${shown} `), ...spans] : spans);
      for (const box of this.#boxesOf(line)) lines.push(box.#cellSpans(blocksOf(box.#fragment)));
    }
    const kept = roles.isPaged ? lines.filter((spans) => spans.length > 0) : lines;
    losses.tell(kept.length > 1 && "The paragraphs of a cell become lines.");
    return joined(kept, { type: "break" });
  }
}

/** What follows the opening fence of a code block, if a marker keeps that. */
function infoOf({ anchor, isEnd }: Marker): string | undefined {
  return isEnd ? undefined : retainedText(anchor.retained);
}

function joined(parts: readonly Span[][], separator: Span["content"]): Span[] {
  return parts.flatMap((spans, i) => (i > 0 ? [plain(separator), ...spans] : spans));
}
