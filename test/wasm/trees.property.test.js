import { describe, expect, it } from "vitest";
import { core, loadCore } from "../../src/wasm/core.js";
import { RunTree } from "../../src/wasm/run-tree.js";
import { reserveEdit, TextBuffer } from "../../src/wasm/text-buffer.js";
import { createRandom } from "../support/random.js";

const PIECES = [..."abcdefgh \r\r\n\n\v\f\u0007\u2029\0\ufeff", "\r\n", "😀", "\ud800", "\udc00"];

function boundaries(text, hard) {
  const ends = hard ? "\r\n\u2029\u0007" : "\r\n\u2029\u0007\v\f";
  const found = [];
  for (let i = 0; i < text.length; i++) {
    if (ends.includes(text[i]) && !text.startsWith("\r\n", i)) found.push(i + 1);
  }
  return found;
}

describe("TextBuffer", () => {
  it("agrees with a string, in content and in paragraphs, and gives all its memory back", () => {
    const random = createRandom();
    const before = loadCore().heapBytesUsed();
    const buffer = new TextBuffer();
    let model = "";
    for (let step = 0; step < 3000; step++) {
      const reach = random.pick([2, 2, 2, 12, 12, 200, 5000]);
      const start = random.below(model.length + 1);
      const end = Math.min(model.length, start + random.below(model.length > 20000 ? reach * 3 : reach));
      const text = random.chance(0.1) ? "x".repeat(reach) : random.text(PIECES, random.below(reach));
      buffer.replace(start, end, text);
      model = model.slice(0, start) + text + model.slice(end);
      if (model.length > 0 && random.chance(0.5)) {
        const at = random.below(model.length);
        const unit = random.pick(["\r", "\n", "a"]);
        expect(buffer.setUnit(at, unit.charCodeAt(0))).toBe(model.charCodeAt(at));
        model = model.slice(0, at) + unit + model.slice(at + 1);
      }
      expect(core.isTreeSound(buffer.handle)).toBe(1);
      if (step % 4) continue;
      expect(buffer.slice(0, buffer.length) === model).toBe(true);
      const hard = random.chance(0.5);
      const ends = boundaries(model, hard);
      for (const cp of [start, model.length, random.below(model.length + 1)]) {
        const index = ends.filter((boundary) => boundary <= cp).length;
        expect(buffer.paragraphIndex(cp, hard)).toBe(index);
        expect(buffer.paragraphStart(cp, hard)).toBe(ends[index - 1] ?? 0);
        expect(buffer.paragraphEnd(cp, hard)).toBe(ends[index] ?? model.length);
        expect(buffer.paragraphOffset(index + 1, hard)).toBe(ends[index] ?? model.length);
      }
    }
    buffer.replace(0, buffer.length, "");
    expect(core.heapBytesUsed() - before).toBeLessThan(5000);
    buffer.dispose();
    expect(core.heapBytesUsed()).toBe(before);
  });
});

describe("RunTree", () => {
  it("agrees with an array, and keeps its runs maximal", () => {
    const random = createRandom();
    const runs = new RunTree(3000, 0);
    const model = Array(3000).fill(0);
    for (let step = 0; step < 20000; step++) {
      const reach = random.chance(0.002) ? 2000 : random.pick([2, 4, 9]);
      const start = random.below(model.length + 1);
      const end = Math.min(model.length, start + random.below(reach));
      const length = random.below(reach);
      const value = random.below(3);
      reserveEdit(0, 2);
      runs.replace(start, end, length, value);
      model.splice(start, end - start, ...Array(length).fill(value));
      if (step % 50) continue;
      expect(core.isTreeSound(runs.handle)).toBe(1);
      const read = [];
      for (let cp = 0; cp < model.length; cp = runs.runEnd) {
        const found = runs.valueAt(cp);
        if (found === read.at(-1) || runs.runStart !== cp) throw new Error(`the run at ${cp} is not maximal`);
        read.push(...Array(runs.runEnd - cp).fill(found));
      }
      expect(read.join("")).toBe(model.join(""));
    }
  });
});
