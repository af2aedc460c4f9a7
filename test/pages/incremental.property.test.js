import { expect, test } from "vitest";
import * as tom from "../../src/index.js";
import { measurerFor } from "../../src/layout/measurer.js";
import { LivePagination } from "../../src/layout/paged/live-pagination.js";
import { Pagination } from "../../src/layout/paged/pagination.js";
import { field, p, run } from "../formats/docx/files.js";
import { fakeContext } from "../layout/support.js";
import { createRandom, SEED } from "../support/random.js";
import { cell, documentOf, note, noteMark, row, section, shape, table } from "./support.js";

const context = fakeContext();
const measurer = measurerFor(context);

function randomDocument(random) {
  const many = (most, make) => Array.from({ length: 1 + random.below(most) }, make).join("");
  const words = () => many(12, () => random.pick(["a ", "fox ", "jumping "]));
  const notes = { footnote: "", endnote: "" };
  let id = 0;
  const mark = (kind) => {
    notes[kind] += note(
      ++id,
      many(4, () => p(words())),
      kind,
    );
    return noteMark(id, kind);
  };
  const extras = [
    () => mark("footnote"),
    () => mark("endnote"),
    () => field("NUMPAGES", run("1")),
    () => field("PAGE", ""),
    () => '<r><br type="page"/></r>',
    () => shape({ x: random.below(150), y: random.below(90) - 30, from: random.pick(["page", "paragraph"]) }),
  ];
  const formats = [
    "",
    "",
    "",
    "<keepNext/>",
    "<keepLines/>",
    '<spacing before="150" after="90"/>',
    '<framePr w="900" x="9"/>',
  ];
  const paragraph = () => p(run(words()) + (random.chance(0.3) ? random.pick(extras)() : ""), random.pick(formats));
  const filled = (depth) => (depth < 1 && random.chance(0.1) ? tableOf(depth + 1) : "") + many(2, paragraph);
  const rowOf = (depth, at) =>
    row(
      (at > 0 && random.chance(0.3) ? cell("<p/>", "<vMerge/>") : cell(filled(depth), '<vMerge val="restart"/>')) +
        cell(filled(depth)),
      random.pick(["", "", "<cantSplit/>", at === 0 ? "<tblHeader/>" : ""]),
    );
  const tableOf = (depth) => {
    const rows = many(4, (_, at) => rowOf(depth, at));
    return random.chance(0.3) ? table(rows.replaceAll('<tcW w="1500"/>', ""), '<tblW type="auto"/>') : table(rows);
  };
  const kinds = [
    '<cols num="2"/>',
    '<type val="continuous"/>',
    '<type val="oddPage"/>',
    '<type val="continuous"/><cols num="2"/>',
  ];
  const sectionOf = () =>
    section(`<headerReference type="default" r:id="header"/>${random.pick(kinds)}`, { height: 300 });
  const block = () =>
    random.chance(0.2) ? tableOf(0) + paragraph() : random.chance(0.1) ? p("end", sectionOf()) : paragraph();
  const body = many(25, block) + sectionOf();
  return documentOf(body, { footnotes: notes.footnote, endnotes: notes.endnote, header: p("head") });
}

function linesOf(pagination) {
  return Array.from({ length: pagination.complete() }, (_, index) =>
    pagination
      .sheetOf(index)
      .layers.flatMap(({ source, lines = [] }) =>
        lines.map(({ start, end, top, left }) => ({ story: source.story, start, end, top, left })),
      ),
  );
}

const described = (pages) =>
  pages.map((lines) =>
    lines.map(({ story, start, end, top, left }) => `${story.index}:${start}-${end}@${left},${top}`).join(" "),
  );

test(`pages tile the story and show every letter of it and of its notes (seed ${SEED})`, () => {
  const random = createRandom();
  for (let round = 0; round < 15; round++) {
    const { story: main } = tom.TextDocument.stateOf(randomDocument(random));
    const pagination = new Pagination(main, measurer, {});
    const pages = measurer.using(context, () => linesOf(pagination));
    const spans = pages.map((_, index) => pagination.summaryOf(index));
    expect(spans.filter(({ start, end }) => end < start)).toEqual([]);
    expect([spans[0].start, spans.at(-1).end]).toEqual([0, main.length]);
    for (const story of main.document.allStories().filter(({ type }) => type <= tom.tomEndnotesStory)) {
      const left = [...story.text.slice(0, story.length)];
      for (const line of pages.flat()) if (line.story === story) left.fill("", line.start, line.end);
      expect(left.join("").replace(/[^a-z]/g, ""), `round ${round}, story ${story.index}`).toBe("");
    }
  }
});

test(`pages that follow edits are those of a new layout (seed ${SEED})`, () => {
  const random = createRandom();
  for (let round = 0; round < 6; round++) {
    const doc = randomDocument(random);
    const { story: main } = tom.TextDocument.stateOf(doc);
    const live = new LivePagination(main, measurer, {});
    for (let step = 0; step < 12; step++) {
      const story = random.chance(0.8) ? main : random.pick(main.document.allStories());
      const start = random.below(story.length);
      const range = doc.getStory(story.index).getRange(start, start + random.pick([0, 0, 1, 30]));
      if (random.chance(0.15)) doc.undo(1);
      else range.text = random.pick(["", "x", "\r", "many more words than one line holds "]);
      measurer.using(context, () => {
        live.catchUp();
        if (random.chance(0.4)) live.has(random.below(4));
        else
          expect(described(linesOf(live)), `round ${round}, step ${step}`).toEqual(
            described(linesOf(new Pagination(main, measurer, {}))),
          );
      });
    }
  }
});

test("the first page is laid out alone, and a keystroke lays out only the pages near it", () => {
  const doc = new tom.TextDocument("The quick brown fox jumps over the lazy dog.\r".repeat(5000));
  let reads = 0;
  const char = (format) => {
    reads++;
    return format;
  };
  const live = new LivePagination(
    tom.TextDocument.stateOf(doc).story,
    measurer,
    {},
    { shownFormats: { char, para: (format) => format } },
  );
  const readsOf = (job) => {
    reads = 0;
    measurer.using(context, () => [live.catchUp(), job()]);
    return reads;
  };
  const first = readsOf(() => live.has(0));
  expect(readsOf(() => live.complete())).toBeGreaterThan(50 * first);
  doc.replace(100_000, 100_000, "x");
  expect(readsOf(() => live.complete())).toBeLessThanOrEqual(3 * first);
});
