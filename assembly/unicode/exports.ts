export { feedBreaker, finishBreaker, startBreaker } from "./breaker";
export { breaksAddress, findBreaksIn, nextBreakIn } from "./breaks";
export {
  charType1,
  charType2,
  charType3,
  foldCase,
  isLetter,
  lowerCase,
  nextCaseVariant,
  titleCase,
  upperCase,
  wordClassOf,
} from "./properties";
