// The numbers that the marks of footnotes and endnotes show.
import { firstIndex } from "../bisect.js";
import { tomEndnotesStory } from "../constants.js";
import type { NoteMark } from "../model/inline-object.js";
import { numeral } from "../model/numerals.js";
import type { Story } from "../story/story.js";

const NUMBERINGS = ["footnoteNumbering", "endnoteNumbering"] as const;

interface Note {
  cp: number;
  readonly mark: NoteMark;
  label: string;
  /** How many footnotes, and how many endnotes, have taken a number before it. */
  counts: readonly [footnotes: number, endnotes: number];
}

/** Where the count of a kind of note last started again before `cp`. */
export type RestartFinder = (restart: "page" | "section", cp: number) => number;

/** A story's notes in order. It looks for them when a label is first asked for, and after that only in what changed. */
export class NoteLabels {
  readonly #story: Story;
  #notes: Note[] | null = null;
  /** The story's length when the notes were last right. */
  #length = 0;

  constructor(story: Story) {
    this.#story = story;
  }

  forget(): void {
    this.#notes = null;
  }

  all(): readonly Note[] {
    if (!this.#notes) {
      this.#length = this.#story.length;
      this.#notes = this.#numbered(this.#find(0, this.#length));
    }
    return this.#notes;
  }

  /** The label of the mark at `cp`. Without `restartBefore`, notes are numbered through the whole story. */
  at(cp: number, restartBefore?: RestartFinder): string {
    const notes = this.all();
    const note = notes[this.#indexAt(notes, cp)];
    if (!note || !restartBefore || note.mark.customMark) return note?.label ?? "";
    const kind = this.#kindOf(note);
    const { numerals, start, restart } = this.#story.document.definitions[NUMBERINGS[kind]];
    if (!restart) return note.label;
    const first = notes[this.#indexAt(notes, Math.min(note.cp, restartBefore(restart, cp)))];
    return numeral(numerals, start + note.counts[kind] - first.counts[kind]);
  }

  /** Takes in edits that lie between `start` and `tail` units before the end. True if notes came or went. */
  update(start: number, tail: number): boolean {
    const notes = this.#notes;
    if (!notes) return false;
    const { length } = this.#story;
    const [first, last] = [start, this.#length - tail].map((cp) => this.#indexAt(notes, cp));
    const found = this.#find(start, length - tail);
    for (let index = last; index < notes.length; index++) notes[index].cp += length - this.#length;
    this.#length = length;
    const isSame =
      found.length === last - first && found.every(({ mark }, index) => mark === notes[first + index].mark);
    if (isSame) for (const [index, { cp }] of found.entries()) notes[first + index].cp = cp;
    else this.#notes = this.#numbered(notes.slice(0, first).concat(found, notes.slice(last)));
    return !isSame;
  }

  /** How many notes lie before `cp`. */
  #indexAt(notes: readonly Note[], cp: number): number {
    return firstIndex(notes.length, (index) => notes[index].cp >= cp);
  }

  #find(start: number, end: number): Note[] {
    const { chars } = this.#story;
    const notes: Note[] = [];
    for (let cp = start; cp < end; ) {
      const { object } = chars.at(cp);
      if (object?.kind === "note") notes.push({ cp, mark: object, label: "", counts: [0, 0] });
      cp = object ? cp + 1 : chars.runEnd;
    }
    return notes;
  }

  /** An index of `NUMBERINGS` and of `Note.counts`. */
  #kindOf({ mark }: Note): number {
    return +(this.#story.document.stories.get(mark.stories[0])?.type === tomEndnotesStory);
  }

  #numbered(notes: Note[]): Note[] {
    const counts: [number, number] = [0, 0];
    for (const note of notes) {
      const kind = this.#kindOf(note);
      const { numerals, start } = this.#story.document.definitions[NUMBERINGS[kind]];
      note.counts = [...counts];
      note.label = note.mark.customMark || numeral(numerals, start + counts[kind]++);
    }
    return notes;
  }
}
