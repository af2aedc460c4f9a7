import { cpSync, existsSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { test } from "vitest";
import { ROOT } from "../support/build.js";
import { output, useScratchFolder } from "../support/process.js";
import { expectMainJobWorks, install } from "./consumer.js";

const folder = useScratchFolder();

test("an install from a git URL builds a working package", { timeout: 400_000 }, async () => {
  // A repository of the working tree's files, so that uncommitted work is tested too.
  const repository = join(folder, "repository");
  const files = await output("git", ["ls-files", "-z", "--cached", "--others", "--exclude-standard"], ROOT);
  for (const file of files.split("\0"))
    if (file && existsSync(ROOT + file)) cpSync(ROOT + file, join(repository, file));
  const git = (...args) =>
    output("git", ["-c", "user.name=test", "-c", "user.email=test@localhost", ...args], repository);
  await git("init", "--quiet");
  await git("add", "--all");
  await git("commit", "--quiet", "--no-verify", "--no-gpg-sign", "--message", "Snapshot");

  await install(join(folder, "app"), `git+${pathToFileURL(repository)}`);
  await expectMainJobWorks(join(folder, "app"));
});
