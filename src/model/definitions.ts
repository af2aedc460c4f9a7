// What a document defines once, and its text refers to: styles and lists. All are immutable plain data.
import type { TextProperties } from "./char-format.js";
import type { ParaFormat } from "./para-format.js";
import type { Retained } from "./retained.js";

/**
 * A named style. Formats hold effective values and name their style by `styleId`. A property is the text's own
 * override if it differs from what the styles give, or if the format lists it in `pinned`.
 */
export interface NamedStyle {
  /** Unique in its document, and never `""`. */
  readonly id: string;
  /** What a user sees, such as `heading 1`. */
  readonly name: string;
  readonly type: "paragraph" | "character" | "table";
  /** The ids of the style that it inherits from, and of the next paragraph's; `""` for none. */
  readonly basedOn: string;
  readonly next: string;
  /** Whether text whose `styleId` is `""` has this style. */
  readonly isDefault: boolean;
  /** What it sets itself. */
  readonly font: Partial<TextProperties>;
  readonly para: Partial<ParaFormat>;
  readonly retained: Retained | null;
}

export interface StyleSheet {
  /** What text has below every style, where that is not the engine's default. */
  readonly font: Partial<TextProperties>;
  readonly para: Partial<ParaFormat>;
  readonly styles: readonly NamedStyle[];
}

export interface ListLevel {
  /** OOXML's name of the numerals, such as `decimal`, `upperRoman`, `hebrew1`, `bullet` or `none`. */
  readonly numerals: string;
  /** The label, in which `%1` to `%9` stand for each level's number: `%1.%2`, `Article %1`, or a bullet. */
  readonly template: string;
  readonly start: number;
  /** The deepest level, from 1, whose items start this one again; 0 for none. */
  readonly restartsAfter: number;
  /** Whether every number in the label is shown in decimal. */
  readonly isLegal: boolean;
  /** What lies between the label and the text. */
  readonly suffix: "tab" | "space" | "nothing";
  /** How the label differs from the paragraph's mark. */
  readonly font: Partial<TextProperties>;
}

/** A list that is numbered through its whole story. A paragraph joins it by `listId` and `listLevelIndex`. */
export interface ListDefinition {
  /** Above 0. */
  readonly id: number;
  /** Lists with the same counter continue one another's numbers. */
  readonly counter: number;
  /** Outermost first; at most nine. */
  readonly levels: readonly ListLevel[];
  /** For each level, the number that this list's first item there sets the counter to; null to continue. */
  readonly startOverrides: readonly (number | null)[];
  readonly retained: Retained | null;
}

/** How a kind of note is numbered. */
export interface NoteNumbering {
  /** As in `ListLevel`. */
  readonly numerals: string;
  readonly start: number;
  /** Where pages number the notes from `start` again. Files are written from `retained`. */
  readonly restart?: "section" | "page";
}

/** Dates are ISO 8601. */
export interface DocumentProperties {
  readonly title?: string;
  readonly subject?: string;
  readonly author?: string;
  readonly keywords?: string;
  readonly comments?: string;
  readonly category?: string;
  readonly lastAuthor?: string;
  readonly company?: string;
  readonly manager?: string;
  readonly created?: string;
  readonly modified?: string;
}

/** Everything of a document that lies outside its stories. A change replaces one member whole. */
export interface Definitions {
  readonly styleSheet: StyleSheet;
  readonly lists: readonly ListDefinition[];
  readonly properties: DocumentProperties;
  readonly customProperties: Readonly<Record<string, string | number | boolean>>;
  readonly footnoteNumbering: NoteNumbering;
  readonly endnoteNumbering: NoteNumbering;
  /** Whether even pages have headers and footers of their own. */
  readonly differentEvenPages: boolean;
  /** Whether, on pages, the space between two paragraphs is the larger of the two that they ask for, and not the sum. */
  readonly collapsesSpacing: boolean;
  /** Whether even pages swap their left and right margins, or the gutter is at the top. Files are written from `retained`. */
  readonly binding?: "mirrored" | "top";
  /** Whether, as before Word 2013, pages line up a table's text with the margin, and not its edge. Files are written from `retained`. */
  readonly outdentsTables?: boolean;
  /** The colour of the paper. Files are written from `retained`. */
  readonly pageColor?: number;
  /** The rest of the file: one entry for each kind of thing that another format would lose. */
  readonly retained: readonly Retained[];
}

export const NO_DEFINITIONS: Definitions = {
  styleSheet: { font: {}, para: {}, styles: [] },
  lists: [],
  properties: {},
  customProperties: {},
  footnoteNumbering: { numerals: "decimal", start: 1 },
  endnoteNumbering: { numerals: "lowerRoman", start: 1 },
  differentEvenPages: false,
  collapsesSpacing: false,
  retained: [],
};
