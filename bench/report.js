// Rewrites the table and the chart of docs/benchmarks.md from the results in Node 20, a current Node and Chromium.
// Usage: npm run bench:report                runs all three
//        npm run bench:report -- FILE.json…  uses results that `npm run bench -- --json FILE` wrote; later files win
import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { chart } from "./harness/chart.js";
import { round, summarize } from "./harness/summary.js";

const PAGE = new URL("../docs/benchmarks.md", import.meta.url);
const CHART = new URL("../docs/images/benchmarks.svg", import.meta.url);
const GENERATED = /(<!-- results -->\n)[\s\S]*(<!-- end of results -->)/;

/** The program that `variable` names, or else conda-forge's build of Node, which is installed under out/. */
function nodeProgram(variable, specification) {
  if (process.env[variable]) return process.env[variable];
  const prefix = resolve("out/bench", variable.toLowerCase());
  const args = ["create", "--yes", "--quiet", "--prefix", prefix, "--channel", "conda-forge", specification];
  if (spawnSync("micromamba", args, { stdio: "inherit" }).status === 0) return join(prefix, "bin/node");
  console.error(`Could not install ${specification} with micromamba. Set ${variable} to that Node's program.`);
  process.exit(1);
}

function runEverywhere() {
  const runs = {
    "node-20": [process.version.startsWith("v20.") ? process.execPath : nodeProgram("NODE_20", "nodejs=20"), "--node"],
    "node-current": [nodeProgram("NODE_CURRENT", "nodejs"), "--node"],
    chromium: [process.execPath, "--browser"],
  };
  return Object.entries(runs).map(([name, [program, runtime]]) => {
    const file = `out/bench/${name}.json`;
    rmSync(file, { force: true });
    spawnSync(program, ["bench/run.js", runtime, "--json", file], { stdio: "inherit" });
    return file;
  });
}

function cell(row) {
  if (!row) return "";
  const { result, verdict } = summarize(row);
  if (verdict === "FAILED") return "**failed**";
  return { LOSS: `**${result}, a loss**`, MISSED: `**${result}, missed**` }[verdict] ?? result;
}

/** Our time and the fastest peer's, in the first runtime that ran the row. */
function times(row) {
  if (row.kind !== "race") return "";
  const fastest = Object.entries(row.peers)
    .sort(([, a], [, b]) => a - b)
    .slice(0, 1);
  return [["ours", row.ours], ...fastest].map(([name, ms]) => `${name} ${round(ms)}`).join(", ");
}

const files = process.argv.length > 2 ? process.argv.slice(2) : runEverywhere();
const results = files.map((file) => JSON.parse(readFileSync(file, "utf8")));
const runs = results.flatMap(({ runs }) => runs);
const runtimes = [...new Set(runs.map(({ runtime }) => runtime))];

/** For each workload, its outcome in each runtime. */
const workloads = new Map();
for (const { runtime, rows } of runs) {
  for (const row of rows) {
    if (!workloads.has(row.name)) workloads.set(row.name, Array(runtimes.length).fill(undefined));
    workloads.get(row.name)[runtimes.indexOf(runtime)] = row;
  }
}

const table = [["Workload", "Target", ...runtimes, "Times in ms, first runtime"]];
table.push(table[0].map(() => "---"));
const races = [];
for (const group of new Set(runs.flatMap(({ rows }) => rows.map((row) => row.group)).sort())) {
  table.push([`**${group}**`, ...table[0].slice(1).map(() => "")]);
  for (const [name, outcomes] of workloads) {
    const first = outcomes.find((row) => row && !row.error) ?? outcomes.find(Boolean);
    if (first.group !== group) continue;
    table.push([name, summarize(first).target, ...outcomes.map(cell), times(first)]);
    if (first.kind === "race")
      races.push({ name, target: first.target, ratios: outcomes.map((row) => row && summarize(row).ratio) });
  }
}

const section = [
  `Measured on ${results[0].machine}, with ${results[0].inputs} inputs.`,
  table.map((cells) => `| ${cells.map((text) => text.replace(/[|<]/g, "\\$&")).join(" | ")} |`).join("\n"),
  "![Each race's ratio, against its target](images/benchmarks.svg)\n",
].join("\n\n");
mkdirSync(new URL(".", CHART), { recursive: true });
writeFileSync(CHART, chart(runtimes, races));
writeFileSync(
  PAGE,
  readFileSync(PAGE, "utf8").replace(GENERATED, (_, open, close) => open + section + close),
);
