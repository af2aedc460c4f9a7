// A counted B-tree over a doubly linked list of leaves. It knows sizes, not content: text and format runs both use it.
//
// Invariants (`isTreeSound` runs them):
// - a branch holds the size of each child, and each child knows its parent and its slot there;
// - every leaf is at depth `height`, and only a tree's sole leaf may be empty;
// - the cursor names a leaf and the position at which that leaf starts.
import { allocate, release } from "../memory/heap";

const FANOUT: i32 = TINY_CHUNKS ? 4 : 32;

/** The tally of a child that has changed since it was last counted. */
export const STALE: i64 = -1;

@unmanaged
export class Node {
  parent: Branch | null;
  slot: i32;
}

/** Its payload follows at `LEAF_HEADER`. */
@unmanaged
export class Leaf extends Node {
  size: i32;
  /** The owner's: a text leaf's capacity, a run leaf's number of runs. */
  extra: i32;
  previous: Leaf | null;
  next: Leaf | null;
}

export const LEAF_HEADER: usize = 24;

const SIZES: usize = 16;
const CHILDREN: usize = SIZES + FANOUT * 4;
const TALLIES: usize = CHILDREN + FANOUT * 4;
const BRANCH_BYTES: usize = TALLIES + FANOUT * 8;

/** Three arrays follow, with an entry a child: its size, its address, and a tally that the owner fills in lazily. */
@unmanaged
export class Branch extends Node {
  count: i32;

  @inline sizeAt(slot: i32): i32 {
    return load<i32>(changetype<usize>(this) + ((<usize>slot) << 2), SIZES);
  }

  @inline setSize(slot: i32, size: i32): void {
    store<i32>(changetype<usize>(this) + ((<usize>slot) << 2), size, SIZES);
  }

  @inline childAt(slot: i32): Node {
    return load<Node>(changetype<usize>(this) + ((<usize>slot) << 2), CHILDREN);
  }

  @inline tallyAt(slot: i32): i64 {
    return load<i64>(changetype<usize>(this) + ((<usize>slot) << 3), TALLIES);
  }

  @inline setTally(slot: i32, tally: i64): void {
    store<i64>(changetype<usize>(this) + ((<usize>slot) << 3), tally, TALLIES);
  }

  @inline place(slot: i32, child: Node, size: i32, tally: i64): void {
    store<usize>(changetype<usize>(this) + ((<usize>slot) << 2), changetype<usize>(child), CHILDREN);
    this.setSize(slot, size);
    this.setTally(slot, tally);
    child.parent = this;
    child.slot = slot;
  }

  @inline take(slot: i32, source: Branch, sourceSlot: i32): void {
    this.place(slot, source.childAt(sourceSlot), source.sizeAt(sourceSlot), source.tallyAt(sourceSlot));
  }
}

@unmanaged
export class Tree {
  root: Node;
  /** Levels of branches: 0 when the root is a leaf. */
  height: i32;
  size: i32;
  /** The leaf that `seek` last found. Edits cluster, so it usually is the next one wanted. */
  cursor: Leaf;
  cursorStart: i32;
  /** A text's stamp, new after each change and shared with no other text: readers key what they remember by it. */
  revision: u32;
}

/** What one new leaf can cost in branches when every level splits. */
export const SPLIT_BYTES: usize = 16 * (BRANCH_BYTES + 32);

/** What each of many new leaves costs in branches, on average. */
export const BRANCH_BYTES_PER_LEAF: usize = (4 * (BRANCH_BYTES + 32)) / FANOUT;

/** An unlinked, empty leaf. The caller has reserved its memory. */
export function createLeaf(payloadBytes: usize, extra: i32): Leaf {
  const leaf = changetype<Leaf>(allocate(LEAF_HEADER + payloadBytes));
  leaf.parent = null;
  leaf.slot = 0;
  leaf.size = 0;
  leaf.previous = null;
  leaf.next = null;
  leaf.extra = extra;
  return leaf;
}

/** A tree of one leaf. The caller has reserved its memory. */
export function createTree(leaf: Leaf): Tree {
  const tree = changetype<Tree>(allocate(offsetof<Tree>()));
  setSoleLeaf(tree, leaf);
  return tree;
}

export function setSoleLeaf(tree: Tree, leaf: Leaf): void {
  tree.root = leaf;
  tree.height = 0;
  tree.size = leaf.size;
  setCursor(tree, leaf, 0);
}

function destroyNode(node: Node, height: i32): void {
  if (height > 0) {
    const branch = changetype<Branch>(node);
    for (let slot = 0; slot < branch.count; slot++) destroyNode(branch.childAt(slot), height - 1);
  }
  release(changetype<usize>(node));
}

export function destroyTree(tree: Tree): void {
  destroyNode(tree.root, tree.height);
  release(changetype<usize>(tree));
}

/** @inline */
export function setCursor(tree: Tree, leaf: Leaf, start: i32): void {
  tree.cursor = leaf;
  tree.cursorStart = start;
}

/** The size of the leaf that `descend` last found. Reading it from the leaf would wait for memory once more. */
export let foundSize = 0;

/** Where each of sixteen children ends, after the place where the first starts. */
const ENDS: usize = memory.data(16 + 64, 16) + 16;

/** The running sums of four sizes, on top of the last lane of `before`. @inline */
function runningSums(sizes: v128, before: v128): v128 {
  const zero = i32x4.splat(0);
  const pairs = i32x4.add(sizes, i32x4.shuffle(zero, sizes, 3, 4, 5, 6));
  const sums = i32x4.add(pairs, i32x4.shuffle(zero, pairs, 2, 3, 4, 5));
  return i32x4.add(sums, i32x4.shuffle(before, before, 3, 3, 3, 3));
}

/** Sums sixteen sizes into `ENDS`, and gives a bit for each child that ends after `offset`. @inline */
function endsAfter(sizes: usize, offset: i32): u32 {
  const limit = i32x4.splat(offset);
  const a = runningSums(v128.load(sizes), i32x4.splat(0));
  const b = runningSums(v128.load(sizes, 16), a);
  const c = runningSums(v128.load(sizes, 32), b);
  const d = runningSums(v128.load(sizes, 48), c);
  v128.store(ENDS, a);
  v128.store(ENDS, b, 16);
  v128.store(ENDS, c, 32);
  v128.store(ENDS, d, 48);
  const low = i16x8.narrow_i32x4_s(i32x4.gt_s(a, limit), i32x4.gt_s(b, limit));
  const high = i16x8.narrow_i32x4_s(i32x4.gt_s(c, limit), i32x4.gt_s(d, limit));
  return i8x16.bitmask(i8x16.narrow_i16x8_s(low, high));
}

/** Like `seek`, but always from the root. */
export function descend(tree: Tree, position: i32): Leaf {
  let node = tree.root;
  let offset = position;
  let size = tree.size;
  for (let level = tree.height; level > 0; level--) {
    const branch = changetype<Branch>(node);
    const last = branch.count - 1;
    let slot = 0;
    // A loop over the children would end at a branch that no processor can predict.
    for (let passed = 16; passed === 16; slot += passed) {
      const sizes = changetype<usize>(branch) + SIZES + ((<usize>slot) << 2);
      passed = min(<i32>ctz(endsAfter(sizes, offset) | 0x10000), last - slot);
      offset -= load<i32>(ENDS - 4 + ((<usize>passed) << 2));
    }
    node = branch.childAt(slot);
    size = branch.sizeAt(slot);
  }
  foundSize = size;
  setCursor(tree, changetype<Leaf>(node), position - offset);
  return changetype<Leaf>(node);
}

/** The leaf that holds `position`, or the last leaf for `tree.size`. It starts at `tree.cursorStart`. @inline */
export function seek(tree: Tree, position: i32): Leaf {
  const cursor = tree.cursor;
  return <u32>(position - tree.cursorStart) < <u32>cursor.size ? cursor : descend(tree, position);
}

/** Like `seek`, but content with the cursor's leaf when `position` is at its end. @inline */
export function seekGap(tree: Tree, position: i32): Leaf {
  const cursor = tree.cursor;
  return <u32>(position - tree.cursorStart) <= <u32>cursor.size ? cursor : descend(tree, position);
}

/** Changes a leaf's size and voids the tallies above it. The cursor must not lie after the leaf. @inline */
export function resize(tree: Tree, leaf: Leaf, delta: i32): void {
  leaf.size += delta;
  tree.size += delta;
  let slot = leaf.slot;
  let branch = leaf.parent;
  while (branch) {
    branch.setSize(slot, branch.sizeAt(slot) + delta);
    branch.setTally(slot, STALE);
    slot = branch.slot;
    branch = branch.parent;
  }
}

function createBranch(): Branch {
  const branch = changetype<Branch>(allocate(BRANCH_BYTES));
  branch.parent = null;
  branch.slot = 0;
  branch.count = 0;
  return branch;
}

/** Appends the children of `source` from `first` on to `target`, and returns their size. */
function moveChildren(target: Branch, source: Branch, first: i32): i32 {
  let moved = 0;
  for (let slot = first; slot < source.count; slot++) {
    moved += source.sizeAt(slot);
    target.take(target.count++, source, slot);
  }
  source.count = first;
  return moved;
}

/** Puts `sibling` after `node`, out of whose size it has taken `size`. */
function addSibling(tree: Tree, node: Node, sibling: Node, size: i32): void {
  if (!node.parent) {
    const root = createBranch();
    root.place(root.count++, node, tree.size, STALE);
    tree.root = root;
    tree.height++;
  }
  let parent = changetype<Branch>(node.parent);
  if (parent.count === FANOUT) {
    const half = createBranch();
    addSibling(tree, parent, half, moveChildren(half, parent, FANOUT >> 1));
    parent = changetype<Branch>(node.parent);
  }
  const slot = node.slot;
  for (let later = parent.count++; later > slot + 1; later--) parent.take(later, parent, later - 1);
  parent.place(slot, node, parent.sizeAt(slot) - size, STALE);
  parent.place(slot + 1, sibling, size, STALE);
}

/** Links the new leaf `added` after `leaf`, and gives it the last `size` of that leaf's size. */
export function splitLeaf(tree: Tree, leaf: Leaf, added: Leaf, size: i32): void {
  const next = leaf.next;
  added.previous = leaf;
  added.next = next;
  leaf.next = added;
  if (next) next.previous = added;
  leaf.size -= size;
  added.size = size;
  addSibling(tree, leaf, added, size);
  resize(tree, leaf, 0);
}

/** Frees a node of size 0, then thins the branches above it. */
function removeNode(tree: Tree, node: Node): void {
  const parent = changetype<Branch>(node.parent);
  parent.count--;
  for (let slot = node.slot; slot < parent.count; slot++) parent.take(slot, parent, slot + 1);
  release(changetype<usize>(node));
  const above = parent.parent;
  if (!above) return;
  if (parent.count === 0) removeNode(tree, parent);
  else if (!joinBranches(tree, above, parent.slot - 1)) joinBranches(tree, above, parent.slot);
}

/** Merges the branches at `slot` and `slot + 1` if together they leave room to grow. */
function joinBranches(tree: Tree, parent: Branch, slot: i32): bool {
  if (slot < 0 || slot + 1 >= parent.count) return false;
  const left = changetype<Branch>(parent.childAt(slot));
  const right = changetype<Branch>(parent.childAt(slot + 1));
  if (left.count + right.count > (FANOUT * 3) >> 2) return false;
  parent.place(slot, left, parent.sizeAt(slot) + moveChildren(left, right, 0), STALE);
  parent.setSize(slot + 1, 0);
  removeNode(tree, right);
  return true;
}

/** Unlinks and frees an empty leaf that starts at `start`, unless it is the only one. */
export function removeLeaf(tree: Tree, leaf: Leaf, start: i32): void {
  const previous = leaf.previous;
  const next = leaf.next;
  if (previous) {
    previous.next = next;
    setCursor(tree, previous, start - previous.size);
  } else if (!next) return;
  if (next) {
    next.previous = previous;
    setCursor(tree, next, start);
  }
  removeNode(tree, leaf);
  while (tree.height > 0 && changetype<Branch>(tree.root).count === 1) {
    const root = changetype<Branch>(tree.root);
    tree.root = root.childAt(0);
    tree.root.parent = null;
    tree.height--;
    release(changetype<usize>(root));
  }
}

/** Gives the size of the leaf after `leaf`, which starts at `start`, to `leaf`, and frees it. */
export function absorbNextLeaf(tree: Tree, leaf: Leaf, start: i32): void {
  const next = changetype<Leaf>(leaf.next);
  const size = next.size;
  resize(tree, next, -size);
  resize(tree, leaf, size);
  removeLeaf(tree, next, start + leaf.size);
  setCursor(tree, leaf, start);
}

/** The size of a subtree, or -1 if it breaks an invariant. */
function soundSize(tree: Tree, node: Node, height: i32, start: i32): i32 {
  if (height === 0) {
    const leaf = changetype<Leaf>(node);
    const next = leaf.next;
    if (next ? next.previous !== leaf : start + leaf.size !== tree.size) return -1;
    if (leaf === tree.cursor && start !== tree.cursorStart) return -1;
    return leaf.size > 0 || tree.height === 0 ? leaf.size : -1;
  }
  const branch = changetype<Branch>(node);
  let size = 0;
  for (let slot = 0; slot < branch.count; slot++) {
    const child = branch.childAt(slot);
    if (child.parent !== branch || child.slot !== slot) return -1;
    if (soundSize(tree, child, height - 1, start + size) !== branch.sizeAt(slot)) return -1;
    size += branch.sizeAt(slot);
  }
  return branch.count > 0 ? size : -1;
}

export function isTreeSound(tree: Tree): bool {
  return soundSize(tree, tree.root, tree.height, 0) === tree.size;
}
