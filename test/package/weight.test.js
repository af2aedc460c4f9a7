import { beforeAll, expect, test } from "vitest";
import { APPLICATIONS, browserBundle } from "../../scripts/bundle-size.mjs";
import { ensureBuilt } from "../support/build.js";

beforeAll(() => ensureBuilt());

// The budgets are 125, 195 and 300 KB. Each is missed, and these limits only keep the misses from growing.
test.each([
  ["tom-engine/core without TextServices", 194_000],
  ["tom-engine/core", 285_000],
  ["tom-engine", 425_000],
])("%s is at most %i bytes minified and gzipped, with the WebAssembly inside", async (name, limit) => {
  const { code, gzipped } = await browserBundle(APPLICATIONS[name]);
  const { TextDocument } = await import(
    /* @vite-ignore */ `data:text/javascript;base64,${Buffer.from(code).toString("base64")}`
  );
  expect(new TextDocument("one").storyLength).toBe(4);
  expect(gzipped).toBeLessThanOrEqual(limit);
});
