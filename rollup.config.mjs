// Bundles tsc's output, with the libraries that it uses, into dist/. Run it through `npm run build`.
import commonjs from "@rollup/plugin-commonjs";
import { nodeResolve } from "@rollup/plugin-node-resolve";
import { inlineConstants } from "./scripts/rollup/constants.mjs";
import { foldEnums, withoutEntityDecoder, withoutLoaderWrappers } from "./scripts/rollup/libraries.mjs";
import { chunkOf, compact, coreFromFile, entries, lazyChunks } from "./scripts/rollup/node-build.mjs";
import { thirdPartyNotices } from "./scripts/rollup/notices.mjs";
import { sourcePath } from "./scripts/rollup/paths.mjs";

const input = { index: "build/tsc/index.js", core: "build/tsc/core.js" };
const libraries = () => [
  withoutEntityDecoder(),
  withoutLoaderWrappers(),
  nodeResolve(),
  foldEnums(),
  commonjs({ include: /node_modules/ }),
];
const output = { dir: "dist", generatedCode: "es2015", hoistTransitiveImports: false };

/** @type {import("rollup").WarningHandlerWithDefault} */
function onwarn(warning, warn) {
  if (warning.code === "UNRESOLVED_IMPORT") throw new Error(warning.message);
  // The chunks for Node do refer to each other, but only once they are running.
  if (warning.code !== "CIRCULAR_CHUNK" && !(warning.id ?? warning.ids?.[0])?.includes("node_modules")) warn(warning);
}

/**
 * Drawing has a chunk of its own, which a bundler drops unless `TextServices` is used.
 * @param {string} id
 */
function browserChunkOf(id) {
  const path = sourcePath(id);
  if (/^(layout|services)\//.test(path)) return "drawing";
  return /^((index|core)\.js|formats\/(html|docx|markup)\/|$)/.test(path) ? undefined : "engine";
}

/**
 * The editor or the command, which import the engine from `engine`, a path relative to each output file.
 * @param {string} source
 * @param {{ file: string, engine: string }[]} outputs
 * @returns {import("rollup").RollupOptions}
 */
function application(source, outputs) {
  const isEngine = (id) => /^\.\.\/(index|core)\.js$/.test(id);
  return {
    input: `build/tsc/${source}.js`,
    external: (id) => isEngine(id) || id.startsWith("node:") || id === "@napi-rs/canvas",
    makeAbsoluteExternalsRelative: false,
    onwarn,
    output: outputs.map(({ engine, ...rest }) => ({ ...rest, paths: (id) => (isEngine(id) ? engine : id) })),
  };
}

/** @type {import("rollup").RollupOptions[]} */
export default [
  {
    // For browsers and bundlers.
    input,
    onwarn,
    plugins: [inlineConstants({ exported: true }), ...libraries(), thirdPartyNotices()],
    output: {
      ...output,
      chunkFileNames: "chunks/[name].js",
      manualChunks: browserChunkOf,
    },
  },
  {
    input,
    onwarn,
    plugins: [coreFromFile(), inlineConstants({ exported: false }), ...libraries(), lazyChunks(), compact(), entries()],
    output: {
      ...output,
      format: "cjs",
      entryFileNames: "cjs/chunks/[name].js",
      chunkFileNames: "cjs/chunks/[name].js",
      manualChunks: chunkOf,
    },
  },
  application("editor/index", [
    { file: "dist/editor.js", engine: "./index.js" },
    { file: "dist/node/editor.js", engine: "./index.js" },
  ]),
  application("cli/main", [{ file: "dist/cli.js", engine: "./node/index.js" }]),
];
