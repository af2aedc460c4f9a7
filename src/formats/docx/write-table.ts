import { tomHContCell, tomHStartCell, tomVLowCell, tomVTopCell } from "../../constants.js";
import type { Block, Table } from "../../model/blocks.js";
import type { CellFormat } from "../../model/para-format.js";
import { type Grid, gridsOf } from "../markup/table-grid.js";
import { clamp, fillOf, hexOfColor, SIDES } from "../markup/values.js";
import { ALIGNMENT_NAMES, CELL_ALIGNMENT_NAMES } from "./vocabulary.js";
import { element, group, shadingElement } from "./write-properties.js";

type WriteBlocks = (blocks: readonly Block[]) => string;

/** The indexes of a cell's sides in the schema's order: top, left, bottom, right. */
const SIDE_ORDER = [1, 0, 3, 2];

const twips = (name: string, w: number) => element(name, { w, type: "dxa" });

function cellProperties(cell: CellFormat, span: number): string {
  const merge = (name: string, first: number, later: number) =>
    cell.mergeFlags & later ? element(name) : cell.mergeFlags & first && element(name, "restart");
  const borders = SIDE_ORDER.map((side) => {
    const [width, color] = [cell.borderWidths[side], hexOfColor(Math.max(0, cell.borderColors[side])).toUpperCase()];
    return width && element(SIDES[side], { val: "single", sz: clamp(width * 0.4, 2, 96), space: 0, color });
  });
  return group("tcPr", [
    twips("tcW", cell.width),
    span > 1 && element("gridSpan", span),
    merge("hMerge", tomHStartCell, tomHContCell),
    merge("vMerge", tomVTopCell, tomVLowCell),
    group("tcBorders", borders),
    shadingElement(fillOf(cell)),
    cell.verticalText && element("textDirection", "tbRl"),
    cell.alignment && element("vAlign", CELL_ALIGNMENT_NAMES[cell.alignment]),
  ]);
}

function writeGrid({ rows, columns, columnWidths }: Grid, writeBlocks: WriteBlocks): string {
  const { alignment, indent, autoFit, rtl, cellMargin } = rows[0].format;
  const width = columnWidths.reduce((sum, column) => sum + column, 0);
  const properties = group("tblPr", [
    rtl && "<w:bidiVisual/>",
    autoFit ? element("tblW", { w: 5000, type: "pct" }) : twips("tblW", width),
    alignment && element("jc", ALIGNMENT_NAMES[alignment]),
    twips("tblInd", indent),
    !autoFit && element("tblLayout", { type: "fixed" }),
    group("tblCellMar", [twips("left", cellMargin), twips("right", cellMargin)]),
  ]);
  const grid = group(
    "tblGrid",
    columnWidths.map((w) => element("gridCol", { w })),
  );
  const written = rows.map(({ format, cells }, rowAt) => {
    const starts = columns[rowAt];
    const unused = columnWidths.length - starts[cells.length];
    return group("tr", [
      group("trPr", [
        unused && element("gridAfter", unused),
        format.keepTogether && "<w:cantSplit/>",
        format.height && element("trHeight", format.height),
      ]),
      ...cells.map((blocks, i) =>
        group("tc", [cellProperties(format.cells[i], starts[i + 1] - starts[i]), writeBlocks(blocks)]),
      ),
    ]);
  });
  return group("tbl", [properties, grid, written.join("")]);
}

/** A table, as one `tbl` for each stretch of rows that can share one. */
export function writeTable(table: Table, writeBlocks: WriteBlocks): string {
  const grids = gridsOf(table, ["alignment", "indent", "autoFit", "rtl", "cellMargin"]);
  return grids.map((grid) => writeGrid(grid, writeBlocks)).join("");
}
