import { expect, test } from "vitest";
import { ensureBuilt, ROOT } from "../support/build.js";
import { output } from "../support/process.js";

test("10M mixed operations end with the model's text and flat memory", { timeout: 400_000 }, async () => {
  await ensureBuilt();
  const memory = JSON.parse(await output(process.execPath, ["--expose-gc", "test/endurance/soak.js", "1e7"], ROOT));
  // By the fourth tenth the documents have their full size and the caches have filled.
  expect(Math.max(...memory.slice(7)), String(memory)).toBeLessThan(Math.max(...memory.slice(3, 5)) * 1.1);
});
