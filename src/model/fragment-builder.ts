import { TomError } from "../error.js";
import type { Anchor, Marker } from "./anchor.js";
import { type CharFormat, charFormats, withoutLink } from "./char-format.js";
import { CELL_END_TEXT, hardMarkPattern, OBJECT_TEXT, ROW_END_TEXT, ROW_START_TEXT } from "./characters.js";
import { appendRun, appendRuns, emptyRuns, type Fragment, type Runs, withMarkers } from "./fragment.js";
import type { InlineObject } from "./inline-object.js";
import {
  DEFAULT_CELL,
  DEFAULT_ROW,
  delimiterFormat,
  MAX_CELLS,
  MAX_TABLE_DEPTH,
  type ParaFormat,
  paraFormats,
  placedAt,
  type RowFormat,
  rowWith,
  sameContent,
} from "./para-format.js";

const HARD_MARK = new RegExp(hardMarkPattern().source);
const PIECES_PER_JOIN = 4096;
/** Joining a piece this long would only copy it. */
const LONG_PIECE = 4096;

/** A row's format may be known only at its end, so its paragraphs wait here until then. */
interface OpenRow {
  paras: Runs<ParaFormat>;
  cellCount: number;
  /** Whether anything has been added since the row's start or its last cell mark. */
  cellIsOpen: boolean;
}

/**
 * Assembles a fragment from content in reading order. In whatever order it is called, the result is well formed:
 * it closes open paragraphs, cells and rows itself. Past the limits on tables it throws `STG_E_DOCFILETOOLARGE`.
 */
export class FragmentBuilder {
  #text = "";
  /** The text after `#text`. Joining it in batches frees the pieces, and the source that they are slices of. */
  #pieces: string[] = [];
  #length = 0;
  readonly #chars = emptyRuns<CharFormat>();
  readonly #paras = emptyRuns<ParaFormat>();
  readonly #rows: OpenRow[] = [];
  readonly #markers: Marker[] = [];
  readonly #openAnchors = new Set<Anchor>();
  #paragraphStart = 0;
  #endsWithRow = false;
  #lastChar = charFormats.default;
  /** The delimiters of the last row at each depth. Most rows are like the one before, and interning a row is slow. */
  readonly #delimiters: [start: ParaFormat, end: ParaFormat][] = [];

  /** How many rows are open. */
  get tableDepth(): number {
    return this.#rows.length;
  }

  /** The units added since the last paragraph ended. */
  get paragraphLength(): number {
    return this.#length - this.#paragraphStart;
  }

  /** The units added so far. */
  get length(): number {
    return this.#length;
  }

  /** Adds text to the current paragraph. A paragraph mark in it becomes a line break. */
  addText(text: string, format: CharFormat): void {
    this.#append(HARD_MARK.test(text) ? text.replace(hardMarkPattern(), "\v") : text, format);
    this.#lastChar = format;
  }

  /** Adds text in several formats, which `chars` cover exactly. It must hold no paragraph mark. */
  addRuns(text: string, chars: Runs<CharFormat>): void {
    this.#addPiece(text);
    for (let i = 0; i < chars.lengths.length; i++) appendRun(this.#chars, chars.lengths[i], chars.formats[i]);
  }

  /** Adds whole paragraphs at once, between two paragraphs and outside any row. */
  addParagraphs({ text, chars, paras }: Fragment): void {
    this.addRuns(text, chars);
    appendRuns(this.#paras, paras);
    this.#paragraphStart = this.#length;
    this.#endsWithRow = false;
  }

  addObject(object: InlineObject, format: CharFormat): void {
    this.#append(OBJECT_TEXT, charFormats.set(format, "object", object));
  }

  /** Starts an anchor here. One that is never closed ends before the final mark. */
  openAnchor(anchor: Anchor): void {
    this.#openAnchors.add(anchor);
    this.#markers.push({ cp: this.#length, isEnd: false, anchor });
  }

  /** Ends an anchor here, if it is open. */
  closeAnchor(anchor: Anchor): void {
    if (this.#openAnchors.delete(anchor)) this.#markers.push({ cp: this.#length, isEnd: true, anchor });
  }

  /** Ends the current paragraph. The mark's format defaults to that of the last text. */
  endParagraph(format: ParaFormat, markFormat: CharFormat = this.#lastChar): void {
    this.#closeParagraph("\r", placedAt(format, "text", this.tableDepth), markFormat);
  }

  /** Starts a row: a nested one if a row is open. */
  startRow(): void {
    if (this.tableDepth === MAX_TABLE_DEPTH) throw tooLarge(`tables nest more than ${MAX_TABLE_DEPTH} deep`);
    if (this.paragraphLength > 0) this.endParagraph(paraFormats.default);
    this.#append(ROW_START_TEXT, charFormats.default);
    this.#paragraphStart = this.#length;
    this.#rows.push({ paras: emptyRuns(), cellCount: 0, cellIsOpen: false });
  }

  /** Ends the current paragraph as the last of its cell. Outside a row it starts one. */
  endCell(format: ParaFormat, markFormat: CharFormat = this.#lastChar): void {
    if (this.tableDepth === 0) this.startRow();
    const row = this.#rows[this.tableDepth - 1];
    if (row.cellCount === MAX_CELLS) throw tooLarge(`a table row has more than ${MAX_CELLS} cells`);
    this.#closeParagraph(CELL_END_TEXT, placedAt(format, "cellEnd", this.tableDepth), markFormat);
    row.cellCount++;
    row.cellIsOpen = false;
  }

  /** Ends the innermost row, if any. `format.cells` is cut or padded to the cells that the row has. */
  endRow(format: RowFormat): void {
    const depth = this.tableDepth;
    if (depth === 0) return;
    const row = this.#rows[depth - 1];
    if (row.cellIsOpen || row.cellCount === 0 || this.paragraphLength > 0) this.endCell(paraFormats.default);
    const cells = format.cells.slice(0, row.cellCount);
    while (cells.length < row.cellCount) cells.push(DEFAULT_CELL);
    this.#rows.pop();
    const whole = rowWith(format, { cells });
    if (!sameContent(this.#delimiters[depth]?.[0].row, whole)) {
      this.#delimiters[depth] = [delimiterFormat("rowStart", whole, depth), delimiterFormat("rowEnd", whole, depth)];
    }
    const [start, end] = this.#delimiters[depth];
    this.#addParaRun(ROW_START_TEXT.length, start);
    appendRuns(this.#rows.at(-1)?.paras ?? this.#paras, row.paras);
    this.#closeParagraph(ROW_END_TEXT, end, charFormats.default);
    this.#endsWithRow = true;
  }

  /**
   * The whole document. If the content does not end with a paragraph's mark, one is added, with `lastFormat`;
   * otherwise that mark is the story's final one.
   */
  finish(lastFormat: ParaFormat = paraFormats.default, markFormat: CharFormat = this.#lastChar): Fragment {
    while (this.tableDepth > 0) this.endRow(DEFAULT_ROW);
    if (this.paragraphLength > 0 || this.#endsWithRow || this.length === 0) this.endParagraph(lastFormat, markFormat);
    const cp = Math.max(this.#length - 1, this.#markers.at(-1)?.cp ?? 0);
    for (const anchor of [...this.#openAnchors].reverse()) this.#markers.push({ cp, isEnd: true, anchor });
    const text = this.#text + this.#pieces.join("");
    return withMarkers({ text, chars: this.#chars, paras: this.#paras }, this.#markers);
  }

  #addPiece(text: string): void {
    this.#length += text.length;
    const isLong = text.length >= LONG_PIECE;
    if (!isLong && this.#pieces.push(text) < PIECES_PER_JOIN) return;
    this.#text += this.#pieces.join("") + (isLong ? text : "");
    this.#pieces = [];
  }

  #append(text: string, format: CharFormat): void {
    this.#addPiece(text);
    appendRun(this.#chars, text.length, format);
  }

  #closeParagraph(mark: string, format: ParaFormat, markFormat: CharFormat): void {
    this.#append(mark, withoutLink(markFormat));
    this.#addParaRun(this.paragraphLength, format);
    this.#paragraphStart = this.#length;
    this.#endsWithRow = false;
  }

  #addParaRun(length: number, format: ParaFormat): void {
    const row = this.#rows.at(-1);
    if (row) row.cellIsOpen = true;
    appendRun(row?.paras ?? this.#paras, length, format);
  }
}

function tooLarge(reason: string): TomError {
  return new TomError("STG_E_DOCFILETOOLARGE", reason);
}
