// Which shared stories are in the document, under which indexes, and who owns each.
import type { Anchor } from "../../model/anchor.js";
import type { InlineObject } from "../../model/inline-object.js";
import type { DocumentModel } from "../../story/document-model.js";
import { Story } from "../../story/story.js";
import { sameData } from "../../story/transactions/json.js";
import { isRecord } from "../../story/transactions/shapes.js";
import { fitsIndex } from "../../story/transactions/soundness.js";
import { parsed, STORY_PREFIX, type StoryRecord } from "../shared/form.js";
import { claimsOf, elementOf, type Unresolved } from "../shared/owners.js";
import type { Replica } from "../shared/replica.js";
import type { SharedSegment, SharedStory } from "../shared/shared-story.js";

function recordOf({ entries }: Replica, { key, end }: SharedStory): StoryRecord | null {
  const record = end && parsed(entries.get(STORY_PREFIX + key));
  if (!isRecord(record) || !Number.isInteger(record.type) || !Number.isInteger(record.index)) return null;
  const { type, index, isOwned } = record as unknown as StoryRecord;
  return type >= -1 && type <= 0xffff && fitsIndex(type, index) ? { type, index, isOwned: isOwned === true } : null;
}

/** The segments that claim stories, by the story that they are in, in an order that every peer agrees on. */
function claimants({ owners }: Replica): Map<SharedStory, SharedSegment[]> {
  const byStory = new Map<SharedStory, SharedSegment[]>();
  for (const owner of [...owners].sort((a, b) => a.client - b.client || a.clock - b.clock)) {
    const isHidden = owner.inherited.isGone || owner.isPastEnd || owner.isInRemovedCell;
    if (owner.isDeleted) owners.delete(owner);
    else if (owner.isMarker || owner === owner.story.end || !isHidden) {
      const others = byStory.get(owner.story);
      if (others) others.push(owner);
      else byStory.set(owner.story, [owner]);
    }
  }
  return byStory;
}

/** The stories that belong in the document, beside the main one. Each owned one goes to its first claimant. */
function wantedStories(replica: Replica, main: SharedStory): Map<SharedStory, StoryRecord> {
  const wanted = new Map<SharedStory, StoryRecord>();
  const unclaimed = new Map<string, StoryRecord>();
  for (const story of [...replica.stories.values()].sort((a, b) => (a.key < b.key ? -1 : 1))) {
    const record = story === main ? null : recordOf(replica, story);
    story.owner = null;
    if (record?.isOwned) unclaimed.set(story.key, record);
    else if (record) wanted.set(story, record);
  }
  const byStory = claimants(replica);
  const reached = [main, ...wanted.keys()];
  for (const story of reached) {
    for (const owner of byStory.get(story) ?? []) {
      const keys = claimsOf(owner);
      // A section does without a header that it cannot have. A note's mark is nothing without its note.
      if (owner.kind !== "text" && (new Set(keys).size < keys.length || !keys.every((key) => unclaimed.has(key))))
        continue;
      for (const key of keys) {
        const [owned, record] = [replica.stories.get(key), unclaimed.get(key)];
        if (!owned || !record) continue;
        unclaimed.delete(key);
        owned.owner = owner;
        wanted.set(owned, record);
        reached.push(owned);
      }
    }
  }
  return wanted;
}

/** Of stories that writers have given one index at the same time, the first keeps it and the others take free ones. */
function settleIndexes(wanted: Map<SharedStory, StoryRecord>): void {
  const taken = new Set<number>();
  const sorted = [...wanted].sort(([a, first], [b, second]) => first.index - second.index || (a.key < b.key ? -1 : 1));
  const displaced = sorted.filter(([, { index }]) => taken.has(index) || !taken.add(index));
  let free = 0;
  for (const [story, record] of displaced) {
    free = Math.max(free, record.index);
    while (taken.has(free)) free++;
    wanted.set(story, { ...record, index: free++ });
  }
}

/** Adds, removes and renumbers the document's stories. Their content, and their owners, are left stale. */
export function showStories(replica: Replica, document: DocumentModel<Story>): void {
  const before = Array.from(replica.stories.values(), (shared) => ({
    shared,
    owner: shared.owner,
    index: shared.live?.index,
  }));
  const wanted = wantedStories(replica, replica.liveStories.get(document.main) as SharedStory);
  settleIndexes(wanted);
  for (const [story, shared] of replica.liveStories) {
    if (story === document.main || wanted.get(shared)?.index === story.index) continue;
    document.changeStory(story, null);
    if (wanted.has(shared)) continue;
    replica.detach(shared);
    story.release();
  }
  for (const [shared, { type, index }] of wanted) {
    const story = shared.live ?? new Story("", document, index);
    story.index = index;
    document.changeStory(story, type);
    if (shared.live) continue;
    replica.attach(shared, story);
    for (let segment = shared.head.next; segment; segment = segment.next) replica.touch(segment);
  }
  for (const { shared, owner, index } of before) {
    if (shared.owner === owner && shared.live?.index === index) continue;
    for (const segment of [owner, shared.owner]) if (segment) replica.touch(segment);
  }
  replica.isOwnershipStale = false;
}

/** An object or an anchor with the indexes of those of its stories that `owner` has been given. */
export function resolved<Data extends InlineObject | Anchor>(
  { stories }: Replica,
  owner: SharedSegment,
  { data, keys }: Unresolved<Data>,
): Data {
  const owned = [...new Set(keys)].map((key) => stories.get(key));
  return { ...data, stories: owned.flatMap((story) => (story?.owner === owner && story.live ? story.live.index : [])) };
}

/** Brings the `data` of an object or an opening marker up to date. False if it is malformed, or lacks its stories. */
export function refreshData(replica: Replica, segment: SharedSegment): boolean {
  const element = elementOf(segment);
  const data = element && resolved(replica, segment, element);
  if (!data || data.stories.length < element.keys.length) return false;
  if (!sameData(data, segment.data)) segment.data = data;
  return true;
}
