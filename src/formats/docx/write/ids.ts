// Ids that stay unique when text is split or copied.
import type { XmlNode } from "../xml/node.js";

const MAX_ID = 2 ** 31 - 1;
/** An id in kept markup, but for one that refers to a note or a comment. */
const ANNOTATION_ID = /(<w:(?!footnote|endnote|comment)\w+(?: [\w:]+="[^"]*")*? w:id=")([^"]*)/g;
const REFERENCE = /<w:(footnote|endnote|comment)Reference [^<>]*?w:id="([^"]*)/g;

/** Whether `Ids.unique` may change some markup. */
export function hasIds(xml: string): boolean {
  return xml.includes('id="');
}

export class IdPool {
  readonly #taken = new Set<number>();
  #next: number;

  constructor(first: number) {
    this.#next = first;
  }

  reserve(id: string | number | undefined): void {
    this.#taken.add(Number(id));
  }

  fresh(): number {
    while (this.#taken.has(this.#next)) this.#next++;
    this.#taken.add(this.#next);
    return this.#next;
  }

  /** `wanted` if it is free, and otherwise a fresh id. */
  claim(wanted: string | number): number {
    const id = Number(wanted);
    if (!Number.isInteger(id) || Math.abs(id) > MAX_ID || this.#taken.has(id)) return this.fresh();
    this.#taken.add(id);
    return id;
  }
}

export class Ids {
  /** Of bookmarks, comments and tracked changes. */
  readonly annotations = new IdPool(0);
  readonly drawings = new IdPool(1);
  readonly controls = new IdPool(1);
  /** The notes and comments that kept markup refers to, such as that of an equation, by kind and id. */
  readonly referenced = new Set<string>();

  /** Reserves the ids of the elements of a part that is copied. */
  reserve(identified: readonly XmlNode[]): void {
    for (const { name, attributes } of identified) {
      if (name === "commentReference") this.referenced.add(`comment ${attributes.id}`);
      if (name === "id") this.controls.reserve(attributes.val);
      else if (name === "wp:docPr") this.drawings.reserve(attributes.id);
      else this.annotations.reserve(attributes.id ?? attributes["w:id"]);
    }
  }

  /** Kept markup with ids that nothing else has. */
  unique(xml: string): string {
    if (!hasIds(xml)) return xml;
    let unique = xml;
    if (unique.includes(' w:id="')) {
      for (const [, kind, id] of xml.matchAll(REFERENCE)) this.referenced.add(`${kind} ${id}`);
      const fresh = new Map<string, number>();
      unique = unique.replace(ANNOTATION_ID, (_, start: string, id: string) => {
        // The two ends of a range share an id.
        const isEnd = /^<w:\w+End /.test(start);
        const next = (isEnd ? fresh.get(id) : undefined) ?? this.annotations.fresh();
        fresh.set(id, next);
        return start + next;
      });
    }
    if (!unique.includes("<wp:docPr ")) return unique;
    return unique.replace(/(<wp:docPr (?:[^<>]*? )?id=")([^"]*)/g, (_, start, id) => start + this.drawings.claim(id));
  }
}
