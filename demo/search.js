// Find and replace. Matches are marked in the display-only layer, which is neither saved nor undone.
import { MATCH_LOOSE, tomApplyTmp, tomBackward, tomDefault, tomForward, tomMatchCase } from "tom-engine";
import { byId, debounced, editor, formatCount, isPressed, setPressed, showActivity } from "./page.js";

/** In a long document, only this many matches on each side of the selection are marked. */
const MOST_MARKS = 2000;
const MOST_COUNTED = 10_000;
const MATCH = 0x8af0ff;

/** What was typed, with `findText`'s escape character made literal. */
const query = () => byId("query").value.replaceAll("^", "^^");
const flags = () => MATCH_LOOSE | (isPressed("match-case") ? tomMatchCase : 0);
const wholeStory = () => editor.document.range(0, editor.document.storyLength);

function temporaryFont(range) {
  const { font } = range;
  font.reset(tomApplyTmp);
  return font;
}

/** The nearest match before or after a position. */
function matchFrom(cp, direction) {
  const range = editor.document.range(cp, cp);
  return query() && range.findText(query(), direction, flags()) ? range : undefined;
}

/** Marks the matches in one direction from the selection, and counts them. */
function markMatches(direction) {
  const { selection } = editor.document;
  let count = 0;
  for (let match = matchFrom(selection.start, direction); match && count < MOST_MARKS; count++) {
    temporaryFont(match).backColor = MATCH;
    match = matchFrom(direction === tomForward ? match.end : match.start, direction);
  }
  return count;
}

/** How many matches Replace all would find in the stories that pass a test, up to `MOST_COUNTED`. */
function countMatches(isWanted) {
  let count = 0;
  for (const story of editor.document.storyRanges) {
    if (!isWanted(story)) continue;
    for (const _ of story.findAll(query(), flags())) if (++count === MOST_COUNTED) return count;
  }
  return count;
}

const formatTotal = (count) => formatCount(count) + (count === MOST_COUNTED ? "+" : "");

/** Next and Previous keep to the story that is shown. Replace all also reaches headers, notes, comments and text boxes. */
function describeMatches(before) {
  const isShown = (story) => story.inStory(editor.document.selection);
  const here = formatTotal(countMatches(isShown));
  const elsewhere = countMatches((story) => !isShown(story));
  const place = selectionIsMatch() && before < MOST_MARKS ? `${formatCount(before + 1)} of ${here}` : `${here} found`;
  return elsewhere > 0 ? `${place}, ${formatTotal(elsewhere)} more elsewhere` : place;
}

const selectionIsMatch = () =>
  matchFrom(editor.document.selection.start, tomForward)?.isEqual(editor.document.selection);

function mark() {
  const doc = editor.document;
  doc.freeze();
  temporaryFont(wholeStory()).reset(tomDefault);
  const isOn = !byId("search").hidden && query() !== "";
  const [before] = isOn ? [tomBackward, tomForward].map(markMatches) : [];
  doc.unfreeze();
  byId("count").value = isOn ? describeMatches(before) : "";
}

/** Selects the nearest match from a position, going round the document's end if need be. */
function goTo(cp, direction) {
  const wrapped = direction === tomForward ? 0 : editor.document.storyLength;
  (matchFrom(cp, direction) ?? matchFrom(wrapped, direction))?.select();
  mark();
}

const next = () => goTo(editor.document.selection.end, tomForward);
const previous = () => goTo(editor.document.selection.start, tomBackward);
const again = () => goTo(editor.document.selection.start, tomForward);

function replace() {
  if (selectionIsMatch()) editor.document.selection.text = byId("replacement").value;
  next();
}

function replaceAll() {
  if (!query()) return;
  const found = countMatches(() => true);
  const count = editor.document.replaceAll(query(), byId("replacement").value, flags());
  // No range reaches these, so they cannot be counted beforehand.
  const kept = found < MOST_COUNTED ? count - found : 0;
  showActivity(
    `Replaced ${formatCount(count)}${kept > 0 ? `, ${formatCount(kept)} in WordArt or phonetic guides` : ""}`,
  );
  mark();
}

export function showSearch(shown) {
  byId("search").hidden = !shown;
  setPressed("find", shown);
  if (shown) editor.document.activeStory = editor.document.mainStory;
  const { selection } = editor.document;
  const length = selection.end - selection.start;
  if (shown && length > 0 && length < 80 && !/[\r\n]/.test(selection.text)) byId("query").value = selection.text;
  mark();
  if (shown) byId("query").select();
  (shown ? byId("query") : editor).focus();
}

/** Marks the matches again after the document has changed. */
export const refreshSearch = debounced(150, () => byId("search").hidden || mark());

export function setUpSearch() {
  const clicks = {
    find: () => showSearch(!isPressed("find")),
    "close-search": () => showSearch(false),
    "match-case": () => {
      setPressed("match-case", !isPressed("match-case"));
      again();
    },
    "replace-all": replaceAll,
    replace,
    next,
    previous,
  };
  for (const [id, listener] of Object.entries(clicks)) byId(id).addEventListener("click", listener);
  byId("query").addEventListener("input", again);
  byId("search").addEventListener("keydown", (event) => {
    if (event.isComposing) return;
    if (event.key === "Escape") showSearch(false);
    else if (event.key === "Enter" && event.target === byId("query")) (event.shiftKey ? previous : next)();
    else if (event.key === "Enter" && event.target === byId("replacement")) replace();
  });
}
