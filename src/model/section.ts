import type { Borders } from "./para-format.js";

/** A section's paper, margins and columns. Lengths are twips. */
export interface SectionFormat {
  readonly pageWidth: number;
  readonly pageHeight: number;
  readonly isLandscape: boolean;
  readonly leftMargin: number;
  /** It, or the bottom margin, is negative if a tall header or footer does not push the text away. */
  readonly topMargin: number;
  readonly rightMargin: number;
  readonly bottomMargin: number;
  readonly gutter: number;
  /** From the paper's edge. */
  readonly headerDistance: number;
  readonly footerDistance: number;
  readonly columnCount: number;
  readonly columnSpacing: number;
  /** Each column's width and the space after it; empty if they are equal. */
  readonly columns: readonly { readonly width: number; readonly spaceAfter: number }[];
  readonly start: "newPage" | "continuous" | "newColumn" | "evenPage" | "oddPage";
  /** Whether the first page has a header and a footer of its own. */
  readonly differentFirstPage: boolean;
  /** The number of its first page. Without it, the numbers go on. */
  readonly pageNumberStart?: number;
  /** The numerals of its page numbers, as in `ListLevel`. Without it, `decimal`. */
  readonly pageNumerals?: string;
  /** Where text that does not fill a page stands on it. Without it, at the top. */
  readonly verticalAlignment?: "center" | "bottom";
  /** Each line of the body is a whole number of these high, as on East Asian ruled paper. */
  readonly linePitch?: number;
  /** A frame round its pages. Files are written from `retained`. */
  readonly pageBorders?: {
    readonly sides: Borders;
    /** Whether each side's `space` is from the paper's edge, and not from the text. */
    readonly isFromEdge: boolean;
    readonly pages: "all" | "first" | "others";
  };
  /** Whether a line is drawn between its columns. */
  readonly hasColumnRule?: boolean;
  /** Numbers beside the lines of its body. Files are written from `retained`. */
  readonly lineNumbers?: {
    readonly start: number;
    /** Only multiples of this are shown. */
    readonly countBy: number;
    /** From the text; 0 is automatic. */
    readonly distance: number;
    readonly restart: "page" | "section" | "never";
  };
}

/** Letter, with one-inch margins. */
export const DEFAULT_SECTION: SectionFormat = {
  pageWidth: 12240,
  pageHeight: 15840,
  isLandscape: false,
  leftMargin: 1440,
  topMargin: 1440,
  rightMargin: 1440,
  bottomMargin: 1440,
  gutter: 0,
  headerDistance: 720,
  footerDistance: 720,
  columnCount: 1,
  columnSpacing: 720,
  columns: [],
  start: "newPage",
  differentFirstPage: false,
};

export const SECTION_STARTS = ["newPage", "continuous", "newColumn", "evenPage", "oddPage"] as const;
