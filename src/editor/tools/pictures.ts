// Selecting a picture by a click, and resizing it by the grips on its frame.
import { type Point, type Rect, type TextRange, tomLine } from "../../index.js";
import { isShownActive } from "../main-story.js";
import { clamp } from "../parts.js";
import { listen, type Session } from "../session.js";
import { make, Overlay } from "./overlay.js";
import { caretAt, characterAt, contains, editAsUser, followDrag, IN_CLIENT } from "./tool.js";

/** The side that each grip moves, across and down: -1, 1, or 0 for neither. */
const GRIPS = [
  [-1, -1, "nwse"],
  [0, -1, "ns"],
  [1, -1, "nesw"],
  [-1, 0, "ew"],
  [1, 0, "ew"],
  [-1, 1, "nesw"],
  [0, 1, "ns"],
  [1, 1, "nwse"],
] as const;
/** The shortest side that a drag leaves, in pixels. */
const SHORTEST = 8;
/** The longest side that `formatImage` takes, in HIMETRIC. */
const LONGEST = 1_000_000;
/** About as much text as a full page holds. */
const PAGE_UNITS = 6000;
const OBJECT = "\ufffc";

/** The text whose pictures may lie at a point. One that floats may stand anywhere on its page, or above its line. */
function textNear(session: Session, point: Point): TextRange {
  const near = caretAt(session, point);
  if (session.settings.hasPages) near.setRange(Math.max(0, near.start - PAGE_UNITS), near.end + PAGE_UNITS);
  near.moveStart(tomLine, -1);
  near.moveEnd(tomLine, 2);
  return near;
}

/** The picture under a point. Text in front of one takes the press. */
export function pictureAt(session: Session, point: Point): TextRange | undefined {
  const { text, start } = textNear(session, point);
  for (let at = text.indexOf(OBJECT); at >= 0; at = text.indexOf(OBJECT, at + 1)) {
    const range = session.story.getRange(start + at + 1, start + at);
    const picture = contains(range.getObjectRect(IN_CLIENT), point) && range.getEmbeddedObject();
    if (picture && !(picture.position?.isBehindText && characterAt(session, point))) return range;
  }
  return undefined;
}

/** `box` with the sides of a grip moved by `by`. Unless it is `free`, a corner keeps the proportions. */
function resized(box: Rect, across: number, down: number, by: Point, free: boolean): Rect {
  const [oldWidth, oldHeight] = [box.right - box.left, box.bottom - box.top];
  let width = across ? Math.max(SHORTEST, oldWidth + across * by.x) : oldWidth;
  let height = down ? Math.max(SHORTEST, oldHeight + down * by.y) : oldHeight;
  if (across && down && !free) {
    const [x, y] = [width / oldWidth, height / oldHeight];
    const scale = Math.max(Math.abs(x - 1) > Math.abs(y - 1) ? x : y, SHORTEST / Math.max(oldWidth, oldHeight));
    [width, height] = [oldWidth * scale, oldHeight * scale];
  }
  const left = across < 0 ? box.right - width : box.left;
  const top = down < 0 ? box.bottom - height : box.top;
  return { left, top, right: left + width, bottom: top + height };
}

function resize(picture: TextRange, from: Rect, to: Rect): void {
  const image = picture.getEmbeddedObject();
  if (!image) return;
  const scaled = (length: number, scale: number): number => clamp(Math.round(length * scale), 1, LONGEST);
  picture.formatImage({
    width: scaled(image.width, (to.right - to.left) / (from.right - from.left)),
    height: scaled(image.height, (to.bottom - to.top) / (from.bottom - from.top)),
  });
}

/** Frames the selection whenever it is one picture that the user may change. */
export function framePictures(session: Session): void {
  const frame = new Overlay(session, makeFrame);
  let isResizing = false;

  function selectedBox(): Rect | null {
    const { selection } = session.document;
    if (selection.end - selection.start !== 1 || selection.text !== OBJECT || !isShownActive(session)) return null;
    if (!session.editable || !session.mirror.focused || !selection.canEdit()) return null;
    const box = selection.getEmbeddedObject() && selection.getObjectRect(IN_CLIENT);
    return box && box.left < box.right && box.top < box.bottom ? box : null;
  }

  function drag(press: PointerEvent, across: number, down: number): void {
    const box = selectedBox();
    if (!box || press.button !== 0) return;
    press.preventDefault();
    const picture = session.document.selection.duplicate();
    const from = session.pointOf(press);
    const boxAt = (event: PointerEvent): Rect => {
      const { x, y } = session.pointOf(event);
      return resized(box, across, down, { x: x - from.x, y: y - from.y }, event.shiftKey);
    };
    let hasMoved = false;
    isResizing = true;
    followDrag(session, {
      move(event) {
        hasMoved = true;
        frame.showAt(boxAt(event));
      },
      end(release) {
        isResizing = false;
        session.requestFrame();
        if (release && hasMoved) editAsUser(session, "formatImageSize", () => resize(picture, box, boxAt(release)));
      },
    });
  }

  function makeFrame(): HTMLElement {
    const element = make("div", "picture-frame");
    element.part.add("picture-frame");
    for (const [across, down, cursor] of GRIPS) {
      const grip = element.appendChild(make("div", "grip"));
      Object.assign(grip.style, {
        left: `${50 + 50 * across}%`,
        top: `${50 + 50 * down}%`,
        cursor: `${cursor}-resize`,
      });
      listen(session, grip, "pointerdown", (event) => drag(event, across, down));
      // The focus stays with the text.
      listen(session, grip, "mousedown", (event) => event.preventDefault());
    }
    return element;
  }

  session.overlays.add(() => isResizing || frame.showAt(selectedBox()));
}
