import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import * as tom from "../../src/index.js";
import { corpusFiles } from "../support/corpus.js";
import { damageJSON } from "../support/damage-json.js";
import { createRandom } from "../support/random.js";
import { faultInDocument, stateOf, tryChange } from "../support/random-changes.js";
import { PNG } from "../support/rich-documents.js";

const { TextDocument, TomError } = tom;
const UTF_8 = 65001;
const copyOf = (doc) => TextDocument.fromJSON(JSON.parse(JSON.stringify(doc)));
const sameBytes = (a, b) => Buffer.compare(a, b) === 0;
const stored = () => JSON.parse(readFileSync(new URL("../compatibility/document-1.json", import.meta.url), "utf8"));

test("a plain document is its text, and little more", () => {
  expect(new TextDocument("one\rtwo").toJSON()).toEqual({
    version: 1,
    stories: [{ index: 0, type: tom.tomMainTextStory, runs: [{ text: "one\rtwo\r" }] }],
    fonts: [{}],
    paras: [{}],
    defaults: { font: 0, para: 0, tabStop: 720 },
  });
});

test("a copy is saved, has nothing to undo, and keeps odd units", () => {
  const text = "\ud800a\0\r\n\ufff9\ufffc\udc00";
  const copy = copyOf(new TextDocument(text));
  expect([copy.range(0, Infinity).text, copy.saved, copy.undo()]).toEqual([`${text}\r`, true, 0]);
});

test("bytes are stored once, and a name that looks like theirs stays a name", () => {
  const doc = new TextDocument();
  for (let i = 0; i < 2; i++) doc.range(0, 0).insertImage(0, 0, 0, tom.TA_BASELINE, "", PNG);
  doc.customProperties = { $bytes: "AAAA", $$x: 1 };
  expect(doc.toJSON().bytes).toHaveLength(1);
  expect({ ...copyOf(doc).customProperties }).toEqual({ $bytes: "AAAA", $$x: 1 });
});

test("a document after any changes equals its copy", () => {
  const random = createRandom();
  for (let round = 0; round < 40; round++) {
    const doc = new TextDocument("one two\rthree");
    for (let step = 0; step < 40; step++) tryChange(random, doc);
    const copy = copyOf(doc);
    expect(JSON.parse(stateOf(copy))).toEqual(JSON.parse(stateOf(doc)));
    expect(JSON.stringify(copy)).toBe(JSON.stringify(doc));
  }
});

test("what version 1 stored reads as it did then", () => {
  const doc = TextDocument.fromJSON(stored());
  expect(doc.toJSON()).toEqual(stored());
  expect(doc.range(0, 5).text).toBe("Lease");
  expect(doc.range(0, 5).font.bold).toBe(true);
  expect([...doc.footnotes].map(({ range }) => range.text)).toEqual([expect.stringContaining("Monthly.")]);
  expect([doc.bookmarks.count, doc.comments.count, doc.properties.title]).toEqual([1, 1, "Lease"]);
});

describe.each([
  ["docx", tom.tomWordDocument],
  ["rtf", tom.tomRTF],
  ["html", tom.tomHTML],
])("real %s files", (kind, format) => {
  const files = corpusFiles(kind).filter((_, i) => process.env.WHOLE_CORPUS || i % 4 === 0);
  test.skipIf(files.length === 0)("save from a copy as from the original", { timeout: 120_000 }, () => {
    for (const { name, bytes } of files) {
      const doc = new TextDocument();
      doc.load(bytes, format);
      expect.soft(sameBytes(copyOf(doc).toBytes(format, UTF_8), doc.toBytes(format, UTF_8)), name).toBe(true);
    }
  });
});

test.each([
  ["its version is 2", (json) => Object.assign(json, { version: 2 })],
  ["stories is missing", (json) => delete json.stories],
  ["stories[0].runs[0].font is 99", (json) => Object.assign(json.stories[0].runs[0], { font: 99 })],
  ["stories[0].runs[0].bold is", (json) => Object.assign(json.stories[0].runs[0], { bold: true })],
  ["fonts[1].size is", (json) => Object.assign(json.fonts[1], { size: 1e6 })],
  ["fonts[1].name is", (json) => Object.assign(json.fonts[1], { name: "a".repeat(1025) })],
  ["paras[0].tabs[0].pos is", (json) => Object.assign(json.paras[0], { tabs: [{ pos: "1" }] })],
  ["stories[1].runs do not end", (json) => json.stories[1].runs.push({ text: "x" })],
  ["stories[0].anchors[0] is not within", (json) => Object.assign(json.stories[0].anchors[0], { end: 1e6 })],
  ["bytes[0] cannot be read", (json) => json.bytes.fill("?")],
  ["is missing", (json) => json.stories.pop()],
  ["a row does not match its format", (json) => json.paras.map(({ row }) => row?.cells.pop())],
])("a refusal says that %s", (message, damage) => {
  const json = stored();
  damage(json);
  const refusal = { name: "TomError", code: "E_INVALIDARG", message: expect.stringContaining(message) };
  expect(() => TextDocument.fromJSON(json)).toThrow(expect.objectContaining(refusal));
});

test.each([[undefined], [null], ["{}"], [[]], [{}]])("%j is refused", (json) => {
  expect(() => TextDocument.fromJSON(json)).toThrow(TomError);
});

test("data that holds itself is refused", () => {
  const json = stored();
  json.definitions.properties = json.definitions;
  expect(() => TextDocument.fromJSON(json)).toThrow(/definitions cannot be read: the data nests/);
});

test("records nested past the limit are refused, and up to it are kept", () => {
  const withData = (depth) => {
    const data = JSON.parse(`${'{"a":'.repeat(depth)}1${"}".repeat(depth)}`);
    return {
      ...stored(),
      definitions: { ...stored().definitions, retained: [{ format: tom.tomRTF, loss: "", data }] },
    };
  };
  expect(() => TextDocument.fromJSON(withData(100_000))).toThrow(/definitions cannot be read: the data nests/);
  expect(JSON.stringify(TextDocument.fromJSON(withData(1990)))).toContain('{"a":'.repeat(1990));
});

test("a link that could run script becomes its text", () => {
  const json = stored();
  Object.assign(json.fonts[json.stories[0].runs[0].font], {
    link: " Java\tScript:x",
    linkType: tom.tomFriendlyLinkName,
  });
  expect(JSON.stringify(TextDocument.fromJSON(json))).not.toContain("Script:");
});

test("damaged JSON is refused, or gives a sound document that can be saved", () => {
  const random = createRandom();
  let accepted = 0;
  for (let round = 0; round < 600; round++) {
    const json = damageJSON(random, stored());
    let doc;
    try {
      doc = TextDocument.fromJSON(json);
    } catch (error) {
      expect(error).toBeInstanceOf(TomError);
      continue;
    }
    accepted++;
    expect(faultInDocument(doc)).toBeUndefined();
    doc.toBytes(random.pick([tom.tomRTF, tom.tomHTML, tom.tomWordDocument]));
  }
  expect(accepted).toBeGreaterThan(20);
});

describe("what a document keeps of a Word file", () => {
  function opened() {
    const doc = new TextDocument();
    doc.load(TextDocument.fromJSON(stored()).toBytes(tom.tomWordDocument));
    return doc;
  }

  test("lets a copy save as the original does", () => {
    const doc = opened();
    expect(sameBytes(copyOf(doc).toBytes(tom.tomWordDocument), doc.toBytes(tom.tomWordDocument))).toBe(true);
  });

  test("is a TomError to save, if it is malformed", () => {
    const json = JSON.parse(JSON.stringify(opened()).replace('"readings":[', '"readings":[null,'));
    expect(() => TextDocument.fromJSON(json).toBytes(tom.tomWordDocument)).toThrow(TomError);
  });
});

test("what an RTF file says past the limits can still be stored", () => {
  const doc = new TextDocument();
  const picture = "{\\pict\\pngblip\\picwgoal99999999\\pichgoal99999999 89504e47}";
  doc.load(new TextEncoder().encode(`{\\rtf1{\\fonttbl{\\f0 ${"a".repeat(2000)};}}\\f0 x${picture}}`));
  expect(copyOf(doc).toJSON()).toEqual(doc.toJSON());
});
