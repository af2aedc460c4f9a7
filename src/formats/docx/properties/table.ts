// The formats of a table's rows and cells, from the table's own properties and its style's.

import { tomAutoColor, tomHContCell, tomHStartCell, tomVLowCell, tomVTopCell } from "../../../constants.js";
import type { FloatingPosition } from "../../../model/floating-position.js";
import { type BorderStyle, type CellFormat, DEFAULT_ROW, type RowFormat, rowWith } from "../../../model/para-format.js";
import { framePosition } from "../../markup/frames.js";
import { memoizedRecently, PAGE_WIDTH, roundWithin, SIDES } from "../../markup/values.js";
import type { Attributes, XmlNode } from "../xml/node.js";
import { type Formatter, REGION_NAMES, styleIdIn } from "./formatter.js";
import { alignmentOf } from "./paragraph.js";
import { NO_TABLE_PROPERTIES, overlaid, readTableProperties, type Style, type TableProperties } from "./styles.js";
import { CELL_ALIGNMENT_NAMES, integerOf, isOn, twipsOf } from "./vocabulary.js";

/** The switches of `tblLook`, by their bit in its older `val`, from 0x20. */
const LOOKS = ["firstRow", "lastRow", "firstColumn", "lastColumn", "noHBand", "noVBand"];
const [FIRST_ROW, LAST_ROW, FIRST_COLUMN, LAST_COLUMN, NO_ROW_BANDS, NO_COLUMN_BANDS] = [1, 2, 4, 8, 16, 32];
/** The sides of a cell as bits, in the order of `Sides`. */
const [LEFT, TOP, RIGHT, BOTTOM] = [1, 2, 4, 8];
const DEFAULT_LOOK = "04A0";
/** Programs that leave the layout to Word fill the grid with columns as narrow as this. */
const PLACEHOLDER_WIDTH = 100;
/** The names of the properties that decide each side of a cell, in the order of `Sides`. */
const SIDE_KEYS = SIDES.map((side, at) => ({
  ownBorder: `tcBorders.${side}`,
  outerBorder: `tblBorders.${side}`,
  innerBorder: at % 2 ? "tblBorders.insideH" : "tblBorders.insideV",
  ownMargin: `tcMar.${side}`,
  tableMargin: `tblCellMar.${side}`,
}));

/** The children of a row's `tblPrEx` and `trPr`, and of each cell's `tcPr`. */
export interface RowProperties {
  readonly exceptions: readonly XmlNode[];
  readonly own: readonly XmlNode[];
  readonly cells: readonly (readonly XmlNode[])[];
}

export interface ResolvedRow {
  /** It retains nothing. */
  readonly format: RowFormat;
  /** What the table's style gives the text of each cell. */
  readonly styles: readonly Style[];
}

/** Properties, over others that hold where those say nothing. */
class Layers {
  readonly #above: TableProperties;
  readonly #below: TableProperties;

  constructor(above: TableProperties, below: TableProperties) {
    this.#above = above;
    this.#below = below;
  }

  get(name: string): Attributes | undefined {
    return this.#above.get(name) ?? this.#below.get(name);
  }

  isOn(name: string): boolean {
    const attributes = this.get(name);
    return attributes !== undefined && isOn(attributes.val);
  }
}

/** A width in twips, where a percentage is of `whole`; 0 if it is automatic. */
function widthOf(width: Attributes | undefined, whole: number): number {
  const { w = "", type } = width ?? {};
  if (w.endsWith("%") || type === "pct") return (integerOf(w) * whole) / (w.endsWith("%") ? 100 : 5000);
  return type === "auto" || type === "nil" ? 0 : (twipsOf(w) ?? 0);
}

function positionOf(floating: Attributes | undefined): FloatingPosition | undefined {
  return (
    floating &&
    framePosition({
      horizontalFrom: floating.horzAnchor,
      horizontalAlign: floating.tblpXSpec,
      x: twipsOf(floating.tblpX),
      verticalFrom: floating.vertAnchor ?? "margin",
      verticalAlign: floating.tblpYSpec,
      y: twipsOf(floating.tblpY),
      across: twipsOf(floating.leftFromText),
      down: twipsOf(floating.bottomFromText),
    })
  );
}

function mergeFlag(merge: Attributes | undefined, first: number, later: number): number {
  return merge ? (merge.val === "restart" ? first : later) : 0;
}

/** An instance, to keep its shape alive. */
export const idleLayers = (): object => new Layers(NO_TABLE_PROPERTIES, NO_TABLE_PROPERTIES);

export class TableResolver {
  readonly #formatter: Formatter;
  readonly #properties: TableProperties;
  /** The position of each line of the grid. */
  readonly #edges = [0];
  /** Whether the grid says nothing of the text: it is missing, or its columns are all alike. */
  readonly #isEven: boolean;
  readonly #look: number;
  readonly #styleId: string;
  readonly #position: FloatingPosition | undefined;
  readonly #styleOf: (regions: number) => Style;
  /** The cells of rows without exceptions, by their properties and then by their place. Most cells repeat. */
  readonly #cells = memoizedRecently((nodes: readonly XmlNode[]) => {
    const properties = readTableProperties(nodes);
    const span = roundWithin(integerOf(properties.get("gridSpan")?.val), 1);
    return { properties, span, byPlace: new Map<number, CellFormat>() };
  });

  /** Given the children of `tblPr` and of `tblGrid`. */
  constructor(own: readonly XmlNode[], grid: readonly XmlNode[], formatter: Formatter) {
    const styleId = styleIdIn(own, "tblStyle");
    this.#formatter = formatter;
    this.#styleId = formatter.styles.idOf("table", styleId);
    this.#styleOf = formatter.tableStyle(styleId);
    this.#properties = overlaid(this.#styleOf(0).table, readTableProperties(own));
    this.#position = positionOf(this.#properties.get("tblpPr"));
    const columns = grid.filter(({ name }) => name === "gridCol");
    const widths = columns.map(({ attributes }) => roundWithin(twipsOf(attributes.w) ?? 0, 0));
    if (widths.some((width) => width > PLACEHOLDER_WIDTH)) {
      for (const [i, width] of widths.entries()) this.#edges.push(this.#edges[i] + width);
    }
    this.#isEven = this.#edges.length === 1 || widths.every((width) => width === widths[0]);
    const look = this.#properties.get("tblLook") ?? {};
    const bits = Number.parseInt(look.val ?? DEFAULT_LOOK, 16);
    this.#look = LOOKS.reduce((on, name, i) => (isOn(look[name] ?? `${bits & (0x20 << i)}`) ? on | (1 << i) : on), 0);
  }

  row(row: RowProperties, rowIndex: number, isLast: boolean): ResolvedRow {
    const own =
      row.exceptions.length + row.own.length > 0 ? readTableProperties(row.exceptions, row.own) : NO_TABLE_PROPERTIES;
    const ofRow = new Layers(own, this.#properties);
    const tblW = ofRow.get("tblW");
    const tableWidth = widthOf(tblW, PAGE_WIDTH);
    const whole = tableWidth || PAGE_WIDTH;
    const margin = ofRow.get("tblCellMar.left");
    const cellMargin = margin ? roundWithin(widthOf(margin, 0), 0) : DEFAULT_ROW.cellMargin;
    let column = Math.max(0, integerOf(ofRow.get("gridBefore")?.val));
    const indent = widthOf(ofRow.get("tblInd"), PAGE_WIDTH) + (this.#edges[column] ?? 0);
    const isShare = tableWidth > 0 && (tblW?.type === "pct" || Boolean(tblW?.w?.endsWith("%")));
    const hasGrid = this.#edges.length > 1;
    let autoFit = isShare && tableWidth > 0.9 * PAGE_WIDTH;
    let isUnfitted =
      this.#isEven && !column && tblW && (isShare || !tableWidth) && ofRow.get("tblLayout")?.type !== "fixed";
    const spans: number[] = [];
    for (let i = 0; i < row.cells.length; i++) spans.push(this.#cells(row.cells[i]).span);
    const unfittedWidth = this.#edges[1] ?? roundWithin(whole / spans.reduce((sum, span) => sum + span, 0), 1);
    const styles: Style[] = [];
    const cells: CellFormat[] = [];
    const count = row.cells.length;
    for (let i = 0; i < count; i++) {
      const outerSides =
        (i === 0 ? LEFT : 0) | (rowIndex === 0 ? TOP : 0) | (i === count - 1 ? RIGHT : 0) | (isLast ? BOTTOM : 0);
      const regions = this.#regionsOf(rowIndex, i, outerSides);
      const style = this.#styleOf(regions);
      const { properties, byPlace } = this.#cells(row.cells[i]);
      const start = column;
      column += spans[i];
      const spanned = column < this.#edges.length ? this.#edges[column] - this.#edges[start] : 0;
      const tcW = properties.get("tcW");
      const given = spanned || widthOf(tcW, whole);
      const width = roundWithin(given || unfittedWidth * spans[i], 1);
      // Word gives every cell a `tcW`, if only an automatic one, and its grid is then the result of its own fitting.
      isUnfitted &&= !(hasGrid ? tcW : given);
      autoFit ||= !given && !tableWidth;
      const isShared = row.exceptions.length === 0;
      const place = (((width << REGION_NAMES.length) | regions) << SIDES.length) | outerSides;
      let cell = isShared ? byPlace.get(place) : undefined;
      cell ??= this.#cell(properties, regions, ofRow, outerSides, width, cellMargin);
      if (isShared) byPlace.set(place, cell);
      styles.push(style);
      cells.push(cell);
    }
    const height = ofRow.get("trHeight");
    let format: RowFormat = {
      alignment: roundWithin(alignmentOf(ofRow.get("jc")?.val), 0, 2),
      indent: roundWithin(indent),
      height: roundWithin(twipsOf(height?.val) ?? 0, 0),
      hasExactHeight: height?.hRule === "exact",
      isHeader: ofRow.isOn("tblHeader"),
      styleId: this.#styleId,
      retained: "",
      cellMargin,
      keepTogether: ofRow.isOn("cantSplit"),
      keepWithNext: false,
      rtl: ofRow.isOn("bidiVisual"),
      autoFit,
      cells,
    };
    const widthShare = roundWithin(tableWidth, 0) / PAGE_WIDTH;
    if ((isUnfitted || (isShare && (autoFit || !hasGrid))) && widthShare !== 1)
      format = rowWith(format, { widthShare });
    if (isUnfitted) format = rowWith(format, { unfittedWidth });
    return { format: this.#position ? rowWith(format, { position: this.#position }) : format, styles };
  }

  #cell(
    own: TableProperties,
    regions: number,
    ofRow: Layers,
    outerSides: number,
    width: number,
    margin: number,
  ): CellFormat {
    const { theme } = this.#formatter;
    const ofCell = new Layers(own, this.#styleOf(regions).table);
    const borderWidths: [number, number, number, number] = [0, 0, 0, 0];
    const borderColors: [number, number, number, number] = [0, 0, 0, 0];
    const borderStyles: [BorderStyle, BorderStyle, BorderStyle, BorderStyle] = ["single", "single", "single", "single"];
    const padding: [number, number, number, number] = [margin, 0, margin, 0];
    for (let side = 0; side < SIDE_KEYS.length; side++) {
      const { ownBorder, outerBorder, innerBorder, ownMargin, tableMargin } = SIDE_KEYS[side];
      const isOuter = (outerSides & (1 << side)) > 0;
      const border = theme.border(
        own.get(ownBorder) ??
          this.#regionBorder(regions, side, isOuter) ??
          ofRow.get(isOuter ? outerBorder : innerBorder),
      );
      if (border) {
        borderWidths[side] = border.width;
        borderColors[side] = border.color === tomAutoColor ? 0 : border.color;
        borderStyles[side] = border.style;
      }
      const space = ofCell.get(ownMargin) ?? ofRow.get(tableMargin);
      if (space) padding[side] = roundWithin(widthOf(space, 0), 0);
    }
    const isUsualPadding = padding[0] === margin && padding[2] === margin && padding[1] + padding[3] === 0;
    const { colorBack, colorFore, shading } = theme.shading(ofCell.get("shd") ?? ofRow.get("shd") ?? {});
    const direction = ofCell.get("textDirection")?.val ?? "";
    const cell: CellFormat = {
      width,
      alignment: Math.max(0, CELL_ALIGNMENT_NAMES.indexOf(ofCell.get("vAlign")?.val ?? "")),
      borderWidths,
      borderColors,
      borderStyles,
      padding: isUsualPadding ? null : padding,
      colorBack,
      colorFore,
      shading,
      verticalText: /^(tbRl|btLr|rl|lr)V?$/.test(direction),
      mergeFlags:
        mergeFlag(own.get("vMerge"), tomVTopCell, tomVLowCell) |
        mergeFlag(own.get("hMerge"), tomHStartCell, tomHContCell),
      retained: "",
    };
    return direction === "btLr" || direction === "lr" ? { ...cell, textRunsUp: true } : cell;
  }

  /** What the style gives a side of a cell. A row's or a column's own sides go round it, and not round each of its cells. */
  #regionBorder(regions: number, side: number, isOuter: boolean): Attributes | undefined {
    const { ownBorder, innerBorder } = SIDE_KEYS[side];
    let border = this.#styleOf(0).table.get(ownBorder);
    for (let bit = 0; regions >> bit > 0; bit++) {
      if (!(regions & (1 << bit))) continue;
      const region = REGION_NAMES[bit];
      const isInside = !isOuter && (side % 2 ? /Vert|Col/ : /Horz|Row/).test(region);
      const { table } = this.#formatter.styles.get("table", this.#styleId || undefined, region);
      border = table.get(isInside ? innerBorder.replace("tbl", "tc") : ownBorder) ?? border;
    }
    return border;
  }

  /** The regions of the table's style that a cell is in, as bits in the order of `REGION_NAMES`. */
  #regionsOf(row: number, column: number, outerSides: number): number {
    const look = this.#look;
    const left = outerSides & LEFT && look & FIRST_COLUMN;
    const right = outerSides & RIGHT && look & LAST_COLUMN;
    const top = outerSides & TOP && look & FIRST_ROW;
    const bottom = outerSides & BOTTOM && look & LAST_ROW;
    let regions = (left ? 1 << 4 : 0) | (right ? 1 << 5 : 0) | (top ? 1 << 6 : 0) | (bottom ? 1 << 7 : 0);
    if (!(look & NO_COLUMN_BANDS) && !left && !right) {
      regions |= 1 << this.#bandOf(column - (look & FIRST_COLUMN ? 1 : 0), "tblStyleColBandSize");
    }
    if (!(look & NO_ROW_BANDS) && !top && !bottom) {
      regions |= 4 << this.#bandOf(row - (look & FIRST_ROW ? 1 : 0), "tblStyleRowBandSize");
    }
    return (top || bottom) && (left || right) ? regions | (1 << (8 + (top ? 0 : 2) + (left ? 0 : 1))) : regions;
  }

  /** 0 for an odd band, and 1 for an even one. */
  #bandOf(index: number, size: string): number {
    return Math.floor(index / Math.max(1, integerOf(this.#properties.get(size)?.val))) % 2;
  }
}
