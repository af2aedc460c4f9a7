// The sentences for what a read cannot keep, and for what is kept but only a Word file can hold.
import { tomWordDocument } from "../../../constants.js";
import type { Retained } from "../../../model/retained.js";
import { kindOf } from "../package/package.js";
import { isOn } from "../properties/vocabulary.js";
import type { SourceFile } from "../source.js";
import { childOf } from "../xml/node.js";

export const STRAY_LOSS = "Content in a place where Word files have none is left out.";
export const MISSING_LOSS = "The file refers to a part, a note or a comment that it does not have, or that is damaged.";
export const UNCLOSED_LOSS = "A field, a bookmark or a comment has no end, and is read as far as it goes.";
export const CIRCLE_LOSS = "Styles are based on one another in a circle, which is cut.";
export const CHECKSUM_LOSS = "The file is damaged: some of its content does not match its checksum.";
export const TRACKED_FORMAT_LOSS = "Tracked changes to the formats of tables and sections are left out.";
export const UNKNOWN_LOSS = "Markup that only Word files can hold is left out.";

/** By the names of elements, attributes or kinds of part, or by those that the readers give to what has none. */
const FOREIGN_LOSSES: readonly (readonly [names: readonly string[], loss: string])[] = [
  [["vbaProject"], "Macros are left out."],
  [["customXml"], "Custom XML data is left out."],
  [["glossaryDocument"], "Building blocks are left out."],
  [["font"], "Embedded fonts are left out."],
  [["commentsExtended"], "Comments lose their threads, and whether they are resolved."],
  [["documentProtection", "writeProtection"], "The document's protection is left out."],
  [["mailMerge"], "The settings of the mail merge are left out."],
  [["docVars"], "Document variables are left out."],
  [["background", "pgBorders"], "Page borders and backgrounds are left out."],
  [["lnNumType"], "Line numbers are left out."],
  [["framePr", "tblpPr"], "Frames and floating tables are put in the flow of the text."],
  [["tblCellSpacing"], "Space between table cells is left out."],
  [["tblCaption", "tblDescription"], "The descriptions of tables are left out."],
  [["verticalSection"], "Sections of vertical text become horizontal."],
  [["hidden"], "Hidden table rows are shown."],
  [["diagonalBorder"], "Diagonal lines in table cells are left out."],
  [["underlineColor"], "Underlines take the colour of their text."],
  [["fldLock"], "Fields are no longer locked."],
  [["tooltip"], "The tips of links are left out."],
  [["numPicBullet"], "Picture bullets become plain ones."],
  [
    ["bdr", "effect", "em", "fitText", "eastAsianLayout", "w14:glow", "w14:shadow", "w14:reflection", "w14:props3d"],
    "Text effects such as borders, glows and emphasis marks are left out.",
  ],
  [["mirrorMargins", "gutterAtTop"], "Mirrored margins, and a gutter at the top, are left out."],
  [["numRestart"], "Note numbers do not restart."],
  [
    ["tblPrChange", "tblPrExChange", "trPrChange", "tcPrChange", "sectPrChange", "cellIns", "cellDel", "cellMerge"],
    TRACKED_FORMAT_LOSS,
  ],
];

/** One entry for each kind of thing that another format would lose, given the names of the elements that were kept. */
export function foreignLosses(keptNames: ReadonlySet<string>, file: SourceFile): Retained[] {
  const names = new Set<string>();
  for (const { relationships } of file.package.data.parts) for (const each of relationships) names.add(kindOf(each));
  for (const { name, attributes } of file.settings?.children ?? []) {
    const isInForce = name === "documentProtection" ? isOn(attributes.enforcement ?? "0") : isOn(attributes.val);
    if (isInForce) names.add(name);
  }
  if (file.noteNumbering("footnote").restart || file.noteNumbering("endnote").restart) names.add("numRestart");
  if (childOf(file.formatter.numbering.root, "numPicBullet")) names.add("numPicBullet");
  const found: Retained[] = [];
  for (const [causes, loss] of FOREIGN_LOSSES) {
    if (hasAny(names, causes) || hasAny(keptNames, causes)) found.push({ format: tomWordDocument, loss, data: null });
  }
  return found;
}

function hasAny(names: ReadonlySet<string>, wanted: readonly string[]): boolean {
  for (const name of wanted) if (names.has(name)) return true;
  return false;
}
