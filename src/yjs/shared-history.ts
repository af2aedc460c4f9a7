// The undo history of a bound document. Steps are grouped and limited as ever, but each holds changes by id, which stay
// true whatever others do, in place of patches by position.
import { History } from "../story/history.js";
import type { ExternalChange, StoryHandle } from "../story/patch.js";
import type { Change } from "./outgoing/writer.js";

/** The one patch of a step. */
interface SharedStep extends ExternalChange {
  readonly changes: Change[];
}

/** A history with nothing in it, that is on, off or suspended as `old` is. */
export function withSettingsOf<Kind extends History>(old: History, history: Kind): Kind {
  history.limit = old.limit;
  history.suspend(old.isOn && !old.recording);
  history.enable(old.isOn);
  return history;
}

export class SharedHistory extends History {
  readonly #story: StoryHandle;
  readonly #revert: (changes: readonly Change[]) => void;
  /** The step that the call in progress belongs to. */
  #current: SharedStep | null = null;

  constructor(story: StoryHandle, revert: (changes: readonly Change[]) => void) {
    super();
    this.#story = story;
    this.#revert = revert;
  }

  stepOf(changes: Change[]): SharedStep {
    return { kind: "external", story: this.#story, start: 0, length: 0, changes, replay: () => this.#revert(changes) };
  }

  override record(): void {
    if (!this.recording || this.#current) return;
    super.record(this.stepOf([]));
    const step = this.peek("undo");
    // If the call has joined a step, that step's patch takes its changes.
    if (step && step.length > 1) step.length = 1;
    this.#current = (step?.[0] as SharedStep | undefined) ?? null;
  }

  override recordUnit(): void {
    this.record();
  }

  override pop(stack: "undo" | "redo"): void {
    super.pop(stack);
    this.#current = null;
  }

  override clear(): void {
    super.clear();
    this.#current = null;
  }

  /** Ends a call, and gives its step what it wrote. */
  finishCall(changes: readonly Change[]): void {
    for (const change of changes) this.#current?.changes.push(change);
    this.#current = null;
  }
}
