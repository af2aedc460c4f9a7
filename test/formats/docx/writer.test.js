import { strFromU8, unzipSync } from "fflate";
import { SaxesParser } from "saxes";
import { expect, test } from "vitest";
import { tomFontAlignmentCenter, tomRTF } from "../../../src/constants.js";
import { docxConverter } from "../../../src/formats/docx/index.js";
import { framePosition } from "../../../src/formats/markup/frames.js";
import { placedAnchors } from "../../../src/model/anchor.js";
import { charFormats } from "../../../src/model/char-format.js";
import { NO_DEFINITIONS } from "../../../src/model/definitions.js";
import { plainFragment } from "../../../src/model/fragment.js";
import { AUTO_SPACE, paraFormats } from "../../../src/model/para-format.js";
import { createPicture } from "../../../src/model/picture.js";
import { documentOf, formatOf, readWith, writeWith } from "../../support/converters.js";
import { createRandom, SEED } from "../../support/random.js";
import { PNG, randomFragment } from "../../support/rich-documents.js";
import { packageFaults, xmlParts } from "./checks.js";
import { opened } from "./documents.js";
import { docx, p, run } from "./files.js";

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

test("a control whose path cannot be followed is unbound, and the save says so", () => {
  const control = `<sdt><sdtPr><dataBinding xpath="/customXml/b[last()]"/></sdtPr><sdtContent>${run("old")}</sdtContent></sdt>`;
  const doc = opened(docx(p(control), { customXml: "<b>old</b>" }));
  doc.replaceAll("old", "new");
  expect(xmlParts(doc.toBytes())["word/document.xml"]).not.toContain("dataBinding");
  expect(doc.losses).toEqual([expect.stringContaining("no longer bound")]);
});

test("a bookmark that starts in an equation and ends after it is kept whole", () => {
  const equation = '<m:oMath><bookmarkStart id="5" name="b"/><m:r><m:t>x</m:t></m:r></m:oMath>';
  const saved = opened(docx(p(`${equation}${run("y")}<bookmarkEnd id="5"/>`))).toBytes();
  expect([
    packageFaults(saved).filter((fault) => fault.includes("bookmark")),
    opened(saved).bookmarks.item(1).range.text,
  ]).toEqual([[], "\ufffcy"]);
});

test.each(["", "*"])("a note with the mark %j that starts with a table reads back the same", (mark) => {
  const reference = mark
    ? `<footnoteReference customMarkFollows="1" id="1"/><t>${mark}</t>`
    : '<footnoteReference id="1"/>';
  const lead = `${mark ? run(mark) : "<r><footnoteRef/></r>"}${run(" a")}`;
  const footnotes = `<footnote id="1"><tbl><tr><tc>${p(lead)}</tc></tr></tbl>${p("b")}</footnote>`;
  const doc = opened(docx(p(`<r>${reference}</r>`), { footnotes }));
  doc.replaceAll("b", "c");
  const texts = [doc, opened(doc.toBytes())].map((each) => each.footnotes.item(1).range.text);
  expect(texts).toEqual(Array(2).fill(expect.stringMatching(/^\ufff9\ra.\ufffb\rc\r?$/s)));
});

test("a field that starts where another ends keeps its result, in whatever order their markers are", () => {
  const [first, second] = ["A", "B"].map((code) => ({ kind: "field", code, form: null, stories: [], retained: null }));
  const markers = [
    { cp: 0, isEnd: false, anchor: first },
    { cp: 1, isEnd: false, anchor: second },
    { cp: 1, isEnd: true, anchor: first },
    { cp: 3, isEnd: true, anchor: second },
  ];
  const { fragment } = readWith(docxConverter, writeWith(docxConverter, { ...documentOf(["abc"]), markers }));
  expect(placedAnchors(fragment.markers).map(({ anchor, start, end }) => `${anchor.code} ${start}-${end}`)).toEqual([
    "A 0-1",
    "B 1-3",
  ]);
});

test.each([
  ["vertical text", `${p("a")}<sectPr><textDirection val="tbRl"/></sectPr>`],
  ["Hidden table rows", `<tbl><tr><trPr><hidden/></trPr><tc>${p("a")}</tc></tr></tbl><p/>`],
  ["Diagonal", `<tbl><tr><tc><tcPr><tcBorders><tl2br val="single"/></tcBorders></tcPr>${p("a")}</tc></tr></tbl><p/>`],
  ["Underlines", p(run("a", '<u val="single" color="FF0000"/>'))],
  ["locked", p(`<fldSimple instr="DATE" fldLock="1">${run("a")}</fldSimple>`)],
])("only a save in another format names the loss of %j", (words, body) => {
  const doc = opened(docx(body));
  doc.toBytes();
  expect(doc.losses).toEqual([]);
  doc.toBytes(tomRTF);
  expect(doc.losses).toContainEqual(expect.stringContaining(words));
});
