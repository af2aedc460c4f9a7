// The blinking caret.
import { moveTo, setShown } from "./parts.js";
import type { Screen } from "./screen.js";

const BLINK_MS = 530;

export class Caret {
  // As the text services last gave them, in client pixels.
  x = 0;
  y = 0;
  width = 1;
  height = 0;
  visible = false;

  readonly #element: HTMLElement;
  #drawnSize = "";
  #blinker = 0;

  constructor(element: HTMLElement) {
    this.#element = element;
  }

  /** Shows the caret where it now is. It is lit at once, so that it never blinks while it moves. */
  draw(screen: Screen): void {
    const element = this.#element;
    this.stop();
    setShown(element, this.visible);
    if (!this.visible) return;
    const size = `${screen.snap(Math.max(1, this.width), Math.ceil)}px ${screen.snap(this.height)}px`;
    if (size !== this.#drawnSize) [element.style.width, element.style.height] = size.split(" ");
    this.#drawnSize = size;
    moveTo(element, screen.snap(this.x), screen.snap(this.y));
    element.style.visibility = "";
    this.#blinker = window.setInterval(() => {
      element.style.visibility = element.style.visibility ? "" : "hidden";
    }, BLINK_MS);
  }

  stop(): void {
    clearInterval(this.#blinker);
  }
}
