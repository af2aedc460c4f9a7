// Tells the page that the view has scrolled or shows other text.
import type { Extent } from "../index.js";

export class ViewReporter {
  /** Whether the lines in view may have changed since the page was last told. */
  isStale = true;
  readonly #element: HTMLElement;
  #position: readonly number[] = [0, 0];

  constructor(element: HTMLElement) {
    this.#element = element;
  }

  /** Comes just before a frame is painted, so that what a listener draws or decorates shows in that frame. */
  report(position: readonly number[], visibleRange: () => Extent): void {
    if (!this.isStale) return;
    this.isStale = false;
    const detail = visibleRange();
    const hasScrolled = position.some((value, bar) => value !== this.#position[bar]);
    this.#position = [...position];
    if (hasScrolled) this.#element.dispatchEvent(new Event("scroll"));
    this.#element.dispatchEvent(new CustomEvent("viewchange", { detail, bubbles: true, composed: true }));
  }
}
