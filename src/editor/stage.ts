// What an editor shows: the canvas, the caret and the scroll bars, at the element's size and in its theme, frame by frame.
import {
  type Size,
  type TextServices,
  TXTBIT_BACKSTYLECHANGE,
  TXTBIT_CLIENTRECTCHANGE,
  TXTBIT_EXTENTCHANGE,
  TXTBIT_VIEWINSETCHANGE,
} from "../index.js";
import { BlinkingCaret } from "./caret.js";
import { isEmpty } from "./main-story.js";
import { clamp, moveTo, setShown } from "./parts.js";
import { Screen } from "./screen.js";
import { Scroller } from "./scroller.js";
import { listen, type Session } from "./session.js";
import { readTheme, type Theme } from "./theme.js";
import { ViewReporter } from "./view-events.js";

const NO_PADDING = { left: 0, top: 0, right: 0, bottom: 0 };
const GEOMETRY_AND_COLORS =
  TXTBIT_CLIENTRECTCHANGE | TXTBIT_EXTENTCHANGE | TXTBIT_VIEWINSETCHANGE | TXTBIT_BACKSTYLECHANGE;

export interface StageOwner extends Session {
  readonly services: TextServices;
  /** The stage has been laid out in the page for the first time. */
  appeared(): void;
}

export class Stage {
  readonly screen: Screen;
  readonly scroller: Scroller;
  readonly caret: BlinkingCaret;
  readonly reporter: ViewReporter;
  theme: Theme = { colors: {}, caret: "", padding: NO_PADDING };
  /** Whether the user has pressed a key or edited since the last frame. */
  followsCaret = false;

  readonly #owner: StageOwner;
  readonly #resizes = new ResizeObserver((entries) => this.#resize(entries[0].contentRect));
  /** The document's default font, as CSS. */
  #font = "";
  #frame = 0;
  #afterFrame = 0;
  /** Where to scroll to once there is a size. */
  #initialScroll: number | undefined;

  constructor(owner: StageOwner, scrollTop: number) {
    const { parts, signal } = owner;
    this.#owner = owner;
    this.#initialScroll = scrollTop;
    this.reporter = new ViewReporter(owner.element);
    this.screen = new Screen(parts);
    this.caret = new BlinkingCaret(this.screen, () => this.requestFrame());
    this.scroller = new Scroller(parts, signal, (message) => owner.send(message));
    listen(owner, parts.probe, "transitionend", () => this.restyle());
    listen(owner, parts.canvas, "contextrestored", () => {
      this.screen.invalidate(null);
      this.requestFrame();
    });
    this.#showPlaceholder();
    this.#watchDensity();
    this.#resizes.observe(parts.scroller);
  }

  get hasSize(): boolean {
    return this.#initialScroll === undefined;
  }

  get scrollTop(): number {
    return this.#initialScroll ?? this.scroller.position[1];
  }

  get scrollHeight(): number {
    const { top, bottom } = this.theme.padding;
    return Math.max(this.scroller.size[1] + top + bottom, this.screen.bounds.bottom);
  }

  /** Takes its size now, without waiting to be told of it. */
  measure(): void {
    const { clientWidth, clientHeight } = this.#owner.parts.scroller;
    this.#resize({ width: clientWidth, height: clientHeight });
  }

  /** The query matches one density, so each change needs a new one. */
  #watchDensity(): void {
    const changed = () => {
      this.measure();
      this.#watchDensity();
    };
    const options = { once: true, signal: this.#owner.signal };
    matchMedia(`(resolution: ${devicePixelRatio}dppx)`).addEventListener("change", changed, options);
  }

  #resize(size: Size): void {
    const owner = this.#owner;
    // A hidden editor keeps its layout and its place for when it shows again.
    if (size.width === 0 || size.height === 0 || !owner.isOpen()) return;
    this.restyle(size);
    const y = this.#initialScroll;
    if (y !== undefined) {
      this.#initialScroll = undefined;
      owner.services.onTxInPlaceActivate();
      if (y > 0) owner.send({ type: "scroll", y });
      owner.appeared();
    }
    // A resized canvas is blank, and this frame's animation callbacks are over.
    // The page hears in the next frame: a gutter that it resized now would make the resize observer loop.
    this.reporter.isStale = true;
    this.#paint();
    // The first screen does not wait for the scroll bar, which costs another layout.
    if (y === undefined || y > 0) this.scroller.show();
    this.requestFrame();
  }

  /** Takes the theme and the settings afresh, and perhaps a new size. */
  restyle(size?: Size): void {
    const { parts, settings, document: doc, mirror, services } = this.#owner;
    // Reading comes first: after a write, it would make the browser lay the page out again.
    const theme = readTheme(parts.probe);
    this.scroller.notePosition();
    if (size) this.screen.fit(size.width, size.height);
    // Pages have margins of their own.
    this.theme = settings.hasPages ? { ...theme, padding: NO_PADDING } : theme;
    const { left, top, right, bottom } = this.theme.padding;
    const { bounds } = this.screen;
    this.scroller.page = { width: bounds.right - left - right, height: bounds.bottom - top - bottom };
    const { name, size: points } = doc.documentFont;
    this.#font = `${Number(points) * settings.zoom}pt ${JSON.stringify(name)}, sans-serif`;
    mirror.setLook(this.#font, this.scroller.page.width, settings.wraps);
    this.caret.hasMoved = true;
    services.onTxPropertyBitsChange(GEOMETRY_AND_COLORS, GEOMETRY_AND_COLORS);
  }

  requestFrame(): void {
    if (!this.#owner.signal.aborted) this.#frame ||= requestAnimationFrame(this.#runFrame);
  }

  readonly #runFrame = (): void => {
    const owner = this.#owner;
    if (this.hasSize && owner.isOpen())
      this.reporter.report(this.scroller.position, () => owner.services.visibleRange());
    this.#frame = 0;
    if (!this.hasSize || !owner.isOpen()) return;
    if (this.reporter.isStale) this.requestFrame();
    this.#paint();
    this.scroller.show();
  };

  #paint(): void {
    const owner = this.#owner;
    if (!owner.isOpen()) return;
    this.screen.paint(owner.services);
    this.caret.paint(this.theme.caret);
    this.#showPlaceholder();
    for (const show of owner.overlays) show();
    if (this.caret.hasMoved || owner.mirror.stale) this.#afterFrame ||= window.setTimeout(this.#finishFrame);
  }

  #showPlaceholder(): void {
    const { parts, document: doc } = this.#owner;
    const isShown = isEmpty(doc);
    setShown(parts.placeholder, isShown);
    if (isShown) parts.placeholder.style.font = this.#font;
  }

  /** The work that needs the page's layout and that nobody sees. It waits until the frame is on its way. */
  readonly #finishFrame = (): void => {
    this.#afterFrame = 0;
    if (!this.#owner.isOpen()) return;
    const { parts, mirror } = this.#owner;
    const { x, y, height, visible } = this.caret;
    const { right, bottom } = this.screen.bounds;
    mirror.catchUp();
    const place = { x: clamp(x, 0, right - 1), y: clamp(y, 0, bottom - height) };
    if (this.caret.hasMoved) {
      this.caret.restart();
      parts.caret.style.height = `${Math.min(height, bottom)}px`;
      moveTo(parts.caret, place.x, place.y);
    }
    // The editor may itself be partly out of sight.
    if (this.followsCaret && visible) parts.caret.scrollIntoView({ block: "nearest", behavior: "instant" });
    this.caret.hasMoved = this.followsCaret = false;
    mirror.alignWith(place);
  };

  close(): void {
    this.#resizes.disconnect();
    cancelAnimationFrame(this.#frame);
    clearTimeout(this.#afterFrame);
    this.caret.stop();
    this.screen.release();
  }
}
