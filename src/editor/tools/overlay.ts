// The elements that tools show over the text.
import type { Rect } from "../../index.js";
import { moveTo, setShown } from "../parts.js";
import type { Session } from "../session.js";

const STYLES = `
.guide, .picture-frame, .card { --accent: light-dark(#0b63ce, #7db4ff); box-sizing: border-box }
.guide { pointer-events: none; background: var(--accent); forced-color-adjust: none }
.picture-frame { pointer-events: none; outline: 1.5px solid var(--accent) }
.grip { position: absolute; width: 16px; height: 16px; margin: -8px; pointer-events: auto; touch-action: none }
.grip::before {
  content: ""; position: absolute; inset: calc(50% - 5px); border: 1.5px solid var(--accent); border-radius: 2px;
  background: #fff;
}
@media (pointer: coarse) { .grip { width: 32px; height: 32px; margin: -16px } }
.card {
  width: 280px; max-width: calc(100% - 16px); max-height: calc(100% - 16px); overflow: auto; cursor: default;
  border: 1px solid color-mix(in srgb, CanvasText 20%, Canvas); border-radius: 8px; box-shadow: 0 4px 16px #0003;
  font: 13px/1.4 system-ui, sans-serif; color: CanvasText; background: Canvas; overflow-wrap: anywhere;
}
.card section { padding: 10px 12px }
.card section + section { border-top: 1px solid color-mix(in srgb, CanvasText 12%, Canvas) }
.card small { display: block; opacity: 0.7 }
.card p { margin: 4px 0 0; white-space: pre-wrap }
.card .deletion p { text-decoration: line-through; color: light-dark(#b3261e, #ff9d94) }
.card button {
  margin: 8px 6px 0 0; padding: 3px 10px; border: 1px solid color-mix(in srgb, CanvasText 25%, Canvas);
  border-radius: 6px; font: inherit; color: var(--accent); background: none; cursor: pointer;
}
`;

let sheet: CSSStyleSheet | undefined;

export function make(tag: string, className: string, ...children: (Node | string)[]): HTMLElement {
  const element = document.createElement(tag);
  if (className) element.className = className;
  element.append(...children);
  return element;
}

/** An element over the text. Most editors never show it, so it is made when it is first needed. */
export class Overlay {
  readonly #session: Session;
  readonly #make: () => HTMLElement;
  #element: HTMLElement | undefined;

  constructor(session: Session, make: () => HTMLElement) {
    this.#session = session;
    this.#make = make;
  }

  /** It starts hidden, and stays until the session ends. */
  get element(): HTMLElement {
    if (this.#element) return this.#element;
    const { parts, signal } = this.#session;
    if (!sheet) {
      sheet = new CSSStyleSheet();
      sheet.replaceSync(STYLES);
    }
    const root = parts.viewport.getRootNode() as ShadowRoot;
    if (!root.adoptedStyleSheets.includes(sheet)) root.adoptedStyleSheets = [...root.adoptedStyleSheets, sheet];
    const element = parts.viewport.appendChild(Object.assign(this.#make(), { hidden: true }));
    signal.addEventListener("abort", () => element.remove());
    this.#element = element;
    return element;
  }

  /** Shows it on a client rectangle, or with none hides it. */
  showAt(rect: Rect | null | undefined): void {
    if (!rect && !this.#element) return;
    const { element } = this;
    setShown(element, Boolean(rect));
    if (!rect) return;
    moveTo(element, rect.left, rect.top);
    element.style.width = `${rect.right - rect.left}px`;
    element.style.height = `${rect.bottom - rect.top}px`;
  }
}
