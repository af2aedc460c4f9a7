export { skipUnits } from "./boundaries";
export { readInCase } from "./change-case";
export { forgetFlags } from "./flags";
export { wordClassAt } from "./word-class";
