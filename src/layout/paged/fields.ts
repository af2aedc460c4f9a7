// Page numbers, which layout shows in place of the results that their fields store.

import { charFormats } from "../../model/char-format.js";
import { BLANK_OBJECT, type NoteMark } from "../../model/inline-object.js";
import { numeral } from "../../model/numerals.js";
import type { LiveMarker } from "../../story/anchor-list.js";
import type { Story } from "../../story/story.js";
import type { Passage, Source, StyleRun } from "../passage.js";
import { styleOf, withLabel } from "../styles.js";
import type { FieldValue } from "./content.js";

const PAGE_FIELD = /^\s*(PAGE|NUMPAGES|SECTIONPAGES|SECTION|PAGEREF)(?![^\s\\])\s*"?([^\s"\\]*)/i;
const NUMERALS = new Map(
  Object.entries({
    roman: "lowerRoman",
    alphabetic: "lowerLetter",
    arabic: "decimal",
    arabicdash: "numberInDash",
    ordinal: "ordinal",
    cardtext: "cardinalText",
    ordtext: "ordinalText",
  }),
);
/** A longer result is no number, and is left as it is. */
const LONGEST_RESULT = 64;
/** A value is set as a note's mark is: whole, and joined to its neighbours. */
const VALUE: NoteMark = { ...BLANK_OBJECT, kind: "note", customMark: "" };

const NO_VALUES: readonly FieldValue[] = [];

export interface PageNumber {
  readonly number: number;
  readonly numerals: string;
}

/** The number that a field stands for, given its name in capitals and its bookmark; null if that is not known. */
export type FieldResolver = (name: string, bookmark: string) => PageNumber | null;

/** What a field shows; null if it keeps its result. */
export function fieldText(code: string, resolve: FieldResolver): string | null {
  const [, name, bookmark] = PAGE_FIELD.exec(code) ?? [];
  // With \p, a reference says "above" or "below".
  const value = name && !/\\p\b/i.test(code) ? resolve(name.toUpperCase(), bookmark) : null;
  if (!value) return null;
  let { numerals } = value;
  for (const [, word] of code.matchAll(/\\\*\s*(\w+)/g)) {
    const named = NUMERALS.get(word.toLowerCase());
    if (named) numerals = word[0] < "a" ? named.replace("lower", "upper") : named;
  }
  return numeral(numerals, value.number);
}

/** The page fields that meet `[start, end)`, with what `textOf` gives for each code. */
export function fieldValuesIn(
  story: Story,
  start: number,
  end: number,
  textOf: (code: string) => string | null,
): readonly FieldValue[] {
  const { anchors } = story;
  return anchors?.touches(start, end - 1) ? valuesOf(story, anchors.markersIn(start, end - 1), end, textOf) : NO_VALUES;
}

function valuesOf(
  story: Story,
  markers: readonly LiveMarker[],
  end: number,
  textOf: (code: string) => string | null,
): FieldValue[] {
  const values: FieldValue[] = [];
  let reached = 0;
  for (const marker of markers) {
    const { data, opening, start: from, end: to } = marker.owner;
    if (marker !== opening || data.kind !== "field" || from < reached || !PAGE_FIELD.test(data.code)) continue;
    if (to - from > LONGEST_RESULT || to > end) continue;
    const text = textOf(data.code);
    const stored = story.text.slice(from, to);
    if (text === null || text === stored || /\p{Cc}|\ufffc/u.test(stored)) continue;
    values.push({ start: from, end: to, text });
    reached = to;
  }
  return values;
}

/**
 * Puts values in place of results in the passage at `start`. The first unit of a result shows the value, and the rest are
 * hidden. A field with no result gets a unit that the story lacks. Returns the offsets of those.
 */
export function showValues(
  { measurer }: Source,
  passage: Passage,
  start: number,
  values: readonly FieldValue[],
): number[] {
  const runs: StyleRun[] = [];
  const added: number[] = [];
  let text = "";
  let at = 0;
  let index = 0;
  const append = (part: string, style: StyleRun["style"]) => {
    text += part;
    if (part) runs.push({ end: text.length, style });
  };
  const styleHere = () => {
    while (passage.runs[index].end <= at) index++;
    return passage.runs[index].style;
  };
  const copyUpTo = (end: number) => {
    while (at < end) {
      const style = styleHere();
      const to = Math.min(end, passage.runs[index].end);
      append(passage.text.slice(at, to), style);
      at = to;
    }
  };
  for (const value of values) {
    copyUpTo(value.start - start);
    const { format } = styleHere();
    if (value.end === value.start) added.push(text.length);
    append("\ufffc", withLabel(measurer, styleOf(measurer, charFormats.set(format, "object", VALUE)), value.text));
    const hidden = styleOf(measurer, charFormats.set(format, "hidden", true));
    append("\u2060".repeat(Math.max(0, value.end - value.start - 1)), hidden);
    at = value.end - start;
  }
  copyUpTo(passage.text.length);
  passage.text = text;
  passage.runs = runs;
  passage.isEven = false;
  passage.isRewritten = true;
  return added;
}
