// Types real keys into a page, and reads from Chromium's trace what each cost its main thread.
import { setTimeout as sleep } from "node:timers/promises";

/** Longer than a frame, so that each key gets one to itself. */
const PAUSE_MS = 20;

/**
 * For each character typed, the CPU milliseconds of every main-thread task from its keydown to the one that commits
 * the next painted frame. Pages call it as `timeKeystrokes(text)`.
 */
export async function timeKeystrokes(page, text) {
  const browser = page.context().browser();
  await browser.startTracing(page, { categories: ["devtools.timeline", "disabled-by-default-devtools.timeline"] });
  for (const key of text) {
    await page.keyboard.down(key);
    await sleep(PAUSE_MS);
    await page.keyboard.up(key);
  }
  await sleep(100);
  const events = JSON.parse(await browser.stopTracing()).traceEvents.sort((a, b) => a.ts - b.ts);

  const keys = events.filter(({ name, args }) => name === "EventDispatch" && args.data.type === "keydown");
  if (keys.length !== text.length) throw new Error(`the trace has ${keys.length} of ${text.length} keys`);
  const onMainThread = events.filter(({ pid, tid }) => pid === keys[0].pid && tid === keys[0].tid);
  const [tasks, commits] = ["RunTask", "Commit"].map((name) => onMainThread.filter((event) => event.name === name));
  return keys.map((key) => {
    const commit = commits.find(({ ts }) => ts > key.ts);
    if (!commit) throw new Error("a key was not followed by a frame");
    const during = tasks.filter(({ ts, dur }) => ts + dur >= key.ts && ts <= commit.ts);
    return during.reduce((sum, { tdur, dur }) => sum + (tdur ?? dur), 0) / 1000;
  });
}
