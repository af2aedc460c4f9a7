import { decodePDFRawStream, PDFDict, PDFDocument } from "pdf-lib";
import { describe, expect, it } from "vitest";
import { TA_BASELINE, TextDocument, TextServices, tomRTF } from "../../src/index.js";
import { toPdf } from "../../src/pdf/index.js";
import { redSquare } from "../services/support.js";
import { entry } from "./support.js";

function fromRtf(body) {
  const doc = new TextDocument();
  doc.load(new TextEncoder().encode(`{\\rtf1\\margl1440\\margr1440${body}}`), tomRTF);
  return doc;
}

const parsed = async (doc, options) => PDFDocument.load(await toPdf(doc, options), { updateMetadata: false });
const sizesOf = (pdf) => pdf.getPages().map((page) => [page.getWidth(), page.getHeight()]);

/** A destination's page, from 1, and its distance from the top of a letter page in points. */
function targetOf(pdf, dict) {
  const destination = entry(dict, "Dest");
  const page = pdf.getPages().findIndex(({ ref }) => ref === destination.get(0)) + 1;
  return [page, Math.round(792 - destination.get(3).asNumber())];
}

function linksOf(pdf) {
  return pdf.getPages().flatMap(({ node }) =>
    (node.Annots()?.asArray() ?? []).map((ref) => {
      const link = pdf.context.lookup(ref, PDFDict);
      const { x, y, width, height } = entry(link, "Rect").asRectangle();
      const to = entry(entry(link, "A"), "URI")?.decodeText() ?? targetOf(pdf, link);
      return { to, box: [x, 792 - y - height, width, height] };
    }),
  );
}

function outlineOf(pdf, parent = entry(pdf.catalog, "Outlines")) {
  const items = [];
  for (let item = entry(parent, "First"), before; item; before = item, item = entry(item, "Next")) {
    expect([entry(item, "Parent") === parent, entry(item, "Prev") === before]).toEqual([true, true]);
    items.push([entry(item, "Title").decodeText(), targetOf(pdf, item)[0], ...outlineOf(pdf, item)]);
  }
  return items;
}

describe("paper", () => {
  const twoSizes = () => fromRtf("\\sectd\\pgwsxn8000\\pghsxn12000 a\\sect\\sectd\\pgwsxn14000\\pghsxn6000 b\\par");

  it("is each section's own", async () => {
    expect(sizesOf(await parsed(twoSizes())).flat()).toEqual([400, 600, 700, 300]);
  });

  it("is what the caller gives", async () => {
    expect(sizesOf(await parsed(twoSizes(), { paper: { width: 400, height: 800 } })).flat()).toEqual([
      300, 600, 300, 600,
    ]);
  });

  it("must not be longer than a PDF's numbers reach", async () => {
    await expect(toPdf(twoSizes(), { paper: { width: 800, height: 1e22 } })).rejects.toThrow("at most 2097152 pixels");
  });

  it("must have a size", async () => {
    await expect(toPdf(twoSizes(), { paper: { width: 0, height: 1 } })).rejects.toMatchObject({ code: "E_INVALIDARG" });
  });
});

describe("links", () => {
  it("lie over their text, whether they lead to a URL or a bookmark", async () => {
    const doc = new TextDocument("web\rmark\fgoal");
    doc.bookmarks.add("Zoë", doc.range(9, 13));
    doc.range(0, 3).setURL('"https://example.com/é (1)"');
    doc.range(4, 8).setURL('"#zo%C3%AB"');
    const boxes = new TextServices(doc)
      .paginate({})[0]
      .getLinks()
      .map(({ rect: { left, top, right, bottom } }) =>
        [left, top, right - left, bottom - top].map((pixels) => expect.closeTo(pixels * 0.75, 0)),
      );
    expect(linksOf(await parsed(doc))).toEqual([
      { to: "https://example.com/%C3%A9%20(1)", box: boxes[0] },
      { to: [2, 72], box: boxes[1] },
    ]);
  });

  it("are not made for a script or for a bookmark that is not there", async () => {
    const doc = new TextDocument("a b c d");
    for (const [index, url] of [" JavaScript:alert(1)", "#gone%", "#_top", "other file.pdf"].entries()) {
      doc.range(2 * index, 2 * index + 1).setURL(`"${url}"`);
    }
    expect(linksOf(await parsed(doc)).map(({ to }) => to)).toEqual([[1, 72], "other%20file.pdf"]);
  });

  it("shrink with a page that would run off its paper", async () => {
    const doc = new TextDocument("\rweb\rweb");
    doc.range(1, 4).setURL('"https://example.com/"');
    doc.range(5, 8).setURL('"#top"');
    const [whole] = linksOf(await parsed(doc));
    doc.range(0, 0).insertImage(40640, 2540, 0, TA_BASELINE, "", redSquare());
    const [outer, inner] = linksOf(await parsed(doc));
    expect(outer.box[2]).toBeLessThan(whole.box[2] * 0.6);
    const [x, y, width, height] = outer.box;
    expect(inner.box).toEqual([x, y + height, width, height].map((points) => expect.closeTo(points, 0)));
  });
});

describe("the outline", () => {
  it("nests the headings, even where a level is skipped, and leaves out hidden and empty ones", async () => {
    const lines = [
      [2, "Foreword"],
      [1, "Один\tdraft"],
      [3, "Deep"],
      [0, "Body"],
      [2, "Two"],
      [1, " "],
      [1, "End"],
    ];
    const doc = new TextDocument(lines.map(([, text]) => text).join("\r"));
    for (const [index, { start, text }] of [...doc.range(0, doc.storyLength).paragraphs()].entries()) {
      const { para } = doc.range(start, start);
      para.style = -1 - lines[index][0];
      para.pageBreakBefore = text === "Two\r";
    }
    doc.range(14, 19).font.hidden = true;
    expect(outlineOf(await parsed(doc))).toEqual([
      ["Foreword", 1],
      ["Один", 1, ["Deep", 1], ["Two", 2]],
      ["End", 2],
    ]);
  });

  it("leads past a page break with which a heading begins", async () => {
    const doc = new TextDocument("a\r\fNext");
    doc.range(3, 3).para.style = -2;
    expect(outlineOf(await parsed(doc))).toEqual([["Next", 2]]);
  });

  it("is absent without headings", async () => {
    expect(entry((await parsed(new TextDocument("a"))).catalog, "Outlines")).toBeUndefined();
  });
});

it.each([-1, -2])("keeps the title and the author, with paragraphs of style %d", async (style) => {
  const doc = new TextDocument("a");
  doc.range(0, 0).para.style = style;
  Object.assign(doc.properties, { title: "報告 (draft)", author: "Zoë" });
  const pdf = await parsed(doc);
  expect([pdf.getTitle(), pdf.getAuthor(), pdf.getSubject()]).toEqual(["報告 (draft)", "Zoë", undefined]);
});

it("warns once of each missing font that shows, and not of one with a twin", async () => {
  const doc = new TextDocument("aa\faa\fbb cc");
  doc.range(0, 5).font.name = "No Such Face";
  doc.range(6, 8).font.name = "TimesNewRomanPSMT";
  Object.assign(doc.range(9, 11).font, { name: "Hidden Face", hidden: true });
  const warnings = [];
  await toPdf(doc, { onWarning: (message) => warnings.push(message) });
  expect(warnings).toEqual([expect.stringContaining('"No Such Face"')]);
});

it("draws no ligatures, whose letters a reader of the PDF could not find", async () => {
  const doc = new TextDocument("fi");
  doc.documentFont.name = "DejaVu Serif";
  const { context } = await parsed(doc);
  const [characterMap] = context
    .enumerateIndirectObjects()
    .flatMap(([, object]) => (object instanceof PDFDict && entry(object, "ToUnicode")) || [])
    .map((stream) => new TextDecoder().decode(decodePDFRawStream(stream).decode()));
  for (const letter of ["<0066>", "<0069>"]) expect(characterMap).toContain(letter);
});
