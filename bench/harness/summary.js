// A measured row in words and numbers, for the terminal and for the docs.

/** Three significant digits, with no exponent. */
export function round(value) {
  return Number(value.toPrecision(3)).toLocaleString("en-US", { maximumFractionDigits: 6 });
}

function withUnit(value, unit) {
  return `${round(value)}${unit === "×" || unit === "%" ? "" : " "}${unit}`;
}

/** @returns {{ result: string, target: string, verdict: "" | "ok" | "MISSED" | "LOSS" | "FAILED", detail: string, ratio?: number }} */
export function summarize(row) {
  if (row.error) return { result: "", target: "", verdict: "FAILED", detail: row.error };
  if (row.kind === "figure") {
    const { value, unit, atMost, atLeast } = row;
    const bound = atMost ?? atLeast;
    const result = withUnit(value, unit);
    if (bound === undefined) return { result, target: "", verdict: "", detail: "" };
    const verdict = value <= (atMost ?? Infinity) && value >= (atLeast ?? -Infinity) ? "ok" : "MISSED";
    return { result, target: `${atMost === undefined ? "≥" : "≤"} ${withUnit(bound, unit)}`, verdict, detail: "" };
  }
  const target = row.target ? `≥ ${row.target}×` : "";
  const peers = Object.entries(row.peers).sort(([, a], [, b]) => a - b);
  const detail = [["ours", row.ours], ...peers].map(([name, ms]) => `${name} ${round(ms)} ms`).join(", ");
  if (peers.length === 0) return { result: "", target, verdict: "", detail };
  const ratio = peers[0][1] / row.ours;
  const againstTarget = ratio >= row.target ? "ok" : "MISSED";
  const verdict = ratio < 1 ? "LOSS" : row.target ? againstTarget : "";
  return { result: withUnit(ratio, "×"), target, verdict, detail, ratio };
}
