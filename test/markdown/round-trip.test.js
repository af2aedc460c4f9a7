import { expect, test } from "vitest";
import { runJob } from "../../src/formats/converter.js";
import { TextDocument, tomListBullet } from "../../src/index.js";
import { parseMarkdown } from "../../src/markdown/read/parser.js";
import { createRandom } from "../support/random.js";
import { parseWhole, rangeOf, read, textOf, write } from "./support.js";

const ROUNDS = Number(process.env.ROUNDS ?? 150);

// biome-ignore format: a list of words
const AWKWARD = ["*", "**", "_", "`", "```", "~", "~~", "#", "# ", "-", "- ", "+ ", "---", "=", "1.", "2) ", ">", "<", "<b>",
  "<!--", "&", "&amp;", "&#35;", "\\", "[", "]", "[x] ", "[^1]", "](a)", "]: a", "(", ")", "!", "|", "|-|", ":", ".", '"',
  "http://a.b/c_d", "www.a.b", "a@b.c", " ", " ", "    ", "\t", "\u00a0", "\ufeff", "\f", "\v", "\r", "\r", "a", "word", "7",
  "é", "語", "「", "😀"];

const linksIn = (doc) => [...textOf(doc)].some((_, cp) => doc.range(cp, cp + 1).getURL());

test("awkward text comes back as the same text, and as nothing else", () => {
  const random = createRandom();
  for (let round = 0; round < ROUNDS; round++) {
    const text = random.text(AWKWARD, 1 + random.below(14));
    const markdown = write(new TextDocument(text));
    const back = read(markdown);
    const { font, para } = back.range(0, back.storyLength);
    const found = [textOf(back), font.bold, font.italic, font.strikeThrough, para.listType, para.style, linksIn(back)];
    expect(found, JSON.stringify(markdown)).toEqual([text, false, false, false, 0, -1, false]);
  }
});

/** Each character that is not white space, with its effects. */
function lookOf(doc) {
  return textOf(doc)
    .split("")
    .map((unit, cp) => {
      const { font } = doc.range(cp, cp + 1);
      const url = doc.range(cp, cp + 1).getURL();
      const effects = [font.bold && "b", font.italic && "i", font.strikeThrough && "s", font.superscript && "^"];
      return /\s/.test(unit)
        ? unit
        : [unit, ...effects, font.name === "Courier New" && "c", url].filter(Boolean).join(" ");
    });
}

test("so does such text with effects and links, in headings, items and cells", () => {
  const random = createRandom();
  const pieces = AWKWARD.filter((piece) => piece !== "\r");
  for (let round = 0; round < ROUNDS; round++) {
    const place = random.pick(["paragraph", "heading", "item", "cell"]);
    const doc = place === "cell" ? read("|a|\n|-|\n||") : new TextDocument();
    const first = place === "cell" ? doc.storyLength - 4 : 0;
    const runs = Array.from({ length: 1 + random.below(5) }, () => random.text(pieces, 1 + random.below(2)));
    doc.replace(first, first, `${runs.join("")}${"plain".repeat(8)}`);
    let cp = first;
    for (const run of runs) {
      const range = doc.range(cp, cp + run.length);
      cp += run.length;
      for (const effect of ["bold", "italic", "strikeThrough"]) range.font[effect] = random.chance(0.35);
      if (random.chance(0.1)) range.font.superscript = true;
      if (random.chance(0.15)) range.font.name = "Courier New";
      if (random.chance(0.15) && /\S/.test(run)) range.setURL(`"${random.pick(["a b", "http://a.b/c_d", "(|)<"])}"`);
    }
    if (place === "heading") doc.range(0, 0).para.style = -3;
    if (place === "item") doc.range(0, 0).para.listType = tomListBullet;
    const markdown = write(doc);
    const back = read(markdown);
    const comparable = (look) => (place === "heading" ? look.map((each) => each.replace(/^(.) b\b/, "$1")) : look);
    expect(comparable(lookOf(back)), JSON.stringify(markdown)).toEqual(comparable(lookOf(doc)));
  }
});

// biome-ignore format: a list of words
const LINES = ["", "", "", "text", "- item", "  - inner", "1. one", "* other", "  more", "    code", "> quote", "```", "---",
  "===", "# heading", "|a|b|", "|-|-|", "|a|b|\n|-|-|\n|c|d|", "<div>", "<!--", "-->", "[a]: /url", '"title', 'end"', "[a] [b]",
  "[B]: /b", "[^n]", "[^n]: note", "- [x] done"];

test("parsing in pieces gives what one pass gives, and any such file can be written and read again", () => {
  const random = createRandom();
  const plain = (blocks) => JSON.stringify(blocks, (key, value) => (key === "position" ? undefined : value), 1);
  for (let round = 0; round < ROUNDS; round++) {
    const source = Array.from({ length: 14 }, () => random.pick(LINES)).join("\n");
    const { blocks } = runJob(parseMarkdown(source, 1 + random.below(20)));
    expect(plain(blocks), JSON.stringify(source)).toBe(plain(parseWhole(source)));
    const words = (doc) => textOf(doc).match(/\w+/g)?.join(" ");
    const doc = read(source);
    expect(words(read(write(doc))), JSON.stringify(source)).toBe(words(doc));
  }
});

test("a header cell that is partly bold stays so", () => {
  const source = write(read("| a **b** | *c **d*** | e | **f** |\n|-|-|-|-|\n"));
  expect(source.split("\n")[0]).toBe("| a **b** | *c __d__* | e | f |");
  const doc = read(source);
  expect([write(doc), [..."abcdef"].map((letter) => rangeOf(doc, letter).font.bold)]).toEqual([
    source,
    [false, true, false, true, true, true],
  ]);
});
