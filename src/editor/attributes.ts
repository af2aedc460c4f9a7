// The properties of <tom-editor> that only reflect its attributes.
import { formatNamed } from "./form.js";
import { clamp } from "./parts.js";
import type { EditorSettings } from "./session.js";

const LEAST_ZOOM = 0.25;
const GREATEST_ZOOM = 8;

// Where there is no DOM, as when a server renders a page, the module must still load.
const Base: typeof HTMLElement = globalThis.HTMLElement ?? Object;

/** The members of `TomEditor` that reflect its attributes. */
export abstract class ReflectedAttributes extends Base {
  /**
   * The format of `value`: `"text"`, the default, with `\n` line ends; `"html"`; `"rtf"`; or `"markdown"`. The first one given also
   * applies to a value that was set before it. A later change leaves the content as it is.
   */
  get format(): "text" | "html" | "rtf" | "markdown" {
    return formatNamed(this.getAttribute("format"));
  }

  set format(format: "text" | "html" | "rtf" | "markdown") {
    this.setAttribute("format", format);
  }

  /** The name under which a form submits `value`. */
  get name(): string {
    return this.getAttribute("name") ?? "";
  }

  set name(name: string) {
    this.setAttribute("name", name);
  }

  /** A hint, shown while the document is empty. */
  get placeholder(): string {
    return this.getAttribute("placeholder") ?? "";
  }

  set placeholder(placeholder: string) {
    this.setAttribute("placeholder", placeholder);
  }

  /** Whether the user may only move, select and copy. A program can still change the document. */
  get readOnly(): boolean {
    return this.hasAttribute("readonly");
  }

  set readOnly(readOnly: boolean) {
    this.toggleAttribute("readonly", Boolean(readOnly));
  }

  /** Whether the editor takes no focus or input, and is left out of its form. */
  get disabled(): boolean {
    return this.hasAttribute("disabled");
  }

  set disabled(disabled: boolean) {
    this.toggleAttribute("disabled", Boolean(disabled));
  }

  /** Whether its form is invalid while the document is empty. */
  get required(): boolean {
    return this.hasAttribute("required");
  }

  set required(required: boolean) {
    this.toggleAttribute("required", Boolean(required));
  }

  /** The length in UTF-16 units at which typing and pasting stop; -1 for none. */
  get maxLength(): number {
    const length = Number.parseInt(this.getAttribute("maxlength") ?? "", 10);
    return length >= 0 ? length : -1;
  }

  set maxLength(length: number) {
    this.setAttribute("maxlength", String(length));
  }

  /** How much the text is magnified, from 0.25 to 8. It wraps to the editor's width at any zoom. */
  get zoom(): number {
    return clamp(Number(this.getAttribute("zoom")) || 1, LEAST_ZOOM, GREATEST_ZOOM);
  }

  set zoom(zoom: number) {
    this.setAttribute("zoom", String(zoom));
  }

  /** `"flow"`, the default, fits the text to the editor. `"pages"` shows it as it prints, headers and notes included. */
  get view(): "flow" | "pages" {
    return this.getAttribute("view")?.toLowerCase() === "pages" ? "pages" : "flow";
  }

  set view(view: "flow" | "pages") {
    this.setAttribute("view", view);
  }

  /** `"soft"`, the default, wraps lines to the editor's width. With `"off"` they run on, and the editor scrolls sideways. */
  get wrap(): "soft" | "off" {
    return this.getAttribute("wrap")?.toLowerCase() === "off" ? "off" : "soft";
  }

  set wrap(wrap: "soft" | "off") {
    this.setAttribute("wrap", wrap);
  }

  /** Whether typing `- `, `1. ` or `# ` starts a list or a heading, and quotes become curly. */
  get inputRules(): boolean {
    return this.hasAttribute("inputrules");
  }

  set inputRules(isOn: boolean) {
    this.toggleAttribute("inputrules", Boolean(isOn));
  }

  /** `"all"`, the default, marks comments and tracked changes. `"none"` shows the text as if all were accepted. */
  get markup(): "all" | "none" {
    return this.getAttribute("markup")?.toLowerCase() === "none" ? "none" : "all";
  }

  set markup(markup: "all" | "none") {
    this.setAttribute("markup", markup);
  }
}

export function settingsOf(element: ReflectedAttributes): EditorSettings {
  const { readOnly, zoom, maxLength, inputRules } = element;
  return {
    readOnly,
    zoom,
    inputRules,
    hasPages: element.view === "pages",
    wraps: element.wrap !== "off",
    disabled: element.matches(":disabled"),
    showsMarkup: element.markup !== "none",
    maxLength: maxLength < 0 ? Infinity : maxLength,
  };
}
