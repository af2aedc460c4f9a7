// What formats, undo steps and documents cost in memory, and whether dropped ones give it back.
import { TextDocument } from "tom-engine";
import { bytesInUse } from "../test/support/memory.js";
import { figure, prose } from "./harness/index.js";
import { documentOf, embolden } from "./harness/text-peers.js";

/** The bytes that each of `count` things takes, which `make` makes and `check` then finds intact. */
async function bytesEach(count, make, check) {
  const before = await bytesInUse();
  const made = make();
  const grown = (await bytesInUse()) - before;
  if (!check(made)) throw new Error("what was measured is not intact");
  return grown / count;
}

async function bytesPerRun() {
  const doc = documentOf(await prose(10e6));
  const check = () => Array.from(doc.range(0, 1000).runs()).length === 100;
  return bytesEach(1e6, () => embolden(doc, 10e6, 1e6), check);
}

async function bytesPerUndoStep(units) {
  const steps = 100_000;
  const doc = documentOf(await prose(units), steps);
  const make = () => {
    for (let i = 0; i < steps; i++) doc.replace((i * 7919) % (units - 3), ((i * 7919) % (units - 3)) + 3, "xyz");
  };
  return bytesEach(steps, make, () => doc.undo(steps) === steps);
}

/** The memory after 1,000 rounds of `churn` over that after 250, with the event loop turning and no forced collection. */
async function growthUnder(churn) {
  const rounds = async (count) => {
    for (let round = 0; round < count; round++) {
      churn();
      await new Promise((resolve) => setTimeout(resolve));
    }
    return bytesInUse();
  };
  const early = await rounds(250);
  return (await rounds(750)) / early;
}

export default [
  figure({ name: "Memory a run, with 1M runs in 10M", unit: "bytes", atMost: 24, measure: bytesPerRun }),
  figure({ name: "Memory of a 3-unit undo step in 20k", unit: "bytes", measure: () => bytesPerUndoStep(20e3) }),
  figure({ name: "Memory of a 3-unit undo step in 20M", unit: "bytes", measure: () => bytesPerUndoStep(20e6) }),
  figure({
    name: "Memory of each of 50k live documents",
    unit: "bytes",
    measure: () =>
      bytesEach(
        50_000,
        () => Array.from({ length: 50_000 }, (_, i) => new TextDocument(`Document ${i}`)),
        (docs) => docs.every((doc, i) => doc.range(9, Infinity).text === `${i}\r`),
      ),
  }),
  figure({
    name: "Memory after dropping 1,000 documents of 1M, over 250",
    unit: "×",
    atMost: 1.5,
    async measure() {
      const text = await prose(1e6);
      return growthUnder(() => new TextDocument(text));
    },
  }),
  figure({
    name: "Memory after dropping 2M ranges among edits, over 500k",
    unit: "×",
    atMost: 1.5,
    async measure() {
      const doc = documentOf(await prose(1e6));
      return growthUnder(() => {
        for (let cp = 0; cp < 1e6; cp += 500) doc.range(cp, cp + 3).text = "xyz";
      });
    },
  }),
];
