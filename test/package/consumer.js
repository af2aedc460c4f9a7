// A stranger's project, outside this one, with tom-engine installed in it.
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { ensureBuilt, ROOT } from "../support/build.js";
import { output, writeFiles } from "../support/process.js";

/** Installs `specifier` into a new project in `folder`. */
export async function install(folder, specifier) {
  writeFiles(folder, { "package.json": '{ "private": true, "type": "module" }' });
  await output("npm", ["install", "--prefer-offline", "--no-audit", "--no-fund", specifier], folder);
}

/** Packs the built project and installs the tarball in `folder`. */
export async function installTarball(folder) {
  await ensureBuilt();
  const listing = await output("npm", ["pack", "--silent", "--ignore-scripts", "--pack-destination", folder], ROOT);
  const tarball = join(folder, listing.trim().split("\n").at(-1));
  await install(folder, tarball);
  return tarball;
}

/** The installed `tom-engine` command. */
export function commandIn(folder) {
  return join(folder, "node_modules/.bin/tom-engine");
}

/** Adds the canvas package, then runs the example of the main job and the command. */
export async function expectMainJobWorks(folder) {
  cpSync(`${ROOT}node_modules/@napi-rs`, join(folder, "node_modules/@napi-rs"), { recursive: true });
  for (const file of ["main-job.js", "sample.rtf"]) cpSync(`${ROOT}examples/${file}`, join(folder, file));
  await output(process.execPath, ["main-job.js"], folder);
  await output(commandIn(folder), ["render", "out/sample.docx", "out/page.pdf"], folder);

  expect(readFileSync(join(folder, "out/sample.png"), "latin1").slice(1, 4)).toBe("PNG");
  expect(readFileSync(join(folder, "out/page.pdf"), "latin1").slice(0, 5)).toBe("%PDF-");
  const saved = await output(commandIn(folder), ["text", "out/sample.docx"], folder);
  expect(saved).toContain("Dear reader,");
  expect(saved).not.toContain("{name}");
}

/** Source that uses `tom`, the package's exports, and leaves `JOB_RESULT` in `result`. */
export const SMALL_JOB = `
  const doc = new tom.TextDocument("one\\rtwo");
  const range = doc.range(0, 0);
  range.move(tom.tomParagraph);
  range.text = "and ";
  const copy = new tom.TextDocument();
  copy.load(doc.toBytes(tom.tomRTF));
  const result = copy.range(0, copy.storyLength).text;`;
export const JOB_RESULT = "one\rand two\r";
