import { readFileSync, writeFileSync } from "node:fs";

/**
 * Writes a generator's files. Under --check it writes nothing, and fails if a checked-in file differs.
 * @param {Record<string, string>} sources by their paths in the project
 */
export function writeGenerated(sources) {
  for (const [path, source] of Object.entries(sources)) {
    const file = new URL(`../${path}`, import.meta.url);
    if (!process.argv.includes("--check")) writeFileSync(file, source);
    else if (readFileSync(file, "utf8").replaceAll("\r\n", "\n") !== source) {
      console.error(`${path} is out of date: run node ${process.argv[1]}`);
      process.exitCode = 1;
    }
  }
}
