import { runCount } from "./format-layer.js";
import type { Step } from "./history.js";
import { mendSeam } from "./paragraph-seams.js";
import { lengthAfter, type Patch } from "./patch.js";
import { makeRoom } from "./room.js";
import type { Story } from "./story.js";

function apply(story: Story, patch: Patch): void {
  const end = patch.start + patch.length;
  if (patch.kind === "splice") story.splice(patch.start, end, patch.text, patch.chars, patch.paras);
  else if (patch.kind === "overwrite") story.overwrite(patch.start, patch.text);
  else if (patch.kind === "chars") story.restyleChars(patch.start, end, patch.formats);
  else if (patch.kind === "paras") story.restyleParas(patch.start, end, patch.formats);
  else story.setDefaults(patch.defaults);
}

function makeRoomFor(story: Story, step: Step): void {
  let removed = 0;
  let inserted = 0;
  let runs = 0;
  for (const patch of step) {
    if (patch.kind === "splice") {
      removed += patch.length;
      inserted += patch.text.length;
      if (patch.text !== "") runs += runCount(patch.chars) + runCount(patch.paras) + 4;
    } else if (patch.kind === "chars" || patch.kind === "paras") runs += runCount(patch.formats) + 2;
  }
  if (inserted + runs > 0) makeRoom(story, removed, inserted, runs, step.length);
}

/** Mends the paragraphs round a step that has been applied after changes that were not recorded. */
function mendAfter(story: Story, step: Step): void {
  if (story.paras.uniform) return;
  let start = story.length;
  let tail = story.length;
  // What no patch touches is a head and a tail, whose lengths none of them changes.
  let length = story.length;
  for (const patch of step) {
    start = Math.min(start, patch.start);
    tail = Math.min(tail, length - patch.start - lengthAfter(patch));
    length += patch.length - lengthAfter(patch);
  }
  for (let cp = Math.min(story.length - tail, story.length - 1); cp >= Math.max(start, 1); cp = story.paras.runStart) {
    mendSeam(story, cp);
    story.paras.at(cp - 1);
  }
}

/** Undoes or redoes one step, between `story.begin` and `story.end`. False if there is none. */
export function replayStep(story: Story, stack: "undo" | "redo"): boolean {
  const { history } = story;
  const step = history.peek(stack);
  if (!step) return false;
  makeRoomFor(story, step);
  history.pop(stack);
  const inverse: Step = [];
  story.replayed = inverse;
  try {
    for (let i = step.length - 1; i >= 0; i--) apply(story, step[i]);
    if (history.hasGaps) mendAfter(story, step);
  } finally {
    story.replayed = null;
    history.push(stack === "undo" ? "redo" : "undo", inverse);
  }
  return true;
}
