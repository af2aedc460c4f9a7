// The properties to write on a table, its rows and its cells: those that were kept, changed where the formats differ.
import { type CellFormat, MAX_CELLS, type RowFormat } from "../../../model/para-format.js";
import { memoized } from "../../markup/values.js";
import type { Style } from "../properties/styles.js";
import { type ResolvedRow, type RowProperties, TableResolver } from "../properties/table.js";
import { CELL_RULES, cellValuesOf, ROW_RULES, TABLE_RULES, widthElement } from "../properties/table-rules.js";
import {
  childOf,
  element,
  group,
  NO_NODES,
  named,
  type OptionalNodes,
  presentNodes,
  type XmlNode,
} from "../xml/node.js";
import { wrapped } from "../xml/serialize.js";
import type { FormatWriter } from "./formats.js";

export interface RowMarkup {
  /** Its start tag and its `tblPrEx`. */
  readonly start: string;
  /** The children of its `trPr` that come before those for a tracked insertion or deletion, and those after. */
  readonly properties: readonly [before: string, after: string];
  readonly cellStarts: readonly string[];
  /** What the table's style gives the text of each cell. */
  readonly styles: readonly Style[];
}

interface TableNodes {
  readonly own: readonly XmlNode[];
  readonly grid: readonly XmlNode[];
  readonly rows: readonly RowProperties[];
}

/** What the rows of a table that Word did not make must share, because some programs read it only from the table. */
const SHARED = ["alignment", "indent", "autoFit", "cellMargin"] as const;
const GEOMETRY = new Set(["tblW", "tblInd", "gridBefore", "gridAfter", "wBefore", "wAfter", "tcW", "gridSpan"]);

/** What a row retains of its table, and of itself. */
function keptOf({ retained }: RowFormat): [table: string, row: string] {
  const at = retained.startsWith("docx:") ? retained.search(/<w:tr[ >]/) : -1;
  return at < 0 ? ["", ""] : [retained.slice(0, at), `docx:${retained.slice(at)}`];
}

function edgesOf({ cells, indent }: RowFormat): number[] {
  let edge = indent;
  return [edge, ...cells.map((cell) => (edge += Math.max(1, cell.width)))];
}

/** Splits rows that follow one another into those that can share a `tbl`. */
export function tablesOf<Row extends { readonly format: RowFormat }>(rows: readonly Row[]): Row[][] {
  const tables: Row[][] = [];
  const tableOf = memoized((format: RowFormat) => keptOf(format)[0]);
  let edges = new Set<number>();
  for (const row of rows) {
    const { format } = row;
    const first = tables.at(-1)?.[0].format;
    const own = tableOf(format) ? [] : edgesOf(format);
    let fits =
      first && tableOf(first) === tableOf(format) && first.styleId === format.styleId && first.rtl === format.rtl;
    if (fits && own.length > 0) {
      fits =
        SHARED.every((key) => format[key] === first?.[key]) &&
        edges.size + own.filter((edge) => !edges.has(edge)).length <= MAX_CELLS + 1;
    }
    if (fits) tables[tables.length - 1].push(row);
    else {
      tables.push([row]);
      edges = new Set();
    }
    for (const edge of own) edges.add(edge);
  }
  return tables;
}

function withGeometry(nodes: readonly XmlNode[], geometry: OptionalNodes): XmlNode[] {
  return [...nodes.filter(({ name }) => !GEOMETRY.has(name)), ...presentNodes(geometry)];
}

/** The table on a new grid, which has a line at each edge of each cell. */
function regridded({ own, rows }: TableNodes, formats: readonly RowFormat[], isNew: boolean): TableNodes {
  const edges = [...new Set([...new Set(formats)].flatMap(edgesOf))].sort((a, b) => a - b);
  const columnAt = new Map(edges.map((edge, column) => [edge, column]));
  const { autoFit } = formats[0];
  const cellNodes = memoized((old: readonly XmlNode[]) =>
    memoized((width: number) =>
      memoized((span: number) =>
        withGeometry(old, [widthElement("tcW", width), span > 1 && element("gridSpan", span)]),
      ),
    ),
  );
  return {
    own: withGeometry(own, [
      autoFit ? element("tblW", { w: 5000, type: "pct" }) : widthElement("tblW", edges[edges.length - 1] - edges[0]),
      widthElement("tblInd", edges[0]),
      isNew && !autoFit && element("tblLayout", { type: "fixed" }),
    ]),
    grid: edges.slice(1).map((edge, i) => element("gridCol", { w: edge - edges[i] })),
    rows: rows.map((row, at) => {
      const columns = edgesOf(formats[at]).map((edge) => columnAt.get(edge) as number);
      const after = edges.length - 1 - columns[columns.length - 1];
      return {
        exceptions: withGeometry(row.exceptions, []),
        own: withGeometry(row.own, [
          columns[0] && element("gridBefore", columns[0]),
          after && element("gridAfter", after),
        ]),
        cells: row.cells.map((nodes, i) => cellNodes(nodes)(formats[at].cells[i].width)(columns[i + 1] - columns[i])),
      };
    }),
  };
}

/** The start of a table, as far as its grid, and the markup of each row. */
export function tableMarkup(formats: readonly RowFormat[], writer: FormatWriter): [start: string, rows: RowMarkup[]] {
  const [first] = formats;
  const keptTable = writer.keptNodes(keptOf(first)[0]);
  const keptRow = memoized((format: RowFormat) => writer.keptNodes(keptOf(format)[1]));
  const isNew = keptRow(first).length === 0;
  const propertiesOf = memoized((format: RowFormat): RowProperties => {
    const [row] = keptRow(format);
    const cells = format.cells.map(({ retained }) => named(writer.keptNodes(retained), "tcPr")?.children ?? NO_NODES);
    return {
      exceptions: childOf(row, "tblPrEx")?.children ?? NO_NODES,
      own: childOf(row, "trPr")?.children ?? NO_NODES,
      cells,
    };
  });
  const keptOwn = named(keptTable, "tblPr")?.children ?? NO_NODES;
  const margins =
    isNew &&
    group(
      "tblCellMar",
      ["left", "right"].map((side) => widthElement(side, first.cellMargin)),
    );
  const style = writer.styleElement("tblStyle", writer.formatter.styles.idOf("table", first.styleId), keptOwn);
  let nodes: TableNodes = {
    own: presentNodes([style, margins, ...keptOwn.filter(({ name }) => name !== "tblStyle")]),
    grid: named(keptTable, "tblGrid")?.children ?? NO_NODES,
    rows: formats.map(propertiesOf),
  };
  let given: ResolvedRow[] = [];
  const resolve = (changed: TableNodes) => {
    const resolver = new TableResolver(changed.own, changed.grid, writer.formatter);
    nodes = changed;
    given = changed.rows.map((row, at) => resolver.row(row, at, at === formats.length - 1));
  };
  const keepsGeometry = (format: RowFormat, at: number) => {
    const { indent, autoFit, cells } = given[at].format;
    const hadCells = Number(childOf(keptRow(format)[0], "trPr")?.attributes.cells);
    const isSame = hadCells === cells.length && indent === format.indent && autoFit === format.autoFit;
    return isSame && cells.every(({ width }, i) => width === format.cells[i].width);
  };
  if (!isNew) resolve(nodes);
  if (isNew || !formats.every(keepsGeometry)) resolve(regridded(nodes, formats, isNew));
  const shared = <Key extends "alignment" | "cellMargin">(key: Key) =>
    (formats.every((format) => format[key] === first[key]) ? first : given[0].format)[key];
  const own = TABLE_RULES.patch(nodes.own, given[0].format, {
    ...first,
    alignment: shared("alignment"),
    cellMargin: shared("cellMargin"),
  });
  if (own !== nodes.own) resolve({ ...nodes, own });
  if (formats.some(({ cellMargin }, at) => cellMargin !== given[at].format.cellMargin)) {
    const rows = nodes.rows.map((row, at) => {
      const { format } = given[at];
      return {
        ...row,
        exceptions: TABLE_RULES.patch(row.exceptions, format, { ...format, cellMargin: formats[at].cellMargin }),
      };
    });
    resolve({ ...nodes, rows });
  }
  const tblPr = `<w:tblPr>${writer.xmlOf(TABLE_RULES.sorted(nodes.own))}</w:tblPr>`;
  const start = `<w:tbl${writer.attributesOf(keptTable, "tbl")}>${tblPr}<w:tblGrid>${writer.xmlOf(nodes.grid)}</w:tblGrid>`;
  const cellProperties = memoized((cell: readonly XmlNode[]) => wrapped("tcPr", writer.xmlOf(CELL_RULES.sorted(cell))));
  const cellStart = memoized((_given: CellFormat) => new Map<CellFormat, string>());
  const rows = formats.map((format, at): RowMarkup => {
    const { exceptions, cells } = nodes.rows[at];
    const properties = ROW_RULES.sorted(ROW_RULES.patch(nodes.rows[at].own, given[at].format, format));
    const change = properties.at(-1)?.name === "trPrChange" ? properties.splice(-1) : NO_NODES;
    const cellStarts = format.cells.map((cell, i) => {
      const givenCell = given[at].format.cells[i];
      let xml = cellStart(givenCell).get(cell);
      if (xml === undefined) {
        const values = { ...cellValuesOf(givenCell, given[at].format), retained: cell.retained };
        const patched = CELL_RULES.patch(cells[i], values, cellValuesOf(cell, format));
        xml = `<w:tc${writer.attributesOf(writer.keptNodes(cell.retained), "tc")}>${cellProperties(patched)}`;
        cellStart(givenCell).set(cell, xml);
      }
      return xml;
    });
    return {
      start: `<w:tr${writer.attributesOf(keptRow(format), "tr")}>${wrapped("tblPrEx", writer.xmlOf(TABLE_RULES.sorted(exceptions)))}`,
      properties: [writer.xmlOf(properties), writer.xmlOf(change)],
      cellStarts,
      styles: given[at].styles,
    };
  });
  return [start, rows];
}
