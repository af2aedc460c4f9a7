// A story's segments in order: a linked list, and over it a treap of summed widths. Yjs finds a position by walking its
// items; this finds it in logarithmic time.
import type { Segment } from "./segment.js";

/** The turns from the root to a segment, last first: -1 for left and 1 for right. */
function pathTo(segment: Segment): number[] {
  const turns: number[] = [];
  for (let child = segment; child.parent; child = child.parent) turns.push(child === child.parent.left ? -1 : 1);
  return turns;
}

export class SegmentTree<Story> {
  /** How far into its segment the position last given to `at` lies. */
  offset = 0;
  #root: Segment<Story>;

  constructor(first: Segment<Story>) {
    this.#root = first;
  }

  /** The sum of the widths. */
  get length(): number {
    return this.#root.total;
  }

  /** The segment that holds the unit at `cp`, which must be below `length`. Also sets `offset`. */
  at(cp: number): Segment<Story> {
    let segment = this.#root;
    for (let rest = cp; ; ) {
      const before = segment.left?.total ?? 0;
      if (rest < before) segment = segment.left as Segment<Story>;
      else if (rest < before + segment.width) {
        this.offset = rest - before;
        return segment;
      } else {
        rest -= before + segment.width;
        segment = segment.right as Segment<Story>;
      }
    }
  }

  positionOf(segment: Segment<Story>): number {
    let cp = segment.left?.total ?? 0;
    for (let child = segment; child.parent; child = child.parent) {
      if (child === child.parent.right) cp += child.parent.total - child.total;
    }
    return cp;
  }

  /** Negative if `a` comes before `b`, whatever their widths. */
  compare(a: Segment<Story>, b: Segment<Story>): number {
    const [first, second] = [pathTo(a), pathTo(b)];
    for (;;) {
      const [one, other] = [first.pop() ?? 0, second.pop() ?? 0];
      if (one !== other || one === 0) return one - other;
    }
  }

  setWidth(segment: Segment<Story>, width: number): void {
    const growth = width - segment.width;
    segment.width = width;
    for (let node: Segment<Story> | null = segment; node && growth !== 0; node = node.parent) node.total += growth;
  }

  /** Adds a segment, which has no width yet. */
  insertAfter(previous: Segment<Story>, segment: Segment<Story>): void {
    const { next } = previous;
    segment.previous = previous;
    segment.next = next;
    previous.next = segment;
    if (next) next.previous = segment;
    if (previous.right && next) {
      next.left = segment;
      segment.parent = next;
    } else {
      previous.right = segment;
      segment.parent = previous;
    }
    while (segment.parent && segment.parent.priority < segment.priority) this.#rotateUp(segment);
  }

  /** Takes out any segment but the first. */
  remove(segment: Segment<Story>): void {
    this.setWidth(segment, 0);
    for (let { left, right } = segment; left && right; { left, right } = segment) {
      this.#rotateUp(left.priority > right.priority ? left : right);
    }
    this.#replace(segment, segment.left ?? segment.right);
    (segment.previous as Segment<Story>).next = segment.next;
    if (segment.next) segment.next.previous = segment.previous;
  }

  #rotateUp(node: Segment<Story>): void {
    const parent = node.parent as Segment<Story>;
    const isLeft = parent.left === node;
    const moved = isLeft ? node.right : node.left;
    this.#replace(parent, node);
    if (isLeft) {
      parent.left = moved;
      node.right = parent;
    } else {
      parent.right = moved;
      node.left = parent;
    }
    if (moved) moved.parent = parent;
    parent.parent = node;
    const { total } = parent;
    parent.total += (moved?.total ?? 0) - node.total;
    node.total = total;
  }

  #replace(old: Segment<Story>, node: Segment<Story> | null): void {
    const { parent } = old;
    if (node) node.parent = parent;
    if (!parent) this.#root = node as Segment<Story>;
    else if (parent.left === old) parent.left = node;
    else parent.right = node;
  }
}
