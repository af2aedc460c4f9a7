// An unseen, editable copy of the text round the caret. Screen readers read it and input methods write in it.
// It matches the story unit for unit, but that a custom object is spelt out as its text.
import {
  type Extent,
  type Point,
  type TextDocument,
  type TextRange,
  type TextStory,
  tomSelStartActive,
} from "../index.js";
import { activateShown, isShownActive, type Shown } from "./main-story.js";
import { moveTo, setShown } from "./parts.js";

/** A new window reaches at least this far each way from the caret, and on to a paragraph's edge if that is as near. */
const REACH = 400;
/** The window stays put, so that a screen reader keeps its place, until the caret is this near its edge. */
const MARGIN = 100;
const LONGEST = 6 * REACH;
const LONGEST_OBJECT_TEXT = 200;
const NOTHING = "\u2060";

/** The story's marks as a DOM would hold them: table rows become lines, and cells are set apart by tabs. */
function readable(text: string): string {
  return text
    .replace(/\ufff9\r/g, NOTHING + NOTHING)
    .replace(/\r(?=\n)|\ufffb/g, NOTHING)
    .replace(/[\r\v\f\u2029]/g, "\n")
    .replaceAll("\x07", "\t");
}

/** An edit that the browser made in the mirror: `text` replaced this extent of the story. */
export interface NativeEdit extends Extent {
  text: string;
}

export class Mirror {
  /** While an input method composes, the DOM is its own: any change would cancel it. */
  composing = false;
  /** Whether the text or the selection has changed since the last `refresh`. */
  stale = true;

  readonly #element: HTMLElement;
  readonly #document: TextDocument;
  readonly #shown: Shown;
  #window: TextRange;
  #story: TextStory;
  readonly #block = document.createElement("div");
  readonly #node = document.createTextNode("");
  /** Gives an empty last line a place for the caret. */
  readonly #break = document.createElement("br");
  /** What was last written, to tell the browser's changes from ours. */
  #text = "";
  /** The custom objects in it: how far into the window each is, and the length of its text. */
  #objects: { readonly unit: number; readonly length: number }[] = [];
  #anchor = 0;
  #focus = 0;
  #shift: Point = { x: 0, y: 0 };

  constructor(element: HTMLElement, shown: Shown) {
    const doc = shown.document;
    this.#shown = shown;
    this.#story = doc.mainStory;
    this.#element = element;
    this.#document = doc;
    this.#window = doc.mainStory.getRange();
  }

  get focused(): boolean {
    return (this.#element.getRootNode() as ShadowRoot).activeElement === this.#element;
  }

  /** Wraps the copy about as the view wraps, since a screen reader speaks a line at a time. */
  setLook(font: string, width: number, wraps: boolean): void {
    Object.assign(this.#block.style, { font, width: `${width}px`, whiteSpace: wraps ? "" : "pre" });
  }

  /** Brings the text and the selection up to date. */
  refresh(): void {
    if (this.composing) return;
    // While the selection is in another story, the copy waits for it to come back.
    this.stale = !isShownActive(this.#shown);
    if (this.stale) return;
    const { story } = this.#shown;
    if (story !== this.#story) [this.#story, this.#window] = [story, story.getRange()];
    const { start, end, flags } = this.#document.selection;
    const [anchor, focus] = flags & tomSelStartActive ? [end, start] : [start, end];
    this.#keepWindowAround(focus);
    this.#write(this.#windowText());
    const offsetOf = (cp: number) => Math.max(0, Math.min(this.#offsetAt(cp), this.#text.length));
    this.#anchor = offsetOf(anchor);
    this.#focus = offsetOf(focus);
    // Selecting in an editable element would take the focus from wherever it is.
    if (this.focused) getSelection()?.setBaseAndExtent(this.#node, this.#anchor, this.#node, this.#focus);
  }

  catchUp(): void {
    if (this.stale) this.refresh();
  }

  #keepWindowAround(cp: number): void {
    const { start, end } = this.#window;
    const length = this.#document.storyLength;
    const fits = start <= Math.max(0, cp - MARGIN) && end >= Math.min(length, cp + MARGIN) && end - start <= LONGEST;
    if (fits) return;
    // Each edge goes outward to the nearest line end, or failing that to the nearest space.
    const edge = this.#document.range(cp - REACH, cp - REACH);
    const findEdge = (count: number) => edge.moveUntil("\r\n", count) || edge.moveUntil(" ", count);
    findEdge(-REACH);
    const from = edge.start <= REACH ? 0 : edge.start;
    edge.setRange(cp + REACH, cp + REACH);
    findEdge(REACH);
    this.#window.setRange(from, edge.end + REACH >= length ? length : edge.end);
  }

  #windowText(): string {
    const window = this.#window;
    let { text } = window;
    if (window.font.hidden !== false) {
      text = Array.from(window.runs(), (run) =>
        run.font.hidden ? NOTHING.repeat(run.end - run.start) : run.text,
      ).join("");
    }
    this.#objects = [];
    return readable(window.end === window.storyLength ? text.slice(0, -1) : text).replaceAll("\ufffc", (mark, unit) => {
      const cp = window.start + unit;
      const spelt = this.#document.range(cp, cp).getCustomObject()?.text.slice(0, LONGEST_OBJECT_TEXT) || mark;
      if (spelt.length > 1) this.#objects.push({ unit, length: spelt.length });
      return spelt;
    });
  }

  #offsetAt(cp: number): number {
    const at = cp - this.#window.start;
    return this.#objects.reduce((offset, { unit, length }) => offset + (unit < at ? length - 1 : 0), at);
  }

  /** An offset within an object's text stands for the object's end if `isForward`, or else its start. */
  #cpAt(offset: number, isForward: boolean): number {
    let at = offset;
    for (const { unit, length } of this.#objects) {
      if (at > unit) at = at >= unit + length ? at - length + 1 : unit + (isForward ? 1 : 0);
    }
    return this.#window.start + at;
  }

  /** Replaces only what differs, which is what a screen reader announces. */
  #write(text: string): void {
    const [block, node] = [this.#block, this.#node];
    if (
      this.#element.childNodes.length !== 1 ||
      node.nextSibling !== this.#break ||
      block.childNodes.length !== 2 ||
      !block.isConnected
    ) {
      block.replaceChildren(node, this.#break);
      this.#element.replaceChildren(block);
    }
    const edit = difference(node.data, text, this.#focus);
    if (edit) node.replaceData(edit.start, edit.end - edit.start, edit.text);
    setShown(this.#break, text === "" || text.endsWith("\n"));
    this.#text = text;
  }

  /** Moves the copy so that its caret lies on ours: that is where the system puts an input method's candidates. */
  alignWith(caret: Point): void {
    const selection = this.focused ? this.#selection() : undefined;
    if (!selection) return;
    const range = new Range();
    range.setStart(...selection.focus);
    let box: DOMRect | undefined = range.getClientRects()[0];
    if (!box) {
      // An empty line has no box for a caret, but the break that ends it has one.
      const [node, offset] = selection.focus;
      if (node instanceof Text && offset < node.length) range.setEnd(node, offset + 1);
      else range.selectNode(this.#block.lastChild ?? this.#element);
      box = range.getBoundingClientRect();
    }
    const frame = this.#element.getBoundingClientRect();
    const scale = frame.width / this.#element.offsetWidth || 1;
    const x = this.#shift.x + caret.x - (box.left - frame.left) / scale;
    const y = this.#shift.y + caret.y - (box.top - frame.top) / scale;
    if (Math.abs(x - this.#shift.x) < 1 && Math.abs(y - this.#shift.y) < 1) return;
    this.#shift = { x, y };
    moveTo(this.#block, x, y);
  }

  #selection(): { anchor: [Node, number]; focus: [Node, number] } | undefined {
    const root = this.#element.getRootNode() as ShadowRoot & { getSelection?(): Selection | null };
    // Chromium gives a shadow tree a selection of its own, Firefox lets the document's reach in, and Safari composes.
    const selection = root.getSelection?.() ?? getSelection();
    if (!selection) return undefined;
    const { anchorNode, anchorOffset, focusNode, focusOffset } = selection;
    if (anchorNode && focusNode && this.#element.contains(focusNode)) {
      return { anchor: [anchorNode, anchorOffset], focus: [focusNode, focusOffset] };
    }
    const range = selection.getComposedRanges?.({ shadowRoots: [root] })[0];
    if (!range || !this.#element.contains(range.endContainer)) return undefined;
    const start: [Node, number] = [range.startContainer, range.startOffset];
    const end: [Node, number] = [range.endContainer, range.endOffset];
    return selection.direction === "backward" ? { anchor: end, focus: start } : { anchor: start, focus: end };
  }

  #offsetOf(node: Node, offset: number): number {
    if (node === this.#block.firstChild && node instanceof Text) return offset;
    const range = new Range();
    range.setStart(this.#element, 0);
    range.setEnd(node, offset);
    return range.toString().length;
  }

  /** The offset of the DOM's caret. */
  caretOffset(): number {
    const selection = this.#selection();
    return selection ? this.#offsetOf(...selection.focus) : this.#focus;
  }

  /** Makes the story's selection follow the DOM's, if something else has moved that: a screen reader, a keyboard. */
  adoptSelection(): void {
    const selection = this.composing || !this.focused ? undefined : this.#selection();
    if (selection) this.#select(this.#offsetOf(...selection.anchor), this.#offsetOf(...selection.focus));
  }

  /** Selects what an input event is about to replace, and gives its offset. */
  adoptTarget(event: InputEvent): number {
    const [target] = event.getTargetRanges();
    const ours = Math.min(this.#anchor, this.#focus);
    if (!target || !this.#element.contains(target.startContainer)) return ours;
    const start = this.#offsetOf(target.startContainer, target.startOffset);
    const end = this.#offsetOf(target.endContainer, target.endOffset);
    if (start !== ours || end !== Math.max(this.#anchor, this.#focus)) this.#select(start, end, false);
    return start;
  }

  #select(anchor: number, focus: number, mayBeAll = true): void {
    // A copy that has yet to follow the caret into another story says nothing about that one.
    if ((anchor === this.#anchor && focus === this.#focus) || this.#story !== this.#shown.story) return;
    // A caret that enters an object's text goes on through it, and a selection takes the object whole.
    const isForward = anchor === focus ? focus > this.#focus : focus > anchor;
    [this.#anchor, this.#focus] = [anchor, focus];
    activateShown(this.#shown);
    const { selection, storyLength } = this.#document;
    // The browser's own Select All knows only the window.
    if (mayBeAll && anchor === 0 && focus >= this.#text.length) selection.setRange(0, storyLength);
    else
      selection.setRange(this.#cpAt(anchor, anchor === focus ? isForward : !isForward), this.#cpAt(focus, isForward));
  }

  /** What the browser has changed without leave, as it does for `execCommand` and some on-screen keyboards. */
  nativeEdit(): NativeEdit | undefined {
    const text = this.#element.textContent ?? "";
    const edit = difference(this.#text, text, Math.min(this.#anchor, this.#focus, this.caretOffset()));
    if (!edit) return undefined;
    return { start: this.#cpAt(edit.start, edit.start === edit.end), end: this.#cpAt(edit.end, true), text: edit.text };
  }
}

/** The one replacement that makes `before` into `after`. Where letters repeat, it starts at `near` if it can. */
function difference(before: string, after: string, near: number): NativeEdit | undefined {
  if (before === after) return undefined;
  const shorter = Math.min(before.length, after.length);
  let head = 0;
  let tail = 0;
  const growHead = (limit: number) => {
    while (head < limit && before.charCodeAt(head) === after.charCodeAt(head)) head++;
  };
  growHead(Math.min(near, shorter));
  while (
    tail < shorter - head &&
    before.charCodeAt(before.length - 1 - tail) === after.charCodeAt(after.length - 1 - tail)
  )
    tail++;
  growHead(shorter - tail);
  return { start: head, end: before.length - tail, text: after.slice(head, after.length - tail) };
}
