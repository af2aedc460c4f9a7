export { rtfArea, rtfForget, rtfLearn, rtfSkim, rtfUse } from "./skim";
