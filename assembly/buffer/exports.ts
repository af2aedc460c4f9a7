export { paragraphEnd, paragraphIndex, paragraphOffset, paragraphStart } from "./paragraphs";
export { composeMaps, editsAddress, mapEdits } from "./position-maps";
export { createRuns, replaceRuns, runAt, runBytes } from "./runs";
export {
  createText,
  insertText,
  overwriteText,
  readText,
  removeText,
  replaceText,
  setUnit,
  textBytes,
  unitAt,
} from "./text";
export { destroyTree, isTreeSound } from "./tree";
