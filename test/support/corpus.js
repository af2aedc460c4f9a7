import { existsSync, readdirSync, readFileSync } from "node:fs";
import { expect } from "vitest";
import { sharedPath } from "./shared.js";

/** The real documents of one kind (`"rtf"`, `"html"`, `"docx"`), as `{ name, bytes, expected }`; none if missing. */
export function corpusFiles(kind) {
  const folder = sharedPath(`files/${kind}/`);
  if (!process.env.CI && !existsSync(folder)) return [];
  return readdirSync(folder)
    .filter((name) => name.endsWith(`.${kind}`))
    .map((name) => ({
      name,
      bytes: new Uint8Array(readFileSync(folder + name)),
      expected: readFileSync(`${folder}${name}.txt`, "utf8"),
    }));
}

/** Text as the corpus compares it: without white space, table marks and pictures. */
export function comparableText(text) {
  // biome-ignore lint/suspicious/noControlCharactersInRegex: U+0007 is the cell mark
  return text.replace(/[\s\u0007\ufff9\ufffb\ufffc]/g, "");
}

/** Asserts that a fragment has a corpus file's expected text. A failure shows the first place that differs. */
export function expectCorpusText(fragment, expectedText) {
  const [actual, expected] = [fragment.text, expectedText].map(comparableText);
  let at = 0;
  while (at < actual.length && actual[at] === expected[at]) at++;
  const around = (text) => text.slice(Math.max(0, at - 30), at + 50);
  expect(around(actual), `the text at ${at}`).toBe(around(expected));
}
