// Pages that follow the edits of a document.
import { tomEvenPagesHeaderStory, tomFirstPageFooterStory } from "../../constants.js";
import type { Story, StoryChange } from "../../story/story.js";
import { StaleLabels } from "../stale-labels.js";
import { Pagination } from "./pagination.js";

export class LivePagination extends Pagination {
  protected override isRedrawn = true;
  readonly #labels = new StaleLabels(this.story, this.notes);
  /** What stops the observing of each story. */
  readonly #observed = new Map([[this.story, this.story.observe((change) => this.#follow(change))]]);
  #structure = this.story.document.structureVersion;
  #generation = this.measurer.generation;
  #paragraphs = 0;
  #needsReset = true;
  #hasNewMargins = false;

  /** Takes in what has happened since the last question. Every question starts with it. */
  catchUp(): void {
    const { structureVersion } = this.story.document;
    const { generation } = this.measurer;
    this.#needsReset ||= structureVersion !== this.#structure || generation !== this.#generation;
    if (!this.#needsReset) {
      const stale = this.#labels.take();
      if (stale && stale.end > stale.start) this.#invalidateSpan(stale.start, stale.end);
      this.#needsReset = this.#hasNewMargins && !this.keepsSpaces();
    }
    this.#hasNewMargins = false;
    if (!this.#needsReset) return;
    [this.#structure, this.#generation, this.#needsReset] = [structureVersion, generation, false];
    this.#paragraphs = this.#countParagraphs();
    this.#labels.reset();
    this.#labels.hasItems = true;
    this.reset();
  }

  dispose(): void {
    for (const stop of this.#observed.values()) stop();
    this.#observed.clear();
  }

  protected override willRead(story: Story): void {
    if (this.#observed.has(story)) return;
    const stop = story.observe(({ kind }) => {
      if (kind === "overlay") return;
      this.#hasNewMargins ||= story.type >= tomEvenPagesHeaderStory && story.type <= tomFirstPageFooterStory;
      for (const [index, { stories }] of this.records.entries()) if (stories.includes(story)) this.invalidate(index);
    });
    this.#observed.set(story, stop);
  }

  #countParagraphs(): number {
    const { text } = this.story;
    return text.paragraphIndex(text.length - 1, true);
  }

  #invalidateSpan(start: number, end: number): void {
    const { records } = this;
    for (let index = 0; index < records.length; index++) {
      if (records[index].reach >= start && records[index].from <= end) this.invalidate(index);
    }
  }

  #follow(change: StoryChange): void {
    const { kind, start, removed, inserted } = change;
    this.#needsReset ||= kind === "reset";
    if (kind === "overlay" || this.#needsReset) return;
    const before = this.#paragraphs;
    this.#paragraphs = this.#countParagraphs();
    this.#labels.follow(change, kind === "text" && (removed === 0 || inserted === 0) && before === this.#paragraphs);
    // The neighbours count too: a row or a bordered paragraph depends on the ones beside it.
    const end = start + removed + 1;
    this.#invalidateSpan(start - 1, end);
    const longer = inserted - removed;
    if (longer === 0) return;
    this.dropBodiesAfter(start);
    for (const record of this.records) {
      if (record.from <= end) continue;
      record.shift += longer;
      record.cp += longer;
      record.from += longer;
      record.reach += longer;
    }
  }
}
