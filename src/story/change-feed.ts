// Telling a program's listeners what has changed.
import { forEachReplacement, type Replacements } from "../wasm/replacements.js";

/** One edit of the main story's text: `removed` units at `start` have become `inserted` ones. */
export interface TextChange {
  readonly start: number;
  readonly removed: number;
  readonly inserted: number;
  /** The inserted units. Like `origin`, it is a getter, which a spread or `JSON.stringify` leaves out. */
  readonly text: string;
  /** `"api"`, `"input"` for the user's keys, paste and drop, `"undo"`, `"redo"`, or what `transact` was given. */
  readonly origin: string;
}

/** Its own properties are the three numbers alone, since programs compare and store changes whole. */
class ReportedChange implements TextChange {
  /** With none alive, a collection would take the edit path's optimised code: see keep-shapes.ts. */
  static readonly kept = new ReportedChange(0, 0, "", "");

  readonly start: number;
  readonly removed: number;
  readonly inserted: number;
  readonly #text: string;
  readonly #origin: string;

  constructor(start: number, removed: number, text: string, origin: string) {
    this.start = start;
    this.removed = removed;
    this.inserted = text.length;
    this.#text = text;
    this.#origin = origin;
  }

  get text(): string {
    return this.#text;
  }

  get origin(): string {
    return this.#origin;
  }
}

export function copyOfChange({ start, removed, text, origin }: TextChange): TextChange {
  return new ReportedChange(start, removed, text, origin);
}

interface Listener<Event> {
  readonly given: (event: Event) => void;
  /** What the feed calls: `given`, or a function that hands that a copy. Null once it has been removed. */
  handler: ((event: Event) => void) | null;
}

const NOBODY: readonly Listener<never>[] = [];

/** The listeners to one kind of event. */
export class Audience<Event> {
  /** It is replaced, never changed, so that an event goes to those who listened when it happened. */
  listeners = NOBODY as readonly Listener<Event>[];
  private readonly copy: (event: Event) => Event;

  constructor(copy: (event: Event) => Event) {
    this.copy = copy;
  }

  /** Adds a listener, and returns the function that removes it. */
  add(handler: (event: Event) => void): () => void {
    const listener: Listener<Event> = { given: handler, handler };
    this.setListeners([...this.listeners, listener]);
    return () => {
      listener.handler = null;
      this.setListeners(this.listeners.filter((other) => other !== listener));
    };
  }

  clear(): void {
    if (this.listeners === NOBODY) return;
    for (const listener of this.listeners) listener.handler = null;
    this.listeners = [];
  }

  /** Only the last gets the event itself, so that none can change what another hears, and a lone one costs no copy. */
  private setListeners(listeners: readonly Listener<Event>[]): void {
    this.listeners = listeners;
    for (const listener of listeners) {
      const { given } = listener;
      listener.handler = listener === listeners.at(-1) ? given : (event) => given(this.copy(event));
    }
  }
}

/** Tells some listeners of one event or several. */
type Delivery = () => void;

/** The feed lets go of a longer text once it has been told. */
const LONGEST_KEPT = 1;

/** The events that listeners have yet to hear, in order. One that a listener causes waits for the earlier ones. */
export class ChangeFeed {
  /** Whether there is anything to deliver, and no delivery is under way. */
  isDue = false;
  isDelivering = false;
  /** What a listener threw, until the call is complete. */
  failure: { readonly error: unknown } | null = null;
  // Most calls make one change, which waits in these fields and costs nothing more. The queue comes after it.
  private hasChange = false;
  private listeners = NOBODY as readonly Listener<TextChange>[];
  private start = 0;
  private removed = 0;
  private text = "";
  private origin = "";
  private queue: Delivery[] | null = null;

  holdChange(start: number, removed: number, text: string, origin: string, audience: Audience<TextChange>): void {
    if (this.isDue || this.isDelivering) {
      this.hold(new ReportedChange(start, removed, text, origin), audience);
      return;
    }
    this.hasChange = true;
    if (this.listeners !== audience.listeners) this.listeners = audience.listeners;
    this.start = start;
    this.removed = removed;
    this.text = text;
    if (this.origin !== origin) this.origin = origin;
    this.isDue = true;
  }

  hold<Event>(event: Event, { listeners }: Audience<Event>): void {
    this.enqueue(() => this.tell(event, listeners));
  }

  /** Holds a change for each replacement. They are made as they are told, so that they never pile up. */
  holdReplacements(replacements: Replacements, origin: string, { listeners }: Audience<TextChange>): void {
    this.enqueue(() =>
      forEachReplacement(replacements, (start, end, text) => {
        this.tell(new ReportedChange(start, end - start, text, origin), listeners);
      }),
    );
  }

  /** Returns a function that forgets the events held from now on. Nothing may be delivered in between. */
  mark(): () => void {
    const [isDue, hasChange, count] = [this.isDue, this.hasChange, this.queue?.length ?? 0];
    return () => {
      this.isDue = isDue;
      this.hasChange = hasChange;
      this.queue?.splice(count);
    };
  }

  deliver(): void {
    this.isDue = false;
    this.isDelivering = true;
    if (this.hasChange === true) {
      const change = new ReportedChange(this.start, this.removed, this.text, this.origin);
      this.hasChange = false;
      if (change.inserted > LONGEST_KEPT) this.text = "";
      this.tell(change, this.listeners);
    }
    if (this.queue !== null) this.deliverQueue(this.queue);
    this.isDelivering = false;
  }

  /** Throws what a listener threw, unless this call was itself made by a listener. */
  rethrow(): void {
    const { failure } = this;
    if (failure === null || this.isDelivering) return;
    this.failure = null;
    throw failure.error;
  }

  private enqueue(delivery: Delivery): void {
    if (this.queue === null) this.queue = [delivery];
    else this.queue.push(delivery);
    this.isDue = !this.isDelivering;
  }

  private deliverQueue(queue: readonly Delivery[]): void {
    for (const delivery of queue) delivery();
    this.queue = null;
  }

  private tell<Event>(event: Event, listeners: readonly Listener<Event>[]): void {
    for (let i = 0; i < listeners.length; i++) {
      try {
        // V8 would inline a plain call, and then drop the whole edit path's code when that listener is collected.
        listeners[i].handler?.call(undefined, event);
      } catch (error) {
        this.failure ??= { error };
      }
    }
  }
}
