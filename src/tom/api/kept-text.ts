// Text that shows though it is in no story, such as WordArt and phonetic guides. It lies in retained markup.
import { converterOf } from "../../formats/registry.js";
import type { Retained } from "../../model/retained.js";
import { Story } from "../../story/story.js";
import { HAS_DRAWINGS } from "../../story/traits.js";
import { replaceObject } from "../editing/edits.js";
import { listedStories } from "../parts/stories.js";
import type { DocumentState } from "../state/state.js";
import { anchoredItems } from "./anchored.js";

const retainedAnchors = anchoredItems(
  ({ kind }) => kind === "retained",
  ({ story }, anchor) => [story, anchor] as const,
);

const hasDrawings = ({ chars }: Story): boolean => (chars.traits & HAS_DRAWINGS) !== 0;

/** @internal */
export function mayHoldKeptText(main: DocumentState): boolean {
  return retainedAnchors(main).length > 0 || listedStories(main).some(hasDrawings);
}

/** @internal Runs `replaceIn` on each such text, as a story of its own. Returns the sum of the matches that it counts. */
export function replaceInKeptText(main: DocumentState, replaceIn: (story: Story) => number): number {
  const { document } = main.story;
  const newTexts = new Map<string | undefined, string>();
  let count = 0;
  const reword = (text: string): string => {
    const scratch = new Story(text);
    // A replacement function must not change the document.
    document.isLocked = true;
    try {
      count += replaceIn(scratch);
      const newText = scratch.text.slice(0, scratch.length - 1);
      newTexts.set(text, newText);
      return newText;
    } finally {
      document.isLocked = false;
      scratch.dispose();
    }
  };
  /** Undefined if nothing in it matches. */
  const reworded = (old: Retained | null): Retained | undefined => {
    const before = count;
    const retained = old ? converterOf(old)?.reword?.(old, reword) : undefined;
    return count > before ? retained : undefined;
  };
  for (const [story, anchor] of retainedAnchors(main)) {
    const retained = reworded(anchor.data.retained);
    if (!retained) continue;
    story.checkEditable(anchor.start, anchor.end);
    story.changeAnchor(anchor, { ...anchor.data, retained });
  }
  for (const story of listedStories(main).filter(hasDrawings)) {
    for (let cp = 0; cp < story.length; ) {
      const { end, format } = story.charRunAt(cp);
      const { object } = format;
      const retained = object?.kind === "drawing" && reworded(object.retained);
      if (retained) {
        // Pages draw WordArt from the shapes, and files are written from the markup.
        const shapes = object.shapes?.map((shape) => {
          const wordArt = newTexts.get(shape.wordArt);
          return wordArt === undefined ? shape : { ...shape, wordArt };
        });
        replaceObject(story, cp, { ...object, retained, ...(shapes && { shapes }) });
      }
      cp = object ? cp + 1 : end;
    }
  }
  return count;
}
