// Settles the tracked changes to tables, rows and cells.

import { charFormats } from "../../../model/char-format.js";
import { type CellFormat, paraFormats, type RowFormat } from "../../../model/para-format.js";
import type { Span } from "../../../model/span.js";
import { replaceText } from "../../../story/editing.js";
import { changeChars, changeParas } from "../../../story/formatting.js";
import { reserveChange } from "../../../story/reserve.js";
import { removeCell, restyleRow } from "../../../story/row-formatting.js";
import type { Story } from "../../../story/story.js";
import { cellsOf, type RowSpan, rowAt } from "../../../story/tables.js";
import type { Verdict } from "../../converter.js";
import { markupOfText, retainedText } from "../kept.js";
import type { Style } from "../properties/styles.js";
import { type ResolvedRow, TableResolver } from "../properties/table.js";
import type { FormatReader } from "../read/formats.js";
import { childOf, contentOf, element, group, named, withChildren, type XmlNode } from "../xml/node.js";
import { parseMarkup } from "../xml/parse.js";
import { serializeAll } from "../xml/serialize.js";
import { isTracked, ownerGoes, rebased, settledNodes } from "./markup.js";

/** A row's start, and its place in its table. */
interface RowPlace {
  readonly start: number;
  readonly index: number;
  isLast: boolean;
}

/** What a row and each of its cells keep. */
interface RowNodes {
  readonly row: readonly XmlNode[];
  readonly cells: readonly (readonly XmlNode[])[];
}

const nodesOf = ({ retained }: RowFormat | CellFormat) => parseMarkup(markupOfText(retained));
const keepsChange = ({ retained }: RowFormat | CellFormat) => isTracked(retained);

/** The rows that keep a tracked change, in the order of their starts. */
function trackedRows({ paras, length }: Story): RowPlace[] {
  const tracked: RowPlace[] = [];
  const latest: RowPlace[] = [];
  let followsRow = false;
  for (let cp = 0; cp < length; cp = paras.runEnd) {
    const { role, row, tableDepth } = paras.at(cp);
    if (role === "rowStart" && row) {
      const previous = followsRow ? latest[tableDepth] : undefined;
      if (previous) previous.isLast = false;
      latest[tableDepth] = { start: cp, index: previous ? previous.index + 1 : 0, isLast: true };
      if (keepsChange(row) || row.cells.some(keepsChange)) tracked.push(latest[tableDepth]);
    }
    followsRow = role === "rowEnd";
  }
  return tracked;
}

/** A tracked merge says in its own attributes how the cell is merged, and how it was. */
function settledCell(nodes: readonly XmlNode[], verdict: Verdict): XmlNode[] {
  const merge = childOf(named(nodes, "tcPr"), "cellMerge")?.attributes;
  const state = verdict === "accept" ? merge?.vMerge : merge?.vMergeOrig;
  return settledNodes(nodes, verdict).map((node) => {
    if (!merge || node.name !== "tcPr") return node;
    const others = node.children.filter(({ name }) => name !== "vMerge");
    return withChildren(
      node,
      state ? [...others, element("vMerge", state === "rest" ? "restart" : undefined)] : others,
    );
  });
}

function resolved({ row, cells }: RowNodes, { index, isLast }: RowPlace, { formatter }: FormatReader): ResolvedRow {
  const [tblPr, tblGrid, tr] = ["tblPr", "tblGrid", "tr"].map((name) => named(row, name));
  const properties = {
    exceptions: contentOf(tr, "tblPrEx"),
    own: contentOf(tr, "trPr"),
    cells: cells.map((nodes) => named(nodes, "tcPr")?.children ?? []),
  };
  return new TableResolver(tblPr?.children ?? [], tblGrid?.children ?? [], formatter).row(properties, index, isLast);
}

/** Gives a cell's own text what another table style comes to. */
function restyleCell(story: Story, cell: Span, depth: number, styles: [Style, Style], formats: FormatReader): void {
  const naming = (name: string, id: string) => group(`${name}Pr`, [id && element(`${name}Style`, id)]);
  for (let start = cell.start, end = start; start < cell.end; start = end) {
    const para = story.paras.at(start);
    end = Math.min(story.paras.runEnd, cell.end);
    if (para.tableDepth !== depth) continue;
    const [before, after] = styles.map((style) => formats.paragraph(naming("p", para.styleId), style));
    changeParas(story, [{ start, end }], () => paraFormats.with(para, rebased(para, before.format, after.format)));
    changeChars(story, [{ start, end }], (char) => {
      const rPr = naming("r", char.styleId);
      return charFormats.with(char, rebased(char, before.run(rPr).main, after.run(rPr).main));
    });
  }
}

function settleRow(story: Story, place: RowPlace, verdict: Verdict, formats: FormatReader): void {
  const row = rowAt(story, place.start) as RowSpan;
  const { format, start, end, depth } = row;
  const old = { row: nodesOf(format), cells: format.cells.map(nodesOf) };
  const staying = old.cells.flatMap((nodes, i) => (ownerGoes(named(nodes, "tcPr"), verdict) ? [] : i));
  if (staying.length === 0) {
    replaceText(story, start, end, "", story.defaultChar);
    return;
  }
  const now = { row: settledNodes(old.row, verdict), cells: staying.map((i) => settledCell(old.cells[i], verdict)) };
  const [before, after] = [resolved(old, place, formats), resolved(now, place, formats)];
  const restores = (nodes: readonly XmlNode[], name: string) =>
    verdict === "reject" && childOf(named(nodes, name), `${name}Change`) !== undefined;
  const spans = cellsOf(story, row);
  const cells = staying.map((i, at): CellFormat => {
    const styles: [Style, Style] = [before.styles[i], after.styles[at]];
    if (styles[0] !== styles[1]) restyleCell(story, spans[i], depth, styles, formats);
    const cell = rebased(format.cells[i], before.format.cells[i], after.format.cells[at]);
    // A cell that only moves up to another's column keeps its width.
    const { width } = restores(old.row, "tblGrid") || restores(old.cells[i], "tcPr") ? cell : format.cells[i];
    return { ...cell, width, retained: retainedText(serializeAll(now.cells[at])) };
  });
  const retained = retainedText(serializeAll(now.row));
  const settled = { ...rebased(format, before.format, after.format), cells, retained };
  reserveChange(story, 0, 0, 8);
  restyleRow(story, { start, end, depth }, settled);
  for (const span of spans.filter((_, i) => !staying.includes(i)).reverse()) removeCell(story, span);
}

export function settleTables(story: Story, verdict: Verdict, formats: FormatReader): void {
  for (const place of trackedRows(story).reverse()) settleRow(story, place, verdict, formats);
}
