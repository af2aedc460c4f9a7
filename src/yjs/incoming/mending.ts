// Deciding what to show round a change, so that every row is whole.
//
// Edits that were each sound can merge into what is not: text against a row's start, a cell with no row, a row with no
// cell. What is shown is a function of the Y.Doc alone, so every peer mends alike, and none needs to write.
import {
  CELL_END_TEXT,
  isHardMark,
  PARAGRAPH_SEPARATOR,
  ROW_END_TEXT,
  ROW_START_TEXT,
} from "../../model/characters.js";
import { MAX_CELLS, MAX_TABLE_DEPTH } from "../../model/para-format.js";
import type { Story } from "../../story/story.js";
import { type RowSpan, rowAt } from "../../story/tables.js";
import { roleOf } from "../shared/formats.js";
import { type Grids, nameIn, TABLE } from "../shared/grids.js";
import type { Replica } from "../shared/replica.js";
import type { SharedSegment, SharedStory } from "../shared/shared-story.js";
import { fitToGrid } from "./columns.js";
import { holdBack, repairBefore, withRole } from "./repairs.js";

/** The segments between two others. It starts and ends outside any row. */
export interface Region {
  readonly before: SharedSegment;
  readonly after: SharedSegment | null;
}

interface OpenRow {
  readonly opening: SharedSegment;
  /** Its cells' marks. */
  readonly marks: SharedSegment[];
  /** Whether anything is shown after the last of those. */
  isInCell: boolean;
}

/** Whether a cell's mark is left over from a row of another table, which lay inside this one. */
function isStray(mark: SharedSegment, { opening }: OpenRow): boolean {
  const [own, rows] = [nameIn(mark.own, TABLE), nameIn(opening.own, TABLE)];
  return own !== rows && own !== "" && rows !== "";
}

/** Follows the rows through segments that are to be shown, holding back or adding their marks. */
class RowMender {
  readonly #rows: OpenRow[] = [];
  /** How many rows are open that lie too deep to be shown as rows. */
  #excess = 0;
  /** A delimiter's first unit, which is shown only if its second follows. */
  #lead: SharedSegment | null = null;
  readonly #grids: Grids;

  constructor(grids: Grids) {
    this.#grids = grids;
  }

  get isOutside(): boolean {
    return this.#rows.length + this.#excess === 0;
  }

  take(segment: SharedSegment): void {
    const role = roleOf(segment);
    const row = this.#rows.at(-1);
    if (role === "lead") holdBack(segment);
    else if (role === "rowStart") this.#open(segment);
    else if (role === undefined) {
      if (segment === segment.story.end) this.#closeAll(segment);
      else if (row) row.isInCell = true;
    } else if (!row || this.#excess > 0) {
      holdBack(segment);
      if (role === "rowEnd" && this.#excess > 0) this.#excess--;
    } else if (role === "rowEnd") this.#close(segment);
    else if (isStray(segment, row)) holdBack(segment);
    else {
      row.marks.push(segment);
      row.isInCell = false;
    }
    this.#lead = role === "lead" ? segment : null;
  }

  #open(mark: SharedSegment): void {
    if (this.#rows.length < MAX_TABLE_DEPTH) {
      this.#showLead(mark, ROW_START_TEXT);
      this.#rows.push({ opening: mark, marks: [], isInCell: false });
    } else {
      this.#excess++;
      holdBack(mark);
    }
  }

  #close(mark: SharedSegment): void {
    const lead = this.#showLead(mark, ROW_END_TEXT);
    const { opening, marks, isInCell } = this.#rows.pop() as OpenRow;
    if (isInCell) {
      // What follows the last cell joins it, so that the row keeps its width.
      const last = marks.pop();
      marks.push(repairBefore(lead, CELL_END_TEXT, last?.own ?? withRole("cellEnd")));
      if (last) holdBack(last);
    }
    const grid = this.#grids.of(opening);
    const cells = grid ? fitToGrid(grid, opening, marks) : marks;
    if (cells.length === 0) repairBefore(lead, CELL_END_TEXT, withRole("cellEnd"));
    // The cells that are too many become one.
    for (const surplus of cells.slice(MAX_CELLS - 1, -1)) holdBack(surplus);
    const outer = this.#rows.at(-1);
    if (outer) outer.isInCell = true;
  }

  #closeAll(end: SharedSegment): void {
    this.#lead = null;
    this.#excess = 0;
    while (this.#rows.length > 0) this.#close(repairBefore(end, "\r", withRole("rowEnd")));
  }

  #showLead(mark: SharedSegment, [unit]: string): SharedSegment {
    const lead = this.#lead;
    if (lead?.text !== unit) return repairBefore(mark, unit, withRole("lead"));
    lead.isShown = true;
    lead.story.mended.delete(lead);
    return lead;
  }
}

/** A row starts a paragraph, and a LF must not pair with a delimiter's CR. */
function mendSeams({ before, after }: Region): void {
  let last = before;
  for (let segment = before.next; segment && segment !== after; segment = segment.next) {
    if (!segment.isShown) continue;
    const lastRole = roleOf(last);
    if (segment.text === ROW_START_TEXT[0] && roleOf(segment) === "lead") {
      if (last.kind !== "head" && !isHardMark(last.text.charCodeAt(last.length - 1))) repairBefore(segment, "\r");
    } else if ((lastRole === "rowStart" || lastRole === "rowEnd") && segment.text[0] === "\n") {
      if (segment.length > 1) segment.story.split(segment, 1);
      holdBack(segment);
      last = repairBefore(segment, String.fromCharCode(PARAGRAPH_SEPARATOR), segment.own);
      continue;
    }
    last = segment;
  }
}

/** Whether the story, as it still is, has no row open after the unit at `cp`. */
function endsOutside({ paras, hasTables }: Story, cp: number): boolean {
  if (!hasTables) return true;
  const { tableDepth, role } = paras.at(cp);
  return tableDepth === 0 || (tableDepth === 1 && role === "rowEnd" && paras.runEnd === cp + 1);
}

/** The last sent segment that is shown before `cp` and leaves no row open; otherwise the head. */
function boundaryBefore({ tree, head }: SharedStory, story: Story, cp: number): SharedSegment {
  for (let end = cp; end > 0; ) {
    const segment = tree.at(end - 1);
    if (!endsOutside(story, end - 1)) end = (rowAt(story, end - 1, 1) as RowSpan).start;
    else if (segment.source !== "sent") end -= segment.width;
    else return segment;
  }
  return head;
}

/**
 * Sets `isShown` on the stale segments and all that they bear on, and returns those regions in order. `canShow` tells
 * whether an object is fit to be shown. The story itself is not changed.
 */
export function mend(replica: Replica, shared: SharedStory, canShow: (object: SharedSegment) => boolean): Region[] {
  const { tree, stale, mended } = shared;
  const story = shared.live as Story;
  const unseen = new Set(stale);
  const regions: Region[] = [];
  const wereInRemovedCells = new Map<SharedSegment, boolean>();
  const places = Array.from(stale, (segment) => ({ segment, cp: tree.positionOf(segment) }));
  for (const { segment: target, cp: place } of places.sort((a, b) => a.cp - b.cp)) {
    if (!unseen.has(target) || target.kind === "head") continue;
    // Markers may follow the final mark, but no region starts after it.
    const before = boundaryBefore(shared, story, Math.min(place, story.length - 1));
    const rows = new RowMender(replica.grids);
    let cp = tree.positionOf(before) + before.width;
    let segment = before.next;
    for (let isDone = false; segment && !isDone; segment = segment.next) {
      cp += segment.width;
      unseen.delete(segment);
      if (segment.isMarker) continue;
      if (replica.owners.has(segment) && !wereInRemovedCells.has(segment))
        wereInRemovedCells.set(segment, segment.isInRemovedCell);
      segment.isInRemovedCell = false;
      const isThere = !segment.isDeleted && !segment.isPastEnd && !segment.inherited.isGone;
      segment.isShown = segment === shared.end || (isThere && segment.source !== "repair");
      if (segment.source === "sent") mended.delete(segment);
      if (segment.isShown && segment.kind === "object" && !canShow(segment)) holdBack(segment);
      if (!segment.isShown) continue;
      rows.take(segment);
      const isAsItWas = segment.source === "sent" && segment.isShown && segment.width > 0 && !stale.has(segment);
      isDone = isAsItWas && rows.isOutside && !unseen.has(target) && endsOutside(story, cp - 1);
    }
    regions.push({ before, after: segment });
    mendSeams({ before, after: segment });
  }
  for (const [owner, was] of wereInRemovedCells) replica.isOwnershipStale ||= owner.isInRemovedCell !== was;
  return regions;
}
