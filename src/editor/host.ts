// What the text services ask of an editor, and tell it.
import {
  ES_AUTOHSCROLL,
  ES_AUTOVSCROLL,
  type TextHost,
  type TextNotification,
  TXTBIT_DISABLEDRAG,
  TXTBIT_MULTILINE,
  TXTBIT_READONLY,
  TXTBIT_RICHTEXT,
  TXTBIT_SAVESELECTION,
  TXTBIT_WORDWRAP,
  WS_HSCROLL,
  WS_VSCROLL,
} from "../index.js";
import type { EditorSettings, Session } from "./session.js";
import type { Stage } from "./stage.js";

const HIMETRIC_PER_PIXEL = 2540 / 96;
const ALWAYS = TXTBIT_RICHTEXT | TXTBIT_MULTILINE | TXTBIT_SAVESELECTION | TXTBIT_DISABLEDRAG;

export function propertyBitsOf({ readOnly, disabled, wraps }: EditorSettings): number {
  return ALWAYS | (readOnly || disabled ? TXTBIT_READONLY : 0) | (wraps ? TXTBIT_WORDWRAP : 0);
}

function timersOf(session: Session): Pick<TextHost, "txSetTimer" | "txKillTimer"> {
  const timers = new Map<number, number>();
  session.signal.addEventListener("abort", () => {
    for (const timer of timers.values()) clearInterval(timer);
  });
  return {
    txSetTimer(id, ms) {
      clearInterval(timers.get(id));
      if (session.signal.aborted) return;
      const tick = () => session.send({ type: "timer", id });
      timers.set(id, window.setInterval(tick, ms));
    },
    txKillTimer: (id) => clearInterval(timers.get(id)),
  };
}

export function createHost(
  session: Session,
  stage: Stage,
  txNotify: (...notification: TextNotification) => void,
): TextHost {
  const { viewport } = session.parts;
  const { screen, caret, scroller, reporter } = stage;
  const himetric = (pixels: number) => (pixels * HIMETRIC_PER_PIXEL) / session.settings.zoom;
  const setBar = (values: number[], bar: number, value: number) => {
    values[bar] = value;
    reporter.isStale = true;
    stage.requestFrame();
  };
  return {
    ...timersOf(session),
    txNotify,
    txGetClientRect: () => screen.bounds,
    txGetExtent: () => ({ cx: himetric(screen.bounds.right), cy: himetric(screen.bounds.bottom) }),
    txGetViewInset() {
      const { left, top, right, bottom } = stage.theme.padding;
      return { left: himetric(left), top: himetric(top), right: himetric(right), bottom: himetric(bottom) };
    },
    txGetPageView: () => session.settings.hasPages,
    txGetSysColor: (index) => stage.theme.colors[index],
    txGetPropertyBits: (mask) => propertyBitsOf(session.settings) & mask,
    txGetMaxLength: () => session.settings.maxLength,
    txGetScrollBars: () => WS_VSCROLL | WS_HSCROLL | ES_AUTOVSCROLL | ES_AUTOHSCROLL,
    txInvalidateRect(rect) {
      screen.invalidate(rect);
      reporter.isStale ||= rect === null;
    },
    txViewChange: () => stage.requestFrame(),
    txCreateCaret: (_flags, width, height) => caret.update({ width, height }),
    txSetCaretPos: (x, y) => caret.update({ x, y }),
    txShowCaret: (visible) => caret.update({ visible }),
    txSetScrollRange: (bar, _min, max) => setBar(scroller.size, bar, max),
    txSetScrollPos: (bar, position) => setBar(scroller.position, bar, position),
    txSetCursor(cursor) {
      viewport.style.cursor = cursor;
      if (cursor !== "pointer") viewport.removeAttribute("title");
    },
    txScreenToClient: ({ x, y }) => session.pointOf({ clientX: x, clientY: y }),
    txClientToScreen({ x, y }) {
      const { left, top, width } = viewport.getBoundingClientRect();
      const scale = width / screen.bounds.right || 1;
      return { x: left + x * scale, y: top + y * scale };
    },
  };
}
