// Words and names that a file holds outside its stories.
import { expect, test } from "vitest";
import * as tom from "../../src/index.js";
import { xmlParts } from "./docx/checks.js";
import { opened } from "./docx/documents.js";
import { docx, p, run } from "./docx/files.js";

const wordArt = (text) => `<r><pict><v:shape alt="x"><v:textpath on="t" string="${text}"/></v:shape></pict></r>`;
const ruby = (guide, base) => `<r><ruby><rubyPr/><rt>${run(guide)}</rt><rubyBase>${run(base)}</rubyBase></ruby></r>`;
const rtf = (text) => opened(Buffer.from(`{\\rtf1 ${text}\\par}`));
const reviewersOf = (doc) => xmlParts(doc.toBytes())["word/people.xml"].match(/(?<=author=")\w+/g);
const rtfOf = (doc) => Buffer.from(doc.toBytes(tom.tomRTF)).toString();

test("replaceAll reaches a Word file's watermark and phonetic guides, as one undo step", () => {
  const section = '<sectPr><headerReference type="default" r:id="header"/></sectPr>';
  const doc = opened(docx(p(ruby("acme", "Acme")) + section, { header: p(wordArt("ACME &amp; Acmes")) }));
  const before = xmlParts(doc.toBytes());
  expect(doc.replaceAll("acme", '<"Z">', tom.tomMatchWord)).toBe(3);
  const after = xmlParts(doc.toBytes());
  expect(after["word/header.xml"]).toContain('string="&lt;&quot;Z&quot;&gt; &amp; Acmes"');
  expect(after["word/document.xml"]).toMatch(/<w:rt>.*>&lt;&quot;Z&quot;&gt;<.*<\/w:rt>/);
  expect(after["word/document.xml"]).not.toMatch(/acme/i);
  expect([doc.undo(), xmlParts(doc.toBytes())]).toEqual([1, before]);
});

test("replaceAll takes a RegExp to kept text, leaves its markup alone, and changes nothing without a match", () => {
  const doc = opened(docx(p(wordArt("No. 12") + ruby("34", "x"))));
  expect([doc.replaceAll(/textpath|rubyPr|preserve/g, ""), doc.saved, doc.undo()]).toEqual([0, true, 0]);
  expect(doc.replaceAll(/(\d)(\d)/g, "$2$1")).toBe(2);
  expect(xmlParts(doc.toBytes())["word/document.xml"]).toMatch(/string="No. 21".*>43</);
  expect([doc.undo(), doc.undo()]).toEqual([1, 0]);
});

test("a replacement function cannot change the document while it is given kept text", () => {
  const doc = opened(docx(p(ruby("guide", "x"))));
  expect(() => doc.replaceAll("guide", () => doc.replace(0, 1, ""))).toThrow(
    expect.objectContaining({ code: "E_UNEXPECTED" }),
  );
  expect([doc.saved, doc.replaceAll("guide", "aid")]).toEqual([true, 1]);
});

test("replaceAll reaches RTF's WordArt", () => {
  const doc = rtf(String.raw`{\shp{\*\shpinst{\sp{\sn gtextUNICODE}{\sv \{Acme\}}}{\sp{\sn gtextFont}{\sv Acme}}}}`);
  expect(doc.replaceAll("Acme", "\\Z")).toBe(1);
  expect(rtfOf(doc)).toMatch(/gtextUNICODE\}\{\\sv \\'7b\\'5cZ\\'7d\}.*gtextFont\}\{\\sv Acme\}/s);
});

test("WordArt is drawn with its new text", () => {
  const shape =
    '<r><pict><v:shape style="width:99pt;height:9pt"><v:textpath string="Acme draft"/></v:shape></pict></r>';
  const tape = String.raw`{\shp{\*\shpinst\shpright900\shpbottom90{\sp{\sn shapeType}{\sv 136}}{\sp{\sn gtextUNICODE}{\sv Acme draft}}}}`;
  for (const doc of [opened(docx(p(shape))), rtf(tape)]) {
    doc.replaceAll("Acme", "Zed");
    expect(doc.toJSON().stories[0].runs[0].object.shapes[0].wordArt).toBe("Zed draft");
  }
});

test("RTF's properties keep their lines and tabs", () => {
  const doc = rtf(String.raw`{\info{\doccomm l1\par l2\line l3\tab x\pard}{\title a\tab b}}`);
  for (const { properties } of [doc, opened(doc.toBytes(tom.tomRTF))])
    expect([properties.comments, properties.title]).toEqual(["l1\nl2\vl3\tx", "a\tb"]);
});

test("a Word file lists a reviewer for as long as a change or a comment is theirs", () => {
  const person = (name) => `<person author="${name}"><presenceInfo userId="${name}@example.com"/></person>`;
  const section = '<sectPr><sectPrChange id="2" author="Cy"><sectPr/></sectPrChange></sectPr>';
  const body = p(`<ins author="Ann &amp; Co">${run("new")}</ins><r><commentReference id="1"/></r>`) + section;
  const people = `${person("Ann &amp; Co")}<person author="Cy"/>${person("Bob")}`;
  const doc = opened(docx(body, { comments: `<comment id="1" author="Bob">${p("Why?")}</comment>`, people }));
  const listed = () => /<people[^>]*>(.*)<\/people>/s.exec(xmlParts(doc.toBytes())["word/people.xml"])[1];
  expect(listed()).toBe(people);
  doc.revisions.acceptAll();
  expect(listed()).toBe(person("Bob"));
  doc.comments.item(1).delete();
  expect(listed()).toBe("");
  doc.undo(2);
  expect(listed()).toBe(people);
});

test("a replaceAll that fails in kept text changes nothing in the story either", () => {
  const doc = opened(docx(p(run("a ") + ruby("a", "x"))));
  const answers = ["b"];
  const fails = () => answers.pop() ?? expect.unreachable("the guide");
  expect(() => doc.replaceAll("a", fails)).toThrow("the guide");
  expect([doc.range(0, 3).text, doc.saved, doc.undo()]).toEqual(["a x", true, 0]);
});

test.each([wordArt("a"), ruby("a", "x")])("replaceAll respects the protection of kept text: %#", (kept) => {
  const doc = opened(docx(p(kept + run(" a"))));
  doc.range(0, 1).font.protected = true;
  const before = xmlParts(doc.toBytes());
  expect(() => doc.replaceAll("a", "b")).toThrow(expect.objectContaining({ code: "E_ACCESSDENIED" }));
  expect(xmlParts(doc.toBytes())).toEqual(before);
});

test("a phonetic guide keeps a space that a replacement puts at its end", () => {
  const doc = opened(docx(p(ruby("a", "x").replace(' xml:space="preserve"', ""))));
  doc.replaceAll("a", "b ");
  expect(xmlParts(doc.toBytes())["word/document.xml"]).toContain('<w:t xml:space="preserve">b </w:t>');
});

test("the list of reviewers is left alone until an author goes", () => {
  const people = '<person author="Ann"/><person author="Idle"/>';
  const doc = opened(docx(p(`<ins author="Ann">${run("new")}</ins>${run("b")}`), { people }));
  doc.replaceAll("b", "c");
  expect(reviewersOf(doc)).toEqual(["Ann", "Idle"]);
  doc.revisions.acceptAll();
  expect(reviewersOf(doc)).toBe(null);
});

test("a reviewer stays listed whose only change is to a table in a header", () => {
  const change = '<tblPrChange id="1" author="Hal"><tblPr/></tblPrChange>';
  const header = `<tbl><tblPr>${change}</tblPr><tr><tc>${p("a")}</tc></tr></tbl>${p("b")}`;
  const section = '<sectPr><headerReference type="default" r:id="header"/></sectPr>';
  const doc = opened(docx(p("x") + section, { header, people: '<person author="Hal"/>' }));
  expect(reviewersOf(doc)).toEqual(["Hal"]);
  doc.replaceAll("b", "c");
  expect(reviewersOf(doc)).toEqual(["Hal"]);
  doc.revisions.acceptAll();
  expect(reviewersOf(doc)).toBe(null);
});
