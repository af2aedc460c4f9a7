import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import * as tom from "../../src/core.js";

const cases = JSON.parse(readFileSync(new URL("windows.json", import.meta.url), "utf8"));

function runCase({ text, steps }) {
  const names = { ...tom, doc: new tom.TextDocument(text) };
  const resolve = (value) => {
    if (typeof value !== "string" || !value.startsWith("$")) return value;
    const resolved = names[value.slice(1)];
    expect(resolved, value).toBeDefined();
    return resolved;
  };
  for (const step of steps) {
    const label = JSON.stringify(step);
    const receiver = () => step.on.split(".").reduce((object, key) => object[key], names);
    const act = () => {
      if (step.call) return receiver()[step.call](...(step.args ?? []).map(resolve));
      if (step.set) receiver()[step.set] = resolve(step.to);
      return step.get ? receiver()[step.get] : undefined;
    };
    if (step.throws) {
      expect(act, label).toThrow(expect.objectContaining({ code: step.throws }));
      continue;
    }
    const result = act();
    if (step.let) names[step.let] = result;
    if ("is" in step) expect(result, label).toBe(resolve(step.is));
    if (step.span) expect([receiver().start, receiver().end], label).toEqual(step.span);
  }
}

const topicOf = ({ id }) => id.replace(/-\d+$/, "");

describe.each([...new Set(cases.map(topicOf))])("%s, as on Windows", (topic) => {
  it.each(cases.filter((each) => topicOf(each) === topic).map((each) => [each.id, each]))("%s", (_id, each) =>
    runCase(each),
  );
});
