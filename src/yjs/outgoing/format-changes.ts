// Writing how a story's formats, objects and anchors differ from the shared ones, where a call has touched it.

import { type Anchor, isOnMark } from "../../model/anchor.js";
import { withoutObject } from "../../model/char-format.js";
import { isHardMark } from "../../model/characters.js";
import type { InlineObject } from "../../model/inline-object.js";
import type { JsonValue } from "../../model/json-value.js";
import { DEFAULT_CELL, DEFAULT_ROW } from "../../model/para-format.js";
import { markedLength } from "../../story/paragraph-seams.js";
import type { Story } from "../../story/story.js";
import { cellsOf, type RowSpan, rowAt } from "../../story/tables.js";
import { encodeData, sameData } from "../../story/transactions/json.js";
import type { Values } from "../shared/form.js";
import { CELL_PREFIX, fontOf, fontValues, paraValues, ROLE, ROW_PREFIX, valuesOf } from "../shared/formats.js";
import { COLUMN, GRID, HAS_OWN_WIDTH, JOINS, TABLE } from "../shared/grids.js";
import { joinsOf, rowEndedBy } from "../shared/merges.js";
import { markAnchorValues } from "../shared/owners.js";
import type { ValueMap } from "../shared/properties.js";
import type { SharedSegment, SharedStory } from "../shared/shared-story.js";
import { assignGrids, type GridRow } from "./grid-changes.js";
import type { Writer } from "./writer.js";

type Value = [key: string, value: JsonValue];

export class FormatChanges {
  /** Whether a story may have got another owner, or lost its own. */
  changesOwners = false;
  readonly #writer: Writer;
  readonly #shared: SharedStory;
  readonly #story: Story;
  /** The rows to be written, and the positions of their marks. */
  #rows: RowSpan[] | null = null;
  #rowMarks: Set<number> | null = null;

  constructor(writer: Writer, shared: SharedStory) {
    this.#writer = writer;
    this.#shared = shared;
    this.#story = shared.live as Story;
  }

  /** The members in which `data` differs from what a segment has, which it then takes. */
  takeData(segment: SharedSegment, data: InlineObject | Anchor): Values {
    const old: object = segment.data ?? {};
    const changed = Object.entries(data).filter(([key, value]) => !sameData(value, old[key as keyof object]));
    const values = encodeData(Object.fromEntries(changed)) as Values;
    segment.data = data;
    if (!("stories" in values)) return values;
    return { ...values, stories: this.#claim(segment, data).map(({ key }) => key) };
  }

  writeData(segment: SharedSegment, data: InlineObject | Anchor): void {
    const set = this.takeData(segment, data);
    this.changesOwners ||= "stories" in set;
    if (Object.keys(set).length > 0) this.#writer.setOwn(segment, set);
  }

  writeChars(start: number, end: number): void {
    const shared = this.#shared;
    const { chars } = this.#story;
    const spans: { first: SharedSegment; last: SharedSegment; end: number; set: Values }[] = [];
    const changed = new Map<SharedSegment, object>();
    for (let cp = start, next = cp; cp < end; cp = next) {
      const segment = shared.tree.at(cp);
      const char = chars.at(cp);
      next = Math.min(end, chars.runEnd, cp - shared.tree.offset + segment.width);
      if (segment.source !== "sent") continue;
      if (char.object && char.object !== segment.data) this.writeData(segment, char.object);
      const font = withoutObject(char);
      if (fontOf(segment.inherited) === font && !segment.inherited.isGone) continue;
      const set = segment.inherited.changesTo(fontValues(font)) ?? {};
      const piece = shared.firstIn(cp, next);
      const span = spans.at(-1);
      changed.set(piece, font);
      if (span?.end === cp && sameData(span.set, set)) Object.assign(span, { last: piece, end: next });
      else spans.push({ first: piece, last: piece, end: next, set });
    }
    for (const { first, last, set } of spans) this.#writer.setThrough(first, last, set);
    // What peers will not take, such as a link that could run script, goes from here too.
    for (const [segment, font] of changed) if (fontOf(segment.inherited) !== font) this.#writer.replica.touch(segment);
  }

  writeMarks(start: number, end: number): void {
    const { tree } = this.#shared;
    const { paras, text, anchors } = this.#story;
    const held = new Set<number>();
    for (const { owner } of anchors?.markersIn(start, end) ?? []) if (isOnMark(owner.data)) held.add(owner.start);
    for (const cp of held) this.#shared.firstIn(cp, cp + 1);
    for (let cp = start, next = cp; cp < end; cp = next) {
      const segment = tree.at(cp);
      const { offset } = tree;
      const format = paras.at(cp);
      next = Math.min(end, paras.runEnd, cp - offset + segment.width);
      if (format.role === "cellEnd") next = Math.min(next, text.paragraphEnd(cp, true));
      const isRowMark = format.row || (format.role === "cellEnd" && isHardMark(text.unitAt(next - 1)));
      if (isRowMark) {
        if (!this.#rowMarks?.has(next - 1)) this.#noteRow(rowAt(this.#story, cp) as RowSpan);
      } else if (held.has(cp)) this.#writeMark(cp, []);
      else if (segment.own.values.get(ROLE) || markedLength(segment.text.slice(offset, offset + next - cp)) > 0) {
        this.#writeOwn(cp, next, paraValues(format));
      }
    }
  }

  /** Writes the rows that `writeMarks` has met. */
  writeRows(removesCells: boolean): void {
    if (!this.#rows) return;
    for (const row of assignGrids(this.#writer, this.#shared, this.#rows, removesCells)) this.#writeRow(row);
  }

  #noteRow(row: RowSpan): void {
    const marks = cellsOf(this.#story, row).map(({ end }) => end - 1);
    this.#rows ??= [];
    this.#rowMarks ??= new Set();
    this.#rows.push(row);
    for (const cp of [row.start, row.start + 1, ...marks, row.end - 2, row.end - 1]) this.#rowMarks.add(cp);
  }

  #writeRow({ span: { start, end, format, depth }, marks, table, grid, columns }: GridRow): void {
    const joins = joinsOf(format, rowEndedBy(start > 0 ? this.#story.paras.at(start - 1) : null, depth));
    const inTable: Value = [TABLE, table || null];
    this.#writeMark(start, [[ROLE, "lead"]]);
    this.#writeMark(start + 1, [
      [ROLE, "rowStart"],
      inTable,
      [GRID, grid?.name ?? null],
      ...valuesOf(format, DEFAULT_ROW, ROW_PREFIX),
    ]);
    format.cells.forEach((cell, i) => {
      this.#writeMark(marks[i], [
        [ROLE, "cellEnd"],
        inTable,
        [COLUMN, columns[i] || null],
        [HAS_OWN_WIDTH, (grid?.widthOf(columns[i]) ?? cell.width) !== cell.width || null],
        [JOINS, joins[i] || null],
        ...valuesOf(cell, DEFAULT_CELL, CELL_PREFIX),
      ]);
    });
    this.#writeMark(end - 2, [[ROLE, "lead"]]);
    this.#writeMark(end - 1, [[ROLE, "rowEnd"]]);
  }

  /** Writes one unit's paragraph format, the anchors on it, and `others`. */
  #writeMark(cp: number, others: Value[]): void {
    const { paras, anchors } = this.#story;
    const segment = this.#shared.firstIn(cp, cp + 1);
    const values = [...paraValues(paras.at(cp)), ...others];
    const kinds: string[] = [];
    for (const { owner } of anchors?.markersIn(cp, cp) ?? []) {
      const { data } = owner;
      if (!anchors || !isOnMark(data) || owner.start !== cp) continue;
      const { startRank, endRank } = anchors.placeOf(owner);
      const ordinal = kinds.filter((kind) => kind === data.kind).length;
      values.push(...markAnchorValues(data, ordinal, [startRank, endRank], this.#claim(segment, data)));
      kinds.push(data.kind);
    }
    this.#writeOwn(cp, cp + 1, new Map(values));
  }

  /** `[start, end)` lies in one segment. */
  #writeOwn(start: number, end: number, values: ValueMap): void {
    const { own, source, kind } = this.#shared.tree.at(start);
    const set = source === "sent" && kind === "text" && own.changesTo(values);
    if (!set) return;
    this.changesOwners ||= Object.keys(set).some((key) => key.includes(".story."));
    this.#writer.setOwn(this.#shared.firstIn(start, end), set);
  }

  #claim(owner: SharedSegment, { stories: indexes }: InlineObject | Anchor): SharedStory[] {
    const { liveStories } = this.#writer.replica;
    const stories = indexes.flatMap((index) => liveStories.get(this.#story.document.storyAt(index) as Story) ?? []);
    for (const story of stories) {
      this.changesOwners ||= story.owner !== owner;
      story.owner = owner;
    }
    return stories;
  }
}
