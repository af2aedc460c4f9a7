// Writing one call's edits to the Y.Doc.
import { OBJECT_TEXT } from "../../model/characters.js";
import type { DocumentModel } from "../../story/document-model.js";
import { storiesOwnedBy } from "../../story/ownership.js";
import { markedLength } from "../../story/paragraph-seams.js";
import type { Story } from "../../story/story.js";
import { encodeData, sameData } from "../../story/transactions/json.js";
import { type Entries, entriesOf } from "../shared/entries.js";
import { STORY_PREFIX, type StoryRecord } from "../shared/form.js";
import { Properties } from "../shared/properties.js";
import type { SharedSegment, SharedStory } from "../shared/shared-story.js";
import type { Edit } from "./edit-recorder.js";
import { FormatChanges } from "./format-changes.js";
import { StoryEdits, type TouchedSpan } from "./story-edits.js";
import type { Writer } from "./writer.js";

/** Whether an input method is composing, and if so, whether the call is that input method's. */
export type Composing = "no" | "thisCall" | "elsewhere";

/** Replaces the units that have become objects, or other kinds of object, or have ceased to be. */
function replaceChangedObjects(edits: StoryEdits, { start, end }: TouchedSpan): void {
  const { shared } = edits;
  const { chars } = shared.live as Story;
  for (let cp = start; cp < end; ) {
    const { data, source, width } = shared.tree.at(cp);
    const { object } = chars.at(cp);
    const next = object ? cp + 1 : Math.min(chars.runEnd, cp - shared.tree.offset + width);
    if (source === "sent" && object?.kind !== data?.kind) {
      const segment = shared.firstIn(cp, next);
      edits.replace(segment, segment.text);
    }
    cp = next;
  }
}

/** Cuts the first object out of new text. Returns the segment that now starts where that text did. */
function withObjectApart(segment: SharedSegment, formats: FormatChanges): SharedSegment {
  const { story: shared, text } = segment;
  const { chars } = shared.live as Story;
  let offset = text.indexOf(OBJECT_TEXT);
  const start = offset < 0 ? 0 : shared.tree.positionOf(segment);
  while (offset >= 0 && !chars.at(start + offset).object) offset = text.indexOf(OBJECT_TEXT, offset + 1);
  if (offset > 0 || (offset === 0 && text.length > 1)) shared.split(segment, offset || 1);
  const object = offset === 0 && chars.at(start).object;
  if (!object) return segment;
  const unit = shared.add(segment, "object", "new", OBJECT_TEXT);
  shared.drop(segment);
  shared.show(unit, true);
  segment.source = "sent";
  unit.own = new Properties(new Map(Object.entries(formats.takeData(unit, object))));
  return unit;
}

class Sender {
  readonly #writer: Writer;
  readonly #document: DocumentModel<Story>;
  readonly #composing: Composing;
  readonly #stories = new Map<SharedStory, StoryEdits>();
  #changesStories = false;
  #changesEntries = false;

  constructor(writer: Writer, document: DocumentModel<Story>, composing: Composing) {
    this.#writer = writer;
    this.#document = document;
    this.#composing = composing;
  }

  take(edit: Edit): void {
    if (edit.kind === "splice") this.#editsOf(edit.story).splice(edit);
    else if (edit.kind === "overwrite") this.#editsOf(edit.story).overwrite(edit);
    else if (edit.kind === "addAnchor") this.#editsOf(edit.story).addAnchor(edit);
    else if ("startRank" in edit) this.#editsOf(edit.story).changeAnchor(edit);
    else if ("start" in edit) this.#editsOf(edit.story).touch(edit.start, edit.end, edit.kind === "paras");
    else if (edit.kind === "definitions") this.#changesEntries = true;
    else {
      const { replica } = this.#writer;
      this.#changesStories = true;
      if (edit.kind === "fill") {
        if (edit.story !== this.#document.main) replica.attach(this.#writer.addStory(), edit.story);
        this.#editsOf(edit.story).fill(edit);
      } else if (edit.kind === "removeStory") this.#empty(edit.story);
      else if (edit.kind === "load") {
        this.#changesEntries = true;
        for (const story of replica.liveStories.keys()) this.#empty(story);
      }
    }
  }

  /** Has a story's drafts sent, since their input method has left them standing. */
  takeDrafts(story: Story): void {
    const edits = this.#editsOf(story);
    for (const draft of edits.shared.drafts) edits.adopt(draft);
    edits.shared.drafts.clear();
  }

  finish(entries: Entries): void {
    // A story's record goes before its owner, so that no peer ever finds the owner without it.
    if (this.#changesStories) this.#writeStoryRecords();
    let changesOwners = false;
    for (const edits of this.#stories.values()) changesOwners = this.#finishStory(edits) || changesOwners;
    changesOwners ||= this.#writer.changes.some((change) => change.kind === "deleted" && this.#wasOwner(change));
    if (changesOwners && !this.#changesStories) this.#writeStoryRecords();
    if (this.#changesEntries) this.#writeEntries(entries);
  }

  #wasOwner({ client, clock }: { client: number; clock: number }): boolean {
    const { owners, ids } = this.#writer.replica;
    return owners.size > 0 && owners.has(ids.find(client, clock) as SharedSegment);
  }

  #editsOf(story: Story): StoryEdits {
    const shared = this.#writer.replica.liveStories.get(story) as SharedStory;
    let edits = this.#stories.get(shared);
    if (!edits) {
      edits = new StoryEdits(this.#writer, shared);
      this.#stories.set(shared, edits);
      if (shared.mended.size > 0 && this.#composing !== "thisCall") edits.adoptMending();
    }
    return edits;
  }

  /** Deletes a story's content, and all of any but the main one. */
  #empty(story: Story): void {
    const edits = this.#editsOf(story);
    edits.clear();
    if (story === this.#document.main) return;
    this.#stories.delete(edits.shared);
    this.#writer.replica.detach(edits.shared);
    this.#writer.setEntry(STORY_PREFIX + edits.shared.key, undefined);
  }

  /** True if a story may have got another owner. */
  #finishStory(edits: StoryEdits): boolean {
    const formats = new FormatChanges(this.#writer, edits.shared);
    const spans = edits.touchedSpans();
    for (const span of spans) replaceChangedObjects(edits, span);
    for (const segment of edits.added) if (segment.source === "new") this.#sendRun(segment, formats);
    for (const opening of edits.changedAnchors) if (opening.anchor) formats.writeData(opening, opening.anchor.data);
    for (const { start, end, touchesMarks } of spans) {
      formats.writeChars(start, end);
      if (touchesMarks) formats.writeMarks(start, end);
    }
    formats.writeRows(edits.removesCells);
    return formats.changesOwners;
  }

  /** Sends all the new segments next to this one, in order, so that no other writer's can come between them. */
  #sendRun(member: SharedSegment, formats: FormatChanges): void {
    const { story: shared } = member;
    let next: SharedSegment | null = member;
    while (next.previous?.source === "new") next = next.previous;
    while (next?.source === "new") {
      const segment: SharedSegment = next.kind === "text" && !next.isDeleted ? withObjectApart(next, formats) : next;
      const { anchor, partner } = segment;
      next = segment.next;
      if (segment.isDeleted) {
        segment.source = "sent";
        shared.drop(segment);
      } else if (this.#composing === "thisCall" && segment.kind === "text" && markedLength(segment.text) === 0) {
        segment.source = "draft";
        shared.drafts.add(segment);
      } else {
        if (anchor && partner) segment.key = partner.key ||= this.#writer.newKey();
        if (anchor && segment.kind === "opening") {
          segment.own = new Properties(new Map(Object.entries(formats.takeData(segment, anchor.data))));
        }
        // A cell that was a repair is no part of the edit, and others may come to write in it.
        this.#writer.send(segment, segment.isMarker || segment.key === "");
        shared.join(segment);
      }
    }
  }

  #writeStoryRecords(): void {
    const { replica } = this.#writer;
    const owned = new Set(this.#document.allStories().flatMap(storiesOwnedBy));
    for (const [{ type, index }, { key }] of replica.liveStories) {
      const record: StoryRecord = { type, index, isOwned: owned.has(index) };
      if (index > 0) this.#writer.setEntry(STORY_PREFIX + key, JSON.stringify(record));
    }
  }

  #writeEntries({ values }: Entries): void {
    const wanted = entriesOf(this.#document);
    for (const key of new Set([...values.keys(), ...wanted.keys()])) {
      const value = wanted.get(key);
      if (sameData(value, values.get(key))) continue;
      this.#writer.setEntry(key, JSON.stringify(encodeData(value)));
      if (value === undefined) values.delete(key);
      else values.set(key, value);
    }
  }
}

/** Writes a call's edits. The document is as they left it, and the replica as it was before them. */
export function send(
  writer: Writer,
  document: DocumentModel<Story>,
  entries: Entries,
  edits: readonly Edit[],
  composing: Composing,
  drafted: Iterable<Story>,
): void {
  const sender = new Sender(writer, document, composing);
  if (composing === "no") for (const story of drafted) sender.takeDrafts(story);
  for (const edit of edits) sender.take(edit);
  sender.finish(entries);
}
