import { invalidArgument, toBoolean, toInteger } from "../../arguments.js";
import {
  TA_BASELINE,
  TA_LEFT,
  tomCharacter,
  tomForward,
  tomMove,
  tomStart,
  tomUnknownStory,
  tomWord,
} from "../../constants.js";
import type { Cset } from "../../wasm/char-set.js";
import { compileSearch, toFinder } from "../../wasm/find.js";
import { findAll } from "../navigation/find-all.js";
import { getPoint, getRect, scrollIntoView, setPoint } from "../navigation/geometry.js";
import { endOf, expand, getIndex, move, moveEnd, moveStart, setIndex, startOf } from "../navigation/moves.js";
import { findEdge, findText, moveUntil, moveWhile } from "../navigation/scans.js";
import { type Cursor, type CursorHolder, toPosition } from "../state/cursor.js";
import type { Point, Rect } from "../state/display.js";
import { Subranges } from "../state/subranges.js";
import type { CollapseEnd, Extend, Flag, Unit } from "../types.js";

/** @internal The key to a range's cursor. V8 inlines a constructor only if no class above it has a `#` member. */
export const HOLDER = Symbol();

/** The members of `TextRange` that say where it is, and move it. None of them changes the text. */
export abstract class TextRangeBase {
  /** @internal */
  abstract get [HOLDER](): CursorHolder;

  /** The position before the first character. Setting it past `end` takes `end` along. */
  get start(): number {
    return this[HOLDER].sync().start;
  }

  set start(cp: number) {
    const cursor = this[HOLDER].sync();
    cursor.placeStart(toPosition(cursor.story, cp, "start"));
  }

  /** The position after the last character. Setting it before `start` takes `start` along. */
  get end(): number {
    return this[HOLDER].sync().end;
  }

  set end(cp: number) {
    const cursor = this[HOLDER].sync();
    cursor.placeEnd(toPosition(cursor.story, cp, "end"));
  }

  /** The active end less the other, so negative when `start` is active. */
  get cch(): number {
    const cursor = this[HOLDER].sync();
    return cursor.active - cursor.anchor;
  }

  /** Where the hard paragraph that holds `start` begins. */
  get startPara(): number {
    const { story, start } = this[HOLDER].sync();
    return story.text.paragraphStart(start, true);
  }

  /** The story's length, its final paragraph mark included. */
  get storyLength(): number {
    return this[HOLDER].sync().story.length;
  }

  /** The type of its story; as on Windows, `tomUnknownStory` in the main one. */
  get storyType(): number {
    const { index, type } = this[HOLDER].sync().story;
    return index === 0 ? tomUnknownStory : type;
  }

  /** Sets both ends, in either order, with the second active. Other subranges are dropped. */
  setRange(anchor: number, active: number): void {
    const cursor = this[HOLDER].sync();
    const from = toPosition(cursor.story, anchor, "anchor");
    const to = toPosition(cursor.story, active, "active");
    cursor.subranges = null;
    cursor.place(from, to);
  }

  /** Becomes an insertion point at `start`, or for `tomEnd` and `false` at `end`. */
  collapse(toStart: CollapseEnd = tomStart): void {
    const cursor = this[HOLDER].sync();
    const cp = toBoolean(toStart, "toStart") ? cursor.start : cursor.end;
    cursor.place(cp, cp);
  }

  /** Gives the selection these ends, with `end` active, and makes this the active story. */
  select(): void {
    const { state, start, end } = this[HOLDER].sync();
    state.select(start, end);
  }

  /** Whether `range` is in the same story. */
  inStory(range: TextRangeBase | null): boolean {
    return inSameStory(this, range) !== null;
  }

  /** Whether this range lies within `range`, or coincides with it. */
  inRange(range: TextRangeBase | null): boolean {
    const other = inSameStory(this, range);
    return other !== null && other.start <= this.start && this.end <= other.end;
  }

  /** Whether `range` has the same story and ends. */
  isEqual(range: TextRangeBase | null): boolean {
    const other = inSameStory(this, range);
    return other !== null && other.start === this.start && other.end === this.end;
  }

  /**
   * Moves `count` units, backward if negative, and becomes an insertion point; collapsing counts as one. Returns the
   * signed units moved. The step to the story's end does not count, so `while (range.move(unit))` visits each start.
   */
  move(unit: Unit = tomCharacter, count = 1): number {
    return move(this[HOLDER].sync(), unit, toInteger(count, "count"));
  }

  /** Moves `start` by `count` units, and returns the signed units moved. */
  moveStart(unit: Unit = tomCharacter, count = 1): number {
    return moveStart(this[HOLDER].sync(), unit, toInteger(count, "count"));
  }

  /** Moves `end` by `count` units, and returns the signed units moved. It can pass the final paragraph mark. */
  moveEnd(unit: Unit = tomCharacter, count = 1): number {
    return moveEnd(this[HOLDER].sync(), unit, toInteger(count, "count"));
  }

  /** Goes to the start of the unit that holds `start`, and returns how far that moved: 0 or less. */
  startOf(unit: Unit = tomWord, extend: Extend = tomMove): number {
    return startOf(this[HOLDER].sync(), unit, toBoolean(extend, "extend"));
  }

  /** Goes to the end of the unit that holds the last character. Returns how far `end` moved, plus 1 for a collapse. */
  endOf(unit: Unit = tomWord, extend: Extend = tomMove): number {
    return endOf(this[HOLDER].sync(), unit, toBoolean(extend, "extend"));
  }

  /** Grows to hold whole units, and returns the characters added. */
  expand(unit: Unit = tomWord): number {
    return expand(this[HOLDER].sync(), unit);
  }

  /** The 1-based number of the unit at `start`. Logarithmic for characters and paragraphs, otherwise linear. */
  getIndex(unit: Unit): number {
    return getIndex(this[HOLDER].sync(), unit);
  }

  /** Goes to the start of a unit, or with `extend` covers it. 1 is the first and -1 the last; else `E_INVALIDARG`. */
  setIndex(unit: Unit, index: number, extend: Extend = tomMove): void {
    setIndex(this[HOLDER].sync(), unit, toInteger(index, "index"), toBoolean(extend, "extend"));
  }

  /** Passes up to `count` members of `cset`, backward if negative, and collapses there. Returns the signed distance. */
  moveWhile(cset: Cset, count: number = tomForward): number {
    return moveWhile(this[HOLDER].sync(), "both", cset, toInteger(count, "count"));
  }

  /** `moveWhile` for `start` alone. */
  moveStartWhile(cset: Cset, count: number = tomForward): number {
    return moveWhile(this[HOLDER].sync(), "start", cset, toInteger(count, "count"));
  }

  /** `moveWhile` for `end` alone. */
  moveEndWhile(cset: Cset, count: number = tomForward): number {
    return moveWhile(this[HOLDER].sync(), "end", cset, toInteger(count, "count"));
  }

  /**
   * Collapses beside the first member of `cset` within `count` characters, backward if negative. Returns the distance
   * plus one, signed; with no member it returns 0 and stays.
   */
  moveUntil(cset: Cset, count: number = tomForward): number {
    return moveUntil(this[HOLDER].sync(), "both", cset, toInteger(count, "count"));
  }

  /** `moveUntil` for `start` alone. */
  moveStartUntil(cset: Cset, count: number = tomForward): number {
    return moveUntil(this[HOLDER].sync(), "start", cset, toInteger(count, "count"));
  }

  /** `moveUntil` for `end` alone. */
  moveEndUntil(cset: Cset, count: number = tomForward): number {
    return moveUntil(this[HOLDER].sync(), "end", cset, toInteger(count, "count"));
  }

  /**
   * Becomes the nearest match within `count` units, forward from `start` or backward from `end`, and returns its
   * length; with none it returns 0 and stays. It never finds itself, except that `count` 0 searches inside the range.
   * `flags` combine `tomMatchWord`, `tomMatchCase`, `tomMatchPattern` and `MATCH_LOOSE`; a RegExp takes the first two.
   */
  findText(text: string | RegExp, count: number = tomForward, flags = 0): number {
    return findText(this[HOLDER].sync(), toFinder(text, "text", flags), toInteger(count, "count"));
  }

  /** Searches from `start`, either way, and moves only `start`, to the match's start. Returns the match's length. */
  findTextStart(text: string | RegExp, count: number = tomForward, flags = 0): number {
    return findEdge(this[HOLDER].sync(), "start", toFinder(text, "text", flags), toInteger(count, "count"));
  }

  /** Searches from `end`, either way, and moves only `end`, to the match's end. Returns the match's length. */
  findTextEnd(text: string | RegExp, count: number = tomForward, flags = 0): number {
    return findEdge(this[HOLDER].sync(), "end", toFinder(text, "text", flags), toInteger(count, "count"));
  }

  /**
   * The matches in the range, or from an insertion point to the story's end, in order and without overlap. `flags` are
   * `findText`'s. The range stays where it is, and the text may be edited on the way.
   */
  findAll(find: string | RegExp, flags = 0): IterableIterator<{ start: number; end: number }> {
    return findAll(this[HOLDER].sync(), toFinder(find, "find", flags));
  }

  /** `findText` for another range's text, with no `^` escapes. */
  find(range: TextRangeBase, count: number = tomForward, flags = 0): number {
    const cursor = this[HOLDER].sync();
    const { story, start, end } = toCursor(range, "range");
    return findText(cursor, compileSearch(story.text.slice(start, end), flags, false), toInteger(count, "count"));
  }

  /** The number of subranges: 1 for an ordinary range. Formatting applies to all; other members see the active one. */
  get count(): number {
    return this[HOLDER].sync().subranges?.count ?? 1;
  }

  /** Adds a subrange, and makes it the active one if asked. Those that overlap or touch merge. */
  addSubrange(active: number, anchor: number, activate: Flag = false): void {
    const { story } = this[HOLDER].sync();
    const activates = toBoolean(activate, "activate");
    subrangesOf(this).add(toPosition(story, anchor, "anchor"), toPosition(story, active, "active"), activates);
    this[HOLDER].state.settle();
  }

  /** Sets the ends of the active subrange, and keeps the others. */
  setActiveSubrange(anchor: number, active: number): void {
    const cursor = this[HOLDER].sync();
    cursor.place(toPosition(cursor.story, anchor, "anchor"), toPosition(cursor.story, active, "active"));
    cursor.spans();
  }

  /** Removes the subrange with these ends; if it is the active one, the newest takes over. */
  deleteSubrange(first: number, lim: number): void {
    subrangesOf(this).remove(toInteger(first, "first"), toInteger(lim, "lim"));
    this[HOLDER].state.settle();
  }

  /** The ends of a subrange: 0 is the active one; from 1, in order of adding; from -1, in order of position. */
  getSubrange(index: number): { start: number; end: number } {
    return subrangesOf(this).at(toInteger(index, "index"));
  }

  /**
   * The screen position of one end. `type` adds `tomStart` or `tomEnd`, a vertical and a horizontal `TA_` alignment, and
   * options such as `tomClientCoord`. Null with no view, or out of sight without `tomAllowOffClient`.
   */
  getPoint(type: number = tomStart + TA_BASELINE + TA_LEFT): Point | null {
    return getPoint(this[HOLDER].sync(), type);
  }

  /** The rectangle round all the range's lines, with `getPoint`'s options. `hit` is 0. */
  getRect(type = 0): (Rect & { hit: number }) | null {
    return getRect(this[HOLDER].sync(), type);
  }

  /** Collapses at the position nearest a point; with `extend`, moves only the end that `type` names. */
  setPoint(x: number, y: number, type: number = tomStart, extend: Extend = tomMove): void {
    setPoint(this[HOLDER].sync(), x, y, type, toBoolean(extend, "extend"));
  }

  /** Scrolls `start` to the top line, or for `tomEnd`, `end` to the bottom one. False with no view. */
  scrollIntoView(value: number = tomStart): boolean {
    return scrollIntoView(this[HOLDER].sync(), value);
  }
}

/** The synced cursor of `other`, if that is a range in the same story. */
function inSameStory(range: TextRangeBase, other: unknown): Cursor | null {
  const { story } = range[HOLDER].sync();
  return other instanceof TextRangeBase && other[HOLDER].story === story ? other[HOLDER].sync() : null;
}

function subrangesOf(range: TextRangeBase): Subranges {
  const cursor = range[HOLDER].sync();
  cursor.subranges ??= new Subranges(cursor);
  return cursor.subranges;
}

/** @internal The synced cursor of a range that a caller passed. */
export function toCursor(range: unknown, name: string): Cursor {
  if (range instanceof TextRangeBase) return range[HOLDER].sync();
  throw invalidArgument(name, "a TextRange", range);
}
