// The `objectclick` event.
import { announce } from "../events.js";
import { listen, type Session } from "../session.js";
import { characterAt } from "./tool.js";

/** A click counts if the button went down and came up on one object. */
export function announceObjectClicks(session: Session): void {
  const { viewport } = session.parts;
  const characterUnder = (event: MouseEvent) => characterAt(session, session.pointOf(event));
  let pressed: ReturnType<typeof characterUnder>;
  listen(session, viewport, "mousedown", (event) => {
    pressed = characterUnder(event);
  });
  listen(session, viewport, "click", (event) => {
    const range = pressed && characterUnder(event);
    const object = range?.start === pressed?.start && range?.getCustomObject();
    pressed = undefined;
    if (range && object) announce(session.element, "objectclick", { object, range });
  });
}
