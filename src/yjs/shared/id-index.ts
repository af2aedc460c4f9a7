// Finding a segment by a Yjs id. Each client's segments are sorted by clock, in pages, so that adding one moves few.
import { firstIndex } from "../../bisect.js";
import type { Segment } from "./segment.js";

const PAGE_SIZE = 256;

/** The index of the last of `count` sorted clocks that is at most `clock`; -1 if there is none. */
function lastAtOrBefore(count: number, clock: number, clockAt: (index: number) => number): number {
  return firstIndex(count, (index) => clockAt(index) > clock) - 1;
}

function pageIndex(pages: readonly Segment[][], clock: number): number {
  return Math.max(
    0,
    lastAtOrBefore(pages.length, clock, (i) => pages[i][0].clock),
  );
}

function indexInPage(page: readonly Segment[], clock: number): number {
  return lastAtOrBefore(page.length, clock, (i) => page[i].clock);
}

export class IdIndex<Story> {
  readonly #clients = new Map<number, Segment<Story>[][]>();

  /** The client's last segment that starts at or before `clock`. */
  floor(client: number, clock: number): Segment<Story> | undefined {
    const pages = this.#clients.get(client);
    const page = pages?.[pageIndex(pages, clock)];
    return page?.[indexInPage(page, clock)];
  }

  /** The segment that holds a unit. */
  find(client: number, clock: number): Segment<Story> | undefined {
    const segment = this.floor(client, clock);
    return segment && clock < segment.clock + segment.length ? segment : undefined;
  }

  add(segment: Segment<Story>): void {
    const pages = this.#clients.get(segment.client);
    if (!pages) {
      this.#clients.set(segment.client, [[segment]]);
      return;
    }
    const index = pageIndex(pages, segment.clock);
    const page = pages[index];
    page.splice(indexInPage(page, segment.clock) + 1, 0, segment);
    if (page.length > PAGE_SIZE) pages.splice(index + 1, 0, page.splice(PAGE_SIZE / 2));
  }

  /** Forgets a segment that is not its client's only one. */
  remove(segment: Segment<Story>): void {
    const pages = this.#clients.get(segment.client) as Segment<Story>[][];
    const index = pageIndex(pages, segment.clock);
    pages[index].splice(indexInPage(pages[index], segment.clock), 1);
    if (pages[index].length === 0) pages.splice(index, 1);
  }
}
