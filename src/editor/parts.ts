// The editor's shadow tree. It is built without HTML strings or style attributes, which a page's policy may forbid.

const STYLES = `
:host {
  display: block; position: relative; box-sizing: border-box; height: 15em;
  border: 1px solid color-mix(in srgb, CanvasText 35%, Canvas); border-radius: 4px;
  color-scheme: light dark; color: CanvasText; background-color: Canvas;
}
:host([hidden]), [hidden] { display: none !important }
:host(:focus) { outline: 2px solid light-dark(#0b63ce, #7db4ff); outline-offset: -1px }
:host(:disabled) { opacity: 0.6 }
.frame, .body { border-radius: inherit; background-color: inherit }
.frame { position: absolute; inset: 0; display: flex; direction: ltr }
.body { position: relative; flex: 1 }
.gutter {
  display: flex; max-width: 50%; overflow: clip; border-radius: inherit; border-top-right-radius: 0; border-bottom-right-radius: 0;
}
.gutter::slotted(*) { position: relative }
.scroller {
  position: absolute; inset: 0; overflow: auto; scrollbar-gutter: stable; overflow-anchor: none;
  contain: strict; direction: ltr; border-radius: inherit; background-color: inherit; outline: none; touch-action: manipulation;
}
.spacer { min-width: 100%; min-height: 100% }
.viewport {
  position: sticky; top: 0; left: 0; contain: strict; overflow: clip; cursor: text;
  -webkit-user-select: none; user-select: none; -webkit-touch-callout: none; -webkit-tap-highlight-color: transparent;
}
.viewport > * { position: absolute; top: 0; left: 0 }
canvas, .viewport > .mirror { width: 100%; height: 100% }
.mirror {
  contain: strict; overflow: clip; opacity: 0; outline: none; cursor: inherit; caret-color: transparent;
  white-space: pre-wrap; overflow-wrap: break-word; text-align: start; text-transform: none;
  -webkit-user-select: text; user-select: text;
}
@media (pointer: coarse) { .mirror { pointer-events: none } }
.caret { width: 1px; visibility: hidden }
.placeholder, .probe { box-sizing: border-box; width: 100%; padding: var(--tom-padding, 8px); pointer-events: none }
.placeholder { opacity: 0.6; white-space: pre-wrap }
.probe {
  position: absolute; top: 0; visibility: hidden; forced-color-adjust: none; background-color: inherit;
  border-color: Canvas var(--tom-link-color, light-dark(#0b63ce, #8ab8ff))
    var(--tom-selection-color, light-dark(#b8d7ff, #2b4f80)) var(--tom-selection-text-color, currentColor);
  outline-color: var(--tom-caret-color, currentColor);
  transition: 1ms; transition-property: color, background-color, border-color, outline-color, padding;
}
@media (forced-colors: active) {
  .probe {
    color: CanvasText; background-color: Canvas; outline-color: CanvasText;
    border-color: Canvas LinkText Highlight HighlightText;
  }
}
.handle {
  width: 44px; height: 36px; margin-left: -22px; touch-action: none;
  background: radial-gradient(circle at 50% 9px, light-dark(#0b63ce, #7db4ff) 8px, transparent 9px);
}
.menu, .notice {
  position: absolute; border-radius: 8px; font: 14px/1.4 system-ui, sans-serif;
  color: #fff; background: #2c3038; box-shadow: 0 2px 10px #0005;
}
.menu { top: 0; left: 0; display: flex }
.menu button { padding: 11px 14px; border: 0; font: inherit; color: inherit; background: none; white-space: nowrap }
.notice { inset: auto 12px 12px; width: fit-content; margin: auto; padding: 8px 14px; overflow-wrap: anywhere }
.notice:empty { padding: 0 }
`;

let sheet: CSSStyleSheet | undefined;

export interface Parts {
  /** Holds what the page puts beside the text. Its top is that of `viewport`. */
  readonly gutter: HTMLElement;
  /** Scrolls natively over `spacer`, while `viewport` stays in view. */
  readonly scroller: HTMLElement;
  readonly spacer: HTMLElement;
  readonly viewport: HTMLElement;
  readonly canvas: HTMLCanvasElement;
  readonly placeholder: HTMLElement;
  /** An unseen box where the caret is painted, by which to scroll the page. */
  readonly caret: HTMLElement;
  /** The unseen, editable copy of the text round the caret. It holds the focus. */
  readonly mirror: HTMLElement;
  /** Its computed style is the theme, and any change to that starts a transition. */
  readonly probe: HTMLElement;
  readonly handles: readonly [HTMLElement, HTMLElement];
  readonly menu: HTMLElement;
  readonly notice: HTMLElement;
}

function box(className: string, attributes: Record<string, string> = {}, ...children: Node[]): HTMLElement {
  const element = document.createElement("div");
  element.className = className;
  setAttributes(element, attributes);
  element.append(...children);
  return element;
}

export function buildParts(host: HTMLElement): Parts {
  const canvas = document.createElement("canvas");
  canvas.ariaHidden = "true";
  const placeholder = box("placeholder", { part: "placeholder", "aria-hidden": "true" });
  const caret = box("caret");
  const mirror = box("mirror", {
    role: "textbox",
    "aria-multiline": "true",
    spellcheck: "false",
    translate: "no",
    writingsuggestions: "false",
  });
  const probe = box("probe");
  const handles = [box("handle", { hidden: "" }), box("handle", { hidden: "" })] as const;
  const viewport = box("viewport", {}, canvas, placeholder, caret, mirror, ...handles);
  const spacer = box("spacer", {}, viewport);
  const scroller = box("scroller", { part: "scroller", tabindex: "-1" }, spacer, probe);
  const menu = box("menu", { part: "menu", hidden: "" });
  const notice = box("notice", { part: "notice", role: "alert" });
  const gutter = Object.assign(document.createElement("slot"), { name: "gutter", className: "gutter", part: "gutter" });

  if (!sheet) {
    sheet = new CSSStyleSheet();
    sheet.replaceSync(STYLES);
  }
  const root = host.attachShadow({ mode: "open", delegatesFocus: true });
  root.adoptedStyleSheets = [sheet];
  root.append(box("frame", {}, gutter, box("body", {}, scroller, menu)), notice);
  return { gutter, scroller, spacer, viewport, canvas, placeholder, caret, mirror, probe, handles, menu, notice };
}

/** Moves an element that lies at its parent's top left, without a new layout. */
export function moveTo(element: HTMLElement, x: number, y: number): void {
  element.style.transform = `translate(${x}px, ${y}px)`;
}

/** Writes only a change, since any write to an attribute has its element's style recomputed. */
export function setShown(element: HTMLElement, shown: boolean): void {
  element.toggleAttribute("hidden", !shown);
}

/** Writes only the changes. Null removes an attribute. */
export function setAttributes(element: HTMLElement, attributes: Record<string, string | null>): void {
  for (const [name, value] of Object.entries(attributes)) {
    if (value === null) element.removeAttribute(name);
    else if (element.getAttribute(name) !== value) element.setAttribute(name, value);
  }
}

export function clamp(value: number, least: number, most: number): number {
  return Math.max(least, Math.min(value, most));
}
