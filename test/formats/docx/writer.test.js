import { strFromU8, unzipSync } from "fflate";
import { SaxesParser } from "saxes";
import { expect, test } from "vitest";
import { docxConverter } from "../../../src/formats/docx/index.js";
import { documentOf, formatOf, readWith, writeWith } from "../../support/converters.js";
import { createRandom, SEED } from "../../support/random.js";
import { randomFragment } from "../../support/rich-documents.js";

/** The XML parts of the file written for a fragment, by name. */
function partsOf(fragment) {
  const files = Object.entries(unzipSync(writeWith(docxConverter, fragment)));
  return Object.fromEntries(
    files.flatMap(([name, data]) => (name.includes("media/") ? [] : [[name, strFromU8(data)]])),
  );
}

test("every part is well-formed XML, whatever the document holds", () => {
  const hostile = "\"'<&>]]>\0\x01\uffff\ud800";
  const random = createRandom();
  const fragments = Array.from({ length: 30 }, () => randomFragment(random, { tableDepth: 2 }));
  fragments.push(documentOf([hostile, { name: hostile, link: hostile, linkType: 2, languageTag: hostile }]));
  for (const xml of fragments.flatMap((fragment) => Object.values(partsOf(fragment)))) {
    expect(() => new SaxesParser({ xmlns: true }).write(xml).close(), `seed ${SEED}`).not.toThrow();
  }
});

test("markup in text, a font's name and a URL stays text", () => {
  const value = '"/></w:t><w:br/>&amp;';
  const written = documentOf([value, { name: value, link: value, linkType: 2 }]);
  const { fragment } = readWith(docxConverter, writeWith(docxConverter, written));
  expect(formatOf(fragment, value)).toMatchObject({ name: value, link: value });
});

test.each(["javascript:a", " JaVa\tScript:a", "vbscript:a", "data:text/html,a"])("leaves out the link %j", (link) => {
  expect(partsOf(documentOf(["x", { link, linkType: 2 }]))).toEqual(partsOf(documentOf(["x"])));
});
