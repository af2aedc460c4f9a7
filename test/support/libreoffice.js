import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, parse } from "node:path";
import { pathToFileURL } from "node:url";

/** For `describe.skipIf`. In CI nothing is skipped, so a missing LibreOffice fails there. */
export const lacksLibreOffice = !process.env.CI && spawnSync("soffice", ["--version"]).status !== 0;

/**
 * Converts `files`, `{ "name.ext": bytes }`, in one headless run, and returns the results as Buffers under the same
 * keys. `target` is soffice's `--convert-to`: `"fodt"`, `"pdf"`, `"docx"`, `"txt:Text (encoded):UTF8"`. The names
 * must differ before their extensions. Starting LibreOffice takes seconds, so pass all of a test's files at once.
 */
export function convertWithLibreOffice(files, target) {
  const folder = mkdtempSync(join(tmpdir(), "tom-soffice-"));
  try {
    const names = Object.keys(files);
    for (const name of names) writeFileSync(join(folder, name), files[name]);
    // With a profile of its own, the run is not handed over to another LibreOffice that is already open.
    const profile = `-env:UserInstallation=${pathToFileURL(join(folder, "profile"))}`;
    const options = [profile, "--headless", "--norestore", "--convert-to", target, "--outdir", "out"];
    execFileSync("soffice", [...options, ...names], { cwd: folder, stdio: "pipe", timeout: 110_000 });
    const result = (name) => readFileSync(join(folder, "out", `${parse(name).name}.${target.split(":")[0]}`));
    return Object.fromEntries(names.map((name) => [name, result(name)]));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
