// What pages and users expect of any text control.
import { describe, expect, test } from "vitest";
import { lacksChromium } from "../support/browser.js";
import { useEditorPage } from "./support.js";

/** Runs in the page: time passes only when a test says so, however slow the machine. */
function stopClock() {
  globalThis.now = 0;
  performance.now = () => now;
}

describe.skipIf(lacksChromium)("the editor's habits", () => {
  const it = useEditorPage({ before: stopClock, options: { permissions: ["clipboard-read", "clipboard-write"] } });
  const type = (text) => it.page.keyboard.type(text);

  describe("value", () => {
    test.each(["text", "html", "rtf"])("a page may write back the %s that it reads", async (format) => {
      await it.mount("(|)", `<tom-editor format=${format}></tom-editor>`);
      await it.read(() => editor.addEventListener("input", () => Object.assign(editor, { value: editor.value })));
      await type("abc");
      expect([await it.marked(), await it.read(() => doc.undo(9))]).toEqual(["(abc|)", 1]);
    });

    test("the same markup again keeps the selection, unless the content has changed", async () => {
      await it.mount("|", "<tom-editor format=html></tom-editor>");
      const write = () => it.read(() => void Object.assign(editor, { value: "<B>one</B>" }));
      await write();
      await it.press("End");
      await write();
      expect(await it.marked()).toBe("one|");
      await it.press("Shift+Home", "Control+i");
      await write();
      expect(await it.read(() => doc.range(0, 3).font.italic)).toBe(false);
    });

    test("a page hears of input though a listener of the document throws", async () => {
      await it.mount();
      await it.read(() => {
        globalThis.heard = [];
        editor.addEventListener("input", () => heard.push(editor.value));
        addEventListener("error", (event) => event.preventDefault(), { once: true });
        doc.onChange(() => {
          throw new Error("from a listener");
        });
      });
      await type("a");
      expect(await it.read(() => heard)).toEqual(["a"]);
    });

    test("a page may correct what is typed", async () => {
      await it.mount("(|)");
      await it.read(() =>
        editor.addEventListener("input", () => {
          editor.value = editor.value.toUpperCase().replace(/\d/, "");
        }),
      );
      await type("ab1c");
      expect(await it.marked()).toBe("(ABC|)");
    });

    test.each([
      [{ value: "<b>a</b>", format: "html" }, "a", true],
      [{ value: "{\\rtf1\\b a}", format: "rtf" }, "a", true],
      [{ value: "a\nb < c", format: "html" }, "a\rb < c", false],
      [{ value: "a", format: "rtf" }, "a", false],
    ])("%j may be set in that order", async (properties, text, bold) => {
      await it.mount("");
      await it.read((properties) => void Object.assign(editor, properties), properties);
      expect([await it.marked(), await it.read(() => doc.range(0, 1).font.bold)]).toEqual([`|${text}`, bold]);
    });

    test("a format that follows an edit, or another format, leaves the content alone", async () => {
      await it.mount("", '<tom-editor value="<b>a</b>"></tom-editor>');
      await type("x");
      await it.read(() => Object.assign(doc, { saved: true }) && editor.setAttribute("format", "html"));
      expect(await it.marked()).toBe("x|<b>a</b>");
      await it.mount("", '<tom-editor format=text value="<b>a</b>"></tom-editor>');
      await it.read(() => editor.setAttribute("format", "html"));
      expect(await it.marked()).toBe("|<b>a</b>");
    });
  });

  test("undo takes back typing by paragraphs, pauses and moves of the caret", async () => {
    await it.mount();
    await type("one\ntwo");
    await it.read(() => void Object.assign(globalThis, { now: now + 1500 }));
    await type(" three");
    await it.press("ArrowLeft", "ArrowRight");
    await type("!");
    const values = [];
    for (let step = 0; step < 4; step++)
      values.push(await it.press("Control+z").then(() => it.read(() => editor.value)));
    expect(values).toEqual(["one\ntwo three", "one\ntwo", "one", ""]);
  });

  test("typing, keys, a cut, a paste, a drop and a composition have the origin input", async () => {
    await it.mount("[a]");
    await it.read(() => {
      globalThis.origins = new Set();
      doc.onTransaction(({ origin }) => origins.add(origin));
      return navigator.clipboard.write([new ClipboardItem({ "text/html": "<ul><li>a</li><li>b</li></ul>" })]);
    });
    await it.press("Control+v", "x", "Enter", "Backspace", "Shift+ArrowLeft", "Control+b", "Control+x");
    await it.devtools.send("Input.imeSetComposition", { text: "か", selectionStart: 1, selectionEnd: 1 });
    await it.devtools.send("Input.insertText", { text: "可" });
    const data = { items: [{ mimeType: "text/plain", data: "dropped" }], dragOperationsMask: 1 };
    for (const type of ["dragEnter", "drop"])
      await it.devtools.send("Input.dispatchDragEvent", { type, x: 9, y: 20, data });
    await expect.poll(it.marked).toMatch(/dropped.*可/s);
    await it.press("Control+z");
    await it.read(() => doc.replace(0, 0, "x"));
    expect(await it.read(() => [...origins])).toEqual(["input", "undo", "api"]);
  });

  test("pasted HTML keeps the spaces at its edges", async () => {
    await it.mount("a|c");
    const formats = { "text/html": "<span> <b>b</b> </span>", "text/plain": " b " };
    await it.read((formats) => navigator.clipboard.write([new ClipboardItem(formats)]), formats);
    await it.press("Control+v");
    expect(await it.marked()).toBe("a b |c");
  });

  test("a link to a bookmark moves the caret there and shows it, and a dead one does nothing", async () => {
    await it.mount(`|live dead\r${"line\r".repeat(200)}`, "<tom-editor readonly></tom-editor>");
    await it.read(() => {
      doc.bookmarks.add("far", doc.range(510, 514));
      doc.range(0, 4).setURL('"#far"');
      doc.range(5, 9).setURL('"#gone"');
    });
    const follow = async (cp) => {
      const { x, y } = await it.pointAt(cp);
      await it.page.mouse.click(x, y);
      return it.read(() => [doc.selection.start, doc.selection.end, doc.rangeFromPoint(10, 25).start]);
    };
    expect([await follow(6), await follow(1)]).toEqual([
      [6, 6, 0],
      [510, 510, 510],
    ]);
  });

  test("it shows and edits the main story while a program has made another active", async () => {
    await it.mount("on[e]", '<tom-editor placeholder="Empty"></tom-editor>');
    const picture = () => it.read(() => part("canvas").toDataURL());
    const before = await picture();
    await it.read(() => {
      doc.activeStory = doc.newStory();
    });
    expect([(await picture()) === before, await it.read(() => part(".placeholder").hidden)]).toEqual([true, true]);
    await it.read(() => doc.selection.typeText("another story"));
    await type("x");
    expect([await it.marked(), await it.read(() => doc.getStory(1).getText())]).toEqual(["onx|", "another story\r"]);
  });

  describe("beforeinput", () => {
    const KEYS = {
      x: "insertText",
      Enter: "insertParagraph",
      "Shift+Enter": "insertLineBreak",
      Backspace: "deleteContentBackward",
      "Control+Delete": "deleteWordForward",
      "Control+b": "formatBold",
      "Control+x": "deleteByCut",
      "Control+v": "insertFromPaste",
      "Control+z": "historyUndo",
      "Control+y": "historyRedo",
    };
    const listenFor = (cancels, capture) =>
      it.read(
        ([cancels, capture]) => {
          globalThis.heard = [];
          const hear = (event) => {
            heard.push(`${event.type} ${event.inputType}`);
            if (cancels) event.preventDefault();
          };
          for (const type of ["beforeinput", "input"]) editor.parentNode.addEventListener(type, hear, capture);
        },
        [cancels, capture],
      );

    test.each([false, true])("cancels every edit, with capture %s", async (capture) => {
      await it.mount("a[b]c", "<div><tom-editor></tom-editor></div>");
      await listenFor(true, capture);
      await it.press(...Object.keys(KEYS), "Control+c", "Control+Enter");
      const data = { items: [{ mimeType: "text/plain", data: "x" }], dragOperationsMask: 1 };
      expect([await it.marked(), await it.read(() => editor.execute("formatItalic"))]).toEqual(["a[b]c", false]);
      for (const type of ["dragEnter", "drop"])
        await it.devtools.send("Input.dispatchDragEvent", { type, x: 50, y: 20, data });
      const types = [...Object.values(KEYS), "formatItalic", "insertFromDrop"];
      await expect.poll(() => it.read(() => heard)).toEqual(types.map((type) => `beforeinput ${type}`));
      expect(await it.read(() => [editor.value, doc.undo()])).toEqual(["abc", 0]);
    });

    test("comes once before each input, and not for a move or while read-only", async () => {
      await it.mount("|", "<div><tom-editor></tom-editor></div>");
      await listenFor(false, true);
      await it.press("x", "Home", "Enter", "Control+a");
      await it.read(() => editor.toggleAttribute("readonly"));
      await it.press("Delete");
      expect(await it.read(() => heard)).toEqual(
        ["insertText", "insertParagraph"].flatMap((type) => [`beforeinput ${type}`, `input ${type}`]),
      );
    });

    test("a listener may read a paste, run another command, or remove the editor", async () => {
      await it.mount("[ab]");
      await it.read(() =>
        editor.addEventListener("beforeinput", (event) => {
          if (event.inputType === "insertText") return editor.remove();
          event.preventDefault();
          if (event.dataTransfer) doc.selection.typeText(event.dataTransfer.getData("text/plain").toUpperCase());
          else editor.execute("insertLineBreak");
        }),
      );
      await it.press("Control+c", "Control+v", "Enter", "x");
      expect(await it.marked()).toBe("AB\v|");
    });
  });
});
