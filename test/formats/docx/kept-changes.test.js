// The tracked changes that are no revisions of the text, and kept text that no story shows.
import { describe, expect, test } from "vitest";
import { TextDocument, tomHTML, tomRTF, tomWordDocument } from "../../../src/index.js";
import { lacksSchemas, schemaErrors, xmlParts } from "./checks.js";
import { differenceAfterSave, opened } from "./documents.js";
import { docx, field, mark, p, run, style, zip } from "./files.js";

const BY = 'id="9" author="Reviewer" date="2020-01-01T00:00:00Z"';
const saved = (doc) => doc.toBytes(tomWordDocument);
const xmlOf = (doc) => Object.values(xmlParts(saved(doc))).join("");
const changed = (name, old) => `<${name}Change ${BY}><${name}>${old}</${name}></${name}Change>`;
const cell = (text, tcPr = "") => `<tc><tcPr>${tcPr}</tcPr>${p(text)}</tc>`;
const row = (...content) => `<tr>${content.join("")}</tr>`;
const columns = (...widths) => widths.map((w) => `<gridCol w="${w}"/>`).join("");
const table = (rows, tblPr = "", grid = columns(900, 900)) =>
  `<tbl><tblPr>${tblPr}</tblPr><tblGrid>${grid}</tblGrid>${rows}</tbl>${p("end")}`;
const AB = row(cell("a"), cell("b"));
const code = (text, name = "instrText") => `<r><${name} xml:space="preserve">${text}</${name}></r>`;
const recoded = (old, now) => `<del ${BY}>${code(old, "delInstrText")}</del><ins ${BY}>${code(now)}</ins>`;
const math = (text) => `<m:r><m:t>${text}</m:t></m:r>`;
const equation = (content) => p(`${run("x")}<m:oMath>${content}</m:oMath>`);
const section = (left, change = "") =>
  `<sectPr><pgSz w="11906" h="16838"/><pgMar top="900" right="900" bottom="900" left="${left}" header="0" footer="0" gutter="0"/>${change}</sectPr>`;
const LIST = '<ilvl val="0"/><numId val="1"/>';
const PARTS = {
  styles:
    style("table", "Loud", '<name val="Loud"/><pPr><jc val="center"/></pPr><rPr><b/></rPr>') +
    style("table", "Quiet", '<name val="Quiet"/><rPr><i/></rPr>'),
  numbering: `<abstractNum abstractNumId="0"><lvl ilvl="0"><start val="1"/><numFmt val="decimal"/><lvlText val="%1."/>
    <pPr><ind left="720" hanging="360"/></pPr></lvl></abstractNum><num numId="1"><abstractNumId val="0"/></num>`,
};
const [RED, BLUE] = ["FF0000", "0000FF"].map((fill) => `<shd val="clear" fill="${fill}"/>`);
const [CENTER, RIGHT] = ["center", "right"].map((val) => `<jc val="${val}"/>`);

/** Each gives a body from `pick(tracked, accepted, rejected)`. */
const CASES = {
  "a table's format": (pick) => table(AB, pick(CENTER + changed("tblPr", RIGHT), CENTER, RIGHT)),
  "a table's style": (pick) => {
    const [now, old] = ['<tblStyle val="Loud"/>', '<tblStyle val="Quiet"/>'];
    return table(AB, pick(now + changed("tblPr", old), now, old));
  },
  "a grid": (pick) => {
    const [now, old] = [columns(900, 900), columns(500, 1300)];
    return table(AB, "", pick(`${now}<tblGridChange id="3"><tblGrid>${old}</tblGrid></tblGridChange>`, now, old));
  },
  "a row's exceptions": (pick) =>
    table(row(`<tblPrEx>${pick(RED + changed("tblPrEx", BLUE), RED, BLUE)}</tblPrEx>`, cell("a"), cell("b"))),
  "a row's format": (pick) =>
    table(row(`<trPr>${pick(CENTER + changed("trPr", "<cantSplit/>"), CENTER, "<cantSplit/>")}</trPr>`, cell("a"))),
  "a cell's format": (pick) => table(row(cell("a", pick(RED + changed("tcPr", BLUE), RED, BLUE)), cell("b"))),
  "a nested table": (pick) =>
    table(row(`<tc>${table(row(cell("a", pick(RED + changed("tcPr", ""), RED, ""))))}</tc>`, cell("b"))),
  "merged cells": (pick) => {
    const merge = (state, vMerge) => pick(`<cellMerge ${BY} vMerge="${state}"/>`, vMerge, "");
    return table(row(cell("a", merge("rest", '<vMerge val="restart"/>'))) + row(cell("b", merge("cont", "<vMerge/>"))));
  },
  "a row whose only cell is deleted": (pick) =>
    table(AB + pick(row(cell("c", `<cellDel ${BY}/>`)), "", row(cell("c")))),
  "a section": (pick) =>
    p("a") + pick(section(100, `<sectPrChange ${BY}>${section(2000)}</sectPrChange>`), section(100), section(2000)),
  "a number": (pick) => p("a", `<numPr>${LIST}${pick(`<numberingChange ${BY} original="2."/>`, "", "")}</numPr>`),
  "a new item": (pick) => p("a", pick(`<numPr>${LIST}<ins ${BY}/></numPr>`, `<numPr>${LIST}</numPr>`, "")),
  "a move": (pick) => {
    const moved = (side, id) =>
      `<move${side}RangeStart ${BY.replace("9", id)} name="m"/><move${side} ${BY}>${run("m")}</move${side}><move${side}RangeEnd id="${id}"/>`;
    return p(pick(moved("From", 1) + run("-") + moved("To", 2), "-m", "m-"));
  },
  "a field's code": (pick) => p(field("REF", run("r"), pick(recoded(" old", " new"), code(" new"), code(" old")))),
  "a link's code": (pick) => {
    const [old, now] = [" https://a.test/", " https://b.test/"];
    return p(field("HYPERLINK", run("r"), pick(recoded(old, now), code(now), code(old))));
  },
  "a paragraph's mark in a code": (pick) => {
    const [head, tail] = [mark("begin") + code("IF a"), code(" b") + mark("separate") + run("r") + mark("end")];
    return pick(p(head, `<rPr><del ${BY}/></rPr>`) + p(tail), p(head + tail), p(head, "<rPr/>") + p(tail));
  },
  "an equation": (pick) =>
    equation(pick(`<del ${BY}>${math("a")}</del><m:r><ins ${BY}><m:t>b</m:t></ins></m:r>`, math("b"), math("a"))),
  "a fraction": (pick) => {
    const fraction = (ctrlPr) =>
      `<m:f><m:fPr><m:ctrlPr>${ctrlPr}</m:ctrlPr></m:fPr><m:num>${math("a")}</m:num><m:den/></m:f>`;
    return equation(pick(fraction(`<ins ${BY}/>`), fraction(""), math("a")));
  },
  "a whole equation": (pick) => pick(equation(`<ins ${BY}>${math("a")}</ins>`), equation(math("a")), p("x")),
  "a control's tags": (pick) => {
    const control = (opened, closed) =>
      `<sdt><sdtPr><id val="5"/></sdtPr><sdtContent>${opened}${run("a")}${closed}</sdtContent></sdt>`;
    const start = (id) => `<customXmlInsRangeStart ${BY.replace("9", id)}/>`;
    const end = (id) => `<customXmlInsRangeEnd id="${id}"/>`;
    return p(run("x") + pick(start(1) + control(end(1), start(2)) + end(2), control("", ""), run("a")) + run("y"));
  },
};

describe.each([
  ["acceptAll", 1],
  ["rejectAll", 2],
])("%s", (decide, outcome) => {
  const variant = (body, at) =>
    opened(
      docx(
        body((...variants) => variants[at]),
        PARTS,
      ),
    );

  test.each(Object.entries(CASES))("settles %s, as one step that a copy can follow", (_, body) => {
    const doc = variant(body, 0);
    const before = xmlOf(doc);
    const twin = TextDocument.fromJSON(JSON.parse(JSON.stringify(doc)));
    doc.onTransaction((transaction) => twin.apply(JSON.parse(JSON.stringify(transaction))));
    doc.revisions[decide]();
    const after = xmlOf(doc);
    expect(after).not.toMatch(/Reviewer|Change |Range(Start|End)/);
    expect(differenceAfterSave(variant(body, outcome), saved(doc))).toEqual([]);
    expect(differenceAfterSave(doc, saved(doc))).toEqual([]);
    expect(xmlOf(twin)).toBe(after);
    expect(xmlOf(TextDocument.fromJSON(JSON.parse(JSON.stringify(doc))))).toBe(after);
    doc.undo(1);
    expect(xmlOf(doc)).toBe(before);
    expect(before).not.toBe(after);
  });

  test.skipIf(lacksSchemas)("leaves a valid body", () => {
    const docs = Object.values(CASES).map((body) => variant(body, 0));
    for (const doc of docs) doc.revisions[decide]();
    // The other parts are copied, in the short form that these files have.
    const bodies = docs.map((doc) => zip({ "word/document.xml": xmlParts(saved(doc))["word/document.xml"] }));
    expect(schemaErrors(bodies).flatMap((errors) => [...errors])).toEqual([]);
  });

  test("removes the cells that go, and nothing else", () => {
    const cells = [cell("old", `<cellDel ${BY}/>`), cell("new", `<cellIns ${BY}/>`), cell("b")];
    const doc = opened(docx(table(row(...cells), "", columns(900, 900, 900))));
    doc.revisions[decide]();
    expect(opened(saved(doc)).range(0, Infinity).text).toBe(
      `\ufff9\r${outcome === 1 ? "new" : "old"}\u0007b\u0007\ufffb\rend\r`,
    );
    expect(xmlOf(doc)).not.toContain("Reviewer");
    doc.toBytes(tomRTF);
    expect(doc.losses).toEqual([]);
  });

  test("reaches headers, and a change there that was not read", () => {
    const header = p("h", `<rPr><del ${BY}/></rPr>`);
    const footer = table(row(cell("a", changed("tcPr", ""))));
    const references = '<headerReference r:id="header"/><footerReference r:id="footer"/>';
    const doc = opened(docx(`${p("a")}<sectPr>${references}</sectPr>`, { header, footer }));
    doc.revisions[decide]();
    expect(xmlOf(doc)).not.toContain("Reviewer");
    expect(differenceAfterSave(doc, saved(doc))).toEqual([]);
  });

  test("changes nothing where nothing is tracked", () => {
    const doc = variant(CASES["a table's style"], 1);
    doc.revisions[decide]();
    expect(doc.undo(1)).toBe(0);
  });
});

test("a change to a style is accepted, and stays tracked if it is rejected", () => {
  const styles = style("paragraph", "S", `<name val="S"/><rPr><b/>${changed("rPr", "<i/>")}</rPr>`);
  const doc = opened(docx(p("a", '<pStyle val="S"/>'), { styles }));
  doc.revisions.rejectAll();
  expect(xmlOf(doc)).toContain("Reviewer");
  const twin = TextDocument.fromJSON(doc.toJSON());
  doc.onTransaction((transaction) => twin.apply(JSON.parse(JSON.stringify(transaction))));
  doc.revisions.acceptAll();
  expect(xmlOf(doc) + xmlOf(twin)).not.toContain("Reviewer");
  expect(xmlParts(saved(doc))["word/styles.xml"]).toContain("<w:rPr><w:b/></w:rPr>");
  doc.undo(1);
  expect(xmlOf(doc)).toContain("Reviewer");
});

test("rejecting keeps a property that has been set since", () => {
  const doc = opened(docx(CASES["a section"]((tracked) => tracked)));
  doc.sections.item(1).pageSetup.leftMargin = 50;
  doc.revisions.rejectAll();
  expect(opened(saved(doc)).sections.item(1).pageSetup.leftMargin).toBe(50);
});

describe("a save in another format", () => {
  const BINDING = "Mirrored margins, and a gutter at the top, are left out.";
  const RESTART = "Note numbers do not restart.";
  const restart = (kind, val) => `<${kind}Pr><numRestart val="${val}"/></${kind}Pr>`;
  test.each([
    ["<mirrorMargins/>", "", [BINDING]],
    ["<gutterAtTop/>", "", [BINDING]],
    [restart("footnote", "eachPage"), "", [RESTART]],
    ["", restart("endnote", "eachSect"), [RESTART]],
    ['<mirrorMargins val="0"/>', restart("footnote", "continuous"), []],
  ])("names what it loses of %s%s", (settings, sectPr, losses) => {
    const doc = opened(docx(`${p("a", "<sectPr/>")}${p("b")}<sectPr>${sectPr}</sectPr>`, { settings }));
    for (const format of [tomRTF, tomHTML, tomWordDocument]) {
      doc.toBytes(format);
      expect(doc.losses.filter((loss) => [BINDING, RESTART].includes(loss))).toEqual(
        format === tomWordDocument ? [] : losses,
      );
    }
  });
});

describe("a replaced word", () => {
  const form = (value, result) =>
    p(`<r><fldChar fldCharType="begin"><ffData><textInput><default val="${value}"/></textInput></ffData></fldChar></r>
      ${code("FORMTEXT")}${mark("separate")}${result}${mark("end")}`);
  const entry = (kind, id, text) => `<${kind} id="${id}">${p(text)}</${kind}>`;

  test.each([
    ["Ann Lee", run("Ann Lee"), "Bo", "Bo Lee"],
    ["Ann Lee", run("Ann") + run(" Lee", "<b/>"), "Bo", "Bo Lee"],
    ["Ann", run("Ann"), "B".repeat(256), undefined],
    ["Name", run("Ann"), "Bo", "Name"],
  ])("is followed by a form field's default only if the field showed that (%#)", (value, result, word, expected) => {
    const doc = opened(docx(form(value, result)));
    doc.replaceAll("Ann", word);
    expect(/<w:default w:val="([^"]*)"/.exec(xmlOf(doc))?.[1]).toBe(expected);
  });

  test("does not stay in notes, comments and headers that nothing refers to", () => {
    const footnotes = `<footnote type="continuationNotice" id="1">${p("Over")}</footnote>${entry("footnote", 2, "Ann")}`;
    const parts = { footnotes, comments: entry("comment", 1, "Ann"), header: p("Ann") };
    const doc = opened(docx(p("Ann"), parts));
    doc.replaceAll("Ann", "Bo");
    expect(xmlOf(doc)).not.toContain("Ann");
    expect(xmlOf(doc)).toContain("Over");
    expect(doc.losses).toEqual([expect.stringContaining("that nothing refers to")]);
    expect(Object.keys(xmlParts(saved(doc)))).toContain("word/header.xml");
  });

  test("does not cost a comment that only an equation refers to", () => {
    const body = equation(`${math("a")}<m:r><commentReference id="1"/></m:r>`);
    const doc = opened(docx(body, { comments: entry("comment", 1, "Why?") + entry("comment", 2, "Ann") }));
    expect(xmlOf(doc).match(/Why\?|Ann/g)).toEqual(["Why?"]);
  });
});
