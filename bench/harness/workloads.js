// The two kinds of benchmark row. A file bench/NAME.bench.js exports a list of them as its default, and runs in Node
// and in Chromium; NAME.node.bench.js and NAME.browser.bench.js run in one only, as does a row with `runtime: "node"`.
// Every row gets a process or a page of its own, so a file should do no work until a row is run.

/**
 * Sets up one run, untimed, and returns the function to time, whose result is the answer. Or it returns an object:
 * `run` is timed; `answer(result)` reads the answer and `dispose()` tidies up, both untimed; `elapsed(result)`, for a
 * run that times itself, gives its milliseconds. Any of them may be async.
 * @typedef {(input: any) => Function | { run: Function, answer?: Function, dispose?: Function, elapsed?: Function }} Contender
 */

/** @typedef {{ quick: boolean, oursOnly: boolean }} Settings */

/** A contender gets no further run once its runs and their set-up have taken this long. */
const BUDGET_MS = { full: 2500, quick: 300 };

/** Collects garbage, and lets finalizers run. */
export async function collectGarbage() {
  globalThis.gc();
  await new Promise((resolve) => setTimeout(resolve));
}

/** Each contender's last run. With none of its objects alive, a forced collection would discard its optimised code. */
const lastRuns = new Map();

async function runOnce(contender, input) {
  const made = await contender(input);
  const job = typeof made === "function" ? { run: made } : made;
  await collectGarbage();
  const start = performance.now();
  let result = job.run();
  if (result instanceof Promise) result = await result;
  const wall = performance.now() - start;
  const ms = job.elapsed ? await job.elapsed(result) : wall;
  const answer = job.answer ? await job.answer(result) : result;
  await job.dispose?.();
  lastRuns.set(contender, { job, result });
  return { ms, answer };
}

/**
 * The least milliseconds of several runs of a contender, for figures that compare two times of our own.
 * @param {Contender} contender
 */
export async function bestTime(contender, input = undefined, runs = 5) {
  let best = Infinity;
  for (let run = 0; run < runs; run++) best = Math.min(best, (await runOnce(contender, input)).ms);
  return best;
}

/** Where two answers first differ, in words; undefined if they agree. A typed array equals an array of its values. */
function difference(a, b, path = "answer") {
  if (Object.is(a, b)) return undefined;
  if (typeof a === "string" && typeof b === "string") {
    let at = 0;
    while (a[at] === b[at]) at++;
    return `${path} at ${at}: ${JSON.stringify(a.slice(at, at + 30))} against ${JSON.stringify(b.slice(at, at + 30))}`;
  }
  if (!a || !b || typeof a !== "object" || typeof b !== "object") return `${path}: ${a} against ${b}`.slice(0, 200);
  if (a.length !== b.length) return `${path}.length: ${a.length} against ${b.length}`;
  for (const key of a.length === undefined ? Object.keys({ ...a, ...b }) : Array.prototype.keys.call(a)) {
    const found = a[key] === b[key] ? undefined : difference(a[key], b[key], `${path}[${key}]`);
    if (found) return found;
  }
  return undefined;
}

/**
 * A race: the figure is the fastest peer's time over ours. Every run's answer must agree with ours.
 * @param {object} row
 * @param {string} row.name
 * @param {number} [row.target] the ratio to reach; without one the row is published whatever it shows
 * @param {() => any} [row.input] made once, untimed, and passed to every contender
 * @param {Contender} row.ours
 * @param {Record<string, Contender>} row.peers
 * @param {(ours: any, theirs: any, peer: string) => boolean} [row.agree] for answers that need not be identical
 * @param {number} [row.runs]
 * @param {"node"} [row.runtime]
 */
export function race({ name, target, input, ours, peers, agree, runs = 5, runtime }) {
  function check(expected, answer, contender) {
    if (answer === undefined) throw new Error(`${contender} gave no answer to compare`);
    if (agree && contender !== "ours" && agree(expected, answer, contender)) return;
    const found = difference(expected, answer);
    if (found) throw new Error(`ours and ${contender} disagree: ${found}`);
  }

  /** @param {Settings} settings */
  async function measure({ quick, oursOnly }) {
    const shared = await input?.();
    const contenders = Object.entries({ ours, ...(oursOnly ? {} : peers) });
    const best = {};
    const spent = {};
    let expected;
    // Taking turns spreads the machine's slow moments over all the contenders.
    for (let run = 0; run < runs; run++) {
      for (const [key, contender] of contenders) {
        if (spent[key] > BUDGET_MS[quick ? "quick" : "full"] * (run === 1 && !quick ? 2 : 1)) continue;
        const start = performance.now();
        const { ms, answer } = await runOnce(contender, shared);
        spent[key] = (spent[key] ?? 0) + performance.now() - start;
        best[key] = Math.min(best[key] ?? Infinity, ms);
        expected ??= answer;
        check(expected, answer, key);
      }
    }
    const { ours: oursMs, ...peersMs } = best;
    return { kind: "race", target, ours: oursMs, peers: peersMs };
  }
  return { name, runtime, measure };
}

/**
 * A measured figure against a bound, such as bytes a unit, or the cost at one size over the cost at another.
 * @param {object} row
 * @param {string} row.name
 * @param {string} row.unit such as "ms", "bytes" or "×"
 * @param {number} [row.atMost]
 * @param {number} [row.atLeast]
 * @param {(settings: Settings) => number | Promise<number>} row.measure throws if the work's result is wrong
 * @param {"node"} [row.runtime]
 */
export function figure({ name, unit, atMost, atLeast, measure, runtime }) {
  return {
    name,
    runtime,
    async measure(settings) {
      const value = await measure(settings);
      if (!Number.isFinite(value)) throw new Error(`the figure is ${value}`);
      return { kind: "figure", unit, atMost, atLeast, value };
    },
  };
}
