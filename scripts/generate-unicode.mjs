// Writes assembly/unicode/generated/. Usage: node scripts/generate-unicode.mjs [--check]
// With --check it writes nothing, and fails if a checked-in file differs.
import { readFileSync, writeFileSync } from "node:fs";
import { generateTables } from "./unicode/tables.mjs";

for (const [path, source] of Object.entries(generateTables())) {
  const file = new URL(`../${path}`, import.meta.url);
  if (!process.argv.includes("--check")) writeFileSync(file, source);
  else if (readFileSync(file, "utf8").replaceAll("\r\n", "\n") !== source) {
    console.error(`${path} is out of date: run node scripts/generate-unicode.mjs`);
    process.exitCode = 1;
  }
}
