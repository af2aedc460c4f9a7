// Fills a column, a cell or a note with paragraphs and rows, and chooses where it ends.

import { CR, FF } from "../../model/characters.js";
import { AUTO_SPACE, IMPLIED_PARAGRAPH, type ParaFormat } from "../../model/para-format.js";
import type { Span } from "../../model/span.js";
import { rowAt } from "../../story/tables.js";
import type { LineSlot } from "../flow.js";
import { TWIPS_PER_PIXEL } from "../fonts.js";
import { leadsWithBreak, opensAt, paraFormatAt, runIndexAt } from "../passage.js";
import { shapeLine } from "../pieces.js";
import { snap } from "../styles.js";
import {
  type Bounds,
  boundsIn,
  Content,
  type Cursor,
  cursorAt,
  EPSILON,
  type Filled,
  type Note,
  type PlacedFloat,
  type Text,
} from "./content.js";
import type { FillRules } from "./fill-rules.js";
import { followsLine, isObstacle, MOST_OBSTACLES, placeFloat } from "./floats.js";
import { frameAt, setFrame } from "./frames.js";
import { batchEnd, endsParagraph, nextLines } from "./lines.js";
import { RowSetter } from "./rows.js";
import { followsTable, openTable, placeOfTable, TABLE_OVERLAP, topBelowFloats } from "./table-starts.js";

/** A place where the column could end, with how much of the content comes before it. */
interface Break {
  readonly next: Cursor;
  readonly breaksRule: boolean;
  readonly bottom: number;
  readonly slots: number;
  readonly turned: number;
  readonly frames: number;
  readonly notes: number;
}

/** Header rows that would take more of a column than this are not repeated. */
const MOST_HEADER_SHARE = 0.6;
/** A long floating table that is placed at most this far above the end of the text goes on from there, and not on a new page. */
const TABLE_REACH = 96;
/** A float that is anchored further down a paragraph than this many units is placed when the text gets nearer. */
const FLOAT_REACH = 4096;
const NO_NOTES: readonly Note[] = [];

function isAutomatic({ hasAutoSpacing }: ParaFormat, space: number): boolean {
  return space === AUTO_SPACE && hasAutoSpacing;
}

class Column {
  readonly #text: Text;
  readonly #bounds: Bounds;
  readonly #rules: FillRules;
  readonly #end: number;
  readonly #content: Content;
  readonly #obstacles: PlacedFloat[];
  #cursor: Cursor;
  /** Where the next thing goes, and the part of that which is the space after a paragraph. */
  #y = Number.NaN;
  #spaceAfter = Number.NaN;
  /** The last paragraph, if that space is automatic. */
  #automaticAfter: ParaFormat | null = null;
  /** The bottom of the last line or row. */
  #bottom = Number.NaN;
  #isEmpty = true;
  /** Whether a break before the next paragraph or row would break a keep rule. */
  #keepsNext = false;
  /** The last break that keeps the rules, or else the last one. */
  #best: Break | null = null;
  /** The floats that are anchored before this have been placed. */
  #floatsEnd = 0;

  constructor(text: Text, cursor: Cursor, end: number, bounds: Bounds, rules: FillRules) {
    this.#text = text;
    this.#cursor = cursor;
    this.#end = end;
    this.#bounds = bounds;
    // One shape for all, since they are read for every line.
    const { mustAdvance, dropsSpace, isFrame, body, footnoteAt, onRead } = rules;
    this.#rules = { mustAdvance, dropsSpace, isFrame, body, footnoteAt, onRead };
    this.#content = new Content(text.source);
    this.#obstacles = bounds.obstacles.slice();
    this.#y = this.#bottom = bounds.top;
    this.#spaceAfter = 0;
  }

  fill(): Filled {
    const { header, cp } = this.#cursor;
    if (header && cp >= header.end) this.#repeatHeader(header);
    while (this.#cursor.cp < this.#end) {
      const format = paraFormatAt(this.#text.source, this.#cursor.cp);
      if (this.#cursor.cp >= this.#deferredAnchor && !this.#isEmpty) {
        this.#offer(this.#keepsNext);
        return this.#endAtBest();
      }
      if ((format.frame || format.row) && this.#addFrame(format)) continue;
      const ended = format.tableDepth > this.#bounds.depth ? this.#addRows(format) : this.#addLines(format);
      if (ended) return ended;
    }
    if (this.#automaticAfter && this.#bounds.depth > 0) this.#y -= this.#spaceAfter;
    return { content: this.#content, bottom: this.#y, spaceAfter: this.#spaceAfter, next: null };
  }

  get #isForced(): boolean {
    return this.#isEmpty && this.#rules.mustAdvance;
  }

  get #deferredAnchor(): number {
    return this.#rules.body?.deferredAnchor ?? Infinity;
  }

  /** Notes that the column could end at the cursor. */
  #offer(breaksRule: boolean): void {
    if (this.#isForced || (breaksRule && this.#best?.breaksRule === false)) return;
    const { slots, turned, frames, notes } = this.#content;
    this.#best = {
      next: this.#cursor,
      breaksRule,
      bottom: this.#bottom,
      slots: slots.length,
      turned: turned.length,
      frames: frames.length,
      notes: notes.length,
    };
  }

  #endAt(next: Cursor, bottom: number, endsPage = false): Filled {
    const content = this.#content;
    if (next.cp >= this.#end) return { content, bottom, next: null, endsPage };
    content.cutBoxes(bottom);
    if (next.cells) return { content, bottom, next, endsPage };
    const paragraphStart = (cp: number) => this.#text.source.story.text.paragraphStart(cp, true);
    for (const float of content.floats) {
      if (float.cp >= next.cp && paragraphStart(float.cp) < next.cp && isObstacle(float))
        this.#rules.body?.onStranded(float);
    }
    content.floats = content.floats.filter(({ cp }) => cp < next.cp);
    return { content, bottom, next, endsPage };
  }

  #endAtBest(): Filled {
    const best = this.#best as Break;
    for (const list of ["slots", "turned", "frames", "notes"] as const) this.#content[list].length = best[list];
    return this.#endAt(best.next, best.bottom);
  }

  #breaksBefore({ pageBreakBefore }: ParaFormat): boolean {
    const { body } = this.#rules;
    return pageBreakBefore && body !== undefined && !(this.#isEmpty && body.isPageTop);
  }

  #addFloat(float: PlacedFloat): void {
    // One that an earlier try at this page placed stays where it is, so that floats cannot chase each other.
    const kept = this.#bounds.obstacles.find(({ object, cp }) => object === float.object && cp === float.cp);
    this.#content.floats.push(kept ?? float);
    if (!kept && isObstacle(float) && this.#obstacles.length < MOST_OBSTACLES) this.#obstacles.push(float);
  }

  /** Sets the frame or the floating table at the cursor. False if there is none, or it must go in the flow. */
  #addFrame(format: ParaFormat): boolean {
    const { source } = this.#text;
    const { cp, cells } = this.#cursor;
    const { footnoteAt, isFrame, onRead } = this.#rules;
    if (isFrame || cells || this.#bounds.depth > 0 || !source.options.page?.hasMargins) return false;
    const frame = frameAt(source, cp, format, this.#end);
    if (!frame) return false;
    onRead?.(frame.end);
    const rules = { mustAdvance: false, isFrame: true, footnoteAt };
    const set = setFrame(frame, cp, this.#bounds, this.#y, (bounds) =>
      fill(this.#text, cursorAt(cp), frame.end, bounds, rules),
    );
    if (!set) return false;
    this.#offer(this.#keepsNext);
    this.#addNotes(set.content.notes.splice(0));
    this.#content.frames.push(set.content);
    this.#addFloat(set.float);
    this.#cursor = cursorAt(frame.end);
    this.#keepsNext = true;
    return true;
  }

  /** Places the floats of a paragraph. False if one that text goes round has no room below the paragraph's top. */
  #addParagraphFloats(start: number, end: number): boolean {
    const { chars } = this.#text.source.story;
    const { left, bottom, paper } = this.#bounds;
    let fits = true;
    for (let cp = Math.max(start, this.#floatsEnd); cp < end; ) {
      const { object, hidden } = chars.at(cp);
      const next = object ? cp + 1 : chars.runEnd;
      if (object?.position && !hidden && !followsLine(object.position)) {
        const float = placeFloat(object, cp, this.#bounds, left, this.#y);
        const isPushedUp = float.bottom >= paper.bottom && float.top < this.#y;
        if (isObstacle(float) && object.position.verticalFrom === "paragraph" && isPushedUp && bottom < Infinity)
          fits = false;
        this.#addFloat(float);
      }
      cp = next;
    }
    this.#floatsEnd = Math.max(this.#floatsEnd, end);
    return fits;
  }

  /** Places the floats that follow a line, and returns its footnotes. */
  #objectsOf(slot: LineSlot, paragraphTop: number): readonly Note[] {
    const { passage, from, to, origin } = slot;
    const notes: Note[] = [];
    for (let at = from, index = runIndexAt(passage, from); at < to; at = passage.runs[index++].end) {
      const { object, hidden } = passage.runs[index].style.format;
      if (!object || hidden) continue;
      const note = this.#rules.footnoteAt?.(object, origin + at);
      if (note) notes.push(note);
      if (!object.position || !followsLine(object.position)) continue;
      const piece = shapeLine(this.#text.source.measurer, slot).pieces.find(({ format }) => format.object === object);
      const y = object.position.verticalFrom === "line" ? slot.top : paragraphTop;
      this.#addFloat(placeFloat(object, origin + at, this.#bounds, piece?.x ?? this.#bounds.left, y));
    }
    return notes;
  }

  /** Where the paragraph at the cursor starts, if its whole space before is counted from there. */
  #topOf(format: ParaFormat): number {
    const before = snap(format.spaceBefore / TWIPS_PER_PIXEL);
    const isAuto = isAutomatic(format, format.spaceBefore);
    const isOutermost = this.#bounds.depth > 0 || this.#cursor.cp === 0;
    if (this.#isEmpty && (this.#rules.dropsSpace || (isAuto && isOutermost))) return this.#y - before;
    if (isAuto && format.listId > 0 && this.#automaticAfter?.listId === format.listId)
      return this.#y - before - this.#spaceAfter;
    const { collapsesSpacing } = this.#text.source.story.document.definitions;
    return collapsesSpacing ? this.#y - Math.min(before, this.#spaceAfter) : this.#y;
  }

  #obstaclesAhead(): PlacedFloat[] {
    return this.#obstacles.filter(({ bottom }) => bottom > this.#y - TABLE_OVERLAP);
  }

  #addLines(format: ParaFormat): Filled | null {
    const text = this.#text;
    const { story, options } = text.source;
    const { body } = this.#rules;
    const start = this.#cursor.cp;
    const paragraphStart = story.text.paragraphStart(start, true);
    if (body && start === paragraphStart && leadsWithBreak(text.source, start))
      return this.#endAt(cursorAt(start + 1), this.#bottom, true);
    const opens = opensAt(text.source, paragraphStart, start);
    // A paragraph that is only a section's break, a cell's mark after a table, or a last mark that the file lacks,
    // starts no page and takes no height.
    const isLastMark = start === paragraphStart && start === this.#end - 1 && !this.#isEmpty;
    const isBareMark =
      isLastMark &&
      (body?.endsSection ||
        ((this.#bounds.depth > 0 || format.retained === IMPLIED_PARAGRAPH) && followsTable(text.source, start)));
    const paragraphEnd = story.text.paragraphEnd(start, true);
    const paragraphTop = this.#y;
    const hasRoom = this.#addParagraphFloats(start, Math.min(paragraphEnd, start + FLOAT_REACH, this.#deferredAnchor));
    const obstacles = this.#obstacles.length > 0 ? this.#obstaclesAhead() : this.#obstacles;
    const lastEnd = body?.endsSection ? this.#end - 1 : this.#end;
    const end = obstacles.length > 0 ? paragraphEnd : batchEnd(text, start, lastEnd);
    const top = opens ? this.#topOf(format) : this.#y;
    let lines = nextLines(text, start, end, this.#bounds, top, obstacles);
    if (this.#isForced && obstacles.length > 0 && lines.slots[0].top + lines.slots[0].height > this.#bounds.bottom) {
      // The floats leave no room for the line that has to be set, so it ignores them.
      this.#obstacles.length = 0;
      lines = nextLines(text, start, end, this.#bounds, top, []);
    }
    this.#rules.onRead?.(lines.slots[0].origin + lines.slots[0].passage.text.length);
    if (lines.boxes.length > 0) this.#content.addBoxes(lines.boxes);
    let showsAny = false;
    for (let index = 0; index < lines.slots.length; index++) {
      const slot = lines.slots[index];
      if (slot.height > 0 && !isBareMark) {
        if (slot.isFirst && this.#breaksBefore(format)) return this.#endAt(this.#cursor, this.#bottom, true);
        const isWidow = format.widowControl && endsParagraph(slot);
        this.#offer(this.#keepsNext || (!slot.isFirst && !this.#isEmpty && isWidow));
        if ((!hasRoom || slot.end > this.#deferredAnchor) && !this.#isForced) return this.#endAtBest();
      }
      // A line that must be set keeps its floats, even those that were to wait or were too far to see.
      if (slot.end > this.#floatsEnd && slot.end <= paragraphEnd) this.#addParagraphFloats(start, slot.end);
      const notes = slot.passage.isEven ? NO_NOTES : this.#objectsOf(slot, paragraphTop);
      // Word lets the extra space below a page's last line reach into the margin.
      const height = body && options.page?.hasMargins ? Math.min(slot.height, slot.drop + slot.below) : slot.height;
      const needed = slot.top + height + slot.trail + (body?.notes.heightWith(notes) ?? 0);
      if (needed > this.#bounds.bottom + EPSILON && slot.height > 0 && !this.#isForced && !isBareMark)
        return this.#endAtBest();
      this.#content.slots.push(slot);
      if (notes.length > 0) this.#addNotes(notes);
      this.#cursor = cursorAt(slot.end);
      if (slot.height === 0) continue;
      showsAny = true;
      this.#isEmpty = false;
      this.#bottom = slot.top + slot.height + slot.trail;
      const keepsLine = format.keepTogether || (format.widowControl && slot.isFirst);
      this.#keepsNext = endsParagraph(slot) ? format.keepWithNext && body !== undefined : keepsLine;
      const broken = body && slot.flags !== 0 && this.#endAtBreak(slot);
      if (broken) return broken;
    }
    if (isBareMark && options.page?.hasMargins) return null;
    this.#y = showsAny ? lines.bottom : paragraphTop;
    this.#automaticAfter = isAutomatic(format, format.spaceAfter) ? format : null;
    if (showsAny) this.#spaceAfter = Math.max(0, lines.bottom - this.#bottom);
    return null;
  }

  /** Ends the column if a line ends with a page break or a column break. */
  #endAtBreak({ passage, to, end }: LineSlot): Filled | null {
    const { format } = passage.runs[runIndexAt(passage, to - 1)].style;
    const isPageBreak = passage.text.charCodeAt(to - 1) === FF;
    const isColumnBreak = format.variant === "columnBreak" && passage.text[to - 1] === "\v";
    if (format.hidden || !(isPageBreak || isColumnBreak)) return null;
    const { story, options } = this.#text.source;
    // As in Word, a mark right after a page break stays with it.
    const takesMark =
      isPageBreak && options.page?.hasMargins && story.text.unitAt(end) === CR && end + 1 < story.length;
    return this.#endAt(cursorAt(takesMark ? story.text.paragraphEnd(end, true) : end), this.#bottom, isPageBreak);
  }

  #addNotes(notes: readonly Note[]): void {
    if (notes.length === 0) return;
    this.#rules.body?.notes.add(notes);
    for (const note of notes) this.#content.notes.push(note);
  }

  #setRows(cursor: Cursor, top: number, bottom: number, mustAdvance: boolean): ReturnType<RowSetter["set"]> {
    const { footnoteAt } = this.#rules;
    const space = boundsIn(this.#bounds, this.#bounds.left, top, this.#bounds.right, bottom);
    const setter = new RowSetter(this.#text, space, cursor.columns, (from, end, bounds, mustAdvance) =>
      fill(this.#text, from, end, bounds, { mustAdvance, footnoteAt }),
    );
    return setter.set(cursor, mustAdvance);
  }

  #repeatHeader({ start, end }: Span): void {
    const { top, bottom } = this.#bounds;
    const repeated = new Content(this.#text.source);
    let y = top;
    for (let cp = start; cp < end; ) {
      const rows = this.#setRows(
        cursorAt(cp, null, this.#cursor.columns),
        y,
        top + (bottom - top) * MOST_HEADER_SHARE,
        false,
      );
      if (!rows || rows.next || rows.end > end) return;
      repeated.add(rows.content);
      cp = rows.end;
      y = rows.bottom;
    }
    repeated.notes.length = 0;
    this.#content.add(repeated);
    this.#y = y;
  }

  #addRows(format: ParaFormat): Filled | null {
    const { source } = this.#text;
    const { body } = this.#rules;
    const { cp, cells } = this.#cursor;
    const first = paraFormatAt(source, source.story.text.paragraphEnd(cp, true));
    const place = (body && placeOfTable(source, this.#cursor, format)) ?? this.#y;
    const isPassed = place < this.#y - TABLE_REACH && !this.#isEmpty;
    if (isPassed || (!cells && this.#breaksBefore(first))) return this.#endAt(this.#cursor, this.#bottom, true);
    this.#offer(this.#keepsNext);
    const cursor = openTable(source, this.#cursor, format, this.#bounds, this.#rules);
    const { header, columns } = cursor;
    const { left, bottom } = this.#bounds;
    if (this.#isEmpty && place > this.#y && place < bottom) this.#y = place;
    const clear = this.#obstacles.length > 0 ? topBelowFloats(format, left, this.#y, this.#obstacles) : this.#y;
    const top = this.#isForced && clear >= bottom ? this.#y : clear;
    let rows = this.#setRows(cursor, top, bottom - (body?.notes.height ?? 0), this.#isForced);
    if (rows && body && rows.content.notes.length > 0) {
      const limit = bottom - body.notes.heightWith(rows.content.notes);
      if (rows.bottom > limit)
        rows = this.#setRows(cursor, top, Math.max(limit, (top + bottom) / 2 - body.notes.height), this.#isForced);
      if (rows && !rows.next && !this.#isForced && rows.bottom > limit + 1) rows = null;
    }
    this.#rules.onRead?.(rows?.end ?? rowAt(source.story, cp, this.#bounds.depth + 1)?.end ?? cp);
    if (!rows) return this.#endAtBest();
    this.#addNotes(rows.content.notes.splice(0));
    this.#content.add(rows.content);
    if (rows.next)
      return this.#endAt(cursorAt(rows.next.cp, header, columns, rows.next.cells, rows.next.isSplit), rows.bottom);
    const goesOn = (header || columns) && paraFormatAt(source, rows.end).tableDepth > this.#bounds.depth;
    this.#cursor = goesOn ? cursorAt(rows.end, header, columns) : cursorAt(rows.end);
    this.#y = this.#bottom = rows.bottom;
    this.#spaceAfter = 0;
    this.#isEmpty &&= rows.content.isEmpty;
    const isHeader = header !== null && rows.end <= header.end;
    this.#keepsNext = body !== undefined && (isHeader || first.keepWithNext || Boolean(format.row?.keepWithNext));
    return null;
  }
}

/** Sets a story from `cursor` up to `end`, or as far as fits. The keep rules give way where nothing else would fit. */
export function fill(text: Text, cursor: Cursor, end: number, bounds: Bounds, rules: FillRules): Filled {
  return new Column(text, cursor, end, bounds, rules).fill();
}
