// Bundles tsc's output into dist/. Run it through `npm run build`; docs/contributing.md says what each build is for.
import { dirname, resolve } from "node:path";
import commonjs from "@rollup/plugin-commonjs";
import { nodeResolve } from "@rollup/plugin-node-resolve";
import { asciiOnly } from "./scripts/rollup/ascii.mjs";
import { chunksFrom } from "./scripts/rollup/chunks.mjs";
import { ES_MODULES_ONLY, isDependency, isPeer, requiredAs } from "./scripts/rollup/dependencies.mjs";
import { APPLICATIONS, EXTENSIONS, NODE_APPLICATIONS } from "./scripts/rollup/entries.mjs";
import { compact, entries, nodeVariants } from "./scripts/rollup/node-build.mjs";
import { thirdPartyNotices } from "./scripts/rollup/notices.mjs";
import { compiled } from "./scripts/rollup/paths.mjs";

/** @typedef {import("rollup").RollupOptions} RollupOptions */

// Unless told, the resolver goes by NODE_ENV, and micromark's development build needs Node.
const libraries = () => [nodeResolve({ exportConditions: ["production"] }), commonjs({ include: /node_modules/ })];
const extensions = Object.fromEntries(Object.entries(EXTENSIONS).map(([name, source]) => [name, compiled(source)]));
const isExternal = (/** @type {string} */ specifier) => isDependency(specifier) || isPeer(specifier);
const output = { generatedCode: "es2015", hoistTransitiveImports: false };

/** @type {import("rollup").WarningHandlerWithDefault} */
function onwarn(warning, warn) {
  if (warning.code === "UNRESOLVED_IMPORT" || warning.code === "CIRCULAR_CHUNK") throw new Error(warning.message);
  if (!(warning.id ?? warning.ids?.[0])?.includes("node_modules")) warn(warning);
}

/**
 * The entries as ES modules. Drawing has a chunk of its own, which a bundler drops unless `TextServices` is used.
 * @param {string} dir
 * @param {RollupOptions} options
 * @returns {RollupOptions}
 */
function esModules(dir, options) {
  const manualChunks = chunksFrom({
    engine: ["constants", "tom/index", "wasm/breaks"].map(compiled),
    drawing: [compiled("services/index")],
  });
  return {
    input: { index: compiled("index"), core: compiled("core"), ...extensions },
    onwarn,
    ...options,
    output: { ...output, dir, chunkFileNames: "chunks/[name].js", manualChunks },
  };
}

/** @type {RollupOptions} */
const forNode = {
  input: {
    engine: compiled("node"),
    ...extensions,
    // The parts that the source loads through `lazyPart`.
    search: compiled("wasm/search/compiler"),
    drawing: compiled("services/drawing"),
    files: compiled("files/document-file"),
    rtf: compiled("formats/rtf/index"),
    html: compiled("formats/html/index"),
    docx: compiled("formats/docx/index"),
    embedded: compiled("wasm/embedded"),
  },
  external: isExternal,
  preserveEntrySignatures: "allow-extension",
  onwarn,
  plugins: [nodeVariants(), ...libraries(), compact(), entries()],
  output: {
    ...output,
    dir: "dist",
    format: "cjs",
    entryFileNames: "cjs/chunks/[name].js",
    chunkFileNames: "cjs/chunks/shared-[name].js",
    manualChunks: chunksFrom({ engine: [compiled("node")] }),
    paths: requiredAs,
  },
};

/** @type {RollupOptions} */
const fallbacks = {
  input: Object.fromEntries(ES_MODULES_ONLY.map((name) => [name, name])),
  onwarn,
  plugins: [...libraries(), compact()],
  output: { ...output, dir: "dist/cjs/fallbacks", format: "cjs" },
};

/**
 * A module built on the public API alone. It imports the other entries from `folder`, relative to its own `file`.
 * @param {string} source
 * @param {{ file: string, folder?: string, bundlesDependencies?: boolean, isForNode?: boolean }} options
 * @returns {RollupOptions}
 */
function application(source, { file, folder = ".", bundlesDependencies = false, isForNode = false }) {
  const sources = Object.entries({ index: "index", core: "core", ...APPLICATIONS, ...EXTENSIONS });
  const entryFiles = new Map(sources.map(([name, path]) => [compiled(path), `${folder}/${name}.js`]));
  const otherEntries = {
    name: "other-entries",
    resolveId(specifier, importer) {
      const id = importer && entryFiles.get(resolve(dirname(importer), specifier));
      return id ? { id, external: true } : null;
    },
  };
  return {
    input: compiled(source),
    external: (id) => id.startsWith("node:") || isPeer(id) || (isDependency(id) && !bundlesDependencies),
    makeAbsoluteExternalsRelative: false,
    onwarn,
    plugins: [
      otherEntries,
      isForNode && nodeVariants(),
      ...libraries(),
      file.startsWith("dist/bundler/") && asciiOnly(),
    ],
    // Rollup drops the directive that tells React's server components where the client begins.
    output: { file, banner: source === APPLICATIONS.react ? '"use client";' : "" },
  };
}

export default [
  esModules("dist", { external: isPeer, plugins: [...libraries(), thirdPartyNotices()] }),
  esModules("dist/bundler", { external: isExternal, plugins: [...libraries(), asciiOnly()] }),
  forNode,
  fallbacks,
  ...Object.entries(APPLICATIONS).flatMap(([name, source]) => [
    application(source, { file: `dist/${name}.js`, bundlesDependencies: true }),
    application(source, { file: `dist/bundler/${name}.js` }),
    application(source, { file: `dist/node/${name}.js` }),
  ]),
  ...Object.entries(NODE_APPLICATIONS).flatMap(([name, source]) => [
    application(source, { file: `dist/bundler/${name}.js` }),
    application(source, { file: `dist/node/${name}.js`, isForNode: true }),
  ]),
  application("cli/main", { file: "dist/cli.js", folder: "./node", isForNode: true }),
];
