// A whole page as layers to paint, and the places of its text.
import type { InlineObject, Shape } from "../../model/inline-object.js";
import { HIMETRIC_PER_PIXEL } from "../../model/picture.js";
import type { Story } from "../../story/story.js";
import { caretIn, hitIn, rectsIn } from "../carets.js";
import { lineOf } from "../line.js";
import { charFormatAt, type Source } from "../passage.js";
import { styleOf } from "../styles.js";
import type { CellBox, Font, Line, Piece, Rect } from "../types.js";
import { fill } from "./column.js";
import { boundsApart, type Content, cursorAt, type Turned } from "./content.js";
import type { TextOf } from "./notes.js";

export type Turn = Omit<Turned, "content">;

export interface TextLayer {
  readonly kind: "text";
  readonly source: Source;
  readonly lines: readonly Line[];
  readonly cells: readonly CellBox[];
  /** The shape that it is in. */
  readonly shape: Shape | null;
  /** Outermost first. */
  readonly turns: readonly Turn[];
}

export interface ObjectLayer {
  readonly kind: "object";
  readonly object: InlineObject;
  /** One of the object's shapes, which `box` is then the box of. */
  readonly shape: Shape | null;
  readonly box: Rect;
  /** For the label of what cannot be drawn. */
  readonly font: Font;
  readonly source: Source;
  /** Where the object is anchored. */
  readonly cp: number;
  readonly turns: readonly Turn[];
}

export type Layer = TextLayer | ObjectLayer;

export interface Sheet {
  /** From the back to the front. */
  readonly layers: readonly Layer[];
  readonly rules: readonly Rect[];
}

/** Text boxes inside more of them than this show no text. */
const DEEPEST_TEXT_BOX = 4;
/** A text box of which nothing more is known, with Word's insets. */
const PLAIN_TEXT_BOX = { insets: [254, 127, 254, 127], alignment: 0 } as const;

/** Whether a page draws an object from its parts. A view shows such an object as a labelled box. */
export function hasParts(object: InlineObject | null): boolean {
  return object?.kind === "drawing" && (object.shapes !== undefined || object.subject === "textBox");
}

export function boxOfPiece(line: Line, { x, width, rise, ascent, descent }: Piece): Rect {
  const baseline = line.baseline - rise;
  return { left: x, top: baseline - ascent, right: x + width, bottom: baseline + descent };
}

export function hasObjects({ pieces }: Line): boolean {
  for (let index = 0; index < pieces.length; index++) if (pieces[index].format.object !== null) return true;
  return false;
}

function linesOf({ source, slots }: Content, keepsShapes: boolean): Line[] {
  const lines: Line[] = [];
  for (let index = 0; index < slots.length; index++) {
    const slot = slots[index];
    const { shape } = slot;
    if (slot.height > 0) lines.push(lineOf(source.measurer, slot, 0, 0));
    if (!keepsShapes) slot.shape = shape;
  }
  return lines;
}

class Stacker {
  readonly layers: Layer[] = [];
  /** Whether slots keep the pieces that they are cut into. */
  keepsShapes = true;
  readonly #textOf: TextOf;

  constructor(textOf: TextOf) {
    this.#textOf = textOf;
  }

  /** Adds some text, between the floats behind it and those in front. */
  add(contents: readonly Content[], turns: readonly Turn[] = [], depth = 0, shape: Shape | null = null): void {
    this.#addFloats(contents, true, turns, depth);
    for (const content of contents) {
      if (content.frames.length > 0) this.add(content.frames, turns, depth);
      const { source } = content;
      const lines = linesOf(content, this.keepsShapes);
      this.layers.push({ kind: "text", source, lines, cells: content.boxes, shape, turns });
      for (const line of lines.filter(hasObjects)) this.#addInlineObjects(source, line, turns, depth);
      for (const { content: inner, ...turn } of content.turned) this.add([inner], [...turns, turn], depth);
    }
    this.#addFloats(contents, false, turns, depth);
  }

  #addInlineObjects(source: Source, line: Line, turns: readonly Turn[], depth: number): void {
    for (const piece of line.pieces) {
      const { object } = piece.format;
      if (!object || object.position || !hasParts(object)) continue;
      this.#addObject({ object, source, cp: line.start + piece.from, box: boxOfPiece(line, piece), turns }, depth);
    }
  }

  #addFloats(contents: readonly Content[], isBehind: boolean, turns: readonly Turn[], depth: number): void {
    if (contents.every(({ floats }) => floats.length === 0)) return;
    const anchored = contents.flatMap(({ floats, source }) =>
      floats
        .filter(({ object }) => object.position?.isBehindText === isBehind)
        .map(({ object, cp, left, top, right, bottom }) => ({
          object,
          source,
          cp,
          box: { left, top, right, bottom },
          turns,
        })),
    );
    anchored.sort((a, b) => (a.object.position?.zOrder ?? 0) - (b.object.position?.zOrder ?? 0));
    for (const float of anchored) this.#addObject(float, depth);
  }

  #addObject(anchored: Omit<ObjectLayer, "kind" | "shape" | "font">, depth: number): void {
    const { object, box, source, cp, turns } = anchored;
    const placed = { ...anchored, font: styleOf(source.measurer, charFormatAt(source, cp)).font };
    const storyAt = (index: number) => source.story.document.stories.get(object.stories[index]);
    if (object.kind !== "drawing" || !object.shapes) {
      if (!hasParts(object)) this.layers.push({ ...placed, kind: "object", shape: null });
      else this.#addTextBox(storyAt(0), box, PLAIN_TEXT_BOX, turns, depth, null);
      return;
    }
    const [width, height] = [box.right - box.left, box.bottom - box.top];
    for (const shape of object.shapes) {
      const [left, top, right, bottom] = shape.box.map((share, side) =>
        side % 2 ? box.top + share * height : box.left + share * width,
      );
      const own = { left, top, right, bottom };
      this.layers.push({ ...placed, kind: "object", shape, box: own });
      if (shape.text) this.#addTextBox(storyAt(shape.text.index), own, shape.text, turns, depth, shape);
    }
  }

  /** Text that does not fit its box runs out at the bottom, so that none is lost. */
  #addTextBox(
    story: Story | undefined,
    box: Rect,
    { insets, alignment, direction }: Omit<NonNullable<Shape["text"]>, "index">,
    turns: readonly Turn[],
    depth: number,
    shape: Shape | null,
  ): void {
    if (!story || depth >= DEEPEST_TEXT_BOX) return;
    const [before, above, after, below] = insets.map((length) => length / HIMETRIC_PER_PIXEL);
    const inner = {
      left: box.left + before,
      top: box.top + above,
      right: box.right - after,
      bottom: box.bottom - below,
    };
    const isClockwise = direction === "down";
    const turn = { isClockwise, x: isClockwise ? inner.right : inner.left, y: isClockwise ? inner.top : inner.bottom };
    const frame = direction
      ? { left: 0, top: 0, right: inner.bottom - inner.top, bottom: inner.right - inner.left }
      : inner;
    const bounds = boundsApart(frame, 0, Infinity);
    const { content, bottom } = fill(this.#textOf(story), cursorAt(0), story.length, bounds, { mustAdvance: true });
    const shift = (Math.max(0, frame.bottom - bottom) * alignment) / 2;
    this.add([content.movedDown(shift)], direction ? [...turns, turn] : turns, depth + 1, shape);
  }
}

/**
 * The layers of a page whose header and footer, floats included, lie behind its body. The pieces of the body's lines take
 * more memory than all else, so they are kept for the next time only if it `isRedrawn` often.
 */
export function stackLayers(
  textOf: TextOf,
  margins: readonly Content[],
  body: readonly Content[],
  isRedrawn: boolean,
): Layer[] {
  const stacker = new Stacker(textOf);
  stacker.add(margins);
  stacker.keepsShapes = isRedrawn;
  stacker.add(body);
  return stacker.layers;
}

/** A box of a layer, on the paper. */
export function onPaper(box: Rect, turns: readonly Turn[]): Rect {
  return turns.reduceRight(
    ({ left, top, right, bottom }: Rect, { x, y, isClockwise }) =>
      isClockwise
        ? { left: x - bottom, top: y + left, right: x - top, bottom: y + right }
        : { left: x + top, top: y - right, right: x + bottom, bottom: y - left },
    { left: box.left, top: box.top, right: box.right, bottom: box.bottom },
  );
}

export function textLayersOf({ layers }: Sheet, story?: Story): TextLayer[] {
  return layers.filter(
    (layer): layer is TextLayer => layer.kind === "text" && (!story || layer.source.story === story),
  );
}

/** What `[start, end)` of a story covers on a page; the caret's box, of no width, if that is empty. */
export function rectsOn(sheet: Sheet, story: Story, start: number, end: number): Rect[] {
  return textLayersOf(sheet, story).flatMap(({ source, lines, turns }) =>
    lines
      .filter((line) => line.end > start && line.start < Math.max(end, start + 1))
      .flatMap((line) => {
        if (start < end) return rectsIn(source, line, start, end, true).map((rect) => onPaper(rect, turns));
        const { x } = caretIn(source, line, start);
        return onPaper({ left: x, right: x, top: line.top, bottom: line.bottom }, turns);
      }),
  );
}

/** The place for a caret that is nearest a point of a page; null if the page has no text. */
export function hitOn(sheet: Sheet, x: number, y: number): { story: Story; cp: number } | null {
  let best: { source: Source; line: Line; x: number } | null = null;
  let least = Infinity;
  for (const { source, lines, turns } of textLayersOf(sheet)) {
    const [across, down] = turns.reduce(
      ([u, v], turn) => (turn.isClockwise ? [v - turn.y, turn.x - u] : [turn.y - v, u - turn.x]),
      [x, y],
    );
    for (const line of lines) {
      const distance = Math.hypot(
        Math.max(0, line.marginLeft - across, across - line.marginRight),
        Math.max(0, line.top - down, down - line.bottom),
      );
      if (distance <= least) [best, least] = [{ source, line, x: across }, distance];
    }
  }
  return best && { story: best.source.story, cp: Math.min(hitIn(best.source, best.line, best.x).cp, best.line.end) };
}
