export { findMatch, findMatches } from "./find";
export { createLiteral } from "./literal";
export { createPattern, destroyPattern, preparePattern } from "./pattern";
export { createRangeSet, createStringSet, createTypeSet, setHas } from "./set";
export { scanSet } from "./set-scan";
