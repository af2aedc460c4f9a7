// The blinking caret. It is painted with the text, since moving an element would restyle the page on every key.
import type { Rect } from "../index.js";
import type { Screen } from "./screen.js";

const BLINK_MS = 530;

export class BlinkingCaret {
  // As the text services last gave them, in client pixels.
  x = 0;
  y = 0;
  width = 1;
  height = 0;
  visible = false;
  /** Whether it has changed since the unseen parts that follow it last did. */
  hasMoved = true;

  readonly #screen: Screen;
  readonly #repaint: () => void;
  #isLit = true;
  /** Where the canvas shows it. */
  #painted: Rect | undefined;
  #blinker = 0;

  constructor(screen: Screen, repaint: () => void) {
    this.#screen = screen;
    this.#repaint = repaint;
  }

  /** Takes a change. The caret is lit at once, so that it never blinks while it moves. */
  update(change: Partial<Pick<BlinkingCaret, "x" | "y" | "width" | "height" | "visible">>): void {
    Object.assign(this, change);
    this.hasMoved = true;
    this.#light(true);
  }

  #light(isLit: boolean): void {
    this.#isLit = isLit;
    if (this.#painted) this.#screen.invalidate(this.#painted);
    this.#painted = undefined;
    this.#repaint();
  }

  /** Paints over the text, which has just been brought up to date. */
  paint(color: string): void {
    if (!this.visible || !this.#isLit) return;
    const screen = this.#screen;
    const [left, top] = [screen.snap(this.x), screen.snap(this.y)];
    const [width, height] = [screen.snap(Math.max(1, this.width), Math.ceil), screen.snap(this.height)];
    this.#painted = { left, top, right: left + width, bottom: top + height };
    screen.fill(this.#painted, color);
  }

  /** Starts the blinking afresh, if there is a caret to blink. */
  restart(): void {
    this.stop();
    if (this.visible) this.#blinker = window.setInterval(() => this.#light(!this.#isLit), BLINK_MS);
  }

  stop(): void {
    clearInterval(this.#blinker);
  }
}
