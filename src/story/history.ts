import { lengthAfter, type Patch } from "./patch.js";

/** The patches that take one call back, to be applied last first. */
export type Step = Patch[];

/** `removed` units at `start` have become `inserted` ones, and no step says so. */
interface UnrecordedEdit {
  start: number;
  removed: number;
  inserted: number;
}

const DEFAULT_LIMIT = 100;
/** How many unrecorded edits may wait before the steps are carried across them. */
const PENDING_LIMIT = 256;

/** The undo and redo stacks. It stores steps and keeps them valid; the story applies them. */
export class History {
  /** Whether changes are being recorded. */
  recording = true;
  /** Whether a change went unrecorded, so that a step may no longer fit the paragraphs round it. */
  hasGaps = false;
  #limit = DEFAULT_LIMIT;
  #enabled = true;
  #suspended = false;
  #undos: Step[] = [];
  #redos: Step[] = [];
  /** How many steps at the bottom of `#undos` are past the limit; dropping them in bulk keeps recording O(1). */
  #expired = 0;
  #open: Step | null = null;
  #collections = 0;
  #pending: UnrecordedEdit[] = [];
  #pendingNearTables = false;

  /** How many steps are kept. Setting it turns undo on, or off if it is 0. */
  get limit(): number {
    return this.#limit;
  }

  set limit(limit: number) {
    this.#limit = limit;
    this.#redos.splice(0, this.#redos.length - limit);
    this.#expire();
    this.enable(true);
  }

  /** Whether there is an open edit collection. */
  get collecting(): boolean {
    return this.#collections > 0;
  }

  /** Whether undo is on, even if it is suspended. */
  get isOn(): boolean {
    return this.#enabled && this.#limit > 0;
  }

  get canUndo(): boolean {
    return this.recording && this.#undos.length > this.#expired;
  }

  get canRedo(): boolean {
    return this.recording && this.#redos.length > 0;
  }

  /** Turns undo on, or off and discards the steps. */
  enable(enabled: boolean): void {
    this.#enabled = enabled;
    if (!this.isOn) this.clear();
    this.recording = this.isOn && !this.#suspended;
  }

  /** Stops recording but keeps the steps; or resumes, which also turns undo on. */
  suspend(suspended: boolean): void {
    this.#suspended = suspended;
    this.#carrySteps();
    this.enable(this.#enabled || !suspended);
  }

  clear(): void {
    this.#undos = [];
    this.#redos = [];
    this.#pending = [];
    this.#expired = 0;
    this.#open = null;
    this.hasGaps = false;
  }

  /** Adds the patch that takes a change back to the current step. */
  record(patch: Patch): void {
    const step = this.#open;
    if (step === null) {
      this.#open = [patch];
      if (this.#redos.length > 0) this.#redos = [];
      this.push("undo", this.#open);
      return;
    }
    // A run of typing stays one patch.
    const last = step[step.length - 1];
    const continues = patch.kind === "splice" && patch.text === "" && patch.start === last.start + last.length;
    if (continues && last.kind === "splice" && last.length > 0) last.length += patch.length;
    else step.push(patch);
  }

  /** Ends the current step, unless a collection holds it open. */
  closeStep(): void {
    if (this.#collections === 0) this.#open = null;
  }

  /** Lets the next changes join the newest step. */
  reopenStep(): void {
    if (this.canUndo && this.#collections === 0) this.#open = this.#undos[this.#undos.length - 1];
  }

  beginCollection(): void {
    this.#collections++;
  }

  endCollection(): void {
    if (this.#collections > 0) this.#collections--;
    this.closeStep();
  }

  /** Closes every open collection. */
  endCollections(): void {
    this.#collections = 0;
    this.closeStep();
  }

  /** The step that would be undone or redone next. */
  peek(stack: "undo" | "redo"): Step | undefined {
    if (stack === "undo") return this.canUndo ? this.#undos.at(-1) : undefined;
    return this.canRedo ? this.#redos.at(-1) : undefined;
  }

  pop(stack: "undo" | "redo"): void {
    (stack === "undo" ? this.#undos : this.#redos).pop();
  }

  push(stack: "undo" | "redo", step: Step): void {
    (stack === "undo" ? this.#undos : this.#redos).push(step);
    this.#expire();
  }

  /** Notes an edit made while suspended. `nearTables` makes a step that merely touches it count as changed. */
  skip(start: number, removed: number, inserted: number, nearTables: boolean): void {
    if (this.#undos.length + this.#redos.length === 0) return;
    this.hasGaps = true;
    this.#pendingNearTables ||= nearTables;
    // Text that is put in and taken out again, as an input method does, must cost no step.
    const last = this.#pending.at(-1);
    if (last && start >= last.start && start + removed <= last.start + last.inserted) {
      last.inserted += inserted - removed;
      if (last.inserted + last.removed === 0) this.#pending.pop();
    } else if (removed + inserted > 0 && this.#pending.push({ start, removed, inserted }) > PENDING_LIMIT) {
      this.#carrySteps();
    }
  }

  #expire(): void {
    for (; this.#undos.length - this.#expired > this.#limit; this.#expired++) this.#undos[this.#expired] = NO_STEP;
    if (this.#expired > this.#limit) this.#dropExpired();
  }

  #dropExpired(): void {
    this.#undos = this.#undos.slice(this.#expired);
    this.#expired = 0;
  }

  #carrySteps(): void {
    if (this.#pending.length === 0) return;
    this.#dropExpired();
    this.#undos = carried(this.#undos, this.#pending, this.#pendingNearTables);
    this.#redos = carried(this.#redos, this.#pending, this.#pendingNearTables);
    if (this.#open !== this.#undos.at(-1)) this.#open = null;
    this.#pending = [];
    this.#pendingNearTables = false;
  }
}

const NO_STEP: Step = [];

/** Past this many edits to carry them across, the older steps are dropped, so that the work stays linear. */
const CARRY_LIMIT = 1024;

/** The steps of a stack that survive `unrecorded`, moved to where their text now is. */
function carried(stack: readonly Step[], unrecorded: readonly UnrecordedEdit[], nearTables: boolean): Step[] {
  const kept: Step[] = [];
  let edits = unrecorded;
  for (let i = stack.length - 1; i >= 0 && edits.length <= CARRY_LIMIT; i--) {
    const step = stack[i];
    const moved = edits.map((edit) => ({ ...edit }));
    const starts = step.map((patch) => patch.start);
    if (moved.every((edit) => swapOrder(step, edit, nearTables))) {
      kept.push(step);
      edits = moved;
    } else {
      // To the steps below it, a dropped step is one more unrecorded edit.
      const own = step.map((patch, j) => ({ start: starts[j], removed: lengthAfter(patch), inserted: patch.length }));
      edits = own.filter((_, j) => step[j].kind !== "chars" && step[j].kind !== "defaults").concat(edits);
    }
  }
  return kept.reverse();
}

/** Moves a step past a later edit, and the edit back before the step. False if they meet. */
function swapOrder(step: Step, edit: UnrecordedEdit, nearTables: boolean): boolean {
  const margin = nearTables ? 1 : 0;
  for (let i = step.length - 1; i >= 0; i--) {
    const patch = step[i];
    if (patch.kind === "defaults") continue;
    if (edit.start + edit.removed + margin <= patch.start) patch.start += edit.inserted - edit.removed;
    else if (edit.start >= patch.start + patch.length + margin) edit.start += lengthAfter(patch) - patch.length;
    else return false;
  }
  return true;
}
