import { describe, expect, test } from "vitest";
import { lacksChromium } from "../support/browser.js";
import { textBoxes, useEditorPage } from "./support.js";

const WORDS = "Pack my box with five dozen liquor jugs. ";

/** Runs in the page before the editor loads: keeps the set of timers and frames that are pending. */
function trackTimers() {
  globalThis.pending = new Set();
  for (const [start, stop] of [
    ["setTimeout", "clearTimeout"],
    ["setInterval", "clearInterval"],
    ["requestAnimationFrame", "cancelAnimationFrame"],
  ]) {
    const [realStart, realStop] = [window[start], window[stop]];
    window[start] = (job, ms) => {
      const id = realStart((time) => {
        if (start !== "setInterval") pending.delete(start + id);
        job(time);
      }, ms);
      pending.add(start + id);
      return id;
    };
    window[stop] = (id) => {
      pending.delete(start + id);
      realStop(id);
    };
  }
}

describe.skipIf(lacksChromium)("<tom-editor>", () => {
  const it = useEditorPage({ before: trackTimers, launch: { ignoreDefaultArgs: ["--hide-scrollbars"] } });
  const pictures = () =>
    it.read(() => [...document.querySelectorAll("tom-editor")].map((e) => part("canvas", e).toDataURL()));
  const lineCount = () => it.read(() => doc.range(doc.storyLength, doc.storyLength).getIndex(tom.tomLine));

  describe("its document", () => {
    test("shows in two editors, and what was repainted in parts equals a fresh picture", async () => {
      await it.mount(`one|\r${WORDS.repeat(3)}`, "<tom-editor></tom-editor><tom-editor></tom-editor>");
      const [before] = await pictures();
      await it.read(() => void Object.assign(document.querySelectorAll("tom-editor")[1], { document: doc }));
      await it.page.keyboard.type(" and two\n", { delay: 20 });
      await it.read(() => editor.blur());
      const [first, second] = await pictures();
      await it.read(() => document.body.append(editor));
      const [, fresh] = await pictures();
      expect([first === before, second === first, fresh === first]).toEqual([false, true, true]);
    });

    test.each([1, 1.25, 2])("at a density of %d, the caret and edits leave no trace of what was", async (density) => {
      const metrics = { width: 1280, height: 720, mobile: false };
      await it.devtools.send("Emulation.setDeviceMetricsOverride", { ...metrics, deviceScaleFactor: density });
      await it.mount(`|${"a line\r".repeat(8)}`);
      const keys = "x ArrowDown ArrowDown y ArrowDown Shift+End z Control+End w Control+Home Delete ArrowDown";
      for (const key of keys.split(" ")) await it.press(key).then(() => it.read(() => {}));
      await it.read(() => editor.blur());
      const [piecemeal] = await pictures();
      await it.read(() => document.body.append(editor));
      const [fresh] = await pictures();
      await it.devtools.send("Emulation.setDeviceMetricsOverride", { ...metrics, deviceScaleFactor: 1 });
      expect(piecemeal === fresh).toBe(true);
    });

    test("each of two editors moves by its own lines", async () => {
      await it.mount(`|${WORDS.repeat(3)}`, '<tom-editor></tom-editor><tom-editor style="width: 150px"></tom-editor>');
      const narrow = it.page.locator("tom-editor").last();
      await narrow.evaluate((other) => void Object.assign(other, { document: doc }));
      const lineEnd = async (target) => {
        await target.evaluate((editor) => editor.focus());
        await it.press("Control+Home", "End");
        return it.read(() => doc.selection.end);
      };
      const ends = [await lineEnd(narrow), await lineEnd(it.page.locator("tom-editor").first())];
      expect(ends.map((end) => WORDS.repeat(2).slice(0, end))).toEqual(["Pack my box ", `${WORDS}Pack my `]);
    });

    test("must be a live TextDocument, and may be disposed while on show", async () => {
      await it.mount("one|");
      const codes = await it.read(() => {
        const gone = new tom.TextDocument();
        gone.dispose();
        return ["text", gone].map((value) => {
          try {
            editor.document = value;
          } catch (error) {
            return error.code;
          }
          return "accepted";
        });
      });
      expect([codes, await it.marked()]).toEqual([["E_INVALIDARG", "CO_E_RELEASED"], "one|"]);
      await it.read(() => doc.dispose());
      await it.press("x");
      await it.page.mouse.click(50, 50);
      await it.read(() => void Object.assign(editor, { document: new tom.TextDocument("two") }));
      await it.press("x");
      expect(await it.read(() => editor.value)).toBe("xtwo");
    });

    test("may be set before the element is defined", async () => {
      const value = await it.read(() => {
        const early = document.implementation.createHTMLDocument().createElement("tom-editor");
        early.document = new tom.TextDocument("early");
        document.body.append(early);
        return early.value;
      });
      expect(value).toBe("early");
    });
  });

  describe("scrolling", () => {
    const LINES = 2_500_000;
    const topLine = () => it.read(() => doc.rangeFromPoint(30, 25).getIndex(tom.tomParagraph));
    const rest = () => it.page.waitForFunction(() => ![...pending].some((name) => name.startsWith("setTimeout")));

    test("stays right past the greatest height of an element", async () => {
      await it.mount();
      await it.read((lines) => doc.replace(0, 0, "line\r".repeat(lines)), LINES);
      const scrollTo = async (share) => {
        await it.read((share) => part(".scroller").scrollTo(0, part(".scroller").scrollHeight * share), share);
        return topLine();
      };
      expect(await scrollTo(1)).toBeGreaterThan(LINES - 15);
      const middle = await scrollTo(0.5);
      expect(middle / LINES).toBeCloseTo(0.5, 2);

      // The wheel moves the text by its own distance, not by its share of the bar.
      await rest();
      const yOfMiddle = () => it.read((line) => pointAt(line * 5).y, middle);
      const before = await yOfMiddle();
      await it.page.mouse.move(100, 100);
      await it.page.mouse.wheel(0, 60);
      await expect.poll(async () => Math.round(before - (await yOfMiddle()))).toBe(60);
      await rest();
      expect(before - (await yOfMiddle())).toBeCloseTo(60, 0);
      expect(await scrollTo(0)).toBe(1);

      await rest();
      await it.press("Control+End");
      const gap = await it.read(() => part(".scroller").scrollHeight - part(".scroller").scrollTop - 200);
      expect(gap).toBeLessThan(20);
    });

    test("follows the thumb, and leaves the focus and the selection alone", async () => {
      await it.mount(`[a]${"line\r".repeat(2000)}`);
      await it.page.mouse.move(400, 32);
      await it.page.mouse.down();
      await it.page.mouse.move(400, 215, { steps: 4 });
      // Chromium follows one move of the thumb a frame and drops the rest, so the hand keeps moving until it has arrived.
      let moves = 0;
      const moveOn = () => it.page.mouse.move(400, 215 + (++moves % 2)).then(topLine);
      await expect.poll(moveOn).toBeGreaterThan(1985);
      await it.page.mouse.up();
      await rest();
      expect(await topLine()).toBeGreaterThan(1985);
      await it.press("x");
      expect([await topLine(), (await it.marked()).slice(0, 4)]).toEqual([1, "x|li"]);
    });

    test("keeps its place when it is hidden or moved", async () => {
      await it.mount(`${"line\r".repeat(500)}|${"line\r".repeat(500)}`);
      const line = await topLine();
      await it.read(() => editor.toggleAttribute("hidden"));
      await it.read(() => editor.toggleAttribute("hidden"));
      expect([line > 480, await topLine()]).toEqual([true, line]);
      await it.read(() => document.body.append(editor));
      expect(await topLine()).toBe(line);
      expect(await it.read(() => part(".scroller").scrollTop)).toBeGreaterThan(5000);
    });
  });

  describe("its look", () => {
    /** The canvas's corner, and the grey of its pixel that differs most from that. */
    const colours = () =>
      it.read(() => {
        const { data } = part("canvas").getContext("2d").getImageData(0, 0, 100, 40);
        const greens = data.filter((_, i) => i % 4 === 1);
        return [
          [...data.slice(0, 3)],
          greens.reduce((a, b) => (Math.abs(b - data[1]) > Math.abs(a - data[1]) ? b : a)),
        ];
      });

    test("wraps again on a resize and a zoom", async () => {
      await it.mount(WORDS.repeat(4));
      const wide = await lineCount();
      await it.read(() => editor.style.setProperty("width", "220px"));
      const narrow = await lineCount();
      await it.read(() => editor.setAttribute("zoom", "0.5"));
      expect([wide, narrow, await lineCount()]).toEqual([4, 7, 4]);
    });

    test("follows the system's theme, and the page's colours", async () => {
      await it.mount("█");
      await it.read(() => editor.blur());
      expect(await colours()).toEqual([[255, 255, 255], 0]);
      await it.page.emulateMedia({ colorScheme: "dark" });
      await expect.poll(colours).toEqual([[18, 18, 18], 255]);
      await it.page.emulateMedia({ colorScheme: "light" });
      await it.read(() => editor.setAttribute("style", "background: hsl(60 100% 50%); color: #008000"));
      await expect.poll(colours).toEqual([[255, 255, 0], 128]);
    });

    test("has a pixel for each of the screen's", async () => {
      await it.mount("one");
      const size = () =>
        it.read(() => [part("canvas").width, Math.round(part("canvas").getBoundingClientRect().width)]);
      const [width] = await size();
      const metrics = { width: 1280, height: 720, mobile: false };
      await it.devtools.send("Emulation.setDeviceMetricsOverride", { ...metrics, deviceScaleFactor: 2 });
      await it.page.emulateMedia({ media: "screen" });
      await expect.poll(size).toEqual([2 * width, width]);
      await it.devtools.send("Emulation.setDeviceMetricsOverride", { ...metrics, deviceScaleFactor: 1 });
    });

    test("blinks its caret while it has the focus", async () => {
      await it.mount("|", '<tom-editor style="--tom-caret-color: red"></tom-editor>');
      const lit = () =>
        it.read(() => part("canvas").getContext("2d").getImageData(8, 16, 1, 1).data.join() === "255,0,0,255");
      for (const state of [true, false, true]) await expect.poll(lit).toBe(state);
      await it.read(() => editor.blur());
      expect([await lit(), await it.read(() => [...pending])]).toEqual([false, []]);
    });

    test("shows its placeholder while it is empty", async () => {
      await it.mount("|", '<tom-editor placeholder="<b>Write"></tom-editor>');
      const shown = () => it.read(() => part(".placeholder").checkVisibility() && part(".placeholder").textContent);
      expect(await shown()).toBe("<b>Write");
      await it.press("a");
      expect(await shown()).toBe(false);
    });
  });

  describe("in a form", () => {
    const entries = () => it.read(() => [...new FormData(document.forms[0])]);

    test("submits its value in order, and resets to its attribute", async () => {
      await it.mount(
        "",
        '<form><input name=a value=1><tom-editor name=a value="one"></tom-editor><input name=b value=2></form>',
      );
      await it.press("End", "Enter", "x");
      expect(await entries()).toEqual([
        ["a", "1"],
        ["a", "one\nx"],
        ["b", "2"],
      ]);
      await it.read(() => document.forms[0].reset());
      expect((await entries())[1]).toEqual(["a", "one"]);
    });

    test("can hold HTML", async () => {
      await it.mount("", '<form><tom-editor name=a value="<i>é</i>" format=html></tom-editor></form>');
      expect(await it.read(() => [marked(), doc.range(0, 1).font.italic])).toEqual(["|é", true]);
      expect((await entries())[0][1]).toMatch(/<(i|em)>é</);
    });

    test("honours required, maxlength and a disabled fieldset", async () => {
      await it.mount("|", "<form><fieldset><tom-editor name=a required maxlength=2></tom-editor></fieldset></form>");
      const valid = () => it.read(() => document.forms[0].checkValidity());
      expect(await valid()).toBe(false);
      await it.page.keyboard.type("abc");
      expect([await valid(), await it.marked()]).toEqual([true, "ab|"]);
      await it.read(() => editor.setCustomValidity("No"));
      expect(await valid()).toBe(false);
      await it.read(() => editor.parentElement.toggleAttribute("disabled"));
      await it.press("Backspace");
      expect([await entries(), await it.read(() => editor.value)]).toEqual([[], "ab"]);
      expect(await textBoxes(it.devtools)).toMatchObject([{ disabled: true }]);
    });
  });

  test("reports the user's edits once each, and every move of the selection", async () => {
    await it.mount("one|");
    await it.read(() => {
      globalThis.heard = [];
      for (const type of ["input", "change"])
        editor.addEventListener(type, (event) => heard.push(type + (event.data ?? "")));
      editor.addEventListener("selectionchange", () => heard.push(doc.selection.start));
    });
    await it.press("x", "ArrowLeft", "Delete", "Delete");
    await it.read(() => doc.replace(0, 1, ""));
    expect(
      await it.read(() => [
        editor.execute("historyUndo"),
        editor.execute("historyRedo"),
        editor.execute("historyRedo"),
      ]),
    ).toEqual([true, true, false]);
    await it.read(() => editor.blur());
    const heard = await it.read(() => heard);
    expect(heard.slice(0, 5)).toEqual([4, "inputx", 3, "input", 2]);
    expect(heard.filter((entry) => typeof entry === "string").slice(2)).toEqual(["input", "input", "change"]);
  });

  test("removal releases its timers and listeners, and lets it be collected", async () => {
    const listeners = async (expression) => {
      const { result } = await it.devtools.send("Runtime.evaluate", { expression, objectGroup: "test" });
      const found = await it.devtools.send("DOMDebugger.getEventListeners", {
        objectId: result.objectId,
        depth: -1,
        pierce: true,
      });
      await it.devtools.send("Runtime.releaseObjectGroup", { objectGroup: "test" });
      return found.listeners.map(({ type }) => type);
    };
    await it.mount("line\r".repeat(200));
    await it.page.mouse.move(50, 50);
    await it.page.mouse.down();
    await it.page.mouse.move(50, 300);
    expect(await it.read(() => pending.size)).toBeGreaterThan(0);
    expect(await listeners("document")).toContain("selectionchange");
    await it.read(() => editor.remove());
    await it.page.mouse.up();
    await it.read(() => doc.replace(0, 0, "still usable"));
    expect([await it.read(() => [...pending]), await listeners("editor"), await listeners("document")]).toEqual([
      [],
      [],
      [],
    ]);

    // Chromium itself remembers the last editable element that was used, so another takes that place.
    await it.read(() => void Object.assign(globalThis, { removed: new WeakRef(editor), kept: doc }));
    await it.mount();
    await it.page.mouse.click(50, 50);
    await expect.poll(() => it.page.requestGC().then(() => it.read(() => removed.deref() === undefined))).toBe(true);
  });
});
