// Footnotes and endnotes, set one below another under a rule.
import type { Story } from "../../story/story.js";
import type { Rect } from "../types.js";
import { fill } from "./column.js";
import { type Bounds, boundsIn, type Content, type Note, type Text } from "./content.js";
import type { NoteSpace } from "./fill-rules.js";

/** The height of the line that holds the rule, and the rule's length unless it continues a note. */
export const SEPARATOR_HEIGHT = 16;
const SEPARATOR_LENGTH = 192;
const RULE_THICKNESS = 2 / 3;
/** A note's start that must be on the page of its mark: about two lines. A note that is little more is kept whole. */
const LEAST_NOTE_HEIGHT = 32;

export type TextOf = (story: Story, label?: string) => Text;

export interface SetNotes {
  readonly contents: Content[];
  readonly rules: Rect[];
  readonly bottom: number;
  /** What did not fit. */
  readonly rest: readonly Note[];
}

/** Sets notes from the top of `bounds`, as far as they fit. */
export function setNotes(textOf: TextOf, notes: readonly Note[], bounds: Bounds, mustAdvance: boolean): SetNotes {
  const contents: Content[] = [];
  let rest: readonly Note[] = [];
  let top = bounds.top + Math.min(SEPARATOR_HEIGHT, Math.max(0, bounds.bottom - bounds.top) / 4);
  const middle = (bounds.top + top) / 2;
  for (const [index, note] of notes.entries()) {
    const { story, label, cursor } = note;
    const rules = { mustAdvance: mustAdvance && index === 0 };
    const { content, bottom, next } = fill(
      textOf(story, label),
      cursor,
      story.length,
      boundsIn(bounds, bounds.left, top, bounds.right, bounds.bottom),
      rules,
    );
    if (!content.isEmpty) contents.push(content);
    top = bottom;
    if (!next) continue;
    rest = [{ ...note, cursor: next }, ...notes.slice(index + 1)];
    break;
  }
  if (contents.length === 0) return { contents, rules: [], bottom: bounds.top, rest };
  const { left } = bounds;
  const right = notes[0].cursor.cp > 0 ? bounds.right : Math.min(bounds.right, left + SEPARATOR_LENGTH);
  return { contents, rules: [{ left, right, top: middle, bottom: middle + RULE_THICKNESS }], bottom: top, rest };
}

/** Sets notes so that they end at the bottom of `bounds`. */
export function setFootnotes(textOf: TextOf, notes: readonly Note[], bounds: Bounds, mustAdvance: boolean) {
  const set = setNotes(textOf, notes, bounds, mustAdvance);
  const shift = Math.max(0, bounds.bottom - set.bottom);
  return {
    contents: set.contents.map((content) => content.movedDown(shift)),
    rules: set.rules.map((rule) => ({ ...rule, top: rule.top + shift, bottom: rule.bottom + shift })),
    top: bounds.top + shift,
    rest: set.rest,
  };
}

/** Counts the height of a column's footnotes. Once they overflow it, no more are measured. */
export class Footnotes implements NoteSpace {
  height = 0;
  readonly #textOf: TextOf;
  readonly #bounds: Bounds;
  readonly #heights = new Map<Note, number>();

  constructor(textOf: TextOf, bounds: Bounds, earlier: readonly Note[]) {
    this.#textOf = textOf;
    this.#bounds = bounds;
    this.add(earlier);
  }

  heightWith(notes: readonly Note[]): number {
    const height = this.#sum(notes);
    const last = notes.length > 0 ? (this.#heights.get(notes[notes.length - 1]) ?? 0) : 0;
    return last > 2 * LEAST_NOTE_HEIGHT ? height - last + LEAST_NOTE_HEIGHT : height;
  }

  add(notes: readonly Note[]): void {
    this.height = this.#sum(notes);
  }

  #sum(notes: readonly Note[]): number {
    if (notes.length === 0) return this.height;
    const { top, bottom } = this.#bounds;
    let sum = this.height || SEPARATOR_HEIGHT;
    for (const note of notes) {
      if (sum > bottom - top) break;
      let height = this.#heights.get(note);
      if (height === undefined) {
        const { story, label, cursor } = note;
        const filled = fill(this.#textOf(story, label), cursor, story.length, this.#bounds, { mustAdvance: true });
        height = (filled.next ? bottom : filled.bottom) - top;
        this.#heights.set(note, height);
      }
      sum += height;
    }
    return sum;
  }
}
