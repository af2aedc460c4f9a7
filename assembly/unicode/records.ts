// Finds a code point's record: all of its properties, shared with every code point that has the same.
//
// The binary holds them packed: the records, then the runs of code points that share one. A run is its record, as 0 for
// the next new one or else as its place among the most recently used, and its length. First use expands that into
// static memory, which is there even when the heap is full.
import {
  FOLD_FIELD,
  LOWER_FIELD,
  PACKED_PROPERTIES,
  RECORD_BYTES,
  RECORD_COUNT,
  RUN_COUNT,
  TITLE_FIELD,
  TYPE1_FIELD,
  TYPE2_FIELD,
  TYPE3_FIELD,
  UPPER_FIELD,
  VARIANT_FIELD,
} from "./generated/properties";
import { readFrom, readSigned, readUnsigned } from "./range-decoder";

/** The two planes of scripts and emoji are indexed directly; the few runs above them are searched. */
const DIRECT_LIMIT: u32 = 0x20000;

const RECORDS: usize = memory.data(RECORD_COUNT * RECORD_BYTES + 4, 16);
/** For each code point below the limit, its record's offset in RECORDS. */
const DIRECT: usize = memory.data(DIRECT_LIMIT * 2 + 16, 16);
const RUN_ENDS: usize = memory.data(RUN_COUNT * 4, 16);
const RUN_RECORDS: usize = memory.data(RUN_COUNT * 2, 16);
const RECENT: usize = memory.data(RECORD_COUNT * 2, 16);

// The kinds of packed number, besides the fields, whose kind is their offset.
const RANK: u32 = RECORD_BYTES;
const LENGTH: u32 = RECORD_BYTES + 1;

let isExpanded = false;

/** A case mapping is packed as its difference from what those before it suggest. */
function expandCase(record: usize, field: u32, expected: i32): i32 {
  const distance = expected + readSigned(field, 0);
  store<i32>(record + field, distance);
  return distance;
}

function expandRecord(record: usize): void {
  const upper = expandCase(record, UPPER_FIELD, 0);
  const lower = expandCase(record, LOWER_FIELD, 0);
  expandCase(record, TITLE_FIELD, upper);
  expandCase(record, FOLD_FIELD, lower);
  expandCase(record, VARIANT_FIELD, upper + lower);
  const type1 = readUnsigned(TYPE1_FIELD, u32(upper === 0) + 2 * u32(lower === 0));
  store<u16>(record, type1, TYPE1_FIELD);
  store<u16>(record, readUnsigned(TYPE3_FIELD, type1), TYPE3_FIELD);
  for (let field = TYPE2_FIELD; field < RECORD_BYTES; field++) store<u8>(record + field, readUnsigned(field, type1));
}

function expandRuns(): void {
  for (let run: u32 = 0, start: u32 = 0, seen: u32 = 0; run < RUN_COUNT; run++) {
    const rank = readUnsigned(RANK, 0);
    const place = rank > 0 ? rank - 1 : seen++;
    const record = rank > 0 ? load<u16>(RECENT + (place << 1)) : <u16>(place * RECORD_BYTES);
    memory.copy(RECENT + 2, RECENT, place << 1);
    store<u16>(RECENT, record);
    store<u16>(RUN_RECORDS + (run << 1), record);
    const end = start + readUnsigned(LENGTH, record) + 1;
    store<u32>(RUN_ENDS + (run << 2), end);
    const directEnd = min(end, DIRECT_LIMIT);
    for (let code = start; code < directEnd; code += 8) v128.store(DIRECT + (code << 1), i16x8.splat(record));
    start = end;
  }
}

function expand(): void {
  readFrom(PACKED_PROPERTIES);
  for (let i: u32 = 0; i < RECORD_COUNT; i++) expandRecord(RECORDS + i * RECORD_BYTES);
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
