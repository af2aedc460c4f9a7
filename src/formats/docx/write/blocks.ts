// A story as a tree of paragraphs, tables, rows and cells, and the place in it of each element that encloses some.

import { firstIndex } from "../../../bisect.js";
import type { Anchor, PlacedAnchor } from "../../../model/anchor.js";
import { hardMarkPattern } from "../../../model/characters.js";
import { type Fragment, RunReader } from "../../../model/fragment.js";
import type { ParaFormat, RowFormat } from "../../../model/para-format.js";
import { type ContentLevel, keptAs } from "../kept.js";
import { tablesOf } from "./table.js";

interface Extent {
  readonly start: number;
  end: number;
}

export interface Paragraph extends Extent {
  readonly kind: "paragraph";
  readonly markStart: number;
  readonly format: ParaFormat;
}

export interface Cell extends Extent {
  readonly blocks: PlacedBlock[];
}

export interface Row extends Extent {
  readonly format: RowFormat;
  readonly cells: Cell[];
}

export interface Table extends Extent {
  readonly kind: "table";
  readonly rows: readonly Row[];
}

export type PlacedBlock = Paragraph | Table;

/** A paragraph has the format of its mark, which for one that runs across deleted marks is not that of all its text. */
export function blockTreeOf({ text, paras }: Fragment): PlacedBlock[] {
  const top: PlacedBlock[] = [];
  const formats = new RunReader(paras);
  const marks = hardMarkPattern();
  /** For each depth, the rows that follow one another there and are no table yet. */
  const rows: Row[][] = [[]];
  const openRow = () => rows.at(-2)?.at(-1);
  let blocks = top;
  for (let start = 0; start < text.length; ) {
    const markStart = marks.exec(text)?.index ?? text.length;
    const end = marks.lastIndex || text.length;
    const format = formats.at(end - 1);
    const row = openRow();
    if (format.role === "rowStart" && format.row) {
      blocks = [];
      rows[rows.length - 1].push({ start, end, format: format.row, cells: [{ start: end, end, blocks }] });
      rows.push([]);
    } else if (format.role === "rowEnd" && row) {
      row.end = end;
      row.cells.pop();
      rows.pop();
      blocks = openRow()?.cells.at(-1)?.blocks ?? top;
    } else {
      const waiting = rows[rows.length - 1];
      for (const own of waiting.length > 0 ? tablesOf(waiting.splice(0)) : []) {
        blocks.push({ kind: "table", start: own[0].start, end: own[own.length - 1].end, rows: own });
      }
      blocks.push({ kind: "paragraph", start, markStart, end, format });
      if (format.role === "cellEnd" && row) {
        row.cells[row.cells.length - 1].end = end;
        blocks = [];
        row.cells.push({ start: end, end, blocks });
      }
    }
    start = end;
  }
  return top;
}

/** An anchor that is written as an element around the siblings from `first` to `last`. */
export interface Enclosure {
  readonly placed: PlacedAnchor;
  readonly first: number;
  readonly last: number;
}

/** The index of the item that holds `cp`, or of the nearest. */
function indexAt(items: readonly Extent[], cp: number): number {
  return firstIndex(items.length - 1, (i) => items[i].end > cp);
}

/** The level that an anchor was read at, if it is one that can enclose paragraphs. */
function levelOf(anchor: Anchor): ContentLevel | undefined {
  if (anchor.kind === "contentControl") return keptAs("control", anchor.retained)?.level ?? "inline";
  const wrapper = keptAs("wrapper", anchor.retained);
  return wrapper?.end === "</w:customXml>" ? wrapper.level : undefined;
}

/**
 * Finds the siblings that each content control encloses, by the list that they are in. One that was read around blocks
 * takes those that it touches whole, unless it is now a part of one paragraph. Any other must span whole paragraphs.
 */
export function enclosuresOf(
  top: readonly PlacedBlock[],
  anchors: readonly PlacedAnchor[],
): Map<readonly Extent[], Enclosure[]> {
  const enclosures = new Map<readonly Extent[], Enclosure[]>();
  for (const placed of anchors) {
    const level = levelOf(placed.anchor);
    if (!level) continue;
    const { start, end } = placed;
    /** The one item that holds the anchor, unless the anchor encloses items here. */
    const narrow = <Item extends Extent>(items: readonly Item[], isEnclosed: (only: Item) => boolean) => {
      const [first, atEnd] = [indexAt(items, start), indexAt(items, end)];
      // A span stops before its last mark, so one that ends at an empty paragraph has that paragraph in it.
      const last = items[atEnd].end - items[atEnd].start === 1 ? atEnd : indexAt(items, Math.max(start, end - 1));
      if (first === last && !isEnclosed(items[first])) return items[first];
      if (level === "inline" && (start !== items[first].start || end !== items[last].end - 1)) return undefined;
      if (!enclosures.has(items)) enclosures.set(items, []);
      enclosures.get(items)?.push({ placed, first, last });
      return undefined;
    };
    const spans = (item: Extent, markLength: number) => start <= item.start && end >= item.end - markLength;
    for (let blocks: readonly PlacedBlock[] | undefined = top; blocks; ) {
      const block: PlacedBlock | undefined = narrow(blocks, (only) =>
        only.kind === "table"
          ? level !== "row" && spans(only, 0)
          : level !== "inline" && spans(only, only.end - only.markStart),
      );
      const row: Row | undefined =
        block?.kind === "table" ? narrow(block.rows, (only) => start <= only.start && end > start) : undefined;
      const cell: Cell | undefined = row && narrow(row.cells, (only) => level === "cell" && spans(only, 1));
      blocks = cell?.blocks;
    }
  }
  return enclosures;
}
