// `replaceAll`: finding the matches, and working out the text for each.

import { invalidArgument } from "../../arguments.js";
import { TomError } from "../../error.js";
import type { Story } from "../../story/story.js";
import { Search, toFinder } from "../../wasm/find.js";
import { searchedSpan } from "../navigation/find-all.js";
import type { Cursor } from "../state/cursor.js";
import { roundCarriedObjects } from "./carried-objects.js";
import { replaceMatches } from "./replace-all.js";

/**
 * Gives the text to put in a match's place. As in `String.prototype.replace`, it gets the match, each capture, the
 * match's position, the story's text and, if there are any, the named captures.
 */
export type Replacer = Parameters<string["replace"]>[1];

/** A match's text and then its captures. */
type Captures = (string | undefined)[] & { groups?: Record<string, string | undefined> | undefined };

/** `template` with its `$` patterns filled in, as by `String.prototype.replace`. */
function substitute(template: string, captures: Captures, before: () => string, after: () => string): string {
  const { groups } = captures;
  return template.replace(groups ? /\$([$&`']|\d\d?|<[^>]*>)/g : /\$([$&`']|\d\d?)/g, (pattern, name: string) => {
    if (name === "$") return name;
    if (name === "&") return captures[0] as string;
    if (name === "`") return before();
    if (name === "'") return after();
    if (name[0] === "<") return groups?.[name.slice(1, -1)] ?? "";
    // With too few captures for both digits, the second is text.
    const digits = Number(name) < captures.length ? name : name[0];
    const index = Number(digits);
    return index > 0 && index < captures.length ? (captures[index] ?? "") + name.slice(digits.length) : pattern;
  });
}

/** The new text for each match. `captured` is empty after a search for a string. */
function replacementsFor(
  story: Story,
  matches: Int32Array,
  captured: Captures[],
  replacement: string | Replacer,
): string[] {
  const { revision } = story;
  let whole: string | undefined;
  const storyText = () => (whole ??= story.text.slice(0, story.length));
  const texts: string[] = [];
  for (let i = 0; i < matches.length; i += 2) {
    const start = matches[i];
    const end = matches[i + 1];
    const captures = captured[i >> 1] ?? [storyText().slice(start, end)];
    if (typeof replacement === "string") {
      texts.push(
        substitute(
          replacement,
          captures,
          () => storyText().slice(0, start),
          () => storyText().slice(end),
        ),
      );
    } else {
      const named = captures.groups ? [captures.groups] : [];
      texts.push(`${replacement(captures[0] as string, ...captures.slice(1), start, storyText(), ...named)}`);
      story.checkAlive();
      if (story.revision !== revision)
        throw new TomError("E_UNEXPECTED", "the replacement function changed the document");
    }
  }
  return texts;
}

/** Replaces every match in the range, or from an insertion point on, and returns their number. It checks its arguments. */
export function replaceAll(
  cursor: Cursor,
  find: string | RegExp,
  replacement: string | Replacer,
  flags: number,
): number {
  const { story } = cursor;
  const search = toFinder(find, "find", flags);
  if (typeof replacement !== "string" && typeof replacement !== "function") {
    throw invalidArgument("replacement", "a string or a function", replacement);
  }
  story.checkWritable();
  const { start, end } = searchedSpan(cursor);
  const isFixed = typeof replacement === "string" && (search instanceof Search || !replacement.includes("$"));
  const captured: Captures[] = [];
  const matches =
    search instanceof Search
      ? search.all(story.text, start, end)
      : search.batch(story.text, start, end, Infinity, isFixed ? undefined : (match) => captured.push(match));
  // The final CR cannot be replaced, so alone it is no match.
  const endsAtFinalMark =
    matches[matches.length - 2] === story.length - 1 && matches[matches.length - 1] === story.length;
  const found = endsAtFinalMark ? matches.subarray(0, -2) : matches;
  const given = isFixed ? replacement : replacementsFor(story, found, captured, replacement);
  replaceMatches(cursor, ...roundCarriedObjects(story, found, given));
  return found.length >> 1;
}
