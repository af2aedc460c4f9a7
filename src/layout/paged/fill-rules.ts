// What differs between the columns of a page's body, its cells, its notes and its frames.
import type { InlineObject } from "../../model/inline-object.js";
import type { Note, PlacedFloat } from "./content.js";

/** The footnotes that share a column with the text. */
export interface NoteSpace {
  /** The height that they take so far. */
  readonly height: number;
  /** The height with these too, if all but the last are whole. */
  heightWith(notes: readonly Note[]): number;
  add(notes: readonly Note[]): void;
}

export interface FillRules {
  /** Whether a line is set even if it does not fit. */
  readonly mustAdvance: boolean;
  /** Whether the space before the first paragraph is dropped, as it is after a break that nobody asked for. */
  readonly dropsSpace?: boolean;
  /** Whether it is the text of a frame, which has been placed. */
  readonly isFrame?: boolean;
  /** Only for a page's body, which alone heeds page breaks and repeats header rows. */
  readonly body?: {
    readonly notes: NoteSpace;
    readonly isPageTop: boolean;
    /** Whether a section's break is the last unit. */
    readonly endsSection: boolean;
    /** The anchor of a float that must wait for the next page, with its line; else `Infinity`. */
    readonly deferredAnchor: number;
    /** Told of each float that text has gone round, though its anchor did not fit. */
    onStranded(float: PlacedFloat): void;
  };
  /** The footnote, if any, that a mark at `cp` owns. */
  footnoteAt?(object: InlineObject, cp: number): Note | null;
  /** Told how far the text has been read. */
  onRead?(cp: number): void;
}
