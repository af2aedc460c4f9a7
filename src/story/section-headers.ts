// A section without a header or a footer of some kind shows the one of the section before it.
import type { Anchor, SectionBreak } from "../model/anchor.js";
import { DEFAULT_SECTION } from "../model/section.js";
import { type AnchorList, LiveAnchor } from "./anchor-list.js";
import { nestedPlace } from "./anchor-places.js";
import type { Story } from "./story.js";

/** The last section has no break until something is set in it. This stands for it until then. */
export const NO_BREAK: SectionBreak = { kind: "section", format: DEFAULT_SECTION, stories: [], retained: null };

const isBreak = ({ kind }: Anchor): boolean => kind === "section";

/**
 * When the break that ended at `end` has gone, gives the next section those of its `headers` that it was showing.
 * Returns the others.
 */
export function passOnHeaders(main: Story, end: number, headers: readonly number[]): readonly number[] {
  if (headers.length === 0 || end === main.length) return headers;
  const anchors = main.anchors as AnchorList;
  const next = anchors.firstFrom(end, isBreak);
  const data = next?.data ?? NO_BREAK;
  const typeOf = (index: number): number | undefined => main.document.storyAt(index)?.type;
  const isShared = (index: number): boolean => !data.stories.some((own) => typeOf(own) === typeOf(index));
  const heir = { ...data, stories: [...data.stories, ...headers.filter(isShared)] };
  if (heir.stories.length === data.stories.length) return headers;
  if (next) main.changeAnchor(next, heir);
  else main.changeAnchor(new LiveAnchor(heir), heir, nestedPlace(anchors, main.text, main.length - 1, main.length));
  return headers.filter((index) => !isShared(index));
}
