// The places in a document that its links lead to. A heading has a name already; any other place needs an anchor.
import type { Link } from "mdast";
import type { Anchor } from "../../model/anchor.js";
import type { DocumentContent } from "../../model/document-content.js";
import { HeadingSlugs } from "../dialect.js";

export class LinkTargets {
  /** The bookmarks that links name, in lower case as Word compares them. */
  readonly #linked = new Set<string>();
  readonly #slugs = new HeadingSlugs();
  /** What each bookmark is called in the output. */
  readonly #names = new Map<string, string>();

  constructor({ fragment, stories }: DocumentContent) {
    for (const story of [{ fragment }, ...(stories?.values() ?? [])]) {
      for (const { link } of story.fragment.chars.formats) {
        if (link.startsWith("#")) this.#linked.add(link.slice(1).toLowerCase());
      }
    }
  }

  isLinked(anchor: Anchor): boolean {
    return anchor.kind === "bookmark" && this.#linked.has(anchor.name.toLowerCase());
  }

  /** Notes the next heading, and the bookmarks that start in it. */
  addHeading(text: string, bookmarks: readonly string[]): void {
    const slug = this.#slugs.next(text);
    for (const name of bookmarks) this.#names.set(name.toLowerCase(), slug);
  }

  addAnchor(name: string): void {
    this.#names.set(name.toLowerCase(), name);
  }

  /** Leads a link to its bookmark, once all have been met. */
  resolve(link: Link): void {
    // A browser passes over spaces round an address, but not once they are escaped.
    link.url = link.url.trim();
    const name = link.url.startsWith("#") ? this.#names.get(link.url.slice(1).toLowerCase()) : undefined;
    if (name !== undefined) link.url = `#${name}`;
  }
}
