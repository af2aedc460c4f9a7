// Merged cells whose first part another writer has deleted, unmerged or parted from the rest.
import { tomHContCell, tomHStartCell, tomVLowCell, tomVTopCell } from "../../constants.js";
import type { ParaFormat, RowFormat } from "../../model/para-format.js";
import { edgeAt, edgesOf } from "../../tom/tables/grid.js";

/** For each cell, those of its flags `tomHContCell` and `tomVLowCell` that have a merged cell to continue. */
export function joinsOf(row: RowFormat, above: RowFormat | null): number[] {
  return row.cells.map(({ mergeFlags }, i) => {
    if (mergeFlags === 0) return 0;
    const left = row.cells[i - 1]?.mergeFlags ?? 0;
    const upper = above?.cells[edgeAt(above, edgesOf(row)[i])]?.mergeFlags ?? 0;
    const across = left & (tomHStartCell | tomHContCell) ? tomHContCell : 0;
    return mergeFlags & (across | (upper & (tomVTopCell | tomVLowCell) ? tomVLowCell : 0));
  });
}

/** The row above one at `depth`, given the format of the paragraph before that. */
export function rowEndedBy(format: ParaFormat | null, depth: number): RowFormat | null {
  return format?.role === "rowEnd" && format.tableDepth === depth ? format.row : null;
}

/** `row`, in which each cell that has lost a merge that it `joined` when it was written starts one of its own. */
export function withSoundMerges(row: RowFormat, above: RowFormat | null, joined: readonly number[]): RowFormat {
  if (!joined.some(Boolean)) return row;
  const joins = joinsOf(row, above);
  const cells = row.cells.map((cell, i) => {
    const lost = cell.mergeFlags & joined[i] & ~joins[i] & (tomHContCell | tomVLowCell);
    const starts = (lost & tomHContCell ? tomHStartCell : 0) | (lost & tomVLowCell ? tomVTopCell : 0);
    return lost === 0 ? cell : { ...cell, mergeFlags: (cell.mergeFlags & ~lost) | starts };
  });
  return { ...row, cells };
}
