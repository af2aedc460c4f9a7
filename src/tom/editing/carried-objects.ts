// A replacement that repeats its match's U+FFFC, as `$&` does, means to keep the pictures and notes that those stand for.
import { OBJECT_TEXT } from "../../model/characters.js";
import type { Story } from "../../story/story.js";

/** Matches, as their starts and ends, with the new text of each. */
export interface Rewording {
  readonly matches: Int32Array;
  readonly texts: readonly string[];
}

/** Cuts matches round the objects that their new texts carry over: the nth U+FFFC of a text is the nth of its match. */
export function roundCarriedObjects(story: Story, { matches, texts }: Rewording): Rewording {
  const edges: number[] = [];
  const pieces: string[] = [];
  const add = (start: number, end: number, text: string): void => {
    if (start === end && text === "") return;
    edges.push(start, end);
    pieces.push(text);
  };
  texts.forEach((text, index) => {
    const [first, end] = matches.subarray(index * 2);
    const old = text.includes(OBJECT_TEXT) ? story.text.slice(first, end) : "";
    let [oldUsed, used] = [0, 0];
    for (;;) {
      const [oldAt, at] = [old.indexOf(OBJECT_TEXT, oldUsed), text.indexOf(OBJECT_TEXT, used)];
      if (oldAt < 0 || at < 0) break;
      add(first + oldUsed, first + oldAt, text.slice(used, at));
      [oldUsed, used] = [oldAt + 1, at + 1];
    }
    add(first + oldUsed, end, text.slice(used));
  });
  return { matches: Int32Array.from(edges), texts: pieces };
}
