// Native scrolling over a story of any height. The text services own the position; the scroll bar follows it.
//
// Heights are estimates until text is laid out, and an element cannot be as tall as a long story. So the wheel, a
// finger and the bar's arrows scroll by their distance, while a jump of the thumb goes to its share of the story.
import type { ScrollMessage, Size } from "../index.js";
import { clamp, type Parts } from "./parts.js";

/** Below every browser's limit on an element's size, even at 400% zoom. */
const TALLEST = 4_000_000;
/** This much of each end maps one to one, so that scrolling by distance reaches the bar's end with the story's. */
const END_ZONE = 200_000;
/** Setting `scrollTop` stops a smooth scroll, so the bar is corrected only after this much rest. */
const REST_MS = 150;
/** For a wheel that counts in lines, in pixels. */
const WHEEL_LINE = 16;

/** Maps a position within `0…from` onto `0…to`. */
function mapPosition(position: number, from: number, to: number): number {
  const zone = Math.min(END_ZONE, from / 4, to / 4);
  if (position <= zone) return position;
  if (position >= from - zone) return to - (from - position);
  return zone + ((position - zone) * (to - 2 * zone)) / (from - 2 * zone);
}

export class Scroller {
  // As the text services last gave them, by `SB_HORZ` and `SB_VERT`.
  readonly size = [0, 0];
  readonly position = [0, 0];
  /** The view's size inside its padding. */
  page: Size = { width: 0, height: 0 };

  readonly #parts: Parts;
  /** What the DOM holds, remembered because reading it back would force a layout. */
  readonly #shown = { width: -1, height: -1, left: 0, top: 0 };
  #resting = 0;
  #wheeled = false;

  constructor(parts: Parts, signal: AbortSignal, scroll: (message: ScrollMessage) => void) {
    this.#parts = parts;
    const { scroller } = parts;
    const byDistance = () => {
      this.#wheeled = true;
      this.#awaitRest();
    };
    for (const type of ["wheel", "touchmove"]) scroller.addEventListener(type, byDistance, { signal, passive: true });
    scroller.addEventListener("scroll", () => this.#follow(scroll), { signal });
    const wheelOverGutter = (event: WheelEvent) => {
      const before = this.position[1];
      const unit = [1, WHEEL_LINE, this.page.height][event.deltaMode];
      if (!event.ctrlKey) scroll({ type: "scrollby", y: event.deltaY * unit });
      if (this.position[1] !== before) event.preventDefault();
    };
    parts.gutter.addEventListener("wheel", wheelOverGutter, { signal, passive: false });
    signal.addEventListener("abort", () => clearTimeout(this.#resting));
  }

  /** Notes the position, which the browser may have cut short to fit a new size. */
  notePosition(): void {
    this.#shown.top = this.#parts.scroller.scrollTop;
    this.#shown.left = this.#parts.scroller.scrollLeft;
  }

  /** How far the story can scroll. */
  get #travel(): Size {
    const [width, height] = [this.size[0] - this.page.width, this.size[1] - this.page.height];
    return { width: Math.max(0, width), height: Math.max(0, height) };
  }

  #awaitRest(): void {
    clearTimeout(this.#resting);
    this.#resting = window.setTimeout(() => {
      this.#resting = 0;
      this.#wheeled = false;
      this.show();
    }, REST_MS);
  }

  #follow(scroll: (message: ScrollMessage) => void): void {
    const { scrollLeft, scrollTop, scrollHeight, clientHeight } = this.#parts.scroller;
    const shown = this.#shown;
    const travel = scrollHeight - clientHeight;
    // Elastic scrolling goes past the ends.
    const top = clamp(scrollTop, 0, travel);
    const distance = top - shown.top;
    if (distance === 0 && scrollLeft === shown.left) return;
    this.#awaitRest();
    if (scrollLeft !== shown.left) scroll({ type: "scroll", x: scrollLeft });
    shown.left = scrollLeft;
    shown.top = top;
    if (distance === 0) return;
    if (top === 0) scroll({ type: "scroll", y: 0 });
    else if (top > travel - 1) scroll({ type: "scroll", y: this.size[1] });
    else if (this.#wheeled || Math.abs(distance) <= this.page.height) scroll({ type: "scrollby", y: distance });
    else scroll({ type: "scroll", y: mapPosition(top, travel, this.#travel.height) });
  }

  /** Brings the bars into line with the services, unless the user is scrolling. */
  show(): void {
    if (this.#resting) return;
    const { scroller, spacer } = this.#parts;
    const shown = this.#shown;
    const travel = this.#travel;
    for (const side of ["width", "height"] as const) {
      const length = Math.min(Math.round(travel[side]), TALLEST);
      if (length !== shown[side]) spacer.style[side] = `calc(100% + ${length}px)`;
      shown[side] = length;
    }
    const left = this.position[0];
    const top = mapPosition(this.position[1], travel.height, shown.height);
    if (Math.abs(top - shown.top) < 1 && Math.abs(left - shown.left) < 1) return;
    scroller.scrollTo({ left, top, behavior: "instant" });
    // The browser rounds them, and its scroll event must not be taken for the user's.
    shown.left = scroller.scrollLeft;
    shown.top = scroller.scrollTop;
  }
}
