import { describe, expect, it } from "vitest";
import * as tom from "../../src/core.js";
import { createRandom } from "../support/random.js";
import { PNG } from "../support/rich-documents.js";
import { describeDocument, RichModel } from "../support/rich-model.js";
import { faultIn } from "../support/structure.js";

const { TextDocument, TomError } = tom;
const storyOf = (doc) => TextDocument.stateOf(doc).story;
const contentOf = (doc) => storyOf(doc).slice(0, storyOf(doc).length);

/** Formats are interned, so two states are the same exactly when their formats are the same objects. */
function expectSameContent(actual, expected) {
  expect(actual.text).toBe(expected.text);
  for (const layer of ["chars", "paras"]) {
    expect(actual[layer].lengths).toEqual(expected[layer].lengths);
    expect(actual[layer].formats.every((format, i) => format === expected[layer].formats[i])).toBe(true);
  }
}

function expectUndoAndRedo(doc, states) {
  for (const state of states.slice(0, -1).reverse()) {
    expect(doc.undo()).toBe(1);
    expectSameContent(contentOf(doc), state);
  }
  expect(doc.undo()).toBe(0);
  for (const state of states.slice(1)) {
    expect(doc.redo()).toBe(1);
    expectSameContent(contentOf(doc), state);
  }
}

function editBoth(random, doc, model) {
  const start = random.below(model.last + 1);
  const end = Math.min(model.last, start + random.pick([0, 0, 1, 2, 6, 25]));
  const range = doc.range(start, end);
  const isOrdinary = model.isOrdinary(start, end);
  const kind = random.below(10);
  if (kind < 4 && isOrdinary) {
    const text = random.text(["a", "b", "c", "\r"], random.below(7));
    range.text = text;
    model.replace(start, end, text);
  } else if (kind < 4 && start < end) {
    range.text = "";
    model.deleteAcrossRows(start, end);
  } else if (kind === 4 || kind === 5) {
    const changes = kind === 4 ? { bold: random.chance(0.5) } : { size: random.pick([9, 12, 20.5]) };
    Object.assign(range.font, changes);
    model.format(start, end, changes);
  } else if (kind === 6 || kind === 7) {
    const alignment = random.below(3);
    range.para.alignment = alignment;
    model.align(start, end, alignment);
  } else if (kind === 8 && isOrdinary && end - start > 1) {
    const url = random.pick(["https://a.example", "https://b.example"]);
    range.setURL(`"${url}"`);
    model.link(start, end, url);
  } else if (kind === 9 && model.isOrdinary(start, start) && random.chance(0.4)) {
    const [columns, rows] = [1 + random.below(3), 1 + random.below(2)];
    doc.range(start, start).insertTable(columns, rows, false);
    model.insertTable(start, columns, rows);
  }
}

const PIECES = ["a", "bc ", "\r", "\n", "\r\n", "\v", "\x07", "\ufff9\r", "\ufffb", "😀", "www.a.example "];

/** Any editing call at all, at any position. */
function editAnyhow(random, doc) {
  const length = doc.range().storyLength;
  const anywhere = () => {
    const start = random.below(length + 1);
    return doc.range(start, start + random.pick([0, 0, 1, 2, 5, 12, 40]));
  };
  const range = anywhere();
  const text = random.text(PIECES, random.below(4));
  random.pick([
    () => Object.assign(range, { text }),
    () => Object.assign(range, { text: "" }),
    () => Object.assign(range, { formattedText: anywhere() }),
    () => range.delete(random.pick([tom.tomCharacter, tom.tomWord, tom.tomParagraph]), random.below(7) - 3),
    () => range.setChar(random.pick([0x41, 13, 10, 7, 0x1f600])),
    () => range.changeCase(tom.tomToggleCase),
    () => range.replaceAll(random.pick(["^p", "a", "^?"]), text),
    () => range.cut(),
    () => range.paste(),
    () => range.insertTable(1 + random.below(3), 1 + random.below(2), false),
    () => range.insertImage(0, 0, 0, tom.TA_BASELINE, "", PNG),
    () => range.row.insert(1),
    () => Object.assign(range.row, { cellCount: 1 + random.below(4) }).apply(2),
    () => range.setURL(random.pick(['"x"', ""])),
    () => range.unicodeToHex(),
    () => Object.assign(range.font, { italic: tom.tomToggle }),
    () => Object.assign(range.font, { protected: random.chance(0.1) }),
    () => Object.assign(range.para, { alignment: random.below(3) }),
    () => Object.assign(range.para, { spaceAfter: random.below(3) }),
    () => Object.assign(doc.documentFont, { size: 10 + random.below(3) }),
    () => {
      range.select();
      doc.selection.typeText(text);
    },
  ])();
}

/** Makes an edit, and says whether it changed anything. One that throws must not have. */
function tryEdit(random, doc) {
  const { revision } = storyOf(doc);
  try {
    editAnyhow(random, doc);
  } catch (error) {
    if (!(error instanceof TomError)) throw error;
    expect(storyOf(doc).revision, error.message).toBe(revision);
  }
  expect(faultIn(contentOf(doc))).toBeUndefined();
  return storyOf(doc).revision !== revision;
}

describe("rich text", () => {
  it("agrees with a per-character model, and undo restores every earlier state", () => {
    const random = createRandom();
    for (let round = 0; round < 30; round++) {
      const doc = new TextDocument();
      const model = new RichModel();
      const states = [contentOf(doc)];
      for (let step = 0; step < 80; step++) {
        const { revision } = storyOf(doc);
        editBoth(random, doc, model);
        expect(describeDocument(doc).join("\n")).toBe(model.describe().join("\n"));
        if (storyOf(doc).revision !== revision) states.push(contentOf(doc));
      }
      expectUndoAndRedo(doc, states);
    }
  });

  it("stays well formed under any edit, and undo restores every earlier state", () => {
    const random = createRandom();
    for (let round = 0; round < 60; round++) {
      const doc = new TextDocument("one\rtwo");
      doc.autoURLDetect = round % 3 === 0;
      const states = [contentOf(doc)];
      for (let step = 0; step < 60; step++) if (tryEdit(random, doc)) states.push(contentOf(doc));
      expectUndoAndRedo(doc, states);
    }
  });

  it("stays well formed when undo and redo cross unrecorded edits", () => {
    const random = createRandom();
    for (let round = 0; round < 100; round++) {
      const doc = new TextDocument("one two\rthree four\r".repeat(6));
      for (let step = 0; step < 40; step++) {
        if (random.chance(0.2)) doc.undo(tom.tomSuspend);
        tryEdit(random, doc);
        doc.undo(tom.tomResume);
        for (let count = random.chance(0.25) ? random.below(6) : 0; count > 0; count--) {
          doc[random.pick(["undo", "undo", "redo"])]();
          expect(faultIn(contentOf(doc))).toBeUndefined();
        }
      }
    }
  });
});
