// What an entry adds to a browser application. Run as a script, it prints each entry's size.
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { rolldown } from "rolldown";

/**
 * The whole of an entry, with the WebAssembly inside it, bundled for browsers and minified.
 * @param {"core" | "index" | "editor"} entry
 * @returns {Promise<{ code: string, gzipped: number }>}
 */
export async function browserBundle(entry) {
  const input = fileURLToPath(new URL(`../dist/${entry}.js`, import.meta.url));
  const bundle = await rolldown({ input, platform: "browser", external: [/^node:/, "@napi-rs/canvas"] });
  const { output } = await bundle.generate({ minify: true, codeSplitting: false, comments: false });
  const { code } = output[0];
  return { code, gzipped: gzipSync(code, { level: 9 }).length };
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  for (const entry of ["core", "index", "editor"]) {
    const { code, gzipped } = await browserBundle(entry);
    console.log(
      `${entry.padEnd(6)} ${(code.length / 1000).toFixed(1)} KB minified, ${(gzipped / 1000).toFixed(1)} KB gzipped`,
    );
  }
}
