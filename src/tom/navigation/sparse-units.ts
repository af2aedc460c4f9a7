// The units that other text may lie between: objects, links, effects, tables, rows and cells.

import { toInteger } from "../../arguments.js";
import { tomCell, tomLink, tomObject, tomRow, tomTable } from "../../constants.js";
import { TomError } from "../../error.js";
import { OBJECT_TEXT } from "../../model/characters.js";
import type { Span } from "../../model/span.js";
import type { FormatLayer } from "../../story/format-layer.js";
import { widestSpanAt } from "../../story/format-spans.js";
import { linkAt } from "../../story/links.js";
import type { Story } from "../../story/story.js";
import { cellsOf, rowAt, tableAt } from "../../story/tables.js";
import { scanSet } from "../../wasm/char-set.js";
import { effectTest } from "../formatting/font-properties.js";

/** The items of one sparse unit. */
export interface Items {
  /** The first item that ends after `cp`, if it starts before `limit`. */
  after(cp: number, limit: number): Span | null;
  /** The last item that starts before `cp`, if it ends after `limit`. */
  before(cp: number, limit: number): Span | null;
  /** The text in which the items are numbered. */
  scope(): Span;
}

/** Items that lie where a layer's format passes `test`. */
function itemsOfFormat<Format extends object>(
  story: Story,
  layer: FormatLayer<Format>,
  test: (format: Format) => boolean,
  itemAt = (cp: number): Span | null => widestSpanAt(story, layer, test, cp),
): Items {
  return {
    after(from, limit) {
      for (let cp = from; cp < limit; cp = layer.runEnd) if (test(layer.at(cp))) return itemAt(cp);
      return null;
    },
    before(from, limit) {
      for (let cp = from; cp > limit; cp = layer.runStart) if (test(layer.at(cp - 1))) return itemAt(cp - 1);
      return null;
    },
    scope: () => ({ start: 0, end: story.length }),
  };
}

function objects({ text }: Story): Items {
  return {
    after(cp, limit) {
      const start = scanSet(text, OBJECT_TEXT, cp, limit, false);
      return start < limit ? { start, end: start + 1 } : null;
    },
    before(cp, limit) {
      const end = scanSet(text, OBJECT_TEXT, cp, limit, false);
      return end > limit ? { start: end - 1, end } : null;
    },
    scope: () => ({ start: 0, end: text.length }),
  };
}

/** The rows or cells of one table. Reaching each from its neighbour keeps a walk inside that table. */
function tableParts(story: Story, inside: number, depth: number, wantsCells: boolean): Items {
  const rowHolding = (cp: number) => (cp >= 0 && cp < story.length ? rowAt(story, cp, depth) : null);
  const items: Items = {
    after(cp, limit) {
      const row = rowHolding(cp);
      if (!row || !wantsCells) return row;
      const cell = cellsOf(story, row).find(({ end }) => end > cp) ?? items.after(row.end, limit);
      return cell && cell.start < limit ? cell : null;
    },
    before(cp, limit) {
      const row = rowHolding(cp - 1);
      if (!row || !wantsCells) return row;
      const cell = cellsOf(story, row).findLast(({ start }) => start < cp) ?? items.before(row.start, limit);
      return cell && cell.end > limit ? cell : null;
    },
    scope: () => tableAt(story, inside, depth) ?? { start: inside, end: inside },
  };
  return items;
}

/** The items of `unit`, as seen from the unit at `cp` or else the one before it. Throws if `unit` has none. */
export function itemsOf(story: Story, unit: unknown, cp: number): Items {
  const isUnsigned = typeof unit === "number" && unit >>> 0 === unit;
  const id = isUnsigned ? unit | 0 : toInteger(unit, "unit");
  if (id === tomObject) return objects(story);
  if (id === tomTable || id === tomRow || id === tomCell) {
    const { paras } = story;
    const inside = cp > 0 && (cp === story.length || paras.at(cp).tableDepth === 0) ? cp - 1 : cp;
    const depth = paras.at(inside).tableDepth;
    if (id !== tomTable) return tableParts(story, inside, depth, id === tomCell);
    const isInTable = (format: { tableDepth: number }) => format.tableDepth >= Math.max(depth, 1);
    return itemsOfFormat(story, paras, isInTable);
  }
  const test = effectTest(id);
  if (!test) throw new TomError("E_NOTIMPL", `unit ${unit} is not supported`);
  const itemAt = id === tomLink ? (at: number) => linkAt(story, at) : undefined;
  return itemsOfFormat(story, story.chars, test, itemAt);
}

/** The item that holds the unit at `cp`. */
export function itemAt(items: Items, cp: number): Span | null {
  return items.after(cp, cp + 1);
}

/** Up to `count` steps between the starts, or the ends, of items. */
export function skipItems(story: Story, items: Items, edge: "start" | "end", from: number, count: number) {
  let cp = from;
  let moved = 0;
  const forward = (at: number) => (at < story.length ? items.after(at, story.length) : null);
  for (let item = count > 0 ? forward(cp) : null; item; item = moved < count ? forward(item.end) : null) {
    if (item[edge] <= cp) continue;
    cp = item[edge];
    moved++;
  }
  for (
    let item = count < 0 ? items.before(cp, 0) : null;
    item;
    item = moved > count ? items.before(item.start, 0) : null
  ) {
    if (item[edge] >= cp) continue;
    cp = item[edge];
    moved--;
  }
  return { cp, moved };
}
