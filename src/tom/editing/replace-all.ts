// Replacing every match in a range, as one call.

import { OBJECT } from "../../model/characters.js";
import { LiveSpan } from "../../story/edit-log.js";
import { formatOfNewText, staysInRun } from "../../story/editing.js";
import { bytesToInsert, RUNS_PER_EDIT } from "../../story/memory-bounds.js";
import { holdsAnything } from "../../story/ownership.js";
import { reserveMemory } from "../../story/reserve.js";
import { asOneCall, type Story } from "../../story/story.js";
import { HAS_OBJECTS, HAS_PROTECTED } from "../../story/traits.js";
import { stagedBytes } from "../../wasm/replacements.js";
import { checkStoryLength } from "../../wasm/text-buffer.js";
import type { Cursor } from "../state/cursor.js";
import { cover, replaceSpan } from "./edits.js";

/** One text for every match, or one for each. */
export type Replacement = string | readonly string[];

/** The most units that one pass takes out, or puts in from a list. Both must fit a string. */
const LONGEST_PASS = 1 << 26;

export function textOf(replacement: Replacement, index: number): string {
  return typeof replacement === "string" ? replacement : replacement[index];
}

/** How many units the matches hold, and how many their new texts do. */
interface Totals {
  readonly removed: number;
  readonly inserted: number;
  /** The length of the shortest match. */
  readonly shortest: number;
}

// Each loop over the matches is a function of its own, which V8 optimises at once and need not compile again.
function sumOfLengths(matches: Int32Array): number {
  let sum = 0;
  for (let i = 0; i < matches.length; i += 2) sum += matches[i + 1] - matches[i];
  return sum;
}

function leastLength(matches: Int32Array): number {
  let least = matches[1] - matches[0];
  for (let i = 2; i < matches.length; i += 2) least = Math.min(least, matches[i + 1] - matches[i]);
  return least;
}

function totalsOf(matches: Int32Array, replacement: Replacement): Totals {
  const inserted =
    typeof replacement === "string"
      ? replacement.length * (matches.length >> 1)
      : replacement.reduce((sum, { length }) => sum + length, 0);
  return { removed: sumOfLengths(matches), inserted, shortest: leastLength(matches) };
}

const allowed = (): boolean => true;

/** Replaces one match, whose protection has been asked about already. */
function replaceOne(story: Story, start: number, end: number, text: string): void {
  const { allowsProtectedEdit } = story;
  story.allowsProtectedEdit = allowed;
  try {
    const char = formatOfNewText(story, start, end, start < end ? "fore" : "auto");
    replaceSpan(story, start, end, text, char, text !== "");
  } finally {
    story.allowsProtectedEdit = allowsProtectedEdit;
  }
}

/** Whether a match needs no rule, and so can be replaced in one pass with others. */
type PlainTest = (start: number, end: number, text: string, followsMatch: boolean) => boolean;

/** Null if no match in the story can need a rule. */
function plainTestFor(story: Story): PlainTest | null {
  const hasObjects = (story.chars.traits & HAS_OBJECTS) !== 0;
  if (story.paras.uniform && !story.anchors && !hasObjects) return null;
  return (start, end, text, followsMatch) =>
    staysInRun(story, start, end, text, followsMatch) &&
    !holdsAnything(story, start, end) &&
    !(hasObjects && story.text.unitAt(start) === OBJECT);
}

/** Replaces as many plain matches from `first` on as one pass can, and returns the index after them. */
function replacePlain(
  story: Story,
  matches: Int32Array,
  replacement: Replacement,
  first: number,
  shift: number,
): number {
  const isPlain = plainTestFor(story);
  const { length } = story;
  let removed = 0;
  let inserted = 0;
  let next = first;
  for (; next * 2 < matches.length; next++) {
    const start = matches[next * 2];
    const end = matches[next * 2 + 1];
    const text = textOf(replacement, next);
    if (removed + end - start > LONGEST_PASS || inserted + text.length > LONGEST_PASS) break;
    if (start === end || end + shift >= length) break;
    if (isPlain && !isPlain(start + shift, end + shift, text, next > first && start === matches[next * 2 - 1])) break;
    removed += end - start;
    inserted += text.length;
  }
  if (next === first) return first;
  const spans = (next - first) * 2 === matches.length ? matches : matches.subarray(first * 2, next * 2);
  const texts = typeof replacement === "string" ? null : replacement.slice(first, next);
  const text = texts?.join("") ?? (replacement as string);
  const lengths = texts && Int32Array.from(texts, ({ length }) => length);
  story.replaceSpans({ spans, shift, text, lengths, removed, inserted });
  return next;
}

function replaceInPasses(story: Story, matches: Int32Array, replacement: Replacement, totals: Totals): void {
  const { removed, inserted, shortest } = totals;
  const areAllPlain =
    !(plainTestFor(story) || story.document.autoURLDetect) &&
    shortest > 0 &&
    matches[matches.length - 1] < story.length;
  if (areAllPlain && typeof replacement === "string" && removed <= LONGEST_PASS) {
    story.replaceSpans({ spans: matches, shift: 0, text: replacement, lengths: null, removed, inserted });
    return;
  }
  const oldLength = story.length;
  for (let index = 0; index * 2 < matches.length; ) {
    const shift = story.length - oldLength;
    const next = story.document.autoURLDetect ? index : replacePlain(story, matches, replacement, index, shift);
    if (next === index)
      replaceOne(story, matches[index * 2] + shift, matches[index * 2 + 1] + shift, textOf(replacement, index));
    index = Math.max(next, index + 1);
  }
}

/** Lets the listeners see, and edit, the story as each replacement leaves it. A match that one cuts into is left. */
function replaceInTurn(story: Story, matches: Int32Array, replacement: Replacement): void {
  const { document } = story;
  const oldLength = story.length;
  const origin = new LiveSpan(story.log, 0, 0);
  let isDisturbed = false;
  for (let i = 0; i < matches.length; i += 2) {
    const { revision } = document;
    if (document.feed.isDue) document.deliver();
    isDisturbed ||= document.revision !== revision;
    const start = isDisturbed
      ? startOfIntact(origin.fork(matches[i], matches[i + 1]))
      : matches[i] + story.length - oldLength;
    if (start >= 0) replaceOne(story, start, start + matches[i + 1] - matches[i], textOf(replacement, i >> 1));
  }
}

/** Where a span now starts; -1 if edits have changed its length. */
function startOfIntact(span: LiveSpan): number {
  const length = span.end - span.start;
  return span.sync().end - span.start === length ? span.start : -1;
}

/** Throws unless every match may be replaced, and there is the memory to. */
function checkMatches(story: Story, matches: Int32Array, replacement: Replacement, totals: Totals): void {
  const { removed, inserted, shortest } = totals;
  const count = matches.length >> 1;
  const gained = typeof replacement === "string" ? Math.max(0, inserted - shortest * count) : inserted;
  if (story.chars.traits & HAS_PROTECTED) {
    for (let i = 0; i < matches.length; i += 2) story.checkEditable(matches[i], matches[i + 1]);
  }
  checkStoryLength(story.length + inserted - removed);
  const isPlain = story.chars.uniform && story.paras.uniform && !story.hasOverlayRuns;
  const given = typeof replacement === "string" ? replacement.length : Math.min(inserted, LONGEST_PASS);
  const staged = stagedBytes(count, given, Math.min(removed, LONGEST_PASS));
  const runs = isPlain ? 0 : count * 2 + RUNS_PER_EDIT;
  // Among tables a replacement can move into the next cell, and so need room though it is no longer.
  reserveMemory(story, staged + bytesToInsert(story.length, story.hasTables ? inserted : gained, runs, count));
}

/**
 * Replaces matches, given in order as their starts and ends. Each new text takes the
 * format of its match's first unit. The range goes on covering its text. `matches` must not change afterwards.
 */
export function replaceMatches(cursor: Cursor, matches: Int32Array, replacement: Replacement): void {
  const { story, start, end } = cursor;
  const { document } = story;
  story.checkWritable();
  const oldLength = story.length;
  if (matches.length === 0) return;
  const totals = totalsOf(matches, replacement);
  checkMatches(story, matches, replacement, totals);
  asOneCall(story, () => {
    const isWatched = story.index === 0 && document.textAudience.listeners.length > 0;
    if (isWatched && !document.holdsEvents && !document.feed.isDelivering) replaceInTurn(story, matches, replacement);
    else replaceInPasses(story, matches, replacement, totals);
    cover(cursor, start, start === end ? 0 : Math.max(0, end - start + story.length - oldLength));
  });
}
