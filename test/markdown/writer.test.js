import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { FORMAT_MARKDOWN, TextDocument, tomHTML, tomWordDocument } from "../../src/index.js";
import { lacksShared, sharedPath } from "../support/shared.js";
import { parseWhole, read, write } from "./support.js";

/** A Word file with this content, opened. */
const wordFile = (html) => read(read(html, tomHTML).toBytes(tomWordDocument), tomWordDocument);

test("bordered paragraphs that share a box in Word are one rule", () => {
  expect(write(read(read("a\n\n---\n\n---\n\nb").toBytes(tomWordDocument), tomWordDocument))).toBe("a\n\n---\n\nb\n");
});

test.each([
  "1. one\n\n   more\n\n2. two\n",
  "> 1. one\n>\n>    ```js\n>    code\n>    ```\n",
  "1. ## Install\n\n   Run it.\n\n2. ## Use\n",
])("the blocks of a numbered item stay in it: %j", (markdown) => expect(write(read(markdown))).toBe(markdown));

test.each([
  ["split runs", '<b>one</b> <b style="color:red">two</b><b>s </b>x<i> </i>y', "**one twos** x y\n"],
  ["overlapping effects", "<b>a <i>b</i></b> <i>c</i>", "**a _b_** *c*\n"],
  ["bold headings", "<h1><b>One</b></h1><h2>Two <i>more</i></h2>", "# One\n\n## Two *more*\n"],
  ["spacing", "<p>&nbsp;</p><p>a&nbsp;<br></p><p><br></p><h1>&nbsp;</h1><p>b</p>", "a\n\nb\n"],
  [
    "links",
    'a<a href="https://a.b/"> <b>b</b> c</a> <a href="https://a.b/">https://a.b/</a>',
    "a [**b** c](https://a.b/) <https://a.b/>\n",
  ],
  ["lists", "<ol type=a><li>a<ul><li>b</ul><li>c</ol><p>d<ol start=3><li>e</ol>", "1. a\n   - b\n2. c\n\nd\n\n3. e\n"],
  ["cross-references", '<p><a href="#_Toc1">go</a><h1><a name="_Toc1"></a>A, b</h1>', "[go](#a-b)\n\n# A, b\n"],
  [
    "code by its font",
    "<p>Run this command:<p><tt>a *b*</tt><p><tt>c</tt>",
    "Run this command:\n\n```\na *b*\nc\n```\n",
  ],
  [
    "merged cells",
    "<table><tr><th colspan=2>a<th>b<tr><td rowspan=2>c<td>d<td>e<tr><td>f<td>g|h</table>",
    "| a | | b |\n| - | - | - |\n| c | d | e |\n| | f | g\\|h |\n",
  ],
  [
    "full cells",
    "<table><tr><td><p>a<p><br><p>b<td><ol><li>c<li>d</ol><td><table><tr><td>e<td>f</table></table>",
    "| a<br>b | 1. c<br>2. d | e \\| f |\n| - | - | - |\n",
  ],
  [
    "clauses",
    "<h1>Fees.</h1><h2 style='font-size:12pt;font-weight:normal'>You will pay us.</h2>",
    "# Fees.\n\nYou will pay us.\n",
  ],
  ["boxes", "<table><tr><td><h2>a</h2><p>b</table>", "## a\n\nb\n"],
  [
    "numbered headings",
    "<ol><li><h1>Term</h1><li><h1 style='font-weight:normal'>It lasts a year.</h1></ol>",
    "# 1. Term\n\n2\\. It lasts a year.\n",
  ],
])("a Word file's %s come out clean", (_, html, markdown) => expect(write(wordFile(html))).toBe(markdown));

test.each([
  ["<u>a</u>", "Underlines"],
  ["<font color=red>a</font>", "colours"],
  ["<center>a</center>", "alignment"],
  ["a<span hidden>secret</span>", "Hidden text"],
  ["<title>t</title>a", "properties"],
  ["<a name=b></a>a", "Bookmarks"],
])("%s is written as its text, and its loss is told", (html, loss) => {
  const doc = read(html, tomHTML);
  expect([write(doc), doc.losses]).toEqual(["a\n", expect.arrayContaining([expect.stringContaining(loss)])]);
});

test("a link that runs script is its text alone", () => {
  const doc = new TextDocument("a");
  doc.range(0, 1).setURL('"javascript:alert(1)"');
  expect([write(doc), doc.losses]).toEqual(["a\n", [expect.stringContaining("script")]]);
});

test("a custom object is its text", () => {
  const doc = new TextDocument("Hi ");
  doc.range(3, 3).insertCustomObject({ type: "mention", data: 1, text: "*Ann*" });
  expect([write(doc), doc.losses]).toEqual(["Hi \\*Ann\\*\n", [expect.stringContaining("Custom objects")]]);
});

test("a character that the code page lacks fails the save", () => {
  expect(() => new TextDocument("語").toBytes(FORMAT_MARKDOWN, 1252)).toThrow(/1252 lacks U\+8A9E/);
});

test.skipIf(lacksShared).each(["arc42-guide", "cp-loi", "oc-practices", "phuse-sdrg", "spec-zh"])(
  "%s.docx keeps its letters, with no stray marks",
  (name) => {
    const doc = read(readFileSync(sharedPath(`documents/${name}.docx`)), tomWordDocument);
    const markdown = write(doc);
    const flat = (nodes) => nodes.flatMap((node) => [node, ...flat(node.children ?? [])]);
    const nodes = flat(parseWhole(markdown));
    expect(markdown).not.toMatch(/&#x20;|^<br>|\*\* ?\*\*|^#+ \*\*[^*]*\*\*$|\n\n\n/m);
    const text = nodes.map(({ value }) => value ?? "").join("");
    const words = doc.range(0, doc.storyLength).text.match(/\p{L}+/gu);
    expect(words.filter((word) => !text.includes(word))).toEqual([]);
  },
);
