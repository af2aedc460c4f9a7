// What bound and legal documents ask of their pages.
import { describe, expect, test } from "vitest";
import * as tom from "../../src/index.js";
import { p, run } from "../formats/docx/files.js";
import {
  cell,
  documentOf,
  drawn,
  each,
  loaded,
  note,
  noteMark,
  pagesOf,
  placesOf,
  row,
  section,
  table,
  targetDevice,
  textsOf,
} from "./support.js";

const BREAK = '<r><br type="page"/></r>';
const rtf = (words, body) =>
  loaded(
    Buffer.from(
      String.raw`{\rtf1\paperw4500\paperh3000\margl750\margr750\margt750\margb750${words}\pard\sl-300 ${body}\par}`,
    ),
  );
/** A paragraph that ends a section. */
const last = (content, more) => p(content, section(more));

describe("margins", () => {
  const bound = section('<headerReference type="default" r:id="header"/>').replace(
    'right="750"',
    'right="300" gutter="150"',
  );
  const places = (settings, options) =>
    pagesOf(
      documentOf(p(run("a") + BREAK + run("b") + BREAK + run("c")) + bound, { settings, header: p("h") }),
      options,
    ).map(placesOf);

  test("are mirrored on even pages, with the gutter inside", () => {
    expect(places("<mirrorMargins/>")).toEqual(["h@60,10 a@60,50", "h@20,10 b@20,50", "h@60,10 c@60,50"]);
    expect(pagesOf(rtf(String.raw`\margr300\margmirror`, String.raw`a\page b`)).map(placesOf)).toEqual([
      "a@50,50",
      "b@20,50",
    ]);
  });

  test("may have the gutter at the top", () => expect(places("<gutterAtTop/>")[1]).toBe("h@50,10 b@50,60"));

  test("that the caller gives are not mirrored", () =>
    expect(places("<mirrorMargins/>", { margins: { left: 5, top: 50, right: 9, bottom: 50 } })[1]).toBe(
      "h@5,10 b@5,50",
    ));
});

describe("note numbers", () => {
  const footnotes = [1, 2, 3].map((id) => note(id, p("n"))).join("");
  const body = p(noteMark(1) + BREAK) + last(noteMark(2), "") + p(noteMark(3));

  test.each([
    ["continuous", ["1 1 n", "2 2 n", "3 3 n"]],
    ["eachPage", ["1 1 n", "1 1 n", "1 1 n"]],
    ["eachSect", ["1 1 n", "2 2 n", "1 1 n"]],
  ])("restart %s", (restart, texts) => {
    const settings = `<footnotePr><numRestart val="${restart}"/></footnotePr>`;
    expect(textsOf(documentOf(body, { footnotes, settings }))).toEqual(texts);
  });

  test("restart on each page of an RTF file", () => {
    const mark = String.raw`\chftn{\footnote\chftn n}`;
    const marks = (page) =>
      drawn(page)
        .texts.filter(({ y }) => y < 75)
        .map(({ text }) => text);
    expect(pagesOf(rtf(String.raw`\ftnrstpg`, String.raw`${mark}${mark}\page${mark}`)).map(marks)).toEqual([
      ["1", "2"],
      ["1"],
    ]);
  });
});

describe("line numbers", () => {
  const numbers = (attributes) => `<lnNumType countBy="1" ${attributes}/>`;

  test.each([
    ["", ["1 a 2 b 3 c 4 d 5 e", "1 f", "1 g"]],
    ['restart="newSection"', ["1 a 2 b 3 c 4 d 5 e", "6 f", "1 g"]],
    ['restart="continuous" start="9"', ["10 a 11 b 12 c 13 d 14 e", "15 f", "16 g"]],
  ])("count with %j", (attributes, texts) => {
    const doc = documentOf(each("abcde") + last("f", numbers(attributes)) + p("g") + section(numbers(attributes)));
    expect(textsOf(doc)).toEqual(texts);
  });

  test("stand in the margin, and pass over tables and paragraphs that want none", () => {
    const body = p("a") + table(row(cell(p("t")))) + p("b", "<suppressLineNumbers/>") + p("c");
    expect(placesOf(pagesOf(documentOf(body + section(numbers('distance="150"'))))[0])).toBe(
      "1@30,50 a@50,50 t@50,70 b@50,90 2@30,110 c@50,110",
    );
    expect(textsOf(rtf(String.raw`\sectd\linemod2\linex0`, String.raw`a\par b\par c`))).toEqual(["a 2 b c"]);
  });

  test("follow an edit on an earlier page", () => {
    const doc = documentOf(p(run("a") + BREAK) + p("b") + section(numbers('restart="continuous"')));
    const layout = new tom.TextServices(doc).getPageLayout({ targetDevice });
    expect(placesOf(layout.pageAt(1))).toMatch(/^2@/);
    doc.replace(0, 0, "z\r");
    expect(placesOf(layout.pageAt(1))).toMatch(/^3@/);
  });
});

test("JSON keeps all three", () => {
  const settings = '<mirrorMargins/><footnotePr><numRestart val="eachPage"/></footnotePr>';
  const body =
    p(noteMark(1) + BREAK + noteMark(2)) + section('<lnNumType countBy="1"/>').replace('right="750"', 'right="300"');
  const doc = documentOf(body, { settings, footnotes: note(1, p("n")) + note(2, p("n")) });
  const copy = tom.TextDocument.fromJSON(JSON.parse(JSON.stringify(doc)));
  expect(pagesOf(copy).map(placesOf)).toEqual(pagesOf(doc).map(placesOf));
});

test("East Asian text has the theme's font for the document's language", () => {
  const fonts =
    '<a:latin typeface="Century"/><a:ea typeface=""/><a:font script="Hang" typeface="K"/><a:font script="Jpan" typeface="J"/>';
  const theme = `<a:themeElements><a:fontScheme><a:minorFont>${fonts}</a:minorFont></a:fontScheme></a:themeElements>`;
  const text = run("日本", '<rFonts eastAsiaTheme="minorEastAsia"/>');
  expect(documentOf(p(text), { theme, settings: '<themeFontLang eastAsia="ja-JP"/>' }).range(0, 2).font.name).toBe("J");
});
