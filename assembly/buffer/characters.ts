// The code units that give a story its structure.
export const CELL_MARK: u16 = 0x07;
export const TAB: u16 = 0x09;
export const LF: u16 = 0x0a;
export const VT: u16 = 0x0b;
export const FF: u16 = 0x0c;
export const CR: u16 = 0x0d;
export const SPACE: u16 = 0x20;
export const PARAGRAPH_SEPARATOR: u16 = 0x2029;
export const OBJECT: u16 = 0xfffc;

/** @inline */
export function isLeadSurrogate(unit: u32): bool {
  return (unit & 0xfffffc00) === 0xd800;
}

/** @inline */
export function isTrailSurrogate(unit: u32): bool {
  return (unit & 0xfffffc00) === 0xdc00;
}

/** @inline */
export function combineSurrogates(lead: u32, trail: u32): u32 {
  return (lead << 10) + trail - 0x35fdc00;
}
