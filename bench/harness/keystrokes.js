// Types real keys into a page, and reads from Chromium's trace what each cost its main thread.
import { setTimeout as sleep } from "node:timers/promises";

/** Longer than two frames, so that each key finds the page at rest. */
const PAUSE_MS = 40;

/**
 * For each character typed, the CPU milliseconds of every main-thread task from its keydown to the one that commits
 * the next painted frame (`toFrame`), and on to the next key (`inAll`). Pages call it as `timeKeystrokes(text)`.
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
  const cpuBetween = (from, to) =>
    tasks.filter(({ ts, dur }) => ts + dur >= from && ts <= to).reduce((sum, { tdur, dur }) => sum + (tdur ?? dur), 0) /
    1000;
  return keys.map((key, index) => {
    const commit = commits.find(({ ts }) => ts > key.ts);
    if (!commit) throw new Error("a key was not followed by a frame");
    const next = tasks.findLast(({ ts }) => ts <= keys[index + 1]?.ts)?.ts ?? key.ts + PAUSE_MS * 1000;
    return { toFrame: cpuBetween(key.ts, commit.ts), inAll: cpuBetween(key.ts, next - 1) };
  });
}
