import { deletion, lengthAfter, type Patch, type Splice, type StoryHandle, simplePatches } from "./patch.js";
import { Ring } from "./ring.js";

/** The patches that take one call back, to be applied last first. */
export type Step = Patch[];

/** Until it is asked for, a step of one splice has no array, and one of a typed unit is only that unit's position. */
type StoredStep = Step | Splice | number;

/** `removed` units at `start` have become `inserted` ones, and no step says so. */
interface UnrecordedEdit {
  readonly story: StoryHandle;
  start: number;
  removed: number;
  inserted: number;
  /** If it is no edit of text, the members of the definitions that it has replaced. */
  readonly members?: readonly string[];
}

/** Stands for an empty list that has yet to be made. Nothing is added to it. */
const NONE: never[] = [];
const DEFAULT_LIMIT = 100;
/** How many unrecorded edits may wait before the steps are carried across them. */
const PENDING_LIMIT = 256;

/** The undo and redo stacks. It stores steps and keeps them valid; `undo.ts` applies them. */
export class History {
  /** Whether undo is on, even if it is suspended. While it is, `record` must be told of every change. */
  isOn = true;
  /** Whether changes are being recorded. */
  recording = true;
  /** Whether a change went unrecorded, so that a step may no longer fit the paragraphs round it. */
  hasGaps = false;
  /** Whether changes now come from listeners who have heard of an undo. */
  isReacting = false;
  private stepLimit = DEFAULT_LIMIT;
  private enabled = true;
  private suspended = false;
  private undos = new Ring<StoredStep>();
  /** The main story, once `record` has stored a step of it. The steps that are numbers lie there. */
  private typedIn: StoryHandle | null = null;
  private redos: Step[] = NONE;
  /** Whether changes still join the newest step. */
  private isOpen = false;
  /** Whether the step last taken back was nothing but a reaction. */
  private undidReaction = false;
  private collections = 0;
  private pending: UnrecordedEdit[] = NONE;
  private pendingNearTables = false;

  /** How many steps are kept. Setting it turns undo on, or off if it is 0. */
  get limit(): number {
    return this.stepLimit;
  }

  set limit(limit: number) {
    this.stepLimit = limit;
    this.redos.splice(0, this.redos.length - limit);
    this.refill(this.undos.drain());
    this.enable(true);
  }

  /** Whether there is an open edit collection. */
  get collecting(): boolean {
    return this.collections > 0;
  }

  get canUndo(): boolean {
    return this.recording && this.undos.length > 0;
  }

  get canRedo(): boolean {
    return this.recording && this.redos.length > 0;
  }

  /** Turns undo on, or off and discards the steps. */
  enable(enabled: boolean): void {
    this.enabled = enabled;
    this.isOn = enabled && this.stepLimit > 0;
    if (!this.isOn) this.clear();
    this.recording = this.isOn && !this.suspended;
  }

  /** Stops recording but keeps the steps; or resumes, which also turns undo on. */
  suspend(suspended: boolean): void {
    this.suspended = suspended;
    this.carrySteps();
    this.enable(this.enabled || !suspended);
  }

  clear(): void {
    this.undos.clear();
    this.redos = this.pending = NONE;
    this.isOpen = false;
    this.hasGaps = false;
  }

  /** Takes the patch that takes a change back, and adds it to the current step unless recording is suspended. */
  record(patch: Patch): void {
    if (!this.recording) this.skip(patch);
    else if (this.isOpen || this.isReacting) this.join(patch);
    else {
      this.redos = NONE;
      this.isOpen = true;
      if (patch.story.index === 0) this.typedIn = patch.story;
      this.pushUndo(patch.kind === "splice" ? patch : [patch]);
    }
  }

  /** `record` for the insertion of one unit, which allocates nothing if it starts a step. */
  recordUnit(story: StoryHandle, cp: number): void {
    if (this.isOpen || this.isReacting || this.recording !== true || this.typedIn !== story) {
      this.record(deletion(story, cp, 1));
      return;
    }
    this.redos = NONE;
    this.isOpen = true;
    this.undos.push(cp, this.stepLimit);
  }

  /** Whether a step ends with what a listener did on hearing of an undo. */
  holdsReaction(step: Step): boolean {
    return stepsWithReactions.has(step);
  }

  /** Returns a function that closes the collections opened from now on, and opens those closed. */
  mark(): () => void {
    const [collections, wasOpen] = [this.collections, this.isOpen];
    return () => {
      this.collections = collections;
      this.isOpen = wasOpen;
    };
  }

  /** Ends the current step, unless a collection holds it open. */
  closeStep(): void {
    if (this.collections === 0) this.isOpen = false;
  }

  /** Lets the next changes join the newest step. */
  reopenStep(): void {
    if (this.canUndo && this.collections === 0) this.isOpen = true;
  }

  beginCollection(): void {
    this.collections++;
  }

  endCollection(): void {
    if (this.collections > 0) this.collections--;
    this.closeStep();
  }

  /** Closes every open collection. */
  endCollections(): void {
    this.collections = 0;
    this.closeStep();
  }

  /** The step that would be undone or redone next. */
  peek(stack: "undo" | "redo"): Step | undefined {
    if (stack === "undo") return this.canUndo ? this.newest() : undefined;
    return this.canRedo ? this.redos.at(-1) : undefined;
  }

  pop(stack: "undo" | "redo"): void {
    this.undidReaction = loneReactions.has((stack === "undo" ? this.undos : this.redos).pop() as Step);
    this.isOpen = false;
  }

  push(stack: "undo" | "redo", step: Step): void {
    if (stack === "undo") this.pushUndo(step);
    else if (this.redos === NONE) this.redos = [step];
    else this.redos.push(step);
  }

  /**
   * As a step of its own, a reaction would be all that each undo took back. So it joins the step below. With none there it
   * is a step, unless it answers the undo of such a step, for then undo would never end.
   */
  private join(patch: Patch): void {
    if (!this.isOpen) {
      this.redos = NONE;
      if (!this.canUndo) {
        if (this.undidReaction) return;
        this.pushUndo([]);
        loneReactions.add(this.newest());
      }
      this.isOpen = true;
      stepsWithReactions.add(this.newest());
    }
    const step = this.newest();
    const last = step[step.length - 1];
    if (step.length > 0 && continuesTyping(last, patch)) last.length += patch.length;
    else step.push(patch);
  }

  private speltOut(stored: StoredStep): Step {
    if (Array.isArray(stored)) return stored;
    return [typeof stored === "number" ? deletion(this.typedIn as StoryHandle, stored, 1) : stored];
  }

  private newest(): Step {
    const stored = this.undos.top;
    if (Array.isArray(stored)) return stored;
    const step = this.speltOut(stored);
    this.undos.pop();
    this.pushUndo(step);
    return step;
  }

  /** Notes a change made while suspended. */
  private skip(inverse: Patch): void {
    if (this.undos.length + this.redos.length === 0) return;
    if (this.pending === NONE) this.pending = [];
    for (const patch of simplePatches([inverse])) {
      if (patch.kind === "definitions") this.notePending(editBefore(patch));
      if (!movesText(patch)) continue;
      const { story } = patch;
      this.hasGaps = true;
      // Among tables, a step that merely touches the edit counts as changed by it.
      this.pendingNearTables ||= story.hasTables;
      if (patch.kind !== "paras" || story.hasTables) this.notePending(editBefore(patch));
    }
  }

  private notePending(edit: UnrecordedEdit): void {
    const { story, start, removed, inserted } = edit;
    // Text that is put in and taken out again, as an input method does, must cost no step.
    const last = this.pending.at(-1);
    if (
      !edit.members &&
      !last?.members &&
      last?.story === story &&
      start >= last.start &&
      start + removed <= last.start + last.inserted
    ) {
      last.inserted += inserted - removed;
      if (last.inserted + last.removed === 0) this.pending.pop();
    } else if ((edit.members || removed + inserted > 0) && this.pending.push(edit) > PENDING_LIMIT) this.carrySteps();
  }

  private pushUndo(step: StoredStep): void {
    this.undos.push(step, this.stepLimit);
  }

  /** Gives the empty stack the newest of these steps. */
  private refill(steps: readonly StoredStep[]): void {
    for (const step of steps.slice(Math.max(0, steps.length - this.stepLimit))) this.pushUndo(step);
  }

  private carrySteps(): void {
    if (this.pending.length === 0) return;
    const undos = this.undos.drain().map((stored) => this.speltOut(stored));
    const kept = carried(undos, this.pending, this.pendingNearTables);
    this.refill(kept);
    this.redos = carried(this.redos, this.pending, this.pendingNearTables);
    this.isOpen &&= kept.at(-1) === undos.at(-1);
    this.pending = [];
    this.pendingNearTables = false;
  }
}

const stepsWithReactions = new WeakSet<Step>();
const loneReactions = new WeakSet<Step>();

/** A run of typing stays one patch. */
function continuesTyping(last: Patch, patch: Patch): boolean {
  if (patch.kind !== "splice" || last.kind !== "splice" || patch.text !== "" || patch.offsets || last.offsets)
    return false;
  return last.story === patch.story && last.length > 0 && patch.start === last.start + last.length;
}

/** Whether other steps may no longer fit once this patch's change is made. */
function movesText({ kind }: Patch): boolean {
  return kind !== "chars" && kind !== "defaults" && kind !== "definitions";
}

/** The edit that a patch takes back. */
function editBefore(patch: Patch): UnrecordedEdit {
  if (patch.kind === "definitions") {
    return { story: patch.story, start: 0, removed: 0, inserted: 0, members: Object.keys(patch.changes) };
  }
  return { story: patch.story, start: patch.start, removed: lengthAfter(patch), inserted: patch.length };
}

/** Past this many edits to carry them across, the older steps are dropped, so that the work stays linear. */
const CARRY_LIMIT = 1024;

/** The steps of a stack that survive `unrecorded`, moved to where their text now is. */
function carried(stack: readonly Step[], unrecorded: readonly UnrecordedEdit[], nearTables: boolean): Step[] {
  const kept: Step[] = [];
  let edits = unrecorded;
  for (let i = stack.length - 1; i >= 0 && edits.length <= CARRY_LIMIT; i--) {
    const step = stack[i];
    if (step.some(({ kind }) => kind === "replacements"))
      for (const patch of simplePatches(step.splice(0))) step.push(patch);
    const moved = edits.map((edit) => ({ ...edit }));
    const own = step.filter((patch) => movesText(patch) || patch.kind === "definitions").map(editBefore);
    if (moved.every((edit) => swapOrder(step, edit, nearTables))) {
      kept.push(step);
      edits = moved;
    } else {
      // To the steps below it, a dropped step is one more unrecorded edit.
      edits = own.concat(edits);
    }
  }
  return kept.reverse();
}

/** Moves a step past a later edit, and the edit back before the step. False if they meet. */
function swapOrder(step: Step, edit: UnrecordedEdit, nearTables: boolean): boolean {
  const { members } = edit;
  if (members)
    return !step.some((patch) => patch.kind === "definitions" && members.some((key) => key in patch.changes));
  const margin = nearTables ? 1 : 0;
  for (let i = step.length - 1; i >= 0; i--) {
    const patch = step[i];
    if (patch.story !== edit.story || patch.kind === "defaults" || patch.kind === "definitions") continue;
    if (edit.start + edit.removed + margin <= patch.start) patch.start += edit.inserted - edit.removed;
    else if (edit.start >= patch.start + patch.length + margin) edit.start += lengthAfter(patch) - patch.length;
    else return false;
  }
  return true;
}
