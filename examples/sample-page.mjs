// Builds a page with every kind of formatting through the public API, and draws it.
// Usage: node examples/sample-page.mjs [docs/images/sample-page.png]
import { mkdir, writeFile } from "node:fs/promises";
import { dirname } from "node:path";
import { createCanvas } from "@napi-rs/canvas";
import * as tom from "tom-engine";

const [WIDTH, MARGIN, SCALE] = [760, 44, 1.5];
const POINTS = WIDTH * 0.75;
/** TOM's colours are 0xBBGGRR. */
const [NAVY, TEAL, GREY, RED, PALE, RULE, MINT] = [
  0x5f3a1e, 0x8a7a0e, 0x80726b, 0x2626dc, 0xf9f5f1, 0xe1d5cb, 0xf6f4e3,
];

const doc = new tom.TextDocument();
doc.documentFont.size = 10.5;
const end = () => doc.range(tom.tomForward, tom.tomForward);

/** Adds text at `range`. A part is a string or `[text, font properties]`. */
function write(range, ...parts) {
  for (const part of parts) {
    const [text, font] = typeof part === "string" ? [part] : part;
    range.collapse(false);
    range.text = text;
    range.font.reset(tom.tomDefault);
    Object.assign(range.font, font);
  }
}

/** Adds a paragraph at the end, and returns a range over it. */
function paragraph(format, ...parts) {
  const { start } = end();
  write(end(), ...parts, "\r");
  const range = doc.range(start, end().start);
  Object.assign(range.para, { spaceAfter: 5 }, format);
  return range;
}

function heading(text) {
  paragraph({ spaceBefore: 9, keepWithNext: true }, [
    text,
    { bold: true, allCaps: true, size: 9, spacing: 1, foreColor: TEAL },
  ]);
}

function find(text) {
  const range = doc.range(0, 0);
  range.findText(text, tom.tomForward, tom.tomMatchCase);
  return range;
}

/** The parts with `separator` between them. */
const list = (separator, parts) => parts.flatMap((part) => [separator, part]).slice(1);

function chartPicture() {
  const canvas = createCanvas(330, 120);
  const context = canvas.getContext("2d");
  [30, 48, 41, 66, 80, 72, 104, 118].forEach((height, i) => {
    context.fillStyle = i % 2 ? "#0e7a8a" : "#8fd0d8";
    context.fillRect(i * 42, 120 - height, 33, height);
  });
  return canvas.toBuffer("image/png");
}

const serif = { name: "Times New Roman", size: 12 };
paragraph({ spaceAfter: 0 }, ["One page, drawn by txDraw", { ...serif, size: 28, bold: true, foreColor: NAVY }]);
paragraph({ spaceAfter: 9 }, [
  "Made with ranges, laid out in WebAssembly, painted on a canvas",
  { ...serif, size: 13, italic: true, foreColor: GREY },
]);
const opening = paragraph({ alignment: tom.tomAlignJustify }, [
  "A story is a run of characters with formats, and a range is two positions that follow every edit. This paragraph " +
    "is justified, with a first-line indent and kerned pairs such as AV and To. Soft hyphens divide a word as " +
    "un\u00adchar\u00adac\u00adter\u00adis\u00adti\u00adcally long as this one. Here are a link, then a search " +
    "hit and a mispelled word in the display-only layer, and a selection that runs on from one line to the next.",
  serif,
]);
opening.para.setIndents(18, 0);
opening.para.setLineSpacing(tom.tomLineSpaceMultiple, 1.1);

heading("Characters");
paragraph(
  {},
  ...list("   ", [
    ["Bold", { bold: true }],
    ["Italic", { italic: true }],
    ["Colour", { foreColor: RED }],
    ["Highlight", { backColor: 0xd0f7bb }],
    ["Struck", { strikeThrough: true }],
    ["Twice", { doubleStrike: true }],
    ["Small Caps", { smallCaps: true }],
    ["spaced", { spacing: 2 }],
    ["Wide", { scaling: 150 }],
    ["raised", { position: 3 }],
    ["code()", { name: "Courier New" }],
  ]),
  "   H",
  ["2", { subscript: true }],
  "O   mc",
  ["2", { superscript: true }],
);
const effects = ["Outline", "Shadow", "Emboss", "Engrave"].map((name) => [
  name,
  { size: 15, bold: true, [name.toLowerCase()]: true },
]);
const underlines = Object.entries({
  Single: tom.tomSingle,
  Double: tom.tomDouble,
  Dotted: tom.tomDotted,
  Dash: tom.tomDash,
  DashDot: tom.tomDashDot,
  Thick: tom.tomThick,
  Wave: tom.tomWave,
});
paragraph({}, ...list("   ", [...effects, ...underlines.map(([name, underline]) => [name, { underline }])]));

heading("Scripts");
paragraph({}, "Ελληνικά · Русский · हिन्दी में लिखिए · ภาษาไทยไม่เว้นวรรค · 日本語の「禁則」処理 · 한국어 · 👩‍💻 🇯🇵 🎉");
paragraph(
  {},
  "English with עברית (שלום 123) and العربية inside it keeps its order, and a selection splits where it turns.",
);
const arabic = paragraph({ alignment: tom.tomAlignRight }, [
  "هذه فقرة من اليمين إلى اليسار، فيها الرقم 2024 وكلمة English.",
  { size: 12 },
]);
arabic.para.setEffects(tom.tomParaEffectRTL, tom.tomParaEffectRTL);

heading("Lists and tabs");
for (const [level, listType, text, page] of [
  [1, tom.tomListNumberAsArabic | tom.tomListPeriod, "Numbers are counted as they are drawn", "1"],
  [2, tom.tomListNumberAsLCLetter, "in letters, Roman numerals or bullets", "12"],
  [3, tom.tomListBullet, "to any depth", "128"],
  [
    1,
    tom.tomListNumberAsArabic | tom.tomListPeriod,
    "Tabs align left, right, centre or on a point, with leaders",
    "1024",
  ],
]) {
  const { para } = paragraph({ spaceAfter: 2, listType, listLevelIndex: level, listTab: 16 }, `${text}\t${page}`);
  para.setIndents(-16, 16 * level);
  para.addTab(POINTS, tom.tomAlignRight, tom.tomDots);
}

heading("Tables and pictures");
const CELLS = [
  ["Quarterly figures", "", "Units", "Revenue"],
  ["", "North", "1,204", "18,060.5"],
  ["", "South", "87", "940.25"],
  ["", "A table in a cell", "", "7.125"],
];
const tableStart = end().start;
end().insertTable(4, CELLS.length, true);
const cell = doc.range(tableStart + 2, tableStart + 2);
const places = CELLS.map((texts, r) => {
  const { row } = cell;
  texts.forEach((_, c) => {
    row.cellIndex = c;
    row.cellWidth = [0.25, 0.27, 0.26, 0.22][c] * POINTS * 20;
    row.cellAlignment = 1;
    row.setCellBorderColors(RULE, RULE, RULE, RULE);
    if (r === 0)
      Object.assign(row, { cellColorBack: NAVY, cellMergeFlags: [tom.tomHStartCell, tom.tomHContCell, 0, 0][c] });
    else if (c === 0) row.cellMergeFlags = r === 1 ? tom.tomVTopCell : tom.tomVLowCell;
    else if (r === 2) row.cellColorBack = PALE;
  });
  row.height = r === 3 ? 520 : 420;
  row.apply(1);
  return texts.map((text, c) => {
    const place = cell.duplicate();
    if (r === 0) write(place, [text, { bold: true }]);
    else write(place, text);
    if (c === 2) place.para.alignment = tom.tomAlignCenter;
    if (c === 3) place.para.addTab(80, r ? tom.tomAlignDecimal : tom.tomAlignCenter);
    if (c === 3) doc.replace(place.start, place.start, "\t");
    // The next cell starts after this one's mark, and after the row delimiters if it opens a row.
    const next = place.end + (c === 3 ? 5 : 1);
    cell.setRange(next, next);
    return place;
  });
});
places[1][0].insertImage(3700, 0, 0, tom.TA_BASELINE, "A bar chart", chartPicture());
places[1][0].para.alignment = tom.tomAlignCenter;
const nested = places[3][2];
nested.insertTable(2, 1, true);
const inner = nested.row;
for (const cellIndex of [0, 1]) {
  Object.assign(inner, { cellIndex, cellColorBack: MINT });
  inner.setCellBorderColors(TEAL, TEAL, TEAL, TEAL);
}
inner.apply(1);
write(nested, "one");
nested.move(tom.tomCell, 1);
write(nested, "two");
doc.range(nested.end + 3, nested.end + 4).font.size = 1;

paragraph({ alignment: tom.tomAlignCenter, spaceBefore: 6, spaceAfter: 0 }, [
  "Shading, borders, cells merged both ways, decimal tabs and a nested table, over a centred caption",
  { size: 9, italic: true, foreColor: GREY },
]);

find("a link").setURL('"https://example.com/"');
for (const [text, look] of [
  ["search hit", { backColor: 0x8af0fe }],
  ["mispelled", { underline: tom.tomWave, foreColor: RED }],
]) {
  const { font } = find(text);
  font.reset(tom.tomApplyTmp);
  Object.assign(font, look);
}
find("a selection that runs on from one line to the next").select();
const turning = find("with עבר");
doc.selection.addSubrange(turning.start, turning.end, false);

const services = new tom.TextServices(doc, {
  txGetViewInset() {
    const inset = (MARGIN * 2540) / 96;
    return { left: inset, top: inset * 0.8, right: inset, bottom: 0 };
  },
});
const bounds = {
  left: 0,
  top: 0,
  right: WIDTH + 2 * MARGIN,
  bottom: services.txGetNaturalSize({ width: WIDTH }).height + MARGIN * 1.2,
};
const canvas = createCanvas(bounds.right * SCALE, Math.floor(bounds.bottom * SCALE));
const context = canvas.getContext("2d");
context.scale(SCALE, SCALE);
services.txDraw({ context, bounds });

const path = process.argv[2] ?? "docs/images/sample-page.png";
await mkdir(dirname(path), { recursive: true });
await writeFile(path, await canvas.encode("png"));
console.log(`Wrote ${path}`);
