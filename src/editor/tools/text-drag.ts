// Dragging the selection to another place.
import { type Point, type TextRange, TomError } from "../../index.js";
import { clamp } from "../parts.js";
import { modifiersOf, type Session } from "../session.js";
import { make, Overlay } from "./overlay.js";
import { pictureAt } from "./pictures.js";
import { caretAt, characterAt, editAsUser, followDrag, IN_CLIENT, type Tool } from "./tool.js";

/** A press that moves no farther than this, in pixels, is a click. */
const CLICK_SLOP = 4;
/** This near the top or the bottom, and beyond, a drag scrolls. */
const SCROLL_ZONE = 16;
const SCROLL_MS = 30;
const FASTEST_SCROLL = 60;

/** Control on Windows and Linux, Option on macOS. */
const asksForCopy = ({ ctrlKey, altKey }: MouseEvent): boolean => ctrlKey || altKey;

function drop(session: Session, source: TextRange, target: TextRange, copies: boolean): void {
  const { start, end } = source;
  const staysPut = copies ? start < target.start && target.start < end : start <= target.start && target.start <= end;
  if (staysPut || start === end || !session.editable || (!copies && !session.allows("deleteByDrag"))) return;
  editAsUser(session, "insertFromDrop", () => {
    const { length } = source.text;
    const data = {};
    // Cutting first frees the names of the text's bookmarks, and its share of the limit of length.
    if (copies) source.copy(data);
    else source.cut(data);
    target.paste(data);
    if (!copies && target.end - target.start < length && target.storyLength > session.settings.maxLength)
      throw new TomError("E_ACCESSDENIED", "the text would be cut short");
    session.document.selection.setRange(target.start, target.end);
  });
}

export function textDrag(session: Session): Tool {
  const { viewport } = session.parts;
  const dropCaret = new Overlay(session, () => make("div", "guide"));

  function targetOf(event: MouseEvent): TextRange | undefined {
    const point = session.pointOf(event);
    const isInside =
      point.x >= 0 && point.x <= viewport.offsetWidth && point.y >= 0 && point.y <= viewport.offsetHeight;
    return isInside ? caretAt(session, point) : undefined;
  }

  function aim(event: MouseEvent): void {
    const rect = targetOf(event)?.getRect(IN_CLIENT);
    dropCaret.showAt(rect && { ...rect, left: rect.left - 1, right: rect.left + 1 });
    viewport.style.cursor = asksForCopy(event) ? "copy" : "move";
  }

  function scrollToward(event: MouseEvent): void {
    const { y } = session.pointOf(event);
    const beyond = y - clamp(y, SCROLL_ZONE, viewport.offsetHeight - SCROLL_ZONE);
    if (beyond === 0) return;
    session.send({ type: "scrollby", y: clamp(beyond, -FASTEST_SCROLL, FASTEST_SCROLL) });
    if (session.isOpen()) aim(event);
  }

  function drag(from: Point, click: (release: MouseEvent) => void): void {
    const source = session.document.selection.duplicate();
    let last: MouseEvent | undefined;
    const timer = setInterval(() => last && session.isOpen() && scrollToward(last), SCROLL_MS);
    followDrag(session, {
      move(event) {
        const { x, y } = session.pointOf(event);
        if (!last && Math.hypot(x - from.x, y - from.y) <= CLICK_SLOP) return;
        last = event;
        aim(event);
      },
      end(release) {
        clearInterval(timer);
        dropCaret.showAt(null);
        viewport.style.cursor = "";
        const target = release && last && targetOf(release);
        if (target) drop(session, source, target, asksForCopy(release));
        else if (release && !last) click(release);
      },
    });
  }

  function isOnSelection(point: Point): boolean {
    const { selection } = session.document;
    return selection.start < selection.end && Boolean(characterAt(session, point)?.inRange(selection));
  }

  return {
    press(event, point, isTap) {
      if (!session.editable || event.shiftKey) return false;
      const picture = pictureAt(session, point);
      const { selection } = session.document;
      const selectPicture = (): void => picture && selection.setRange(picture.start, picture.end);
      if (picture && !picture.inRange(selection)) selectPicture();
      if (isTap) return picture !== undefined;
      if (!picture && (event.detail > 1 || !isOnSelection(point))) return false;
      drag(point, (release) => {
        // It was a click after all, which may follow a link.
        for (const type of ["pointerdown", "pointerup"] as const)
          session.send({ type, ...point, ...modifiersOf(release) });
        if (session.isOpen()) selectPicture();
      });
      return true;
    },
  };
}
