// Giving a row the columns of its grid, when the row's writer and the columns' did not know of each other.
import { tomHContCell } from "../../constants.js";
import { CELL_END_TEXT } from "../../model/characters.js";
import { MAX_CELLS } from "../../model/para-format.js";
import { CELL_PREFIX, cellOf, ROLE } from "../shared/formats.js";
import { COLUMN, type Grid, HAS_OWN_WIDTH, JOINS, nameIn } from "../shared/grids.js";
import { MARK_PREFIX } from "../shared/owners.js";
import { Properties } from "../shared/properties.js";
import type { SharedSegment } from "../shared/shared-story.js";
import { holdBack, repairBefore } from "./repairs.js";

const columnOf = (mark: SharedSegment): string => nameIn(mark.own, COLUMN);

/** Holds back all that follows `previous`, through a cell's mark. */
function removeCell(previous: SharedSegment, mark: SharedSegment): void {
  for (let segment = previous; segment !== mark; ) {
    segment = segment.next as SharedSegment;
    segment.isInRemovedCell = true;
    if (segment.isShown) holdBack(segment);
  }
}

/** An empty cell after `previous`. It looks like `model`, and is part of a merged cell that `next` continues. */
function addCell(column: string, previous: SharedSegment, model?: SharedSegment, next?: SharedSegment): SharedSegment {
  const values = new Map([...(model?.own.values ?? [])].filter(([key]) => !key.startsWith(MARK_PREFIX)));
  const nextFlags = next ? cellOf(next.own).mergeFlags : 0;
  const mergeFlags = nextFlags & tomHContCell ? nextFlags : 0;
  values.set(ROLE, "cellEnd").set(COLUMN, column).set(HAS_OWN_WIDTH, null);
  values.set(`${CELL_PREFIX}mergeFlags`, mergeFlags).set(JOINS, mergeFlags);
  const mark = repairBefore(previous.next as SharedSegment, CELL_END_TEXT, new Properties(values));
  mark.inherited = (model ?? previous).inherited;
  return mark;
}

/** Takes the marks of a row's cells, and returns those that it is shown with. */
export function fitToGrid(grid: Grid, opening: SharedSegment, marks: readonly SharedSegment[]): SharedSegment[] {
  const { order, shown } = grid;
  const cells: SharedSegment[] = [];
  const displaced = new Set<string>();
  for (let i = marks.length - 1, nextRank = order.length; i >= 0; i--) {
    const column = columnOf(marks[i]);
    const rank = order.indexOf(column);
    if (shown.get(column) === false) removeCell(marks[i - 1] ?? opening, marks[i]);
    else if (rank >= nextRank) {
      // Two writers have each sent a cell that the row lacked. What this one holds joins the next.
      holdBack(marks[i]);
      displaced.add(column);
    } else {
      cells.push(marks[i]);
      if (rank >= 0) nextRank = rank;
    }
  }
  cells.reverse();
  let index = 0;
  for (const column of shown.size + displaced.size > 0 ? order : []) {
    const found = cells.findIndex((mark) => columnOf(mark) === column);
    if (found >= 0) index = found + 1;
    else if ((shown.get(column) || displaced.has(column)) && cells.length < MAX_CELLS) {
      const [left, right] = [cells[index - 1], cells[index]];
      cells.splice(index++, 0, addCell(column, left ?? opening, left ?? right, right));
    }
  }
  return cells;
}
