// The columns of tables. In the text a table is only rows, so a row that one writer adds knows nothing of a column that
// another adds. Rows that are alike therefore share a grid, whose columns are entries of their own, and each cell names
// its column. Every peer shows a row with the columns that its grid has.
import { MAX_TWIPS } from "../../model/para-format.js";
import { isRecord } from "../../story/transactions/shapes.js";
import { type ColumnPart, type ColumnPlace, GRID_PREFIX, parsed } from "./form.js";
import type { Properties } from "./properties.js";
import type { SharedSegment } from "./shared-story.js";

/** The own properties of a row's opening mark: its grid, and the grid that it first had, which its cells name too. */
export const GRID = "table.grid";
export const TABLE = "table.id";
/** Those of a cell's mark: its column, whether its width is not that column's, and the merges that it continues. */
export const COLUMN = "table.column";
export const HAS_OWN_WIDTH = "table.hasOwnWidth";
export const JOINS = "table.joins";

/** A property that names a table, a grid or a column; `""` if there is none. */
export function nameIn({ values }: Properties, key: string): string {
  const name = values.get(key);
  return typeof name === "string" ? name : "";
}

const isWidth = (value: unknown): value is number =>
  Number.isInteger(value) && (value as number) >= 0 && (value as number) <= MAX_TWIPS;

function isPlace(value: unknown): value is ColumnPlace {
  if (!isRecord(value) || !isWidth(value.width) || !Number.isInteger(value.rank)) return false;
  return typeof value.after === "string" && typeof value.before === "string";
}

/** A column's name starts with the id of the client that made it. */
const clientOf = (column: string): number => Number.parseInt(column, 10);

export class Grid {
  readonly name: string;
  /** Whether each column that has been added or removed since the grid was made is now there. */
  readonly shown = new Map<string, boolean>();
  readonly #places = new Map<string, ColumnPlace>();
  readonly #widths = new Map<string, number>();
  /** The opening marks of its rows, and of some that have left it. */
  readonly #openings = new Set<SharedSegment>();
  #order: string[] | null = null;

  constructor(name: string) {
    this.name = name;
  }

  /** Every column, removed ones included. Those added at one place are in the order that Yjs gives their cells. */
  get order(): readonly string[] {
    if (this.#order) return this.#order;
    const order: string[] = [];
    const places = [...this.#places].sort(([a, first], [b, second]) => first.rank - second.rank || (a < b ? -1 : 1));
    for (const [column, { after, before }] of places) {
      let index = order.lastIndexOf(after) + 1;
      while (index < order.length && order[index] !== before && clientOf(order[index]) <= clientOf(column)) index++;
      order.splice(index, 0, column);
    }
    this.#order = order;
    return order;
  }

  /** The opening marks of its rows that are not deleted. */
  get rows(): SharedSegment[] {
    for (const mark of this.#openings) {
      if (mark.isDeleted || nameIn(mark.own, GRID) !== this.name) this.#openings.delete(mark);
    }
    return [...this.#openings];
  }

  addRow(opening: SharedSegment): void {
    this.#openings.add(opening);
  }

  widthOf(column: string): number | undefined {
    return this.#widths.get(column) ?? this.#places.get(column)?.width;
  }

  read(column: string, part: string, value: unknown): void {
    const keep = <Value>(map: Map<string, Value>, isSound: boolean) =>
      isSound ? map.set(column, value as Value) : map.delete(column);
    if (part === "shown") keep(this.shown, typeof value === "boolean");
    else if (part === "width") keep(this.#widths, isWidth(value));
    else if (part === "place") {
      keep(this.#places, isPlace(value));
      this.#order = null;
    }
  }
}

export function keyOfColumn({ name }: Grid, column: string, part: ColumnPart): string {
  return `${GRID_PREFIX}${name}/${column}/${part}`;
}

export class Grids {
  readonly #byName = new Map<string, Grid>();

  named(name: string): Grid {
    const grid = this.#byName.get(name) ?? new Grid(name);
    this.#byName.set(name, grid);
    return grid;
  }

  /** The grid of the row that a mark opens. */
  of({ own }: SharedSegment): Grid | null {
    const name = nameIn(own, GRID);
    return name === "" ? null : this.named(name);
  }

  /** Takes in an entry that `keyOfColumn` has named, and returns its grid. */
  read(key: string, text: unknown): Grid {
    const [name, column = "", part = ""] = key.slice(GRID_PREFIX.length).split("/");
    const grid = this.named(name);
    if (column !== "") grid.read(column, part, parsed(text));
    return grid;
  }
}
