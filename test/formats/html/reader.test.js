import { describe, expect, test } from "vitest";
import * as tom from "../../../src/constants.js";
import { encode } from "../../../src/formats/encoding/codec.js";
import { htmlConverter } from "../../../src/formats/html/index.js";
import { charFormats } from "../../../src/model/char-format.js";
import { sliceFragment } from "../../../src/model/fragment.js";
import { formatOf, paragraphsOf, READ_OPTIONS, readWith, rowsOf } from "../../support/converters.js";
import { expectSameFragment, PNG } from "../../support/rich-documents.js";

const read = (html, options) => readWith(htmlConverter, Buffer.from(html), options);
const fragmentOf = (html) => read(html).fragment;
const paragraphs = (html) => paragraphsOf(fragmentOf(html));
const items = (html) => paragraphs(html).map(({ format, label, text }) => `${format.listLevelIndex} ${label} ${text}`);
const cellTexts = (html) => rowsOf(fragmentOf(html)).map((row) => row.cells.map((cell) => cell.text));

test("an attribute may have the name of one of Object's members", () => {
  const fragment = fragmentOf('<style>[constructor]{font-weight:bold}</style><p>a<span constructor="x">b</span>');
  expect([..."ab"].map((text) => formatOf(fragment, text).weight)).toEqual([400, 700]);
});

test.each([
  ["", "\r"],
  ["  a \n\t b  <b> c </b> <i> d</i> ", "a b c d\r"],
  ["a<div>b</div>c<p></p><p> </p>", "a\rb\rc\r"],
  ["<p>a <br> b<br></p><p><br></p><p>c<br><br></p>", "a\vb\r\rc\v\r"],
  ["<pre>\n a\r\n\tb\n</pre>", " a\v\tb\r"],
  ['<p style="white-space:pre-line"> a  b \n c</p>', "a b\vc\r"],
  ["a&nbsp;&nbsp;&amp&lt;&#x1F600;&#150;&notin;&bogus; 1 < 2", "a\xa0\xa0&<😀–∉&bogus; 1 < 2\r"],
  ["<title>t</title><script>if(a<b)'<p>'</script><!-- c --><template><p>x</template>a", "a\r"],
  ["<p>a<p>b<ul><li><p>c<li>d</ul><dl><dt>e<dd>f</dl><h1>g<h2>h</h1>i</p>j", "a\rb\rc\rd\re\rf\rg\rh\ri\rj\r"],
  ['<span style="display:block">a</span><div style="display:inline">b</div>c', "a\rbc\r"],
  ["a<svg><title>t</title><path/><text>x</text></svg>b", "ab\r"],
  ['<?xml version="1.0"?><html><head><title/><script src="a"/></head><body><b/>a</body></html>', "a\r"],
  ["Version:0.9\r\nStartHTML:01\r\n<html><body><!--StartFragment-->a<!--EndFragment--></body></html>", "a\r"],
  ['a<br style="page-break-before:always">b', "a\fb\r"],
  ['<b><p>a</p></b><br class="Apple-interchange-newline">', "a\r"],
  ['<b>a</b><span class="Apple-converted-space">&nbsp;</span>b', "a b\r"],
  ['<p>a<span class="EOP x">&nbsp;</span><p><span class=EOP>&nbsp;</span><p>b<br><o:p>&nbsp;</o:p>', "a\r\rb\v\r"],
  ["<ruby>漢<rp>(<rt>kan<rp>)</ruby>", "漢(kan)\r"],
  ["a&#7;b&#x2029;c", "a\vb\vc\r"],
])("the text of %j", (html, text) => {
  expect(fragmentOf(html).text).toBe(text);
});

test.each([
  ["<strong><em><u><s><sup>x", { weight: 700, italic: true, underline: 1, strikeThrough: true, superscript: true }],
  ['<font face="Georgia, serif" size=+2 color=ff0000>x', { name: "Georgia", size: 360, foreColor: 0xff }],
  ["<body text=Navy><h1><small>x", { foreColor: 0x800000, size: 400, weight: 700 }],
  ["<p style=\"font:italic 600 10pt/2 -apple-system,'A;b'\">x", { italic: true, weight: 600, size: 200, name: "A;b" }],
  [
    '<div style="font-size:20px"><span style="font-size:50%;font-family:monospace">x',
    { size: 150, name: "Courier New" },
  ],
  [
    '<b style="color:hsl(120,100%,25%);background:url(a;b) rgba(0,0,0,.5)">x',
    { foreColor: 0x8000, backColor: 0x808080 },
  ],
  [
    '<u><span style="text-decoration:none;color:#0f0;letter-spacing:1pt">x',
    { underline: 1, foreColor: 0xff00, spacing: 20 },
  ],
  ['<span style="font-size:.6em;vertical-align:sub" lang=de-DE>x', { size: 240, subscript: true, languageID: 0x407 }],
  ['<b style="font-weight:normal" id="docs-internal-guid-1"><p>x', { weight: 400 }],
  ["<p hidden>x", { hidden: true }],
  ['<a href=" https://example.com/?a=1&amp;b ">x', { link: "https://example.com/?a=1&b", linkType: 2 }],
  ['<base href="https://example.com/a/"><a href="../b">x', { link: "https://example.com/b" }],
  ['<base href="https://example.com/"><a href="#b">x', { link: "#b" }],
  ['<body text=red><a href="a">x', { foreColor: tom.tomAutoColor }],
  ['<style><![CDATA[ a{color:inherit} ]]></style><body text=red><a href="a">x', { foreColor: 0xff }],
  ["<style>p:before{content:'a';color:red}</style><p>x", { foreColor: tom.tomAutoColor }],
  ["<p><b>a<p>x", { weight: 700 }],
  ["<b>a<p>b</b>x", { weight: 400 }],
  ["<b><i>a</b>x</i>", { weight: 400, italic: true }],
  ["<table><td><b>a<td>x", { weight: 400 }],
  ["<a href=a>a<a href=b>b</a>x", { link: "" }],
  [
    "<style>#a{color:red}.b{color:blue;font-size:9pt}p{font-size:5pt}</style><p id=a class='c b'>x",
    { foreColor: 0xff, size: 180 },
  ],
  [
    '<style>p{color:red!important;font-size:9pt}</style><p style="color:blue;font-size:8pt">x',
    { foreColor: 0xff, size: 160 },
  ],
  [
    "<style>div b{color:red}div>b{font-size:9pt}a:hover,b+b,b::after{color:blue}</style><div><p><b>x",
    { foreColor: 0xff, size: 240 },
  ],
  [
    "<style>/*}*/@import 'a';@media print{p{color:red}}@media screen{p[a='1']{font-size:9pt}}</style><p a=1>x",
    { foreColor: tom.tomAutoColor, size: 180 },
  ],
  ["<style><!-- body{font-family:Georgia} --></style>x", { name: "Georgia" }],
  ["<p class=a>x</p><style>.a{font-style:italic}</style>", { italic: true }],
])("the font in %s", (html, expected) => {
  expect(formatOf(fragmentOf(html), "x")).toMatchObject(expected);
});

test("text that the page does not format has the caller's default", () => {
  const defaultChar = charFormats.with(charFormats.default, { name: "Georgia", size: 200 });
  expect(formatOf(read("<p>x", { defaultChar }).fragment, "x")).toBe(defaultChar);
});

test.each([
  ["<h2 align=center>x", { style: -3, alignment: tom.tomAlignCenter }],
  [
    '<blockquote><p style="margin:1pt 2pt 30pt 4pt;text-indent:1em">x',
    { leftIndent: 680, rightIndent: 640, spaceBefore: 20, spaceAfter: 600, firstLineIndent: 240 },
  ],
  ['<div dir=rtl><p style="margin-right:1in">x', { rtl: true, alignment: tom.tomAlignRight, leftIndent: 1440 }],
  ['<p style="line-height:2">x', { lineSpacingRule: tom.tomLineSpaceDouble }],
  ['<b id="docs-internal-guid-1"><p style="line-height:1.38">x', { lineSpacingRule: 5, lineSpacing: 1.15 }],
  ["<p role=heading aria-level=2>x", { style: -3 }],
  ['<p style="margin-left:1.5in;text-indent:-1.5in;mso-text-indent-alt:-9.0pt">x', { firstLineIndent: -180 }],
  ["<p>a<p>x", { spaceBefore: 0, spaceAfter: 240 }],
  ['<p style="page-break-after:always">a<p>x', { pageBreakBefore: true }],
  ['<p style="tab-stops:list .5in right dotted 2in">x', { tabs: [{ pos: 2880, align: 2, leader: 1 }] }],
])("the paragraph in %s", (html, expected) => {
  expect(paragraphs(html).at(-1).format).toMatchObject(expected);
});

describe("lists", () => {
  test("nest, count and continue", () => {
    const html = "<ol start=3><li>a<ul><li>b</ul><p>c<li><ol type=i><li>d<li value=9>e</ol><li></ol>f";
    expect(items(html)).toEqual(["1 3. a", "2 • b", "1  c", "2 i. d", "2 ix. e", "1 5. ", "0  f"]);
  });

  test("have no marker under list-style: none", () => {
    expect(items('<ul style="list-style:none"><li>a</ul>')).toEqual(["0  a"]);
  });

  test("are read from Word for the web, which writes each level as a list", () => {
    const list = (tag, level) => `<div><${tag}><li data-aria-level=${level} style="display:block"><p>x</div>`;
    expect(items(list("ol", 1) + list("ul", 2) + list("ol start=2", 1))).toEqual(["1 1. x", "2 • x", "1 2. x"]);
  });

  test("are read from the generated content of a page that Google Docs saved", () => {
    const html = String.raw`<style>ol,ul{list-style-type:none}
      .lst-kix_a-0>li:before{content:"" counter(lst-ctn-kix_a-0,upper-roman) ". "}
      .lst-kix_a-1>li:before{content:"(" counter(lst-ctn-kix_a-1,lower-latin) ") "}
      .lst-kix_b-2>li::before{content:"\0025cb  "}</style><ol class="c1 lst-kix_a-0 start" start=3><li>a</ol>
      <ol class=lst-kix_a-1><li>b<li>c</ol><ul class=lst-kix_b-2><li>d</ul>`;
    expect(items(html)).toEqual(["1 III. a", "2 (a) b", "2 (b) c", "3 ○ d"]);
  });

  test("are read from the markers that Word spells out", () => {
    const item = (level, marker, font = "Calibri") =>
      `<p style='text-indent:-.25in;mso-list:l0 level${level} lfo1'><![if !supportLists]><span style='font-family:${font}'>
      <span style='mso-list:Ignore'>${marker}<span>&nbsp;&nbsp; </span></span></span><![endif]>x<o:p></o:p></p>`;
    const html = [
      item(1, "1."),
      item(2, "h)"),
      item(2, "i)"),
      item(3, "(i)"),
      "<p>y",
      item(1, "2."),
      item(1, "·", "Symbol"),
      item(2, "§", "Wingdings"),
    ];
    expect(items(html.join(""))).toEqual(["1 1. x", "2 h) x", "2 i) x", "3 (i) x", "0  y", "1 2. x", "1 • x", "2 ▪ x"]);
  });
});

test("Word's stand-ins become tabs, spaces and empty paragraphs", () => {
  const html = `<p>a<span style='mso-tab-count:2'>&nbsp;&nbsp; </span>b<span style='mso-spacerun:yes'>&nbsp; </span>c</p>
    <!--[if gte vml 1]><v:shape>no</v:shape><![endif]--><p><o:p>&nbsp;</o:p></p>`;
  expect(fragmentOf(html).text).toBe("a\t\tb  c\r\r");
});

describe("tables", () => {
  test("imply their missing tags, and put stray text and captions first", () => {
    expect(cellTexts("<td>a<th>b<tr><td><p>c<td>d<table><td>e</table>")).toEqual([
      ["a", "b"],
      ["c", "d\r[table]\r"],
    ]);
    expect(fragmentOf("<table><caption>a</caption><tr>b<td>c</table>").text).toBe("a\rb\r\ufff9\rc\x07\ufffb\r\r");
  });

  test("make spans into wide and merged cells", () => {
    const html = "<table><col width=100><col width=40 span=2><tr><td rowspan=9>a<td colspan=2>b<tr><td>c<td>d";
    const cells = rowsOf(fragmentOf(html)).map((row) => row.cells.map((c) => `${c.text} ${c.width} ${c.mergeFlags}`));
    expect(cells).toEqual([
      ["a 1500 1", "b 1200 0"],
      [" 1500 2", "c 600 0", "d 600 0"],
    ]);
  });

  test("give a span past the last column no width of its own", () => {
    const [title, body] = rowsOf(fragmentOf("<table><tr><td colspan=1000000>a<tr><td>long enough<td>b"));
    expect(title.cells[0].width).toBe(body.cells[0].width + body.cells[1].width);
  });

  test("keep a cell's padding as spacing, and the alignment that Excel gives a number", () => {
    const html = "<style>td{text-align:general;padding:5pt 0 2pt}</style><td align=right>1<div>2";
    expect(
      paragraphs(html)
        .slice(0, 2)
        .map(({ format }) => format),
    ).toMatchObject([
      { spaceBefore: 100, spaceAfter: 0, alignment: tom.tomAlignRight },
      { spaceBefore: 0, spaceAfter: 40 },
    ]);
  });

  test("fit the cell that they are nested in, and add no line to it", () => {
    const { paras, chars, text } = fragmentOf("<table><td width=99><table width=80%><td>a</table></table>");
    expect(paras.formats.find(({ row, tableDepth }) => row && tableDepth === 2).row.autoFit).toBe(true);
    expect(sliceFragment({ paras, chars, text }, text.lastIndexOf("\x07"), text.length).chars.formats[0].size).toBe(20);
  });

  test("become paragraphs past the depth that a story holds", () => {
    const { fragment, losses } = read(`${"<table><td>".repeat(20)}a<td>b${"</table>".repeat(5)}<td>c`);
    expect(paragraphsOf(fragment).flatMap(({ text, format }) => (text ? `${text} ${format.tableDepth}` : []))).toEqual([
      "a 15",
      "b 15",
      "c 15",
    ]);
    expect(losses).toEqual([expect.stringMatching(/more than 15 deep/)]);
  });

  test("take borders and colours from attributes and styles", () => {
    const html = `<table border=1 width=100% cellpadding=4><tr bgcolor=#0000ff valign=bottom>
      <td width=25% style="border-top:2pt solid red">a<td>b`;
    expect(rowsOf(fragmentOf(html))[0]).toMatchObject({
      autoFit: true,
      cellMargin: 60,
      cells: [
        {
          width: 2340,
          borderWidths: [15, 40, 15, 15],
          borderColors: [0, 0xff, 0, 0],
          colorBack: 0xff0000,
          alignment: 2,
        },
        { width: 7020 },
      ],
    });
  });
});

test("an embedded picture is read, at the size that the page gives", () => {
  const { fragment, losses } = read(
    `<img alt=Dot width=96 src="data:image/png;base64,${Buffer.from(PNG).toString("base64")}">`,
  );
  expect(formatOf(fragment, "\ufffc").object).toMatchObject({ data: PNG, width: 2540, height: 1270, altText: "Dot" });
  expect(losses).toEqual([]);
});

test.each([
  ['<img src="a.png" alt="no">x', /Pictures/],
  ['<img src="data:image/png;base64,*">x', /Pictures/],
  ['<link rel=stylesheet href="a.css">x', /Style sheets/],
  ["<b>\0x", /NUL/],
  ["<script>a</script>x", /Scripts/],
  ['<a href="java&#9;script:a">x</a>', /Links/],
  ["<video>no</video>x", /media/],
  ["<select><option>no</select>x", /controls/],
  [Buffer.from("<meta charset=viscii><!--\xff-->x", "latin1"), /"viscii" is unknown/],
  [Buffer.from("<meta charset=utf-8><!--\xff-->x", "latin1"), /not valid/],
])("%s has a loss", (html, loss) => {
  const { fragment, losses } = read(html);
  expect([fragment.text, formatOf(fragment, "x").link, losses]).toEqual(["x\r", "", [expect.stringMatching(loss)]]);
});

describe("the code page", () => {
  const page = (meta) => `<html><head>${meta}</head>\n<body><pre>Привет\n“мир”</pre></body></html>`;
  const stale = page('<meta charset="koi8-r">');

  test.each([
    ["UTF-8, undeclared", page(""), 65001],
    ["a mark over a declaration", `\ufeff${stale}`, 65001],
    ["UTF-16 with a mark", `\ufeff${stale}`, 1201],
    ["UTF-16 with none", stale, 1200],
    [
      "a declaration",
      page('<!-- <meta charset=big5> --><META HTTP-EQUIV=Content-Type CONTENT="text/html;charset=Windows1251">'),
      1251,
    ],
    ["UTF-16 declared in ASCII", page("<meta charset=utf-16>").replaceAll("\n", "\r\n"), 65001],
    ["an XML declaration", `<?xml version="1.0" encoding="windows-1251"?>${page("")}`, 1251],
    ["the caller's over a declaration", stale, 1251, { codePage: 1251 }],
    ["ANSI, undeclared", page("").replaceAll("\n", "\r"), 1251, { ansiCodePage: 1251 }],
  ])("%s", (_, html, codePage, options = {}) => {
    const result = read(encode(html, codePage), options);
    expectSameFragment(result.fragment, fragmentOf(page("")));
    expect(result).toMatchObject({ codePage, bom: html[0] === "\ufeff", losses: [] });
  });
});

test.each([
  ["ISO-2022-JP", "\x1b$BF|K\\\x1b(B", "日本"],
  ["gb18030", "\xd6\xd0\x94\x39\xfc\x36", "中😀"],
])("a page in %s is read, to be saved in UTF-8", (label, bytes, text) => {
  const { fragment, ...rest } = read(Buffer.from(`<meta charset=${label}>${bytes}`, "latin1"));
  expect([fragment.text, rest]).toEqual([`${text}\r`, { codePage: 65001, bom: false, losses: [] }]);
});

test.each([
  [/nest more than 512/, "<div>".repeat(100_000)],
  [/nest more than 512/, "<table><td>".repeat(100_000)],
  [/paragraph or table has over/, "<wbr>".repeat(6_100_000)],
  [/63 cells/, "<td>".repeat(64)],
  [/spans cover/, `${"<td rowspan=0>".repeat(62)}${"<tr>".repeat(20_000)}`],
  [/style sheets/, `<style>${"div ".repeat(3)}i>${"div ".repeat(30)}b{color:red}</style>${"<div>".repeat(99)}<b>`],
])("the limit %s", (message, html) => {
  expect(() => read(html)).toThrow(
    expect.objectContaining({ code: "STG_E_DOCFILETOOLARGE", message: expect.stringMatching(message) }),
  );
});

test("thousands of unclosed fonts are no nesting", () => {
  expect(fragmentOf("<font color=red>a".repeat(5000)).text).toBe(`${"a".repeat(5000)}\r`);
});

test("a long page reports its progress, and loses nothing between the steps", () => {
  const html = '<p title="&amp;">a &lt; <b>b</b></p>'.repeat(9000);
  const fractions = [...htmlConverter.read(Buffer.from(html), READ_OPTIONS)];
  expect(fractions.length).toBeGreaterThan(3);
  expect(fractions).toEqual(fractions.toSorted());
  expect(fragmentOf(html).text).toBe("a < b\r".repeat(9000));
});
