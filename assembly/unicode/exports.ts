export {
  charType1,
  charType2,
  charType3,
  foldCase,
  isLetter,
  lowerCase,
  needsBidi,
  nextCaseVariant,
  titleCase,
  upperCase,
  wordClassOf,
} from "./properties";
