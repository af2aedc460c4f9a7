// The records that the facade and the core share. src/layout/segments.ts mirrors their layout.

/** A line may end after the segment. */
export const BREAK: u32 = 1;
/** A line must end after it. */
export const MARK: u32 = 2;
/** So does a paragraph. */
export const HARD: u32 = 4;
export const TABULATOR: u32 = 8;
/** Its last letter joins the next segment's first. */
export const JOINED: u32 = 16;
/** Of a run: each segment is `Run.space` wide. */
export const FIXED: u32 = 32;
/** Of a run: its pairs are kerned. Of a segment: its last character is kerned with the next. */
export const KERNED: u32 = 64;
export const HIDDEN: u32 = 128;
/** Of a segment: its `width` leaves out the blank half of a closing bracket, which it gives up only to fit. */
export const TRIMS: u32 = 256;
/**
 * Of a segment: Chromium shapes it anew at a line's end, and rounds the width up both before and after it. Unless the
 * line's start was rounded up too, that costs the line its tolerance, and decides whether whole ems fit exactly.
 */
export const ROUNDS_UP: u32 = 512;
/** The bits of `Segment.flags` above the flags hold the index of its run. */
export const RUN_SHIFT: u32 = 10;

/** Text in one font. BREAK and JOINED describe its end. */
@unmanaged
export class Run {
  end: i32;
  flags: u32;
  font: u32;
  space: f32;
  hyphen: f32;
}

/** Text in one font with no break inside, and the white space and mark that follow it. */
@unmanaged
export class Segment {
  end: i32;
  flags: u32;
  /** What it takes at the end of a line. */
  width: f32;
  /** What it takes when the line goes on. */
  advance: f32;
}

/** @inline */
export function runAt(runs: usize, index: u32): Run {
  return changetype<Run>(runs + <usize>index * offsetof<Run>());
}

/** @inline */
export function segmentAt(segments: usize, index: i32): Segment {
  return changetype<Segment>(segments + <usize>index * offsetof<Segment>());
}

/** @inline */
export function unitIn(text: usize, index: i32): u32 {
  return load<u16>(text + ((<usize>index) << 1));
}
