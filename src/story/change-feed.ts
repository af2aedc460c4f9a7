/** One text edit: `removed` units at `start` have become `inserted` ones. */
export interface TextChange {
  readonly start: number;
  readonly removed: number;
  readonly inserted: number;
}

/**
 * Tells a program's listeners of text edits. Each is held until the next one begins or the call ends, so that a
 * listener finds the story exactly as that edit left it, with its formats mended.
 */
export class ChangeFeed {
  /** Whether there is anything for `deliver` or `rethrow` to do. */
  isDue = false;
  #listeners: readonly { readonly call: (change: TextChange) => void }[] = [];
  readonly #held: TextChange[] = [];
  #delivering = false;
  #failure: { error: unknown } | null = null;

  get isHeard(): boolean {
    return this.#listeners.length > 0;
  }

  /** Adds a listener, and returns the function that removes it. */
  listen(call: (change: TextChange) => void): () => void {
    const listener = { call };
    this.#listeners = [...this.#listeners, listener];
    return () => {
      this.#listeners = this.#listeners.filter((other) => other !== listener);
    };
  }

  clear(): void {
    this.#listeners = [];
  }

  hold(start: number, removed: number, inserted: number): void {
    if (this.#listeners.length === 0) return;
    this.#held.push({ start, removed, inserted });
    this.isDue = true;
  }

  /** Calls the listeners. An edit that one of them makes is reported after this one, to all of them. */
  deliver(): void {
    if (this.#delivering) return;
    this.#delivering = true;
    for (let change = this.#held.shift(); change; change = this.#held.shift()) {
      for (const listener of this.#listeners) {
        try {
          if (this.#listeners.includes(listener)) listener.call(change);
        } catch (error) {
          this.#failure ??= { error };
        }
      }
    }
    this.#delivering = false;
  }

  /** Throws what a listener threw, now that the call is complete. */
  rethrow(): void {
    if (this.#delivering) return;
    const failure = this.#failure;
    this.#failure = null;
    this.isDue = false;
    if (failure) throw failure.error;
  }
}
