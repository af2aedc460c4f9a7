// What Word does with ordinary files, as its own page breaks and LibreOffice's pages show.

import { createCanvas } from "@napi-rs/canvas";
import { unzipSync } from "fflate";
import { describe, expect, test } from "vitest";
import * as tom from "../../src/index.js";
import { docx, p, run, style, zip } from "../formats/docx/files.js";
import { createRandom } from "../support/random.js";
import {
  cell,
  documentOf,
  drawn,
  loaded,
  pagesOf,
  placesOf,
  row,
  section,
  shape,
  table,
  targetDevice,
} from "./support.js";

const EMU = 9525;
const BREAK = '<r><br type="page"/></r>';
const NATURAL = '<spacing line="240" lineRule="auto"/>';
const mode = (version) => `<compat><compatSetting name="compatibilityMode" val="${version}"/></compat>`;
const places = (body, parts) => pagesOf(documentOf(body, parts)).map(placesOf).join(" | ");
const firstPage = (doc) => drawn(pagesOf(doc)[0]);
const rtf = (text) =>
  loaded(Buffer.from(String.raw`{\rtf1{\colortbl;\red255\green0\blue0;}\paperw4500\paperh3000${text}\par}`));
const tab = (rPr = "") => `<r><rPr>${rPr}</rPr><tab/></r>`;
const picture = (rotation = 0) => `<r><drawing><wp:inline><wp:extent cx="${60 * EMU}" cy="${30 * EMU}"/>
  <a:blip r:embed="image"/><a:xfrm rot="${rotation * 60000}"/></wp:inline></drawing></r>`;
/** The top of the last paragraph. */
function lastTop(body, parts) {
  const [page] = pagesOf(documentOf(body + p("z"), parts));
  return page.getRects({ start: page.end - 2, end: page.end - 1 })[0].top;
}

describe("paragraphs", () => {
  test("large spaces and tabs do not make a line taller, but large letters do", () => {
    const withLarge = (content) => lastTop(p(run("a") + content + run("b"), NATURAL));
    const plain = withLarge("");
    expect([run("  ", '<sz val="60"/>'), tab('<sz val="60"/>')].map(withLarge)).toEqual([plain, plain]);
    expect(withLarge(run(" x", '<sz val="60"/>'))).toBeGreaterThan(plain + 20);
  });

  test("Symbol's bullet makes its line taller, by an amount that is not multiplied", () => {
    const growth = (font, line) => {
      const numbering = `<abstractNum abstractNumId="0"><lvl ilvl="0"><numFmt val="bullet"/><lvlText val="${font === "Symbol" ? "\uf0b7" : "•"}"/>
        <rPr><rFonts ascii="${font}" hAnsi="${font}"/></rPr></lvl></abstractNum><num numId="1"><abstractNumId val="0"/></num>`;
      const item = (more) =>
        p(
          run("a", '<rFonts ascii="Arial"/>'),
          `${more}<spacing line="${line}" lineRule="auto"/><rPr><rFonts ascii="Arial"/></rPr>`,
        );
      return lastTop(item('<numPr><numId val="1"/></numPr>'), { numbering }) - lastTop(item(""));
    };
    const taller = expect.closeTo((16 * (2059 - 1921)) / 2048, 1);
    expect([growth("Symbol", 240), growth("Symbol", 480), growth("Arial", 240)]).toEqual([taller, taller, 0]);
  });

  test("Symbol's bullet is larger than the text's own, and leaves a short hanging indent as it is", () => {
    const item = (font, bullet) => {
      const numbering = `<abstractNum abstractNumId="0"><lvl ilvl="0"><numFmt val="bullet"/><lvlText val="${bullet}"/>
        <rPr><rFonts ascii="${font}" hAnsi="${font}"/></rPr></lvl></abstractNum><num numId="1"><abstractNumId val="0"/></num>`;
      const body = p(
        "a",
        '<numPr><numId val="1"/></numPr><ind left="120" hanging="120"/><rPr><rFonts ascii="Arial"/></rPr>',
      );
      const context = createCanvas(1, 1).getContext("2d");
      return drawn(new tom.TextServices(documentOf(body, { numbering })).paginate({ context })[0]).texts;
    };
    const [symbol, text] = item("Symbol", "\uf0b7");
    expect([symbol.size, item("Arial", "•")[0].size, text.x]).toEqual([expect.closeTo(21, 0), 16, 58]);
  });

  test("a line of blanks has a height though its mark is hidden", () => {
    const blank = (mark) => lastTop(p(tab('<u val="single"/>'), `${NATURAL}<rPr>${mark}</rPr>`));
    expect(blank("<vanish/>")).toBe(blank(""));
  });

  test("borders and their spaces are not rounded to pixels", () => {
    const sides = ["top", "bottom"].map((side) => `<${side} val="single" sz="4" space="1"/>`).join("");
    expect(lastTop(p("a", `<pBdr>${sides}</pBdr>`))).toBeCloseTo(70 + 4, 1);
    expect(lastTop(p("a", '<pBdr><top val="single" sz="6" space="1"/></pBdr>'))).toBeCloseTo(70 + 7 / 3, 1);
  });

  test.each([
    ["bothSides", "aa@50,50 bb cc dd@150,50"],
    ["left", "aa@50,50 bb@50,70 cc dd@50,90"],
    ["right", "aa bb cc@150,50 dd@150,70"],
    ["largest", "aa bb cc@150,50 dd@150,70"],
  ])("text wraps on %s of a float", (side, expected) =>
    expect(places(p(shape({ x: 40, width: 60, side }) + run("aa bb cc   dd"))).replace(/ +/g, " ")).toBe(expected),
  );

  test("the side that text wraps on is kept in JSON, and from one format to the other", () => {
    const first = documentOf(p(shape({ x: 40, width: 60, side: "right", text: p("t") }) + run("aa")));
    const second = loaded(tom.TextDocument.fromJSON(first.toJSON()).toBytes(tom.tomRTF));
    for (const doc of [second, loaded(second.toBytes(tom.tomWordDocument))])
      expect(firstPage(doc).texts.find(({ text }) => text === "aa").x).toBe(150);
  });

  test("automatic spacing is 5 pt without HTML's rules", () => {
    const spaced = p("a", '<spacing afterAutospacing="1"/>');
    const settings = "<compat><doNotUseHTMLParagraphAutoSpacing/></compat>";
    expect([lastTop(spaced), lastTop(spaced, { settings })].map(Math.round)).toEqual([89, 77]);
  });

  test("a first line may hang into the margin", () => expect(places(p("a", '<ind hanging="300"/>'))).toBe("a@30,50"));

  test("a tab stop in the right indent is heeded", () => {
    const entry = p(run("a") + tab() + run("12"), '<tabs><tab val="right" pos="3000"/></tabs><ind right="600"/>');
    expect(places(entry)).toBe("a@50,50 12@230,50");
  });

  test("a tab whose default stop is past the margin goes to the next line", () =>
    expect(places(p(run("a") + tab().repeat(5) + run("b")))).toBe("a@50,50 b@98,70"));

  test("a line of only a picture is as tall as it", () => expect(lastTop(p(picture(), NATURAL))).toBeCloseTo(80, 1));

  test("a section's bare break takes no height", () => {
    const continuous = section('<type val="continuous"/>');
    expect(places(p("a") + p("<r/>", section()) + p("b") + continuous)).toBe("a@50,50 b@50,70");
  });

  test("a frame that is aligned outside changes sides", () => {
    const footer = p("n", '<framePr hAnchor="margin" xAlign="outside" vAnchor="text" y="1" w="150"/>') + p("<r/>");
    const body = p(run("a") + BREAK + run("b")) + section('<footerReference type="default" r:id="footer"/>');
    const pages = pagesOf(documentOf(body, { footer }));
    expect(pages.map((page) => drawn(page).texts.find(({ text }) => text === "n").x)).toEqual([240, 50]);
  });
});

test("a header that is alike on every page follows its edits", () => {
  const body =
    p(run("a") + BREAK + run("b") + BREAK + run("c")) + section('<headerReference type="default" r:id="header"/>');
  const doc = documentOf(body, { header: p("old") });
  const layout = new tom.TextServices(doc).getPageLayout({ targetDevice });
  const shown = () => [0, 2].map((index) => placesOf(layout.pageAt(index)));
  expect(shown()).toEqual(["old@50,10 a@50,50", "old@50,10 c@50,50"]);
  doc.replaceAll("old", "new");
  expect(shown()).toEqual(["new@50,10 a@50,50", "new@50,10 c@50,50"]);
});

describe("tables", () => {
  const AUTO = '<tblW w="0" type="auto"/>';
  const free = (text, tcPr = "") => `<tc><tcPr>${tcPr}</tcPr>${p(text)}</tc>`;
  const grid = (...widths) => `<tblGrid>${widths.map((w) => `<gridCol w="${w}"/>`).join("")}</tblGrid>`;
  const short = row(free("ab") + free("c")) + row(free("d") + free("efgh"));

  test.each([
    ["no grid", ""],
    ["an even grid", grid(1500, 1500)],
  ])("one with %s and no widths is as wide as its text", (_, columns) =>
    expect(places(table(columns + short, AUTO))).toBe("ab@50,50 c@71,50 d@50,70 efgh@71,70"),
  );

  test.each([
    ["a fixed layout", table(grid(1500, 1500) + short, `${AUTO}<tblLayout type="fixed"/>`), 150],
    ["an uneven grid", table(grid(900, 1500) + short, AUTO), 110],
    [
      "Word's own even grid",
      table(grid(1500, 1500) + short.replaceAll("<tcPr>", '<tcPr><tcW w="0" type="auto"/>'), AUTO),
      150,
    ],
    [
      "a row that skips a column",
      table(grid(900, 900, 900) + row(free("ab") + free("c"), '<gridBefore val="1"/>'), AUTO),
      170,
    ],
    ["cells that have widths", table(row(cell(p("ab")) + cell(p("c"))), AUTO), 150],
  ])("one with %s keeps its widths", (_, body, x) => expect(places(body)).toContain(`c@${x},50`));

  test("a long text wraps, and leaves short ones whole", () =>
    expect(places(table(row(free("one two three four five six") + free("whole")), AUTO))).toBe(
      "one two three@50,50 four five six@50,70 whole@199,50",
    ));

  test("a column is as wide as its longest line, with its tabs", () => {
    const after = (content) => places(table(row(free(content) + free("z")), AUTO));
    expect(after(`${run("abc")}<r><br/></r>${run("de")}`)).toBe("abc@50,50 de@50,70 z@81,50");
    expect(after(run("a") + tab() + run("b"))).toMatch(/^a@50,50 b@98,50 z/);
  });

  test("a cell that spans columns adds only what they lack", () =>
    expect(places(table(row(free("title", '<gridSpan val="2"/>')) + short, AUTO))).toContain("c@71,70"));

  test("one with more columns than Word allows is not fitted", () =>
    expect(places(table(row(free("a", '<gridSpan val="9360"/>').repeat(2)), AUTO))).toBe("a@50,50 a@150,50"));

  test("a percentage is of the section's text", () => {
    const share = (w) => table(row(free("a", '<tcW w="2500" type="pct"/>').repeat(2)), `<tblW w="${w}" type="pct"/>`);
    expect([2500, 5500].map((w) => places(share(w)))).toEqual(["a@50,50 a@100,50", "a@50,50 a@160,50"]);
  });

  test("half the text's width is not saved as the whole", () => {
    const doc = documentOf(
      table(row(free("a", '<tcW w="2500" type="pct"/>').repeat(2)), '<tblW w="2500" type="pct"/>'),
    );
    expect(Buffer.from(doc.toBytes(tom.tomRTF)).toString()).not.toContain("trwWidth5000");
  });

  test("pages that follow edits of a fitted table are those of a fresh start, and of its JSON", () => {
    const random = createRandom(7);
    const rows = row(free("h") + free("H"), "<tblHeader/>") + row(free("one two") + free("b")).repeat(12);
    const doc = documentOf(p("top") + table(rows, AUTO) + p("end"));
    const before = pagesOf(doc).map(placesOf);
    const layout = new tom.TextServices(doc).getPageLayout({ targetDevice });
    for (let step = 0; step < 40; step++) {
      const cp = random.below(doc.range(0, 0).storyLength);
      const range = doc.range(cp, cp + random.below(4));
      if (step % 8 === 7) range.row.insert(1);
      else range.text = random.pick(["", "wide", " a b c ", "\r"]);
      const live = Array.from({ length: layout.pageCount }, (_, index) => placesOf(layout.pageAt(index)));
      expect(live).toEqual(pagesOf(doc).map(placesOf));
    }
    expect(pagesOf(tom.TextDocument.fromJSON(JSON.parse(JSON.stringify(doc)))).map(placesOf)).toEqual(
      pagesOf(doc).map(placesOf),
    );
    doc.undo(100);
    expect(pagesOf(doc).map(placesOf)).toEqual(before);
  });

  test("a row takes no height if its text and its marks are all hidden", () => {
    const hidden = cell(p(run("x", "<vanish/>"), "<rPr><vanish/></rPr>"));
    const below = (cells) => lastTop(table(row(cells) + row(cell(p("a")))));
    expect([below(hidden + hidden), below(hidden + cell(p(run("x", "<vanish/>"))))]).toEqual([70, 90]);
  });

  test("a footer that ends with a table has no line after it, unless the file has one", () => {
    const body = p("a") + section('<footerReference type="default" r:id="footer"/>');
    const footer = table(row(cell(p("f"))));
    expect([footer, `${footer}<p/>`].map((footer) => places(body, { footer }))).toEqual([
      "f@50,170 a@50,50",
      "f@50,150 a@50,50",
    ]);
  });

  test("a long floating table starts a page if the text is past its place", () => {
    const long = table(row(cell(p("t"))).repeat(7), '<tblpPr vertAnchor="page" tblpY="1"/>');
    const firstOf = (lines) => places(p("a").repeat(lines) + long + p("z")).split(" | ")[0];
    expect([1, 3].map((lines) => firstOf(lines).includes("t@"))).toEqual([true, false]);
    expect(places(long.replace('tblpY="1"', 'tblpY="1200"') + p("z"))).toMatch(/^t@50,80 /);
  });

  test("fitted columns hold over the pages, in header rows too, and follow an edit on a later page", () => {
    const rows = row(free("h") + free("H"), "<tblHeader/>") + row(free("a") + free("b")).repeat(5);
    const doc = documentOf(table(rows + row(free("wide") + free("z")), AUTO) + p("end"));
    const layout = new tom.TextServices(doc).getPageLayout({ targetDevice });
    const heads = () => [0, 1].map((index) => placesOf(layout.pageAt(index)).split(" ")[1]);
    expect(heads()).toEqual(["H@91,50", "H@91,50"]);
    const range = doc.range(0, 0);
    range.findText("wide");
    range.text = "widest";
    expect(heads()).toEqual(["H@111,50", "H@111,50"]);
  });

  test("before Word 2013, a table's text lines up with the margin", () => {
    const body = `<tbl><tblPr><tblW w="5000" type="pct"/></tblPr>${row(cell(p("a")) + cell(p("b", '<jc val="right"/>')))}</tbl>`;
    expect(places(body, { settings: mode(14) })).toBe("a@50,50 b@240,50");
    expect(places(body, { settings: mode(15) })).toBe("a@57,50 b@233,50");
  });

  test("a cell's mark after a table in it takes no height", () =>
    expect(lastTop(table(row(cell(`${table(row(cell(p("a"))))}<p/>`))))).toBe(70));

  test("a style's borders for a row go round the row", () => {
    const sides = '<left val="single" sz="8"/><right val="single" sz="8"/><insideV val="single" sz="2"/>';
    const region = `<tblStylePr type="firstRow"><tcPr><tcBorders>${sides}</tcBorders></tcPr></tblStylePr>`;
    const body = table(row(cell(p("a")) + cell(p("b"))), '<tblStyle val="G"/>');
    const { story } = tom.TextDocument.stateOf(documentOf(body, { styles: style("table", "G", region) }));
    expect(story.paras.at(0).row.cells.map(({ borderWidths }) => borderWidths)).toEqual([
      [20, 0, 5, 0],
      [5, 0, 20, 0],
    ]);
  });
});

describe("what is drawn", () => {
  test("a watermark is its text, turned and paler", () => {
    const header = p(`<r><pict><v:shape style="position:absolute;width:90pt;height:30pt;rotation:90" fillcolor="#000">
      <v:fill opacity=".5"/><v:textpath string="DRAFT"/></v:shape></pict></r>`);
    const body = p("a") + section('<headerReference type="default" r:id="header"/>');
    const [mark] = firstPage(documentOf(body, { header })).texts;
    expect([mark.text, mark.turn > 0, mark.color]).toEqual(["DRAFT", true, expect.stringMatching(/^#(80|7f){3}$/)]);
  });

  test("so is RTF's WordArt", () => {
    const properties = String.raw`{\sp{\sn shapeType}{\sv 136}}{\sp{\sn gtextUNICODE}{\sv COPY}}{\sp{\sn fillColor}{\sv 255}}`;
    const { texts } = firstPage(rtf(String.raw`{\shp{\*\shpinst\shpright1500\shpbottom600\shpwr3${properties}}}`));
    expect(texts).toMatchObject([{ text: "COPY", color: "#ff0000" }]);
  });

  test("paper has the file's colour, and automatic text shows on it", () => {
    const colored = (settings) => {
      const files = unzipSync(docx(p("a") + section(), { settings }));
      const name = "word/document.xml";
      files[name] = `${Buffer.from(files[name])}`.replace("<body>", '<background color="000080"/><body>');
      return loaded(zip(files));
    };
    const { colorAt, texts } = firstPage(colored("<displayBackgroundShape/>"));
    expect([colorAt(1, 1), texts[0].color]).toEqual(["0,0,128,255", "#ffffff"]);
    expect(firstPage(colored("")).colorAt(1, 1)).toBe("0,0,0,0");
    const background = String.raw`\viewbksp1{\*\background{\shp{\*\shpinst{\sp{\sn fillColor}{\sv 65280}}}}}a`;
    expect(firstPage(rtf(background)).colorAt(1, 1)).toBe("0,255,0,255");
  });

  test("an RTF file's page borders, if they have a style", () => {
    const framed = (line) => firstPage(rtf(String.raw`\sectd\pgbrdropt32\pgbrdrl${line}\brdrw60\brsp300\brdrcf1 a`));
    expect([String.raw`\brdrs`, ""].map((line) => framed(line).colorAt(22, 100))).toEqual(["255,0,0,255", "0,0,0,0"]);
  });

  test("a turned picture takes the room that it then needs", () => {
    const [upright, turned] = [0, 90].map((angle) => p(picture(angle) + run("a"), NATURAL));
    expect([upright, turned].map((body) => firstPage(documentOf(body)).texts.at(-1).x)).toEqual([110, 80]);
    expect(lastTop(turned) - lastTop(upright)).toBeCloseTo(30, 0);
  });
});
