// Finds a code point's record: all of its properties, shared with every code point that has the same.
//
// The binary holds them packed: each field's width and its value in every record; the lengths of the runs of code
// points that share a record; then each run's record, as 0 for the next new one or else as its place among the most
// recently used. First use expands that into static memory, which is there even when the heap is full.
import { PACKED_PROPERTIES, RECORD_BYTES, RECORD_COUNT, RUN_COUNT } from "./generated/properties";
import { readFrom, readSigned, readUnsigned } from "./varint";

/** The two planes of scripts and emoji are indexed directly; the few runs above them are searched. */
const DIRECT_LIMIT: u32 = 0x20000;

const RECORDS: usize = memory.data(RECORD_COUNT * RECORD_BYTES + 4, 16);
/** For each code point below the limit, its record's offset in RECORDS. */
const DIRECT: usize = memory.data(DIRECT_LIMIT * 2 + 16, 16);
const RUN_ENDS: usize = memory.data(RUN_COUNT * 4, 16);
const RUN_RECORDS: usize = memory.data(RUN_COUNT * 2, 16);
const RECENT: usize = memory.data(RECORD_COUNT * 2, 16);

let isExpanded = false;

function expandFields(): void {
  for (let field: u32 = 0; field < RECORD_BYTES; ) {
    const width = readUnsigned();
    for (let i: u32 = 0; i < RECORD_COUNT; i++) {
      const address = RECORDS + i * RECORD_BYTES + field;
      const value = readSigned();
      for (let byte: u32 = 0; byte < width; byte++) store<u8>(address + byte, value >> (byte << 3));
    }
    field += width;
  }
}

function expandRuns(): void {
  for (let run: u32 = 0, end: u32 = 0; run < RUN_COUNT; run++) {
    end += readUnsigned();
    store<u32>(RUN_ENDS + (run << 2), end);
  }
  for (let run: u32 = 0, start: u32 = 0, seen: u32 = 0; run < RUN_COUNT; run++) {
    const rank = readUnsigned();
    const place = rank > 0 ? rank - 1 : seen++;
    const record = rank > 0 ? load<u16>(RECENT + (place << 1)) : <u16>(place * RECORD_BYTES);
    memory.copy(RECENT + 2, RECENT, place << 1);
    store<u16>(RECENT, record);
    store<u16>(RUN_RECORDS + (run << 1), record);
    const end = min(load<u32>(RUN_ENDS + (run << 2)), DIRECT_LIMIT);
    for (let code = start; code < end; code += 8) v128.store(DIRECT + (code << 1), i16x8.splat(record));
    start = end;
  }
}

function expand(): void {
  readFrom(PACKED_PROPERTIES);
  expandFields();
  expandRuns();
  isExpanded = true;
}

/** @inline */
export function ensureRecords(): void {
  if (!isExpanded) expand();
}

function searchRuns(code: u32): u32 {
  let low: u32 = 0;
  for (let high = RUN_COUNT - 1; low < high; ) {
    const middle = (low + high) >> 1;
    if (load<u32>(RUN_ENDS + (middle << 2)) > code) high = middle;
    else low = middle + 1;
  }
  return load<u16>(RUN_RECORDS + (low << 1));
}

/** The address of the record of a code unit, for loops that have called `ensureRecords`. @inline */
export function recordOfUnit(unit: u32): usize {
  return RECORDS + <usize>load<u16>(unit << 1, DIRECT);
}

/** The address of a code point's record. */
export function recordOf(code: u32): usize {
  ensureRecords();
  return code < DIRECT_LIMIT ? recordOfUnit(code) : RECORDS + searchRuns(code);
}
