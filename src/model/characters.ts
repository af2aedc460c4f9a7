// The code units that give a story its structure.
export const CELL_MARK = 0x07;
export const TAB = 0x09;
export const LF = 0x0a;
/** A line break. */
export const VT = 0x0b;
/** A page break. */
export const FF = 0x0c;
export const CR = 0x0d;
export const SPACE = 0x20;
export const PARAGRAPH_SEPARATOR = 0x2029;
/** Stands for an inline object. */
export const OBJECT = 0xfffc;

export const CELL_END_TEXT = "\u0007";
export const ROW_START_TEXT = "\ufff9\r";
export const ROW_END_TEXT = "\ufffb\r";
export const OBJECT_TEXT = "\ufffc";

/** Whether a unit ends a hard paragraph (or, for the CR of a CR LF, begins to). */
export function isHardMark(unit: number): boolean {
  return unit === CR || unit === LF || unit === PARAGRAPH_SEPARATOR || unit === CELL_MARK;
}

/** Whether a unit ends a `tomParagraph`. */
export function isMark(unit: number): boolean {
  return isHardMark(unit) || unit === VT || unit === FF;
}

export function isLeadSurrogate(unit: number): boolean {
  return (unit & 0xfc00) === 0xd800;
}

export function isTrailSurrogate(unit: number): boolean {
  return (unit & 0xfc00) === 0xdc00;
}

/** A new global pattern that matches each hard paragraph mark. */
export function hardMarkPattern(): RegExp {
  // biome-ignore lint/suspicious/noControlCharactersInRegex: U+0007 is the cell mark
  return /\r\n?|[\n\u2029\u0007]/g;
}
