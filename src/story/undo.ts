import { DELETED_TEXT } from "../model/document-content.js";
import { checkStoryLength } from "../wasm/text-buffer.js";
import { runCount } from "./format-layer.js";
import type { Step } from "./history.js";
import { bytesToInsert, CHUNK_UNITS } from "./memory-bounds.js";
import { mendSeam } from "./paragraph-seams.js";
import { lengthAfter, type SimplePatch, type StoryHandle, simplePatches } from "./patch.js";
import { reserveMemory } from "./reserve.js";
import type { Story } from "./story.js";

/** Makes the change that a patch holds. The caller has reserved its memory. */
export function applyPatch(patch: SimplePatch): void {
  const story = patch.story as Story;
  const { start } = patch;
  const end = start + patch.length;
  if (patch.kind === "story") story.document.changeStory(story, patch.type);
  // Only an edit that undo did not record can have taken the story away.
  else if (!story.isAlive) return;
  else if (patch.kind === "splice") story.splice(start, end, patch.text, patch.chars, patch.paras, patch.offsets);
  else if (patch.kind === "overwrite") story.overwrite(start, patch.text);
  else if (patch.kind === "chars") story.restyleChars(start, end, patch.formats);
  else if (patch.kind === "paras") story.restyleParas(start, end, patch.formats);
  else if (patch.kind === "anchor") story.changeAnchor(patch.anchor, patch.data, { ...patch, end });
  else if (patch.kind === "defaults") story.document.setDefaults(patch.defaults);
  else if (patch.kind === "external") patch.replay();
  else story.document.changeDefinitions(patch.changes);
}

/** `applyPatch` after changes that were not recorded. A bookmark whose name has been taken since does not come back. */
function applyAcrossGaps(patch: SimplePatch): void {
  const story = patch.story as Story;
  const isShown = ({ type }: Story) => type !== DELETED_TEXT;
  const returning =
    patch.kind === "anchor" && !patch.anchor.list
      ? [patch.anchor]
      : patch.kind === "story" && !story.isAlive && story.anchors?.anchors();
  const namesakes = (returning || []).filter(
    ({ data }) => data.kind === "bookmark" && isShown(story) && story.document.bookmarks.find(data.name, isShown),
  );
  applyPatch(patch);
  for (const anchor of namesakes) story.changeAnchor(anchor, null);
}

function reserveFor(main: Story, patches: readonly SimplePatch[]): void {
  const lengths = new Map<StoryHandle, number>();
  let inserted = 0;
  let runs = 0;
  for (const patch of patches) {
    if (patch.kind === "splice") {
      const { story, text } = patch;
      lengths.set(story, (lengths.get(story) ?? story.length) + text.length - patch.length);
      inserted += text.length;
      if (text !== "") runs += runCount(patch.chars) + runCount(patch.paras) + 4;
    } else if (patch.kind === "chars" || patch.kind === "paras") runs += runCount(patch.formats) + 2;
  }
  if (inserted + runs === 0) return;
  let total = 0;
  for (const [story, length] of lengths) {
    checkStoryLength(length);
    total += story.length + CHUNK_UNITS;
  }
  reserveMemory(main, bytesToInsert(total, inserted, runs, patches.length));
}

/** Mends the paragraphs round a story's patches, which have been applied after changes that were not recorded. */
function mendAfter(story: Story, patches: readonly SimplePatch[]): void {
  if (story.paras.uniform || !story.isAlive) return;
  let start = story.length;
  let tail = story.length;
  // What no patch touches is a head and a tail, whose lengths none of them changes.
  let length = story.length;
  for (const patch of patches) {
    if (patch.story !== story) continue;
    start = Math.min(start, patch.start);
    tail = Math.min(tail, length - patch.start - lengthAfter(patch));
    length += patch.length - lengthAfter(patch);
  }
  for (let cp = Math.min(story.length - tail, story.length - 1); cp >= Math.max(start, 1); cp = story.paras.runStart) {
    mendSeam(story, cp);
    story.paras.at(cp - 1);
  }
}

/** Undoes or redoes one step of a story's document, between `begin` and `end`. False if there is none. */
export function replayStep({ document }: Story, stack: "undo" | "redo"): boolean {
  const { history, holdsEvents } = document;
  const step = history.peek(stack);
  if (!step) return false;
  const patches = simplePatches(step);
  reserveFor(document.main, patches);
  history.pop(stack);
  const inverse: Step = [];
  document.replayed = inverse;
  // A listener that heard of the text in between would only react to it again.
  document.holdsEvents ||= history.holdsReaction(step);
  try {
    const apply = history.hasGaps ? applyAcrossGaps : applyPatch;
    for (let i = patches.length - 1; i >= 0; i--) apply(patches[i]);
    if (history.hasGaps)
      for (const story of new Set(patches.map(({ story }) => story as Story))) mendAfter(story, patches);
  } finally {
    document.replayed = null;
    document.holdsEvents = holdsEvents;
    history.push(stack === "undo" ? "redo" : "undo", inverse);
  }
  return true;
}

/** `TextDocument.undo` and `redo`: up to `count` steps as one call. Returns how many there were. */
export function replaySteps(main: Story, stack: "undo" | "redo", count: number): number {
  const { document } = main;
  const { history, origin } = document;
  const { isReacting } = history;
  main.checkWritable();
  history.endCollections();
  document.origin = stack;
  history.isReacting = stack === "undo";
  document.begin();
  try {
    let done = 0;
    while (done < count && replayStep(main, stack)) done++;
    return done;
  } finally {
    try {
      document.end();
    } finally {
      document.origin = origin;
      history.isReacting = isReacting;
    }
  }
}
