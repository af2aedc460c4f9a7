// Finding a story's markers by their key, and its bookmarks by their name.
import type { Segment } from "./segment.js";

/** The name of the bookmark that a marker opens in the Y.Doc; `""` for any other. */
export function bookmarkNameOf({ own: { values } }: Segment): string {
  const name = values.get("name");
  return values.get("kind") === "bookmark" && typeof name === "string" ? name : "";
}

export class MarkerIndex<Story> {
  readonly #byKey = new Map<string, Segment<Story>[]>();
  readonly #keysByName = new Map<string, Set<string>>();

  add(marker: Segment<Story>): void {
    this.#byKey.set(marker.key, [...this.withKey(marker.key), marker]);
    this.noteName(marker);
  }

  noteName(marker: Segment<Story>): void {
    const name = bookmarkNameOf(marker);
    if (name !== "") this.#keysByName.set(name, (this.#keysByName.get(name) ?? new Set<string>()).add(marker.key));
  }

  /** Deleted ones included. */
  withKey(key: string): readonly Segment<Story>[] {
    return this.#byKey.get(key) ?? [];
  }

  /** The keys of the bookmarks that have, or have had, a name. */
  keysNamed(name: string): Iterable<string> {
    return this.#keysByName.get(name) ?? [];
  }
}
