export { skipUnits } from "./boundaries";
export { readInCase } from "./change-case";
export { wordClassAt } from "./word-class";
