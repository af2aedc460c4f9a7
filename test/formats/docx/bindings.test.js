// Content controls that are bound to data or to a property.
import { expect, test } from "vitest";
import * as tom from "../../../src/index.js";
import { xmlParts } from "./checks.js";
import { opened } from "./documents.js";
import { docx, p, run } from "./files.js";

const CORE = "{6C3C8BC8-F283-45AE-878A-BAB7291924A1}";

const control = (path, text, properties = "<text/>", store = "") =>
  p(
    `<sdt><sdtPr><dataBinding xpath="${path}" storeItemID="${store}"/>${properties}</sdtPr><sdtContent>${run(text)}</sdtContent></sdt>`,
  );
const valuesOf = (doc) => Array.from(doc.contentControls, ({ value }) => value);
const storedIn = (doc) => /<a>(.*)<\/a>/.exec(xmlParts(doc.toBytes())["word/customXml.xml"])[1];

test("controls that are bound to one value follow each other, in any story, as one undo step", () => {
  const body = control("/x:customXml[1]/x:a[1]", "old") + control("/customXml/a[2]", "other");
  const section = '<sectPr><headerReference type="default" r:id="header"/></sectPr>';
  const doc = opened(docx(body + section, { customXml: "<a>old</a>", header: control("/y:customXml/y:a", "old") }));
  doc.contentControls.item(1).value = "new";
  expect([valuesOf(doc), valuesOf(opened(doc.toBytes())), storedIn(doc)]).toEqual([
    ["new", "other", "new"],
    ["new", "other", "new"],
    "new",
  ]);
  doc.undo();
  expect(valuesOf(doc)).toEqual(["old", "other", "old"]);

  const copy = tom.TextDocument.fromJSON(JSON.parse(JSON.stringify(doc)));
  copy.contentControls.item(3).value = "";
  expect(valuesOf(copy)).toEqual(["", "other", ""]);
});

test("each control shows a shared value in its own way", () => {
  const list = (shown) => `<dropDownList><listItem displayText="${shown}" value="true"/></dropDownList>`;
  const box = '<w14:checkbox xmlns:w14="http://schemas.microsoft.com/office/word/2010/wordml"/>';
  const body = [list("Yes"), list("Ja"), box, "<text/>"].map((type) => control("/customXml/a", "?", type)).join("");
  const doc = opened(docx(body, { customXml: "<a/>" }));
  doc.contentControls.item(1).value = "Yes";
  expect([valuesOf(doc), storedIn(doc)]).toEqual([["Yes", "Ja", true, "true"], "true"]);
  doc.contentControls.item(3).value = false;
  expect([valuesOf(doc), storedIn(doc)]).toEqual([["false", "false", false, "false"], "false"]);
});

test("a control and the property that it is bound to follow each other", () => {
  const body =
    control("/c:coreProperties[1]/d:title[1]", "", "<text/>", CORE.toLowerCase()) +
    control("/c:coreProperties[1]/d:creator[1]", "", "<text/>", CORE) +
    control("/customXml/title", "other");
  const doc = opened(docx(body));
  doc.properties.title = "Lease";
  doc.contentControls.item(2).value = "Ann";
  for (const each of [doc, opened(doc.toBytes())]) {
    expect([valuesOf(each), each.properties.title, each.properties.author]).toEqual([
      ["Lease", "Ann", "other"],
      "Lease",
      "Ann",
    ]);
  }
  doc.undo(2);
  expect([valuesOf(doc), doc.properties.title, doc.properties.author]).toEqual([["", "", "other"], "", ""]);
});

test.each([
  ["M/d/yyyy", "dateTime", "3/4/2025", "2025-03-04T00:00:00Z"],
  ["dd.MM.yy", "date", "03.04.25", "2025-04-03"],
  ["yyyy'年'M'月'd'日'", "date", "2025年3月4日", "2025-03-04"],
  ["dddd, d/M/yyyy", "date", "Tuesday, 4/3/2025", "2025-03-04"],
  ["d 'de' M 'de' yyyy", "date", "4 de 3 de 2025", "2025-03-04"],
  ["M/d/yyyy h:mm am/pm", "date", "3/4/2025 5:06 PM", "2025-03-04"],
  ["d/M/yyyy", "date", "2025-03-04", "2025-03-04"],
  ["d/M/yyyy", "date", "March 4, 2025", "2025-03-04"],
  ["d/M/yyyy", "date", "March 4, 2025 10:11", "2025-03-04"],
  ["M/d/yyyy", "text", "3/4/2025", "3/4/2025"],
  ["M/d/yyyy", "date", "2/30/2025", "2/30/2025"],
  ["M/d/yyyy", "date", "soon", "soon"],
])("a date control of the form %s that stores a %s stores %s as %s", (form, storage, text, stored) => {
  const date = `<date><dateFormat val="${form}"/><storeMappedDataAs val="${storage}"/></date>`;
  const doc = opened(docx(control("/customXml/a", "old", date), { customXml: "<a>old</a>" }));
  doc.contentControls.item(1).value = text;
  expect(storedIn(doc)).toBe(stored);
});

test("a control stays bound to a property that is new, or is emptied", () => {
  let doc = opened(docx(control("/c:coreProperties[1]/d:title[1]", "old", "<text/>", CORE)));
  for (const title of ["Lease", "", "Deed"]) {
    doc.properties.title = title;
    doc = opened(doc.toBytes());
    expect([valuesOf(doc), doc.properties.title]).toEqual([[title], title]);
  }
});

test("a value of several lines splits no paragraph of a control that follows it", () => {
  const doc = opened(docx(control("/c:coreProperties[1]/d:description[1]", "old", "<text/>", CORE)));
  doc.properties.comments = "a\nb";
  const again = opened(doc.toBytes());
  expect([valuesOf(again), again.properties.comments]).toEqual([["a\vb"], "a\nb"]);
  again.contentControls.item(1).value = "c\vd";
  expect([valuesOf(again), opened(again.toBytes()).properties.comments]).toEqual([["c\vd"], "c\nd"]);
});

test("a date is not handed to a control that would read it as another", () => {
  const date = (form) => `<date><dateFormat val="${form}"/><storeMappedDataAs val="date"/></date>`;
  const types = [date("M/d/yyyy"), date("M/d/yyyy"), date("d/M/yyyy"), "<text/>"];
  const doc = opened(docx(types.map((type) => control("/customXml/a", "old", type)).join(""), { customXml: "<a/>" }));
  doc.contentControls.item(1).value = "3/4/2025";
  expect([valuesOf(doc), storedIn(doc)]).toEqual([["3/4/2025", "3/4/2025", "old", "old"], "2025-03-04"]);
});
