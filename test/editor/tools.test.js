// Tables, pictures, dragging, input rules, reviewing and context menus, with a real mouse and keyboard.
import { describe, expect, test } from "vitest";
import { lacksChromium } from "../support/browser.js";
import { drawn } from "../support/marked.js";
import { useEditorPage } from "./support.js";

const REVIEWED = String.raw`{\rtf1{\*\revtbl{Unknown;}{Ann;}}One {\deleted\revauthdel1 <i>old</i> }two {\revised\revauth1 new }three}`;

describe.skipIf(lacksChromium)("a writer's tools", () => {
  const it = useEditorPage();
  const shown = async () => drawn(await it.marked());
  const click = ({ x, y }, options) => it.page.mouse.click(x, y, options);
  const moved = ({ x, y }, dx, dy = 0) => ({ x: x + dx, y: y + dy });
  const cancel = (type) =>
    it.read((type) => editor.addEventListener("beforeinput", (e) => e.inputType === type && e.preventDefault()), type);

  /** Starts to note the editor's events and the origins of changes, which `heard` then takes. */
  const listen = () =>
    it.read(() => {
      globalThis.log = [];
      for (const type of ["beforeinput", "input"])
        editor.addEventListener(type, (e) => log.push(`${type} ${e.inputType}`));
      doc.onTransaction(({ origin }) => log.push(`from ${origin}`));
    });
  const heard = () => it.read(() => log.splice(0));
  const oneEdit = (type) => [`beforeinput ${type}`, "from input", `input ${type}`];

  async function drag(from, to, beforeRelease) {
    const { mouse } = it.page;
    await mouse.move(from.x, from.y);
    await mouse.down();
    await mouse.move(to.x, to.y, { steps: 2 });
    await beforeRelease?.();
    await mouse.up();
  }

  describe("tables", () => {
    async function mountTable(attributes = "") {
      await it.mount("|", `<tom-editor ${attributes}></tom-editor><button id=after></button>`);
      await it.read(() => doc.selection.insertTable(2, 1, true));
      await listen();
    }
    const firstCell = () => it.read(() => doc.range(2, 2).getCellRect());
    const edgeOf = ({ right, top, bottom }) => ({ x: Math.round(right), y: (top + bottom) / 2 });

    test("Tab in the last cell adds a row, as one edit", async () => {
      await mountTable();
      await it.press("Tab", "Tab");
      expect([await shown(), await heard()]).toEqual(["{¦¦}{|¦¦}", oneEdit("insertRowBelow")]);
      await it.press("Control+z");
      expect((await shown()).replace("|", "")).toBe("{¦¦}");
    });

    test.each([
      ["after Escape", "", ["Tab", "Escape", "Tab"]],
      ["when read-only", "readonly", ["Tab", "Tab"]],
    ])("%s, Tab moves the focus", async (_, attributes, keys) => {
      await mountTable(attributes);
      await it.press(...keys);
      expect([await shown(), await it.read(() => document.activeElement.id)]).toEqual(["{¦|¦}", "after"]);
    });

    test.each(["", "zoom=2"])("a column's edge follows a drag %s", async (attributes) => {
      await mountTable(attributes);
      const before = await firstCell();
      const edge = edgeOf(before);
      await it.page.mouse.move(edge.x, edge.y);
      expect(await it.read(() => part(".viewport").style.cursor)).toBe("col-resize");
      await drag(edge, moved(edge, 60));
      expect((await firstCell()).right - before.right).toBeCloseTo(60, 0);
      expect(await heard()).toEqual(oneEdit("formatColumnWidth"));
      await it.press("Control+z");
      expect(await firstCell()).toEqual(before);
    });

    test("Escape, a cancelled beforeinput and read-only each leave the edge alone", async () => {
      await mountTable();
      const before = await firstCell();
      const edge = edgeOf(before);
      await drag(edge, moved(edge, 60), () => it.press("Escape"));
      await it.read(() => editor.toggleAttribute("readonly"));
      await drag(edge, moved(edge, 60));
      await it.read(() => editor.toggleAttribute("readonly"));
      await cancel("formatColumnWidth");
      await drag(edge, moved(edge, 60));
      expect([await firstCell(), await heard()]).toEqual([before, ["beforeinput formatColumnWidth"]]);
    });

    test("dragging an edge far from the caret does not scroll to it", async () => {
      await mountTable();
      await it.read(() => {
        doc.replace(6, 6, "line\r".repeat(50));
        doc.selection.setRange(200, 200);
        doc.range(0, 0).scrollIntoView(tom.tomStart);
      });
      const before = await firstCell();
      await drag(edgeOf(before), moved(edgeOf(before), 30));
      const after = await firstCell();
      expect([after.top, Math.round(after.right - before.right)]).toEqual([before.top, 30]);
    });
  });

  describe("pictures", () => {
    /** Shows a picture of 96 by 48 pixels between "a" and "b", and clicks it. */
    async function clickPicture(prepare = () => {}) {
      await it.mount("|ab");
      await it.read(async () => {
        const canvas = new OffscreenCanvas(2, 1);
        canvas.getContext("2d");
        const bytes = await (await canvas.convertToBlob()).arrayBuffer();
        doc.range(1, 1).insertImage(2540, 1270, 0, tom.TA_BASELINE, "", bytes);
      });
      await it.read(prepare);
      await listen();
      const box = await it.read(() => doc.range(1, 1).getObjectRect());
      await click({ x: box.left + 70, y: box.top + 20 });
      return box;
    }
    const size = () =>
      it.read(() => {
        const { width, height } = doc.range(1, 2).getEmbeddedObject();
        return [width, height].map((length) => Math.round((length * 96) / 2540));
      });
    const isFramed = () => it.read(() => part(".picture-frame")?.hidden === false);

    test.each([
      ["a corner keeps the proportions", ["right", "bottom"], [48, 0], [144, 72]],
      ["the opposite corner too", ["left", "top"], [48, 24], [48, 24]],
      ["a side stretches", ["right"], [20, 9], [116, 48]],
      ["it cannot vanish", ["right"], [-110, 0], [8, 48]],
    ])("a click selects one, and grips resize it: %s", async (_, [x, y], by, expected) => {
      const box = await clickPicture();
      expect([await it.marked(), await isFramed()]).toEqual(["a[\ufffc]b", true]);
      const grip = { x: Math.round(box[x]), y: Math.round(y ? box[y] : (box.top + box.bottom) / 2) };
      await drag(grip, moved(grip, ...by));
      expect([await size(), await it.marked(), await heard()]).toEqual([
        expected,
        "a[\ufffc]b",
        oneEdit("formatImageSize"),
      ]);
      await it.press("Control+z", "ArrowRight");
      expect([await size(), await isFramed()]).toEqual([[96, 48], false]);
    });

    test("one that floats is selected too, and a protected one has no grips", async () => {
      await clickPicture(() => doc.range(1, 2).formatImage({ position: { horizontalAlign: "right" } }));
      expect([await it.marked(), await isFramed()]).toEqual(["a[\ufffc]b", true]);
      await clickPicture(() => void Object.assign(doc.range(1, 2).font, { protected: true }));
      expect([await it.marked(), await isFramed()]).toEqual(["a[\ufffc]b", false]);
    });
  });

  describe("dragging selected text", () => {
    const dragText = async (from, to, beforeRelease) =>
      drag(await it.pointAt(from), await it.pointAt(to), beforeRelease);

    test("moves it with its formats and bookmarks, as one undo step", async () => {
      await it.mount("[one ]two three");
      await it.read(() => {
        doc.range(0, 3).font.bold = true;
        doc.bookmarks.add("here", doc.range(1, 2));
      });
      await listen();
      await dragText(1, 8);
      expect(await it.marked()).toBe("two [one ]three");
      expect(await heard()).toEqual(["beforeinput deleteByDrag", ...oneEdit("insertFromDrop")]);
      expect(await it.read(() => [doc.range(4, 7).font.bold, doc.bookmarks.item("here").range.start])).toEqual([
        true,
        5,
      ]);
      await it.press("Control+z");
      expect(await it.read(() => editor.value)).toBe("one two three");
    });

    test("copies it with Control, and moves it at the limit of length", async () => {
      await it.mount("one [two ]", "<tom-editor maxlength=12></tom-editor>");
      await dragText(5, 0, () => it.page.keyboard.down("Control"));
      await it.page.keyboard.up("Control");
      expect(await it.marked()).toBe("[two ]one two ");
      await dragText(1, 8);
      expect(await it.marked()).toBe("one [two ]two ");
    });

    test.each([
      ["from", 0],
      ["into", 7],
    ])("%s protected text, changes nothing", async (_, start) => {
      await it.mount("[one ]two three");
      await it.read((start) => void Object.assign(doc.range(start, start + 3).font, { protected: true }), start);
      await dragText(1, 8);
      expect(await it.marked()).toBe("[one ]two three");
    });

    test("is given up by Escape or outside the editor, and a click still places the caret", async () => {
      await it.mount("[one two] three");
      await dragText(1, 10, () => it.press("Escape"));
      await drag(await it.pointAt(1), { x: 600, y: 20 });
      await dragText(1, 5);
      expect(await it.marked()).toBe("[one two] three");
      await click(await it.pointAt(2));
      expect(await it.marked()).toBe("on|e two three");
    });

    test("scrolls at the editor's edge", async () => {
      await it.mount(`[one]${"\rline".repeat(14)}`);
      await drag(await it.pointAt(1), { x: 200, y: 205 }, () =>
        it.page.waitForFunction(() => doc.range(Infinity, Infinity).getRect(0)?.bottom <= 205),
      );
      expect(await it.marked()).toMatch(/^(\rline){14}\[one\]$/);
    });
  });

  describe("input rules", () => {
    const RULES = "<tom-editor inputrules></tom-editor>";
    const state = () => it.read(() => [marked(), doc.selection.listString, doc.selection.para.style]);

    test.each([
      ["- ", ["|", "•", -1]],
      ["3. ", ["|", "3.", -1]],
      ["1) ", ["|", "1)", -1]],
      ["## ", ["|", "", -3]],
      ['"', ["“|", "", -1]],
    ])("%j, of which undo takes back only the rule", async (typed, expected) => {
      await it.mount("|", RULES);
      await it.page.keyboard.type(typed);
      expect(await state()).toEqual(expected);
      await it.press("Control+z");
      expect(await state()).toEqual([`${typed}|`, "", -1]);
    });

    test("quotes open and close, a prefix counts only at a paragraph's start, and a heading ends with Enter", async () => {
      await it.mount("|", RULES);
      await it.page.keyboard.type(`# 1. T\n("it's 'a'") - b`);
      expect(await state()).toEqual(["1. T\r(“it’s ‘a’”) - b|", "", -1]);
      const fonts = await it.read(() =>
        [1, 7].map((cp) => doc.range(cp, cp + 1).font).map(({ bold, size }) => [bold, size / doc.documentFont.size]),
      );
      expect(fonts).toEqual([
        [true, 2],
        [false, 1],
      ]);
    });

    test("a heading takes the document's own style, if it has one", async () => {
      await it.mount("|", "<tom-editor inputrules format=rtf></tom-editor>");
      const styled = String.raw`{\rtf1{\stylesheet{Normal;}{\s1\i\fs60 heading 1;}}\par}`;
      await it.read((value) => void Object.assign(editor, { value }), styled);
      await it.page.keyboard.type("# a\nb");
      const looks = () => [0, 2].map((cp) => doc.range(cp, cp + 1)).map((range) => [range.style, range.font.size]);
      expect(await it.read(looks)).toEqual([
        ["heading 1", 30],
        ["Normal", 12],
      ]);
    });

    test("they are off by default, and each can be cancelled", async () => {
      await it.mount();
      await it.page.keyboard.type('- "\n');
      await it.read(() => void Object.assign(editor, { inputRules: true }));
      await cancel("insertUnorderedList");
      await it.page.keyboard.type('- "');
      expect(await state()).toEqual(['- "\r- “|', "", -1]);
    });
  });

  describe("comments and tracked changes", () => {
    async function mountReviewed(attributes = "") {
      await it.mount("|", `<tom-editor format=rtf ${attributes}></tom-editor>`);
      await it.read((value) => {
        editor.value = value;
        doc.comments.add(doc.range(12, 17), "Why?", { author: "Bo", date: "" });
      }, REVIEWED);
      await listen();
    }
    const card = () =>
      it.read(() =>
        part(".card")?.hidden !== false
          ? null
          : [...part(".card").querySelectorAll("b, p, button")].map((e) => e.textContent),
      );
    const marks = () => it.read(() => [...doc.decorations("tom-editor review")].map(({ start, end }) => [start, end]));
    const press = (name) => it.page.getByRole("button", { name }).click();

    test("are marked, follow edits, and are not once hidden or the editor is gone", async () => {
      await mountReviewed();
      expect(await marks()).toEqual([
        [4, 4],
        [8, 12],
        [12, 17],
      ]);
      await it.press("Home", "x");
      expect(await marks()).toEqual([
        [5, 5],
        [9, 13],
        [13, 18],
      ]);
      await it.read(() => void Object.assign(editor, { markup: "none" }));
      await click(await it.pointAt(10));
      expect([await marks(), await card()]).toEqual([[], null]);
      await it.read(() => void Object.assign(editor, { markup: "all" }));
      expect(await marks()).toHaveLength(3);
      await it.read(() => editor.remove());
      expect(await marks()).toEqual([]);
    });

    test("are marked again in content that replaces theirs", async () => {
      await mountReviewed();
      await it.read((value) => void Object.assign(editor, { value }), REVIEWED.replace("One", "1"));
      expect((await marks()).flat()).toEqual([2, 2, 6, 10]);
    });

    test("a click on a deletion's mark shows its text, and Reject brings that back", async () => {
      await mountReviewed();
      await click(await it.pointAt(4));
      expect(await card()).toEqual(["Deleted by Ann", "<i>old</i> ", "Accept", "Reject"]);
      await press("Reject");
      const text = () => it.read(() => doc.range(0, Infinity).text);
      expect([await text(), await card(), await heard()]).toEqual([
        "One <i>old</i> two new three\r",
        null,
        oneEdit("rejectRevision"),
      ]);
      await it.press("Control+z");
      expect([await text(), (await marks()).length]).toEqual(["One two new three\r", 3]);
    });

    test("the keyboard opens the card, accepts, and gets the focus back", async () => {
      await mountReviewed();
      await it.read(() => doc.selection.setRange(9, 9));
      await it.press("Alt+Enter");
      expect(await card()).toEqual(["Inserted by Ann", "new ", "Accept", "Reject"]);
      await it.press("Enter", "x");
      expect([await it.marked(), await marks()]).toEqual([
        "One two nx|ew three",
        [
          [4, 4],
          [13, 18],
        ],
      ]);
    });

    test("a read-only editor shows a comment with no buttons, until Escape or a move", async () => {
      await mountReviewed("readonly");
      for (const key of ["Escape", "ArrowRight"]) {
        await click(await it.pointAt(key === "Escape" ? 14 : 16));
        expect(await card()).toEqual(["Comment by Bo", "Why?"]);
        await it.press(key);
        expect(await card()).toBeNull();
      }
    });

    test("a comment that starts far above the view is marked in it", async () => {
      await it.mount(`|${"line\r".repeat(500)}`);
      await it.read(() => {
        for (const [start, end] of [
          [0, 2400],
          [5, 6],
          [10, 11],
        ])
          doc.comments.add(doc.range(start, end));
        doc.range(2000, 2000).scrollIntoView(tom.tomStart);
      });
      await it.read(() => {});
      expect(await marks()).toEqual([[0, 2400]]);
    });
  });

  describe("textmenu", () => {
    const menu = () => it.read(() => [detail.position, detail.word?.text, isNativeCancelled]);
    async function mountMenu(text, attributes = "") {
      await it.mount(text, `<tom-editor ${attributes}></tom-editor>`);
      await it.read(() => {
        editor.addEventListener("textmenu", (event) => {
          event.preventDefault();
          globalThis.detail = event.detail;
        });
        editor.addEventListener("contextmenu", (event) =>
          Object.assign(globalThis, { isNativeCancelled: event.defaultPrevented }),
        );
      });
      await listen();
    }

    test("gives the position and the word, and replaces it later as the user", async () => {
      await mountMenu("|it isn't tihs one");
      await click(await it.pointAt(10), { button: "right" });
      expect(await menu()).toEqual([10, "tihs", true]);
      expect(await it.read(() => detail.replace("this"))).toBe(true);
      expect([await it.marked(), await heard()]).toEqual(["it isn't this| one", oneEdit("insertReplacementText")]);
      await click(await it.pointAt(4), { button: "right" });
      expect(await menu()).toEqual([4, "isn't", true]);
      await click({ x: 300, y: 100 }, { button: "right" });
      expect(await menu()).toEqual([17, undefined, true]);
    });

    test("from the keyboard it goes by the caret, and read-only refuses a replacement", async () => {
      await mountMenu("one two| three", "readonly");
      await it.press("ContextMenu");
      expect([await menu(), await it.read(() => detail.replace("2"))]).toEqual([[7, "two", true], false]);
    });
  });

  test("a custom object survives the system's clipboard", async () => {
    await it.mount("|ab");
    await it.read(() => {
      doc.range(1, 1).insertCustomObject({ type: "mention", data: { id: 7 }, text: "@Ann" });
      doc.selection.setRange(0, 2);
    });
    await it.press("Control+c", "End", "Control+v");
    expect([await it.marked(), await it.read(() => doc.range(4, 5).getCustomObject()?.data)]).toEqual([
      "a\ufffcba\ufffc|",
      { id: 7 },
    ]);
  });
});
