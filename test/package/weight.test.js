import { readFileSync } from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { browserBundle } from "../../scripts/bundle-size.mjs";
import { ensureBuilt, ROOT } from "../support/build.js";

beforeAll(() => ensureBuilt());

test.each([
  ["core", 110_000],
  ["index", 220_000],
])("%s is at most %i bytes minified and gzipped, with the WebAssembly inside", async (entry, limit) => {
  const { code, gzipped } = await browserBundle(entry);
  expect(code.includes(readFileSync(`${ROOT}dist/core.wasm`, "base64"))).toBe(true);
  expect(gzipped).toBeLessThanOrEqual(limit);
});
