const NO_SLOTS: undefined[] = [];

/** A stack of limited height, whose bottom item gives way in constant time. */
export class Ring<Item> {
  length = 0;
  private slots: (Item | undefined)[] = NO_SLOTS;
  private first = 0;

  /** The top item; undefined if there is none. */
  get top(): Item {
    return this.slots[this.slotOf(this.length - 1)] as Item;
  }

  /** `limit` must be above 0, and the same since the stack was last cleared. */
  push(item: Item, limit: number): void {
    if (this.length < limit) this.pushIntoRoom(item, limit);
    else {
      this.slots[this.first++] = item;
      if (this.first === limit) this.first = 0;
    }
  }

  /** It must not be empty. */
  pop(): Item {
    const { top } = this;
    this.slots[this.slotOf(--this.length)] = undefined;
    return top;
  }

  /** Takes every item, bottom first. */
  drain(): Item[] {
    const items = [...this.slots.slice(this.first), ...this.slots.slice(0, this.first)].slice(0, this.length);
    this.clear();
    return items as Item[];
  }

  clear(): void {
    this.slots = NO_SLOTS;
    this.first = this.length = 0;
  }

  private pushIntoRoom(item: Item, limit: number): void {
    if (this.length === this.slots.length) this.grow(limit);
    this.slots[this.slotOf(this.length++)] = item;
  }

  private slotOf(index: number): number {
    const slot = this.first + index;
    return slot < this.slots.length ? slot : slot - this.slots.length;
  }

  private grow(limit: number): void {
    const { length } = this;
    if (length === 0) this.slots = [undefined];
    else {
      this.slots = [...this.drain(), ...new Array<undefined>(Math.min(length * 3, limit - length)).fill(undefined)];
      this.length = length;
    }
  }
}
