import { describe, expect, test } from "vitest";
import { lacksChromium, useBrowser } from "../support/browser.js";

/** The lengths at which text, with lone surrogates or without, does not come back as it went in. */
function spoiledLengths({ TextDocument }) {
  const lengths = [...Array(260).keys(), 32_767, 32_768, 32_769, 100_001];
  return ["\ufeffa\0é漢\r\n", "\udc00😀\ufeff\0\ud800"].flatMap((piece) =>
    lengths.filter((length) => {
      const text = piece.repeat(length).slice(0, length);
      return new TextDocument(text).range(0, length).text !== text;
    }),
  );
}

test("text of every length survives in Node", async () => {
  expect(spoiledLengths(await import("../../src/core.js"))).toEqual([]);
});

describe.skipIf(lacksChromium)("with no Buffer", () => {
  const browser = useBrowser();

  test.each(["with", "without"])("text of every length survives in a page %s string builtins", async (has) => {
    const page = await browser.open("/");
    if (has === "without") {
      await page.evaluate(() => {
        WebAssembly.Module = new Proxy(WebAssembly.Module, { construct: (Module, [bytes]) => new Module(bytes) });
      });
    }
    expect(await page.evaluate(`load("/dist/core.js").then(${spoiledLengths})`)).toEqual([]);
  });
});
