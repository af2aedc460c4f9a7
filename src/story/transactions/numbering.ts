/** Up to this many items are searched in turn, since making a map would cost more than a keystroke does. */
const FEW = 8;

/** Numbers things in the order in which they are first met. Using it again for a few allocates nothing. */
export class Numbering<Item> {
  size = 0;
  private items: Item[] = [];
  private indexes: Map<Item, number> | null = null;

  /** The item's number, which is the next one if it has none. */
  indexOf(item: Item): number {
    const { items, indexes, size } = this;
    const index = indexes?.get(item) ?? -1;
    if (index >= 0) return index;
    for (let i = 0; indexes === null && i < size; i++) if (items[i] === item) return i;
    items[this.size++] = item;
    if (size === FEW) this.indexes = new Map(items.map((known, i) => [known, i]));
    else indexes?.set(item, size);
    return size;
  }

  /** What `change` makes of each item, in order. */
  map<Result>(change: (item: Item) => Result): Result[] {
    const results = new Array<Result>(this.size);
    for (let i = 0; i < this.size; i++) results[i] = change(this.items[i]);
    return results;
  }

  clear(): void {
    if (this.indexes !== null) this.items = [];
    this.indexes = null;
    this.size = 0;
  }
}
