// The formats of a table's rows and cells, from the table's own properties and its style's.

import { tomAutoColor, tomHContCell, tomHStartCell, tomVLowCell, tomVTopCell } from "../../../constants.js";
import type { FloatingPosition } from "../../../model/floating-position.js";
import { type CellFormat, DEFAULT_ROW, type RowFormat, type Sides } from "../../../model/para-format.js";
import { framePosition } from "../../markup/frames.js";
import { memoized, PAGE_WIDTH, roundWithin, SIDES } from "../../markup/values.js";
import type { Attributes, XmlNode } from "../xml/node.js";
import { type Formatter, styleIdIn } from "./formatter.js";
import { alignmentOf } from "./paragraph.js";
import { overlaid, readTableProperties, type Style, type TableProperties } from "./styles.js";
import { CELL_ALIGNMENT_NAMES, integerOf, isOn, twipsOf } from "./vocabulary.js";

/** The switches of `tblLook`, by their bit in its older `val`, from 0x20. */
const LOOKS = ["firstRow", "lastRow", "firstColumn", "lastColumn", "noHBand", "noVBand"];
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

type Lookup = (name: string) => Attributes | undefined;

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

export class TableResolver {
  readonly #formatter: Formatter;
  readonly #properties: TableProperties;
  /** The position of each line of the grid. */
  readonly #edges = [0];
  readonly #looks: Set<string>;
  readonly #styleId: string;
  readonly #position: FloatingPosition | undefined;
  readonly #styleOf: (regions: string) => Style;
  /** The cells of rows without exceptions, by their properties and then by their place. Most cells repeat. */
  readonly #cells = memoized((nodes: readonly XmlNode[]) => ({
    properties: readTableProperties(nodes),
    byPlace: new Map<string, CellFormat>(),
  }));

  /** Given the children of `tblPr` and of `tblGrid`. */
  constructor(own: readonly XmlNode[], grid: readonly XmlNode[], formatter: Formatter) {
    const styleId = styleIdIn(own, "tblStyle");
    this.#formatter = formatter;
    this.#styleId = formatter.styles.idOf("table", styleId);
    this.#styleOf = formatter.tableStyle(styleId);
    this.#properties = overlaid(this.#styleOf("").table, readTableProperties(own));
    this.#position = positionOf(this.#properties.get("tblpPr"));
    const columns = grid.filter(({ name }) => name === "gridCol");
    const widths = columns.map(({ attributes }) => roundWithin(twipsOf(attributes.w) ?? 0, 0));
    if (widths.some((width) => width > PLACEHOLDER_WIDTH)) {
      for (const [i, width] of widths.entries()) this.#edges.push(this.#edges[i] + width);
    }
    const look = this.#properties.get("tblLook") ?? {};
    const bits = Number.parseInt(look.val ?? DEFAULT_LOOK, 16);
    this.#looks = new Set(LOOKS.filter((name, i) => isOn(look[name] ?? `${bits & (0x20 << i)}`)));
  }

  row(row: RowProperties, rowIndex: number, isLast: boolean): ResolvedRow {
    const own = readTableProperties(row.exceptions, row.own);
    const get: Lookup = (name) => own.get(name) ?? this.#properties.get(name);
    const isSet = (name: string) => isOn(get(name) ? get(name)?.val : "0");
    const tableWidth = widthOf(get("tblW"), PAGE_WIDTH);
    const margin = get("tblCellMar.left");
    const cellMargin = margin ? roundWithin(widthOf(margin, 0), 0) : DEFAULT_ROW.cellMargin;
    let column = Math.max(0, integerOf(get("gridBefore")?.val));
    const indent = widthOf(get("tblInd"), PAGE_WIDTH) + (this.#edges[column] ?? 0);
    let autoFit =
      tableWidth > 0.9 * PAGE_WIDTH && (get("tblW")?.type === "pct" || Boolean(get("tblW")?.w?.endsWith("%")));
    const styles: Style[] = [];
    const cells = row.cells.map((nodes, i) => {
      const outermost = [i === 0, rowIndex === 0, i === row.cells.length - 1, isLast];
      const regions = this.#regionsOf(rowIndex, i, outermost);
      const style = this.#styleOf(regions);
      const { properties, byPlace } = this.#cells(nodes);
      const start = column;
      column += Math.max(1, integerOf(properties.get("gridSpan")?.val));
      const whole = tableWidth || PAGE_WIDTH;
      const given = this.#edges[column] - this.#edges[start] || widthOf(properties.get("tcW"), whole);
      const width = roundWithin(given || whole / row.cells.length, 1);
      autoFit ||= !given && !tableWidth;
      styles.push(style);
      const edges = outermost.reduce((bits, isOuter) => 2 * bits + Number(isOuter), 0);
      const place = row.exceptions.length > 0 ? "" : `${width} ${edges} ${regions}`;
      const cell = byPlace.get(place) ?? this.#cell(properties, style, get, outermost, width, cellMargin);
      if (place) byPlace.set(place, cell);
      return cell;
    });
    const height = roundWithin(twipsOf(get("trHeight")?.val) ?? 0, 0);
    const format: RowFormat = {
      ...DEFAULT_ROW,
      alignment: roundWithin(alignmentOf(get("jc")?.val), 0, 2),
      indent: roundWithin(indent),
      height,
      hasExactHeight: get("trHeight")?.hRule === "exact",
      isHeader: isSet("tblHeader"),
      styleId: this.#styleId,
      cellMargin,
      keepTogether: isSet("cantSplit"),
      rtl: isSet("bidiVisual"),
      autoFit,
      cells,
      ...(this.#position && { position: this.#position }),
    };
    return { format, styles };
  }

  #cell(
    own: TableProperties,
    style: Style,
    ofRow: Lookup,
    outermost: boolean[],
    width: number,
    margin: number,
  ): CellFormat {
    const { theme } = this.#formatter;
    const find: Lookup = (name) => own.get(name) ?? style.table.get(name);
    const borders = SIDE_KEYS.map(({ ownBorder, outerBorder, innerBorder }, at) =>
      theme.border(find(ownBorder) ?? ofRow(outermost[at] ? outerBorder : innerBorder)),
    );
    const usual = [margin, 0, margin, 0];
    const padding = SIDE_KEYS.map(({ ownMargin, tableMargin }, at) => {
      const side = find(ownMargin) ?? ofRow(tableMargin);
      return side ? roundWithin(widthOf(side, 0), 0) : usual[at];
    });
    const { colorBack, colorFore, shading } = theme.shading(find("shd") ?? ofRow("shd") ?? {});
    return {
      width,
      alignment: Math.max(0, CELL_ALIGNMENT_NAMES.indexOf(find("vAlign")?.val ?? "")),
      borderWidths: borders.map((border) => border?.width ?? 0) as unknown as Sides,
      borderColors: borders.map((border) =>
        !border || border.color === tomAutoColor ? 0 : border.color,
      ) as unknown as Sides,
      borderStyles: borders.map((border) => border?.style ?? "single") as unknown as CellFormat["borderStyles"],
      padding: padding.every((side, at) => side === usual[at]) ? null : (padding as unknown as Sides),
      colorBack,
      colorFore,
      shading,
      verticalText: /^(tbRl|btLr|rl|lr)V?$/.test(find("textDirection")?.val ?? ""),
      ...(/^(btLr|lr)$/.test(find("textDirection")?.val ?? "") && { textRunsUp: true }),
      mergeFlags:
        mergeFlag(own.get("vMerge"), tomVTopCell, tomVLowCell) |
        mergeFlag(own.get("hMerge"), tomHStartCell, tomHContCell),
      retained: "",
    };
  }

  /** The regions of the table's style that a cell is in, weakest first. */
  #regionsOf(row: number, column: number, [atLeft, atTop, atRight, atBottom]: boolean[]): string {
    const looks = this.#looks;
    const [left, top] = [atLeft && looks.has("firstColumn"), atTop && looks.has("firstRow")];
    const [right, bottom] = [atRight && looks.has("lastColumn"), atBottom && looks.has("lastRow")];
    const band = (index: number, skipped: string, size: string) =>
      1 +
      (Math.floor((index - Number(looks.has(skipped))) / Math.max(1, integerOf(this.#properties.get(size)?.val))) % 2);
    return [
      !looks.has("noVBand") && !left && !right && `band${band(column, "firstColumn", "tblStyleColBandSize")}Vert`,
      !looks.has("noHBand") && !top && !bottom && `band${band(row, "firstRow", "tblStyleRowBandSize")}Horz`,
      left && "firstCol",
      right && "lastCol",
      top && "firstRow",
      bottom && "lastRow",
      (top || bottom) && (left || right) && `${top ? "n" : "s"}${left ? "w" : "e"}Cell`,
    ]
      .filter(Boolean)
      .join(" ");
  }
}
