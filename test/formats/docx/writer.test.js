import { strFromU8, unzipSync } from "fflate";
import { SaxesParser } from "saxes";
import { expect, test } from "vitest";
import { tomFontAlignmentCenter } from "../../../src/constants.js";
import { docxConverter } from "../../../src/formats/docx/index.js";
import { framePosition } from "../../../src/formats/markup/frames.js";
import { charFormats } from "../../../src/model/char-format.js";
import { NO_DEFINITIONS } from "../../../src/model/definitions.js";
import { plainFragment } from "../../../src/model/fragment.js";
import { AUTO_SPACE, paraFormats } from "../../../src/model/para-format.js";
import { createPicture } from "../../../src/model/picture.js";
import { documentOf, formatOf, readWith, writeWith } from "../../support/converters.js";
import { createRandom, SEED } from "../../support/random.js";
import { PNG, randomFragment } from "../../support/rich-documents.js";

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

test("automatic spacing and the alignment of fonts are written", () => {
  const para = {
    spaceBefore: 100,
    spaceAfter: AUTO_SPACE,
    hasAutoSpacing: true,
    fontAlignment: tomFontAlignmentCenter,
  };
  const fragment = plainFragment("a\r", charFormats.default, paraFormats.with(paraFormats.default, para));
  expect(partsOf(fragment)["word/document.xml"]).toContain(
    '<w:spacing w:before="100" w:after="280" w:afterAutospacing="1"/><w:textAlignment w:val="center"/>',
  );
  expect(readWith(docxConverter, writeWith(docxConverter, fragment)).fragment.paras.formats[0]).toMatchObject(para);
});

test.each([true, false])("a new file says whether spacing collapses: %s", (collapsesSpacing) => {
  const content = { fragment: documentOf(["a"]), definitions: { ...NO_DEFINITIONS, collapsesSpacing } };
  const bytes = docxConverter.write(content, { codePage: 0, bom: false });
  expect(readWith(docxConverter, bytes).definitions.collapsesSpacing).toBe(collapsesSpacing);
});

test("a floating picture keeps its distances from the text and its place in the stack", () => {
  const position = { ...framePosition({ x: 100, y: 200 }), distances: [10, 20, 30, 40], zOrder: 7 };
  const fragment = documentOf(["\ufffc", { object: createPicture(PNG, { position }) }]);
  const { chars } = readWith(docxConverter, writeWith(docxConverter, fragment)).fragment;
  expect(chars.formats[0].object.position).toEqual(position);
});
