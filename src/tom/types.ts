// The constants that each kind of parameter takes, so that a wrong one is a compile error.
import type * as tom from "../constants.js";

type Constants = typeof tom;

/** A unit that is text with one effect. */
export type EffectUnit = Constants[`tom${
  | "Bold"
  | "Italic"
  | "Underline"
  | "Strikeout"
  | "Protected"
  | "Link"
  | "SmallCaps"
  | "AllCaps"
  | "Hidden"
  | "Outline"
  | "Shadow"
  | "Emboss"
  | "Imprint"
  | "Disabled"
  | "Revised"
  | "SubscriptCF"
  | "SuperscriptCF"
  | "LinkProtected"
  | "MathZone"}`];

/** A unit of text to move by, select or count. */
export type Unit =
  | Constants[`tom${"Character" | "Cluster" | "Word" | "Sentence" | "Paragraph" | "HardParagraph" | "Story"}`]
  | Constants[`tom${"Line" | "Screen" | "Window" | "CharFormat" | "ParaFormat" | "Object" | "Table" | "Row" | "Cell"}`]
  | Constants[`tom${"Section" | "Page" | "LayoutColumn"}`]
  | EffectUnit;

/** A boolean, or `tomTrue` or `tomFalse`. */
export type Flag = boolean | Constants["tomTrue" | "tomFalse"] | 1;

/** `tomMove` leaves an insertion point; `tomExtend` moves one end. */
export type Extend = Constants["tomMove" | "tomExtend"] | Flag;

/** Which end `collapse` keeps. */
export type CollapseEnd = Constants["tomStart" | "tomEnd" | "tomCollapseStart" | "tomCollapseEnd"] | Flag;

/** A format property that is on or off. It reads `true`, `false` or, if mixed, `tomUndefined`; it takes `tomToggle`. */
export type Switch = Flag | Constants["tomToggle" | "tomUndefined"];

/** A kind of `changeCase`. */
export type CaseType = Constants[`tom${"Lower" | "Upper" | "Title" | "Sentence" | "Toggle"}Case`];

/** Whose formatting an insertion point between two runs uses. */
export type Gravity = Constants[`tomGravity${"UI" | "Back" | "Fore" | "In" | "Out"}`];

/** A mode of `TextPara.reset`. */
export type ParaResetMode = Constants[`tom${
  | "Default"
  | "Undefined"
  | "ApplyNow"
  | "ApplyLater"
  | "TrackParms"
  | "CacheParms"
  | "UsePoints"
  | "UseTwips"}`];

/** A mode of `TextFont.reset`. */
export type FontResetMode = ParaResetMode | Constants[`tom${"ApplyTmp" | "DisableSmartFont" | "EnableSmartFont"}`];

/** How text lines up on a tab stop. */
export type TabAlignment = Constants[`tomAlign${"Left" | "Center" | "Right" | "Decimal" | "Bar"}`];

/** What fills the gap before a tab stop. */
export type TabLeader = Constants[`tom${"Spaces" | "Dots" | "Dashes" | "Lines" | "ThickLines" | "Equals"}`];

/** How `TextPara.lineSpacing` is read. */
export type LineSpacingRule = Constants[
  | `tomLineSpace${"Single" | "1pt5" | "Double" | "AtLeast" | "Exactly" | "Multiple" | "Percent"}`
  | "tomUndefined"];

/** How a picture lines up with its line. */
export type ImageAlignment = Constants[`TA_${"TOP" | "BOTTOM" | "BASELINE"}`];

/** A file format. */
export type FileFormat = Constants[`tom${"RTF" | "Text" | "HTML" | "WordDocument"}`];
