// A replacement that repeats its match's U+FFFC, as `$&` does, means to keep the pictures and notes that those stand for.
import { OBJECT_TEXT } from "../../model/characters.js";
import type { Story } from "../../story/story.js";
import { type Replacement, textOf } from "./replace-all.js";

const carriesObject = (text: string): boolean => text.includes(OBJECT_TEXT);

/** Cuts matches round the objects that their new texts carry over: the nth U+FFFC of a text is the nth of its match. */
export function roundCarriedObjects(
  story: Story,
  matches: Int32Array,
  replacement: Replacement,
): [Int32Array, Replacement] {
  if (!(typeof replacement === "string" ? [replacement] : replacement).some(carriesObject))
    return [matches, replacement];
  const edges: number[] = [];
  const pieces: string[] = [];
  const add = (start: number, end: number, text: string): void => {
    if (start === end && text === "") return;
    edges.push(start, end);
    pieces.push(text);
  };
  for (let index = 0; index * 2 < matches.length; index++) {
    const text = textOf(replacement, index);
    const [first, end] = matches.subarray(index * 2);
    const old = carriesObject(text) ? story.text.slice(first, end) : "";
    let [oldUsed, used] = [0, 0];
    for (;;) {
      const [oldAt, at] = [old.indexOf(OBJECT_TEXT, oldUsed), text.indexOf(OBJECT_TEXT, used)];
      if (oldAt < 0 || at < 0) break;
      add(first + oldUsed, first + oldAt, text.slice(used, at));
      [oldUsed, used] = [oldAt + 1, at + 1];
    }
    add(first + oldUsed, end, text.slice(used));
  }
  return [Int32Array.from(edges), pieces];
}
