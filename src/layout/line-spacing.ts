// A paragraph's line spacing: how tall it makes a line, and where in the line the baseline lies.
import {
  tomLineSpace1pt5,
  tomLineSpaceAtLeast,
  tomLineSpaceDouble,
  tomLineSpaceExactly,
  tomLineSpaceMultiple,
  tomLineSpacePercent,
} from "../constants.js";
import type { ParaFormat } from "../model/para-format.js";
import { TWIPS_PER_PIXEL } from "./fonts.js";
import { snap } from "./styles.js";

/** The share of a line of exact height that Word puts above the baseline. */
const EXACT_ASCENT = 0.8;

function multipleOf({ lineSpacingRule: rule, lineSpacing: spacing }: ParaFormat): number {
  if (rule === tomLineSpaceMultiple) return spacing;
  if (rule === tomLineSpacePercent) return spacing / 100;
  return rule === tomLineSpace1pt5 ? 1.5 : rule === tomLineSpaceDouble ? 2 : 1;
}

/** The height of a line whose content is `natural` tall. A multiple applies to `scaled` of that. */
export function linePitch(para: ParaFormat, natural: number, scaled = natural): number {
  const { lineSpacingRule: rule, lineSpacing: spacing } = para;
  // Each value is worked out before the choice, since a branch that is first taken late costs the optimised code.
  const exact = snap(spacing / TWIPS_PER_PIXEL);
  const least = Math.max(natural, exact);
  const multiple = snap(natural - scaled + scaled * multipleOf(para));
  return rule === tomLineSpaceExactly ? exact : rule === tomLineSpaceAtLeast ? least : multiple;
}

/** From a line's top to its baseline. Extra room is shared above and below; too little squeezes both sides alike. */
export function screenDrop(pitch: number, above: number, below: number): number {
  const natural = above + below;
  return pitch < natural ? snap((above * pitch) / natural) : above + Math.floor((pitch - natural) / 2);
}

/** The same in Word, which puts the extra room of a multiple below the text, and that of a least height above it. */
export function paperDrop({ lineSpacingRule: rule }: ParaFormat, pitch: number, above: number, below: number): number {
  const exact = snap(pitch * EXACT_ASCENT);
  const least = pitch - below;
  const multiple = Math.min(above, snap((above * pitch) / (above + below || 1)));
  return rule === tomLineSpaceExactly ? exact : rule === tomLineSpaceAtLeast ? least : multiple;
}

/** Whether `[from, to)` is only spaces and tabs, which in Word do not make a line taller. */
export function isBlank(text: string, from: number, to: number): boolean {
  let at = from;
  while (at < to && (text[at] === " " || text[at] === "\t")) at++;
  return at === to;
}
