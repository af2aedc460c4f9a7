// What workload files import.
export { createRandom } from "../../test/support/random.js";
export { prose, sharedBytes, TRACES, trace } from "./inputs.js";
export { bestTime, collectGarbage, figure, race } from "./workloads.js";
