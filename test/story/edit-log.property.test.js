import { describe, expect, it } from "vitest";
import { EditLog, LiveSpan } from "../../src/story/edit-log.js";
import { createRandom } from "../support/random.js";

/** The tracking rule, row by row. */
function track([start, end], a, b, n) {
  const map = (p, isStart) =>
    a === b && b === p && isStart && start < end ? p + n : p <= a ? p : p < b ? a : p + n - (b - a);
  return [map(start, true), map(end, false)];
}

describe("live spans", () => {
  it.each([
    ["scattered edits of a long text", 5000, 4, 0, 0],
    ["edits that wear a short text away", 40, 6, 0, 0],
    ["typing and backspacing", 300, 2, 0.95, 0],
    ["edits that work down a text", 20_000, 3, 1, 4],
    ["edits that mostly stride forward", 200_000, 3, 0.97, 40],
  ])("follow %s, however long they lie idle", (_name, initial, most, locality, stride) => {
    const random = createRandom();
    const log = new EditLog();
    const spans = [];
    let length = initial;
    let caret = 0;
    for (let edit = 0; edit < 6000; edit++) {
      if (edit < 60 || random.chance(0.04)) {
        const start = random.below(length + 1);
        const end = Math.min(length, start + random.pick([0, 1, 3, 50]));
        spans.push({ live: new LiveSpan(log, start, end), model: [start, end] });
      }
      const a = random.chance(locality)
        ? Math.max(0, Math.min(length, caret) - random.below(2))
        : random.below(length + 1);
      const b = Math.min(length, a + (random.chance(0.5) ? 0 : random.below(most)));
      const n = random.chance(0.4) ? 0 : random.below(most + 1);
      log.add(a, b, n);
      length += n - (b - a);
      caret = a + n + random.below(stride);
      for (const span of spans) span.model = track(span.model, a, b, n);
      const read = random.pick(spans);
      if (random.chance(0.05)) expect([read.live.sync().start, read.live.end]).toEqual(read.model);
    }
    expect(spans.map(({ live }) => [live.sync().start, live.end])).toEqual(spans.map(({ model }) => model));
  });

  it("keeps no more of the log than the text has positions", () => {
    const random = createRandom();
    const log = new EditLog();
    const span = new LiveSpan(log, 0, 100);
    for (let edit = 0; edit < 200_000; edit++) {
      const start = random.below(98);
      log.add(start, start + 2, 2);
    }
    expect(log.peaks.reduce((sum, { map }) => sum + map.length, 0)).toBeLessThan(12 * 101 * 5);
    expect([span.sync().start, span.end]).toEqual([0, 100]);
  });
});
