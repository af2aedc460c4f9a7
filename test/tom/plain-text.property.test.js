// The public API on plain text, against a string.
import { describe, expect, it } from "vitest";
import * as tom from "../../src/core.js";
import { textOf } from "../support/marked.js";
import { createRandom } from "../support/random.js";

const { TextDocument } = tom;
const PIECES = [
  "a",
  "bc",
  "Word ",
  " ",
  ". ",
  "\r",
  "\n",
  "\r\n",
  "\v",
  "\u2029",
  "😀",
  "\ud83d",
  "é",
  "字",
  "\0",
  "\ufeff",
];

describe("plain text", () => {
  // With no listener, `replace` takes a short cut.
  it.each([true, false])("edits and undoes as a string does; heard by a listener: %s", (isHeard) => {
    const random = createRandom();
    for (let round = 0; round < 40; round++) {
      let model = random.text(PIECES, random.below(40));
      const doc = new TextDocument(model);
      doc.undoLimit = 1000;
      let mirror = model;
      const stop = doc.onChange(({ start, removed, inserted }) => {
        mirror = mirror.slice(0, start) + doc.range(start, start + inserted).text + mirror.slice(start + removed);
      });
      if (!isHeard) stop();
      const expectText = (text) => {
        expect([...doc.range(0, Infinity).runs()].map((run) => run.text)).toEqual([`${text}\r`]);
        if (isHeard) expect(mirror).toBe(text);
      };
      const states = [model];
      for (let step = 0; step < 60; step++) {
        const edits = random.chance(0.2) ? 3 : 1;
        let changed = false;
        doc.beginEditCollection();
        for (let i = 0; i < edits; i++) {
          const start = random.below(model.length + 1);
          const end = Math.min(model.length, start + random.pick([0, 0, 1, 5, 100]));
          const text = random.text(PIECES, random.pick([0, 1, 1, 4, 60]));
          if (random.chance(0.5)) doc.replace(start, end, text);
          else {
            const range = doc.range(start, end);
            range.text = text;
            expect(range.text).toBe(text);
          }
          changed ||= start < end || text !== "";
          model = model.slice(0, start) + text + model.slice(end);
        }
        doc.endEditCollection();
        if (changed) states.push(model);
        expectText(model);
      }
      for (const state of states.slice(0, -1).reverse()) {
        expect(doc.undo()).toBe(1);
        expectText(state);
      }
      expect(doc.undo()).toBe(0);
      for (const state of states.slice(1)) {
        expect(doc.redo()).toBe(1);
        expectText(state);
      }
    }
  });

  it.each([
    "tomCharacter",
    "tomCluster",
    "tomWord",
    "tomSentence",
    "tomParagraph",
    "tomHardParagraph",
    "tomLine",
    "tomCharFormat",
  ])("moves, selects and counts by %s between the same boundaries", (name) => {
    const random = createRandom();
    const unit = { ...tom }[name];
    for (let round = 0; round < 25; round++) {
      const doc = new TextDocument(random.text(PIECES, random.below(120)));
      const { storyLength: length } = doc.range();
      for (let i = 0; i < 5; i++) doc.range(random.below(length), random.below(length)).font.bold = tom.tomToggle;
      const boundaries = [0];
      for (const walker = doc.range(); walker.moveEnd(unit); ) boundaries.push(walker.end);
      expect(boundaries.at(-1)).toBe(length);
      const marks = { tomParagraph: /\r\n|[\n-\r\u2029]/g, tomHardParagraph: /\r\n|[\n\r\u2029]/g }[name];
      if (marks)
        expect(boundaries).toEqual([0, ...[...`${textOf(doc)}\r`.matchAll(marks)].map((m) => m.index + m[0].length)]);
      for (let probe = 0; probe < 30; probe++) {
        const cp = random.below(length);
        const count = random.pick([1, 2, 17, 40, tom.tomForward]);
        const later = boundaries.filter((b) => b > cp && b < length).slice(0, count);
        const earlier = boundaries.filter((b) => b < cp).slice(-count);
        const range = doc.range(cp, cp);
        const index = boundaries.filter((b) => b <= cp).length;
        expect(range.getIndex(unit)).toBe(index);
        expect([range.move(unit, count), range.start]).toEqual([
          later.length,
          later.length < count ? length - 1 : later.at(-1),
        ]);
        range.setRange(cp, cp);
        expect([range.move(unit, -count), range.start]).toEqual([0 - earlier.length, earlier[0] ?? 0]);
        for (const number of [index, index - boundaries.length]) {
          range.setIndex(unit, number, tom.tomExtend);
          expect([range.start, range.end]).toEqual(boundaries.slice(index - 1, index + 1));
        }
        range.setRange(cp, cp + 1);
        range.expand(unit);
        expect([range.start, range.end]).toEqual(boundaries.slice(index - 1, index + 1));
      }
    }
  });

  it("replaces all as String.replaceAll does", () => {
    const random = createRandom();
    for (let round = 0; round < 100; round++) {
      const text = random.text(["a", "b", "ab", "\n"], random.below(200));
      const [find, replacement] = [
        random.text(["a", "b"], 1 + random.below(3)),
        random.text(["a", "x"], random.below(30)),
      ];
      const doc = new TextDocument(text);
      expect(doc.range(0, Infinity).replaceAll(find, replacement)).toBe(text.split(find).length - 1);
      expect(textOf(doc)).toBe(text.replaceAll(find, replacement));
      doc.undo();
      expect(textOf(doc)).toBe(text);
    }
  });

  it("never garbles text when it undoes across unrecorded edits", () => {
    const random = createRandom();
    let undone = 0;
    for (let round = 0; round < 300; round++) {
      // Every character is unique, so the text tells which edits are in force.
      let next = 0x4e00;
      const fresh = (count) => Array.from({ length: count }, () => String.fromCharCode(next++)).join("");
      const doc = new TextDocument(fresh(60));
      const recorded = [];
      for (let step = 0; step < 12; step++) {
        const start = random.below(textOf(doc).length);
        const range = doc.range(start, Math.min(textOf(doc).length, start + random.below(3)));
        const edit = { removed: range.text, inserted: fresh(1 + random.below(2)) };
        const isRecorded = random.chance(0.6);
        if (!isRecorded) doc.undo(tom.tomSuspend);
        range.text = edit.inserted;
        if (isRecorded) recorded.push(edit);
        else doc.undo(tom.tomResume);
      }
      const last = textOf(doc);
      let steps = 0;
      for (let before = last; doc.undo(); before = textOf(doc), steps++) {
        const results = recorded
          .filter(({ inserted }) => before.includes(inserted))
          .map((e) => before.replace(e.inserted, e.removed));
        expect(results).toContain(textOf(doc));
      }
      expect([doc.redo(100), textOf(doc)]).toEqual([steps, last]);
      undone += steps;
    }
    expect(undone).toBeGreaterThan(1500);
  });
});
