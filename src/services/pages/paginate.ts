// A document in pages: all at once, or as they are asked for.

import { invalidArgument, toBounded } from "../../arguments.js";
import { TomError } from "../../error.js";
import { LivePagination } from "../../layout/paged/live-pagination.js";
import { Pagination } from "../../layout/paged/pagination.js";
import type { PageSetup } from "../../layout/paged/sections.js";
import { rememberPages } from "../../tom/navigation/page-starts.js";
import { finalizer, type Weak, weak } from "../../weak.js";
import { intersection, isEmpty, toFinite, toObject, toRect } from "../host/geometry.js";
import type { DrawOptions, Page, PageLayout, PageOptions, PaperOptions, Size } from "../host/options.js";
import { type Context, paintOn } from "../paint/surface.js";
import type { Control } from "../view/control.js";
import type { Drawer } from "../view/drawer.js";
import { toContext } from "../view/views.js";
import { type PageSource, pageOf } from "./page.js";

/** The live pages that `txDraw` prints from. */
const printing = new WeakMap<Control, { readonly inputs: readonly unknown[]; readonly layout: PageLayout }>();
const abandoned = finalizer<Weak<LivePagination>>((pagination) => pagination.deref()?.dispose());

function toSize(size: Partial<Size>): Size {
  const [width, height] = (["width", "height"] as const).map((side) => {
    const length = toFinite(size[side] as number, side);
    if (length > 0) return length;
    throw invalidArgument(side, "above 0", length);
  });
  return { width, height };
}

function setupOf(options: PageOptions): PageSetup {
  const { width, height, paper, margins } = options;
  if (width !== undefined || height !== undefined) {
    return { paper: toSize(options), margins: { left: 0, top: 0, right: 0, bottom: 0 }, isBare: true };
  }
  const margin = (side: "left" | "top" | "right" | "bottom") => {
    const length = toFinite(toObject(margins as NonNullable<typeof margins>, "margins")[side], side);
    if (length >= 0) return length;
    throw invalidArgument(side, "0 or more", length);
  };
  return {
    paper: paper == null ? undefined : toSize(toObject(paper, "paper")),
    margins:
      margins == null
        ? undefined
        : { left: margin("left"), top: margin("top"), right: margin("right"), bottom: margin("bottom") },
  };
}

function sourceOf<Kind extends Pagination>(
  Class: new (...parts: ConstructorParameters<typeof Pagination>) => Kind,
  control: Control,
  drawer: Drawer,
  device: Context | undefined,
  setup: PageSetup,
): PageSource & { readonly pagination: Kind } {
  const { views, settings } = control.presenter;
  const shown = { password: settings.look.password || undefined };
  const pagination = views.measure(
    device,
    (measurer) =>
      new Class(control.state.main.story, setup.isBare ? measurer : measurer.paper, setup, {
        ...shown,
        shownFormats: views.formatsFor(measurer),
      }),
  );
  const use = <Result>(job: () => Result) => {
    control.checkAlive();
    return views.measure(device, job);
  };
  return { pagination, drawer, use };
}

export function paginate(control: Control, drawer: Drawer, device: Context | undefined, options: PageOptions): Page[] {
  const setup = setupOf(options);
  const { onProgress } = options;
  if (onProgress != null && typeof onProgress !== "function")
    throw invalidArgument("onProgress", "a function", onProgress);
  const source = sourceOf(Pagination, control, drawer, device, setup);
  const { pagination } = source;
  const { story } = pagination;
  const { revision } = story;
  return source.use(() => {
    for (let index = 0; onProgress && pagination.has(index); index++) {
      onProgress(pagination.summaryOf(index).end / story.length);
      control.checkAlive();
      if (story.revision !== revision) throw new TomError("E_FAIL", "onProgress changed the document");
    }
    const summaries = Array.from({ length: pagination.complete() }, (_, index) => pagination.summaryOf(index));
    rememberPages(story, summaries);
    return summaries.map((_, index) => pageOf(source, index));
  });
}

export function pageLayoutOf(
  control: Control,
  drawer: Drawer,
  device: Context | undefined,
  options: PaperOptions,
): PageLayout {
  const source = sourceOf(LivePagination, control, drawer, device, setupOf(options));
  const { pagination } = source;
  const ask = <Result>(question: () => Result) =>
    source.use(() => {
      pagination.catchUp();
      return question();
    });
  const live = { ...source, use: ask };
  abandoned.register(ask, weak(pagination));
  return {
    get pageCount() {
      return ask(() => pagination.complete());
    },
    get estimatedPageCount() {
      return ask(() => pagination.estimatedCount);
    },
    pageAt(index) {
      const wanted = toBounded(index, "index", 0, 2 ** 31 - 1);
      return ask(() => (pagination.has(wanted) ? pageOf(live, wanted) : null));
    },
    indexAt: (cp) => ask(() => pagination.indexOf(toBounded(cp, "cp", 0, pagination.story.length))),
  };
}

/** `txDraw` of one page, as large as fits its bounds. */
export function printPage(control: Control, drawer: Drawer, device: Context | undefined, options: DrawOptions): void {
  const context = toContext(options.context, "context");
  const { views, settings } = control.presenter;
  const inputs = views.measure(device, (measurer) => [measurer, views.formatsFor(measurer), settings.look.password]);
  let kept = printing.get(control);
  if (!kept?.inputs.every((input, at) => input === inputs[at]))
    kept = { inputs, layout: pageLayoutOf(control, drawer, device, {}) };
  printing.set(control, kept);
  const page = kept.layout.pageAt(toBounded(options.page as number, "page", 1, kept.layout.pageCount) - 1) as Page;
  const paper = { left: 0, top: 0, right: page.width, bottom: page.height };
  const bounds = options.bounds == null ? paper : toRect(options.bounds, "bounds");
  let area = bounds;
  for (const name of ["update", "clip"] as const)
    if (options[name] != null) area = intersection(area, toRect(options[name], name));
  if (isEmpty(area)) return;
  paintOn(context, (surface) => {
    surface.clip(bounds, area);
    const zoom = Math.min((bounds.right - bounds.left) / page.width, (bounds.bottom - bounds.top) / page.height);
    surface.place(bounds.left, bounds.top, zoom);
    page.draw(context);
  });
}
