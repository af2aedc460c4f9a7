import { afterEach, describe, expect, test } from "vitest";
import * as tom from "../../src/core.js";
import { core, loadCore } from "../../src/wasm/core.js";
import { expectCode, textOf } from "../support/marked.js";

const { TextDocument } = tom;

/** The bytes of the core's heap in use, once everything dropped has been collected. */
async function settledBytes() {
  for (let round = 0; round < 5; round++) {
    globalThis.gc();
    await new Promise((resolve) => setTimeout(resolve));
  }
  return loadCore().heapBytesUsed();
}

function formatted(text) {
  const doc = new TextDocument(text);
  doc.range(1, 3).font.bold = true;
  doc.range(0, 0).para.alignment = tom.tomAlignRight;
  return doc;
}

test("dispose gives all of a document's memory back at once", async () => {
  const before = await settledBytes();
  const doc = formatted("text\r".repeat(100_000));
  expect(core.heapBytesUsed() - before).toBeGreaterThan(1e6);
  doc.dispose();
  expect(core.heapBytesUsed()).toBe(before);
});

test("50,000 documents live at once, and give their memory back when dropped", async () => {
  const before = await settledBytes();
  const makeAndCheck = () => {
    const docs = Array.from({ length: 50_000 }, (_, i) => new TextDocument(`no. ${i}`));
    docs.push(formatted("one\rtwo"));
    return docs.findIndex((doc, i) => textOf(doc) !== `no. ${i}`);
  };
  expect(makeAndCheck()).toBe(50_000);
  expect(await settledBytes()).toBe(before);
});

test("a range keeps its dropped document's text", async () => {
  const range = formatted("one\rtwo").range(4, 7);
  await settledBytes();
  expect(range.text).toBe("two");
});

test("a story past the size limit is refused before any work", () => {
  const doc = new TextDocument("a".repeat(2000));
  expect(() => doc.range().replaceAll("a", "b".repeat(500_001))).toThrow(/1000002001 units.*limit of 1000000000/);
  expect([doc.storyLength, doc.undo()]).toEqual([2001, 0]);
});

describe("with the memory full", () => {
  const ballast = [];

  /** Stops the memory growing, and fills it with other documents. */
  function fillMemory() {
    core.limitHeap(core.memory.buffer.byteLength >>> 16);
    for (let units = 1 << 20; units >= 1; units >>= 2) {
      expectCode("E_OUTOFMEMORY", () => {
        for (;;) ballast.push(new TextDocument("x".repeat(units)));
      });
    }
  }

  afterEach(() => {
    for (const doc of ballast.splice(0)) doc.dispose();
    core.limitHeap(65535);
  });

  test("any number of ranges can still be made and read", () => {
    const doc = new TextDocument("one two");
    fillMemory();
    expect(new Set(Array.from({ length: 100_000 }, () => doc.range(4, 7).text))).toEqual(new Set(["two"]));
  });

  test.each([
    (doc) => doc.replace(5, 6, "x".repeat(5000)),
    (doc) => doc.replace(5, 6, "x".repeat(500_000)),
    (doc) => doc.range().replaceAll("e", "x".repeat(50)),
    (doc) => doc.range(9, 9).insertTable(9, 999),
    (doc) => Object.assign(doc.range(9, 20), { formattedText: doc.range(0, Infinity) }),
    (doc) => Object.assign(doc.range(9, 20).font, { italic: true }),
    (doc) => doc.load(new Uint8Array(100_000).fill(97)),
  ])("%s is E_OUTOFMEMORY and changes nothing", (edit) => {
    const doc = formatted("some text\r".repeat(2000));
    const before = doc.toBytes(tom.tomRTF);
    fillMemory();
    expectCode("E_OUTOFMEMORY", () => edit(doc));
    expect(Buffer.compare(doc.toBytes(tom.tomRTF), before)).toBe(0);
    ballast.push(doc);
  });

  test("ranges follow edits, then and afterwards", () => {
    const doc = new TextDocument(`${"x".repeat(100_000)}end`);
    const range = doc.range(100_000, 100_003);
    const edit = () => {
      for (let i = 0; i < 5000; i++) doc.replace(i * 9, i * 9 + 2, "y");
    };
    fillMemory();
    edit();
    const early = range.duplicate();
    core.limitHeap(65535);
    edit();
    expect([early.text, range.text, range.start]).toEqual(["end", "end", 90_000]);
    ballast.push(doc);
  });

  test("every document can be read and saved, and deleting makes room", () => {
    const text = "some tëxt\r".repeat(50_000);
    const doc = new TextDocument(text);
    fillMemory();
    expect(textOf(doc)).toBe(text);
    expect(new TextDecoder().decode(doc.toBytes(tom.tomText))).toBe(text.replaceAll("\r", "\r\n"));
    expect(ballast.every((other) => other.toBytes(tom.tomText).length === other.storyLength - 1)).toBe(true);
    doc.replace(0, 400_000, "");
    doc.replace(0, 0, "x".repeat(100_000));
    expect(doc.storyLength).toBe(200_001);
    ballast.push(doc);
  });
});
