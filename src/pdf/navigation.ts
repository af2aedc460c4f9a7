// A PDF's links and its outline.
import type { PDFRef } from "pdf-lib";
import type { Rect } from "../index.js";
import type { Entries, Objects } from "./objects.js";
import type { Heading, Place, Places } from "./places.js";

/** Turns a box in a page's pixels into one in the PDF's points, counted from the page's bottom left. */
export type ToPoints = (place: Place) => Rect;

interface OutlineItem {
  readonly level: number;
  readonly ref: PDFRef;
  readonly entries: Entries;
  readonly children: OutlineItem[];
}

/** A reader would run these, where it opens any other link. */
const SCRIPT = /^(?:javascript|vbscript|data):/;

/** A link's target in the printable ASCII that a PDF asks for; `""` if it must not be followed. */
function uriOf(url: string): string {
  const uri = URL.canParse(url) ? new URL(url).href : url.replace(/\p{Cs}/gu, "");
  return SCRIPT.test(uri) ? "" : uri.replace(/[^!-~]+/gu, encodeURIComponent);
}

export class Navigation {
  readonly #objects: Objects;
  readonly #places: Places;
  readonly #pages: readonly PDFRef[];
  readonly #toPoints: ToPoints;

  constructor(objects: Objects, places: Places, pages: readonly PDFRef[], toPoints: ToPoints) {
    this.#objects = objects;
    this.#places = places;
    this.#pages = pages;
    this.#toPoints = toPoints;
  }

  /** Adds a link's annotation, unless it leads nowhere. */
  addLink(from: Place, url: string): PDFRef | undefined {
    const target = this.#targetOf(url);
    const { left, top, right, bottom } = this.#toPoints(from);
    const Rect = this.#objects.numbers(left, bottom, right, top);
    return target && this.#objects.add({ Type: "Annot", Subtype: "Link", Rect, Border: [0, 0, 0], ...target });
  }

  /** Adds the outline, unless there are no headings. */
  addOutline(headings: readonly Heading[]): PDFRef | undefined {
    if (headings.length === 0) return undefined;
    const { context } = this.#objects;
    const root: OutlineItem = { level: 0, ref: context.nextRef(), entries: { Type: "Outlines" }, children: [] };
    for (const { level, title, place } of headings) {
      let parent = root;
      for (let last = root.children.at(-1); last && last.level < level; last = last.children.at(-1)) parent = last;
      const entries = { Title: this.#objects.text(title), Dest: this.#destinationOf(place) };
      parent.children.push({ level, ref: context.nextRef(), entries, children: [] });
    }
    return this.#addItem(root, {});
  }

  #addItem({ level, ref, entries, children }: OutlineItem, neighbours: Entries): PDFRef {
    for (const [index, child] of children.entries())
      this.#addItem(child, { Parent: ref, Prev: children[index - 1]?.ref, Next: children[index + 1]?.ref });
    // Only the root is open.
    const Count = (level === 0 ? children.length : -children.length) || undefined;
    const family = { First: children[0]?.ref, Last: children.at(-1)?.ref, Count };
    return this.#objects.add({ ...entries, ...neighbours, ...family }, ref);
  }

  #targetOf(url: string): Entries | undefined {
    if (url.startsWith("#")) {
      const place = this.#places.ofBookmark(url.slice(1));
      return place ? { Dest: this.#destinationOf(place) } : undefined;
    }
    const uri = uriOf(url);
    return uri ? { A: { S: "URI", URI: this.#objects.raw(`(${uri.replace(/[()\\]/g, "\\$&")})`) } } : undefined;
  }

  #destinationOf(place: Place): Entries[string] {
    return [this.#pages[place.page], "XYZ", null, this.#toPoints(place).top, null];
  }
}
