import { afterAll, afterEach, beforeAll, expect } from "vitest";
import { useBrowser } from "../support/browser.js";
import { ensureBuilt } from "../support/build.js";
import { serveProject } from "../support/site.js";

/** Runs in a page that `useBrowser` has not opened: defines `load`, and gathers its `faults`. */
function prepare() {
  // Vitest would rewrite an `import()` that it could see.
  globalThis.load = new Function("url", "return import(new URL(url, location.href).href)");
  globalThis.faults = [];
  addEventListener("error", ({ message }) => faults.push(message));
  addEventListener("unhandledrejection", ({ reason }) => faults.push(String(reason)));
}

/** Runs in the page: defines the helpers that tests use there. */
export async function equip() {
  globalThis.tom = await load("/dist/index.js");
  await load("/dist/editor.js");
  /** Resolves once what is pending has been drawn, and the work that follows a frame is done. */
  globalThis.settled = async () => {
    for (const wait of [requestAnimationFrame, requestAnimationFrame, setTimeout]) await new Promise((go) => wait(go));
  };
  globalThis.part = (selector, of = editor) => of.shadowRoot.querySelector(selector);
  /** The text, with `|` at the caret or brackets round the selection. */
  globalThis.marked = () => {
    const { start, end } = doc.selection;
    const text = doc.range(0, doc.storyLength).text;
    const middle = start === end ? "|" : `[${text.slice(start, end)}]`;
    return (text.slice(0, start) + middle + text.slice(end)).replace(/\r(]?)$/, "$1");
  };
  /** The point in the window just inside the character at `cp`. */
  globalThis.pointAt = (cp) => {
    const { left, top, bottom } = doc.range(cp, cp).getRect(tom.tomAllowOffClient);
    return { x: left + 1, y: (top + bottom) / 2 };
  };
}

/** Runs in the page: see `mount`. */
export async function mountInPage([text, html]) {
  document.body.innerHTML = `<style>tom-editor { width: 400px; height: 200px }</style>${html}`;
  const start = Math.max(0, text.search(/[|[]/));
  const end = text.includes("]") ? text.indexOf("]") - 1 : start;
  globalThis.editor = document.querySelector("tom-editor");
  if (text) editor.document = new tom.TextDocument(text.replace(/[|[\]]/g, ""));
  globalThis.doc = editor.document;
  editor.focus();
  doc.selection.setRange(start, end);
  await settled();
}

/**
 * One page for the enclosing tests, made with Playwright's `options`. In it `tom`, `editor` and `doc` are globals.
 * A test fails if the page throws, or requests anything.
 */
export function useEditorPage({ options, before, launch } = {}) {
  const browser = useBrowser({ launch });
  const faults = [];
  const fixture = {
    /** Shows `text` in a new editor, focused, with the selection that `|` or brackets mark in it. */
    async mount(text = "|", html = "<tom-editor></tom-editor>") {
      await fixture.page.evaluate(mountInPage, [text, html]);
    },
    /** Evaluates in the page, once what is pending has been drawn. */
    async read(job, argument) {
      await fixture.page.evaluate(() => settled());
      return fixture.page.evaluate(job, argument);
    },
    marked: () => fixture.page.evaluate(() => marked()),
    pointAt: (cp) => fixture.page.evaluate((cp) => pointAt(cp), cp),
    async press(...keys) {
      for (const key of keys) await fixture.page.keyboard.press(key);
    },
  };

  beforeAll(async () => {
    const page = await browser.open("/", options);
    if (before) await page.evaluate(before);
    await page.evaluate(equip);
    page.on("pageerror", (error) => faults.push(error.stack));
    page.on("request", (request) => faults.push(`requested ${request.url()}`));
    Object.assign(fixture, { page, devtools: await page.context().newCDPSession(page) });
  });
  afterEach(() => expect(faults.splice(0)).toEqual([]));
  return fixture;
}

/** One page for the enclosing tests, from a driver of other-browsers.js, in which `jobs` have run. It must not throw. */
export function useDrivenPage(open, ...jobs) {
  const page = {};
  let site;
  beforeAll(async () => {
    await ensureBuilt();
    site = await serveProject();
    Object.assign(page, await open(`${site.origin}/`));
    for (const job of [prepare, equip, ...jobs]) await page.evaluate(job);
  });
  afterEach(async () => expect(await page.evaluate(() => faults.splice(0))).toEqual([]));
  afterAll(async () => {
    await page.close?.();
    site?.close();
  });
  return page;
}

/** The text boxes in Chromium's accessibility tree. */
export async function textBoxes(devtools) {
  await devtools.send("Runtime.evaluate", { expression: "settled()", awaitPromise: true });
  const { nodes } = await devtools.send("Accessibility.getFullAXTree");
  return nodes
    .filter(({ role, ignored }) => role?.value === "textbox" && !ignored)
    .map(({ name, value, properties }) => ({
      name: name.value,
      value: value?.value ?? "",
      ...Object.fromEntries(properties.map(({ name, value }) => [name, value.value])),
    }));
}
