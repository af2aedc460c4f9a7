// Spans that are replaced together, as the facade lays them out.

const EDGES: usize = 24;

/** The start and end of each span follow, in order, as they are before any is replaced. */
@unmanaged
export class Spans {
  count: i32;
  /** How far the edges fall short of their positions. */
  shift: i32;
  /** Each span gets the `length` units at `source`; or, if there are `lengths`, the next that many. */
  source: usize;
  length: i32;
  lengths: usize;
  /** Where what they held is written; 0 if it is not wanted. */
  removed: usize;

  @inline startOf(index: i32): i32 {
    return load<i32>(changetype<usize>(this) + ((<usize>index) << 3), EDGES);
  }

  @inline endOf(index: i32): i32 {
    return load<i32>(changetype<usize>(this) + ((<usize>index) << 3), EDGES + 4);
  }

  /** The length of a span's new text. */
  @inline lengthOf(index: i32): i32 {
    return this.lengths ? load<i32>(this.lengths + ((<usize>index) << 2)) : this.length;
  }
}
