// The project as a web site: its files at their paths, the shared data under /shared/, and an empty page at /.
// Outside /dist/, imports of packages are rewritten to URLs, because workers have no import maps.
import { fileIn, serve } from "../../scripts/static-server.mjs";
import { ROOT } from "./build.js";
import { sharedPath } from "./shared.js";

const EMPTY_PAGE = '<!doctype html><html lang="en"><meta charset="utf-8"><link rel="icon" href="data:,"><body>';
const PACKAGE_IMPORT = /(\bfrom\s*|\bimport\s*\(?\s*)(["'])(@?\w[\w./-]*)\2/g;
/** Isolation gives `performance.now()` its finest resolution. */
const ISOLATED = { "cross-origin-opener-policy": "same-origin", "cross-origin-embedder-policy": "require-corp" };

function packageUrl(specifier) {
  const own = /^tom-engine(?:\/(.+))?$/.exec(specifier);
  return own ? `/dist/${own[1] ?? "index"}.js` : `/packages/${specifier}.js`;
}

/** A package as one ES module. CodeMirror's packages stay apart, since they must share one copy of its state. */
async function bundlePackage(specifier) {
  const [{ rollup }, { nodeResolve }, { default: commonjs }] = await Promise.all([
    import("rollup"),
    import("@rollup/plugin-node-resolve"),
    import("@rollup/plugin-commonjs"),
  ]);
  const bundle = await rollup({
    input: specifier,
    external: (id, importer) => importer !== undefined && id.startsWith("@codemirror/"),
    plugins: [nodeResolve({ rootDir: ROOT, browser: true, preferBuiltins: false }), commonjs()],
    treeshake: false,
    onwarn() {},
  });
  const { output } = await bundle.generate({ paths: packageUrl, inlineDynamicImports: true });
  return { body: output[0].code };
}

/** Starts the site. `files` adds pages and scripts by path, each a string or `{ body, headers }`. */
export function serveProject(files = {}) {
  const packages = new Map();
  async function find(path) {
    if (path in files) return typeof files[path] === "string" ? { body: files[path] } : files[path];
    if (path === "/index.html") return { body: EMPTY_PAGE };
    if (path.startsWith("/shared/")) return fileIn(sharedPath(), path.slice("/shared".length));
    if (!path.startsWith("/packages/")) return fileIn(ROOT, path);
    if (!packages.has(path)) packages.set(path, bundlePackage(path.slice("/packages/".length, -".js".length)));
    return packages.get(path);
  }
  return serve(async (path) => {
    let { body, headers } = await find(path);
    if (/\.m?js$/.test(path) && !/^\/(dist|packages)\//.test(path)) {
      body = String(body).replace(PACKAGE_IMPORT, (_, keyword, _quote, name) => `${keyword}"${packageUrl(name)}"`);
    }
    return { body, headers: { ...ISOLATED, ...headers } };
  });
}
