// The collector cannot see how much of the core's heap a dropped document holds, so it may feel no need to run while
// that heap fills. It does count ArrayBuffers, and one that is never touched takes no physical memory.
import { core } from "./core.js";

/** V8 starts a full collection once this much has been allocated outside its own heap. */
const PROMPTING_BYTES = 65 * 2 ** 20;

let lowWater = 0;

/** Prompts a collection each time the heap in use has doubled since its last low. */
export function reportPressure(): void {
  const used = core.heapBytesUsed();
  if (used < lowWater) lowWater = used;
  else if (used > Math.min(lowWater * 2, lowWater + 2 ** 29) + PROMPTING_BYTES) {
    lowWater = used;
    try {
      new ArrayBuffer(PROMPTING_BYTES);
    } catch {
      // Failing to allocate has made the engine collect already.
    }
  }
}
