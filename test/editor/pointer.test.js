import { describe, expect, test } from "vitest";
import { lacksChromium } from "../support/browser.js";
import { PNG } from "../support/rich-documents.js";
import { useEditorPage } from "./support.js";

const LONG = "a line of the story\r".repeat(200);

describe.skipIf(lacksChromium)("the editor's pointers and transfers", () => {
  const it = useEditorPage({ options: { hasTouch: true, permissions: ["clipboard-read", "clipboard-write"] } });

  async function click(cp, options, modifier) {
    const { x, y } = await it.pointAt(cp);
    if (modifier) await it.page.keyboard.down(modifier);
    await it.page.mouse.click(x, y, options);
    if (modifier) await it.page.keyboard.up(modifier);
  }

  describe("the mouse", () => {
    test("places the caret, and selects by Shift, word and paragraph", async () => {
      await it.mount("one two three\rfour");
      await click(5);
      expect(await it.marked()).toBe("one t|wo three\rfour");
      await click(16, {}, "Shift");
      expect(await it.marked()).toBe("one t[wo three\rfo]ur");
      await click(9, { clickCount: 2 });
      expect(await it.marked()).toBe("one two [three]\rfour");
      await click(1, { clickCount: 3 });
      expect(await it.marked()).toBe("[one two three\r]four");
    });

    test("finds its place under a transform and a zoom", async () => {
      await it.mount("one two three", '<tom-editor zoom="1.5" style="scale: 0.7"></tom-editor>');
      await click(9);
      const { x } = await it.pointAt(9);
      expect(await it.marked()).toBe("one two t|hree");
      expect(Math.abs((await it.read(() => part(".caret").getBoundingClientRect().x)) - x)).toBeLessThan(3);
    });

    test("keeps scrolling while a drag rests outside", async () => {
      await it.mount(LONG);
      const { x, y } = await it.pointAt(2);
      await it.page.mouse.move(x, y);
      await it.page.mouse.down();
      await it.page.mouse.move(x, 300);
      await expect.poll(() => it.read(() => part(".scroller").scrollTop)).toBeGreaterThan(400);
      await it.page.mouse.up();
      const selection = () => it.read(() => [doc.selection.start, doc.selection.end]);
      const [start, end] = await selection();
      expect([start, end > 500]).toEqual([2, true]);
      for (let frames = 0; frames < 5; frames++) await it.read(() => {});
      expect(await selection()).toEqual([start, end]);
    });

    test("keeps a selection for the context menu, unless the click is outside it", async () => {
      await it.mount("[one] two");
      await click(1, { button: "right" });
      expect(await it.read(() => [marked(), String(editor.shadowRoot.getSelection())])).toEqual(["[one] two", "one"]);
      await click(5, { button: "right" });
      expect(await it.read(() => marked())).toBe("one t|wo");
    });

    test.each([
      ["https://example.com/a", true],
      ["HTTP://example.com/", true],
      ["mailto:a@example.com", true],
      ["javascript:alert(1)", false],
      [" java\tscript:alert(1)", false],
      ["data:text/html,x", false],
      ["file:///a.txt", false],
      ["/relative", false],
    ])("follows the link %j: %s", async (url, followed) => {
      await it.mount("a link here");
      await it.read((url) => {
        doc.range(2, 6).setURL(`"${url}"`);
        globalThis.opened = [];
        window.open = (...args) => opened.push(args);
      }, url);
      await click(3);
      expect(await it.read(() => opened)).toEqual([]);
      await click(4, {}, "Control");
      await it.read(() => editor.toggleAttribute("readonly"));
      await click(3);
      const expected = followed ? Array(2).fill([url.toLowerCase(), "_blank", "noopener,noreferrer"]) : [];
      expect(await it.read(() => opened)).toEqual(expected);
    });
  });

  describe("touch", () => {
    const touch = (type, point) =>
      it.devtools.send("Input.dispatchTouchEvent", { type, touchPoints: point ? [point] : [] });
    async function slide(from, to) {
      for (const share of [0.3, 0.6, 1]) {
        await touch("touchMove", { x: from.x + (to.x - from.x) * share, y: from.y + (to.y - from.y) * share });
      }
      await it.read(() => {});
      await touch("touchEnd");
    }

    test("a tap places the caret and takes the focus", async () => {
      await it.mount("one two");
      await it.read(() => editor.blur());
      const { x, y } = await it.pointAt(5);
      await it.page.touchscreen.tap(x, y);
      await it.press("x");
      expect(await it.marked()).toBe("one tx|wo");
    });

    test("a long press selects a word, a handle extends it, and the menu cuts and pastes it", async () => {
      await it.mount("\r\r\rone two three four");
      const word = await it.pointAt(8);
      await touch("touchStart", word);
      await expect.poll(it.marked).toMatch(/\[two ?\]/);
      await touch("touchEnd");
      const box = await it.page.locator(".handle").last().boundingBox();
      const handle = { x: box.x + box.width / 2, y: box.y + 10 };
      await touch("touchStart", handle);
      await slide(handle, { x: (await it.pointAt(16)).x, y: handle.y });
      expect(await it.marked()).toBe("\r\r\rone [two three] four");
      await it.page.getByRole("button", { name: "Cut" }).tap();
      expect(await it.marked()).toBe("\r\r\rone | four");

      await touch("touchStart", await it.pointAt(4));
      await expect.poll(it.marked).toMatch(/\[one *\]/);
      await touch("touchEnd");
      await it.page.getByRole("button", { name: "Paste" }).tap();
      await expect.poll(it.marked).toMatch(/^\r\r\rtwo three\| *four$/);
    });

    test("a pan scrolls, and selects nothing", async () => {
      await it.mount(`|${LONG}`);
      // Sent together, so that a slow machine cannot make a long press of it.
      await Promise.all([touch("touchStart", { x: 200, y: 180 }), slide({ x: 200, y: 180 }, { x: 200, y: 30 })]);
      await expect.poll(() => it.read(() => pointAt(0).y)).toBeLessThan(-50);
      expect(await it.read(() => doc.selection.end)).toBe(0);
    });
  });

  describe("the clipboard", () => {
    const paste = async (formats) => {
      await it.page.evaluate((formats) => navigator.clipboard.write([new ClipboardItem(formats)]), formats);
      await it.press("Control+v");
    };

    test("gets HTML and plain text, and one editor pastes all of another's formatting", async () => {
      await it.mount("[a<b\rc]d");
      await it.read(() => void Object.assign(doc.range(0, 1).font, { bold: true, emboss: true }));
      await it.press("Control+x");
      const [text, html] = await it.read(async () => {
        const [item] = await navigator.clipboard.read();
        return Promise.all(["text/plain", "text/html"].map(async (type) => (await item.getType(type)).text()));
      });
      expect([await it.marked(), text]).toEqual(["|d", "a<b\nc"]);
      expect(html).toMatch(/<(b|strong)>.*&lt;b/s);
      await it.mount("x|y");
      await it.press("Control+v");
      expect(await it.read(() => [marked(), doc.range(1, 2).font.emboss, doc.undo(9)])).toEqual(["xa<b\rc|y", true, 1]);
    });

    test.each([
      [
        "Google Docs",
        '<b style="font-weight:normal" id="docs-internal-guid-1"><span>plain </span><span style="font-weight:700">bold</span></b>',
      ],
      [
        "Word",
        "<html><body><!--StartFragment--><span class=SpellE>plain </span><b>bold<o:p></o:p></b><!--EndFragment--></body></html>",
      ],
    ])("keeps the formatting of %s", async (_, html) => {
      await it.mount("(|)");
      await paste({ "text/html": html, "text/plain": "plain bold" });
      const state = () => [marked(), doc.range(1, 6).font.bold, doc.range(7, 11).font.bold];
      expect(await it.read(state)).toEqual(["(plain bold|)", false, true]);
    });

    test("keeps the last paragraph's format, unless text follows it, in one undo step", async () => {
      const list = { "text/html": "<ul><li>a</li><li>b</li></ul>", "text/plain": "a b" };
      const bullets = () =>
        it.read(() => Array.from(doc.range(0, doc.storyLength).paragraphs(), (p) => p.para.listType));
      await it.mount("one\r|\rtwo");
      await paste(list);
      expect([await it.marked(), await bullets()]).toEqual(["one\ra\rb|\rtwo", [0, 1, 1, 0]]);
      expect([await it.read(() => doc.undo(9)), await bullets()]).toEqual([1, [0, 0, 0]]);
      await it.mount("|two");
      await paste(list);
      expect(await bullets()).toEqual([1, 0]);
    });

    test("gives markup that names no font the document's", async () => {
      await it.mount();
      await it.read(() => Object.assign(doc.documentFont, { name: "Georgia" }).name);
      await paste({ "text/html": "<b>a</b>", "text/plain": "a" });
      expect(await it.read(() => [marked(), doc.range(0, 1).font.name])).toEqual(["a|", "Georgia"]);
    });

    test("pastes plain text as text, even where it looks like markup", async () => {
      await it.mount();
      await paste({ "text/plain": "<html><b>a</b>\n{\\rtf1 b}" });
      expect(await it.marked()).toBe("<html><b>a</b>\r{\\rtf1 b}|");
    });

    test("read-only copies, but does not cut or paste", async () => {
      await it.mount("[one]", "<tom-editor readonly></tom-editor>");
      await it.press("Control+x", "Control+v");
      expect(await it.read(async () => [marked(), await navigator.clipboard.readText()])).toEqual(["[one]", "one"]);
    });
  });

  describe("drops", () => {
    /** Sends a drop or a paste event that holds strings by type, and files as `[name, type, bytes or text]`. */
    const transfer = (type, strings, files = []) =>
      it.read(
        ([type, strings, files]) => {
          const data = new DataTransfer();
          for (const format in strings) data.setData(format, strings[format]);
          for (const [name, type, body] of files) {
            data.items.add(new File([typeof body === "string" ? body : new Uint8Array(body)], name, { type }));
          }
          const { x, y } = pointAt(1);
          const init = {
            bubbles: true,
            cancelable: true,
            clientX: x,
            clientY: y,
            dataTransfer: data,
            clipboardData: data,
          };
          part(".mirror").dispatchEvent(new (type === "drop" ? DragEvent : ClipboardEvent)(type, init));
        },
        [type, strings, files],
      );

    test("a real drag puts its text at the pointer", async () => {
      await it.mount("|one two");
      const data = { items: [{ mimeType: "text/plain", data: "and " }], dragOperationsMask: 1 };
      const point = await it.pointAt(4);
      for (const type of ["dragEnter", "dragOver", "drop"])
        await it.devtools.send("Input.dispatchDragEvent", { type, ...point, data });
      await expect.poll(it.marked).toBe("one and |two");
    });

    test("files go in, in order", async () => {
      await it.mount("()|");
      await transfer("drop", {}, [
        ["a.rtf", "", "{\\rtf1 {\\i rich}}"],
        ["b.png", "image/png", [...PNG]],
        ["c.txt", "", "é"],
      ]);
      await expect.poll(it.marked).toBe("(rich\ufffcé|)");
      expect(await it.read(() => doc.range(1, 5).font.italic)).toBe(true);
    });

    test.each([
      ["broken.docx", "", [0x50, 0x4b, 3, 4, 1, 2, 3, 4]],
      ["program.bin", "", [0x7f, 0x45, 0x4c, 0x46, 2, 1, 1, 0, 0, 0, 0, 0, 0]],
      ["broken.png", "image/png", [1, 2, 3]],
    ])("%s shows why it cannot be opened, and changes nothing", async (...file) => {
      await it.mount("()|");
      await transfer("drop", {}, [file]);
      await expect
        .poll(() => it.page.getByRole("alert").textContent())
        .toMatch(new RegExp(`^Cannot open ${file[0]}: .{10}`));
      expect(await it.read(() => [editor.value, doc.undo()])).toEqual(["()", 0]);
    });

    // The fixture fails any test in which the page makes a request.
    test.each(["paste", "drop"])("a %s runs no script and requests nothing", async (type) => {
      const html = `<html><link rel=stylesheet href=/a.css><style>@import "/b.css"; p { background: url(/c.png) }</style>
        <script>globalThis.ran = 1</script><p onclick="ran = 1">safe<img src=/d.png onerror="globalThis.ran = 1"></p>
        <iframe src=/e.html></iframe><svg onload="globalThis.ran = 1"></svg>`;
      await it.mount("(|)");
      await transfer(type, { "text/html": html, "text/plain": "safe" });
      await transfer(type, {}, [["a.html", "text/html", html]]);
      await expect.poll(it.marked).toMatch(/safe.*safe/s);
      expect(await it.read(() => globalThis.ran)).toBeUndefined();
    });
  });
});
