// Dragging the edge of a table's column.
import type { Point, Rect, TextRange } from "../../index.js";
import { clamp } from "../parts.js";
import type { Session } from "../session.js";
import { make, Overlay } from "./overlay.js";
import { caretAt, contains, editAsUser, followDrag, IN_CLIENT, type Tool } from "./tool.js";

/** How near the pointer must be to an edge, in pixels. */
const REACH = 3;
const TWIPS_PER_PIXEL = 15;
/** The width that `moveColumnEdge` leaves a cell, in unzoomed pixels, and the most that it moves one. */
const NARROWEST = 20;
const FARTHEST = 2000;

interface Cell {
  readonly caret: TextRange;
  readonly box: Rect;
}

interface Edge {
  readonly x: number;
  /** At least one of the cells at its two sides. */
  readonly left: Cell | undefined;
  readonly right: Cell | undefined;
}

function cellAt(session: Session, point: Point): Cell | undefined {
  const caret = caretAt(session, point);
  const box = caret.getCellRect(IN_CLIENT);
  return box && contains(box, point) ? { caret, box } : undefined;
}

function edgeAt(session: Session, { x, y }: Point): Edge | undefined {
  if (!session.editable) return undefined;
  const [before, after] = [-REACH, REACH].map((offset) => cellAt(session, { x: x + offset, y }));
  const left = before && before.box.right < x + REACH ? before : undefined;
  const right = after && after.box.left > x - REACH ? after : undefined;
  const edge = left?.box.right ?? right?.box.left;
  return edge === undefined ? undefined : { x: edge, left, right };
}

export function columnEdges(session: Session): Tool {
  const guide = new Overlay(session, () => make("div", "guide"));

  function drag({ x, left, right }: Edge, from: Point): void {
    const { zoom } = session.settings;
    const least = left ? Math.min(0, left.box.left + NARROWEST * zoom - x) : -FARTHEST * zoom;
    const most = right ? Math.max(0, right.box.right - NARROWEST * zoom - x) : FARTHEST * zoom;
    const distanceTo = (event: PointerEvent): number => clamp(session.pointOf(event).x - from.x, least, most);
    const bottom = session.parts.viewport.offsetHeight;
    const show = (at: number): void => guide.showAt({ left: at, top: 0, right: at + 1, bottom });
    show(x);
    followDrag(session, {
      move: (event) => show(x + distanceTo(event)),
      end(release) {
        guide.showAt(null);
        const distance = release ? Math.round((distanceTo(release) / zoom) * TWIPS_PER_PIXEL) : 0;
        if (distance === 0) return;
        const { caret } = (left ?? right) as Cell;
        editAsUser(session, "formatColumnWidth", () => caret.moveColumnEdge(left ? "right" : "left", distance));
      },
    });
  }

  return {
    cursorAt: (point) => edgeAt(session, point) && "col-resize",
    press(event, point, isTap) {
      const edge = event.shiftKey || isTap ? undefined : edgeAt(session, point);
      if (edge) drag(edge, point);
      return edge !== undefined;
    },
  };
}
