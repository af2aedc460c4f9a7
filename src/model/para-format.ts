import { tomAlignLeft, tomAutoColor, tomLineSpaceSingle, tomListNone, tomParaStyleNormal } from "../constants.js";
import type { FloatingPosition } from "./floating-position.js";
import { Interner } from "./interner.js";
import type { RetainedText } from "./retained.js";

/** The longest length that a format holds, either way, in twips: 1638 pt. */
export const MAX_TWIPS = 32760;
/** What automatic spacing comes to, in twips. */
export const AUTO_SPACE = 280;
export const MAX_TABS = 64;
export const MAX_CELLS = 63;
export const MAX_TABLE_DEPTH = 15;

/** A tab stop, `pos` twips from the left margin. */
export interface TabStop {
  readonly pos: number;
  readonly align: number;
  readonly leader: number;
}

/** One value for each side of a cell. */
export type Sides = readonly [left: number, top: number, right: number, bottom: number];

export const BORDER_STYLES = ["single", "double", "dotted", "dashed", "dotDash", "thick", "triple", "wave"] as const;

/** How a border is drawn. */
export type BorderStyle = "single" | "double" | "dotted" | "dashed" | "dotDash" | "thick" | "triple" | "wave";

/** A line beside a paragraph. Lengths are twips. */
export type Border = {
  readonly style: BorderStyle;
  readonly width: number;
  readonly color: number;
  /** The distance from the text. */
  readonly space: number;
};

/** A paragraph's borders. `between` parts it from a neighbour with the same ones. */
export type Borders = readonly [
  left: Border | null,
  top: Border | null,
  right: Border | null,
  bottom: Border | null,
  between: Border | null,
];

/** A table cell's formatting. Lengths are twips. */
export interface CellFormat {
  readonly width: number;
  /** Vertical: 0 top, 1 centre, 2 bottom. */
  readonly alignment: number;
  /** 0 is no border. */
  readonly borderWidths: Sides;
  readonly borderColors: Sides;
  readonly borderStyles: readonly [left: BorderStyle, top: BorderStyle, right: BorderStyle, bottom: BorderStyle];
  /** Null for the row's `cellMargin` at the left and right, and nothing above or below. */
  readonly padding: Sides | null;
  readonly colorBack: number;
  readonly colorFore: number;
  /** 0 to 10000: the blend from `colorBack` to `colorFore`. */
  readonly shading: number;
  readonly verticalText: boolean;
  /** Whether vertical text runs from the bottom up. */
  readonly textRunsUp?: boolean;
  /** `tomVTopCell`, `tomVLowCell`, `tomHStartCell`, `tomHContCell`. A continuation is still a cell, with its mark. */
  readonly mergeFlags: number;
  readonly retained: RetainedText;
}

/** A table row's formatting. Lengths are twips. */
export interface RowFormat {
  readonly alignment: number;
  readonly indent: number;
  /** The least height; 0 is automatic. */
  readonly height: number;
  /** Whether `height` is also the greatest height. */
  readonly hasExactHeight: boolean;
  /** Whether it is repeated at the top of each page. */
  readonly isHeader: boolean;
  /** The id of the table's style; `""` for none. */
  readonly styleId: string;
  readonly retained: RetainedText;
  /** The padding left and right in each cell. */
  readonly cellMargin: number;
  readonly keepTogether: boolean;
  readonly keepWithNext: boolean;
  readonly rtl: boolean;
  /** The cells share the available width, in proportion to their `width`. */
  readonly autoFit: boolean;
  /** The share of the available width that a row takes on a page until it is resized, if not all; 0 for what its text needs. */
  readonly widthShare?: number;
  /** If a file leaves the columns to be fitted to their text, as pages do: the width that each has until then. */
  readonly unfittedWidth?: number;
  /** Where its table floats on a page. Files are written from `retained`. */
  readonly position?: FloatingPosition;
  /** One for each cell of the row. */
  readonly cells: readonly CellFormat[];
}

/** A box that neighbouring paragraphs float in on a page. Files are written from `retained`. */
export interface Frame {
  readonly position: FloatingPosition;
  /** Twips; 0 for the width of its text. */
  readonly width: number;
}

/**
 * What a paragraph is to a table. A row is a `rowStart` paragraph (U+FFF9 CR), its cells, and a `rowEnd` paragraph
 * (U+FFFB CR). A cell is any paragraphs and nested rows, then a `cellEnd` paragraph, whose mark is U+0007.
 * The role alone makes the structure: the same characters in a `text` paragraph are just characters.
 */
export type ParaRole = "text" | "cellEnd" | "rowStart" | "rowEnd";

/**
 * The formatting of a hard paragraph. Make one only through `paraFormats`, so that equal formats are the same object.
 * Properties are `TextPara`'s, but lengths are whole twips.
 */
export interface ParaFormat {
  /** Left and right are physical sides, in a right-to-left paragraph too. */
  readonly alignment: number;
  /** On the leading side, so at the right of a right-to-left paragraph. */
  readonly leftIndent: number;
  /** Relative to `leftIndent`. */
  readonly firstLineIndent: number;
  readonly rightIndent: number;
  readonly spaceBefore: number;
  readonly spaceAfter: number;
  readonly lineSpacingRule: number;
  /** Twips under `tomLineSpaceAtLeast` and `…Exactly`; lines under `…Multiple`; percent under `…Percent`; else 0. */
  readonly lineSpacing: number;
  readonly keepTogether: boolean;
  readonly keepWithNext: boolean;
  readonly pageBreakBefore: boolean;
  readonly widowControl: boolean;
  readonly hyphenation: boolean;
  readonly noLineNumber: boolean;
  readonly rtl: boolean;
  /** The `tomParaEffect…` bits that are only stored: side by side, collapsed, outline level, box. */
  readonly storedEffects: number;
  /** -1 is Normal; -2 to -10 are Heading 1 to 9. */
  readonly style: number;
  /** A kind in the low 16 bits, plus a suffix. */
  readonly listType: number;
  readonly listStart: number;
  /** 1 is outermost; 0 acts as 1. */
  readonly listLevelIndex: number;
  readonly listAlignment: number;
  readonly listTab: number;
  /** Sorted by position. */
  readonly tabs: readonly TabStop[];
  readonly fontAlignment: number;
  readonly hangingPunctuation: boolean;
  readonly trimPunctuationAtStart: boolean;
  readonly snapToGrid: boolean;
  readonly mathAlignment: number;
  readonly borders: Borders | null;
  /** The colour behind the whole paragraph, or `tomAutoColor`. */
  readonly shading: number;
  readonly frame: Frame | null;
  /** Whether a file leaves its spacing to Word, which gives none between list items or at the edges of a cell. */
  readonly hasAutoSpacing: boolean;
  /** Whether its lines keep their own height in a section that has a `linePitch`. */
  readonly ignoresLinePitch: boolean;
  /** The id of the `ListDefinition` that gives its label, which the other `list…` properties then only approximate. */
  readonly listId: number;
  /** The id of the paragraph style; `""` for the default one. */
  readonly styleId: string;
  /** As in `CharFormat`. */
  readonly pinned: readonly string[];
  readonly retained: RetainedText;
  readonly role: ParaRole;
  /** How many rows enclose the paragraph; a row's two delimiters count that row. */
  readonly tableDepth: number;
  /** The row's format, on both its delimiters; otherwise null. */
  readonly row: RowFormat | null;
}

/** The rows of a table share most of their cells, and a row's two delimiters share the row. */
const keysOfTableParts = new WeakMap<CellFormat | RowFormat, string>();

function keyOfTablePart<Part extends CellFormat | RowFormat>(part: Part, spell: (part: Part) => string): string {
  const key = keysOfTableParts.get(part) ?? spell(part);
  keysOfTableParts.set(part, key);
  return key;
}

function sidesKey(sides: readonly (number | string)[] | null): string {
  return sides ? `${sides[0]},${sides[1]},${sides[2]},${sides[3]}` : "";
}

function cellKey(cell: CellFormat): string {
  const borders = `${sidesKey(cell.borderWidths)} ${sidesKey(cell.borderColors)} ${sidesKey(cell.borderStyles)}`;
  const fill = `${cell.colorBack} ${cell.colorFore} ${cell.shading}`;
  const layout = `${cell.width} ${cell.alignment} ${sidesKey(cell.padding)} ${cell.verticalText}${cell.textRunsUp ? "^" : ""} ${cell.mergeFlags}`;
  return `${layout} ${borders} ${fill} ${cell.retained.length} ${cell.retained}`;
}

function rowKey(row: RowFormat): string {
  const layout = `${row.alignment} ${row.indent} ${row.height} ${row.hasExactHeight} ${row.cellMargin} ${row.autoFit}`;
  const flags = `${row.keepTogether} ${row.keepWithNext} ${row.rtl} ${row.isHeader} ${row.widthShare} ${row.unfittedWidth}`;
  const texts = `${row.styleId.length} ${row.styleId}${row.retained.length} ${row.retained}`;
  const cells = row.cells.map((cell) => keyOfTablePart(cell, cellKey));
  return `${layout} ${flags} ${texts}${row.position ? JSON.stringify(row.position) : ""}[${cells.join()}]`;
}

function borderKey(border: Border | null): string {
  return border ? `${border.style} ${border.width} ${border.color} ${border.space}` : "";
}

/** Text that tells a property's value from every other. Each row of a table needs two, so it is spelt out by hand. */
function keyOfValue(key: keyof ParaFormat, value: unknown): string {
  if (key === "row") return keyOfTablePart(value as RowFormat, rowKey);
  if (key === "tabs") return `[${(value as TabStop[]).map(({ pos, align, leader }) => `${pos} ${align} ${leader}`)}]`;
  return key === "borders" ? `(${(value as Borders).map(borderKey)})` : JSON.stringify(value);
}

/** Whether two pieces of plain data, such as rows or tab lists, have the same content. */
export function sameContent<Value>(a: Value, b: Value): boolean {
  if (a === b) return true;
  if (typeof a !== "object" || typeof b !== "object" || !a || !b) return false;
  if (a instanceof Uint8Array)
    return b instanceof Uint8Array && a.length === b.length && a.every((byte, i) => byte === b[i]);
  if (Array.isArray(a))
    return a.length === (b as unknown[]).length && a.every((item, i) => sameContent(item, (b as unknown[])[i]));
  for (const key in a) if (!sameContent(a[key], b[key])) return false;
  return true;
}

/** What a story's last paragraph retains if it follows a table and a Word file does not have it. */
export const IMPLIED_PARAGRAPH = "docx:<w:p/>";

const NONE: readonly never[] = [];

/** Makes paragraph formats: `paraFormats.default`, `.with(base, changes)`, `.set(base, key, value)`. */
export const paraFormats: Interner<ParaFormat> = new Interner<ParaFormat>(
  () => ({
    alignment: tomAlignLeft,
    leftIndent: 0,
    firstLineIndent: 0,
    rightIndent: 0,
    spaceBefore: 0,
    spaceAfter: 0,
    lineSpacingRule: tomLineSpaceSingle,
    lineSpacing: 0,
    keepTogether: false,
    keepWithNext: false,
    pageBreakBefore: false,
    widowControl: true,
    hyphenation: true,
    noLineNumber: false,
    rtl: false,
    storedEffects: 0,
    style: tomParaStyleNormal,
    listType: tomListNone,
    listStart: 0,
    listLevelIndex: 0,
    listAlignment: tomAlignLeft,
    listTab: 0,
    tabs: NONE,
    fontAlignment: 0,
    hangingPunctuation: false,
    trimPunctuationAtStart: false,
    snapToGrid: false,
    mathAlignment: 0,
    borders: null,
    shading: tomAutoColor,
    frame: null,
    hasAutoSpacing: false,
    ignoresLinePitch: false,
    listId: 0,
    styleId: "",
    pinned: NONE,
    retained: "",
    role: "text",
    tableDepth: 0,
    row: null,
  }),
  keyOfValue,
);

const ZEROS: Sides = [0, 0, 0, 0];
const SINGLES: CellFormat["borderStyles"] = ["single", "single", "single", "single"];

const newCell = (): CellFormat => ({
  width: 1440,
  alignment: 0,
  borderWidths: ZEROS,
  borderColors: ZEROS,
  borderStyles: SINGLES,
  padding: null,
  colorBack: tomAutoColor,
  colorFore: tomAutoColor,
  shading: 0,
  verticalText: false,
  mergeFlags: 0,
  retained: "",
});

const newRow = (): RowFormat => ({
  alignment: tomAlignLeft,
  indent: 0,
  height: 0,
  hasExactHeight: false,
  isHeader: false,
  styleId: "",
  retained: "",
  cellMargin: 108,
  keepTogether: false,
  keepWithNext: false,
  rtl: false,
  autoFit: false,
  cells: NONE,
});

/** One inch wide, with no borders and no shading. */
export const DEFAULT_CELL: CellFormat = newCell();

/** A row of no cells yet, with Word's cell padding. */
export const DEFAULT_ROW: RowFormat = newRow();

// A spread copy would have a shape of its own, and layout would be optimised afresh for each.

export function cellWith(cell: CellFormat, changes: Partial<CellFormat>): CellFormat {
  return Object.assign(newCell(), cell, changes);
}

export function rowWith(row: RowFormat, changes: Partial<RowFormat>): RowFormat {
  return Object.assign(newRow(), row, changes);
}

/** `format` for a paragraph that holds text, `tableDepth` rows deep. */
export function placedAt(format: ParaFormat, role: "text" | "cellEnd", tableDepth: number): ParaFormat {
  if (format.role === role && format.tableDepth === tableDepth && format.row === null) return format;
  return paraFormats.set(paraFormats.set(paraFormats.set(format, "row", null), "tableDepth", tableDepth), "role", role);
}

/** The format of one of a row's two delimiters. */
export function delimiterFormat(role: "rowStart" | "rowEnd", row: RowFormat, tableDepth: number): ParaFormat {
  return paraFormats.with(paraFormats.default, { role, row, tableDepth });
}
