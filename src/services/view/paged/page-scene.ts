// What a page view shows: the desk, the paper, and each page's layers with their highlights and decorations.
import { tomMainTextStory } from "../../../constants.js";
import { blend } from "../../../formats/markup/values.js";
import { caretIn, rectsIn } from "../../../layout/carets.js";
import type { Layer } from "../../../layout/paged/sheet.js";
import type { Line, Rect } from "../../../layout/types.js";
import type { Story } from "../../../story/story.js";
import { BLACK, paletteOn, readableOn } from "../../host/palette.js";
import type { DecorationPart, LineGeometry } from "../../paint/decoration-parts.js";
import type { Paints } from "../../paint/paint-picture.js";
import { paintSheet, withoutParts } from "../../paint/paint-sheet.js";
import { type Highlight, type HighlightPart, type Scene, sceneOf } from "../../paint/scene.js";
import { Surface } from "../../paint/surface.js";
import type { PagedFrame } from "./paged-layout.js";
import { linesOn, type PlacedLine, type PlacedPage } from "./placed-page.js";

type Parts = Pick<Scene, "highlights" | "decorations">;

/** How far the desk and a page's edge are from the window's colour towards the text's. */
const DESK_SHADE = 0.08;
const EDGE_SHADE = 0.25;
/** Between a header or a note that is being edited and the outline round it. */
const OUTLINE_GAP = 3;

/** The parts of all the lines, in their layers' coordinates. Each story is asked once, as its providers expect. */
function partsOf(lines: readonly PlacedLine[], edited: Story, selected: readonly Highlight[] | undefined): Parts {
  const highlights = new Map<Line, readonly HighlightPart[]>();
  const decorations = new Map<Line, readonly DecorationPart[]>();
  for (const story of new Set(lines.map(({ column }) => column.story))) {
    const placed = lines.filter(({ column }) => column.story === story);
    const own = placed.map((line) => line.own);
    const { source } = placed[0].column.layer;
    const geometry: LineGeometry = {
      options: source.options,
      rangeRects: (line, start, end, marks = false) => rectsIn(source, line, start, end, marks),
      caretAt: (cp) => caretIn(source, own.find(({ start, end }) => start <= cp && cp < end) ?? own[0], cp),
    };
    const frame = { top: 0, bottom: 0, lines: own, cells: [] };
    const scene = sceneOf(story, geometry, frame, selected && (story === edited ? selected : []));
    for (const line of placed) {
      const [lit, decorated] = [scene.highlights.get(line.own), scene.decorations.get(line.own)];
      if (lit) highlights.set(line, lit);
      if (decorated) decorations.set(line, decorated);
    }
  }
  return { highlights, decorations };
}

function layerScenes({ columns }: PlacedPage, shown: ReadonlySet<Line>, parts: Parts): Map<Layer, Scene> {
  const scenes = new Map<Layer, Scene>();
  for (const { layer, lines } of columns) {
    const pairs = lines.filter((line) => shown.has(line)).map((line) => [line, withoutParts(line.own)]);
    const rekeyed = <Part>(all: ReadonlyMap<Line, Part>) =>
      new Map(pairs.flatMap(([placed, own]) => (all.has(placed) ? [[own, all.get(placed) as Part] as const] : [])));
    const frame = { top: 0, bottom: 0, lines: pairs.map(([, own]) => own), cells: layer.cells };
    scenes.set(layer, { frame, highlights: rekeyed(parts.highlights), decorations: rekeyed(parts.decorations) });
  }
  return scenes;
}

/** The box round what a page shows of a story other than the body. */
function outlineOf(page: PlacedPage, story: Story): Rect | null {
  const lines = story.type === tomMainTextStory ? [] : linesOn(page, story);
  if (lines.length === 0) return null;
  return {
    left: Math.min(...lines.map((line) => line.marginLeft)) - OUTLINE_GAP,
    top: Math.min(...lines.map((line) => line.top)) - OUTLINE_GAP,
    right: Math.max(...lines.map((line) => line.marginRight)) + OUTLINE_GAP,
    bottom: Math.max(...lines.map((line) => line.bottom)) + OUTLINE_GAP,
  };
}

function moved({ left, top, right, bottom }: Rect, x: number, y: number): Rect {
  return { left: left + x, top: top + y, right: right + x, bottom: bottom + y };
}

function paintBox(surface: Surface, { left, top, right, bottom }: Rect, edge: number, ground: number): void {
  const width = surface.thickness(1);
  surface.color = edge;
  surface.fill(left - width, top - width, right + width, bottom + width);
  surface.color = ground;
  surface.fill(left, top, right, bottom);
}

/** With no `highlights` it is the scene as printed. They lie in the story that is `edited`. */
export function sceneOfPages(frame: PagedFrame, edited: Story, highlights?: readonly Highlight[]): Scene {
  const parts = partsOf(frame.lines as PlacedLine[], edited, highlights);
  const outlines = frame.pages.map((page) => (highlights ? outlineOf(page, edited) : null));
  const { pageColor } = edited.document.definitions;
  const backdrop = frame.pages.map(({ paper, sheet }, at) => [
    paper,
    pageColor,
    outlines[at],
    sheet.rules,
    sheet.layers.flatMap((layer) => (layer.kind === "object" ? [layer.object, layer.box] : [])),
  ]);
  const paint = (surface: Surface, area: Rect, paints: Paints) => {
    const { window, text, gray } = paints.palette;
    // A dark theme keeps its own colours, since its caret would not show on pale paper.
    const palette = paletteOn(readableOn(window, BLACK) === BLACK ? pageColor : undefined, paints.palette);
    const shown = new Set(frame.lines);
    surface.color = blend(window, text, DESK_SHADE);
    surface.fill(area.left, area.top, area.right, area.bottom);
    for (const [at, page] of frame.pages.entries()) {
      const paper = moved(page.paper, 0, -frame.top);
      const outline = outlines[at];
      paintBox(surface, paper, blend(window, text, EDGE_SHADE), palette.window);
      if (outline) paintBox(surface, moved(outline, 0, -frame.top), blend(window, gray, 0.5), palette.window);
      if (paper.bottom <= area.top || paper.top >= area.bottom) continue;
      surface.apart(() => {
        surface.context.translate(paper.left, paper.top);
        const own = new Surface(surface.context);
        const onPaper = moved(area, -paper.left, -paper.top);
        own.clip(moved(paper, -paper.left, -paper.top), onPaper);
        paintSheet(own, page.sheet, layerScenes(page, shown, parts), onPaper, { ...paints, palette });
      });
    }
  };
  return { frame, ...parts, pages: { backdrop, paint } };
}
