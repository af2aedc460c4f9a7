// The labels of list items and notes, as Word counts them.

import { tomListBullet, tomListNoNumber, tomListNumberAsArabic, tomListPlain } from "../constants.js";
import { clamp } from "../numbers.js";
import type { ListDefinition, ListLevel, NoteNumbering } from "./definitions.js";
import type { NoteMark } from "./inline-object.js";
import {
  KIND_NUMERALS,
  LAST_RESERVED_KIND,
  ListCounter,
  listLabel,
  listLevel,
  listSuffix,
  suffixRound,
} from "./lists.js";
import { numeral } from "./numerals.js";
import type { ParaFormat } from "./para-format.js";

/** What stands before a list item's text. */
export interface ListItem {
  /** Such as `1.2.3`, `Article IV` or `•`. It may be `""`. */
  readonly label: string;
  /** The number at the item's own level. */
  readonly number: number;
  /** Null in a list that has only TOM's properties. */
  readonly level: ListLevel | null;
}

const listsById = new WeakMap<readonly ListDefinition[], Map<number, ListDefinition>>();

/** The list with this id, if there is one and it has a level. */
export function listById(lists: readonly ListDefinition[], id: number): ListDefinition | undefined {
  if (id === 0) return undefined;
  let byId = listsById.get(lists);
  if (!byId) {
    byId = new Map(lists.filter((list) => list.levels.length > 0).map((list) => [list.id, list]));
    listsById.set(lists, byId);
  }
  return byId.get(id);
}

/** The index in `list.levels` of the level that a `listLevelIndex` names. */
function depthIn(list: ListDefinition, listLevelIndex: number): number {
  return clamp(listLevelIndex, 1, list.levels.length) - 1;
}

/** An item of a defined list, with what it takes to count it or to take it back. */
export class CountedItem implements ListItem {
  constructor(
    readonly list: ListDefinition,
    readonly depth: number,
    /** The number of each level; undefined for a level that is to start again. */
    readonly numbers: readonly (number | undefined)[],
    /** The item before it on the same counter. */
    readonly previous: CountedItem | undefined,
    /** Whether it is its list's first item at its level. */
    readonly isFirst: boolean,
  ) {}

  get level(): ListLevel {
    return this.list.levels[this.depth];
  }

  get number(): number {
    return this.numbers[this.depth] as number;
  }

  get label(): string {
    const { template, isLegal, numerals } = this.level;
    if (numerals === "bullet") return template;
    return template.replace(/%([1-9])/g, (_, digit: string) => {
      if (+digit > this.depth + 1) return "";
      const shown = this.list.levels[+digit - 1].numerals;
      return numeral(isLegal && shown !== "decimalZero" ? "decimal" : shown, this.numbers[+digit - 1] as number);
    });
  }
}

/** Counts the items of defined lists. */
export class DefinedListCounter {
  readonly #lastOfCounter = new Map<number, CountedItem | undefined>();
  /** For each list, a bit for each level that has had an item. */
  readonly #usedLevels = new Map<ListDefinition, number>();

  next(list: ListDefinition, listLevelIndex: number): CountedItem {
    const depth = depthIn(list, listLevelIndex);
    const previous = this.#lastOfCounter.get(list.counter);
    const used = this.#usedLevels.get(list) ?? 0;
    const isFirst = (used & (1 << depth)) === 0;
    const numbers = list.levels.map((level, i) => {
      const last = previous?.numbers[i];
      const override = list.startOverrides[i] ?? null;
      if (i > depth) return level.restartsAfter > depth ? undefined : last;
      if (last === undefined) return override ?? level.start;
      return i < depth ? last : ((isFirst ? override : null) ?? last + 1);
    });
    const item = new CountedItem(list, depth, numbers, previous, isFirst);
    this.#lastOfCounter.set(list.counter, item);
    this.#usedLevels.set(list, used | (1 << depth));
    return item;
  }

  /** Forgets the last item that was counted. */
  takeBack({ list, depth, previous, isFirst }: CountedItem): void {
    this.#lastOfCounter.set(list.counter, previous);
    if (isFirst) this.#usedLevels.set(list, (this.#usedLevels.get(list) as number) ^ (1 << depth));
  }
}

/** The defined list in which a paragraph is an item. One with `tomListNoNumber` only continues the item before it. */
export function listOfItem(lists: readonly ListDefinition[], format: ParaFormat): ListDefinition | undefined {
  return listSuffix(format) === tomListNoNumber ? undefined : listById(lists, format.listId);
}

/** The item that TOM's list properties make of a paragraph with this number. */
export function plainItem(format: ParaFormat, number: number): ListItem | null {
  const isItem = listLevel(format) > 0 && listSuffix(format) !== tomListNoNumber;
  return isItem ? { label: listLabel(format, number), number, level: null } : null;
}

/** Labels the items of one story, given each of its hard paragraphs in order. */
export class Numbering {
  readonly #lists: readonly ListDefinition[];
  readonly #defined = new DefinedListCounter();
  readonly #plain = new ListCounter();

  constructor(lists: readonly ListDefinition[] = []) {
    this.#lists = lists;
  }

  /** The next paragraph's item; null if it is none. */
  next(format: ParaFormat): ListItem | null {
    const number = this.#plain.next(format);
    const list = listOfItem(this.#lists, format);
    return list ? this.#defined.next(list, format.listLevelIndex) : plainItem(format, number);
  }
}

export type ListProperties = Pick<ParaFormat, "listId" | "listLevelIndex" | "listType" | "listStart">;

function listTypeOf({ numerals, template }: ListLevel): number {
  if (numerals === "bullet" || !/%[1-9]/.test(template)) {
    const unit = template.length === 1 && template !== "•" ? template.charCodeAt(0) : 0;
    return unit > LAST_RESERVED_KIND ? unit : tomListBullet;
  }
  const known = KIND_NUMERALS.indexOf(numerals);
  const kind = known > tomListBullet ? known : tomListNumberAsArabic;
  const last = template.slice(-1);
  return kind | (suffixRound(last === ")" && template.includes("(") ? "(" : "", last) ?? tomListPlain);
}

/** What puts a paragraph in a list at a level, from 1: the id, and the TOM properties that come nearest the label. */
export function listProperties(list: ListDefinition, listLevelIndex: number): ListProperties {
  const depth = depthIn(list, listLevelIndex);
  const level = list.levels[depth];
  const listStart = level.numerals === "bullet" ? 0 : clamp(list.startOverrides[depth] ?? level.start, 0, 0xffff);
  return { listId: list.id, listLevelIndex: depth + 1, listType: listTypeOf(level), listStart };
}

/** Labels the notes of one kind, given their marks in order. */
export class NoteCounter {
  readonly #numbering: NoteNumbering;
  #count = 0;

  constructor(numbering: NoteNumbering) {
    this.#numbering = numbering;
  }

  /** A note with a mark of its own takes no number. */
  next({ customMark }: Pick<NoteMark, "customMark">): string {
    return customMark || numeral(this.#numbering.numerals, this.#numbering.start + this.#count++);
  }
}
