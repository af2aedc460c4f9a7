export { fitLines, linesAddress, pausedAdvance, pausedWidth, startFit, startLine, sumLines } from "./fit";
export { findSegments } from "./segments";
export { summedBytes, sumSegments } from "./sums";
export { forgetWidths, lookUpWidths, missesAddress, roundsUp, widthBatch } from "./widths";
