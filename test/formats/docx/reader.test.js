import { gzipSync } from "node:zlib";
import { zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import * as tom from "../../../src/constants.js";
import { docxConverter } from "../../../src/formats/docx/index.js";
import { crc32 } from "../../../src/formats/docx/package/crc32.js";
import { placedAnchors } from "../../../src/model/anchor.js";
import { formatOf, paragraphsOf, READ_OPTIONS, readWith, rowsOf } from "../../support/converters.js";
import { expectSameFragment, PNG } from "../../support/rich-documents.js";
import { docx, field, mark, NAMESPACES, p, read, run, SCHEMAS, style, zip } from "./files.js";

test.each([
  ["", "\r"],
  [
    p('<r><t> a </t><tab/><br/><br type="page"/><noBreakHyphen/><t>&lt;&#x1F600;<![CDATA[&]]></t></r>'),
    "a\t\v\f\u2011<😀&\r",
  ],
  [p(`<r><sym font="Symbol" char="F061"/></r>${run("b", '<rFonts ascii="Symbol"/>')}`), "αβ\r"],
  [
    `<sdt><sdtPr/><sdtContent>${p(`<smartTag><sdt><sdtContent>${run("a")}</sdtContent></sdt></smartTag>`)}</sdtContent></sdt>`,
    "a\r",
  ],
  [p(`<ins>${run("a")}</ins><moveFrom>${run("no")}</moveFrom><moveTo>${run("b")}</moveTo>`), "ab\r"],
  [p("a", "<rPr><del/></rPr>") + p("B", '<framePr dropCap="drop"/>') + p("c"), "aBc\r"],
  [p(field("IF", run("a"), field("REF", run("no")))) + p(`<fldSimple instr="PAGE">${run("1")}</fldSimple>`), "a\r1\r"],
  [
    `<mc:AlternateContent><mc:Choice>${p("no")}</mc:Choice><mc:Fallback>${p("a")}</mc:Fallback></mc:AlternateContent>`,
    "a\r",
  ],
])("the text of case %#", (body, text) => {
  const { fragment, losses } = read(body);
  expect([fragment.text, losses]).toEqual([text, []]);
});

test.each([
  ['<r><footnoteReference id="1"/></r>', /does not have/],
  ['<r><commentReference id="1"/></r>', /does not have/],
  ['<bookmarkStart id="1" name="a"/>', /no end/],
  [field('HYPERLINK "javascript:a"', ""), /Links/],
  [mark("begin"), /no end/],
  [p("no"), /Content/],
])("%s is a loss", (content, loss) => {
  const { fragment, losses } = read(p(run("x") + content));
  expect([fragment.text, losses]).toEqual(["x\r", [expect.stringMatching(loss)]]);
});

describe("styles", () => {
  const parts = {
    theme: `<a:clrScheme><a:accent1><a:srgbClr val="0000FF"/></a:accent1></a:clrScheme>
      <a:fontScheme><a:minorFont><a:latin typeface="Calibri"/></a:minorFont></a:fontScheme>`,
    styles: `<docDefaults><rPrDefault><rPr><rFonts asciiTheme="minorHAnsi" eastAsia="SimSun" cs="Amiri"/><sz val="22"/></rPr>
      </rPrDefault><pPrDefault><pPr><spacing after="160" line="276"/></pPr></pPrDefault></docDefaults>
      <style type="paragraph" default="1" styleId="N"><pPr><jc val="both"/></pPr></style>
      ${style("paragraph", "A", '<basedOn val="B"/><pPr><ind left="720"/><tabs><tab pos="100"/><tab pos="200"/></tabs></pPr><rPr><b/><i/></rPr>')}
      ${style("paragraph", "B", '<name val="heading 2"/><basedOn val="A"/><pPr><contextualSpacing/></pPr><rPr><color themeColor="accent1"/></rPr>')}
      ${style("character", "C", "<rPr><b/></rPr>")}`,
  };
  const inB = '<pStyle val="B"/>';

  test("are inherited, also round a loop, over the defaults and the theme", () => {
    const own = `${inB}<ind hanging="360"/><tabs><tab val="clear" pos="100"/></tabs>`;
    const { fragment } = read(p("x", own) + p("y", inB) + p("z"), parts);
    expect(formatOf(fragment, "x")).toMatchObject({ name: "Calibri", size: 220, weight: 700, foreColor: 0xff0000 });
    expect(paragraphsOf(fragment).map(({ format }) => format)).toMatchObject([
      { style: -3, leftIndent: 720, firstLineIndent: -360, tabs: [{ pos: 200 }], spaceAfter: 0, lineSpacing: 1.15 },
      { spaceAfter: 160, alignment: tom.tomAlignLeft },
      { style: -1, alignment: tom.tomAlignJustify },
    ]);
  });

  test("toggle bold, while a run's own properties set it", () => {
    const inC = '<rStyle val="C"/>';
    const { fragment } = read(p(run("x", inC) + run("y", `${inC}<b/><i val="0"/>`), inB), parts);
    expect(["x", "y"].map((text) => formatOf(fragment, text))).toMatchObject([
      { weight: 400, italic: true },
      { weight: 700, italic: false },
    ]);
  });

  test("give each script its font", () => {
    const { fragment } = read(p(run("x中") + run("ب", '<bCs/><szCs val="30"/><rtl/>')), parts);
    expect(["x", "中", "ب"].map((text) => formatOf(fragment, text))).toMatchObject([
      { name: "Calibri" },
      { name: "SimSun" },
      { name: "Amiri", size: 300, weight: 700 },
    ]);
  });
});

test("text is 10-point Times New Roman where the defaults name no other", () => {
  const { fragment } = read(p("x"), { styles: "<docDefaults><rPrDefault/></docDefaults>" });
  expect(formatOf(fragment, "x")).toMatchObject({ name: "Times New Roman", size: 200 });
});

test("a heading in a list that shows nothing is no item", () => {
  const numbering = `<abstractNum abstractNumId="0"><lvl ilvl="0"><numFmt val="none"/><lvlText val=""/></lvl></abstractNum>
    <num numId="1"><abstractNumId val="0"/></num>`;
  const { fragment, losses } = read(p("x", '<numPr><numId val="1"/></numPr>'), { numbering });
  expect([fragment.paras.formats[0], losses]).toMatchObject([{ listType: tom.tomListNone, listLevelIndex: 0 }, []]);
});

test("tags may be spelled in any way that XML allows", () => {
  const body = `<p a=">" b='"'\n><bookmarkStart name=">"/><r a="1" xmlns:x="${SCHEMAS}/wordprocessingml/2006/main"><x:rPr><x:rFonts
    x:ascii = 'a="b">&amp;' /></x:rPr ><!-- <t>no</t> --><?pi?><x:t>x</x:t></r></p >`;
  const { fragment } = read(body);
  expect([fragment.text, formatOf(fragment, "x").name]).toEqual(["x\r", 'a="b">&']);
});

test("earlier properties that a tracked change keeps are passed over", () => {
  const changed = (now) => run("x", `${now}<rPrChange><rPr><b/></rPr></rPrChange>`);
  const { fragment } = read(p(changed("<i/>") + changed("<i/>") + run("y", "<b/>")));
  expect(["xx", "y"].map((text) => formatOf(fragment, text))).toMatchObject([
    { italic: true, weight: 400 },
    { weight: 700 },
  ]);
});

test("text that does not match its checksum is read, with a loss", () => {
  const bytes = Buffer.from(
    zipSync(
      { "word/document.xml": Buffer.from(`<document ${NAMESPACES}><body>${p("pay 1")}</body></document>`) },
      { level: 0 },
    ),
  );
  expect(readWith(docxConverter, bytes).losses).toEqual([]);
  bytes.write("pay 9", bytes.indexOf("pay 1"));
  expect(readWith(docxConverter, bytes)).toMatchObject({
    fragment: { text: "pay 9\r" },
    losses: [expect.stringMatching(/checksum/)],
  });
});

test("the checksum that browsers use is zlib's", () => {
  const bytes = Uint8Array.from({ length: 1001 }, (_, i) => i * i);
  expect(crc32(bytes.subarray(7), crc32(bytes.subarray(0, 7), 0))).toBe(gzipSync(bytes).subarray(-8).readUInt32LE());
});

test("links come from elements and from fields", () => {
  const content = `<hyperlink r:id="link" anchor="a">${run("x")}</hyperlink>${field(' HYPERLINK \\o "tip" "b c" \\l "d"', run("y"))}`;
  const { fragment } = read(p(content + run("z")));
  expect([..."xyz"].map((text) => formatOf(fragment, text).link)).toEqual(["https://example.com/#a", "b c#d", ""]);
});

test("pictures come from DrawingML and from VML", () => {
  const { fragment } = read(
    p(`<r><drawing><wp:anchor><wp:extent cx="914400" cy="360000"/><wp:docPr descr="Dot"/><a:blip r:embed="image"/></wp:anchor>
    </drawing><pict><v:shape style="width:72pt;height:1cm"><v:imagedata r:id="image"/></v:shape></pict></r>`),
  );
  const size = { data: PNG, width: 2540, height: 1000 };
  expect(fragment.chars.formats.slice(0, 2).map(({ object }) => object)).toMatchObject([
    { ...size, altText: "Dot" },
    size,
  ]);
});

test("lists count as in Word", () => {
  const level = (index, format, text, rest = "") =>
    `<lvl ilvl="${index}"><start val="1"/><numFmt val="${format}"/><lvlText val="${text}"/>${rest}</lvl>`;
  const numbering = `<abstractNum abstractNumId="0">${level(0, "decimal", "%1.", '<pPr><ind left="500" hanging="200"/></pPr>')}
    ${level(1, "lowerRoman", "(%2)", '<pStyle val="S"/>')}${level(2, "bullet", "\uf0a7", '<rPr><rFonts ascii="Wingdings"/></rPr>')}
    ${level(3, "decimal", "%1.%4")}</abstractNum>
    <num numId="1"><abstractNumId val="0"/></num><num numId="2"><abstractNumId val="0"/></num>
    <num numId="3"><abstractNumId val="0"/><lvlOverride ilvl="0"><startOverride val="7"/></lvlOverride></num>`;
  const styles = style("paragraph", "S", '<pPr><numPr><numId val="1"/></numPr></pPr>');
  const item = (id, index) => p("x", `<numPr><ilvl val="${index}"/><numId val="${id}"/></numPr>`);
  const styled = p("x", '<pStyle val="S"/>');
  const body = [
    item(1, 0),
    styled,
    item(1, 2),
    styled,
    item(0, 0),
    item(2, 0),
    styled,
    item(3, 0),
    item(3, 0),
    item(3, 3),
  ];
  const { fragment, losses } = read(body.join(""), { numbering, styles });
  const paragraphs = paragraphsOf(fragment);
  expect(paragraphs.map(({ label }) => label).join(" ")).toBe("1. (i) ▪ (ii)  2. (i) 7. 8. 1");
  expect(paragraphs[0].format).toMatchObject({ leftIndent: 500, firstLineIndent: -200, listLevelIndex: 1 });
  expect(losses).toEqual([]);
});

test("a table takes its grid, its merges and its style", () => {
  const styles = style(
    "table",
    "T",
    `<tblPr><tblBorders><top val="single" sz="8"/><bottom val="single" sz="16"/><insideH val="single" sz="4"/></tblBorders></tblPr>
    <tblStylePr type="firstRow"><rPr><b/></rPr></tblStylePr>
    <tblStylePr type="band1Horz"><tcPr><shd val="clear" fill="FF0000"/></tcPr></tblStylePr>`,
  );
  const cell = (content, tcPr = "") => `<tc><tcPr>${tcPr}</tcPr>${content}</tc>`;
  const body = `<tbl><tblPr><tblStyle val="T"/></tblPr><tblGrid><gridCol w="1000"/><gridCol w="500"/></tblGrid>
    <tr>${cell(p("x"), '<gridSpan val="2"/>')}</tr>
    <sdt><sdtContent><tr>${cell(p("y"), '<vMerge val="restart"/>')}${cell(`<tbl><tr>${cell(p("z"))}</tr></tbl><p/>`)}</tr></sdtContent></sdt>
    ${`<tr><trPr><del/></trPr>${cell(p("no"))}</tr>`.repeat(2)}
    <tr>${cell("<p/>", "<vMerge/>")}${cell("")}</tr></tbl>`;
  const { fragment } = read(body, { styles });
  expect(rowsOf(fragment).map(({ cells }) => cells)).toMatchObject([
    [{ text: "x", width: 1500, borderWidths: [0, 20, 0, 10], colorBack: tom.tomAutoColor }],
    [
      { text: "y", width: 1000, mergeFlags: tom.tomVTopCell, colorBack: 0xff },
      { text: "[table]\r", width: 500 },
    ],
    [{ mergeFlags: tom.tomVLowCell, borderWidths: [0, 10, 0, 40], colorBack: tom.tomAutoColor }, { text: "" }],
  ]);
  expect([..."xy"].map((text) => formatOf(fragment, text).weight)).toEqual([700, 400]);
});

test("each cell takes the strongest region of its table's style, and bands have their size", () => {
  // biome-ignore format: a list of words
  const regions = ["band1Vert", "band2Vert", "band1Horz", "band2Horz", "firstCol", "lastCol", "firstRow", "lastRow",
    "nwCell", "neCell", "swCell", "seCell"];
  const shaded = (type, i) =>
    `<tblStylePr type="${type}"><tcPr><shd fill="0${i.toString(16)}0000"/></tcPr></tblStylePr>`;
  const styles = style("table", "T", `<tblPr><tblStyleRowBandSize val="2"/></tblPr>${regions.map(shaded).join("")}`);
  const regionsUnder = (look) => {
    const rows = `<tr>${"<tc/>".repeat(3)}</tr>`.repeat(5);
    const { fragment } = read(`<tbl><tblPr><tblStyle val="T"/><tblLook val="${look}"/></tblPr>${rows}</tbl>`, {
      styles,
    });
    return rowsOf(fragment).map(({ cells }) => cells.map(({ colorBack }) => regions[colorBack]).join(" "));
  };
  expect(regionsUnder("01E0")).toEqual([
    "nwCell firstRow neCell",
    "firstCol band1Horz lastCol",
    "firstCol band1Horz lastCol",
    "firstCol band2Horz lastCol",
    "swCell lastRow seCell",
  ]);
  expect(regionsUnder("0200")).toEqual(Array(5).fill("band1Vert band2Vert band1Vert"));
});

test("a grid of placeholders gives way to the widths of the cells", () => {
  const body = `<tbl><tblPr><tblW w="6000" type="dxa"/></tblPr><tblGrid><gridCol w="100"/><gridCol w="100"/></tblGrid>
    <tr><tc><tcPr><tcW w="2000" type="dxa"/></tcPr></tc><tc/></tr></tbl>`;
  expect(rowsOf(read(body).fragment)[0].cells.map((cell) => cell.width)).toEqual([2000, 3000]);
});

test("a section says how it starts, on the mark of its last paragraph", () => {
  const body = `${p("a", "<sectPr/>")}${p("b")}${p("c", "<sectPr/>")}${p("d")}<sectPr><type val="continuous"/></sectPr>`;
  expect(placedAnchors(read(body).fragment.markers).map(({ start, anchor }) => [start, anchor.format.start])).toEqual([
    [1, "newPage"],
    [5, "newPage"],
    [7, "continuous"],
  ]);
});

test("a strict file in UTF-16, with its own prefix and main part, reads the same", () => {
  const xml = `\ufeff<x:document xmlns:x="http://purl.oclc.org/ooxml/wordprocessingml/main" xmlns:w="other"><x:body><x:p><x:pPr>
    <x:ind x:start="36pt" w:start="1"/><x:jc x:val="end"/></x:pPr><x:r><x:t>é</x:t><w:t>no</w:t></x:r></x:p></x:body></x:document>`;
  const bytes = zip({
    "_rels/.rels": '<Relationships><Relationship Type="x/officeDocument" Target="/main.xml"/></Relationships>',
    "main.xml": Buffer.from(xml, "utf16le"),
  });
  expectSameFragment(
    readWith(docxConverter, bytes).fragment,
    read(p("é", '<ind left="720"/><jc val="right"/>')).fragment,
    { ignore: ["retained"] },
  );
});

test("a long file reports its progress, and loses nothing between the steps", () => {
  const bytes = docx(p(run("é &amp; 中", "<b/>") + run("😀", "<i/>")).repeat(5000), {
    settings: '<defaultTabStop val="567"/>',
  });
  const fractions = [...docxConverter.read(bytes, READ_OPTIONS)];
  expect(fractions.length).toBeGreaterThan(3);
  expect(fractions).toEqual(fractions.toSorted());
  const { fragment, defaultTabStop } = readWith(docxConverter, bytes);
  expect([fragment.text, new Set(fragment.chars.formats).size, defaultTabStop]).toEqual([
    "é & 中😀\r".repeat(5000),
    3,
    567,
  ]);
});

describe("refuses", () => {
  const main = (xml) => zip({ "word/document.xml": xml });
  /** A file with a field of its one directory entry changed. */
  function patched(offset, value) {
    const bytes = Buffer.from(main(`<document ${NAMESPACES}>${" ".repeat(1e5)}</document>`));
    bytes.writeUInt32LE(value, bytes.indexOf("PK\x01\x02") + offset);
    return bytes;
  }

  test.each([
    ["STG_E_INVALIDHEADER", /not a Word file/, zip({ "a.txt": "a" })],
    ["STG_E_INVALIDHEADER", /not a Word file/, main("<workbook/>")],
    ["STG_E_DOCFILECORRUPT", /cut short/, docx("").subarray(0, 400)],
    ["STG_E_DOCFILECORRUPT", /do not match/, docx("<p></r>")],
    ["STG_E_DOCFILECORRUPT", /DTD/, main('<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>')],
    ["STG_E_DOCFILECORRUPT", /not the size/, patched(24, 1000)],
    ["STG_E_DOCFILECORRUPT", /not the size/, patched(24, 200_000)],
    ["STG_E_DOCFILETOOLARGE", /512 MiB/, patched(24, 2 ** 30)],
    ["E_NOTIMPL", /no password/, patched(8, 0x80001)],
    ["STG_E_DOCFILETOOLARGE", /nest more than 512/, docx("<sdt>".repeat(600))],
    ["STG_E_DOCFILETOOLARGE", /nest more than 15/, docx("<tbl><tr><tc>".repeat(16) + "</tc></tr></tbl>".repeat(16))],
    ["STG_E_DOCFILETOOLARGE", /63 cells/, docx(`<tbl><tr>${"<tc/>".repeat(64)}</tr></tbl>`)],
  ])("with %s, %s", (code, message, bytes) => {
    expect(() => readWith(docxConverter, bytes)).toThrow(
      expect.objectContaining({ code, message: expect.stringMatching(message) }),
    );
  });
});
