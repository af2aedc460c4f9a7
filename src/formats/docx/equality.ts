import type { Fragment } from "../../model/fragment.js";
import { sameData as isEqual } from "../../story/transactions/json.js";

export { isEqual };

function isSameList<Item>(a: readonly Item[], b: readonly Item[], isSame: (a: Item, b: Item) => boolean): boolean {
  return a.length === b.length && a.every((item, i) => isSame(item, b[i]));
}

/** By content, since a document, and JSON, make their own copies of anchors and objects. */
export function isSameFragment(a: Fragment, b: Fragment): boolean {
  return (
    a.text === b.text &&
    isEqual([a.chars.lengths, a.paras.lengths], [b.chars.lengths, b.paras.lengths]) &&
    isSameList(a.chars.formats, b.chars.formats, isEqual) &&
    isSameList(a.paras.formats, b.paras.formats, Object.is) &&
    isSameList(a.markers ?? [], b.markers ?? [], isEqual)
  );
}
