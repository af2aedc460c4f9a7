// The public names of the object model.
export type { Bytes, LineEnd, OpenOptions, OpenProgress, SaveOptions, Source, Target } from "../files/document-file.js";
export type { TextChange } from "../story/change-feed.js";
export type { ClipboardFormat, DataObject } from "./clipboard.js";
export { TextDocument } from "./document.js";
export { TextFont } from "./font.js";
export type { Effects } from "./format-view.js";
export type { TextParagraph, TextRun } from "./iteration.js";
export type { EmbeddedImage } from "./objects.js";
export { type Tab, TextPara } from "./para.js";
export { TextRange } from "./range.js";
export type { TextRangeBase } from "./range-base.js";
export { type CellSides, TextRow } from "./row.js";
export { TextSelection } from "./selection.js";
export { TextStory, TextStoryRanges } from "./text-story.js";
export type * from "./types.js";
