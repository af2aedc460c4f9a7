export { fitLines, linesAddress, pausedAdvance, pausedWidth, startFit, startLine } from "./fit";
export { findSegments } from "./segments";
export { forgetWidths, lookUpWidths, missesAddress, widthBatch } from "./widths";
