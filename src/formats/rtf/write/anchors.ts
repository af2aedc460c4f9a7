// The words of tracked changes, and of the anchors that only we read.
import { indexIn } from "../../../index-in.js";
import type { ContentControl, Field, Revision } from "../../../model/anchor.js";
import type { CharFormat } from "../../../model/char-format.js";
import { type ParaFormat, paraFormats } from "../../../model/para-format.js";
import { urlOf } from "../../markup/instructions.js";
import { bearsScript, SCRIPT_LINK_LOSS } from "../../markup/values.js";
import { packDate } from "../common/dates.js";
import { EXACT_ANCHOR } from "../common/exact.js";
import { type FormatWriter, fullCharWords } from "./formats.js";
import type { Output } from "./output.js";

/** Who made a change and when, by the two words for that. */
function stamp(out: Output, { author, date }: Revision, by: string, at: string): string {
  return `\\${by}${out.author(author)}\\${at}${packDate(date)} `;
}

function insertionWords(out: Output, change: Revision): string {
  return change.type === "insertion" ? `\\revised${stamp(out, change, "revauth", "revdttm")}` : "";
}

/** For a deletion that lies in these tracked changes. */
export function deletionWords(out: Output, deletion: Revision, changes: Iterable<Revision>): string {
  const inserted = [...changes].map((change) => insertionWords(out, change));
  return `${inserted.join("")}\\deleted${stamp(out, deletion, "revauthdel", "revdttmdel")}`;
}

/** For text in `format` that lies in these tracked changes. `base` is what its paragraph's style gives it. */
export function charChangeWords(
  out: Output,
  changes: Iterable<Revision>,
  format: CharFormat,
  base: CharFormat,
): string {
  let words = "";
  for (const change of changes) {
    words += insertionWords(out, change);
    if (change.oldFont) {
      const old = fullCharWords(out, { ...format, ...change.oldFont }, base);
      words += `${stamp(out, change, "crauth", "crdate")}{\\*\\oldcprops${old}}`;
    }
  }
  return words;
}

export function paraChangeWords(
  out: Output,
  changes: Iterable<Revision>,
  format: ParaFormat,
  formats: FormatWriter,
): string {
  const change = [...changes].findLast(({ oldPara }) => oldPara);
  if (!change?.oldPara) return "";
  const old = formats.para(paraFormats.with(format, change.oldPara));
  return `${stamp(out, change, "prauth", "prdate")}{\\*\\oldpprops${old}}`;
}

/** One end of a content control, or of a field that cannot be a group. */
export function ownAnchorWords(out: Output, anchor: Field | ContentControl, isEnd: boolean): string {
  const isField = anchor.kind === "field";
  if (isField && bearsScript(urlOf(anchor.code))) {
    out.lose(SCRIPT_LINK_LOSS);
    return "";
  }
  const id = indexIn(out.anchors, anchor);
  if (isEnd) return `{\\*\\tomend ${id}}`;
  out.keptIn(anchor.retained);
  out.lose(`${isField ? "Fields that overlap or cross cells" : "Content controls"} are plain text to other programs.`);
  const { choices = [], ...form } = anchor.form ?? {};
  const [texts, values] = [choices.map(({ text }) => text), choices.map(({ value }) => value)];
  return out.exact("tomanchor", EXACT_ANCHOR, { ...anchor, ...form, id, texts, values }, { texts: [], values: [] });
}
