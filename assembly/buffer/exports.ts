export { fingerprintAround } from "./fingerprint";
export { paragraphEnd, paragraphIndex, paragraphOffset, paragraphStart } from "./paragraphs";
export { composeMaps, editsAddress, mapEdits, mapSpans } from "./position-maps";
export { replaceSpans } from "./replacements";
export { createRuns, replaceRuns, resizeRuns, runAt, runBytes } from "./runs";
export {
  chunkUnits,
  createText,
  insertText,
  overwriteText,
  readText,
  removeText,
  replaceUnits,
  setUnit,
  textBytes,
  unitAt,
  viewText,
} from "./text";
export { destroyTree, isTreeSound } from "./tree";
