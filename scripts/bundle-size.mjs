// What the package adds to a browser application. Run as a script, it prints the size of each way to use it.
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { rolldown } from "rolldown";

/** The source of an application, by what it uses. */
export const APPLICATIONS = {
  "tom-engine/core without TextServices":
    'export { CharSet, findBreaks, TextDocument, TomError, useCompiledModule } from "tom-engine/core";',
  "tom-engine/core": 'export * from "tom-engine/core";',
  "tom-engine": 'export * from "tom-engine";',
  "tom-engine/editor": 'export * from "tom-engine/editor";',
};

/**
 * An application bundled for browsers and minified, with the WebAssembly inside it.
 * @param {string} source
 * @returns {Promise<{ code: string, gzipped: number }>}
 */
export async function browserBundle(source) {
  // It seems to lie in the project, where the package can be imported by its name.
  const input = fileURLToPath(new URL("application.js", import.meta.url));
  const application = {
    name: "application",
    resolveId: (id) => (id === input ? id : null),
    load: (id) => (id === input ? source : null),
  };
  const bundle = await rolldown({ input, platform: "browser", plugins: [application] });
  const { output } = await bundle.generate({ minify: true, codeSplitting: false, comments: false });
  const { code } = output[0];
  return { code, gzipped: gzipSync(code, { level: 9 }).length };
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const kilobytes = (bytes) => `${(bytes / 1000).toFixed(1).padStart(5)} KB`;
  for (const [name, source] of Object.entries(APPLICATIONS)) {
    const { code, gzipped } = await browserBundle(source);
    console.log(`${name.padEnd(38)} ${kilobytes(code.length)} minified, ${kilobytes(gzipped)} gzipped`);
  }
}
