// Anchors: typed points and spans that take no cp. They may nest and overlap.
//
// A text holds each as two markers, a start and an end, in one ordered list. Edits never reorder that list, so anchors
// that share a position keep their nesting.
import type { TextProperties } from "./char-format.js";
import type { ParaFormat } from "./para-format.js";
import type { Retained } from "./retained.js";
import type { SectionFormat } from "./section.js";

/** An anchor is immutable plain data. Its two markers hold the same object, and no other marker does. */
interface AnchorBase {
  /** The indexes of the stories that it owns. They go when it goes, and a copy of it gets copies of them. */
  readonly stories: readonly number[];
  readonly retained: Retained | null;
}

/** A link whose URL is `#name` leads to it. */
export interface Bookmark extends AnchorBase {
  readonly kind: "bookmark";
  readonly name: string;
}

export const CONTROL_TYPES = ["richText", "text", "checkBox", "dropDown", "comboBox", "date", "other"] as const;

/** What a form field or a content control takes. Its value is the text that it spans; a box shows ☐ or ☒. */
export interface FormControl {
  readonly type: "richText" | "text" | "checkBox" | "dropDown" | "comboBox" | "date" | "other";
  /** A form field's name, or a content control's title. */
  readonly name: string;
  readonly choices: readonly { readonly text: string; readonly value: string }[];
}

/** It spans the field's result. */
export interface Field extends AnchorBase {
  readonly kind: "field";
  /** Such as `MERGEFIELD Name`. A field inside it is written in braces. */
  readonly code: string;
  readonly form: FormControl | null;
}

export interface ContentControl extends AnchorBase {
  readonly kind: "contentControl";
  readonly form: FormControl;
  readonly tag: string;
  /** The prompt that it showed in place of a value when it was read; otherwise `""`. */
  readonly placeholder: string;
}

/** It owns one story, the comment's text. */
export interface Comment extends AnchorBase {
  readonly kind: "comment";
  readonly author: string;
  readonly initials: string;
  /** ISO 8601, or `""`. */
  readonly date: string;
}

/**
 * A tracked change. An `insertion` spans its text. A `deletion` is a point that owns one story of the type
 * `DELETED_TEXT`, which holds what was deleted and then a final mark that was not. A `format` change spans its text,
 * and rejecting it sets `oldFont` or `oldPara` there.
 */
export interface Revision extends AnchorBase {
  readonly kind: "revision";
  readonly type: "insertion" | "deletion" | "format";
  readonly author: string;
  /** ISO 8601, or `""`. */
  readonly date: string;
  readonly oldFont: Partial<TextProperties> | null;
  readonly oldPara: Partial<ParaFormat> | null;
}

/**
 * The end of a section. It spans exactly the last unit of the mark of the section's last paragraph, and goes when that
 * does. It owns the section's headers and footers, at most one of each story type. Text after the last of these is in
 * a section with the default format.
 */
export interface SectionBreak extends AnchorBase {
  readonly kind: "section";
  readonly format: SectionFormat;
}

/** Markup that is only kept. One that `isOnMark` spans a paragraph's mark, as a section's break does. */
export interface RetainedAnchor extends AnchorBase {
  readonly kind: "retained";
  readonly isOnMark: boolean;
}

export type Anchor = Bookmark | Field | ContentControl | Comment | Revision | SectionBreak | RetainedAnchor;

/** One end of an anchor. */
export interface Marker {
  readonly cp: number;
  readonly isEnd: boolean;
  readonly anchor: Anchor;
}

/** An anchor with its span. */
export interface PlacedAnchor<Kind extends Anchor = Anchor> {
  readonly start: number;
  readonly end: number;
  readonly anchor: Kind;
}

export function isDeletion(anchor: Anchor): boolean {
  return anchor.kind === "revision" && anchor.type === "deletion";
}

/** Whether an anchor belongs to one paragraph mark, and to nothing that takes its place. */
export function isOnMark(anchor: Anchor): boolean {
  return anchor.kind === "section" || (anchor.kind === "retained" && anchor.isOnMark);
}

/** The anchors of a list of markers, in the order of their starts. */
export function placedAnchors(markers: readonly Marker[] = []): PlacedAnchor[] {
  const placed = new Map<Anchor, { start: number; end: number; anchor: Anchor }>();
  for (const { cp, anchor } of markers) {
    const opened = placed.get(anchor);
    if (opened) opened.end = cp;
    else placed.set(anchor, { start: cp, end: cp, anchor });
  }
  return [...placed.values()];
}

/** The markers of the anchors that lie wholly in `[start, end]`, counted from `start`. */
export function markersWithin(markers: readonly Marker[], start: number, end: number): Marker[] {
  const inside = markers.filter(({ cp }) => cp >= start && cp <= end);
  const opened = new Set<Anchor>();
  const whole = new Set<Anchor>();
  for (const { anchor, isEnd } of inside) {
    if (!isEnd) opened.add(anchor);
    else if (opened.has(anchor)) whole.add(anchor);
  }
  return inside.filter(({ anchor }) => whole.has(anchor)).map((marker) => ({ ...marker, cp: marker.cp - start }));
}
