import { appendRun, appendRuns, emptyRuns, type Fragment } from "../model/fragment.js";
import { type ParaFormat, paraFormats, placedAt } from "../model/para-format.js";
import type { Story } from "./story.js";
import { forEachCutMark } from "./table-edits.js";
import { isDelimiter } from "./tables.js";

/** The rich text of `[start, end)`. Only whole rows stay rows: the cells of others become paragraphs. */
export function copyOf(story: Story, start: number, end: number): Fragment {
  if (!story.hasTables) return story.slice(start, end);
  const copy = { text: "", chars: emptyRuns(), paras: emptyRuns() } as { -readonly [K in keyof Fragment]: Fragment[K] };
  let from = start;
  // Between two marks of cut rows, the rows that enclose the text do not change.
  const copyUpTo = (to: number, mark: string): void => {
    const { text, chars, paras } = story.slice(from, to);
    if (text === "") return;
    const [first] = paras.formats;
    const cutRows = first.tableDepth - (isDelimiter(first) ? 1 : 0);
    const lifted = (format: ParaFormat): ParaFormat =>
      format.tableDepth > cutRows
        ? paraFormats.set(format, "tableDepth", format.tableDepth - cutRows)
        : placedAt(format, "text", 0);
    copy.text += mark ? text.slice(0, -1) + mark : text;
    appendRuns(copy.chars, chars);
    for (let i = 0; i < paras.lengths.length; i++) appendRun(copy.paras, paras.lengths[i], lifted(paras.formats[i]));
  };
  forEachCutMark(story, start, end, (mark, isCell) => {
    if (isCell) copyUpTo(mark.end, "\r");
    else copyUpTo(mark.start, "");
    from = mark.end;
  });
  copyUpTo(end, "");
  return copy;
}
