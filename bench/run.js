// Runs the workloads in this folder on the built package, and prints a table.
import { existsSync, mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { dirname } from "node:path";
import { parseArgs } from "node:util";
import { chromiumPath } from "../test/support/chromium.js";
import { sharedPath } from "../test/support/shared.js";
import { startBrowser, startNode } from "./harness/runtimes.js";
import { summarize } from "./harness/summary.js";

const USAGE = `Usage: npm run bench -- [options] [filter…]

A filter is a workload file ("edits"), words in a row's name, or both ("edits:rustcode").
Rows run in Node, and those that need a browser in Chromium.

  --node         only the rows that run in Node
  --browser      every row that can run in Chromium, there
  --quick        fewer runs
  --ours         leave the peers out
  --profile      write Node's CPU profiles to out/profiles/
  --json FILE    also write the results there`;

const flag = { type: "boolean" };
const { values: options, positionals: filters } = parseArgs({
  allowPositionals: true,
  options: { node: flag, browser: flag, quick: flag, ours: flag, profile: flag, help: flag, json: { type: "string" } },
});
const settings = { quick: options.quick === true, oursOnly: options.ours === true };
const files = readdirSync(new URL(".", import.meta.url)).filter((name) => name.endsWith(".bench.js"));
const stemOf = (file) => file.split(".")[0];

/** The words of which a row of this file must have one in its name. */
function wordsFor(file) {
  return (filters.length > 0 ? filters : [""]).flatMap((filter) => {
    const [stem, ...words] = filter.split(":");
    if (!files.some((other) => stemOf(other) === stem)) return [filter.toLowerCase()];
    return stem === stemOf(file) ? [words.join(":").toLowerCase()] : [];
  });
}

function printRow(name, { result, target, verdict, detail }) {
  console.log(
    `${name.padEnd(62)} ${result.padStart(11)} ${target.padStart(12)}  ${verdict.padEnd(6)}  ${detail}`.trimEnd(),
  );
}

/** Runs the chosen rows of `candidates` in one runtime. */
async function runAll(start, candidates) {
  const chosen = candidates.filter((file) => wordsFor(file).length > 0);
  if (chosen.length === 0) return undefined;
  const runtime = await start(options);
  const rows = [];
  const record = (file, name, outcome) => {
    if (rows.length === 0)
      printRow(`\n${runtime.label.padEnd(62)}`, { result: "result", target: "target", verdict: "", detail: "" });
    rows.push({ group: stemOf(file), name, ...outcome });
    printRow(name, summarize(outcome));
  };
  const failure = (error) => ({ error: error.message });
  for (const file of chosen) {
    const names = await runtime.run({ file }).catch((error) => record(file, file, failure(error)));
    for (const name of names ?? []) {
      if (!wordsFor(file).some((word) => name.toLowerCase().includes(word))) continue;
      record(file, name, await runtime.run({ file, name, settings }).catch(failure));
    }
  }
  await runtime.stop();
  return { runtime: runtime.label, rows };
}

async function main() {
  const runs = [];
  const except = (runtime) => files.filter((file) => !file.endsWith(`.${runtime}.bench.js`));
  if (options.browser) {
    runs.push(await runAll(startBrowser, except("node")));
  } else {
    runs.push(await runAll(startNode, except("browser")));
    const browserOnly = options.node ? [] : files.filter((file) => file.endsWith(".browser.bench.js"));
    if (chromiumPath) runs.push(await runAll(startBrowser, browserOnly));
    else if (browserOnly.length > 0) console.log("\nChromium is not on PATH, so the browser rows did not run.");
  }
  const results = {
    machine: `${cpus().length} cores of ${cpus()[0]?.model.trim()}`,
    inputs: existsSync(sharedPath("bench")) ? "real" : "generated",
    runs: runs.filter((run) => run?.rows.length > 0),
  };
  const verdicts = results.runs.flatMap((run) => run.rows.map((row) => summarize(row).verdict));
  const count = (verdict) => verdicts.filter((other) => other === verdict).length;
  console.log(
    `\n${verdicts.length} rows on ${results.inputs} inputs: ${count("ok")} on target, ${count("MISSED")} missed, ` +
      `${count("LOSS")} lost, ${count("FAILED")} failed. A ratio is the fastest peer's time over ours.`,
  );
  if (options.json) {
    mkdirSync(dirname(options.json), { recursive: true });
    writeFileSync(options.json, `${JSON.stringify(results, null, 2)}\n`);
  }
  if (verdicts.length === 0 || count("FAILED") > 0) process.exitCode = 1;
}

if (options.help) console.log(USAGE);
else await main();
