// Bundles tsc's output, with the libraries that it uses, into dist/. Run it through `npm run build`.
import { existsSync } from "node:fs";
import commonjs from "@rollup/plugin-commonjs";
import { nodeResolve } from "@rollup/plugin-node-resolve";
import { thirdPartyNotices } from "./scripts/notices.mjs";

const ENTRIES = { index: "index", core: "core", editor: "editor/index", cli: "cli/main" };

const input = Object.fromEntries(
  Object.entries(ENTRIES)
    .filter(([, source]) => existsSync(`src/${source}.ts`))
    .map(([name, source]) => [name, `build/tsc/${source}.js`]),
);

const external = [/^node:/, "@napi-rs/canvas"];
const output = { generatedCode: "es2015", hoistTransitiveImports: false, chunkFileNames: "chunks/[name].js" };

/** @type {import("rollup").Plugin} */
const json = {
  name: "json",
  transform: (code, id) => (id.endsWith(".json") ? `export default ${code};` : null),
};

/** @type {import("rollup").WarningHandlerWithDefault} */
function onwarn(warning, warn) {
  if (warning.code === "UNRESOLVED_IMPORT") throw new Error(warning.message);
  if (!(warning.id ?? warning.ids?.[0])?.includes("node_modules")) warn(warning);
}

/** @type {import("rollup").RollupOptions[]} */
export default [
  {
    // One build for all the entries, so that they share one engine.
    input,
    external,
    onwarn,
    plugins: [nodeResolve(), json, commonjs({ include: /node_modules/ }), thirdPartyNotices()],
    output: { ...output, dir: "dist", format: "es" },
  },
  {
    // For `require` before Node 20.19, which cannot load ES modules with it.
    input: ["dist/index.js", "dist/core.js"],
    external,
    onwarn,
    treeshake: false,
    output: { ...output, dir: "dist/cjs", format: "cjs" },
  },
];
