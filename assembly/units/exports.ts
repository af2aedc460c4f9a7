export { wordClassAt } from "./word-class";
