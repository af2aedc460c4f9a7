import { describe, expect, test } from "vitest";
import * as tom from "../../../src/constants.js";
import { htmlConverter } from "../../../src/formats/html/index.js";
import { listLevel } from "../../../src/model/lists.js";
import { paragraphsOf, readWith, survives, withParagraphs, writeWith } from "../../support/converters.js";
import { corpusFiles, expectCorpusText } from "../../support/corpus.js";
import { mutate } from "../../support/mutate.js";
import { createRandom, SEED } from "../../support/random.js";
import { expectSameFragment, only, PLAIN_PIECES, randomFragment } from "../../support/rich-documents.js";

/** All that docs/html.md says HTML keeps. */
const SAYABLE = {
  pieces: [...PLAIN_PIECES, "\f", "\ufeff", "\uf0b7"],
  char: only(
    "char",
    `name size weight italic oblique underline strikeThrough doubleStrike foreColor backColor subscript superscript
    position spacing kerning allCaps smallCaps hidden outline shadow emboss engrave languageID oldNumbers scaling stretch`,
  ),
  para: only(
    "para",
    `keepTogether keepWithNext pageBreakBefore rtl widowControl hyphenation leftIndent firstLineIndent hangingIndent
    rightIndent spaceBefore spaceAfter lineSpacing list rareList listTab tabs`,
    { alignment: (random) => random.pick([1, 2, 3, 5]), style: (random) => -2 - random.below(6) },
  ),
  cell: { colorFore: null, shading: null, mergeFlags: null },
  fixRow: (row) => ({
    ...row,
    indent: row.alignment ? 0 : row.indent,
    cells: row.cells.map((cell) => ({
      ...cell,
      borderColors: cell.borderColors.map((color, side) => (cell.borderWidths[side] ? color : 0)),
    })),
  }),
};

/** One spelling for formats that look the same. Numbers are compared by the markers that they give. */
function canonical(fragment) {
  return withParagraphs(fragment, (format) => {
    const { listType, lineSpacingRule, lineSpacing } = format;
    const kind = listType & 0xffff;
    const plainRule = lineSpacingRule === tom.tomLineSpaceMultiple ? [1, 1.5, 2].indexOf(lineSpacing) : -1;
    return {
      listStart: 0,
      listLevelIndex: listLevel(format),
      listTab: kind ? format.listTab : 0,
      listType: (kind === 1 || kind > 32) && !(listType & tom.tomListNoNumber) ? kind : listType,
      ...(plainRule >= 0 && { lineSpacingRule: plainRule, lineSpacing: 0 }),
    };
  });
}

test("random documents read back with the same text and formatting", () => {
  for (let seed = SEED; seed < SEED + 150; seed++) {
    const random = createRandom(seed);
    const written = randomFragment(random, SAYABLE);
    const codePage = random.pick([0, 0, 0, 1200, 1201, 1252, 1251, 932]);
    const { fragment, losses } = readWith(htmlConverter, writeWith(htmlConverter, written, { codePage }));
    const message = `seed ${seed}`;
    expectSameFragment(canonical(fragment), canonical(written), { message, ignore: ["picture"] });
    const [labels, pictures] = [
      (source) => paragraphsOf(source).map(({ label }) => label),
      (source) =>
        source.chars.formats.flatMap(({ picture: p }) => (p ? [[p.data, p.width, p.height, p.align, p.altText]] : [])),
    ];
    expect([labels(fragment), pictures(fragment), losses], message).toEqual([labels(written), pictures(written), []]);
  }
});

test("the text survives whatever the formatting", () => {
  for (let seed = SEED; seed < SEED + 100; seed++) {
    const written = randomFragment(createRandom(seed));
    expect(readWith(htmlConverter, writeWith(htmlConverter, written)).fragment.text, `seed ${seed}`).toBe(written.text);
  }
});

test("damaged pages give a document or a TomError", () => {
  const tokens =
    `<table>|</table>|<tr>|<td colspan=999 rowspan=0>|</td>|<col>|<caption>|<li>|</ul>|<b>|</b>|<a href=x>|</p>
    |<svg>|<template>|<style>|</style>|<body dir=rtl>|<!--|-->|<![if !supportLists]>|<![endif]>|&#x110000;|"|'|{|}|/*
    |;font:|;margin:-1e9em |%|\\|<pre>|<td data-merged="1 2 x">|<constructor __proto__>`.split(/\s*\|/);
  const random = createRandom();
  const samples = [
    ...Array.from({ length: 20 }, () => writeWith(htmlConverter, randomFragment(random))),
    ...corpusFiles("html").flatMap(({ bytes }) => (bytes.length < 7000 ? [bytes] : [])),
  ];
  let read = 0;
  for (let i = 0; i < 500; i++) read += survives(htmlConverter, mutate(random, random.pick(samples), tokens));
  expect(read).toBeGreaterThan(450);
});

describe.skipIf(corpusFiles("html").length === 0)("real pages", () => {
  test.each(corpusFiles("html"))("$name", ({ bytes, expected }) => {
    const { fragment } = readWith(htmlConverter, bytes);
    expectCorpusText(fragment, expected);
    expect(readWith(htmlConverter, writeWith(htmlConverter, fragment)).fragment.text).toBe(fragment.text);
  });
});
