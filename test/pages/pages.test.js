import { describe, expect, test } from "vitest";
import * as tom from "../../src/index.js";
import { field, p, run, style } from "../formats/docx/files.js";
import { newContext, pictureOf, rect } from "../services/support.js";
import { expectCode } from "../support/marked.js";
import {
  cell,
  documentOf,
  drawn,
  each,
  loaded,
  note,
  noteMark,
  numbered,
  pagesOf,
  placesOf,
  row,
  section,
  shape,
  table,
  targetDevice,
  textsOf,
} from "./support.js";

const RED = "255,0,0,255";
const firstPage = (body, parts) => placesOf(pagesOf(documentOf(body, parts))[0]);
const texts = (body, parts) => textsOf(documentOf(body, parts));
const sizesOf = (pages) => pages.map(({ width, height }) => `${width}x${height}`);
const BREAK = '<r><br type="page"/></r>';
const HEADER = '<headerReference type="default" r:id="header"/>';
const FOOTER = '<footerReference type="default" r:id="footer"/>';

describe("sections", () => {
  const two = p("a", section()) + p("b") + section("", { width: 400, height: 300, margin: 20 });

  test("each has its own paper and margins, unless the options give others", () => {
    const doc = documentOf(two);
    expect(sizesOf(pagesOf(doc))).toEqual(["300x200", "400x300"]);
    expect(pagesOf(doc).map(placesOf)).toEqual(["a@50,50", "b@20,20"]);
    expect(sizesOf(pagesOf(doc, { paper: { width: 500, height: 600 } }))).toEqual(["500x600", "500x600"]);
    expect(pagesOf(doc, { margins: rect(5, 6, 7, 8) }).map(placesOf)).toEqual(["a@5,6", "b@5,6"]);
    expect(sizesOf(pagesOf(doc, { width: 90, height: 80 }))).toEqual(["90x80", "90x80"]);
    expect(sizesOf(new tom.TextServices(new tom.TextDocument("a")).paginate())).toEqual(["816x1056"]);
    expectCode("E_INVALIDARG", () => pagesOf(doc, { margins: rect(-1, 0, 0, 0) }));
    expectCode("E_INVALIDARG", () => pagesOf(doc, { paper: { width: 0, height: 1 } }));
  });

  test("columns fill in turn, end at a column break, and balance before a continuous section", () => {
    const columns = '<cols num="2" space="300"/>';
    expect(firstPage(each("abcdef") + section(columns))).toMatch(/e@50,130 f@160,50$/);
    expect(firstPage(p(`${run("a")}<r><br type="column"/></r>${run("b")}`) + section(columns))).toBe(
      "a@50,50 b@160,50",
    );
    expect(firstPage(each("abc") + p("d", section(columns)) + p("e") + section('<type val="continuous"/>'))).toBe(
      "a@50,50 b@50,70 c@160,50 d@160,70 e@50,90",
    );
  });

  test("a continuous one that has no room starts its numbers on the next page", () => {
    const body = each("abcd") + p("e", section()) + p("f") + section('<type val="continuous"/><pgNumType start="7"/>');
    expect(pagesOf(documentOf(body)).map(({ label }) => label)).toEqual(["1", "7"]);
  });

  test("one that starts on an odd page may follow a blank one", () => {
    expect(texts(p("a", section()) + p("b") + section('<type val="oddPage"/>'))).toEqual(["a", "", "b"]);
  });

  test("one that also restarts its numbers does so only if even pages differ", () => {
    const body = p("a", section()) + p("b") + section('<type val="oddPage"/><pgNumType start="1"/>');
    const labels = (parts) => pagesOf(documentOf(body, parts)).map(({ label }) => label);
    expect(labels({})).toEqual(["1", "1"]);
    expect(labels({ settings: "<evenAndOddHeaders/>" })).toEqual(["1", "2", "1"]);
  });

  test("page borders stand off the text or the paper's edge", () => {
    const borders = (from) =>
      section(`<pgBorders offsetFrom="${from}"><left val="single" sz="24" space="6" color="FF0000"/></pgBorders>`);
    const colorAt = (from, x) => drawn(pagesOf(documentOf(p("a") + borders(from)))[0]).colorAt(x, 100);
    expect([colorAt("text", 40), colorAt("page", 10), colorAt("page", 40)]).toEqual([RED, RED, "0,0,0,0"]);
  });

  test("text may be centred on its page, or set on a grid", () => {
    expect(firstPage(p("a") + section('<vAlign val="center"/>'))).toBe("a@50,90");
    const single = '<spacing line="240" lineRule="auto"/>';
    const grid = section('<docGrid type="lines" linePitch="600"/>');
    expect(texts(p("a", single).repeat(3) + grid)).toEqual(["a a", "a"]);
    expect(texts(p("a", `<snapToGrid val="0"/>${single}`).repeat(3) + grid)).toEqual(["a a a"]);
  });
});

describe("paragraphs", () => {
  test("the space between two is the larger of theirs, unless the file adds them", () => {
    const body = p("a", '<spacing after="150"/>') + p("b", '<spacing before="300"/>');
    expect(firstPage(body)).toBe("a@50,50 b@50,90");
    expect(firstPage(body, { settings: "<compat><doNotUseHTMLParagraphAutoSpacing/></compat>" })).toBe(
      "a@50,50 b@50,100",
    );
  });

  test("automatic spacing is none between list items, and at the edges of a cell", () => {
    const auto = '<spacing beforeAutospacing="1" afterAutospacing="1"/>';
    const level = '<lvl ilvl="0"><numFmt val="none"/><suff val="nothing"/></lvl>';
    const numbering = `<abstractNum abstractNumId="1">${level}</abstractNum><num numId="1"><abstractNumId val="1"/></num>`;
    const item = (text) => p(text, `<numPr><numId val="1"/></numPr>${auto}`);
    expect(firstPage(item("a") + item("b") + p("c", auto), { numbering })).toBe("a@50,50 b@50,70 c@50,109");
    expect(firstPage(table(row(cell(p("a", auto)))) + p("b"))).toBe("a@50,50 b@50,70");
  });

  test("a mark stays with the page break before it", () => {
    expect(pagesOf(documentOf(p(run("a") + BREAK) + p("b"))).map(placesOf)).toEqual(["a@50,50", "b@50,50"]);
  });

  test("an indent may reach into the margin, and a tab may align on it", () => {
    expect(firstPage(p("a", '<ind left="-300"/>'))).toBe("a@30,50");
    const tab = (alignment) => `<r><ptab alignment="${alignment}" relativeTo="margin"/></r>`;
    expect(firstPage(p(tab("center") + run("ab") + tab("right") + run("c")))).toBe("ab@140,50 c@240,50");
  });
});

describe("headers and footers", () => {
  test("first and even pages have their own, and a section inherits them", () => {
    const references = `${HEADER}<headerReference type="first" r:id="first"/><headerReference type="even" r:id="even"/>`;
    const parts = { header: p("odd"), first: p("first"), even: p("even"), settings: "<evenAndOddHeaders/>" };
    const body = p(run("a") + BREAK) + p("b", section(`${references}<titlePg/>`)) + p("c");
    expect(texts(body, parts)).toEqual(["first a", "even b", "odd c"]);
  });

  test("tall ones push the body, unless the margin is fixed", () => {
    const parts = { header: each("xyz"), footer: each("uvw") };
    expect(texts(each("abcd") + section(HEADER + FOOTER), parts)).toEqual(["x y z u v w a b c", "x y z u v w d"]);
    expect(firstPage(p("a") + section(HEADER), parts)).toBe("x@50,10 y@50,30 z@50,50 a@50,70");
    expect(firstPage(p("a") + section(HEADER, { top: -50 }), parts)).toMatch(/a@50,50$/);
  });

  test("a frame in one stands where it says, and takes no line", () => {
    const frame = '<framePr wrap="around" vAnchor="text" hAnchor="margin" xAlign="right" y="1"/>';
    expect(firstPage(p("a") + section(FOOTER), { footer: p("7", frame) + p("f") })).toBe("7@239,170 f@50,170 a@50,50");
  });
});

describe("fields", () => {
  const stale = (code) => field(code, run("99"));
  const footer = p(stale("PAGE") + run("/") + stale("SECTIONPAGES") + run("/") + stale("NUMPAGES \\* ALPHABETIC"));
  const body =
    p(run("a") + BREAK) +
    p("b", section(`${FOOTER}<pgNumType fmt="lowerRoman"/>`)) +
    p("c") +
    section('<pgNumType start="7"/>');
  const expected = ["i / 2 / C a", "ii / 2 / C b", "7 / 1 / C c"];

  test("show their true values, with restarts and numerals, and the story keeps its own", () => {
    const doc = documentOf(body, { footer });
    expect(textsOf(doc)).toEqual(expected);
    expect(pagesOf(doc).map(({ label }) => label)).toEqual(["i", "ii", "7"]);
    expect(doc.getStory(1).getRange(0, 99).text).toBe("99/99/99\r");
  });

  test("page numbers keep their start and numerals in either format", () => {
    const asRtf = loaded(documentOf(body, { footer }).toBytes(tom.tomRTF));
    expect(textsOf(asRtf)).toEqual(expected);
    expect(textsOf(loaded(asRtf.toBytes(tom.tomWordDocument)))).toEqual(expected);
  });

  test("a contents entry does not look like a link", () => {
    const entry = `<hyperlink anchor="_Toc1">${run("a", '<rStyle val="Hyperlink"/>')}</hyperlink>`;
    const styles = style("character", "Hyperlink", '<rPr><color val="0000FF"/></rPr>');
    const [linked, plain] = drawn(pagesOf(documentOf(p(entry) + p("b"), { styles }))[0]).texts;
    expect(linked.color).toBe(plain.color);
  });

  test("one with no result shows its value too", () => {
    expect(texts(p(run("p") + field("PAGE", "") + run("q")))).toEqual(["p 1 q"]);
  });

  test("PAGEREF gives its bookmark's page, and keeps its result if there is none", () => {
    const target = p(`<bookmarkStart id="1" name="far"/>${run("z")}<bookmarkEnd id="1"/>`, "<pageBreakBefore/>");
    expect(texts(p(stale("PAGEREF far \\h")) + p(stale("PAGEREF gone")) + target)).toEqual(["2 99", "z"]);
  });
});

describe("notes", () => {
  const footnotes = note(1, p("one")) + note(2, p("two"));

  test("a footnote is at the foot of its mark's page, and takes its line along if it has no room", () => {
    const pages = pagesOf(
      documentOf(p(run("a") + noteMark(1)) + each("bc") + p(run("d") + noteMark(2)), { footnotes }),
    );
    expect(placesOf(pages[0])).toMatch(/^a@50,50 1@60,\d+ b@50,70 c@50,90 1@50,\d+ one@\d+,130$/);
    expect(placesOf(pages[1])).toMatch(/^d@50,50 2@60,\d+ 2@50,\d+ two@\d+,130$/);
  });

  test("a mark in a table has its note too", () => {
    expect(texts(table(row(cell(p(run("a") + noteMark(1))))) + p("b"), { footnotes })).toEqual(["a 1 b 1 one"]);
  });

  test("a long footnote goes on over the next pages", () => {
    expect(texts(p(run("a") + noteMark(1)) + p("b"), { footnotes: note(1, numbered(9)) })).toEqual([
      "a 1 1 n0 n1 n2",
      "n3 n4 n5 n6",
      "b n7 n8",
    ]);
  });

  test("endnotes follow the text", () => {
    const endnotes = note(1, each("wxyz"), "endnote");
    expect(texts(p(run("a") + noteMark(1, "endnote")) + p("b"), { endnotes })).toEqual(["a i b i w x", "y z"]);
  });
});

test("a paragraph that starts with a page break has its space, indent and border on the new page", () => {
  const format = '<pBdr><top val="single" sz="6"/></pBdr><spacing before="150"/><ind firstLine="300"/>';
  const pages = pagesOf(documentOf(each("abcde") + p(BREAK + run("f"), format)));
  expect(pages.map(placesOf)).toEqual(["a@50,50 b@50,70 c@50,90 d@50,110 e@50,130", "f@70,61"]);
  expect(drawn(pages[1]).colorAt(200, 60)).toBe("0,0,0,255");
});

describe("floats", () => {
  const WORDS = run("aaaa bbbb cccc dddd eeee ffff gggg");

  test.each([
    ["at its side", {}, "aaaa bbbb@130,50 cccc dddd@130,70 eeee ffff gggg@50,90"],
    ["on both sides", { x: 60, height: 20 }, "aaaa@50,50 bbbb@190,50 cccc dddd eeee ffff@50,70 gggg@50,90"],
    ["above and below", { wrap: "TopAndBottom", y: 20 }, "aaaa bbbb cccc dddd@50,50 eeee ffff gggg@50,110"],
    ["not at all", { wrap: "None" }, "aaaa bbbb cccc dddd@50,50 eeee ffff gggg@50,70"],
  ])("text flows round one %s", (_, settings, places) => {
    expect(firstPage(p(shape(settings) + WORDS))).toBe(places);
  });

  test("text before the anchor makes way too", () => {
    expect(firstPage(p("a") + p(run("b") + shape({ from: "page", x: 50, y: 50, height: 20 })))).toBe(
      "a@130,50 b@50,70",
    );
  });

  test("one that would push its own anchor off the page waits for the next, and takes no room before", () => {
    const wide = shape({ from: "page", x: 50, y: 50, width: 200, height: 70 });
    const pages = pagesOf(documentOf(each("abc") + p(run("d") + wide)));
    expect(pages.map(placesOf)).toEqual(["a@50,50 b@50,70 c@50,90", "d@50,120"]);
    expect(pages.map((page) => drawn(page).colorAt(200, 100))).toEqual(["0,0,0,0", RED]);
  });

  test("one that is anchored on a later page of its paragraph takes no room on this one", () => {
    const [first] = pagesOf(documentOf(p(run("aaaaaaaaaaa bbbbbbbb ".repeat(7)) + shape({}))));
    expect(placesOf(first)).toMatch(/^aaaaaaaaaaa bbbbbbbb@50,50 /);
  });

  test("a text box has its fill and its insets, and automatic text shows on a dark one", () => {
    const box = (fill) => drawn(pagesOf(documentOf(p(shape({ from: "page", x: 10, y: 20, text: p("t"), fill }))))[0]);
    expect(box("FF0000").texts).toMatchObject([{ text: "t", x: 14, y: 36 }]);
    expect([box("FF0000").colorAt(89, 59), box("FF0000").colorAt(91, 59)]).toEqual([RED, "0,0,0,0"]);
    expect(box("000000").texts[0].color).toMatch(/fff|255/);
  });

  test("VML and RTF shapes are drawn, groups too", () => {
    const vml = `<r><pict><v:group style="position:absolute;width:75pt;height:30pt" coordsize="10,10">
      <v:oval style="left:5;top:0;width:5;height:10" fillcolor="red" stroked="f"/></v:group></pict></r>`;
    const rtf = String.raw`{\rtf1\margl750\margt750{\shp{\*\shpinst\shpleft750\shptop0\shpright1500\shpbottom600\shpwr3
      {\sp{\sn shapeType}{\sv 3}}{\sp{\sn fillColor}{\sv 255}}{\sp{\sn fLine}{\sv 0}}}}\par}`;
    for (const doc of [documentOf(p(vml)), loaded(Buffer.from(rtf))]) {
      const { colorAt } = drawn(pagesOf(doc)[0]);
      expect([colorAt(125, 70), colorAt(101, 51), colorAt(75, 70)]).toEqual([RED, "0,0,0,0", "0,0,0,0"]);
    }
  });

  test("a chart is a labelled box", () => {
    const chart = shape({}).replace(/wordprocessingShape">.*<\/wps:wsp>/s, 'chart">');
    expect(texts(p(chart))).toEqual(["Chart"]);
  });

  test("text flows round a floating table", () => {
    const floating = table(row(cell(p("t"))), '<tblpPr vertAnchor="text" horzAnchor="margin" tblpY="1"/>');
    expect(firstPage(floating + p("a"))).toBe("t@50,50 a@150,50");
  });
});

describe("tables", () => {
  const rows = (letters) => [...letters].map((letter) => row(cell(p(letter)))).join("");

  test("header rows repeat, and never end a page", () => {
    const headed = table(row(cell(p("H")), "<tblHeader/>") + rows("abcdef"));
    expect(texts(headed + p("z"))).toEqual(["H a b c d", "H e f z"]);
    expect(texts(each("wxyz") + headed + p("z"))).toEqual(["w x y z", "H a b c d", "H e f z"]);
  });

  test("each cell of a split row breaks between its own lines", () => {
    const tall = (letter) => p(letter, '<spacing line="450" lineRule="exact"/>');
    const doc = documentOf(table(row(cell(each("abcdef")) + cell([..."wxyz"].map(tall).join("")))) + p("!"));
    expect(textsOf(doc)).toEqual(["a b c d e w x y", "f z !"]);
    const layout = new tom.TextServices(doc).getPageLayout({ targetDevice });
    expect([..."afwz"].map((letter) => layout.indexAt(doc.range(0, 99).text.indexOf(letter)))).toEqual([0, 1, 0, 1]);
  });

  test("a merged cell goes on over the page", () => {
    const merged = [..."abcdef"].map((letter, at) =>
      row(cell(at ? "<p/>" : each("tuvwxyz"), `<vMerge${at ? "" : ' val="restart"'}/>`) + cell(p(letter))),
    );
    expect(texts(table(merged.join("")) + p("!"))).toEqual(["a b c d e t u v w x", "y z f !"]);
  });

  test.each([
    ["btLr", { x: 66, y: 110, turn: -1 }],
    ["tbRl", { x: 134, y: 50, turn: 1 }],
  ])("text runs %s", (direction, place) => {
    const upright = table(row(cell(p("abc"), `<textDirection val="${direction}"/>`), '<trHeight val="900"/>'));
    expect(drawn(pagesOf(documentOf(upright + p("")))[0]).texts).toMatchObject([{ text: "abc", ...place }]);
  });
});

describe("bad input ends in finite pages that show all the text", () => {
  const tower = { width: 400, height: 400 };
  test.each([
    ["margins wider than the paper", numbered(30) + section("", { margin: 900 })],
    ["paper of one pixel", numbered(30) + section('<cols num="40"/>', { width: 1, height: 1 })],
    ["a header taller than the page", numbered(30) + section(HEADER), { header: each("_".repeat(40)) }],
    ["a row that cannot split", table(row(cell(numbered(30)), "<cantSplit/>")) + p("")],
    ["a header row", table(row(cell(numbered(30)), "<tblHeader/>") + row(cell(p("")))) + p("")],
    ["a row of a great exact height", table(row(cell(numbered(30)), '<trHeight val="30000" hRule="exact"/>')) + p("")],
    ["a note", p(noteMark(1)), { footnotes: note(1, numbered(30)) }],
    ["a frame", numbered(30).replaceAll("<pPr>", '<pPr><framePr w="900" x="1"/>') + p("")],
    ["floats that cover the page", Array.from({ length: 30 }, (_, at) => p(shape(tower) + run(`n${at}`))).join("")],
    [
      "floats that push each other",
      Array.from({ length: 30 }, (_, at) => p(run(`n${at}`) + shape({ y: -30, width: 200 }))).join(""),
    ],
  ])("%s", (_, body, parts) => {
    const pages = texts(body, parts);
    expect(pages.length).toBeLessThan(100);
    expect(pages.join("").replaceAll(/[ _]/g, "")).toContain(Array.from({ length: 30 }, (_, at) => `n${at}`).join(""));
  });
});

describe("a page", () => {
  const link = `<hyperlink r:id="link">${run("link")}</hyperlink>`;
  const doc = documentOf(p(run("ab ") + link) + section(HEADER), { header: p("head") });
  const [page] = pagesOf(doc);

  test("tells where its text and links are, in any story", () => {
    expect(page.getLinks()).toEqual([{ url: "https://example.com/", rect: rect(80, 50, 120, 70) }]);
    expect(page.getRects({ start: 1, end: 1 })).toEqual([rect(60, 50, 60, 70)]);
    expect(page.getRects({ story: 1, start: 1, end: 3 })).toEqual([rect(60, 10, 80, 30)]);
    expect([page.positionAt({ x: 71, y: 60 }), page.positionAt({ x: 61, y: 0 })]).toEqual([
      { story: 0, cp: 2 },
      { story: 1, cp: 1 },
    ]);
  });

  test("is what txDraw prints", () => {
    const [printed, direct] = [newContext(), newContext()];
    const services = new tom.TextServices(doc);
    const options = { context: printed, targetDevice, aspect: tom.DVASPECT_DOCPRINT, bounds: rect(0, 0, 150, 100) };
    services.txDraw({ ...options, page: 1 });
    direct.scale(0.5, 0.5);
    page.draw(direct);
    expect(pictureOf(printed).digest).toBe(pictureOf(direct).digest);
    expectCode("E_INVALIDARG", () => services.txDraw({ ...options, page: 2 }));
    expectCode("E_INVALIDARG", () => services.txDraw({ ...options, page: 1, aspect: tom.DVASPECT_CONTENT }));
  });
});

test("tomPage and tomLayoutColumn are the pages last made, and before that the breaks", () => {
  const doc = documentOf(numbered(10) + each("ab") + p(run("c") + BREAK + run("d")) + section('<cols num="2"/>'));
  const startsOf = (unit) => {
    const starts = [0];
    for (const range = doc.range(0, 0); range.move(unit, 1) && range.start < doc.storyLength - 1; )
      starts.push(range.start);
    return starts;
  };
  expect([startsOf(tom.tomPage), startsOf(tom.tomLayoutColumn)]).toEqual([
    [0, 36],
    [0, 36],
  ]);
  pagesOf(doc);
  expect([startsOf(tom.tomPage), startsOf(tom.tomLayoutColumn)]).toEqual([
    [0, 30, 36],
    [0, 15, 30, 36],
  ]);
  doc.replace(1, 1, "more");
  expect([startsOf(tom.tomPage), doc.range(35, 35).getIndex(tom.tomPage)]).toEqual([[0, 34, 40], 2]);
  doc.load(Buffer.from("x".repeat(50)));
  expect(startsOf(tom.tomPage)).toEqual([0]);
});
