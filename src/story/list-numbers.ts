import { tomListNoNumber } from "../constants.js";
import { listLevel, listSuffix, relationToItem } from "../model/lists.js";
import type { ParaFormat } from "../model/para-format.js";
import type { Story } from "./story.js";

/** For each level, the last item that was numbered, so that numbering a list in order takes linear time. */
interface Memo {
  readonly revision: number;
  readonly items: { start: number; format: ParaFormat; number: number }[];
}

const memos = new WeakMap<Story, Memo>();

/** The number of the list item that starts at `paragraphStart`, for `listLabel`; 0 if it is no item. */
export function listNumberAt(story: Story, paragraphStart: number): number {
  const { paras, text, revision } = story;
  const format = paras.at(paragraphStart);
  const level = listLevel(format);
  if (level === 0 || listSuffix(format) === tomListNoNumber) return 0;
  let memo = memos.get(story);
  if (memo?.revision !== revision) {
    memo = { revision, items: [] };
    memos.set(story, memo);
  }
  const known = memo.items[level];
  let number = format.listStart;
  for (let end = paragraphStart; end > 0; end = paras.runStart) {
    const relation = relationToItem(paras.at(end - 1), format);
    if (relation === "stops") break;
    if (relation === "skipped") continue;
    const reachesKnown = known !== undefined && known.start >= paras.runStart && known.start < end;
    number += text.paragraphIndex(end, true) - text.paragraphIndex(reachesKnown ? known.start : paras.runStart, true);
    if (!reachesKnown) continue;
    number += known.number - format.listStart;
    break;
  }
  memo.items[level] = { start: paragraphStart, format, number };
  return number;
}
