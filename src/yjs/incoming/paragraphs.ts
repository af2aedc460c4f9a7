// Making a story's paragraph formats, and with them its rows, what its shared story shows.
import { CR, LF } from "../../model/characters.js";
import { type CellFormat, type ParaFormat, paraFormats, placedAt, type RowFormat } from "../../model/para-format.js";
import { markedLength } from "../../story/paragraph-seams.js";
import { reserveChange } from "../../story/reserve.js";
import type { Story } from "../../story/story.js";
import { cellOf, paraOf, roleOf, rowOf } from "../shared/formats.js";
import { COLUMN, type Grid, type Grids, HAS_OWN_WIDTH, JOINS, nameIn } from "../shared/grids.js";
import { rowEndedBy, withSoundMerges } from "../shared/merges.js";
import type { Properties } from "../shared/properties.js";
import type { SharedSegment, SharedStory } from "../shared/shared-story.js";
import type { Region } from "./mending.js";
import { holds } from "./text.js";

/** Paragraphs that end at `end`. A row's start learns its format only at the row's end. */
interface ParagraphRun {
  readonly end: number;
  format: ParaFormat;
}

interface OpenRow {
  readonly run: ParagraphRun;
  readonly opening: SharedSegment;
  readonly above: RowFormat | null;
  /** The own properties of its cells' marks. */
  readonly marks: Properties[];
}

const integerOr0 = (value: unknown): number => (Number.isInteger(value) ? (value as number) : 0);

function cellIn(grid: Grid | null, own: Properties): CellFormat {
  const cell = cellOf(own);
  const width = own.has(HAS_OWN_WIDTH, true) ? undefined : grid?.widthOf(nameIn(own, COLUMN));
  return width === undefined || width === cell.width ? cell : { ...cell, width };
}

function formatOfRow(grids: Grids, { opening, above, marks }: OpenRow): RowFormat {
  const grid = grids.of(opening);
  const row = { ...rowOf(opening.own), cells: marks.map((own) => cellIn(grid, own)) };
  return withSoundMerges(
    row,
    above,
    marks.map(({ values }) => integerOr0(values.get(JOINS))),
  );
}

/** The formats of the paragraphs from `start`, which is outside any row, through the one that holds `last`. */
function paragraphRuns(grids: Grids, { tree, live }: SharedStory, start: number, last: number): ParagraphRun[] {
  const { text, paras } = live as Story;
  const runs: ParagraphRun[] = [];
  const rows: OpenRow[] = [];
  const stop = text.paragraphEnd(last, true);
  for (let cp = start; cp < stop || rows.length > 0; ) {
    const segment = tree.at(cp);
    const { offset } = tree;
    const role = roleOf(segment);
    const format = paraOf(segment.own);
    const end = Math.min(cp - offset + segment.width, rows.length > 0 || role ? Infinity : stop);
    if (role === "rowStart") {
      const before = runs.at(-1)?.format ?? (start > 0 ? paras.at(start - 1) : null);
      const run = { end, format };
      runs.push(run);
      rows.push({ run, opening: segment, above: rowEndedBy(before, rows.length + 1), marks: [] });
    } else if (role === "rowEnd") {
      const tableDepth = rows.length;
      const open = rows.pop() as OpenRow;
      const row = formatOfRow(grids, open);
      open.run.format = paraFormats.with(open.run.format, { role: "rowStart", row, tableDepth });
      runs.push({ end, format: paraFormats.with(format, { role, row, tableDepth }) });
    } else if (role === "cellEnd") {
      rows[rows.length - 1].marks.push(segment.own);
      runs.push({ end, format: placedAt(format, role, rows.length) });
    } else {
      // A CR LF takes the format of its CR.
      const endsPair = runs.length > 0 && text.unitAt(cp) === LF && text.unitAt(cp - 1) === CR;
      if (endsPair) runs.push({ end: cp + 1, format: runs[runs.length - 1].format });
      const marked = markedLength(segment.text.slice(offset, offset + end - cp));
      if (marked > (endsPair ? 1 : 0)) runs.push({ end: cp + marked, format: placedAt(format, "text", rows.length) });
    }
    cp = end;
  }
  return runs;
}

/** Shows the formats of the paragraphs that a region's changes lie in. The story's text is up to date. */
export function showParagraphs(grids: Grids, shared: SharedStory, { before, after }: Region): void {
  const { tree } = shared;
  const story = shared.live as Story;
  const end = after ? tree.positionOf(after) : story.length;
  // A region ends with a segment that has not changed, and may be long.
  const last = tree.at(end - 1);
  const lastCp = shared.stale.has(last) || roleOf(last) || !after ? end - 1 : end - last.width;
  // The next row's merged cells depend on this one's.
  const hasMergesNext =
    after && end < story.length && story.paras.at(end).row?.cells.some(({ mergeFlags }) => mergeFlags);
  let cp = story.text.paragraphStart(tree.positionOf(before) + before.width, true);
  for (const { end: runEnd, format } of paragraphRuns(grids, shared, cp, hasMergesNext ? end : lastCp)) {
    if (!holds(story.paras, cp, runEnd, format)) {
      reserveChange(story, 0, 0, 1);
      story.restyleParas(cp, runEnd, format);
    }
    cp = runEnd;
  }
}
