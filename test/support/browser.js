import { afterAll, beforeAll } from "vitest";
import { ensureBuilt } from "./build.js";
import { chromiumPath, launchChromium } from "./chromium.js";
import { serveProject } from "./site.js";

/** For `describe.skipIf`. In CI nothing is skipped, so a missing browser fails there. */
export const lacksChromium = !process.env.CI && !chromiumPath;

/**
 * Gives the enclosing `describe` a browser and the project's site (see site.js), with the build up to date.
 * `build: "modules"` is quicker where only /build/tsc/ is loaded. `launch` holds Playwright's launch options.
 */
export function useBrowser({ build = "dist", files, launch } = {}) {
  let browser;
  let site;
  beforeAll(async () => {
    await ensureBuilt(build);
    site = await serveProject(files);
    browser = await launchChromium(launch);
  });
  afterAll(async () => {
    await browser?.close();
    site?.close();
  });

  /**
   * A Playwright page at `path`, in a context of its own made with `options`. In it `await load(url)` imports a
   * module: vitest rewrites any `import()` that is written in a test, even inside `page.evaluate`.
   */
  async function open(path = "/", options = {}) {
    const page = await browser.newPage(options);
    await page.addInitScript("globalThis.load = (url) => import(new URL(url, location.href).href)");
    await page.goto(new URL(path, site.origin).href);
    return page;
  }
  return { open };
}

/** Like `page.evaluate(job, argument)`, but in a module worker, which also has `load`. */
export function evaluateInWorker(page, job, argument) {
  const source = `
    globalThis.load = (url) => import(new URL(url, location.origin).href);
    onmessage = ({ data }) =>
      Promise.resolve(data).then(${job}).then((value) => postMessage({ value }), (error) => postMessage({ error }));`;
  return page.evaluate(
    ([source, argument]) =>
      new Promise((resolve, reject) => {
        const worker = new Worker(URL.createObjectURL(new Blob([source], { type: "text/javascript" })), {
          type: "module",
        });
        worker.onerror = (event) => reject(new Error(event.message));
        worker.onmessage = ({ data }) => {
          worker.terminate();
          if ("error" in data) reject(data.error);
          else resolve(data.value);
        };
        worker.postMessage(argument);
      }),
    [source, argument],
  );
}
