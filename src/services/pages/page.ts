// One page, as programs see it.

import { toBounded } from "../../arguments.js";
import { TomError } from "../../error.js";
import type { Pagination } from "../../layout/paged/pagination.js";
import { hitOn, onPaper, rectsOn, type Sheet, type TextLayer, textLayersOf } from "../../layout/paged/sheet.js";
import type { Line } from "../../layout/types.js";
import { numeral } from "../../model/numerals.js";
import type { Rect } from "../../tom/state/display.js";
import { toObject, toPoint } from "../host/geometry.js";
import type { Page, PageLink, Size } from "../host/options.js";
import { paletteOf, paletteOn } from "../host/palette.js";
import { paintSheet, sceneOfLayer } from "../paint/paint-sheet.js";
import { paintOn } from "../paint/surface.js";
import type { Drawer } from "../view/drawer.js";
import { toContext } from "../view/views.js";

export interface PageSource {
  readonly pagination: Pagination;
  readonly drawer: Drawer;
  /** Runs a job that lays out. */
  use<Result>(job: () => Result): Result;
}

/** How far right and down a page paints. White space that hangs at a line's end does not count. */
function extentOf({ layers }: Sheet): Size {
  const size = { width: 0, height: 0 };
  for (const layer of layers) {
    const { right, bottom } = onPaper(layer.kind === "object" ? layer.box : boundsOf(layer), layer.turns);
    size.width = Math.max(size.width, right);
    size.height = Math.max(size.height, bottom);
  }
  return size;
}

/** The box round a layer's cells and lines, whose left is 0. It is inside out if the layer has neither. */
function boundsOf({ cells, lines }: TextLayer): Rect {
  const bounds = { left: Infinity, top: Infinity, right: -Infinity, bottom: -Infinity };
  const takeIn = (left: number, top: number, right: number, bottom: number) => {
    bounds.left = Math.min(bounds.left, left);
    bounds.top = Math.min(bounds.top, top);
    bounds.right = Math.max(bounds.right, right);
    bounds.bottom = Math.max(bounds.bottom, bottom);
  };
  for (const cell of cells) takeIn(cell.left, cell.top, cell.right, cell.bottom);
  for (const line of lines) takeIn(0, line.top, inkEndOf(line), line.bottom);
  return bounds;
}

function inkEndOf({ pieces }: Line): number {
  for (let index = pieces.length - 1; index >= 0; index--) {
    const { kind, x, width } = pieces[index];
    if (kind !== "space" && kind !== "tab") return x + width;
  }
  return 0;
}

function addLinks(links: PageLink[], { pieces, top, bottom }: Line, turns: TextLayer["turns"]): void {
  for (let first = 0, last = 0; first < pieces.length; first = ++last) {
    const { format, kind, x } = pieces[first];
    if (format.link === "" || kind === "marker") continue;
    while (last + 1 < pieces.length && pieces[last + 1].format.link === format.link) last++;
    const right = pieces[last].x + pieces[last].width;
    if (right > x) links.push({ url: format.link, rect: onPaper({ left: x, top, right, bottom }, turns) });
  }
}

function linksOf(sheet: Sheet): PageLink[] {
  const links: PageLink[] = [];
  for (const { lines, turns } of textLayersOf(sheet)) for (const line of lines) addLinks(links, line, turns);
  for (const layer of sheet.layers) {
    if (layer.kind !== "object" || !layer.object.position) continue;
    const { link } = layer.source.story.chars.at(layer.cp);
    if (link) links.push({ url: link, rect: onPaper(layer.box, layer.turns) });
  }
  return links;
}

function missingFontsOf(sheet: Sheet): string[] {
  const names = new Set<string>();
  for (const { lines } of textLayersOf(sheet)) {
    for (const { pieces } of lines) {
      for (const { kind, font, format } of pieces) if (kind === "text" && font.isMissing) names.add(format.name);
    }
  }
  return [...names];
}

/** A page that the pagination has found. */
export function pageOf({ pagination, drawer, use }: PageSource, index: number): Page {
  const { story: main } = pagination;
  const { revision } = main;
  const { start, end, width, height, number } = pagination.summaryOf(index);
  const withSheet = <Result>(job: (sheet: Sheet) => Result) =>
    use(() => {
      if (main.revision === revision && pagination.has(index)) return job(pagination.sheetOf(index));
      throw new TomError("E_FAIL", "the document has changed since it was paginated");
    });
  return {
    start,
    end,
    width,
    height,
    label: numeral(number.numerals, number.number),
    getContentSize: () => withSheet(extentOf),
    getLinks: () => withSheet(linksOf),
    getMissingFonts: () => withSheet(missingFontsOf),
    getRects(span) {
      const story = main.document.storyAt(toBounded(toObject(span, "span").story ?? 0, "story", 0, 2 ** 31 - 1));
      const from = toBounded(span.start, "start", 0, 2 ** 31 - 1);
      const to = toBounded(span.end, "end", from, 2 ** 31 - 1);
      return withSheet((sheet) => (story ? rectsOn(sheet, story, from, to) : []));
    },
    positionAt(point) {
      const { x, y } = toPoint(point, "point");
      const hit = withSheet((sheet) => hitOn(sheet, x, y));
      return hit && { story: hit.story.index, cp: hit.cp };
    },
    draw(target, origin = { x: 0, y: 0 }) {
      const context = toContext(target, "context");
      const { x, y } = toPoint(origin, "origin");
      const { sheet, scenes, extent } = withSheet((sheet) => ({
        sheet,
        scenes: new Map(textLayersOf(sheet).map((layer) => [layer, sceneOfLayer(layer)])),
        extent: extentOf(sheet),
      }));
      // Nothing is cut off at the paper's edge, and paper is white whatever the screen's theme.
      const reach = Math.max(width + extent.width, height + extent.height);
      const area = { left: -reach, top: -reach, right: reach, bottom: reach };
      paintOn(context, (surface) => {
        surface.place(x, y, 1);
        const pageColor = pagination.hasPaper ? main.document.definitions.pageColor : undefined;
        if (pageColor !== undefined) {
          surface.color = pageColor;
          surface.fill(0, 0, width, height);
        }
        paintSheet(surface, sheet, scenes, area, drawer.paints(context, paletteOn(pageColor, paletteOf({}))));
      });
    },
  };
}
