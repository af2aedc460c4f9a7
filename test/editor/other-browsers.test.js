// The main tests of the editor and of drawing, in Firefox and WebKit.
import { describe, expect, test } from "vitest";
import { caretFaults, pictureStates, repaintInBrowser, rowByRow } from "../services/browser-jobs.js";
import { redSquare } from "../services/support.js";
import { OTHER_BROWSERS } from "../support/other-browsers.js";
import { SEED } from "../support/random.js";
import { mountInPage, useDrivenPage } from "./support.js";

for (const { name, isMissing, open } of OTHER_BROWSERS) {
  describe.skipIf(isMissing)(`in ${name}`, () => {
    const page = useDrivenPage(open);

    const mount = (text = "|", html = "<tom-editor></tom-editor>") => page.evaluate(mountInPage, [text, html]);
    const shown = () => page.evaluate(() => marked());
    const pointOf = (cp) => page.evaluate((cp) => pointAt(cp), cp);

    test("types, and undoes by paragraphs", async () => {
      await mount("a[b]c");
      await page.press("x", "Enter", "y");
      expect(await shown()).toBe("ax\ry|c");
      await page.press("Control+z");
      expect(await shown()).toMatch(/^ax\r?\|c$/);
      await page.press("Control+y");
      expect(await shown()).toBe("ax\ry|c");
    });

    test.each([
      ["one two|", "Control+Shift+ArrowLeft", "one [two]"],
      ["on|e\rtwo", "Shift+ArrowDown", "on[e\rtw]o"],
      ["one\rtw|o", "Home", "one\r|two"],
      ["a👩🏽‍🚀|b", "Backspace", "a|b"],
      ["one two|", "Control+Backspace", "one |"],
      ["o|ne", "Control+a", "[one]"],
    ])("in %j, %s gives %j", async (before, key, after) => {
      await mount(before);
      await page.press(key);
      expect(await shown()).toBe(after);
    });

    test("a drag selects, and typing replaces that", async () => {
      await mount("|one two three");
      await page.drag(await pointOf(4), await pointOf(7));
      await page.press("x");
      expect(await shown()).toBe("one x| three");
    });

    test("drags selected text, and a column's edge", async () => {
      await mount("[one ]two three");
      await page.drag(await pointOf(1), await pointOf(8));
      await expect.poll(shown).toBe("two [one ]three");
      await mount();
      await page.evaluate(() => doc.selection.insertTable(2, 1, false));
      const { right, top } = await page.evaluate(() => doc.selection.getCellRect());
      const [x, y] = [right, top + 8].map(Math.round);
      await page.drag({ x, y }, { x: x + 40, y });
      await expect.poll(() => page.evaluate(() => doc.selection.row.cellWidth)).toBe(1440 + 40 * 15);
    });

    test("cuts and pastes formatted text", async () => {
      await mount("[ab]c");
      await page.press("Control+b", "Control+x", "End", "Control+v");
      await expect.poll(shown).toBe("cab|");
      expect(await page.evaluate(() => [doc.range(0, 1).font.bold, doc.range(1, 3).font.bold])).toEqual([false, true]);
    });

    test("a page can cancel each edit in beforeinput", async () => {
      await mount("[ab]c");
      await page.evaluate(() => {
        globalThis.asked = [];
        editor.addEventListener("beforeinput", (event) => {
          asked.push(event.inputType);
          event.preventDefault();
        });
      });
      await page.press("x", "Enter", "Backspace", "Control+b", "Control+x", "Control+v");
      await expect
        .poll(() => page.evaluate(() => asked))
        .toEqual([
          "insertText",
          "insertParagraph",
          "deleteContentBackward",
          "formatBold",
          "deleteByCut",
          "insertFromPaste",
        ]);
      expect([await shown(), await page.evaluate(() => doc.undo())]).toEqual(["[ab]c", 0]);
    });

    test("submits its value with a form", async () => {
      await mount("", '<form><tom-editor name=a value="one"></tom-editor></form>');
      await page.press("End", "x");
      expect(await page.evaluate(() => [...new FormData(document.forms[0])])).toEqual([["a", "onex"]]);
    });

    if (name === "WebKit") {
      test("a composition replaces the selection", async () => {
        await mount("a[bc]d");
        page.pressReally("dead_acute");
        await expect.poll(shown).toMatch(/^a´\|?d$/);
        page.pressReally("e");
        await expect.poll(shown).toBe("aé|d");
      });

      test("pastes a PNG that another program copied", async () => {
        await mount("(|)");
        const withdraw = await page.offerOnClipboard("image/png", redSquare());
        try {
          await page.press("Control+v");
          await expect.poll(shown).toBe("(\ufffc|)");
        } finally {
          withdraw();
        }
      });
    }

    test("repainting only what was invalidated gives the fresh picture", async () => {
      const { faults } = await page.evaluate(repaintInBrowser, { onPage: true, scale: 1, seed: SEED, steps: 40 });
      expect(faults).toEqual([]);
    });

    test("carets agree with the painted text, and are found from their points", async () => {
      expect(await page.evaluate(caretFaults, 1)).toEqual([]);
    });

    test("an update that meets only accents or tails paints them", async () => {
      expect(await page.evaluate(rowByRow)).toBe(0);
    });

    test("pictures arrive", async () => {
      expect(await page.evaluate(pictureStates)).toMatchObject({ later: "255,0,0,255", awaited: "255,0,0,255" });
    });
  });
}
