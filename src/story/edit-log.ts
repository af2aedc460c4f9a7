// Live positions. The story knows nothing of its spans, so holding or dropping millions costs an edit nothing:
// a span remembers how much of the log it has seen, and catches up when it is next read.
//
// The log is cut into pages. Finished series of edits pair up like the digits of a binary counter, and each pair is
// composed into one map. A series points only to what follows it, so an idle span keeps alive, and catches up
// through, a logarithmic number of maps.
import { TomError } from "../error.js";
import {
  composeMaps,
  EDITS_PER_MAP,
  LEFT,
  mapOfEdits,
  mapOfReplacements,
  mapPosition,
  type PositionMap,
  RIGHT,
} from "../wasm/position-map.js";
import { forEachReplacement, type StagedReplacements } from "../wasm/replacements.js";

/** Consecutive edits. */
interface Series {
  /** The series that this is half of, once the other half is finished. */
  whole: Series | null;
  /** If this is the first half, the map of the second. */
  rest: PositionMap | null;
}

/** A series of up to `EDITS_PER_MAP` edits, each as its start, its end and the length that it inserts. */
interface Page extends Series {
  readonly edits: number[];
}

function newSeries(): Series {
  return { whole: null, rest: null };
}

function newPage(): Page {
  return { whole: null, rest: null, edits: [] };
}

/** A finished series that is not yet half of another. */
interface Peak {
  readonly series: Series;
  readonly map: PositionMap;
  readonly pages: number;
}

/** Where a span stood, and how much of the log it had seen. */
type SpanState = readonly [start: number, end: number, page: Page, seen: number];

/** The log as it was when a transaction began. */
interface Checkpoint {
  readonly page: Page;
  readonly editCount: number;
  readonly peaks: readonly Peak[];
  /** The spans read since then, as they were before; null for one that is newer. */
  readonly spans: Map<LiveSpan, SpanState | null>;
}

const NO_PEAKS: readonly Peak[] = [];

/** Joins an edit to the last one, if that moves every position alike. Typing and deleting thus seldom add an entry. */
function extendLast(edits: number[], start: number, end: number, inserted: number): boolean {
  const last = edits.length - 3;
  const from = edits[last];
  const added = edits[last + 2];
  if (from === edits[last + 1] && start >= from && end <= from + added) edits[last + 2] += inserted - (end - start);
  else if (added + inserted === 0 && start <= from && end >= from) {
    edits[last] = start;
    edits[last + 1] += end - from;
  } else return false;
  return true;
}

/** The error of every member of a disposed document, and of a story that has left its document. */
export function released(): TomError {
  return new TomError("CO_E_RELEASED", "the document has been disposed, or this story is no longer in it");
}

/** The text edits of one story. */
export class EditLog {
  /** Changes whenever a span must catch up. */
  version = 0;
  closed = false;
  /** The unfinished page; null until there is a span, since nobody would read it. */
  page: Page | null = null;
  /** Whether the page's last edit must stay as it is, because a span has applied it or there is none. */
  isLastSeen = true;
  /** Oldest first. */
  peaks = NO_PEAKS;
  /** That of the innermost transaction which may yet be taken back. */
  checkpoint: Checkpoint | null = null;

  /** Notes that `[start, end)` has been replaced by `inserted` units. Amortised logarithmic time. */
  add(start: number, end: number, inserted: number): void {
    const { page } = this;
    if (page === null) return;
    this.version++;
    if (!this.isLastSeen && extendLast(page.edits, start, end, inserted)) return;
    this.isLastSeen = false;
    if (page.edits.push(start, end, inserted) === EDITS_PER_MAP * 3) this.#turn(page);
  }

  /** `add` for each replacement. Many become one map at once. */
  addAll(staged: StagedReplacements): void {
    if (this.page === null) return;
    if (staged.count < EDITS_PER_MAP / 2) {
      forEachReplacement(staged.replacements, (start, end, { length }) => this.add(start, end, length));
      return;
    }
    this.version++;
    this.#turn(this.page);
    this.#addPeak(newSeries(), mapOfReplacements(staged));
  }

  /** Makes every span fail from now on, or work again. */
  setClosed(closed: boolean): void {
    this.closed = closed;
    this.version++;
  }

  /**
   * Starts noting what is needed to put every span back. Returns the function that ends that. Told to go back, which
   * is for when the text is as it was again, it forgets the edits since, and returns the spans to where they were.
   */
  mark(): (goesBack: boolean) => void {
    this.page ??= newPage();
    const { page, peaks, checkpoint: outer } = this;
    const checkpoint: Checkpoint = { page, editCount: page.edits.length, peaks, spans: new Map() };
    this.checkpoint = checkpoint;
    this.isLastSeen = true;
    this.version++;
    return (goesBack) => {
      if (goesBack) this.#goBack(checkpoint);
      this.checkpoint = outer;
      for (const [span, state] of outer ? checkpoint.spans : []) {
        if (!outer?.spans.has(span)) outer?.spans.set(span, state);
      }
    };
  }

  #goBack({ page, editCount, peaks, spans }: Checkpoint): void {
    // A newer span has no earlier place, so it follows the edits that took the changes back.
    if (!this.closed) for (const [span, state] of spans) if (!state) span.sync();
    for (const series of [page, ...peaks.map((peak) => peak.series)]) series.whole = series.rest = null;
    page.edits.length = editCount;
    this.page = page;
    this.peaks = peaks;
    this.isLastSeen = true;
    this.version++;
    for (const [span, state] of spans) span.restore(state ?? [span.start, span.end, page, editCount]);
  }

  #turn(page: Page): void {
    this.#addPeak(page, mapOfEdits(page.edits));
    this.page = newPage();
    this.isLastSeen = true;
  }

  #addPeak(series: Series, seriesMap: PositionMap): void {
    const peaks = [...this.peaks];
    let peak: Peak = { series, map: seriesMap, pages: 1 };
    for (let first = peaks.at(-1); first && first.pages <= peak.pages; first = peaks.at(-1)) {
      // No span comes from before the oldest peak, so its map is never read.
      const map = peaks.length > 1 ? composeMaps(first.map, peak.map) : first.map;
      // With the memory full the series stay apart for now, which only makes catching up slower.
      if (!map) break;
      peaks.pop();
      const whole = newSeries();
      first.series.whole = whole;
      first.series.rest = peak.map;
      peak.series.whole = whole;
      peak = { series: whole, map, pages: first.pages + peak.pages };
    }
    peaks.push(peak);
    this.peaks = peaks;
  }
}

/**
 * A span that follows its text. Text inserted at either edge stays outside it, and an empty one stays in front.
 * Call `sync` before reading `start` and `end`.
 */
export class LiveSpan {
  start: number;
  end: number;
  private readonly log: EditLog;
  private version: number;
  private page: Page;
  private seen: number;

  constructor(log: EditLog, start: number, end: number) {
    log.page ??= newPage();
    this.start = start;
    this.end = end;
    this.log = log;
    this.version = log.version;
    this.page = log.page;
    this.seen = log.page.edits.length;
    log.isLastSeen = true;
    log.checkpoint?.spans.set(this, null);
  }

  /** Applies the edits made since the last call. Throws `CO_E_RELEASED` once the story is disposed. */
  sync(): this {
    if (this.version !== this.log.version) this.catchUp();
    return this;
  }

  /** A span of `[start, end)` as the text was when this one was last synced. */
  fork(start: number, end: number): LiveSpan {
    const span = new LiveSpan(this.log, start, end);
    span.restore([start, end, this.page, this.seen]);
    span.version = this.version;
    return span;
  }

  /** For the log, when it goes back to a checkpoint. */
  restore(state: SpanState): void {
    [this.start, this.end, this.page, this.seen] = state;
  }

  private catchUp(): void {
    const log = this.log;
    if (log.closed) throw released();
    const page = log.page as Page;
    const noted = log.checkpoint?.spans;
    if (noted && !noted.has(this)) noted.set(this, [this.start, this.end, this.page, this.seen]);
    this.replay(this.page.edits, this.seen);
    if (this.page !== page) {
      let series: Series = this.page;
      for (; series.whole; series = series.whole) if (series.rest) this.follow(series.rest);
      let isLater = false;
      for (const peak of log.peaks) {
        if (isLater) this.follow(peak.map);
        isLater ||= peak.series === series;
      }
      this.replay(page.edits, 0);
    }
    this.version = log.version;
    this.page = page;
    this.seen = page.edits.length;
    log.isLastSeen = true;
  }

  private follow(map: PositionMap): void {
    // Once a span is empty its start would overtake its end, which is the one to keep.
    this.end = mapPosition(map, this.end, LEFT);
    this.start = Math.min(this.end, mapPosition(map, this.start, RIGHT));
  }

  private replay(edits: readonly number[], first: number): void {
    let { start, end } = this;
    for (let i = first; i < edits.length; i += 3) {
      const from = edits[i];
      if (end <= from) continue;
      const to = edits[i + 1];
      const shift = edits[i + 2] - (to - from);
      end = end < to ? from : end + shift;
      if (start >= to) start += shift;
      else if (start > from) start = from;
    }
    this.start = start;
    this.end = end;
  }
}
