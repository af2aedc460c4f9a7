import { afterEach, describe, expect, test } from "vitest";
import * as tom from "../../src/core.js";
import { core } from "../../src/wasm/core.js";
import { expectCode, textOf } from "../support/marked.js";

const { TextDocument } = tom;

function mirrorOf(doc) {
  const mirror = { text: textOf(doc) };
  doc.onChange(({ start, removed, text }) => {
    mirror.text = mirror.text.slice(0, start) + text + mirror.text.slice(start + removed);
  });
  return mirror;
}

function transactionsOf(doc) {
  const transactions = [];
  doc.onTransaction((transaction) => transactions.push(transaction));
  return transactions;
}

/** Corrects "teh " whenever it hears of a change that `isHeeded`. */
function autocorrect(doc, isHeeded) {
  doc.onChange((change) => {
    const range = doc.range(0, 0);
    if (isHeeded(change) && range.findText("teh ")) range.text = "the ";
  });
}

describe("onChange", () => {
  test("tells the text and the origin", () => {
    const doc = new TextDocument("a");
    const heard = [];
    doc.onChange(({ text, origin }) => heard.push([text, origin]));
    doc.replace(0, 1, "b");
    doc.transact(() => doc.range(0, 0).setChar(99), "mine");
    doc.undo();
    doc.redo();
    doc.load(new TextEncoder().encode("new"));
    expect(heard).toEqual([
      ["b", "api"],
      ["c", "mine"],
      ["b", "undo"],
      ["c", "redo"],
      ["new", "api"],
    ]);
  });

  test("keeps a mirror true when another listener edits, with an origin of its own", () => {
    const doc = new TextDocument("abc");
    const origins = [];
    doc.onChange(({ origin }) => origins.push(origin) === 1 && doc.replace(0, 0, "ZZ"));
    const mirror = mirrorOf(doc);
    doc.transact(() => doc.replace(3, 3, "XY"), "mine");
    expect([mirror.text, textOf(doc), origins]).toEqual(["ZZabcXY", "ZZabcXY", ["mine", "api"]]);
  });

  test("shows each match of replaceAll as it is replaced, and lets a listener edit between them", () => {
    const doc = new TextDocument("a-a-a");
    const seen = [];
    doc.onChange(({ text }) => {
      seen.push(textOf(doc));
      if (text === "bb") doc.replace(0, 0, ">");
    });
    const mirror = mirrorOf(doc);
    doc.range().replaceAll("a", "bb");
    expect([seen[0], mirror.text, textOf(doc)]).toEqual(["bb-a-a", ">>>bb-bb-bb", ">>>bb-bb-bb"]);
  });

  test("tells a listener only of what happens after it came", () => {
    const doc = new TextDocument();
    const mirror = doc.transact(() => {
      doc.replace(0, 0, "a");
      const late = mirrorOf(doc);
      doc.replace(1, 1, "b");
      return late;
    });
    expect(mirror.text).toBe("ab");
  });

  test.each([
    ["passes over undo", ({ origin }) => origin !== "undo"],
    ["corrects even what undo brings back", () => true],
  ])("a listener that %s does not trap undo", (_name, isHeeded) => {
    for (const type of [
      (doc) => doc.selection.typeText("teh "),
      (doc) => [..."teh "].map((unit, i) => doc.replace(i, i, unit)),
    ]) {
      const doc = new TextDocument();
      autocorrect(doc, isHeeded);
      type(doc);
      expect(textOf(doc)).toBe("the ");
      for (let i = 0; i < 6; i++) doc.undo();
      expect([textOf(doc), doc.undo()]).toEqual(["", 0]);
    }
  });

  test("a listener's edits on hearing of the undo of the only step are one step, which can be undone and redone", () => {
    const doc = new TextDocument("a");
    doc.replace(1, 1, "b");
    const stop = doc.onChange(() => {
      stop();
      doc.replace(0, 0, "<");
      doc.replace(2, 2, ">");
    });
    expect([doc.undo(), textOf(doc)]).toEqual([1, "<a>"]);
    expect([doc.undo(), textOf(doc), doc.undo()]).toEqual([1, "a", 0]);
    expect([doc.redo(), textOf(doc), doc.redo()]).toEqual([1, "<a>", 0]);
  });

  test("undo comes to an end though a listener answers every undo", () => {
    const doc = new TextDocument();
    doc.onChange(() => doc.storyLength === 1 && doc.replace(0, 0, "?"));
    doc.replace(0, 0, "a");
    expect([doc.undo(), doc.undo(), doc.undo(), textOf(doc)]).toEqual([1, 1, 0, "?"]);
    doc.replace(0, 1, "b");
    expect([doc.undo(), textOf(doc)]).toEqual([1, "?"]);
  });
});

describe("what one listener does to its event", () => {
  test("does not reach the next one to changes", () => {
    const doc = new TextDocument("a-a");
    doc.onChange((change) => Object.assign(change, { start: 9, removed: 9 }));
    const mirror = mirrorOf(doc);
    doc.replace(0, 0, "b");
    doc.transact(() => doc.replaceAll("a", "cc"));
    expect(mirror.text).toBe("bcc-cc");
  });

  test("does not reach the others to transactions", () => {
    const ruin = (value) => {
      if (typeof value !== "object" || value === null) return;
      for (const [key, member] of Object.entries(value)) {
        ruin(member);
        Reflect.set(value, key, null);
      }
    };
    const [doc, twin] = [new TextDocument("one two"), new TextDocument("one two")];
    const before = transactionsOf(doc);
    doc.onTransaction(ruin);
    const after = transactionsOf(doc);
    doc.onTransaction(ruin);
    doc.range(0, 3).font.bold = true;
    doc.bookmarks.add("mark", doc.range(0, 3));
    doc.footnotes.add(doc.range(7, 7), "note");
    doc.properties.title = "Title";
    doc.replace(0, 3, "1");
    expect(after).toEqual(before);
    for (const transaction of after) twin.apply(transaction);
    expect(twin.toJSON()).toEqual(doc.toJSON());
  });
});

describe("a bookmark whose name was taken while undo was suspended", () => {
  const placesOf = (doc) => Array.from(doc.bookmarks, ({ name, text }) => `${name}=${text}`);

  function markLastWord(doc) {
    doc.undo(tom.tomSuspend);
    doc.bookmarks.add("MARK", doc.range(doc.storyLength - 4, doc.storyLength - 1));
    doc.undo(tom.tomResume);
  }

  test.each([
    ["itself", (doc) => doc.bookmarks.item("mark").delete()],
    ["its text", (doc) => doc.replace(0, 4, "")],
  ])("does not come back on undoing the deletion of %s", (_name, remove) => {
    const [doc, twin] = [new TextDocument("one and two"), new TextDocument("one and two")];
    doc.onTransaction((transaction) => twin.apply(transaction));
    doc.bookmarks.add("mark", doc.range(0, 3));
    remove(doc);
    markLastWord(doc);
    expect([doc.undo(), textOf(doc), placesOf(doc)]).toEqual([1, "one and two", ["MARK=two"]]);
    expect([doc.redo(), placesOf(doc), doc.undo(2), placesOf(doc)]).toEqual([1, ["MARK=two"], 2, ["MARK=two"]]);
    expect(twin.toJSON()).toEqual(doc.toJSON());
  });

  test("does not come back with its note", () => {
    const doc = new TextDocument("one and two");
    const note = doc.footnotes.add(doc.range(0, 0), "note");
    doc.bookmarks.add("mark", note.range);
    note.delete();
    markLastWord(doc);
    expect([doc.undo(), doc.footnotes.item(1).range.text, placesOf(doc)]).toEqual([1, "note", ["MARK=two"]]);
  });

  test("does not come back on redo, and the step that is left empty takes further edits", () => {
    const doc = new TextDocument("one and two");
    doc.bookmarks.add("mark", doc.range(0, 3));
    doc.undo();
    markLastWord(doc);
    expect([doc.redo(), placesOf(doc)]).toEqual([1, ["MARK=two"]]);
    doc.replace(0, 0, "a");
    doc.onChange(
      ({ origin, removed }) => origin === "undo" && removed && doc.storyLength === 12 && doc.replace(0, 1, ""),
    );
    expect([doc.undo(), textOf(doc), doc.undo(), textOf(doc)]).toEqual([1, "ne and two", 1, "one and two"]);
  });
});

describe("transact", () => {
  test("is one undo step and one transaction, and returns its result", () => {
    const doc = new TextDocument("a");
    doc.selection.typeText("1");
    const transactions = transactionsOf(doc);
    const result = doc.transact(() => {
      doc.selection.typeText("2");
      doc.transact(() => Object.assign(doc.range(0, 1).font, { bold: true }), "inner");
      return transactions.length;
    }, "outer");
    expect([result, transactions.map(({ origin }) => origin)]).toEqual([0, ["outer"]]);
    doc.selection.typeText("3");
    expect([doc.undo(), textOf(doc), doc.undo(), textOf(doc)]).toEqual([1, "12a", 1, "1a"]);
  });

  test("puts the selection back when it throws, with undo off too", () => {
    const doc = new TextDocument("one two");
    doc.undoLimit = 0;
    doc.selection.setRange(4, 7);
    const fail = () => {
      doc.selection.typeText("2");
      throw new RangeError("no");
    };
    expect(() => doc.transact(fail)).toThrow(RangeError);
    expect([textOf(doc), doc.selection.text]).toEqual(["one two", "two"]);
  });

  test.each([
    (doc) => doc.undo(),
    (doc) => doc.redo(),
    (doc) => doc.undo(tom.tomSuspend),
    (doc) => Object.assign(doc, { undoLimit: 0 }),
    (doc) => doc.load(new Uint8Array(1)),
    (doc) => doc.dispose(),
  ])("refuses %s", (call) => {
    const doc = new TextDocument("a");
    expectCode("E_UNEXPECTED", () => doc.transact(() => [doc.replace(0, 1, "b"), call(doc)]));
    expect(textOf(doc)).toBe("a");
  });

  test("refuses what is no function or no origin", () => {
    const doc = new TextDocument();
    expectCode("E_INVALIDARG", () => doc.transact("edits"));
    expectCode("E_INVALIDARG", () => doc.transact(() => {}, 7));
    expectCode("E_INVALIDARG", () => doc.onTransaction(null));
  });

  describe("that runs out of memory", () => {
    const ballast = [];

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

    test.each([
      [
        "after others have taken what it freed",
        (doc) => [doc.replace(0, 400_000, ""), fillMemory(), doc.replace(0, 0, "y".repeat(9000))],
      ],
      [
        "even if the error is caught",
        (doc) => [doc.replace(0, 1, "y"), fillMemory(), expect(() => doc.replace(0, 400_000, "")).toThrow()],
      ],
    ])("%s is taken back whole", (_name, edits) => {
      const doc = new TextDocument("some text\r".repeat(50_000));
      for (let cp = 0; cp < 500_000; cp += 100) doc.range(cp, cp + 4).font.bold = true;
      const before = doc.toBytes(tom.tomRTF);
      const mirror = mirrorOf(doc);
      expectCode("E_OUTOFMEMORY", () => doc.transact(() => edits(doc)));
      expect([Buffer.compare(doc.toBytes(tom.tomRTF), before), mirror.text === textOf(doc)]).toEqual([0, true]);
      ballast.push(doc);
    });
  });
});

describe("apply", () => {
  function made(text, edit) {
    const doc = new TextDocument(text);
    const transactions = transactionsOf(doc);
    doc.transact(() => edit(doc), "mine");
    return JSON.parse(JSON.stringify(transactions[0]));
  }

  test("is one undo step, with the transaction's origin or another", () => {
    const twin = new TextDocument("ab");
    const transactions = transactionsOf(twin);
    const transaction = made("ab", (doc) => [doc.replace(0, 0, "1"), doc.replace(3, 3, "2")]);
    twin.apply(transaction);
    expect([textOf(twin), twin.undo(), textOf(twin)]).toEqual(["1ab2", 1, "ab"]);
    twin.apply(transaction, "remote");
    expect(transactions.map(({ origin }) => origin)).toEqual(["mine", "undo", "remote"]);
  });

  test("reads a transaction of version 1", () => {
    const twin = new TextDocument("ab");
    twin.apply({
      version: 1,
      origin: "api",
      base: [{ story: 0, length: 3, hash: -922803647 }],
      patches: [
        { kind: "splice", story: 0, start: 1, removed: 0, text: "-", chars: [1, 0], paras: [1, 1], offsets: [] },
        { kind: "chars", story: 0, start: 0, runs: [1, 2], was: 0 },
      ],
      formats: [{}, {}, { weight: 700 }],
    });
    expect([textOf(twin), twin.range(0, 1).font.bold]).toEqual(["a-b", true]);
  });

  test.each([
    ["text of the same length", "one two thref", (doc) => doc.replace(0, 0, "x")],
    ["the same words in another order", "two one three", (doc) => doc.replace(13, 13, "x")],
    ["a shorter text", "one", (doc) => doc.replace(0, 0, "x")],
  ])("refuses one made for %s", (_name, text, edit) => {
    const twin = new TextDocument(text);
    expectCode("E_INVALIDARG", () => twin.apply(made("one two three", edit)));
    expect([textOf(twin), twin.saved, twin.undo()]).toEqual([text, true, 0]);
  });

  test("refuses the same change of format twice", () => {
    const twin = new TextDocument("ab");
    const transaction = made("ab", (doc) => Object.assign(doc.range(0, 1).font, { bold: true }));
    twin.apply(transaction);
    expectCode("E_INVALIDARG", () => twin.apply(transaction));
  });

  test.each([
    [null],
    ["{}"],
    [{}],
    [[]],
    [{ version: 2 }],
    [{ version: 1, origin: "", base: [], patches: [{}], formats: [] }],
  ])("refuses %j", (transaction) => expectCode("E_INVALIDARG", () => new TextDocument().apply(transaction)));

  test("is refused by a read-only document", () => {
    const twin = new TextDocument("a");
    twin.readOnly = true;
    expectCode("E_ACCESSDENIED", () => twin.apply(made("a", (doc) => doc.replace(0, 0, "b"))));
  });
});
