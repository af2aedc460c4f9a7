// Which stories a program sees, and what their types mean.
import { invalidArgument, toBounded } from "../../arguments.js";
import {
  tomEndnotesStory,
  tomFirstPageFooterStory,
  tomFootnotesStory,
  tomMainTextStory,
  tomScratchStory,
  tomTextFrameStory,
} from "../../constants.js";
import { TomError } from "../../error.js";
import { DELETED_TEXT } from "../../model/document-content.js";
import { checkNotesAllowed, isPartType } from "../../story/adoption.js";
import { storiesOwnedBy } from "../../story/ownership.js";
import type { Story } from "../../story/story.js";
import { transact } from "../../story/transact.js";
import type { DocumentState } from "../state/state.js";
import { cached } from "./cache.js";
import { lastSection, sectionBreaks, setHeader } from "./sections.js";

const FIRST_CLIENT_TYPE = 100;

/** Every story, in the order of their indexes, but for tracked deletions and whatever those hold. */
export const shownStories: (state: DocumentState) => ReadonlySet<Story> = cached(({ story: { document } }) => {
  const all = document.allStories();
  const hidden = new Set(all.filter(({ type }) => type === DELETED_TEXT));
  for (const story of hidden) for (const index of storiesOwnedBy(story)) hidden.add(document.storyAt(index) ?? story);
  return new Set(all.filter((story) => !hidden.has(story)));
});

/** The stories of `storyRanges`. */
export const listedStories: (state: DocumentState) => readonly Story[] = cached((main) =>
  [...shownStories(main)].filter(({ type }) => type !== tomScratchStory),
);

export function isNoteType(type: number): boolean {
  return type === tomFootnotesStory || type === tomEndnotesStory;
}

export function setStoryType(story: Story, value: unknown): void {
  const { document } = story;
  const type = toBounded(value, "type", 0, 0xffff);
  if (type === tomMainTextStory || (type > tomFirstPageFooterStory && type < FIRST_CLIENT_TYPE)) {
    throw invalidArgument("type", "0, from 2 to 11, or from 100 to 65535", value);
  }
  if (story.index === 0) throw new TomError("E_INVALIDARG", "the main story's type is fixed");
  story.checkWritable();
  if (type === story.type) return;
  const mayBeOwned = story.type >= tomFootnotesStory && story.type <= tomTextFrameStory;
  const changesKind = mayBeOwned && !(isNoteType(type) && isNoteType(story.type));
  if (changesKind && document.allStories().some((other) => storiesOwnedBy(other).includes(story.index))) {
    throw new TomError("E_INVALIDARG", "the story of a note, a comment or a text box must stay one");
  }
  checkNotesAllowed(type, story.chars.runsOf(0, story.length));
  transact(document, () => {
    const { main } = document;
    const owner = sectionBreaks(main).findIndex(({ data }) => data.stories.includes(story.index));
    if (owner >= 0) setHeader(main, owner, story.type, null);
    if (isPartType(type) && type > tomTextFrameStory)
      setHeader(main, owner < 0 ? lastSection(main) : owner, type, story);
    document.changeStory(story, type);
  });
}
