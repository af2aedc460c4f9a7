// Paragraph boundaries and indexes. A hard paragraph ends at CR, LF, CR LF, U+2029 or a cell mark; a paragraph
// also ends at VT or FF.
//
// Edits only void the tree's tallies; they are recounted here, on demand, so typing never pays for them.
// A tally packs two counts of the marks that end in a subtree: paragraphs low, hard paragraphs high.
import { heldSplat } from "../scan/bits";
import { CELL_MARK, CR, LF, PARAGRAPH_SEPARATOR, VT } from "./characters";
import { addressIn, unitsOf } from "./text";
import { Branch, Leaf, Node, STALE, seek, Tree } from "./tree";

const LANES = 8;
/** By unit, below 16: the cell mark, LF and CR; then VT and FF. */
const HARD_BYTES = memory.data<u8>([0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 1, 0, 0, 1, 0, 0]);
const SOFT_BYTES = memory.data<u8>([0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 0, 0, 0]);
/** Sixteen bytes of 1 and sixteen of 0: a load from `16 - n` has a 1 in its first n lanes. */
const FIRST_LANES = memory.data<u32>([0x01010101, 0x01010101, 0x01010101, 0x01010101, 0, 0, 0, 0]);

/** @inline */
function hardMarks(units: v128): v128 {
  return v128.or(
    v128.or(i16x8.eq(units, i16x8.splat(CR)), i16x8.eq(units, i16x8.splat(LF))),
    v128.or(i16x8.eq(units, i16x8.splat(CELL_MARK)), i16x8.eq(units, i16x8.splat(PARAGRAPH_SEPARATOR))),
  );
}

/** VT and FF. @inline */
function softMarks(units: v128): v128 {
  return i16x8.le_u(i16x8.sub(units, i16x8.splat(VT)), i16x8.splat(1));
}

/** A bit for each mark among the eight units at `address`. @inline */
function markBits(address: usize, hard: bool): i32 {
  const units = v128.load(address);
  return i16x8.bitmask(hard ? hardMarks(units) : v128.or(hardMarks(units), softMarks(units)));
}

/** Whether the unit at `offset` is the CR of a CR LF, which ends nothing by itself. @inline */
function opensCrLf(chunk: Leaf, offset: i32): bool {
  if (load<u16>(addressIn(chunk, offset)) !== CR) return false;
  if (offset + 1 < chunk.size) return load<u16>(addressIn(chunk, offset + 1)) === LF;
  const next = chunk.next;
  return next !== null && load<u16>(unitsOf(next)) === LF;
}

/** The offset of the first unit from `from` on that ends a paragraph, or -1. */
function nextMark(chunk: Leaf, from: i32, hard: bool): i32 {
  for (let base = from; base < chunk.size; base += LANES) {
    for (let bits = markBits(addressIn(chunk, base), hard); bits; bits &= bits - 1) {
      const offset = base + ctz(bits);
      if (offset >= chunk.size) return -1;
      if (!opensCrLf(chunk, offset)) return offset;
    }
  }
  return -1;
}

/** The offset of the last unit before `before` that ends a paragraph, or -1. */
function previousMark(chunk: Leaf, before: i32, hard: bool): i32 {
  for (let base = before - LANES; base > -LANES; base -= LANES) {
    for (let bits = markBits(addressIn(chunk, base), hard); bits; ) {
      const lane = 31 - clz(bits);
      if (base + lane < 0) return -1;
      if (!opensCrLf(chunk, base + lane)) return base + lane;
      bits ^= 1 << lane;
    }
  }
  return -1;
}

/** @inline */
export function sumLanes(counts: v128): i32 {
  const pairs = i32x4.extadd_pairwise_i16x8_u(counts);
  const halves = i32x4.add(pairs, i32x4.shuffle(pairs, pairs, 2, 3, 0, 1));
  return i32x4.extract_lane(halves, 0) + i32x4.extract_lane(halves, 1);
}

/** The tally of a chunk's first `count` units. */
function tallyChunk(chunk: Leaf, count: i32): i64 {
  if (count === 0) return 0;
  // The last unit is judged apart, since the LF that may follow it can lie in the next chunk.
  const last = count - 1;
  const hardBytes = v128.load(HARD_BYTES);
  const softBytes = v128.load(SOFT_BYTES);
  const separator = heldSplat(PARAGRAPH_SEPARATOR);
  const cr = heldSplat(<u32>CR * 0x101);
  const lf = heldSplat(<u32>LF * 0x101);
  let hardCounts = i8x16.splat(0);
  let softCounts = i8x16.splat(0);
  // A chunk has at most 127 blocks, so a byte holds each lane's count.
  for (let at = unitsOf(chunk), left = last; left > 0; at += 32, left -= 16) {
    const lower = v128.load(at);
    const upper = v128.load(at, 16);
    const bytes = i8x16.narrow_i16x8_u(lower, upper);
    const crLf = v128.and(i8x16.eq(bytes, cr), i8x16.eq(i8x16.narrow_i16x8_u(v128.load(at, 2), v128.load(at, 18)), lf));
    const separators = i8x16.narrow_i16x8_s(i16x8.eq(lower, separator), i16x8.eq(upper, separator));
    const marks = v128.or(v128.andnot(i8x16.swizzle(hardBytes, bytes), crLf), separators);
    const inside = v128.load(FIRST_LANES + 16 - min(left, 16));
    hardCounts = i8x16.add(hardCounts, v128.and(marks, inside));
    softCounts = i8x16.add(softCounts, v128.and(i8x16.swizzle(softBytes, bytes), inside));
  }
  let hard = sumLanes(i16x8.extadd_pairwise_i8x16_u(hardCounts));
  let all = hard + sumLanes(i16x8.extadd_pairwise_i8x16_u(softCounts));
  if (!opensCrLf(chunk, last)) {
    hard += markBits(addressIn(chunk, last), true) & 1;
    all += markBits(addressIn(chunk, last), false) & 1;
  }
  return ((<i64>hard) << 32) | all;
}

/** The tally of the child at `slot`, which stands `height` levels above the chunks. */
function tallyChild(branch: Branch, slot: i32, height: i32): i64 {
  let tally = branch.tallyAt(slot);
  if (tally !== STALE) return tally;
  const child = branch.childAt(slot);
  if (height === 0) tally = tallyChunk(changetype<Leaf>(child), branch.sizeAt(slot));
  else {
    tally = 0;
    const inner = changetype<Branch>(child);
    for (let index = 0; index < inner.count; index++) tally += tallyChild(inner, index, height - 1);
  }
  branch.setTally(slot, tally);
  return tally;
}

/** @inline */
function countOf(tally: i64, hard: bool): i32 {
  return <i32>(hard ? tally >> 32 : tally);
}

/** How many paragraphs end at or before `cp`: the 0-based index of the one that holds it. */
export function paragraphIndex(text: Tree, cp: i32, hard: bool): i32 {
  const chunk = seek(text, cp);
  let tally = tallyChunk(chunk, cp - text.cursorStart);
  let slot = chunk.slot;
  let height = 0;
  let branch = chunk.parent;
  while (branch) {
    for (let earlier = 0; earlier < slot; earlier++) tally += tallyChild(branch, earlier, height);
    slot = branch.slot;
    branch = branch.parent;
    height++;
  }
  return countOf(tally, hard);
}

/** Where the paragraph with this 0-based index starts; the text's size if there is none. */
export function paragraphOffset(text: Tree, index: i32, hard: bool): i32 {
  if (index <= 0) return 0;
  let node: Node = text.root;
  let start = 0;
  let marks = index;
  for (let height = text.height - 1; height >= 0; height--) {
    const branch = changetype<Branch>(node);
    let slot = 0;
    for (; slot < branch.count - 1; slot++) {
      const count = countOf(tallyChild(branch, slot, height), hard);
      if (count >= marks) break;
      marks -= count;
      start += branch.sizeAt(slot);
    }
    node = branch.childAt(slot);
  }
  let offset = 0;
  for (; marks > 0; marks--) {
    offset = nextMark(changetype<Leaf>(node), offset, hard) + 1;
    if (offset === 0) return text.size;
  }
  return start + offset;
}

/** The first paragraph boundary after `cp`, or the text's size. Logarithmic even in a huge paragraph. */
export function paragraphEnd(text: Tree, cp: i32, hard: bool): i32 {
  const chunk = seek(text, cp);
  const start = text.cursorStart;
  const near = nextMark(chunk, cp - start, hard);
  if (near >= 0) return start + near + 1;
  const next = chunk.next;
  if (!next) return text.size;
  const far = nextMark(next, 0, hard);
  if (far >= 0) return start + chunk.size + far + 1;
  return paragraphOffset(text, paragraphIndex(text, cp, hard) + 1, hard);
}

/** The last paragraph boundary at or before `cp`. Logarithmic even in a huge paragraph. */
export function paragraphStart(text: Tree, cp: i32, hard: bool): i32 {
  const chunk = seek(text, cp);
  const start = text.cursorStart;
  const near = previousMark(chunk, cp - start, hard);
  if (near >= 0) return start + near + 1;
  const previous = chunk.previous;
  if (!previous) return 0;
  const far = previousMark(previous, previous.size, hard);
  if (far >= 0) return start - previous.size + far + 1;
  return paragraphOffset(text, paragraphIndex(text, cp, hard), hard);
}
