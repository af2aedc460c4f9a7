export { allocate, heapBytesUsed, limitHeap, prepareHeap, release, reserve } from "./heap";
export { resultsAddress, windowAddress, windowUnits } from "./window";
