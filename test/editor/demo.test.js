import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { PDFDocument } from "pdf-lib";
import { afterAll, afterEach, beforeAll, describe, expect, test } from "vitest";
import { lacksChromium, useBrowser } from "../support/browser.js";
import { ensureBuilt, ROOT } from "../support/build.js";
import { useScratchFolder } from "../support/process.js";

/** Starts a script that serves on a free port, and gives the address that it prints. */
function useServer(...args) {
  const server = {};
  let child;
  beforeAll(async () => {
    await ensureBuilt();
    child = spawn(process.execPath, args, {
      cwd: ROOT,
      env: { ...process.env, PORT: "0" },
      stdio: ["ignore", "pipe", "inherit"],
    });
    [server.origin] = /http:\/\/127\.0\.0\.1:\d+/.exec(await once(child.stdout, "data"));
  });
  afterAll(() => child?.kill());
  return server;
}

describe.skipIf(lacksChromium)("the demo", () => {
  const browser = useBrowser();
  const demo = useServer("scripts/demo.mjs", "--out", useScratchFolder());
  const errors = [];
  let page;

  const button = (name) => page.getByRole("button", { name, exact: true });
  const read = (job) => page.locator("tom-editor").evaluate(job);
  const value = () => read((editor) => editor.value);
  const message = () => page.locator("#message-text").textContent();
  const open = (name, content) =>
    page.locator("#file").setInputFiles({ name, mimeType: "", buffer: Buffer.from(content) });

  beforeAll(async () => {
    page = await browser.open(demo.origin);
    page.on("pageerror", (error) => errors.push(error.stack));
  });
  afterEach(() => expect(errors.splice(0)).toEqual([]));

  async function startWith(name, content) {
    await read((editor) => Object.assign(editor.document, { saved: true }).saved);
    await open(name, content);
    await expect.poll(() => page.locator("#name").textContent()).toBe(name);
  }

  test("it opens with no message or search bar", async () => {
    const shown = ["tom-editor", "#message", "#search"].map((selector) => page.locator(selector).isVisible());
    expect(await Promise.all(shown)).toEqual([true, false, false]);
  });

  test("it offers the page view, and prints every page on its own paper", async () => {
    await startWith("three.txt", "one\ftwo\nthree");
    await read(({ document: doc }) => {
      doc.sections.add(doc.range(8, 8)).pageSetup.orientation = "landscape";
    });
    await button("Page view").click();
    expect(await read((editor) => editor.view)).toBe("pages");
    const pdf = await PDFDocument.load(await page.pdf({ preferCSSPageSize: true }));
    expect(pdf.getPages().map((each) => Math.round(each.getWidth()))).toEqual([612, 612, 792]);
    await button("Page view").click();
    await startWith("after printing.txt", "");
  });

  test("its toolbar formats the selection and reflects it", async () => {
    await button("New").click();
    await page.keyboard.type("Title");
    await page.getByLabel("Paragraph style").selectOption("Heading 1");
    await page.keyboard.type("\nplain ");
    await button("Italic").click();
    await page.keyboard.type("slanted");
    await button("Centre").click();
    await button("Numbered list").click();
    const shown = async () => [
      await page.locator("#toolbar [aria-pressed=true]").evaluateAll((all) => all.map(({ id }) => id).join()),
      await page.getByLabel("Font size").inputValue(),
    ];
    await expect.poll(shown).toEqual(["italic,center,numbers", "12"]);
    await page.keyboard.press("Control+Home");
    await expect.poll(shown).toEqual(["bold,left", "24"]);
    await page.keyboard.press("Control+a");
    await expect.poll(shown).toEqual(["", ""]);
    await button("Undo").click();
    expect(await read(({ document: doc }) => doc.range(8, 8).para.listType)).toBe(0);
  });

  test("Tab nests a list item", async () => {
    await startWith("list.txt", "item");
    await button("Bulleted list").click();
    const levels = [];
    for (const key of ["Tab", "Tab", "Shift+Tab"]) {
      await page.keyboard.press(key);
      levels.push(await read(({ document: doc }) => doc.selection.para.listLevelIndex));
    }
    expect(levels).toEqual([2, 3, 2]);
  });

  test.each([
    ["Bulleted list", ["•", "◦", "▪", "◦", "•"]],
    ["Numbered list", ["1.", "a.", "i.", "b.", "2."]],
  ])("each level of a %s has its own marker, and Enter in an empty item goes out one", async (list, markers) => {
    await startWith(`${list}.txt`, "");
    await button(list).click();
    for (const key of "a Enter Tab b Enter Tab c Enter Enter d Enter Enter e".split(" "))
      await page.keyboard.press(key);
    const items = await read(({ document: doc }) =>
      Array.from(doc.range(0, doc.storyLength).paragraphs(), ({ para }) => [para.listLevelIndex, para.leftIndent]),
    );
    expect(items).toEqual([1, 2, 3, 2, 1].map((level) => [level, 36 * level]));
    const painted = await read((editor) => {
      const texts = [];
      const context = new OffscreenCanvas(400, 400).getContext("2d");
      context.fillText = (text) => texts.push(text);
      return load("./tom-engine/index.js").then(({ TextServices }) => {
        new TextServices(editor.document).txDraw({ context, bounds: { left: 0, top: 0, right: 400, bottom: 400 } });
        return texts;
      });
    });
    expect(painted.filter((_, index) => index % 2 === 0)).toEqual(markers);
  });

  test("Replace all matches loosely, and Ctrl+Z takes it back at once", async () => {
    await startWith("undo.txt", "cat’s CAT'S");
    await page.keyboard.press("Control+f");
    await page.keyboard.type("cat's");
    await page.getByLabel("Replace with").fill("dog");
    await button("Replace all").click();
    expect(await value()).toBe("dog dog");
    await page.keyboard.press("Control+z");
    expect(await value()).toBe("cat’s CAT'S");
    await page.keyboard.press("Escape");
  });

  test("Replace all reaches headers, and puts in a ^ as it is typed", async () => {
    await startWith("power.rtf", String.raw`{\rtf1{\header square}a square}`);
    await page.keyboard.press("Control+f");
    await page.keyboard.type("square");
    expect(await page.locator("#count").textContent()).toBe("1 of 1, 1 more elsewhere");
    await page.getByLabel("Replace with").fill("x^2");
    await button("Replace all").click();
    await page.getByText("Replaced 2", { exact: true }).waitFor();
    const texts = await read(({ document: doc }) => Array.from(doc.storyRanges, (range) => range.text));
    expect(texts).toEqual(["a x^2\r", "x^2\r"]);
    await page.keyboard.press("Escape");
  });

  test("it inserts a link and a table", async () => {
    await startWith("link.txt", "word");
    await page.keyboard.press("Shift+End");
    await page.keyboard.press("Control+k");
    await page.getByLabel("Address").fill("example.com");
    await page.keyboard.press("Enter");
    await expect.poll(() => read(({ document: doc }) => doc.range(1, 2).getURL())).toBe('"https://example.com"');
    await page.keyboard.press("End");
    await page.keyboard.type(" and ");
    await page.keyboard.press("Control+k");
    await page.getByLabel("Address").fill("example.org");
    await page.keyboard.press("Enter");
    await expect.poll(value).toBe("word and example.org");
    await page.keyboard.type("!");
    expect(await value()).toBe("word and example.org!");
    await button("Insert table").click();
    expect(await read(({ document: doc }) => doc.range(0, doc.storyLength).text.split("\x07").length - 1)).toBe(9);
  });

  test.each(["Word", "Rich Text", "Web page", "Plain text"])("it saves as %s, and opens that again", async (format) => {
    await startWith(`${format}.rtf`, "{\\rtf1 caf\\'e9 {\\b bold}}");
    await page.keyboard.type("A ");
    await button("Save").click();
    const [download] = await Promise.all([
      page.waitForEvent("download"),
      page.getByRole("button", { name: format }).click(),
    ]);
    const rich = format !== "Plain text";
    expect(await page.locator("#unsaved").isVisible()).toBe(!rich);
    await startWith(`again ${download.suggestedFilename()}`, readFileSync(await download.path()));
    expect([await value(), await read(({ document: doc }) => doc.range(7, 11).font.bold)]).toEqual([
      "A café bold",
      rich,
    ]);
  });

  test("it shows what a file lost, and why one cannot be opened", async () => {
    await startWith("linked.html", '<html><body><p>body<img src="linked.png"></p></body></html>');
    expect(await message()).toMatch(/left out.*picture/is);
    await open("broken.docx", "PK\x03\x04 and no more");
    await expect.poll(message).toMatch(/^Cannot open broken.docx: .{10}/);
    expect(await value()).toBe("body");
  });

  test("it says what a save could not keep", async () => {
    await startWith("header.rtf", "{\\rtf1{\\header top}body}");
    await button("Save").click();
    await Promise.all([page.waitForEvent("download"), page.getByRole("button", { name: "Web page" }).click()]);
    expect(await message()).toMatch(/^header.html lacks.*header/is);
  });

  test("its table buttons work in a table, and only there", async () => {
    await startWith("table.txt", "");
    await expect.poll(() => button("Delete the row").isDisabled()).toBe(true);
    for (const name of [
      "Insert table",
      "Add a row below",
      "Add a column to the left",
      "Add a row above",
      "Delete the row",
    ])
      await button(name).click();
    expect(await read(({ document: doc }) => doc.range(0, Infinity).text.split("\x07").length - 1)).toBe(16);
    await button("Delete the table").click();
    expect(await value()).toBe("");
  });

  test("it adds comments, and goes through tracked changes", async () => {
    await startWith("review.rtf", String.raw`{\rtf1 a {\revised new }b {\deleted old }c}`);
    await button("Next change").click();
    await button("Add a comment").click();
    await page.keyboard.type("Why?\n");
    const comments = ({ document: doc }) => [...doc.comments].map(({ scope, range }) => [scope.text, range.text]);
    await expect.poll(() => read(comments)).toEqual([["new ", "Why?"]]);
    await button("Reject all").click();
    expect(await value()).toBe("a b old c");
    await expect.poll(() => page.locator("#review").isVisible()).toBe(false);
  });

  test("it warns before unsaved work is dropped", async () => {
    await startWith("work.txt", "work");
    const holdsThePage = () => page.evaluate(() => !dispatchEvent(new Event("beforeunload", { cancelable: true })));
    expect(await holdsThePage()).toBe(false);
    await page.keyboard.type("my ");
    await button("New").click();
    await button("Keep editing").click();
    expect([await value(), await holdsThePage()]).toEqual(["my work", true]);
    await button("New").click();
    await button("Discard").click();
    await expect.poll(value).toBe("");
  });

  test("it finds, marks and replaces, and the marks are no edit", async () => {
    await startWith("find.txt", "a^p one A^p two a^p");
    const picture = () => page.locator("tom-editor canvas").evaluate((canvas) => canvas.toDataURL());
    await page.keyboard.press("Control+f");
    const unmarked = await picture();
    await page.keyboard.type("a^p\n");
    expect(await page.locator("#count").textContent()).toBe("2 of 3");
    await expect.poll(async () => (await picture()) === unmarked).toBe(false);
    expect(await read((editor) => editor.document.saved)).toBe(true);
    await page.getByLabel("Replace with").fill("^t");
    await button("Replace").click();
    expect(await value()).toBe("a^p one ^t two a^p");
    await button("Replace all").click();
    await page.keyboard.press("Escape");
    await page.keyboard.press("Control+z");
    expect(await value()).toBe("a^p one ^t two a^p");
  });

  test("its page preview follows the text, and leaves the editor's lines alone", async () => {
    await startWith("pages.txt", "one\ftwo");
    await button("Page preview").click();
    await page.getByRole("button", { name: "Page 2 of 2" }).click();
    expect(await read(({ document: doc }) => doc.selection.start)).toBe(4);
    const inked = (canvas) =>
      canvas.width > 0 && canvas.getContext("2d").getImageData(0, 0, 200, 200).data.some(Boolean);
    await expect.poll(() => page.locator("#pages canvas").first().evaluate(inked)).toBe(true);
    await page.keyboard.press("Backspace");
    await page.getByRole("button", { name: "Page 1 of 1" }).waitFor();
  });

  test("its page preview has the document's own paper", async () => {
    await startWith("cards.rtf", String.raw`{\rtf1\paperw8000\paperh4000 ${"line\\par ".repeat(6)}}`);
    if (await page.locator("#pages").isHidden()) await button("Page preview").click();
    await page.getByRole("button", { name: "Page 2 of 2" }).waitFor();
    const { width, height } = await page.locator("#pages canvas").first().boundingBox();
    expect(width / height).toBeCloseTo(2);
  });

  test("it loads fifty million characters, and edits their end", async () => {
    await startWith("small.txt", "small");
    await button("Load 50M characters").click();
    await page.getByText("50,000,000 characters").waitFor();
    await page.keyboard.press("Control+End");
    await page.keyboard.type("The end");
    expect(await read(({ document: doc }) => doc.range(50_000_000, doc.storyLength).text)).toBe("The end\r");
  });

  test("it fits a phone", async () => {
    await page.setViewportSize({ width: 360, height: 700 });
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  });

  test("the worker example draws", async () => {
    const example = await browser.open("/examples/worker/");
    const height = () => example.locator("canvas").evaluate((canvas) => canvas.height);
    await expect.poll(height).toBeGreaterThan(300);
    const wide = await height();
    await example.getByLabel("Width").fill("300");
    await expect.poll(height).toBeGreaterThan(wide);
  });
});

describe("the service example", () => {
  const service = useServer("examples/service.js");
  const post = async (path, body) => {
    const response = await fetch(service.origin + path, { method: "POST", body });
    return [response.status, await response.text()];
  };

  test("converts a file, and says why it refuses one", async () => {
    expect(await post("/txt", "{\\rtf1 caf\\'e9}")).toEqual([200, "café"]);
    expect(await post("/html", "PK\x03\x04 word/document.xml, and no more")).toEqual([
      422,
      expect.stringMatching(/ZIP|Word/),
    ]);
    expect((await post("/pdf", "text"))[0]).toBe(404);
  });
});

describe.skipIf(lacksChromium)("the demo with rooms", () => {
  const browser = useBrowser();
  const demo = useServer("scripts/demo.mjs", "--rooms", "--out", useScratchFolder());

  test("two windows in one room share what is typed, and a new document", async () => {
    const read = (page, job) => page.locator("tom-editor").evaluate(job);
    const first = await browser.open(`${demo.origin}/?room=a&name=Ada`);
    const second = await browser.open(`${demo.origin}/?room=a&name=Bob`);
    const names = (page) =>
      read(page, ({ document }) => Array.from(document.decorations("collaborators"), ({ data }) => data.name));
    await expect.poll(() => Promise.all([first, second].map(names))).toEqual([["Bob"], ["Ada"]]);
    await read(first, (editor) => Object.assign(editor.document, { saved: true }).saved);
    await first.getByRole("button", { name: "New", exact: true }).click();
    await expect.poll(() => read(second, (editor) => editor.value)).toBe("");
    await second.locator("tom-editor").pressSequentially("Hi");
    await expect.poll(() => read(first, (editor) => editor.value)).toBe("Hi");
  });
});
