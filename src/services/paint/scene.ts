// All that one draw shows: layout's frame, and the highlights and decorations that lie over its text.
import { tomUndefined, tomWords } from "../../constants.js";
import type { Frame, Line, Rect } from "../../layout/types.js";
import { type Overlay, overlays } from "../../model/overlay.js";
import type { Span } from "../../model/span.js";
import type { Story } from "../../story/story.js";
import { type DecorationPart, decorationPartsOf, type LineGeometry, NO_PARTS, type Sides } from "./decoration-parts.js";
import type { Paints } from "./paint-picture.js";
import type { Surface } from "./surface.js";

/** A part of one line that is shown otherwise than its format says. Later ones win. */
export interface HighlightPart {
  readonly left: number;
  readonly right: number;
  /** `gap` is white space, which `tomWords` does not underline. */
  readonly look: Overlay | "selected" | "gap";
}

export interface Scene {
  readonly frame: Frame;
  /** For each line that has any. */
  readonly highlights: ReadonlyMap<Line, readonly HighlightPart[]>;
  readonly decorations: ReadonlyMap<Line, readonly DecorationPart[]>;
  /** A scene of pages paints itself. `backdrop` is plain data that stands for all it shows besides its frame. */
  readonly pages?: { readonly backdrop: unknown; paint(surface: Surface, area: Rect, paints: Paints): void };
}

/** What a view lays over the text on screen, besides the story's display-only layer. */
export interface Highlight extends Span {
  readonly look: HighlightPart["look"];
}

export function underlined(span: Span, underline: number): Highlight {
  return { start: span.start, end: span.end, look: overlays.set(overlays.default, "underline", underline) };
}

/** With no `highlights` it is the scene as printed, without the display-only layer and decorations too. */
export function sceneOf(
  story: Story,
  layout: LineGeometry,
  frame: Frame,
  highlights?: readonly Highlight[],
  sides: Sides = { left: -Infinity, right: Infinity },
): Scene {
  const parts = new Map<Line, HighlightPart[]>();
  const hasOverlays = highlights && story.overlay.uniform !== overlays.default;
  let line: Line;
  const add = (start: number, end: number, look: HighlightPart["look"]) => {
    if (start >= line.end || end <= line.start || start === end) return;
    const list = parts.get(line) ?? [];
    for (const { left, right } of layout.rangeRects(line, start, end, look === "selected")) {
      list.push({ left, right, look });
    }
    parts.set(line, list);
  };
  for (line of frame.lines) {
    let underlinesWords = false;
    for (let cp = line.start; hasOverlays && cp < line.end; ) {
      const { end, format } = story.overlayRunAt(cp);
      if (format !== overlays.default) add(cp, end, format);
      underlinesWords ||= format.underline === tomWords;
      cp = end;
    }
    if (highlights) for (const { start, end, look } of highlights) add(start, end, look);
    for (let index = 0; index < line.pieces.length; index++) {
      const { format, from, to } = line.pieces[index];
      if (!(underlinesWords || format.underline === tomWords) || layout.options.password) continue;
      const start = line.start + from;
      for (const gap of story.text.slice(start, line.start + to).matchAll(/\s+/g)) {
        add(start + gap.index, start + gap.index + gap[0].length, "gap");
      }
    }
  }
  return {
    frame,
    highlights: parts,
    decorations: highlights ? decorationPartsOf(story, layout, frame, sides) : NO_PARTS,
  };
}

/** An overlay's value, or what lies under it. */
export function over(value: number, under: number): number {
  return value === tomUndefined ? under : value;
}
