// Every js block of the manual is a complete program, and gives the results that it states.
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { lacksChromium, useBrowser } from "../support/browser.js";
import { ensureBuilt, ROOT } from "../support/build.js";
import { output, useScratchFolder, writeFiles } from "../support/process.js";
import { withChecks } from "./stated-results.js";

const pages = ["README.md", ...readdirSync(`${ROOT}docs`).map((name) => `docs/${name}`)]
  .filter((path) => path.endsWith(".md"))
  .map((path) => ({ path, text: readFileSync(ROOT + path, "utf8") }));

function blocks(language) {
  return pages.flatMap(({ path, text }) =>
    [...text.matchAll(/^```(.*)\n([\s\S]*?)^```$/gm)]
      .filter((match) => match[1] === language)
      .map((match) => ({ place: `${path}:${text.slice(0, match.index).split("\n").length}`, source: match[2] })),
  );
}

describe("in Node, in an empty folder", () => {
  const folder = useScratchFolder();
  beforeAll(async () => {
    await ensureBuilt();
    mkdirSync(join(folder, "node_modules"));
    symlinkSync(ROOT, join(folder, "node_modules/tom-engine"), "junction");
    for (const name of ["@napi-rs", "react", "react-dom", "yjs"]) {
      symlinkSync(`${ROOT}node_modules/${name}`, join(folder, "node_modules", name), "junction");
    }
  });

  test.each(blocks("js"))("$place runs", async ({ place, source }) => {
    const own = join(folder, place.replace(/\W/g, "-"));
    writeFiles(own, { "example.mjs": withChecks(source) });
    await output(process.execPath, ["example.mjs"], own);
  });
});

describe.skipIf(lacksChromium)("in a page with a <canvas> and a <tom-editor>", () => {
  const examples = blocks("js browser").map((block, index) => ({ ...block, url: `/example-${index}.js` }));
  const files = Object.fromEntries(examples.map(({ url, source }) => [url, withChecks(source)]));
  const browser = useBrowser({
    files: { ...files, "/index.html": "<!doctype html><canvas></canvas><tom-editor></tom-editor>" },
  });

  test.each(examples)("$place runs", async ({ url }) => {
    const page = await browser.open();
    const errors = [];
    page.on("pageerror", (error) => errors.push(error));
    await page.evaluate((url) => load(url).then(() => new Promise(requestAnimationFrame)), url);
    await page.close();
    expect(errors).toEqual([]);
  });
});

test("links lead to files that exist", () => {
  const broken = pages.flatMap(({ path, text }) =>
    [...text.replace(/```[\s\S]*?```|`[^`\n]*`/g, "").matchAll(/\]\(([^)#:]+)(?:#[^)]*)?\)/g)]
      .filter(([, target]) => !existsSync(join(ROOT, dirname(path), target)))
      .map(([, target]) => `${path}: ${target}`),
  );
  expect(broken).toEqual([]);
});

test("links lead to headings that exist", () => {
  const proseOf = (text) => text.replace(/```[\s\S]*?```/g, "");
  const anchorOf = (heading) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-");
  const anchorsIn = (file) =>
    Array.from(proseOf(readFileSync(file, "utf8")).matchAll(/^#+ (.*)/gm), ([, heading]) => anchorOf(heading));
  const broken = pages.flatMap(({ path, text }) =>
    [...proseOf(text).matchAll(/\]\(([^)#:]*)#([^)]+)\)/g)]
      .filter(([, file, anchor]) => !anchorsIn(join(ROOT, file ? join(dirname(path), file) : path)).includes(anchor))
      .map(([, file, anchor]) => `${path}: ${file}#${anchor}`),
  );
  expect(broken).toEqual([]);
});
