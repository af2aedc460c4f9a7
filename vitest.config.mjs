import { availableParallelism } from "node:os";
import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const tinyBinary = fileURLToPath(new URL("build/tiny/binary.ts", import.meta.url));
const common = {
  globalSetup: "test/support/global-setup.js",
  testTimeout: 120_000,
  hookTimeout: 120_000,
  // A condition may take long to come about on a loaded machine.
  expect: { poll: { timeout: 30_000 } },
  execArgv: ["--expose-gc"],
};

export default defineConfig({
  test: {
    // Vitest would leave one of two cores idle.
    maxWorkers: Math.max(2, availableParallelism() - 1),
    projects: [
      { test: { ...common, name: "release", include: ["test/**/*.test.{js,ts}"] } },
      {
        // Property tests run again on a core with tiny chunks, where short texts make deep trees.
        resolve: { alias: [{ find: /^.*\/generated\/binary\.js$/, replacement: tinyBinary }] },
        test: { ...common, name: "tiny", env: { TINY_CHUNKS: "1" }, include: ["test/**/*.property.test.{js,ts}"] },
      },
    ],
  },
});
