import { invalidArgument } from "../../arguments.js";
import { TomError } from "../../error.js";
import { createLayout } from "../../layout/layout.js";
import { type Measurer, measurerFor } from "../../layout/measurer.js";
import type { Layout, LayoutOptions } from "../../layout/types.js";
import { LiveSpan } from "../../story/edit-log.js";
import type { Story } from "../../story/story.js";
import type { Rect } from "../../tom/state/display.js";
import { type Weak, weak } from "../../weak.js";
import type { CanvasContext } from "../host/options.js";
import type { Settings } from "../host/settings.js";
import { privateContext } from "../paint/platform.js";
import type { Context } from "../paint/surface.js";
import { MeasuredObjects } from "./measured-objects.js";
import { createPagedLayout, PageView } from "./paged/page-view.js";
import { PagedLayout } from "./paged/paged-layout.js";
import { ShownFormats } from "./shown-formats.js";
import { HOME, type Scroll, View, viewportOf } from "./view.js";

/** Each purpose has a layout of its own, so that none disturbs another. */
export type Purpose = "main" | "preview" | "measuring";

export type Layouts = Map<Purpose, { readonly layout: Layout; readonly measurer: Measurer }>;

/** The main view of a control that has been neither activated nor drawn. */
const UNBOUNDED: Rect = { left: 0, top: 0, right: 1e7, bottom: 0 };

export function toContext(context: CanvasContext | undefined, name: string): Context {
  if (typeof context?.measureText === "function") return context as Context;
  throw invalidArgument(name, "a 2D canvas context", context);
}

/** A control's layouts and its scroll position. The main view is the live one, or else the last one drawn. */
export class Views {
  readonly layouts: Layouts = new Map();
  readonly shownFormats: ShownFormats;
  /** Counts the times that the scroll position was set. */
  moves = 0;
  readonly #story: Story;
  readonly #editedStory: () => Story;
  readonly #objects: MeasuredObjects;
  readonly #settings: Settings;
  #client: Rect | null = null;
  #main: View | null = null;
  #mainGeneration = 0;
  #scroll = HOME;
  /** Carries the anchor's cp through edits. */
  #anchor: LiveSpan | null = null;
  /** The last context drawn on, for a platform with no canvas of its own. */
  #lastDevice: Weak<Context> | undefined;
  /** Each measurer's generation when this control first used it, or last heard that its fonts had changed. */
  readonly #fontGenerations = new WeakMap<Measurer, number>();

  constructor(story: Story, settings: Settings, editedStory: () => Story) {
    this.#editedStory = editedStory;
    this.#story = story;
    this.#objects = new MeasuredObjects(story);
    this.#settings = settings;
    this.shownFormats = new ShownFormats(story, settings);
  }

  /** The main view's client rectangle. */
  get client(): Rect | null {
    return this.#client;
  }

  set client(client: Rect | null) {
    this.#client = client;
    this.forgetMain();
  }

  /** Whether there is anything to measure with, when a call brings no context. */
  get canMeasure(): boolean {
    return Boolean(this.#settings.host.txGetDC || privateContext() || this.#lastDevice?.deref());
  }

  get scroll(): Scroll {
    const { x, anchor } = this.#scroll;
    return { x, anchor: anchor && this.#anchor && { ...anchor, cp: this.#anchor.sync().start } };
  }

  set scroll(scroll: Scroll) {
    this.#keep(scroll);
    this.moves++;
    this.forgetMain();
  }

  forgetMain(): void {
    this.#main = null;
  }

  /** Whether the main view may be measured with `device`. */
  suitsMain(device: Context): boolean {
    const main = this.layouts.get("main");
    return !main || main.measurer === measurerFor(device);
  }

  /** Runs `use` with the measurer of `device`, or of the host's context, or of our own. */
  measure<Result>(device: Context | undefined, use: (measurer: Measurer) => Result): Result {
    const { host } = this.#settings;
    const lent = device ? undefined : host.txGetDC?.();
    try {
      const context =
        device ?? (lent ? toContext(lent, "the host's context") : privateContext() || this.#lastDevice?.deref());
      if (!context) {
        throw new TomError(
          "E_FAIL",
          "nothing can measure text: pass a context, supply txGetDC, or install @napi-rs/canvas",
        );
      }
      if (device && this.#lastDevice?.deref() !== device) this.#lastDevice = weak(device);
      const measurer = measurerFor(context);
      if (!this.#fontGenerations.has(measurer)) this.#fontGenerations.set(measurer, measurer.generation);
      return measurer.using(context, () => use(measurer));
    } finally {
      if (lent) host.txReleaseDC?.(lent);
    }
  }

  /** Whether the fonts of a device have changed since this was last asked, whichever control was first to notice. */
  haveFontsChanged(device?: Context): boolean {
    return this.measure(device, (measurer) => {
      const known = this.#fontGenerations.get(measurer);
      measurer.checkFonts();
      this.#fontGenerations.set(measurer, measurer.generation);
      return known !== measurer.generation;
    });
  }

  /** The formats to show, with custom objects at their sizes. */
  formatsFor(measurer: Measurer): LayoutOptions["shownFormats"] {
    return this.#objects.over(this.shownFormats.current, measurer);
  }

  /** The layout for a purpose: the last one, if only its width differs. */
  layoutFor(purpose: Purpose, measurer: Measurer, width: number, wrap = this.#settings.look.wrap): Layout {
    const { singleLine, password } = this.#settings.look;
    const hasPages = this.#settings.look.hasPages && purpose !== "measuring";
    const options: LayoutOptions = {
      width,
      wrap,
      singleLine,
      password: password || undefined,
      shownFormats: this.formatsFor(measurer),
    };
    const kept = this.layouts.get(purpose);
    const keys = ["wrap", "singleLine", "password", "shownFormats"] as const;
    const isSameKind = kept?.measurer === measurer && kept.layout instanceof PagedLayout === hasPages;
    if (isSameKind && keys.every((key) => kept.layout.options[key] === options[key])) {
      if (kept.layout.options.width !== width) kept.layout.setWidth(width);
      return kept.layout;
    }
    const layout = (hasPages ? createPagedLayout : createLayout)(this.#story, measurer, options);
    this.layouts.set(purpose, { layout, measurer });
    kept?.layout.dispose();
    return layout;
  }

  /** Runs `use` on the main view, for the story that is being edited. */
  main<Result>(use: (view: View) => Result, device?: Context): Result {
    this.#story.checkAlive();
    return this.measure(device, (measurer) => use(this.mainView(measurer)));
  }

  /** Runs `use` on the main view, for any story that it shows. */
  inStory<Result>(story: Story, use: (view: View) => Result): Result {
    this.#story.checkAlive();
    return this.measure(undefined, (measurer) => use(this.#bodyView(measurer).of(story)));
  }

  mainView(measurer: Measurer): View {
    const story = this.#editedStory();
    return this.#bodyView(measurer).of(story);
  }

  #bodyView(measurer: Measurer): View {
    const kept = this.#main;
    const isGood = kept?.port.look === this.#settings.look && this.layouts.get("main")?.measurer === measurer;
    if (isGood && this.#mainGeneration === measurer.generation) return kept;
    this.#main = this.viewOf("main", measurer, this.#client ?? UNBOUNDED);
    this.#mainGeneration = measurer.generation;
    // When text goes, the position may be past the end; it must not spring back as text returns.
    if (this.#scroll !== HOME) this.#keep(this.#main.scroll);
    return this.#main;
  }

  viewOf(purpose: Purpose, measurer: Measurer, client: Rect): View {
    const port = viewportOf(client, this.#settings.look);
    const layout = this.layoutFor(purpose, measurer, port.width);
    if (layout instanceof PagedLayout) return new PageView(layout, port, this.scroll);
    return new View(this.#story, layout, port, this.scroll);
  }

  #keep(scroll: Scroll): void {
    const cp = scroll.anchor?.cp;
    this.#scroll = cp === undefined && scroll.x <= 0 ? HOME : scroll;
    this.#anchor = cp === undefined ? null : new LiveSpan(this.#story.log, cp, cp);
  }
}
