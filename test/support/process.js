import { execFile } from "node:child_process";
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { afterAll } from "vitest";

/** Runs a program as a user would, without what npm and vitest put in the environment. Never rejects. */
export function run(program, args, cwd) {
  const env = Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^(NODE_PATH|NODE_ENV|VITEST.*|npm_config_local_prefix)$/.test(name),
    ),
  );
  return new Promise((resolve) => {
    execFile(program, args, { cwd, env }, (error, stdout, stderr) =>
      resolve({ failed: error !== null, stdout, stderr }),
    );
  });
}

/** Like `run`, but resolves to the standard output, and rejects with all the output on failure. */
export async function output(program, args, cwd) {
  const { failed, stdout, stderr } = await run(program, args, cwd);
  if (failed) throw new Error(`${program} ${args.join(" ")} failed:\n${stdout}${stderr}`);
  return stdout;
}

/** A new folder outside the project, removed after the enclosing tests. */
export function useScratchFolder() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "tom-engine-")));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Writes `files`, given by relative path, under `folder`. */
export function writeFiles(folder, files) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
}
