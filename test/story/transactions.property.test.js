import { describe, expect, it } from "vitest";
import * as tom from "../../src/core.js";
import { textOf } from "../support/marked.js";
import { createRandom } from "../support/random.js";
import { faultInDocument, mainOf, stateOf, tryChange } from "../support/random-changes.js";

const { TextDocument } = tom;
const mark = (doc, name) => doc.bookmarks.add(name, doc.range(0, 2));
const TEXT = "one a two\rthree a a four\r".repeat(3);
const overTheWire = (value) => JSON.parse(JSON.stringify(value));

function abandon(random, doc, edits = () => tryChange(random, doc)) {
  const failure = new Error("given up");
  const job = () => {
    for (let count = random.below(6); count > 0; count--) edits();
    throw failure;
  };
  expect(() => doc.transact(job)).toThrow(failure);
}

function act(random, doc) {
  const kind = random.below(40);
  if (kind < 4) doc.undo(1 + random.below(3));
  else if (kind < 7) doc.redo(1 + random.below(3));
  else if (kind < 9) abandon(random, doc);
  else if (kind < 12) {
    doc.transact(() => {
      tryChange(random, doc);
      abandon(random, doc);
      tryChange(random, doc);
    });
  } else if (kind === 12 && random.chance(0.3))
    doc.load(random.chance(0.5) ? doc.toBytes(tom.tomRTF) : doc.toBytes(tom.tomText, 1200));
  else if (kind === 13) {
    doc.undo(tom.tomSuspend);
    tryChange(random, doc);
    doc.undo(tom.tomResume);
  } else tryChange(random, doc);
}

describe("transactions", () => {
  it("keep a twin equal, and a mirror of the text true, through every kind of change", () => {
    const random = createRandom();
    for (let round = 0; round < 40; round++) {
      const [doc, twin] = [new TextDocument(TEXT), new TextDocument(TEXT)];
      let mirror = TEXT;
      doc.autoURLDetect = round % 5 === 0;
      doc.undoLimit = round % 7 === 0 ? 0 : 20;
      doc.onTransaction((transaction) => twin.apply(overTheWire(transaction)));
      if (round % 2) {
        doc.onChange(({ start, removed, text }) => {
          mirror = mirror.slice(0, start) + text + mirror.slice(start + removed);
        });
      }
      for (let step = 0; step < 70 && doc.storyLength < 3000; step++) {
        act(random, doc);
        expect(faultInDocument(doc)).toBeUndefined();
        expect(stateOf(twin)).toBe(stateOf(doc));
        if (round % 2) expect(mirror).toBe(textOf(doc));
      }
    }
  });

  it("are undone and redone exactly, anchors and stories included", () => {
    const random = createRandom();
    for (let round = 0; round < 40; round++) {
      const doc = new TextDocument(TEXT);
      const states = [stateOf(doc)];
      for (let step = 0; step < 50 && doc.storyLength < 3000; step++) {
        const { revision } = mainOf(doc);
        doc.transact(() => tryChange(random, doc));
        if (mainOf(doc).revision !== revision) states.push(stateOf(doc));
      }
      for (const state of states.slice(0, -1).reverse()) expect([doc.undo(), stateOf(doc)]).toEqual([1, state]);
      for (const state of states.slice(1)) expect([doc.redo(), stateOf(doc)]).toEqual([1, state]);
    }
  });

  it("leave the document, its history and its ranges as they were when they throw", () => {
    const random = createRandom();
    for (let round = 0; round < 60; round++) {
      const seed = random.below(1e9);
      const [tried, spared] = [true, false].map((tries) => {
        const draws = createRandom(seed);
        const doc = new TextDocument(TEXT);
        doc.range(0, 3).copy();
        const ranges = Array.from({ length: 20 }, (_, i) => doc.range(i * 3, i * 4));
        for (let step = 0; step < 12; step++) tryChange(draws, doc);
        doc.undo();
        const heard = [];
        doc.onChange((change) => heard.push(change));
        doc.onTransaction((transaction) => heard.push(transaction));
        doc.saved = true;
        if (tries) {
          abandon(random, doc, () => {
            for (let i = 0; i < 100; i++) doc.replace(i % 2 ? 0 : Infinity, i % 2 ? 1 : Infinity, "x");
            tryChange(random, doc);
            random.pick(ranges).collapse();
          });
        }
        const now = [stateOf(doc), doc.saved, heard.length, ranges.map(({ start, end }) => [start, end])];
        return [...now, doc.redo(), stateOf(doc), doc.undo(99), stateOf(doc)];
      });
      expect(tried).toEqual(spared);
    }
  });

  it.each([
    ["styles", (doc) => doc.styles.add("Mine"), (doc) => doc.styles.add("Yours"), () => {}],
    ["bookmark", (doc) => mark(doc, "mine"), (doc) => doc.bookmarks.item("x").delete(), (doc) => mark(doc, "x")],
    ["copy of what it adds", (doc) => mark(doc, "b"), (doc) => mark(doc, "b"), () => {}],
  ])("are refused by a document with the same text and its own %s", (_, prepareTwin, change, prepare) => {
    const [doc, twin] = [new TextDocument(TEXT), new TextDocument(TEXT)];
    prepareTwin(twin);
    prepare(doc);
    const [before, heard] = [stateOf(twin), []];
    doc.onTransaction((transaction) => heard.push(transaction));
    change(doc);
    expect(() => twin.apply(heard[0])).toThrow(/other content/);
    expect(stateOf(twin)).toBe(before);
  });

  it("that are damaged are refused with nothing changed, or leave a sound document", () => {
    const random = createRandom();
    const VALUES = [-1, 0, 1, 2, 3, 1.5, 1e9, null, undefined, "", "\r", "rowStart", "cellEnd", true, [], {}, [1, 0]];
    let refusals = 0;
    for (let round = 0; round < 25; round++) {
      const [doc, twin] = [new TextDocument(TEXT), new TextDocument(TEXT)];
      doc.onTransaction((transaction) => {
        const before = stateOf(twin);
        for (let attempt = 0; attempt < 6; attempt++) {
          const damaged = overTheWire(transaction);
          let holder = random.pick([damaged, damaged.patches, damaged.patches, damaged.formats]);
          let key = random.pick(Object.keys(holder));
          while (typeof holder[key] === "object" && Object.keys(holder[key] ?? {}).length > 0 && random.chance(0.9)) {
            holder = holder[key];
            key = random.pick(Object.keys(holder));
          }
          if (Array.isArray(holder) && random.chance(0.3)) holder.splice(key, 1);
          else
            holder[key] = typeof holder[key] === "number" && random.chance(0.5) ? holder[key] + 1 : random.pick(VALUES);
          abandon({ below: () => 1 }, twin, () => {
            try {
              twin.apply(damaged);
            } catch (error) {
              expect([error.code, stateOf(twin)], error.stack).toEqual(["E_INVALIDARG", before]);
              refusals++;
            }
            expect(faultInDocument(twin)).toBeUndefined();
          });
        }
        twin.apply(transaction);
      });
      for (let step = 0; step < 30 && doc.storyLength < 3000; step++) tryChange(random, doc);
      expect(stateOf(twin)).toBe(stateOf(doc));
    }
    expect(refusals).toBeGreaterThan(1000);
  });
});

describe("replaceAll", () => {
  it("in one pass equals replacing match by match, and is undone exactly", () => {
    const random = createRandom();
    for (let round = 0; round < 60; round++) {
      const seed = random.below(1e9);
      const find = random.pick(["a", "a a", " ", "^p", "o^?^?"]);
      const replacement = random.pick(["", "b", "\r", "\n", "a longer text", "x".repeat(100)]);
      const [inOnePass, inTurn] = [false, true].map((isWatched) => {
        const draws = createRandom(seed);
        const doc = new TextDocument(TEXT.repeat(1 + draws.below(40)));
        doc.range(0, 3).copy();
        for (let step = draws.below(20); step > 0; step--) tryChange(draws, doc);
        const ranges = Array.from({ length: 50 }, () => doc.range(draws.below(doc.storyLength), draws.below(200)));
        const before = stateOf(doc);
        if (isWatched) doc.onChange(() => {});
        doc.undoLimit = 0;
        doc.undoLimit = 1;
        const count = doc.range(0, Infinity).replaceAll(find, replacement);
        const after = [count, stateOf(doc), ranges.map(({ start, end }) => [start, end])];
        doc.undo();
        expect(stateOf(doc)).toBe(before);
        return after;
      });
      expect(inOnePass).toEqual(inTurn);
    }
  });
});
