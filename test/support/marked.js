// Texts with a range marked in them: "one [two] three", or "one |two" for an insertion point.
import { expect, test } from "vitest";
import { TextDocument } from "../../src/core.js";

/** A new document of the text, with a range, or its selection, at the marks. */
export function open(marked, { selects = false } = {}) {
  const start = marked.search(/[[|]/);
  const end = marked.includes("|") ? start : marked.indexOf("]") - 1;
  const doc = new TextDocument(marked.replace(/[[\]|]/g, ""));
  const range = selects ? doc.selection : doc.range();
  range.setRange(start, end);
  return { doc, range };
}

/** The story's text, without its final mark. */
export const textOf = (doc) => doc.range(0, Infinity).text.slice(0, -1);

/** The story with the range marked. The final mark shows only inside the range. A table is `{cell¦cell¦}`. */
export function show(doc, range) {
  const text = doc.range(0, Infinity).text;
  const { start, end } = range;
  const inside = start === end ? "|" : `[${text.slice(start, end)}]`;
  return drawn(text.slice(0, start) + inside + text.slice(end, -1));
}

export const drawn = (text) => text.replaceAll("\ufff9\r", "{").replaceAll("\ufffb\r", "}").replaceAll("\x07", "¦");

/** Expects `act` to throw a TomError with this code. */
export function expectCode(code, act) {
  expect(act).toThrow(expect.objectContaining({ name: "TomError", code }));
}

/** Makes a test of each row: the marked text, a call, its result, and the marked text after it. */
export function checkCalls(rows, options) {
  test.each(rows.map((row) => [JSON.stringify(row[0]), String(row[1]).replace(/__vi\w+\./g, ""), ...row]))(
    "%s: %s",
    (_text, _call, before, call, result, after) => {
      const { doc, range } = open(before, options);
      expect([call(range), show(doc, range)]).toEqual([result, after]);
    },
  );
}
