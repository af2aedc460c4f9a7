// Where a story's decorations lie in the lines of a frame.
import { firstOrLastIndex } from "../../bisect.js";
import type { Frame, Layout, Line, Piece } from "../../layout/types.js";
import { type DecorationLook, sameLook } from "../../model/decoration.js";
import type { Span } from "../../model/span.js";
import { type DecorationLayer, type LiveDecoration, layersOf } from "../../story/decorations.js";
import type { Story } from "../../story/story.js";

/** What a decoration covers of one line. Its offsets count from the line's start. */
interface Covered {
  readonly from: number;
  readonly to: number;
  readonly look: DecorationLook;
  /** Whether it stands for the caret at the decoration's end, and not for its text. */
  readonly isCaret: boolean;
}

/** One of the boxes that a decoration has in a line. Later ones lie on top. */
export interface DecorationPart extends Covered {
  readonly left: number;
  readonly right: number;
}

/** The x of two edges, such as a view's, in layout. */
export interface Sides {
  readonly left: number;
  readonly right: number;
}

/** What a scene asks of a layout. That of a printed page places no carets. */
export type LineGeometry = Pick<Layout, "options" | "rangeRects"> & Partial<Pick<Layout, "caretAt">>;

export const NO_PARTS: ReadonlyMap<Line, readonly never[]> = new Map();
/** Of a line with more units than this, only the pieces in sight are decorated. */
const LONG_LINE = 1000;

interface MeasuredLine {
  readonly line: Line;
  readonly covered: readonly Covered[];
  readonly parts: readonly DecorationPart[];
}

/** Each layout's last scene, by `hashOf`. An edit makes new lines round it, but most look as they did. */
const lastMeasured = new WeakMap<LineGeometry, ReadonlyMap<number, MeasuredLine>>();

/** Alike lines have the same. Hashing their text would take longer, and a collision only has a line measured again. */
function hashOf({ start, end, pieces }: Line, [{ from }]: readonly Covered[]): number {
  return (((pieces[0]?.width ?? 0) * 64) ^ ((end - start) << 16) ^ (from << 23)) & 0x3fffffff;
}

function spanInSight(line: Line, { left, right }: Sides): Span {
  if (line.end - line.start <= LONG_LINE) return line;
  let [from, to] = [Infinity, 0];
  for (const piece of line.pieces) {
    if (piece.x > right || piece.x + piece.width < left) continue;
    [from, to] = [Math.min(from, piece.from), Math.max(to, piece.to)];
  }
  return { start: line.start + Math.min(from, to), end: line.start + to >= line.caretEnd ? line.end : line.start + to };
}

/** The text in sight, in order. Beside a table's edge, or where lines do not wrap, it may be in several spans. */
function spansInSight(lines: readonly Line[], sides: Sides): Span[] {
  const spans: Span[] = [];
  let [start, end] = [0, 0];
  for (const line of lines) {
    const span = spanInSight(line, sides);
    if (span.start >= span.end) continue;
    if (span.start !== end) {
      if (start < end) spans.push({ start, end });
      start = span.start;
    }
    end = span.end;
  }
  if (start < end) spans.push({ start, end });
  return spans;
}

/** `items` in order. They nearly always are already, and a sort would call back for each. */
function inOrder<Item>(items: readonly Item[], keyOf: (item: Item) => number): readonly Item[] {
  for (let i = 1; i < items.length; i++)
    if (keyOf(items[i - 1]) > keyOf(items[i])) return items.toSorted((a, b) => keyOf(a) - keyOf(b));
  return items;
}

/** A layer's decorations that meet the spans, each once, lowest first. */
function decorationsIn(layer: DecorationLayer, spans: readonly Span[]): readonly LiveDecoration[] {
  const found =
    spans.length === 1
      ? layer.search(spans[0].start, spans[0].end)
      : [...new Set(spans.flatMap(({ start, end }) => layer.search(start, end)))];
  return inOrder(found, ({ order }) => order);
}

/** Adds to each line's list what the decorations cover of it. `lastCp` is that of the story's final mark. */
function cover(
  covered: Covered[][],
  lines: readonly Line[],
  decorations: readonly LiveDecoration[],
  lastCp: number,
): void {
  let index = 0;
  for (const { span, look } of decorations) {
    const caret = look.caretColor === undefined ? -1 : Math.min(span.end, lastCp);
    const first = Math.min(span.start, lastCp);
    // Most decorations start on the line of the one before, or on the next.
    if (index < lines.length && lines[index].end <= first) index++;
    const isFound = index < lines.length && lines[index].start <= first && first < lines[index].end;
    if (!isFound) index = lineFrom(lines, first);
    for (let i = index; i < lines.length && lines[i].start <= span.end; i++) {
      const { start, end } = lines[i];
      const from = Math.max(span.start, start) - start;
      const to = Math.min(span.end, end) - start;
      if (from < to) covered[i].push({ from, to, look, isCaret: false });
      if (caret >= start && caret < end) covered[i].push({ from, to: caret - start, look, isCaret: true });
    }
  }
}

function lineFrom(lines: readonly Line[], cp: number): number {
  return firstOrLastIndex(lines, (line) => line.end > cp);
}

function isSame(a: Covered, b: Covered): boolean {
  return a.from === b.from && a.to === b.to && a.isCaret === b.isCaret && sameLook(a.look, b.look);
}

function hasSameGeometry(a: Line, b: Line): boolean {
  const isAlike = ({ text, font, x, width, from, to, rtl }: Piece, i: number) => {
    const twin = b.pieces[i];
    const isInPlace = x === twin.x && width === twin.width && from === twin.from && to === twin.to;
    return isInPlace && text === twin.text && font === twin.font && rtl === twin.rtl;
  };
  if (a.left !== b.left || a.rtl !== b.rtl || a.wraps !== b.wraps) return false;
  if (a.bottom - a.top !== b.bottom - b.top || a.caretEnd - a.start !== b.caretEnd - b.start) return false;
  return a.pieces === b.pieces || (a.pieces.length === b.pieces.length && a.pieces.every(isAlike));
}

function partsOf(
  layout: LineGeometry,
  line: Line,
  covered: Covered[],
  known?: MeasuredLine,
): readonly DecorationPart[] {
  const isKnown = known?.covered.length === covered.length && covered.every((one, i) => isSame(one, known.covered[i]));
  if (isKnown && hasSameGeometry(line, known.line)) return known.parts;
  const parts: DecorationPart[] = [];
  for (const { from, to, look, isCaret } of covered) {
    const x = isCaret ? (layout.caretAt?.(line.start + to).x ?? line.left) : 0;
    const boxes = isCaret
      ? [{ left: x, right: x }]
      : layout.rangeRects(line, line.start + from, line.start + to, look.background !== undefined);
    for (const { left, right } of boxes) parts.push({ from, to, look, isCaret, left, right });
  }
  return parts;
}

/** For each line that has any. It first has the layers' providers decorate what is in sight. */
export function decorationPartsOf(
  story: Story,
  layout: LineGeometry,
  frame: Frame,
  sides: Sides,
): ReadonlyMap<Line, readonly DecorationPart[]> {
  const layers = layersOf(story);
  if (!layers) return NO_PARTS;
  const lines = inOrder(frame.lines, ({ start }) => start);
  const spans = spansInSight(lines, sides);
  const covered = lines.map((): Covered[] => []);
  for (const layer of layers.values()) {
    layer.provide(spans);
    cover(covered, lines, decorationsIn(layer, spans), story.length - 1);
  }
  const known = lastMeasured.get(layout);
  const measured = new Map<number, MeasuredLine>();
  const byLine = new Map<Line, readonly DecorationPart[]>();
  lines.forEach((line, i) => {
    if (covered[i].length === 0) return;
    const key = hashOf(line, covered[i]);
    const parts = partsOf(layout, line, covered[i], known?.get(key));
    measured.set(key, { line, covered: covered[i], parts });
    byLine.set(line, parts);
  });
  lastMeasured.set(layout, measured);
  return byLine;
}

/** Whether two lines' decorations paint alike. */
export function sameDecorationParts(a: readonly DecorationPart[], b: readonly DecorationPart[]): boolean {
  const isAlike = (part: DecorationPart, i: number) =>
    part.left === b[i].left && part.right === b[i].right && isSame(part, b[i]);
  return a === b || (a.length === b.length && a.every(isAlike));
}
