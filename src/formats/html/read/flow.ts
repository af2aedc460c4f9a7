// The content of the body, a note or a cell, gathered into paragraphs with white space as browsers treat it.
import { tomListNoNumber, tomListNone } from "../../../constants.js";
import type { Anchor } from "../../../model/anchor.js";
import type { Inline } from "../../../model/blocks.js";
import { type CharFormat, charFormats, withoutLink } from "../../../model/char-format.js";
import { OBJECT_TEXT } from "../../../model/characters.js";
import type { InlineObject } from "../../../model/inline-object.js";
import { listProperties } from "../../../model/numbering.js";
import { type Border, type ParaFormat, paraFormats } from "../../../model/para-format.js";
import { ListStarts } from "../../markup/list-starts.js";
import { roundWithin } from "../../markup/values.js";
import { parseLength } from "../css/values.js";
import { DEFAULT_HANGING } from "../dialect.js";
import type { Boundary, DraftBlock, DraftRow } from "./blocks.js";
import { withBorder } from "./borders.js";
import type { Element } from "./elements.js";
import type { Item } from "./lists.js";
import { breaksPage } from "./paragraph.js";

const ONE_POINT = 20;
/** Indexes in `Borders`. */
const [TOP, BOTTOM] = [1, 3];

function spaceOf({ css, char }: Element, property: string): number {
  return Math.max(0, parseLength(css.get(property), char.size) ?? 0);
}

/** `format` as a paragraph of a list item, whose first paragraph alone shows the label. */
function inItem(format: ParaFormat, { listType, level, listTab, hanging, list, isLabelled }: Item): ParaFormat {
  let item = paraFormats.set(format, "listType", isLabelled ? (listType & 0xffff) | tomListNoNumber : listType);
  item = paraFormats.set(paraFormats.set(item, "listLevelIndex", level), "listTab", listTab);
  if (!isLabelled && list) item = paraFormats.with(item, listProperties(list, level));
  if (!isLabelled && hanging) item = paraFormats.set(item, "firstLineIndent", -hanging);
  // The writer makes room for a label that does not hang.
  return hanging === 0 ? paraFormats.set(item, "leftIndent", roundWithin(item.leftIndent - DEFAULT_HANGING)) : item;
}

export class Flow {
  readonly blocks: DraftBlock[] = [];
  /** How many units of text it has had. */
  length = 0;
  /** The innermost open list item. */
  item: Item | undefined = undefined;
  /** The format of the open paragraph's mark, if the page gives one. */
  markFormat: CharFormat | undefined = undefined;
  readonly #inlines: Inline[] = [];
  #boundaries: Boundary[] | undefined;
  /** The format of a collapsed space that counts only if more follows on its line. */
  #space: CharFormat | undefined;
  /** Whether that space is more than the end of a line of markup. */
  #isSpaceMeant = false;
  #isAtLineStart = true;
  /** Whether nothing has come since the start of pasted text, which goes on from other text. */
  #isAtEdge = false;
  /** The innermost open block. */
  #block: Element;
  readonly #listStarts: ListStarts;
  /** What is waiting for the next paragraph. Margins collapse with the last paragraph's; `#spaceBefore` does not. */
  #marginBefore = 0;
  #spaceBefore = 0;
  #borderBefore: Border | undefined;
  #breaksPage = false;

  constructor(block: Element, listStarts = new ListStarts()) {
    this.#listStarts = listStarts;
    this.#block = block;
  }

  addText(text: string, parent: Element): void {
    const { char, whiteSpace } = parent;
    if (whiteSpace.startsWith("pre") || whiteSpace === "break-spaces") {
      if (whiteSpace !== "pre-line") return void this.addVerbatim(text.replaceAll("\n", "\v"), char);
      text.split("\n").forEach((line, i) => {
        if (i > 0) this.addBreak("\v", char);
        this.#addCollapsed(line, parent);
      });
    } else this.#addCollapsed(text, parent);
  }

  addVerbatim(text: string, format: CharFormat): void {
    if (!text) return;
    if (this.#space) this.#inlines.push({ text: " ", format: this.#space });
    this.#inlines.push({ text: this.#isAtEdge ? text.replace(/^\xa0/, " ") : text, format });
    this.#space = undefined;
    this.#isAtEdge = false;
    this.length += text.length;
    this.#isAtLineStart = text.endsWith("\v");
  }

  addBreak(text: "\v" | "\f", format: CharFormat): void {
    this.#space = undefined;
    this.addVerbatim(text, format);
    this.#isAtLineStart = true;
  }

  /** Keeps what comes next from touching the last word. */
  addGap(format: CharFormat): void {
    if (this.#isAtLineStart || this.#space || /\s$/.test(this.#inlines.at(-1)?.text.at(-1) ?? "")) return;
    this.#space = format;
    this.#isSpaceMeant = false;
  }

  /** Makes the open line count even if it stays empty, and adds nothing to it. */
  keepLine(format: CharFormat): void {
    // A block's last line break is dropped.
    if (this.#isAtLineStart) this.addBreak("\v", format);
  }

  addObject(object: InlineObject, format: CharFormat): void {
    this.addVerbatim(OBJECT_TEXT, charFormats.set(format, "object", object));
  }

  /** Starts or ends an anchor here. */
  addBoundary(anchor: Anchor, isEnd: boolean): void {
    this.#boundaries ??= [];
    this.#boundaries.push({ at: this.#inlines.length + Number(Boolean(this.#space)), anchor, isEnd });
  }

  /** Ends an anchor after the last content, and so not in a paragraph that has none yet. */
  closeAnchor(anchor: Anchor): void {
    const last = this.blocks.at(-1);
    if (this.#inlines.length > 0 || this.#boundaries || last?.kind !== "paragraph")
      return void this.addBoundary(anchor, true);
    last.boundaries ??= [];
    last.boundaries.push({ at: Infinity, anchor, isEnd: true });
  }

  addTable(rows: readonly DraftRow[]): void {
    this.endParagraph();
    this.blocks.push({ kind: "table", rows, boundaries: this.#boundaries });
    this.#listStarts.interrupt();
    this.#marginBefore = this.#spaceBefore = 0;
    this.#boundaries = this.#borderBefore = undefined;
  }

  /** Marks the start of pasted text. A space there counts, and a no-break space only stands for one. */
  openEdge(): void {
    if (this.length > 0) return;
    this.#space = undefined;
    this.#isAtEdge = true;
  }

  /** Marks the end of pasted text, where the same holds. */
  closeEdge(): void {
    const last = this.#inlines.at(-1);
    if (this.#space && this.#isSpaceMeant) this.#inlines.push({ text: " ", format: this.#space });
    // The line that a last break starts is the one that the text is pasted into.
    else if (last?.text.endsWith("\v") && this.#inlines.length > 1 && this.#block.name === "body")
      this.#inlines.push({ text: "", format: last.format });
    else if (last?.text.endsWith("\xa0"))
      this.#inlines[this.#inlines.length - 1] = { text: `${last.text.slice(0, -1)} `, format: last.format };
    this.#space = undefined;
  }

  /** Starts a block, and returns the function that ends it. */
  openBlock(block: Element): () => void {
    this.endParagraph();
    const outer = this.#block;
    const before = this.blocks.at(-1);
    const [top, bottom] = [block.borders[TOP], block.borders[BOTTOM]];
    const length = (property: string) => spaceOf(block, property);
    this.#block = block;
    // Word processors write their spacing inline, and mean it as it stands.
    if (block.hasOwnTopMargin) this.#spaceBefore = Math.max(this.#spaceBefore, length("margin-top"));
    else this.#marginBefore = Math.max(this.#marginBefore, length("margin-top"));
    if (top) this.#borderBefore = top;
    else this.#spaceBefore += length("padding-top");
    this.#breaksPage ||= breaksPage(block.css.get("break-before"));
    return () => {
      this.endParagraph();
      this.#block = outer;
      this.#spaceBefore = this.#marginBefore = 0;
      if (top) this.#borderBefore = undefined;
      this.#breaksPage ||= breaksPage(block.css.get("break-after"));
      const last = this.blocks.at(-1);
      if (last !== before && last?.kind === "paragraph") last.format = withBorder(last.format, BOTTOM, bottom);
      this.#addSpaceAfter(bottom ? 0 : length("padding-bottom"), length("margin-bottom"));
    };
  }

  /** Ends a cell. Its padding above and below becomes the spacing of its paragraphs. */
  endCell(): void {
    this.endParagraph();
    const lastKind = this.blocks.at(-1)?.kind;
    // A cell must end with a paragraph. After a table the page shows none, so it takes next to no height.
    if (lastKind === "table") this.markFormat = charFormats.set(this.#block.char, "size", ONE_POINT);
    if (lastKind !== "paragraph") this.endParagraph(true);
    this.finish();
    const [first] = this.blocks;
    const above = spaceOf(this.#block, "padding-top");
    if (above && first.kind === "paragraph")
      first.format = paraFormats.set(first.format, "spaceBefore", roundWithin(first.format.spaceBefore + above));
    this.#addSpaceAfter(spaceOf(this.#block, "padding-bottom"), 0);
  }

  /** Ends the last paragraph, and puts the anchors that follow it at its end. */
  finish(): void {
    this.endParagraph();
    const last = this.blocks.at(-1);
    if (!this.#boundaries) return;
    if (last?.kind !== "paragraph") return void this.endParagraph(true);
    last.boundaries = [...(last.boundaries ?? []), ...this.#boundaries.map((one) => ({ ...one, at: Infinity }))];
    this.#boundaries = undefined;
  }

  /** Gives the body its style, which is known only once its tag has been seen. */
  setRoot(root: Element): void {
    if (this.#block.name === root.name) this.#block = root;
  }

  /** Ends the open paragraph. One with no content is dropped, unless it is `kept`. */
  endParagraph(kept = false): void {
    const inlines = this.#inlines;
    const last = inlines.at(-1);
    if (last || kept) {
      // A block's last line break starts no line.
      if (last?.text.endsWith("\v"))
        inlines[inlines.length - 1] = { text: last.text.slice(0, -1), format: last.format };
      const isUniform = last && !last.format.object && inlines.every(({ format }) => format === last.format);
      const markFormat = withoutLink(this.markFormat ?? (isUniform ? last.format : this.#block.char));
      const format = this.#takeFormat();
      this.blocks.push({
        kind: "paragraph",
        format,
        inlines: inlines.slice(),
        boundaries: this.#boundaries,
        markFormat,
      });
      inlines.length = 0;
      this.#boundaries = undefined;
    }
    this.#space = this.markFormat = undefined;
    this.#isAtLineStart = true;
    this.#isAtEdge = false;
  }

  #addSpaceAfter(padding: number, margin: number): void {
    const last = this.blocks.at(-1);
    if (last?.kind !== "paragraph") return;
    const space = roundWithin(Math.max(last.format.spaceAfter + padding, margin));
    last.format = paraFormats.set(last.format, "spaceAfter", space);
  }

  #addCollapsed(text: string, { char, isBlock }: Element): void {
    const collapsed = text.replace(/[\t\n\f\r][ \t\n\f\r]*| [ \t\n\f\r]+/g, " ");
    const start = Number(collapsed[0] === " ");
    const end = collapsed.length - Number(collapsed.length > start && collapsed.endsWith(" "));
    if (start && !this.#space) {
      this.#isSpaceMeant = !isBlock || !/^[ \t]*\n/.test(text);
      if (this.#isAtEdge ? this.#isSpaceMeant : !this.#isAtLineStart) this.#space = char;
    }
    this.addVerbatim(collapsed.slice(start, end), char);
    if (end === collapsed.length) return;
    this.#space = char;
    this.#isSpaceMeant = !isBlock || !text.includes("\n", text.trimEnd().length);
  }

  #takeFormat(): ParaFormat {
    const previous = this.blocks.at(-1);
    const absorbed = previous ? (previous.kind === "paragraph" ? previous.format.spaceAfter : 0) : Infinity;
    const spaceBefore = roundWithin(Math.max(this.#spaceBefore, this.#marginBefore - absorbed));
    let format = withBorder(paraFormats.set(this.#block.para, "spaceBefore", spaceBefore), TOP, this.#borderBefore);
    if (this.#breaksPage) format = paraFormats.set(format, "pageBreakBefore", true);
    this.#marginBefore = this.#spaceBefore = 0;
    this.#borderBefore = undefined;
    this.#breaksPage = false;
    const { item } = this;
    const number = item?.isLabelled ? undefined : item?.number;
    if (item && item.listType !== tomListNone) {
      format = inItem(format, item);
      if (number !== undefined && !item.list && this.#listStarts.runsOn(format, number))
        format = paraFormats.with(format, listProperties(item.defineList(), item.level));
      item.isLabelled = true;
    }
    // Text may not enter the margin. A bare Word fragment hangs its labels in a margin that its style sheet gave.
    if (format.firstLineIndent < -Math.max(0, format.leftIndent)) {
      format = item
        ? paraFormats.set(format, "leftIndent", roundWithin((item.hanging ? -1 : -2) * format.firstLineIndent))
        : paraFormats.set(format, "firstLineIndent", roundWithin(-Math.max(0, format.leftIndent)));
    }
    return this.#listStarts.next(format, number);
  }
}
