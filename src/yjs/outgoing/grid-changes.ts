// Giving the rows that a call has written their grids and columns, and writing how it has changed those grids.
//
// All the rows of a grid have the same columns. When a call changes only some of them, the fewer get a new grid.
import type { Story } from "../../story/story.js";
import { adjacentRow, cellsOf, type RowSpan, rowAt } from "../../story/tables.js";
import type { ColumnPart, ColumnPlace } from "../shared/form.js";
import { roleOf } from "../shared/formats.js";
import { COLUMN, type Grid, HAS_OWN_WIDTH, keyOfColumn, nameIn, TABLE } from "../shared/grids.js";
import type { SharedStory } from "../shared/shared-story.js";
import type { Writer } from "./writer.js";

export interface GridRow {
  readonly span: RowSpan;
  /** The positions of its cells' marks. */
  readonly marks: readonly number[];
  readonly isNew: boolean;
  /** A row that was stored before there were grids has none, no table and no columns. */
  table: string;
  grid: Grid | null;
  /** For each cell. `""` stands for one that has yet to get its column. */
  columns: string[];
}

function groupsOf<Key>(rows: readonly GridRow[], keyOf: (row: GridRow) => Key): Map<Key, GridRow[]> {
  const groups = new Map<Key, GridRow[]>();
  for (const row of rows) {
    const key = keyOf(row);
    if (!groups.get(key)?.push(row)) groups.set(key, [row]);
  }
  return groups;
}

/** Rows with the same columns, the largest group first. */
const alikeRows = (rows: readonly GridRow[]): GridRow[][] =>
  [...groupsOf(rows, ({ columns }) => JSON.stringify(columns)).values()].sort((a, b) => b.length - a.length);

class GridChanges {
  /** The rows to be written, by their starts. */
  readonly rows = new Map<number, GridRow>();
  readonly #writer: Writer;
  readonly #shared: SharedStory;
  readonly #story: Story;

  constructor(writer: Writer, shared: SharedStory, spans: readonly RowSpan[]) {
    this.#writer = writer;
    this.#shared = shared;
    this.#story = shared.live as Story;
    for (const span of spans) this.rows.set(span.start, this.#rowOf(span));
  }

  /** Follows the cells that have come to and gone from some of a grid's rows. */
  reshape(grid: Grid, written: readonly GridRow[]): void {
    const present = grid.order.filter((column) => grid.shown.get(column) !== false);
    const isChanged = ({ columns }: GridRow): boolean =>
      columns.length !== present.length || columns.some((column) => !present.includes(column));
    const changed = written.filter(isChanged);
    if (changed.length === 0) return;
    this.#nameNewColumns(changed);
    const starts = this.#startsOf(grid);
    const [most] = alikeRows(changed);
    const staying = new Set(most.length * 2 >= starts.length ? most : []);
    if (staying.size > 0) this.#setColumns(grid, most[0], present);
    const all = staying.size > 0 ? starts.map((start) => this.#rowToWrite(start)) : changed;
    for (const rows of alikeRows(all.filter((row) => !staying.has(row)))) {
      const own = this.#newGrid(rows[0]);
      for (const row of rows) row.grid = own;
    }
  }

  /** If all of a grid's rows are written, a column takes the width of its first cell that had no width of its own. */
  resize(grid: Grid, written: readonly GridRow[]): void {
    const { tree } = this.#shared;
    const widths = new Map<string, number>();
    for (const { columns, marks, span } of written) {
      columns.forEach((column, i) => {
        if (widths.has(column) || tree.at(marks[i]).own.has(HAS_OWN_WIDTH, true)) return;
        widths.set(column, span.format.cells[i].width);
      });
    }
    const changes = [...widths].filter(([column, width]) => (grid.widthOf(column) ?? width) !== width);
    if (changes.length === 0 || this.#startsOf(grid).length > written.length) return;
    for (const [column, width] of changes) this.#set(grid, column, "width", width, grid.widthOf(column));
  }

  /** A new row joins the grid of a neighbour with as many cells, or else starts one. */
  placeNewRows(): void {
    const rows = [...this.rows.values()].filter(({ isNew }) => isNew).sort((a, b) => a.span.start - b.span.start);
    for (const row of rows) this.#join(row, -1);
    for (const row of [...rows].reverse()) this.#join(row, 1);
    for (const row of rows) {
      if (this.#join(row, -1)) continue;
      row.columns = row.marks.map(() => this.#writer.newName());
      row.grid = this.#newGrid(row);
      row.table = row.grid.name;
    }
  }

  /** True if the row then has a grid. */
  #join(row: GridRow, direction: 1 | -1): boolean {
    const span = row.grid ? null : adjacentRow(this.#story, row.span, direction);
    if (span?.format.cells.length === row.marks.length) {
      const { table, grid, columns } = this.rows.get(span.start) ?? this.#rowOf(span);
      if (grid) Object.assign(row, { table, grid, columns });
    }
    return row.grid !== null;
  }

  #rowOf(span: RowSpan): GridRow {
    const { tree } = this.#shared;
    const opening = tree.at(span.start + 1);
    const marks = cellsOf(this.#story, span).map(({ end }) => end - 1);
    const columns = marks.map((cp) => nameIn(tree.at(cp).own, COLUMN) || tree.at(cp).key);
    const grid = this.#writer.replica.grids.of(opening);
    return { span, marks, isNew: roleOf(opening) !== "rowStart", table: nameIn(opening.own, TABLE), grid, columns };
  }

  #rowToWrite(start: number): GridRow {
    const row = this.rows.get(start) ?? this.#rowOf(rowAt(this.#story, start) as RowSpan);
    this.rows.set(start, row);
    return row;
  }

  /** Where the rows of a grid start that are in this story. */
  #startsOf(grid: Grid): number[] {
    const shared = this.#shared;
    const shown = grid.rows.filter((mark) => mark.story === shared && mark.width > 0 && roleOf(mark) === "rowStart");
    return shown.map((mark) => shared.tree.positionOf(mark) - 1);
  }

  /** New cells that follow the same column are one column. */
  #nameNewColumns(rows: readonly GridRow[]): void {
    const following = new Map<string | undefined, string>();
    for (const { columns } of rows) {
      columns.forEach((column, i) => {
        if (column !== "") return;
        columns[i] = following.get(columns[i - 1]) ?? this.#writer.newName();
        following.set(columns[i - 1], columns[i]);
      });
    }
  }

  #newGrid({ columns, span }: GridRow): Grid {
    const grid = this.#writer.replica.grids.named(this.#writer.newName());
    columns.forEach((column, rank) => {
      this.#place(grid, column, {
        rank,
        after: columns[rank - 1] ?? "",
        before: "",
        width: span.format.cells[rank].width,
      });
    });
    return grid;
  }

  #setColumns(grid: Grid, { columns, span }: GridRow, present: readonly string[]): void {
    for (const column of present) if (!columns.includes(column)) this.#set(grid, column, "shown", false, true);
    columns.forEach((column, i) => {
      if (present.includes(column)) return;
      const { order } = grid;
      const after = columns[i - 1] ?? "";
      const before = order[order.indexOf(after) + 1] ?? "";
      this.#place(grid, column, { rank: order.length, after, before, width: span.format.cells[i].width });
      this.#set(grid, column, "shown", true, false);
    });
  }

  /** Undo leaves it, since others' columns may lie beside it. */
  #place(grid: Grid, column: string, place: ColumnPlace): void {
    this.#set(grid, column, "place", place, place);
  }

  #set(grid: Grid, column: string, part: ColumnPart, value: unknown, undone: unknown): void {
    this.#writer.setEntry(keyOfColumn(grid, column, part), JSON.stringify(value), JSON.stringify(undone));
  }
}

/** Returns the rows to be written: those of `spans`, and any that have had to leave their grid. */
export function assignGrids(
  writer: Writer,
  shared: SharedStory,
  spans: readonly RowSpan[],
  removesCells: boolean,
): Iterable<GridRow> {
  const changes = new GridChanges(writer, shared, spans);
  const byGrid = () => groupsOf([...changes.rows.values()], ({ grid }) => grid);
  for (const [grid, rows] of byGrid()) {
    if (grid && (removesCells || rows.some(({ columns }) => columns.includes("")))) changes.reshape(grid, rows);
  }
  for (const [grid, rows] of byGrid()) if (grid) changes.resize(grid, rows);
  changes.placeNewRows();
  return changes.rows.values();
}
