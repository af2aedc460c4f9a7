import { TomError } from "../error.js";
import { checkStoryLength, MAX_STRING_LENGTH, reserveEdit } from "../wasm/text-buffer.js";
import type { Story } from "./story.js";

/** The runs that one edit can add by cutting others and mending paragraphs, with room for a layer's first leaf. */
export const RUNS_PER_EDIT = 256;
/** At most this many units move to a new chunk when an insertion splits one. */
const CHUNK_UNITS = 2048;

/** Throws `E_OUTOFMEMORY` if undo could not hold `removed` units. */
export function checkUndoable(story: Story, removed: number): void {
  if (removed <= MAX_STRING_LENGTH || !story.history.recording) return;
  throw new TomError(
    "E_OUTOFMEMORY",
    `undo cannot hold ${removed} units from one edit (at most ${MAX_STRING_LENGTH}): set undoLimit to 0 or edit in parts`,
  );
}

/**
 * Throws `E_OUTOFMEMORY` unless `inserted` units can go in at `sites` places, and `removed` come out, with `runs`
 * new format runs. After it, those edits cannot fail.
 */
export function makeRoom(story: Story, removed: number, inserted: number, runs: number, sites = 1): void {
  checkStoryLength(story.length + inserted - removed);
  const moved = inserted > 0 ? Math.min((sites - 1) * CHUNK_UNITS, (story.length + inserted) * 2) : 0;
  reserveEdit(inserted + moved, runs + RUNS_PER_EDIT);
}
