// Full-width punctuation, half of which is blank and is given up beside other punctuation or at a line's end.
import type { MeasuredFont, Measurer } from "./measurer.js";
import { type Passage, runIndexAt } from "./passage.js";

const CLOSER = /[’”〉》」』】〕〗〙〛）］｝｠]/;
const STOP = /[、。，．：；]/;
/** What takes the blank half from a closer or a stop before it. */
const TIGHTENS = /[’”〉》」』】〕〗〙〛）］｝｠、。，．：；・\u3000]/;

/** Other scripts share these brackets, so by themselves they may fall back to another font than among ideographs. */
export const SHARED_BRACKET = /[\u3008-\u3011\u3014-\u301b]/;
const IDEOGRAPH = "一";

/** The width of `text` in East Asian text. */
export function widthAmongIdeographs(measurer: Measurer, font: MeasuredFont, text: string): number {
  return measurer.width(font, IDEOGRAPH + text) - measurer.width(font, IDEOGRAPH);
}

/** What two characters gain or lose by standing together there. */
export function kerningAmongIdeographs(measurer: Measurer, font: MeasuredFont, pair: string): number {
  const width = (text: string) => widthAmongIdeographs(measurer, font, text);
  return width(pair) - width(pair[0]) - width(pair[1]);
}

/** The blank width that the character before `at` gives up when a line ends there, inside a word. */
export function trimBefore(measurer: Measurer, passage: Passage, at: number): number {
  const { text, runs } = passage;
  const last = text[at - 1];
  if (!(CLOSER.test(last) || (STOP.test(last) && TIGHTENS.test(text[at])))) return 0;
  const { font, format } = runs[runIndexAt(passage, at - 1)].style;
  const trim = format.hidden ? 0 : -kerningAmongIdeographs(measurer, font, last + last);
  // Latin fonts have the same quotation marks, and kern them a little.
  return trim > font.size / 4 ? trim : 0;
}
