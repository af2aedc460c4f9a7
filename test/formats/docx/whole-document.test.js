// What a Word file holds beside flowing text: read, changed through the public API, and saved.
import { readFileSync } from "node:fs";
import { unzipSync, zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { docxConverter } from "../../../src/formats/docx/index.js";
import * as tom from "../../../src/index.js";
import { contentOf } from "../../../src/story/content.js";
import { lacksShared, sharedPath } from "../../support/shared.js";
import { storyOf } from "../../support/whole-document.js";
import { lacksSchemas, packageFaults, schemaErrors, xmlParts } from "./checks.js";
import { differenceAfterSave, opened, typeEverywhere } from "./documents.js";
import { by, cell, control, deleted, field, p, run, sample } from "./sample.js";

const all = (doc) => doc.range(0, Infinity);
const textOf = (doc) => all(doc).text;
const bodyOf = (doc) => xmlParts(doc.toBytes())["word/document.xml"].replace(/.*<w:body>/s, "");
const again = (doc) => opened(doc.toBytes(tom.tomWordDocument));
const count = (text, part) => text.split(part).length - 1;
const named = (controls, name) => [...controls].find((each) => each.name === name);
const writeContent = (content, options = {}) => docxConverter.write(content, { codePage: 0, bom: false, ...options });

function found(doc, text) {
  const range = doc.range(0, 0);
  expect(range.findText(text, tom.tomForward, tom.tomMatchCase)).toBeGreaterThan(0);
  return range;
}

describe("a file with some of everything", () => {
  test("has its stories, and shows what a reader of the final text sees", () => {
    const doc = opened(sample());
    expect(doc.losses).toEqual([]);
    expect([...doc.storyRanges].slice(1).map(({ storyType, text }) => [storyType, text])).toEqual([
      [tom.tomFootnotesStory, "Tenant in a footnote\r"],
      [tom.tomEndnotesStory, "Tenant in a endnote\r"],
      [tom.tomCommentsStory, "Tenant agrees\r"],
      [tom.tomPrimaryHeaderStory, "Tenant above 1\r"],
      [tom.tomTextFrameStory, "Tenant in a box\r"],
      [tom.tomPrimaryFooterStory, "Tenant below\r"],
    ]);
    expect(all(doc).getText2(tom.tomIncludeNumbering)).toContain("Article 1\tRent\r1.1\tMonthly\r");
    expect(textOf(doc)).toContain(
      "«Name»1 Maylinked\r☐Draft\rTenant[Title]☐\rFirst term\rSecond term\rKept added boldjoined\r",
    );
    expect([...doc.revisions].map(({ type, author }) => `${type} ${author}`).join()).toBe(
      "deletion Ann,insertion Bob,format Ann,deletion Ann,format Ann,deletion Ann,insertion Ann",
    );
    expect([...doc.sections].map(({ pageSetup }) => pageSetup.pageWidth)).toEqual([595.3, 841.9]);
    expect([doc.properties.author, doc.defaultTabStop]).toEqual(["Ann", 35.4]);
    const objects = contentOf(storyOf(doc)).fragment.chars.formats.flatMap(({ object }) => object ?? []);
    expect(objects.slice(2)).toMatchObject([
      { subject: "textBox", width: 2540, height: 1270 },
      { kind: "picture", crop: [0, 0, 0.25, 0] },
      { subject: "chart" },
      { subject: "equation", text: "(a+b)/2" },
    ]);
  });

  test("is saved with every other part as it was", () => {
    const [before, after] = [sample(), opened(sample()).toBytes()].map((bytes) => unzipSync(bytes));
    expect(Object.keys(after).sort()).toEqual(Object.keys(before).sort());
    expect(
      Object.keys(before)
        .filter((name) => Buffer.compare(before[name], after[name]))
        .sort(),
    ).toEqual(["[Content_Types].xml", "word/document.xml"]);
  });

  test("keeps what the model has no place for, when every paragraph is typed in", () => {
    const doc = opened(sample());
    typeEverywhere(doc, "Q");
    const bytes = doc.toBytes();
    const xml = xmlParts(bytes)["word/document.xml"];
    // biome-ignore format: a list of words
    const kept = ['w:themeColor="accent1"', "<new:glint/>", 'new:mood="calm"', "<new:mark/>", 'w:hint="eastAsia"', "<w:kinsoku",
      'w:tooltip="Up"', "<w:fldSimple", "<w:lnNumType", "<w:tblCaption", "<w:noWrap/>", "<w:smartTag", "<w:ruby>",
      'w:char="F0FC"', '<w:br w:type="column"/>', "<m:f>", "<c:chart", "<mc:Fallback>", "<w:rPrChange", "<w:pPrChange"];
    expect(kept.filter((markup) => !xml.includes(markup))).toEqual([]);
    expect(xml).toMatch(/^<w:document [^>]*mc:Ignorable="[^"]*\bnew\b/m);
    expect([
      doc.losses,
      packageFaults(bytes),
      differenceAfterSave(doc, bytes, ["placeholder", "choices", "span"]),
    ]).toEqual([[], [], []]);
  });

  test("is written the same from a copy of its plain data", () => {
    const doc = opened(sample());
    typeEverywhere(doc, "Q");
    const content = contentOf(storyOf(doc));
    const copy = { ...content, definitions: structuredClone(content.definitions) };
    expect(xmlParts(writeContent(copy))).toEqual(xmlParts(doc.toBytes()));
  });

  test("has a replaced word nowhere: not in a fallback, nor in bound XML", () => {
    const doc = opened(sample());
    expect(doc.replaceAll("Tenant", "Lodger")).toBe(8);
    const parts = xmlParts(doc.toBytes());
    expect(Object.keys(parts).filter((name) => parts[name].includes("Tenant"))).toEqual([]);
    expect(count(parts["word/document.xml"], "Lodger in a box")).toBe(2);
    expect(parts["customXml/item1.xml"]).toContain("<party>Owner</party><party>Lodger</party>");
  });

  test("names what other formats lose", () => {
    const doc = opened(sample({ hasMacros: true }));
    doc.toBytes(tom.tomRTF);
    for (const loss of [/Macros/, /Custom XML/, /Charts/, /Line numbers/, /Phonetic/, /Smart tags/])
      expect(doc.losses.join()).toMatch(loss);
  });
});

test("a value reaches everything that states it", () => {
  const doc = opened(sample());
  named(doc.formFields, "Agreed").value = true;
  named(doc.formFields, "Stage").value = "Final";
  named(doc.contentControls, "Pets").value = true;
  named(doc.contentControls, "Title").value = "Flat <2>";
  const parts = xmlParts(doc.toBytes());
  for (const markup of ['<w:checked w:val="1"/>', '<w:result w:val="1"/>', '<w14:checked w14:val="1"/>']) {
    expect(parts["word/document.xml"]).toContain(markup);
  }
  expect(parts["word/document.xml"]).not.toMatch(/showingPlcHdr|>Final</);
  expect(parts["customXml/item1.xml"]).toContain('pets="true"');
  expect([again(doc).properties.title, textOf(again(doc))]).toEqual(["Flat <2>", textOf(doc)]);
});

test("a control that comes to run across paragraphs is still one control", () => {
  const doc = opened(sample({ body: p(run("To ") + control('<w:alias w:val="To"/>', run("Oak Street")) + run(".")) }));
  found(doc, "k S").text = "k\rS";
  expect([...again(doc).contentControls].map(({ name, range }) => [name, range.text])).toEqual([["To", "Oak\rStreet"]]);
});

describe("a copy", () => {
  test.each([
    ["in the same document", (doc) => doc, 2],
    ["in a new document", () => new tom.TextDocument(), 1],
    ["in another Word file", () => opened(sample({ body: p("Other") })), 1],
  ])("%s has its own ids and parts", (_, targetOf, charts) => {
    const source = opened(sample());
    const doc = targetOf(source);
    doc.range(0, 0).formattedText = all(source);
    const bytes = doc.toBytes(tom.tomWordDocument);
    const names = Object.keys(unzipSync(bytes));
    expect(packageFaults(bytes)).toEqual([]);
    expect(count(xmlParts(bytes)["word/_rels/document.xml.rels"], '/chart"')).toBeGreaterThanOrEqual(charts);
    expect(
      [/^word\/embeddings/, /^word\/media/].map((folder) => names.filter((name) => folder.test(name)).length),
    ).toEqual([charts, 1]);
    expect(all(opened(bytes)).getText2(tom.tomIncludeNumbering)).toBe(all(doc).getText2(tom.tomIncludeNumbering));
    if (!lacksSchemas) expect([...schemaErrors([bytes])[0]]).toEqual([]);
  });

  test("of a bound control is bound to nothing in another file", () => {
    const doc = new tom.TextDocument();
    doc.range(0, 0).formattedText = all(opened(sample()));
    expect(xmlParts(doc.toBytes(tom.tomWordDocument))["word/document.xml"]).not.toContain("dataBinding");
  });
});

test("what Word allows in no comment is left out, and named", () => {
  const doc = opened(sample());
  doc.comments.item(1).range.formattedText = doc.range(found(doc, "Rent").start, Infinity);
  expect(xmlParts(doc.toBytes())["word/comments.xml"]).not.toMatch(/<w:sdt>|txbxContent|c:chart/);
  for (const loss of [/controls in comments/, /charts in comments/]) expect(doc.losses.join()).toMatch(loss);
});

test("a deleted object takes its parts with it", () => {
  const doc = opened(sample());
  all(doc).text = "Nothing";
  const parts = xmlParts(doc.toBytes());
  expect(Object.keys(unzipSync(doc.toBytes())).filter((name) => /chart|media|embeddings/.test(name))).toEqual([]);
  expect(parts["word/footnotes.xml"] + parts["word/comments.xml"] + parts["word/document.xml"]).not.toContain("Tenant");
});

test("text has only its own overrides, and a changed style keeps the rest of itself", () => {
  const doc = opened(sample({ body: p(run("a") + run("b", '<w:sz w:val="32"/>'), '<w:pStyle w:val="Heading1"/>') }));
  doc.styles.item("heading 1").font.size = 20;
  doc.range(0, 1).font.italic = true;
  const parts = xmlParts(doc.toBytes());
  expect(bodyOf(doc)).toContain(
    '<w:pPr><w:pStyle w:val="Heading1"/></w:pPr><w:r><w:rPr><w:i/><w:iCs/></w:rPr><w:t xml:space="preserve">a</w:t></w:r><w:r><w:rPr><w:sz w:val="32"/></w:rPr>',
  );
  expect(parts["word/styles.xml"]).toContain(
    '<w:uiPriority w:val="9"/><w:pPr><w:keepNext/></w:pPr><w:rPr><w:sz w:val="40"/>',
  );
});

test("a kept element gives way when its property is changed", () => {
  const doc = opened(
    sample({
      body: p(
        run("ab", '<w:color w:val="4472C4" w:themeColor="accent1"/><w:noProof/>'),
        '<w:ind w:left="240" w:leftChars="100" w:rightChars="50"/>',
      ),
    }),
  );
  doc.range(0, 1).font.foreColor = 255;
  all(doc).para.setIndents(0, 36, 0);
  expect(bodyOf(doc)).toMatch(
    /<w:ind w:rightChars="50" w:left="720"\/>.*<w:noProof\/><w:color w:val="FF0000"\/>.*>a<.*themeColor.*>b</,
  );
});

test("stamps and spelling marks do not split a run", () => {
  const body = `<w:p><w:r w:rsidR="01"><w:t>a</w:t></w:r><w:proofErr w:type="spellStart"/><w:r w:rsidR="02"><w:lastRenderedPageBreak/><w:t>b</w:t></w:r></w:p>`;
  expect([...all(opened(sample({ body }))).runs()].map(({ text }) => text)).toEqual(["ab\r"]);
});

test("tracked changes are written back, and can be accepted or rejected", () => {
  const body = bodyOf(opened(sample()));
  expect(body).toMatch(
    /<w:del [^>]*><w:r><w:delText xml:space="preserve">gone<\/w:delText><\/w:r><\/w:del><w:ins [^>]*"Bob"/,
  );
  expect([
    count(body, "<w:trPr><w:del "),
    count(body, "<w:trPr><w:ins "),
    count(body, "<w:pPr><w:rPr><w:del "),
  ]).toEqual([1, 1, 3]);
  for (const [decide, text] of [
    ["acceptAll", "Kept added boldjoined\r"],
    ["rejectAll", "Kept gone bold\rjoined\r"],
  ]) {
    const doc = opened(sample());
    doc.revisions[decide]();
    expect(textOf(again(doc))).toContain(text);
    expect(bodyOf(doc)).not.toMatch(/<w:(ins|del|\w+Change) /);
  }
});

test("a deleted field, and a move, come back as they were", () => {
  const gone = `<w:del ${by(1)}>${field("PAGE", "<w:r><w:delText>1</w:delText></w:r>").replaceAll("w:instrText", "w:delInstrText")}</w:del>`;
  const doc = opened(
    sample({
      body: p(
        `${gone}${run("a")}<w:moveFrom ${by(2)}>${run("b")}</w:moveFrom>${run("c")}<w:moveTo ${by(3)}>${run("b")}</w:moveTo>`,
      ),
    }),
  );
  expect([textOf(doc), doc.fields.count]).toEqual(["acb\r", 0]);
  expect(bodyOf(doc)).toMatch(/<w:del .*delInstrText.*"end"\/><\/w:r><\/w:del>.*<w:moveFrom .*<w:t .*<w:moveTo /);
});

test("properties and settings are written into the parts that are there", () => {
  const doc = opened(sample());
  Object.assign(doc.properties, { title: "A & B", author: "", company: "Acme" });
  doc.customProperties = { Paid: true, Rent: 1.5, Flat: "2" };
  doc.defaultTabStop = 20;
  const back = again(doc);
  expect([back.properties.title, back.properties.author, back.properties.company, back.customProperties]).toEqual([
    "A & B",
    "",
    "Acme",
    doc.customProperties,
  ]);
  expect(xmlParts(doc.toBytes())["word/settings.xml"]).toContain(
    '<w:zoom w:percent="120"/><w:defaultTabStop w:val="400"/><w:compat/>',
  );
});

test("a file keeps its kind, unless it is given the extension of another", () => {
  const content = contentOf(storyOf(opened(sample({ hasMacros: true }))));
  const losses = [];
  const [same, template] = [{}, { extension: ".dotx", onLoss: (loss) => losses.push(loss) }].map((options) =>
    unzipSync(writeContent(content, options)),
  );
  expect(`${Buffer.from(same["[Content_Types].xml"])}`).toContain("document.macroEnabled.main");
  expect(`${Buffer.from(template["[Content_Types].xml"])}`).toContain("wordprocessingml.template.main");
  expect(["word/vbaProject.bin" in same, "word/vbaProject.bin" in template, losses]).toEqual([
    true,
    false,
    ["Macros are left out."],
  ]);
});

test("a strict file stays strict", () => {
  const strict = (xml) =>
    xml.replace(
      /http:\/\/schemas.openxmlformats.org\/(wordprocessingml|officeDocument|drawingml)\/2006/g,
      "http://purl.oclc.org/ooxml/$1",
    );
  const files = Object.entries(unzipSync(sample())).map(([name, data]) => [
    name,
    /(xml|rels)$/.test(name) ? Buffer.from(strict(`${Buffer.from(data)}`)) : data,
  ]);
  const doc = opened(zipSync(Object.fromEntries(files)));
  typeEverywhere(doc, "Q");
  for (const xml of Object.values(xmlParts(doc.toBytes()))) expect(xml).toBe(strict(xml));
  expect(textOf(again(doc))).toBe(textOf(doc));
});

describe("text that hides in the markup", () => {
  const numbered = '<w:numPr><w:ilvl w:val="0"/><w:numId w:val="1"/></w:numPr>';
  test.each([
    ["an element in a text", p(run("Oak Street<w:br/>Lakeside")), "Oak Street\vLakeside\r"],
    ["a button", p(field("MACROBUTTON NoMacro [Type the name]", "")), "[Type the name]\r"],
    [
      "a code of two paragraphs",
      `<w:p>${field('IF 1 = 1 "a</w:instrText></w:r></w:p><w:p><w:r><w:instrText>b"', run("x"))}</w:p>`,
      "x\r",
    ],
    ["a drop cap", p("D", '<w:framePr w:dropCap="drop"/>') + p("rop"), "Drop\r"],
    [
      "a numbered section break",
      `${p("a", numbered)}<w:p><w:pPr>${numbered}<w:sectPr/></w:pPr></w:p>${p("b", numbered)}`,
      "Article 1\ta\r\rArticle 2\tb\r",
    ],
    [
      "a table at the end",
      `<w:tbl><w:tblPr/><w:tblGrid/><w:tr>${cell(p(run("a") + deleted(1, "b")))}</w:tr></w:tbl>`,
      "\ufff9\ra\u0007\ufffb\r\r",
    ],
  ])("%s is read, and saved as it was", (_, body, text) => {
    const doc = opened(sample({ body }));
    for (const each of [doc, again(doc)]) expect(`${all(each).getText2(tom.tomIncludeNumbering)}\r`).toBe(text);
    expect(count(bodyOf(doc), "</w:p>")).toBe(count(body, "</w:p>"));
  });
});

test.each([
  [
    "a code with no end",
    { body: p(field("PAGE", "").replace(/<w:r><w:fldChar w:fldCharType="end".*/, "")) + p("after") },
    "\rafter\r",
    /no end/,
  ],
  [
    "a result with no end",
    { body: p(field("PAGE", run("1")).replace(/<w:r><w:fldChar w:fldCharType="end".*/, "")) + p("after") },
    "1\rafter\r",
    /no end/,
  ],
  [
    "a missing header",
    { body: p("a", '<w:sectPr><w:headerReference w:type="default" r:id="none"/></w:sectPr>') },
    "a\r",
    /does not have/,
  ],
  [
    "damaged notes",
    { body: p(`${run("a")}<w:r><w:footnoteReference w:id="1"/></w:r>`), footnotes: "<w:footnote>" },
    "a\r",
    /damaged/,
  ],
  [
    "a note in itself",
    {
      body: p('<w:r><w:footnoteReference w:id="1"/></w:r>'),
      footnotes: `<w:footnote w:id="1">${p('<w:r><w:footnoteReference w:id="1"/></w:r>')}</w:footnote>`,
    },
    "\ufffc\r",
    /in a place/,
  ],
  [
    "circular styles",
    { body: p("a", '<w:pStyle w:val="A"/>'), styles: '<w:style w:styleId="A"><w:basedOn w:val="A"/></w:style>' },
    "a\r",
    /circle/,
  ],
])("%s is read as far as it goes, with a loss, and saved sound", (_, parts, text, loss) => {
  const doc = opened(sample(parts));
  expect([textOf(doc), doc.losses]).toEqual([text, [expect.stringMatching(loss)]]);
  expect([textOf(again(doc)), packageFaults(doc.toBytes())]).toEqual([text, []]);
});

test("a header that too many sections share is refused", () => {
  const body = p("a", '<w:sectPr><w:headerReference w:type="default" r:id="header"/></w:sectPr>').repeat(20);
  expect(() => opened(sample({ body, header: p("x".repeat(1e6)) }))).toThrow(
    expect.objectContaining({ code: "STG_E_DOCFILETOOLARGE" }),
  );
});

test.skipIf(lacksShared).each([
  ["form-fields", ({ text }) => text, "Stage: Final\rI agree: ☒\r"],
  ["dead-link", ({ markers, chars }) => [markers[0].anchor.name, chars.formats[0].link], ["terms", "#terms"]],
  [
    "plain-link",
    ({
      chars: {
        formats: [{ hasOwnLinkLook, underline }],
      },
    }) => [hasOwnLinkLook, underline],
    [true, 0],
  ],
  [
    "cell-padding",
    ({ paras }) => paras.formats.flatMap(({ role, row }) => (role === "rowStart" ? [row.cells[0].padding] : [])),
    [
      [108, 400, 108, 400],
      [720, 0, 108, 0],
    ],
  ],
  [
    "border-style",
    ({ paras }) => paras.formats.flatMap(({ role, row }) => (role === "rowStart" ? row.cells[0].borderStyles[0] : [])),
    ["double", "dashed"],
  ],
  [
    "exact-row",
    ({
      paras: {
        formats: [{ row }],
      },
    }) => [row.height, row.hasExactHeight],
    [60, true],
  ],
  ["cropped", ({ chars }) => chars.formats[0].object.crop, [0, 0, 0.5, 0]],
  ["rule", ({ chars }) => chars.formats.find(({ object }) => object).object.subject, "rule"],
])("%s.docx reads and saves right", (name, pick, expected) => {
  const doc = opened(readFileSync(sharedPath(`faults/${name}.docx`)));
  for (const each of [doc, again(doc)]) expect(pick(contentOf(storyOf(each)).fragment)).toEqual(expected);
});
