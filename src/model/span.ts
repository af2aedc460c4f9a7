/** The text from cp `start` up to, but not including, cp `end`. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** A longest span in one format. */
export interface Run<Format> extends Span {
  readonly format: Format;
}
