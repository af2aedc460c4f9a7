/** The first index below `length` that passes a test which every later one passes too; `length` if none does. */
export function firstIndex(length: number, passes: (index: number) => boolean): number {
  let low = 0;
  for (let high = length; low < high; ) {
    const middle = (low + high) >> 1;
    if (passes(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** The index of the first item that passes such a test; that of the last if none does. */
export function firstOrLastIndex<Item>(items: readonly Item[], passes: (item: Item) => boolean): number {
  return firstIndex(items.length - 1, (index) => passes(items[index]));
}
