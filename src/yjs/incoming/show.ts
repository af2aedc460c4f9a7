// Making the document what the replica says, wherever that is stale.
import type { DocumentModel } from "../../story/document-model.js";
import type { Story } from "../../story/story.js";
import { sameData } from "../../story/transactions/json.js";
import { isRecord } from "../../story/transactions/shapes.js";
import type { Entries } from "../shared/entries.js";
import { GRID_PREFIX, STORY_PREFIX } from "../shared/form.js";
import type { Grid } from "../shared/grids.js";
import type { Replica } from "../shared/replica.js";
import type { SharedStory } from "../shared/shared-story.js";
import { showAnchors } from "./anchors.js";
import { mend } from "./mending.js";
import { showParagraphs } from "./paragraphs.js";
import { refreshData, showStories } from "./stories.js";
import { showText } from "./text.js";

/** The order of properties counts, since files keep it. */
const keysOf = (value: unknown): string[] => (isRecord(value) ? Object.keys(value) : []);

function showEntries(replica: Replica, entries: Entries, document: DocumentModel<Story>): void {
  const keys: string[] = [];
  const grids = new Set<Grid>();
  for (const key of replica.staleEntries) {
    if (key.startsWith(STORY_PREFIX)) replica.isOwnershipStale = true;
    else if (key.startsWith(GRID_PREFIX)) grids.add(replica.grids.read(key, replica.entries.get(key)));
    else keys.push(key);
  }
  replica.staleEntries.clear();
  for (const { rows } of grids) for (const opening of rows) replica.touch(opening);
  if (keys.length === 0) return;
  for (const key of keys) entries.read(key, replica.entries.get(key));
  const { defaults, definitions } = entries;
  if (!sameData(defaults, document.defaults)) document.setDefaults(defaults);
  // An optional member that has gone is a change too.
  const gone = Object.keys(document.definitions).flatMap((key) =>
    key in definitions ? [] : [[key, undefined] as const],
  );
  const changes = [...Object.entries(definitions), ...gone].filter(([key, value]) => {
    const old = document.definitions[key as keyof typeof definitions];
    return !sameData(value, old) || (key !== "styleSheet" && !sameData(keysOf(value), keysOf(old)));
  });
  if (changes.length > 0) document.changeDefinitions(Object.fromEntries(changes));
}

function showStory(replica: Replica, shared: SharedStory): void {
  const { stale, mended } = shared;
  const regions = mend(
    replica,
    shared,
    (object) => (object.width > 0 && !stale.has(object)) || refreshData(replica, object),
  );
  for (const region of regions.filter((each) => showText(shared, each))) showParagraphs(replica.grids, shared, region);
  if (shared.staleAnchors.size > 0) showAnchors(replica, shared);
  for (const segment of mended) if (segment.source === "repair" && !segment.isShown) shared.drop(segment);
}

/** Call it between `begin` and `end`, while the document keeps inverses and nothing records them. */
export function show(replica: Replica, entries: Entries, document: DocumentModel<Story>): void {
  if (replica.staleEntries.size > 0) showEntries(replica, entries, document);
  // A story goes when its owner turns out to lie in a removed cell, which takes another turn.
  do {
    if (replica.isOwnershipStale) showStories(replica, document);
    for (const shared of replica.staleStories) {
      if (shared.live) showStory(replica, shared);
      for (const segment of shared.stale) if (segment.isDeleted) segment.text = "";
      shared.stale.clear();
      if (shared.staleAnchors.size > 0) shared.staleAnchors.clear();
    }
    replica.staleStories.clear();
  } while (replica.isOwnershipStale);
}
