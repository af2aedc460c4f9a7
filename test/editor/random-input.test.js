import { describe, expect, test } from "vitest";
import { lacksChromium } from "../support/browser.js";
import { createRandom } from "../support/random.js";
import { useEditorPage } from "./support.js";

const PAGE = `<h1>Title</h1><p>e\u0301 👩🏽‍🚀 <b>bold</b> שלום עולם <a href="https://example.com">link</a><br>line</p>
  <ul><li>one<li>two</ul><table><tr><td>a<td>b<tr><td><td>d</table><p></p><p>${"some more words ".repeat(80)}</p>`;
const MOVES = ["ArrowLeft", "ArrowRight", "ArrowUp", "ArrowDown", "Home", "End", "PageDown", "Control+ArrowLeft"];
const EDITS = [
  "Backspace",
  "Delete",
  "Enter",
  "Shift+Enter",
  "Control+Backspace",
  "Control+b",
  "Control+x",
  "Control+v",
];

describe.skipIf(lacksChromium)("random input", () => {
  const it = useEditorPage();

  test("always goes in at the caret, and can all be undone", async () => {
    const random = createRandom();
    await it.mount("|", "<tom-editor format=html></tom-editor>");
    const original = await it.read((page) => {
      editor.value = page;
      doc.undoLimit = 1000;
      return editor.value;
    }, PAGE);
    const { page, devtools } = it;
    const history = [];

    async function expectInserted(text, insert) {
      const before = await page.evaluate(() => ({
        start: doc.selection.start,
        end: doc.selection.end,
        shown: marked(),
      }));
      await insert();
      const [caret, found] = await page.evaluate(
        ({ length }) => [doc.selection.end, doc.range(doc.selection.end - length, doc.selection.end).text],
        text,
      );
      const story = `${history.slice(-8).join(" ")} in ${JSON.stringify(before.shown.slice(0, 300))}`;
      expect(found, story).toBe(text);
      if (before.start === before.end) expect(caret, story).toBe(before.start + text.length);
    }

    const press = (key) => {
      history.push(key);
      return it.press(key);
    };
    const actions = {
      move: () => press(random.pick(MOVES)),
      select: () => press(`Shift+${random.pick(MOVES.slice(0, 6))}`),
      edit: () => press(random.pick(EDITS)),
      click: () =>
        page.mouse.click(15 + random.below(380), 15 + random.below(180), { clickCount: 1 + random.below(2) }),
      home: () => it.press("Control+Home"),
      rest: () => it.read(() => {}),
      type: () => expectInserted("x", () => it.press("x")),
      insert: () => expectInserted("ü", () => page.keyboard.insertText("ü")),
      compose: () =>
        expectInserted("漢", async () => {
          await devtools.send("Input.imeSetComposition", { text: "かん", selectionStart: 2, selectionEnd: 2 });
          await devtools.send("Input.insertText", { text: "漢" });
        }),
    };
    for (let step = 0; step < 300; step++) {
      history.push(random.pick(Object.keys(actions)));
      await actions[history.at(-1)]();
    }
    expect(await it.read(() => [doc.undo(1000) > 0, editor.value])).toEqual([true, original]);
  });
});
