import bidiFactory from "bidi-js";
import { describe, expect, test } from "vitest";
import * as tom from "../../src/constants.js";
import { createPicture, HIMETRIC_PER_PIXEL } from "../../src/model/picture.js";
import { createRandom, SEED } from "../support/random.js";
import { PNG } from "../support/rich-documents.js";
import { layoutOf, PX, para } from "./support.js";

const one = (format, ...parts) => layoutOf([para(format, ...parts)], 200);

describe("wrapping", () => {
  test.each([
    ["at spaces, which hang", "aaa bbb    ccc", 70, ["aaa bbb    ", "ccc"]],
    ["at a space before punctuation, as browsers do", "a bbb , c", 50, ["a bbb ", ", c"]],
    ["not at a space before a word joiner", "a b \u2060cc", 50, ["a ", "b \u2060cc"]],
    ["a wide word whose letters differ in width", "aaaaaa𐀀𐀀𐀀𐀀aaaaaaaaa", 60, ["aaaaaa", "𐀀𐀀𐀀", "𐀀aaaa", "aaaaa"]],
    ["after a hyphen", "well-known", 70, ["well-", "known"]],
    ["not after a slash", "a bb/cc", 60, ["a ", "bb/cc"]],
    ["after a hyphen between numbers, but not after a minus sign", "a 1-22 b -33", 40, ["a 1-", "22 b ", "-33"]],
    ["not at a no-break space", "a bb\u00a0cc", 60, ["a ", "bb\u00a0cc"]],
    ["at every kind of mark", "a\vb\fc\r\nd\ne\u2028f\u2029g", 99, [..."abcdefg"]],
    ["a wide word on a line of its own", "a bbbbbbb c", 50, ["a ", "bbbbb", "bb c"]],
    ["a very long word", "x".repeat(205), 1000, ["x".repeat(100), "x".repeat(100), "xxxxx"]],
    ["a wide word between clusters", "e\u0301e\u0301e\u0301", 20, ["e\u0301e\u0301", "e\u0301"]],
    ["one cluster a line at zero width", "ab 👨‍👩‍👧", 0, ["a", "b ", "👨‍👩‍👧"]],
    ["East Asian text, keeping its punctuation", "日本語。「語」", 60, ["日本", "語。", "「語」"]],
    ["Thai by dictionary", "ภาษาไทยภาษาไทย", 90, ["ภาษาไทย", "ภาษาไทย"]],
    ["nothing", "", 50, [""]],
  ])("%s", (_, text, width, lines) => {
    expect(layoutOf(text, width).texts()).toEqual(lines);
  });

  test("a soft hyphen shows, and needs room, only at a break", () => {
    expect(layoutOf("aa\xadbb", 40).pieces()).toEqual(["aabb@0"]);
    expect(layoutOf("aa\xadbb", 30).pieces()).toEqual(["aa@0", "-@20"]);
    expect(layoutOf("c aa\xadbb", 40).texts()).toEqual(["c ", "aa\xadbb"]);
  });

  test("a change of font inside a word is no place to break", () => {
    expect(layoutOf([para({}, "a bb", ["cc", { weight: 700 }])], 50).texts()).toEqual(["a ", "bbcc"]);
  });

  test("kerning counts across a space, unless the size is below the threshold", () => {
    const at = (kerning) => layoutOf([para({}, ["x AV", { kerning }])], 36).texts();
    expect([at(0), at(240), at(241)]).toEqual([["x AV"], ["x AV"], ["x ", "AV"]]);
  });

  test("a line may be 1/64 px too wide, and then counts as just as wide as the view", () => {
    const layout = layoutOf("aa bb", 50 - 1 / 64);
    expect([layout.texts(), layout.size().width, layout.extent]).toEqual([["aa bb"], 50 - 1 / 64, 50 - 1 / 64]);
    expect(layoutOf("aa bb", 49.98).texts()).toEqual(["aa ", "bb"]);
  });

  test("the vector search finds the lines and sizes that adding up word by word does", () => {
    const random = createRandom();
    const words = ["a ", "to ", "quick ", "jumping  ", "well-", "x\r", "\r", "y\v"];
    for (let round = 0; round < 40; round++) {
      const text = `${random.text(round % 2 ? words : words.slice(0, 5), 600)}z`;
      const [width, firstLineIndent] = [130 + random.below(round * 100), random.below(30)];
      const lines = [""];
      for (const word of text.match(/\w*[-\r\v]|\w+ */g)) {
        const indent = lines.length === 1 || lines.at(-2).endsWith("\r") ? firstLineIndent : 0;
        if (word.trim() && indent + (lines.at(-1) + word).trimEnd().length * 10 > width) lines.push("");
        lines[lines.length - 1] += word;
        if (/[\r\v]/.test(word)) lines.push("");
      }
      const paragraphs = text.split("\r").map((part) => para({ firstLineIndent: firstLineIndent * PX }, part));
      const layout = layoutOf(paragraphs, width);
      const widest = Math.max(...lines.map((line) => line.trimEnd().length * 10));
      expect(layout.size(), `seed ${SEED}`).toEqual({ width: widest, height: lines.length * 20 });
      expect(layout.texts()).toEqual(lines.map((line) => line.replace(/[\r\v]/, "")));
    }
  });

  test("without wrapping, the width only aligns", () => {
    const layout = layoutOf([para({ alignment: tom.tomAlignRight }, "a\vbbb bbb")], 50, { wrap: false });
    expect([layout.pieces(0), layout.pieces(1), layout.extent]).toEqual([["a@40"], ["bbb bbb@0"], 70]);
  });

  test("a single line shows marks as spaces", () => {
    expect(layoutOf("a\rb\vc", 10, { singleLine: true }).pieces()).toEqual(["a b c@0"]);
  });

  test("a password shows one mask a character, and not its spaces or direction", () => {
    const layout = layoutOf("a 😀שלום", 50, { password: "*" });
    expect([layout.pieces(0), layout.pieces(1)]).toEqual([["*****@0"], ["**@0"]]);
    expect(layout.context.measured.join("")).not.toMatch(/😀|ש/);
  });
});

describe("character formats", () => {
  test.each([
    [{ allCaps: true }, "aß", ["ASS@0"], 30],
    [{ allCaps: true, languageID: 0x41f }, "i", ["İ@0"], 10],
    [{ smallCaps: true }, "AbC", ["A@0", "B@10", "C@18"], 28],
    [{ spacing: 2 * PX }, "a b", ["a b@0"], 36],
    [{ scaling: 50 }, "ab", ["ab@0"], 10],
    [{ stretch: tom.tomFontStretchUltraExpanded }, "ab", ["ab@0"], 40],
    [{ size: 480 }, "a\x01b", ["ab@0"], 40],
  ])("%j", (format, text, pieces, width) => {
    const layout = one({}, [text, format]);
    expect([layout.pieces(), layout.size().width]).toEqual([pieces, width]);
  });

  test("scripts are smaller and shifted, and leave the line's height; a position does not", () => {
    const [line] = one({}, ["a", { superscript: true }], ["b", { subscript: true }]).lines();
    expect(line.pieces.map(({ rise, font }) => [rise, font.size])).toEqual([
      [16 / 3, 10.667],
      [-16 / 6, 10.667],
    ]);
    expect(line.bottom).toBe(20);
    expect(one({}, "a", ["b", { position: 5 * PX }]).lines()[0]).toMatchObject({ baseline: 21, bottom: 25 });
  });

  test("hidden text takes no room, and a wholly hidden paragraph no line", () => {
    const hidden = (text) => [text, { hidden: true, size: 900 }];
    const layout = layoutOf([para({}, "a", hidden("b \t\v"), "c"), para({ spaceAfter: 300 }, hidden("d")), "e"], 20);
    expect(layout.pieces()).toEqual(["a@0", "c@10"]);
    expect(layout.size().height).toBe(40);
    expect(layoutOf([para({}, ["a", { hidden: true }])], 99).size()).toEqual({ width: 0, height: 20 });
  });

  test("each line is as high as its own text, and an empty one as its mark", () => {
    const layout = layoutOf([para({}, "aa ", ["b", { size: 480 }], " cc dd"), para({}, ["", { size: 120 }])], 50);
    expect(layout.lines().map((line) => line.bottom - line.top)).toEqual([40, 20, 10]);
  });

  test("a cluster takes the format of its first character", () => {
    expect(one({}, "e", ["\u0301\ud83d", { size: 480 }], "\ude00b").pieces()).toEqual(["e\u0301@0", "😀@10", "b@50"]);
  });

  test("Arabic letters stay joined across a change of format", () => {
    const texts = (a, b) =>
      one({ rtl: true }, a, [b, { weight: 700 }])
        .lines()[0]
        .pieces.map((piece) => piece.text);
    expect(texts("بَ", "ت")).toEqual(["\u200f\u200dت", "بَ\u200d\u200f"]);
    expect(texts("ا", "ت")).toEqual(["ت", "ا"]);
  });

  test.each([
    [{}, { baseline: 50, bottom: 54 }, 50],
    [{ ascent: 30 * HIMETRIC_PER_PIXEL }, { baseline: 30, bottom: 50 }, 30],
    [{ align: tom.TA_TOP }, { baseline: 16, bottom: 50 }, 16],
    [{ align: tom.TA_BOTTOM }, { baseline: 46, bottom: 50 }, 46],
  ])("a picture with %j", (options, box, ascent) => {
    const picture = { ...createPicture(PNG, options), width: 2540, height: 50 * HIMETRIC_PER_PIXEL };
    const layout = one({}, "a", ["", { picture }], ["", { picture }], ["", { picture }]);
    const [line] = layout.lines();
    expect(line).toMatchObject(box);
    expect(line.pieces[1].ascent).toBeCloseTo(ascent);
    expect([layout.pieces(0), layout.pieces(1)]).toEqual([
      ["a@0", "<picture>@10"],
      ["<picture>@0", "<picture>@96"],
    ]);
  });
});

describe("paragraph formats", () => {
  test("alignment ignores the spaces that hang", () => {
    const at = (alignment) => one({ alignment }, "aa ").pieces()[0];
    expect([0, 1, 2, 3].map(at)).toEqual(["aa@0", "aa@90", "aa@180", "aa@0"]);
  });

  test("justifying widens spaces, or East Asian gaps, on all lines but the last", () => {
    const justified = (text, rtl = false) => layoutOf([para({ alignment: tom.tomAlignJustify, rtl }, text)], 100);
    expect(justified("aa b cc ddd e").pieces(0)).toEqual(["aa @0", "b @45", "cc@80", " @100"]);
    expect(justified("aa b cc ddd e").pieces(1)).toEqual(["ddd e@0"]);
    expect(justified("日本語aaaaa").pieces(0)).toEqual(["日@0", "本@40", "語@80"]);
    const hebrew = justified("אא בב גגגגג", true);
    expect(hebrew.lines()[0].pieces.map((piece) => piece.x + piece.inset)).toEqual([-10, 0, 70]);
    expect(hebrew.pieces(1)).toEqual(["גגגגג@50"]);
  });

  test("indents are on the leading side, and only a paragraph's first line has the first-line indent", () => {
    const format = { leftIndent: 30 * PX, firstLineIndent: -20 * PX, rightIndent: 110 * PX };
    const layout = one(format, "aaa bbb ccc ddd\ve");
    expect(layout.lines().map((line) => line.left)).toEqual([10, 30, 30, 30]);
    const mirrored = one({ ...format, rtl: true, alignment: tom.tomAlignRight }, "אאא בבב גגג");
    expect(mirrored.lines().map((line) => line.right)).toEqual([190, 170]);
  });

  test.each([
    [tom.tomLineSpace1pt5, 0, 30, 21],
    [tom.tomLineSpaceDouble, 0, 40, 26],
    [tom.tomLineSpaceAtLeast, 10 * PX, 20, 16],
    [tom.tomLineSpaceAtLeast, 24 * PX, 24, 18],
    [tom.tomLineSpaceExactly, 10 * PX, 10, 8],
    [tom.tomLineSpaceMultiple, 3, 60, 36],
    [tom.tomLineSpacePercent, 110, 22, 17],
  ])("line spacing rule %i with %i", (lineSpacingRule, lineSpacing, bottom, baseline) => {
    expect(one({ lineSpacingRule, lineSpacing }, "a").lines()[0]).toMatchObject({ top: 0, bottom, baseline });
  });

  test("the space before and after adds up between paragraphs, not between lines", () => {
    const format = { spaceBefore: 3 * PX, spaceAfter: 5 * PX };
    const layout = layoutOf([para(format, "a\vb"), para(format, "c")], 99);
    expect([layout.lines().map((line) => line.top), layout.size().height]).toEqual([[3, 23, 51], 76]);
  });

  test("natural widths count indents and trailing spaces as asked", () => {
    const layout = one({ leftIndent: 7 * PX, rightIndent: 1 * PX }, "aa  ");
    const modes = [{}, { trailingSpace: true }, { indents: true }, { indents: true, trailingSpace: true }];
    expect(modes.map((mode) => layout.size(mode).width)).toEqual([20, 40, 28, 48]);
  });
});

describe("tabs", () => {
  const stop = (x, align = 0, leader = 0) => ({ pos: x * PX, align, leader });

  test.each([
    [tom.tomAlignLeft, "12.50", 100],
    [tom.tomAlignCenter, "12.50", 75],
    [tom.tomAlignRight, "12.50", 50],
    [tom.tomAlignDecimal, "12.50", 80],
    [tom.tomAlignDecimal, "$1,200 net", 40],
    [tom.tomAlignDecimal, "$.50", 90],
    [tom.tomAlignRight, "wider than it", 10],
    [tom.tomAlignBar, "12.50", 48],
  ])("of kind %i place %j", (align, text, x) => {
    expect(one({ tabs: [stop(100, align)] }, `a\t${text}`).pieces()).toEqual(["a@0", "<tab>@10", `${text}@${x}`]);
  });

  test("default stops follow the explicit ones, and a hanging indent is a stop", () => {
    const [line] = one({ tabs: [stop(60, 0, tom.tomDots), stop(70, tom.tomAlignBar)] }, "\t\ta").lines();
    expect(line.pieces.map(({ x, leader }) => [x, leader])).toEqual([
      [0, tom.tomDots],
      [60, 0],
      [96, 0],
    ]);
    expect(line.bars).toEqual([70]);
    expect(one({ leftIndent: 30 * PX, firstLineIndent: -30 * PX }, "a\tb").pieces()[2]).toBe("b@30");
  });

  test("a right stop past the margin comes back to it, and tabs wrap", () => {
    expect(one({ tabs: [stop(500, tom.tomAlignRight)] }, "a\tb").pieces()[2]).toBe("b@190");
    expect(layoutOf("\t\t\t\ta", 96).texts()).toEqual(["\t\t", "\t\t", "a"]);
  });
});

describe("lists", () => {
  const list = { listType: tom.tomListNumberAsLCRoman | tom.tomListPeriod, listStart: 2 };

  test("text starts at the list's tab, but never over its marker", () => {
    const format = { ...list, listTab: 45 * PX };
    const layout = layoutOf([para(format, "a"), para(format, "b")], 200);
    expect([layout.pieces(0), layout.pieces(1)]).toEqual([
      ["ii.@0", "a@45"],
      ["iii.@0", "b@50"],
    ]);
  });

  test("a marker is aligned on the first-line indent, and is at the right of right-to-left text", () => {
    const format = { ...list, leftIndent: 80 * PX, firstLineIndent: -30 * PX, listAlignment: tom.tomAlignRight };
    expect(one(format, "a").pieces()).toEqual(["ii.@20", "a@80"]);
    expect(one({ ...format, rtl: true, alignment: tom.tomAlignRight }, "א").pieces()).toEqual(["א@110", "ii.@150"]);
  });
});

describe("directions", () => {
  test("a long paragraph, which is resolved in parts, has the levels of the whole", () => {
    const random = createRandom();
    const words = ["abc ", "שלום ", "مرحبا ", "12 ", "3.5% ", "٣٤ ", "- ", "! ", "é", "\u0301"];
    for (let round = 0; round < 8; round++) {
      const phrase = (most) => random.text(words, random.below(most));
      const clause = () => phrase(40) + random.pick([`(${phrase(60)})`, `[${phrase(9)}(${phrase(9)})]`, ") "]);
      const text = Array.from({ length: 25 }, clause).join("") + random.pick(["", "([)"]) + phrase(400);
      const rtl = round % 2 === 1;
      const { levels } = bidiFactory().getEmbeddingLevels(text, rtl ? "rtl" : "ltr");
      const wrong = layoutOf([para({ rtl }, text)], 900)
        .lines()
        .flatMap(({ start, pieces }) =>
          pieces.filter(
            ({ kind, from, to, level }) =>
              kind === "text" && levels.subarray(start + from, start + to).some((other) => other !== level),
          ),
        );
      expect(wrong, `seed ${SEED}, round ${round}`).toEqual([]);
    }
  });

  test.each([
    ["ab אב 12 גד cd", false, ["ab ", " גד", "12", "אב ", " cd"]],
    ["אב (cd) גד!", true, [") גד!", "cd", "אב ("]],
    ["א 😀 ב", false, ["א 😀 ב"]],
    ["a \u{10900}\u{10901} b", false, ["a ", "\u{10900}\u{10901}", " b"]],
    ["a\u202ebc\u202c", false, ["\u202da", "\u202ebc", "\u202d"]],
  ])("%j", (text, rtl, texts) => {
    expect(
      one({ rtl }, text)
        .lines()[0]
        .pieces.map((piece) => piece.text),
    ).toEqual(texts);
  });
});
