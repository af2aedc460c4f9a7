// RTF says what a paragraph is, even whether it is in a table, by the state at its end. So a paragraph's content
// waits here until then, and only then goes to the fragment.
import type { CharFormat } from "../../model/char-format.js";
import type { Fragment } from "../../model/fragment.js";
import { FragmentBuilder } from "../../model/fragment-builder.js";
import { DEFAULT_ROW, paraFormats, type RowFormat } from "../../model/para-format.js";
import type { Picture } from "../../model/picture.js";
import { Group } from "./group.js";
import { Numbering } from "./numbering.js";

interface Paragraph {
  readonly contents: (string | Picture)[];
  readonly formats: CharFormat[];
  marker: string;
}

const newParagraph = (): Paragraph => ({ contents: [], formats: [], marker: "" });

export class Body {
  readonly numbering = new Numbering();
  /** The definition in force for the rows at each depth. */
  readonly rows: (RowFormat | undefined)[] = [];
  /** How many pieces of text and pictures have been added. */
  additions = 0;
  /** Whether the next paragraph starts a section on a new page. */
  startsPage = false;
  readonly #builder = new FragmentBuilder();
  #paragraph = newParagraph();
  /** The text that ends the paragraph so far, all in the last of its `formats`. */
  #text = "";
  #format: CharFormat | undefined;
  #lastGroup: Group | undefined;
  /** Paragraphs that claim to be in a table. They are, if a cell ends before an ordinary paragraph does. */
  #undecided: [Paragraph, Group][] = [];
  #outerCells = 0;

  get tableDepth(): number {
    return this.#builder.tableDepth;
  }

  get isParagraphEmpty(): boolean {
    return this.#paragraph.formats.length === 0;
  }

  addText(text: string, group: Group): void {
    this.additions++;
    if (group.char === this.#format) {
      this.#text += text;
      return;
    }
    this.#endRun();
    this.#paragraph.formats.push(group.char);
    this.#format = group.char;
    this.#text = text;
    this.#lastGroup = group;
  }

  addPicture(picture: Picture, group: Group): void {
    this.additions++;
    this.#endRun();
    this.#paragraph.contents.push(picture);
    this.#paragraph.formats.push(group.char);
    this.#lastGroup = group;
  }

  setMarker(marker: string): void {
    this.#paragraph.marker = marker;
  }

  endParagraph(group: Group): void {
    const paragraph = this.#takeParagraph();
    if (group.tableDepth > 0 && this.tableDepth === 0) {
      this.#undecided.push([paragraph, new Group(group.char, group)]);
      return;
    }
    this.#settle(false);
    // Some writers leave \intbl out after a row's first cell.
    const rowGoesOn = this.tableDepth > 0 && this.#outerCells < (this.rows[1]?.cells.length ?? 0);
    this.#emit(paragraph, group, group.tableDepth || +rowGoesOn, false);
  }

  endCell(group: Group, depth: number): void {
    this.#settle(true);
    this.#emit(this.#takeParagraph(), group, depth, true);
    if (depth === 1) this.#outerCells++;
  }

  /** Ends the row at `depth`, if one is open. */
  endRow(group: Group, depth: number): void {
    if (this.tableDepth < depth) return;
    if (this.#paragraph.contents.length > 0 || this.#text.trim()) this.endCell(group, depth);
    else this.#takeParagraph();
    this.#moveToDepth(depth - 1);
  }

  /** `emptyFormat` is for the mark of a document that has no content. */
  finish(emptyFormat: CharFormat): Fragment {
    const group = this.#lastGroup;
    if (group && !this.isParagraphEmpty) {
      group.char = this.#paragraph.formats.at(-1) ?? group.char;
      if (group.tableDepth > 0 && this.tableDepth > 0) this.endCell(group, group.tableDepth);
      else this.endParagraph(group);
    }
    this.#settle(false);
    this.#moveToDepth(0);
    return this.#builder.finish(paraFormats.default, emptyFormat);
  }

  #endRun(): void {
    if (this.#format) this.#paragraph.contents.push(this.#text);
    this.#format = undefined;
    this.#text = "";
  }

  #takeParagraph(): Paragraph {
    this.#endRun();
    const paragraph = this.#paragraph;
    this.#paragraph = newParagraph();
    return paragraph;
  }

  #settle(inTable: boolean): void {
    if (this.#undecided.length === 0) return;
    for (const [paragraph, group] of this.#undecided)
      this.#emit(paragraph, group, inTable ? group.tableDepth : 0, false);
    this.#undecided = [];
  }

  #moveToDepth(depth: number): void {
    if (depth === this.tableDepth) return;
    if (this.tableDepth === 0) this.#outerCells = 0;
    this.numbering.interrupt();
    while (this.tableDepth > depth) this.#builder.endRow(this.rows[this.tableDepth] ?? DEFAULT_ROW);
    while (this.tableDepth < depth) this.#builder.startRow();
  }

  #emit({ contents, formats, marker }: Paragraph, group: Group, depth: number, endsCell: boolean): void {
    const builder = this.#builder;
    this.#moveToDepth(depth);
    for (let i = 0; i < contents.length; i++) {
      const content = contents[i];
      if (typeof content === "string") builder.addText(content, formats[i]);
      else builder.addPicture(content, formats[i]);
    }
    let format = this.numbering.formatOf(group, marker);
    if (this.startsPage) format = paraFormats.set(format, "pageBreakBefore", true);
    this.startsPage = false;
    if (endsCell) builder.endCell(format, group.char);
    else builder.endParagraph(format, group.char);
  }
}
